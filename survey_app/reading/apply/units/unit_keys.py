"""One of the things whose combination makes a sample unit."""

from dataclasses import dataclass

import numpy as np

from survey_app.model.survey import Ints, SurveyError
from survey_app.phrases import quoted
from survey_app.reading.apply.records.ledger import Entries
from survey_app.reading.apply.units.unit_spellings import with_one_spelling
from survey_app.reading.cells.cell_dates import DAY_SECONDS
from survey_app.reading.tables.column_roles import named_field
from survey_app.reading.tables.table import Field, combine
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


def unit_words(columns: tuple[str, ...]) -> str:
    """Such as "Site × day"."""
    if len(columns) == 1:
        return columns[0]
    return " × ".join(name.removeprefix("each ") for name in columns)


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
    source = None if entries.table.find(name) is not None else named_field(entries.table, entries.roles, name)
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
        if combine(nights, *sites).max() <= combine(days, *sites).max():
            return Key(EACH_DAY, "night", nights)
    return Key(EACH_DAY, "day", days)
