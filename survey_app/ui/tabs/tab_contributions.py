"""Which species drive M4."""

from dataclasses import replace

import streamlit as st

from survey_app import workbook_format
from survey_app.report.model import Report
from survey_app.report.result import Result
from survey_app.report.sections import about_m4, contributions, wording
from survey_app.report.writers.files import csv_bytes
from survey_app.ui import elements
from survey_app.ui.session import state
from survey_app.ui.tabs import split_control


def show(session: state.Session, report: Report) -> None:
    result = (session.with_proposed_split() or report).whole
    if about := about_m4.explanation(result):
        elements.show_text(st.markdown, about)
    split_control.show(session, report)
    elements.show_panel(contributions.contributions_panel(result))
    if result.estimates.observed and not report.options.no_phases:
        _species(result)
    if contributions.has_sweep(result):
        elements.show_panel(contributions.sweep_panel(result))


def _species(result: Result) -> None:
    panel = contributions.species_panel(result)
    table = panel.table
    assert table is not None
    with st.container(horizontal=True, vertical_alignment="bottom"):
        elements.heading(panel.title)
        search = st.text_input("Search the species", placeholder="Search", label_visibility="collapsed", width=240)
        elements.save("CSV", lambda: csv_bytes(table), "species.csv", help="Download this table.")
    if panel.note:
        elements.show_text(st.caption, panel.note)
    shown = table[table[workbook_format.SPECIES].str.contains(search.strip(), case=False, regex=False)]
    # A new key drops the selection, which is by position, whenever other rows are shown.
    key = f"species-{hash(tuple(shown[workbook_format.SPECIES]))}"
    formatted = elements.column_formats(panel)
    formatted[workbook_format.SPECIES] = st.column_config.TextColumn(width=elements.PINNED_NAME_WIDTH, pinned=True)
    # On a phone, only the column beside the names is in view.
    order = sorted(table.columns, key=lambda name: name not in (workbook_format.SPECIES, contributions.CONTRIBUTION))
    picked = st.dataframe(
        shown,
        hide_index=True,
        column_order=order,
        column_config=formatted,
        placeholder="–",
        on_select="rerun",
        selection_mode="single-row",
        key=key,
    )
    elements.copy_button(replace(panel, table=shown))
    if len(shown):
        rows = picked["selection"]["rows"]
        arithmetic = wording.arithmetic(result, shown[workbook_format.SPECIES].iloc[rows[0] if rows else 0])
        if not rows:
            arithmetic += " Tick another row to see its arithmetic."
        elements.show_text(st.info, arithmetic)
