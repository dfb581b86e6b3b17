"""Builders of small files, and the survey that most tests use."""

import csv
import io
import os
import shutil
import subprocess
import zipfile

import openpyxl
import pytest

from survey_app import two_phase
from survey_app.reading.arguments import make_options
from survey_app.reading.cells.sources import Source
from survey_app.reading.reader import Reader
from survey_app.report.model import Report
from survey_app.report.writers.field_workbook import field_log, field_workbook

A, B, C, D = "Parus major", "Sitta europaea", "Turdus merula", "Buteo buteo"
FIRST, FOLLOW_UP = [A, B, A, C, A, B], [A, D, B, A, A, D, B, C]
COUNTS = {A: (3, 3), B: (2, 2), C: (1, 1), D: (0, 2)}
TALLY = [["Species", "First sample", "Follow-up"], *([name, r, s] for name, (r, s) in COUNTS.items())]
LOG = [["Species", "Phase"], *([name, "first"] for name in FIRST), *([name, "follow-up"] for name in FOLLOW_UP)]
M4, M4_STAR, M2 = 121 / 36, 277 / 72, 23 / 6


def text(rows, delimiter=",", encoding="utf-8"):
    output = io.StringIO()
    csv.writer(output, delimiter=delimiter).writerows(rows)
    return output.getvalue().encode(encoding)


def xlsx(rows=None, edit=None, **sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, content in (sheets or {"Survey": rows}).items():
        sheet = book.create_sheet(title)
        for row in content:
            sheet.append([None if cell == "" else cell for cell in row])
    if edit:
        edit(book.worksheets[-1])
    return saved(book)


def saved(book):
    output = io.BytesIO()
    book.save(output)
    return output.getvalue()


def zipped(files):
    output = io.BytesIO()
    with zipfile.ZipFile(output, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return output.getvalue()


def source(content, name="survey"):
    """A file from rows, from text or from bytes."""
    if isinstance(content, list):
        return Source(name, text(content))
    if isinstance(content, str):
        return Source(name, content.encode())
    return Source(name, content)


def reading(*contents, **options):
    return Reader([source(content, f"file{i + 1}") for i, content in enumerate(contents)]).read(make_options(**options))


def read(*contents, **options):
    return reading(*contents, **options).survey


def estimate(*contents, **options):
    return two_phase(read(*contents, **options))


def report(*contents, **options):
    return Report(reading(*contents, **options))


def workbook_of(*contents, **options):
    """The field workbook, filled from these files."""
    return field_workbook(field_log(reading(*contents, **options)), 50)


def filled(data, rows):
    """Type rows of (phase, species, count, date) from a field workbook's first free row, as a user would."""
    book = openpyxl.load_workbook(io.BytesIO(data))
    sheet = book["Sightings"]
    for number, row in enumerate(rows, sheet.max_row):
        for column, value in enumerate(row, 1):
            if value is not None:
                cell = sheet.cell(number, column, value)
                cell.data_type = "s" if isinstance(value, str) else cell.data_type
    return saved(book)


def counts(survey):
    return {name: (survey.first.get(name, 0), survey.follow_up.get(name, 0)) for name in survey.names}


def notices(survey, code):
    return " ".join(notice.message for notice in survey.notices if notice.code == code)


def warnings(survey):
    return [notice.code for notice in survey.notices if notice.warning]


def needed_program(what, names):
    """A program's path. Without it the test skips, except in CI, where it fails."""
    path = next(filter(None, map(shutil.which, names)), None)
    if path is None:
        (pytest.fail if os.environ.get("CI") else pytest.skip)(f"{what} was not found")
    return path


def libreoffice(data, folder, to="xlsx"):
    """A workbook as LibreOffice saves it, with its formulas calculated."""
    places = [
        "soffice",
        "/Applications/LibreOffice.app/Contents/MacOS/soffice",
        r"C:\Program Files\LibreOffice\program\soffice.exe",
    ]
    (folder / "book.xlsx").write_bytes(data)
    # A new profile takes longer than the workbook does. Each test process has its own parent folder, and so its own.
    profile = f"-env:UserInstallation={(folder.parent / 'libreoffice-profile').as_uri()}"
    command = [
        needed_program("LibreOffice", places),
        profile,
        "--headless",
        "--convert-to",
        to,
        "--outdir",
        folder / "out",
    ]
    subprocess.run([*command, folder / "book.xlsx"], check=True, capture_output=True, timeout=300)
    return (folder / "out" / f"book.{to}").read_bytes()


def recalculated(data, folder):
    """LibreOffice may trust the values stored with formulas, so openpyxl first saves the workbook without them."""
    return libreoffice(saved(openpyxl.load_workbook(io.BytesIO(data))), folder)


def values_of(data):
    return openpyxl.load_workbook(io.BytesIO(data), data_only=True)
