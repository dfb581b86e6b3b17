"""Sample units that only the table of sites lists. They may be visits that found nothing."""

from dataclasses import replace

import numpy as np
import pandas as pd

from survey_app.model.design import Design
from survey_app.model.survey import Answer, Mask, Notice, Question, SurveyError
from survey_app.options import Options
from survey_app.phrases import counted, quoted_list
from survey_app.reading.apply.grouping import Groups
from survey_app.reading.apply.records.categories import label, matchable, parse_filters
from survey_app.reading.apply.records.ledger import Entries
from survey_app.reading.apply.records.timing import date_range
from survey_app.reading.apply.site_groups import NO_GROUP, assigned
from survey_app.reading.apply.units.roster import Roster, with_absences
from survey_app.reading.apply.units.sampling import Sampling
from survey_app.reading.apply.units.unit_effort import AMOUNT, START, EffortColumns, figures_of
from survey_app.reading.cells.cell_dates import NO_DAY, PERIOD_TYPES, Days, parse_dates
from survey_app.reading.cells.grid import Kind
from survey_app.reading.tables.column_roles import Lookup

# The user is asked if the unrecorded units are between these shares of the recorded ones. Fewer change too little,
# and a table with more is a gazetteer.
_FEWEST_ASKED, _MOST_ASKED = 0.1, 1
_ANSWERS = (
    Answer("No, leave them out", {"empty_units": "skip"}),
    Answer("Yes, they found nothing", {"empty_units": "count"}),
)


def with_empty_units(
    roster: Roster, samplings: list[Sampling], effort: EffortColumns | None, options: Options
) -> Roster:
    """With the units that found nothing, if they count."""
    design, entries = roster.design, samplings[0].entries
    lookup = entries.roles.site_table
    has_its_effort = effort is not None and effort.is_shared
    if lookup is None or design is None or not all(_lists_the_units(one, lookup, has_its_effort) for one in samplings):
        if options.empty_units == "count":
            raise SurveyError(
                "Units that found nothing can count only where a table of sites has a row for each sample unit. "
                "Choose that table (--site-table), or the units' column (--unit)."
            )
        return roster

    table = lookup.table
    key_columns = [table.body.strings(table.body.codes[:, column]) for column in lookup.key_columns]
    names = [", ".join(parts) for parts in zip(*key_columns, strict=True)]
    figures = _effort(lookup, effort, entries)
    empty = _filtered(
        _unrecorded(names, table.data_rows, samplings, START in figures, options), lookup, figures, options
    )
    if not empty:
        return roster
    labels = _labels(empty, names, lookup)
    found = f"{table.place} lists {counted(len(empty), design.noun)} with no records"
    examples = quoted_list(labels, 3)
    were_surveyed = has_its_effort or lookup.lists_deployments or lookup.lists_forms
    if options.empty_units == "skip" or not (options.empty_units or were_surveyed):
        if _is_worth_asking(len(empty), roster.rows, options):
            question = Question("empty_units", f"{found}: {examples}. Were they surveyed?", _ANSWERS)
            return replace(roster, questions=[question])
        return replace(roster, notices=[Notice("empty_units", f"{found}, which were not counted (--empty-units).")])

    days = _days(empty, lookup, dated=entries.date is not None)
    groups, of_unit = _groups(empty, days, lookup, roster.groups, options)
    units = pd.DataFrame({"unit": design.size + np.arange(len(empty)), "day": days, "group": of_unit})
    return Roster(
        with_absences(roster.rows, _in_phases(units, roster.rows)),
        _extended(design, labels, empty, lookup),
        groups,
        pd.concat([roster.effort, figures.iloc[empty]], ignore_index=True),
        [Notice("empty_units", f"{found} ({examples}). They count as samples that found nothing (--empty-units).")],
        unrecorded=len(empty),
    )


def _effort(lookup: Lookup, effort: EffortColumns | None, entries: Entries) -> pd.DataFrame:
    """The effort in each row of the table of sites, which is NaN where the survey itself gave it."""
    table = lookup.table
    if effort is None or not effort.headers or not set(effort.headers) <= set(table.labels):
        return pd.DataFrame({AMOUNT: np.full(table.height, np.nan)})
    return figures_of(effort, [table.column(table.require(header)) for header in effort.headers], entries.day_first)


def _in_phases(units: pd.DataFrame, rows: pd.DataFrame) -> pd.DataFrame:
    """Where the same units were surveyed in both phases, so were these. Otherwise a unit's date says which it is in."""
    later = rows[rows["phase"] == 2]
    if later.empty:
        return units.assign(phase=0)
    if later["unit"].isin(rows["unit"][rows["phase"] < 2]).any():
        return pd.concat([units.assign(phase=1), units.assign(phase=2)])
    return units.assign(phase=np.where(units["day"] >= later["day"].min(), 2, 1))


def _labels(empty: list[int], keys: list[str], lookup: Lookup) -> list[str]:
    """A form is known by its site and day, as those with records are, and any other unit by its key."""
    parts = []
    if lookup.site and lookup.lists_forms:
        parts.append([label(lookup.site.text(row)) for row in empty])
    if lookup.date:
        parts.append([str(day) for day in _days(empty, lookup, dated=True)])
    if not parts:
        return [label(keys[row]) for row in empty]
    return [", ".join(texts) for texts in zip(*parts, strict=True)]


