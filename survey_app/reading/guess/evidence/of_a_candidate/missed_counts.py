"""Readings that leave out columns that look like counts."""

import numpy as np

from survey_app.model.survey import Mask
from survey_app.reading.guess.candidates.candidate import Candidate
from survey_app.reading.guess.evidence.of_a_candidate.count_columns import a_total_agrees
from survey_app.reading.guess.evidence.of_a_candidate.shared import (
    EACH_NAME_ONCE,
    SURE_LINE,
    is_matrix,
    lists_stems,
)
from survey_app.reading.guess.evidence.weights import Use
from survey_app.reading.guess.profiling.labels import Shape
from survey_app.reading.guess.profiling.ramps import Ramp

# One missed column tells less than a missed block.
_STRENGTH_FOR_ONE_COLUMN = 0.7
# The odds that the best column left out is a count. Against a lone, unheaded count column, any odds in favour tell.
_MIGHT_BE_A_COUNT = Ramp(zero_at=0, full_at=4)
# Against several count columns the odds must be better, and tell only where those columns are few.
_SURELY_A_COUNT = Ramp(zero_at=2, full_at=SURE_LINE)
_FEW_COLUMNS = Ramp(zero_at=8, full_at=2)


def unexplained_counts(candidate: Candidate) -> float:
    """Counts are left unread. There are three cases:

    - a matrix is read as a log or a tally, with the rest of its block ignored;
    - a tally takes one of two like columns, such as North and South, though no header says that it is the count;
    - a few of a log's measurements are read as samples, while its Count column is ignored.
    """
    profile, names, counts = candidate.profile, candidate.names, candidate.counts
    unread = _unread_columns(candidate)
    best_odds = float(profile.odds[Use.COUNT][unread].max(initial=0))
    if len(counts) > 1 and not (names.across or candidate.phases or a_total_agrees(candidate)):
        return _STRENGTH_FOR_ONE_COLUMN * _SURELY_A_COUNT(best_odds) * _FEW_COLUMNS(len(counts))
    if is_matrix(candidate):
        return 0.0
    strength = _unread_block(candidate, unread)
    if len(counts) == 1 and not profile.strengths["count_label"][counts[0]] and names.distinct_share > EACH_NAME_ONCE:
        with_absences = unread & (profile.strengths["many_zeros"] > 0)  # as a second site has, and a trait has not
        best_odds = float(profile.odds[Use.SAMPLE][with_absences].max(initial=best_odds))
        strength = max(strength, _STRENGTH_FOR_ONE_COLUMN * _MIGHT_BE_A_COUNT(best_odds))
    return strength


# A column with this share of fractions is a measurement, which it is right to leave out.
_MOSTLY_FRACTIONS = 0.5
# In what is more likely than not a list of stems, only a column that likely has a long tail could be a count.
_LIKELY = 0.5


def _unread_columns(candidate: Candidate) -> Mask:
    """The columns of numbers that the reading neither counts nor explains as totals or measurements."""
    profile = candidate.profile
    unread = profile.lines.used & ~np.isin(np.arange(candidate.table.width), candidate.counts)
    if not profile.presence:
        unread &= profile.lines.fractions < _MOSTLY_FRACTIONS
    if lists_stems(candidate) > _LIKELY:
        unread &= profile.strengths["a_long_tail_from_one"] > _LIKELY
    if candidate.block:
        unread &= ~candidate.block.totals
    return unread


# Sparse notes beside a log may have any header, so a column whose header says nothing counts for less as a species.
_STRENGTH_UNDER_AN_UNKNOWN_HEADER = 0.5
# The share of distinct names. Columns can be samples only where the rows list each species about once.
_NAMES_DO_NOT_REPEAT = Ramp(zero_at=0.2, full_at=0.8)
# The summed odds of the unread columns, less the best, since one column is no block. Three more sure ones are enough.
_ODDS_OF_A_BLOCK = Ramp(zero_at=1, full_at=16)


def _unread_block(candidate: Candidate, unread: Mask) -> float:
    """How surely the unread columns are a matrix's species or its samples."""
    odds = candidate.profile.odds
    unknown = candidate.profile.lines.look(Shape.UNKNOWN, Shape.BLANK) > 0
    as_species = odds[Use.SPECIES].clip(0, SURE_LINE) * np.where(unknown, _STRENGTH_UNDER_AN_UNKNOWN_HEADER, 1)
    as_samples = odds[Use.SAMPLE].clip(0, SURE_LINE) * _NAMES_DO_NOT_REPEAT(candidate.names.distinct_share)
    all_but_the_best = np.sort(np.maximum(as_species, as_samples)[unread])[:-1]
    return _ODDS_OF_A_BLOCK(float(all_but_the_best.sum()))
