"""Where a survey that names no phases is first split. No rule looks at the result, because that would bias it."""

from dataclasses import replace

import numpy as np

from survey_app.estimators.diagnostics import clumping
from survey_app.model.survey import Survey, Units
from survey_app.reading.apply.splitting import spread_evenly

# With fewer, a quarter of the units is less than one.
_FEWEST_UNITS = 4


def starting_units(units: Units) -> int:
    """The first quarter, or as many as it takes to hold a sighting."""
    return max(units.size // 4, int(units.unit[0]) + 1 if len(units.unit) else 1)


def starting_spread(units: Units) -> int:
    """A quarter of the units, or as many as it takes for those spread through the survey to hold a sighting."""
    holds_sightings = np.bincount(units.unit, minlength=units.size) > 0
    n = max(1, units.size // 4)
    if holds_sightings.all():
        return n
    while n < units.size - 1 and not holds_sightings[spread_evenly(units, n)].any():
        n = min(2 * n, units.size - 1)
    return n


def spread_survey(survey: Survey) -> Survey:
    """A survey with no phases, counted by units, with its starting spread as the first sample."""
    units = survey.all_units
    assert units is not None
    first = spread_evenly(units, starting_spread(units))
    order = np.append(first, np.delete(np.arange(units.size), first))
    return replace(survey, units=units.take(order), first_units=len(first), by_units=True)


def starts_by_units(survey: Survey) -> bool:
    """Whether to split by sample units. Sightings are used only in a log that is in order and shows no clumping."""
    units = survey.all_units
    if units is None or units.size < _FEWEST_UNITS or starting_units(units) == units.size:
        return False
    if not survey.pooled.ordered:
        return True
    clumps = clumping(survey)
    return clumps is not None and clumps.found
