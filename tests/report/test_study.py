"""Comparisons that follow a study's design. All the data are invented."""

import json

import numpy as np
import pytest

from survey_app import SurveyError
from survey_app.report.sections import contents
from survey_app.report.sections.groups import comparison, composition, site_panels
from survey_app.report.sections.groups.verdict import findings, verdict, warnings
from survey_app.report.sections.paper.write_up import write_up
from survey_app.report.writers.as_json import comparison_json, report_json
from tests.benchmarks import designs
from tests.helpers import report


def visits(labels, species, days=("2024-06-01", "2024-06-08")):
    """Each visit finds these species, and each species as many times as its number, plus one."""
    return [[*labels, day, f"Taxon {i:03}", i % 7 + 1] for day in days for i in species]


def table(headers, *blocks):
    return [[*headers, "Date", "Species", "Count"], *(row for block in blocks for row in block)]


def woods_and_meadows(each=3, header="Site", name="{habitat} {number}", further=()):
    blocks = [
        visits([habitat, name.format(habitat=habitat, number=i + 1)], range(i, species + 2 * i))
        for habitat, species in (("Wood", 30), ("Meadow", 10))
        for i in range(each)
    ]
    return table(["Habitat", header], *blocks, further)


def test_a_group_of_two_columns_reads_as_one_name():
    found = report(woods_and_meadows(), by=["Habitat", "year"])
    assert findings(found)[::2] == [
        "Per site, in 2 visits at each, “Wood, 2024” had 20.0 more species than “Meadow, 2024” "
        "(95% limits 17.7 to 22.3).",
        "This rests on 3 sites in “Meadow, 2024” and 3 sites in “Wood, 2024”.",
    ]
    assert "“Meadow, 2024” and “Wood, 2024”" in write_up(found).methods["comparison"]
    assert [group["group"] for group in json.loads(report_json(found))["results"]] == ["Meadow, 2024", "Wood, 2024"]


def test_sites_are_the_replicates_and_the_sentence_says_so():
    found = report(woods_and_meadows(), by="Habitat")
    assert findings(found)[::2] == [
        "Per site, in 2 visits at each, Wood had 20.0 more species than Meadow (95% limits 17.7 to 22.3).",
        "This rests on 3 sites in Meadow and 3 sites in Wood.",
    ]
    assert {group.freedom for group in found.comparison.at_standard.values()} == {2}
    assert comparison_json(found)["scope"] == "groups"
    assert site_panels.per_site_panel(found).table.to_numpy().tolist() == [
        ["Meadow", 3, 11, "8.5 to 13.5", 14, pytest.approx(14 / 11)],
        ["Wood", 3, 31, "28.5 to 33.5", 34, pytest.approx(34 / 31)],
    ]


def test_two_sites_each_speak_of_those_sites_only():
    found = report(woods_and_meadows(each=2), by="Habitat")
    content = comparison_json(found)
    assert (content["scope"], content["per_site"]) == ("sites", [])
    assert content["verdict"].startswith("At the sites surveyed")
    assert "fewer than three sites in a group, it holds for those surveyed only" in content["verdict"]


def test_the_user_can_choose_the_replicates():
    rows = woods_and_meadows(each=2, header="Locality")
    each_visit = report(rows, by="Habitat", replicate="none")
    assert (each_visit.comparison.scope, each_visit.comparison.study.sites) == ("groups", None)
    assert "4 visits in Meadow and 4 visits in Wood" in verdict(each_visit)
    assert "--replicate none" in each_visit.command
    assert report(rows, by="Habitat", replicate="locality").comparison.study.sites.column == "Locality"
    with pytest.raises(SurveyError, match=r"cannot be “Farm”.*“Locality”.*\(--replicate\)"):
        report(rows, by="Habitat", replicate="Farm")


