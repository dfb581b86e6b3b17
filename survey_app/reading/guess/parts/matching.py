"""Whether one list of records is in another: as it was, sorted, or with a few of them corrected.

Each function takes `ours`, the records of the longer file, and `theirs`, in the columns that the two have in common.
"""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from rapidfuzz.distance import Levenshtein

from survey_app.reading.guess.parts.table_records import TableRecords

# So many undated records are not shared by chance.
SURE_RECORDS = 20
# A log is still known again after some of its records were corrected, up to one in so many.
_RECORDS_TO_A_CORRECTION = 10
# Bounds on the work of aligning two logs: their length, and the rows that one may have gained or lost.
_LONGEST_ALIGNED, _MOST_SHIFTED = 20_000, 10


@dataclass(frozen=True)
class Match:
    """The labels of the records that correspond. It is `by_sorting` if only their being among ours shows it."""

    ours: pd.Index
    theirs: pd.Index
    changed: int = 0
    by_sorting: bool = False


def most_changed(size: int) -> int:
    return size // _RECORDS_TO_A_CORRECTION


def hashes_of(records: pd.DataFrame) -> np.ndarray:
    return pd.util.hash_pandas_object(records, index=False).to_numpy()


def numbered(hashes: np.ndarray) -> np.ndarray:
    """A different number for the first, the second and each further one of equal records."""
    return hashes + pd.Series(hashes).groupby(hashes).cumcount().to_numpy(np.uint64)


def _among(hashes: np.ndarray, others: np.ndarray) -> np.ndarray:
    """Which records have a partner of their own among the others, in any order."""
    return np.isin(numbered(hashes), numbered(others))


def match(ours: pd.DataFrame, theirs: pd.DataFrame, original: TableRecords) -> Match | None:
    """All of `theirs`, which are the `original`'s: at the start or the end of ours, or as all of ours."""
    mine, other, size = hashes_of(ours), hashes_of(theirs), len(theirs)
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
    mine, other = (pd.Series(hashes_of(records)).groupby(records["day"].to_numpy()).sum() for records in (ours, theirs))
    days = mine.index[mine == other]
    found = Match(ours.index[ours["day"].isin(days)], theirs.index[theirs["day"].isin(days)])
    return found if 2 * len(found.theirs) >= len(theirs) else None


def opening(ours: pd.DataFrame, theirs: pd.DataFrame) -> Match | None:
    """The start that two copies of one log share, where each has gone its own way since."""
    size = min(len(ours), len(theirs))
    shared = int(np.append(hashes_of(ours[:size]) == hashes_of(theirs[:size]), False).argmin())
    species = ours["species"][:shared]
    is_telling = shared >= SURE_RECORDS and 2 < species.nunique() < shared  # not one flock, nor a sorted list of names
    return Match(ours.index[:shared], theirs.index[:shared]) if is_telling else None


def sorted_in(ours: pd.DataFrame, theirs: pd.DataFrame, table: TableRecords) -> Match | None:
    """All of `theirs`, in a `table` that was sorted by name after it grew."""
    if not table.is_sorted or not most_changed(len(theirs)):
        return None
    among = _among(hashes_of(ours), hashes_of(theirs))
    return Match(ours.index[among], theirs.index, by_sorting=True) if among.sum() == len(theirs) else None
