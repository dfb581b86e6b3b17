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
