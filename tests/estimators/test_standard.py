"""The classical estimators and the curves, against other tools and against exact sums."""

import json
from fractions import Fraction
from itertools import combinations
from math import comb
from pathlib import Path

import numpy as np
import pytest
from scipy.special import xlogy
from scipy.stats import hypergeom

from survey_app import SurveyError, classical_estimates, diversity_curve
from survey_app.estimators.curves import Observed, Samples, default_sizes
from survey_app.estimators.hypergeometric import chance_missed, expected_j_log_j

PUBLISHED = json.loads((Path(__file__).parent / "published_results.json").read_text("utf-8"))["samples"]
AWKWARD = [
    ([21], None),
    ([1], None),
    ([6, 2], None),
    ([3, 3, 2, 1], None),
    ([1] * 12, None),
    ([5, 4, 2, 2], None),
    ([9, 4, 1, 1, 1], None),
    ([30, 1], None),
    ([1, 1, 5, 2], 5),
    ([1, 1], 1),
    ([2, 1, 1], 2),
    ([3, 3], 3),
    ([999_999_937, 500_000_000, 40, 2, 1, 1], None),
    ([1] * 9000 + [2] * 5000 + list(range(3, 53)) * 100, None),
]


@pytest.mark.parametrize("name", PUBLISHED)
def test_estimates_match_spader(name):
    sample = PUBLISHED[name]
    table = classical_estimates(sample["counts"], sample["units"])
    assert list(table.index) == list(sample["estimates"])
    for estimator, expected in sample["estimates"].items():
        # SpadeR's errors for iChao are too small, as the next test shows.
        columns = ["estimate"] if estimator.startswith("ichao") else ["estimate", "se", "low", "high"]
        assert list(table.loc[estimator, columns]) == pytest.approx(expected[: len(columns)], abs=0.001)


def test_ichao1_standard_error_is_near_its_spread_in_resampling():
    sample = PUBLISHED["bci_plot_1"]
    p = Observed(sample["counts"]).community()
    draws = np.random.default_rng(0).multinomial(sum(sample["counts"]), p, 300)
    tables = [classical_estimates(draw).loc["ichao1"] for draw in draws]
    spread = np.std([row["estimate"] for row in tables])
    assert np.sqrt(np.mean([row["se"] ** 2 for row in tables])) == pytest.approx(spread, rel=0.25)
    assert sample["estimates"]["ichao1"][1] < 0.75 * spread


@pytest.mark.parametrize("name", PUBLISHED)
def test_curves_match_inext(name):
    sample = PUBLISHED[name]
    expected = np.array(sample["curve"])
    curve = diversity_curve(
        sample["counts"], sizes=expected[expected[:, 1] == 0, 0], units=sample["units"], bootstrap=0
    )
    assert curve[["size", "q", "estimate", "coverage"]].to_numpy() == pytest.approx(expected, abs=1e-6)


def test_rarefaction_is_the_mean_over_every_subsample():
    individuals = [0] * 4 + [1] * 3 + [2, 3]
    shares = np.array([np.bincount(chosen, minlength=4) / 4 for chosen in combinations(individuals, 4)])
    expected = [(shares > 0).sum(1).mean(), np.exp(-xlogy(shares, shares).sum(1).mean()), 1 / (shares**2).sum(1).mean()]
    assert list(diversity_curve([4, 3, 1, 1], sizes=[4])["estimate"]) == pytest.approx(expected, rel=1e-12)


@pytest.mark.parametrize("units", [None, [12, 9, 5, 1, 9]])
def test_samples_of_different_sizes_give_together_what_each_gives_alone(units):
    counts = np.array([[9, 4, 1, 1, 2], [9, 0, 1, 1, 0], [1, 4, 2, 2, 0], [0, 0, 1, 0, 0], [4, 4, 1, 1, 1]])
    together, sizes = Samples(counts, np.array(units or counts.sum(1))), np.arange(1, 26)
    for q in (0, 1, 2):
        alone = [
            diversity_curve(row, q, sizes, units and units[i], bootstrap=0) for i, row in enumerate(counts.tolist())
        ]
        assert together.hill(q, sizes.astype(float)) == pytest.approx(np.array([curve["estimate"] for curve in alone]))
    assert together.coverage(sizes.astype(float)) == pytest.approx(np.array([curve["coverage"] for curve in alone]))


