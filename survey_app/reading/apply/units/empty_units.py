"""Sample units that only the table of sites lists. They may be visits that found nothing."""

from dataclasses import replace

import numpy as np
import pandas as pd

from survey_app.model.design import UNIT, Design, unit_table
from survey_app.model.numbering import distinct
from survey_app.model.survey import Answer, Ints, Mask, Notice, Question, SurveyError
from survey_app.options import Options
from survey_app.phrases import counted, quoted_list
from survey_app.reading.apply.grouping import LABELS
from survey_app.reading.apply.records.categories import each_filter, label, labels_at, matchable
from survey_app.reading.apply.records.timing import date_range
from survey_app.reading.apply.sightings import Sightings
from survey_app.reading.apply.units.sampling import Sampling
from survey_app.reading.apply.units.unit_effort import START, EffortColumns, figures_of
from survey_app.reading.apply.units.unit_names import date_labels
from survey_app.reading.cells.cell_dates import NO_DAY, PERIOD_TYPES, Days, parse_dates
from survey_app.reading.cells.grid import Kind
from survey_app.reading.tables.column_roles import Lookup
from survey_app.reading.tables.table import Field

# The user is asked if the unrecorded units are between these shares of the recorded ones. Fewer change too little,
# and a table with more is a gazetteer.
_FEWEST_ASKED, _MOST_ASKED = 0.1, 1
_ANSWERS = (
    Answer("No, leave them out", {"empty_units": "skip"}),
    Answer("Yes, they found nothing", {"empty_units": "count"}),
)


def add_empty_units(
    sightings: Sightings, samplings: list[Sampling], effort: EffortColumns | None, options: Options
) -> None:
    """Add the units that found nothing if they count, and otherwise ask or say that they do not."""
    design, entries = sightings.design, samplings[0].entries
    lookup, has_its_effort = entries.roles.site_table, effort is not None and effort.is_shared
    if lookup is None or design is None or not all(_lists_the_units(one, lookup, has_its_effort) for one in samplings):
        if options.empty_units == "count":
            raise SurveyError(
                "Units that found nothing can count only where a table of sites has a row for each sample unit. "
                "Choose that table (--site-table), or the units' column (--unit)."
            )
        return
    table = lookup.table
    days = _days(lookup) if entries.date else np.full(table.height, NO_DAY)
    figures = {}
    if effort and effort.headers and set(effort.headers) <= set(table.labels):
        fields = [table.column(table.require(header)) for header in effort.headers]
        figures = figures_of(effort, fields, entries.day_first)
    keys = [", ".join(parts) for parts in zip(*(table.column(c).texts() for c in lookup.key_columns), strict=True)]
    is_empty = _unrecorded(keys, samplings, START in figures, options) & table.data_rows & _wanted(lookup, options)
    if (options.from_date or options.to_date) and START not in figures:  # one that did not run then has no effort
        first, end = date_range(options)
        is_empty &= (days >= first) & (days < end)
    empty = np.flatnonzero(is_empty)
    if not len(empty):
        return

    labels = _labels(empty, keys, days[empty], lookup)
    found, examples = f"{table.place} lists {counted(len(empty), design.noun)} with no records", quoted_list(labels, 3)
    were_surveyed = has_its_effort or lookup.lists_deployments or lookup.lists_forms
    if options.empty_units == "count" or (were_surveyed and not options.empty_units):
        units = pd.DataFrame({"unit": design.size + np.arange(len(empty)), "group": 0, "day": days[empty]})
        units = units.assign(**{name: numbers[empty] for name, numbers in figures.items()})
        units = units.assign(**_group_labels(empty, days[empty], lookup, options))
        sightings.add_absences(_in_phases(units, sightings.rows))
        sightings.design, sightings.empty_units = _extended(design, labels, empty, lookup), len(empty)
        message = f"{found} ({examples}). They count as samples that found nothing (--empty-units)."
        sightings.notices.append(Notice("empty_units", message))
    elif _is_worth_asking(len(empty) / sightings.rows["unit"].nunique(), options):
        sightings.questions.append(Question("empty_units", f"{found}: {examples}. Were they surveyed?", _ANSWERS))
    else:
        sightings.notices.append(Notice("empty_units", f"{found}, which were not counted (--empty-units)."))


def _lists_the_units(sampling: Sampling, first: Lookup, has_its_effort: bool) -> bool:
    """Whether each value of the key is one unit, or has a known effort in all.

    Otherwise a site that has many visits does not say how many found nothing.
    """
    entries = sampling.entries
    lookup, kept = entries.roles.site_table, ~entries.gone
    if lookup is None or lookup.sheet is not first.sheet or not sampling.keys:
        return False
    site = entries.site.name if entries.site else None
    names = (site, *(key.name for key in sampling.keys))
    is_of_units = lookup.key.name in names or len(lookup.key_columns) > 1 or lookup.sheet.describes_units
    is_one_to_one = distinct(entries.of(lookup.key)[kept]) == distinct(sampling.unit_of_entry[kept])
    return has_its_effort or (is_of_units and is_one_to_one)


