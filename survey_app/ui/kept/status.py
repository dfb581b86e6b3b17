"""Tells the user whether their work is kept, and lets them save it as one file."""

import re
from collections.abc import Callable

import streamlit as st

from survey_app.reading.choices.survey_file import SUFFIX, SurveyFile
from survey_app.ui import elements
from survey_app.ui.kept import folder, keeping, owner
from survey_app.ui.session import state


def why_not_kept() -> str:
    if owner.exists():
        return (
            "Your work is not kept in this browser. "
            "To keep it, and to see your surveys, open the address that the app printed when it started."
        )
    return "Your work is not kept here, and is lost when you close the tab. To return to it, save it as one file."


def menu(session: state.Session) -> None:
    label, icon = ("Kept", ":material/check:") if session.is_kept else ("Not kept", ":material/warning:")
    with st.popover(label, icon=icon, type="tertiary", key=state.widget_key("kept")):
        if session.is_kept:
            st.markdown("Every change is saved on this computer. The start page lists your surveys, and renames them.")
        elif not owner.is_here():
            st.markdown(why_not_kept())
        save_button(folder.title_of(session.name, session.names), lambda: keeping.as_file(session))


def show_trouble(session: state.Session) -> None:
    if session.kept.problem:
        message = f"Your last change is not kept in {folder.location()}: {session.kept.problem}."
        elements.show_text(st.error, f"{message} Leave this tab open. The app tries again at your next click.")
    elif session.kept.is_copy:
        st.info("Another tab has changed this survey, so this tab's version is now kept as a second survey.")


def save_button(title: str, survey: Callable[[], SurveyFile]) -> None:
    name = re.sub(r"[^\w ()-]+", "-", title) + SUFFIX
    about = "Your files and choices together. Whoever uploads it gets this survey as it stands."
    elements.save("Save as one file", lambda: survey().compressed(), name, help=about)
