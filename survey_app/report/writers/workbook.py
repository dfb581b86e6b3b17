"""Excel workbooks whose tables and lists of facts print well, and lose no text.

XlsxWriter writes them, because it stores each formula's value beside it. Protected View, previews and pandas show
that value and calculate nothing.
"""

import datetime as dt
import io
import math
import textwrap
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from typing import Any

import pandas as pd
import xlsxwriter
from xlsxwriter.worksheet import Worksheet

from survey_app import workbook_format
from survey_app.model.survey import SurveyError
from survey_app.report.writers.files import EPOCH, writable

# Excel's own limits. It counts a character beyond U+FFFF, such as an emoji, as two.
MOST_ROWS, MOST_COLUMNS, MOST_CHARACTERS = 1_048_576, 16_384, 32_767
HEADER = {"bold": True, "font_color": "white", "bg_color": "#17663F", "text_wrap": True}
_CUT = " … [cut to fit a cell: the CSV tables have it whole]"
# A row is at most 409 points high, and hides the text that does not fit. This many characters always do.
_LONGEST_FACT = 1_500
# Widths are in characters. A longer text wraps, and a longer header does so sooner.
_NARROWEST, _WIDEST, _WIDEST_HEADER = 8, 60, 14
_FACT_WIDTHS, _DATA_WIDTH = (28, 86), 24
# What fits across a page, upright and on its side, with the type shrunk to no less than about 7 points.
_PORTRAIT_WIDTH, _LANDSCAPE_WIDTH = 115, 230
# LibreOffice and previews do not fit a row to its wrapped text, so its height is set, in points, up to Excel's limit.
_LINE_HEIGHT, _HIGHEST_ROW = 15, 409
# Letters can be wider than the digits in which a column's width is measured, most of all where Calibri is missing.
_LETTERS_PER_DIGIT = 0.9


@dataclass(frozen=True)
class Formula:
    """The only text that a workbook evaluates, and what it gives. LibreOffice calculates one with no value at once."""

    text: str
    value: float | str = ""


class Workbook:
    """Sheets are added in order, and `close` gives the file. `is_scientific` picks the species to set in italics."""

    def __init__(self, is_scientific: Callable[[str], bool] = lambda name: False) -> None:
        self._is_scientific = cache(is_scientific)
        self._output = io.BytesIO()
        self._book = xlsxwriter.Workbook(self._output, {"in_memory": True})
        self._book.set_properties({"author": "survey-app", "created": EPOCH})
        self.format = cache(lambda **style: self._book.add_format(style) if style else None)

    def close(self) -> bytes:
        self._book.close()
        return self._output.getvalue()

    def add_sheet(self, name: str, widths: Sequence[int] = (_NARROWEST,)) -> Worksheet:
        sheet = self._book.add_worksheet(name)
        for place, width in enumerate(widths):
            sheet.set_column(place, place, width)
        if sum(widths) > _PORTRAIT_WIDTH:
            sheet.set_landscape()
        pages_across = math.ceil(sum(widths[1:]) / (_LANDSCAPE_WIDTH - widths[0]))
        if pages_across > 1:
            sheet.repeat_columns(0)
        sheet.fit_to_pages(max(pages_across, 1), 0)
        sheet.set_margins(left=0.5, right=0.5)
        sheet.set_footer("&L&A&RPage &P of &N")  # &A is the sheet's name
        return sheet

    def write(self, sheet: Worksheet, row: int, column: int, cell: Any, **style: Any) -> None:
        """Text is written as text, whatever it looks like."""
        if isinstance(cell, Formula):
            value = writable(cell.value) if isinstance(cell.value, str) else cell.value
            sheet.write_formula(row, column, cell.text, self.format(**style), value)
        elif pd.isna(cell) or cell == "":
            return
        elif isinstance(cell, str):
            if cell.startswith(("=", "+", "-", "@")):
                style["quote_prefix"] = True  # so that it stays text after the user edits the cell
            sheet.write_string(row, column, _within_a_cell(writable(cell)), self.format(**style))
        elif isinstance(cell, dt.date):
            sheet.write_datetime(row, column, cell, self.format(num_format="yyyy-mm-dd"))
        else:
            sheet.write_number(row, column, cell, self.format(**style))

    def add_table(self, name: str, table: pd.DataFrame, decimals: Mapping[str, int | None], totals: int = 0) -> None:
        """A column with no `decimals` is of text. The last `totals` rows are set in bold."""
        if len(table) >= MOST_ROWS or table.shape[1] > MOST_COLUMNS:
            raise SurveyError(
                f"The sheet “{name}” needs {len(table) + 1:,} rows and {table.shape[1]:,} columns, more than Excel "
                "holds. Export the CSV tables instead (--format csv)."
            )
        widths = [_width(header, cells.tolist(), decimals.get(header)) for header, cells in table.items()]
        sheet, first_total = self.add_sheet(name, widths), len(table) + 1 - totals
        for place, (header, cells) in enumerate(table.items()):
            self.write(sheet, 0, place, header, align="left" if decimals.get(header) is None else "right", **HEADER)
            style = cell_style(decimals.get(header))
            for row, cell in enumerate(cells.tolist(), 1):
                italic = header == workbook_format.SPECIES and bool(cell) and self._is_scientific(cell)
                self.write(sheet, row, place, cell, bold=row >= first_total, italic=italic, **style)
        for row, cells in enumerate([table.columns, *table.to_numpy(object)]):
            _fit_row(sheet, row, cells, widths)
        sheet.freeze_panes(1, 1)
        sheet.repeat_rows(0)
        sheet.hide_gridlines(0)  # which is to show them, on paper too

    def add_data(self, name: str, table: pd.DataFrame) -> Worksheet:
        """A table for the app to read back. It may be long, so its cells get no styles."""
        sheet = self.add_sheet(name, [_DATA_WIDTH] * table.shape[1])
        for place, (header, cells) in enumerate(table.items()):
            self.write(sheet, 0, place, header, **HEADER)
            for row, cell in enumerate(cells.tolist(), 1):
                self.write(sheet, row, place, cell)
        sheet.freeze_panes(1, 0)
        sheet.repeat_rows(0)
        return sheet

    def add_facts(self, name: str, facts: Iterable[tuple[str, str | float]]) -> None:
        """Rows of a label and its value. A long text runs on in the rows below."""
        sheet, row = self.add_sheet(name, _FACT_WIDTHS), 0
        for label, value in facts:
            self.write(sheet, row, 0, label, bold=True, **cell_style(None))
            pieces, style = [value], cell_style(None)
            if not isinstance(value, str):
                style = cell_style(2 if value % 1 else 0)
            elif label != workbook_format.MADE_FROM:  # which is read back from one cell
                pieces = _pieces(value)
            for piece in pieces:
                self.write(sheet, row, 1, piece, align="left", **style)
                _fit_row(sheet, row, [label, piece], _FACT_WIDTHS)
                row += 1

    def add_about(self, kind: str, version: int, facts: Iterable[tuple[str, str]]) -> None:
        """The reader knows our workbooks by the first two rows of this sheet."""
        identity = [(workbook_format.KIND, kind), (workbook_format.VERSION, str(version))]
        self.add_facts(workbook_format.ABOUT_SHEET, [*identity, *facts])


