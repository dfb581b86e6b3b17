"""The sheets of a report workbook: tables and lists of facts that print well, and that lose no text.

XlsxWriter writes them, because it stores each formula's value beside it. Protected View, previews and pandas show
that value and calculate nothing.
"""

import io
import math
import textwrap
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import cache
from typing import Any

import pandas as pd
from xlsxwriter import Workbook
from xlsxwriter.format import Format
from xlsxwriter.worksheet import Worksheet

from survey_app import workbook_format
from survey_app.model.survey import SurveyError
from survey_app.report.writers.characters import writable
from survey_app.report.writers.spreadsheets import EPOCH, HEADER_COLOUR, number_format

# Excel's own limits. It counts a character beyond U+FFFF, such as an emoji, as two.
MOST_ROWS, MOST_COLUMNS, MOST_CHARACTERS = 1_048_576, 16_384, 32_767
_CUT = " … [cut to fit a cell: the CSV tables have it whole]"
# A row is at most 409 points high, and hides the text that does not fit. This many characters always do.
_LONGEST_FACT = 1_500
# Widths are in characters. A longer text wraps, and a longer header does so sooner.
_NARROWEST, _WIDEST, _WIDEST_HEADER, _PADDING = 8, 60, 14, 1
_LABEL_WIDTH, _FACT_WIDTH, _DATA_WIDTH = 28, 86, 24
# What fits across a page, upright and on its side, with the type shrunk to no less than about 7 points.
_PORTRAIT_WIDTH, _LANDSCAPE_WIDTH = 115, 230
_MARGIN_INCHES = 0.5
# LibreOffice and previews do not fit a row to its wrapped text, so its height is set, in points, up to Excel's limit.
_LINE_HEIGHT, _HIGHEST_ROW = 15, 409
# Letters can be wider than the digits in which a column's width is measured, most of all where Calibri is missing.
_LETTERS_PER_DIGIT = 0.9


@dataclass(frozen=True)
class Calculated:
    """A formula, and the value that it gives. None stands for the empty text."""

    formula: str
    value: float | None


@dataclass(frozen=True)
class Column:
    """`decimals` is None for a column of text."""

    header: str
    cells: Sequence[Any]
    decimals: int | None = None


class ReportBook:
    """Sheets are added in order, and `close` gives the file. `is_scientific` picks the species to set in italics."""

    def __init__(self, is_scientific: Callable[[str], bool]) -> None:
        self._is_scientific = cache(is_scientific)
        self._output = io.BytesIO()
        self._book = Workbook(self._output, {"in_memory": True})
        self._book.set_properties({"author": "survey-app", "created": EPOCH})
        self._formats: dict[tuple[tuple[str, Any], ...], Format] = {}

    def close(self) -> bytes:
        self._book.close()
        return self._output.getvalue()

    def add_table(self, name: str, columns: Sequence[Column], total_rows: int = 0) -> None:
        """A header, and under it the columns' cells. The last `total_rows` rows are set in bold."""
        height = len(columns[0].cells)
        if height >= MOST_ROWS or len(columns) > MOST_COLUMNS:
            raise SurveyError(
                f"The sheet “{name}” needs {height + 1:,} rows and {len(columns):,} columns, more than Excel holds. "
                "Export the CSV tables instead (--format csv)."
            )
        widths = [_width(column) for column in columns]
        sheet = self._add_sheet(name, widths)
        for place, column in enumerate(columns):
            align = "left" if column.decimals is None else "right"
            self._write(sheet, 0, place, column.header, **_header_style(align))
            style = _cell_style(column.decimals)
            for row, cell in enumerate(column.cells, 1):
                is_total = row > height - total_rows
                italic = column.header == workbook_format.SPECIES and bool(cell) and self._is_scientific(cell)
                self._write(sheet, row, place, cell, bold=is_total, italic=italic, **style)
        _fit_row(sheet, 0, [column.header for column in columns], widths)
        texts = [place for place, column in enumerate(columns) if column.decimals is None]
        for row, cells in enumerate(zip(*(columns[place].cells for place in texts), strict=True), 1):
            _fit_row(sheet, row, cells, [widths[place] for place in texts])
        sheet.freeze_panes(1, 1)
        sheet.repeat_rows(0)
        sheet.hide_gridlines(0)  # which is to show them, on paper too

    def add_data(self, name: str, table: pd.DataFrame) -> None:
        """A table for the app to read back. It may be long, so its cells get no styles."""
        sheet = self._add_sheet(name, [_DATA_WIDTH] * table.shape[1])
        for place, (header, cells) in enumerate(table.items()):
            self._write(sheet, 0, place, header, **_header_style("left"))
            for row, cell in enumerate(cells.tolist(), 1):
                self._write(sheet, row, place, cell)
        sheet.freeze_panes(1, 0)
        sheet.repeat_rows(0)

    def add_facts(
        self, name: str, facts: Iterable[tuple[str, str | float]], header: tuple[str, str] | None = None
    ) -> None:
        """Rows of a label and its value. A long text runs on in the rows below."""
        widths = [_LABEL_WIDTH, _FACT_WIDTH]
        sheet = self._add_sheet(name, widths)
        row = 0
        if header:
            for place, text in enumerate(header):
                self._write(sheet, row, place, text, **_header_style("left"))
            _fit_row(sheet, row, header, widths)
            row += 1
        for label, value in facts:
            self._write(sheet, row, 0, label, bold=True, **_cell_style(None))
            for piece in _pieces(value) if isinstance(value, str) else [value]:
                decimals = 2 if isinstance(piece, float) and not piece.is_integer() else 0
                style = _cell_style(None if isinstance(piece, str) else decimals)
                self._write(sheet, row, 1, piece, align="left", **style)
                _fit_row(sheet, row, [label, piece], widths)
                row += 1

    def _add_sheet(self, name: str, widths: Sequence[int]) -> Worksheet:
        sheet = self._book.add_worksheet(name)
        for place, width in enumerate(widths):
            sheet.set_column(place, place, width)
        if sum(widths) > _PORTRAIT_WIDTH:
            sheet.set_landscape()
        pages_across = math.ceil(sum(widths[1:]) / (_LANDSCAPE_WIDTH - widths[0]))
        if pages_across > 1:
            sheet.repeat_columns(0)
        sheet.fit_to_pages(max(pages_across, 1), 0)
        sheet.set_margins(left=_MARGIN_INCHES, right=_MARGIN_INCHES)
        sheet.set_footer("&L&A&RPage &P of &N")  # &A is the sheet's name
        return sheet

    def _write(self, sheet: Worksheet, row: int, column: int, cell: Any, **style: Any) -> None:
        """Text is written as text whatever it looks like, and only what is `Calculated` as a formula."""
        if isinstance(cell, Calculated):
            value = "" if cell.value is None else cell.value
            sheet.write_formula(row, column, cell.formula, self._format(style), value)
        elif isinstance(cell, str):
            if cell.startswith(("=", "+", "-", "@")):
                style["quote_prefix"] = True  # so that it stays text after the user edits the cell
            if cell:
                sheet.write_string(row, column, _within_a_cell(writable(cell)), self._format(style))
        elif not pd.isna(cell):
            sheet.write_number(row, column, cell, self._format(style))

    def _format(self, style: dict[str, Any]) -> Format:
        key = tuple(style.items())
        if key not in self._formats:
            self._formats[key] = self._book.add_format(style)
        return self._formats[key]


