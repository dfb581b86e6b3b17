"""The simulator's settings, its communities and its panels."""

from collections.abc import Callable
from dataclasses import dataclass

import pandas as pd

from survey_app.estimators.communities import MODELS, model_community
from survey_app.estimators.curves import estimated_community
from survey_app.estimators.trials import Trials, run_trials
from survey_app.phrases import counted, listed
from survey_app.report.panel import BLUE, GREEN, GREY, ORANGE, PINK, RED, SKY, Chart, Panel, Series
from survey_app.report.sections.wording import NAMES
from survey_app.resources import DATA
from survey_app.survey import Floats, Survey, SurveyError

COMMUNITIES = {
    "trees": "Barro Colorado trees",
    "lognormal": "Lognormal (σ = 1.2)",
    "broken-stick": "Broken stick",
    "zipf": "Zipf (1/rank)",
    "geometric": "Geometric series",
    "even": "All species equally common",
    "survey": "Estimated from your survey",
}
PLAN_SIZES = (25, 50, 100, 200, 400)
_COLOURS = {
    "m3": GREY,
    "m4": BLUE,
    "m4_star": ORANGE,
    "m2": RED,
    "observed": PINK,
    "chao1_first": SKY,
    "chao1_both": GREEN,
}
_RIVALS = ("m3", "observed", "chao1_first", "chao1_both")


@dataclass(frozen=True)
class Scenario:
    """`richness` applies to the model communities. `flock` is the mean size of a clump, and 1 means none."""

    community: str = "trees"
    richness: int = 100
    sizes: tuple[int, ...] = (100,)
    surveys: int = 2000
    flock: float = 1.0
    budget: int | None = None
    seed: int = 0

    def __post_init__(self) -> None:
        for flag, values, least, most in (
            ("n", self.sizes, 1, 1_000_000),
            ("surveys", [self.surveys], 2, 1_000_000),
            ("flock", [self.flock], 1, 1000),
            ("budget", [1 if self.budget is None else self.budget], 1, 10**9),
            ("seed", [self.seed], 0, 10**18),
        ):
            if not all(least <= value <= most for value in values):
                raise SurveyError(f"--{flag} must be from {least:,} to {most:,}, but it is {listed(values)}.")


@dataclass(frozen=True)
class Simulation:
    scenario: Scenario
    truth: int
    trials: Trials


def _community(scenario: Scenario, survey: Survey | None) -> Floats:
    if scenario.community in MODELS:
        return model_community(scenario.community, scenario.richness)
    if scenario.community == "trees":
        weights = pd.read_csv(DATA / "barro_colorado_trees.csv")["count"].to_numpy(dtype=float)
    elif survey is not None and survey.counted:
        weights = estimated_community(survey.pooled.totals)
    else:
        raise SurveyError("A community can be estimated only from a survey that counts individuals. Give such a file.")
    return weights[weights > 0] / weights.sum()


def simulate(
    scenario: Scenario, survey: Survey | None, progress: Callable[[float], object] = lambda share: None
) -> Simulation:
    p = _community(scenario, survey)
    sizes = sorted(set(scenario.sizes))
    return Simulation(
        scenario,
        len(p),
        run_trials(p, sizes, scenario.surveys, scenario.seed, scenario.flock, scenario.budget, progress),
    )


def describe(simulation: Simulation) -> str:
    scenario = simulation.scenario
    flocks = f", in flocks of {scenario.flock:g} on average" if scenario.flock > 1 else ""
    budget = f", with follow-ups cut off at {counted(scenario.budget, 'sighting')}" if scenario.budget else ""
    estimated = " That community is itself an estimate, and usually poorer than the real one." * (
        scenario.community == "survey"
    )
    return (
        f"Simulated: {scenario.surveys:,} surveys for each n{flocks}{budget}, seed {scenario.seed}. Community: "
        f"{COMMUNITIES[scenario.community]}, whose true richness is {simulation.truth:,}.{estimated}"
    )


def verdict(simulation: Simulation, n: int) -> str:
    """Which estimator is closest and, plainly, where M4 or M4* loses."""
    errors = simulation.trials.errors.query("n == @n").set_index("estimator")
    rmse = errors["rmse"]
    rival = min(_RIVALS, key=rmse.get)
    own = [key for key in ("m4", "m4_star") if key in rmse]
    sentences = []
    for keys, verb in (
        ([k for k in own if rmse[k] > rmse[rival]], "lose"),
        ([k for k in own if rmse[k] <= rmse[rival]], "match"),
    ):
        if keys:
            said = {"lose": ("loses to", "lose to"), "match": ("is at least as close as", "are at least as close as")}[
                verb
            ]
            theirs = listed(f"{rmse[key]:,.2f}" for key in keys)
            sentences.append(
                f"For a single survey at n = {n:,}, {listed(NAMES[key] for key in keys)} {said[len(keys) - 1]} "
                "the best "
                f"simpler estimator, “{NAMES[rival]}”: a typical error of {theirs} species against {rmse[rival]:,.2f}."
            )
    least = errors["bias"].abs().idxmin()
    sentences.append(f"The least biased, and so the best to average over many sites, is “{NAMES[least]}”.")
    finished = simulation.trials.effort.set_index("n").loc[n, "finished"]
    if finished < 1:
        sentences.append(
            f"{1 - finished:.1%} of follow-ups were cut off. They have no M4*, and dropping them biases it."
        )
    return " ".join(sentences)


def errors_panel(simulation: Simulation, n: int) -> Panel:
    errors = simulation.trials.errors.query("n == @n").reset_index(drop=True)
    names = {"mean": "Mean", "bias": "Bias", "bias_se": "Simulation error of the bias", "rmse": "Typical error (RMSE)"}
    table = errors.assign(Estimator=errors["estimator"].map(NAMES)).rename(columns=names)[
        ["Estimator", *names.values()]
    ]
    return Panel("simulated-errors", f"Each estimator at n = {n:,}", verdict(simulation, n), table=table)


def against_n_panel(simulation: Simulation) -> Panel:
    groups = simulation.trials.errors.groupby("estimator", sort=False)
    charts = [
        Chart(
            f"simulated-{column}",
            "Size of the first sample (n)",
            title,
            [
                Series(kind, part["n"], part[column], _COLOURS[key], NAMES[key])
                for key, part in groups
                for kind in ("line", "points")
            ],
            log_x=True,
        )
        for column, title in (("bias", "Bias, in species"), ("rmse", "Typical error (RMSE), in species"))
    ]
    table = simulation.trials.errors.pivot(index="n", columns="estimator", values="rmse")[list(groups.groups)]
    return Panel(
        "simulated-against-n",
        "Bias and error against n",
        "",
        charts,
        table.rename(columns=lambda key: f"RMSE of {NAMES[key]}").reset_index(),
    )


def effort_panel(simulation: Simulation) -> Panel:
    effort = simulation.trials.effort
    names = {"median_m": "Median follow-up", "high_m": "90% end within", "finished": "Share finished"}
    series = [
        Series(kind, effort["n"], effort[column], colour, names[column])
        for column, colour in (("median_m", BLUE), ("high_m", ORANGE))
        for kind in ("line", "points")
    ]
    chart = Chart(
        "simulated-effort", "Size of the first sample (n)", "Sightings in the follow-up", series, log_x=True, log_y=True
    )
    return Panel(
        "simulated-effort",
        "The effort needed",
        charts=[chart],
        table=effort.rename(columns=names),
        digits={"Share finished": 3},
    )
