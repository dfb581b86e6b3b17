"""Which species drive M4."""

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
    shown = elements.search_row(panel, lambda: csv_bytes(panel.table))
    if panel.note:
        elements.show_text(st.caption, panel.note)
    names = tuple(shown[workbook_format.SPECIES])
    key = f"species-{hash(names)}"  # a new key drops the selection, which is by position
    picked = elements.table(
        panel, shown, contributions.CONTRIBUTION, on_select="rerun", selection_mode="single-row", key=key
    )
    if rows := picked["selection"]["rows"]:
        elements.show_text(st.info, wording.arithmetic(result, names[rows[0]]))
    elif names:
        elements.show_text(st.info, f"{wording.arithmetic(result, names[0])} Tick another row to see its arithmetic.")
