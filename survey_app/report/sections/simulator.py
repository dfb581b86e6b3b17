"""The simulator's settings, its communities and its panels."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
import pandas as pd

from survey_app.estimators.curves import Observed
from survey_app.estimators.simulation import MODELS, model_community
from survey_app.estimators.trials import Trials, run_trials
from survey_app.model.survey import Floats, Survey, SurveyError, Units
from survey_app.phrases import counted, listed
from survey_app.report.panel import BLUE, GREEN, GREY, ORANGE, PINK, RED, SKY, Chart, Panel, Series
from survey_app.report.sections.wording import NAMES
from survey_app.resources import DATA

COMMUNITIES = {
    "trees": "Barro Colorado trees",
    "lognormal": "Lognormal (σ = 1.2)",
    "broken-stick": "Broken stick",
    "zipf": "Zipf (1/rank)",
    "geometric": "Geometric series",
    "even": "All species equally common",
    "survey": "Estimated from your survey",
    "units": "Your own sample units, drawn again",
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
    "chao2_first": SKY,
    "chao2_both": GREEN,
}
_RIVALS = ("m3", "observed", "chao1_first", "chao1_both", "chao2_first", "chao2_both")
# A simulated follow-up draws several times as many rows as there are, so a longer survey is thinned to about this many.
_MOST_UNIT_ROWS = 20_000
# A first sample is drawn row by row, so its size is held to what fits in memory.
_MOST_FIRST_UNITS = 10_000


@dataclass(frozen=True)
class Scenario:
    """`richness` applies to the model communities. `flock` is the mean size of a clump, and 1 means none.

    With the community "units", `sizes` and `budget` count sample units.
    """

    community: str = "trees"
    richness: int = 100
    sizes: tuple[int, ...] = (100,)
    surveys: int = 2000
    flock: float = 1.0
    budget: int | None = None
    seed: int = 0

    def __post_init__(self) -> None:
        for flag, values, least, most in (
            ("-n", self.sizes, 1, _MOST_FIRST_UNITS if self.community == "units" else 1_000_000),
            ("--surveys", [self.surveys], 2, 1_000_000),
            ("--flock", [self.flock], 1, 1000),
            ("--budget", [1 if self.budget is None else self.budget], 1, 10**9),
            ("--seed", [self.seed], 0, 10**18),
        ):
            if not all(least <= value <= most for value in values):
                raise SurveyError(f"{flag} must be from {least:,} to {most:,}, but it is {listed(values)}.")
        if self.community == "units" and self.flock != 1:
            raise SurveyError(
                "Sample units are drawn whole, with their own flocks. Leave the flock size out (--flock)."
            )


@dataclass(frozen=True)
class Simulation:
    """`noun` is what n and m count. Units were drawn from `drawn_from` of the survey's `units`."""

    scenario: Scenario
    truth: int
    trials: Trials
    noun: str = "sighting"
    drawn_from: int = 0
    units: int = 0


def communities_for(survey: Survey | None) -> list[str]:
    """The communities on offer. The first is the one that counts as the survey does."""
    from_survey = []
    if survey and survey.pooled.size:
        if survey.counted:
            from_survey.append("survey")
        if survey.units and survey.units.size > 1:
            from_survey.append("units")
        if survey.by_units:
            from_survey.reverse()
    return [*from_survey, "trees", *(key for key in COMMUNITIES if key in MODELS)]


