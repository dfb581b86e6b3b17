"""Kept surveys on the page: the start page's list of them, and whether the open one is kept."""

import re
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path

import streamlit as st

from survey_app.phrases import counted
from survey_app.reading.choices.survey_file import SUFFIX, SurveyFile
from survey_app.ui import elements
from survey_app.ui.kept import folder, keeping, owner
from survey_app.ui.session import state

# With a second row, the examples would leave a laptop's first screen.
_IN_A_ROW = 3
_LONGEST_NAME = 100


def show_recent() -> None:
    if not owner.is_here():
        st.caption(_why_not_kept())
        return
    entries = folder.entries()
    elements.show_refusal("recent")
    if not entries:
        return
    with st.container(key="recent", gap="xsmall"):
        st.markdown("**Or reopen one of your surveys**")
        _cards(entries[:_IN_A_ROW])
        if len(entries) > _IN_A_ROW:
            elements.fold("Older surveys", "older", lambda: _cards(entries[_IN_A_ROW:]))


def _cards(entries: list[folder.Entry]) -> None:
    for start in range(0, len(entries), _IN_A_ROW):
        for column, entry in zip(st.columns(_IN_A_ROW), entries[start:], strict=False):
            with column.container(gap=None):
                _card(entry)


def _card(entry: folder.Entry) -> None:
    key = entry.path.name
    st.button(elements.plain(entry.title), f"open-{key}", on_click=_open, args=[entry.path], width="stretch", wrap=True)
    with st.container(horizontal=True, vertical_alignment="center", horizontal_alignment="center", gap="xsmall"):
        changed = f"{entry.changed.day} {entry.changed:%b %Y, %H:%M}"
        about = entry.problem or f"{counted(len(entry.files), 'file')}, changed {changed}"
        st.caption(elements.plain(about), width="content")
        menu = st.popover("Manage", type="tertiary", key=state.widget_key(f"manage-{key}"), on_change="rerun")
    if not menu.open:
        return
    with menu:
        if not entry.problem:
            binding = state.bind(f"name-{key}", entry.title, partial(_rename, entry.path))
            st.text_input("The survey's name", max_chars=_LONGEST_NAME, **binding)
            _save_button(entry.title, partial(folder.load, entry.path))
        with st.expander("Delete", icon=":material/delete:"):
            st.markdown("This deletes the app's copy of the files, and your choices. It cannot be undone.")
            st.button("Delete for good", f"delete-{key}", on_click=_delete, args=[entry.path])


def _open(path: Path) -> None:
    with elements.refusable("recent"), st.spinner("Opening the survey…"):
        state.begin(keeping.reopen(path))


def _rename(path: Path, name: str) -> None:
    with elements.refusable("recent"):
        stamp = folder.stamp(path)
        folder.save(replace(folder.load(path), name=name.strip()), path, stamp)


def _delete(path: Path) -> None:
    with elements.refusable("recent"):
        folder.delete(path)


def _why_not_kept() -> str:
    if owner.exists():
        return (
            "Your work is not kept in this browser. "
            "To keep it, and to see your surveys, open the address that the app printed when it started."
        )
    return "Your work is not kept here, and is lost when you close the tab. To return to it, save it as one file."


def status_menu(session: state.Session) -> None:
    label, icon = ("Kept", ":material/check:") if session.is_kept else ("Not kept", ":material/warning:")
    with st.popover(label, icon=icon, type="tertiary", key=state.widget_key("kept")):
        if session.is_kept:
            st.markdown("Every change is saved on this computer. The start page lists your surveys, and renames them.")
        elif not owner.is_here():
            st.markdown(_why_not_kept())
        _save_button(folder.title_of(session.name, session.names), lambda: keeping.as_file(session))


def show_trouble(session: state.Session) -> None:
    if session.kept.problem:
        message = f"Your last change is not kept in {folder.location()}: {session.kept.problem}."
        st.error(elements.plain(f"{message} Leave this tab open. The app tries again at your next click."))
    elif session.kept.is_copy:
        st.info("Another tab has changed this survey, so this tab's version is now kept as a second survey.")


def _save_button(title: str, survey: Callable[[], SurveyFile]) -> None:
    name = re.sub(r"[^\w ()-]+", "-", title) + SUFFIX
    about = "Your files and choices together. Whoever uploads it gets this survey as it stands."
    elements.save("Save as one file", lambda: survey().compressed(), name, help=about)
