import json
import zipfile

import pytest

from survey_app import read_survey
from survey_app.cli import main
from tests.helpers import A, text
from tests.reading.choices.test_saved_choices import LOG, TYPO

FLAGS = ["--set-cell", "D3=12", "--skip-row", "5", "--rename", "names.csv", "--first", "10", "--seed", "4"]


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    (tmp_path / "log.csv").write_bytes(text(LOG))
    (tmp_path / "names.csv").write_bytes(text([["from", "to"], [TYPO, A]]))
    monkeypatch.chdir(tmp_path)
    assert main(["report", "log.csv", *FLAGS, "--format", "choices", "-o", "mine.json"]) == 0


@pytest.fixture
def result(capsys):
    def result(*arguments):
        capsys.readouterr()
        assert main([*arguments, "--format", "json"]) == 0
        return json.loads(capsys.readouterr().out)

    return result


@pytest.mark.parametrize("command", [["report"], ["plan"], ["simulate", "--surveys", "20"]])
def test_saved_choices_stand_for_their_flags(result, command):
    flags = [*FLAGS[:6], *FLAGS[8:]] if command[0] == "simulate" else FLAGS  # it pools the phases
    assert result(*command, "log.csv", "--choices", "mine.json") == result(*command, "log.csv", *flags)


def test_a_flag_overrides_even_with_its_default(result):
    found = result("report", "log.csv", "--choices", "mine.json", "--seed", "0", "--split-date", "2025-05-03")
    assert (found["seed"], found["results"][0]["n"], found["results"][0]["m"]) == (0, 16, 4)


def test_the_zip_holds_them():
    assert main(["report", "log.csv", *FLAGS, "--format", "csv", "-o", "tables.zip"]) == 0
    with zipfile.ZipFile("tables.zip") as archive:
        assert read_survey("log.csv", choices=archive.extract("choices.json")).first.size == 10


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["report", "log.csv", "mine.json"], "give it after --choices"),
        (["report", "log.csv", "--choices", "log.csv"], "holds no saved choices"),
        (["report", "log.csv", "--choices", "mine.json", "-o", "mine.json"], "is one of the inputs"),
        (["simulate", "--choices", "mine.json"], "need their survey"),
    ],
)
def test_refusals(capsys, arguments, message):
    assert main(arguments) == 2
    assert message in capsys.readouterr().err
