"""The panels that compare the diversity of groups."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import islice

import numpy as np
import pandas as pd

from survey_app.estimators.standardised import HillNumber
from survey_app.estimators.two_phase import Status
from survey_app.phrases import counted
from survey_app.report.groups.pooled import Comparison, unit_count
from survey_app.report.model import Report
from survey_app.report.panel import BLUE, GREEN, GREY, PALETTE, Chart, Panel, Series
from survey_app.report.result import Result
from survey_app.report.sections import about_best_estimate, about_m4, checks
from survey_app.report.sections.about_m4 import group_split_notes
from survey_app.report.sections.diversity import ORDERS, curve_series, singletons_name
from survey_app.report.sections.groups.verdict import standard_phrase
from survey_app.report.sections.rounding import figure, rough, span
from survey_app.report.sections.wording import NAMES

MOST_CHARTED = 60
ABOUT_CURVES = "Solid lines are rarefied, and dashed lines extrapolated."
_INDEX_COLUMNS = {"Shannon": "shannon", "Simpson": "simpson", "Pielou": "pielou"}
_HILL_COLUMNS = ("Richness", "exp(Shannon)", "1/Simpson")
_DIGITS = {"Chao1": 1, "Chao2": 1, "Coverage": 3, "Simpson": 3, "M4": 1}


def results_table(results: Sequence[Result]) -> pd.DataFrame:
    """A row for each result, with its two-phase estimates and its best estimate."""
    kinds = dict.fromkeys(["M4", "M4*", "SE of M4*"], "float")
    kinds |= dict.fromkeys(["M3", "Best estimate", "95% low", "95% high"], "Int64")
    return pd.DataFrame([_results_row(result) for result in results]).astype(kinds)


def _results_row(result: Result) -> dict[str, object]:
    estimates = result.estimates
    too_small = estimates.status is Status.TOO_SMALL
    best, low, high = about_best_estimate.figures(result) or (None, None, None)
    return {
        "Group": result.group or "",
        "Status": about_m4.status_name(result),
        "n": estimates.n,
        "m": estimates.m,
        "M3": None if too_small else estimates.m3,
        "M4": estimates.m4,
        "M4*": estimates.m4_star,
        "SE of M4*": estimates.m4_star_se,
        "Seen": estimates.observed,
        "Best estimate": best,
        "95% low": low,
        "95% high": high,
        "Note": result.survey.unsplit if too_small else ", ".join(checks.findings(result)),
        "Basis": _bases(result),
    }


def _bases(result: Result) -> str:
    """What a row's figures count, since M4 and the best estimate may differ in that."""
    clauses = [f"n and m count {result.noun}s"]
    if result.best:
        clauses.append(f"the best estimate rests on {about_best_estimate.basis_name(result)}")
    if result.is_minimum:
        clauses.append("only its low limit holds, as a minimum")
    return "; ".join(clauses)


def groups_panel(report: Report) -> Panel:
    """The table for a paper. Its indices rest on counts where there are any, but its coverage is the comparison's.

    Phases that were only cut to suit the groups stay out of it, and are in `phases_panels`.
    """
    with_units = any(unit_count(group) > 1 for group in report.groups)
    rows = [_group_row(report, group, with_units) for group in report.groups]
    # The fullest row gives the order of the columns.
    columns = list(dict.fromkeys(name for row in sorted(rows, key=len, reverse=True) for name in row))
    table = pd.DataFrame(rows, columns=columns)
    if "Fitted to" in table and table["Fitted to"].nunique() == 1:
        table = table.drop(columns="Fitted to")
    whole = [name for name in table if any(isinstance(row.get(name), int) for row in rows)]
    table = table.astype(dict.fromkeys(whole, "Int64")).fillna({"95% range": "", "Fitted to": ""})
    digits = _DIGITS | {name: int((table[name] % 1).any()) for name in table if name.startswith("Effort")}
    notes = [] if report.options.group_first else group_split_notes(report)
    notes += _estimate_notes(report)
    if "Coverage" in table:
        notes.append(f"Coverage is by {report.comparison.noun}s, as in the comparison.")
    if "Uniques" in table:
        notes.append(f"Uniques were found in one {report.whole.unit_noun} only, and the indices rest on presences.")
    if unfinished := sum(group.is_unfinished for group in report.groups):
        notes.append(f"M4 is provisional in {counted(unfinished, 'group')}.")
    if len(table) > MOST_CHARTED:
        notes.append(f"The chart shows the first {MOST_CHARTED} groups.")
    return Panel("groups", "Diversity by group", " ".join(notes), [_estimates_chart(report)], table, digits)


