"""Files as users keep them, one of each format version. Each holds the worked example, and is never rewritten."""

from pathlib import Path

import pytest

from survey_app import SurveyError, read_survey, two_phase
from tests.helpers import COUNTS, LOG, M4, M4_STAR, counts, read, warnings, xlsx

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


def test_stored_choices():
    slips = [["Parus majro", "first"], ["Turdus merula", "frist"]]
    survey = read([*LOG[:3], *slips, *LOG[5:7], ["Aves", "follow-up"], *LOG[7:]], choices=HERE / "v1_choices.json")
    assert (counts(survey), len(survey.checklist), warnings(survey)) == (COUNTS, 4, [])
