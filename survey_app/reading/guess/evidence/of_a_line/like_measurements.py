"""Numbers that behave as measurements do: fractional, negative, steady, large, or the same throughout a sample."""

import numpy as np

from survey_app.model.survey import Floats, Ints, Mask
from survey_app.reading.guess.evidence.of_a_line.like_counts import mostly_ones
from survey_app.reading.guess.profiling.labels import Shape, known_taxon
from survey_app.reading.guess.profiling.lines import Lines
from survey_app.reading.guess.profiling.ramps import Ramp

# The share of zeros. A covariate may have a gap or two.
_HARDLY_ANY_ZEROS = Ramp(zero_at=0.06, full_at=0)
# The number of zeros in a typical line. The more it has, the less likely a line is to have none by chance.
_ZEROS_EXPECTED = Ramp(zero_at=0.5, full_at=8)
# The commonest species is in every sample too, but with this coefficient of variation.
_SPREAD_OF_A_DOMINANT_SPECIES = Ramp(zero_at=0.6, full_at=1.2)
_DOMINANT_SPECIES_DISCOUNT = 0.6
# Under a species' name, counts that are steady and never 0 are more likely the commonest species' than a covariate.
_STRENGTH_UNDER_A_NAME = 0.3


def _unnamed(lines: Lines) -> Floats:
    named = lines.look(Shape.COMMON_NAME) > 0
    for line in np.flatnonzero(lines.look(Shape.BINOMIAL, Shape.GENUS) * (lines.fractions == 0)).tolist():
        named[line] = known_taxon(lines.short_labels[line]) > 0
    return np.where(named, _STRENGTH_UNDER_A_NAME, 1.0)


def never_zero_unlike_the_rest(lines: Lines) -> Floats:
    """A full line among sparse ones, such as each plot's depth beside species that most plots lack."""
    expected_zeros = lines.typical(lines.zeros) * len(lines.values)
    discount = _DOMINANT_SPECIES_DISCOUNT * _SPREAD_OF_A_DOMINANT_SPECIES(lines.spread)
    return _HARDLY_ANY_ZEROS(lines.zeros) * _ZEROS_EXPECTED(expected_zeros) * (1 - discount) * _unnamed(lines)


# The share of fractions in this line, and in a typical one.
_MANY_FRACTIONS = Ramp(zero_at=0.1, full_at=0.5)
_FEW_FRACTIONS_ELSEWHERE = Ramp(zero_at=0.3, full_at=0.05)
# Cover, which is read as presence, may be 0.5 for one species and whole for the others.
_STRENGTH_FOR_PRESENCE = 0.4


def fractions_among_whole_numbers(lines: Lines) -> Floats:
    """Fractions where the other lines are whole, such as a pH of 6.4 beside counts."""
    strength = _MANY_FRACTIONS(lines.fractions) * _FEW_FRACTIONS_ELSEWHERE(lines.typical(lines.fractions))
    return strength * _STRENGTH_FOR_PRESENCE if lines.presence else strength


# A few fractions among counts are slips.
_SHARE_OF_FRACTIONS = Ramp(zero_at=0.03, full_at=0.4)


def fractions(lines: Lines) -> Floats:
    """Fractions, such as the weights in a log of captures. For presence, any amount will do."""
    if lines.presence:
        return np.zeros(len(lines.labels))
    return _SHARE_OF_FRACTIONS(lines.fractions)


# A few negative numbers among counts are slips, and a single one always is.
_SHARE_OF_NEGATIVES = Ramp(zero_at=0.05, full_at=0.4)


def negative_numbers(lines: Lines) -> Floats:
    """Several amounts are below 0, as longitudes and ordination scores are."""
    negative = lines.amounts < 0
    strength = _SHARE_OF_NEGATIVES(lines.share(negative)) * lines.enough(amounts=4)
    return np.where(negative.sum(0) > 1, strength, 0.0)


# The coefficient of variation. That of counts is seldom so low.
_LITTLE_SPREAD = Ramp(zero_at=0.45, full_at=0.15)
# With this share of zeros, a line may be a scarce species whose few counts happen to agree.
_ZEROS_OF_A_SCARCE_SPECIES = 0.5


