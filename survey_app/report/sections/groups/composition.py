"""The panels on which species the groups have: those that they share, and those that were gained or lost."""

import numpy as np
import pandas as pd

from survey_app.estimators.overlap import clustered_order
from survey_app.phrases import listed
from survey_app.report.groups.by_site import MOST_PAIRED_GROUPS
from survey_app.report.groups.over_time import OverTime
from survey_app.report.model import Report
from survey_app.report.panel import BLUE, RED, Chart, Panel, Series
from survey_app.report.sections.groups.design_words import MOST_CHARTED

INDICES = {"jaccard": "Jaccard", "sorensen": "Sørensen", "bray_curtis": "Bray–Curtis", "chao_jaccard": "Chao–Jaccard"}
ABOUT_INDICES = (
    "Jaccard and Sørensen use the species seen, and run low where rare ones were missed. Bray–Curtis uses the counts, "
    "so unequal effort lowers it. Chao–Jaccard weighs species by abundance, and allows for those missed."
)
# The chart of gains and losses has a row for this many species.
_MOST_ROWS = 25
_LEAST_PRINTED_P = 0.001


def indices(report: Report) -> list[str]:
    """The keys of INDICES that any pair has. A bare list has none that rest on abundance, and taxa have none."""
    pairs = None if report.comparison.study.taxon_of else report.overlap.pairs
    return [] if pairs is None else [key for key in INDICES if pairs[key].notna().any()]


def about_similarity(report: Report) -> str:
    """What the two groups with the highest Jaccard index share."""
    pairs = report.overlap.pairs
    if pairs is None or not indices(report):
        return ""
    top = pairs.loc[pairs["jaccard"].idxmax()]
    pair = f"{report.called(top['group'])} and {report.called(top['other'])}"
    if len(pairs) > 1:
        pair += ", whose lists were the most alike,"
    return f"{pair} shared {report.whole.species_counted(top['shared'])} (Jaccard index {top['jaccard']:.2f})."


def shared_panel(report: Report, index: str = "jaccard") -> Panel:
    title, pairs = "Similarity", report.overlap.pairs
    if pairs is None:
        return Panel("shared-species", title, f"This needs from 2 to {MOST_PAIRED_GROUPS} groups with sightings.")
    names = {"group": "Group", "other": "Other group", "shared": "Shared", "shared_estimated": "Shared, estimated"}
    table = pairs.sort_values(index, ascending=False, kind="stable", ignore_index=True)
    table = table[[*names, *INDICES]].rename(columns=names | INDICES)
    digits = dict.fromkeys(INDICES.values(), 3) | {"Shared, estimated": 1}
    charts = [_heat_map(report, pairs, index)] if len(table) > 1 else []
    return Panel("shared-species", title, about_similarity(report), charts, table, digits)


def _heat_map(report: Report, pairs: pd.DataFrame, index: str) -> Chart:
    names = report.overlap.names
    cells = np.ones((len(names), len(names)))
    row, column = np.triu_indices(len(names), 1)
    cells[row, column] = cells[column, row] = pairs[index]
    if report.comparison.study.years:
        order = np.arange(min(len(names), MOST_CHARTED))
    else:
        order = clustered_order(np.nan_to_num(cells[:MOST_CHARTED, :MOST_CHARTED]))
    rows = [names[i] for i in order]
    return Chart("similarity", f"{INDICES[index]} similarity", "", (), rows, cells=cells[np.ix_(order, order)])


def confined_panel(report: Report) -> Panel:
    title, confined = f"{report.whole.species_word.capitalize()} in only one group", report.overlap.confined
    if confined.empty or len(report.overlap.names) < 2:
        return Panel("one-group-only", title, "No species sets a group apart.")
    note = f"We found {report.whole.species_counted(len(confined))} in only one group."
    amount = "Sightings" if report.whole.survey.counted else "Presences"
    table = confined.rename(columns={"group": "Group", "species": "Species", "count": amount})
    return Panel("one-group-only", title, note, table=table, long=True)


