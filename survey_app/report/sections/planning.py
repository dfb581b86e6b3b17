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
    if result.forecast is None or result.remaining_follow_up is None:
        if result.status is Status.COMPLETE:
            return Panel("forecast", title, "The follow-up is complete.")
        why = "A forecast needs a first sample of counted individuals, or one counted in sample units (--by-units)."
        return Panel("forecast", title, why)
    median, bound = result.remaining_follow_up
    note = (
        f"There is an even chance of finishing within {counted(median, 'more ' + result.noun)}, and a 90% "
        f"chance within {bound:,}."
    )
    rate = None if result.survey.by_units else result.rate
    if rate:
        days = [math.ceil(size / rate) for size in result.remaining_follow_up]
        note += f" At {rate:,.1f} sightings a day, those are {days[0]:,} and {counted(days[1], 'field day')}."
    if result.is_clumped and not result.survey.by_units:
        note += " Sightings are clumped, so expect it to take longer."
    if result.has_drifted:
        note += " The community seems to have changed, so a pending species may be gone for good."
    start = max(result.forecast.quantile(_FIRST_CHANCE), 1)
    end = max(result.forecast.quantile(_LAST_CHANCE), start + 1)
    sizes = np.unique(np.geomspace(start, end, _POINTS).round())
    chances = result.forecast.chance_of_finishing(sizes)
    axes = [("forecast", f"Further {result.noun}s", 1.0)]
    if rate:
        axes.append(("forecast-days", "Field days", rate))
    charts = [
        Chart(
            key,
            x_title,
            "Chance of having finished",
            [Series("line", sizes / per, chances)],
            marks=[(median / per, "50%"), (bound / per, "90%")],
            log_x=True,
            percent_y=True,
        )
        for key, x_title, per in axes
    ]
    return Panel("forecast", title, note, charts)


def pending_panel(result: Result) -> Panel:
    if result.forecast is None:
        return Panel("pending", "Still to find")
    names = {"name": "Species", "r": "Seen in the first sample", "median_wait": f"Typical wait, in {result.noun}s"}
    note = "The likeliest hold-ups come first. Record every sighting as usual: seeking these out would bias M4."
    table = result.forecast.hold_ups()
    if result.survey.by_units:
        names["r"] = f"{result.noun.capitalize()}s with it in the first sample"
    if (counts := total_counts(result, table["name"])) is not None:
        table = table.copy()
        table.insert(1, TOTAL_COUNT, counts)
    return Panel("pending", "Still to find", note, table=table.rename(columns=names))
