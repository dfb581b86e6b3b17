"""Totals and subtotals that carry no label, known by being the sum of their neighbours."""

import numpy as np

from survey_app.model.survey import Floats, Ints, Mask

# A match is worth log2(1 + value) bits in each cell, the rough odds against hitting that value by chance.
# So these are odds of 8 to 1 and of about 1,000 to 1.
LIKELY = 3.0
SURE = 10.0
# Every match reaches this.
ANY_MATCH = 1e-9
# A total typed by hand has slips, but must be right in this share of its cells.
_MOST_CELLS = 0.75
# Sums are compared to this many decimal places. Values are capped, so that they then still fit in 64 bits.
_DECIMALS, _LARGEST_VALUE = 3, 1e13
_ROUNDING_ERROR, _MODULUS = 10.0**-_DECIMALS, 2**64
# Totals are large, so only this many of the largest lines are tried as totals with a slip.
_MOST_TRIED = 40


def sum_evidence(lines: Floats, known: Mask, need: Floats, searched: bool = True) -> Floats:
    """For each line (a row of `lines`), how strongly it is the sum of two or more of its neighbours, in bits.

    A line may sum the run before it, all that comes before it, or the run after it. Lines `known` to be totals, and
    those whose evidence reaches their `need`, are kept out of later sums. A line that counts the others that are
    not zero, as a row of richness does, is a total too.

    With `searched`, a run's evidence is lowered, since trying many starting lines makes a chance match likelier.
    """
    if (known | (need == np.inf)).all():  # as in a log whose every row has a name
        return np.zeros(len(lines))
    lines = np.nan_to_num(lines, posinf=0, neginf=0).clip(0, _LARGEST_VALUE)
    bits = np.log2(1 + lines).sum(1)
    others_present = np.count_nonzero(lines[~known], axis=0) - (lines > 0)
    is_richness = (lines == others_present).all(1) & (lines.max(1, initial=0) > 2)
    evidence = np.where(is_richness & ~known, bits, 0)
    total = known | (evidence >= need)
    # A sum of lines has the sum of their hashes, so a run costs one look-up.
    multipliers = np.random.default_rng(0).integers(1, _MODULUS // 2, lines.shape[1], dtype=np.uint64)
    hashes = (np.round(lines * 10**_DECIMALS).astype(np.uint64) * multipliers).sum(1).tolist()
    for order in (range(len(lines)), range(len(lines) - 1, -1, -1)):
        # `starts` gives, for each running sum of hashes so far, the number of lines that it covers.
        running, members, starts = 0, 0, {0: 0}
        for line in order:
            if total[line] or not hashes[line]:
                continue
            start = starts.get((running - hashes[line]) % _MODULUS)
            if start is not None and members - start > 1:
                # A run could start anywhere, and so has many chances to match. The whole table has one.
                discount = np.log2(members) if start and searched else 0
                evidence[line] = max(evidence[line], bits[line] - discount)
                total[line] = evidence[line] >= need[line]
            if not total[line]:
                running, members = (running + hashes[line]) % _MODULUS, members + 1
                starts[running] = members
    return np.maximum(evidence, _sums_with_slips(lines, total, need))


def group_evidence(lines: Floats, known: Mask, need: Floats) -> Floats:
    """For each line, how strongly it is one of a few subtotals that share all the other lines out between them.

    They may stand together at either end, or each beside its own group. Small ones prove little one by one.
    """
    lines = np.nan_to_num(lines, posinf=0, neginf=0).clip(0, _LARGEST_VALUE)
    used = np.flatnonzero(~known & lines.any(1))
    half, evidence = lines[used].sum(0) / 2, np.zeros(len(lines))
    most = len(used) // 3  # a subtotal and its parts take at least three lines
    if most < 2 or (half % 1).any():
        return evidence
    for end in (used[:most], used[::-1][:most]):
        reaches_half = np.flatnonzero((lines[end].cumsum(0) == half).all(1))
        if len(reaches_half) and reaches_half[0] > 0:
            evidence[end[: reaches_half[0] + 1]] = np.log2(1 + half).sum() - np.log2(len(used))
    matched = sum_evidence(lines, known, np.where(need < np.inf, ANY_MATCH, np.inf), searched=False)
    beside = (matched > 0) & (need < np.inf)
    if beside.sum() > 1 and (lines[beside].sum(0) == half).all():
        evidence[beside] = matched.sum(where=beside)
    return evidence if (need[evidence > 0] < np.inf).all() else np.zeros(len(lines))


def scattered_totals(lines: Floats, need: Floats) -> Mask:
    """The lines that are the sum of all those that never exceed them, wherever those stand, as Conifers may be."""
    found, sizes = np.zeros(len(lines), dtype=bool), lines.sum(1)
    for line in np.argsort(-np.where(need < np.inf, sizes, 0))[:_MOST_TRIED].tolist():
        parts = lines[(lines <= lines[line]).all(1) & (sizes > 0) & (sizes < sizes[line])]
        if len(parts) > 1 and np.array_equal(parts.sum(0), lines[line]):
            found[line] = _bits_and_slips(lines[line], parts, lines[line] > -np.inf)[0] >= 2 * need[line]
    return found


def _sums_with_slips(lines: Floats, total: Mask, need: Floats) -> Floats:
    """The evidence for lines that sum the run before or after them in most of their cells, though not in all."""
    evidence = np.zeros(len(lines))
    if lines.shape[1] < 4:  # one slip would leave it right in too few
        return evidence
    sizes = lines.sum(1)
    free = ~total & (sizes > 0)
    tried = np.flatnonzero(free & (need < np.inf))
    largest = tried[np.argsort(-sizes[tried], kind="stable")[:_MOST_TRIED]]
    for line in largest[::-1].tolist():  # subtotals first, so that they are out of the way of their total
        others = np.flatnonzero(free)
        for neighbours in (others[others < line][::-1], others[others > line]):
            within_reach = neighbours[np.cumsum(sizes[neighbours]) <= 2 * sizes[line]]  # slips hardly halve a total
            evidence[line] = max(evidence[line], _best_run(lines, line, within_reach))
        free[line] = evidence[line] < need[line]
    return evidence


def _best_run(lines: Floats, line: int, neighbours: Ints) -> float:
    """The bits for a line being the sum of its nearest few `neighbours`, or 0 where chance could explain it."""
    own = lines[line]
    if len(neighbours) < 2 or (lines[neighbours[:2]].sum(0) > own).sum() > (1 - _MOST_CELLS) * len(own):
        return 0.0
    parts = lines[neighbours]
    matches = np.abs(parts.cumsum(0) - own) < _ROUNDING_ERROR
    last = int(matches[1:].sum(1).argmax()) + 1
    bits, slips = _bits_and_slips(own, parts[: last + 1], matches[last])
    bits -= 3 * slips + np.log2(len(neighbours))  # 3 bits are about the odds against mistyping a cell
    return bits if bits >= SURE else 0.0


def _bits_and_slips(own: Floats, parts: Floats, matched: Mask) -> tuple[float, int]:
    """The evidence that a line is the sum of these parts, given the cells in which it is, and the number of the rest.

    Only some cells tell a sum from a copy of its largest part. If most rows of a log hold only males, only the rows
    with females show that Total is no copy of Males.
    """
    present = parts != 0
    telling = present.sum(0) > present[parts.sum(1).argmax()]
    for cells in (present.any(0) | (own != 0), telling):
        if (matched & cells).sum() < _MOST_CELLS * cells.sum():
            return 0, 0
    return np.log2(1 + own[matched & telling].clip(0)).sum(), (telling & ~matched).sum()


def agrees_with_sum(amounts: Floats, members: Mask) -> Mask:
    """Which columns are, within 2% in most rows, the sum of the members other than themselves."""
    others = amounts[:, members].sum(1, keepdims=True) - amounts * members
    matched = np.abs(amounts - others) <= 0.02 * others
    agrees = (matched & (amounts != 0)).sum(0) > (others != 0).sum(0) / 2
    for column in np.flatnonzero(agrees).tolist():
        parts = amounts.T[members & (np.arange(len(members)) != column)]
        agrees[column] = _bits_and_slips(amounts[:, column], parts, matched[:, column])[0] >= SURE
    return agrees


def counts_the_others(amounts: Floats, members: Mask) -> Mask:
    """Which columns are, in most rows, the number of other members that are not 0, as richness is."""
    others = np.count_nonzero(amounts[:, members], axis=1)[:, None] - ((amounts != 0) & members)
    matched = (amounts == others) & (others > 1)
    bits = (np.log2(1 + others) * matched).sum(0)
    return (matched.sum(0) >= _MOST_CELLS * (others > 1).sum(0)) & (bits >= SURE)
