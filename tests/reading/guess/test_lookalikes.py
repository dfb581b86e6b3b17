"""Columns and rows that look like data and are not, and the reverse."""

import pytest

from survey_app import SurveyError
from tests.helpers import COUNTS, FIRST, TALLY, A, B, C, counts, read, warnings
from tests.reading.guess.test_tables import COMMON, POOLED, SITES, transposed

NUMBERED = [["Species", "Q1", "Q2", "Q3"], *SITES[1:]]


def beside(rows, **columns):
    added = transposed([[name, *values] for name, values in columns.items()])
    return [[*row, *cells] for row, cells in zip(rows, added, strict=True)]


def test_percentages_beside_counts_are_not_added_to_them():
    body = [[name, r, round(100 * r / 6), s, round(100 * s / 8)] for name, r, s in TALLY[1:]]
    flat = [["Species", "First sample", "First sample %", "Follow-up", "Follow-up (%)"]]
    merged = [["", "First sample", "", "Follow-up", ""], ["Species", "n", "%", "n", "%"]]
    assert counts(read(flat + body)) == counts(read(merged + body)) == COUNTS


@pytest.mark.parametrize(
    ("rows", "warned"),
    [
        (beside(NUMBERED, Frequency=[3, 2, 2, 2]), []),
        (beside(NUMBERED, BMWP=[10, 5, 3, 8]), []),
        (beside(SITES, Wingspan=[24, 27, 36, 120], Max=[14, 12, 25, 7]), []),
        ([*SITES, ["Richesse spécifique", 3, 3, 3], ["No. of individuals", 23, 28, 37], ["Trap nights", 5, 5, 5]], []),
        ([*SITES, ["S", 3, 3, 3], ["N", 23, 28, 37]], []),
    ],
    ids=range(5),
)
def test_summaries_and_traits_are_not_counted(rows, warned):
    survey = read(rows)
    assert (dict(survey.first), warnings(survey)) == (POOLED, warned)


def test_an_odd_column_that_the_total_includes_is_a_sample():
    assert read(beside(NUMBERED, Lake=[1, 0, 5, 2], Total=[35, 18, 33, 10])).first.size == 96


def test_common_names_that_begin_like_headers():
    names = ["Median Wasp", "Running Carpet", "Date palm", "Morphospecies N"]
    assert set(read([SITES[0], *([name, *row[1:]] for name, row in zip(names, COMMON, strict=True))]).names) == set(
        names
    )


def test_small_family_subtotals_are_known_together():
    rows = [
        ["Species", "Count"],
        [A, 9],
        ["Poecile palustris", 3],
        ["Paridae", 12],
        [C, 14],
        ["Turdus pilaris", 8],
        ["Turdidae", 22],
    ]
    assert read(rows).first.size == 34


def test_a_richness_column_is_not_a_species():
    rows = transposed(
        [["Plot", *range(1, 7)], *([name, *values, *values] for name, *values in COMMON), ["S", *[3] * 6]]
    )
    assert set(read(rows).names) == {name for name, *_ in COMMON}


def test_a_sample_dropped_for_its_header_is_asked_about():
    assert warnings(read([["Species", "Dawn", "Day", "Dusk"], *SITES[1:]])) == ["doubtful_columns"]


def test_a_log_with_a_count_for_each_sex():
    rows = [["Species", "Male count", "Female count"], *([name, i % 2 or "", 2] for i, name in enumerate(FIRST))]
    assert (read(rows).first.size, read(rows).first.ordered) == (15, True)
    both = read(rows, sample_column=["Male count", "Female count"])
    assert (both.first.size, both.first.ordered) == (15, True)


def test_a_running_total_is_no_count_and_a_count_in_words_is_refused():
    assert read([["Species", "Running total"], *([name, i + 1] for i, name in enumerate(FIRST))]).first.size == 6
    with pytest.raises(SurveyError, match="cell B2 holds “few”"):
        read([["Species", "Count"], [A, "few"], [B, "lots"]])


def test_headings_and_footers_in_a_log():
    body = [[name, "2025-05-13"] for name in FIRST]
    assert read([["Species", "Date"], ["Transect 1"], *body[:3], ["Transect 2"], *body[3:]]).first.size == 6
    assert read([["Date", "Species"], *(row[::-1] for row in body), [], ["Weather:", "Sunny"]]).first.size == 6


