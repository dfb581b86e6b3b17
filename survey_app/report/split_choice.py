"""The ways in which a survey with no phases can be split, and the one that the page proposes."""

import datetime as dt
from dataclasses import dataclass, replace
from enum import StrEnum
from typing import Any

import numpy as np

from survey_app.estimators.two_phase import starting_n
from survey_app.options import SPLITS, Options
from survey_app.reading.apply.records.ledger import Order
from survey_app.reading.reading import Reading
from survey_app.reading.words.role_words import phase_of
from survey_app.report.model import Report
from survey_app.report.starting import starting_spread, starting_units, starts_by_units

# More units than this are too many to pick from a list.
_MOST_PICKED = 2000


class Mode(StrEnum):
    """Each is the option that it sets."""

    SPREAD = "spread_units"
    UNITS = "first_units"
    SIGHTINGS = "first"
    PICKED = "start_with"
    DATE = "split_date"
    WHOLE = "first_files"  # all of it is the first sample
    NO_PHASES = "no_phases"


@dataclass(frozen=True)
class Way:
    """The value that a split starts at, and the least and the greatest that it may have."""

    start: Any
    least: Any = None
    most: Any = None


def ways_to_split(reading: Reading) -> dict[Mode, Way]:
    """What a survey allows. The `reading` must not be split itself."""
    survey, units = reading.survey, reading.survey.all_units
    ways = {}
    if units and units.unit[0] < units.size - 1:
        ways[Mode.SPREAD] = Way(starting_spread(units), 1, units.size - 1)
        ways[Mode.UNITS] = Way(starting_units(units), int(units.unit[0]) + 1, units.size - 1)
    if reading.sightings.order is not Order.NONE and survey.counted and survey.pooled.size > 1:
        ways[Mode.SIGHTINGS] = Way(starting_n(survey.pooled.size), 1, survey.pooled.size - 1)
    if units and Mode.UNITS in ways and units.size <= _MOST_PICKED:
        ways[Mode.PICKED] = Way(tuple(units.labels[: ways[Mode.UNITS].start]))
    if survey.pooled.days is not None:
        days = np.sort(survey.pooled.days[~np.isnat(survey.pooled.days)])
        second_day, last_day = days[0].item() + dt.timedelta(days=1), days[-1].item()
        if second_day <= last_day:
            ways[Mode.DATE] = Way(max(days[len(days) // 4].item(), second_day), second_day, last_day)
    ways[Mode.WHOLE] = Way(tuple(dict.fromkeys(table.file for table in reading.tables)))
    return ways | {Mode.NO_PHASES: Way(True)}


def proposed_split(report: Report) -> dict[str, Any]:
    """The option that shows what M4 makes of a survey with no phases. It is empty where none should be tried."""
    survey, tables = report.whole.survey, report.reading.tables
    is_named_as_first_sample = all(table.phase or table.roles.phase or phase_of(table.file) == 1 for table in tables)
    if is_named_as_first_sample or not report.whole.has_unknown_phases:
        return {}
    if survey.all_units and starts_by_units(survey):
        return {Mode.SPREAD.value: starting_spread(survey.all_units)}
    if survey.pooled.ordered and survey.counted and survey.pooled.size > 1:
        return {Mode.SIGHTINGS.value: starting_n(survey.pooled.size)}
    return {}


def mode_of(options: Options) -> Mode | None:
    return next((mode for mode in Mode if getattr(options, mode)), None)


def without_phases(options: Options) -> Options:
    """The options with nothing said of the split, or of the files' parts."""
    names = (*SPLITS, "group_first", "no_phases", "first_files", "follow_up_files")
    return replace(options, **{name: getattr(Options, name) for name in names})


def with_split(options: Options, mode: Mode, value: Any) -> Options:
    """The options with this split in place of any other, and counted as that split counts."""
    if mode is not mode_of(options):
        options = replace(without_phases(options), by_units=False, by_sightings=False)
    return replace(options, **{mode.value: value})