def _estimate_notes(report: Report) -> list[str]:
    """Why figures of one row, or a group's and the whole survey's, may seem to disagree."""
    notes, whole = [], report.whole
    groups = [group for group in report.groups if group.best]
    bases = list(dict.fromkeys(map(about_best_estimate.basis_name, groups)))
    if whole.survey.counted and bases not in ([], ["sightings"]):
        named = bases[0] if len(bases) == 1 else "what “Fitted to” says"
        notes.append(
            f"Best estimates and Chao2 rest on {named}. Singletons, Chao1 and the indices "
            "rest on sightings, and clumping makes Chao1 too low."
        )
    if any(group.has_only_a_minimum for group in groups):
        notes.append("“At least” marks a group that is far from complete, or whose counts hide its rare species.")
    if whole.survey.extent:
        notes.append("The size of the place applies to the whole survey only, and not to each group.")
    elif whole.best and any(group.best and group.best.high > whole.best.high for group in groups):
        notes.append("Each group is estimated alone, so its range can pass that of the whole survey.")
    return notes


def _group_row(report: Report, group: Result, with_units: bool) -> dict[str, object]:
    """A row of the table of groups. It has only the columns that apply to this group."""
    survey, estimates, basis = group.survey, group.estimates, group.basis()
    row: dict[str, object] = {"Group": group.group or ""}
    study = report.comparison.study
    if study.sites and study.has_units_within_sites and study.sites.noun != group.unit_noun:
        row[f"{study.sites.noun.capitalize()}s"] = len(study.sites.in_group(str(group.group)))
    if with_units:
        row[f"{group.unit_noun.capitalize()}s"] = unit_count(group)
    if study.effort_name and survey.all_units and survey.all_units.effort is not None:
        row[f"Effort, in {study.effort_name}"] = round(np.nansum(survey.all_units.effort), 1)
    if survey.counted:
        row["Sightings"] = survey.pooled.size
    row[f"{report.whole.species_word.capitalize()} seen"] = int(estimates.observed)
    if group.best and (best := about_best_estimate.figures(group)):
        estimate, low, high = best
        if group.has_only_a_minimum:
            row |= {"Best estimate": None, "95% range": f"at least {low:,}"}
        else:
            row |= {"Best estimate": int(estimate), "95% range": span(low, high)}
        if survey.counted:
            row[about_best_estimate.chao_name(group)] = group.best.lower_bound
            row["Fitted to"] = about_best_estimate.basis_name(group)
    if basis:
        row[singletons_name(basis)] = int(basis.indices["singletons"])
    if basis and basis.size > 1:
        row.setdefault(NAMES[basis.chao], basis.chao_estimate)
        if compared := report.comparison.bases.get(str(group.group)):
            row["Coverage"] = compared.coverage
        row |= {header: basis.indices[key] for header, key in _INDEX_COLUMNS.items()}
    if not report.options.group_first and estimates.m4 is not None:
        row |= {"M3": int(estimates.m3), "M4": estimates.m4}
    return row


def _estimates_chart(report: Report) -> Chart:
    rows = [_charted_figures(group) for group in report.groups[:MOST_CHARTED]]
    table = pd.DataFrame(rows, columns=["Group", "Seen", "Best estimate", "95% low", "95% high"])
    y, series = np.arange(len(table)), []
    for column, colour in (("Seen", GREY), ("Best estimate", BLUE)):
        values = table[column].astype(float)
        if values.notna().any():
            hover = [
                f"{name}: {column} {figure(value).removesuffix('.00')}"
                for name, value in zip(table["Group"], values, strict=True)
            ]
            series.append(Series("points", values, y, colour, column, hover=hover))
    low, high = (table[column].astype(float) for column in ("95% low", "95% high"))
    if low.notna().any():
        series.insert(0, Series("bars", high, y, GREEN, "95% range", low=low, thickness=0.06))
    return Chart("groups", f"{report.whole.species_word.capitalize()} in all", "", series, list(table["Group"]))


def _charted_figures(group: Result) -> tuple[str, int, float, float, float]:
    """The group's name, its species seen, and its best estimate and range unless that is only a minimum."""
    best = None if group.has_only_a_minimum else about_best_estimate.figures(group)
    estimate, low, high = best or (np.nan, np.nan, np.nan)
    return group.group or "", group.estimates.observed, estimate, low, high


def has_phases(report: Report) -> bool:
    return any(group.status is not Status.NO_FOLLOW_UP for group in report.groups if group.estimates.observed)


def phases_panels(report: Report) -> list[Panel]:
    """The two-phase method in each group, if the survey has phases."""
    if not has_phases(report):
        return []
    table = results_table(report.groups).drop(columns=["Seen", "Best estimate", "95% low", "95% high", "Basis"])
    note = " ".join([*group_split_notes(report), _mean_sentence(report)])
    return [Panel("group-phases", "M3 and M4 by group", note.strip(), table=table)]


def _mean_sentence(report: Report) -> str:
    if report.mean_m4_star is None:
        return ""
    mean, se, groups = report.mean_m4_star
    sentence = f"The mean of M4* over {groups} groups is {figure(mean)} species (SE {figure(se)})."
    if missing := len(report.groups) - groups:
        sentence += (
            f" It leaves out {counted(missing, 'group')} without one; dropping those that ran long makes it too low."
        )
    if doubtful := sum(bool(checks.findings(group)) for group in report.groups):
        sentence += f" Clumping or drift, which bias M4*, was found in {counted(doubtful, 'group')}."
    return sentence


