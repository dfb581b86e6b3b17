import errno
import io
import json
import shlex
from contextlib import redirect_stdout
from pathlib import Path

import pytest

from survey_app import read_survey, two_phase
from survey_app.cli import main
from survey_app.launch import streamlit_command
from tests.helpers import LOG, M4, TALLY, text, xlsx


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    for name, rows in {
        "my tally.csv": TALLY,
        "log.csv": LOG,
        "part.csv": LOG[:-1],
        "r.csv": [["from", "to"], ["Buteo buteo", ""]],
    }.items():
        (tmp_path / name).write_bytes(text(rows))
    monkeypatch.chdir(tmp_path)
    return tmp_path


@pytest.fixture
def run(capsysbinary):
    def run(line, status=0):
        assert main(shlex.split(line)) == status
        out, error = (stream.decode() for stream in capsysbinary.readouterr())
        assert (out if status else error) == ""
        return error if status else out

    return run


def test_text_puts_m3_and_m4_first(run):
    lines = run("report 'my tally.csv'").splitlines()
    assert lines[2].startswith("What was counted: 14 sightings of 4 species.")
    assert [line.split()[:4] for line in lines[5:7]] == [
        ["M3,", "naive", "richness", "3"],
        ["M4,", "corrected", "richness", "3.36"],
    ]


def test_the_stated_command_reproduces_the_report(run):
    flags = (
        "--first 5 --phase none --rename r.csv --exclude 'Species=Turdus merula' --seed 4 --month-first --each-row-once"
    )
    first = run(f"report log.csv {flags} --format json")
    assert json.loads(first)["results"][0]["m"] == 5
    assert run(json.loads(first)["command"].removeprefix("survey-app") + " --format json") == first


def test_the_api_reads_as_the_command_line_does():
    survey = read_survey("log.csv")
    assert two_phase(survey).m4 == two_phase(survey.first, survey.follow_up).m4 == pytest.approx(M4)
    assert two_phase(survey.first, survey.follow_up).m2 == pytest.approx(23 / 6)
    assert two_phase(read_survey("log.csv", stopping="fixed")).m4_star is None


def test_the_outputs_suffix_chooses_the_format(run, folder):
    run("report log.csv -o out.docx")
    assert b"word/document.xml" in (folder / "out.docx").read_bytes()
    run("report log.csv -o out.html")
    assert (folder / "out.html").read_text("utf-8").startswith("<!doctype html>")


def test_plan_simulate_and_template(run):
    assert "Turdus merula" in run("plan part.csv --rate 5")
    assert json.loads(run("plan log.csv --format json"))["results"][0]["forecast"] is None
    assert [row["n"] for row in json.loads(run("plan --surveys 20 --format json"))["effort"]] == [25, 50, 100, 200, 400]
    assert "true richness is 12" in run(
        "simulate --community zipf --richness 12 -n 10 --surveys 50 --flock 2 --budget 90"
    )
    run("template part.csv --rows 10")
    assert two_phase(read_survey("field_workbook.xlsx")).pending == ["Turdus merula"]
    assert "exists already" in run("template", status=2)


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("report gone.csv", "gone.csv cannot be opened"),
        ("report log.csv --first 0", "--first must be at least 1"),
        ("report log.csv --first many", "--first cannot be 'many'"),
        ("report log.csv --split-date 18/05/2025", "YYYY-MM-DD"),
        ("report log.csv --first 2 --split-date 2025-05-18", "one way only"),
        ("report log.csv --min-confidence nan", "--min-confidence must be"),
        ("report log.csv --encoding klingon", "no encoding"),
        ("report log.csv --format docx", "-o report.docx"),
        ("report log.csv --format xlsx", "-o report.xlsx"),
        ("report log.csv --format json -o log.csv", "--format csv"),
        ("report log.csv -o no/such/folder.html", "cannot be written"),
        ("report log.csv -o report.pdf", "cannot be written as .pdf"),
        ("report log.csv --colour", "--help"),
        ("template log.csv --seed 3", "Unrecognized arguments: --seed"),
        ("explain log.csv --first 3", "Unrecognized arguments: --first"),
        ("simulate log.csv --by Phase", "Unrecognized arguments: --by"),
        ("plan log.csv --compare-size 5", "Unrecognized arguments: --compare-size"),
        ("template --first 100", "--first applies only to a survey"),
        ("report log.csv --no-phases --first 3", "has no follow-up"),
        ("simulate --n 50", "Unrecognized arguments: --n"),
        ("simulate -n 0", "-n must be"),
        ("simulate --surveys 0", "--surveys must be"),
        ("simulate --community survey", "Give such a file"),
        ("--port 99999", "cannot listen"),
    ],
)
def test_a_refusal_is_one_message_and_exit_status_2(run, line, message):
    error = run(line, status=2)
    assert message in error
    assert error.count("\n") == 1


