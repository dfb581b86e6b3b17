"""A first sample of units that is spread evenly through a survey, so that it resembles the rest."""

import numpy as np

from survey_app.model.survey import Ints, Units


def spread_evenly(units: Units, n: int) -> Ints:
    """The positions of `n` of the T `units`: those at floor((i + ½)·T/n), for i from 0.

    Dated units are taken in order of time, and those of one day in order of their labels, so that sorting the rows
    of a file picks the same units. Undated ones keep the file's order.
    """
    order = np.arange(units.size)
    if units.days is not None:
        by_label = units.design.label_ranks[units.ids] if units.design else units.ids
        order = np.lexsort((by_label, units.days.astype(np.int64)))
    return np.sort(order[(2 * np.arange(n) + 1) * units.size // (2 * n)])
