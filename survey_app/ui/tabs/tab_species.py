"""The list of species, with each one's count by group or by site."""

import pandas as pd
import streamlit as st

from survey_app import workbook_format
from survey_app.report.model import Report
from survey_app.report.panel import Panel
from survey_app.report.result import Result
from survey_app.report.sections.species_table import MOST_COLUMNS_IN_A_FILE, TOTAL, species_table_panel
from survey_app.report.writers.spreadsheets import csv_bytes
from survey_app.ui import elements
from survey_app.ui.session import state

_ROW_HEIGHT = 35  # pixels
# The header and this many rows fit a laptop's screen under the title.
_MOST_UNSCROLLED = 15


def show(session: state.Session, report: Report, result: Result) -> None:
    def whole_table() -> bytes:
        return csv_bytes(species_table_panel(report, MOST_COLUMNS_IN_A_FILE).table)

    panel = species_table_panel(report)
    with st.container(horizontal=True, vertical_alignment="bottom"):
        elements.heading(panel.title)
        search = st.text_input("Search the table", placeholder="Search", label_visibility="collapsed", width=240)
        elements.download("CSV", whole_table, f"{panel.key}.csv", report, help="Download the whole table.")
    elements.show_text(st.caption, panel.note)
    shown = _totals_and_matches(panel, search.strip())
    columns = elements.column_formats(panel)
    columns[workbook_format.SPECIES] = st.column_config.TextColumn(width=elements.PINNED_NAME_WIDTH, pinned=True)
    height = _ROW_HEIGHT * (min(len(shown), _MOST_UNSCROLLED) + 1) + 2
    # On a phone, or with many sites, a last column would be out of sight.
    order = [workbook_format.SPECIES, TOTAL, *shown.columns.drop([workbook_format.SPECIES, TOTAL])]
    with st.container(gap=None):
        st.dataframe(shown, hide_index=True, column_order=order, column_config=columns, placeholder="–", height=height)
        elements.copy_button(panel)


def _totals_and_matches(panel: Panel, search: str) -> pd.DataFrame:
    """The totals come first on the page, where the end of a long list is out of sight. Any name or family may match."""
    assert panel.table is not None
    species, totals = panel.table.iloc[: -panel.total_rows], panel.table.iloc[-panel.total_rows :]
    if not search:
        return pd.concat([totals, species])
    names = species[[column for column in species if panel.decimals(column) is None]]
    return species[names.apply(lambda texts: texts.str.contains(search, case=False, regex=False)).any(axis=1)]
