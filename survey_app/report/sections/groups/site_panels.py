"""The panels that compare groups site by site: the change over time, richness per site, and the tests."""

from typing import Any

import numpy as np
import pandas as pd

from survey_app.report.groups.over_time import OverTime
from survey_app.report.model import Report
from survey_app.report.panel import BLUE, GREY, PALETTE, Chart, Panel, Series
from survey_app.report.sections.groups import change_words, design_words
from survey_app.report.sections.groups.comparison import MOST_CHARTED
from survey_app.report.sections.groups.gained_and_lost import p_text, turnover_panels
from survey_app.report.sections.groups.ranking_words import MOST_TESTS_SHOWN, limits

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


def _measure(report: Report) -> str:
    sites = report.comparison.study.sites
    return report.whole.species_word.capitalize() + (f" per {sites.noun}" if sites else "")


def change_panel(report: Report, change: OverTime) -> Panel:
    study, measure, lines = report.comparison.study, _measure(report), change.lines
    lines = lines.assign(period=lines["time"].map(change.name_of))
    lines["x"] = lines["time"] if change.are_years else (lines["time"] == change.span[1]).astype(int)
    has_bands = len(change.series) <= _MOST_BANDS and lines["low"].notna().all()
    series = []
    for place, (name, own) in enumerate(lines.groupby("series", sort=False)):
        colour, label = (PALETTE[place], str(name)) if place < len(PALETTE) else (GREY, "Other groups")
        low, high = (own["low"].clip(lower=0), own["high"].clip(lower=0)) if has_bands else (None, None)
        hover = [f"{name} {row.period}: {row.mean:.1f}".strip() for row in own.itertuples()]
        series.append(Series("line", own["x"], own["line"], colour, label, low, high, faint=colour == GREY))
        series.append(Series("points", own["x"], own["mean"], colour, label, hover=hover, faint=colour == GREY))
    periods = [] if change.are_years else [change.name_of(time) for time in change.span]
    x_title = "Year" if change.are_years else "Period"
    y_title = f"{measure} {design_words.effort_phrase(change.by_site)}".strip()
    chart = Chart("trend", x_title, y_title, series, years=change.are_years, columns=periods)

    table = pd.DataFrame({"Group": lines["series"], x_title: lines["period"]})
    notes = [f"Each point is one {x_title.lower()}."]
    if study.sites:
        table[f"{study.site_noun.capitalize()}s"] = lines["sites"]
    if study.sites and (lines.groupby("series")["sites"].nunique() > 1).any():
        notes.append(
            f"It is adjusted for which {study.site_noun}s it had, so that adding a rich one does not raise it."
        )
    if has_bands:
        notes.append("A band gives the 95% limits of a line, for the places that were surveyed.")
    title = "Trend over the years" if change.is_trend else "Change in each group"
    return Panel("trend", title, " ".join(notes), [chart], table.assign(**{measure: lines["mean"]}), {measure: 1})


def per_site_panel(report: Report) -> Panel:
    by_site = report.comparison.by_site
    groups, noun = by_site.groups, by_site.study.site_noun
    table = pd.DataFrame(
        {
            "Group": groups.index,
            f"{noun.capitalize()}s": groups["sites"],
            "Mean (alpha)": groups["alpha"],
            "95% limits": [limits(group) for group in groups.assign(clear=False).itertuples()],
            "Total (gamma)": groups["gamma"],
            "Total ÷ mean (beta)": groups["beta"],
        }
    ).reset_index(drop=True)
    notes = [f"Each small dot is one {noun}."]
    if by_site.cannot_be_thinned:
        notes.append("Their effort differed, and presence cannot be brought to equal effort.")
    elif effort := design_words.effort_phrase(by_site):
        notes.append(f"The mean and the total are of the {report.whole.species_word} expected {effort}.")
    if by_site.left_out:
        notes.append(design_words.left_out_sentence(by_site))
    if report.comparison.site_pairs and not report.comparison.answers_by_time:
        pairs = report.comparison.site_pairs.table
        gaps = pairs["richer"].map(groups["alpha"]) - pairs["poorer"].map(groups["alpha"])
        if not np.allclose(gaps, pairs["difference"], atol=0.05):
            notes.append(
                "These are plain means. The tests compare like with like, so their differences are not the same."
            )
    notes.append(f"In the table, beta is 1 if all {noun}s have the same list, and rises as they differ.")
    if groups["sites"].nunique() > 1:
        notes.append(f"The total and beta also rise with the number of {noun}s.")
    digits = {"Mean (alpha)": 1, "Total (gamma)": 1}
    return Panel("per-site", f"Richness per {noun}", " ".join(notes), [_dots(report)], table, digits)


