"""Whether the rows of a log are in the order of sighting."""

from enum import IntEnum

import numpy as np
from scipy.special import gammaln

from survey_app.reading.layout.table import combine
from survey_app.survey import Ints

# The odds, as a natural logarithm, beyond which an arrangement is not put down to chance.
_UNLIKELY = np.log(1e-3)


class Order(IntEnum):
    NONE = 0
    VISITS = 1  # known between visits or sites, but not within them
    KNOWN = 2


def looks_sorted(species: Ints, blocks: Ints) -> bool:
    """Whether, inside each block, the rows are grouped by species or alphabetical beyond what chance explains.

    Species are numbered alphabetically, and rows come block by block.
    """
    if len(species) < 3:
        return False
    new_block = np.diff(blocks) != 0
    changes = (np.diff(species) != 0) & ~new_block
    cells = combine(blocks, species)
    rows, runs = np.bincount(cells), 1 + int(changes.sum() + new_block.sum())
    if runs > len(rows) + len(rows) // 10:  # a few rows may have been added after sorting
        return False
    block_of = np.zeros(len(rows), dtype=np.int64)
    block_of[cells] = np.unique(blocks, return_inverse=True)[1]
    kinds, sizes = np.bincount(block_of), np.bincount(block_of, rows)
    grouped = gammaln(kinds + 1).sum() + gammaln(rows + 1).sum() - gammaln(sizes + 1).sum()
    slips = (runs - len(rows)) * np.log(len(species))
    steps = np.diff(species)[changes]
    one_way = len(steps) > 0 and max(np.mean(steps > 0), np.mean(steps < 0)) >= 0.95
    return bool(grouped + slips - one_way * gammaln(kinds + 1).sum() < _UNLIKELY)
