"""The species gained and lost over the years, and whether chance could explain each."""

import numpy as np
import pandas as pd

from survey_app.estimators.hypergeometric import chance_missed
from survey_app.estimators.linear_model import ALPHA
from survey_app.model.survey import Floats

# With this many periods, a species of just one of them is a visitor, unless chance is an unlikely cause.
_PERIODS_TO_KNOW_VISITORS = 4


def gained_and_lost(units: pd.DataFrame, records: pd.DataFrame, full: tuple[int, int]) -> pd.DataFrame:
    """Each species that is gained or lost, with its change, first and last period, units, p_value and could_be_chance.

    `units` has each sample unit's period (0, 1 and so on), effort, site and stratum, and `records` has a row for each
    species in each unit. `full` are the first and the last period that were surveyed in full. P is two-sided, and
    must be under 0.05 over the number of species. A species of the middle periods alone is neither gained nor lost.
    """
    records = records.join(units, on="unit")
    table = records.groupby("species")["period"].agg(first="min", last="max", units="size")
    last_period, limit = units["period"].max(), ALPHA / len(table)
    clumping = _clumping(units[units["period"].between(*full)], records[records["period"].between(*full)])
    backwards = [frame.assign(period=last_period - frame["period"]) for frame in (units, records)]
    loss = 2 * np.exp(_log_chance_of_absence(units, records) / clumping)
    gain = 2 * np.exp(_log_chance_of_absence(*backwards) / clumping)

    came_late, left_early = table["first"] > full[0], table["last"] < full[1]
    # A species that was missed at the start by chance, and is surely gone, was there all along.
    is_lost = left_early & (~came_late | ((loss < limit) & (gain >= limit)))
    is_gained = came_late & (~left_early | ((gain < limit) & (loss >= limit)))
    table = table.assign(change=np.where(is_lost, "lost", "gained"), p_value=np.where(is_lost, loss, gain))
    table["could_be_chance"] = table["p_value"] >= limit
    is_visitor = (table["first"] == table["last"]) & (last_period + 1 >= _PERIODS_TO_KNOW_VISITORS)
    is_visitor &= table["could_be_chance"] | (came_late & left_early)
    table = table[(is_lost | is_gained) & ~is_visitor].reset_index()
    table = table.sort_values(["p_value", "units", "species"], ascending=[True, False, True], ignore_index=True)
    return table.assign(p_value=table["p_value"].clip(upper=1))


def _log_chance_of_absence(units: pd.DataFrame, records: pd.DataFrame) -> pd.Series:
    """For each species, ln of the chance that the units after its last period would all miss it, if nothing changed.

    The units of a stratum, such as a site, are alike. Later units with less effort count as fewer.
    """
    by_period = units.pivot_table("effort", "stratum", "period", ["size", "sum"], fill_value=0)
    sizes, efforts = (by_period[total].cumsum(axis=1).to_numpy() for total in ("size", "sum"))
    records = records.assign(last=records.groupby("species")["period"].transform("max"))
    found = records.groupby(["species", "stratum", "last"], as_index=False).size()
    stratum, last = found["stratum"], found["last"]
    before, effort_before = sizes[stratum, last], efforts[stratum, last]
    since = np.minimum(sizes[stratum, -1] - before, before * (efforts[stratum, -1] / effort_before - 1))
    chance: Floats = chance_missed(found["size"].to_numpy(), since, before + since)
    return pd.Series(np.log(np.maximum(chance, np.finfo(float).tiny))).groupby(found["species"]).sum()


def _clumping(units: pd.DataFrame, records: pd.DataFrame) -> float:
    """How many records are worth one independent record, since a species stays at a site for a year's visits.

    It is the variation between a site's periods in the units that hold a species, over that which chance would give.
    """
    cells = units.groupby(["site", "period"]).size().rename("units")
    found = records.groupby(["site", "period", "species"]).size().rename("x").reset_index()
    found = found.join(cells, on=["site", "period"])
    found["squares"] = found["x"] ** 2 / found["units"]
    sums = found.groupby(["site", "species"], as_index=False)[["x", "squares"]].sum()
    sums = sums.join(cells.groupby("site").agg(["sum", "size"]), on="site")
    x, n, periods = sums["x"], sums["sum"], sums["size"]
    expected = ((periods - 1) * x * (n - x) / (n * np.maximum(n - 1, 1))).sum()
    return max(1, (sums["squares"] - x**2 / n).sum() / expected) if expected else 1
