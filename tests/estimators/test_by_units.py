from dataclasses import replace
from fractions import Fraction
from itertools import permutations, product
from math import prod

import numpy as np
import pandas as pd
import pytest

from survey_app import SurveyError, classical_estimates, diversity_curve, forecast_follow_up, two_phase
from survey_app.estimators.forecast import Forecast
from survey_app.estimators.inputs import as_survey
from survey_app.estimators.simulation import model_community


def table(units):
    """A row for each unit, from the letters of its species."""
    return pd.DataFrame([[unit.count(name) for name in "ABCDEF"] for unit in units], columns=list("ABCDEF"))


def by_units(first, follow_up, **options):
    return two_phase(table(first), table(follow_up), **options)


def m2(first, follow_up):
    """The mean over the first sample's units of their species' return times, by looking ahead."""
    units = [*first, *follow_up]
    waits = [
        next(k for k in range(1, len(units)) if name in units[j + k]) for j in range(len(first)) for name in units[j]
    ]
    return Fraction(sum(waits), len(first))


def test_worked_example_in_exact_fractions():
    found = by_units(["AB", "AC", "A"], ["AD", "B", "AB", "AC"])
    assert (found.by_units, found.status, found.n, found.m, found.completed_at) == (True, "complete", 3, 4, 4)
    assert (found.m3, found.m4, found.m4_star, found.m2, found.m1) == pytest.approx((3, 113 / 36, 32 / 9, 4, 5), 1e-14)
    assert found.species[["r", "s"]].to_numpy().tolist() == [[3, 3], [1, 2], [1, 1], [0, 1]]
    assert list(found.species["contribution"][:3]) == pytest.approx([1 / 12, -1 / 9, 1 / 6], rel=1e-14)
    assert found.gaps == dict.fromkeys(("h1", "h2", "h3"), "by_units")
    assert found.m4_star_se is None


@pytest.mark.parametrize(
    ("first", "follow_up"),
    [
        (["AB", "AC", "A"], ["AD", "B", "AB", "AC"]),
        (["ABE", "", "CD"], ["AB", "", "ACF", "AF", "ADEB"]),
        (["AB"], ["AB"]),
    ],
)
def test_m4_averages_m2_over_all_orders_and_m4_star_over_those_that_can_occur(first, follow_up):
    orders = list(product(permutations(first), permutations(follow_up)))
    possible = [(a, b) for a, b in orders if set("".join(a)) - set("".join(b[:-1]))]
    found = by_units(first, follow_up)
    assert found.m2 == pytest.approx(float(m2(first, follow_up)), rel=1e-13)
    assert found.m4 == pytest.approx(float(sum(m2(*order) for order in orders) / len(orders)), rel=1e-13)
    assert found.m4_star == pytest.approx(float(sum(m2(*order) for order in possible) / len(possible)), rel=1e-13)


def test_m4_star_is_unbiased_over_every_survey_of_a_tiny_community():
    chances, mean = {"AB": 0.5, "BC": 0.4, "": 0.1}, 0.0
    for first in product(chances, repeat=2):
        wanted = set("".join(first))
        # A follow-up is kept as its units in alphabetical order, until the one that completes it.
        going = {(): prod(chances[unit] for unit in first)} if wanted else {}
        while going:
            after = {}
            for (units, chance), unit in product(going.items(), chances):
                if wanted <= set("".join(units) + unit):
                    mean += chance * chances[unit] * _m4_star(first, (*units, unit))
                elif chance > 1e-9:
                    key = tuple(sorted((*units, unit)))
                    after[key] = after.get(key, 0) + chance * chances[unit]
            going = after
    assert mean == pytest.approx(3, abs=1e-4)


def _m4_star(first, follow_up, kinds=("AB", "BC", "")):
    which = np.array([kinds.index(unit) for unit in (*first, *follow_up)])
    return two_phase(replace(KINDS, units=KINDS.units.take(which), first_units=len(first))).m4_star


KINDS = as_survey(table(["AB", "BC", ""]))


