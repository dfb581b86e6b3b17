"""The panels on the standard estimators, the curves, coverage and the diversity indices."""

import numpy as np
import pandas as pd

from survey_app.phrases import counted
from survey_app.report.basis import Basis
from survey_app.report.panel import BLUE, GREEN, ORANGE, PALETTE, Chart, Panel, Series
from survey_app.report.result import Result
from survey_app.report.sections import about_best_estimate
from survey_app.report.sections.rounding import figure
from survey_app.report.sections.wording import NAMES

ORDERS = ("Richness (q = 0)", "Exponential of Shannon entropy (q = 1)", "Inverse Simpson (q = 2)")
PHASES = {"first": "First sample", "both": "Both phases", "none": "Whole survey"}
LIMITS = {"low": "95% low", "high": "95% high"}
BARS = "Bars are 95% intervals. "
# With more species than this, the chart of ranks draws only some: this many steps on a log scale, less the repeats.
_MOST_RANKS_IN_FULL, _RANK_STEPS = 500, 3000


def standard_panel(result: Result) -> Panel:
    title, notes = "Beside the standard estimators", []
    if not result.basis("abundance"):
        notes.append("Chao1, iChao1 and ACE need counts of individuals, which this survey lacks.")
    if result.basis("incidence"):
        notes.append(f"For the incidence estimators, a sample unit is one {result.unit_noun}.")
    else:
        notes.append(
            "Chao2, iChao2 and ICE need two or more sample units, such as sites or days, which this survey lacks."
        )
    if result.basis("abundance") and result.best and result.best.basis != "sightings":
        notes.append(
            f"The best estimate rests on {about_best_estimate.basis_name(result)}. Chao1, iChao1, ACE and the plain "
            "jackknives rest on sightings, so clumping makes them lower."
        )
    if result.survey.extent:
        notes.append("Only the best estimate allows for the size of the place.")
    if not result.bases:
        return Panel("standard-estimates", title, " ".join(notes))
    parts = []
    for kind, phases in sorted(result.bases, key=lambda kind_and_phases: kind_and_phases[0]):
        estimates = result.bases[kind, phases].estimates.astype(dict.fromkeys(["estimate", "se", "low", "high"], float))
        names = [_estimator_name(key, kind) for key in estimates.index]
        parts.append(estimates.assign(name=names, phases=PHASES["none" if result.options.no_phases else phases]))
    table = pd.concat(parts, ignore_index=True)[["name", "phases", "estimate", "se", "low", "high", "note"]]
    chart = _estimates_chart(result, table.dropna())
    table = table.rename(
        columns={"name": "Estimator", "phases": "Data", "estimate": "Estimate", "se": "SE", "note": "Note"} | LIMITS
    )
    return Panel("standard-estimates", title, BARS + " ".join(notes), [chart], table)


def _estimator_name(key: str, kind: str) -> str:
    """The jackknives alone have the same name for both kinds of counts."""
    return f"{NAMES[key]} (incidence)" if kind == "incidence" and "jack" in key else NAMES[key]


def _estimates_chart(result: Result, table: pd.DataFrame) -> Chart:
    estimates = result.estimates
    keys = () if result.options.no_phases else ("m3", "m4", "m4_star", "m2")
    two_phase = {NAMES[key]: value for key in keys if (value := getattr(estimates, key)) is not None}
    rows = list(two_phase)
    hover = [f"{name}: {figure(value)}" for name, value in two_phase.items()]
    series = [Series("points", list(two_phase.values()), range(len(two_phase)), GREEN, "This app", hover=hover)]
    if result.best and not result.is_minimum:
        rows.append("Best estimate")
        best, low, high = result.best.range
        hover = [f"Best estimate: {best:,.0f} ({low:,} to {high:,})"]
        series.append(Series("points", [best], [len(two_phase)], GREEN, "This app", [low], [high], hover=hover))
    rows += dict.fromkeys(table["name"])
    for name, colour, shift in (
        (PHASES["first"], ORANGE, -0.17),
        (PHASES["both"], BLUE, 0.17),
        (PHASES["none"], BLUE, 0),
    ):
        part = table[table["phases"] == name]
        if len(part):
            y = np.array([rows.index(row) for row in part["name"]])
            if table["phases"].nunique() > 1:
                y = y + shift
            hover = [
                f"{row.name}: {figure(row.estimate)} ({figure(row.low)} to {figure(row.high)})"
                for row in part.itertuples()
            ]
            series.append(Series("points", part["estimate"], y, colour, name, part["low"], part["high"], hover=hover))
    return Chart(
        "standard-estimates",
        "Richness",
        "",
        series,
        rows,
        marks=[(estimates.observed, f"{estimates.observed:,} seen")],
    )


def curve_series(basis: Basis, q: int, x: str, colour: str, name: str, faint: bool = False) -> list[Series]:
    """A curve, solid up to the sample's own size and dashed past it.

    It has no band if it is faint, or is drawn against coverage. The bands are for a fixed size, and at a fixed
    coverage they would be too narrow.
    """
    curves = basis.bare_curves if faint else basis.curves
    curve, series = curves[curves["q"] == q], []
    for part, dashed in ((curve[curve["size"] <= basis.size], False), (curve[curve["size"] >= basis.size], True)):
        low, high = (None, None) if faint or x == "coverage" else (part["low"], part["high"])
        series.append(Series("line", part[x], part["estimate"], colour, name, low, high, dashed, faint))
    here = curve[curve["size"] == basis.size]
    return series if faint else [*series, Series("points", here[x], here["estimate"], colour, name)]


