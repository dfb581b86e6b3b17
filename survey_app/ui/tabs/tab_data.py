"""The names to review, the reader's notices and the rows left out."""

import streamlit as st

from survey_app.phrases import counted
from survey_app.reading.interactive.preview import left_out_rows
from survey_app.report.model import Report
from survey_app.report.sections import what_was_counted
from survey_app.report.sections.paper.methods import reading_summary
from survey_app.ui import elements
from survey_app.ui.controls import with_controls
from survey_app.ui.headline import untidy_names
from survey_app.ui.session import state


def show(session: state.Session, report: Report) -> None:
    untidy_names.review(session, report)
    elements.heading("What the reader did")
    summary = reading_summary(report)
    lines = [f"{summary[0].upper()}{summary[1:]}.", *(notice.message for notice in what_was_counted.notices(report))]
    st.markdown("\n".join(f"- {elements.plain(line)}" for line in lines))
    rows = left_out_rows(report.reading)
    if len(rows):
        total = sum(len(reason.rows) for account in report.reading.sightings.left_out for reason in account)
        title = f"{counted(total, report.reading.tables[0].table.row_noun)} left out"
        if total > len(rows):
            title += f", of which {len(rows):,} are shown"
        elements.heading(title)
        st.dataframe(rows.assign(Reason=rows["Reason"].map(with_controls)), hide_index=True)
