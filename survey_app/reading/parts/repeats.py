"""Rows that one file shares with another: the same file twice, or a log that was saved again after it grew."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from survey_app import workbook_format
from survey_app.model.survey import Ints
from survey_app.reading.layout.sheets.chosen_table import ChosenTable
from survey_app.reading.parts.lone_file import LoneFile

# Two days may open with the same few species by chance. A date in the rows, or this many of them, makes that unlikely.
_LIKELY_ROWS = 5
# So many rows are not shared by chance, whether they are undated and in order or dated and in any order.
_SURE_ROWS = 20
# A log is still known again after some of its rows were corrected, up to one in so many.
_ROWS_TO_A_CORRECTION = 10
# A log with a larger share of counts of 0 is a checklist.
_MOST_ZEROS = 0.25
# What the user types in the field workbook. Its other columns are theirs to change as the log grows.
_TYPED = (workbook_format.SPECIES, workbook_format.COUNT, workbook_format.PHASE)

Hashes = NDArray[np.uint64]


@dataclass(eq=False)
class _Rows:
    """A table's rows of records."""

    chosen: ChosenTable

    @cached_property
    def positions(self) -> Ints:
        """A total at the foot of a log moves down as the log grows, so it is no record."""
        roles, filled = self.chosen.roles, self.chosen.table.data_rows.copy()
        if not roles.species.across:
            filled &= roles.species.index > 0
        if (totals := roles.skipped.get("total_row")) is not None:
            filled &= ~totals
        return np.flatnonzero(filled)

    @cached_property
    def hashes(self) -> Hashes:
        """A number for what each row holds under each header. An empty cell adds nothing, so nor does a new column."""
        table = self.chosen.table
        columns = [column for column, label in enumerate(table.labels) if not table.verbatim or label in _TYPED]
        cells, texts = table.body.distinct(table.body.codes[self.positions][:, columns])
        of_text = pd.util.hash_array(texts.to_numpy(zero_copy_only=False), categorize=False)
        of_text[0] = 0
        of_header = pd.util.hash_array(np.array(table.labels, dtype=object)[columns]) | np.uint64(1)
        return of_text[cells] @ of_header

    @cached_property
    def numbered_hashes(self) -> Hashes:
        """As `hashes`, but the second of two equal rows differs from the first."""
        return self.hashes + pd.Series(self.hashes).groupby(self.hashes).cumcount().to_numpy(np.uint64)

    @property
    def size(self) -> int:
        return len(self.positions)

    @property
    def is_dated(self) -> bool:
        date = self.chosen.roles.date
        return date is not None and len(date.values) > 1

    @cached_property
    def may_be_corrected(self) -> bool:
        """Two days' checklists agree in most rows, which hold 0. Only in a plain log does that make one a version."""
        table, roles = self.chosen.table, self.chosen.roles
        if roles.layout != "log" or self.size < _ROWS_TO_A_CORRECTION:
            return False
        return all(table.column(column).matches("0").mean() < _MOST_ZEROS for column in roles.counts)

    @cached_property
    def is_known_in_any_order(self) -> bool:
        """Whether the rows say so much that another site or observer would hardly have the same ones."""
        says_more = self.is_dated and self.chosen.table.width > len(("date", "species"))
        return says_more and len(np.unique(self.hashes)) >= max(_SURE_ROWS, self.size / 2)


@dataclass(frozen=True, eq=False)
class Repeat:
    """The rows of `table` with these `numbers` stand for all the rows of `original`, of which some may have `changed`.

    The table has no other rows if it is a `copy`. A repeat that is not `sure` is asked about, and meanwhile it is
    counted once if it is `likely`.
    """

    table: ChosenTable
    original: ChosenTable
    numbers: Ints
    changed: int
    copy: bool
    likely: bool
    sure: bool


def find_repeats(files: Sequence[LoneFile]) -> list[Repeat]:
    """Each table that holds one of a shorter file. Of two files of one length, the later repeats the earlier."""
    by_file = [[rows for rows in map(_Rows, file.tables) if rows.size] for file in files]
    by_file.sort(key=lambda tables: sum(rows.size for rows in tables))
    repeats: list[Repeat] = []
    earlier: list[_Rows] = []
    probes: list[Hashes] = []  # three rows of each earlier table, which rule out most pairs at once
    for tables in by_file:
        for rows in tables if earlier else ():
            is_suspect = np.isin(probes, rows.hashes).any(axis=1)
            repeats += _repeats_in(rows, [earlier[i] for i in np.flatnonzero(is_suspect)])
        earlier += tables
        probes += [rows.hashes[[0, rows.size // 2, -1]] for rows in tables]
    return repeats


def _repeats_in(rows: _Rows, suspects: list[_Rows]) -> Iterator[Repeat]:
    """A log that grew opens with an earlier one, or with each day's file in turn."""
    start = 0
    while runs := [other for other in suspects if np.array_equal(rows.hashes[start:][: other.size], other.hashes)]:
        for original in runs:
            repeat = _repeat(rows, original, np.arange(start, start + original.size), changed=0)
            if repeat.likely or repeat.copy:
                yield repeat
        suspects = [other for other in suspects if other not in runs]
        start += max(original.size for original in runs)
    for original in suspects:
        if version := _corrected_or_sorted(rows, original):
            yield version


def _corrected_or_sorted(rows: _Rows, original: _Rows) -> Repeat | None:
    if not original.may_be_corrected:
        return None
    most_changed = original.size // _ROWS_TO_A_CORRECTION
    if original.size <= rows.size:
        changed = int((rows.hashes[: original.size] != original.hashes).sum())
        if changed <= most_changed:
            return _repeat(rows, original, np.arange(original.size), changed)
    if original.is_known_in_any_order:
        shared = np.flatnonzero(np.isin(rows.numbered_hashes, original.numbered_hashes))
        if original.size - len(shared) <= most_changed:
            return _repeat(rows, original, shared, original.size - len(shared))
    return None


def _repeat(rows: _Rows, original: _Rows, shared: Ints, changed: int) -> Repeat:
    copy = rows.size <= original.size
    return Repeat(
        rows.chosen,
        original.chosen,
        rows.chosen.table.body.rows[rows.positions[shared]],
        changed,
        copy,
        likely=original.is_dated or original.size >= _LIKELY_ROWS,
        sure=not copy and not changed and original.size >= (_LIKELY_ROWS if original.is_dated else _SURE_ROWS),
    )


def whole_files(files: Sequence[LoneFile], repeats: Sequence[Repeat]) -> dict[tuple[str, str], list[Repeat]]:
    """The repeats of each file whose every table is in one other file, by the names of the original and that other."""
    tables = {file.name: len(file.tables) for file in files}
    by_pair: dict[tuple[str, str], list[Repeat]] = {}
    for repeat in repeats:
        if repeat.original.file in tables and repeat.table.file in tables:
            by_pair.setdefault((repeat.original.file, repeat.table.file), []).append(repeat)
    whole = {}
    for (original, holder), of_pair in by_pair.items():
        if len({repeat.original for repeat in of_pair}) == tables[original]:
            whole[original, holder] = of_pair
    return whole
