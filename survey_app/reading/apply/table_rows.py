"""One table's share of the survey: its rows in order, with their sample units."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from survey_app.model.design import Design
from survey_app.model.label_order import natural_ranks
from survey_app.model.survey import MAX_INDIVIDUALS, Floats, Ints, Mask
from survey_app.options import Options
from survey_app.phrases import counted
from survey_app.reading.apply.records.events import portal_numbers
from survey_app.reading.apply.records.ledger import Entries
from survey_app.reading.apply.records.ordering import Order, in_sequence, looks_sorted
from survey_app.reading.apply.units.sampling import Sampling
from survey_app.reading.cells.cell_numbers import parse_numbers

# Where more of the rows than this share their time with the one before, the file's own order matters.
_MANY_TIES = 1 / 20
# A row with no time sorts before any other of its day, whatever their time zones.
_NO_TIME = -1e9
# A tally has at most this many rows to a species, on average. A log has many for each common species.
_TALLY_ROWS = 1.25

# Some entries, in some order. All of them, as they stand, are a slice, because that copies nothing.
Selection = Ints | slice


@dataclass(frozen=True)
class TableRows:
    """`rows` has species (−1 for an absence), count, phase, day, unit (−1 for none), unit_size, visit and group.
    It also has the `row` of the table's body that each comes from.

    `orders` holds each phase's order. `design` describes the sample units. `sorted_by_name` says that sorting lost
    the order. `seconds` is each row's time of day, where the rows are ordered by date.
    """

    rows: pd.DataFrame
    orders: dict[int, Order]
    design: Design | None
    sorted_by_name: bool
    seconds: Floats | None


def make_table_rows(sampling: Sampling, species: Ints, groups: Ints, options: Options) -> TableRows:
    entries = sampling.entries

    live = entries.live
    coarse, fine = _sort_keys(entries)
    sequence, moments = in_sequence(entries.phase, coarse, fine)
    is_in_order = bool((sequence[1:] > sequence[:-1]).all())

    def in_order(wanted: Mask) -> Selection:
        return slice(None) if is_in_order and wanted.all() else sequence[wanted[sequence]]

    visits = moments if entries.date else np.full(len(live), -1)
    if stored := entries.roles.stored:
        orders, by_name = {phase: Order[name] for phase, name in stored.orders.items()}, stored.sorted_by_name
        visits, groups = stored.visit, np.where(stored.has_no_group & bool(entries.groups), -1, groups)
    else:
        orders, by_name = _judge_order(entries, species, moments, in_order(live), options)
    design = sampling.design()
    _mention_species_listed_twice(entries, species)
    frame = {
        "species": species if live.all() else np.where(live, species, -1),
        "count": _whole_counts(entries.count, live),
        "phase": entries.phase,
        "day": entries.days.astype("datetime64[s]"),
        "unit": sampling.unit_of_entry,
        "unit_size": _unit_sizes(entries),
        "visit": visits,
        "group": groups,
        "row": entries.row.astype(np.int32),
    }
    kept = in_order(~entries.gone)
    rows = pd.DataFrame({name: frame.pop(name)[kept] for name in list(frame)}, copy=False)
    seconds = fine[kept] if entries.date and not entries.table.verbatim else None
    return TableRows(rows, orders, design, by_name, seconds)


def _whole_counts(amounts: Floats, live: Mask) -> Ints:
    """Each amount rounded up, or 0 if it is missing or left out. One far over the limit stays over it."""
    counts = np.where(live & (amounts > 0), amounts, 0)
    np.minimum(counts, 2 * MAX_INDIVIDUALS, out=counts)
    return np.ceil(counts, out=counts).astype(np.int64)


def _unit_sizes(entries: Entries) -> Floats:
    """How many sample units each entry's unit stands for. Nearly always it is 1, which is stored just once."""
    if sizes := entries.roles.unit_sizes:
        return parse_numbers(sizes.values).values[entries.of(sizes)]
    return np.broadcast_to(1.0, entries.size)


def _mention_species_listed_twice(entries: Entries, species: Ints) -> None:
    roles = entries.roles
    if roles.layout == "tally" and not (entries.site or entries.groups or roles.visit or roles.date):
        again = pd.DataFrame({"species": species, "phase": entries.phase, "live": entries.live}).duplicated().to_numpy()
        if (again & entries.live).any():
            cells = entries.cells(again & entries.live, entries.species)
            entries.note("listed_twice", f"some species are listed again ({cells}), and their counts were added up.")


