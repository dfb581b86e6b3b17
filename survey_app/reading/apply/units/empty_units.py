"""Sample units that only the table of sites lists. They may be visits that found nothing."""

from dataclasses import replace

import numpy as np
import pandas as pd

from survey_app.model.design import UNIT, Design, unit_table
from survey_app.model.numbering import distinct
from survey_app.model.survey import Answer, Mask, Notice, Question, SurveyError
from survey_app.options import Options
from survey_app.phrases import counted, quoted_list
from survey_app.reading.apply.grouping import LABELS
from survey_app.reading.apply.records.categories import each_filter, label, labels_at, matchable
from survey_app.reading.apply.records.ledger import Entries
from survey_app.reading.apply.records.timing import date_range
from survey_app.reading.apply.sightings import Sightings
from survey_app.reading.apply.units.sampling import Sampling, date_labels
from survey_app.reading.apply.units.unit_effort import START, EffortColumns, figures_of
from survey_app.reading.cells.cell_dates import NO_DAY, PERIOD_TYPES, parse_dates
from survey_app.reading.cells.grid import Kind
from survey_app.reading.tables.column_roles import Lookup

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
    table, units = lookup.table, _as_units(lookup, entries, effort)
    keys = [", ".join(parts) for parts in zip(*(table.column(c).texts() for c in lookup.key_columns), strict=True)]
    units = units[_unrecorded(keys, samplings, START in units, options) & table.data_rows]
    units = _filtered(units, lookup, entries, sightings, options)
    if units.empty:
        return

    labels = _labels(units, keys, lookup)
    found, examples = f"{table.place} lists {counted(len(units), design.noun)} with no records", quoted_list(labels, 3)
    were_surveyed = has_its_effort or lookup.lists_deployments or lookup.lists_forms
    if options.empty_units == "count" or (were_surveyed and not options.empty_units):
        for position, header in enumerate(options.grouping):
            units[LABELS.format(position)] = _under(header, units, lookup, by_date=True)
        numbered = units.assign(unit=design.size + np.arange(len(units)), group=0)
        sightings.add_absences(_in_phases(numbered, lookup, entries, sightings))
        sightings.design, sightings.empty_units = _extended(design, labels, units, lookup), len(units)
        message = f"{found} ({examples}). They count as samples that found nothing (--empty-units)."
        sightings.notices.append(Notice("empty_units", message))
    elif _is_worth_asking(len(units) / sightings.rows["unit"].nunique(), options):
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


def _as_units(lookup: Lookup, entries: Entries, effort: EffortColumns | None) -> pd.DataFrame:
    """The day and the figures of effort of each row of the table of sites."""
    table = lookup.table
    units = pd.DataFrame({"day": np.full(table.height, NO_DAY)})
    columns = table.columns_of_kind(Kind.DATE)
    if entries.date and (lookup.date or columns):
        dates = lookup.date or table.column(columns[0])
        units["day"] = parse_dates(dates.values, None, entries.prefer_day_first).days[dates.index]
    if effort and effort.headers and set(effort.headers) <= set(table.labels):
        fields = [table.column(table.require(header)) for header in effort.headers]
        return units.assign(**figures_of(effort, fields, entries.prefer_day_first))
    return units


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


def _under(header: str, units: pd.DataFrame, lookup: Lookup, by_date: bool = False) -> pd.Series:
    """Each unit's label under a header, where the table of sites can tell it. `by_date` allows its year or month."""
    word = header.casefold()
    column = lookup.table.find(lookup.site.name if lookup.site and word == "site" else header)
    if column is None and word in ("site", lookup.key.name.casefold()):
        column = lookup.key_columns[0]
    if column is not None:
        source = lookup.table.column(column)
        return labels_at(source, source.index[units.index]).set_axis(units.index)
    labels = date_labels(units["day"].to_numpy(), word).set_axis(units.index)
    return labels.where(units["day"].notna() & (by_date and word in PERIOD_TYPES))


