"""Blocks beside one another on a sheet: separate tables, or one list that was wrapped to fit on a page."""

from collections import defaultdict
from dataclasses import replace

import numpy as np

from survey_app.model.survey import Answer, Ints, Question, Undecided
from survey_app.phrases import listed
from survey_app.reading.cells.grid import Codes, Grid, Kind, letter
from survey_app.reading.words.role_words import NAMING, Role, role_of, squash

# To bound the time, only so many headers are looked at.
_MOST_HEADERS = 2000
# What fits on a page or two: larger sheets are not searched.
_MOST_COLUMNS, _MOST_ROWS, _SEARCHED_ROWS = 60, 2000, 60
# Two sites share their common species, and the blocks of one list share none, but for a slip or a "Total".
_DISTINCT = 0.9
# With fewer names than this to a block, two sites may share none by chance.
_FEWEST_NAMES = 4


def column_runs(grid: Grid) -> list[Ints]:
    """Runs of columns with no empty column between them."""
    return np.split(np.arange(len(grid.columns)), np.flatnonzero(np.diff(grid.columns) > 1) + 1)


def refuse_repeated_tables(grid: Grid, first: int, start: int) -> None:
    """Tables under one repeated header need the user, because they may be sites, years or phases.

    The header and the body begin in rows `first` and `start`.
    """
    header = grid.row(max(start - 1, first))[:_MOST_HEADERS]
    lefts = _where_the_header_repeats(grid, header)
    if not lefts:
        return
    spans = [
        f"{letter(int(grid.columns[left]))}{grid.rows[first]}:{letter(int(grid.columns[right - 1]))}"
        for left, right in zip(lefts, [*lefts[1:], len(grid.columns)], strict=True)
    ]
    answers = tuple(Answer(f"The table at {span}", {"cells": span}) for span in spans)
    raise Undecided(
        f"{grid.place} has {len(spans)} tables side by side, at {listed(spans)}. Stack them under one header, or "
        f"choose one block of cells (--cells {spans[0]}).",
        Question("side_by_side", "Which table is to be read?", answers),
    )


def _where_the_header_repeats(grid: Grid, header: list[str]) -> list[int]:
    """The first column of each table, if most headers come more than once, and those include the species or date."""
    columns_under = defaultdict(list)
    for column, cell in enumerate(header):
        columns_under[squash(cell)].append(column)
    repeated = [columns for key, columns in columns_under.items() if key and len(columns) > 1]
    if sum(map(len, repeated)) <= sum(map(bool, header)) / 2:
        return []
    for columns in repeated:
        if role_of(header[columns[0]]) in (*NAMING, Role.DATE) and np.diff(grid.columns[columns]).min() > 1:
            return [column - columns[0] for column in columns]
    return []


def unwrapped(grid: Grid) -> Grid | None:
    """The sheet as one tally, if one header recurs along a row, over blocks that each list other names."""
    if len(grid.columns) > _MOST_COLUMNS or len(grid.rows) > _MOST_ROWS:
        return None
    for row in range(min(_SEARCHED_ROWS, len(grid.rows) - _FEWEST_NAMES)):
        if (grid.text_kinds[grid.codes[row]] == Kind.TEXT).sum() < 2:
            continue
        cells = [squash(cell) for cell in grid.row(row) if cell]
        for width in range(2, len(cells) // 2 + 1):
            if cells == cells[:width] * (len(cells) // width):
                return _as_one_list(grid, row, width)
    return None


def _as_one_list(grid: Grid, header: int, width: int) -> Grid | None:
    """Row by row, so that the rows' numbers still never fall. A tally has no order to lose."""
    headed = np.flatnonzero(grid.codes[header])
    for line in grid.codes[:header]:
        titles = np.add.reduceat(line > 0, headed[::width], dtype=int)
        if titles.min() == titles.max() > 0:  # each block is a site, a year or a phase
            return None
    # A header may be merged over several columns, of which the fullest holds its cells.
    filled = np.count_nonzero(grid.codes[header + 1 :], axis=0)
    columns = headed + np.array([span.argmax() for span in np.split(filled, headed)[1:]])
    blocks = grid.codes[header:, columns].reshape(-1, len(columns) // width, width)
    if not _is_one_list(grid, blocks[1:]):
        return None
    blocks[0] = 0
    blocks[0, 0] = grid.codes[header, headed[:width]]
    row, block = np.nonzero(blocks.any(2))
    homes = grid.columns[columns].reshape(-1, width)
    return replace(grid, codes=blocks[row, block], rows=grid.rows[header + row], columns=homes[0], homes=homes[block])


def _is_one_list(grid: Grid, body: Codes) -> bool:
    """`body` is by row, block and column. The blocks have their names in one column, and numbers in another."""
    kinds = grid.text_kinds[body]
    texts, numbers = ((kinds == kind).sum(0) for kind in (Kind.TEXT, Kind.NUMBER))
    if not (numbers > texts).all(0).any() or (kinds == Kind.DATE).any():
        return False
    for column in np.flatnonzero((texts >= numbers).all(0) & (texts[0] >= _FEWEST_NAMES)).tolist():
        names = [squash(name) for name in grid.strings(body[:, :, column].ravel()) if name]
        if len(set(names)) >= _DISTINCT * len(names):
            return True
    return False
