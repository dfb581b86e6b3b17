"""The best estimate in a bounded place and with flocks, and Chao's lower bound beside it."""

from fractions import Fraction
from itertools import groupby

import numpy as np
import pandas as pd
import pytest

from survey_app import SurveyError, classical_estimates, estimate_richness, predict_species, richness_interval
from survey_app.estimators.best_estimate import best_estimate, fit_richness
from survey_app.estimators.inputs import as_survey
from tests.helpers import read, report

RNG = np.random.default_rng(3)
SHARES = 1 / np.arange(1, 61) / (1 / np.arange(1, 61)).sum()
PLACE = pd.DataFrame(RNG.poisson(6 * SHARES, (100, 60)))
MET = [f"sp{i}" for i in RNG.choice(60, 300, p=SHARES)]


def fitted(table, extent=None):
    return best_estimate(fit_richness(as_survey(table)), len(table), extent)


def test_a_full_census_gives_its_own_list():
    seen = int(PLACE.any().sum())
    assert estimate_richness(PLACE, extent=100) == (seen, seen, seen)
    assert fitted(PLACE, 100).lower_bound == seen


def test_a_bounded_place_has_the_species_that_its_other_units_would_add():
    estimate, low, high = predict_species(PLACE[:20], 80)
    assert estimate_richness(PLACE[:20], extent=100) == (round(estimate), low, high)
    assert low <= PLACE.any().sum() <= high
    assert estimate_richness(PLACE[:20], extent=10**9) == pytest.approx(estimate_richness(PLACE[:20]), abs=2)


def test_a_survey_keeps_the_extent_that_it_was_read_with():
    rows = [["Plot", *(f"sp{i}" for i in PLACE)], *([f"P{i}", *row] for i, row in enumerate(PLACE[:20].to_numpy()))]
    assert estimate_richness(read(rows, extent=30, spread_units=5)) == estimate_richness(PLACE[:20], extent=30)


@pytest.mark.parametrize(("sample", "extent"), [(PLACE, 99), (PLACE, 120.5), (PLACE, "200"), ({"a": 1, "b": 4}, 10)])
def test_an_extent_that_cannot_be_is_refused(sample, extent):
    with pytest.raises(SurveyError, match="extent"):
        estimate_richness(sample, extent=extent)


def test_the_lower_bound_is_chao2_or_its_form_without_replacement():
    table = pd.DataFrame([[1, 0, 0, 1, 1, 1], [0, 1, 0, 1, 0, 1], [0, 0, 1, 0, 1, 1], [0, 0, 0, 0, 0, 1]])
    assert fitted(table).lower_bound == pytest.approx(classical_estimates(table).loc["chao2", "estimate"])
    # Three uniques and two duplicates in 4 of 10 units.
    assert fitted(table, 10).lower_bound == pytest.approx(6 + 9 / (4 * Fraction(4, 3) + 3 * Fraction(4, 6)))


def test_the_lower_bound_is_nearly_right_on_average_where_every_species_is_in_equally_many_units():
    rng = np.random.default_rng(0)
    place = np.repeat([np.arange(40) < 3], 300, axis=0)
    bounds = [fitted(pd.DataFrame(rng.permuted(place, axis=1).T[:20]), 40).lower_bound for _ in range(30)]
    assert np.mean(bounds) == pytest.approx(300, rel=0.02)


def test_flocks_count_once_as_rows_with_counts_in_any_order_or_as_runs_of_single_rows():
    sizes = np.random.default_rng(1).geometric(1 / 4, len(MET)).tolist()
    alone = estimate_richness(MET)
    rows = [[name, size] for name, size in zip(MET, sizes, strict=True)]
    for order in (rows, sorted(rows)):
        survey = read([["Species", "Count"], *order], layout="log")
        assert estimate_richness(survey) == alone
        assert richness_interval(survey) == alone[1:]
    assert estimate_richness(np.repeat(MET, sizes).tolist()) == estimate_richness([name for name, _ in groupby(MET)])


def test_the_rows_of_a_tally_are_no_flocks():
    totals = pd.Series(MET).value_counts()
    halves = [[name, part] for name, total in totals.items() for part in (total // 2, total - total // 2) if part]
    assert estimate_richness(read([["Species", "Count"], *halves], layout="log")) == estimate_richness(totals)


@pytest.mark.parametrize("unit", ["none", "each day"])
def test_no_split_moves_it(unit):
    """The split after n sightings falls inside a flock, which is still one flock."""
    rng = np.random.default_rng(2)
    days = np.sort(rng.integers(10, 22, len(MET)))
    flocks = zip(days, MET, rng.geometric(1 / 4, len(MET)), strict=True)
    rows = [["Date", "Species", "Count"], *([f"2025-05-{day}", name, size] for day, name, size in flocks)]
    splits = [{"first": n} for n in range(1, 120, 3)] + [{"split_date": "2025-05-14"}]
    if unit != "none":
        splits += [{"spread_units": 3}, {"first_units": 2}]
    whole = report(rows, unit=unit).whole
    for split in splits:
        found = report(rows, unit=unit, **split).whole
        assert (found.best.range, found.is_minimum) == (whole.best.range, whole.is_minimum), split
        assert estimate_richness(found.survey) == whole.best.range


def test_a_plot_of_both_phases_is_one_plot_in_python_as_in_the_report():
    rows = [["Plot", "Phase", "Species"]]
    rows += [[f"P{i % 8}", "First sample" if i < 60 else "Follow-up", name] for i, name in enumerate(MET)]
    found = report(rows).whole
    assert (found.survey.units.size, found.best.fit.size) == (16, 8)
    assert estimate_richness(found.survey) == found.best.range
    assert richness_interval(found.survey) == found.best.range[1:]
