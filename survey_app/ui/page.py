"""The page, from top to bottom."""

import logging

import streamlit as st

from survey_app.model.survey import SurveyError
from survey_app.report.model import Report
from survey_app.ui import answer_view, elements
from survey_app.ui.files import start, top_bar
from survey_app.ui.session import releasing, reloading, state
from survey_app.ui.tabs import (
    tab_compare,
    tab_contributions,
    tab_data,
    tab_diversity,
    tab_export,
    tab_plan,
    tab_species,
)
from survey_app.ui.your_data import view as your_data

_TABS = {
    "Contributions": tab_contributions.show,
    "Species": tab_species.show,
    "Diversity": tab_diversity.show,
    "Compare": tab_compare.show,
    "Plan": tab_plan.show,
    "Data": tab_data.show,
    "Export": tab_export.show,
}


def _steps() -> None:
    """A step that may draw nothing keeps an empty container, since Streamlit rebuilds whatever changes place."""
    # 1. The start page, until there is a file.
    session = state.current()
    if session.is_being_typed or not session.sources:
        start.show()
        return
    top_bar.show(session)

    # 2. Read the files.
    with st.container():
        report, problem = _read(session)

    # 3. Your data, which is folded into one line unless something is in doubt.
    your_data.show(session, report, problem)
    if report is None:
        _controls_that_may_mend_it(session)
        return
    if your_data.is_waiting(session, report):
        return

    # 4. The answer.
    answer_view.show(session, report)

    # 5. The tabs.
    elements.tabs("tabs", _TABS, session, report)


def _read(session: state.Session) -> tuple[Report | None, SurveyError | None]:
    """The report, or else the problem that prevents one."""
    try:
        return session.report(), None
    except SurveyError as problem:
        return None, problem


def _controls_that_may_mend_it(session: state.Session) -> None:
    """The split or the size of the place may be why there is no report, so their controls stay in reach."""
    tab_contributions.split_control(session, None)
    if session.options.extent:
        answer_view.extent_control(session)


def show() -> None:
    elements.set_up_page()
    try:
        reloading.resume()
        with st.container(key="page"):
            _steps()
        reloading.keep()
    except SurveyError as refusal:
        elements.show_text(st.error, str(refusal))
    except Exception:
        logging.getLogger(__name__).exception("The page failed")
        st.error("The app hit a fault of its own. Your file and choices are kept, and the details are in its terminal.")
    releasing.release_old_widgets()
