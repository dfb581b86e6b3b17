"""Rows and columns with no counts: which are empty samples, and which are no samples."""

import pytest

from tests.helpers import A, B, C, D, notices, read, xlsx

HEADER = ["Season", "Site", A, B, C]
TRAPS = [["dry", "T1", 4, 0, 1], ["dry", "T2", 0, 2, 7], ["wet", "T3", 9, 1, 0], ["wet", "T4", 1, 0, 3]]
LOG = [
    ["Site", "Key", "Species", "Count"],
    *([f"S{i % 3}", f"S{i % 3}-a", name, 2] for i, name in enumerate([A, B] * 6)),
]


def units(content, **options):
    return read(content, **options).units.size


@pytest.mark.parametrize("sign", [".", "NA", "-"])
def test_a_lost_trap_is_no_empty_sample(sign):
    rows = [HEADER, *TRAPS, ["wet", "T5", sign, sign, sign]]
    assert units(rows) == 4
    assert "1 row left out (row 6)" in notices(read(rows), "lost_sample")
    assert units(rows, keep_row=("6",)) == 5


def test_a_lost_trap_may_be_a_column():
    rows = [list(line) for line in zip(HEADER, *TRAPS, ["wet", "T5", "NA", "NA", "NA"], strict=True)][1:]
    assert units(rows) == 4
    assert "“T5”" in notices(read(rows), "lost_sample")
    assert units(rows, keep_column=("T5",)) == 5


@pytest.mark.parametrize("nothing", [0, "", ".", "-"])
def test_a_trap_that_is_written_as_other_absences_are_is_an_empty_sample(nothing):
    traps = [[cell or nothing for cell in row] for row in [*TRAPS, ["wet", "T5", 0, 0, 0]]]
    assert units([HEADER, *traps]) == 5


@pytest.mark.parametrize("rows", [[["Shaded"]], [[], ["Shaded", "counted twice"]], [["", "", 0, 0, 0]]])
def test_a_note_or_a_row_of_idle_sums_is_no_sample(rows):
    assert units(xlsx([HEADER, *TRAPS, *rows])) == 4


def test_formulas_filled_down_past_a_log_are_no_visit():
    rows = [*LOG, *[["", "-", "#N/A", ""]] * 3]
    assert units(rows) == 3
    assert "3 rows left out" in notices(read(rows), "no_sample")


def test_a_visit_that_found_nothing_is_kept():
    assert units([*LOG, ["S9", "S9-a", "", ""]]) == 4


def test_a_row_of_words_under_a_label_that_ends_as_a_genus_is_no_species():
    species = [[A, 1, 0, 2], [B, 0, 3, 1], [C, 2, 2, 0], ["Pica pica", 1, 0, 0]]
    rows = [["Species", "R1", "R2", "R3"], ["Vegetation", "low", "tall", "low"], ["Position", "N", "SW", "E"], *species]
    assert len(read(rows, incidence=True).names) == 4


def test_a_dittoed_species_under_a_date_typed_once_is_a_sighting():
    rows = [["Date", "Species"], ["2025-05-17", A], ["", '"'], ["", B], ["2025-05-18", B], ["", '"'], ["", A]]
    assert dict(read(rows).pooled) == {A: 3, B: 3}


QUADRATS = [["Quadrat", "Date", "Slope", A, B, C]]
QUADRATS += [[f"Q{i}", f"2025-05-{i + 1:02}", 10 + i, i % 3, 1 + i % 5, i % 2] for i in range(24)]
SUMS = ["Total", "", "", *(sum(row[column] for row in QUADRATS[1:]) for column in (3, 4, 5))]


@pytest.mark.parametrize(
    "footer",
    [
        pytest.param([SUMS, ["", "", "", "check this one", "", ""]], id="a note under a species"),
        pytest.param([SUMS, ["Found in", "", "", 16, 20, 9], [1, "bog"], [2, "fen"]], id="a summary and a legend"),
    ],
)
def test_what_follows_the_total_row_is_no_sample(footer):
    survey = read([*QUADRATS, *footer], individuals=True)
    assert (survey.first.size, survey.units.size, survey.questions) == (sum(SUMS[3:]), 24, ())


def test_a_sample_after_a_subtotal_counts_though_it_lacks_its_date():
    assert read([*QUADRATS, SUMS, ["Q30", "", "", 2, 0, 1]], individuals=True).first.size == sum(SUMS[3:]) + 3


def test_a_trap_marked_no_species_is_no_total():
    assert units([*LOG, ["S9", "S9-a", "_no_species", 0]]) == 4


def test_a_last_row_with_none_of_the_labels_is_no_sample_even_with_a_stray_cell():
    survey = read([*QUADRATS, ["", "", "", "", 30, 4, 66]], individuals=True)
    assert (survey.first.size, survey.units.size) == (sum(SUMS[3:]), 24)


def test_an_uncertain_name_that_ends_as_a_date_does_is_a_species():
    rows = [["Species", "R1", "R2", "R3"], [A, 1, 0, 2], ["Morbula cf cordatum", 0, 1, 0], [B, 0, 3, 1], [C, 2, 2, 0]]
    assert len(read(rows, tidy_names=False).names) == 4


@pytest.mark.parametrize(("sign", "expected"), [("NA", 19), (0, 20)], ids=["lost", "empty"])
def test_one_sites_sample_may_be_lost_or_empty(sign, expected):
    streams = ["Ash", "Beck", "Cole", "Dene", "Esk"]
    rows = [[stream, 10 * i, name, 4, 0, 1 + i, 2 * i] for i, stream in enumerate(streams) for name in (A, B, C)]
    rows[3:6] = [[*row[:4], sign, *row[5:]] for row in rows[3:6]]
    assert units([["Stream", "Height", "Taxon", "Pack 1", "Pack 2", "Pack 3", "Pack 4"], *rows]) == expected


def test_a_lost_sample_may_have_a_stray_zero():
    header, rows = [*HEADER, D], [[*row, 2] for row in TRAPS]
    assert units([header, *rows, ["wet", "T5", "NA", "NA", 0, "NA"]]) == 4
