"""Dates as a report gives them, with no more precision than the survey has."""

import datetime as dt

import numpy as np
from numpy.typing import NDArray

# A sample of this many dates shows whether they were written as years, as months or as days.
_DAYS_JUDGED = 1000


def first_and_last(days: NDArray[np.datetime64] | None) -> list[str]:
    """In ISO form: two dates, one if they are the same, or none.

    Years or months alone are stored as their first day, so dates that are all such days are given without it.
    """
    if days is None or np.isnat(days).all():
        return []
    ends = np.unique([np.nanmin(days), np.nanmax(days)])
    sample = np.append(days[:: len(days) // _DAYS_JUDGED + 1], ends)
    sample = sample[~np.isnat(sample)]
    precision = next(unit for unit in "YMD" if (sample == sample.astype(f"datetime64[{unit}]")).all())
    return list(map(str, ends.astype(f"datetime64[{precision}]")))


def in_words(date: str) -> str:
    """A year, a month or a day, from its ISO form."""
    year, *rest = date.split("-")
    if not rest:
        return year
    month = f"{dt.date(2000, int(rest[0]), 1):%B} {year}"
    return month if len(rest) == 1 else f"{int(rest[1])} {month}"
