"""Every cell that could not be read, each to correct or leave out where it is listed."""

import math

import streamlit as st

from survey_app.phrases import quoted
from survey_app.reading.apply.records.bad_cells import MOST_LISTED, BadCell
from survey_app.reading.interactive.cell_choices import with_cell
from survey_app.ui import elements
from survey_app.ui.controls import LABELS
from survey_app.ui.session.state import Session, bind, widget_key

# As many as fit on a laptop under the question.
_CELLS_A_PAGE = 6


def show(session: Session, cells: list[BadCell]) -> None:
    if not cells:
        return
    pages = math.ceil(len(cells) / _CELLS_A_PAGE)
    page = min(session.memory.get("cell-page", 1), pages)
    with st.expander(LABELS["set_cell"], key=widget_key("cells-to-check"), type="compact"), st.container(gap="xsmall"):
        for cell in cells[(page - 1) * _CELLS_A_PAGE : page * _CELLS_A_PAGE]:
            _cell(session, cell)
        if pages > 1:
            st.pagination(pages, **bind("cell-page", page, lambda new: session.memory.update({"cell-page": new})))
        if len(cells) == MOST_LISTED:
            st.caption(f"These are the first {MOST_LISTED:,}.")


def _cell(session: Session, cell: BadCell) -> None:
    def read_as(text: str) -> None:
        session.set_options(with_cell(session.preview(), session.options, cell, text.strip()))

    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        what = elements.plain(f"{cell.species}: {quoted(cell.text)}" if cell.species else quoted(cell.text))
        st.markdown(f"**{elements.plain(cell.address)}** {what}", help=elements.plain(f"It {cell.why}"), width=360)
        label = elements.plain(f"Read {cell.address} as")
        binding = bind(f"cell-{cell.address}", "", read_as)
        st.text_input(label, placeholder="Read it as…", label_visibility="collapsed", width=150, **binding)
        st.button("Leave out", key=widget_key(f"skip-{cell.address}"), on_click=read_as, args=("",))
