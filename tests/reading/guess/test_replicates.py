"""Which labels are one site. All the data are invented."""

import pytest

from survey_app.reading.guess.replicates import site_labels
from tests.helpers import A, B, read, report


def log(header, values, sites, years=(2024,)):
    rows = [["Date", "Site", header, "Species", "Count"]]
    for year in years:
        for day, value in enumerate(values, 1):
            rows += [[f"{year}-06-0{day}", site, value, name, 2] for site in sites for name in (A, B)]
    return rows


@pytest.mark.parametrize(
    ("header", "sites", "expected"),
    [
        ("Habitat", "12", {"Wood, 1", "Wood, 2", "Fen, 1", "Fen, 2"}),
        ("Habitat", ["North", "South"], {"North", "South"}),
        ("Observer", "12", {"1", "2"}),
    ],
    ids=["numbers start again in each habitat", "names do not", "nor do numbers for each observer"],
)
def test_a_site_is_known_by_its_whole_key(header, sites, expected):
    assert set(site_labels(read(log(header, ["Wood", "Fen"], sites)).all_units)) == expected


@pytest.mark.parametrize("sites", ["123", ["Ash", "Elm", "Oak"]])
def test_sites_recur_under_each_kind_of_trap(sites):
    assert report(log("Trap", ["jar", "ramp"], sites), by="Trap").comparison.study.sites.names == list(sites)


def test_the_years_follow_site_1_of_the_wood_and_site_1_of_the_fen():
    found = report(log("Habitat", ["Wood", "Fen"], "12", (2023, 2024)), by="year")
    assert found.comparison.study.sites.names == ["Fen, 1", "Fen, 2", "Wood, 1", "Wood, 2"]


def test_two_swapped_labels_do_not_renumber_the_sites():
    rows = log("Habitat", ["Wood"], "123456") + log("Habitat", ["Fen"], ["6", "7", "8", "9"])[1:]
    assert len(report(rows, by="Habitat").comparison.study.sites.names) == 9


def test_rounds_of_survey_are_no_sites():
    days = [(year, month, day) for year in (2023, 2024) for month in (3, 6, 9) for day in (1, 2, 3)]
    rows = [[f"{year}-0{month}-0{day}", f"M{year}{month}", name, 2] for year, month, day in days for name in (A, B)]
    assert (
        report([["Date", "Mission", "Species", "Count"], *rows], by="year", unit="each day").comparison.study.sites
        is None
    )