@pytest.mark.parametrize("outer", ["Site", "Farm", "Locality"])
@pytest.mark.parametrize("plot", ["{number}", "{farm}-P{number}"])
def test_plots_within_larger_places_are_not_the_replicates(outer, plot):
    farms = {"Ash": "Wood", "Elm": "Wood", "Oak": "Wood", "Lea": "Meadow", "Hay": "Meadow", "Fen": "Meadow"}
    blocks = [
        visits([habitat, farm, plot.format(farm=farm, number=number)], range(number, 12 + i))
        for i, (farm, habitat) in enumerate(farms.items())
        for number in range(1, 5)
    ]
    found = report(table(["Habitat", outer, "Plot"], *blocks), by="Habitat", unit=[outer, "Plot", "each day"])
    assert sorted(found.comparison.study.sites.names) == sorted(farms)


def test_plots_stand_in_for_too_few_sites_but_do_not_widen_the_claim():
    blocks = [
        visits([habitat, f"{habitat} {site}", plot], range(plot, species))
        for habitat, species in (("Wood", 30), ("Meadow", 12))
        for site in "AB"
        for plot in range(1, 4)
    ]
    found = report(table(["Habitat", "Site", "Plot"], *blocks), by="Habitat", unit=["Site", "Plot", "each day"])
    assert (found.comparison.replicate_noun, found.comparison.scope) == ("plot", "sites")
    assert "6 plots in Meadow and 6 plots in Wood" in verdict(found)


def test_plot_1_of_a_wood_is_not_plot_1_of_a_meadow_unless_the_user_says_so():
    rows = woods_and_meadows(header="Plot", name="{number}")
    found = report(rows, by="Habitat")
    assert not found.comparison.site_pairs.table["paired"].any()
    assert "taken as different plots" in warnings(found)[0]
    assert report(rows, by="Habitat", replicate="Plot").comparison.site_pairs.table["paired"].all()


def test_a_loss_at_every_site_is_seen_though_the_pooled_list_is_the_same():
    def kept(site):
        return [i for i in range(30) if i % 3 != site % 3 or i < site]

    before = [visits(["Before", site], range(30), ["2019-06-01"]) for site in range(1, 7)]
    after = [visits(["After", site], kept(site), ["2024-06-01"]) for site in range(1, 7)]
    content = comparison_json(report(table(["Treatment", "Plot"], *before, *after), by="Treatment"))
    (pair,) = content["per_site"]
    assert (pair["richer"], pair["paired"], pair["clear"]) == ("Before", True, True)
    assert pair["difference"] == pytest.approx(55 / 6)
    assert not content["differences"][0]["clear"]
    assert content["verdict"].startswith("Per plot, Before had 9.2 more species than After")
    assert (content["trend"], content["gained_and_lost"]) == (None, [])


@pytest.mark.parametrize(
    "stray", [visits(["Yard", "Yard 1"], range(15), ["2024-11-05"]), [["Yard", "Y", "2024-06-01", "Taxon 001", 0]]]
)
@pytest.mark.parametrize("options", [{}, {"replicate": "none"}])
def test_a_group_with_one_unit_or_no_records_changes_nothing_for_the_others(stray, options):
    plain, with_stray = (
        comparison_json(report(woods_and_meadows(further=rows), by="Habitat", **options)) for rows in ((), stray)
    )
    for key in ("scope", "differences", "per_site", "site_richness", "seasons_differ"):
        assert with_stray[key] == plain[key]
    assert list(with_stray["not_compared"]) == ["Yard"]


def test_records_in_no_group_are_in_no_claim():
    blank = [row for site in "XYZ" for row in visits(["", site], range(90))]
    found = report(woods_and_meadows(further=blank), by="Habitat")
    assert found.comparison.doubts == {"(blank)": "in no group"}
    assert findings(found)[:2] == findings(report(woods_and_meadows(), by="Habitat"))[:2]


def test_the_table_and_the_chart_use_one_coverage():
    found = report(woods_and_meadows(), by="Habitat")
    panel = comparison.groups_panel(found)
    assert panel.table["Coverage"].tolist() == [basis.coverage for basis in found.comparison.bases.values()]
    assert "Coverage is by sites" in panel.note
    assert comparison.equal_coverage_panel(found).charts[0].x_title.endswith("coverage by sites")


