"""The simulator: choose a community, and see each estimator against the known truth."""

import streamlit as st

from survey_app.estimators.simulation import MODELS
from survey_app.model.survey import Survey
from survey_app.report.sections import simulator
from survey_app.report.sections.simulator import COMMUNITIES, PLAN_SIZES, Scenario
from survey_app.ui import elements
from survey_app.ui.controls import LABELS
from survey_app.ui.session import state

# Upper bounds on the settings, past which a simulation would hold up the page for too long.
_MOST_SPECIES, _LARGEST_N, _LARGEST_FLOCK, _LARGEST_BUDGET = 5000, 10_000, 50.0, 10**9


def show(survey: Survey | None = None) -> None:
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
        elements.show_text(st.caption, simulator.describe(simulation))
        n = st.radio("First sample (n)", scenario.sizes, len(scenario.sizes) // 2, horizontal=True)
        elements.show_panel(simulator.errors_panel(simulation, n))
        if len(scenario.sizes) > 1:
            elements.show_panel(simulator.against_n_panel(simulation))
        elements.show_panel(simulator.effort_panel(simulation))


def _scenario(survey: Survey | None) -> Scenario:
    """Draw the settings, and return what they describe."""
    communities = simulator.communities_for(survey)
    binding = state.remembered_among("community", communities)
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
    budget = st.number_input(LABELS["budget"], 1, _LARGEST_BUDGET, None, 100, help=about, width=170, **binding)
    binding = state.remembered(f"sizes-{noun}-{usual}", list(usual))
    offered.update(st.session_state[binding["key"]])
    sizes = st.multiselect(f"Sizes of first sample (n), in {noun}s", sorted(offered), width=520, **binding)
    return Scenario(community, richness, tuple(sorted(sizes)), flock=flock, budget=budget)
