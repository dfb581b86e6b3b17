"""Tells the user whether their work is kept, and lets them name it or save it as one file."""

import re
from collections.abc import Callable

import streamlit as st

from survey_app.reading.choices.survey_file import SUFFIX, SurveyFile
from survey_app.ui import elements
from survey_app.ui.kept import folder, keeping, owner
from survey_app.ui.session import state

_LONGEST_NAME = 100


def why_not_kept() -> str:
    if owner.exists():
        return (
            "Your work is not kept in this browser. "
            "To keep it, and to see your surveys, open the address that the app printed when it started."
        )
    return "Your work is not kept here, and is lost when you close the tab. To return to it, save it as one file."


def is_safe(session: state.Session) -> bool:
    """Whether leaving the survey loses nothing."""
    return session.is_example or (session.kept.path is not None and not session.kept.problem)


def menu(session: state.Session) -> None:
    def rename(name: str) -> None:
        session.kept.name = name

    label, icon = ("Kept", ":material/check:") if is_safe(session) else ("Not kept", ":material/warning:")
    with st.popover(label, icon=icon, type="tertiary", key=state.widget_key("kept")):
        if is_safe(session):
            st.markdown("Every change is saved on this computer. The start page lists your surveys.")
        elif not owner.is_here():
            st.markdown(why_not_kept())
        title = folder.title_of(session.kept.name, session.names)
        name_box("survey-name", title, rename)
        save_button(title, lambda: keeping.as_file(session))


def show_trouble(session: state.Session) -> None:
    if session.kept.problem:
        message = f"Your last change is not kept in {folder.location()}: {session.kept.problem}."
        elements.show_text(st.error, f"{message} Leave this tab open. The app tries again at your next click.")
    elif session.kept.is_copy:
        st.info("Another tab has changed this survey, so this tab's version is now kept as a second survey.")


def name_box(key: str, title: str, rename: Callable[[str], None]) -> None:
    binding = state.bind(key, title, lambda name: rename(name.strip()))
    st.text_input("The survey's name", max_chars=_LONGEST_NAME, **binding)


def save_button(title: str, survey: Callable[[], SurveyFile]) -> None:
    name = re.sub(r"[^\w ()-]+", "-", title) + SUFFIX
    about = "Your files and choices together. Whoever uploads it gets this survey as it stands."
    elements.save("Save as one file", lambda: survey().compressed(), name, help=about)