@pytest.mark.parametrize("seed", range(6))
def test_units_of_one_sighting_give_what_the_sightings_give(seed):
    log = list(np.random.default_rng(seed).choice(list("ABCDEF"), 70))
    units, sightings = by_units(log[:9], log[9:]), two_phase(log[:9], log[9:])
    assert sightings.status == "complete"
    for name in ("n", "m", "m3", "m4", "m4_star", "m1", "m2", "completed_at"):
        assert getattr(units, name) == pytest.approx(getattr(sightings, name), rel=1e-13)


def test_an_overrun_is_cut_for_m4_star_alone_and_flocks_count_once():
    found = by_units(["AAAB", "AC", "A"], ["AD", "BBB", "AB", "AC", "C", ""])
    assert (found.m4_star, found.m2, found.completed_at, found.m) == (pytest.approx(32 / 9), 4, 4, 6)
    assert found.m4 == pytest.approx(3 + (7 / 4 + 7 / 3 + 7 / 3 - 1 - 2 - 2) / 3)


@pytest.mark.parametrize(
    ("follow_up", "stopping", "status", "gaps"),
    [
        ([], "rule", "no_follow_up", dict.fromkeys(("m4", "m4_star", "m1", "m2"), "no_follow_up")),
        ([""], "rule", "incomplete", dict.fromkeys(("m4_star", "m1", "m2"), "incomplete")),
        (["A"], "rule", "incomplete", dict.fromkeys(("m4_star", "m2"), "incomplete")),
        (["AB"], "fixed", "complete", {"m4_star": "fixed_size"}),
    ],
)
def test_each_status_gives_a_reason_for_what_is_missing(follow_up, stopping, status, gaps):
    found = by_units(["A", "B"], follow_up, stopping=stopping)
    assert (found.status, {key: gap for key, gap in found.gaps.items() if key[0] == "m"}) == (status, gaps)


def test_the_forecast_of_widespread_species_is_the_beta_law():
    """A species in r of 4 units misses m more with the chance C(4, r)/C(4 + m, r)."""
    forecast = Forecast(as_survey(table(["AB", "AB", "AB", "B"])))
    assert forecast.chance_of_finishing([0, 1, 2]) == pytest.approx([0, (3 / 5) * (4 / 5), (4 / 5) * (14 / 15)])
    assert (forecast.by_units, forecast.quantile(0.4), forecast.quantile(0.7)) == (True, 1, 2)
    assert forecast.hold_ups().to_numpy().tolist() == [["A", 3, 1], ["B", 4, 1]]


def test_the_forecast_by_units_ignores_flocks_and_what_has_returned():
    first = table(["AB", "AC", "A", "AAAAD", "", "E"])
    assert forecast_follow_up(first) == forecast_follow_up(first > 0)
    assert list(Forecast(as_survey(first, table(["ABCF", ""]))).hold_ups()["name"]) == ["D", "E"]
    assert forecast_follow_up(first, table(["ABCDE"])) == (0, 0)


def test_species_that_share_a_unit_are_expected_back_sooner():
    assert forecast_follow_up(table(["ABCDEF", *[""] * 7]))[0] < forecast_follow_up(table([*"ABCDEF", "", ""]))[0]


def test_the_forecasts_bound_holds_on_simulated_units():
    rng, chances, within = np.random.default_rng(0), -np.expm1(-30 * model_community("lognormal", 60)), []
    for _ in range(150):
        first = rng.random((8, 60)) < chances
        within.append(rng.geometric(chances[first.any(0)]).max() <= forecast_follow_up(pd.DataFrame(first))[1])
    assert 0.87 <= np.mean(within) < 1


def test_standard_estimates_and_curves_take_a_table_as_incidence():
    units, incidences = table(["AAB", "AC", "", "ABD", "E"]), [3, 2, 1, 1, 1]
    assert classical_estimates(units).loc["chao2", "estimate"] == pytest.approx(5 + 4 / 5 * 9 / 2)
    pd.testing.assert_frame_equal(diversity_curve(units), diversity_curve(incidences, units=5))
    with pytest.raises(SurveyError, match="5 rows"):
        classical_estimates(units, units=9)
