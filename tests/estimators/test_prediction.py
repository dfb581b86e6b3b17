from dataclasses import replace
from itertools import combinations, pairwise, permutations

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from survey_app import SurveyError, estimate_richness, predict_species, richness_interval
from survey_app.estimators.best_estimate import REACH, fit_richness
from survey_app.estimators.inputs import as_survey
from survey_app.estimators.simulation import lognormal
from survey_app.estimators.unseen import POISSON, RATES, Posterior, Unseen, clump_size, fit_rare_species, turnover
from survey_app.model.survey import Incidence, Sample, Survey
from tests.benchmarks import best_estimate, prediction
from tests.benchmarks.panel import PANEL, geometric_mean, shares

TALLY = {"a": 30, "b": 9, "c": 4, "d": 2, "e": 1, "f": 1}


def flocks(seed, units=40, species=120):
    """Simulated visits, on which a species that is met comes as a flock."""
    rng = np.random.default_rng(seed)
    met = rng.poisson(12 * shares(lognormal(species, 1.8)), (units, species))
    return pd.DataFrame(met * rng.integers(1, 30, met.shape))


def units_of(*rows):
    return as_survey(pd.DataFrame([dict.fromkeys(row, 1) for row in rows], index=range(len(rows)))).units


AWKWARD = {
    "one species": {"a": 21},
    "one sighting": {"a": 1},
    "no singletons": {"a": 6, "b": 2},
    "all singletons": dict.fromkeys(range(40), 1),
    "huge counts": {"a": 5 * 10**11, "b": 5 * 10**11 - 1, "c": 1},
    "many species": dict(enumerate([1] * 9000 + [2] * 10_000)),
    "a tally": TALLY,
    "one species in every unit": pd.DataFrame({"a": [1] * 30}),
    "every species in both units": pd.DataFrame(np.ones((2, 9))),
    "a unit each": pd.DataFrame(np.eye(12)),
    "all in one of many units": pd.DataFrame([[1] * 20] + [[0] * 20] * 9),
    "one counted unit": pd.DataFrame([TALLY]),
    "flocks": flocks(0),
}


@pytest.mark.parametrize("ordered", [False, True])
@pytest.mark.parametrize("name", AWKWARD)
def test_predictions_rise_from_the_species_seen_and_stay_under_the_best_estimate(name, ordered):
    fit = fit_richness(as_survey(AWKWARD[name]), ordered)
    curve = [fit.predict(int(more)) for more in np.linspace(0, REACH * fit.size, 30)]
    assert curve[0] == (fit.seen,) * 3
    for earlier, later in pairwise([*curve, fit.richness()]):
        assert (np.array(earlier) <= later).all()
        assert later[1] <= later[0] <= later[2] < 10**6


@pytest.mark.parametrize("effort", [0.5, 3, np.inf])
def test_with_one_known_rate_new_species_are_negative_binomial(effort):
    place = RATES.searchsorted(0.7)
    rate, unseen = RATES[place], Unseen(50, Posterior(np.ones(1), np.eye(len(RATES))[[place]], POISSON))
    odds = np.exp(-rate) * (1 - np.exp(-rate * effort)) / stats.poisson.pmf(range(1, 11), rate).sum()
    assert unseen.expected(effort) == pytest.approx(50 * odds)
    assert unseen.limits(effort, 0.9) == stats.nbinom.interval(0.9, 50, 1 / (1 + odds))


@pytest.mark.parametrize("units", [2, 7, 500, 10**9])
def test_the_units_that_hold_a_species_are_binomial(units):
    law = fit_rare_species(np.array([1, 2]), 0.04, units).law
    assert law == pytest.approx(stats.binom.pmf(range(min(units, 10) + 1), units, -np.expm1(-RATES / units)[:, None]))


def test_turnover_is_the_species_of_one_third_over_their_mean_in_all_orders():
    rows = ["abx", "abx", "cx", "cdx", "ex", "ef"]

    def confined(order):
        thirds = [set(order[i] + order[i + 1]) for i in (0, 2, 4)]
        return len(set.union(*thirds) - set.union(*(a & b for a, b in combinations(thirds, 2))))

    shuffled = np.mean([confined(order) for order in permutations(rows)])
    assert turnover(units_of(*rows)) == pytest.approx((6 + 1) / (shuffled + 1))


def test_a_clump_is_the_dispersion_of_the_species_found_once():
    assert clump_size(units_of("xabcd", "x", "x", "")) == pytest.approx(4)
    assert clump_size(units_of("xa", "xb", "xc")) == clump_size(units_of("x", "x")) == 1


def test_units_ignore_flocks_row_order_unseen_columns_and_the_split():
    table = flocks(1)
    answer = estimate_richness(table)
    assert answer[1:] == richness_interval(table)
    for same in (table > 0, table / 7, table[::-1], table.loc[:, table.any()], as_survey(table).units):
        assert estimate_richness(same) == pytest.approx(answer)
    assert estimate_richness(table[:9], table[9:]) == pytest.approx(answer)


def test_counts_in_any_form_give_the_richness_interval():
    names = [name for name, count in TALLY.items() for _ in range(count)]
    for same in (names, pd.Series(TALLY), as_survey(TALLY), as_survey(TALLY).pooled):
        assert estimate_richness(same, level=0.8)[1:] == richness_interval(TALLY, level=0.8)
        assert predict_species(same, 50) == predict_species(TALLY, 50)


