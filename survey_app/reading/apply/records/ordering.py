"""Whether the rows of a log are in the order of sighting."""

import numpy as np
from scipy.special import gammaln

from survey_app.model.numbering import combine, ranked
from survey_app.model.survey import Floats, Ints
from survey_app.options import Options
from survey_app.reading.apply.records.ledger import Entries, Order

# The odds, as a natural logarithm, beyond which an arrangement is not put down to chance.
_UNLIKELY = np.log(1e-3)
# A few rows may have been added after sorting: up to one stray run for every ten species.
_SPECIES_PER_SLIP = 10
# With this share of its steps in one direction, a list is alphabetical.
_ONE_WAY = 0.95
# Where more of the rows than this share their time with the one before, the file's own order matters.
_MANY_TIES = 1 / 20
# A tally has at most this many rows to a species, on average. A log has many for each common species.
_TALLY_ROWS = 1.25


def in_sequence(*keys: Ints | Floats) -> tuple[Ints, Ints]:
    """The rows in order of their keys, with ties as they came; and for each row, the rank of its keys."""
    falls, changes = np.zeros((2, max(len(keys[0]) - 1, 0)), dtype=bool)
    for key in keys:
        falls |= ~changes & (key[1:] < key[:-1])
        changes |= key[1:] != key[:-1]
    sequence = np.arange(len(keys[0]))
    if falls.any():  # most files are in order already, and a long one is slow to sort
        sequence = np.lexsort(keys[::-1])
        changes = np.any([np.diff(key[sequence]) != 0 for key in keys], axis=0)
    moments = np.zeros(len(sequence), dtype=np.int64)
    moments[sequence[1:]] = np.cumsum(changes)
    return sequence, moments


def looks_sorted(species: Ints, blocks: Ints) -> bool:
    """Whether, inside each block, the rows are grouped by species or alphabetical beyond what chance explains.

    Species are numbered alphabetically, and rows come block by block.
    """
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


def judge_order(entries: Entries, moments: Ints, sequence: Ints | slice, options: Options) -> dict[int, Order]:
    """How well each phase's order is known.

    `sequence` lists the live entries in order of time, and entries of one date and time share their `moments`.
    """
    roles = entries.roles
    seen, counts = entries.taxon[sequence], entries.count[sequence]
    times, phase_of = moments[sequence], entries.phase[sequence]
    phases = np.flatnonzero(np.bincount(phase_of)).tolist()
    timed = entries.is_dated or bool(roles.portal and roles.portal.offset)
    if roles.layout != "log":
        has_visits = timed or (options.trust_order and entries.site and roles.layout == "tally")
        return dict.fromkeys(phases, Order.VISITS if has_visits else Order.NONE)
    if options.trust_order or not len(seen):
        return dict.fromkeys(phases, Order.KNOWN)
    if roles.portal and not timed:
        message = "the export has no dates, so the order of its sightings is unknown (--trust-order)."
        entries.note("unknown_order", message)
        return dict.fromkeys(phases, Order.NONE)

    order = Order.KNOWN
    ties = np.count_nonzero((times[1:] == times[:-1]) & (seen[1:] != seen[:-1]))
    if not timed or ties > (len(seen) - 1) * _MANY_TIES:
        order = _order_left_by_sorting(entries, times, sequence, timed)
    if order is not Order.KNOWN:
        entries.sorted_by_name = True
        within = " within each date or site" if order is Order.VISITS else ""
        entries.note(
            "sorted_by_name",
            f"the rows look sorted by name, so their order{within} can't be trusted, and what depends on it is not "
            "reported. If they really are in order of sighting, say so (--trust-order).",
            warning=order is Order.NONE,
        )
    elif timed and np.ptp(times) == 0 and _is_tally(seen, counts, _TALLY_ROWS):  # with one date on every row
        return dict.fromkeys(phases, Order.VISITS)
    orders = dict.fromkeys(phases, order)
    if not timed and (len(phases) > 1 or entries.table.verbatim):
        for phase in phases:  # one phase of a log may be a tally
            if np.sum(phase_of == phase) > 1 and _is_tally(seen[phase_of == phase], counts[phase_of == phase]):
                orders[phase] = Order.NONE
    return orders


def _order_left_by_sorting(entries: Entries, times: Ints, sequence: Ints | slice, timed: bool) -> Order:
    """A log that is sorted by name, as a whole or within each date or site, has only the order of those left."""
    species, as_filed = entries.taxon, np.flatnonzero(entries.live)
    by_phase = as_filed[np.argsort(entries.phase[as_filed], kind="stable")]
    if looks_sorted(species[by_phase], entries.phase[by_phase]):
        return Order.VISITS if timed else Order.NONE
    if entries.site:
        times = times + np.cumsum(np.append(0, np.diff(entries.of(entries.site)[sequence]) != 0))
    return Order.VISITS if (timed or entries.site) and looks_sorted(species[sequence], times) else Order.KNOWN


def _is_tally(species: Ints, counts: Floats, rows_to_a_species: float = 1) -> bool:
    return bool(counts.max() > 1 and len(species) <= rows_to_a_species * len(np.unique(species)))