def _header_style(align: str) -> dict[str, Any]:
    return {"bold": True, "font_color": "white", "bg_color": f"#{HEADER_COLOUR}", "align": align, "text_wrap": True}


def _cell_style(decimals: int | None) -> dict[str, Any]:
    if decimals is None:
        return {"valign": "top", "text_wrap": True}
    return {"valign": "top", "num_format": number_format(decimals)}


def _width(column: Column) -> int:
    """Enough for every number, which Excel would otherwise show as ###."""
    if column.decimals is None:
        longest = min(max((len(cell) for cell in column.cells if isinstance(cell, str)), default=0), _WIDEST)
    else:
        values = [cell.value if isinstance(cell, Calculated) else cell for cell in column.cells]
        largest = pd.Series([0, *values], dtype="Float64").abs().max()
        longest = len(f"{-largest:,.{column.decimals}f}")
    header = min(len(column.header), _WIDEST_HEADER)
    return max(math.ceil(max(longest, header) / _LETTERS_PER_DIGIT) + _PADDING, _NARROWEST)


def _fit_row(sheet: Worksheet, row: int, cells: Sequence[Any], widths: Sequence[int]) -> None:
    lines = 1
    for cell, width in zip(cells, widths, strict=True):
        letters = int(width * _LETTERS_PER_DIGIT)
        if isinstance(cell, str) and (len(cell) > letters or "\n" in cell):
            lines = max(lines, sum(len(textwrap.wrap(line, letters)) for line in cell.split("\n")))
    if lines > 1:
        sheet.set_row(row, min(lines * _LINE_HEIGHT, _HIGHEST_ROW))


def _pieces(text: str) -> list[str]:
    """A row for each paragraph, and several for one that is too long for a row. They break after a space."""
    pieces = []
    for paragraph in filter(None, text.split("\n")):
        while len(paragraph) > _LONGEST_FACT:
            end = paragraph.rfind(" ", 0, _LONGEST_FACT) + 1 or _LONGEST_FACT
            pieces.append(paragraph[:end])
            paragraph = paragraph[end:]
        pieces.append(paragraph)
    return pieces or [""]


def _within_a_cell(text: str) -> str:
    encoded = text.encode("utf-16-le")
    if len(encoded) <= 2 * MOST_CHARACTERS:
        return text
    return encoded[: 2 * (MOST_CHARACTERS - len(_CUT))].decode("utf-16-le", errors="ignore") + _CUT