def _sort_keys(entries: Entries) -> tuple[Ints, Floats]:
    """The day and the time or, in a sound classifier's output with no dates, the recording and the offset in it."""
    portal = entries.roles.portal
    if entries.table.verbatim:
        return np.zeros(entries.size, dtype=np.int64), np.zeros(entries.size)
    if portal and portal.offset and entries.date is None:
        recordings = np.zeros(entries.size, dtype=np.int64)
        if entries.site:
            recordings = natural_ranks(entries.site.values.to_pylist())[entries.of(entries.site)]
        offsets = portal_numbers(entries, portal.offset)
        return recordings, np.zeros(len(recordings)) if offsets is None else np.nan_to_num(offsets)
    return entries.days.view(np.int64), np.fmax(entries.seconds, _NO_TIME)


def _judge_order(
    entries: Entries, species: Ints, moments: Ints, sequence: Selection, options: Options
) -> tuple[dict[int, Order], bool]:
    """How well each phase's order is known, and whether the rows look sorted by name.

    `sequence` lists the live entries in order of time, and entries of one date and time share their `moments`.
    """
    roles = entries.roles
    seen, counts = species[sequence], entries.count[sequence]
    times, phase_of_entry = moments[sequence], entries.phase[sequence]
    phases = np.flatnonzero(np.bincount(phase_of_entry)).tolist()
    timed = bool((entries.date and not entries.table.verbatim) or (roles.portal and roles.portal.offset))
    is_tally_by_site = entries.site is not None and roles.layout == "tally"
    if roles.layout != "log":
        has_visits = timed or (is_tally_by_site and options.trust_order)
        return dict.fromkeys(phases, Order.VISITS if has_visits else Order.NONE), False
    if options.trust_order or not len(seen):
        return dict.fromkeys(phases, Order.KNOWN), False
    if roles.portal and not timed:
        entries.note(
            "unknown_order", "the export has no dates, so the order of its sightings is unknown (--trust-order)."
        )
        return dict.fromkeys(phases, Order.NONE), False

    order = Order.KNOWN
    tied = (times[1:] == times[:-1]) & (seen[1:] != seen[:-1])
    if not timed or tied.sum() > len(tied) * _MANY_TIES:
        order = _order_left_by_sorting(entries, species, moments, sequence, timed)
    if order is not Order.KNOWN:
        within = " within each date or site" if order is Order.VISITS else ""
        entries.note(
            "sorted_by_name",
            f"the rows look sorted by name, so their order{within} can't be trusted, and what depends on it is not "
            "reported. If they really are in order of sighting, say so (--trust-order).",
            warning=order is Order.NONE,
        )
    elif timed and _is_one_visits_totals(seen, counts, times):
        return dict.fromkeys(phases, Order.VISITS), False
    elif timed and tied.any():
        entries.note(
            "tied_times",
            f"{counted(int(tied.sum()), 'row')} with the same date and time as the row before kept the file's order.",
        )
    orders = dict.fromkeys(phases, order)
    if not timed and (len(phases) > 1 or entries.table.verbatim):
        for phase in phases:
            if _is_tally(seen[phase_of_entry == phase], counts[phase_of_entry == phase]):
                orders[phase] = Order.NONE
    return orders, order is not Order.KNOWN


def _order_left_by_sorting(entries: Entries, species: Ints, moments: Ints, sequence: Selection, timed: bool) -> Order:
    """A log that is sorted by name, as a whole or within each date or site, has only the order of those left."""
    as_filed = np.flatnonzero(entries.live)
    by_phase = as_filed[np.argsort(entries.phase[as_filed], kind="stable")]
    if looks_sorted(species[by_phase], entries.phase[by_phase]):
        return Order.VISITS if timed else Order.NONE
    if not (timed or entries.site):
        return Order.KNOWN
    blocks = moments[sequence]
    if entries.site:
        site_changes = np.diff(entries.of(entries.site)[sequence]) != 0
        blocks = blocks + np.cumsum(np.append(0, site_changes))
    return Order.VISITS if looks_sorted(species[sequence], blocks) else Order.KNOWN


def _is_one_visits_totals(species: Ints, counts: Floats, moments: Ints) -> bool:
    """A tally with the same date on every row looks like a log. A few of its species may be listed twice."""
    return np.ptp(moments) == 0 and counts.max() > 1 and len(species) <= _TALLY_ROWS * len(np.unique(species))


def _is_tally(species: Ints, counts: Floats) -> bool:
    """One phase of a log may be a tally: each species on one row, with its count."""
    return len(species) > 1 and len(np.unique(species)) == len(species) and counts.max() > 1
