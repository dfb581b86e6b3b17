"""The survey's files, each with its part, and a note on what last happened to them."""

from collections import Counter
from functools import partial

import streamlit as st

from survey_app.phrases import counted, without_flags
from survey_app.reading.cells.sources import Source
from survey_app.report.panel import shortened
from survey_app.ui import elements
from survey_app.ui.files import adding_files, file_parts
from survey_app.ui.files.file_parts import Part
from survey_app.ui.session import state

# Longer names than these, in letters and with their parts, would not fit on a line, so they fold into one button.
_MOST_LETTERS = 90
_LONGEST_NAME = 40
_COLOURS = {
    Part.FIRST: "blue",
    Part.FOLLOW_UP: "orange",
    Part.WHOLE: "gray",
    Part.BOTH_PHASES: "violet",
    Part.HELD: "gray",
    Part.UNREAD: "red",
}
_MOVES = {
    Part.FIRST: "First sample",
    Part.FOLLOW_UP: "Follow-up",
    Part.SITES: "A table of the sites",
    Part.SPECIES: "A table of the species",
}
_REMOVE, _COUNT_TOO = "Remove this file", "Count it too: these are other sightings"
NO_PHASES = "They are one survey, with no phases"


def add_button(session: state.Session) -> None:
    name = f"day-{session.file_changes}"  # a new name closes the popover and empties its uploader

    def take(added: list[Source]) -> None:
        if added and name == f"day-{session.file_changes}":
            adding_files.add(session, added)

    with st.popover("Add another day", key=state.widget_key(f"add-{name}")):
        elements.uploader(
            "More sightings, or a table of sites or species. Your choices are kept.", name, take, several=True
        )


def show(session: state.Session) -> None:
    """A lone file takes no row, since the title names it."""
    if len(session.names) == 1 and session.note is None:
        return
    with st.container(key="files", gap="xsmall"):
        with st.container(horizontal=True, gap="xsmall", vertical_alignment="center", key="file-row"):
            if len(session.names) > 1:
                _files(session)
                _other_reading(session)
            if session.note:
                _note(session, session.note)
        for name, reason in file_parts.settled(session).unread.items():
            _unread(session, name, reason)


def _files(session: state.Session) -> None:
    parts = file_parts.parts(session)
    place = st.container(width="content")
    if sum(len(name) + len(part) for name, part in parts.items()) > _MOST_LETTERS:
        sizes = (f"{_badge(part)} {counted(size, 'file')}" for part, size in Counter(parts.values()).items())
        place = place.popover(" ".join(sizes), key=state.widget_key("folded-files"))
    with place.container(horizontal=True, gap="xsmall", key="file-list", width="content"):
        for number, (name, part) in enumerate(parts.items()):
            _file(session, name, part, state.widget_key(f"file-{session.file_changes}-{number}-{part.name}"))


def _file(session: state.Session, name: str, part: Part, key: str) -> None:
    moves = {label: other for other, label in _MOVES.items() if other is not part}
    labels, about = list(moves), None
    holder = file_parts.settled(session).held_by.get(name)
    if holder:
        labels, about = [_COUNT_TOO], elements.plain(f"Its sightings are counted once, from {holder}.")
    elif part is Part.UNREAD:
        labels = []

    def chosen() -> None:
        if name not in session.names:  # a quick second click, on a file that has just gone
            return
        if (label := st.session_state[key]) == _REMOVE:
            adding_files.remove(session, name)
        elif label == _COUNT_TOO:
            session.set_options(session.options.answered({"keep_repeats": (name, holder)}))
        elif label in moves:
            file_parts.set_part(session, name, moves[label])

    label = f"{elements.plain(name)} {_badge(part)}"
    st.menu_button(label, [*labels, _REMOVE], key=key, on_click=chosen, help=about, wrap=True)


def _badge(part: Part) -> str:
    return f":{_COLOURS.get(part, 'green')}-badge[{part}]"


def _other_reading(session: state.Session) -> None:
    """One click makes phases of pooled files, or pools phases."""
    found = file_parts.settled(session)
    first, *later = found.counted
    if found.follow_up:
        label, part = NO_PHASES, Part.WHOLE
    elif later and file_parts.parts(session)[first] is Part.WHOLE:
        label, part = f"Make {shortened(first, _LONGEST_NAME)} the first sample", Part.FIRST
    else:
        return
    with st.container(width="content", key="other-reading"):
        act = partial(file_parts.set_part, session, first, part)
        st.button(elements.plain(label), on_click=act, type="tertiary", icon=":material/swap_horiz:", wrap=True)


def _note(session: state.Session, note: state.Note) -> None:
    key = "file-doubt" if note.doubt else "file-note"
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall", key=key, width="content"):
        elements.show_text(st.markdown, note.text, width="content")
        if note.namesake:
            _newer_version(session, note)


def _newer_version(session: state.Session, note: state.Note) -> None:
    """The user says which file it replaces, since every day's file may have had this name."""
    key = state.widget_key(f"newer-{session.file_changes}")
    parts = file_parts.parts(session)
    older = {f"{elements.plain(name)} {_badge(part)}": name for name, part in parts.items() if name != note.namesake}

    def chosen() -> None:
        if session.note is note and st.session_state[key] in older:
            adding_files.use_instead(session, older[st.session_state[key]], note.namesake)

    st.menu_button("It is a newer version of…", list(older), key=key, on_click=chosen)


def _unread(session: state.Session, name: str, reason: str) -> None:
    def remove() -> None:
        if name in session.names:
            adding_files.remove(session, name)

    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        elements.show_text(st.error, f"Not counted: {without_flags(reason)}")
        st.button("Remove it", key=state.widget_key(f"unread-{name}"), on_click=remove)
