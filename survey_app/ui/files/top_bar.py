"""The open survey's name, and the ways to undo, to add files and to leave."""

from functools import partial

import streamlit as st

from survey_app.phrases import counted
from survey_app.ui import elements
from survey_app.ui.files import file_parts, typed_tally
from survey_app.ui.kept import kept_view
from survey_app.ui.session import state


def show(session: state.Session) -> None:
    first, *others = session.names
    with st.container(horizontal=True, vertical_alignment="center", key="top-bar"):
        title = f"A survey in {counted(len(session.names), 'file')}" if others else first
        st.title(elements.plain(session.name or title), anchor=False)
        if session.about:
            st.caption(session.about, width="content")
        else:
            kept_view.status_menu(session)
        if typed_tally.can_edit(session):
            st.button("Edit the tally", on_click=typed_tally.edit, args=(session,))
        if session.undo_steps:
            st.button("Undo", on_click=session.undo, icon=":material/undo:")
        with st.popover("Add another day", key=state.widget_key("add-files")):
            label = "More sightings, a table of sites or species, or saved choices"
            elements.uploader(label, "day", partial(file_parts.add, session), accept_multiple_files=True)
        with st.container(key="start-page", width="content"):
            _way_out(session)
        kept_view.show_trouble(session)


def _way_out(session: state.Session) -> None:
    if session.is_kept or session.about:
        st.button("Start page", on_click=state.begin, type="tertiary")
        return
    with st.popover("Start page", type="tertiary", key=state.widget_key("leaving")):
        st.markdown("This survey is not kept. To return to it later, first save it under **Not kept**.")
        st.button("Forget this survey", on_click=state.begin)
