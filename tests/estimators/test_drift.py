from dataclasses import replace
from itertools import combinations, permutations

import numpy as np
import pandas as pd
import pytest
from scipy.special import gammainc, gammaincc
from scipy.stats import chi2_contingency

from survey_app import Sample, Survey, drift_test
from survey_app.estimators.diagnostics import clumping, clumping_in_units
from survey_app.estimators.drift import drift_in_time
from survey_app.estimators.inputs import as_survey
from survey_app.estimators.simulation import model_community
from survey_app.model.survey import Units

P = model_community("lognormal", 40)


def visits(rng, units, p=P, size=15, flock=1):
    met = rng.poisson(size * p, (units, len(p)))
    return pd.DataFrame(met * rng.geometric(1 / flock, met.shape))


def test_p_is_the_share_of_all_splits_that_differ_as_much():
    table = visits(np.random.default_rng(3), 13)
    found = table.to_numpy() > 0
    scaled = found / np.sqrt(found.sum(1, keepdims=True))
    apart = [np.linalg.norm(scaled[list(rows)].mean(0) - scaled.mean(0)) for rows in combinations(range(13), 5)]
    test, r, s = drift_test(table[:5], table[5:]), found[:5].sum(0), found[5:].sum(0)
    assert test.p_value == pytest.approx(np.mean(np.array(apart) >= apart[0]), abs=0.04)
    assert test.observed == pytest.approx(np.abs(r / r.sum() - s / s.sum()).sum() / 2)
    assert (test.by_units, test.powerless, test) == (True, False, drift_test(as_survey(table[:5], table[5:])))


def test_flocks_raise_no_alarm_and_a_change_does():
    rng = np.random.default_rng(0)
    assert sum(drift_test(visits(rng, 8, flock=20), visits(rng, 24, flock=20)).found for _ in range(100)) <= 3
    early, late = visits(rng, 16, flock=20), visits(rng, 16, P[::-1], flock=20)
    assert drift_test(early, late).found
    assert drift_test(replace(as_survey(early, late), by_units=False)).by_units
    assert drift_in_time(as_survey(early, late).units).found


@pytest.mark.parametrize("first_units", [30, 5000])
@pytest.mark.parametrize("changed", [False, True])
def test_a_long_log_is_merged_and_thinned(first_units, changed):
    rng, size = np.random.default_rng(0), 20_000
    species = np.append(
        rng.choice(40, first_units, p=P[::-1] if changed else P), rng.choice(40, size - first_units, p=P)
    )
    units = Units(tuple(map(str, range(40))), np.arange(size), species, np.ones(size, dtype=int), np.arange(size))
    assert drift_test(units.head(first_units), units.after(first_units)).found == changed


def test_too_few_units_fall_back_on_sightings_only_if_those_look_independent():
    rng = np.random.default_rng(0)
    single = drift_test(visits(rng, 2, size=100), visits(rng, 3, P[::-1], size=100))
    assert (single.found, single.by_units, single.powerless) == (True, False, False)
    flocks = drift_test(visits(rng, 2, size=100, flock=9), visits(rng, 3, P[::-1], size=100, flock=9))
    assert (flocks.found, flocks.by_units, flocks.powerless) == (False, True, True)


@pytest.mark.parametrize(
    ("first", "follow_up"),
    [("AAB", None), ("AAB", "ABB"), (pd.DataFrame({"A": [1, 1]}), None), (pd.DataFrame({"A": [5]}),) * 2],
)
def test_what_cannot_be_tested_is_powerless(first, follow_up):
    test = drift_test(first, follow_up)
    assert (test.p_value, test.found, test.powerless) == (1, False, True)


def test_identical_units_do_not_differ():
    assert drift_test(*[pd.DataFrame(np.ones((30, 7)))] * 2).p_value == 1


def test_tallies_get_pearsons_test():
    r, s = [40, 25, 10], [50, 20, 45]
    assert drift_test(dict(enumerate(r)), dict(enumerate(s))).p_value == pytest.approx(chi2_contingency([r, s]).pvalue)


def test_great_flocks_in_a_log_without_units_raise_no_alarm():
    rng, names = np.random.default_rng(0), tuple(map(str, range(40)))

    def log(rows):
        return Sample(names, rng.choice(40, rows, p=P), np.ceil(rng.lognormal(0, 2, rows)).astype(int), True)

    assert sum(drift_test(Survey(log(100), log(300))).found for _ in range(200)) <= 4


def test_clumping_in_units_has_the_exact_mean_and_variance():
    def repeats(order):
        return sum(unit.count(x) * (unit.count(x) - 1) / len(unit) for unit in (order[:4], order[4:7]) for x in "ABC")

    dealt = [repeats(order) for order in set(permutations("AAAABBBC"))]
    seen, mean, variance = repeats("AAAABBCB"), np.mean(dealt), np.var(dealt)
    between = mean + 3 - (16 + 9 + 1) / 8
    tails = (
        gammainc(seen * mean / variance, mean**2 / variance),
        gammaincc(between**2 / variance, (between + seen - mean) * between / variance),
    )
    test = clumping_in_units(as_survey(pd.DataFrame([[4, 0, 0], [0, 2, 1], [0, 1, 0], [0, 0, 0]])).units)
    assert (test.observed, test.expected, test.p_value) == pytest.approx((seen / 5, mean / 5, max(tails)))


@pytest.mark.parametrize(("units", "size"), [(3, 500), (30, 15), (200, 1)])
def test_species_that_gather_in_units_are_found_and_others_are_not(units, size):
    rng = np.random.default_rng(0)
    tests = [clumping(as_survey(visits(rng, units, size=size))) for _ in range(200)]
    assert sum(bool(test and test.found) for test in tests) <= 5
    assert clumping(as_survey(visits(rng, units, size=size, flock=3))).found
    assert clumping(as_survey(visits(rng, units, size=size) > 0)) is None
