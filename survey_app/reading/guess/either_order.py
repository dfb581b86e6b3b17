"""Dates such as 03/07, which read both day-first and month-first, where nothing else in the survey settles them."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from survey_app.model.survey import Answer, Floats, Notice, Question, Survey, SurveyError, Undecided
from survey_app.options import Options
from survey_app.reading.apply.sightings import Sightings
from survey_app.reading.apply.splitting import split

CODE = "ambiguous_dates"
# Fewer days than this may be in order by chance, in the wrong reading.
_DAYS_IN_ORDER = 5
_QUESTION = Question(
    CODE,
    "Does the day or the month come first?",
    (
        Answer("Day first: 03/07 is 3 July", {"day_first": True}),
        Answer("Month first: 03/07 is 7 March", {"day_first": False}),
    ),
)


def as_filed(sightings_if: Callable[[bool], Sightings]) -> Sightings | None:
    """The reading in which the rows, as they were filed, run in order of time. None unless just one does."""
    try:
        by_day, by_month = sightings_if(True), sightings_if(False)
    except SurveyError:  # a filter by date may leave nothing of one of them
        return None
    if (is_by_day := _is_filed_by_date(by_day)) == _is_filed_by_date(by_month):
        return None
    chosen, leading = (by_day, "day") if is_by_day else (by_month, "month")
    message = f"{chosen.ambiguous_date} was read {leading}-first, since only that puts the rows in order of time"
    notice = Notice(CODE, f"{message} (--day-first, --month-first).")
    return replace(chosen, ambiguous_date=None, notices=[*chosen.notices, notice])


def _is_filed_by_date(sightings: Sightings) -> bool:
    rows = sightings.rows
    days = rows.sort_values(["table", "row"], kind="stable")["day"].dropna()
    return days.nunique() >= _DAYS_IN_ORDER and days.is_monotonic_increasing


def survey_either_way(sightings_if: Callable[[bool], Sightings], options: Options) -> Survey:
    """Refuse if the two readings differ in their phases or groups, and ask if they differ only in order or effort."""
    results: list[Survey | SurveyError] = []
    for day_first in (True, False):
        try:
            results.append(split(sightings_if(day_first), options))
        except SurveyError as error:
            results.append(error)
    by_day, by_month = results
    if isinstance(by_day, SurveyError) and isinstance(by_month, SurveyError):
        raise by_day
    fact = f"{sightings_if(True).ambiguous_date} reads both day-first and month-first"
    if isinstance(by_day, SurveyError) or isinstance(by_month, SurveyError) or not _same_phases(by_day, by_month):
        remedy = "Say whether the day or the month comes first (--day-first, --month-first)."
        raise Undecided(f"{fact}, and the result depends on which. {remedy}", _QUESTION)
    same_effort = np.array_equal(_effort(by_day), _effort(by_month), equal_nan=True)
    if same_effort and _same_order(by_day, by_month):
        notice = Notice(CODE, f"{fact}. The records fall in the same order either way, and it was read day-first.")
        return replace(by_day, notices=(*by_day.notices, notice))
    what = "prediction" if same_effort else "effort"
    notice = Notice(CODE, f"{fact}, and the {what} depends on which. It was read day-first (--month-first).", True)
    return replace(by_day, notices=(*by_day.notices, notice), questions=(*by_day.questions, _QUESTION))


def _effort(survey: Survey) -> Floats:
    units = survey.all_units
    return np.zeros(0) if units is None or units.effort is None else np.sort(units.effort)


def _same_order(survey: Survey, other: Survey) -> bool:
    mine, theirs = (np.append(compared.pooled.species, compared.pooled.counts) for compared in (survey, other))
    return survey.pooled.ordered == other.pooled.ordered and np.array_equal(mine, theirs)


def _same_phases(survey: Survey, other: Survey) -> bool:
    """Whether two surveys give the same two-phase estimates. Their order counts only where one of those uses it."""
    if survey.groups or other.groups:
        same = list(survey.groups) == list(other.groups)
        return same and all(map(_same_phases, survey.groups.values(), other.groups.values()))
    same_counts = dict(survey.first) == dict(other.first) and dict(survey.follow_up) == dict(other.follow_up)
    if not same_counts or survey.ran_on != other.ran_on:
        return False
    if survey.by_units and survey.units and other.units:
        return np.array_equal(survey.units.species, other.units.species) and survey.first_units == other.first_units
    if not survey.follow_up.size or not (survey.follow_up.ordered or other.follow_up.ordered):
        return True
    return _same_order(survey, other)
