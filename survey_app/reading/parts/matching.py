"""Whether one list of records is in another: as it was, sorted, or with a few of them corrected.

Each function takes `ours`, the records of the longer file, and `theirs`, in the columns that the two have in common.
"""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from rapidfuzz.distance import Levenshtein

from survey_app.reading.parts.table_records import TableRecords

# So many undated records are not shared by chance.
SURE_RECORDS = 20
# A log is still known again after some of its records were corrected, up to one in so many.
_RECORDS_TO_A_CORRECTION = 10
# Bounds on the work of aligning two logs: their length, and the rows that one may have gained or lost.
_LONGEST_ALIGNED, _MOST_SHIFTED = 20_000, 10
# A log is first sought by a few runs of this many records.
_RUN = 4


@dataclass(frozen=True)
class Match:
    """The labels of the records that correspond. It is `by_sorting` if only their being among ours shows it."""

    ours: pd.Index
    theirs: pd.Index
    changed: int = 0
    by_sorting: bool = False


def most_changed(size: int) -> int:
    return size // _RECORDS_TO_A_CORRECTION


def _hashes(records: pd.DataFrame) -> np.ndarray:
    return pd.util.hash_pandas_object(records, index=False).to_numpy()


def _among(hashes: np.ndarray, others: np.ndarray) -> np.ndarray:
    """Which records have a partner of their own among the others, in any order."""

    def numbered(values: np.ndarray) -> np.ndarray:
        return values + pd.Series(values).groupby(values).cumcount().to_numpy(np.uint64)

    return np.isin(numbered(hashes), numbered(others))


def match(ours: pd.DataFrame, theirs: pd.DataFrame, original: TableRecords) -> Match | None:
    """All of `theirs`, which are the `original`'s: at the start or the end of ours, or as all of ours."""
    mine, other, size = _hashes(ours), _hashes(theirs), len(theirs)
    if np.array_equal(mine[:size], other):
        return Match(ours.index[:size], theirs.index)
    if "day" not in theirs and size < _RECORDS_TO_A_CORRECTION:
        return None
    if np.array_equal(mine[-size:], other):
        return Match(ours.index[-size:], theirs.index)
    allowed = most_changed(size)
    if abs(len(ours) - size) <= allowed:
        changed = max(len(ours), size) - int(_among(mine, other).sum())
        if changed <= (allowed if original.is_varied else 0):
            return Match(ours.index, theirs.index, changed)
    if not original.is_in_order or not allowed or size > _LONGEST_ALIGNED:
        return None
    shifts = range(-min(allowed, _MOST_SHIFTED), min(allowed, _MOST_SHIFTED) + 1)
    opening, wanted = mine[: size + _MOST_SHIFTED].tolist(), other.tolist()
    if Levenshtein.distance(opening[:size], wanted, score_cutoff=2 * allowed) > 2 * allowed:
        return None
    changed, _, shift = min(
        (Levenshtein.distance(opening[: size + shift], wanted), abs(shift), shift) for shift in shifts
    )
    return Match(ours.index[: size + shift], theirs.index, changed) if changed <= allowed else None


def equal_days(ours: pd.DataFrame, theirs: pd.DataFrame) -> Match | None:
    """The days on which two files agree exactly, if those hold half of what they have on the same days."""
    mine, other = (pd.Series(_hashes(records)).groupby(records["day"].to_numpy()).sum() for records in (ours, theirs))
    days = mine.index[mine == other]
    found = Match(ours.index[ours["day"].isin(days)], theirs.index[theirs["day"].isin(days)])
    return found if 2 * len(found.theirs) >= len(theirs) else None


def opening(ours: pd.DataFrame, theirs: pd.DataFrame) -> Match | None:
    """The start that two copies of one log share, where each has gone its own way since."""
    size = min(len(ours), len(theirs))
    shared = int(np.append(_hashes(ours[:size]) == _hashes(theirs[:size]), False).argmin())
    species = ours["species"][:shared]
    is_telling = shared >= SURE_RECORDS and 2 < species.nunique() < shared  # not one flock, nor a sorted list of names
    return Match(ours.index[:shared], theirs.index[:shared]) if is_telling else None


def sorted_in(ours: pd.DataFrame, theirs: pd.DataFrame, table: TableRecords) -> Match | None:
    """All of `theirs`, in a `table` that was sorted by name after it grew."""
    if not table.is_sorted or not most_changed(len(theirs)):
        return None
    among = _among(_hashes(ours), _hashes(theirs))
    return Match(ours.index[among], theirs.index, by_sorting=True) if among.sum() == len(theirs) else None


class Suspects:
    """Tables that a later one may repeat. Few are left to compare, however many files there are."""

    def __init__(self) -> None:
        self._tables: list[TableRecords] = []
        self._probes: list[np.ndarray] = []

    def add(self, table: TableRecords) -> None:
        self._tables.append(table)

    def of(self, table: TableRecords) -> list[TableRecords]:
        """Those of which the table has the first, the middle or the last run, or just the same sightings in all."""
        if not self._tables or table.is_sorted or table.chosen.roles.is_matrix:
            return list(self._tables)
        for other in self._tables[len(self._probes) :]:
            runs = _runs(other)
            self._probes.append(np.append(runs[[0, len(runs) // 2, -1]], _total(other)))
        is_suspect = np.isin(self._probes, np.append(_runs(table), _total(table))).any(axis=1)
        return [self._tables[place] for place in np.flatnonzero(is_suspect)]


def _runs(table: TableRecords) -> np.ndarray:
    """A number for each run of records, whatever their order within it."""
    hashes = _hashes(table.sightings[["species", "count"]])
    return np.lib.stride_tricks.sliding_window_view(hashes, min(_RUN, len(hashes))).sum(axis=1)


def _total(table: TableRecords) -> np.uint64:
    return _hashes(table.sightings[["species", "count"]]).sum()
