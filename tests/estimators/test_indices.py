"""Indices and similarities against exact fractions and the formulas as their authors wrote them."""

from math import comb, log, prod

import numpy as np
import pandas as pd
import pytest

from survey_app import SurveyError, classical_estimates, diversity_indices, similarity
from survey_app.estimators.indices import diversity_profile
from survey_app.estimators.overlap import clustered_order

COUNTS = [9, 5, 3, 2, 2, 1, 1, 1]


def test_indices_of_halves_and_quarters():
    found = diversity_indices({"a": 4, "b": 2, "c": 1, "d": 1, "e": 0})
    expected = {"observed": 4, "singletons": 2, "doubletons": 1, "shannon": 1.75 * log(2), "pielou": 7 / 8}
    expected |= {"simpson": 21 / 32, "inverse_simpson": 32 / 11, "inverse_simpson_estimated": 56 / 14}
    assert found[list(expected)].to_dict() == pytest.approx(expected)


def test_indices_that_a_sample_leaves_undefined():
    assert np.isnan(diversity_indices([7])["pielou"])
    assert diversity_indices([7])["shannon_estimated"] == pytest.approx(0)
    assert np.isnan(diversity_indices([1, 1, 1])["inverse_simpson_estimated"])


def test_a_table_of_units_is_incidence():
    found = diversity_indices(pd.DataFrame({"a": [5, 1, 2], "b": [0, 9, 0]}))
    assert found[["simpson", "inverse_simpson_estimated"]].tolist() == pytest.approx([3 / 8, 16 * (2 / 3) / 6])


def binom(top, k):
    return prod((top - i) / (i + 1) for i in range(k))


def test_the_estimated_profile_is_chao_and_josts_series():
    n, a = sum(COUNTS), 4 / (23 * 3 + 4)
    delta = [sum(x / n * comb(n - x, k) / comb(n - 1, k) for x in COUNTS) for k in range(n)]
    for q, estimated in diversity_profile(COUNTS).query("q != 1")[["q", "estimated"]].to_numpy():
        seen = sum(binom(q - 1, k) * (-1) ** k * delta[k] for k in range(n))
        unseen = 3 / n * (1 - a) ** (1 - n) * (a ** (q - 1) - sum(binom(q - 1, r) * (a - 1) ** r for r in range(n)))
        assert estimated == pytest.approx((seen + unseen) ** (1 / (1 - q)), rel=1e-6)


@pytest.mark.parametrize("units", [None, 10**6])
def test_a_large_profile_starts_at_chao_and_falls(units):
    counts = [10**6 // i**2 + 1 for i in range(2, 3000)]
    profile = diversity_profile(counts, units)
    assert profile["estimated"][0] == pytest.approx(classical_estimates(counts, units)["estimate"].iloc[0], rel=1e-5)
    assert profile["observed"][0] == len(counts)
    assert (profile[["observed", "estimated"]].diff().dropna() < 0).all(axis=None)


def test_similarity_by_hand():
    table = pd.DataFrame([[1, 2, 1, 6, 10, 0], [1, 2, 2, 1, None, 4]], index=["x", "y"])
    u, v = (10 + 9 / 10 * 2 / 4 * 7) / 20, (6 + 19 / 20 * 2 / 2 * 3) / 10
    assert similarity(table).iloc[0].to_dict() == {
        "group": "x",
        "other": "y",
        "shared": 4,
        "jaccard": pytest.approx(4 / 6),
        "sorensen": pytest.approx(8 / 10),
        "bray_curtis": pytest.approx(10 / 30),
        "chao_jaccard": pytest.approx(u * v / (u + v - u * v)),
        "shared_estimated": pytest.approx(4 + 19 / 20 * 4 / 2 + 9 / 10 * 4 / 4 + 19 / 20 * 9 / 10 / 4),
    }


def test_shared_species_without_doubletons_take_the_corrected_form():
    found = similarity({"x": {"a": 1, "b": 1, "c": 2}, "y": {"a": 1, "b": 1, "c": 3}})
    assert found["shared_estimated"].item() == pytest.approx(3 + 3 / 4 * 2 / 4 + 4 / 5 * 2 / 2 + 3 / 5 * 2 / 4)


def test_groups_with_nothing_or_everything_in_common():
    found = similarity([[3, 1, 0], [0, 0, 2], [3, 1, 0]])[["jaccard", "sorensen", "bray_curtis", "chao_jaccard"]]
    assert found.to_numpy().tolist() == [[0] * 4, [1] * 4, [0] * 4]


@pytest.mark.parametrize(
    ("table", "said"),
    [
        ([[1, 2]], "two groups"),
        ([[1, 2], [0, 0]], "Group 1 holds no sightings"),
        ([[1, 2], [0.5, 1]], "whole numbers"),
        (pd.DataFrame({"Site": ["x", "y"], "a": [1, 2]}), "names as the index"),
    ],
)
def test_a_bad_table_is_refused(table, said):
    with pytest.raises(SurveyError, match=said):
        similarity(table)


def test_like_groups_end_up_side_by_side():
    places = np.array([0.0, 0.9, 0.1, 1.0, 0.3])
    assert clustered_order(1 - abs(places - places[:, None])).tolist() in ([0, 2, 4, 1, 3], [3, 1, 4, 2, 0])
