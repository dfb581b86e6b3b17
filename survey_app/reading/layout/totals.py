"""Totals and subtotals that carry no label, known by being the sum of their neighbours."""

import numpy as np

from survey_app.survey import Floats, Mask

# A match is worth log2(1 + value) bits in each cell, the rough odds against hitting that value by chance.
LIKELY = 3.0
SURE = 10.0
# A total typed by hand is a little off in places, and now and then far off.
_SLIP, _MOST_ROWS = 0.02, 0.75


def sum_evidence(lines: Floats, known: Mask, need: Floats, searched: bool = True) -> Floats:
    """For each line (a row of `lines`), how strongly it is the sum of two or more of its neighbours, in bits.

    A line may sum the run before it, all that comes before it, or the run after it. Lines `known` to be totals, and
    those whose evidence reaches their `need`, are kept out of later sums. A line that counts the others that are
    not zero, as a row of richness does, is a total too. Unless `searched`, a run is not discounted for its many starts.
    """
    lines = np.nan_to_num(lines, posinf=0, neginf=0).clip(0, 1e13)
    # Lines are compared by a random projection, exact in 64-bit arithmetic, so that each run costs one look-up.
    weights = np.random.default_rng(0).integers(1, 2**63, lines.shape[1], dtype=np.uint64)
    prints = (np.round(lines * 1000).astype(np.uint64) * weights).sum(1).tolist()
    bits = np.log2(1 + lines).sum(1)
    counts_others = (lines == np.count_nonzero(lines[~known], axis=0) - (lines > 0)).all(1) & (
        lines.max(1, initial=0) > 2
    )
    evidence = np.where(counts_others & ~known, bits, 0)
    total = known | (evidence >= need)
    for order in (range(len(lines)), range(len(lines) - 1, -1, -1)):
        running, members, starts = 0, 0, {0: 0}
        for line in order:
            if total[line] or not prints[line]:
                continue
            start = starts.get((running - prints[line]) % 2**64)
            if start is not None and members - start > 1:
                # A run could start anywhere, and so has many chances to match. The whole table has one.
                evidence[line] = max(evidence[line], bits[line] - (np.log2(members) if start and searched else 0))
                total[line] = evidence[line] >= need[line]
            if not total[line]:
                running, members = (running + prints[line]) % 2**64, members + 1
                starts[running] = members
    return evidence


def agrees_with_sum(amounts: Floats, members: Mask) -> Mask:
    """Which columns are, in nearly every row, the sum of the members other than themselves. Real totals have slips."""
    others = amounts[:, members].sum(1, keepdims=True) - amounts * members
    several = np.count_nonzero(amounts[:, members], axis=1)[:, None] - ((amounts != 0) & members) > 1
    matched, either = np.abs(amounts - others) <= _SLIP * others, (amounts != 0) | (others != 0)
    return _mostly(matched, several, amounts) & ((matched & either).sum(0) >= _MOST_ROWS * either.sum(0))


def counts_the_others(amounts: Floats, members: Mask) -> Mask:
    """Which columns are, in nearly every row, the number of other members that are not 0, as richness is."""
    others = np.count_nonzero(amounts[:, members], axis=1)[:, None] - ((amounts != 0) & members)
    return _mostly(amounts == others, others > 1, amounts)


def _mostly(matched: Mask, telling: Mask, amounts: Floats) -> Mask:
    bits = (np.log2(1 + amounts.clip(0)) * (matched & telling)).sum(0)
    return ((matched & telling).sum(0) >= _MOST_ROWS * telling.sum(0)) & (bits >= SURE)


def summed_run(amounts: Floats, total: int, possible: Mask) -> Mask:
    """The neighbouring columns, of those `possible`, that a column is the sum of. None, if there are no such two."""
    at = np.flatnonzero(possible & amounts.any(0))
    ends = np.round(np.append(0, amounts[:, at].sum(0).cumsum()), 3)
    starts = {end: i for i, end in enumerate(ends.tolist())}
    run = np.zeros(len(possible), dtype=bool)
    for last, start in enumerate(np.round(ends - amounts[:, total].sum(), 3).tolist()):
        if last - (first := starts.get(start, last)) > 1:
            run[at[first:last]] = True
            if agrees_with_sum(amounts, run)[total]:
                return run
            run[:] = False
    return run
