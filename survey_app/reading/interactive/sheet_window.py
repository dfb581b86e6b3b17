"""A screenful of a sheet, with what the reader made of each row and column."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import chain

import numpy as np

from survey_app.model.survey import Ints
from survey_app.options import Options
from survey_app.reading.cells.cell_references import rows_chosen
from survey_app.reading.cells.grid import Grid, column_number, letter, matches
from survey_app.reading.interactive.preview import SheetPreview
from survey_app.reading.words.role_words import squash

# A browser draws this many cells at once with no pause, and most field sheets fit whole.
ROWS, COLUMNS = 120, 60
# Remarks can run to pages, and no name is longer than this.
_MOST_LETTERS = 120
# A line within this share of a window from the sheet's edge is shown from that edge. Any other goes in the middle.
_SHOWN_FROM_THE_EDGE = 0.75
# Roles, beside those of `options.ROLES` and "effort". An OTHER column is not counted, but can make groups and filters.
UNIT, FIRST, FOLLOW_UP, OTHER = "sample unit", "first sample", "follow-up", "other"
_OUTSIDE = "outside the table (--header-row, --cells)"

Cell = tuple[int, int]


@dataclass(frozen=True)
class Line:
    """A row or a column. `counted` is None where that is not a choice, as for a header or the names.

    `role` says what a line is used for, and `why` why it was left out.
    """

    number: int
    name: str
    counted: bool | None = None
    role: str = ""
    why: str = ""


@dataclass(frozen=True)
class Window:
    """`more` gives the place to go to for each of "up", "down", "left" and "right" where the sheet goes on.

    `struck` has each name that is left out of a row whose other names count: its cell's address, itself, and why.
    """

    rows: list[Line]
    columns: list[Line]
    cells: list[list[str]]
    more: dict[str, Cell]
    struck: list[tuple[str, str, str]]


def window(view: SheetPreview, options: Options, at: Cell = (1, 1)) -> Window:
    """The part of a sheet that holds a row and a column. The header and the names stay in view wherever that is."""
    grid, header = view.sheet.grid, view.chosen.table.header_rows if view.chosen else []
    names = [number for number, role in _column_roles(view).items() if role == "species"]
    rows, up, down = _stretch(grid.rows, at[0], ROWS, header)
    columns, left, right = _stretch(grid.columns, at[1], COLUMNS, names)
    cells = [[text[:_MOST_LETTERS] for text in grid.strings(grid.codes[row, columns])] for row in rows]
    more = {"up": (up, at[1]), "down": (down, at[1]), "left": (at[0], left), "right": (at[0], right)}
    more = {way: place for way, place in more.items() if all(place)}
    lines = row_lines(view, options, grid.rows[rows])
    return Window(lines, column_lines(view, grid.columns[columns]), cells, more, _struck_names(view, lines))


def _struck_names(view: SheetPreview, rows: list[Line]) -> list[tuple[str, str, str]]:
    counted, struck = [row.number for row in rows if row.counted], []
    for left_out in view.left_out or ():
        if view.chosen:
            table, species = view.chosen.table, view.chosen.roles.species
            for position in left_out.positions[np.isin(left_out.rows, counted)].tolist():
                struck.append((table.cell(species, position), species.text(position), left_out.reason))
    return struck


def opening_place(view: SheetPreview) -> Cell:
    """The top of the first counted column, which in a wide sheet may lie past dozens of others."""
    if view.chosen is None:
        return 1, 1
    table, roles = view.chosen.table, view.chosen.roles
    column = table.body.columns[min(roles.counts)] if roles.counts else roles.species.line
    top = next(chain(table.header_rows, table.body.rows), 1)
    return int(top), max(int(column), 1)


def _stretch(numbers: Ints, at: int, size: int, pinned: list[int]) -> tuple[Ints, int, int]:
    """The positions to show, and the numbers of the lines just before and after them, or 0 at the sheet's edge."""
    position = int(np.searchsorted(numbers, at))
    start = 0
    if position >= size * _SHOWN_FROM_THE_EDGE:
        start = max(min(position - size // 2, len(numbers) - size), 0)
    end = min(start + size, len(numbers))
    shown = np.union1d(np.flatnonzero(np.isin(numbers, pinned)), np.arange(start, end))
    before = int(numbers[start - 1]) if start else 0
    after = int(numbers[end]) if end < len(numbers) else 0
    return shown, before, after


def row_lines(view: SheetPreview, options: Options, numbers: Ints) -> list[Line]:
    if view.chosen is None:
        return [Line(number, str(number)) for number in numbers.tolist()]
    table, roles = view.chosen.table, view.chosen.roles
    why = np.where(np.isin(numbers, table.body.rows), "", _OUTSIDE).astype(object)
    if view.left_out is None:  # the rows could not be read, so only what the layout left out is known
        unused = roles.rows_without_data(table)
        dropped, kept = rows_chosen(view.on_sheet(options.skip_row), view.on_sheet(options.keep_row), numbers)
        why[np.isin(numbers, table.body.rows[unused]) & ~kept] = "holds no sightings"
        why[dropped] = "your choice"
    else:
        is_used = np.ones(table.height, dtype=bool)
        for left_out in view.left_out:
            why[np.isin(numbers, left_out.rows)] = left_out.reason
            is_used[left_out.positions] = False
        why[np.isin(numbers, table.body.rows[is_used])] = ""  # a row of several names counts if any of them does
    lines = []
    for number, reason in zip(numbers.tolist(), why, strict=True):
        if number in table.header_rows:
            lines.append(Line(number, str(number), role="header"))
        else:
            lines.append(Line(number, str(number), counted=not reason, why=reason))
    return lines


def column_lines(view: SheetPreview, numbers: Iterable[int]) -> list[Line]:
    roles = _column_roles(view)
    if view.chosen is None:
        return [Line(number, letter(number), role=roles.get(number, "")) for number in map(int, numbers)]
    body = view.chosen.table.body
    counts = {home for number in body.columns[view.chosen.roles.counts].tolist() for home in body.sheet_columns(number)}
    lines = []
    for number in map(int, numbers):
        role = roles.get(number, "count" if number in counts else OTHER)
        lines.append(Line(number, letter(number), counted=None if role == "species" else number in counts, role=role))
    return lines


def _column_roles(view: SheetPreview) -> dict[int, str]:
    """By each column's number. Of a column's several roles, the last one here is shown."""
    marks = {number: "effort" for number, header in view.headers.items() if header in view.effort}
    marks |= {number: UNIT for number, header in view.headers.items() if header in view.unit}
    if view.lookup:
        keys = view.lookup.table.body.columns[list(view.lookup.key_columns)].tolist()
        marks |= dict.fromkeys(keys, f"joins each {view.describes.removesuffix('_table')}")
    if view.chosen is None:
        return marks
    table, roles = view.chosen.table, view.chosen.roles
    if roles.phase and roles.phase.across:
        marks |= {int(table.body.columns[column]): roles.phase.text(column).lower() for column in roles.counts}
    for role in ("visit", "site", "time", "date", "phase", "species"):
        if (source := getattr(roles, role)) and not source.across:
            for part in table.keyed([squash(name) for name in source.name.split(" + ")]):
                marks[int(table.body.columns[part])] = role
            marks |= dict.fromkeys(table.body.sheet_columns(source.line), role)
    return marks


def locate(grid: Grid, text: str) -> Cell | None:
    """Where a row's number, a column's letters or a cell's address points, or else the first cell with this text.

    A row alone has column 0, and a column alone row 0.
    """
    text = text.strip()
    if not text:
        return None
    if found := re.fullmatch(r"([A-Za-z]{0,3})(\d{0,9})", text):
        row, column = int(found[2] or 0), column_number(found[1])
        if row <= grid.rows.max(initial=0) and column <= grid.columns.max(initial=0):
            return row, column
    literal = r"\Q" + text.replace(r"\E", r"\E\\E\Q") + r"\E"
    for pattern in (literal, f".*{literal}.*"):
        if (hits := matches(grid.texts, pattern)[grid.codes]).any():
            down, across = divmod(int(hits.argmax()), len(grid.columns))
            return int(grid.rows[down]), int(grid.columns[across])
    return None
