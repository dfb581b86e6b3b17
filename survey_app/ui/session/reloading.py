"""Brings a tab's work back after a reload or a lost connection, either of which starts a new Streamlit session.

A kept survey comes back from the disk, even if the app has been stopped since. Any other waits on a shelf in memory,
under a random key that only that tab holds.
"""

import re
import threading
from contextlib import suppress
from typing import Any

import streamlit as st
from cachetools import LRUCache

from survey_app.model.survey import SurveyError
from survey_app.ui import elements
from survey_app.ui.kept import folder, keeping, owner
from survey_app.ui.session import state

_SCRIPT = (elements.ASSETS / "tab_key.js").read_text("utf-8")
# Room for both phases at the default limit of an upload, and for every tab of a class.
MOST_BYTES = 500_000_000
MOST_TABS = 200
# The one thing that visitors share. What was used longest ago goes first, and a small survey weighs a tab's share.
SHELF: LRUCache[str, state.Session] = LRUCache(MOST_BYTES, lambda session: max(session.size(), MOST_BYTES // MOST_TABS))
_SHELF_LOCK = threading.Lock()  # each visitor's page runs in its own thread


def resume() -> None:
    """Ask the browser which tab this is and, once it answers, restore that tab's work."""
    identity = st.session_state.get("tab-identity", {}).get("tab")
    is_answer = isinstance(identity, dict) and re.fullmatch("[0-9a-f]{48}", str(identity.get("key")))
    if is_answer and not st.session_state.get(state.TAB_KEY):
        st.session_state[state.TAB_KEY] = identity["key"]
        if not state.current().sources:
            _restore(identity)
    keep()
    session = state.current()
    data = {
        "known": bool(st.session_state.get(state.TAB_KEY)),
        "survey": session.kept.path.name if session.kept.path else "",
        "view": session.memory.get("tabs", ""),
    }
    with st.container(key="tab-key"):
        st.components.v2.component("tab_key", js=_SCRIPT)(key="tab-identity", data=data, on_tab_change=lambda: None)


def _restore(identity: dict[str, Any]) -> None:
    """A duplicated tab has a new key, and starts with the work of the tab that it copies, under the earlier key."""
    with _SHELF_LOCK:
        shelved = SHELF.get(identity["key"]) or SHELF.get(str(identity.get("earlier")))
    if shelved:
        state.begin(shelved.without_results())
        return
    for entry in folder.entries() if owner.is_here() else ():
        if entry.path.name == identity.get("survey"):
            with suppress(SurveyError):  # the start page lists it, and says what is wrong
                state.begin(keeping.reopen(entry.path))
                state.current().memory["tabs"] = str(identity.get("view"))


def keep() -> None:
    """Save the work as it stands or, failing that, put it on the shelf."""
    session, key = state.current(), st.session_state.get(state.TAB_KEY)
    keeping.keep(session)
    with _SHELF_LOCK, suppress(ValueError):  # a survey that is too large by itself is not kept, and displaces nothing
        SHELF.pop(str(key), None)
        if key and session.sources and not session.is_kept:
            SHELF[key] = session.without_results()