@pytest.mark.parametrize(
    ("x", "k", "n"), [(3, 5, 9), (1, 10**11, 10**12), (3, 10**9, 2 * 10**9), (10**11, 7, 10**12), (6, 5, 9)]
)
def test_chance_missed_keeps_its_digits(x, k, n):
    small, large = sorted((x, k))
    assert chance_missed(x, k, n) == pytest.approx(float(Fraction(comb(n - large, small), comb(n, small))), rel=1e-11)


def test_windows_and_moments_match_the_full_hypergeometric_sum():
    def full_sum(count, size):
        j = np.arange(size + 1)
        return hypergeom.pmf(j, 20_000, count, size) @ xlogy(j, j)

    counts, sizes = [1, 7, 300, 2600, 2700, 15_000, 19_999], [10, 3000, 19_990, 20_000]
    expected = np.array([[full_sum(count, size) for size in sizes] for count in counts])
    found = expected_j_log_j(np.array(counts, dtype=float), np.array(sizes, dtype=float), 20_000)
    assert found == pytest.approx(expected, rel=1e-9, abs=1e-9)


@pytest.mark.parametrize(("counts", "units"), AWKWARD, ids=lambda value: str(value)[:20])
def test_awkward_samples_get_a_finite_answer_or_a_reason(counts, units):
    for row in classical_estimates(counts, units).itertuples():
        if row.note:
            assert row.estimate is None
        else:
            assert np.isfinite([row.se, row.high]).all()
            assert len(counts) <= row.low <= row.estimate <= row.high
    curve = diversity_curve(counts, units=units)
    assert np.isfinite(curve.to_numpy()).all()
    assert curve["coverage"].between(-1e-12, 1 + 1e-12).all()
    assert (curve.groupby("q")["estimate"].diff().dropna() > -1e-6).all()
    assert curve.query(f"q == 0 and size == {units or sum(counts)}")["estimate"].item() == pytest.approx(len(counts))


def test_ace_says_why_it_is_undefined():
    assert "every rare species" in classical_estimates([40, 1, 1]).loc["ace", "note"]


def test_bands_are_seeded_and_as_wide_as_real_resampling():
    counts = PUBLISHED["bci"]["counts"]
    curve, same, other = (diversity_curve(counts, q=0, sizes=[500], bootstrap=200, seed=seed) for seed in (1, 1, 2))
    assert curve.equals(same)
    assert not curve.equals(other)
    draws = np.random.default_rng(0).multinomial(sum(counts), np.array(counts) / sum(counts), 200)
    spread = np.std([diversity_curve(draw, q=0, sizes=[500], bootstrap=0)["estimate"].item() for draw in draws])
    assert (curve["high"] - curve["estimate"]).item() == pytest.approx(1.96 * spread, rel=0.2)


@pytest.mark.parametrize("n", [21, 22, 65, 10**9])
def test_default_sizes_are_forty_up_to_double_and_include_n(n):
    sizes = default_sizes(n)
    assert (len(set(sizes)), sizes[0], sizes[19], sizes[-1]) == (40, 1, n, 2 * n)


@pytest.mark.parametrize("target", [0.5, 0.92, 0.99])
def test_size_for_coverage_is_the_first_to_reach_it(target):
    counts = PUBLISHED["small"]["counts"]
    size = Observed(counts).size_for_coverage(target)
    before, at = diversity_curve(counts, q=0, sizes=[size - 1, size], bootstrap=0)["coverage"]
    assert before < target <= at
    assert Observed(counts).coverage_at(sum(counts)) == pytest.approx(0.92402659)


@pytest.mark.parametrize(
    "arguments",
    [
        {"counts": []},
        {"counts": [2, -1]},
        {"counts": [6], "units": 5},
        {"counts": [2], "q": 3},
        {"counts": [2], "sizes": [0]},
    ],
)
def test_bad_input_is_refused(arguments):
    with pytest.raises(SurveyError):
        diversity_curve(**arguments)
