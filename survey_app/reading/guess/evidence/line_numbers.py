"""What the cells of a line, which is a column or a row, say that it holds."""

import numpy as np
import pandas as pd

from survey_app.model.survey import Floats, Ints, Mask
from survey_app.reading.guess.profiling.labels import Shape, known_taxon
from survey_app.reading.guess.profiling.lines import Lines, LineSigns, ramp
from survey_app.reading.words.role_words import Role, role_of

# Each column of sites or dates is tried against every line, so their number is bounded.
_MOST_GROUPINGS = 8


def like_counts(lines: Lines) -> LineSigns:
    """Counts fill their line, are often 0 and mostly small, and now and then are large."""
    yield "any_numbers", np.ones(len(lines.labels))
    yield "many_zeros", ramp(lines.zeros, zero_at=0.05, full_at=0.4) * (lines.nonzero > 0)
    blank = ramp(lines.filled.mean(0), zero_at=0.8, full_at=0.1)
    yield "mostly_blank", blank
    # The coefficient of variation is about 1 or more for counts, and seldom half that for sizes.
    skewed, ones = ramp(lines.spread, zero_at=0.45, full_at=0.95) * lines.enough(amounts=4), _mostly_ones(lines)
    yield "skewed", skewed
    yield "mostly_ones", ones
    tail = ramp(lines.largest, zero_at=5, full_at=15) * (lines.fractions < 0.03)  # scores and classes seldom pass 5
    yield "a_long_tail_from_one", skewed * ones * tail * (1 - blank)


def _mostly_ones(lines: Lines) -> Floats:
    """Ones are a good share of counts, and outnumber the twos. A code has as many of each, and a flag has no twos."""
    ones, twos = lines.share(lines.amounts == 1), lines.share(lines.amounts == 2)
    more_than_twos = ramp(ones / np.maximum(twos, 1e-9), zero_at=1, full_at=1.5) * (twos > 0)
    return ramp(ones, zero_at=0.1, full_at=0.3) * more_than_twos * lines.enough(amounts=12)


def like_flags(lines: Lines) -> LineSigns:
    """Marks, yes and no, and words."""
    marks = lines.marked.sum(0) / np.maximum(lines.filled.sum(0), 1)
    if lines.typical(marks) < 0.5:  # otherwise the table records presence
        yield "marks_among_numbers", ramp(marks, zero_at=0.5, full_at=0.9)
    yield "true_or_false", (lines.marked & (lines.amounts == 0)).any(0)
    # Nothing but ones may be counts. Where presence is asked for, 0 and 1 may be the record itself.
    flag = (lines.largest <= 1) * ramp(lines.zeros, zero_at=0, full_at=0.1)
    yield "only_yes_or_no", 0.3 * flag if lines.presence else flag
    yield "words_for_numbers", ~lines.numeric
    if not lines.presence:  # a count column has the odd slip, or "c. 20", but a cover class such as 2a is a record
        yield "words_among_numbers", ramp(lines.words, zero_at=0.05, full_at=0.2) * lines.numeric


def like_measurements(lines: Lines) -> LineSigns:
    """Measurements are steady, fractional, negative or large, or the same throughout a sample."""
    # Steady numbers under a species' name are more likely the commonest species' than a covariate.
    named = lines.look(Shape.COMMON_NAME)
    for line in np.flatnonzero(lines.look(Shape.BINOMIAL, Shape.GENUS) & (lines.fractions == 0)).tolist():
        named[line] = known_taxon(lines.short_labels[line]) > 0
    unnamed = np.where(named, 0.3, 1)
    # A scarce species' few counts may happen to agree, and the commonest is never 0 either, but is uneven.
    steady = ramp(lines.spread, zero_at=0.45, full_at=0.15) * (lines.smallest > 1) * (lines.zeros < 0.5)
    yield "all_alike", steady * lines.enough(amounts=8) * unnamed
    full = ramp(lines.zeros, zero_at=0.06, full_at=0) * (1 - 0.6 * ramp(lines.spread, zero_at=0.6, full_at=1.2))
    zeros_expected = lines.typical(lines.zeros) * len(lines.values)
    yield "never_zero_unlike_the_rest", full * ramp(zeros_expected, zero_at=0.5, full_at=8) * unnamed

    # A few fractions among counts are slips. Cover may be 0.5 for one species and whole for the others.
    others_whole = ramp(lines.typical(lines.fractions), zero_at=0.3, full_at=0.05)
    stands_out = ramp(lines.fractions, zero_at=0.1, full_at=0.5) * others_whole
    yield "fractions_among_whole_numbers", 0.4 * stands_out if lines.presence else stands_out
    if not lines.presence:
        yield "fractions", ramp(lines.fractions, zero_at=0.03, full_at=0.4)
        yield "never_small", ramp(lines.smallest, zero_at=1, full_at=5) * lines.enough(amounts=30)

    negative = lines.amounts < 0
    no_slip = ramp(lines.share(negative), zero_at=0.05, full_at=0.4) * (negative.sum(0) > 1)
    yield "negative_numbers", no_slip * lines.enough(amounts=4)
    if lines.used.sum() < 4 or lines.typical(lines.smallest) < 100:  # otherwise all are large, as counts of cells are
        magnitude = np.log10(lines.smallest.clip(1))
        yield "always_in_the_thousands", ramp(magnitude, zero_at=2, full_at=3.5) * lines.enough(amounts=4)
    yield "same_within_a_sample", _same_within_a_sample(lines)