def all_alike(lines: Lines) -> Floats:
    """The amounts vary little and are never 1, as with wing lengths of 61 to 68, or a constant effort of 30."""
    possible = (lines.smallest > 1) & (lines.zeros < _ZEROS_OF_A_SCARCE_SPECIES)
    return np.where(possible, _LITTLE_SPREAD(lines.spread) * lines.enough(amounts=8), 0.0) * _unnamed(lines)


# The common logarithm of the smallest amount: from 100 to about 3,000.
_LARGE_THROUGHOUT = Ramp(zero_at=2, full_at=3.5)
# Where this many lines typically start at this amount, the table's counts are just large, as counts of cells are.
_LINES_TO_COMPARE, _LARGE_COUNT = 4, 100


def always_in_the_thousands(lines: Lines) -> Floats:
    """Even the smallest amount is large, as with a bat call's frequency in hertz, or an altitude in metres."""
    if lines.used.sum() >= _LINES_TO_COMPARE and lines.typical(lines.smallest) >= _LARGE_COUNT:
        return np.zeros(len(lines.labels))
    return _LARGE_THROUGHOUT(np.log10(lines.smallest.clip(1))) * lines.enough(amounts=4)


# The smallest amount. Among a few dozen counts it is nearly always 1.
_SMALLEST_AMOUNT = Ramp(zero_at=1, full_at=5)


def never_small(lines: Lines) -> Floats:
    """A long line with no small amount, such as the diameters of trees that are measured from 10 cm up."""
    if lines.presence:
        return np.zeros(len(lines.labels))
    return _SMALLEST_AMOUNT(lines.smallest) * lines.enough(amounts=30)


# A line with this share of zeros has too few amounts to compare.
_TOO_SPARSE = 0.8
# A line that never rises and ends in ones, with this strength of `mostly_ones`, is a tally sorted by its counts.
_ONES_OF_A_SORTED_TALLY = 0.5
# How far agreement goes from chance (0) to perfect (1).
_AGREEMENT_BEYOND_CHANCE = Ramp(zero_at=0.55, full_at=0.9)
# That is divided by 1 − chance. Where chance is near 1, a few equal pairs would pass, so the divisor is at least this.
_LEAST_GAP = 0.15
# The number of pairs that would differ by chance. With few, agreement may be luck.
_PAIRS_EXPECTED_TO_DIFFER = Ramp(zero_at=1.5, full_at=8)


def same_within_a_sample(lines: Lines) -> Floats:
    """Neighbouring rows, or rows of one site, date or species, share a value far more often than any two rows do.

    An example is the temperature, copied onto every sighting of a visit. The counts of a sorted tally agree with their
    neighbours too, so they are exempt.
    """
    never_rises = (np.diff(lines.amounts, axis=0) <= 0).all(0)
    sorted_tally = never_rises & (lines.smallest == 1) & (mostly_ones(lines) > _ONES_OF_A_SORTED_TALLY)
    tested = np.flatnonzero(lines.used & (lines.zeros < _TOO_SPARSE) & ~sorted_tally)
    amounts = lines.amounts[:, tested]

    chance, _ = _agreement(amounts, np.random.default_rng(0).permutation(len(amounts)))
    agreements = [_agreement(amounts, np.arange(len(amounts)))]
    for groups in lines.groupings:
        order = np.argsort(groups, kind="stable")
        agreements.append(_agreement(amounts, order, compared=(np.diff(groups[order]) == 0)[:, None]))

    strength = np.zeros(len(lines.labels))
    for agreeing, pairs in agreements:
        beyond_chance = _AGREEMENT_BEYOND_CHANCE((agreeing - chance) / np.maximum(1 - chance, _LEAST_GAP))
        strength[tested] = np.maximum(strength[tested], beyond_chance * _PAIRS_EXPECTED_TO_DIFFER(pairs * (1 - chance)))
    return strength


def _agreement(amounts: Floats, order: Ints, compared: Mask | bool = True) -> tuple[Floats, Ints]:
    """For each line, the share of pairs of successive rows that are equal, and the number of pairs.

    Two zeros are no pair.
    """
    later, earlier = amounts[order[1:]], amounts[order[:-1]]
    pairs = ((later != 0) | (earlier != 0)) & compared
    return (pairs & (later == earlier)).sum(0) / np.maximum(pairs.sum(0), 1), pairs.sum(0)
