"""The units that were surveyed, each with its effort, and each in every group that it was surveyed for."""

import re
from dataclasses import replace

import numpy as np
import pandas as pd

from survey_app.model.design import Design
from survey_app.model.effort import Effort
from survey_app.model.survey import Notice
from survey_app.options import Options
from survey_app.phrases import counted, quoted_list
from survey_app.reading.apply.grouping import Groups
from survey_app.reading.apply.table_rows import TableRows
from survey_app.reading.apply.units.empty_units import with_empty_units
from survey_app.reading.apply.units.roster import Roster, with_absences
from survey_app.reading.apply.units.sampling import Sampling
from survey_app.reading.apply.units.unit_effort import AMOUNT, EffortColumns, day_numbers, effort_by_unit, effort_of
from survey_app.reading.recipe import is_none
from survey_app.reading.tables.stored_survey import StoredSurvey
from survey_app.reading.words.header_meanings import meaning_of
from survey_app.reading.words.role_words import Role

Period = tuple[float, float]  # its first moment and its last, in days since 1970
# Past this many pairs of a unit and a group, as with a group for each species, units stay only where they have records.
_MOST_PAIRS = 5_000_000


def what_was_surveyed(
    rows: pd.DataFrame,
    design: Design | None,
    groups: Groups,
    samplings: list[Sampling],
    tables: list[TableRows],
    options: Options,
) -> Roster:
    columns = next((sampling.effort for sampling in samplings if sampling.effort), None)
    roster = Roster(rows, design, groups, _efforts(samplings, tables, columns))
    roster = with_empty_units(roster, samplings, columns, options)
    stored = design.effort if design and not is_none(options.effort) else None
    effort = effort_of(roster.effort, columns) if columns else stored
    if roster.design and effort is None and roster.design.effort:
        roster = replace(roster, design=replace(roster.design, effort=None))
    if roster.design and effort:
        first = float(day_numbers(np.datetime64(options.from_date or "0001-01-01")))
        last = float(day_numbers(np.datetime64(options.to_date or "9999-01-01"))) + 1
        roster = _with_effort(roster, roster.design, effort.within(first, last))
    return _with_groups_in_use(_in_every_group(roster, options), samplings[0].entries.roles.stored)


def _with_groups_in_use(roster: Roster, stored: StoredSurvey | None) -> Roster:
    """Without any group in which nothing was surveyed. Those of an exported report keep its order."""
    parts = roster.groups.parts
    if not parts:
        return roster
    groups = roster.rows["group"].to_numpy()
    in_use = np.flatnonzero(np.bincount(groups + 1, minlength=len(parts) + 1)[1:]).tolist()
    if stored:
        places = {group: place for place, group in enumerate(stored.groups)}
        in_use.sort(key=lambda group: places.get(parts[group], len(places)))
    if in_use == list(range(len(parts))):
        return roster
    renumbered = np.full(len(parts) + 1, -1)  # the last is for a row of no group
    renumbered[in_use] = np.arange(len(in_use))
    rows = roster.rows.assign(group=renumbered[groups])
    return replace(roster, rows=rows, groups=replace(roster.groups, parts=[parts[group] for group in in_use]))


def _efforts(samplings: list[Sampling], tables: list[TableRows], columns: EffortColumns | None) -> pd.DataFrame:
    """One table after another, as their units are pooled. Effort of another kind cannot be added, so it is unknown."""
    if columns is None:
        return pd.DataFrame()
    frames = []
    for sampling, table in zip(samplings, tables, strict=True):
        if sampling.effort and sampling.effort.name == columns.name:
            frames.append(effort_by_unit(sampling.entries, sampling.unit_of_entry, sampling.effort))
        else:
            frames.append(pd.DataFrame({AMOUNT: np.full(table.design.size if table.design else 1, np.nan)}))
    return pd.concat(frames, ignore_index=True)