@pytest.mark.parametrize(
    "line",
    [
        "report log.csv",
        "report log.csv --format json",
        "report log.csv --format units --unit Phase",
        "report log.csv -o Sørensen.xlsx",
        "explain log.csv",
    ],
)
def test_an_output_that_takes_only_text_gets_the_same(run, line):
    """A notebook's standard output has no buffer. Text has no use for the byte order mark of a CSV file."""
    with redirect_stdout(io.StringIO(newline="")) as output:
        assert main(shlex.split(line)) == 0
    assert output.getvalue() == run(line).removeprefix("\ufeff") != ""


def test_an_input_is_never_overwritten(run):
    run("report log.csv -o out.xlsx")
    assert "one of the inputs" in run("report out.xlsx -o out.xlsx", status=2)


def test_only_a_workbook_that_is_a_report_is_replaced(run, folder):
    run("report log.csv -o out.xlsx")
    run("report part.csv -o out.xlsx")
    assert read_survey("out.xlsx").follow_up.size == 7
    run("template log.csv --rows 5 -o field.xlsx")
    (folder / "mine.xlsx").write_bytes(xlsx(TALLY))
    for name in ("field.xlsx", "mine.xlsx"):
        before = (folder / name).read_bytes()
        assert "may be a survey" in run(f"report log.csv -o {name}", status=2)
        assert (folder / name).read_bytes() == before


def test_a_write_that_fails_leaves_the_earlier_file_and_no_other(run, folder, monkeypatch):
    def fill_the_disk(descriptor):
        raise OSError(errno.ENOSPC, "No space left on device")

    run("report log.csv -o out.json")
    before = {path: path.read_bytes() for path in folder.iterdir()}
    monkeypatch.setattr("os.fsync", fill_the_disk)
    assert "No space left" in run("report part.csv -o out.json", status=2)
    assert {path: path.read_bytes() for path in folder.iterdir()} == before


def test_the_app_starts_private_and_themed():
    flags = streamlit_command("127.0.0.1", None, browser=True)
    wanted = [
        "server.address=127.0.0.1",
        "browser.gatherUsageStats=false",
        "server.showEmailPrompt=false",
        "theme.light.primaryColor=#17663f",
    ]
    assert {f"--{flag}" for flag in wanted} <= set(flags)


def test_a_pattern_is_expanded_where_the_shell_did_not(run, folder):
    (folder / "day1.csv").write_bytes(text(LOG[:7]))
    (folder / "day2.csv").write_bytes(text([LOG[0], *LOG[7:]]))
    assert json.loads(run("report day*.csv --format json"))["results"][0]["m4"] == pytest.approx(M4)
    assert "night*.csv cannot be opened" in run("report night*.csv", 2)


def test_a_survey_saved_as_one_file_is_read_with_its_choices(run):
    kept = Path(__file__).parent / "formats" / "v1_kept.survey"
    assert json.loads(run(f"report '{kept}' --format json"))["results"][0]["m4"] == pytest.approx(M4)
    assert two_phase(read_survey(kept)).m4 == pytest.approx(M4)
