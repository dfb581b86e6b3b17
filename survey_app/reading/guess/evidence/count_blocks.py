"""Which lines are counts: each line's own evidence, and then its neighbours', because counts stand together."""

from dataclasses import dataclass

import numpy as np

from survey_app.model.survey import Floats, Mask
from survey_app.reading.guess.evidence import weights
from survey_app.reading.guess.evidence.line_labels import label_among_others, own_label
from survey_app.reading.guess.evidence.line_numbers import like_counts, like_flags, like_identifiers, like_measurements
from survey_app.reading.guess.evidence.weights import Use
from survey_app.reading.guess.profiling import unlabelled_sums as sums
from survey_app.reading.guess.profiling.labels import Shape
from survey_app.reading.guess.profiling.lines import Lines
from survey_app.reading.words.role_words import Role, role_of

# Odds that no evidence can overturn.
CERTAIN = 50.0


@dataclass(frozen=True, eq=False)
class Block:
    """The odds that each line holds counts, and which lines are totals. `agreed` says that some line sums them all."""

    odds: Floats
    totals: Mask
    agreed: bool

    @property
    def members(self) -> list[int]:
        return np.flatnonzero(self.odds > 0).tolist()


def strengths(lines: Lines) -> dict[str, Floats]:
    """The strength of each sign, for each line."""
    signs = dict.fromkeys(weights.LINE, np.zeros(len(lines.labels)))
    for measure in (own_label, label_among_others, like_counts, like_flags, like_measurements, like_identifiers):
        for sign, strength in measure(lines):
            signs[sign] = strength.astype(float)
    is_total = np.array([role_of(label) is Role.TOTAL for label in lines.labels], dtype=bool)
    # A sample's total is copied onto each of its rows, and a total in fractions is of some measure.
    signs["count_label"] *= 1 - is_total * np.maximum(signs["same_within_a_sample"], signs["fractions"] / 2)
    return signs


def line_odds(strengths: dict[str, Floats], use: Use) -> Floats:
    """The log odds that each line has this use, on its own evidence."""
    return np.sum([strength * float(weights.LINE[name][use]) for name, strength in strengths.items()], axis=0)


def with_neighbours(odds: Floats, passed_over: Mask, stops: Mask | None = None) -> Floats:
    """Each line's odds, plus those carried in from either side, up to the cost of a block's edge.

    The result is the score of the best division into blocks that counts the line, less the best that does not. Lines
    that are `passed_over` neither give nor take, and nothing is carried past those in `stops`.
    """
    positions = np.flatnonzero(~passed_over)
    result = odds.copy()
    for order in (positions, positions[::-1]):
        carried = 0.0
        for line, own in zip(order.tolist(), odds[order].tolist(), strict=True):
            result[line] += carried
            carried = min(max(carried + own, -weights.EDGE_OF_A_BLOCK), weights.EDGE_OF_A_BLOCK)
            if stops is not None and stops[line]:
                carried = 0.0
    return result


def find_block(lines: Lines, odds: Floats, use: Use, barred: Mask, forced: Mask, keep_sums: bool) -> Block:
    """The block of counts. `barred` lines hold names or were left out by the user, and `forced` lines were put in."""
    odds = np.select([forced, barred], [CERTAIN, -CERTAIN], odds)
    # The names' column and an empty spacer say nothing of their neighbours. Nor does a taxonomy before the samples.
    spacers = (lines.numeric & (lines.nonzero == 0) & (lines.looks == Shape.BLANK)) | barred | lines.second_measures
    if use is Use.SAMPLE:
        spacers |= ~lines.numeric & (np.cumsum(lines.numeric & (odds > 0)) == 0)
    available = lines.numeric & ~barred
    headed_total = np.array([role_of(label) is Role.TOTAL for label in lines.short_labels]) & available & ~forced
    members = (with_neighbours(odds, spacers | headed_total) > 0) & ~headed_total
    if use is Use.SPECIES:
        odds = odds + weights.AMID_THE_SPECIES * (np.convolve(members, np.ones(9))[4:-4] >= 7)

    # Totals that no header announces are known by their values. A line with a species' name is never one.
    species = lines.look(Shape.BINOMIAL, Shape.NUMBERED_SPECIES) & (use is Use.SPECIES)
    expected = lines.look(Shape.BLANK, Role.COUNT) & any(lines.labels)  # these need fewer bits of evidence
    tried = np.flatnonzero(members | headed_total | (expected & available))
    totals = headed_total.copy()
    grand_totals = sums.agrees_with_sum(lines.amounts, members) & available & ~species
    if not keep_sums and len(tried) > 2:
        need = np.select([species | forced, expected], [np.inf, 4], sums.SURE)[tried]
        amounts, headed = lines.amounts[:, tried].T, headed_total[tried]
        totals[tried] |= sums.sum_evidence(amounts, headed, need) >= need
        if use is Use.SPECIES:
            totals[tried] |= sums.group_evidence(amounts, headed, need) >= need
            totals[tried] |= sums.scattered_totals(amounts, need)
        grand_totals |= sums.agrees_with_sum(lines.amounts, members & ~totals) & available & ~species
        richness = sums.counts_the_others(lines.amounts, members & ~totals & ~grand_totals)
        totals |= (grand_totals | richness) & ~species & ~forced & ~barred
    agreed = bool((grand_totals & ~lines.look(Role.OTHER, Role.MEASURE)).any())
    # What follows a total may be the next block or a note on the last, so a total passes on no evidence.
    return Block(np.where(totals, -CERTAIN, with_neighbours(odds, spacers, stops=totals)), totals, agreed)


def without_sums(lines: Lines, columns: list[int], keep_sums: bool) -> list[int]:
    """These columns less the totals among them, by label or by value. A total alone is kept."""
    totals = np.array([role_of(lines.labels[column]) is Role.TOTAL for column in columns], dtype=bool)
    if len(columns) > 2 and not keep_sums:
        totals |= sums.sum_evidence(lines.amounts[:, columns].T, totals, np.full(len(columns), sums.SURE)) >= sums.SURE
    return [column for column, is_total in zip(columns, totals, strict=True) if not is_total] or columns[:1]
