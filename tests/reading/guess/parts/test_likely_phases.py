"""Which of several files is taken as the first sample, when the user has not said."""

import pytest

from survey_app import read_survey
from survey_app.options import Options
from survey_app.reading.reader import Reader
from tests.helpers import COUNTS, FIRST, FOLLOW_UP, A, B, C, D, counts, notices, read, source


def phases(files):
    """The first sample's files and the follow-up's, from each file's name and its date, if it has one."""
    sources = []
    for number, (name, day) in enumerate(files.items()):
        rows = [["Species", "Count"], [A, number + 1], [B, 2], [C, 7]]
        sources.append(source([[*row, "Date" if row is rows[0] else day] for row in rows] if day else rows, name))
    parts = Reader(sources, uploaded=True).parts(Options())
    return [name for name in parts.counted if name not in parts.follow_up], parts.follow_up


@pytest.mark.parametrize(
    "files",
    [
        pytest.param(dict.fromkeys(["day1.csv", "day2.csv", "day10.csv"]), id="numbered days"),
        pytest.param(dict.fromkeys(["data.csv", "data (2).csv", "data (3).csv"]), id="one name"),
        pytest.param(dict.fromkeys(["pond.csv", "pond (1).csv"]), id="one place's name"),
        pytest.param(dict.fromkeys(["plot_2025-04-28.csv", "plot_2025-05-03.csv"]), id="dates in the names"),
        pytest.param(dict.fromkeys(["site1 day1.csv", "site1 day2.csv"]), id="days at one site"),
        pytest.param(dict.fromkeys(["moth_trap_night1", "moth_trap_night2", "moth_trap_night3"]), id="a trap's nights"),
        pytest.param(
            {"pond_28-04-2025": "2025-04-28", "pond_03-05-2025": "2025-05-03"}, id="a date is no pond's number"
        ),
        pytest.param(dict.fromkeys(["day1", "day2", "follow-up"]), id="days before a named follow-up"),
        pytest.param({"transect 30 April": "2025-04-30", "transect 1 May": "2025-05-01"}, id="a month in words"),
        pytest.param(dict.fromkeys(["phase 1.csv", "follow-up.csv"]), id="named phases"),
        pytest.param({"c": "2025-05-01", "a": "2025-05-02", "b": "2025-05-09"}, id="dates outrank names"),
        pytest.param({"c": "11/15/2025", "b": "12/04/2025", "a": "01/02/2026"}, id="one file settles month first"),
        pytest.param({"b": "30/04/2025", "a": "03/05/2025"}, id="one file settles day first"),
        pytest.param({"b": "05/11/2025", "a": "06/01/2025"}, id="the shorter spell of two readings"),
        pytest.param({"log1": "2025-05-01", "log2": "2025-05-01"}, id="a morning and its afternoon"),
    ],
)
def test_the_earliest_of_successive_days_is_the_first_sample(files):
    first, *later = files
    assert phases(dict(reversed(files.items()))) == phases(files) == ([first], later)


@pytest.mark.parametrize(
    "files",
    [
        pytest.param(dict.fromkeys(["site1", "site2", "site3"]), id="numbered places"),
        pytest.param({"pond A": "2025-05-01", "pond B": "2025-05-02"}, id="places on successive days"),
        pytest.param(dict.fromkeys(["site1 day1", "site1 day2", "site2 day1"]), id="days at several sites"),
        pytest.param(dict.fromkeys(["birds 2023", "birds 2024"]), id="years"),
        pytest.param(dict.fromkeys(["spring", "autumn"]), id="nothing gives an order"),
        pytest.param(dict.fromkeys(["28-04-2025.csv", "03-05-2025.csv"]), id="dates that do not sort"),
        pytest.param(dict.fromkeys("abc", "2025-05-01"), id="one day"),
        pytest.param({"a": "2024-05-01", "b": "2025-05-01"}, id="a long break"),
    ],
)
def test_other_files_are_one_survey(files):
    assert phases(files)[1] == []


def test_files_that_come_before_a_named_follow_up_are_the_first_sample():
    assert phases(dict.fromkeys(["follow-up", "x", "y"])) == (["x", "y"], ["follow-up"])


def test_files_that_each_name_a_site_of_their_own_are_no_phases():
    sites = {"Oakwood": "2025-05-13", "Fen": "2025-05-14", "Heath": "2025-05-15"}
    files = [[["Site", "Date", "Species"], *([site, day, name] for name in FIRST)] for site, day in sites.items()]
    assert read(*files).follow_up.size == 0


def test_a_command_says_that_it_took_its_files_for_phases():
    days = [[["Species"], *zip(species)] for species in (FIRST, FOLLOW_UP[:3], FOLLOW_UP[3:])]
    assert counts(read(*days)) == COUNTS
    assert "file1 was taken as the first sample" in notices(read(*days), "guessed_phases")
    assert read(*days, first=2).first.size == 2


def test_our_own_numbering_of_tables_gives_them_no_order():
    assert read_survey([{A: 3, B: 1}, {A: 2, C: 1}, {D: 4}]).follow_up.size == 0


def test_days_are_the_same_sample_units_with_and_without_phases():
    days = [[["Species"], *zip(species)] for species in (FIRST, FOLLOW_UP[:3], FOLLOW_UP[3:])]
    assert read(*days).all_units.labels == read(*days, pool=True).all_units.labels == ["file1", "file2", "file3"]


def test_no_phases_overrules_files_columns_and_sheets():
    log = [["Species", "Phase"], [A, "First sample"], [A, "Follow-up"], [B, "Follow-up"]]
    tally = [["Species", "First sample", "Follow-up"], [A, 1, 1], [B, 0, 1]]
    for files in ([log], [tally], [[["Species"], [A]], [["Species"], [B], [A]]]):
        assert counts(read(*files, no_phases=True)) == {A: (2, 0), B: (1, 0)}
