"""Groups from several columns, and the user's own groups of sites."""

import pytest

from survey_app import SurveyError
from survey_app.options import Options
from survey_app.reading.apply.site_groups import assigned, by_stem, written
from tests.helpers import A, B, C, notices, read, warnings, xlsx

LOG = [
    ["Habitat", "Date", "Species", "Count"],
    ["Street", "2024-05-20", A, 1],
    ["Park", "2024-05-21", A, 2],
    ["Park", "2024-05-22", B, 4],
    ["park", "2025-05-23", C, 8],
]
SITES = ["Forest1", "Forest2", "Meadow1", "Meadow2", "Pond1"]
COLUMNS = [["Species", *SITES], [A, 1, 2, 0, 0, 5], [B, 3, 0, 4, 0, 0], [C, 0, 6, 7, 0, 2]]
ROWS = [["Site", A, B, C], *zip(SITES, *(row[1:] for row in COLUMNS[1:]), strict=True)]
LONG = [
    ["Site", "Species", "Count"],
    *([row[0], *pair] for row in ROWS[1:] for pair in zip((A, B, C), row[1:], strict=True)),
]


def sizes(survey):
    return [(name, group.pooled.size) for name, group in survey.groups.items()]


def test_two_columns_make_a_group_of_each_combination_that_occurs():
    assert sizes(read(LOG, by=["Habitat", "year"])) == [("Park, 2024", 6), ("Park, 2025", 8), ("Street, 2024", 1)]
    assert sizes(read(LOG, by=["year", "Habitat"])) == [("2024, Park", 6), ("2024, Street", 1), ("2025, Park", 8)]
    assert sizes(read(LOG, by=["Habitat", "year"], exclude="Habitat=Street")) == [("Park, 2024", 6), ("Park, 2025", 8)]


@pytest.mark.parametrize("by", ["Habitat", ["Habitat"], ("Habitat", "Habitat"), ["none", "Habitat"]])
def test_one_column_is_a_name_or_a_list(by):
    assert sizes(read(LOG, by=by)) == [("Park", 14), ("Street", 1)]


def test_each_column_is_a_flag_of_the_command():
    assert Options(by=["Habitat", "year"]).arguments() == ["--by", "Habitat", "--by", "year"]
    assert Options(by=None) == Options()


def test_a_sheet_goes_with_a_column():
    book = xlsx(North=LOG[:3], South=[LOG[0], *LOG[3:]])
    assert sizes(read(book, pool=True, by=["sheet", "Habitat"])) == [
        ("North, Park", 2),
        ("North, Street", 1),
        ("South, Park", 12),
    ]


def test_a_row_field_goes_with_a_column_field_of_a_matrix():
    rows = [["Family", "Species", "North", "South"], ["Paridae", A, 1, 2], ["Sittidae", B, 4, 8]]
    expected = [("North, Paridae", 1), ("North, Sittidae", 4), ("South, Paridae", 2), ("South, Sittidae", 8)]
    assert sizes(read(rows, by=["site", "Family"])) == expected


def test_combinations_that_read_alike_stay_apart():
    rows = [["Zone", "Block", "Species", "Count"], ["a, b", "c", A, 1], ["a", "b, c", B, 2]]
    assert sorted(size for _, size in sizes(read(rows, by=["Zone", "Block"]))) == [1, 2]


@pytest.mark.parametrize("rows", [COLUMNS, ROWS, LONG], ids=["columns", "rows", "a site column"])
def test_sites_are_put_into_groups_and_are_their_units(rows):
    survey = read(rows, group=["Open=meadow1, Meadow2", "Wood=Forest1", "wood=Forest2"])
    assert sizes(survey) == [("Open", 11), ("Wood", 12), ("(no group)", 7)]
    assert [group.units.labels for group in survey.groups.values()] == [SITES[2:4], SITES[:2], SITES[4:]]
    assert survey.pooled.size == 30
    assert "ungrouped_sites" in warnings(survey)
    assert "“Pond1”" in notices(survey, "ungrouped_sites")


def test_groups_gather_the_first_column_and_go_with_a_second():
    survey = read(LOG, by=["Habitat", "year"], group="Town=Park,Street")
    assert sizes(survey) == [("Town, 2024", 7), ("Town, 2025", 8)]


def test_a_site_that_the_file_lacks_is_named():
    assert "“Forest3”" in notices(read(COLUMNS, group="Wood=Forest1,Forest3"), "unknown_sites")


@pytest.mark.parametrize(
    "group_of",
    [{"F1": "Wood", "F2": "Wood", "M1": "Open"}, {"a, b": "pH>=5", "a": "x", "b": "x", "c=d": "y"}, {"1": "2"}],
)
def test_written_groups_read_back(group_of):
    assert assigned(written(group_of), list(group_of)) == (group_of, [])


@pytest.mark.parametrize(
    ("sites", "stems"),
    [
        ("Forest1 Forest2 Meadow1", "Forest Forest Meadow"),
        ("burnt_north burnt_south grazed_north grazed_south", "burnt burnt grazed grazed"),
        ("F1R1 F2R1 M1R1 M2R1", "F F M M"),
        ("Plot1 Plot2 Plot3 Plot4", ""),
        ("North South East West", ""),
        ("1 2 3 4", ""),
    ],
)
def test_names_suggest_groups(sites, stems):
    assert list(by_stem(sites.split()).values()) == stems.split()


def test_each_group_may_have_a_first_sample_of_its_own_size():
    survey = read(COLUMNS, group=["Wood=Forest1,Forest2", "Open=Meadow1,Meadow2,Pond1"], first_units=3, group_first=1)
    assert survey.first_units == 3
    assert [(group.first.size, group.follow_up.size) for group in survey.groups.values()] == [(4, 8), (11, 7)]
    survey = read(LOG, by="year", first=9, group_first=2)
    assert (survey.first.size, [group.first.size for group in survey.groups.values()]) == (9, [2, 2])
    with pytest.raises(SurveyError, match="needs groups"):
        read(LOG, first=9, group_first=2)


def test_a_matrix_keeps_its_own_order_of_groups_but_for_months_and_numbers():
    rows = [["Site", "Date", A, B, C], ["Wood", "2024-06-20", 3, 1, 0], ["Fen", "2024-05-20", 0, 2, 5]]
    assert list(read(rows, by="site").groups) == ["Wood", "Fen"]
    assert list(read(rows, by="month").groups) == ["2024-05", "2024-06"]
