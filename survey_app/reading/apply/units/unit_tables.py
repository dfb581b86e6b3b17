"""Rows of sightings gathered into their sample units."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from survey_app.model.design import Design
from survey_app.model.gathering import summed
from survey_app.model.numbering import ranked
from survey_app.model.survey import Ints, Mask, Units
from survey_app.reading.apply.sightings import Sightings
from survey_app.reading.words.unit_words import IN_TIME


@dataclass(frozen=True, eq=False)
class UnitOrder:
    """The units' `ids` and `days` in order, and the position in that order of each row's unit."""

    ids: Ints
    days: NDArray[np.datetime64]
    of_row: Ints


def has_units(sightings: Sightings) -> bool:
    """Incidence frequencies say how many units hold each species, but not which."""
    return sightings.design is not None and sightings.rows["unit_size"].to_numpy().max(initial=1) == 1


def order_units(rows: pd.DataFrame) -> UnitOrder:
    """By the day on which each unit starts, and then as in the file. Undated ones come first, as their rows do."""
    ids, of_row = ranked(rows["unit"].to_numpy())
    days = np.full(len(ids), "NaT", dtype="datetime64[D]")
    days[of_row[::-1]] = rows["day"].to_numpy()[::-1]  # backwards, so that each unit keeps its first row's day
    order = np.argsort(days.astype(np.int64), kind="stable")
    positions = np.empty_like(order)
    positions[order] = np.arange(len(order))
    return UnitOrder(ids[order], days[order], positions[of_row])


def gather(names: tuple[str, ...], unit_order: UnitOrder, species: Ints, counts: Ints, design: Design) -> Units:
    """The units that these rows make. They are in order of time if their days differ, or if they are visits."""
    dated = unit_order.days[~np.isnat(unit_order.days)]
    if design.effort and design.effort.ran_together:  # a camera is not later than another because its first animal is
        dated = dated[:0]
    in_time = len(dated) > 1 and dated[0] < dated[-1]
    return Units(
        names,
        *summed(unit_order.of_row, species, counts, len(names)),
        ids=unit_order.ids,
        ordered=in_time or design.noun in IN_TIME,
        days=unit_order.days if in_time else None,
        design=design,
        only_day=dated[0] if len(dated) and not in_time else None,
    )


def in_phases(
    all_units: Units, unit_order: UnitOrder, species: Ints, counts: Ints, in_first: Mask, whole_units: bool
) -> tuple[Units, int]:
    """The first sample's units and then the follow-up's, and the number of the former.

    A plot that was surveyed in both phases is a unit of each, unless `whole_units` keeps it in the first.
    """
    early, late = (np.bincount(unit_order.of_row[rows], minlength=all_units.size) > 0 for rows in (in_first, ~in_first))
    if whole_units:
        late &= ~early
    order = np.concatenate([np.flatnonzero(early), np.flatnonzero(late)])
    n = int(early.sum())
    if np.array_equal(order, np.arange(all_units.size)):
        return all_units, n
    units = all_units.take(order)
    if len(order) > all_units.size:
        early_position, late_position = np.cumsum(early) - 1, n + np.cumsum(late) - 1
        position = np.where(in_first, early_position[unit_order.of_row], late_position[unit_order.of_row])
        unit, species, counts = summed(position, species, counts, len(all_units.names))
        units = replace(units, unit=unit, species=species, counts=counts)
    return units, n
