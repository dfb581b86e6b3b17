"""The start page's list of kept surveys, each of which can be opened, renamed, saved as a file or deleted."""

from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

import streamlit as st

from survey_app.model.survey import SurveyError
from survey_app.phrases import counted
from survey_app.ui import elements
from survey_app.ui.kept import folder, keeping, status
from survey_app.ui.session import state

# With a second row, the examples would leave a laptop's first screen.
_IN_A_ROW = 3
_REFUSAL = "refused-survey"


def show() -> None:
    entries = folder.entries()
    if refusal := st.session_state.pop(_REFUSAL, None):
        elements.show_text(st.error, refusal)
    if not entries:
        return
    with st.container(key="recent", gap="xsmall"):
        st.markdown("**Or reopen one of your surveys**")
        _cards(entries[:_IN_A_ROW])
        if older := entries[_IN_A_ROW:]:
            elements.fold("Older surveys", "older", lambda: _cards(older))


def _cards(entries: list[folder.Entry]) -> None:
    for start in range(0, len(entries), _IN_A_ROW):
        for column, entry in zip(st.columns(_IN_A_ROW), entries[start : start + _IN_A_ROW], strict=False):
            with column.container(gap=None):
                _card(entry)


def _card(entry: folder.Entry) -> None:
    key = entry.path.name
    title = elements.plain(entry.title)
    st.button(title, f"open-{key}", on_click=_attempt, args=(_open, entry.path), width="stretch", wrap=True)
    with st.container(horizontal=True, vertical_alignment="center", horizontal_alignment="center", gap="xsmall"):
        changed = f"{entry.changed.day} {entry.changed:%b %Y, %H:%M}"
        about = entry.problem or f"{counted(len(entry.files), 'file')}, changed {changed}"
        elements.show_text(st.caption, about, width="content")
        menu = st.popover("Manage", type="tertiary", key=state.widget_key(f"manage-{key}"), on_change="rerun")
    if menu.open:
        with menu:
            _manage(entry)


def _manage(entry: folder.Entry) -> None:
    path = entry.path
    if not entry.problem:
        status.name_box(f"name-{path.name}", entry.title, lambda name: _attempt(_rename, path, name))
        status.save_button(entry.title, lambda: folder.load(path))
    with st.expander("Delete", icon=":material/delete:"):
        st.markdown("This deletes the app's copy of the files, and your choices. It cannot be undone.")
        st.button("Delete for good", f"delete-{path.name}", on_click=_attempt, args=(folder.delete, path))


def _attempt(act: Callable[..., None], *arguments: object) -> None:
    try:
        act(*arguments)
    except SurveyError as error:
        st.session_state[_REFUSAL] = str(error)
    except OSError as error:
        st.session_state[_REFUSAL] = f"{folder.location()} cannot be changed: {error.strerror}."


def _open(path: Path) -> None:
    with st.spinner("Opening the survey…"):
        session = keeping.reopen(path)
    state.begin(session)


def _rename(path: Path, name: str) -> None:
    stamp = folder.stamp(path)
    folder.save(replace(folder.load(path), name=name), path, stamp)
