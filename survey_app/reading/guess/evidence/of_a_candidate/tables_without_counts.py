"""Readings that count what is no count of individuals: a checklist, a log's covariates, diameters or pictures."""

import numpy as np

from survey_app.reading.guess.candidates.candidate import Candidate
from survey_app.reading.guess.evidence.of_a_candidate.count_columns import a_total_agrees
from survey_app.reading.guess.evidence.of_a_candidate.shared import (
    EACH_NAME_ONCE,
    is_dated,
    is_matrix,
    lists_stems,
)
from survey_app.reading.guess.evidence.weights import Use
from survey_app.reading.guess.profiling.ramps import Ramp
from survey_app.reading.words.role_words import counts_media

# The share of distinct names, which tells little until there are a few rows.
_NAMES_DO_NOT_REPEAT = Ramp(zero_at=0.7, full_at=EACH_NAME_ONCE)
_ROWS_OF_A_LIST = Ramp(zero_at=0, full_at=4)
# With dates it may be a short log, in which no species happens to come twice.
_STRENGTH_WITH_DATES = 0.4


def a_list_of_names(candidate: Candidate) -> float:
    """Each name comes once, with nothing to count, as on a sheet that lists the species' codes or traits."""
    names = candidate.names
    listed_once = _NAMES_DO_NOT_REPEAT(names.distinct_share) * _ROWS_OF_A_LIST(names.occurrences.total())
    strength = listed_once * (1 - _has_counts(candidate))
    return strength * _STRENGTH_WITH_DATES if is_dated(candidate) else strength


# A lone column's odds of being the count. They start below 0, so only a clear sign against it makes a tally a list.
_MIGHT_BE_A_COUNT = Ramp(zero_at=-8, full_at=-2)
# From this many species on, equal counts are no coincidence.
_SPECIES_TO_SHOW_A_CONSTANT = 3


def _has_counts(candidate: Candidate) -> float:
    """How far the reading has something to count. One column of row numbers, or of a constant, is nothing."""
    if len(candidate.counts) != 1 or candidate.phases:
        return float(bool(candidate.counts))
    (column,) = candidate.counts
    odds = float(candidate.profile.odds[Use.COUNT][column])
    constant = candidate.profile.lines.spread[column] == 0
    if odds < 0 and constant and len(candidate.names.occurrences) >= _SPECIES_TO_SHOW_A_CONSTANT:
        return 0.0
    return _MIGHT_BE_A_COUNT(odds)


# The share of distinct names. A matrix lists each species about once, and a log again and again.
_NAMES_REPEAT = Ramp(zero_at=0.8, full_at=0.3)
# The number of columns. A log seldom has dozens of numbers on a row.
_NARROW_BLOCK = Ramp(zero_at=40, full_at=5)
# Names that repeat this much suggest a log however wide the block is, though less surely.
_NAMES_REPEAT_OFTEN = Ramp(zero_at=0.25, full_at=0.05)
_STRENGTH_AT_ANY_WIDTH = 0.8


def a_block_in_a_log(candidate: Candidate) -> float:
    """A log's columns of numbers are taken for samples, such as Wing, Tail and Fat beside each ringed bird."""
    if not is_matrix(candidate) or candidate.names.across:
        return 0.0
    distinct_share = candidate.names.distinct_share
    like_a_log = 1.0 if is_dated(candidate) else _NAMES_REPEAT(distinct_share)
    narrow = like_a_log * _NARROW_BLOCK(len(candidate.counts)) * (1 - a_total_agrees(candidate))
    return max(narrow, _STRENGTH_AT_ANY_WIDTH * _NAMES_REPEAT_OFTEN(distinct_share))


def counts_in_a_list_of_stems(candidate: Candidate) -> float:
    """A tree census's sizes or scores are taken for counts. A count's header, or its long tail, excuses a column."""
    if not candidate.counts:
        return 0.0
    strengths = candidate.profile.strengths
    excused = np.maximum(strengths["count_label"], strengths["a_long_tail_from_one"])[candidate.counts]
    return lists_stems(candidate) * (1 - float(excused.max()))


# The share of distinct names. A list with each species once has nothing but its pictures to count.
_SOME_NAMES_REPEAT = Ramp(zero_at=1, full_at=0.8)


def pictures_for_counts(candidate: Candidate) -> float:
    """The count is a column such as n_images or Pulses, in a log where each row is one sighting."""
    labels = candidate.profile.lines.labels
    if len(candidate.counts) != 1 or not counts_media(labels[candidate.counts[0]]):
        return 0.0
    return _SOME_NAMES_REPEAT(candidate.names.distinct_share)


# A few fractions among counts are slips.
_SHARE_OF_FRACTIONS = Ramp(zero_at=0.05, full_at=0.5)
# Cover, which is read as presence, is often fractional.
_STRENGTH_FOR_PRESENCE = 0.3


def fractional_counts(candidate: Candidate) -> float:
    """A matrix holds fractions, as a sheet of percentages or densities does. It counts up to double in a log."""
    if not is_matrix(candidate):
        return 0.0
    lines, counts = candidate.profile.lines, candidate.counts
    share = (lines.fractions * lines.nonzero)[counts].sum() / max(lines.nonzero[counts].sum(), 1)
    strength = _SHARE_OF_FRACTIONS(float(share))
    if lines.presence:
        return strength * _STRENGTH_FOR_PRESENCE
    return strength * (1 + a_block_in_a_log(candidate))


def nothing_counted(candidate: Candidate) -> float:
    """The count columns hold only zeros and blanks, as on a field sheet that was never filled in."""
    if not candidate.counts:
        return 0.0
    return float((candidate.profile.lines.values[:, candidate.counts] == 0).all())
