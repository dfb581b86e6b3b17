"""Records that one file shares with another: the same file twice, or a log that was saved again after it grew."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np
from rapidfuzz.distance import Levenshtein

from survey_app.model.survey import Ints, Mask
from survey_app.reading.guess.parts.lone_file import LoneFile, TableRecords
from survey_app.reading.guess.parts.name_series import stem

# Two days may open with the same few species by chance. So many records make that unlikely, and so many rule it out.
# With dates, the fewer are enough for that.
_LIKELY_RECORDS, _SURE_RECORDS = 5, 20
# A log is still known again after some of its records were corrected, up to one in so many.
_RECORDS_TO_A_CORRECTION = 10
# A sorted log that is over so many times as long as another may hold all its records by chance.
_MOST_GROWTH = 3
# Bounds on the work of aligning two logs: their length, and the rows that one may have gained or lost.
_LONGEST_ALIGNED, _MOST_SHIFTED = 20_000, 10


@dataclass(frozen=True, eq=False)
class Repeat:
    """The sightings of a `table` at the positions `ours` are those of another file's `original` at `theirs`.

    So many of them are `changed`. It is `by_sorting` if only their being among the table's shows it.
    """

    table: TableRecords
    original: TableRecords
    ours: Ints
    theirs: Ints
    changed: int = 0
    by_sorting: bool = False

    @property
    def size(self) -> int:
        return len(self.ours)

    @property
    def dated(self) -> bool:
        return bool(self.table.days and self.original.days)

    @property
    def whole(self) -> bool:
        return len(self.theirs) == self.original.size

    @property
    def copy(self) -> bool:
        return self.whole and self.size == self.table.size

    @property
    def telling(self) -> bool:
        """A few records may well agree by chance, as may two sites' lists of species."""
        return self.size >= _LIKELY_RECORDS and (self.dated or self.original.is_varied or self.original.is_in_order)

    @property
    def likely(self) -> bool:
        """Whether the records count once while the user is asked."""
        if self.by_sorting:
            return self.original.is_varied and self.table.size <= _MOST_GROWTH * self.size
        return self.dated or self.telling

    @property
    def sure(self) -> bool:
        """Whether there is no need to ask."""
        fewest = _LIKELY_RECORDS if self.dated else _SURE_RECORDS
        return self.size >= fewest and not (self.copy or self.changed or self.by_sorting)


def find_repeats(files: Sequence[LoneFile]) -> list[Repeat]:
    """Each table that repeats one of a shorter file. Of two files of one length, the later repeats the earlier."""
    repeats: list[Repeat] = []
    earlier: list[TableRecords] = []
    for file in sorted(files, key=lambda file: file.size):
        for table in file.filled:
            repeats += _on_shared_days(table, earlier)
            repeats += _in_turn(table, _undated_suspects(table, earlier))
        earlier += file.filled
    return repeats


def _on_shared_days(table: TableRecords, others: list[TableRecords]) -> Iterator[Repeat]:
    """Two dated files can repeat each other only on the days that both have.

    They are compared in full only if the table has half of the other's records on those, and nearly all on one.
    """
    for original in others:
        days = list(table.days.keys() & original.days.keys())
        if not days:
            continue
        held, sizes = Counter(original.columns["day"][_held(original, table)].tolist()), original.days
        has_a_day = any(sizes[day] - held[day] <= _most_changed(sizes[day]) for day in days)
        if has_a_day and 2 * held.total() >= sum(sizes[day] for day in days):
            pair = Repeat(table, original, _on_days(table, days), _on_days(original, days))
            yield from _worth_noting(_all_of_theirs(pair) or _equal_days(pair))


def _on_days(table: TableRecords, days: list[int]) -> Ints:
    by_day = np.argsort(table.columns["day"], kind="stable")
    return by_day[np.isin(table.columns["day"][by_day], days)]


def _undated_suspects(table: TableRecords, others: list[TableRecords]) -> list[TableRecords]:
    """A quick first look, so that few tables are compared however many files there are.

    A table that repeats another has one of its runs. But sorting breaks those, as a new column does a matrix's, and
    sorted lists share runs by chance. There it must have nearly all the other's sightings.
    """
    others = [other for other in others if not (table.days and other.days)]
    if not others:
        return []
    landmarks_found = np.isin([other.landmarks for other in others], table.runs)
    any_order = table.is_sorted or table.chosen.roles.is_matrix
    suspects = []
    for other, found in zip(others, landmarks_found, strict=True):
        by_a_run = found.any() and not table.is_sorted
        if by_a_run or (any_order and (~_held(other, table)).sum() <= _most_changed(other.size)):
            suspects.append(other)
    return suspects


def _in_turn(table: TableRecords, suspects: list[TableRecords]) -> Iterator[Repeat]:
    """An undated log that grew opens with an earlier one, or with each day's file in turn, or else ends with it."""
    start = 0
    while suspects and start < table.size:
        found: list[Repeat] = []
        for original in suspects:
            ours = np.arange(table.size)
            if table.chosen.roles.is_matrix and "site" in table.columns and "site" in original.columns:
                ours = ours[np.isin(table.columns["site"], original.columns["site"])]  # it may have grown by a column
            pair = Repeat(table, original, ours[start:], np.arange(original.size))
            repeat = _all_of_theirs(pair)
            if repeat is None and start == 0:
                repeat = _same_opening(pair) or _sorted_in(pair)
            found += _worth_noting(repeat)
        yield from found
        if not found:
            return
        suspects = [other for other in suspects if all(other is not repeat.original for repeat in found)]
        start += max(repeat.size for repeat in found)


