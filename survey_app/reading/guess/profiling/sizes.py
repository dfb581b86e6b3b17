"""Columns that hold one size measured again and again, as a tree census has a diameter for each visit."""

import numpy as np

from survey_app.model.survey import Floats
from survey_app.reading.guess.profiling.lines import Lines
from survey_app.reading.guess.profiling.ramps import Ramp

# A stem's size as a multiple of the last: it shrinks only by error, and grows slowly. Counts swing far more.
_LEAST_GROWTH, _MOST_GROWTH = 0.94, 1.35
# Counts hold many ones and twos, which agree by chance. A column of sizes has no more than this share of them.
_MOST_SMALL = 0.15
# Sizes differ from stem to stem by at least this coefficient of variation. Years and coordinates do not.
_LEAST_SPREAD = 0.15
# Each census may have other columns too, such as a height, so the next diameter is sought this far on.
_MOST_APART = 3
# A few stems may agree by accident.
_ENOUGH_STEMS = Ramp(zero_at=4, full_at=12)
# The share of stems that grew plausibly. Some break, or are mistyped.
_MOST_GREW = Ramp(zero_at=0.65, full_at=0.85)


def remeasured(lines: Lines) -> Floats:
    """For each column, how surely it and a neighbour measure the same things, row by row."""
    small = lines.share(np.isin(lines.amounts, (1, 2)))
    columns = np.flatnonzero(lines.used & (small <= _MOST_SMALL) & (lines.spread >= _LEAST_SPREAD))
    strength = np.zeros(len(lines.labels))
    for apart in range(1, _MOST_APART + 1):
        earlier, later = columns[:-apart], columns[apart:]
        before, after = lines.amounts[:, earlier], lines.amounts[:, later]
        both = (before > 0) & (after > 0)
        grew = both & (after >= _LEAST_GROWTH * before) & (after <= _MOST_GROWTH * before)
        stems = both.sum(0)
        alike = _MOST_GREW(grew.sum(0) / np.maximum(stems, 1)) * _ENOUGH_STEMS(stems)
        for side in (earlier, later):
            strength[side] = np.maximum(strength[side], alike)
    return strength
