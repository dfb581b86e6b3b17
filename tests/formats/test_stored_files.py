"""Files as users keep them, one of each format version. Each holds the worked example, and is never rewritten."""

import json
from pathlib import Path

import pytest

from survey_app import SurveyError, read_survey, two_phase
from tests.helpers import COUNTS, FIRST, FOLLOW_UP, LOG, M4, M4_STAR, A, B, C, D, counts, read, source, warnings, xlsx
from tests.reading.apply.test_effort import CATCHES, plots

HERE = Path(__file__).parent


@pytest.mark.parametrize("name", ["v1_field_workbook.xlsx", "v1_report.xlsx"])
def test_stored_workbooks_open_whole(name):
    survey = read_survey(HERE / name)
    assert counts(survey) == COUNTS
    assert (two_phase(survey).m4, two_phase(survey).m4_star) == pytest.approx((M4, M4_STAR))


def test_a_stored_rename_table():
    assert (
        counts(
            read([*LOG[:3], ["=Parus majro", "first"], *LOG[4:], ["Aves", "follow-up"]], rename=HERE / "v1_renames.csv")
        )
        == COUNTS
    )


def test_a_newer_format_is_refused():
    with pytest.raises(SurveyError, match="newer survey-app"):
        read(xlsx(About=[["Workbook", "survey-app report"], ["Format", 99]]))


def test_a_stored_workbook_by_units():
    found = two_phase(read_survey(HERE / "v2_report.xlsx"))
    assert (found.n, found.m, found.m4, found.m4_star) == pytest.approx((3, 4, 113 / 36, 32 / 9))


def test_a_stored_workbook_with_its_design_and_choices():
    survey = read_survey(HERE / "v3_report.xlsx")
    assert (counts(survey), two_phase(survey).m4_star) == (COUNTS, pytest.approx(M4_STAR))
    assert (survey.all_units.effort.tolist(), survey.extent) == ([10, 20, 10, 20, 10, 20, 10], 30)
    assert {name: group.all_units.size for name, group in survey.groups.items()} == {"Fen": 3, "Wood": 4}


def test_stored_choices():
    slips = [["Parus majro", "first"], ["Turdus merula", "frist"]]
    survey = read([*LOG[:3], *slips, *LOG[5:7], ["Aves", "follow-up"], *LOG[7:]], choices=HERE / "v1_choices.json")
    assert (counts(survey), len(survey.checklist), warnings(survey)) == (COUNTS, 4, [])


DAYS = [[["Species"], *zip(species)] for species in (FIRST, FOLLOW_UP[:3], FOLLOW_UP[3:])]


def test_stored_choices_of_version_2():
    assert counts(read(*DAYS, DAYS[2], choices=HERE / "v2_choices.json")) == COUNTS | {
        A: (3, 5),
        B: (2, 3),
        C: (1, 2),
        D: (0, 3),
    }


def version_1(files):
    return source(json.dumps({"kind": "survey-app choices", "format": 1, "files": files, "choices": {}}), "old.json")


def test_version_1_pooled_three_files_of_which_it_said_nothing():
    survey = read(*DAYS, choices=version_1(["file1", "file2", "file3"]))
    assert (survey.first.size, survey.follow_up.size) == (14, 0)


def test_version_1_counted_the_phases_of_presence_in_records():
    plots = [[["Plot", A, B], *([f"P{i}", 1, i % 2] for i in range(size))] for size in (4, 3)]
    assert two_phase(read(*plots)).n == 4
    assert two_phase(read(*plots, choices=version_1(["file1", "file2"]))).n == 6


def test_version_1_took_a_traps_days_of_catches_for_its_units():
    assert (read(CATCHES).all_units.size, read(CATCHES, choices=version_1(["file1"])).all_units.size) == (3, 16)
    assert read(plots("Minutes"), choices=version_1(["file1"])).all_units.effort is not None
