"""Tables under a form, wrapped into blocks, or with a row of measurement units."""

import pytest

from survey_app import SurveyError
from survey_app.reading.cells.building import build_grid
from survey_app.reading.guess.tables.header import row_under_form
from tests.helpers import notices, read, reading

NAMES = [f"{genus} {epithet}" for genus in ("Bombus", "Andrena", "Osmia") for epithet in ("rufa", "alpina", "minor")]
TALLY = list(map(list, zip(NAMES, [31, 12, 9, 1, 1, 2, 5, 1, 3], strict=True)))
EXPECTED = dict(TALLY)


def form(length):
    return [[f"Check {chr(97 + i % 26)}{i}", ["good", "dry", 3, "none seen"][i % 4]] for i in range(length)]


@pytest.mark.parametrize("header", [["Species", "Count"], ["Laji", "Kpl"]])
@pytest.mark.parametrize("length", [12, 90, 400])
def test_a_table_is_found_under_a_form(length, header):
    survey = read([*form(length), [], header, *TALLY])
    assert dict(survey.first) == EXPECTED
    assert f"starts in row {length + 2}" in notices(survey, "title_rows")


def test_a_tally_above_another_table_is_no_form():
    birds = [["Tikka", 7], ["Varis", 1], ["Harakka", 12], ["Peippo", 1], ["Kiuru", 2], ["Korppi", 3]]
    weather = [["Aika", "Taivas", "Tuuli"], *(["aamu", "", speed] for speed in (3, 4, 6))]
    rows = [["Laji", "Kpl"], *birds, [], *weather]
    assert row_under_form(build_grid("birds", [(i, list(map(str, row))) for i, row in enumerate(rows, 1)])) == 0


def wrapped(header, tally, gap=()):
    rest = [*tally[5:], ["", ""]]
    return [[*header, *gap, *header], *([*left, *gap, *right] for left, right in zip(tally[:5], rest, strict=True))]


@pytest.mark.parametrize("gap", [[], [""]])
@pytest.mark.parametrize("header", [["Species", "Count"], ["Laji", "Kpl"]])
def test_a_wrapped_tally_is_one_table(header, gap):
    survey = read([["Meadow bees"], *wrapped(header, TALLY, gap)])
    assert dict(survey.first) == EXPECTED
    assert notices(survey, "wrapped_table")
    assert not survey.questions


def test_a_bad_cell_in_a_later_block_is_named_where_it_stands():
    rows = wrapped(["Species", "Count"], [*TALLY[:6], [NAMES[6], "?5?"], *TALLY[7:]], [""])
    with pytest.raises(SurveyError, match="cell E3"):
        read(rows)
    assert dict(read(rows, set_cell=("E3=5",)).first) == EXPECTED


def test_blocks_with_titles_of_their_own_are_not_one_table():
    with pytest.raises(SurveyError, match="side by side"):
        read([["Heath", "", "", "Dunes"], [], *wrapped(["Species", "Count"], TALLY, [""])])


@pytest.mark.parametrize("units", [["text", "text", "ind/m2", "mm"], ["-", "-", "(n)", "cm"], ["units", "", "#", ""]])
def test_a_row_of_measurement_units_is_no_sighting_and_no_sample(units):
    log = [[f"S{i % 3}", name, count, 20.5 + i] for i, (name, count) in enumerate(TALLY * 2)]
    survey = read([["Plot", "Species", "Count", "Length"], units, *log])
    assert (survey.first.size, len(survey.names), survey.units.size) == (130, 9, 3)
    assert "row 2" in notices(survey, "units_row")


def test_a_slip_in_the_first_count_is_no_row_of_units():
    with pytest.raises(SurveyError, match="cell B2"):
        read([["Species", "Count"], ["Robin", "m"], *TALLY])


def test_a_blank_header_under_another_genus_is_not_the_species_on_its_left():
    names = [*NAMES[:4], "", *NAMES[4:]]
    genera = [name.split()[0] if name else "Nomada" for name in names]
    counts = [[f"P{i}", *((i + j * j) % 4 for j in range(10))] for i in range(6)]
    survey = read([["", *genera], ["", *names], ["Plot", *"HPPHFPHHPF"], *counts], tidy_names=False)
    assert (survey.first["Nomada"], survey.first[NAMES[3]]) == (7, 9)


def test_a_row_of_column_numbers_with_gaps_is_no_header():
    rows = [[1, 2, 3, 7], ["Species", "East", "West", "Fen"], *([*row, 1, i % 3] for i, row in enumerate(TALLY))]
    assert reading(rows).tables[0].table.labels == rows[1]


def test_a_pc_ord_matrix_starts_under_its_preamble():
    plots = [[f"P{i}", i % 3, 1 + i % 2, i * i % 5] for i in range(8)]
    survey = read([[8, "plots"], [3, "species"], ["", "Q", "Q", "Q"], ["", "BoRu", "AnAl", "OsMi"], *plots])
    assert (set(survey.names), survey.units.size) == ({"BoRu", "AnAl", "OsMi"}, 8)


def test_a_printed_form_may_have_uneven_blocks_and_leave_one_unused():
    header = ["Taxon", "Count", "", "Taxon", "", "Count", "Taxon", "Count"]
    rows = [
        [left[0], "", left[1], right[0], "", right[1], "", 0] for left, right in zip(TALLY[:4], TALLY[4:], strict=False)
    ]
    rows.append([TALLY[8][0], "", TALLY[8][1], "", "", 0, "", 0])
    assert dict(read([["Sample", "", 7, "Volume", "ml", 20, "Net"], header, *rows]).first) == EXPECTED
