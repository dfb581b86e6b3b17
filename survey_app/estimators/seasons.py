"""Whether groups were surveyed at the same time of year."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from survey_app.model.survey import Ints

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
    """`groups` has the dates of each group's visits, with none missing."""
    days = [(dates - dates.astype("datetime64[Y]")).astype(np.int64) for dates in groups]
    covered_by_all = np.ones(_YEAR, dtype=bool)
    for own in days:
        covered = np.zeros(_YEAR, dtype=bool)
        covered[(np.unique(own)[:, None] + np.arange(-_DAYS_APART, _DAYS_APART + 1)) % _YEAR] = True
        covered_by_all &= covered
    return bool(1 - covered_by_all[np.concatenate(days)].mean() > _MOST_UNMATCHED)


def shared_months(groups: Sequence[Dates]) -> list[int]:
    return sorted(set.intersection(*(set(months_of(dates).tolist()) for dates in groups)))
