"""The walk-through's commands run, and give what it quotes."""

import contextlib
import io
import re
import shlex
import shutil
import zipfile

import docx
import pandas as pd
import pytest

from survey_app.cli import main
from survey_app.reading.cells.sources import Source
from survey_app.resources import DATA
from survey_app.ui.session.state import Session
from tests.report.writers.test_word import cells
from tests.test_project import ROOT
from tests.ui.test_page import labelled, page

DOC = (ROOT / "docs" / "guide" / "3-walk-through.md").read_text("utf-8")
PROSE = " ".join(DOC.split())
COMMANDS = re.findall(r"^survey-app .*", DOC, re.MULTILINE)
WORKBOOK = DATA / "simulated_beetle_traps.xlsx"


@pytest.fixture(scope="module")
def done(tmp_path_factory):
    """The folder that the commands ran in."""
    folder = tmp_path_factory.mktemp("walk")
    shutil.copy(WORKBOOK, folder)
    for command in COMMANDS:
        output = io.TextIOWrapper(io.BytesIO(), "utf-8")
        with contextlib.chdir(folder), contextlib.redirect_stdout(output):
            assert main(shlex.split(command)[1:]) == 0
    return folder


def test_the_word_report_says_what_is_quoted(done):
    quotes = re.findall(r'"([^"]+)"', PROSE)
    assert len(quotes) >= 4
    report = " ".join(paragraph.text for paragraph in docx.Document(done / "report.docx").paragraphs)
    assert [quote for quote in quotes if quote not in report] == []


def test_the_table_is_the_exported_one(done):
    header, _, *rows = (line.strip("| ").split(" | ") for line in DOC.splitlines() if line.startswith("|"))
    content = zipfile.Path(done / "tables.zip", "groups.csv").read_bytes()
    assert pd.read_csv(io.BytesIO(content), dtype=str)[header].to_numpy().tolist() == rows
    tables = map(cells, docx.Document(done / "report.docx").tables)
    in_word = next(table for table in tables if set(header) <= set(table[0]))
    assert pd.DataFrame(in_word[1:], columns=in_word[0])[header].to_numpy().tolist() == rows


def test_the_page_offers_the_habitats_and_then_gives_the_same_command():
    app = page()
    app.session_state["session"] = session = Session([Source.from_path(WORKBOOK)])
    app.session_state["session"].memory["tabs"] = "Compare"
    labelled(app.run().button, "Put these groups in the report").click().run()
    assert COMMANDS[0].startswith(f"{session.report().command} -o")
