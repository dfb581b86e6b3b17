"""The panels that compare the diversity of groups."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import pandas as pd

from survey_app.estimators.two_phase import Status
from survey_app.phrases import counted, quoted_list
from survey_app.report.model import Report
from survey_app.report.panel import BLUE, GREY, PALETTE, Chart, Panel, Series, dots
from survey_app.report.result import Result
from survey_app.report.sections import about_best_estimate, about_m4, checks
from survey_app.report.sections.diversity import ORDERS, curve_series, singletons_name
from survey_app.report.sections.groups.design_words import MOST_CHARTED, axis_title, standard_phrase
from survey_app.report.sections.rounding import number, rounded, span
from survey_app.report.sections.wording import paragraph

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
    best, low, high = rounded(result.best.range, estimates.observed) if result.best else (None, None, None)
    basis = f"n and m count {result.noun}s"
    if result.best:
        basis += f"; the best estimate rests on {about_best_estimate.basis_name(result)}"
    if result.is_minimum:
        basis += "; only its low limit holds, as a minimum"
    row = {"Group": result.group or "", "Status": about_m4.status_name(result), "n": estimates.n, "m": estimates.m}
    row |= {"M3": None if too_small else estimates.m3, "M4": estimates.m4}
    row |= {"M4*": estimates.m4_star, "SE of M4*": estimates.m4_star_se, "Seen": estimates.observed}
    row |= {"Best estimate": best, "95% low": low, "95% high": high}
    return row | {"Note": result.survey.unsplit if too_small else ", ".join(checks.findings(result)), "Basis": basis}


def groups_panel(report: Report) -> Panel:
    """The table for a paper. Its indices rest on counts where there are any, but its coverage is the comparison's."""
    rows = [_group_row(report, group) for group in report.groups]
    # The fullest row gives the order of the columns.
    columns = list(dict.fromkeys(name for row in sorted(rows, key=len, reverse=True) for name in row))
    table = pd.DataFrame(rows, columns=columns)
    whole = [name for name in table if any(isinstance(row.get(name), int) for row in rows)]
    table = table.astype(dict.fromkeys(whole, "Int64")).fillna({"95% range": ""})
    if all(group.unit_count < 2 for group in report.groups):
        table = table.drop(columns={f"{group.unit_noun.capitalize()}s" for group in report.groups})
    digits = _DIGITS | {name: int((table[name] % 1).any()) for name in table if name.startswith("Effort")}
    return Panel("groups", "Diversity by group", _about_groups(report), [_estimates_chart(report)], table, digits)


def _about_groups(report: Report) -> str:
    """What each column rests on, and why a group's figures and the whole survey's may seem to disagree."""
    whole, groups = report.whole, [group for group in report.groups if group.best]
    notes = [f"The {whole.species_word} seen are not adjusted for effort."]
    if bases := sorted(set(map(about_best_estimate.basis_name, groups))):
        own = f"its own {' or '.join(bases)} alone"
        notes.append(f"Each group's best estimate and Chao's rest on {own}, and so can pass the whole survey's.")
    notes.append(f"The indices rest on {whole.record_noun}s.")
    if report.comparison.bases:
        notes.append(f"Coverage is by {report.comparison.noun}s, as in the comparison.")
    if any(group.has_only_a_minimum for group in groups):
        notes.append("“At least” marks a group that is far from complete, or whose counts hide its rare species.")
    if whole.survey.extent:
        notes.append("The size of the place applies to the whole survey only, and not to each group.")
    return paragraph(*notes, _about_phases(report))


def _about_phases(report: Report) -> str:
    notes = [about_m4.group_split_sentence(report)]
    lacking = [str(group.group) for group in report.groups if group.estimates.m4 is None]
    if lacking and report.options.is_split:
        which = "the groups" if len(lacking) == len(report.groups) else quoted_list(lacking)
        notes.append(f"There is no M4 for {which}: the split leaves no first sample or no follow-up.")
    if unfinished := sum(group.is_unfinished for group in report.groups):
        notes.append(f"M4 is provisional in {counted(unfinished, 'group')}.")
    return paragraph(*notes)


def _group_row(report: Report, group: Result) -> dict[str, object]:
    """A row of the table of groups. It has only the columns that apply to this group."""
    survey, estimates, basis, study = group.survey, group.estimates, group.basis(), report.comparison.study
    row: dict[str, object] = {"Group": group.group or ""}
    if study.sites and study.has_units_within_sites and study.sites.noun != group.unit_noun:
        row[f"{study.sites.noun.capitalize()}s"] = len(study.sites.in_group(str(group.group)))
    row[f"{group.unit_noun.capitalize()}s"] = group.unit_count
    if study.effort_name and survey.all_units and survey.all_units.effort is not None:
        row[f"Effort, in {study.effort_name}"] = round(np.nansum(survey.all_units.effort), 1)
    if survey.counted:
        row["Sightings"] = survey.pooled.size
    row[f"{report.whole.species_word.capitalize()} seen"] = int(estimates.observed)
    if group.best:
        estimate, low, high = rounded(group.best.range, estimates.observed)
        if group.has_only_a_minimum:
            row |= {"Best estimate": None, "95% range": f"at least {low:,}"}
        else:
            row |= {"Best estimate": int(estimate), "95% range": span(low, high)}
        row[about_best_estimate.chao_name(group)] = group.best.lower_bound
    if basis:
        row[singletons_name(basis)] = int(basis.indices["singletons"])
    if basis and basis.size > 1:
        if compared := report.comparison.bases.get(str(group.group)):
            row["Coverage"] = compared.coverage
        row |= {header: basis.indices[key] for header, key in _INDEX_COLUMNS.items()}
    if estimates.m4 is not None:
        row |= {"M3": int(estimates.m3), "M4": estimates.m4}
    return row


