"""What makes a table's sample units: its keys, such as a site and a day."""

from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np
import pandas as pd
import pyarrow.compute as pc

from survey_app.model.numbering import combine, distinct
from survey_app.model.survey import Ints, SurveyError
from survey_app.phrases import quoted
from survey_app.reading.apply.records.ledger import Entries
from survey_app.reading.apply.units.unit_effort import EffortColumns
from survey_app.reading.cells.cell_dates import DAY_SECONDS
from survey_app.reading.tables.column_roles import StoredSurvey
from survey_app.reading.tables.table import Field
from survey_app.reading.words.unit_words import is_by_night

# What --unit takes beside the names of columns.
EACH_ROW, EACH_COLUMN, EACH_DAY = "each row", "each column", "each day"


@dataclass(frozen=True, eq=False)
class Key:
    """`name` is as --unit takes it, and `about` as a sentence has it. `source` holds the texts that label a unit.

    `as_typed` is the same column before its spellings were matched.
    """

    name: str
    about: str
    of_entry: Ints
    source: Field | None = None
    as_typed: Field | None = None


@dataclass(frozen=True, eq=False)
class Sampling:
    """A unit of the table with these `values` is one combination of the `keys`. With no keys it has no units.

    `rivals` are other values of --unit that are about as likely as the one in use. An exported report has its
    units `stored`, and needs no keys.
    """

    entries: Entries
    keys: list[Key]
    rivals: list[tuple[str, ...]] = field(default_factory=list)
    effort: EffortColumns | None = None
    stored: StoredSurvey | None = None

    @property
    def columns(self) -> tuple[str, ...]:
        """As --unit would give them."""
        if self.stored and self.stored.design:
            return self.stored.design.columns
        return tuple(key.name for key in self.keys)

    @cached_property
    def unit_of_entry(self) -> Ints:
        """Numbered in the file's order, or −1 where there are no units."""
        if self.stored:
            return self.stored.unit
        if not self.keys:
            return np.full(self.entries.size, -1)
        units = combine(*(key.of_entry for key in self.keys))
        return units if self.entries.roles.is_matrix else pd.factorize(units)[0]


def unit_words(columns: tuple[str, ...]) -> str:
    """Such as "Site × day"."""
    return columns[0] if len(columns) == 1 else " × ".join(name.removeprefix("each ") for name in columns)


def with_one_spelling(entries: Entries, source: Field) -> Field:
    """Entries that differ only in case, spacing or a closing full stop all become the first of them.

    A space between two digits still counts, since the grid squares "1 11" and "11 1" are different places.
    """
    if source.across or entries.table.verbatim:
        return source
    plain = pc.utf8_lower(pc.utf8_normalize(source.values, "NFKD"))
    plain = pc.replace_substring_regex(plain, r"(\D)\s+", r"\1")
    plain = pc.replace_substring_regex(plain, r"\s+(\D|$)", r"\1")
    plain = pc.replace_substring_regex(plain, r"(.)\.$", r"\1")
    _, first, same = np.unique(plain.dictionary_encode().indices.to_numpy(), return_index=True, return_inverse=True)
    if len(first) == len(same):
        return source
    return replace(source, index=first[same].astype(source.index.dtype)[source.index])


def column_key(entries: Entries, source: Field) -> Key:
    joined = with_one_spelling(entries, source)
    return Key(source.name, quoted(source.name), entries.of(joined), joined, as_typed=source)


def chosen_key(entries: Entries, name: str) -> Key:
    if name.casefold() == EACH_ROW:
        return Key(EACH_ROW, "row of the table", entries.row, entries.site)
    if name.casefold() == EACH_COLUMN:
        site = entries.site if entries.site and entries.site.across else None
        return Key(EACH_COLUMN, "column of the table", entries.column, site)
    if name.casefold() == EACH_DAY:
        if entries.date is None:
            raise SurveyError(f"{entries.table.place} has no dates to make units of. Choose their column (--date).")
        return day_key(entries, [entries.site] if entries.site else [])
    source = None if entries.table.find(name) is not None else entries.field(name)
    return column_key(entries, source or entries.table.column(entries.table.require(name)))


def day_key(entries: Entries, places: list[Field]) -> Key:
    """Each entry's day or, in a survey by night, the day on which its night began.

    Some recorders already give the small hours the evening's date. Moving those back a day would split each night in
    two, so it is done only where it makes no more units.
    """
    portal = entries.roles.portal
    days = entries.days.view(np.int64)
    if (portal and portal.by_night) or is_by_night(entries.seconds):
        before_noon = (entries.seconds < DAY_SECONDS / 2) & (entries.seconds != 0) & ~np.isnat(entries.days)
        nights = days - before_noon
        sites = [entries.of(source) for source in places]
        if distinct(nights, *sites) <= distinct(days, *sites):
            return Key(EACH_DAY, "night", nights)
    return Key(EACH_DAY, "day", days)
