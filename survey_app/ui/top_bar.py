"""The open file's name, and the ways to change files."""

from dataclasses import replace

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from survey_app.phrases import listed
from survey_app.ui import elements, start, state
from survey_app.ui.controls import LABELS


def show(session: state.Session) -> DeltaGenerator:
    """Returns the place for the button that saves the choices, which must wait for the report."""
    sources = list(session.reader.sources)
    with st.container(horizontal=True, vertical_alignment="center", key="top-bar"):
        st.title(elements.plain(listed((source.name for source in sources), 3)), anchor=False)
        if session.about:
            st.caption(session.about, width="content")
        if sources[0].name == start.TYPED:
            st.button("Edit the tally", on_click=start.edit_tally)
        if len(sources) == 2:
            _pool_toggle(session)
        if session.earlier:
            st.button("Undo", on_click=session.undo, icon=":material/undo:")
        place_to_save = st.container(width="content")
        with st.popover("Change files", key=state.widget_key("files")):
            start.survey_uploader("Open another survey, or load saved choices")
            if len(sources) == 1 or not _is_pooled(session):
                elements.uploader(
                    "Add the follow-up as a second file",
                    "follow-up",
                    lambda added: state.open_files([sources[0], *added], options=replace(session.options, pool=False)),
                )
            if len(sources) == 2 and not _is_pooled(session):
                elements.say(st.caption, f"First sample: {sources[0].name}. Follow-up: {sources[1].name}.")
                st.button("Swap the phases", on_click=state.open_files, args=(sources[::-1], "", session.options))
        st.button("Start page", on_click=state.forget, type="tertiary", help="Forgets these files and choices.")
    return place_to_save


def _is_pooled(session: state.Session) -> bool:
    return len(session.reader.sources) > 2 or session.options.pool or "file" in session.options.by


def _pool_toggle(session: state.Session) -> None:
    def pool(on: bool) -> None:
        by_origin = {"file", "sheet"} & set(session.options.by)
        session.choose(pool=on, **({"by": (), "group": ()} if by_origin else {}))

    about = "Two files are a first sample and its follow-up. Pool them if they are two sites, teams or visits."
    st.toggle(LABELS["pool"], help=about, **state.bound("pool-files", _is_pooled(session), pool))
