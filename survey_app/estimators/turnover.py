"""The species gained and lost between two periods, and whether chance could explain each."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from survey_app.model.survey import Floats, Ints, Units

# Many species are tested, so the limit is a strict one.
CHANCE_LIMIT = 0.01


@dataclass(frozen=True)
class Period:
    """`seen` gives the sample units that occupied each species, anywhere and at any time of year.

    `years` has, for each year of the period, the sample units that are fit to compare, and the site of each.
    """

    seen: Mapping[str, int]
    years: Sequence[tuple[Units, Ints]]

    def effort(self, sites: int) -> Floats:
        """The sample units at each site."""
        return np.sum([np.bincount(site_of_unit, minlength=sites) for _, site_of_unit in self.years], axis=0)


def gained_and_lost(earlier: Period, later: Period) -> pd.DataFrame:
    """The species seen in only one period, with columns species, change, units, p_value and could_be_chance.

    Each year in which a site occupied a species counts once. If nothing changed, that year falls in either period in
    proportion to the site's effort in each, and the P value is twice the chance that all of them fell in one.
    A site that was surveyed in only one period is no evidence.
    """
    sites = 1 + max(int(site_of_unit.max()) for _, site_of_unit in (*earlier.years, *later.years))
    effort = np.maximum(earlier.effort(sites) + later.effort(sites), 1)
    rows = []
    for change, own, other in (("lost", earlier, later), ("gained", later, earlier)):
        chances = _chance_of_all_in(own, own.effort(sites) / effort)
        for species, units in own.seen.items():
            if species not in other.seen:
                rows.append((species, change, units, min(1.0, 2 * chances.get(species, 1.0))))
    table = pd.DataFrame(rows, columns=["species", "change", "units", "p_value"])
    table["could_be_chance"] = table["p_value"] >= CHANCE_LIMIT
    return table.sort_values(["p_value", "units", "species"], ascending=[True, False, True], ignore_index=True)


def _chance_of_all_in(period: Period, share_of_effort: Floats) -> dict[str, float]:
    chances: dict[str, float] = {}
    for units, site_of_unit in period.years:
        occupied = np.unique(site_of_unit[units.unit] * len(units.names) + units.species)
        site, species = np.divmod(occupied, max(len(units.names), 1))
        in_this_year = np.ones(len(units.names))
        np.multiply.at(in_this_year, species, share_of_effort[site])
        for name, chance in zip(units.names, in_this_year.tolist(), strict=True):
            chances[name] = chances.get(name, 1.0) * chance
    return chances
