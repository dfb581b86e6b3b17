"""Saving the choices, and dropping saved ones that no longer fit. Saved choices are uploaded like any other file."""

from pathlib import PurePath

import streamlit as st

from survey_app.model.survey import SurveyError, Undecided
from survey_app.reading.choices.fitting import unfit_notices
from survey_app.report.model import Report
from survey_app.report.writers.exports import EXPORTS
from survey_app.ui import elements
from survey_app.ui.session.state import Session


def save_button(report: Report) -> None:
    export = EXPORTS["choices"]
    name = PurePath(report.reading.sources[0].name).stem + export.suffix
    about = "One small file. Upload it with this survey, or a longer one, to get this report again."
    elements.download(export.label, lambda: export.write(report), name, report, help=about)


def show_unfit(session: Session, report: Report | None, problem: SurveyError | None) -> None:
    """Offer to drop the saved choices that do not fit. With no report to warn of them, warn of them here."""
    if problem:
        for notice in unfit_notices(session.options):
            if isinstance(problem, Undecided) or notice.message not in str(problem):
                elements.show_text(st.warning, notice.message)
    if (report.options if report else session.options).saved:
        about = "Until then they stay in the file when you save it again."
        st.button("Drop the choices that do not fit", on_click=lambda: session.choose(saved=()), help=about)
