"""The panels on the two-phase estimates: which species drive M4, and the paper's other estimators."""

from collections.abc import Iterable

import numpy as np
import pandas as pd

from survey_app import workbook_format
from survey_app.estimators.two_phase import sweep
from survey_app.phrases import counted, listed
from survey_app.report.panel import BLUE, GREEN, GREY, ORANGE, Chart, Panel, Series
from survey_app.report.result import Result
from survey_app.report.sections.rounding import figure
from survey_app.report.sections.wording import GAPS, MEANINGS, NAMES

# The charts give this many species a bar each.
_MOST_BARS = 14
FOLLOW_UP_TERM, FIRST_TERM, CONTRIBUTION = "(m+1)/(s+1)", "(n+1)/(r+1)", "Contribution"
TOTAL_COUNT = "Total count"


def ranked(result: Result) -> pd.DataFrame:
    """The species by contribution, and then by count. Those new in the follow-up come last."""
    return result.estimates.species.sort_values(
        ["contribution", "r", "s"], ascending=False, kind="stable", ignore_index=True
    )


def total_counts(result: Result, names: Iterable[str]) -> list[int] | None:
    """These species' real counts, where r and s count sample units instead. None where there is no more to tell."""
    survey = result.survey
    if not (survey.by_units and survey.counted):
        return None
    return [survey.pooled[name] for name in names]


def species_panel(result: Result) -> Panel:
    table = ranked(result)
    names = {
        "name": workbook_format.SPECIES,
        "r": workbook_format.R,
        "s": workbook_format.S,
        "follow_up_term": FOLLOW_UP_TERM,
        "first_term": FIRST_TERM,
    }
    unseen = ""
    if result.estimates.m4 is not None:
        unseen = "not seen again" if result.has_fixed_size else "pending"
    notes = np.select([table["r"] == 0, table["s"] == 0], ["new", unseen], "")
    table = table.rename(columns=names | {"contribution": CONTRIBUTION}).assign(Note=notes)
    if not result.estimates.m:
        table = table.drop(columns=workbook_format.S)
    note = about_r_and_s(result)
    if (counts := total_counts(result, table[workbook_format.SPECIES])) is not None:
        table.insert(1, TOTAL_COUNT, counts)
        note = f"{TOTAL_COUNT} adds up a species' counts in all {result.noun}s. {note}"
    if result.estimates.m4 is not None:
        note += f" The phases have n = {result.estimates.n:,} and m = {counted(result.estimates.m, result.noun)}."
    return Panel("species", "Species", note, table=table, digits={CONTRIBUTION: 4})


def about_r_and_s(result: Result) -> str:
    what = f"{result.noun}s that hold a species" if result.survey.by_units else f"{result.noun}s of a species"
    later = ", and s the number in the follow-up" if result.estimates.m else ""
    return f"r is the number of {what} in the first sample{later}."


def contributions_panel(result: Result) -> Panel:
    estimates, table = result.estimates, ranked(result)
    table = table[table["r"] > 0]
    if not len(table):
        return Panel("contributions", "Contributions", "There is no first sample.")
    if estimates.m4 is None:
        return _commonest_panel(result, table)
    # The largest contributions, positive or negative, get a bar each. The rest are summed in one.
    shown, rest = _largest(table, table["contribution"].abs())
    names, steps = list(shown["name"]), list(shown["contribution"])
    italic = [result.is_scientific(name) for name in names]
    if len(rest):
        names.append(f"{len(rest):,} others")
        italic.append(False)
        steps.append(rest["contribution"].sum())
    rows, italic = ["M3", *names, "M4"], [False, *italic, False]
    waterfall = _waterfall(estimates.m3, estimates.m4, np.array(steps), rows)
    # The chart of counts stands beside the waterfall, so it has the same rows, with only the species named.
    count_rows = ["", *shown["name"]]
    count_rows += [""] * (len(rows) - len(count_rows))
    charts = [
        Chart("contributions", "Species richness", "", waterfall, rows, italic),
        Chart("counts", f"{result.noun.capitalize()}s", "", _paired_bars(shown), count_rows, italic),
    ]
    note = (
        f"{about_r_and_s(result)} The fewer there are, the longer you would wait to meet that species. It adds to M4 "
        "if its wait is longer in the follow-up than in the first sample, and takes away if it is shorter."
    )
    return Panel("contributions", "From M3 to M4, species by species", note, charts)


