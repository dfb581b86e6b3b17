"""The simulator's settings, its communities and its panels."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from survey_app.estimators.curves import Observed
from survey_app.estimators.simulation import MODELS, Trials, model_community, run_trials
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
# The estimators that are simpler than M4, and then the paper's own, each with its colour.
_RIVALS = {"m3": GREY, "observed": PINK, "chao1_first": SKY, "chao1_both": GREEN}
_RIVALS |= {"chao2_first": SKY, "chao2_both": GREEN}
_COLOURS = _RIVALS | {"m4": BLUE, "m4_star": ORANGE, "m2": RED}
_HEADERS = {"estimator": "Estimator", "mean": "Mean", "bias": "Bias", "bias_se": "Simulation error of the bias"}
_HEADERS |= {"rmse": "Typical error (RMSE)", "finished": "Share finished"}
_HEADERS |= {"median_m": "Half finish within", "high_m": "90% finish within"}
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
            raise SurveyError("Sample units are drawn whole, with their own flocks. Leave out the size (--flock).")


@dataclass(frozen=True)
class Simulation:
    """`noun` is what n and m count, and `source` says what the surveys were drawn from."""

    scenario: Scenario
    trials: Trials
    noun: str
    source: str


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


def _units(survey: Survey | None) -> tuple[Units, str]:
    if survey is None or survey.units is None or "units" not in communities_for(survey):
        raise SurveyError(
            "Units can be drawn only from a survey with two or more of them. Give such a file, or name the column that "
            "holds them (--unit)."
        )
    whole = survey.units
    units = whole.take(np.arange(0, whole.size, math.ceil(max(len(whole.unit), whole.size) / _MOST_UNIT_ROWS)))
    if units.size < 2 or not len(units.unit):
        units = whole
    some = f"{units.size:,} of " if units.size < whole.size else ""
    return units, (
        f"Each draws whole {units.noun}s at random, with replacement, from {some}your {whole.size:,}. The true "
        f"richness is then the {np.count_nonzero(units.totals):,} species in them. The real site has rarer species "
        "too, and may change with time, so expect longer follow-ups and larger errors there."
    )


def _shares(scenario: Scenario, survey: Survey | None) -> tuple[Floats, str]:
    doubt = ""
    if scenario.community in MODELS:
        weights = model_community(scenario.community, scenario.richness)
    elif scenario.community == "trees":
        weights = pd.read_csv(DATA / "barro_colorado_trees.csv")["count"].to_numpy(dtype=float)
    elif survey is not None and survey.counted:
        weights = Observed(survey.pooled.totals).community()
        doubt = " That community is itself an estimate, and usually poorer than the real one."
    else:
        raise SurveyError("A community can be estimated only from a survey that counts individuals. Give such a file.")
    shares = weights if scenario.community in MODELS else weights[weights > 0] / weights.sum()
    return shares, f"Community: {COMMUNITIES[scenario.community]}, whose true richness is {len(shares):,}.{doubt}"


def simulate(
    scenario: Scenario, survey: Survey | None, progress: Callable[[float], object] = lambda share: None
) -> Simulation:
    community, source = _units(survey) if scenario.community == "units" else _shares(scenario, survey)
    sizes = sorted(set(scenario.sizes))
    trials = run_trials(community, sizes, scenario.surveys, scenario.seed, scenario.flock, scenario.budget, progress)
    return Simulation(scenario, trials, community.noun if isinstance(community, Units) else "sighting", source)


def describe(simulation: Simulation) -> str:
    scenario = simulation.scenario
    flocks = f", in flocks of {scenario.flock:g} on average" if scenario.flock > 1 else ""
    budget = f", with follow-ups cut off at {counted(scenario.budget, simulation.noun)}" if scenario.budget else ""
    surveys = f"{scenario.surveys:,} surveys for each n{flocks}{budget}"
    return f"Simulated: {surveys}, seed {scenario.seed}. {simulation.source}"


def verdict(simulation: Simulation, n: int) -> str:
    """Which estimator is closest and, plainly, where M4 or M4* loses."""
    errors = simulation.trials.errors.query("n == @n").set_index("estimator")
    rmse = errors["rmse"]
    text = f"For a single survey at n = {counted(n, simulation.noun)}, the closest is “{NAMES[rmse.idxmin()]}”."
    rival = rmse[rmse.index.isin(_RIVALS)].idxmin()
    if worse := [NAMES[key] for key in ("m4", "m4_star") if rmse.get(key, 0) > rmse[rival]]:
        lose = "loses" if len(worse) == 1 else "lose"
        text += f" {listed(worse)} {lose} to the best simpler estimator, “{NAMES[rival]}”."
    least_biased = NAMES[errors["bias"].abs().idxmin()]
    text += f" The least biased, and so the best to average over many sites, is “{least_biased}”."
    if cut_off := 1 - simulation.trials.effort.set_index("n").loc[n, "finished"]:
        text += f" {cut_off:.1%} of follow-ups were cut off. They have no M4*, and dropping them biases it."
    return text


def errors_panel(simulation: Simulation, n: int) -> Panel:
    errors = simulation.trials.errors.query("n == @n").drop(columns="n").reset_index(drop=True)
    table = errors.replace({"estimator": NAMES}).rename(columns=_HEADERS)
    title = f"Each estimator at n = {counted(n, simulation.noun)}"
    return Panel("simulated-errors", title, verdict(simulation, n), table=table)


def against_n_panel(simulation: Simulation) -> Panel:
    errors, charts = simulation.trials.errors, []
    for column in ("bias", "rmse"):
        series = []
        for key, own in errors.groupby("estimator", sort=False):
            series += [Series(kind, own["n"], own[column], _COLOURS[key], NAMES[key]) for kind in ("line", "points")]
        charts.append(_against_n(simulation, column, f"{_HEADERS[column]}, in species", series))
    return Panel("simulated-against-n", "Bias and error against n", charts=charts)


def effort_panel(simulation: Simulation) -> Panel:
    effort, series = simulation.trials.effort, []
    for column, colour in (("median_m", BLUE), ("high_m", ORANGE)):
        if len(known := effort.dropna(subset=column)):
            lengths = known[column].astype(int)
            series += [Series(kind, known["n"], lengths, colour, _HEADERS[column]) for kind in ("line", "points")]
    chart = _against_n(simulation, "effort", f"{simulation.noun.capitalize()}s in the follow-up", series)
    title, charts = f"The effort needed, in {simulation.noun}s", [replace(chart, log_y=True)] if series else []
    note = "Where too few follow-ups finished before they were cut off, the effort needed is not known."
    table, digits = effort.rename(columns=_HEADERS), {"Share finished": 3}
    return Panel("simulated-effort", title, note if effort["high_m"].hasnans else "", charts, table, digits)


def _against_n(simulation: Simulation, key: str, y_title: str, series: list[Series]) -> Chart:
    x_title = f"{simulation.noun.capitalize()}s in the first sample (n)"
    return Chart(f"simulated-{key}", x_title, y_title, series, log_x=True)
