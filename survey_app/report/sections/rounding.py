"""Estimates as text, with no more digits than they support."""

import math

from survey_app.estimators.outlook import Range


def figure(value: float | None) -> str:
    """To two decimals, for a table or a chart, where figures are compared."""
    return "–" if value is None or math.isnan(value) else f"{value:,.2f}".replace("-", "−")


def rough(value: float) -> str:
    """To three figures, or to whole species: 3.36, 36.4, 1,450."""
    places = 2 if abs(value) < 9.995 else 1 if abs(value) < 99.95 else 0
    return f"{value:z,.{places}f}".replace("-", "−")


def rounded(found: Range, least: int = 0) -> tuple[int, int, int]:
    """In steps of a tenth to a hundredth of the range's width, with the limits outward and nothing below `least`."""
    estimate, low, high = found
    step = 10 ** max(0, math.floor(math.log10(max(high - low, 1))) - 1)
    steps = round(estimate / step), math.floor(low / step), math.ceil(high / step)
    middle, bottom, top = (max(least, step * number) for number in steps)
    return middle, bottom, top


def span(low: int, high: int) -> str:
    return f"{low:,}" if low == high else f"{low:,} to {high:,}"