def _filtered(
    units: pd.DataFrame, lookup: Lookup, entries: Entries, sightings: Sightings, options: Options
) -> pd.DataFrame:
    """A filter on sites or dates applies. One on the records, such as on their sex, leaves a unit as empty as it was.

    A camera has no one day. If it did not run within a range of dates, it has no effort.
    """
    for header, wanted, keep in each_filter(options):
        labels = _under(header, units, lookup, by_date=START not in units and not entries.field(header))
        is_named = labels.map(matchable, na_action="ignore").isin([matchable(label(text)) for text in wanted])
        units = units[labels.isna() | (is_named == keep)]
    if (options.from_date or options.to_date) and START not in units:
        if undated := int(units["day"].isna().sum()):
            found = f"{lookup.table.place} lists {counted(undated, 'unit')} with no records and no date"
            message = f"{found}, which a range of dates leaves out."
            sightings.notices.append(Notice("empty_units", message, warning=options.empty_units == "count"))
        first, end = date_range(options)
        return units[(units["day"] >= first) & (units["day"] < end)]
    return units


def _is_worth_asking(share: float, options: Options) -> bool:
    is_unwanted = options.species_table and not options.site_table  # the user named only the other table
    return not (options.empty_units or is_unwanted) and _FEWEST_ASKED <= share <= _MOST_ASKED


def _labels(units: pd.DataFrame, keys: list[str], lookup: Lookup) -> pd.Series:
    """A form is known by its site and day, as those with records are, and any other unit by its key."""
    parts = []
    if lookup.site and lookup.lists_forms:
        parts.append(labels_at(lookup.site, lookup.site.index[units.index]))
    if lookup.date:
        parts.append(date_labels(units["day"].to_numpy()))
    labels = map(", ".join, zip(*parts, strict=True)) if parts else [label(keys[row]) for row in units.index]
    return pd.Series(labels, units.index)


def _in_phases(units: pd.DataFrame, lookup: Lookup, entries: Entries, sightings: Sightings) -> pd.DataFrame:
    """Where the same units were surveyed in both phases, so were these. Otherwise a unit's row or date says which."""
    rows = sightings.rows
    later = rows[rows["phase"] == 2]
    if later.empty:
        return units.assign(phase=0)
    if later["unit"].isin(rows["unit"][rows["phase"] < 2]).any():
        return pd.concat([units.assign(phase=1), units.assign(phase=2)])
    start = later["day"].min()
    phases = pd.Series(np.select([units["day"] < start, units["day"] >= start], [1, 2], np.nan), units.index)
    if source := entries.roles.phase:
        values, first = np.unique(entries.of(source), return_index=True)
        phase_of = dict(zip(labels_at(source, values).map(matchable), entries.phase[first], strict=True))
        phase_of.pop(matchable(label("")), None)  # among the records, a blank repeats the phase above it
        stated = _under(source.name, units, lookup).map(matchable, na_action="ignore").map(phase_of)
        phases = stated.fillna(phases)
    if phases.isna().any():
        message = (
            f"The first sample was given {counted(int(phases.isna().sum()), 'empty unit')} of unknown phase. To place "
            "one, add a record of it with its phase and a count of 0."
        )
        sightings.notices.append(Notice("guessed_phases", message, warning=True))
    return units.assign(phase=phases.fillna(1).astype(int))


def _extended(design: Design, labels: pd.Series, units: pd.DataFrame, lookup: Lookup) -> Design:
    added = pd.DataFrame({UNIT: labels} | {header: _under(header, units, lookup) for header in design.attributes})
    table = design.table.copy()
    if not lookup.lists_forms:  # a camera whose records were all out of range is listed again
        table.loc[table[UNIT].isin(labels), UNIT] += " (filtered)"
    table = pd.concat([table, added.fillna("")], ignore_index=True)
    return replace(design, table=unit_table(table[UNIT], table))
