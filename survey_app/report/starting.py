"""Where a survey that names no phases is first split. No rule looks at the result, because that would bias it."""

from survey_app.estimators.diagnostics import clumping
from survey_app.survey import Survey, Units

# With fewer, a quarter of the units is less than one.
_FEWEST_UNITS = 4


def starting_units(units: Units) -> int:
    """The first quarter, or as many as it takes to hold a sighting."""
    return max(units.size // 4, int(units.unit[0]) + 1 if len(units.unit) else 1)


def starts_by_units(survey: Survey) -> bool:
    """Sightings serve only in a log that has their order and shows no clumping."""
    units = survey.all_units
    if units is None or units.size < _FEWEST_UNITS or starting_units(units) == units.size:
        return False
    clumps = clumping(survey) if survey.pooled.ordered else None
    return not survey.pooled.ordered or bool(clumps and clumps.found)
