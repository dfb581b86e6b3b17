"""Richness per site at equal effort. A cell is one site in one group. docs/comparing.md gives the method."""

import numpy as np
import pandas as pd

from survey_app.estimators.hypergeometric import chance_missed
from survey_app.model.survey import Floats, Ints, Units

# Up to this share of the cells may be left out, so that one site with a single visit does not cut the rest to one.
_SHARE_LEFT_OUT = 0.2
# A cell with this share of the others' effort costs them little, and is kept.
_NEAR_ENOUGH = 0.75
# A cell's units stand for one another if the largest has at most this many times the effort of the smallest.
_LIKE_UNITS = 1.5
_ROUNDING = 1e-9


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

    That effort is k whole units of the cell's n, and a share f of one more. A species in x units escapes the whole ones
    with chance C(n − x, k) / C(n, k), and its c individuals in the last with chance (1 − f)^c (Coleman 1981). Thinning
    by whole units allows for flocks. A cell whose units differ much in effort is thinned as one unit.
    """
    by_cell = pd.Series(effort_of_unit).groupby(cell_of_unit)
    are_alike = (by_cell.max() <= _LIKE_UNITS * by_cell.min()).to_numpy()
    sizes = np.where(are_alike, by_cell.size(), 1)
    kept = np.minimum(effort / by_cell.sum().to_numpy(), 1) * sizes
    whole = np.floor(kept + _ROUNDING)
    share = np.maximum(kept - whole, 0)

    cell = cell_of_unit[units.unit]
    records = pd.DataFrame({"cell": cell, "species": units.species, "unit": np.where(are_alike[cell], units.unit, 0)})
    records = records.assign(count=units.counts).groupby(["cell", "species", "unit"], as_index=False).sum()
    records["found_in_part"] = 1 - (1 - share[records["cell"]]) ** records["count"]
    found = records.groupby(["cell", "species"])["found_in_part"].agg(["size", "sum"]).reset_index()

    n, k = sizes[found["cell"]], whole[found["cell"]]
    missed = chance_missed(found["size"].to_numpy(), k, n) * (1 - found["sum"] / np.maximum(n - k, 1))
    return found[["cell", "species"]].assign(chance=1 - missed)
