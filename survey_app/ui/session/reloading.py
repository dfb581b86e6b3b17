"""Brings a tab's work back after a reload or a lost connection, either of which starts a new Streamlit session.

A kept survey comes back from the disk, even if the app has been stopped since. The rest waits on a shelf in memory,
under a random key that only that tab holds: Undo, the view, and the files and choices that are not kept.
"""

import re
from contextlib import suppress
from copy import deepcopy
from dataclasses import dataclass
from typing import Any

import streamlit as st

from survey_app.model.survey import SurveyError
from survey_app.ui import elements
from survey_app.ui.kept import folder, keeping, owner
from survey_app.ui.session import state
from survey_app.ui.session.shelf import Shelf

_SCRIPT = (elements.ASSETS / "tab_key.js").read_text("utf-8")
_KEY = re.compile("[0-9a-f]{48}")
# The widgets that say which tab is open.
_TAB_BARS = ("start", "tabs")


@dataclass(frozen=True)
class _Work:
    """`session` is the open survey or else, with `is_tally`, what is being typed. `memory` is the start page's."""

    session: state.Session | None
    is_tally: bool
    memory: dict[str, Any]
    tabs: dict[str, str]
    generation: int


_SHELF: Shelf[_Work] = Shelf()


def resume() -> None:
    """Ask the browser which tab this is and, once it answers, restore that tab's work."""
    identity = st.session_state.get("tab-identity", {}).get("tab")
    if not st.session_state.get(state.TAB_KEY) and isinstance(identity, dict):
        _recognise_tab(str(identity.get("key")), str(identity.get("earlier")), str(identity.get("survey")))
    keep()
    session = _work_in_hand()
    survey = session.kept.path.name if session and session.kept.path else ""
    known = bool(st.session_state.get(state.TAB_KEY))
    component = st.components.v2.component("tab_key", js=_SCRIPT)
    with st.container(key="tab-key"):
        component(key="tab-identity", data={"known": known, "survey": survey}, on_tab_change=lambda: None)


def _recognise_tab(key: str, earlier_key: str, survey: str) -> None:
    """A duplicated tab has a new key, and starts with the work of the tab that it copies, under `earlier_key`."""
    if not _KEY.fullmatch(key):
        return
    st.session_state[state.TAB_KEY] = key
    if state.current():
        return
    work = _SHELF.get(key) or _SHELF.get(earlier_key)
    if work and not (work.session and keeping.is_out_of_date(work.session.kept)):
        _restore(work)
    elif survey and owner.is_here():
        _reopen(survey)


def _reopen(file_name: str) -> None:
    for entry in folder.entries():
        if entry.path.name == file_name:
            with suppress(SurveyError):  # the start page lists it, and says what is wrong
                state.begin(keeping.reopen(entry.path))


def _work_in_hand() -> state.Session | None:
    return state.current() or st.session_state.get(state.TALLY)


def keep() -> None:
    """Save the work as it stands and put it on the shelf, or take it off if there is none."""
    session, memory = _work_in_hand(), st.session_state.get("memory", {})
    if session:
        keeping.keep(session)
    if (key := st.session_state.get(state.TAB_KEY)) is None:
        return
    if session is None and not memory:
        _SHELF.remove(key)
        return
    tabs = {name: label for name in _TAB_BARS if (label := st.session_state.get(state.widget_key(name)))}
    is_tally, generation = state.current() is None, st.session_state.get("generation", 0)
    work = _Work(session and session.without_results(), is_tally, deepcopy(memory), tabs, generation)
    _SHELF.put(key, work, session.size() if session else 0)


def _restore(work: _Work) -> None:
    st.session_state["generation"] = work.generation  # a page that only lost its connection has widgets of that one
    session = work.session and work.session.without_results()
    state.begin(None if work.is_tally else session)
    st.session_state.update({state.TALLY: session if work.is_tally else None, "memory": deepcopy(work.memory)})
    st.session_state.update({state.widget_key(name): label for name, label in work.tabs.items()})
