"""The control that says which groups are compared."""

import streamlit as st

from survey_app.report.model import Report
from survey_app.survey import SurveyError
from survey_app.ui import elements, state
from survey_app.ui.controls import LABELS

_NO_GROUPS = "No groups"


def show(session: state.Session, report: Report) -> Report | None:
    """Draw the control, and return the report whose groups are to be compared, or None without groups."""
    seen = session.preview()
    categories = list(dict.fromkeys([*seen.origins(), *seen.categories(dated=True)]))
    if not categories:
        st.info("To compare sites or years, add a column that names each row's group, or give each site a column.")
        return None

    def group_by(name: str | None) -> None:
        """A column that cannot be grouped by is refused here, so that this tab and its control stay on the page."""
        # Two files that only their groups pooled must not turn into phases.
        session.choose(by=name, pool=session.options.pool or "file" in session.options.by)
        try:
            session.report()
        except SurveyError as error:
            session.undo()
            session.memory["refused"] = str(error)

    now = next((name for name in session.options.by if name in categories), _NO_GROUPS)
    store = state.bound("by", now, lambda name: group_by(None if name == _NO_GROUPS else name))
    st.selectbox(
        LABELS["by"], [_NO_GROUPS, *categories], help="A site, a year or any other column.", width=320, **store
    )
    if refused := session.memory.pop("refused", None):
        elements.say(st.error, refused)
    return report if report.groups else None