def _dots(report: Report) -> Chart:
    by_site = report.comparison.by_site
    sites, groups = by_site.study.sites, by_site.groups.head(MOST_CHARTED)
    assert sites is not None
    cells = by_site.cells[by_site.cells["group"].isin(groups.index)]
    place = (cells.groupby("group").cumcount() + 0.5) / cells["group"].map(groups["sites"])
    y = groups.index.get_indexer(cells["group"]) + _SCATTER * (place - 0.5)
    hover = [f"{sites.names[cell.site]}: {cell.richness:.1f}" for cell in cells.itertuples()]
    dots = Series("points", cells["richness"], y, GREY, f"Each {sites.noun}", hover=hover, faint=True)
    hover = [f"{name}: mean {alpha:.1f}" for name, alpha in groups["alpha"].items()]
    low, high, rows = groups["low"], groups["high"], np.arange(len(groups))
    means = Series("points", groups["alpha"], rows, BLUE, "Mean, with 95% limits", low, high, hover=hover)
    title = f"{_measure(report)} {design_words.effort_phrase(by_site)}".strip()
    return Chart("per-site", title, "", [dots, means], list(groups.index))


def tests_panels(report: Report) -> list[Panel]:
    """Every test that the verdict quotes, if there are any."""
    if not report.comparison.has_tests:
        return []
    comparison, name, series = report.comparison, report.called, change_words.series_called
    change, digits = comparison.change, change_words.decimals(comparison.change) if comparison.change else 1
    rows = []
    if change and change.changes:
        what = "Trend a year" if change.is_trend else "Change"
        for test in _first_of(change.interactions.table if change.interactions else None):
            rows.append(_row(f"{what}: {series(test.group)} − {series(test.other)}", test, test.difference, digits))
        for test in _first_of(change.changes.table):
            rows.append(_row(f"{what}: {series(test.group)}" if test.group else what, test, test.estimate, digits))
    if not comparison.answers_by_time:
        per_site = comparison.site_pairs.table if comparison.site_pairs else None
        pooled = None if comparison.assumes_independence else comparison.pairs
        for what, pairs in ((f"Per {comparison.study.site_noun}", per_site), ("Pooled", pooled)):
            for pair in _first_of(pairs):
                rows.append(_row(f"{what}: {name(pair.richer)} − {name(pair.poorer)}", pair, pair.difference, 1))
    table = pd.DataFrame(rows)
    kinds = table["Test"].str.partition(":")[0].value_counts()
    notes = [f"Estimates are numbers of {report.whole.species_word}."]
    if kinds.max() > 1:
        notes.append("Limits and P allow for the number of tests of each kind (Bonferroni).")
    if kinds.max() >= MOST_TESTS_SHOWN:
        notes.append(f"Only the {MOST_TESTS_SHOWN} surest of each kind are shown.")
    if "Pooled" in kinds:
        notes.append("A pooled difference has only limits, and is clear if the lower one is over 0.5.")
    return [Panel("tests", "Tests", " ".join(notes), table=table, digits={"Estimate": digits, "df": 1})]


def _first_of(tests: pd.DataFrame | None) -> list[Any]:
    return [] if tests is None else list(tests.head(MOST_TESTS_SHOWN).itertuples())


def _row(label: str, test: Any, estimate: float, digits: int) -> dict[str, object]:
    row: dict[str, object] = {"Test": label, "Estimate": estimate}
    row["95% limits"] = "" if test.confounded else limits(test, digits)
    row |= {"t": getattr(test, "t", np.nan), "df": getattr(test, "freedom", np.nan)}
    row["P"] = p_text(getattr(test, "p_value", np.nan))
    return row | {"Clear": "not tested" if test.confounded else "yes" if test.clear else "no"}
