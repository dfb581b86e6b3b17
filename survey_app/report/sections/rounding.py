"""Numbers and dates as text, with no more precision than they support."""

import datetime as dt
import math
from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from survey_app.estimators.best_estimate import Range

# A step of rounding is at most a tenth of the range, and a twentieth of the figure that is rounded.
_STEPS_IN_A_RANGE = 10
_STEPS_IN_A_FIGURE = 20
# From these values up, a figure rounds to 10.0 and to 100, and so has a decimal fewer.
_ROUNDS_TO_TEN, _ROUNDS_TO_A_HUNDRED = 9.995, 99.95
# A sample of this many dates shows whether they were written as years, as months or as days.
_DAYS_JUDGED = 1000


def number(value: float, decimals: int) -> str:
    """With a true minus sign, and none before a zero."""
    return f"{value:z,.{decimals}f}".replace("-", "−")


def rough(value: float) -> str:
    """To three figures, or to whole species: 3.36, 36.4, 1,450."""
    if abs(value) < _ROUNDS_TO_TEN:
        return number(value, 2)
    if abs(value) < _ROUNDS_TO_A_HUNDRED:
        return number(value, 1)
    return number(value, 0)


def amount(effort: float) -> str:
    """To three figures, or whole: 0.25, 12, 20,689."""
    return f"{effort:.3g}" if effort < _ROUNDS_TO_A_HUNDRED else number(effort, 0)


def rounded(estimate_and_limits: Range, least: int = 0) -> tuple[int, int, int]:
    """An estimate and its limits, with the limits rounded outward and nothing below `least`."""
    estimate, low, high = estimate_and_limits

    def in_steps(value: float, to_whole: Callable[[float], int]) -> int:
        # A wide range takes long steps, but none so long that it moves a small figure by much.
        longest = min((high - low) / _STEPS_IN_A_RANGE, value / _STEPS_IN_A_FIGURE)
        step = 10 ** math.floor(math.log10(max(longest, 1)))
        return max(least, step * to_whole(value / step))

    return in_steps(estimate, round), in_steps(low, math.floor), in_steps(high, math.ceil)


def span(low: float, high: float, as_text: Callable[[float], str] = "{:,}".format) -> str:
    """Such as "3 to 12", or one figure if both read the same."""
    return " to ".join(dict.fromkeys([as_text(low), as_text(high)]))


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
