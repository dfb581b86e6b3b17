"""The effort for more species, the forecast, the checklist, the field workbook and the simulator."""

import streamlit as st

from survey_app.report.field_log import field_log
from survey_app.report.model import Report
from survey_app.report.result import Result
from survey_app.report.sections import more_effort, planning
from survey_app.report.writers.as_html import checklist_html
from survey_app.report.writers.field_workbook import field_workbook
from survey_app.ui import elements
from survey_app.ui.controls import LABELS
from survey_app.ui.session import state
from survey_app.ui.tabs import simulator_form


def show(session: state.Session, report: Report) -> None:
    result = report.whole
    planned = result.as_first_sample
    if planned.forecast and result.has_fixed_size:
        elements.fold("If the follow-up is still going on", "follow-up", lambda: _follow_up(session, report, planned))
    elif planned.forecast and not report.options.no_phases:
        _follow_up(session, report, planned)
    elements.show_panel(more_effort.effort_panel(result))
    simulator_form.show(result.survey)


def _follow_up(session: state.Session, report: Report, result: Result) -> None:
    with st.container(horizontal=True, vertical_alignment="bottom"):
        if result.survey.counted:
            # Its name tells it from the blank one, and from one of an earlier day.
            name = f"field_workbook_{result.survey.pooled.size}_sightings.xlsx"
            about = "Holds your sightings so far, and tracks the follow-up offline in Excel or LibreOffice."
            elements.save("Field workbook", lambda: field_workbook(field_log(report.reading)), name, help=about)
        elements.save("Checklist to print", lambda: checklist_html(result, report.title).encode(), "still_to_find.html")
        if not result.survey.by_units:
            known = "Unknown" if result.rate is None else f"{result.rate:,.1f}, from the dates"
            rate = state.bind_option(session, "rate")
            st.number_input(LABELS["rate"], 0.1, None, None, 5.0, "%g", placeholder=known, width=260, **rate)
    elements.show_panel(planning.forecast_panel(result))
    elements.show_panel(planning.pending_panel(result))
