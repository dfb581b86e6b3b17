"""The panels of a whole report, in the order that the exported files give them."""

from collections import defaultdict
from dataclasses import replace

import pandas as pd

from survey_app.phrases import without_flags
from survey_app.report.model import Report
from survey_app.report.panel import Panel
from survey_app.report.result import Result
from survey_app.report.sections import checks, contributions, diversity, more_effort, planning
from survey_app.report.sections.groups import comparison, composition
from survey_app.report.sections.groups.site_panels import site_panels
from survey_app.report.sections.groups.verdict import verdict
from survey_app.report.sections.species_table import MOST_COLUMNS_IN_A_FILE, MOST_COLUMNS_TO_READ, species_table_panel

POOLED = "All groups pooled"


def result_panels(result: Result) -> list[Panel]:
    """Those that can be read without their charts."""
    panels = [checks.checks_panel(result), contributions.species_panel(result), more_effort.effort_panel(result)]
    if result.is_unfinished:
        panels += [planning.forecast_panel(result), *planning.pending_panels(result)]
    if result.estimates.m or result.options.checklist:
        panels.append(contributions.order_panel(result))
    panels += [diversity.indices_panel(result), diversity.standard_panel(result)]
    return [*panels, diversity.coverage_panel(result.curve_basis)]


def survey_panels(report: Report, most_columns: int = MOST_COLUMNS_TO_READ) -> list[Panel]:
    result = report.whole
    panels = [species_table_panel(report, most_columns), contributions.contributions_panel(result)]
    panels += [more_effort.accumulation_panel(result), *result_panels(result)]
    return [*panels, diversity.curves_panel(result.curve_basis)]


def comparison_panels(report: Report) -> list[Panel]:
    if not report.groups:
        return []
    return [
        Panel("verdict", "Comparison of groups", verdict(report)),
        comparison.groups_panel(report),
        *site_panels(report),
        comparison.equal_coverage_panel(report),
        comparison.overlay_panel(report),
        composition.shared_panel(report),
        composition.confined_panel(report),
        *comparison.phases_panels(report),
    ]


def group_panels(group: Result, curves: bool = True) -> list[Panel]:
    """The tables that each group gets for itself. The `curves` take most of the time."""
    if not group.estimates.observed:
        return []
    panels = [contributions.species_panel(group), diversity.standard_panel(group)]
    if group.is_unfinished:
        panels += planning.pending_panels(group)
    if curves:
        panels.append(diversity.curves_panel(group.curve_basis))
    return panels


def table_panels(report: Report) -> list[Panel]:
    """Every table once. One that each group has is stacked under a Group column, with the whole survey first."""
    listing, *others = survey_panels(report, MOST_COLUMNS_IN_A_FILE)
    panels = {panel.key: panel for panel in [listing, *comparison_panels(report), *others]}
    if report.groups:
        findings = pd.DataFrame({"Finding": [without_flags(panels["verdict"].note)]})
        panels["verdict"], tables = replace(panels["verdict"], table=findings), defaultdict(list)
        for result in [report.whole, *report.groups]:
            for panel in group_panels(result):
                if panel.table is not None:
                    tables[panel.key].append(panel.table.assign(Group=result.group or POOLED))
                    panels.setdefault(panel.key, panel)
        for key, parts in tables.items():
            table = pd.concat(parts, ignore_index=True).fillna({"Note": ""})
            panels[key] = replace(panels[key], table=table[["Group", *table.columns.drop("Group")]])
    return [panel for panel in panels.values() if panel.table is not None]


def summary_panel(report: Report) -> Panel:
    table = comparison.results_table([report.whole, *report.groups])
    return Panel("summary", "Summary", table=table.replace({"Group": {"": POOLED}}) if report.groups else table)
