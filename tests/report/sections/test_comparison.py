"""The table of groups, the limits at a common standard, and the sentence. All the data are invented."""

import json
import re
from math import comb, log

import numpy as np
import pandas as pd
import pytest

from survey_app import SurveyError
from survey_app.estimators.standardised import HillNumber, Standard, Standardised, differences, usual_coverage
from survey_app.options import Options
from survey_app.report.sections import contents
from survey_app.report.sections.groups import comparison, composition
from survey_app.report.sections.groups.verdict import verdict
from survey_app.report.sections.paper.write_up import write_up
from survey_app.report.writers.as_json import report_json
from tests.benchmarks.comparison import claims, compare, limits_hold, true_richness
from tests.benchmarks.panel import PANEL
from tests.helpers import report

COLUMNS = [
    ["Species", "Park", "Street"],
    *([f"sp{i}", 120 // (i + 1), 120 // (i + 1) * (i < 12)] for i in range(40)),
]


def plots(richness, each=12, **options):
    """Habitats of so many species, in plots that hold about half of them."""
    rng, rows = np.random.default_rng(0), [["Habitat", "Plot", "Species", "Count"]]
    for name, species in richness.items():
        for plot in range(each):
            present = np.flatnonzero(rng.random(species) < np.linspace(0.9, 0.2, species))
            rows += [[name, f"{name}-{plot}", f"sp{i}", rng.integers(1, 9)] for i in present]
    return report(rows, by="Habitat", unit="Plot", **options)


def test_the_table_has_each_groups_own_figures():
    rows = [["Species", "Park", "Wood"], ["a", 4, 5], ["b", 2, 5], ["c", 1, 0], ["d", 1, 0]]
    table = comparison.groups_panel(report(rows, by="site")).table.set_index("Group")
    expected = {"Sightings": 8, "Species seen": 4, "Singletons": 2, "Chao1": 4 + 7 / 4, "Coverage": 1 - 7 / 32}
    expected |= {"Shannon": 1.75 * log(2), "Simpson": 21 / 32, "Pielou": 7 / 8}
    assert table.loc["Park", list(expected)].to_dict() == pytest.approx(expected)
    assert set(table.columns) - set(expected) == {"Best estimate", "95% range"}


def test_presence_gets_its_own_columns():
    table = comparison.groups_panel(plots({"Park": 30, "Street": 10}, incidence=True)).table
    assert {"Plots", "Uniques", "Chao2", "Shannon"} <= set(table.columns) - {"Sightings"}
    assert table.notna().all(axis=None)


def test_a_real_difference_is_said_with_limits_that_hold_it():
    said = verdict(plots({"Street": 10, "Park": 40}))
    found = re.search(r"at equal coverage, Park had \S+ more species than Street \(95% limits (\S+) to (\S+)\)", said)
    park, street = (true_richness(np.linspace(0.9, 0.2, species), 0.9) for species in (40, 10))
    assert float(found[1]) < park - street < float(found[2])


def test_like_groups_cannot_be_told_apart():
    assert "the data cannot tell whether" in verdict(plots({"Park": 30, "Wood": 30}))


def test_two_plots_are_too_few_however_large_the_gap():
    said = verdict(plots({"Park": 200, "Street": 10}, each=2))
    assert said.startswith("The data cannot tell")
    assert "leaves out Park and Street (too few sample units)" in said


def test_single_samples_keep_their_figures_but_get_no_claim():
    found = report(COLUMNS, by="site")
    assert verdict(found).startswith("No difference is claimed")
    assert found.comparison.pairs[["difference", "clear"]].to_numpy().tolist() == [[pytest.approx(28, abs=0.5), False]]
    assert "cannot be compared by units" in verdict(report(COLUMNS, by="site", curves_by="units"))


def test_many_groups_get_a_few_sentences():
    said = verdict(plots({f"H{i}": 10 + 8 * i for i in range(12)}))
    assert re.search(r"equal coverage, H11 had the most species \(\d\d\.\d\) and H0 the fewest, a difference of", said)
    assert "The data cannot tell H11 from H10" in said
    assert "pairs" not in said
    assert said.count(". ") <= 4


def test_a_tiny_group_does_not_set_the_standard():
    rows = [[*row, "Yard" if i == 0 else int(i < 4)] for i, row in enumerate(COLUMNS)]
    found = report(rows, by="site")
    assert found.comparison.standard == report(COLUMNS, by="site").comparison.standard
    assert "leaves out Yard (too few records)" in verdict(found)


def test_units_are_the_default_where_every_group_has_enough():
    two = {"Park": 30, "Street": 10}
    made = plots(two), plots(two, each=4), plots(two, curves_by="sightings"), plots(two, each=4, curves_by="units")
    assert [compared.comparison.by for compared in made] == ["units", "sightings", "sightings", "units"]


def test_equal_size_is_classical_rarefaction():
    found = report(COLUMNS, by="site", compare_size=50)
    counts = [row[1] for row in COLUMNS[1:]]
    expected = sum(1 - comb(sum(counts) - x, 50) / comb(sum(counts), 50) for x in counts)
    assert found.comparison.at_standard["Park"].richness.estimate == pytest.approx(expected)
    assert "at 50 plots each" in verdict(plots({"Park": 30, "Street": 10}, each=30, compare_size=50))
    assert "over double the sample" in verdict(report(COLUMNS, by="site", compare_size=5000))
    with pytest.raises(SurveyError, match="one way only"):
        Options(compare_size=5, compare_coverage=0.9)


def test_a_size_in_units_falls_between_whole_numbers():
    found = Standardised(np.array([2, 2, 2]), 4, Standard(0.5))  # one unit covers 1/3, and two cover 2/3
    assert 1 < found.size < 2
    assert found.richness.estimate == pytest.approx(1.5 + log(4 / 3) / log(2))


def test_a_fully_sampled_group_is_at_its_own_richness_near_full_coverage():
    found = Standardised(np.array([3] * 20 + [2] * 10), 3, Standard(0.9999))
    assert found.richness.estimate == pytest.approx(30, abs=0.01)


@pytest.mark.parametrize(
    ("samples", "expected"),
    [
        ([([50, 30, 2, 1], None), ([9, 9], None)], 0.9),
        ([([50, 30, 19, 1], None), ([4, 2, 1, 1], None)], 25 / 32),
        ([([4, 2], None), ([9, 9], None)], 1),
        ([([9] * 9 + [1, 1], 9), ([9] * 9 + [2, 1], 9)], 81 / 83),
    ],
    ids=["90%", "the lowest", "all complete", "one unit passes 90%"],
)
def test_the_usual_coverage(samples, expected):
    assert usual_coverage(samples) == pytest.approx(expected)


def test_no_order_of_diversity_passes_the_one_before_it():
    for counts in ([2] * 8, [1] * 9 + [2], [3, 3, 3, 2, 2, 1]):
        numbers = [number.estimate for number in Standardised(np.array(counts), None, Standard(0.99)).hill_numbers]
        assert numbers == sorted(numbers, reverse=True)


def test_more_pairs_widen_a_difference():
    rich, poor = HillNumber(30.0, 0.1, np.inf), HillNumber(20.0, 0.0, np.inf)
    for groups, z in (([poor, rich], 1.959964), ([poor, rich, poor], 2.393980)):
        limits = differences(groups).loc[0, ["low", "high"]].tolist()
        assert limits == pytest.approx([30 * np.exp(-z / 10) - 20, 30 * np.exp(z / 10) - 20], abs=1e-4)


@pytest.mark.parametrize(("kind", "size"), [("sightings", 200), ("uneven units", 10)])
def test_the_limits_hold(kind, size):
    assert limits_hold(PANEL["Lognormal σ 1.2, 100"], size, kind, 40, np.random.default_rng(0)) >= 0.88


def test_flocks_make_no_difference_out_of_nothing():
    rng, p = np.random.default_rng(0), PANEL["1/i, 100"]
    deals = [
        [pd.DataFrame(rng.negative_binomial(0.1, 0.1 / (0.1 + 200 * p), (4, 100))) for _ in "xy"] for _ in range(40)
    ]
    assert compare(deals[0]).by == "sightings"
    assert sum(map(claims, deals)) <= 3


def test_similarity_and_the_species_of_one_group():
    rows = [["Species", "x", "far", "y"], ["a", 4, 0, 5], ["b", 2, 0, 5], ["c", 1, 3, 0], ["d", 0, 2, 0]]
    found = report(rows, by="site")
    chart = composition.shared_panel(found, "sorensen").charts[0]
    assert chart.rows[1] == "x"
    assert sorted(chart.cells[1]) == pytest.approx([2 / 5, 4 / 5, 1])
    assert composition.confined_panel(found).table.to_numpy().tolist() == [["far", "d", 2]]
    assert composition.indices(report(rows, by="site", incidence=True)) == ["jaccard", "sorensen"]


def test_the_exports_follow_the_choices():
    found = plots({"Park": 30, "Street": 10}, compare_coverage=0.9)
    said, content = verdict(found), json.loads(report_json(found))["comparison"]
    assert [panel.key for panel in contents.comparison_panels(found)[:3]] == ["verdict", "groups", "per-site"]
    assert (content["verdict"], content["equal_coverage"]["coverage"]) == (said, 0.9)
    assert {"group", "other", "shared", "jaccard", "sorensen", "chao_jaccard"} <= set(content["shared"][0])
    assert "90.0% coverage by plots" in write_up(found).methods_text
    assert any("(2012)" in reference for reference in write_up(found).references)
    assert "--compare-coverage 0.9" in found.command


def test_the_curves_of_groups_with_no_colour_share_two_series_with_a_gap_after_each():
    found = plots({"Fen": 10, "Heath": 14, "Wood": 18})
    solid, dashed, *coloured = comparison.overlay_panel(found, highlights=["Wood"]).charts[0].series
    assert {series.name for series in coloured} == {"Wood"}
    assert (solid.dashed, dashed.dashed) == (False, True)
    gaps = np.flatnonzero(np.isnan(solid.y))
    ends = [(solid.hover[gap - 1], solid.y[gap - 1]) for gap in gaps]
    assert ends == [(group.group, pytest.approx(group.estimates.observed)) for group in found.groups[:2]]


def test_a_group_that_the_table_gives_as_at_least_has_no_estimate_in_the_chart():
    park = [["Park", f"sp{i}", count] for i, count in enumerate([40, 20, 9, 5, 3, 2, 2, 1, 1])]
    wood = [["Wood", f"sp{i}", count] for i, count in enumerate([2] + [1] * 19)]
    panel = comparison.groups_panel(report([["Site", "Species", "Count"], *park, *wood], by="Site"))
    assert panel.table["95% range"].str.startswith("at least").tolist() == [False, True]
    (estimates,) = (series for series in panel.charts[0].series if series.name == "Best estimate")
    assert np.isnan(estimates.x).tolist() == [False, True]
