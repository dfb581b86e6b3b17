"""What the cells held when a choice was made by position, so that it is never applied to other cells.

"Leave out row 8" is saved with the text of row 8. If the sheet has been sorted since, the text differs, and the choice
is skipped.
"""

import hashlib
import re
from collections.abc import Iterator

import numpy as np

from survey_app.model.survey import SurveyError
from survey_app.options import FLAGGED, NO_COLUMN
from survey_app.reading.cells.cell_references import row_span
from survey_app.reading.cells.grid import Grid, column_number, letter
from survey_app.reading.tables.chosen_table import ChosenTable
from survey_app.reading.words.role_words import squash

_COLUMNS = {name for name, flag in FLAGGED.items() if flag.value == "COLUMN"}
# The options whose values can name their sheet.
OF_A_SHEET = ("role", "skip_row", "keep_row", "skip_column", "keep_column", "set_cell", "for_file")
_FILTERS = ("where", "exclude")
_BLOCK = re.compile(r"([A-Za-z]{1,4})(\d{1,9})(?::([A-Za-z]{1,4})(\d{1,9}))?")
# Enough to recognise a row. Longer contents end in a digest of the whole, which keeps the file small.
_SHOWN, _DIGEST = 80, 12


def contents(grid: Grid, block: str) -> str | None:
    """The filled cells of a block such as A7:C7, as one short text. None if it names no block."""
    if not (corners := _corners(block)):
        return None
    left, top, right, bottom = corners
    part = grid.part(_between(grid.rows, top, bottom), _between(grid.columns, left, right))
    rows, columns = np.nonzero(part.codes)
    text = " | ".join(part.strings(part.codes[rows, columns]))
    if len(text) <= _SHOWN:
        return text
    return f"{text[:_SHOWN]}… #{hashlib.sha256(text.encode()).hexdigest()[:_DIGEST]}"


def blocks(option: str, value: str, chosen: ChosenTable, grid: Grid) -> Iterator[str]:
    """The blocks that identify what a choice refers to. `grid` is the table's sheet before any correction."""
    if option == "for_file":
        setting, _, value = value.partition("=")
        option = setting.replace("-", "_")
    if option in ("skip_row", "keep_row"):
        yield _rows(chosen, grid, *row_span(value))
    elif option == "set_cell" and (corners := _corners(cell := value.partition("=")[0].strip())):
        column, row = corners[:2]
        yield from (_rows(chosen, grid, row, row), cell.upper(), *_headers(chosen, column, column))
    elif option == "header_row" and int(value):
        yield _block(1, int(value), _last_filled(grid, int(value), int(value)), int(value))
    elif option == "cells" and (corners := _corners(value)):
        left, top, right, bottom = corners  # the row below is where a longer table would go on
        yield from (_block(left, top, right, top), _block(left, bottom + 1, right, bottom + 1))
    elif option in _COLUMNS or option in _FILTERS:
        name = value.partition("=")[0] if option in _FILTERS else value
        if numbers := _lettered(chosen, name):
            yield from _headers(chosen, min(numbers), max(numbers))


def _rows(chosen: ChosenTable, grid: Grid, top: int, bottom: int) -> str:
    """Where a row is a species, its names identify it: its counts and its total may grow."""
    roles, right = chosen.roles, _last_filled(grid, top, bottom)
    if roles.layout != "log" and roles.counts and not roles.species.across:
        before_counts = int(chosen.table.body.columns[min(roles.counts)]) - 1
        if 0 < roles.species.line <= before_counts and contents(grid, _block(1, top, before_counts, bottom)):
            right = before_counts
    return _block(1, top, right, bottom)


def _headers(chosen: ChosenTable, left: int, right: int) -> list[str]:
    rows = chosen.table.header_rows
    return [_block(left, min(rows), right, max(rows))] if rows else []


def _lettered(chosen: ChosenTable, name: str) -> list[int]:
    """The columns that a choice names by letter or range. One named by its header is found wherever it moves."""
    if name.casefold() == NO_COLUMN or name in chosen.table.labels or squash(name) in map(squash, chosen.table.labels):
        return []
    try:
        return chosen.table.body.columns[chosen.table.require_all([name])].tolist()
    except SurveyError:
        return []


def _last_filled(grid: Grid, top: int, bottom: int) -> int:
    return int(grid.columns[grid.codes[_between(grid.rows, top, bottom)].any(0)].max(initial=1))


def _between(numbers: np.ndarray, first: int, last: int) -> slice:
    return slice(int(np.searchsorted(numbers, first)), int(np.searchsorted(numbers, last, "right")))


def _block(left: int, top: int, right: int, bottom: int) -> str:
    first, last = f"{letter(left)}{top}", f"{letter(right)}{bottom}"
    return first if first == last else f"{first}:{last}"


def _corners(block: str) -> tuple[int, int, int, int] | None:
    """The left, top, right and bottom of a block, or of a single cell."""
    if not (found := _BLOCK.fullmatch(block.strip())):
        return None
    return column_number(found[1]), int(found[2]), column_number(found[3] or found[1]), int(found[4] or found[2])
