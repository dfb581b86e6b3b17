"""The trend in richness over the years, from sites compared with themselves."""

from dataclasses import dataclass

import numpy as np
from scipy.special import stdtrit

from survey_app.estimators.per_site import ALPHA, LEAST_SPREAD
from survey_app.model.design import FEWEST_SITES
from survey_app.model.survey import Floats, Ints

# Two years always lie on a line, and cannot show how much years vary.
FEWEST_YEARS = 3


@dataclass(frozen=True, eq=False)
class Trend:
    """Species gained `per_year` at a site, with 95% limits, from so many `sites` that have two years or more.

    For a chart: `means` gives each of `years` its mean richness, less the differences between its sites and the
    average site. The line passes through `centre`, a year and a richness.
    """

    per_year: float
    low: float
    high: float
    sites: int
    years: Ints
    means: Floats
    centre: tuple[float, float]

    @property
    def clear(self) -> bool:
        return self.low > 0 or self.high < 0


def site_trend(site: Ints, year: Ints, richness: Floats) -> Trend | None:
    """The least-squares slope with a level for each site, from a richness for each site in each year.

    Sites differ in their trends, and all of them share good and bad years. So the limits are the wider of two
    jackknives', one that leaves out each site and one that leaves out each year. None if there are too few of both.
    """
    site = np.unique(site, return_inverse=True)[1]
    recurs = np.bincount(site)[site] > 1
    site, year, richness = np.unique(site[recurs], return_inverse=True)[1], year[recurs], richness[recurs]
    years, which_year = np.unique(year, return_inverse=True)
    sites = len(np.unique(site))
    if sites < FEWEST_SITES and len(years) < FEWEST_YEARS:
        return None
    products, squares = _sums_by_site(site, year, richness)
    slope = float(products.sum() / squares.sum())
    least_error = LEAST_SPREAD / np.sqrt(squares.sum())
    margins = []
    if sites >= FEWEST_SITES:
        margins.append(_jackknife_margin((products.sum() - products) / (squares.sum() - squares), least_error))
    if len(years) >= FEWEST_YEARS:
        without_each = [_sums_by_site(site[year != out], year[year != out], richness[year != out]) for out in years]
        slopes = [top.sum() / bottom.sum() for top, bottom in without_each if bottom.any()]
        margins.append(_jackknife_margin(np.array(slopes), least_error))
    margin = max(margins)
    middle = float(year.mean())
    levels = _means(site, richness - slope * (year - middle))
    means = _means(which_year, richness - levels[site] + levels.mean())
    return Trend(slope, slope - margin, slope + margin, sites, years, means, (middle, float(levels.mean())))


def _means(labels: Ints, values: Floats | Ints) -> Floats:
    return np.bincount(labels, values) / np.maximum(np.bincount(labels), 1)


def _sums_by_site(site: Ints, year: Ints, richness: Floats) -> tuple[Floats, Floats]:
    """Each site's share of the slope's numerator and of its denominator."""
    from_middle = year - _means(site, year)[site]
    return np.bincount(site, from_middle * richness).astype(float), np.bincount(site, from_middle**2).astype(float)


def _jackknife_margin(slopes: Floats, least_error: float) -> float:
    freedom = len(slopes) - 1
    return float(stdtrit(freedom, 1 - ALPHA / 2) * max(np.sqrt(freedom) * slopes.std(), least_error))
