"""Choices saved from one survey, and applied to it or to a changed one."""

import datetime as dt
import json

import pytest

from survey_app import SurveyError
from survey_app.options import DEFAULTS, FLAGGED, Saved
from survey_app.reading.arguments import make_options
from survey_app.reading.choices.file import choices_text, read_choices, saved_choices
from survey_app.reading.reader import Reader
from survey_app.report.model import Report
from survey_app.report.writers.as_json import report_json
from tests.helpers import A, B, C, D, counts, notices, reading, source, xlsx

TYPO = "Parus majro"
HEAD = ["Site", "Date", "Species", "Count", "Notes"]
ROWS = [
    ["Wood", "2025-05-01", A, 3, ""],
    ["Wood", "2025-05-01", B, "l2", "smudged"],
    ["Fen", "2025-05-02", TYPO, 1, ""],
    ["Fen", "2025-05-02", D, 40, "overhead"],
    ["Wood", "2025-05-03", C, 2, ""],
    ["Fen", "2025-05-04", A, 1, ""],
    ["Heath", "2025-05-04", B, 1, ""],
]
LOG = [HEAD, *ROWS]
MORE = [["Wood", "2025-06-01", D, 1, ""], ["Fen", "2025-06-02", TYPO, 2, ""]]
CHOSEN = {"set_cell": "D3=12", "skip_row": "5", "rename": {TYPO: A}, "split_date": "2025-05-03"}
MATRIX = [["Species", "P1", "P2", "P3", "P4"], [A, 3, 1, 0, 2], [B, 0, 2, 5, 1], [C, 1, 0, 0, 4], [D, 0, 0, 1, 0]]


def saved(*contents, **options):
    return source(saved_choices(reading(*contents, **options)), "choices.json")


def unfit(found):
    return notices(found.survey, "choice_unfit")


def content(file):
    return json.loads(file.data)


@pytest.mark.parametrize(
    ("rows", "options"),
    [
        (LOG, CHOSEN),
        (LOG, {"bad_cells": "skip", "first": 4, "by": "Site", "checklist": [A, B, C], "seed": 3, "day_first": False}),
        (LOG, CHOSEN | {"where": ["Site=Wood", "Site=Fen"], "rename": {"Pica pica": ""}, "species": "C"}),
        (MATRIX, {"skip_column": "C:D", "start_with": "P4", "header_row": 1, "cells": "A1:E5", "incidence": True}),
        (xlsx(May=LOG, June=LOG), {"pool_sheet": ["May", "June"], "set_cell": ["May!D3=1", "June!D3=2"]}),
    ],
)
def test_the_same_file_gives_the_same_report_and_saves_the_same_choices(rows, options):
    file = saved(rows, **options)
    again = reading(rows, choices=file)
    assert report_json(Report(again)) == report_json(Report(reading(rows, **options)))
    assert saved_choices(again) == file.data


def test_every_option_survives_the_file():
    examples = {int: 2, float: 0.5, str: "x"}
    for name, flag in FLAGGED.items():
        value = flag.choices[-1] if flag.choices else examples.get(flag.parse, dt.date(2025, 5, 1))
        if isinstance(DEFAULTS[name], bool):
            value = not DEFAULTS[name]
        choices = (Saved(name, value),)
        assert read_choices(source(choices_text(choices, []))) == choices


def test_next_months_longer_file_under_another_name():
    found = Reader([source(LOG + MORE, "june.csv")]).read(make_options(choices=saved(LOG, **CHOSEN)))
    assert counts(found.survey) == {A: (4, 3), B: (12, 1), C: (0, 2), D: (0, 1)}
    assert not unfit(found)


def test_two_files_under_other_names():
    file = saved(LOG, [HEAD, *MORE], set_cell="file1!D3=12", skip_row="file2!2")
    found = Reader([source(LOG, "a.csv"), source([HEAD, *MORE], "b.csv")]).read(make_options(choices=file))
    assert (found.options.set_cell, found.options.skip_row) == (("a.csv!D3=12",), ("b.csv!2",))
    assert (counts(found.survey)[B], counts(found.survey)[D], unfit(found)) == ((13, 0), (40, 0), "")


def test_a_matrix_that_gains_a_visit():
    wider = [[*row, cell] for row, cell in zip(MATRIX, ["P5", 1, 1, 1, 1], strict=True)]
    found = reading(wider, choices=saved(MATRIX, skip_row="5", set_cell="B2=7", skip_column="C:D"))
    assert (dict(found.survey.first), unfit(found)) == ({A: 10, B: 2, C: 6}, "")


