"""Grid to tables: where a table might start and end."""

import re
from contextlib import suppress
from itertools import starmap
from typing import Any

import numpy as np

from survey_app.model.survey import Mask, Notice, SurveyError
from survey_app.phrases import counted, listed, quoted
from survey_app.reading.cells.grid import Grid, Kind, column_number
from survey_app.reading.guess.tables import other_programs
from survey_app.reading.guess.tables.header import SheetTop, row_under_form
from survey_app.reading.guess.tables.note_rows import mark_non_data_rows
from survey_app.reading.guess.tables.several_names import log_of_several_names
from survey_app.reading.guess.tables.side_by_side import column_runs, refuse_repeated_tables, unwrapped
from survey_app.reading.portals.known_exports import portal_of
from survey_app.reading.recipe import Recipe
from survey_app.reading.tables.table import Table
from survey_app.reading.words.role_words import Role, phase_of, role_of

# More full rows than this above the header may be sightings, so they get a warning.
_MOST_TITLES = 4
# A header may have this many further rows above its main one, and below it.
_MOST_ROWS_ABOVE, _MOST_ROWS_BELOW = 4, 2
_CELLS_IN_A_MESSAGE = 3


def propose_tables(grid: Grid, recipe: Recipe) -> list[tuple[Table, dict[str, Any]]]:
    """The tables that a sheet might be, the likeliest first, each with the options that single it out."""
    if recipe.cells:
        grid = _crop(grid, recipe.cells)
    if not len(grid.rows):
        raise SurveyError(f"{grid.place} is empty. Choose the file or the sheet that holds the sightings.")
    if recipe.header_row is None and (table := other_programs.estimates_table(grid)):
        return [(table, {})]
    if recipe.header_row in (None, grid.rows[0]) and portal_of(grid.row(0)):
        return [(_with_rows(Table.whole(grid)), {})]
    notices: list[Notice] = []
    if recipe.header_row is None and (row := other_programs.rows_above_pc_ord_header(grid) or row_under_form(grid)):
        grid = grid.part(slice(row, None)).trimmed()
        notices.append(_starts_lower(grid, 0))
    if stacked := unwrapped(grid):
        grid = stacked
        message = f"{grid.place}: blocks side by side list different species, and were read as one table (--cells)."
        notices.append(Notice("wrapped_table", message))
    tables = _tables_of(grid, recipe)
    log = log_of_several_names(grid, [table for table, _ in tables])
    if log and recipe.header_row in (None, *log.header_rows):
        tables.insert(0, (log, {}))
    for table, _ in tables:
        table.notices[:0] = notices
    return tables


def _tables_of(grid: Grid, recipe: Recipe) -> list[tuple[Table, dict[str, Any]]]:
    whole = find_table(grid, recipe.header_row, alone=bool(recipe.cells))
    asked = recipe.layout == other_programs.FREQUENCY_COUNTS
    if (asked or not recipe.layout) and (tally := other_programs.frequency_counts(whole, asked)):
        return [(tally, {"layout": other_programs.FREQUENCY_COUNTS})]
    if asked:
        raise SurveyError(
            f"{grid.place} is not two columns of whole numbers: an abundance, and how many species have it. Choose "
            "another layout (--layout)."
        )
    header_row = whole.header_rows[-1] if whole.header_rows else 0
    tables: list[tuple[Table, dict[str, Any]]] = [(whole, {"header_row": header_row})]
    if recipe.header_row is None:
        for number in grid.rows[SheetTop(grid).other_header_rows()].tolist():
            if number not in whole.header_rows:
                with suppress(SurveyError):
                    tables.append((find_table(grid, number, alone=True), {"header_row": number}))
    return tables if len(tables) > 1 else [(whole, {})]


