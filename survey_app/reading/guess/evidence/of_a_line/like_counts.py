"""Numbers that behave as counts do: often 0, mostly small, and now and then large."""

import numpy as np

from survey_app.model.survey import Floats
from survey_app.reading.guess.evidence.of_a_line.marks_and_blanks import mostly_blank
from survey_app.reading.guess.profiling.lines import Lines
from survey_app.reading.guess.profiling.ramps import Ramp


def any_numbers(lines: Lines) -> Floats:
    """1 for every line, so that its weight is the odds that a line starts with."""
    return np.ones(len(lines.labels))


# A covariate may have the odd zero or gap too.
_SHARE_OF_ZEROS = Ramp(zero_at=0.05, full_at=0.4)


def many_zeros(lines: Lines) -> Floats:
    """Many cells are 0 or blank, though not all, as for a species that was found in 6 plots of 20."""
    return np.where(lines.nonzero > 0, _SHARE_OF_ZEROS(lines.zeros), 0.0)


# The coefficient of variation: about 1 or more for counts, and seldom half that for sizes.
_SPREAD_OF_COUNTS = Ramp(zero_at=0.45, full_at=0.95)


def skewed(lines: Lines) -> Floats:
    """The amounts differ widely: 1, 2, 1, 14, 3, 60."""
    return _SPREAD_OF_COUNTS(lines.spread) * lines.enough(amounts=4)


# Ones are a good share of counts, and outnumber the twos. A code has as many of each, and a flag has no twos.
_SHARE_OF_ONES = Ramp(zero_at=0.1, full_at=0.3)
_ONES_TO_EACH_TWO = Ramp(zero_at=1, full_at=1.5)


def mostly_ones(lines: Lines) -> Floats:
    """There are many ones and fewer twos, as in a log where most birds were seen singly."""
    ones, twos = lines.share(lines.amounts == 1), lines.share(lines.amounts == 2)
    strength = _SHARE_OF_ONES(ones) * _ONES_TO_EACH_TWO(ones / np.maximum(twos, 1e-9)) * lines.enough(amounts=12)
    return np.where(twos > 0, strength, 0.0)


# The largest amount. Scores and classes seldom pass 5.
_LENGTH_OF_THE_TAIL = Ramp(zero_at=5, full_at=15)


def a_long_tail_from_one(lines: Lines) -> Floats:
    """Whole numbers, mostly 1 and now and then 10 or more, as in a log whose count has a header in no word list."""
    tail = np.where(lines.fractions == 0, _LENGTH_OF_THE_TAIL(lines.largest), 0.0) * (1 - mostly_blank(lines))
    return skewed(lines) * mostly_ones(lines) * tail
