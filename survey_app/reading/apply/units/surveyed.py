"""The units that were surveyed, each with its effort, and each in every group that it was surveyed for."""

import re
from dataclasses import replace

import numpy as np
import pandas as pd

from survey_app.model.survey import Notice
from survey_app.options import Options
from survey_app.phrases import counted, quoted_list
from survey_app.reading.apply.records.timing import date_range
from survey_app.reading.apply.sightings import Sightings
from survey_app.reading.apply.units.unit_effort import FIGURES, EffortColumns, day_numbers, effort_of
from survey_app.reading.recipe import is_none
from survey_app.reading.words.header_meanings import meaning_of
from survey_app.reading.words.role_words import Role

# Past this many pairs of a unit and a group, as with a group for each species, units stay only where they have records.
_MOST_PAIRS = 5_000_000


def add_effort(sightings: Sightings, columns: EffortColumns | None, options: Options) -> None:
    """A unit with no effort was not surveyed. If it found something all the same, its effort is unknown."""
    design, rows = sightings.design, sightings.rows
    sightings.rows = rows.drop(columns=list(FIGURES), errors="ignore")
    if design is None:
        return
    effort = effort_of(rows, design.size, columns) if columns else design.effort
    if effort is None or (is_none(options.effort) and not columns):
        sightings.design = replace(design, effort=None)
        return
    effort = effort.within(*day_numbers(date_range(options)))
    units = rows["unit"].to_numpy()
    is_listed = np.bincount(units, minlength=design.size) > 0
    has_sightings = np.bincount(units, rows["count"].to_numpy() > 0, design.size) > 0
    idle = is_listed & (effort.amounts == 0) & ~has_sightings
    effort = effort.with_zeros_unknown()
    sightings.design = replace(design, effort=effort)
    if idle.any():
        sightings.rows = sightings.rows[~idle[units]].reset_index(drop=True)
        examples = quoted_list(design.label_column[idle], 3)
        message = f"Left out as not surveyed: {counted(int(idle.sum()), design.noun)} with no effort ({examples})."
        sightings.notices.append(Notice("no_effort", message))
    message = f"The effort, in {effort.name}, was taken from {effort.about} (--effort)."
    sightings.notices.append(Notice("effort", message))
    unknown = is_listed & ~idle & np.isnan(effort.amounts)
    if unknown.any():
        examples = quoted_list(design.label_column[unknown], 3)
        message = f"The effort of {counted(int(unknown.sum()), design.noun)} is not known: {examples}."
        sightings.notices.append(Notice("no_effort", f"{message} Their records still count."))


def put_units_in_every_group(sightings: Sightings, of_records: list[bool], options: Options) -> None:
    """A visit that found birds alone was a visit for mammals too. A camera counts in each year that it ran."""
    design, groups = sightings.design, pd.DataFrame(sightings.group_parts)
    if design is None:
        return
    effort = design.effort if design.effort and design.effort.starts is not None else None
    by_period = _column_of_periods(groups, options) if effort else None
    if by_period is not None:
        starts = map(np.datetime64, groups[by_period])
        sightings.periods = day_numbers(np.array([(start, start + 1) for start in starts], dtype="datetime64[D]"))
    if not (effort or any(of_records)) or design.size * len(groups) > _MOST_PAIRS:
        return
    # Groups are of one kind if they differ only in the columns that a unit is not tied to.
    tied = [column for column in groups if not of_records[column] and column != by_period]
    kinds = groups.groupby(tied).ngroup().to_numpy() if tied else np.zeros(len(groups), dtype=np.int64)
    members = sightings.rows.loc[sightings.rows["group"] >= 0, ["unit", "group", "phase", "day"]]
    members = members.drop_duplicates(["unit", "group", "phase"])
    members["kind"] = kinds[members["group"]]
    wanted = members.drop(columns="group").drop_duplicates(["unit", "kind", "phase"])
    wanted = wanted.merge(pd.DataFrame({"group": groups.index, "kind": kinds}))
    if effort and effort.starts is not None and effort.ends is not None and sightings.periods is not None:
        first = np.maximum(effort.starts[wanted["unit"]], sightings.periods[wanted["group"], 0])
        last = np.minimum(effort.ends[wanted["unit"]], sightings.periods[wanted["group"], 1])
        wanted = wanted[first < last].assign(day=first[first < last].astype("datetime64[D]"))
    is_there = np.isin(wanted["unit"] * len(groups) + wanted["group"], members["unit"] * len(groups) + members["group"])
    sightings.add_absences(wanted[~is_there].drop(columns="kind"))

    # A camera that ran through two seasons does not say how many of its days each had.
    is_divided = np.bincount(members.drop_duplicates(["unit", "kind"])["unit"], minlength=design.size) > 1
    if effort and is_divided.any():
        sightings.design = replace(design, effort=replace(effort, amounts=np.where(is_divided, np.nan, effort.amounts)))
        message = (
            f"The effort of {counted(int(is_divided.sum()), design.noun)} is not known by group, since each has "
            "records in several. Group by year or month, or by a column that has one value in each (--by)."
        )
        sightings.notices.append(Notice("no_effort", message, warning=True))


def _column_of_periods(groups: pd.DataFrame, options: Options) -> int | None:
    for column, header in zip(groups, options.grouping, strict=False):
        is_of_time = header.casefold() == "month" or meaning_of(header) is Role.YEAR
        if is_of_time and all(re.fullmatch(r"[12]\d{3}(-(0\d|1[0-2]))?", text) for text in groups[column]):
            return column
    return None
