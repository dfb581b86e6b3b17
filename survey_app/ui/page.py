"""The page, from top to bottom."""

import logging

import streamlit as st

from survey_app.model.survey import SurveyError
from survey_app.ui import answer_view, elements
from survey_app.ui.files import start, top_bar
from survey_app.ui.session import releasing, reloading, state
from survey_app.ui.tabs import compare, contributions, data, diversity, export, plan, species
from survey_app.ui.your_data import view as your_data

_TABS = {
    "Contributions": contributions.show,
    "Species": species.show,
    "Diversity": diversity.show,
    "Compare": compare.show,
    "Plan": plan.show,
    "Data": data.show,
    "Export": export.show,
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
    report, problem = None, None
    with st.container():
        try:
            report = session.report()
        except SurveyError as refusal:
            problem = refusal

    # 3. Your data, which is folded into one line unless something is in doubt.
    your_data.show(session, report, problem)

    # 4. The answer and the tabs or, with no report, those of their controls that may be the cause.
    if report is None:
        contributions.split_control(session, None)
        if session.options.extent:
            answer_view.extent_control(session)
    elif not your_data.is_waiting(session, report):
        answer_view.show(session, report)
        elements.tabs("tabs", _TABS, session, report)


def show() -> None:
    # An emoji or a Material icon here would be fetched from the web.
    st.set_page_config("Species richness", (elements.ASSETS / "icon.svg").read_text("utf-8"), "wide")
    st.html(elements.ASSETS / "page.css")
    st.html(elements.ASSETS / "files.css")
    try:
        reloading.resume()
        with st.container(key="page"):
            _steps()
        reloading.keep()
    except SurveyError as refusal:
        st.error(elements.plain(str(refusal)))
    except Exception:
        logging.getLogger(__name__).exception("The page failed")
        st.error("The app hit a fault of its own. Your file and choices are kept, and the details are in its terminal.")
    releasing.release_old_widgets()