def _largest(table: pd.DataFrame, weight: pd.Series) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The rows that get a bar each, and the rest. A single species is never left over as "1 others"."""
    bars = _MOST_BARS if len(table) > _MOST_BARS + 1 else len(table)
    is_shown = table.index.isin(weight.nlargest(bars).index)
    return table[is_shown], table[~is_shown]


def _commonest_panel(result: Result, table: pd.DataFrame) -> Panel:
    """What stands in for the contributions where there is no follow-up."""
    shown, rest = _largest(table, table["r"])
    names = list(shown["name"])
    bars = Series("bars", shown["r"], range(len(shown)), labels=[f"{r:,}" for r in shown["r"]])
    chart = Chart("counts", f"{result.noun.capitalize()}s", "", [bars], names, list(map(result.is_scientific, names)))
    note = "Contributions need a follow-up."
    if len(rest):
        note += f" The {len(shown)} most seen of {len(table):,} species are shown."
    return Panel("contributions", "The commonest species", note, [chart])


def _paired_bars(species: pd.DataFrame) -> list[Series]:
    """Each species' r and s, just above and below the middle of its row."""
    y = np.arange(1, len(species) + 1)
    series = []
    for column, shift, colour, name in (("r", -0.22, GREY, workbook_format.R), ("s", 0.22, GREEN, workbook_format.S)):
        counts = list(species[column])
        labels = [f"{count:,}" for count in counts]
        series.append(Series("bars", counts, y + shift, colour, name, thickness=0.42, labels=labels))
    return series


def _waterfall(m3: int, m4: float, steps: np.ndarray, rows: list[str]) -> list[Series]:
    ends = m3 + np.cumsum(steps)
    series = []
    for which, colour, name in ((steps >= 0, BLUE, "Adds"), (steps < 0, ORANGE, "Takes away")):
        if (at := np.flatnonzero(which)).size:
            labels = [f"{step:+z,.3f}".replace("-", "−") for step in steps[at]]
            hover = [f"{rows[i + 1]}: {label}" for i, label in zip(at, labels, strict=True)]
            series.append(
                Series("bars", ends[at], at + 1, colour, name, low=(ends - steps)[at], labels=labels, hover=hover)
            )
    totals = [f"{m3:,}", figure(m4)]
    return [*series, Series("points", [m3, m4], [0, len(steps) + 1], GREY, labels=totals, hover=totals)]


def order_panel(result: Result) -> Panel:
    estimates = result.estimates
    keys = ("m2", "m1", "h3", "h2", "h1")
    rows = [(NAMES[key], getattr(estimates, key), MEANINGS[key]) for key in keys if key not in estimates.gaps]
    table = pd.DataFrame(rows, columns=["Estimator", "Estimate", "Note"]) if rows else None
    missing = {gap: [NAMES[key] for key in keys if estimates.gaps.get(key) is gap] for gap in estimates.gaps.values()}
    note = " ".join(
        f"{listed(names)}: {GAPS[gap][0].lower()}{GAPS[gap][1:]}" for gap, names in missing.items() if names
    )
    return Panel("order-estimates", "Estimates from the order of sightings", note, table=table, digits={"Estimate": 3})


def has_sweep(result: Result) -> bool:
    return bool(result.options.first or result.options.first_units) and result.estimates.m4 is not None


def sweep_panel(result: Result) -> Panel:
    survey, n = result.survey, result.estimates.n
    table = sweep(survey.units if survey.by_units and survey.units else survey.pooled)
    series = [Series("line", table["n"], table["m3"], GREY, "M3")]
    for which, name in ((table["complete"], "M4"), (~table["complete"], "M4, with species not seen again")):
        if which.any():
            # Each stretch starts at the point before it, so that the solid and the dashed line join.
            m4 = table["m4"].where(which | which.shift(-1, fill_value=False))
            series.append(Series("line", table["n"], m4, BLUE, name, dashed=name != "M4"))
    chart = Chart(
        "against-n",
        f"{result.noun.capitalize()}s in the first sample (n)",
        "Species",
        series,
        marks=[(n, f"n = {n:,}")],
        log_x=True,
    )
    note = "This shows how much the split matters. Picking the n whose result you like best would bias it."
    return Panel("against-n", "M3 and M4 against n", note, [chart])
