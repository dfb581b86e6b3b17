"""Richness at equal effort, the species gained and lost, and the seasons, against enumeration and exact fractions."""

from itertools import combinations
from math import comb

import numpy as np
import pandas as pd
import pytest

from survey_app.estimators.inputs import as_survey
from survey_app.estimators.per_site import chances_found, common_effort
from survey_app.estimators.seasons import seasons_differ
from survey_app.estimators.turnover import gained_and_lost


def richness(visits, efforts, effort):
    """At one site, from a text for each visit with a letter for each individual."""
    species = sorted(set("".join(visits)))
    units = as_survey(
        pd.DataFrame([[visit.count(name) for name in species] for visit in visits], columns=species)
    ).units
    return chances_found(units, np.zeros(len(visits), int), np.array(efforts, float), effort)["chance"].sum()


def test_whole_visits_give_the_mean_over_every_choice_of_them():
    visits = ["abbbbc", "a", "ad", "be"]
    assert richness(visits, [30] * 4, 60) == pytest.approx(np.mean([len({*a, *b}) for a, b in combinations(visits, 2)]))


@pytest.mark.parametrize(("visits", "efforts"), [(["aaabbc"], [40]), (["ab", "aabc"], [4, 36])], ids=["one", "unlike"])
def test_individuals_are_thinned_by_colemans_formula(visits, efforts):
    assert richness(visits, efforts, 10) == pytest.approx(3 - 0.75**3 - 0.75**2 - 0.75)


def test_where_no_rare_species_comes_alone_each_record_may_be_one_flock():
    units = as_survey(pd.DataFrame([[5, 3], [0, 0]], columns=["Rook", "Twite"])).units
    found = chances_found(units, np.arange(2), np.array([40.0, 10]), 10)
    assert found["in_flocks"].tolist() == pytest.approx([0.25, 0.25])


def test_a_visit_and_a_half_finds_a_flock_no_more_often_than_one_bird():
    assert richness(["abbbbb", "ac"], [10, 10], 15) == pytest.approx(1 + 2 * 1.5 / 2)


@pytest.mark.parametrize(
    ("efforts", "expected"),
    [([11, 14, 14, 14] + [14] * 4, 11), ([1, 14, 14, 14] + [14] * 4, 14), ([2, 2, 14, 14] + [14] * 4, 2)],
    ids=["a near site is kept", "a thin one is not", "unless its group needs it"],
)
def test_the_common_effort(efforts, expected):
    assert common_effort(pd.Series(efforts), pd.Series(list("aaaabbbb")), 3) == expected


def changes(years, sites=4, visits=1, effort=None):
    """`years` has the species that every visit to every site found in each year."""
    rows = [(period, site) for period in range(len(years)) for site in range(sites) for _ in range(visits)]
    units = pd.DataFrame(rows, columns=["period", "site"])
    units = units.assign(stratum=units["site"], effort=units["period"].map(dict(enumerate(effort or [1] * len(years)))))
    records = [(unit, name) for unit, period in enumerate(units["period"]) for name in years[period]]
    found = gained_and_lost(units, pd.DataFrame(records, columns=["unit", "species"]), (0, len(years) - 1))
    return found.set_index("species")


def test_a_species_is_lost_since_its_last_year_and_a_visitor_is_neither():
    found = changes(["al", "al", "alv", "alvg", "alg", "ag", "ag"])
    assert found[["change", "first", "last"]].T.to_dict("list") == {"g": ["gained", 3, 6], "l": ["lost", 0, 4]}
    assert found["p_value"].to_dict() == pytest.approx({"g": 2 / comb(7, 3) ** 4, "l": 2 / comb(7, 2) ** 4})
    assert not found["could_be_chance"].any()


def test_a_stay_for_a_whole_year_is_not_many_independent_records():
    assert changes(["al", "al", "a"], sites=1, visits=1).loc["l", "could_be_chance"]
    assert changes(["al", "al", "a"], sites=1, visits=12).loc["l", "could_be_chance"]


def test_less_effort_since_is_less_evidence():
    assert not changes(["al", "al", "a"], sites=6).loc["l", "could_be_chance"]
    assert changes(["al", "al", "a"], sites=6, effort=[60, 60, 5]).loc["l", "could_be_chance"]


@pytest.mark.parametrize(
    ("first", "second", "differ"),
    [
        (["2020-04-28"], ["2021-05-03"], False),
        (["2020-12-28"], ["2022-01-04"], False),
        (["2020-07-10"], ["2021-04-10", "2021-07-20"], True),
    ],
)
def test_seasons(first, second, differ):
    assert seasons_differ([np.array(days, dtype="datetime64[D]") for days in (first, second)]) == differ
