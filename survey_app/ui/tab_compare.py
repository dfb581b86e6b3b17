"""One result for each site, year or other group."""

import streamlit as st

from survey_app.report.model import Report
from survey_app.report.panel import PALETTE
from survey_app.report.result import Result
from survey_app.report.sections import comparison
from survey_app.report.sections.diversity import ORDERS
from survey_app.survey import SurveyError
from survey_app.ui import elements, state
from survey_app.ui.controls import LABELS

_NO_GROUPS = "No groups"


def show(session: state.Session, report: Report, result: Result) -> None:
    seen = session.preview()
    categories = list(dict.fromkeys([*seen.origins(), *seen.categories(dated=True)]))
    if not categories:
        st.info("To compare sites or years, add a column that names each row's group, or give each site a column.")
        return

    def group_by(name: str | None) -> None:
        """A column that cannot be grouped by is refused here, so that this tab and its control stay on the page."""
        # Two files that only their groups pooled must not turn into phases.
        session.choose(by=name, pool=session.options.pool or session.options.by == "file")
        try:
            session.report()
        except SurveyError as error:
            session.undo()
            session.memory["refused"] = str(error)

    now = session.options.by if session.options.by in categories else _NO_GROUPS
    store = state.bound("by", now, lambda name: group_by(None if name == _NO_GROUPS else name))
    st.selectbox(
        LABELS["by"], [_NO_GROUPS, *categories], help="A site, a year or any other column.", width=320, **store
    )
    if refused := session.memory.pop("refused", None):
        elements.say(st.error, refused)
    if not report.groups:
        return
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
