"""What more effort would find and the usual indices, with the other estimators and the curves folded below."""

import streamlit as st

from survey_app.options import Options
from survey_app.reading.cells.sources import Source
from survey_app.reading.choices.name_lists import read_checklist
from survey_app.report.model import Report
from survey_app.report.result import Result
from survey_app.report.sections import contributions, diversity, more_effort
from survey_app.ui import elements
from survey_app.ui.controls import LABELS
from survey_app.ui.session import state


def show(session: state.Session, report: Report) -> None:
    result = report.whole
    _more_effort(session, result)
    elements.show_panel(diversity.indices_panel(result))
    title = "Chao, ACE and jackknife estimates"
    elements.fold(title, "standard", lambda: elements.show_body(diversity.standard_panel(result)))
    elements.fold("Rarefaction and coverage", "rarefaction", lambda: _curves(session, result))
    elements.fold("Estimates from the order of sightings", "order", lambda: _order_estimates(session, result))


def basis_control(session: state.Session, in_use: str) -> None:
    def store(by: str) -> None:
        session.choose(curves_by=by, compare_size=None)  # a size in sightings means nothing in units

    about = "Sightings are taken as independent. Sample units, such as plots or visits, allow for flocks and patches."
    offered = {"Sightings": "sightings", "Sample units": "units"}
    elements.choice(LABELS["curves_by"], offered, in_use, store, help=about, width=170)


def _curves(session: state.Session, result: Result) -> None:
    basis, percent = result.curve_basis, session.options.target_coverage * 100
    with st.container(horizontal=True):
        if basis and result.basis("abundance") and result.basis("incidence"):
            basis_control(session, "sightings" if basis.units is None else "units")
        target = state.bind("target", percent, lambda new: session.choose(target_coverage=round(new / 100, 6)))
        st.number_input(LABELS["target_coverage"], *elements.COVERAGE_RANGE, step=0.5, format="%g", width=170, **target)
    elements.show_body(diversity.coverage_panel(basis))
    elements.show_body(diversity.curves_panel(basis))


def _order_estimates(session: state.Session, result: Result) -> None:
    elements.show_body(contributions.order_panel(result))

    def take(sources: list[Source]) -> None:
        session.choose(checklist=read_checklist(sources[0]), checklist_file=sources[0].name)

    if result.survey.pooled.ordered:
        elements.uploader(LABELS["checklist"], "checklist", take)
    if session.options.checklist is not None:
        dropped = {"checklist": None, "checklist_file": Options.checklist_file}
        st.button(elements.plain(f"Remove {session.options.checklist_file}"), on_click=session.choose, kwargs=dropped)


def _more_effort(session: state.Session, result: Result) -> None:
    elements.show_panel(more_effort.accumulation_panel(result))
    if result.prediction_fit and result.more:
        binding = state.bind("more", result.more, lambda more: session.choose(more=more))
        label = f"{LABELS['more']}, in {result.effort_noun}s"
        step = max(1, result.prediction_fit.size // 4)
        st.number_input(label, 1, result.most_further_effort, step=step, width=260, **binding)
