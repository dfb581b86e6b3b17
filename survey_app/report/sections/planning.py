"""The panels on an unfinished follow-up: how long it will take, and what is still to find."""

import math

import numpy as np

from survey_app.estimators.two_phase import Status
from survey_app.phrases import counted
from survey_app.report.panel import Chart, Panel, Series
from survey_app.report.result import Result
from survey_app.report.sections.contributions import TOTAL_COUNT, total_counts

# The chart of the forecast runs between these chances of having finished, in this many points.
_FIRST_CHANCE, _LAST_CHANCE, _POINTS = 0.02, 0.97, 60


def forecast_panel(result: Result) -> Panel:
    title = "How long the follow-up will take" if result.estimates.m else "How long a follow-up would take"
    if result.forecast is None:
        why = "A forecast needs a first sample of counted individuals, or one counted in sample units (--by-units)."
        return Panel("forecast", title, "The follow-up is complete." if result.status is Status.COMPLETE else why)
    median, bound = result.forecast.quantile(0.5), result.forecast.quantile(0.9)
    note = (
        f"There is an even chance of finishing within {counted(median, 'more ' + result.noun)}, and a 90% "
        f"chance within {bound:,}."
    )
    if result.rate and not result.survey.by_units:
        days = f"{math.ceil(median / result.rate):,} and {counted(math.ceil(bound / result.rate), 'field day')}"
        note += f" At {result.rate:,.1f} sightings a day, those are {days}."
    if result.is_clumped and not result.survey.by_units:
        note += " Sightings are clumped, so expect it to take longer."
    if result.has_drifted:
        note += " The community seems to have changed, so a pending species may be gone for good."
    start = max(result.forecast.quantile(_FIRST_CHANCE), 1)
    end = max(result.forecast.quantile(_LAST_CHANCE), start + 1)
    sizes = np.unique(np.geomspace(start, end, _POINTS).round())
    line = Series("line", sizes, 100 * result.forecast.chance_of_finishing(sizes))
    x_title, marks = f"Further {result.noun}s", [(median, "50%"), (bound, "90%")]
    chart = Chart("forecast", x_title, "Chance of having finished (%)", [line], marks=marks, log_x=True)
    return Panel("forecast", title, note, [chart])


def pending_panels(result: Result) -> list[Panel]:
    """One, if there is a forecast."""
    if result.forecast is None:
        return []
    names = {"name": "Species", "r": "Seen in the first sample", "median_wait": f"Typical wait, in {result.noun}s"}
    note = "The likeliest hold-ups come first. Record every sighting as usual: seeking these out would bias M4."
    if result.survey.by_units:
        names["r"] = f"{result.noun.capitalize()}s with it in the first sample"
    table = result.forecast.hold_ups().rename(columns=names)
    table.insert(1, TOTAL_COUNT, total_counts(result, table["Species"]))
    return [Panel("pending", "Still to find", note, table=table)]