def cell_style(decimals: int | None) -> dict[str, Any]:
    if decimals is None:
        return {"valign": "top", "text_wrap": True}
    return {"valign": "top", "num_format": f"#,##0.{'0' * decimals}".rstrip(".")}


def _width(header: str, cells: Sequence[Any], decimals: int | None) -> int:
    """Enough for every number, which Excel would otherwise show as ###."""
    if decimals is None:
        longest = min(max((len(cell) for cell in cells if isinstance(cell, str)), default=0), _WIDEST)
    else:
        values = [cell.value or 0 if isinstance(cell, Formula) else cell for cell in cells]
        largest = pd.Series([0, *values], dtype="Float64").abs().max()
        longest = len(f"{-largest:,.{decimals}f}")
    letters = max(longest, min(len(header), _WIDEST_HEADER))
    return max(math.ceil(letters / _LETTERS_PER_DIGIT) + 1, _NARROWEST)


def _fit_row(sheet: Worksheet, row: int, cells: Sequence[Any], widths: Sequence[int]) -> None:
    lines = 1
    for cell, width in zip(cells, widths, strict=True):
        if isinstance(cell, str) and (len(cell) > width * _LETTERS_PER_DIGIT or "\n" in cell):
            letters = int(width * _LETTERS_PER_DIGIT)
            lines = max(lines, sum(len(textwrap.wrap(line, letters)) for line in cell.split("\n")))
    if lines > 1:
        sheet.set_row(row, min(lines * _LINE_HEIGHT, _HIGHEST_ROW))


def _pieces(text: str) -> list[Any]:
    """A row for each paragraph, and several for one that is too long for a row."""
    wrapper = textwrap.TextWrapper(_LONGEST_FACT, drop_whitespace=False, break_on_hyphens=False)
    return [piece for paragraph in text.split("\n") for piece in wrapper.wrap(paragraph)] or [""]


def _within_a_cell(text: str) -> str:
    encoded = text.encode("utf-16-le")
    if len(encoded) <= 2 * MOST_CHARACTERS:
        return text
    return encoded[: 2 * (MOST_CHARACTERS - len(_CUT))].decode("utf-16-le", errors="ignore") + _CUT
