"""The panels that compare groups site by site: the change over time, richness per site, and the tests."""

from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from survey_app.report.groups.by_site import BySite
from survey_app.report.groups.over_time import OverTime
from survey_app.report.model import Report
from survey_app.report.panel import BLUE, GREY, PALETTE, Chart, Panel, Series, dots
from survey_app.report.sections.groups import design_words
from survey_app.report.sections.groups.composition import p_text, turnover_panels
from survey_app.report.sections.groups.design_words import MOST_CHARTED, MOST_TESTS_SHOWN, limits, series_called

# Sites with the same richness would hide one another, so a row's dots are spread over this much of its height.
_SCATTER = 0.5
# More bands than this hide one another.
_MOST_BANDS = 3


def site_panels(report: Report) -> list[Panel]:
    """Those that apply to this survey."""
    comparison = report.comparison
    panels = [change_panel(report, comparison.change)] if comparison.change else []
    if comparison.by_site.applies:
        panels.append(per_site_panel(report))
    return [*panels, *tests_panels(report), *turnover_panels(report)]


def _axis(report: Report, by_site: BySite) -> str:
    return f"{design_words.measure(report.comparison.study).capitalize()} {design_words.effort_phrase(by_site)}".strip()


def change_panel(report: Report, change: OverTime) -> Panel:
    study, x_title = report.comparison.study, change.noun.capitalize()
    lines = change.lines.assign(period=change.lines["time"].map(change.name_of))
    first, last = change.span
    periods = list(map(str, range(first, last + 1)) if change.is_trend else map(change.name_of, change.span))
    lines["x"] = change.steps(lines["time"]) - 1
    has_bands = len(change.series) <= _MOST_BANDS and lines["low"].notna().all()
    series = []
    for place, (name, own) in enumerate(lines.groupby("series", sort=False)):
        colour, label = (PALETTE[place], str(name)) if place < len(PALETTE) else (GREY, "Other groups")
        low, high = (own["low"].clip(lower=0), own["high"].clip(lower=0)) if has_bands else (None, None)
        hover = [f"{name} {row.period}: {row.mean:.1f}".strip() for row in own.itertuples()]
        faint = colour == GREY
        series.append(Series("line", own["x"], own["line"], colour, label, low, high, faint=faint, hover=hover))
        series.append(Series("points", own["x"], own["mean"], colour, label, faint=faint, hover=hover))
    table, note = pd.DataFrame({"Group": lines["series"], x_title: lines["period"]}), f"Each point is one {change.noun}"
    if study.sites:
        table[f"{study.site_noun.capitalize()}s"] = lines["sites"]
        note += f", adjusted for which {study.site_noun}s it had, so that adding a rich one does not raise it"
    note += ". A band gives the 95% limits of a line, for the places that were surveyed." if has_bands else "."
    chart = Chart("trend", x_title, _axis(report, change.by_site), series, columns=periods, caption=note)
    title = "Trend over the years" if change.is_trend else "Change in each group"
    return Panel("trend", title, note, [chart], table.assign(Richness=lines["mean"]), {"Richness": 1})


def per_site_panel(report: Report) -> Panel:
    comparison, by_site = report.comparison, report.comparison.by_site
    groups, noun = by_site.groups, by_site.study.site_noun
    headers = {"group": "Group", "sites": f"{noun.capitalize()}s", "alpha": "Mean (alpha)", "limits": "95% limits"}
    headers |= {"gamma": "Total (gamma)", "beta": "Total ÷ mean (beta)"}
    table = groups.assign(limits=list(map(limits, groups.assign(clear=False).itertuples()))).reset_index()
    notes = []
    if by_site.cannot_be_thinned:
        notes.append(f"The {noun}s' effort differed, and presence cannot be brought to equal effort.")
    elif effort := design_words.effort_phrase(by_site):
        notes.append(f"The mean and the total are of the {report.whole.species_word} expected {effort}.")
    if comparison.site_pairs and not comparison.answers_by_time:
        pairs = comparison.site_pairs.table
        gaps = pairs["richer"].map(groups["alpha"]) - pairs["poorer"].map(groups["alpha"])
        if not np.allclose(gaps, pairs["difference"], atol=0.05):
            notes.append("These are plain means. The tests compare like with like, and so differ from them.")
    notes.append(f"Beta is 1 if all {noun}s have the same list. It rises as they differ, and with their number.")
    table, digits = table[list(headers)].rename(columns=headers), {"Mean (alpha)": 1, "Total (gamma)": 1}
    return Panel("per-site", f"Richness per {noun}", " ".join(notes), [_dots(report)], table, digits)


