"""The open survey's name, and the ways to add a day or change files."""

import streamlit as st

from survey_app.phrases import counted
from survey_app.ui import elements
from survey_app.ui.files import file_list, start, typed_tally
from survey_app.ui.kept import status
from survey_app.ui.session import state


def show(session: state.Session) -> None:
    first, *others = session.names
    with st.container(horizontal=True, vertical_alignment="center", key="top-bar"):
        title = f"A survey in {counted(len(session.names), 'file')}" if others else first
        st.title(elements.plain(session.kept.name or title), anchor=False)
        if session.about:
            st.caption(session.about, width="content")
        if not session.is_example:
            status.menu(session)
        if typed_tally.can_edit(session):
            st.button("Edit the tally", on_click=typed_tally.edit, args=(session,))
        if session.undo_steps:
            st.button("Undo", on_click=session.undo, icon=":material/undo:")
        file_list.add_button(session)
        with st.popover("Change files", key=state.widget_key("files")):
            start.survey_uploader("Open another survey in place of this one, or load saved choices")
        with st.container(key="start-page", width="content"):
            _way_out(session)
        status.show_trouble(session)


def _way_out(session: state.Session) -> None:
    if status.is_safe(session):
        st.button("Start page", on_click=state.begin, args=(None,), type="tertiary")
        return
    with st.popover("Start page", type="tertiary", key=state.widget_key("leaving")):
        st.markdown("This survey is not kept. To return to it later, first save it under **Not kept**.")
        st.button("Forget this survey", on_click=state.begin, args=(None,))
