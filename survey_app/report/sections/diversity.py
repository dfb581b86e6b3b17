"""The panels on the standard estimators, the curves, coverage and the diversity indices."""

import numpy as np
import pandas as pd

from survey_app.phrases import counted
from survey_app.report.basis import Basis
from survey_app.report.panel import BLUE, GREEN, ORANGE, PALETTE, Chart, Panel, Series, dots
from survey_app.report.result import Result
from survey_app.report.sections import about_best_estimate
from survey_app.report.sections.wording import NAMES

ORDERS = ("Richness (q = 0)", "Exponential of Shannon entropy (q = 1)", "Inverse Simpson (q = 2)")
PHASES = {"first": "First sample", "both": "Both phases", "none": "Whole survey"}
LIMITS = {"low": "95% low", "high": "95% high"}
_TOO_FEW = "This needs at least two sightings or two sample units."
# With more species than this, the chart of ranks draws only some: this many steps on a log scale, less the repeats.
_MOST_RANKS_IN_FULL, _RANK_STEPS = 500, 3000


def standard_panel(result: Result) -> Panel:
    title, notes = "Beside the standard estimators", []
    if result.basis("abundance"):
        notes.append("Chao1, iChao1, ACE and the plain jackknives rest on sightings, so any clumping makes them lower.")
    else:
        notes.append("Chao1, iChao1 and ACE need counts of individuals, which this survey lacks.")
    if result.basis("incidence"):
        notes.append(f"Chao2, iChao2, ICE and the incidence jackknives rest on {result.unit_noun}s.")
    else:
        notes.append("Chao2, iChao2 and ICE need two or more sample units, such as sites or days.")
    if result.best:
        notes.append(f"The best estimate rests on {about_best_estimate.basis_name(result)}.")
    if result.survey.extent:
        notes.append("It alone allows for the size of the place.")
    parts = []
    for kind, phases in sorted(result.bases, key=lambda kind_and_phases: kind_and_phases[0]):
        estimates = result.bases[kind, phases].estimates.astype(dict.fromkeys(["estimate", "se", "low", "high"], float))
        names = estimates.index.map(NAMES)
        if kind == "incidence":  # the jackknives alone have the same name for both kinds of counts
            names = names.str.replace(r"(Jackknife .)", r"\1 (incidence)", regex=True)
        parts.append(estimates.assign(name=names, phases=PHASES["none" if result.options.no_phases else phases]))
    if not parts:
        return Panel("standard-estimates", title, " ".join(notes))
    table = pd.concat(parts, ignore_index=True)[["name", "phases", "estimate", "se", "low", "high", "note"]]
    chart = _estimates_chart(result, table.dropna())
    headers = {"name": "Estimator", "phases": "Data", "estimate": "Estimate", "se": "SE", "note": "Note"}
    return Panel("standard-estimates", title, " ".join(notes), [chart], table.rename(columns=headers | LIMITS))


def _estimates_chart(result: Result, table: pd.DataFrame) -> Chart:
    keys = () if result.options.no_phases else ("m3", "m4", "m4_star", "m2")
    ours = {NAMES[key]: value for key in keys if (value := getattr(result.estimates, key)) is not None}
    rows = list(ours)
    series = [dots(rows, list(ours.values()), range(len(rows)), GREEN, "This app")]
    if result.best and not result.is_minimum:
        best, low, high = result.best.range
        series.append(dots(["Best estimate"], [best], [len(rows)], GREEN, "This app", [low], [high]))
        rows.append("Best estimate")
    rows += dict.fromkeys(table["name"])
    # Two phases share a row, with the first sample just above its middle.
    shift = 0.17 if table["phases"].nunique() > 1 else 0
    for phases, part in table.groupby("phases", sort=False):
        is_first = phases == PHASES["first"]
        y = part["name"].map(rows.index) + (-shift if is_first else shift)
        colour = ORANGE if is_first else BLUE
        series.append(dots(part["name"], part["estimate"], y, colour, phases, part["low"], part["high"]))
    marks = [(result.estimates.observed, f"{result.estimates.observed:,} seen")]
    return Chart("standard-estimates", "Richness, with 95% intervals", "", series, rows, marks=marks)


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
        return Panel("curves", title, _TOO_FEW)
    size, charts = f"{basis.noun.capitalize()}s", []
    for x, x_title in (("size", size), ("coverage", "Sample coverage")):
        series = []
        for q, name in enumerate(ORDERS):
            series += curve_series(basis, q, x, PALETTE[q], name)
        charts.append(Chart(f"curves-by-{x}", x_title, "Effective number of species", series))
    table = basis.curves.rename(columns={"size": size, "estimate": "Hill number", "coverage": "Coverage"} | LIMITS)
    note = "Solid lines are rarefied, dashed lines extrapolated, and bands are 95% bootstrap limits."
    return Panel("curves", title, note, charts, table, {"Coverage": 4}, long=True)


def coverage_sentence(basis: Basis) -> str:
    """It is rounded down, so that only a full coverage is 100%."""
    things = {"sighting": "individuals", "flock": "flocks"}.get(basis.noun, "presences")
    return (
        f"Sample coverage was {np.floor(basis.coverage * 1000) / 10:g}%: that share of the community's {things} are of "
        "kinds that are already on the list."
    )


def coverage_panel(basis: Basis | None) -> Panel:
    if basis is None or basis.size_for_target is None:
        return Panel("coverage", "Coverage", _TOO_FEW)
    target, more = f"{basis.options.target_coverage * 100:g}%", basis.size_for_target - basis.size
    effort = f"Reaching {target} would take about {counted(more, 'more ' + basis.noun)}."
    if more <= 0:
        effort = f"A coverage of {target} was reached at about {counted(basis.size_for_target, basis.noun)}."
    elif more > basis.size:
        effort += " That is over double the sample, so it is a rough figure, and likely too low."
    return Panel("coverage", "Coverage", f"{coverage_sentence(basis)} {effort}")


def singletons_name(basis: Basis) -> str:
    return "Singletons" if basis.units is None else "Uniques"


def indices_panel(result: Result) -> Panel:
    """The table of indices, observed and estimated. They rest on counts if there are any, whatever the curves use."""
    title, basis = "Diversity indices", result.basis()
    if basis is None or basis.size < 2:
        return Panel("indices", title, _TOO_FEW)
    indices, chao = basis.indices, basis.estimates.loc[basis.chao, "estimate"]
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
        f"allow for those that were missed, with {NAMES[basis.chao]} for richness. The indices rest on "
        f"{result.record_noun}s."
    )
    lines = [
        Series("line", basis.profile["q"], basis.profile[key], colour, key.capitalize(), dashed=key == "estimated")
        for key, colour in (("observed", BLUE), ("estimated", ORANGE))
    ]
    profile = Chart("diversity-profile", "Order q: the weight on common species", "Effective number of species", lines)
    digits = {"Richness": 1, "exp(Shannon)": 1, "Simpson": 3, "1/Simpson": 1}
    return Panel("indices", title, note, [_rank_chart(result), profile], table, digits)


def _rank_chart(result: Result) -> Chart:
    counts, ranks = result.commonest, np.arange(len(result.commonest)) + 1
    if len(ranks) > _MOST_RANKS_IN_FULL:
        ranks = np.unique(np.geomspace(1, len(ranks), _RANK_STEPS).round().astype(int))
        counts = counts.iloc[ranks - 1]
    points = Series("points", ranks, counts.to_numpy(), hover=[f"{name}: {count:,}" for name, count in counts.items()])
    return Chart("rank-abundance", "Rank in abundance", f"{result.record_noun.capitalize()}s", [points], log_y=True)
