"""A report as one HTML file that needs no network, and the checklist to print."""

from collections.abc import Callable
from typing import Any

from jinja2 import Environment, PackageLoader, StrictUndefined
from plotly.offline import get_plotlyjs

from survey_app.phrases import without_flags
from survey_app.report.document import Figure, Paragraph, Table, anchor
from survey_app.report.model import Report
from survey_app.report.panel import Panel
from survey_app.report.result import Result
from survey_app.report.sections import about_m4, answer, contents, planning, species_table, what_was_counted
from survey_app.report.sections.checks import checks_panel
from survey_app.report.sections.paper.client_report import TITLE, client_report, details
from survey_app.report.writers import plotly_charts

_TEMPLATES = Environment(
    loader=PackageLoader("survey_app.report.writers"),
    autoescape=True,
    undefined=StrictUndefined,
    trim_blocks=True,
    lstrip_blocks=True,
)
_TEMPLATES.filters["plain"] = without_flags
_TEMPLATES.tests["instance"] = isinstance
_TEMPLATES.globals.update(Paragraph=Paragraph, Table=Table, Figure=Figure, anchor=anchor, TITLE=TITLE, details=details)
_TEMPLATES.globals.update(about_m4=about_m4, answer=answer, contents=contents, what_was_counted=what_was_counted)


def report_html(report: Report) -> str:
    """The same document as the Word report, with the record of the analysis, and every other panel folded below it."""
    comparison = contents.comparison_panels(report)
    panels = [panel for panel in contents.survey_panels(report) if panel.key not in (species_table.KEY, "checks")]
    sections = client_report(report, with_record=True)
    blocks = (block for section in sections for block in section.blocks)
    charts = {block.label: block.chart for block in blocks if isinstance(block, Figure)}
    charts |= {chart.key: chart for panel in comparison + panels for chart in panel.charts}
    drawings: dict[str, Any] = {
        name: plotly_charts.figure(chart) | {"config": plotly_charts.config(chart)} for name, chart in charts.items()
    }
    return _TEMPLATES.get_template("report.html").render(
        report=report, sections=sections, comparison=comparison, panels=panels, charts=drawings, plotly=get_plotlyjs()
    )


def table_html(panel: Panel, is_scientific: Callable[[str], bool]) -> str:
    """A whole table, for `copy_script` to read."""
    return str(_TEMPLATES.get_template("table.html").module.markup(panel, is_scientific, None))  # type: ignore[attr-defined]


def copy_script() -> str:
    """JavaScript that defines copyTable(table, button)."""
    return _TEMPLATES.get_template("copy_table.js").render()


def notebook_html(report: Report) -> str:
    panels = [panel for panel in contents.comparison_panels(report) if panel.key in ("verdict", "groups")]
    return _TEMPLATES.get_template("notebook.html").render(
        report=report, panels=panels, checks=checks_panel(report.whole)
    )


def checklist_html(result: Result, title: str) -> str:
    panels = {"pending": planning.pending_panels(result)[0], "forecast": planning.forecast_panel(result)}
    return _TEMPLATES.get_template("checklist.html").render(result=result, title=title, **panels)
