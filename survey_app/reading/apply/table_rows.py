"""One table's share of the survey: its rows in order, with their sample units."""

from typing import Any

import numpy as np
import pandas as pd

from survey_app.model.label_order import natural_ranks
from survey_app.model.survey import MAX_INDIVIDUALS, Floats, Ints, Mask
from survey_app.options import Options
from survey_app.reading.apply.grouping import group_labels
from survey_app.reading.apply.records.events import portal_numbers
from survey_app.reading.apply.records.ledger import Entries, Order
from survey_app.reading.apply.records.ordering import in_sequence, judge_order
from survey_app.reading.apply.units.sampling import Sampling
from survey_app.reading.apply.units.unit_effort import EffortColumns, figures_by_entry
from survey_app.reading.cells.cell_numbers import parse_numbers

# A row with no time sorts before any other of its day, whatever their time zones.
_NO_TIME = -1e9


def table_rows(sampling: Sampling, effort: EffortColumns | None, options: Options) -> pd.DataFrame:
    """As in `Sightings`, but with each row's time of day, its effort and the labels of its groups still beside it.

    `effort` is that of the survey. A table's effort of another kind cannot be added to it, and so is unknown.
    """
    entries, roles, live = sampling.entries, sampling.entries.roles, sampling.entries.live
    places = [key.source for key in sampling.keys if key.source]
    if places and not roles.is_matrix and not live.all():  # a row with no species and no place is no sign of a sample
        entries.gone |= ~live & ~np.any([entries.of(source) for source in (entries.species, *places)], axis=0)
    coarse, fine = _sort_keys(entries)
    sequence, moments = in_sequence(entries.phase, coarse, fine)
    if roles.stored:
        entries.orders = {phase: Order[name] for phase, name in roles.stored.orders.items()}
        visits, entries.sorted_by_name = roles.stored.visit, roles.stored.sorted_by_name
    else:
        entries.orders = judge_order(entries, moments, _in_order(sequence, live), options)
        visits = moments if entries.date else np.full(entries.size, -1)
    if roles.layout == "tally" and not (entries.site or entries.groups or roles.visit or roles.date):
        again = pd.DataFrame({"species": entries.taxon, "phase": entries.phase, "live": live}).duplicated().to_numpy()
        entries.mention(again, "listed_twice", "species that are listed again were added up", entries.species)
    # An amount that is far over the limit stays over it, and still fits an integer.
    counts = np.where(live & (entries.count > 0), entries.count, 0).clip(max=2 * MAX_INDIVIDUALS)
    columns: dict[str, Any] = {
        "species": np.where(live, entries.taxon, -1),
        "count": np.ceil(counts, out=counts).astype(np.int64),
        "phase": entries.phase,
        "day": entries.days.astype("datetime64[s]"),
        "seconds": fine,
        "unit": sampling.unit_of_entry,
        "visit": visits,
        "row": entries.row.astype(np.int32),
        **group_labels(entries),
    }
    if roles.unit_sizes:
        columns["unit_size"] = parse_numbers(roles.unit_sizes.values).values[entries.of(roles.unit_sizes)]
    if effort and sampling.effort and sampling.effort.name == effort.name:
        columns |= figures_by_entry(entries, sampling.effort)
    kept, size = _in_order(sequence, ~entries.gone), int((~entries.gone).sum())
    constants = {"unit_size": np.broadcast_to(1.0, size), "group": np.broadcast_to(0, size)}  # which are stored once
    return pd.DataFrame(constants | {name: columns.pop(name)[kept] for name in list(columns)}, copy=False)


def _in_order(sequence: Ints, wanted: Mask) -> Ints | slice:
    """A long log that is in order gets a slice, which copies nothing."""
    return slice(None) if wanted.all() and (sequence[1:] > sequence[:-1]).all() else sequence[wanted[sequence]]


def _sort_keys(entries: Entries) -> tuple[Ints, Floats]:
    """The day and the time or, in a sound classifier's output with no dates, the recording and the offset in it."""
    portal, site = entries.roles.portal, entries.site
    coarse, fine = np.zeros(entries.size, dtype=np.int64), np.zeros(entries.size)
    if entries.table.verbatim:
        return coarse, fine
    if entries.date or not (portal and portal.offset):
        return entries.days.view(np.int64), np.fmax(entries.seconds, _NO_TIME)
    if site:
        coarse = natural_ranks(site.values.to_pylist())[entries.of(site)]
    offsets = portal_numbers(entries, portal.offset)
    return coarse, fine if offsets is None else np.nan_to_num(offsets)
