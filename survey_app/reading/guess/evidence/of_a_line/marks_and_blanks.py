"""Lines that hold little but marks, flags, blanks or words."""

import numpy as np

from survey_app.model.survey import Floats
from survey_app.reading.guess.profiling.lines import Lines
from survey_app.reading.guess.profiling.ramps import Ramp

# The share of filled cells that are marks. Where a typical line is mostly marks too, the table records presence.
_MOSTLY_MARKS = 0.5
_SHARE_OF_MARKS = Ramp(zero_at=_MOSTLY_MARKS, full_at=0.9)


def marks_among_numbers(lines: Lines) -> Floats:
    """Marks where the other lines have numbers, such as "yes" under Grazed beside the species' counts."""
    marks = lines.marked.sum(0) / np.maximum(lines.filled.sum(0), 1)
    if lines.typical(marks) >= _MOSTLY_MARKS:
        return np.zeros(len(lines.labels))
    return _SHARE_OF_MARKS(marks)


def true_or_false(lines: Lines) -> Floats:
    """Some cell spells out "no" or FALSE, as in an export's column of flags."""
    return (lines.marked & (lines.amounts == 0)).any(0).astype(float)


# A line of nothing but ones may be counts. It takes some zeros to make it a flag.
_ZEROS_OF_A_FLAG = Ramp(zero_at=0, full_at=0.1)
# Where presence is asked for, 0 and 1 may be the record itself.
_STRENGTH_FOR_PRESENCE = 0.3


def only_yes_or_no(lines: Lines) -> Floats:
    """The line has zeros and nothing above 1, such as Recapture in a log of ringed birds."""
    strength = np.where(lines.largest <= 1, _ZEROS_OF_A_FLAG(lines.zeros), 0.0)
    return strength * _STRENGTH_FOR_PRESENCE if lines.presence else strength


# The share of cells that are filled. A count column may have some gaps.
_SELDOM_FILLED = Ramp(zero_at=0.8, full_at=0.1)


def mostly_blank(lines: Lines) -> Floats:
    """Most cells are blank, such as a log's Eggs, which is filled in only where a nest was found."""
    return _SELDOM_FILLED(lines.filled.mean(0))


# The share of filled cells that are no amounts. A count column has the odd slip, or "c. 20".
_SHARE_OF_WORDS = Ramp(zero_at=0.05, full_at=0.2)


def words_among_numbers(lines: Lines) -> Floats:
    """Many filled cells are no amounts, though most are, as with a score that is often "NC" for not checked."""
    if lines.presence:  # a cover class such as r or 2a is then a record
        return np.zeros(len(lines.labels))
    return _SHARE_OF_WORDS(lines.words) * lines.numeric


def words_for_numbers(lines: Lines) -> Floats:
    """Most filled cells are no amounts, as under Observer or Notes."""
    return (~lines.numeric).astype(float)
