"""Several tables beside one another on a sheet."""

from collections import defaultdict

import numpy as np

from survey_app.model.survey import Answer, Ints, Question, Undecided
from survey_app.phrases import listed
from survey_app.reading.cells.grid import Grid, letter
from survey_app.reading.words.role_words import NAMING, Role, role_of, squash

# To bound the time, only so many blocks and headers are looked at.
_MOST_TABLES, _MOST_HEADERS = 8, 2000


def column_runs(grid: Grid) -> list[Ints]:
    """Runs of columns with no empty column between them."""
    return np.split(np.arange(len(grid.columns)), np.flatnonzero(np.diff(grid.columns) > 1) + 1)


def separate_tables(grid: Grid) -> list[str]:
    """The blocks of cells that stand apart and end on different rows, as a log and its summary do."""
    ends, runs = {}, column_runs(grid)
    if len(runs) == 1:
        return []
    for run in runs[:_MOST_TABLES]:
        rows = np.flatnonzero(grid.codes[:, run].any(1))
        if len(run) > 1 and len(rows) > 2:
            ends[f"{letter(int(grid.columns[run[0]]))}:{letter(int(grid.columns[run[-1]]))}"] = rows[-1]
    return list(ends) if len(set(ends.values())) > 1 else []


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