def _estimates_chart(report: Report) -> Chart:
    """A best estimate that is only a minimum is not drawn."""
    groups = report.groups[:MOST_CHARTED]
    names, rows = [str(group.group) for group in groups], np.arange(len(groups))
    figures = np.full((len(groups), 3), np.nan)
    for row, group in enumerate(groups):
        if group.best and not group.has_only_a_minimum:
            figures[row] = rounded(group.best.range, group.estimates.observed)
    best, low, high = figures.T
    seen = [group.estimates.observed for group in groups]
    series = [dots(names, best, rows, BLUE, "Best estimate", low, high), dots(names, seen, rows, GREY, "Seen")]
    title = axis_title(f"{report.whole.species_word.capitalize()} in all, with 95% ranges", len(report.groups))
    return Chart("groups", title, "", series, names)


def has_phases(report: Report) -> bool:
    return any(group.status is not Status.NO_FOLLOW_UP for group in report.groups if group.estimates.observed)


def phases_panels(report: Report) -> list[Panel]:
    """The two-phase method in each group, if the survey has phases."""
    if not has_phases(report):
        return []
    table = results_table(report.groups).drop(columns=["Seen", "Best estimate", "95% low", "95% high", "Basis"])
    note = paragraph(_about_phases(report), mean_m4_star_sentences(report))
    return [Panel("group-phases", "M3 and M4 by group", note, table=table)]


def mean_m4_star_sentences(report: Report) -> str:
    if report.mean_m4_star is None:
        return ""
    mean, se, groups = report.mean_m4_star
    sentence = f"The mean of M4* over {groups} groups is {number(mean, 2)} species (SE {number(se, 2)})."
    if missing := len(report.groups) - groups:
        sentence += f" It leaves out {counted(missing, 'group')} without one, which can make it too low."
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
    bases, title = report.comparison.bases, "Curves by group"
    if not bases:
        return Panel("group-curves", title, "Curves need at least two sightings or two sample units in a group.")
    colours = dict(zip(default_highlights(report) if highlights is None else highlights, PALETTE, strict=False))
    others, charts = [name for name in bases if name not in colours][:MOST_CHARTED], []
    for x, x_title in (("size", f"{report.comparison.noun.capitalize()}s"), ("coverage", "Sample coverage")):
        faint = [curve_series(bases[name], q, x, GREY, "Other groups", faint=True) for name in others]
        # The solid parts make one series and the dashed parts another, since a browser is slow to draw a hundred.
        series = [_joined(lines, others) for lines in zip(*faint, strict=True)]
        for name, colour in colours.items():
            series += curve_series(bases[name], q, x, colour, name)
        charts.append(Chart(f"group-curves-by-{x}", x_title, ORDERS[q], series))
    return Panel("group-curves", title, ABOUT_CURVES, charts)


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
    names, standard = list(comparison.at_standard)[:MOST_CHARTED], standard_phrase(comparison)
    figures = np.full((len(names), 3), np.nan)
    for row, name in enumerate(names):
        richness = comparison.at_standard[name].richness
        figures[row] = richness.estimate, *(richness.limits if name in comparison.tested else (np.nan, np.nan))
    points = dots(names, figures[:, 0], range(len(names)), BLUE, "With 95% limits", *figures.T[1:])
    x_title = axis_title(f"{report.whole.species_word.capitalize()} at {standard}", len(comparison.at_standard))
    caption = "A dot is a group's richness with its records pooled, and its line gives the 95% limits."
    note = f"Each group's records are pooled, and rarefied or extrapolated to {standard}."
    if comparison.study.sites_differ:
        note += f" The groups differ in their {comparison.study.site_noun}s, which alone can make these differ."
    chart = Chart("equal-coverage", x_title, "", [points], names, caption=caption)
    return Panel("equal-coverage", title, note, [chart])


def equal_coverage_panel(report: Report) -> Panel:
    """A group that is left out of the tests has no limits."""
    comparison, panel = report.comparison, equal_richness_panel(report)
    size, rows = f"{comparison.noun.capitalize()}s needed", []
    for name, group in comparison.at_standard.items():
        row = {"Group": name, size: group.size, "Coverage": group.coverage}
        for header, hill in zip(_HILL_COLUMNS, group.hill_numbers, strict=True):
            low, high = hill.limits
            row[header] = hill.estimate
            row[f"{header}, 95%"] = f"{low:,.1f} to {high:,.1f}" if name in comparison.tested else ""
        rows.append(row | {"Note": comparison.doubts.get(name, "")})
    digits = dict.fromkeys([size, *_HILL_COLUMNS], 1) | {"Coverage": 3}
    return replace(panel, table=pd.DataFrame(rows), digits=digits) if rows else panel
