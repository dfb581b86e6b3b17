"""A posterior for the rare end of the abundance distribution, under the best estimate, prediction and forecast.

A species' count is Poisson with its own mean λ. Across species, λ has a density proportional to
λ^(shape−1) · exp(−λ/scale) above a floor. That one family holds the usual models: a large shape is an even
community, 1 the broken stick, 0 the log and geometric series, and −1 Zipf's law. The floor says that a real
community has a rarest species. Only species seen up to RARE times are fitted, as in ACE, because the common ones
say nothing about the unseen.

By sample units, a species misses all T of them with the same chance, exp(−λ). The number that hold it is then
binomial, with a share of 1 − exp(−λ/T).
"""

from dataclasses import dataclass
from functools import cache, cached_property, lru_cache

import numpy as np
from scipy.special import binom, gammaln

from survey_app.estimators.classical import RARE
from survey_app.model.survey import Floats, Ints

_SHAPES = np.array([-1.25, -1, -0.75, -0.5, -0.25, 0, 0.25, 0.5, 0.75, 1, 1.5, 2, 3, 5, 8, 15, 30])
_SCALES = np.geomspace(0.03, 100, 20)
# No real community follows the family exactly, so more rare species than this sharpen the fit no further.
_MOST_EVIDENCE = 150
# The posterior is represented by this many draws from the grid.
DRAWS = 400
# The floors on the grid: how many, and the highest, in expected sightings.
_FLOORS, _HIGHEST_FLOOR = 14, 4
# Shapes above this are all nearly even communities, and the prior treats them alike.
_EVEN_SHAPE = 3
# A distribution is dropped if it gives a species less than this chance of being seen and rare, as it has no fit.
_LEAST_CHANCE_RARE = 1e-3

RATES = np.geomspace(0.0015, 60, 140)
# POISSON[j, k] is the chance of k sightings at RATES[j].
POISSON = np.exp(np.log(RATES)[:, None] * np.arange(RARE + 1) - RATES[:, None] - gammaln(np.arange(RARE + 1) + 1))


@dataclass(frozen=True)
class Posterior:
    """Likely abundance distributions: their `weights`, and each one's `mass` on RATES.

    `law[j, k]` is the chance of a count of k at RATES[j]: Poisson for sightings, and binomial for sample units.
    """

    weights: Floats
    mass: Floats
    law: Floats

    @cached_property
    def draws(self) -> Ints:
        return np.rint(self.weights * DRAWS).astype(np.int64)


def _law(units: int | None) -> Floats:
    """POISSON or, by units, the chance of being found in k of them. That has no column for a k above `units`."""
    if units is None:
        return POISSON
    k, rate = np.arange(min(units, RARE) + 1), RATES[:, None] / units
    return binom(units, k) * (-np.expm1(-rate)) ** k * np.exp((k - units) * rate)


@cache
def _grid(lowest_floor: float) -> tuple[Floats, Floats, Floats]:
    """Each distribution's mass on RATES, its log prior and its floor."""
    floors = np.geomspace(lowest_floor, _HIGHEST_FLOOR, _FLOORS)
    shape, scale, floor = (axis.reshape(-1, 1) for axis in np.meshgrid(_SHAPES, _SCALES, floors, indexing="ij"))
    log_mass = np.where(
        floor <= RATES * (1 + 1e-9), shape * np.log(RATES) - np.maximum(shape, 1) * RATES / scale, -np.inf
    )
    mass = np.exp(log_mass - log_mass.max(1, keepdims=True))
    mass /= mass.sum(1, keepdims=True)
    seen = (mass @ POISSON)[:, 1:]
    # The prior is flat over the grid but for a Cauchy factor on the shape, centred on the log series.
    log_prior = -np.log1p((2 * np.minimum(shape[:, 0], _EVEN_SHAPE)) ** 2)
    usable = (seen.sum(1) > _LEAST_CHANCE_RARE) & (floor[:, 0] < 2 * scale[:, 0])
    return mass[usable], log_prior[usable], floor[usable, 0]


@lru_cache(maxsize=32)
def _log_chances(lowest_floor: float, units: int | None) -> Floats:
    """Under each distribution, the log share of the rare species seen that are seen once, twice and so on."""
    seen = (_grid(lowest_floor)[0] @ _law(units))[:, 1:]
    return np.log(seen / seen.sum(1, keepdims=True))


def fit_rare_species(counts: Ints, lowest_floor: float, units: int | None = None) -> Posterior:
    """Weigh the grid by how well it gives the numbers of species seen 1 … RARE times, or in so many of `units`.

    `lowest_floor` is the fewest sightings that any species is assumed to expect in a sample of this size. By units
    the prior on the floor falls as 1/floor, because real places keep yielding species of other habitats and seasons.
    """
    mass, log_prior, floor = _grid(lowest_floor)
    log_chances = _log_chances(lowest_floor, units)
    if units is not None:
        log_prior = log_prior - np.log(floor)
    frequencies = np.bincount(counts[counts <= RARE], minlength=log_chances.shape[1] + 1)[1:].astype(float)
    frequencies *= min(1, _MOST_EVIDENCE / max(frequencies.sum(), 1))
    log_weights = log_prior + log_chances @ frequencies
    cumulative = np.cumsum(np.exp(log_weights - log_weights.max()))
    # Evenly spaced draws thin the grid to the points that matter, with no random numbers.
    drawn = np.searchsorted(cumulative, (np.arange(DRAWS) + 0.5) / DRAWS * cumulative[-1])
    points, times = np.unique(drawn, return_counts=True)
    return Posterior(times / DRAWS, mass[points], _law(units))