def p_text(p_value: float) -> str:
    if np.isnan(p_value):
        return ""
    return f"< {_LEAST_PRINTED_P}" if p_value < _LEAST_PRINTED_P else f"{p_value:.3f}"


def turnover_panels(report: Report) -> list[Panel]:
    """One, if the groups follow one another in time."""
    over_time = report.comparison.over_time
    if over_time is None or (turnover := over_time.turnover) is None:
        return []
    title, periods = f"{report.whole.species_word.capitalize()} gained and lost", dict(enumerate(over_time.times))
    if turnover.empty:
        return [Panel("gained-and-lost", title, "Nothing was gained or lost.")]
    columns = {"Species": turnover["species"], "Change": turnover["change"]}
    columns |= {"First found": turnover["first"].map(periods), "Last found": turnover["last"].map(periods)}
    columns[f"{report.comparison.study.unit_noun.capitalize()}s"] = turnover["units"]
    columns["P"] = turnover["p_value"].map(p_text)
    columns["Could be chance"] = np.where(turnover["could_be_chance"], "yes", "no")
    charts = [_by_year(report, over_time, turnover.head(_MOST_ROWS))] if len(periods) > 2 else []
    note = _about_turnover(report, over_time, turnover)
    return [Panel("gained-and-lost", title, note, charts, pd.DataFrame(columns))]


def _by_year(report: Report, over_time: OverTime, turnover: pd.DataFrame) -> Chart:
    """A row for each species, with a dot for each year that found it."""
    turnover = turnover.sort_values("change", ascending=False, kind="stable", ignore_index=True)
    found = over_time.records.groupby(["species", "period"], as_index=False).size()
    found = found.merge(turnover[["species", "change"]].reset_index(names="row"))
    names = list(over_time.times)
    series = []
    for change, colour in (("lost", RED), ("gained", BLUE)):
        if len(dots := found[found["change"] == change]):
            hover = [f"{dot.species}: {names[dot.period]}" for dot in dots.itertuples()]
            series.append(Series("points", dots["period"], dots["row"], colour, change.capitalize(), hover=hover))
    species = turnover["species"].tolist()
    italic = list(filter(report.whole.is_scientific, species))
    title = "Found in" + (f" (the {_MOST_ROWS} surest changes)" if len(turnover) == _MOST_ROWS else "")
    caption = f"A dot marks each {over_time.noun} in which a species was found."
    return Chart("gained-and-lost", title, "", series, species, italic, columns=names, caption=caption)


def _about_turnover(report: Report, over_time: OverTime, turnover: pd.DataFrame) -> str:
    periods = [report.called(name) for name in over_time.times]
    lost = int((turnover["change"] == "lost").sum())
    text = (
        f"From {periods[0]} to {periods[-1]}, {report.whole.species_counted(lost)} ceased to be found, and "
        f"{len(turnover) - lost:,} began to be."
    )
    sure = turnover[~turnover["could_be_chance"]]
    if len(sure):
        text += f" Chance is an unlikely cause of {_changes(sure, periods)}, but a change of name would look the same."
    if len(sure) < len(turnover):
        text += f" Chance or the way the surveys were made could explain {'the rest' if len(sure) else 'any of them'}."
    return text


def _changes(rows: pd.DataFrame, periods: list[str]) -> str:
    """Such as "the loss of Wren (last found in 2021), and the gain of Jay (first found in 2019)"."""
    parts = []
    for change, noun, end in (("lost", "loss", "last"), ("gained", "gain", "first")):
        own = rows[rows["change"] == change]
        names = own["species"] + f" ({end} found in " + own[end].map(dict(enumerate(periods))).astype("str") + ")"
        if len(own):
            parts.append(f"the {noun} of {listed(names)}")
    return ", and ".join(parts)