def _with_effort(roster: Roster, design: Design, effort: Effort) -> Roster:
    """A unit with no effort was not surveyed. If it found something all the same, its effort is unknown."""
    rows, notices = roster.rows, list(roster.notices)
    units = rows["unit"].to_numpy()
    is_listed = np.bincount(units, minlength=design.size) > 0
    has_sightings = np.bincount(units, rows["count"].to_numpy() > 0, design.size) > 0
    idle = is_listed & (effort.amounts == 0) & ~has_sightings
    if idle.any():
        rows = rows[~idle[units]].reset_index(drop=True)
        examples = quoted_list(design.label_column[idle], 3)
        message = f"Left out as not surveyed: {counted(int(idle.sum()), design.noun)} with no effort ({examples})."
        notices.append(Notice("no_effort", message))
    effort = effort.with_zeros_unknown()
    notices.append(Notice("effort", f"The effort, in {effort.name}, was taken from {effort.about} (--effort)."))
    if (unknown := is_listed & ~idle & np.isnan(effort.amounts)).any():
        examples = quoted_list(design.label_column[unknown], 3)
        message = f"The effort of {counted(int(unknown.sum()), design.noun)} is not known: {examples}."
        notices.append(Notice("no_effort", f"{message} Their records still count."))
    return replace(roster, rows=rows, design=replace(design, effort=effort), notices=notices)


def periods_of(groups: Groups, options: Options) -> list[Period] | None:
    """The year or the month of each group, where one of the grouping's columns gives it."""
    column = _column_of_periods(groups, options)
    if column is None:
        return None
    starts = [np.datetime64(parts[column]) for parts in groups.parts]
    return [(_day_number(start), _day_number(start + 1)) for start in starts]


def _day_number(period: np.datetime64) -> float:
    return float(day_numbers(period.astype("datetime64[D]")))


def _column_of_periods(groups: Groups, options: Options) -> int | None:
    for column, header in enumerate(options.grouping[: len(groups.of_records)]):
        is_of_time = header.casefold() == "month" or meaning_of(header) is Role.YEAR
        if is_of_time and all(re.fullmatch(r"[12]\d{3}(-(0\d|1[0-2]))?", parts[column]) for parts in groups.parts):
            return column
    return None


def _in_every_group(roster: Roster, options: Options) -> Roster:
    """A visit that found birds alone was a visit for mammals too. A camera counts in each year that it ran."""
    groups, design = roster.groups, roster.design
    if design is None or not groups.parts or design.size * len(groups.parts) > _MOST_PAIRS:
        return roster
    effort = design.effort if design.effort and design.effort.starts is not None else None
    by_period = _column_of_periods(groups, options) if effort else None
    fixed = [column for column, of_records in enumerate(groups.of_records) if not of_records and column != by_period]
    # Groups are of one kind if they differ only in the columns that a unit is not tied to.
    kinds = pd.factorize(pd.Series([tuple(parts[column] for column in fixed) for parts in groups.parts]))[0]
    members = roster.rows.loc[roster.rows["group"] >= 0, ["unit", "group", "phase", "day"]]
    members = members.drop_duplicates(["unit", "group", "phase"])
    members = members.assign(kind=kinds[members["group"]])
    if effort:
        roster = _without_divided_effort(roster, design, effort, members)
    if len(fixed) == len(groups.of_records):
        return roster

    every_group = pd.DataFrame({"group": np.arange(len(kinds)), "kind": kinds})
    wanted = members.drop(columns="group").drop_duplicates(["unit", "kind", "phase"]).merge(every_group)
    if effort and (periods := periods_of(groups, options)):
        wanted = _while_running(wanted, effort, np.array(periods))
    is_new = ~pd.MultiIndex.from_frame(wanted[["unit", "group"]]).isin(
        pd.MultiIndex.from_frame(members[["unit", "group"]])
    )
    return replace(roster, rows=with_absences(roster.rows, wanted[is_new]))


def _while_running(wanted: pd.DataFrame, effort: Effort, periods: np.ndarray) -> pd.DataFrame:
    """Those pairs of a unit and a group in whose period the unit ran, each dated by its first day there."""
    assert effort.starts is not None and effort.ends is not None
    first = np.maximum(effort.starts[wanted["unit"]], periods[wanted["group"], 0])
    last = np.minimum(effort.ends[wanted["unit"]], periods[wanted["group"], 1])
    return wanted[first < last].assign(day=first[first < last].astype("datetime64[D]"))


def _without_divided_effort(roster: Roster, design: Design, effort: Effort, members: pd.DataFrame) -> Roster:
    """A camera that ran through two seasons does not say how many of its days each had."""
    kinds = members.groupby("unit")["kind"].nunique()
    if not len(divided := kinds.index[kinds > 1]):
        return roster
    amounts = effort.amounts.copy()
    amounts[divided] = np.nan
    message = (
        f"The effort of {counted(len(divided), design.noun)} is not known by group, since each has records in several. "
        "Group by year or month, or by a column that has one value in each (--by)."
    )
    notices = [*roster.notices, Notice("no_effort", message, warning=True)]
    return replace(roster, design=replace(design, effort=replace(effort, amounts=amounts)), notices=notices)