@pytest.mark.parametrize("rows", [[HEAD, MORE[0], *ROWS], [HEAD, *sorted(ROWS, key=lambda row: row[0])]])
def test_corrections_never_reach_rows_that_moved(rows):
    found = reading(rows, choices=saved(LOG, **CHOSEN))
    assert counts(found.survey) == counts(
        reading(rows, rename={TYPO: A}, split_date="2025-05-03", bad_cells="skip").survey
    )
    assert f"skip row “5”. A5:E5 held “Fen | 2025-05-02 | {D} | 40 | overhead”, and now holds" in unfit(found)
    assert "set cell “D3=12”" in unfit(found)
    assert "left out until you correct them" in unfit(found)
    assert all(notice.warning for notice in found.survey.notices if notice.code == "choice_unfit")
    back = reading(LOG, choices=source(saved_choices(found)))
    assert (counts(back.survey), unfit(back)) == (counts(reading(LOG, **CHOSEN).survey), "")


def test_a_cell_that_was_mended_in_the_file_keeps_its_new_value():
    mended = [[13 if cell == "l2" else cell for cell in row] for row in LOG]
    found = reading(mended, choices=saved(LOG, **CHOSEN))
    assert counts(found.survey)[B] == (13, 1)
    assert "D3=12" in unfit(found)


def test_a_change_deep_in_a_range_of_rows():
    rows = [HEAD, *(["Wood", "2025-05-01", (A, B, C)[i % 3], i + 1, ""] for i in range(60))]
    file = saved(rows, skip_row="2:50")
    assert len(json.dumps(json.loads(file.data)["held"])) < 200
    rows[45], rows[55] = rows[55], rows[45]
    assert "2:50" in unfit(reading(rows, choices=file))


def test_columns_named_by_letter_are_checked():
    moved = [[row[0], cell, *row[1:]] for row, cell in zip(MATRIX, ["P0", 1, 1, 1, 1], strict=True)]
    found = reading(moved, choices=saved(MATRIX, skip_column=["C:D", "P4"]))
    assert dict(found.survey.first) == {A: 5, B: 8, C: 2, D: 2}
    assert "held “P2 | P3”, and now holds “P1 | P2”" in unfit(found)


def test_a_block_of_cells_does_not_hide_new_rows():
    found = reading(LOG + MORE, choices=saved(LOG, cells="A1:E8", set_cell="D3=12"))
    assert counts(found.survey)[D] == (41, 0)
    assert "A9:E9 held nothing" in unfit(found)


def test_a_correction_stays_on_its_sheet_when_the_workbook_gains_one():
    june = [HEAD, *MORE, *ROWS[4:]]
    for before in (xlsx(May=LOG), xlsx(May=LOG, Notes=[["By the river"]])):
        found = reading(xlsx(May=LOG, June=june), choices=saved(before, skip_row="5", set_cell="D3=12"))
        assert (found.options.skip_row, found.options.set_cell, unfit(found)) == (("May!5",), ("May!D3=12",), "")


CLEAN = [[12 if cell == "l2" else cell for cell in row] for row in LOG]
NO_HEATH, NO_SITES = CLEAN[:-1], [row[1:] for row in CLEAN]


@pytest.mark.parametrize(
    ("before", "after", "kept", "lost", "named"),
    [
        (CLEAN, NO_SITES, {"first": 5}, {"by": "Site", "site": "Site"}, "“Site”"),
        (CLEAN, NO_SITES, {"count": "Count"}, {"where": ["Site=Wood", "Site=Fen"]}, "“Site=Fen”"),
        (CLEAN, NO_HEATH, {"where": "Site=Wood", "by": "Site"}, {"where": ["Site=Wood", "Site=Heath"]}, "“Heath”"),
        (CLEAN, NO_SITES, {"first": 5}, {"group": ["Dry=Wood,Heath", "Wet=Fen"]}, "“Wet=Fen”"),
        (CLEAN, NO_HEATH, {"site": "Site"}, {"exclude": "Site=Heath"}, "“Heath”"),
        (CLEAN, CLEAN[:3], {"species": "Species"}, {"rename": {TYPO: A}}, f"“{TYPO}” as “{A}”"),
        (CLEAN, CLEAN[:3], {"from_date": "2025-01-01"}, {"first": 30}, "first “30”"),
        (CLEAN, CLEAN[:3], {"first": 5}, {"skip_row": "8"}, "now holds nothing"),
        (CLEAN, [HEAD, *MORE], {"count": "Count"}, {"split_date": "2025-05-03", "to_date": "2025-05-30"}, "05-30"),
        (CLEAN, [[row[0], *row[2:]] for row in CLEAN], {}, {"split_date": "2025-05-03"}, "split date"),
        (MATRIX, [row[:4] for row in MATRIX], {"start_with": "P1"}, {"start_with": ["P1", "P4"]}, "“P4”"),
        (MATRIX, [row[:4] for row in MATRIX], {"first_units": 1}, {"skip_column": "P4"}, "“P4”"),
        (xlsx(May=CLEAN, X=MATRIX), xlsx(June=CLEAN), {"first": 5}, {"sheet": "May", "skip_row": "May!5"}, "is gone"),
        (xlsx(A=CLEAN, B=CLEAN), xlsx(A=CLEAN, C=CLEAN), {"pool_sheet": "A"}, {"pool_sheet": ["A", "B"]}, "“B”"),
    ],
    ids=lambda value: " ".join(value) if isinstance(value, dict) else "",
)
def test_what_is_gone_is_named_and_stays_in_the_file(before, after, kept, lost, named):
    file = saved(before, **kept | lost)
    found = reading(after, choices=file)
    assert found.options.arguments() == make_options(**kept).arguments()
    assert named in unfit(found)
    resaved = source(saved_choices(found))
    assert content(resaved)["choices"] == content(file)["choices"]
    assert report_json(Report(reading(after, choices=resaved))) == report_json(Report(found))


