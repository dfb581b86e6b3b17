"""The list of species, and the choice of its columns."""

import pandas as pd
import streamlit as st

from survey_app import workbook_format
from survey_app.model.survey import SurveyError
from survey_app.report.model import Report
from survey_app.report.panel import Panel
from survey_app.report.sections.species_table import MOST_COLUMNS_IN_A_FILE, TOTAL, SpeciesTable, species_table_panel
from survey_app.report.writers.files import csv_bytes
from survey_app.ui import elements
from survey_app.ui.controls import LABELS
from survey_app.ui.session import state

_ROW_HEIGHT = 35  # pixels
# The header and this many rows fit a laptop's screen under the title.
_MOST_UNSCROLLED = 15


def show(session: state.Session, report: Report) -> None:
    def whole_table() -> bytes:
        return csv_bytes(species_table_panel(report, MOST_COLUMNS_IN_A_FILE).table)

    table = SpeciesTable(report)
    try:
        panel = table.panel()
    except SurveyError as error:  # a column that was chosen has gone with its file
        elements.show_text(st.error, str(error))
        st.button("Show the usual columns", on_click=session.choose, kwargs={"species_column": ()})
        return
    with st.container(horizontal=True, vertical_alignment="bottom"):
        elements.heading(panel.title)
        _breakdown_control(session, table)
        search = st.text_input("Search the table", placeholder="Search", label_visibility="collapsed", width=240)
        elements.save("CSV", whole_table, f"{panel.key}.csv", help="Download the whole table.")
    _columns_control(session, table)
    shown = _totals_and_matches(panel, search.strip())
    columns = elements.column_formats(panel)
    columns[workbook_format.SPECIES] = st.column_config.TextColumn(width=elements.PINNED_NAME_WIDTH, pinned=True)
    height = _ROW_HEIGHT * (min(len(shown), _MOST_UNSCROLLED) + 1) + 2
    # On a phone, or with many sites, a last column would be out of sight.
    order = sorted(shown.columns, key=lambda name: name not in (workbook_format.SPECIES, TOTAL))
    with st.container(gap=None):
        st.dataframe(shown, hide_index=True, column_order=order, column_config=columns, placeholder="–", height=height)
        elements.copy_button(panel)
    elements.show_text(st.caption, panel.note)


def _breakdown_control(session: state.Session, table: SpeciesTable) -> None:
    chosen = session.options.species_by
    kinds = [kind for kind in ("site", "group", "year") if kind == chosen or table.breakdown_by(kind)]
    by = state.bind_option(session, "species_by")
    st.selectbox(LABELS["species_by"], ["none", *kinds], None, str.capitalize, placeholder="Automatic", width=150, **by)


def _columns_control(session: state.Session, table: SpeciesTable) -> None:
    shown = state.bind("species_column", table.chosen(), lambda names: session.choose(species_column=names))
    st.pills(
        LABELS["species_column"],
        table.offered,
        selection_mode="multi",
        format_func=lambda name: elements.plain(table.header(name)),
        help="The reports have the same columns.",
        wrap=True,
        **shown,
    )


def _totals_and_matches(panel: Panel, search: str) -> pd.DataFrame:
    """The totals come first on the page, where the end of a long list is out of sight. Any name or family may match."""
    assert panel.table is not None
    rows = len(panel.table) - panel.total_rows
    species, totals = panel.table.iloc[:rows], panel.table.iloc[rows:]
    if not search:
        return pd.concat([totals, species])
    names = species[[column for column in species if panel.decimals(column) is None]]
    return species[names.apply(lambda texts: texts.str.contains(search, case=False, regex=False)).any(axis=1)]
