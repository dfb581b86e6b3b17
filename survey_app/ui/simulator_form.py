"""The simulator: choose a community, and see each estimator against the known truth."""

import streamlit as st

from survey_app.estimators.communities import MODELS
from survey_app.report.sections import simulator
from survey_app.report.sections.simulator import COMMUNITIES, PLAN_SIZES, Scenario
from survey_app.survey import Survey
from survey_app.ui import elements, state


def show(survey: Survey | None = None) -> None:
    elements.heading("Would the method suit this site, and with what n?")
    session = state.current()
    communities = [key for key in COMMUNITIES if survey or key != "survey"]
    top, bottom = st.columns([2, 3, 1]), st.columns(4)
    usual = "survey" if survey else "trees"
    community = top[0].selectbox(
        "Community",
        communities,
        format_func=COMMUNITIES.__getitem__,
        **state.remembered(session, f"community-{usual}", usual),
    )
    richness = Scenario.richness
    if community in MODELS:
        richness = top[2].number_input("Species", 2, 5000, **state.remembered(session, "richness", richness))
    offered = sorted(
        {10, *PLAN_SIZES, 800, 1600, *([survey.first.size] if survey and 0 < survey.first.size <= 10_000 else [])}
    )
    kept = state.remembered(session, "sizes", list(PLAN_SIZES))
    offered = sorted({*offered, *st.session_state[kept["key"]]})
    sizes = top[1].multiselect("Sizes of first sample (n)", offered, **kept)
    flock = bottom[0].number_input(
        "Mean flock size",
        1.0,
        50.0,
        step=0.5,
        format="%g",
        help="1 means no clumping.",
        **state.remembered(session, "flock", 1.0),
    )
    budget = bottom[1].number_input(
        "Follow-up budget",
        1,
        10**9,
        None,
        100,
        placeholder="No limit",
        help="Cut each follow-up off at this many sightings.",
        **state.remembered(session, "budget", None),
    )
    surveys = bottom[2].number_input(
        "Surveys for each n", 100, 50_000, step=1000, **state.remembered(session, "surveys", Scenario.surveys)
    )
    seed = bottom[3].number_input("Seed", 0, 10**9, **state.remembered(session, "simulation-seed", 0))
    scenario = Scenario(community, richness, tuple(sorted(sizes)), surveys, flock, budget, seed)
    inputs = scenario, dict(survey.pooled) if survey and community == "survey" else None
    if st.button("Simulate", type="primary", disabled=not sizes):
        bar = st.progress(0.0, "Simulating…")
        st.session_state["simulation"] = (
            inputs,
            simulator.simulate(scenario, survey, lambda share: bar.progress(share, "Simulating…")),
        )
        bar.empty()
    made_from, simulation = st.session_state.get("simulation", (None, None))
    if made_from == inputs:  # a result is never shown under settings that did not make it
        _results(simulation)


def _results(simulation: simulator.Simulation) -> None:
    elements.say(st.caption, simulator.describe(simulation))
    sizes = simulation.scenario.sizes
    n = st.radio("First sample (n)", sizes, len(sizes) // 2, horizontal=True)
    elements.show_panel(simulator.errors_panel(simulation, n))
    if len(sizes) > 1:
        elements.show_panel(simulator.against_n_panel(simulation), fold_table=True)
    elements.show_panel(simulator.effort_panel(simulation))
