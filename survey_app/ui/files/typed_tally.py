"""A tally that is typed on the start page. It is a survey of one CSV file, and so is kept like any other."""

import io

import pandas as pd
import streamlit as st

from survey_app import workbook_format
from survey_app.reading.arguments import make_options
from survey_app.reading.cells.sources import Source
from survey_app.reading.interactive import sheet_choices
from survey_app.ui.kept import kept_view
from survey_app.ui.session import state

TAB, TYPED = "Type a tally", "typed_tally.csv"
_COLUMNS = [workbook_format.SPECIES, workbook_format.FIRST_SAMPLE, workbook_format.FOLLOW_UP]
_BLANK_ROWS = 6


def show() -> None:
    session, key = state.current(), state.widget_key("tally")
    tally = session.sources[0] if session.sources else _as_file(pd.DataFrame("", range(_BLANK_ROWS), _COLUMNS))
    if key not in st.session_state:  # the editor records its edits against the table that it opened with
        st.session_state["typed"] = _as_table(tally)
    st.caption("A row for each species, with its count in each phase. You can paste three columns from a spreadsheet.")
    edited = st.data_editor(st.session_state["typed"], num_rows="dynamic", hide_index=True, key=key, placeholder="")
    kept_view.show_trouble(session)
    is_done = st.button("Estimate richness", type="primary")
    if is_done or _as_file(edited) != tally:
        session.sources, session.is_being_typed = [_as_file(edited)], not is_done
        st.rerun()  # which saves it


def can_edit(session: state.Session) -> bool:
    """An upload may have the same name, but hold what the editor would garble."""
    try:
        return session.names == [TYPED] and _as_file(_as_table(session.sources[0])) == session.sources[0]
    except ValueError:
        return False


def edit(session: state.Session) -> None:
    """The choices wait as saved ones, so that a correction never reaches a row that has changed."""
    if choices := session.choices_with_recipe():
        options = make_options(choices=choices)
    else:
        options = sheet_choices.without_file(TYPED, session.preview(), session.options)
    draft = state.Session(session.sources, options=options, name=session.name, kept=session.kept, is_being_typed=True)
    draft.memory["start"] = TAB
    state.begin(draft)


def _as_file(table: pd.DataFrame) -> Source:
    return Source(TYPED, table.to_csv(index=False, lineterminator="\n").encode())


def _as_table(source: Source) -> pd.DataFrame:
    return pd.read_csv(io.BytesIO(source.data), dtype=str, keep_default_na=False, usecols=_COLUMNS)
