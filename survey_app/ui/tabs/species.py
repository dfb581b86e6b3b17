"""The list of species, and the choice of its columns."""

import streamlit as st

from survey_app.model.survey import SurveyError
from survey_app.report.model import Report
from survey_app.report.sections.species_table import MOST_COLUMNS_IN_A_FILE, TOTAL, SpeciesTable, species_table_panel
from survey_app.report.writers.files import csv_bytes
from survey_app.ui import elements
from survey_app.ui.controls import LABELS
from survey_app.ui.session import state


def show(session: state.Session, report: Report) -> None:
    table = SpeciesTable(report)
    try:
        panel = table.panel()
    except SurveyError as error:  # a column that was chosen has gone with its file
        st.error(elements.plain(str(error)))
        st.button("Show the usual columns", on_click=session.choose, kwargs={"species_column": ()})
        return
    shown = elements.search_row(panel, lambda: csv_bytes(species_table_panel(report, MOST_COLUMNS_IN_A_FILE).table))
    with st.container(horizontal=True):
        _controls(session, table)
    elements.table(panel, shown, TOTAL)
    st.caption(elements.plain(panel.note))


def _controls(session: state.Session, table: SpeciesTable) -> None:
    chosen = session.options.species_by
    kinds = [kind for kind in ("site", "group", "year") if kind == chosen or table.breakdown_by(kind)]
    by = state.bind_option(session, "species_by")
    st.selectbox(LABELS["species_by"], ["none", *kinds], None, str.capitalize, placeholder="Automatic", width=150, **by)
    st.pills(
        LABELS["species_column"],
        table.offered,
        selection_mode="multi",
        format_func=lambda name: elements.plain(table.header(name)),
        help="The reports have the same columns.",
        wrap=True,
        **state.bind("species_column", table.chosen(), lambda names: session.choose(species_column=names)),
    )