def find_table(grid: Grid, header_row: int | None = None, alone: bool = False) -> Table:
    """The table under this header row, or under the likeliest.

    Tables side by side under one repeated header are refused, unless this one is known to be `alone`.
    """
    top = SheetTop(grid)
    first, start, notices = _header_span(top, header_row)
    if not alone:
        refuse_repeated_tables(grid, first, start)
    inside = _own_columns(grid, first, start)
    if not inside.all():
        inner, outside = find_table(grid.part(columns=inside).trimmed(), header_row, alone), grid.part(columns=~inside)
        cells = np.argwhere(outside.codes)
        examples = listed(starmap(outside.cell, cells[:_CELLS_IN_A_MESSAGE]), _CELLS_IN_A_MESSAGE, len(cells))
        message = f"{grid.place}: {counted(len(cells), 'cell')} apart from the table, not read: {examples}."
        inner.notices.insert(0, Notice("stray_cells", message))
        return inner
    # Rows that are as full as the table's own may be sightings.
    widths = top.filled.sum(1)
    usual_width = np.median(widths[start:].tolist() or [0])
    above = int((widths[:first] >= max(usual_width, 2)).sum())
    if first:
        notices.append(_starts_lower(grid, first, warning=above > _MOST_TITLES))
    tiers = top.tiers(first, start - 1) if start > first else []
    body, header_rows = grid.part(slice(start, None)), grid.rows[first:start].tolist()
    table = Table(body, tiers, header_rows, rows_unread=above, notices=notices)
    mark_non_data_rows(_with_rows(table), title=" ".join(grid.row(first - 1)) if first else "")
    if not table.data_rows.any():
        raise SurveyError(f"{table.place} holds only titles or notes. Choose the file or sheet with the sightings.")
    return table


def _starts_lower(grid: Grid, row: int, warning: bool = False) -> Notice:
    message = f"{grid.place}: the table starts in row {grid.rows[row]}, and what is above it was not read"
    return Notice("title_rows", f"{message} (--header-row).", warning)


def _with_rows(table: Table) -> Table:
    if not table.height:
        raise SurveyError(f"{table.place} has a header but no rows. Add the sightings under it.")
    return table


def _crop(grid: Grid, cells: str) -> Grid:
    found = re.fullmatch(r"([A-Z]{1,3})(\d{0,9}):([A-Z]{1,3})(\d{0,9})", cells.upper().replace("$", "").strip())
    if not found:
        raise SurveyError(f"{quoted(cells)} is not a block of cells. Give its corners, such as B3:D40 (--cells).")
    left, top, right, bottom = found.groups()
    rows = (grid.rows >= int(top or 0)) & (grid.rows <= float(bottom or "inf"))
    columns = (grid.columns >= column_number(left)) & (grid.columns <= column_number(right))
    return grid.part(rows, columns).trimmed()


def _header_span(top: SheetTop, header_row: int | None) -> tuple[int, int, list[Notice]]:
    """The grid's rows from which the header and the body start. They are equal where there is no header."""
    grid = top.grid
    if header_row == 0:
        return 0, 0, []
    if header_row is None:
        row = top.best_row()
        if not (verdict := top.is_header(row)):
            message = (
                f"{grid.place} seems to have no header, so row {grid.rows[row]} ({quoted(' '.join(grid.row(row)))}) "
                "was read as data. If it is a header, set the header row (--header-row)."
            )
            return row, row, [Notice("no_header", message, warning=verdict is None or row > 0)]
    else:
        row = int(np.searchsorted(grid.rows, header_row))
        if header_row not in grid.rows:
            raise SurveyError(f"{grid.place}: row {header_row} is empty. Choose another header row (--header-row).")
        if row >= len(top.kinds) - 1:
            return row, row + 1, []
    first = last = row
    while last < row + _MOST_ROWS_BELOW and top.has_header_below(last):
        last += 1
    while first > row - _MOST_ROWS_ABOVE and top.has_header_above(first):
        first -= 1
    return first, last + 1, []


def _own_columns(grid: Grid, first: int, start: int) -> Mask:
    """The table's columns. A short block past an empty column is a note, unless it has a known header or counts."""
    blocks, inside = column_runs(grid), np.ones(len(grid.columns), dtype=bool)
    if len(blocks) == 1:
        return inside
    heights = [np.count_nonzero(grid.codes[start:, block].any(1)) for block in blocks]
    tallest = max(heights)
    for block, height in zip(blocks, heights, strict=True):
        header = grid.strings(grid.codes[first:start, block].ravel())
        known = any(phase_of(cell) or role_of(cell) not in (None, Role.OTHER, Role.TOTAL) for cell in header)
        counts_only = not (grid.text_kinds[grid.codes[start:, block]] == Kind.TEXT).any()
        inside[block] = height >= tallest / 2 or known or (any(header) and counts_only)
    return inside
