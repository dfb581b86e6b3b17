"""A tally that was wrapped into blocks side by side, to fit on a page."""

from dataclasses import replace

import numpy as np

from survey_app.reading.cells.grid import Codes, Grid, Kind
from survey_app.reading.words.role_words import squash

# What fits on a page or two: larger sheets are not searched.
_MOST_COLUMNS, _MOST_ROWS, _SEARCHED_ROWS = 60, 2000, 60
# Two sites share their common species, and the blocks of one list share none, but for a slip or a "Total".
_DISTINCT = 0.9
# With fewer names than this to a block, two sites may share none by chance.
_FEWEST_NAMES = 4


def unwrapped(grid: Grid) -> Grid | None:
    """The sheet as one tally, if one header recurs along a row, over blocks that each list other names."""
    if len(grid.columns) > _MOST_COLUMNS or len(grid.rows) > _MOST_ROWS:
        return None
    for row in range(min(_SEARCHED_ROWS, len(grid.rows) - _FEWEST_NAMES)):
        if width := _block_width(grid, row):
            blocks = grid.codes.reshape(len(grid.rows), -1, width)
            titled = any(np.all(line.any(1)) for line in blocks[:row])  # then each is a site, a year or a phase
            return None if titled or not _is_one_list(grid, blocks[row + 1 :]) else _stacked(grid, blocks, row)
    return None


def _block_width(grid: Grid, row: int) -> int:
    """The width of the block of headers that this row repeats, or 0."""
    if (grid.text_kinds[grid.codes[row]] == Kind.TEXT).sum() < 2:
        return 0
    cells = list(map(squash, grid.row(row)))
    for width in range(2, len(cells) // 2 + 1):
        if cells == cells[:width] * (len(cells) // width):
            columns = grid.columns.reshape(-1, width)
            spaced_alike = (np.diff(columns) == np.diff(columns[0])).all()
            return width if spaced_alike else 0
    return 0


def _is_one_list(grid: Grid, body: Codes) -> bool:
    """`body` is by row, block and column. Every block has its names in the same column, and numbers in another."""
    kinds = grid.text_kinds[body]
    texts, numbers = ((kinds == kind).sum(0) for kind in (Kind.TEXT, Kind.NUMBER))
    textual = (texts > numbers).all(0)
    if not (textual.any() and (numbers > texts).all(0).any()) or (kinds == Kind.DATE).any():
        return False
    for column in np.flatnonzero(textual & (texts[0] >= _FEWEST_NAMES)).tolist():
        names = [squash(name) for name in grid.strings(body[:, :, column].ravel()) if name]
        if len(set(names)) >= _DISTINCT * len(names):
            return True
    return False


def _stacked(grid: Grid, blocks: Codes, header: int) -> Grid:
    """Row by row, so that the rows' numbers still never fall. A tally has no order to lose."""
    width = blocks.shape[2]
    kept = np.asarray(blocks.any(2))
    kept[: header + 1, 1:] = False
    row, block = np.nonzero(kept)
    homes = grid.columns.reshape(-1, width)[block]
    return replace(grid, codes=blocks[row, block], rows=grid.rows[row], columns=grid.columns[:width], homes=homes)
