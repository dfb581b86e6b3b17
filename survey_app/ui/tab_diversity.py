"""The standard estimators, the curves, and the checks of the assumptions."""

import streamlit as st

from survey_app.options import Options
from survey_app.reading.files.sources import Source
from survey_app.reading.side_files import read_checklist
from survey_app.report.model import Report
from survey_app.report.result import Result
from survey_app.report.sections import contributions, diversity
from survey_app.ui import elements, state
from survey_app.ui.controls import LABELS


def show(session: state.Session, report: Report, result: Result) -> None:
    if not result.estimates.observed:
        st.info("This group has no sightings.")
        return
    elements.show_panel(diversity.standard_panel(result), fold_table=True)
    elements.show_panel(diversity.checks_panel(result))
    basis = result.basis()
    if result.basis("abundance") and result.basis("incidence"):
        kinds = {"Sightings": "abundance", "Sample units": "incidence"}
        basis = result.basis(
            kinds[
                st.radio(
                    "Curves and coverage by", kinds, horizontal=True, **state.remembered(session, "basis", "Sightings")
                )
            ]
        )
    elements.show_panel(diversity.curves_panel(basis))
    left, right = st.columns([3, 1], vertical_alignment="center")
    with left:
        elements.show_panel(diversity.coverage_panel(basis))
    store = state.bound(
        "target", session.options.target_coverage * 100, lambda new: session.choose(target_coverage=round(new / 100, 6))
    )
    right.number_input(LABELS["target_coverage"], 1.0, 99.99, step=0.5, format="%g", **store)
    for column, panel in zip(
        st.columns(2), (diversity.accumulation_panel(result), diversity.rank_panel(result)), strict=True
    ):
        with column:
            elements.show_panel(panel)
    elements.show_panel(contributions.order_panel(result))

    def take(sources: list[Source]) -> None:
        session.choose(
            checklist=read_checklist(sources[0]) if sources else None,
            checklist_file=sources[0].name if sources else Options.checklist_file,
        )

    if result.survey.pooled.ordered:
        elements.uploader(LABELS["checklist"], "checklist", take)