def scheme_rows(loss, spring_from=9999):
    """Three poor sites from 2015, and a rich one more each year. Spring visits find one common species alone."""
    blocks = []
    for year in range(2021, 2014, -1):
        for site in range(year - 2012):
            species = range(20 + 5 * site - loss * (year - 2015))
            blocks.append(visits([f"S{site}"], species, [f"{year}-07-01", f"{year}-07-20"]))
            if year >= spring_from:
                blocks.append(visits([f"S{site}"], [0], [f"{year}-04-01", f"{year}-04-20"]))
    return table(["Site"], *blocks)


def scheme(loss, spring_from=9999):
    return report(scheme_rows(loss, spring_from), by="year")


def test_a_scheme_that_only_grows_has_no_trend_and_no_richer_year():
    found = scheme(loss=0)
    content = comparison_json(found)
    assert (content["trend"]["per_year"], content["trend"]["clear"]) == (pytest.approx(0), False)
    assert "cannot tell whether richness per site rose or fell" in content["verdict"]
    assert "more species" not in content["verdict"]
    assert content["sites_differ"]
    assert not any(pair["clear"] for pair in content["differences"] if pair["poorer"] == "2015")
    assert all(row["could_be_chance"] for row in content["gained_and_lost"])


def test_a_loss_is_found_in_the_months_that_all_years_share():
    found = scheme(loss=2, spring_from=2019)
    said = verdict(found)
    assert said.startswith("From 2015 to 2021, richness per site fell: the trend was −2.00 species a year")
    assert "the species found in 2 visits in July" in said
    assert "8 sites, each compared with itself, in 7 years" in said
    methods = write_up(found).methods["comparison"]
    assert "in 2 visits in July. Only those months were surveyed in every year" in methods
    assert said in write_up(found).results_text


def test_years_stay_in_order_in_every_chart():
    years = [str(year) for year in range(2015, 2022)]
    charts = [chart for panel in contents.comparison_panels(scheme(loss=1)) for chart in panel.charts if chart.rows]
    assert [list(chart.columns or chart.rows) for chart in charts] == [years] * 5
    matrix = [["Year", "a", "b", "c", "d"], [2020, 1, 2, 0, 9], [2018, 4, 0, 1, 0], [2019, 0, 2, 3, 9]]
    assert list(composition.shared_panel(report(matrix, by="Year", layout="species-columns")).charts[0].rows) == [
        "2018",
        "2019",
        "2020",
    ]


def test_one_place_has_a_trend_of_its_own():
    blocks = [visits([], range(30 - 3 * i), [f"{2015 + i}-06-01", f"{2015 + i}-06-09"]) for i in range(5)]
    content = comparison_json(report(table([], *blocks), by="year"))
    assert (content["trend"]["per_year"], content["trend"]["clear"], content["scope"]) == (
        pytest.approx(-3),
        True,
        "sites",
    )


def test_sites_that_are_numbered_like_years_are_no_years():
    blocks = [visits([site], range(site - 1990)) for site in (2001, 2002, 2003, 2004)]
    found = report(table(["Site"], *blocks), by="Site")
    assert (found.comparison.over_time, found.called("2001")) == (None, "Site 2001")


def test_many_sites_against_few_make_no_difference_out_of_nothing():
    rng = np.random.default_rng(0)
    assert sum(designs.claims(designs.habitats(rng, (4, 16), visits=2))[0] for _ in range(12)) <= 1


def test_a_group_that_is_not_compared_is_not_among_those_that_the_answer_rests_on():
    days = [f"2024-06-{day:02}" for day in range(1, 7)]
    blocks = (
        visits(["Wood"], range(30), days),
        visits(["Meadow"], range(10), days),
        visits(["Pond"], range(12), days[:2]),
    )
    found = report(table(["Habitat"], *blocks), by="Habitat", unit=["Habitat", "Date"], replicate="none")
    assert findings(found)[-1] == (
        "This rests on 6 samples in Meadow and 6 samples in Wood. "
        "The comparison leaves out Pond (too few sample units)."
    )
