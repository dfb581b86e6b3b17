"""Dates as a report gives them, with no more precision than the survey has."""

import datetime as dt

import numpy as np
from numpy.typing import NDArray

# A sample of this many dates shows whether they were written as years, as months or as days.
_DAYS_JUDGED = 1000


def first_and_last(days: NDArray[np.datetime64] | None) -> list[str]:
    """In ISO form: two dates, one if they are the same, or none."""
    if days is None or np.isnat(days).all():
        return []
    sample = np.append([np.nanmin(days), np.nanmax(days)], days[:: len(days) // _DAYS_JUDGED + 1])
    return list(dict.fromkeys(at_their_precision(sample)[:2].tolist()))


def at_their_precision(days: NDArray[np.datetime64]) -> NDArray[np.str_]:
    """In ISO form, or empty. A bare year or month is stored as its first day, which is dropped if all are such."""
    known = days[~np.isnat(days)]
    precision = next(unit for unit in "YMD" if (known == known.astype(f"datetime64[{unit}]")).all())
    return np.where(np.isnat(days), "", days.astype(f"datetime64[{precision}]").astype(str))


def in_words(date: str, month_as: str = "%B") -> str:
    """A year, a month or a day, from its ISO form."""
    year, *rest = date.split("-")
    if not rest:
        return year
    month = f"{dt.date(2000, int(rest[0]), 1):{month_as}} {year}"
    return month if len(rest) == 1 else f"{int(rest[1])} {month}"


def period(days: NDArray[np.datetime64] | None) -> str:
    """Such as "3 May 2024 to 9 June 2025". Empty with no dates."""
    return " to ".join(map(in_words, first_and_last(days)))
