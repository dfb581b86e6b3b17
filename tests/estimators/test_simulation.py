from itertools import islice

import numpy as np
import pandas as pd
import pytest

from survey_app import two_phase
from survey_app.estimators.inputs import as_survey
from survey_app.estimators.simulation import (
    MODELS,
    clumped_surveys,
    independent_surveys,
    model_community,
    run_trials,
    unit_surveys,
)
from survey_app.estimators.two_phase import m4, m4_star
from tests.benchmarks.panel import PANEL
from tests.estimators.enumeration import expectation

P = np.array([0.5, 0.3, 0.2])


def agrees(values, expected):
    return abs(np.mean(values) - expected) < 4 * np.std(values) / np.sqrt(len(values))


@pytest.mark.parametrize(("n", "m3", "printed"), [(3, 2.02, 2.488979), (6, 2.604582, 2.688976)])
def test_simulated_means_are_the_enumerated_expectations(n, m3, printed):
    drawn = independent_surveys(P, n, 200_000, np.random.default_rng(n))
    assert agrees((drawn.r > 0).sum(1), m3)
    assert agrees(m4(drawn.r, drawn.s), printed)
    assert agrees(m4_star(drawn.r, drawn.s), 3)
    assert ((drawn.r > 0) & (drawn.s == 1)).any(1).all()


@pytest.mark.parametrize("budget", [None, 4])
def test_both_simulators_match_enumeration_with_and_without_a_budget(budget):
    rng = np.random.default_rng(0)
    for drawn in (independent_surveys(P, 3, 100_000, rng, budget), clumped_surveys(P, 3, 4000, rng, 1.0, budget)):
        for estimator in (m4, lambda r, s: s.sum(1)):
            assert agrees(estimator(drawn.r, drawn.s), expectation(estimator, P, 3, budget or 130))


def test_clumping_biases_m4_star_but_not_m2():
    drawn = clumped_surveys(model_community("lognormal", 20), 30, 4000, np.random.default_rng(0), flock=4)
    assert agrees(drawn.m2, 20)
    assert m4_star(drawn.r, drawn.s).mean() < 18.5


def test_the_barro_colorado_table():
    trials = run_trials(PANEL["Barro Colorado trees"], [100], 20_000)
    errors = trials.errors.set_index("estimator")
    expected = {
        "m3": (-174, 175),
        "chao1_first": (-122, 126),
        "m4": (-35, 85),
        "m4_star": (-1, 121),
        "observed": (-43, 48),
        "chao1_both": (-24, 30),
    }
    for name, (bias, rmse) in expected.items():
        assert errors.loc[name, "bias"] == pytest.approx(bias, abs=0.5 + 4 * errors.loc[name, "bias_se"])
        assert errors.loc[name, "rmse"] == pytest.approx(rmse, rel=0.04)
    assert trials.effort["median_m"].item() == pytest.approx(3800, rel=0.04)


def test_trials_are_seeded_and_report_progress():
    steps = []
    trials = run_trials(P, [3, 6], 3000, seed=1, progress=steps.append)
    assert steps == sorted(steps)
    assert (len(steps), steps[-1]) == (4, 1)
    assert trials.errors.query("n == 6").reset_index(drop=True).equals(run_trials(P, [6], 3000, seed=1).errors)


def test_model_communities():
    assert all(model_community(model, 7).sum() == pytest.approx(1) for model in MODELS)
    assert model_community("broken-stick", 3) == pytest.approx([2 / 18, 5 / 18, 11 / 18])
    assert model_community("geometric", 30)[1] / model_community("geometric", 30)[0] == pytest.approx(0.8)


UNITS = pd.DataFrame([[1, 1, 0, 0], [0, 5, 1, 0], [0, 0, 0, 0], [0, 1, 0, 0]], columns=list("ABCD"))


def test_whole_units_are_drawn_until_the_rule_stops_them():
    for first, follow_up in islice(unit_surveys(as_survey(UNITS).units, 2, np.random.default_rng(0)), 60):
        assert first.size == 2
        assert follow_up.size == (two_phase(first, follow_up).completed_at if len(first.unit) else 0)


def test_trials_by_units_have_the_exact_means():
    trials = run_trials(as_survey(UNITS).units, [2], 3000)
    errors = trials.errors.set_index("estimator")
    for name, mean in {"m3": 2 * (1 - 0.75**2) + 1 - 0.25**2, "m4_star": 3, "m2": 3}.items():
        assert abs(errors.loc[name, "mean"] - mean) < 3.5 * errors.loc[name, "bias_se"]
    assert errors.loc["m4", "bias"] < -0.3
    assert list(errors.index) == ["m3", "m4", "m4_star", "m2", "observed", "chao2_first", "chao2_both"]


def test_a_budget_cuts_follow_ups_of_units_off():
    effort = run_trials(as_survey(pd.DataFrame(np.eye(4))).units, [1], 1500, budget=2).effort
    assert effort["finished"][0] == pytest.approx(1 - 0.75**2, abs=0.04)
    assert effort[["median_m", "high_m"]].isna().all(axis=None)
