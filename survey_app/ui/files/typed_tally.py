"""A tally that is typed on the start page. It is a survey of one CSV file, and so is kept like any other."""

import io

import pandas as pd
import streamlit as st

from survey_app import workbook_format
from survey_app.reading.arguments import make_options
from survey_app.reading.cells.sources import Source
from survey_app.reading.interactive import carried_choices
from survey_app.ui.kept import keeping, status
from survey_app.ui.session import state

TYPED = "typed_tally.csv"
_COLUMNS = [workbook_format.SPECIES, workbook_format.FIRST_SAMPLE, workbook_format.FOLLOW_UP]
_BLANK_ROWS = 6


def show() -> None:
    blank = _as_file(pd.DataFrame("", index=range(_BLANK_ROWS), columns=_COLUMNS))
    tally = st.session_state.get(state.TALLY) or state.Session([blank])
    st.caption(
        "One row for each species, with its count in each phase. You can paste three columns from a spreadsheet."
    )
    key = state.widget_key("tally")
    if key not in st.session_state:  # the editor records its edits against the table that it opened with
        st.session_state["typed-base"] = _as_table(tally.sources[0])
    edited = st.data_editor(
        st.session_state["typed-base"], num_rows="dynamic", hide_index=True, key=key, placeholder=""
    )
    if (typed := _as_file(edited)) != tally.sources[0]:
        st.session_state[state.TALLY] = tally = state.Session([typed], options=tally.options, kept=tally.kept)
        keeping.keep(tally)
    status.show_trouble(tally)
    if st.button("Estimate richness", type="primary"):
        state.begin(tally)
        st.rerun()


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
        options = carried_choices.without_file(TYPED, session.preview(), session.options)
    state.begin(None)
    st.session_state[state.TALLY] = state.Session(session.sources, options=options, kept=session.kept)


def _as_file(table: pd.DataFrame) -> Source:
    return Source(TYPED, table.to_csv(index=False, lineterminator="\n").encode())


def _as_table(source: Source) -> pd.DataFrame:
    return pd.read_csv(io.BytesIO(source.data), dtype=str, keep_default_na=False, usecols=_COLUMNS)
