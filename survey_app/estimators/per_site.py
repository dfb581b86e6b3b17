"""Richness per site at equal effort. A cell is one site in one group. docs/comparing.md gives the method."""

import numpy as np
import pandas as pd
from scipy.special import gammaln

from survey_app.model.survey import Floats, Ints, Units

# Up to this share of the cells may be left out, so that one site with a single visit does not cut the rest to one.
_SHARE_LEFT_OUT = 0.2
# A cell with this share of the others' effort costs them little, and is kept.
_NEAR_ENOUGH = 0.75
# A cell's units stand for one another if the largest has at most this many times the effort of the smallest.
_LIKE_UNITS = 1.5
# Where individuals come singly, over this share of the records of the rarest species are of one individual.
_MOST_RECORDS_OF_THE_RARE, _ALONE_WITHOUT_FLOCKS = 2, 2 / 3


def common_effort(efforts: pd.Series, groups: pd.Series, kept_in_each: int) -> float:
    """The effort to which cells are thinned. Each group keeps half of its cells, and `kept_in_each` if it has them."""
    by_group = efforts.groupby(groups)
    limit = min(
        efforts.quantile(_SHARE_LEFT_OUT, "lower"),
        by_group.quantile(0.5, "higher").min(),
        efforts[by_group.rank("first", ascending=False) <= kept_in_each].min(),
    )
    return float(efforts[efforts >= _NEAR_ENOUGH * limit].min())


def chances_found(units: Units, cell_of_unit: Ints, effort_of_unit: Floats, effort: float) -> pd.DataFrame:
    """The `chance` that each `species` of each `cell` would be found with only so much effort.

    That effort is k of the cell's n units, where k need not be whole. A species in x units escapes them with chance
    C(n − x, k) / C(n, k), which allows for flocks. If k is under 1, the c individuals in one unit escape with chance
    (1 − k)^c (Coleman 1981), which takes them as independent: `in_flocks` is the chance if they are not. A cell whose
    units differ much in effort is thinned as one unit.
    """
    by_cell = pd.Series(effort_of_unit).groupby(cell_of_unit)
    are_alike = (by_cell.max() <= _LIKE_UNITS * by_cell.min()).to_numpy()
    sizes = np.where(are_alike, by_cell.size(), 1)
    kept = np.minimum(effort * sizes / by_cell.sum().to_numpy(), sizes)

    cell = cell_of_unit[units.unit]
    records = pd.DataFrame({"cell": cell, "species": units.species, "unit": np.where(are_alike[cell], units.unit, 0)})
    records = records.assign(count=units.counts).groupby(["cell", "species", "unit"], as_index=False).sum()
    share, count = kept.clip(max=1)[records["cell"]], records["count"]
    records["singly"] = 1 - (1 - share) ** count
    records["in_flocks"] = 1 - (1 - share) * (1 - share * _share_alone(records)) ** (count - 1)
    found = records.groupby(["cell", "species"], as_index=False).agg(
        {"unit": "size", "singly": "sum", "in_flocks": "sum"}
    )

    x, n, k = found["unit"].to_numpy(), sizes[found["cell"]], kept[found["cell"]]
    # ln Γ is infinite at 0, so a species that is in too many units to escape has no chance of it.
    missed = np.exp(gammaln(n - x + 1) - gammaln(np.maximum(n - x - k + 1, 0)) - gammaln(n + 1) + gammaln(n - k + 1))
    chance, in_flocks = (np.where(k < 1, found[column] / n, 1 - missed) for column in ("singly", "in_flocks"))
    return found[["cell", "species"]].assign(chance=chance, in_flocks=in_flocks)


def _share_alone(records: pd.DataFrame) -> float:
    """One over the size of a flock. A rare species is seldom met twice in a unit, so its counts are its flocks."""
    rare = records["count"][records.groupby("species")["count"].transform("size") <= _MOST_RECORDS_OF_THE_RARE]
    alone = float((rare == 1).mean())
    return alone if alone < _ALONE_WITHOUT_FLOCKS else 1