def _days(lookup: Lookup) -> Days:
    columns = lookup.table.columns_of_kind(Kind.DATE)
    if not (lookup.date or columns):
        return np.full(lookup.table.height, NO_DAY)
    dates = lookup.date or lookup.table.column(columns[0])
    return parse_dates(dates.values, None).days[dates.index]


def _unrecorded(keys: list[str], samplings: list[Sampling], ran_for_days: bool, options: Options) -> Mask:
    """The rows of the table of sites that no record was joined to, and that repeat no row that has records.

    A camera whose records all lie outside a range of dates may still have run within it.
    """
    first, end = date_range(options)
    joined: set[int] = set()
    for sampling in samplings:
        entries, lookup = sampling.entries, sampling.entries.roles.site_table
        assert lookup
        is_outside = ran_for_days & ((entries.days < first) | (entries.days >= end))
        joined.update(lookup.row_of[pd.unique(entries.of(lookup.key)[~is_outside])].tolist())
    recorded = {matchable(keys[row]) for row in joined - {-1}} | {""}
    return np.array([row not in joined and matchable(key) not in recorded for row, key in enumerate(keys)])


def _column(lookup: Lookup, header: str) -> Field | None:
    column = lookup.table.find(lookup.site.name if lookup.site and header.casefold() == "site" else header)
    if column is None and header.casefold() in ("site", lookup.key.name.casefold()):
        column = lookup.key_columns[0]
    return None if column is None else lookup.table.column(column)


def _wanted(lookup: Lookup, options: Options) -> Mask:
    """A filter on sites applies. One on the records, such as on their sex, leaves a unit as empty as it was."""
    is_wanted = np.ones(lookup.table.height, dtype=bool)
    for header, wanted, keep in each_filter(options):
        source = _column(lookup, header)
        if source:
            is_wanted &= np.isin(source.map(matchable), list(map(matchable, wanted))) == keep
    return is_wanted


def _is_worth_asking(share: float, options: Options) -> bool:
    is_unwanted = options.species_table and not options.site_table  # the user named only the other table
    return not (options.empty_units or is_unwanted) and _FEWEST_ASKED <= share <= _MOST_ASKED


def _labels(empty: Ints, keys: list[str], days: Days, lookup: Lookup) -> pd.Series:
    """A form is known by its site and day, as those with records are, and any other unit by its key."""
    parts = []
    if lookup.site and lookup.lists_forms:
        parts.append(labels_at(lookup.site, lookup.site.index[empty]))
    if lookup.date:
        parts.append(date_labels(days))
    if not parts:
        return pd.Series([label(keys[row]) for row in empty])
    return pd.Series(map(", ".join, zip(*parts, strict=True)))


def _group_labels(empty: Ints, days: Days, lookup: Lookup, options: Options) -> dict[str, pd.Series]:
    """In each column of the grouping that the table of sites can tell."""
    columns = {}
    for position, header in enumerate(options.grouping):
        source = _column(lookup, header)
        if source:
            columns[LABELS.format(position)] = labels_at(source, source.index[empty])
        elif header.casefold() in PERIOD_TYPES:
            columns[LABELS.format(position)] = date_labels(days, header.casefold()).mask(np.isnat(days))
    return columns


def _in_phases(units: pd.DataFrame, rows: pd.DataFrame) -> pd.DataFrame:
    """Where the same units were surveyed in both phases, so were these. Otherwise a unit's date says which it is in."""
    later = rows[rows["phase"] == 2]
    if later.empty:
        return units.assign(phase=0)
    if later["unit"].isin(rows["unit"][rows["phase"] < 2]).any():
        return pd.concat([units.assign(phase=1), units.assign(phase=2)])
    return units.assign(phase=np.where(units["day"] >= later["day"].min(), 2, 1))


def _extended(design: Design, labels: pd.Series, empty: Ints, lookup: Lookup) -> Design:
    added = pd.DataFrame({UNIT: labels})
    for header in design.attributes:
        source = _column(lookup, header)
        added[header] = source.values.take(source.index[empty]).to_pylist() if source else ""
    table = design.table.copy()
    if not lookup.lists_forms:  # a camera whose records were all out of range is listed again
        table.loc[table[UNIT].isin(labels), UNIT] += " (filtered)"
    table = pd.concat([table, added], ignore_index=True)
    return replace(design, table=unit_table(table[UNIT], table))