def test_a_rename_that_only_continues_another_still_applies():
    found = reading(CLEAN, choices=saved(CLEAN, rename={TYPO: "Great Tit", "Great Tit": A}))
    assert (counts(found.survey)[A], unfit(found)) == ((5, 0), "")


def test_a_fault_of_the_file_or_of_a_flag_is_not_blamed_on_a_saved_choice():
    file = saved(xlsx(May=CLEAN, X=MATRIX), sheet="May", count="Count")
    with pytest.raises(SurveyError, match="no column “Taxon”") as refusal:
        reading(xlsx(May=CLEAN, X=MATRIX), choices=file, species="Taxon")
    assert "Saved" not in str(refusal.value)
    with pytest.raises(SurveyError, match="too few for a first sample of 30"):
        reading(CLEAN, choices=saved(CLEAN, where="Site=Wood"), first=30)
    spoiled = [*CLEAN, *([*row[:3], "l2", ""] for row in ROWS[:3])]
    with pytest.raises(SurveyError, match="l2"):
        reading(xlsx(May=spoiled, X=MATRIX), choices=file)


@pytest.mark.parametrize(
    ("before", "flags", "expected"),
    [
        ({"split_date": "2025-05-03", "by_units": True}, {"first": 4}, {"first": 4}),
        ({"first": 4, "seed": 7}, {"seed": 0, "first_units": 2}, {"first_units": 2}),
        ({"each_row_once": True, "by": "Site"}, {"each_row_once": False, "by": "year"}, {"by": "year"}),
        ({"skip_row": ["5", "6"]}, {"skip_row": "7", "keep_row": "6"}, {"skip_row": ["5", "7"], "keep_row": "6"}),
        ({"set_cell": "D3=1"}, {"set_cell": "D3=2"}, {"set_cell": ["D3=1", "D3=2"]}),
        ({"where": ["Site=Fen", "year=2025"]}, {"where": "site=Wood"}, {"where": ["year=2025", "site=Wood"]}),
        ({"rename": {TYPO: A, D: ""}}, {"rename": {D: C}}, {"rename": {TYPO: A, D: C}}),
    ],
)
def test_flags_replace_or_add(before, flags, expected):
    assert reading(CLEAN, choices=saved(CLEAN, **before), **flags).options == make_options(**expected)


def file_with(**parts):
    return json.dumps({"kind": "survey-app choices", "format": 1, "choices": {}} | parts)


def test_choices_of_version_1_still_add_up_a_running_maxn():
    rows = [["Site", "Species", "MaxN"], *([site, name, n] for site in "NESW" for n in (1, 2, 3, 4) for name in (A, B))]
    assert (reading(rows).survey.pooled.size, reading(rows, choices=source(file_with())).survey.pooled.size) == (32, 80)


def test_a_later_releases_option_is_named_and_carried_along():
    found = reading(CLEAN, choices=source(file_with(choices={"first": 4, "weights": {"a": [1]}})))
    assert (found.survey.first.size, "weights" in unfit(found)) == (4, True)
    assert json.loads(saved_choices(found))["choices"] == {"first": 4, "tidy_names": False, "weights": {"a": [1]}}


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (file_with()[:-5], "damaged at line 1"),
        (file_with(format=99), "newer survey-app"),
        (file_with(format="one"), "damaged"),
        (file_with(choices=[]), "damaged"),
        (file_with(choices={"first": "ten"}), "damaged.*first"),
        (file_with(choices={"first": 3, "first_units": 2}), "damaged.*one way"),
        (file_with(choices={"incidence": "no"}), "damaged.*incidence"),
        (file_with(choices={"rename": {"a": None}}), "damaged.*rename"),
        (file_with(choices={"skip_row": [[1]]}), "damaged.*skip_row"),
        (file_with(choices={"skip_row": ["2"]}, held={"skip_row": {"2": 5}}), "damaged.*held"),
        (file_with(choices={"sheet": "\ud800"}), "damaged"),
        ('{"schema": 1, "results": []}', "holds no saved choices"),
        ("[" * 100_000, "holds no saved choices"),
        (xlsx(LOG), "holds no saved choices"),
        ("", "holds no saved choices"),
    ],
    ids=lambda value: "",
)
def test_damaged_foreign_and_newer_files(data, message):
    with pytest.raises(SurveyError, match=f"mine.json.*{message}"):
        make_options(choices=source(data, "mine.json"))
