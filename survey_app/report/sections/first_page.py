"""What the one-page summary holds beside the answer: one chart and, with groups, their table and its sentence."""

from collections.abc import Sequence
from dataclasses import dataclass

from survey_app.report.model import Report
from survey_app.report.panel import Chart, Panel

# A chart with a row for each group leaves room for their table up to here. Past it the curves, of fixed height, serve.
_MOST_CHARTED_GROUPS = 8
# The rows that fit on the page with the answer and a chart.
_MOST_GROUPS = 30


@dataclass(frozen=True)
class FirstPage:
    chart: Chart | None
    title: str
    caption: str
    groups: Panel | None
    verdict: str
    most_groups: int = _MOST_GROUPS


def first_page(report: Report, panels: Sequence[Panel]) -> FirstPage:
    """Chosen from the report's own `panels`, so that nothing is computed twice."""
    by_key = {panel.key: panel for panel in panels}
    if report.groups:
        wanted = (
            ["equal-coverage", "groups"] if len(report.groups) <= _MOST_CHARTED_GROUPS else ["group-curves", "groups"]
        )
    else:
        wanted = ["accumulation", "contributions"] if report.whole.estimates.m4 is None else ["contributions"]
    lead = next((by_key[key] for key in wanted if key in by_key and by_key[key].charts), Panel("", ""))
    verdict = by_key["equal-coverage"].note if report.groups else ""
    caption = "" if lead.note == verdict else lead.note
    return FirstPage(next(iter(lead.charts), None), lead.title, caption, by_key.get("groups"), verdict)
