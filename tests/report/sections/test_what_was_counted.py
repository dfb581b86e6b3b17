import io
import json
import shlex

import numpy as np
import openpyxl
import pytest

from survey_app.cli import main
from survey_app.report.sections import what_was_counted
from survey_app.report.writers.exports import EXPORTS
from tests.helpers import TALLY, A, B, C, D, report, text, xlsx

MATRIX = [["Species", "North", "South", "Marsh"], [A, 1400, 0, 1], [B, 2, 7, 0], [C, 0, 1, 9], [D, 0, 0, 1]]
AMOUNTS = np.random.default_rng(1).geometric(0.25, 60).tolist()
ONE_SLIP = [["Species", "Count"], [A, "<b>l2"], *([f"sp{i}", count] for i, count in enumerate(AMOUNTS))]


@pytest.mark.parametrize(
    ("contents", "expected"),
    [
        ([[*TALLY[:4], [D, 0, 1]]], f"13 sightings of 4 species. Commonest: {A} (6), {B} (4), {C} (2)."),
        (
            [xlsx(May=MATRIX)],
            f"1,421 sightings of 4 species in 3 samples, from sheet “May”. Commonest: {A} (1,401), {C} (10), {B} (9).",
        ),
        ([[["Species"], [A]], [["Species"], [A]]], f"2 sightings of 1 species, from 2 files. Commonest: {A} (2)."),
    ],
    ids=["tally", "matrix", "two files"],
)
def test_the_line(contents, expected):
    assert what_was_counted.totals(report(*contents)) == expected


def test_presence_is_not_called_sightings():
    assert what_was_counted.line(report(MATRIX, incidence=True)).startswith("7 presence records of 4 species in 3")


@pytest.mark.parametrize("name", ["text", "html", "xlsx"])
def test_each_report_has_the_line_and_asks_once(name):
    data = EXPORTS[name].write(report(ONE_SLIP))
    if name == "xlsx":
        book = openpyxl.load_workbook(io.BytesIO(data))
        data = " ".join(str(cell) for sheet in book for row in sheet.values for cell in row).encode()
    words = data.decode()
    assert f"{sum(AMOUNTS)} sightings of 60 species" in words
    assert words.count("cannot be counted") == 1
    assert "Leave it out (in use)" in words
    assert ("--bad-cells present" in words) == (name == "text")
    assert ("<b>l2" in words) == (name != "html")


def test_the_json_always_has_questions():
    assert json.loads(EXPORTS["json"].write(report(TALLY)))["questions"] == []


@pytest.fixture
def run(tmp_path, capsys):
    def run(rows, *flags):
        (tmp_path / "survey.csv").write_bytes(text(rows))
        return main(["report", str(tmp_path / "survey.csv"), "--format", "json", *flags]), *capsys.readouterr()

    return run


def test_an_answers_args_give_its_reading_and_end_the_question(run):
    (question,) = json.loads(run(ONE_SLIP)[1])["questions"]
    again = [json.loads(run(ONE_SLIP, *answer["args"])[1]) for answer in question["answers"]]
    assert [(output["results"][0]["n"], output["questions"]) for output in again] == [
        (sum(AMOUNTS) + more, []) for more in (0, 1)
    ]


def test_a_refusal_that_is_a_question_gives_flags_to_copy(run):
    status, _, said = run(ONE_SLIP[:4])
    flags = [shlex.split(line) for line in said.splitlines() if line.lstrip().startswith("--")]
    assert (status, "in use" in said) == (2, False)
    assert [json.loads(run(ONE_SLIP[:4], *words)[1])["results"][0]["n"] for words in flags] == [
        sum(AMOUNTS[:2]) + more for more in (0, 1)
    ]


def test_a_species_column_under_a_long_header_goes_by_its_letter():
    rows = [["Species, as they were named by the team in the field or in the herbarium", "Count"], [A, 3], [B, 1]]
    assert "Species: column A. Counts: Count." in what_was_counted.line(report(rows))
