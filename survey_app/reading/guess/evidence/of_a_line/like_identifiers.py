"""Numbers that name or order things: row numbers, tags, replicates and classes."""

import numpy as np

from survey_app.model.survey import Floats
from survey_app.reading.guess.evidence.of_a_line.like_counts import mostly_ones
from survey_app.reading.guess.profiling.lines import Lines
from survey_app.reading.guess.profiling.ramps import Ramp
from survey_app.reading.words.role_words import Role, role_of


def a_sequence(lines: Lines) -> Floats:
    """The numbers run on: 1, 2, 3, 4 for rows; 1041, 1047, 1052 for rings; or 1, 1, 2, 3, 3, 3 for trees' stems."""
    steps = np.diff(lines.amounts, axis=0)
    return np.maximum(_new_number_on_each_row(lines, steps), _running_number_with_repeats(lines, steps))


# The share of steps that are by one, in the line's main direction. Numbering may skip, or start again at each site.
_SHARE_BY_ONE = Ramp(zero_at=0.45, full_at=0.8)
_STEPS_TO_SHOW_NUMBERING = Ramp(zero_at=1, full_at=4)
# Rising by any amount is likelier by chance, so nearly every step must, and there must be more of them.
_SHARE_RISING = Ramp(zero_at=0.85, full_at=1)
_STEPS_TO_SHOW_RISING = Ramp(zero_at=4, full_at=10)
# How high a line that falls back or has gaps must reach, since 1, 2, 3, 1, 2, 3 may yet be counts.
_TOP_OF_A_BROKEN_SEQUENCE = Ramp(zero_at=3, full_at=10)
# Under a header such as "Count", rising numbers are more likely a tally that was sorted.
_STRENGTH_UNDER_A_COUNT_HEADER = 0.3
# Identifiers fill their column, so a line with this share of zeros is none.
_TOO_SPARSE = 0.5


def _new_number_on_each_row(lines: Lines, steps: Floats) -> Floats:
    between_amounts = (lines.amounts[1:] != 0) & (lines.amounts[:-1] != 0)
    step_count = np.maximum(between_amounts.sum(0), 1)
    direction = np.sign(steps.sum(0) + 0.5)  # upward, if the line ends where it began
    share_by_one = (between_amounts & (steps * direction == 1)).sum(0) / step_count
    share_rising = (between_amounts & (steps > 0)).sum(0) / step_count
    numbering = _SHARE_BY_ONE(share_by_one) * _STEPS_TO_SHOW_NUMBERING(step_count)
    rising = _SHARE_RISING(share_rising) * _STEPS_TO_SHOW_RISING(step_count)

    strength = np.maximum(numbering, rising)
    headed_as_count = np.array([role_of(label) is Role.COUNT for label in lines.labels])
    strength *= np.where(headed_as_count, _STRENGTH_UNDER_A_COUNT_HEADER, 1)
    broken = (between_amounts & (steps < 0)).any(0) | (lines.zeros > 0)
    strength *= np.where(broken, _TOP_OF_A_BROKEN_SEQUENCE(lines.largest), 1)
    return np.where(lines.zeros < _TOO_SPARSE, strength, 0.0)


# A running number rises dozens of times, and falls only where it starts again.
_RISES = Ramp(zero_at=20, full_at=50)
_MOST_FALLS_TO_EACH_RISE = 0.05
# Most running numbers are above this share of the largest. Most counts of a sorted tally are far below it.
_SHARE_OF_THE_LARGEST = 0.25


def _running_number_with_repeats(lines: Lines, steps: Floats) -> Floats:
    rises, falls = (steps > 0).sum(0), (steps < 0).sum(0)
    evenly_spread = (lines.amounts > _SHARE_OF_THE_LARGEST * lines.largest).sum(0) > len(lines.amounts) / 2
    return np.where(evenly_spread & (falls < _MOST_FALLS_TO_EACH_RISE * rises), _RISES(rises), 0.0)


# How often the top step is used, for each use of 1 and in all. The largest of a line of counts comes about once.
_TOPS_TO_EACH_ONE = Ramp(zero_at=0.15, full_at=0.5)
_USES_OF_THE_TOP = Ramp(zero_at=1, full_at=4)
# Small counts stop at a low limit too, but have more ones than twos.
_MOSTLY_ONES_DISCOUNT = 0.7
# Every row has its replicate or its class, but for this share of gaps.
_MOST_GAPS = 0.1


def a_scale_of_few_steps(lines: Lines) -> Floats:
    """Numbers from 1 to a limit, the last about as often as the first: replicates 1 to 4, or sex coded as 1 and 2."""
    tops, ones = lines.share(lines.amounts == lines.largest), lines.share(lines.amounts == 1)
    evenness = _TOPS_TO_EACH_ONE(tops / np.maximum(ones, 1e-9)) * _USES_OF_THE_TOP(tops * lines.nonzero)
    evenness *= 1 - _MOSTLY_ONES_DISCOUNT * mostly_ones(lines)
    possible = (lines.smallest == 1) & (lines.largest > 1) & (lines.zeros < _MOST_GAPS)
    return np.where(possible, evenness * lines.enough(amounts=25), 0.0)
