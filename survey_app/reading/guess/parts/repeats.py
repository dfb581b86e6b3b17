"""Records that one file shares with another: the same file twice, or a log that was saved again after it grew."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from survey_app.model.survey import Ints
from survey_app.reading.guess.parts import matching
from survey_app.reading.guess.parts.lone_file import LoneFile
from survey_app.reading.guess.parts.name_series import stem
from survey_app.reading.guess.parts.suspects import Suspects
from survey_app.reading.guess.parts.table_records import TableRecords

# Two days may open with the same few species by chance. A date, or this many records, makes that unlikely.
_LIKELY_RECORDS = 5
# A sorted log that is over so many times as long as another may hold all its records by chance.
_MOST_GROWTH = 3


@dataclass(frozen=True, eq=False)
class Repeat:
    """The `cells` of a `table` hold the records of another file's `original_cells`, but for some that are `changed`.

    The original has no other records if the repeat is `whole`. If it is a `copy`, the table has hardly any either.
    A repeat that is not `sure` is asked about, and meanwhile it is counted once if it is `likely`.
    """

    table: TableRecords
    original: TableRecords
    cells: Ints
    original_cells: Ints
    size: int
    changed: int
    whole: bool
    copy: bool
    likely: bool
    sure: bool

    @property
    def file(self) -> str:
        return self.table.chosen.file

    @property
    def original_file(self) -> str:
        return self.original.chosen.file


def find_repeats(files: Sequence[LoneFile]) -> list[Repeat]:
    """Each table that repeats one of a shorter file. Of two files of one length, the later repeats the earlier."""
    by_file = [file.filled_records for file in files]
    by_file.sort(key=lambda tables: sum(table.size for table in tables))
    repeats: list[Repeat] = []
    suspects = Suspects()
    for tables in by_file:
        for table in tables:
            for original in suspects.on_shared_days(table):
                repeats += _on_shared_days(table, original)
            repeats += _in_turn(table, suspects.undated(table))
        for table in tables:
            suspects.add(table)
    return repeats


def whole_files(files: Sequence[LoneFile], repeats: Sequence[Repeat]) -> dict[tuple[str, str], list[Repeat]]:
    """The repeats of each file that is wholly in one other, by the names of the original and of that other."""
    tables = {file.name: len(file.filled_records) for file in files}
    by_pair: dict[tuple[str, str], list[Repeat]] = {}
    for repeat in repeats:
        if repeat.whole and repeat.original_file in tables and repeat.file in tables:
            by_pair.setdefault((repeat.original_file, repeat.file), []).append(repeat)
    whole = {}
    for (original, holder), of_pair in by_pair.items():
        if len({repeat.original for repeat in of_pair}) == tables[original]:
            whole[original, holder] = of_pair
    return whole


def _on_shared_days(table: TableRecords, original: TableRecords) -> Iterator[Repeat]:
    """Two dated files can repeat each other only on the days that both have."""
    days = list(table.days & original.days)
    ours, theirs = (
        records.sightings[records.sightings["day"].isin(days)].sort_values("day", kind="stable")
        for records in (table, original)
    )
    columns = ["day", *table.columns_shared_with(original)]
    ours, theirs = ours[columns], theirs[columns]
    if match := matching.match(ours, theirs, original) or matching.equal_days(ours, theirs):
        yield from _repeat(table, original, match, dated=True)


def _in_turn(table: TableRecords, suspects: list[TableRecords]) -> Iterator[Repeat]:
    """An undated log that grew opens with an earlier one, or with each day's file in turn, or else ends with it."""
    start = 0
    while suspects and start < table.size:
        found: list[Repeat] = []
        for original in suspects:
            columns = table.columns_shared_with(original)
            ours, theirs = table.sightings[columns], original.sightings[columns]
            if table.chosen.roles.is_matrix and "site" in columns:  # it may have grown by a column
                ours = ours[ours["site"].isin(theirs["site"])]
            match = matching.match(ours[start:], theirs, original)
            if match is None and start == 0:
                match = matching.opening(ours, theirs) or matching.sorted_in(ours, theirs, table)
            if match:
                found += _repeat(table, original, match, dated=False)
        yield from found
        if not found:
            return
        suspects = [other for other in suspects if all(other is not repeat.original for repeat in found)]
        start += max(repeat.size for repeat in found)


def _repeat(table: TableRecords, original: TableRecords, match: matching.Match, dated: bool) -> Iterator[Repeat]:
    """Nothing, where the records may well agree by chance, as a few do, or two sites' lists of species."""
    size, whole = len(match.ours), len(match.theirs) == original.size
    further, changed = table.size - size, match.changed
    # A few more rows are a follow-up on a later day, or at the end of an undated log. Otherwise they were forgotten.
    is_mended = further <= matching.most_changed(size) and (table.days == original.days if dated else changed > 0)
    copy = whole and (not further or is_mended)
    is_telling = size >= _LIKELY_RECORDS and (dated or original.is_varied or original.is_in_order)
    if not is_telling and not (copy or (whole and dated)):
        return
    if copy and changed and original.chosen.file.startswith(stem(table.chosen.file)):  # as "day1 corrected" does
        table, original, match = original, table, replace(match, ours=match.theirs, theirs=match.ours)
    could_be_chance = match.by_sorting and (not original.is_varied or table.size > _MOST_GROWTH * size)
    is_many = size >= (_LIKELY_RECORDS if dated else matching.SURE_RECORDS)
    yield Repeat(
        table,
        original,
        _with_absences(table, match.ours, dated),
        _with_absences(original, match.theirs, dated),
        size,
        changed + further if copy else changed,
        whole,
        copy,
        likely=(dated or is_telling) and not could_be_chance,
        sure=is_many and not (copy or changed or match.by_sorting),
    )


def _with_absences(table: TableRecords, labels: pd.Index, dated: bool) -> Ints:
    """The cells of these sightings and of the absences among them, which would otherwise make empty sample units."""
    entries, seen = table.entries, table.entries.loc[labels]
    if dated:
        among = entries["day"].isin(seen["day"])
    elif table.chosen.roles.is_matrix:
        among = entries["site"].isin(seen["site"])
    else:
        among = (entries.index > labels.min()) & (entries.index < labels.max())
    return np.union1d(seen["cell"], entries["cell"][among & (entries["count"] == 0)])
