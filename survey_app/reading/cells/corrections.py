"""Cells that the user has retyped. The file itself is never changed, nor parsed again."""

import re
from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from survey_app import workbook_format
from survey_app.model.survey import Notice, SurveyError
from survey_app.phrases import counted, listed, quoted
from survey_app.reading.cells.cell_references import on_table
from survey_app.reading.cells.grid import Grid, column_number, letter
from survey_app.reading.cells.sources import Sheet

Files = list[tuple[str, list[Sheet]]]


def corrected(files: Files, set_cell: Sequence[str]) -> Files:
    """The files with corrections such as "C7=12" or "May!C7=" made. A later one for the same cell wins."""
    places = [(file, sheet.name) for file, sheets in files for sheet in sheets]

    def correct(file: str, sheet: Sheet) -> Sheet:
        cells = dict(map(_parse, on_table(set_cell, (file, sheet.name), places)))
        return replace(sheet, parse=partial(_retyped, sheet, cells)) if cells else sheet

    return [(file, [correct(file, sheet) for sheet in sheets]) for file, sheets in files]


def _parse(correction: str) -> tuple[tuple[int, int], str]:
    if not (found := re.fullmatch(r"(?s)\s*([A-Za-z]{1,4})([1-9]\d{0,7})\s*=(.*)", correction)):
        raise SurveyError(
            f"{quoted(correction)} names no cell of these sheets. Give the cell and its text, as in C7=12 or "
            "May!C7=12 (--set-cell)."
        )
    return (int(found[2]), column_number(found[1])), found[3]


def _retyped(sheet: Sheet, cells: dict[tuple[int, int], str]) -> Grid:
    grid = sheet.grid
    # A correction that names no sheet is meant for the survey, and must not spoil our own workbook's facts.
    if sheet.name == workbook_format.ABOUT_SHEET and workbook_format.KIND in grid.strings(grid.codes[:, :1].ravel()):
        return grid
    changes = (f"{letter(column)}{row} as {quoted(text) if text else 'empty'}" for (row, column), text in cells.items())
    message = f"{grid.place}: {counted(len(cells), 'cell')} read as you corrected: {listed(changes)}."
    grid = replace(grid.with_cells(cells), retyped_rows=frozenset(row for row, _ in cells))
    return grid.with_notices(Notice("corrected_cell", message))