def _worth_noting(repeat: Repeat | None) -> Iterator[Repeat]:
    if repeat is None:
        return
    # A few more rows are a follow-up on a later day, or at the end of an undated log. Otherwise they were forgotten.
    table, original, further = repeat.table, repeat.original, repeat.table.size - repeat.size
    were_forgotten = table.days.keys() == original.days.keys() if repeat.dated else repeat.changed
    if repeat.whole and were_forgotten and further <= _most_changed(repeat.size):
        repeat = replace(repeat, ours=np.arange(table.size), changed=repeat.changed + further)
    if repeat.copy and repeat.changed and original.file.startswith(stem(table.file)):  # as "day1 corrected" does
        repeat = Repeat(original, table, repeat.theirs, repeat.ours, repeat.changed)
    if repeat.telling or repeat.copy or (repeat.whole and repeat.dated):
        yield repeat


# Each of the next four takes a `pair` of all the sightings that might correspond, and narrows it to those that do.


def _all_of_theirs(pair: Repeat) -> Repeat | None:
    """At the start or the end of ours, or as all of ours in any order. A few may have been corrected."""
    (ours, theirs), size = _hashes(pair), len(pair.theirs)
    allowed = _most_changed(size)
    if np.array_equal(ours[:size], theirs):
        return replace(pair, ours=pair.ours[:size])
    if not pair.dated and not allowed:
        return None
    if np.array_equal(ours[-size:], theirs):
        return replace(pair, ours=pair.ours[-size:])
    changed = max(len(ours), size) - int(_among(ours, theirs).sum())
    if changed <= (allowed if pair.original.is_varied else 0):
        return replace(pair, changed=changed)
    if not pair.original.is_in_order or not allowed or size > _LONGEST_ALIGNED:
        return None
    opening, wanted, reach = ours[: size + _MOST_SHIFTED].tolist(), theirs.tolist(), min(allowed, _MOST_SHIFTED)
    if Levenshtein.distance(opening[:size], wanted, score_cutoff=2 * allowed) > 2 * allowed:
        return None
    shifts = sorted(range(-reach, reach + 1), key=abs)
    changes = [Levenshtein.distance(opening[: size + shift], wanted) for shift in shifts]
    end = size + shifts[np.argmin(changes)]
    return replace(pair, ours=pair.ours[:end], changed=min(changes)) if min(changes) <= allowed else None


def _equal_days(pair: Repeat) -> Repeat | None:
    """The days on which two files agree exactly, if those hold half of theirs."""
    ours, theirs = _hashes(pair)
    our_days, their_days = pair.table.columns["day"][pair.ours], pair.original.columns["day"][pair.theirs]
    unequal = np.union1d(our_days[~_among(ours, theirs)], their_days[~_among(theirs, ours)])
    mine, others = pair.ours[~np.isin(our_days, unequal)], pair.theirs[~np.isin(their_days, unequal)]
    return replace(pair, ours=mine, theirs=others) if 2 * len(others) >= len(theirs) else None


def _same_opening(pair: Repeat) -> Repeat | None:
    """The start that two copies of one log share, where each has gone its own way since."""
    (ours, theirs), size = _hashes(pair), min(pair.size, len(pair.theirs))
    shared = int(np.append(ours[:size] == theirs[:size], False).argmin())
    species = len(np.unique(pair.original.columns["species"][:shared]))
    if shared >= _SURE_RECORDS and 2 < species < shared:  # not one flock, nor a sorted list of names
        return replace(pair, ours=pair.ours[:shared], theirs=pair.theirs[:shared])
    return None


def _sorted_in(pair: Repeat) -> Repeat | None:
    """All of theirs, in a table that was sorted by name after it grew."""
    among = _among(*_hashes(pair))
    if pair.table.is_sorted and among.sum() == len(pair.theirs) >= _RECORDS_TO_A_CORRECTION:
        return replace(pair, ours=pair.ours[among], by_sorting=True)
    return None


def _most_changed(size: int) -> int:
    return size // _RECORDS_TO_A_CORRECTION


def _hashes(pair: Repeat) -> tuple[np.ndarray, np.ndarray]:
    return pair.table.hashes_beside(pair.original)[pair.ours], pair.original.hashes_beside(pair.table)[pair.theirs]


def _held(original: TableRecords, table: TableRecords) -> Mask:
    return _among(original.hashes_beside(table), table.hashes_beside(original))


def _among(hashes: np.ndarray, others: np.ndarray) -> Mask:
    """Which records have a partner of their own among the others, in any order."""
    order, others = np.argsort(hashes, kind="stable"), np.sort(others)
    ascending = hashes[order]
    equal_before = np.arange(len(hashes)) - np.searchsorted(ascending, ascending)
    among = np.empty(len(hashes), dtype=bool)
    among[order] = equal_before < np.searchsorted(others, ascending, "right") - np.searchsorted(others, ascending)
    return among
