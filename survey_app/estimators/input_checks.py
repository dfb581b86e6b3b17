"""The validation that the estimators share."""

from collections.abc import Mapping
from typing import Any, TypeAlias

import pandas as pd
from numpy.typing import ArrayLike

from survey_app.estimators.inputs import as_survey, whole_counts
from survey_app.model.survey import Ints, SurveyError

Counts: TypeAlias = ArrayLike | Mapping[Any, Any] | pd.DataFrame


def from_table(counts: Counts, units: int | None) -> tuple[Counts, int | None]:
    """A table of sample units by species as its incidences and its number of units. Other counts pass through."""
    if not isinstance(counts, pd.DataFrame):
        return counts, units
    if units is not None and units != len(counts):
        raise SurveyError(f"The table has {len(counts):,} rows, one for each sample unit, so leave out units={units}.")
    return as_survey(counts).phases[0].totals, len(counts)


def seen_counts(counts: Counts, units: int | None = None) -> Ints:
    """The counts above zero. With `units` they are incidences, so none may exceed it."""
    values = whole_counts(counts)
    values = values[values > 0]
    if not len(values):
        raise SurveyError("The counts hold no sightings.")
    if units is not None and (units != int(units) or values.max() > units):
        raise SurveyError(f"units must be a whole number of at least the largest incidence, {values.max()}.")
    return values


def check_share(value: float, what: str) -> None:
    if not 0 < value < 1:
        raise SurveyError(f"{what} must lie between 0 and 1, such as 0.95, but it is {value:g}.")
