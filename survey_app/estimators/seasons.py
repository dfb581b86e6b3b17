"""Whether groups were surveyed at the same time of year."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from survey_app.model.survey import Ints, Mask

Dates = NDArray[np.datetime64]

_YEAR = 366
# Visits within three weeks of each other, in any years, are of one season.
_DAYS_APART = 21
# The seasons differ if more than this share of the visits have no counterpart in some group.
_MOST_UNMATCHED = 0.2


def months_of(dates: Dates) -> Ints:
    """From 1 for January, with 0 for no date."""
    return np.where(np.isnat(dates), 0, dates.astype("datetime64[M]").astype(np.int64) % 12 + 1)


def seasons_differ(groups: Sequence[Dates]) -> bool:
    """`groups` has the dates of each group's visits. A group with none leaves the question open."""
    if len(groups) < 2 or not all(map(len, groups)):
        return False
    covered_by_all = np.all([_days_covered(dates) for dates in groups], axis=0)
    return bool(1 - covered_by_all[_days_of_year(np.concatenate(groups))].mean() > _MOST_UNMATCHED)


def misses_a_season(dates: Dates, others: Dates) -> bool:
    """Whether one year's visits leave out a time of year at which the other years' were made."""
    if not (len(dates) and len(others)):
        return False
    return bool(1 - _days_covered(dates)[_days_of_year(others)].mean() > _MOST_UNMATCHED)


def _days_of_year(dates: Dates) -> Ints:
    return (dates.astype("datetime64[D]") - dates.astype("datetime64[Y]")).astype(np.int64)


def _days_covered(dates: Dates) -> Mask:
    covered = np.zeros(_YEAR, dtype=bool)
    covered[(np.unique(_days_of_year(dates))[:, None] + np.arange(-_DAYS_APART, _DAYS_APART + 1)) % _YEAR] = True
    return covered
