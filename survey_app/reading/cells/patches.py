"""What a sheet holds beyond its cells' values: uncalculated formulas, merged cells, and hidden lines."""

from dataclasses import dataclass, field, replace

import numpy as np

from survey_app.model.survey import Ints
from survey_app.reading.cells.grid import Grid, Kind

UNCALCULATED = "#UNCALCULATED"


@dataclass
class Patches:
    """All in the spreadsheet's own numbers, from 1.

    `cells` has text, by row and column, for cells that would otherwise read as empty or 0. `merged` has the ranges
    merged down, as (top, bottom, column). `hidden` has the runs of rows and of columns, as (first, last).
    """

    cells: dict[tuple[int, int], str] = field(default_factory=dict)
    merged: list[tuple[int, int, int]] = field(default_factory=list)
    hidden: dict[str, list[tuple[int, int]]] = field(default_factory=lambda: {"row": [], "column": []})

    def apply(self, grid: Grid) -> Grid:
        grid = grid.with_cells(self.cells)
        codes = grid.codes.copy() if self.merged else grid.codes
        for top, bottom, column in self.merged:
            start, end = np.searchsorted(grid.rows, (top, bottom + 1))
            position = np.searchsorted(grid.columns, column)
            filled = start < end and grid.rows[start] == top and column in grid.columns[position : position + 1]
            # A name merged down over several rows belongs to each. A merged number would be counted twice.
            if filled and grid.text_kinds[codes[start, position]] in (Kind.TEXT, Kind.DATE):
                codes[start:end, position] = codes[start, position]
        rows, columns = _within(grid.rows, self.hidden["row"]), _within(grid.columns, self.hidden["column"])
        return replace(grid, codes=codes, hidden_rows=rows, hidden_columns=columns)


def _within(numbers: Ints, runs: list[tuple[int, int]]) -> frozenset[int]:
    inside = np.zeros(len(numbers), dtype=bool)
    for first, last in runs:
        inside[numbers.searchsorted(first) : numbers.searchsorted(last, "right")] = True
    return frozenset(numbers[inside].tolist())
