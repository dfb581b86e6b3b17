"""One result for each site, year or other group."""

import streamlit as st

from survey_app.report.model import Report
from survey_app.report.panel import PALETTE
from survey_app.report.result import Result
from survey_app.report.sections import comparison
from survey_app.report.sections.diversity import ORDERS
from survey_app.ui import elements, grouping_control, state


def show(session: state.Session, report: Report, result: Result) -> None:
    grouped = grouping_control.show(session, report)
    if grouped is None:
        return
    report = grouped
    elements.show_panel(comparison.groups_panel(report))
    left, right = st.columns([1, 2])
    order = left.selectbox("Curves of", ORDERS, **state.remembered(session, "order", ORDERS[0]))
    highlights = comparison.default_highlights(report)
    if len(report.comparable) > len(PALETTE):
        key = state.widget_key(f"highlights-{hash(tuple(report.comparable))}")
        highlights = right.multiselect(
            "Groups in colour", list(report.comparable), highlights, max_selections=len(PALETTE), key=key
        )
    elements.show_panel(comparison.overlay_panel(report, ORDERS.index(order), highlights))
    elements.show_panel(comparison.equal_coverage_panel(report))
    elements.show_panel(comparison.shared_panel(report))