def test_morphospecies_are_numbered_within_their_family():
    assert read([["Family", "Species", "Count"], ["Miridae", "sp1", 3], ["Muscidae", "sp1", 2]]).names == (
        "Miridae sp1",
        "Muscidae sp1",
    )


def test_keep_totals_also_keeps_a_sum_under_a_phase_header():
    header = [["", "First sample", "", "", "Follow-up"], ["Species", "North", "South", "Marsh", "North"]]
    rows = header + [[name, north, south, north + south, 1] for name, north, south, _ in SITES[1:]]
    assert [read(rows, keep_totals=keep).first.size for keep in (False, True)] == [51, 102]


def test_a_number_that_each_stem_of_a_tree_shares_is_no_count():
    trees = [[tree, (A, B, A, C, A)[tree * tree % 7 % 5]] for tree in range(1, 121) for _ in range(1 + tree % 3)]
    assert read([["Nº Ind.", "Species"], *trees]).pooled.size == 240


def ponds_with(header):
    """Common names in German, with a column of whole numbers among them."""
    return [
        ["Teich", "Teichmolch", "Grasfrosch", header, "Erdkröte", "Ringelnatter"],
        ["T1", 4, 0, 35, 2, 1],
        ["T2", 0, 12, 60, 7, 0],
        ["T3", 9, 3, 20, 0, 0],
        ["T4", 1, 0, 45, 15, 2],
        ["T5", 0, 6, 30, 1, 0],
    ]


@pytest.mark.parametrize("header", ["Wassertiefe", "Bodenfeuchte", "Vegetationshöhe", "watertemperatuur", "waterdepth"])
def test_a_measurement_written_as_one_word_is_no_species(header):
    survey = read(ponds_with(header))
    assert (header in survey.names, survey.pooled.size) == (False, 63)


def test_a_snake_is_no_length():
    assert "Schlange" in read(ponds_with("Schlange")).names


@pytest.mark.parametrize("name", ["NoID", "No ID", "Unknown"])
def test_an_unidentified_row_of_a_tally_is_left_to_tidying(name):
    rows = [["Species", "Count"], [A, 5], [B, 3], [name, 1], [C, 2]]
    assert dict(read(rows, tidy_names=False).first) == {A: 5, B: 3, name: 1, C: 2}
    assert dict(read(rows).first) == {A: 5, B: 3, C: 2}


def test_a_log_that_lost_its_names_gets_a_warning_and_a_bare_list_of_counts_does_not():
    amounts = [1, 31, 12, 1, 2, 7]
    dated = [["Date", "Count"], *([f"2025-05-1{i // 3}", amount] for i, amount in enumerate(amounts))]
    assert warnings(read(dated)) == ["no_names"]
    assert warnings(read([["Count"], *([amount] for amount in amounts)])) == []


def test_a_genus_with_no_latin_ending_is_known_by_the_index():
    everywhere = [6, 1, 11, 7, 12, 8, 3, 2, 9, 5] * 3 + [7, 4, 10, 6, 5, 8, 3, 2, 9, 21]
    others = {"Camponotus": [0, 0, 1, 5], "Formica": [23, 0, 0, 0], "Lasius": [1, 0, 8, 0], "Myrmica": [0, 1, 0, 2]}
    plots = [["Plot", "Canopy"], *([f"P{i}", 30 + i] for i in range(40))]
    rows = beside(plots, Aphaenogaster=everywhere, **{genus: numbers * 10 for genus, numbers in others.items()})
    assert read(rows).first["Aphaenogaster"] == sum(everywhere)


def test_a_score_that_was_often_not_judged_is_no_count():
    birds = [["Species"], *([name] for name in [A, B, A, C, A] * 12)]
    patches = [0, 0, 0, "NC", 1, 1, 1, "NC", 1, 2, 1, 1] * 4 + [0, 0, 0, "NC", 1, 1, 1, "NC", 1, 3, 4, 1]
    assert dict(read(beside(birds, Patch=patches)).first) == {A: 36, B: 12, C: 12}


def test_counts_with_many_rough_figures_are_not_passed_over_under_an_unknown_header():
    birds = [["Species"], *([name] for name in [A, B, A, C, A] * 12)]
    flocks = [1, 1, 2, ">50", 1, 14, 1, 3, "10-20", 2, 1, 40] * 5
    with pytest.raises(SurveyError, match="B5 holds “>50”"):
        read(beside(birds, Sayi=flocks))