def default_highlights(report: Report) -> list[str]:
    """All of a few groups, or else the first, a middle and the last year, or the richest, a middle and the poorest."""
    bases = report.comparison.bases
    names = list(bases)
    if len(names) <= len(PALETTE):
        return names
    if not report.comparison.study.years:
        names = sorted(names, key=lambda name: np.count_nonzero(bases[name].counts))[::-1]
    return [names[0], names[(len(names) - 1) // 2], names[-1]]


def overlay_panel(report: Report, q: int = 0, highlights: Sequence[str] | None = None) -> Panel:
    if not report.comparison.bases:
        return Panel(
            "group-curves", "Curves by group", "Curves need at least two sightings or two sample units in a group."
        )
    colours = dict(zip(default_highlights(report) if highlights is None else highlights, PALETTE, strict=False))
    others = [name for name in report.comparison.bases if name not in colours][:MOST_CHARTED]
    noun = report.comparison.noun
    charts = []
    for x, x_title in (("size", f"{noun.capitalize()}s"), ("coverage", "Sample coverage")):
        faint = [curve_series(report.comparison.bases[name], q, x, GREY, "Other groups", faint=True) for name in others]
        # The solid parts make one series and the dashed parts another, since a browser is slow to draw a hundred.
        series = [_joined(lines, others) for lines in zip(*faint, strict=True)]
        for name, colour in colours.items():
            series += curve_series(report.comparison.bases[name], q, x, colour, name)
        charts.append(Chart(f"group-curves-by-{x}", x_title, ORDERS[q], series))
    return Panel("group-curves", "Curves by group", ABOUT_CURVES, charts)


def _joined(lines: Sequence[Series], names: list[str]) -> Series:
    """One series with a gap after each line. Hovering over a line shows its name."""
    x = np.concatenate([np.append(line.x, np.nan) for line in lines])
    y = np.concatenate([np.append(line.y, np.nan) for line in lines])
    hover = [name for line, name in zip(lines, names, strict=True) for _ in range(len(line.x) + 1)]
    return replace(lines[0], x=x, y=y, hover=hover)


def equal_richness_panel(report: Report) -> Panel:
    """`equal_coverage_panel` without its table, whose other two orders take as long again to compute."""
    comparison = report.comparison
    title = f"Diversity at equal {'size' if report.options.compare_size else 'coverage'}"
    if not comparison.at_standard:
        return Panel("equal-coverage", title, "Fewer than two groups have enough data for this.")
    richness = {name: group.richness for name, group in islice(comparison.at_standard.items(), MOST_CHARTED)}
    estimates = [number.estimate for number in richness.values()]
    low, high = np.array([_limits(comparison, name, number) for name, number in richness.items()]).T
    hover = [f"{name}: {rough(number.estimate)}" for name, number in richness.items()]
    points = Series("points", estimates, range(len(richness)), BLUE, "With 95% limits", low, high, hover=hover)
    chart = Chart(
        "equal-coverage",
        f"{report.whole.species_word.capitalize()} at {standard_phrase(comparison)}",
        "",
        [points],
        list(richness),
    )
    return Panel("equal-coverage", title, _equal_coverage_note(report), [chart])


def equal_coverage_panel(report: Report) -> Panel:
    comparison, panel = report.comparison, equal_richness_panel(report)
    if not comparison.at_standard:
        return panel
    size = f"{comparison.noun.capitalize()}s"
    rows = []
    for name, group in comparison.at_standard.items():
        row = {"Group": name, size: group.size, "Coverage": group.coverage}
        for header, number in zip(_HILL_COLUMNS, group.hill_numbers, strict=True):
            low, high = _limits(comparison, name, number)
            row[header] = number.estimate
            row[f"{header}, 95%"] = "" if np.isnan(low) else f"{low:,.1f} to {high:,.1f}"
        rows.append(row | {"Note": comparison.doubts.get(name, "")})
    digits = dict.fromkeys([size, *_HILL_COLUMNS], 1) | {"Coverage": 3}
    return replace(panel, table=pd.DataFrame(rows), digits=digits)


def _equal_coverage_note(report: Report) -> str:
    comparison = report.comparison
    note = f"Each group's records are pooled, and rarefied or extrapolated to {standard_phrase(comparison)}."
    if comparison.study.sites_differ:
        note += f" The groups differ in their {comparison.study.site_noun}s, which alone can make these differ."
    if len(comparison.at_standard) > MOST_CHARTED:
        note += f" The chart shows the first {MOST_CHARTED} groups."
    return note


def _limits(comparison: Comparison, name: str, number: HillNumber) -> tuple[float, float]:
    """A group that is left out of the tests has none."""
    return number.limits if name in comparison.tested else (np.nan, np.nan)
