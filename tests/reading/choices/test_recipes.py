"""A saved recipe holds against a reader that has come to guess otherwise, here by an edit to what was saved."""

import json

import pytest

from survey_app import SurveyError
from survey_app.reading.choices.file import saved_choices
from tests.helpers import A, B, C, D, read, reading, source, xlsx

LOG = [
    ["Plot", "Camp", "Minutes", "Species", "Checked as", "Count", "Young"],
    ["P1", "east", 10, A, A, 3, 1],
    ["P1", "east", 10, B, D, 2, 0],
    ["P2", "east", 20, A, A, 4, 2],
    ["P2", "east", 20, C, C, 1, 5],
    ["P3", "west", 10, A, A, 6, 0],
    ["P3", "west", 10, "Turdus merla", C, 1, 0],
]
MATRIX = [["Species", "S1", "S2", "S3"], [A, 3, 0, 1], [B, 0, 2, 2], [C, 1, 5, 0], ["Total", 4, 7, 3]]


def stored(content, table=(), **survey):
    choices = json.loads(saved_choices(reading(content)))
    choices["recipe"]["tables"][0].update(table)
    choices["recipe"].update(survey)
    return source(json.dumps(choices), "choices.json")


def test_guesses_are_saved_apart_from_choices_and_stay_guesses():
    saved = json.loads(stored(LOG).data)
    assert (saved["choices"], saved["recipe"]["tables"][0]["species"]) == ({}, "Species")
    assert reading(LOG, choices=stored(LOG)).options.arguments() == []


def test_each_saved_guess_wins():
    def by(table=(), **survey):
        return read(LOG, choices=stored(LOG, table, **survey))

    assert dict(by({"species": "Checked as"}, tidied={}).pooled) == {A: 13, C: 2, D: 2}
    assert by({"counts": ["Young"]}).pooled.size == 8
    assert by({"counts": []}).pooled.size == 6
    assert by({"not_data": ["2:3"]}).pooled.size == 12
    assert by(unit=["Camp"], effort=["none"]).all_units.labels == ["east", "west"]
    assert by(effort=["none"]).all_units.effort is None
    assert not by(individuals=False).counted
    assert "Turdus merla" in by(tidied={}).names


def test_the_columns_rows_and_sheet_of_a_matrix():
    assert read(MATRIX, choices=stored(MATRIX, {"counts": ["B:C"]})).pooled.size == 11
    assert read(MATRIX, choices=stored(MATRIX, {"not_data": []})).pooled.size == 28
    book = xlsx(Records=LOG, Old=MATRIX)
    on_the_other = json.loads(saved_choices(reading(book, sheet="Old"))) | {"choices": {}}
    assert read(book, choices=source(json.dumps(on_the_other))).pooled.size == 14


def test_a_file_that_has_grown_keeps_its_columns_but_not_its_rows():
    choices = stored(LOG, {"species": "Checked as", "not_data": ["2:3"]})
    assert dict(read([*LOG, ["P4", "west", 10, B, D, 5, 0]], choices=choices).pooled) == {A: 13, C: 2, D: 7}


def test_a_flag_comes_before_the_recipe_and_a_damaged_one_is_named():
    assert D not in read(LOG, choices=stored(LOG, {"species": "Checked as"}), species="Species").names
    with pytest.raises(SurveyError, match="“recipe” in the saved choices is damaged"):
        read(LOG, choices=stored(LOG, tables=3))
