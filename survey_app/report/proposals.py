"""The splits that a survey with no phases allows, and the split and the groups that the page proposes.

No rule looks at a result, because that would bias it.
"""

import datetime as dt
from contextlib import suppress
from dataclasses import dataclass, replace
from enum import StrEnum
from typing import Any

import numpy as np

from survey_app.estimators.two_phase import starting_n
from survey_app.model.survey import SurveyError
from survey_app.options import SPLITS, Options
from survey_app.reading.apply.records.ledger import Order
from survey_app.reading.apply.site_groups import written
from survey_app.reading.guess.groupings import LIKELY
from survey_app.reading.reader import Reader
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


def proposed_groups(reader: Reader, options: Options) -> dict[str, Any]:
    """The options that give the likeliest grouping. They are empty if the user has decided, or none is likely.

    A grouping is passed over if it would change the survey's total: cutting a plot in two can count a presence twice.
    It is also passed over if it would hide a question: a column that only one sheet has decides which sheet is read.
    """
    if options.by or options.group or (ungrouped := reader.sightings(options)).groups:
        return {}
    for grouping in reader.groupings(options):
        if grouping.score < LIKELY:
            break
        choices: dict[str, Any] = {"by": (grouping.by,), "group": written(grouping.stems)}
        grouped = replace(options, **choices)
        with suppress(SurveyError):
            same_total = reader.sightings(grouped).rows["count"].sum() == ungrouped.rows["count"].sum()
            if same_total and len(reader.questions(grouped)) == len(reader.questions(options)):
                return choices
    return {}
