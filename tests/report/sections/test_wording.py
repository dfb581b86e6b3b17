"""What the report says, for each kind of survey."""

import json

import numpy as np
import pytest

from survey_app.report.sections import wording
from survey_app.report.sections.contributions import contributions_panel
from survey_app.report.sections.planning import forecast_panel
from survey_app.report.sections.simulator import Scenario, simulate, verdict
from survey_app.report.writers.as_json import report_json
from tests.helpers import LOG, M4_STAR, TALLY, A, B, C, read, report

BY_SITE = [["Site", *TALLY[0]], *(["x", *row] for row in TALLY[1:]), ["y", A, 2, 1], ["y", B, 1, 1], ["z", A, 3, 0]]


def test_one_species_arithmetic():
    assert wording.arithmetic(report(TALLY).whole, C).endswith("is (4.50 − 3.50) / 6 = +0.1667.")


@pytest.mark.parametrize("species", [3, 500])
def test_the_waterfall_runs_from_m3_to_m4_and_folds_a_long_tail(species):
    result = report([TALLY[0], *([f"sp{i}", 1 + i % 7, 1 + i % 11] for i in range(species))]).whole
    chart = contributions_panel(result).charts[0]
    steps = sum(np.sum(series.x - series.low) for series in chart.series if series.kind == "bars")
    assert result.estimates.m3 + steps == pytest.approx(result.estimates.m4)
    assert (len(chart.rows), chart.rows[-2]) == ((5, "sp0") if species == 3 else (17, "486 others"))


def test_the_mean_of_m4_star_over_groups():
    other = 2 + (1 + 1 + 1 - 4 / 3 - 2) / 3
    mean, se, groups = report(BY_SITE, by="Site").mean_m4_star
    assert (mean, se, groups) == (pytest.approx((M4_STAR + other) / 2), pytest.approx((M4_STAR - other) / 2), 2)


def test_groups_are_compared_at_one_coverage():
    rows = [["Species", "North", "South"], *([f"sp{i}", 200 // (i + 1), 900 // (i + 1) ** 2] for i in range(150))]
    compared = report(rows, by="site").comparison
    reached = [group.coverage for group in compared.at_standard.values()]
    # A size is a whole number of sightings, so it passes the coverage by up to one sighting's worth.
    assert all(0.9 <= coverage < 0.902 for coverage in reached)


def test_field_days_come_from_the_dates_or_from_a_rate():
    rows = [["Date", "Species"], *([f"2025-05-{10 + i // 3}", row[0]] for i, row in enumerate(LOG[1:7]))]
    assert [report(rows).whole.rate, report(rows, rate=7).whole.rate, report(LOG[:7]).whole.rate] == [3, 7, None]
    forecast = json.loads(report_json(report(rows)))["results"][0]["forecast"]
    assert forecast["median_days"] == forecast["median"] / 3
    assert "At 3.0 sightings a day" in forecast_panel(report(rows).whole).note


def test_the_simulator_says_plainly_when_m4_loses():
    assert "M4 and M4* lose to the best simpler estimator, “Chao1, both phases”" in verdict(
        simulate(Scenario(), None), 100
    )
    assert "were cut off" in verdict(simulate(Scenario(budget=2000), None), 100)
    survey = read([["Species", "Count"], [A, 9], [B, 1], [C, 1]])
    assert simulate(Scenario("survey", surveys=10), survey).trials.truth == 4