def _unrecorded(
    names: list[str], listed: Mask, samplings: list[Sampling], ran_for_days: bool, options: Options
) -> list[int]:
    """The rows of the table of sites that no record was joined to, and that repeat no row that has records.

    A camera whose records all lie outside a range of dates may still have run within it.
    """
    joined: set[int] = set()
    for sampling in samplings:
        entries = sampling.entries
        lookup = entries.roles.site_table
        assert lookup
        keys = entries.of(lookup.key)
        if ran_for_days:
            first, end = date_range(options)
            keys = keys[~((entries.days < first) | (entries.days >= end))]
        joined.update(lookup.row_of[pd.unique(keys)].tolist())
    joined.discard(-1)
    others = [row for row in np.flatnonzero(listed).tolist() if row not in joined]
    if not others:
        return []
    recorded = {matchable(names[row]) for row in joined} | {""}
    return [row for row in others if matchable(names[row]) not in recorded]


def _is_worth_asking(unrecorded: int, rows: pd.DataFrame, options: Options) -> bool:
    if options.empty_units:
        return False
    if options.species_table and not options.site_table:  # the user named only the other table, so this one is unwanted
        return False
    return bool(_FEWEST_ASKED <= unrecorded / rows["unit"].nunique() <= _MOST_ASKED)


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
    keys, units = pd.unique(entries.of(lookup.key)[kept]), pd.unique(sampling.unit_of_entry[kept])
    return has_its_effort or (is_of_units and len(keys) == len(units))


def _texts(empty: list[int], lookup: Lookup, header: str) -> list[str] | None:
    """What the table of sites says of these units in a column, or None if it has no such column."""
    table = lookup.table
    column = table.find(lookup.site.name if lookup.site and header.casefold() == "site" else header)
    if column is None and header.casefold() in ("site", lookup.key.name.casefold()):
        column = lookup.key_columns[0]
    return None if column is None else table.body.strings(table.body.codes[empty, column])


def _filtered(empty: list[int], lookup: Lookup, effort: pd.DataFrame, options: Options) -> list[int]:
    """A filter on sites applies. One on the records, such as on their sex, leaves a unit as empty as it was."""
    for filters, keep in ((options.where, True), (options.exclude, False)):
        for header, wanted in parse_filters(filters).items():
            if (texts := _texts(empty, lookup, header)) is not None:
                keys = set(map(matchable, wanted))
                empty = [row for row, text in zip(empty, texts, strict=True) if (matchable(text) in keys) == keep]
    if (options.from_date or options.to_date) and START not in effort:  # one that did not run then has no effort
        days = _days(empty, lookup, dated=True)
        start, end = np.datetime64(options.from_date or "0001"), np.datetime64(options.to_date or "9999")
        empty = np.array(empty, dtype=np.int64)[(days >= start) & (days <= end)].tolist()
    return empty


def _days(empty: list[int], lookup: Lookup, dated: bool) -> Days:
    columns = lookup.table.columns_of_kind(Kind.DATE)
    if not dated or not columns:
        return np.full(len(empty), NO_DAY)
    dates = lookup.date or lookup.table.column(columns[0])
    return parse_dates(dates.values, None).days[dates.index[empty]]


def _groups(empty: list[int], days: Days, lookup: Lookup, groups: Groups, options: Options) -> tuple[Groups, list[int]]:
    """The groups, with any in which nothing at all was found, and each unit's group, or −1 where it is not known."""
    if not groups.parts:
        return groups, [0] * len(empty)
    columns = []
    for position, (header, of_records) in enumerate(zip(options.grouping, groups.of_records, strict=False)):
        texts = [groups.parts[0][position]] * len(empty) if of_records else _texts(empty, lookup, header)
        if texts is None and header.casefold() in PERIOD_TYPES and not np.isnat(days).any():
            texts = days.astype(PERIOD_TYPES[header.casefold()]).astype(str).tolist()
        if texts is None:
            return groups, [-1] * len(empty)
        columns.append([label(text) for text in texts])
    if options.group:
        group_of, _ = assigned(options.group, columns[0])
        columns[0] = [group_of.get(site, NO_GROUP) for site in columns[0]]

    parts = {tuple(map(matchable, parts)): parts for parts in groups.parts}
    keys = []
    for of_unit in zip(*columns, strict=True):
        keys.append(tuple(map(matchable, of_unit)))
        parts.setdefault(keys[-1], of_unit)
    number = {key: place for place, key in enumerate(parts)}
    return replace(groups, parts=list(parts.values())), [number[key] for key in keys]


def _extended(design: Design, names: list[str], empty: list[int], lookup: Lookup) -> Design:
    def label_parts() -> list[pd.Series]:
        again = set(names) if not lookup.lists_forms else ()  # a camera whose records were all out of range
        labels = [f"{label} (filtered)" if label in again else label for label in design.labels]
        return [pd.Series([*labels, *names], dtype="str")]

    def attributes() -> dict[str, pd.Series]:
        blanks = [""] * len(empty)
        return {
            name: pd.Series([*values, *(_texts(empty, lookup, name) or blanks)], dtype="str")
            for name, values in design.make_attributes().items()
        }

    return replace(design, size=design.size + len(empty), make_label_parts=label_parts, make_attributes=attributes)
