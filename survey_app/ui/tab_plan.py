"""The forecast, the checklist, the field workbook and the simulator."""

import streamlit as st

from survey_app.report.model import Report
from survey_app.report.result import Result
from survey_app.report.sections import planning
from survey_app.report.writers.as_html import checklist_html
from survey_app.report.writers.field_workbook import field_workbook
from survey_app.ui import elements, simulator_form, state
from survey_app.ui.controls import LABELS


def show(session: state.Session, report: Report, result: Result) -> None:
    if result.forecast:
        elements.show_panel(planning.forecast_panel(result))
        known = "Unknown" if result.rate is None else f"{result.rate:,.1f}, from the dates"
        st.number_input(
            LABELS["rate"],
            0.1,
            None,
            None,
            5.0,
            "%g",
            placeholder=known,
            width=260,
            **state.bound_option(session, "rate"),
        )
        elements.show_panel(planning.pending_panel(result))
    else:
        elements.say(st.caption, planning.forecast_panel(result).note)
    downloads = st.container(horizontal=True)
    simulator_form.show(result.survey if result.estimates.observed else None)
    if result.forecast:
        with downloads:  # filled last, because the workbook takes a moment
            elements.download(
                "Checklist to print", lambda: checklist_html(result, report.title), "still_to_find.html", result
            )
            about = "Holds your sightings so far, and tracks the follow-up offline in Excel or LibreOffice."
            elements.download(
                "Field workbook", lambda: field_workbook(result.survey), "field_workbook.xlsx", result, help=about
            )