def unit_sizes(survey: Survey) -> tuple[int, ...]:
    """Sizes of first sample worth comparing: an eighth, a quarter, half and all of the survey's units."""
    total = min(survey.units.size if survey.units else 0, PLAN_SIZES[-1])
    return tuple(sorted({max(1, total // part) for part in (8, 4, 2, 1)}))


def first_sample_units(survey: Survey) -> int:
    """The survey's first sample in units or, where it was not split by units, a quarter of them."""
    total = survey.units.size if survey.units else 0
    return max(1, min(survey.first_units if 0 < survey.first_units < total else total // 4, _MOST_FIRST_UNITS))


def _thinned(units: Units) -> Units:
    step = math.ceil(max(len(units.unit), units.size) / _MOST_UNIT_ROWS)
    kept = units.take(np.arange(0, units.size, step))
    return kept if kept.size > 1 and len(kept.unit) else units


def _community(scenario: Scenario, survey: Survey | None) -> Floats:
    if scenario.community in MODELS:
        return model_community(scenario.community, scenario.richness)
    if scenario.community == "trees":
        weights = pd.read_csv(DATA / "barro_colorado_trees.csv")["count"].to_numpy(dtype=float)
    elif survey is not None and survey.counted:
        weights = Observed(survey.pooled.totals).community()
    else:
        raise SurveyError("A community can be estimated only from a survey that counts individuals. Give such a file.")
    return weights[weights > 0] / weights.sum()


def simulate(
    scenario: Scenario, survey: Survey | None, progress: Callable[[float], object] = lambda share: None
) -> Simulation:
    sizes = sorted(set(scenario.sizes))
    if scenario.community == "units":
        if survey is None or survey.units is None or "units" not in communities_for(survey):
            raise SurveyError(
                "Units can be drawn only from a survey with two or more of them. Give such a file, or name the "
                "column that holds them (--unit)."
            )
        units = _thinned(survey.units)
        trials = run_trials(units, sizes, scenario.surveys, scenario.seed, budget=scenario.budget, progress=progress)
        return Simulation(
            scenario, int(np.count_nonzero(units.totals)), trials, units.noun, units.size, survey.units.size
        )
    p = _community(scenario, survey)
    return Simulation(
        scenario,
        len(p),
        run_trials(p, sizes, scenario.surveys, scenario.seed, scenario.flock, scenario.budget, progress),
    )


def describe(simulation: Simulation) -> str:
    scenario = simulation.scenario
    flocks = f", in flocks of {scenario.flock:g} on average" if scenario.flock > 1 else ""
    budget = f", with follow-ups cut off at {counted(scenario.budget, simulation.noun)}" if scenario.budget else ""
    opening = f"Simulated: {scenario.surveys:,} surveys for each n{flocks}{budget}, seed {scenario.seed}."
    if simulation.units:
        some = f"{simulation.drawn_from:,} of " if simulation.drawn_from < simulation.units else ""
        return (
            f"{opening} Each draws whole {simulation.noun}s at random, with replacement, from {some}your "
            f"{simulation.units:,}, and n and m count {simulation.noun}s. The true richness is then the "
            f"{simulation.truth:,} species in them. The real site has rarer species too, and may change with time, "
            "so expect longer follow-ups and larger errors there."
        )
    text = f"{opening} Community: {COMMUNITIES[scenario.community]}, whose true richness is {simulation.truth:,}."
    if scenario.community == "survey":
        text += " That community is itself an estimate, and usually poorer than the real one."
    return text


def _n_phrase(simulation: Simulation, n: int) -> str:
    return f"n = {counted(n, simulation.noun)}" if simulation.units else f"n = {n:,}"


def _n_axis(simulation: Simulation) -> str:
    if simulation.units:
        return f"{simulation.noun.capitalize()}s in the first sample (n)"
    return "Size of the first sample (n)"


def verdict(simulation: Simulation, n: int) -> str:
    """Which estimator is closest and, plainly, where M4 or M4* loses."""
    errors = simulation.trials.errors.query("n == @n").set_index("estimator")
    rmse = errors["rmse"]
    rival = min((key for key in _RIVALS if key in rmse), key=rmse.get)
    m4_keys = [key for key in ("m4", "m4_star") if key in rmse]
    worse = [key for key in m4_keys if rmse[key] > rmse[rival]]
    as_good = [key for key in m4_keys if rmse[key] <= rmse[rival]]
    sentences = []
    for keys, singular, plural in (
        (worse, "loses to", "lose to"),
        (as_good, "is at least as close as", "are at least as close as"),
    ):
        if keys:
            verb = singular if len(keys) == 1 else plural
            their_errors = listed(f"{rmse[key]:,.2f}" for key in keys)
            sentences.append(
                f"For a single survey at {_n_phrase(simulation, n)}, {listed(NAMES[key] for key in keys)} {verb} "
                f"the best simpler estimator, “{NAMES[rival]}”: a typical error of {their_errors} species against "
                f"{rmse[rival]:,.2f}."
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
    return Panel(
        "simulated-errors", f"Each estimator at {_n_phrase(simulation, n)}", verdict(simulation, n), table=table
    )


def against_n_panel(simulation: Simulation) -> Panel:
    groups = simulation.trials.errors.groupby("estimator", sort=False)
    charts = [
        Chart(
            f"simulated-{column}",
            _n_axis(simulation),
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
    names = {"median_m": "Half finish within", "high_m": "90% finish within", "finished": "Share finished"}
    series = []
    for column, colour in (("median_m", BLUE), ("high_m", ORANGE)):
        known = effort.dropna(subset=column)
        if len(known):
            lengths = known[column].astype(int)
            series += [Series(kind, known["n"], lengths, colour, names[column]) for kind in ("line", "points")]
    y_title = f"{simulation.noun.capitalize()}s in the follow-up"
    chart = Chart("simulated-effort", _n_axis(simulation), y_title, series, log_x=True, log_y=True)
    return Panel(
        "simulated-effort",
        f"The effort needed, in {simulation.noun}s" if simulation.units else "The effort needed",
        _about_cut_off(effort),
        charts=[chart] if series else [],
        table=effort.rename(columns=names),
        digits={"Share finished": 3},
    )


def _about_cut_off(effort: pd.DataFrame) -> str:
    sentences = []
    for short, share in (
        (effort["median_m"].isna(), "half"),
        (effort["median_m"].notna() & effort["high_m"].isna(), "90%"),
    ):
        if short.any():
            sizes = listed((f"{n:,}" for n in effort["n"][short]), most=len(effort))
            sentences.append(f"At n = {sizes}, under {share} of the follow-ups finished before they were cut off.")
    if sentences:
        sentences.append("The effort that the rest would need is not known.")
    return " ".join(sentences)
