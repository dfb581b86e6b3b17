"""A quick first look at which tables may repeat which, so that few are compared however many files there are."""

from collections import defaultdict
from functools import cache

import numpy as np
import pandas as pd

from survey_app.model.survey import Ints, Mask
from survey_app.reading.guess.parts.matching import hashes_of, numbered
from survey_app.reading.guess.parts.table_records import TableRecords

# A log is first sought by a few runs of this many records.
_RUN = 4
# A file that repeats another, but for a few corrections, has this share of its records.
_NEARLY_ALL = 0.9


class Suspects:
    """The tables met so far, which a later one may repeat."""

    def __init__(self) -> None:
        self._tables: list[TableRecords] = []
        self._of_day: dict[np.datetime64, list[TableRecords]] = defaultdict(list)
        self._probes, self._keys, self._day_codes = cache(_probes), cache(_keys), cache(_day_codes)

    def add(self, table: TableRecords) -> None:
        self._tables.append(table)
        for day in table.days:
            self._of_day[day].append(table)

    def on_shared_days(self, table: TableRecords) -> list[TableRecords]:
        """The dated tables of which this one has nearly all of some day, and half of the days that they share."""
        suspects = []
        for other in dict.fromkeys(other for day in sorted(table.days) for other in self._of_day[day]):
            codes, days = self._day_codes(other)
            sizes = np.bincount(codes)
            held = np.bincount(codes, weights=self._held(other, table, ("day",)))
            is_shared = [day in table.days for day in days]
            if (held / sizes).max() >= _NEARLY_ALL and 2 * held.sum() >= sizes[is_shared].sum():
                suspects.append(other)
        return suspects

    def undated(self, table: TableRecords) -> list[TableRecords]:
        """The tables that days cannot tell from this one, and of which it has a run or just the same sightings.

        Sorting a log breaks its runs, as a new column does a matrix's, so there any order will do.
        """
        others = [other for other in self._tables if not (table.days and other.days)]
        if not others:
            return []
        found = np.isin([self._probes(other) for other in others], _runs_and_total(table))
        suspects = []
        for other, has_probe in zip(others, found, strict=True):
            by_a_run = has_probe.any() and not table.is_sorted  # sorted lists share runs by chance
            any_order = table.is_sorted or table.chosen.roles.is_matrix
            if by_a_run or (any_order and self._held(other, table).mean() >= _NEARLY_ALL):
                suspects.append(other)
        return suspects

    def _held(self, original: TableRecords, table: TableRecords, further: tuple[str, ...] = ()) -> Mask:
        """Which of the original's sightings the table has too."""
        columns = (*further, *table.columns_shared_with(original))
        return np.isin(self._keys(original, columns), self._keys(table, columns))


def _keys(table: TableRecords, columns: tuple[str, ...]) -> np.ndarray:
    return numbered(hashes_of(table.sightings[list(columns)]))


def _day_codes(table: TableRecords) -> tuple[Ints, list[np.datetime64]]:
    codes, days = pd.factorize(table.sightings["day"])
    return codes, list(days)


def _probes(table: TableRecords) -> np.ndarray:
    """The first, the middle and the last run, and the sightings in all."""
    numbers = _runs_and_total(table)
    runs = len(numbers) - 1
    return numbers[[0, runs // 2, runs - 1, runs]]


def _runs_and_total(table: TableRecords) -> np.ndarray:
    """A number for each run of records, whatever their order within it, and last one for all the records."""
    hashes = hashes_of(table.sightings[["species", "count"]])
    runs = np.lib.stride_tricks.sliding_window_view(hashes, min(_RUN, len(hashes))).sum(axis=1)
    return np.append(runs, hashes.sum())
