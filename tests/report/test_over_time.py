"""Trends, and the species gained and lost, in invented surveys whose answers are known."""

import numpy as np
import pytest
from scipy import stats

from survey_app.reading.apply.years import years_of
from survey_app.report.sections.groups.composition import turnover_panels
from survey_app.report.writers.as_json import comparison_json
from tests.helpers import report
from tests.report.test_designs import compared, table


def rising(periods):
    """Four sites that gain two species a year. The scatter cancels within each year."""
    return [[*labels, f"P{i}", 5 + i + 2 * year + (i + year) % 2] for year, labels in periods.items() for i in range(4)]


def test_a_species_that_leaves_every_site_is_lost_and_one_that_reaches_them_all_is_gained():
    rows = table(["Year", "Site"], [[year, f"P{i}", 5] for year in range(2017, 2023) for i in range(8)])
    rows += [[year, f"P{i}", "Wren" if year < 2020 else "Jay", 1] for year in range(2017, 2023) for i in range(8)]
    found = report(rows, by="Year")
    keys = ("species", "change", "first_year", "last_year", "could_be_chance")
    changes = [tuple(map(row.get, keys)) for row in comparison_json(found)["gained_and_lost"]]
    assert sorted(changes) == [("Jay", "gained", 2020, 2022, False), ("Wren", "lost", 2017, 2019, False)]
    claim = "unlikely cause of the loss of Wren (last found in 2019), and the gain of Jay (first found in 2020)"
    assert claim in turnover_panels(found)[0].note


def test_the_same_species_each_year_are_neither_gained_nor_lost():
    rows = table(["Year", "Site"], [[year, f"P{i}", 5 + i] for year in (2016, 2020) for i in range(4)])
    assert turnover_panels(report(rows, by="Year"))[0].note == "Nothing was gained or lost."


def test_the_trend_between_two_years_is_a_paired_t_test_divided_by_the_years_between():
    before, after = [5, 6, 7, 8, 9], [13, 16, 14, 19, 18]
    plots = [[year, f"P{i}", n] for year, seen in ((2016, before), (2020, after)) for i, n in enumerate(seen)]
    trend, paired = compared(["Year", "Site"], plots, by="Year")["trend"], stats.ttest_rel(after, before)
    expected = np.array([9, *paired.confidence_interval()]) / 4
    assert [trend["per_year"], trend["low"], trend["high"]] == pytest.approx(expected)
    assert trend["p_value"] == pytest.approx(paired.pvalue)


def test_winters_are_years_and_a_missed_one_keeps_its_place():
    winters = {0: ["2016/17"], 1: ["2017/18"], 3: ["2019/20"], 4: ["2020/21"]}
    found = compared(["Winter", "Site"], rising(winters), by="Winter")
    assert (found["trend"]["per_year"], found["trend"]["clear"]) == (pytest.approx(2), True)
    assert found["verdict"].startswith("From 2016/17 to 2020/21, richness per site rose")


def test_a_month_is_no_winter():
    assert years_of(["1999-2000", "2000-01"], "When") == {"1999-2000": 1999, "2000-01": 2000}
    assert years_of(["2019-05", "2020-05"], "When") == {}


def test_numbered_periods_follow_their_numbers_and_not_the_file():
    found = compared(["Period", "Site"], rising({2: ["Period 2"], 0: ["Period 1"]}), by="Period")
    assert [row["change"] for row in found["gained_and_lost"]] == ["gained"] * 4


def test_a_new_observer_each_year_stops_the_trend_and_every_gain():
    years = {year: [2016 + year, name] for year, name in enumerate(["Al", "Bo", "Cy", "Di"])}
    found = report(table(["Year", "Observer", "Site"], rising(years)), by="Year")
    figures = comparison_json(found)
    assert "no change can be claimed, because the years also differed in observer" in figures["verdict"]
    assert (figures["trend"]["clear"], {row["could_be_chance"] for row in figures["gained_and_lost"]}) == (
        False,
        {True},
    )
    assert list(found.comparison.over_time.lines["mean"]) == pytest.approx([7, 9, 11, 13])


def test_groups_of_species_each_have_their_own_trend():
    rows = [["Year", "Site", "Order", "Species", "Count"]]
    for year, site, flies in rising({year: [2016 + year] for year in range(4)}):
        rows += [[year, site, "Diptera", f"Taxon {i:03}", 2] for i in range(flies)]
        rows += [[year, site, "Odonata", f"Taxon {100 + i}", 2] for i in range(4)]
    verdict = comparison_json(report(rows, by=["Order", "Year"]))["verdict"]
    assert "changed by +2.00 species a year in Diptera and 0.00 in Odonata" in verdict
