"""A table's sample units as a design: the word for one, and each one's label and attributes."""

from functools import partial
from typing import NamedTuple

import numpy as np
import pandas as pd

from survey_app.model.design import SITE, Design
from survey_app.model.survey import Ints, Mask
from survey_app.reading.apply.records.categories import labels_at
from survey_app.reading.apply.records.ledger import Entries
from survey_app.reading.apply.units.unit_keys import EACH_COLUMN, EACH_DAY, EACH_ROW, Key
from survey_app.reading.apply.units.unit_spellings import with_one_spelling
from survey_app.reading.cells.cell_dates import PERIOD_TYPES, Days
from survey_app.reading.cells.grid import Codes, Grid
from survey_app.reading.tables.column_roles import ColumnRoles
from survey_app.reading.tables.table import Field, Table, combine
from survey_app.reading.words.unit_words import ANY_UNIT, noun_of, period_of

# Enough for any design, so that a table of thousands of traits costs no more than a wide one.
_MOST_ATTRIBUTES = 80
_ENTRIES_TRIED = 2_000


class _Positions(NamedTuple):
    """Each entry's row, column and unit, and whether it was surveyed, and the first entry of each unit."""

    row: Ints
    column: Ints
    surveyed: Mask
    unit: Codes
    first_entry: Ints


def describe(entries: Entries, units: Ints, keys: list[Key]) -> Design:
    """The design of these `units`, which `keys` made. Its labels and attributes are worked out only when asked for."""
    roles, names = entries.roles, [key.name for key in keys]
    first_entry = np.zeros(units.max(initial=-1) + 1, dtype=np.int64)
    first_entry[units[::-1]] = np.arange(len(units))[::-1]
    sources = [key.source for key in keys if key.source]
    if EACH_ROW in names and roles.visit:
        sources.append(roles.visit)
    are_deployments = roles.site_table is not None and roles.site_table.lists_deployments
    is_export = roles.portal is not None and len(keys) == 1 and not are_deployments
    is_dated = entries.date is not None and (is_export or bool({EACH_DAY, EACH_ROW, EACH_COLUMN} & set(names)))
    dates = roles.date.values if is_dated and roles.date else None
    by_name = {source.name: source for source in sources}
    sources = [source for source in by_name.values() if source.values != dates]  # a label gives its date only once
    codes = [(source, source.index[entries.at(source)[first_entry]]) for source in sources]
    varying = [(source, index) for source, index in codes if len(index) and np.ptp(index) > 0]
    days = entries.days[first_entry] if is_dated else None
    if by_night := next((key for key in keys if key.about == "night"), None):
        days = by_night.of_entry[first_entry].astype("datetime64[D]")
    date_header = roles.date.name if roles.date else ""
    period = None if days is None else period_of(days, entries.seconds, date_header)
    noun = _noun(varying, days, period, len(first_entry))
    if roles.portal and roles.portal.unit_noun and varying and not are_deployments and (is_export or not period):
        noun = roles.portal.unit_noun

    def label_parts() -> list[pd.Series]:
        parts = [labels_at(source, index) for source, index in varying or codes[:1]]
        if days is not None and (period or not parts):
            precision = PERIOD_TYPES.get(period or "", "datetime64[D]")
            parts.append(_date_texts(days.astype(precision)))
        return parts or [pd.Series(noun, range(len(first_entry)), dtype="str")]

    # The design outlives the entries, and so holds on to no more of them than it needs.
    positions = _Positions(entries.row, entries.column, ~entries.gone, units.astype(np.int32), first_entry)
    site = _respelt_site(entries, keys)
    attributes = partial(_attributes, entries.table, roles, site, positions)
    about = " and ".join(key.about for key in keys)
    if len(keys) > 1:
        about = f"combination of {about}"
    is_headed = site and not site.across and (site.line or roles.site_table) and SITE not in entries.table.labels
    site_header = site.name if site and is_headed else ""
    return Design(len(first_entry), noun, about, tuple(names), label_parts, attributes, site_header)


def _respelt_site(entries: Entries, keys: list[Key]) -> Field | None:
    """The sites with one spelling each. A key that was made from them has matched their spellings already."""
    if entries.site is None:
        return None
    for key in keys:
        if key.as_typed is entries.site:
            return key.source
    return with_one_spelling(entries, entries.site)


def _noun(varying: list[tuple[Field, Codes]], days: Days | None, period: str | None, size: int) -> str:
    """The word for one unit, from the fields that vary among the units and from the period that their dates count."""
    if not varying:
        return period if period and days is not None and len(np.unique(days)) == size else ANY_UNIT
    source, index = varying[-1]
    if period:
        if noun_of(source.name) == "checklist":
            return "checklist"
        return "visit" if period in ("day", "night") else ANY_UNIT
    if combine(*(index.astype(np.int64) for _, index in varying)).max() + 1 < size:
        return ANY_UNIT  # several to a site
    noun = noun_of(source.name if source.line and not source.across else "", source.values[int(index[0])].as_py())
    return "visit" if len(varying) > 1 and noun in ("day", "week") else noun  # 10 plots on 3 days are not 30 days


def _attributes(table: Table, roles: ColumnRoles, site: Field | None, positions: _Positions) -> dict[str, pd.Series]:
    """Each unit's text in each field that is constant within every unit."""
    found = {}
    for name, source in _describing_fields(table, roles, site, positions).items():
        index = source.index[positions.column if source.across else positions.row]
        if (index == index[positions.first_entry][positions.unit])[positions.surveyed].all():
            found[name] = labels_at(source, index[positions.first_entry])
    return found


def _describing_fields(table: Table, roles: ColumnRoles, site: Field | None, positions: _Positions) -> dict[str, Field]:
    taken = {source.name for source in (roles.species, roles.site, roles.date) if source}
    counts = set(roles.counts)
    free = [column for column, name in enumerate(table.labels) if column not in counts and name not in taken]
    steady = [column for column in free[:_MOST_ATTRIBUTES] if _starts_steady(table.body, column, positions)]
    fields = {source.name: source for source in (*map(table.column, steady), *roles.attributes)}
    if site and SITE in fields:  # the sites go by another column, so each keeps its own header
        return {site.name: site, **fields}
    return {SITE: site, **fields} if site else fields


def _starts_steady(body: Grid, column: int, positions: _Positions) -> bool:
    """Whether the column keeps to one text in each unit, among the first entries. That rules most out cheaply."""
    entries = np.flatnonzero(positions.surveyed[:_ENTRIES_TRIED])
    first_entries = positions.first_entry[positions.unit[entries]]
    rows = positions.row[np.stack([entries, first_entries])]
    (texts, first_texts), _ = body.distinct(body.codes[rows, column])
    return np.array_equal(texts, first_texts)


def _date_texts(days: Days) -> pd.Series:
    positions, distinct = pd.factorize(days.astype(np.int64))
    texts = [str(day).replace("NaT", "undated") for day in distinct.astype(days.dtype)]
    return pd.Series(pd.array(texts, "str")[positions])