def curves_panel(basis: Basis | None) -> Panel:
    title = "Rarefaction and extrapolation"
    if basis is None or basis.size < 2:
        return Panel("curves", title, "Curves need at least two sightings or two sample units.")
    charts = [
        Chart(
            f"curves-by-{x}",
            x_title,
            "Effective number of species",
            [series for q, name in enumerate(ORDERS) for series in curve_series(basis, q, x, PALETTE[q], name)],
        )
        for x, x_title in (("size", f"{basis.noun.capitalize()}s"), ("coverage", "Sample coverage"))
    ]
    names = {"size": f"{basis.noun.capitalize()}s", "estimate": "Hill number", "coverage": "Coverage"}
    note = "Solid lines are rarefied, dashed lines extrapolated, and bands are 95% bootstrap limits."
    return Panel("curves", title, note, charts, basis.curves.rename(columns=names | LIMITS), {"Coverage": 4}, long=True)


def coverage_panel(basis: Basis | None) -> Panel:
    if basis is None or basis.size_for_target is None:
        return Panel("coverage", "Coverage", "Coverage needs at least two sightings or two sample units.")
    target, more = f"{basis.options.target_coverage * 100:g}%", basis.size_for_target - basis.size
    if more <= 0:
        effort = f"A coverage of {target} was reached at about {counted(basis.size_for_target, basis.noun)}."
    else:
        effort = f"Reaching {target} would take about {counted(more, 'more ' + basis.noun)}."
        if more > basis.size:
            effort += " That is over double the sample, so it is a rough figure, and likely too low."
    things = {"sighting": "individuals", "flock": "flocks"}.get(basis.noun, "presences")
    note = (
        f"An estimated {np.floor(basis.coverage * 1000) / 10:g}% of the community's {things} are of kinds that are "
        f"already on the list. {effort}"
    )
    return Panel("coverage", "Coverage", note)


def singletons_name(basis: Basis) -> str:
    return "Singletons" if basis.units is None else "Uniques"


def indices_panel(result: Result) -> Panel:
    """The table of indices, observed and estimated. They rest on counts if there are any, whatever the curves use."""
    title, basis = "Diversity indices", result.basis()
    if basis is None or basis.size < 2:
        return Panel("indices", title, "Indices need at least two sightings or two sample units.")
    indices, chao = basis.indices, float(basis.estimates.loc[basis.chao, "estimate"])
    columns = {
        "Value": ("Observed", "Estimated"),
        "Richness": (indices["observed"], chao),
        "Shannon": indices[["shannon", "shannon_estimated"]],
        "exp(Shannon)": np.exp(indices[["shannon", "shannon_estimated"]]),
        "Simpson": indices[["simpson", "simpson_estimated"]],
        "1/Simpson": indices[["inverse_simpson", "inverse_simpson_estimated"]],
        "Pielou": (indices["pielou"], min(indices["shannon_estimated"] / np.log(chao), 1) if chao > 1 else np.nan),
    }
    table = pd.DataFrame({name: list(pair) for name, pair in columns.items()})
    once = "seen once" if basis.units is None else f"found in one {basis.noun} only"
    note = (
        f"{singletons_name(basis)}, the {result.species_word} {once}: {indices['singletons']:,.0f}. Estimated values "
        f"allow for those that were missed, with {NAMES[basis.chao]} for richness."
    )
    note += " The indices rest on sightings." if basis.units is None else " The indices rest on presences."
    lines = [
        Series("line", basis.profile["q"], basis.profile[key], colour, key.capitalize(), dashed=key == "estimated")
        for key, colour in (("observed", BLUE), ("estimated", ORANGE))
    ]
    profile = Chart("diversity-profile", "Order q: the weight on common species", "Effective number of species", lines)
    digits = {"Richness": 1, "exp(Shannon)": 1, "Simpson": 3, "1/Simpson": 1}
    return Panel("indices", title, note, [_rank_chart(result), profile], table, digits)


def _rank_chart(result: Result) -> Chart:
    table = pd.DataFrame(result.survey.pooled.items(), columns=["name", "total"]).sort_values(
        "total", ascending=False, kind="stable", ignore_index=True
    )
    if len(table) > _MOST_RANKS_IN_FULL:
        ranks = np.unique(np.geomspace(1, len(table), _RANK_STEPS).round().astype(int))
        table = table.loc[ranks - 1]
    hover = [f"{name}: {total:,}" for name, total in zip(table["name"], table["total"], strict=True)]
    points = Series("points", table.index + 1, table["total"], hover=hover)
    y_title = "Sightings" if result.survey.counted else f"{result.unit_noun.capitalize()}s that hold the species"
    return Chart("rank-abundance", "Rank in abundance", y_title, [points], log_y=True)