def _same_within_a_sample(lines: Lines) -> Floats:
    """Neighbouring rows, or rows of one site, date or species, share a value far more often than any two rows do.

    The counts of a sorted tally agree with their neighbours too, and a sparse line has too few amounts to compare.
    """
    never_rises = (np.diff(lines.amounts, axis=0) <= 0).all(0)
    sorted_tally = never_rises & (lines.smallest == 1) & (_mostly_ones(lines) > 0.5)
    tested = np.flatnonzero(lines.used & (lines.zeros < 0.8) & ~sorted_tally)
    amounts, height = lines.amounts[:, tested], len(lines.amounts)
    groupings = [np.zeros(height, dtype=np.int32)]  # all rows together, in which each is compared with the next
    if lines.texts is not None:
        groupings += [texts for texts in lines.texts.T[~lines.numeric] if 1 < len(pd.unique(texts)) < height / 2]

    chance, _ = _agreement(amounts, np.random.default_rng(0).permutation(height), compared=True)
    strength = np.zeros(len(lines.labels))
    for groups in groupings[: 1 + _MOST_GROUPINGS]:
        order = np.argsort(groups, kind="stable")
        agreeing, pairs = _agreement(amounts, order, compared=(np.diff(groups[order]) == 0)[:, None])
        # 0 at chance and 1 for perfect agreement. Where chance is near 1, a few equal pairs must not pass.
        beyond_chance = (agreeing - chance) / np.maximum(1 - chance, 0.15)
        no_luck = ramp(pairs * (1 - chance), zero_at=1.5, full_at=8)
        strength[tested] = np.maximum(strength[tested], ramp(beyond_chance, zero_at=0.55, full_at=0.9) * no_luck)
    return strength


def _agreement(amounts: Floats, order: Ints, compared: Mask | bool) -> tuple[Floats, Ints]:
    """For each line, the share of pairs of successive rows that are equal, and the number of pairs bar two zeros."""
    later, earlier = amounts[order[1:]], amounts[order[:-1]]
    pairs = ((later != 0) | (earlier != 0)) & compared
    return (pairs & (later == earlier)).sum(0) / np.maximum(pairs.sum(0), 1), pairs.sum(0)


def like_identifiers(lines: Lines) -> LineSigns:
    """Numbers that name or order things: row numbers, tags, replicates and classes."""
    # A number that runs on with repeats, as 1, 1, 2, 3, 3 does for trees' stems, falls only where it starts again.
    # Most of it is above a quarter of the largest, and most of a sorted tally is far below.
    steps = np.diff(lines.amounts, axis=0)
    rises, falls = (steps > 0).sum(0), (steps < 0).sum(0)
    evenly_spread = (lines.amounts > lines.largest / 4).sum(0) > len(lines.amounts) / 2
    running = ramp(rises, zero_at=20, full_at=50) * evenly_spread * (falls < 0.05 * rises)
    yield "a_sequence", np.maximum(running, _new_number_on_each_row(lines, steps))

    # Replicates 1 to 4 fill their line and use the top step often, while the largest count comes about once.
    tops, ones = lines.share(lines.amounts == lines.largest), lines.share(lines.amounts == 1)
    even = ramp(tops / np.maximum(ones, 1e-9), zero_at=0.15, full_at=0.5) * (1 - 0.7 * _mostly_ones(lines))
    top_recurs = ramp(tops * lines.nonzero, zero_at=1, full_at=4)
    from_one = (lines.smallest == 1) & (lines.largest > 1) & (lines.zeros < 0.1)
    yield "a_scale_of_few_steps", from_one * even * top_recurs * lines.enough(amounts=25)


def _new_number_on_each_row(lines: Lines, steps: Floats) -> Floats:
    """As in 1, 2, 3, 4 for rows, which may skip or start again at each site, or 1041, 1047, 1052 for rings."""
    between_amounts = (lines.amounts[1:] != 0) & (lines.amounts[:-1] != 0)
    step_count = np.maximum(between_amounts.sum(0), 1)
    direction = np.sign(steps.sum(0) + 0.5)  # upward, if the line ends where it began
    by_one = (between_amounts & (steps * direction == 1)).sum(0) / step_count
    upward = (between_amounts & (steps > 0)).sum(0) / step_count
    numbering = ramp(by_one, zero_at=0.45, full_at=0.8) * ramp(step_count, zero_at=1, full_at=4)
    # Rising by any amount is likelier by chance, so nearly every step must, and there must be more of them.
    rising = ramp(upward, zero_at=0.85, full_at=1) * ramp(step_count, zero_at=4, full_at=10)
    strength = np.maximum(numbering, rising) * (lines.zeros < 0.5)
    # Under "Count" it is more likely a sorted tally, and 1, 2, 3, 1, 2, 3 may be counts under any header.
    strength[[role_of(label) is Role.COUNT for label in lines.labels]] *= 0.3
    broken = (between_amounts & (steps < 0)).any(0) | (lines.zeros > 0)
    return strength * np.where(broken, ramp(lines.largest, zero_at=3, full_at=10), 1)
