"""A first sample of units that is spread evenly through a survey, so that it resembles the rest."""

import numpy as np

from survey_app.model.label_order import natural_ranks
from survey_app.survey import Ints, Units


def spread_evenly(units: Units, n: int) -> Ints:
    """The positions of `n` of the T `units`: those at floor((i + ½)·T/n), for i from 0.

    Dated units are taken in order of time, and those of one day in order of their labels, so that sorting the rows
    of a file picks the same units. Undated ones keep the file's order.
    """
    order = np.arange(units.size)
    if units.days is not None:
        order = np.lexsort((natural_ranks(units.label_column), units.days.astype(np.int64)))
    return np.sort(order[(2 * np.arange(n) + 1) * units.size // (2 * n)])
