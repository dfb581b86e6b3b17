"""The effort for more species, the forecast, the checklist, the field workbook and the simulator."""

import streamlit as st

from survey_app.estimators.simulation import MODELS
from survey_app.model.survey import Survey
from survey_app.report.model import Report
from survey_app.report.result import Result
from survey_app.report.sections import more_effort, planning, simulator
from survey_app.report.sections.simulator import COMMUNITIES, PLAN_SIZES, Scenario
from survey_app.report.writers.as_html import checklist_html
from survey_app.report.writers.field_workbook import field_log, field_workbook
from survey_app.ui import elements
from survey_app.ui.controls import LABELS
from survey_app.ui.session import state

# Upper bounds on the settings, past which a simulation would hold up the page for too long.
_MOST_SPECIES, _LARGEST_N, _LARGEST_FLOCK, _LARGEST_BUDGET = 5000, 10_000, 50.0, 10**9


def show(session: state.Session, report: Report) -> None:
    result = report.whole
    planned = result.as_first_sample
    if planned.forecast and result.has_fixed_size:
        elements.fold("If the follow-up is still going on", "follow-up", lambda: _follow_up(session, report, planned))
    elif planned.forecast and not report.options.no_phases:
        _follow_up(session, report, planned)
    elements.show_panel(more_effort.effort_panel(result))
    show_simulator(result.survey)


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
    elements.show_panel(planning.pending_panels(result)[0])


def show_simulator(survey: Survey | None = None) -> None:
    elements.heading("Would the method suit this site, and with what n?")
    with st.container(horizontal=True, vertical_alignment="bottom"):
        scenario = _scenario(survey)
    if st.button("Simulate", type="primary", disabled=not scenario.sizes):
        bar = st.progress(0.0, "Simulating…")
        simulation = simulator.simulate(scenario, survey, lambda share: bar.progress(share, "Simulating…"))
        st.session_state["simulation"] = survey, simulation
        bar.empty()
    drawn_from, simulation = st.session_state.get("simulation", (None, None))
    # A result is never shown under settings that did not make it.
    if simulation and drawn_from is survey and simulation.scenario == scenario:
        st.caption(elements.plain(simulator.describe(simulation)))
        n = st.radio("First sample (n)", scenario.sizes, len(scenario.sizes) // 2, horizontal=True)
        elements.show_panel(simulator.errors_panel(simulation, n))
        if len(scenario.sizes) > 1:
            elements.show_panel(simulator.against_n_panel(simulation))
        elements.show_panel(simulator.effort_panel(simulation))


def _scenario(survey: Survey | None) -> Scenario:
    """Draw the settings, and return what they describe."""
    communities = simulator.communities_for(survey)
    binding = state.remembered("community", among=communities)
    community = st.selectbox("Community", communities, format_func=COMMUNITIES.__getitem__, width=330, **binding)
    richness, flock = Scenario.richness, Scenario.flock
    if community in MODELS:
        richness = st.number_input("Species", 2, _MOST_SPECIES, width=140, **state.remembered("richness", richness))
    if survey and survey.units and community == "units":
        noun, usual = survey.units.noun, simulator.unit_sizes(survey)
        offered = {2, 5, 10, *PLAN_SIZES, *usual, simulator.first_sample_units(survey)}
    else:
        noun, usual, offered = "sighting", PLAN_SIZES, {10, *PLAN_SIZES, 800, 1600}
        if survey and 0 < survey.first.size <= _LARGEST_N:
            offered.add(survey.first.size)
        binding, about = state.remembered("flock", flock), "1 means no clumping."
        flock = st.number_input(LABELS["flock"], 1.0, _LARGEST_FLOCK, step=0.5, help=about, width=150, **binding)
    binding, about = state.remembered("budget", None), f"Cut each follow-up off at this many {noun}s."
    binding["placeholder"] = "No limit"
    budget = st.number_input(LABELS["budget"], 1, _LARGEST_BUDGET, None, 100, help=about, width=170, **binding)
    binding = state.remembered(f"sizes-{noun}-{usual}", list(usual))
    offered.update(st.session_state[binding["key"]])
    sizes = st.multiselect(f"Sizes of first sample (n), in {noun}s", sorted(offered), width=520, **binding)
    return Scenario(community, richness, tuple(sorted(sizes)), flock=flock, budget=budget)
