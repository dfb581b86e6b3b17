"""Every cell that could not be read, each to correct or leave out where it is listed."""

from functools import partial

import streamlit as st

from survey_app.phrases import quoted
from survey_app.reading.records.bad_cells import BadCell
from survey_app.ui import elements
from survey_app.ui.controls import LABELS
from survey_app.ui.state import Session, bound, widget_key

# As many as fit on a laptop under the question.
_PAGE = 6


def show(session: Session, cells: list[BadCell], blocking: bool) -> None:
    if not cells:
        return
    pages = -(-len(cells) // _PAGE)
    with st.expander(LABELS["set_cell"], blocking, key=widget_key("cells-to-check")):
        page = min(session.memory.get("cell-page", 1), pages)
        with st.container(gap="xsmall"):
            for cell in cells[(page - 1) * _PAGE : page * _PAGE]:
                _cell(session, cell)
        if pages > 1:
            st.pagination(pages, **bound("cell-page", page, partial(session.memory.__setitem__, "cell-page")))


def _cell(session: Session, cell: BadCell) -> None:
    def correct(text: str) -> None:
        if text.strip():
            session.correct(cell.address, text.strip())

    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        species = f", {cell.species}" if cell.species else ""
        st.markdown(
            f"**{elements.plain(cell.address)}**{elements.plain(f'{species}: {quoted(cell.text)}')}",
            help=elements.plain(cell.why),
        )
        st.text_input(
            elements.plain(f"Read {cell.address} as"),
            placeholder="Read it as…",
            label_visibility="collapsed",
            width=160,
            **bound(f"cell-{cell.address}", "", correct),
        )
        st.button(
            "Leave out", key=widget_key(f"skip-{cell.address}"), on_click=session.correct, args=(cell.address, "0")
        )
