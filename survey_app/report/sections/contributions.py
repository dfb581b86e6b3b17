"""The panels on the two-phase estimates: which species drive M4, and the paper's other estimators."""

from collections import defaultdict
from dataclasses import replace

import numpy as np
import pandas as pd

from survey_app import workbook_format
from survey_app.phrases import counted
from survey_app.report.panel import BLUE, GREEN, GREY, ORANGE, Chart, Panel, Series
from survey_app.report.result import Result
from survey_app.report.sections.rounding import number
from survey_app.report.sections.wording import GAPS, MEANINGS, NAMES

# The charts give this many species a bar each.
_MOST_BARS = 14
FOLLOW_UP_TERM, FIRST_TERM, CONTRIBUTION = "(m+1)/(s+1)", "(n+1)/(r+1)", "Contribution"
TOTAL_COUNT = "Total count"
_HEADERS = {"name": workbook_format.SPECIES, "r": workbook_format.R, "s": workbook_format.S}
_HEADERS |= {"follow_up_term": FOLLOW_UP_TERM, "first_term": FIRST_TERM, "contribution": CONTRIBUTION}
_ABOUT_WAITS = (
    "A species adds to M4 if the wait for it is longer in the follow-up than in the first sample, and takes away if it "
    "is shorter."
)


def ranked(result: Result) -> pd.DataFrame:
    """The species by contribution, and then by count. Those new in the follow-up come last."""
    return result.estimates.species.sort_values(
        ["contribution", "r", "s"], ascending=False, kind="stable", ignore_index=True
    )


def total_counts(result: Result, names: pd.Series) -> list[int] | None:
    """These species' real counts, where r and s count sample units instead."""
    return names.map(result.commonest).tolist() if result.survey.by_units and result.survey.counted else None


def species_panel(result: Result) -> Panel:
    estimates, table, note = result.estimates, ranked(result), about_r_and_s(result)
    unseen = ""
    if estimates.m4 is not None:
        unseen = "not seen again" if result.has_fixed_size else "pending"
        note += f" The phases have n = {estimates.n:,} and m = {counted(estimates.m, result.noun)}."
    table["Note"] = np.select([table["r"] == 0, table["s"] == 0], ["new", unseen], "")
    if not estimates.m:
        del table["s"]
    table.insert(1, TOTAL_COUNT, total_counts(result, table["name"]))
    return Panel("species", "Species", note, table=table.rename(columns=_HEADERS), digits={CONTRIBUTION: 4})


def about_r_and_s(result: Result) -> str:
    what = f"{result.noun}s that hold a species" if result.survey.by_units else f"{result.noun}s of a species"
    later = ", and s the number in the follow-up" if result.estimates.m else ""
    return f"r is the number of {what} in the first sample{later}."


def contributions_panel(result: Result) -> Panel:
    estimates = result.estimates
    if estimates.m4 is None:
        return replace(commonest_panel(result), key="contributions", note="Contributions need a follow-up.")
    # The largest contributions, positive or negative, get a bar each. The rest, if several, are summed in one.
    table = ranked(result).head(estimates.m3)
    bars = _MOST_BARS if len(table) > _MOST_BARS + 1 else len(table)
    shown = table.loc[table["contribution"].abs().nlargest(bars).index.sort_values()]
    names, steps = list(shown["name"]), list(shown["contribution"])
    italic, others = list(filter(result.is_scientific, names)), []
    if len(rest := table.drop(shown.index)):
        others.append(f"{len(rest):,} others")
        steps.append(rest["contribution"].sum())
    rows = ["M3", *names, *others, "M4"]
    waterfall = _waterfall(estimates.m3, estimates.m4, np.array(steps))
    # The chart of counts stands beside the waterfall, so it has the same rows, with only the species named.
    count_rows = ["", *names] + [""] * (len(others) + 1)
    charts = [
        Chart("contributions", "Species richness", "", waterfall, rows, italic, caption=_ABOUT_WAITS),
        Chart("counts", f"{result.noun.capitalize()}s", "", _paired_bars(shown), count_rows, italic),
    ]
    note = f"{about_r_and_s(result)} The fewer there are, the longer you would wait to meet it. {_ABOUT_WAITS}"
    return Panel("contributions", "From M3 to M4, species by species", note, charts)


def commonest_panel(result: Result) -> Panel:
    top, records = result.commonest.head(_MOST_BARS), f"{result.record_noun.capitalize()}s"
    names = list(top.index)
    bars = Series("bars", top.to_numpy(), range(len(top)), labels=[f"{count:,}" for count in top])
    caption = f"{records} are added up over the survey. No more than {_MOST_BARS} {result.species_word} are shown."
    chart = Chart("counts", records, "", [bars], names, list(filter(result.is_scientific, names)), caption=caption)
    return Panel("commonest", "The commonest species", charts=[chart] if len(top) > 1 and top.max() > 1 else [])


def _paired_bars(species: pd.DataFrame) -> list[Series]:
    """Each species' r and s, just above and below the middle of its row."""
    y = np.arange(1, len(species) + 1)
    series = []
    for column, shift, colour, name in (("r", -0.22, GREY, workbook_format.R), ("s", 0.22, GREEN, workbook_format.S)):
        counts = list(species[column])
        labels = [f"{count:,}" for count in counts]
        series.append(Series("bars", counts, y + shift, colour, name, thickness=0.42, labels=labels))
    return series


def _waterfall(m3: int, m4: float, steps: np.ndarray) -> list[Series]:
    ends = m3 + np.cumsum(steps)
    series = []
    for which, colour, name in ((steps >= 0, BLUE, "Adds"), (steps < 0, ORANGE, "Takes away")):
        if (at := np.flatnonzero(which)).size:
            labels = [f"{step:+z,.3f}".replace("-", "−") for step in steps[at]]
            series.append(Series("bars", ends[at], at + 1, colour, name, low=(ends - steps)[at], labels=labels))
    totals = [f"{m3:,}", number(m4, 2)]
    return [*series, Series("points", [m3, m4], [0, len(steps) + 1], GREY, labels=totals)]


def order_panel(result: Result) -> Panel:
    rows, lacking = [], defaultdict(list)
    for key in ("m2", "m1", "h3", "h2", "h1"):
        if gap := result.estimates.gaps.get(key):
            lacking[GAPS[gap]].append(NAMES[key])
        else:
            rows.append((NAMES[key], getattr(result.estimates, key), MEANINGS[key]))
    table = pd.DataFrame(rows, columns=["Estimator", "Estimate", "Note"]) if rows else None
    note = " ".join(f"{', '.join(names)}: {why}" for why, names in lacking.items())
    return Panel("order-estimates", "Estimates from the order of sightings", note, table=table, digits={"Estimate": 3})
