"""Whether the rows of a log are in the order of sighting."""

from enum import IntEnum

import numpy as np
from scipy.special import gammaln

from survey_app.model.numbering import ranked
from survey_app.model.survey import Floats, Ints
from survey_app.reading.tables.table import combine

# The odds, as a natural logarithm, beyond which an arrangement is not put down to chance.
_UNLIKELY = np.log(1e-3)
# A few rows may have been added after sorting: up to one stray run for every ten species.
_SPECIES_PER_SLIP = 10
# With this share of its steps in one direction, a list is alphabetical.
_ONE_WAY = 0.95
# Any two rows are in some alphabetical order.
_FEWEST_ROWS = 3


class Order(IntEnum):
    NONE = 0
    VISITS = 1  # known between visits or sites, but not within them
    KNOWN = 2


def in_sequence(*keys: Ints | Floats) -> tuple[Ints, Ints]:
    """The rows in order of their keys, with ties as they came; and for each row, the rank of its keys."""
    falls, changes = np.zeros((2, max(len(keys[0]) - 1, 0)), dtype=bool)
    for key in keys:
        falls |= ~changes & (key[1:] < key[:-1])
        changes |= key[1:] != key[:-1]
    moments = np.zeros(len(keys[0]), dtype=np.int64)
    if not falls.any():  # most files are in order already
        np.cumsum(changes, out=moments[1:])
        return np.arange(len(moments)), moments
    sequence = np.lexsort(keys[::-1])
    changes[:] = False
    for key in keys:
        in_order = key[sequence]
        changes |= in_order[1:] != in_order[:-1]
    moments[sequence[1:]] = np.cumsum(changes)
    return sequence, moments


def looks_sorted(species: Ints, blocks: Ints) -> bool:
    """Whether, inside each block, the rows are grouped by species or alphabetical beyond what chance explains.

    Species are numbered alphabetically, and rows come block by block.
    """
    if len(species) < _FEWEST_ROWS:
        return False
    new_block = np.diff(blocks) != 0
    changes = (np.diff(species) != 0) & ~new_block
    cells = combine(blocks, species)
    rows, runs = np.bincount(cells), 1 + int(changes.sum() + new_block.sum())
    if runs > len(rows) + len(rows) // _SPECIES_PER_SLIP:
        return False
    block_of = np.zeros(len(rows), dtype=np.int64)
    block_of[cells] = ranked(blocks)[1]
    richness, sizes = np.bincount(block_of), np.bincount(block_of, rows)
    # The log of the chance that shuffled rows would have each species in one run: S! ∏ nᵢ! / N! in each block.
    orders_of_species = gammaln(richness + 1).sum()
    log_chance = orders_of_species + gammaln(rows + 1).sum() - gammaln(sizes + 1).sum()
    log_chance += (runs - len(rows)) * np.log(len(species))  # a stray run could be at any row
    steps = np.diff(species)[changes]
    if len(steps) > 0 and max(np.mean(steps > 0), np.mean(steps < 0)) >= _ONE_WAY:
        log_chance -= orders_of_species  # only one of them is alphabetical
    return bool(log_chance < _UNLIKELY)
