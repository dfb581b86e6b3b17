from collections import Counter
from fractions import Fraction
from itertools import permutations

import numpy as np
import pandas as pd
import pytest

from survey_app import Sample, Survey, SurveyError, two_phase
from survey_app.estimators.two_phase import m4, m4_star, starting_n
from tests.estimators.enumeration import count_law, expectation


def exact(value):
    return Fraction(value).limit_denominator(10_000)


def test_worked_example_in_exact_fractions():
    found = two_phase("ABACAB", "ADBAADBC", checklist="ABCD")
    assert (found.status, found.n, found.m, found.m3, found.observed, found.pending) == ("complete", 6, 8, 3, 4, [])
    assert [exact(c) for c in found.species["contribution"][:3]] == [Fraction(1, 12), Fraction(1, 9), Fraction(1, 6)]
    assert pd.isna(found.species["contribution"][3])
    values = (found.m4, found.m4_star, found.m1, found.m2, found.h1, found.h2)
    assert values == pytest.approx([121 / 36, 277 / 72, 2, 23 / 6, 31 / 21, 1], rel=1e-14)
    harmonic = [sum(Fraction(1, k) for k in range(1, wait)) for wait in (2, 4, 2, 10, 2, 3)]
    assert found.h3 == pytest.approx(float(sum(harmonic) / 6), rel=1e-14)
    assert found.m4_star_se == pytest.approx(1.189346, abs=1e-6)


@pytest.mark.parametrize(
    ("p", "n", "m3", "printed"),
    [((0.5, 0.5), 1, 1, 1.5), ((0.5, 0.3, 0.2), 3, 2.02, 2.488979), ((0.5, 0.3, 0.2), 6, 2.604582, 2.688976)],
)
def test_enumerated_expectations_under_the_stopping_rule(p, n, m3, printed):
    assert expectation(lambda r, s: (r > 0).sum(1), p, n) == pytest.approx(m3, abs=1e-6)
    assert expectation(m4, p, n) == pytest.approx(printed, abs=1e-6)
    assert expectation(m4_star, p, n) == pytest.approx(len(p), abs=1e-8)


def test_enumerated_expectation_with_a_fixed_follow_up():
    p = (0.5, 0.3, 0.2)
    mean = sum(
        a * b * m4(np.array(r), np.array(s)) for r, a in count_law(p, 3).items() for s, b in count_law(p, 4).items()
    )
    assert mean == pytest.approx(2.592567, abs=1e-6)


def test_m4_averages_m2_over_all_orders_and_m4_star_over_those_that_can_occur():
    results = [two_phase(a, b) for a in set(permutations("AABC")) for b in set(permutations("ABBCD"))]
    tally = two_phase(Counter("AABC"), Counter("ABBCD"))
    assert np.mean([result.m2 for result in results]) == pytest.approx(tally.m4)
    assert np.mean([result.m2 for result in results if result.completed_at == 5]) == pytest.approx(tally.m4_star)


@pytest.mark.parametrize("seed", range(8))
def test_mean_of_m2_round_a_ring_is_its_number_of_species(seed):
    rng = np.random.default_rng(seed)
    ring = list(np.repeat(rng.integers(0, 6, 10).astype(str), rng.integers(1, 4, 10)))
    n = int(rng.integers(1, len(ring)))
    laps = ring * 3
    values = [two_phase(laps[i : i + n], laps[i + n : i + n + len(ring)]).m2 for i in range(len(ring))]
    assert np.mean(values) == pytest.approx(len(set(ring)), rel=1e-12)


@pytest.mark.parametrize("seed", range(5))
def test_m4_ignores_the_order_within_a_phase(seed):
    rng = np.random.default_rng(seed)
    first, follow_up = rng.integers(0, 12, 25).astype(str), rng.integers(0, 15, 40).astype(str)
    shuffled = two_phase(list(rng.permutation(first)), list(rng.permutation(follow_up)))
    assert shuffled.m4 == pytest.approx(two_phase(Counter(first), Counter(follow_up)).m4, rel=1e-13)


