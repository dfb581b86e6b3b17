"""Inverting a rising function over the whole numbers."""

from bisect import bisect_left
from collections.abc import Callable

import numpy as np

from survey_app.model.survey import Ints, Mask


def smallest_size(reached: Callable[[int], bool], start: int = 1) -> int:
    """The least whole number of 0 or more at which `reached` holds. It must hold from there on."""
    low, high = 0, max(start, 1)
    while not reached(high):
        low, high = high + 1, 2 * high
    return low + bisect_left(range(low, high), True, key=reached)


def smallest_sizes(reached: Callable[[Ints], Mask], searches: int) -> Ints:
    """Many searches at once, each for a size of 1 or more. `reached` takes a size for each, and answers for each."""
    low, high = np.zeros(searches, dtype=np.int64), np.ones(searches, dtype=np.int64)
    while (short := ~reached(high)).any():
        low[short], high[short] = high[short], 2 * high[short]
    while (high - low > 1).any():
        middle = (low + high + 1) // 2  # a search that has ended stays at `high`
        enough = reached(middle)
        low, high = np.where(enough, low, middle), np.where(enough, middle, high)
    return high
