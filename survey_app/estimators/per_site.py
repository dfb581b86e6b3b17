"""Richness per site at equal effort, and its differences between groups. docs/comparing.md gives the method."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy.special import stdtrit

from survey_app.estimators.hypergeometric import chance_missed
from survey_app.model.design import FEWEST_SITES
from survey_app.model.survey import Floats, Ints, Units

ALPHA = 0.05
# Counts of species are whole numbers, so a few sites can agree exactly by chance. Their spread is taken as at least
# this, or the limits would have no width.
LEAST_SPREAD = 0.5


@dataclass(frozen=True, eq=False)
class SiteRichness:
    """One group's `sites`, the species expected at each from the same number of units, and in all of them together."""

    sites: Ints
    richness: Floats
    gamma: float

    @property
    def alpha(self) -> float:
        return float(self.richness.mean())

    @property
    def beta(self) -> float:
        """Whittaker's: how many times richer the sites are together than one of them is on average."""
        return self.gamma / self.alpha if self.alpha else np.nan


def site_richness(units: Units, site_of_unit: Ints, effort: int) -> SiteRichness:
    """Each site rarefied to `effort` of its sample units. Sites with fewer are left out.

    A species found in x of a site's n units is missed by `effort` of them with chance C(n − x, effort) / C(n, effort).
    """
    sites, place, sizes = np.unique(site_of_unit, return_inverse=True, return_counts=True)
    cells, found_in = np.unique(place[units.unit] * len(units.names) + units.species, return_counts=True)
    site, species = np.divmod(cells, max(len(units.names), 1))
    has_enough = sizes >= effort
    kept = has_enough[site]
    missed = chance_missed(found_in[kept], effort, sizes[site[kept]])
    richness = np.bincount(site[kept], 1 - missed, len(sites)).astype(float)
    missed_everywhere = np.ones(len(units.names))
    np.multiply.at(missed_everywhere, species[kept], missed)
    return SiteRichness(sites[has_enough], richness[has_enough], float((1 - missed_everywhere).sum()))


def site_differences(groups: list[SiteRichness]) -> pd.DataFrame:
    """Each pair's difference in richness per site. Every group needs FEWEST_SITES sites.

    The columns are richer and poorer (places in `groups`), difference, low, high, paired and sites. Groups that share
    FEWEST_SITES sites, and half of those of the smaller, are compared on those `sites` by a paired t-test. Others
    get Welch's test on all their sites. The 95% limits hold for all pairs at once (Bonferroni).
    """
    a, b = np.triu_indices(len(groups), 1)
    size = np.array([len(group.sites) for group in groups])
    shared, paired_gap, paired_error = (table[a, b] for table in _paired(groups))
    is_paired = (shared >= FEWEST_SITES) & (2 * shared >= np.minimum(size[a], size[b]))

    mean = np.array([group.alpha for group in groups])
    variance = np.array([max(group.richness.std(ddof=1), LEAST_SPREAD) ** 2 for group in groups]) / size
    welch_freedom = (variance[a] + variance[b]) ** 2 / (
        variance[a] ** 2 / (size[a] - 1) + variance[b] ** 2 / (size[b] - 1)
    )

    gap = np.where(is_paired, paired_gap, mean[a] - mean[b])
    error = np.where(is_paired, paired_error, np.sqrt(variance[a] + variance[b]))
    margin = error * stdtrit(np.where(is_paired, shared - 1, welch_freedom), 1 - ALPHA / (2 * len(a)))
    return pd.DataFrame(
        {
            "richer": np.where(gap >= 0, a, b),
            "poorer": np.where(gap >= 0, b, a),
            "difference": np.abs(gap),
            "low": np.abs(gap) - margin,
            "high": np.abs(gap) + margin,
            "paired": is_paired,
            "sites": np.where(is_paired, shared, size[a] + size[b]).astype(np.int64),
        }
    )


def _paired(groups: list[SiteRichness]) -> tuple[Floats, Floats, Floats]:
    """For each pair of groups: the sites that they share, the mean difference at those, and its standard error."""
    sites, times = np.unique(np.concatenate([group.sites for group in groups]), return_counts=True)
    recurring = sites[times > 1]
    has, value = np.zeros((2, len(groups), len(recurring)))
    for row, group in enumerate(groups):
        kept = np.isin(group.sites, recurring)
        columns = np.searchsorted(recurring, group.sites[kept])
        has[row, columns], value[row, columns] = 1, group.richness[kept]
    shared = has @ has.T
    sums, squares = value @ has.T, value**2 @ has.T
    mean = (sums - sums.T) / np.maximum(shared, 1)
    variance = (squares + squares.T - 2 * value @ value.T - shared * mean**2) / np.maximum(shared - 1, 1)
    return shared, mean, np.sqrt(np.maximum(variance, LEAST_SPREAD**2) / np.maximum(shared, 1))
