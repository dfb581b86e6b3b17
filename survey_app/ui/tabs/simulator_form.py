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
_MOST_SPECIES = 5000
_MOST_SURVEYS = 50_000
_LARGEST_N = 10_000
_LARGEST_FLOCK = 50.0
_LARGEST_BUDGET = 10**9
# With fewer surveys, the measured errors would be mostly noise.
_FEWEST_SURVEYS = 100
_SIZES_IN_UNITS = (2, 5, 10, *PLAN_SIZES)
_SIZES_IN_SIGHTINGS = (10, *PLAN_SIZES, 800, 1600)


def show(survey: Survey | None = None) -> None:
    elements.heading("Would the method suit this site, and with what n?")
    scenario = _scenario(survey)
    inputs = scenario, _what_is_drawn_from(scenario, survey)
    if st.button("Simulate", type="primary", disabled=not scenario.sizes):
        bar = st.progress(0.0, "Simulating…")
        simulation = simulator.simulate(scenario, survey, lambda share: bar.progress(share, "Simulating…"))
        st.session_state["simulation"] = inputs, simulation
        bar.empty()
    made_from, simulation = st.session_state.get("simulation", (None, None))
    if made_from == inputs:  # a result is never shown under settings that did not make it
        _results(simulation)


def _scenario(survey: Survey | None) -> Scenario:
    """Draw the settings, and return what they describe."""
    remembered = state.remembered
    communities = simulator.communities_for(survey)
    top, bottom = st.columns([2, 3, 1]), st.columns(4)
    binding = remembered(f"community-{communities[0]}-{len(communities)}", communities[0])
    community = top[0].selectbox("Community", communities, format_func=COMMUNITIES.__getitem__, **binding)
    richness = Scenario.richness
    if community in MODELS:
        richness = top[2].number_input("Species", 2, _MOST_SPECIES, **remembered("richness", richness))
    units = survey.units if survey and community == "units" else None
    noun = units.noun if units else "sighting"
    with top[1]:
        sizes = _sizes(survey, by_units=units is not None)
    flock = bottom[0].number_input(
        LABELS["flock"],
        1.0,
        _LARGEST_FLOCK,
        step=0.5,
        format="%g",
        help=f"Whole {noun}s are drawn, with their own flocks." if units else "1 means no clumping.",
        disabled=bool(units),
        **remembered("flock", 1.0),
    )
    budget = bottom[1].number_input(
        LABELS["budget"],
        1,
        _LARGEST_BUDGET,
        value=None,
        step=100,
        placeholder="No limit",
        help=f"Cut each follow-up off at this many {noun}s.",
        **remembered("budget", None),
    )
    surveys = bottom[2].number_input(
        LABELS["surveys"], _FEWEST_SURVEYS, _MOST_SURVEYS, step=1000, **remembered("surveys", Scenario.surveys)
    )
    seed = bottom[3].number_input("Seed", 0, elements.LARGEST_SEED, **remembered("simulation-seed", 0))
    return Scenario(community, richness, tuple(sorted(sizes)), surveys, 1.0 if units else flock, budget, seed)


def _sizes(survey: Survey | None, by_units: bool) -> list[int]:
    """The sizes of first sample to try. The survey's own is among those offered."""
    label = "Sizes of first sample (n)"
    if by_units and survey and survey.units:
        label += f", in {survey.units.noun}s"
        usual = simulator.unit_sizes(survey)
        offered = {*_SIZES_IN_UNITS, *usual, simulator.first_sample_units(survey)}
        binding = state.remembered(f"sizes-{survey.units.size}", list(usual))
    else:
        offered = set(_SIZES_IN_SIGHTINGS)
        if survey and 0 < survey.first.size <= _LARGEST_N:
            offered.add(survey.first.size)
        binding = state.remembered("sizes", list(PLAN_SIZES))
    chosen = st.session_state[binding["key"]]
    return st.multiselect(label, sorted({*offered, *chosen}), **binding)


def _what_is_drawn_from(scenario: Scenario, survey: Survey | None) -> object:
    """A value that changes whenever the part of the survey that the simulation uses does."""
    if survey and scenario.community == "survey":
        return dict(survey.pooled)
    if survey and survey.units and scenario.community == "units":
        return survey.units.size, hash(survey.units.unit.tobytes()), hash(survey.units.species.tobytes())
    return None


def _results(simulation: simulator.Simulation) -> None:
    elements.show_text(st.caption, simulator.describe(simulation))
    sizes = simulation.scenario.sizes
    n = st.radio("First sample (n)", sizes, len(sizes) // 2, horizontal=True)
    elements.show_panel(simulator.errors_panel(simulation, n))
    if len(sizes) > 1:
        elements.show_panel(simulator.against_n_panel(simulation), fold_table=True)
    elements.show_panel(simulator.effort_panel(simulation))
