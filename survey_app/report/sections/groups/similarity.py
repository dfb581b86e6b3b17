"""The panels on which species the groups share."""

import numpy as np

from survey_app.estimators.overlap import clustered_order
from survey_app.phrases import listed
from survey_app.report.groups.site_pairs import MOST_PAIRED_GROUPS
from survey_app.report.model import Report
from survey_app.report.panel import Chart, Panel
from survey_app.report.sections.groups.design_words import MOST_CHARTED
from survey_app.report.sections.rounding import figure, span

_MOST_NAMED = 4
INDICES = {"jaccard": "Jaccard", "sorensen": "Sørensen", "bray_curtis": "Bray–Curtis", "chao_jaccard": "Chao–Jaccard"}
ABOUT_INDICES = (
    "Jaccard and Sørensen use the species seen, and run low where rare ones were missed. Bray–Curtis uses the counts, "
    "so unequal effort lowers it. Chao–Jaccard weighs species by abundance, and allows for those missed."
)


def indices(report: Report) -> list[str]:
    """The keys of INDICES that any pair has. A bare list has none that rest on abundance, and taxa have none."""
    pairs = None if report.comparison.study.taxon_of else report.overlap.pairs
    return [] if pairs is None else [key for key in INDICES if pairs[key].notna().any()]


def sentences(report: Report) -> str:
    """The range of each index, and what the two groups with the highest Jaccard index share."""
    pairs, keys = report.overlap.pairs, indices(report)
    if pairs is None or not keys:
        return ""
    ranges = [f"{span(pairs[key].min(), pairs[key].max(), figure)} ({INDICES[key]})" for key in keys]
    top = pairs.loc[pairs["jaccard"].idxmax()]
    pair = f"{report.called(top['group'])} and {report.called(top['other'])}"
    if len(pairs) > 1:
        pair += ", whose lists were the most alike,"
    text = f"{pair} shared {report.whole.species_counted(top['shared'])}"
    if top["shared_estimated"] >= top["shared"] + 1:
        text += f", or roughly {top['shared_estimated']:,.0f} allowing for those missed"
    return f"Similarity between groups was {listed(ranges)}. {text}."


def shared_panel(report: Report, index: str = "jaccard") -> Panel:
    title, pairs = "Similarity", report.overlap.pairs
    if pairs is None:
        return Panel("shared-species", title, f"This needs from 2 to {MOST_PAIRED_GROUPS} groups with sightings.")
    names = {"group": "Group", "other": "Other group", "shared": "Shared", "shared_estimated": "Shared, estimated"}
    table = pairs.sort_values(index, ascending=False, kind="stable", ignore_index=True)
    table = table[[*names, *INDICES]].rename(columns=names | INDICES)
    digits = dict.fromkeys(INDICES.values(), 3) | {"Shared, estimated": 1}
    charts = [_heat_map(report, index)] if len(table) > 1 else []
    return Panel("shared-species", title, sentences(report), charts, table, digits)


def _heat_map(report: Report, index: str) -> Chart:
    names, pairs = report.overlap.names, report.overlap.pairs
    assert pairs is not None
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
    places = [f"{number:,} in {report.called(name)}" for name, number in confined["group"].value_counts().items()]
    if len(places) > _MOST_NAMED:
        places[_MOST_NAMED:] = ["the rest elsewhere"]
    note = f"We found {report.whole.species_counted(len(confined))} in only one group: {listed(places)}."
    amount = "Sightings" if report.whole.survey.counted else "Presences"
    table = confined.rename(columns={"group": "Group", "species": "Species", "count": amount})
    return Panel("one-group-only", title, note, table=table, long=True)
