"""Writing cells and files so that users' text stays text, and the same content gives the same bytes."""

import csv
import datetime as dt
import io
import zipfile
from collections.abc import Iterable, Mapping, Sequence
from functools import partial
from typing import Any

import pandas as pd
from lxml import etree
from openpyxl import Workbook
from openpyxl.cell.cell import Cell
from openpyxl.styles import Alignment, Font, PatternFill
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.worksheet import Worksheet
from openpyxl.writer.excel import ExcelWriter

from survey_app import workbook_format
from survey_app.report.writers.characters import writable

bold = partial(Font, name="Calibri", size=11, bold=True)
HEADER_COLOUR = "17663F"
# Every file bears this date, so that the same content gives the same bytes.
EPOCH = dt.datetime(2000, 1, 1)
# LibreOffice does not fit a row to its wrapped text, so its height is set, in points, within Excel's limit.
_FACT_LETTERS_IN_A_LINE, _LINE_HEIGHT, _HIGHEST_ROW = 95, 15, 400


class Formula(str):
    """The only text that a workbook evaluates."""


def number_format(decimals: int) -> str:
    return f"#,##0.{'0' * decimals}" if decimals else "#,##0"


def _cell_value(value: Any) -> Any:
    """None leaves the cell blank."""
    if isinstance(value, str):
        return writable(value) or None
    return None if pd.isna(value) else value


def add_row(sheet: Worksheet, values: Iterable[Any], decimals: Sequence[int | None] = ()) -> list[Cell]:
    cells = []
    for i, value in enumerate(values):
        cell = Cell(sheet, value=_cell_value(value))
        if isinstance(value, str) and cell.value and not isinstance(value, Formula):
            cell.data_type = "s"
            if value[0] in "=+-@":
                cell.quotePrefix = True  # so that it stays text after the user edits the cell
        if i < len(decimals) and (places := decimals[i]) is not None:
            cell.number_format = number_format(places)
        cells.append(cell)
    sheet.append(cells)
    return cells


def add_header(sheet: Worksheet, names: Iterable[str | None]) -> None:
    for cell in add_row(sheet, names):
        if cell.value:
            cell.font, cell.fill = bold(color="FFFFFF"), PatternFill("solid", fgColor=HEADER_COLOUR)
            cell.alignment = Alignment(wrap_text=True, vertical="center")


def new_sheet(
    book: Workbook, title: str, widths: Iterable[float], header: Iterable[str | None] | None = None
) -> Worksheet:
    sheet = book.create_sheet(title)
    for i, width in enumerate(widths, 1):
        sheet.column_dimensions[get_column_letter(i)].width = width
    sheet.sheet_properties.pageSetUpPr.fitToPage, sheet.page_setup.fitToHeight = True, 0
    if header is not None:
        add_header(sheet, header)
        sheet.freeze_panes = "A2"
    return sheet


def add_facts(sheet: Worksheet, facts: Iterable[tuple[str, Any]]) -> None:
    """Rows of a label and its value, for a sheet whose second column is about 100 characters wide."""
    for label, value in facts:
        cells = add_row(sheet, [label, value], [None, 2 if isinstance(value, float) else None])
        cells[0].font = bold()
        for cell in cells:
            cell.alignment = Alignment(wrap_text=True, vertical="top", horizontal="left")
        if not isinstance(value, Formula):
            lines = len(str(value)) // _FACT_LETTERS_IN_A_LINE + 1
            sheet.row_dimensions[cells[0].row].height = min(_LINE_HEIGHT * lines + 2, _HIGHEST_ROW)


def identity_facts(kind: str, answers: Mapping[str, bool], version: int) -> list[tuple[str, str]]:
    """The first rows of the About sheet, by which the reader knows our workbooks."""
    rows = [(question, "yes" if answer else "no") for question, answer in answers.items()]
    return [(workbook_format.KIND, kind), (workbook_format.VERSION, str(version)), *rows]


def add_about(book: Workbook, kind: str, answers: Mapping[str, bool], facts: Iterable[tuple[str, str]]) -> None:
    identity = identity_facts(kind, answers, workbook_format.FORMAT_VERSION)
    add_facts(new_sheet(book, workbook_format.ABOUT_SHEET, (24, 100)), [*identity, *facts])


def new_workbook() -> Workbook:
    book = Workbook()
    book.remove(book.active)
    book.properties.creator, book.properties.created, book.properties.modified = "survey-app", EPOCH, EPOCH
    return book


def workbook_bytes(book: Workbook, results: Mapping[str, Mapping[str, str | float]]) -> bytes:
    """`results` has the values of some sheets' formulas, by sheet and cell, which openpyxl cannot store."""
    output = io.BytesIO()
    ExcelWriter(book, zipfile.ZipFile(output, "w")).save()
    with zipfile.ZipFile(output) as archive:
        files = {name: archive.read(name) for name in archive.namelist()}
    for title, values in results.items():
        path = book[title].path.removeprefix("/")
        files[path] = _with_results(files[path], values)
    return zip_bytes(files)


def _with_results(sheet_xml: bytes, values: Mapping[str, str | float]) -> bytes:
    """A formula that has no value among these gives no text."""
    sheet = etree.fromstring(sheet_xml)
    for formula in sheet.iterfind(".//{*}c/{*}f"):
        cell, stored = formula.getparent(), formula.getnext()
        value = values.get(cell.get("r"), "")
        stored.text = writable(str(value))
        if isinstance(value, str):
            cell.set("t", "str")
    return etree.tostring(sheet)


def zip_bytes(files: Mapping[str, bytes]) -> bytes:
    output = io.BytesIO()
    with zipfile.ZipFile(output, "w") as archive:
        for name, content in files.items():
            member = zipfile.ZipInfo(name, EPOCH.timetuple()[:6])
            member.external_attr = 0o644 << 16
            archive.writestr(member, content, zipfile.ZIP_DEFLATED)
    return output.getvalue()


def csv_bytes(table: pd.DataFrame) -> bytes:
    """UTF-8 with the mark that Excel needs. Text that a spreadsheet would run as a formula gets an apostrophe."""

    def safe(value: Any) -> Any:
        if isinstance(value, str):
            return f"'{value}" if value.startswith(("=", "+", "-", "@", "\t", "\r")) else value
        return "" if pd.isna(value) else value

    output = io.StringIO()
    csv.writer(output).writerows(map(safe, row) for row in [table.columns, *table.itertuples(index=False)])
    return output.getvalue().encode("utf-8-sig", "replace")


def renames_csv(pairs: Iterable[tuple[str, str]]) -> bytes:
    return csv_bytes(pd.DataFrame(list(pairs), columns=["from", "to"]))
