"""A layout, a header row, a unit or an effort that holds for one of several files."""

import json

import pytest

from survey_app import SurveyError
from survey_app.reading.choices.file import saved_choices
from tests.helpers import A, B, C, counts, read, reading, source, warnings

LOG = [["Plot", "Species", "Count", "P"], ["N1", A, 3, 2], ["N1", B, 1, 2], ["N2", A, 2, 4], ["N3", C, 1, 5]]
LATER = [["Plot", "Species", "Count", "Q"], ["S1", A, 4, 7], ["S2", B, 2, 9], ["S2", C, 1, 9]]


def test_a_header_row_reaches_only_its_file():
    two_tables = [["Species", "Count"], [A, 90], [B, 80], ["Taxon", "Number"], [A, 4], [C, 1]]
    survey = read(LOG, two_tables, for_file="file2!header-row=4")
    assert counts(survey) == {A: (5, 4), B: (1, 0), C: (1, 1)}


def test_a_layout_reaches_only_its_file():
    frequencies = [["k", "f"], [1, 3], [2, 1]]
    survey = read(LOG, frequencies, pool=True, for_file="file2!layout=frequency-counts")
    assert (survey.pooled.size, len(survey.pooled)) == (7 + 5, 3 + 4)


def test_each_file_takes_its_own_units():
    by_column = [["Species", "Count", "K"], [A, 4, "x"], [B, 2, "y"], [C, 1, "y"], [A, 1, "z"], [B, 1, "w"]]
    survey = read(LOG, by_column, pool=True, unit="Plot", for_file="file2!unit=K")
    assert survey.all_units.size == 3 + 4


def test_each_file_takes_its_own_effort():
    survey = read(LOG, LATER, pool=True, for_file=["file1!effort=P", "file2!effort=Q"])
    assert survey.all_units.effort.tolist() == [2, 4, 5, 7, 9]


def test_an_effort_that_its_file_lacks_is_refused():
    with pytest.raises(SurveyError, match="file2 has no column “P”"):
        read(LOG, LATER, pool=True, for_file=["file1!effort=P", "file2!effort=P"])


@pytest.mark.parametrize("setting", ["file3!layout=log", "file2!colour=red", "file2!layout", "file2!layout=heap"])
def test_a_setting_that_would_be_ignored_is_refused(setting):
    with pytest.raises(SurveyError, match=r"--for-file|--layout"):
        read(LOG, LATER, for_file=setting)


def test_saved_settings_hold_until_a_flag_replaces_them():
    settings = ["file1!effort=P", "file2!effort=Q"]
    saved = saved_choices(reading(LOG, LATER, pool=True, for_file=settings))
    assert json.loads(saved)["choices"]["for_file"] == settings
    assert read(LOG, LATER, choices=source(saved)).all_units.effort.sum() == 27
    assert read(LOG, LATER, choices=source(saved), effort="none").all_units.effort is None


def test_a_saved_block_does_not_cut_short_a_file_that_has_grown():
    saved = saved_choices(reading(LOG, LATER, for_file="file2!cells=A1:D4"))
    assert warnings(read(LOG, LATER, choices=source(saved))) == []
    grown = read(LOG, [*LATER, ["S3", A, 5, 9]], choices=source(saved))
    assert (grown.follow_up.size, warnings(grown)) == (12, ["choice_unfit"])