def test_a_little_more_effort_finds_what_good_and_turing_say():
    counts = np.random.default_rng(2).multinomial(3000, shares(lognormal(1500, 1.5)))
    new = predict_species(dict(enumerate(counts)), 60)[0] - np.count_nonzero(counts)
    assert new == pytest.approx(60 * np.sum(counts == 1) / 3000, rel=0.1)


def test_a_sighting_adds_one_species_at_most():
    assert predict_species(dict.fromkeys(range(5), 1), 2)[2] == 7


def test_seasons_raise_the_prediction_more_than_a_steady_survey_does():
    steady = flocks(3, units=36)
    seasons = steady * (np.arange(120) % 3 == np.arange(36)[:, None] // 12)

    def gain(table):
        later, shuffled = (predict_species(table, 36, ordered)[0] - table.any().sum() for ordered in (True, False))
        return later / shuffled

    assert 1 < gain(steady) < 1.5 < 2 < gain(seasons)


def test_dates_change_the_prediction_but_not_the_best_estimate():
    table = flocks(4)
    dated = replace(as_survey(table).units, ordered=True)
    assert predict_species(dated, 20) == predict_species(table, 20, ordered=True) != predict_species(table, 20)
    assert estimate_richness(dated) == estimate_richness(table) != estimate_richness(table, ordered=True)


def test_counts_serve_where_units_are_few_or_very_unequal():
    table = flocks(5)
    lopsided = pd.concat([table.sum().to_frame().T, pd.DataFrame(np.eye(6, 120))])
    chosen = [fit_richness(as_survey(x)).by_units for x in (table[:2], lopsided, table[:4], table[:2] > 0)]
    assert chosen == [False, False, True, True]
    pooled = as_survey(table[:2]).pooled
    assert predict_species(table[:2], 6) == predict_species(pooled, 3 * pooled.size)


def test_incidence_frequencies_need_no_table():
    survey = as_survey(flocks(6) > 0)
    fit = fit_richness(replace(survey, units=None, all_units=None, by_units=False))
    assert (fit.by_units, fit.size, fit.hindcast) == (True, 40, None)
    assert fit.richness()[0] == pytest.approx(fit_richness(survey).richness()[0])


def test_nothing_is_said_of_no_sightings_or_of_presence_in_one_unit():
    nothing = Sample((), np.zeros(0, int), np.zeros(0, int), False)
    listed = replace(as_survey({"a": 1, "b": 1}), counted=False)
    one_unit = replace(listed, pooled_incidence=Incidence(np.ones(2, int), 1))
    for survey in (Survey(nothing, nothing), listed, one_unit, as_survey(pd.DataFrame([[1, 1]]))):
        assert fit_richness(survey) is None
        with pytest.raises(SurveyError, match=r"empty|single unit"):
            estimate_richness(survey)


@pytest.mark.parametrize("sample", [TALLY, flocks(7), dict.fromkeys(range(40), 1)])
def test_effort_for_inverts_the_prediction(sample):
    fit = fit_richness(as_survey(sample))
    more = fit.effort_for(1)
    assert fit.predict(more - 1)[0] < fit.seen + 1 <= fit.predict(more)[0]
    assert fit.effort_for(0) == 0
    assert fit.effort_for(int(fit.predict(REACH * fit.size)[0]) - fit.seen + 1) is None


def test_the_hindcast_sees_only_the_first_half():
    table, log = flocks(8, units=41), list(np.random.default_rng(8).zipf(1.6, 101).astype(str))
    for whole, first, more in ((table, table[:20], 21), (log, log[:50], 51)):
        check, (estimate, low, high) = fit_richness(as_survey(whole)).hindcast, predict_species(first, more)
        assert (check.size, check.low, check.high) == (len(first), low, high)
        assert check.estimate == pytest.approx(estimate)
        assert (check.seen, check.found) == (len(as_survey(first).pooled), len(as_survey(whole).pooled))


@pytest.mark.parametrize("sample", [TALLY, "abcabd", flocks(9)[:5], pd.DataFrame(np.eye(8, 4, -4))])
def test_no_hindcast_from_a_tally_or_too_little(sample):
    assert fit_richness(as_survey(sample)).hindcast is None


@pytest.mark.parametrize("more", [-1, np.nan, np.inf, "3", None, True, [1, 2]])
def test_bad_effort_is_refused(more):
    with pytest.raises(SurveyError, match="more must be"):
        predict_species(TALLY, more)


def test_ranges_nest_and_a_bad_level_is_refused():
    wide, narrow = (predict_species(flocks(10), 40, level=level) for level in (1 - 1e-16, 0.5))
    assert wide[1] < narrow[1] < narrow[2] < wide[2]
    with pytest.raises(SurveyError, match="level"):
        predict_species(TALLY, 1, level=95)


def test_on_simulated_flocks_the_prediction_holds_and_beats_its_peers():
    surveys = [{"name": i, "half": "", "ordered": False, "table": flocks(i, 80).to_numpy()} for i in range(10)]
    surveys = [survey | {"table": survey["table"][:, survey["table"].any(0)]} for survey in surveys]
    trials = prediction.measure(surveys, np.random.default_rng(0), shuffles=2)
    assert trials["held"].mean() >= 0.92
    assert trials["error"].mean() < min(trials["iNEXT error"].mean(), trials["Good–Toulmin error"].mean())


def test_on_the_panel_the_best_estimate_beats_chao1():
    # On the even community both are nearly always exact, so a short run has no ratio.
    uneven = {name: p for name, p in PANEL.items() if np.ptp(p)}
    assert geometric_mean(best_estimate.errors(uneven, 30, seed=7)["ratio"]) < 0.95
