"""Whether the columns that a reading counts look like counts. Most of this sums up the evidence in of_a_line/."""

import numpy as np

from survey_app.model.survey import Floats
from survey_app.reading.guess.candidates.candidate import Candidate
from survey_app.reading.guess.evidence.of_a_candidate.shared import EACH_NAME_ONCE, SURE_LINE, is_matrix
from survey_app.reading.guess.evidence.weights import Use
from survey_app.reading.guess.profiling.ramps import Ramp
from survey_app.reading.guess.profiling.unlabelled_sums import agrees_with_sum

# Males and Females, taken together. It leaves room for a plain Count column to win.
_PARTS_TOGETHER = 0.75
# The strength is the column's odds in units of SURE_LINE, within bounds so that it cannot outweigh all else.
_WEAKEST_COLUMN, _STRONGEST_COLUMN = -1.5, 1.4


def a_count_column(candidate: Candidate) -> float:
    """How well the count column of a log or a tally looks the part. It is negative for one such as Year."""
    counts, lines = candidate.counts, candidate.profile.lines
    if candidate.block or not counts:
        return 0.0
    if lines.parts[counts].all() and (lines.parts & lines.used).sum() > 1:
        return _PARTS_TOGETHER if len(counts) > 1 else 0.0  # Males alone, beside Females, is not the count
    best_odds = candidate.profile.odds[Use.COUNT][counts].max()
    return float(np.clip(best_odds / SURE_LINE - _erases_species(candidate), _WEAKEST_COLUMN, _STRONGEST_COLUMN))


# The share of a log's recurring species that are 0 in every row.
_ALWAYS_ZERO = Ramp(zero_at=0.1, full_at=0.3)


def _erases_species(candidate: Candidate) -> float:
    """A species that was written down again and again was there, so a column in which it is always 0 is some score.

    That does not hold for a form, which lists every species equally often, nor under a header that says count.
    """
    profile, names, (column, *others) = candidate.profile, candidate.names, candidate.counts
    if (
        others
        or names.column is None
        or profile.strengths["count_label"][column]
        or profile.lines.filled[:, column].mean() < 1
    ):
        return 0.0
    rows, totals = np.bincount(names.index)[1:], np.bincount(names.index, profile.lines.amounts[:, column])[1:]
    recurring = rows > 2
    if not recurring.any() or rows.max() < 2 * rows[recurring].min():
        return 0.0
    return _ALWAYS_ZERO(float((totals[recurring] == 0).mean()))


# A column adds at most these odds to its block's mean, so that a few sure ones cannot carry many poor ones.
_MOST_ODDS_OF_A_COLUMN = 4
# Each doubling of the block's width adds a point to that mean, up to 32 columns.
_MOST_DOUBLINGS = 5
_POINTS_AT_FULL_STRENGTH = 8


def a_block_of_counts(candidate: Candidate) -> float:
    """How well a matrix's columns look the part, and how many they are: thirty sparse ones beat two."""
    if not is_matrix(candidate):
        return 0.0
    used = [column for column in candidate.counts if candidate.profile.lines.nonzero[column]]
    if not used:
        return 0.0
    odds = candidate.profile.odds[Use.SPECIES if candidate.names.across else Use.SAMPLE][used]
    mean_odds = np.clip(odds, -SURE_LINE, _MOST_ODDS_OF_A_COLUMN).mean()
    doublings = min(np.log2(len(used)), _MOST_DOUBLINGS)
    return float((mean_odds + doublings) / _POINTS_AT_FULL_STRENGTH)


def a_total_agrees(candidate: Candidate) -> float:
    """Another column is the sum of the counted ones, as Total is of Males and Females."""
    if candidate.block:
        return float(candidate.block.agreed)
    if len(candidate.counts) < 2:
        return 0.0
    lines = candidate.profile.lines
    counted = np.isin(np.arange(len(lines.labels)), candidate.counts)
    return float(agrees_with_sum(lines.amounts, counted).any())


def headed_phases(candidate: Candidate) -> float:
    """Each count column has its phase, as under the headers "First sample" and "Follow-up"."""
    return float(bool(candidate.phases))


# The standard deviation of the logarithms of the species' totals. It is about 1 or more in a real community.
_UNEVEN_TOTALS = Ramp(zero_at=0.3, full_at=1)
# A tally's totals are just its count column, which `a_count_column` has judged, so every tally gets the same.
_STRENGTH_FOR_A_TALLY = 0.5


def uneven_abundance(candidate: Candidate) -> float:
    """Some species are far commoner than others, whereas samples are of much the same size.

    This tells which way round a matrix is when both its sides are codes. It is negative for the wrong way.
    """
    names, counts = candidate.names, candidate.counts
    amounts = candidate.profile.lines.amounts[:, counts].clip(0)
    if is_matrix(candidate):
        columns_over_rows = _unevenness(amounts.sum(0)) - _unevenness(amounts.sum(1))
        species_over_samples = columns_over_rows if names.across else -columns_over_rows
        return float(np.nan_to_num(np.clip(species_over_samples, -1, 1)))
    if counts and names.distinct_share >= EACH_NAME_ONCE:
        return _STRENGTH_FOR_A_TALLY
    # A log is judged by its rows, since any column of numbers would make the totals more uneven, count or not.
    totals = np.bincount(names.index)[1:]  # index 0 is the blank name
    return _UNEVEN_TOTALS(float(np.nan_to_num(_unevenness(totals.astype(float)))))


def _unevenness(totals: Floats) -> float:
    """The standard deviation of the logarithms of the totals above 0, or NaN with fewer than three."""
    totals = totals[totals > 0]
    return float(np.log(totals).std()) if len(totals) > 2 else np.nan