@pytest.mark.parametrize("seed", range(10))
def test_flocks_give_what_their_single_sightings_give(seed):
    rng = np.random.default_rng(seed)
    log = Sample(tuple("ABCD"), rng.integers(0, 4, 40), rng.integers(1, 5, 40), True)
    singles, n = [log.names[i] for i in np.repeat(log.species, log.counts)], int(rng.integers(1, 20))
    flocks, expanded = two_phase(Survey(log.head(n), log.after(n))), two_phase(singles[:n], singles[n:])
    waits = [singles[j + 1 :].index(singles[j]) + 1 for j in range(n)]
    assert (flocks.m1, flocks.m2) == pytest.approx((waits[0], np.mean(waits)))
    for name in ("m4", "m4_star", "m4_star_se", "h2", "h3", "completed_at"):
        assert getattr(flocks, name) == pytest.approx(getattr(expanded, name))


@pytest.mark.parametrize(
    ("first", "follow_up", "stopping", "status", "gaps"),
    [
        ("AAB", "", "rule", "no_follow_up", {"m4": "no_follow_up", "m4_star": "no_follow_up", "m2": "no_follow_up"}),
        ("AAB", "AC", "rule", "incomplete", {"m4_star": "incomplete", "m2": "incomplete"}),
        ("AAB", "AB", "rule", "complete", {}),
        ({"A": 2, "B": 1}, {"A": 4, "B": 1}, "rule", "complete", {"m2": "no_order"}),
        ({"A": 2, "B": 1}, {"A": 4, "B": 2, "C": 1}, "rule", "complete", {"m4_star": "ran_on", "m2": "no_order"}),
        ("AAB", "AB", "fixed", "complete", {"m4_star": "fixed_size"}),
    ],
)
def test_each_status_gives_its_estimates_and_a_reason_for_the_rest(first, follow_up, stopping, status, gaps):
    found = two_phase(first, follow_up, stopping=stopping)
    assert found.status == status
    assert {key: found.gaps[key] for key in ("m4", "m4_star", "m2") if getattr(found, key) is None} == gaps


def test_m4_star_is_cut_at_completion_but_m4_uses_the_whole_follow_up():
    found = two_phase("ABACAB", "ADBAADBC" + "CCE")
    assert (found.m4_star, found.completed_at, found.m) == (pytest.approx(277 / 72), 8, 11)
    assert found.m4 == pytest.approx(3 + (12 / 4 + 12 / 3 + 12 / 4 - 7 / 4 - 7 / 3 - 7 / 2) / 6)


def test_an_estimate_below_the_species_seen_is_not_clamped():
    assert two_phase({"A": 1, "B": 9}, {"A": 1, "B": 1}).m4 == pytest.approx(2 + (3 - 11 / 2 - 11 / 10) / 10)


@pytest.mark.parametrize(
    ("checklist", "gap"), [(None, "no_checklist"), ("ABZ", "checklist_unseen"), ("A", "checklist_short")]
)
def test_h1_needs_a_full_checklist_all_of_it_seen(checklist, gap):
    assert two_phase("AB", "BA", checklist=checklist).gaps["h1"] == gap


def test_series_and_huge_counts():
    found = two_phase(pd.Series({"A": 4e11, "B": 1}), pd.Series({"A": 5e11, "B": 1}))
    assert found.m4 == pytest.approx(2 + (1e11 / 2) / (4e11 + 1))


@pytest.mark.parametrize(
    "first", [{"A": -1}, {"A": 1.5}, {"A": "many"}, {"A": float("nan")}, {}, ["A", None], {"A", "B"}]
)
def test_bad_input_is_refused(first):
    with pytest.raises(SurveyError, match="first sample"):
        two_phase(first, ["A"])


def test_the_starting_n_is_a_quarter_of_the_log_up_to_100():
    assert [starting_n(size) for size in (2, 63, 34_786)] == [1, 15, 100]
