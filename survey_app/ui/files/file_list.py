"""The survey's files, each with its part, and a note on what last happened to them."""

from collections import Counter
from collections.abc import Callable
from functools import partial

import streamlit as st

from survey_app.phrases import counted, without_flags
from survey_app.ui import elements
from survey_app.ui.files import file_parts
from survey_app.ui.files.file_parts import Part
from survey_app.ui.session import state

# Longer names than these, in letters and with their parts, would not fit on a line, so they fold into one button.
_MOST_LETTERS = 90
_COLOURS = {Part.FIRST: "blue", Part.FOLLOW_UP: "orange", Part.BOTH_PHASES: "violet", Part.UNREAD: "red"}
NO_PHASES = "They are one survey, with no phases"


def show(session: state.Session) -> None:
    """A lone file takes no row, since the title names it."""
    if len(session.names) == 1 and session.note is None:
        return
    found = file_parts.settled(session)
    with st.container(key="files", gap="xsmall"):
        with st.container(horizontal=True, gap="xsmall", vertical_alignment="center", key="file-row"):
            if len(session.names) > 1:
                _files(session)
            if found.follow_up:
                act = partial(file_parts.set_part, session, found.counted[0], Part.WHOLE)
                st.button(NO_PHASES, on_click=act, type="tertiary", icon=":material/swap_horiz:", wrap=True)
            if session.note:
                note = st.container(key="file-doubt" if session.note.doubt else "file-note", width="content")
                note.markdown(elements.plain(session.note.text), width="content")
        for reason in found.unread.values():
            st.error(elements.plain(f"Not counted: {without_flags(reason)}"))


def _files(session: state.Session) -> None:
    parts = file_parts.parts(session)
    place = st.container(width="content")
    if sum(len(name) + len(part) for name, part in parts.items()) > _MOST_LETTERS:
        sizes = (f"{_badge(part)} {counted(size, 'file')}" for part, size in Counter(parts.values()).items())
        place = place.popover(" ".join(sizes), key=state.widget_key("folded-files"))
    with place.container(horizontal=True, gap="xsmall", key="file-list", width="content"):
        for name, part in parts.items():
            _file(session, name, part)


def _file(session: state.Session, name: str, part: Part) -> None:
    acts: dict[str, Callable[[], None]] = {}
    about = None
    if holder := file_parts.settled(session).held_by.get(name):
        about = elements.plain(f"Its sightings are counted once, from {holder}.")
        counted_too = session.options.answered({"keep_repeats": (name, holder)})
        acts["Count it too: these are other sightings"] = partial(session.set_options, counted_too)
    elif part is not Part.UNREAD:
        for other in (Part.FIRST, Part.FOLLOW_UP, Part.SITES, Part.SPECIES):
            if other is not part:
                acts[other] = partial(file_parts.set_part, session, name, other)
    acts["Remove this file"] = partial(file_parts.remove, session, name)
    key = state.widget_key(f"file-{name}-{part.name}")

    def chosen() -> None:
        if name in session.names:  # a quick second click may come for a file that has just gone
            acts[st.session_state[key]]()

    st.menu_button(f"{elements.plain(name)} {_badge(part)}", acts, key=key, on_click=chosen, help=about, wrap=True)


def _badge(part: Part) -> str:
    return f":{_COLOURS.get(part, 'gray')}-badge[{part}]"
