"""What the cells held when a choice was made by position, so that it is never applied to other cells.

"Leave out row 8" is saved with the text of row 8. If the sheet has been sorted since, the text differs, and the choice
is skipped.
"""

import hashlib
import re
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from survey_app.model.survey import SurveyError
from survey_app.options import FLAGGED, NO_COLUMN, Saved
from survey_app.reading.cells.cell_references import Place, on_table, prefix_of, row_span
from survey_app.reading.cells.grid import Grid, column_number, letter
from survey_app.reading.cells.sources import Sheet
from survey_app.reading.tables.chosen_table import ChosenTable
from survey_app.reading.words.role_words import squash

_COLUMNS = {name for name, flag in FLAGGED.items() if flag.value == "COLUMN"}
# The options whose values can name their sheet.
_OF_A_SHEET = ("role", "skip_row", "keep_row", "skip_column", "keep_column", "set_cell", "for_file")
_FILTERS = ("where", "exclude")
_BLOCK = re.compile(r"([A-Za-z]{1,4})(\d{1,9})(?::([A-Za-z]{1,4})(\d{1,9}))?")
# Enough to recognise a row. Longer contents end in a digest of the whole, which keeps the file small.
_SHOWN, _DIGEST = 80, 12


def marked(choice: Saved, tables: list[ChosenTable], sheets: dict[Place, Sheet]) -> list[Saved]:
    """A choice with what its cells hold. A correction is tied to each sheet, so that it never reaches a new one."""
    places, tied = list(sheets), []
    for chosen in tables:
        if chosen.place not in sheets:
            continue
        grid, prefix = sheets[chosen.place].grid, prefix_of(chosen.place, places)
        for reference in on_table([str(choice.value)], chosen.place, places):
            blocks = _blocks(choice.option, reference, chosen, grid)
            if cells := {prefix + block: _contents(grid, block) or "" for block in blocks}:
                value = prefix + reference if reference == choice.value else choice.value
                tied.append(replace(choice, value=value, fingerprints=tuple(cells.items())))
    if tied and choice.option in _OF_A_SHEET:
        return tied
    return [replace(choice, fingerprints=tuple(pair for part in tied for pair in part.fingerprints))]


def checked(choice: Saved, sheets: dict[Place, Sheet]) -> Saved:
    """The choice, which says why it is unfit if its cells hold something else than when it was saved."""
    if choice.why or not choice.fingerprints:
        return choice
    places = list(sheets)
    changes: dict[Place, str] = {}  # for each sheet that it reaches, the first, if there is any
    for place, sheet in sheets.items():
        for name, before in choice.fingerprints:
            for block in on_table([name], place, places):
                now = _contents(sheet.grid, block)
                if now is not None and not changes.get(place):
                    was, has = (f"“{text}”" if text else "nothing" for text in (before, now))
                    changes[place] = "" if now == before else f"{name} held {was}, and now holds {has}."
    if not changes:
        return replace(choice, why="Its sheet is gone.")
    unchanged = [place for place, change in changes.items() if not change]
    names_its_sheet = any("!" in block for block, _ in choice.fingerprints)
    if len(unchanged) == 1 < len(changes) and not names_its_sheet:  # its sheet was the only one, and now has others
        prefix = prefix_of(unchanged[0], places)
        return replace(choice, value=prefix + choice.value) if choice.option in _OF_A_SHEET else choice
    return replace(choice, why=next(filter(None, changes.values()), ""))


def _contents(grid: Grid, block: str) -> str | None:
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


def _blocks(option: str, value: str, chosen: ChosenTable, grid: Grid) -> Iterator[str]:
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
        if 0 < roles.species.line <= before_counts and _contents(grid, _block(1, top, before_counts, bottom)):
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
