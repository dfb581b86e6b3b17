"""The walk-through's commands run, and give what it quotes."""

import contextlib
import io
import re
import shlex
import shutil
import zipfile

import pandas as pd
import pytest

from survey_app.cli import main
from survey_app.reading.files.sources import Source
from survey_app.reading.reader import Reader
from survey_app.resources import DATA
from survey_app.ui.state import Session
from tests.test_project import ROOT
from tests.ui.test_page import page

DOC = (ROOT / "docs" / "walk-through.md").read_text("utf-8")
PROSE = " ".join(DOC.split())
COMMANDS = re.findall(r"^survey-app .*", DOC, re.MULTILINE)
WORKBOOK = DATA / "simulated_beetle_traps.xlsx"


@pytest.fixture(scope="module")
def done(tmp_path_factory):
    """The folder that the commands ran in, and what each printed."""
    folder, printed = tmp_path_factory.mktemp("walk"), []
    shutil.copy(WORKBOOK, folder)
    for command in COMMANDS:
        output = io.TextIOWrapper(io.BytesIO(), "utf-8")
        with contextlib.chdir(folder), contextlib.redirect_stdout(output):
            assert main(shlex.split(command)[1:]) == 0
        printed.append(" ".join(output.buffer.getvalue().decode().split()))
    return folder, printed


def test_the_report_says_what_is_quoted(done):
    quotes = re.findall(r'"([^"]+)"', PROSE)
    assert len(quotes) > 4
    for report in (done[1][0], done[1][-1]):
        assert [quote for quote in quotes if quote.casefold() not in report.casefold()] == []


def test_the_zips_hold_the_files_that_are_named(done):
    named = re.findall(r"`([\w.-]+)` in `(\w+\.zip)`", PROSE)
    assert len(named) == 3
    for member, archive in named:
        content = zipfile.Path(done[0] / archive, member).read_bytes()
        assert content.startswith(b"\x89PNG") if member.endswith(".png") else b"Hedgerow" in content


def test_the_table_is_the_exported_one(done):
    header, _, *rows = (line.strip("| ").split(" | ") for line in DOC.splitlines() if line.startswith("|"))
    content = zipfile.Path(done[0] / "tables.zip", "groups.csv").read_bytes()
    assert pd.read_csv(io.BytesIO(content), dtype=str)[header].to_numpy().tolist() == rows


def test_the_page_opens_on_the_habitats_and_gives_the_last_command():
    app = page()
    app.session_state["session"] = session = Session(Reader([Source.from_path(WORKBOOK)]))
    app.session_state["tabs-0"] = "Compare"
    assert not app.run().exception
    assert session.report().command == COMMANDS[-1]
