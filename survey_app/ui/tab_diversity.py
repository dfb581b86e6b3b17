"""The standard estimators, the curves, and the checks of the assumptions."""

import streamlit as st

from survey_app.estimators.outlook import REACH
from survey_app.options import Options
from survey_app.reading.files.sources import Source
from survey_app.reading.side_files import read_checklist
from survey_app.report.model import Report
from survey_app.report.result import Result
from survey_app.report.sections import contributions, diversity, more_effort
from survey_app.ui import elements, state
from survey_app.ui.controls import LABELS


def show(session: state.Session, report: Report, result: Result) -> None:
    if not result.estimates.observed:
        st.info("This group has no sightings.")
        return
    _more_effort(session, result)
    elements.show_panel(diversity.standard_panel(result), fold_table=True)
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
    elements.show_panel(diversity.rank_panel(result))
    elements.show_panel(contributions.order_panel(result))

    def take(sources: list[Source]) -> None:
        session.choose(
            checklist=read_checklist(sources[0]) if sources else None,
            checklist_file=sources[0].name if sources else Options.checklist_file,
        )

    if result.survey.pooled.ordered:
        elements.uploader(LABELS["checklist"], "checklist", take)


def _more_effort(session: state.Session, result: Result) -> None:
    elements.show_panel(more_effort.accumulation_panel(result))
    if result.outlook:
        store = state.bound("more", result.more, lambda more: session.choose(more=more))
        label = f"{LABELS['more']}, in {result.effort_noun}s"
        st.number_input(
            label, 1, REACH * result.outlook.size, step=max(1, result.outlook.size // 4), width=260, **store
        )
