from itertools import pairwise, permutations

import numpy as np
import pytest
from scipy.special import gammainc
from scipy.stats import chi2_contingency

from survey_app.estimators.diagnostics import clumping
from survey_app.estimators.drift import drift
from survey_app.estimators.inputs import as_survey
from survey_app.estimators.simulation import model_community
from survey_app.model.survey import Sample

P = model_community("lognormal", 40)


def log(rng, size, flock=1.0, p=P):
    return Sample(
        tuple(map(str, range(len(p)))), rng.choice(len(p), size, p=p), rng.geometric(1 / flock, size), True
    ).head(size)


def test_the_runs_test_has_the_exact_mean_and_variance():
    repeats = [sum(a == b for a, b in pairwise(order)) for order in permutations("AAABBCD")]
    found, scale = clumping(as_survey("AAABBCD").first), np.var(repeats) / np.mean(repeats)
    assert (found.observed, found.expected) == pytest.approx((3 / 6, np.mean(repeats) / 6))
    assert found.p_value == pytest.approx(gammainc(3 / scale, np.mean(repeats) / scale))


def test_drift_is_pearsons_test():
    r, s = np.array([40, 25, 10]), np.array([50, 20, 45])
    assert drift(r, s).p_value == pytest.approx(chi2_contingency([r, s]).pvalue)


@pytest.mark.parametrize(("flock", "clumped"), [(1, 0), (2, 1)])
def test_clumping_is_found_and_is_not_taken_for_drift(flock, clumped):
    rng = np.random.default_rng(0)
    logs = [log(rng, 600, flock) for _ in range(300)]
    assert np.mean([clumping(sample).found for sample in logs]) == pytest.approx(clumped, abs=0.03)
    assert (
        np.mean([drift(sample.head(100).totals, sample.after(100).totals, clumping(sample)).found for sample in logs])
        < 0.04
    )


def test_a_changed_community_is_found():
    rng = np.random.default_rng(0)
    assert drift(log(rng, 100).totals, log(rng, 500, p=P[::-1]).totals).found


def test_no_verdict_without_the_data_for_one():
    assert clumping(as_survey({"A": 9, "B": 9}).first) is None
    assert drift(np.array([3, 1]), np.array([2, 2])) is None