def _dots(report: Report) -> Chart:
    by_site = report.comparison.by_site
    sites, groups = by_site.study.sites, by_site.groups.head(MOST_CHARTED)
    assert sites is not None
    cells = by_site.cells[by_site.cells["group"].isin(groups.index)]
    place = (cells.groupby("group").cumcount() + 0.5) / cells["group"].map(groups["sites"])
    y = groups.index.get_indexer(cells["group"]) + _SCATTER * (place - 0.5)
    each = dots((sites.names[site] for site in cells["site"]), cells["richness"], y, GREY, f"Each {sites.noun}")
    rows, name = np.arange(len(groups)), "Mean, with 95% limits"
    means = dots(groups.index, groups["alpha"], rows, BLUE, name, groups["low"], groups["high"])
    title = design_words.axis_title(_axis(report, by_site), len(by_site.groups))
    caption = f"Each small dot is one {sites.noun}. A large dot is a group's mean, and its line gives the 95% limits."
    return Chart("per-site", title, "", [replace(each, faint=True), means], list(groups.index), caption=caption)


def tests_panels(report: Report) -> list[Panel]:
    """Every test that the verdict quotes, if there are any."""
    comparison, change = report.comparison, report.comparison.change
    if not comparison.has_tests:
        return []
    rows, digits = [], design_words.decimals(change)
    if change and change.changes:
        what = "Trend a year" if change.is_trend else "Change"
        for test in _first_of(change.interactions.table if change.interactions else None):
            label = f"{what}: {series_called(test.group)} − {series_called(test.other)}"
            rows.append(_row(label, test, test.difference, digits))
        for test in _first_of(change.changes.table):
            rows.append(_row(f"{what}: {series_called(test.group)}".removesuffix(": "), test, test.estimate, digits))
    if not comparison.answers_by_time:
        per_site = comparison.site_pairs.table if comparison.site_pairs else None
        pooled = None if comparison.assumes_independence else comparison.pairs
        for what, pairs in ((f"Per {comparison.study.site_noun}", per_site), ("Pooled", pooled)):
            for pair in _first_of(pairs):
                label = f"{what}: {report.called(pair.richer)} − {report.called(pair.poorer)}"
                rows.append(_row(label, pair, pair.difference, 1))
    table = pd.DataFrame(rows)
    kinds = table["Test"].str.partition(":")[0].value_counts()
    note = f"Estimates are numbers of {report.whole.species_word}, from figures that were not rounded."
    if kinds.max() > 1:
        note += " Limits and P allow for the number of tests of each kind (Bonferroni)."
    if kinds.max() >= MOST_TESTS_SHOWN:
        note += f" Only the {MOST_TESTS_SHOWN} surest of each kind are shown."
    if "Pooled" in kinds:
        note += " A pooled difference has only limits, and is clear if the lower one is over 0.5."
    return [Panel("tests", "Tests", note, table=table, digits={"Estimate": digits, "df": 1})]


def _first_of(tests: pd.DataFrame | None) -> list[Any]:
    return [] if tests is None else list(tests.head(MOST_TESTS_SHOWN).itertuples())


def _row(label: str, test: Any, estimate: float, digits: int) -> dict[str, object]:
    """A pooled difference has no t, df or P."""
    t, freedom, p_value = (getattr(test, name, np.nan) for name in ("t", "freedom", "p_value"))
    row = {"Test": label, "Estimate": estimate, "95% limits": limits(test, digits), "t": t, "df": freedom}
    row |= {"P": p_text(p_value), "Clear": "yes" if test.clear else "no"}
    return row | {"95% limits": "", "Clear": "not tested"} if test.confounded else row
