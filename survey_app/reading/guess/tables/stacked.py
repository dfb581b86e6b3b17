"""A grid in which one row of the sheet has become several."""

from dataclasses import dataclass, field, fields, replace

import numpy as np

from survey_app.model.survey import Ints, Mask
from survey_app.reading.cells.grid import Codes, Grid, letter


@dataclass(frozen=True, eq=False)
class StackedGrid(Grid):
    """`homes` has the number of the column in which each cell stands on the sheet."""

    homes: Ints = field(default_factory=lambda: np.zeros((0, 0), dtype=np.int64))

    @classmethod
    def of(cls, grid: Grid, codes: Codes, rows: Ints, columns: Ints, homes: Ints) -> "StackedGrid":
        """Other cells, with the `grid`'s texts. The rows' numbers may repeat, but must never fall."""
        same = cls(**{item.name: getattr(grid, item.name) for item in fields(Grid)})
        return replace(same, codes=codes, rows=rows, columns=columns, homes=homes)

    def cell(self, row: int, column: int) -> str:
        return f"{letter(int(self.homes[row, column]))}{self.rows[row]}"

    def sheet_columns(self, number: int) -> list[int]:
        return np.unique(self.homes[:, self.columns == number]).tolist()

    def part(self, rows: slice | Mask = slice(None), columns: slice | Mask = slice(None)) -> "StackedGrid":
        codes, homes = self.codes[rows][:, columns], self.homes[rows][:, columns]
        return replace(self, codes=codes, rows=self.rows[rows], columns=self.columns[columns], homes=homes)
