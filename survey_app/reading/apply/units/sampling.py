"""A table's sample units: the keys that make them, such as a site and a day, and their labels and attributes."""

from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np
import pandas as pd
import pyarrow.compute as pc

from survey_app.model.design import SITE, Design, unit_table
from survey_app.model.numbering import combine, distinct
from survey_app.model.survey import Ints, SurveyError
from survey_app.phrases import quoted
from survey_app.reading.apply.records.categories import labels_at
from survey_app.reading.apply.records.ledger import Entries
from survey_app.reading.apply.units.unit_effort import EffortColumns
from survey_app.reading.cells.cell_dates import DAY_SECONDS, PERIOD_TYPES, Days
from survey_app.reading.tables.column_roles import StoredSurvey
from survey_app.reading.tables.table import Field
from survey_app.reading.words.unit_words import ANY_UNIT, is_by_night, noun_of, period_of

# What --unit takes beside the names of columns.
EACH_ROW, EACH_COLUMN, EACH_DAY = "each row", "each column", "each day"
# Enough for any design, so that a table of thousands of traits costs no more than a wide one.
_MOST_ATTRIBUTES = 80
_ENTRIES_TRIED = 2_000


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


def key_word(name: str) -> str:
    """Dates may be years or months, so they are not called days."""
    return "date" if name == EACH_DAY else name.removeprefix("each ")


def unit_words(columns: tuple[str, ...]) -> str:
    """Such as "Site × date"."""
    return columns[0] if len(columns) == 1 else " × ".join(map(key_word, columns))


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


def describe(sampling: Sampling) -> Design | None:
    entries, keys, units, roles = sampling.entries, sampling.keys, sampling.unit_of_entry, sampling.entries.roles
    if not keys:
        return sampling.stored.design if sampling.stored else None
    for key in keys:
        if key.as_typed:
            what = f"places in {quoted(key.name)} were matched for case and spacing"
            entries.mention(key.of_entry != entries.of(key.as_typed), "spellings", what, key.as_typed)
    first_entry = np.zeros(units.max(initial=-1) + 1, dtype=np.int64)
    first_entry[units[::-1]] = np.arange(len(units))[::-1]
    noun, labels = _noun_and_labels(sampling, first_entry)
    about = " and ".join(key.about for key in keys)
    if len(keys) > 1:
        about = f"combination of {about}"
    site = entries.site
    is_headed = site and not site.across and (site.line or roles.site_table) and SITE not in entries.table.labels
    table = unit_table(labels, _attributes(entries, units, first_entry))
    return Design(table, noun, about, sampling.columns, site.name if site and is_headed else "")


def _noun_and_labels(sampling: Sampling, first_entry: Ints) -> tuple[str, pd.Series]:
    """A label names whatever differs among the units, such as their site and their day."""
    entries, keys, roles = sampling.entries, sampling.keys, sampling.entries.roles
    names = {key.name for key in keys}
    portal = None if roles.site_table and roles.site_table.lists_deployments else roles.portal
    is_export = portal is not None and len(keys) == 1
    sources = {key.source.name: key.source for key in keys if key.source}
    if EACH_ROW in names and roles.visit:
        sources[roles.visit.name] = roles.visit
    days = period = None
    if roles.date and (is_export or names & {EACH_DAY, EACH_ROW, EACH_COLUMN}):
        nights = [key.of_entry.view("datetime64[D]") for key in keys if key.about == "night"]
        days = (nights[0] if nights else entries.days)[first_entry]
        period = period_of(days, entries.seconds, roles.date.name)
        # A label gives its date only once.
        sources = {name: source for name, source in sources.items() if source.values != roles.date.values}
    codes = [(source, entries.of(source)[first_entry]) for source in sources.values()]
    varying = [(source, index) for source, index in codes if len(index) and np.ptp(index) > 0]
    noun = _noun(varying, days, period, len(first_entry))
    if portal and portal.unit_noun and varying and (is_export or not period):
        noun = portal.unit_noun
    elif sampling.effort and sampling.effort.spans_days and sampling.effort.headers[0] in names and not period:
        noun = "deployment"
    parts = [labels_at(source, index) for source, index in varying or codes[:1]]
    if days is not None and (period or not parts):
        parts.append(date_labels(days, period))
    labels, *later_parts = parts or [pd.Series(noun, range(len(first_entry)), dtype="str")]
    for later in later_parts:
        labels = labels + ", " + later
    return noun, labels


def _noun(varying: list[tuple[Field, Ints]], days: Days | None, period: str | None, size: int) -> str:
    """The word for one unit, from the fields that vary among the units and from the period that their dates count."""
    if not varying:
        return period if period and days is not None and len(np.unique(days)) == size else ANY_UNIT
    source, index = varying[-1]
    if period:
        if noun_of(source.name) == "checklist":
            return "checklist"
        return "visit" if period in ("day", "night") else ANY_UNIT
    if distinct(*(index for _, index in varying)) < size:
        return ANY_UNIT  # several to a site
    noun = noun_of(source.name if source.line and not source.across else "", source.values[int(index[0])].as_py())
    if noun == "site" and any(distinct(other) > distinct(index) for _, other in varying):
        return ANY_UNIT  # 60 points at each of 2 sites are not 120 sites
    return "visit" if len(varying) > 1 and noun in ("day", "week") else noun  # 10 plots on 3 days are not 30 days


def date_labels(days: Days, period: str | None = None) -> pd.Series:
    """Each day, or its year or month."""
    periods = days.astype(PERIOD_TYPES.get(period or "", "datetime64[D]"))
    positions, distinct = pd.factorize(periods.astype(np.int64))
    texts = [str(day).replace("NaT", "undated") for day in distinct.astype(periods.dtype)]
    return pd.Series(pd.array(texts, "str")[positions])


def _attributes(entries: Entries, units: Ints, first_entry: Ints) -> dict[str, pd.Series]:
    """Each unit's text in each field that is constant within every unit."""
    table, roles = entries.table, entries.roles
    free = list(entries.chosen.columns_beside(roles.species, roles.site, roles.date))
    # The first entries rule most columns out, which is cheaper than reading them whole.
    tried = np.flatnonzero(~entries.gone[:_ENTRIES_TRIED])
    rows = entries.row[np.stack([tried, first_entry[units[tried]]])]
    fields = {}
    for column in free[:_MOST_ATTRIBUTES]:
        (texts, first_texts), _ = table.body.distinct(table.body.codes[rows, column])
        if np.array_equal(texts, first_texts):
            fields[table.labels[column]] = table.column(column)
    fields |= {source.name: source for source in roles.attributes}
    if entries.site:  # where the sites go by another column than one headed Site, each keeps its own header
        name = entries.site.name if SITE in fields else SITE
        fields = {name: with_one_spelling(entries, entries.site), **fields}
    found = {}
    for name, source in fields.items():
        index = entries.of(source)
        if (index == index[first_entry][units])[~entries.gone].all():
            found[name] = labels_at(source, index[first_entry])
    return found
