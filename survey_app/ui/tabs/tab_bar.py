"""The tabs under the answer. Only the open one computes."""

import streamlit as st

from survey_app.report.model import Report
from survey_app.report.result import Result
from survey_app.ui.session import state
from survey_app.ui.tabs import (
    tab_compare,
    tab_contributions,
    tab_data,
    tab_diversity,
    tab_export,
    tab_plan,
    tab_species,
)

_TABS = {
    "Contributions": tab_contributions.show,
    "Species": tab_species.show,
    "Diversity": tab_diversity.show,
    "Compare": tab_compare.show,
    "Plan": tab_plan.show,
    "Data": tab_data.show,
    "Export": tab_export.show,
}


def show(session: state.Session, report: Report, result: Result) -> None:
    tabs = st.tabs(list(_TABS), key=state.widget_key("tabs"), on_change="rerun")
    for tab, content in zip(tabs, _TABS.values(), strict=True):
        if tab.open:
            with tab, st.spinner("Working…"):
                content(session, report, result)
