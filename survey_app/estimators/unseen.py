"""The species not yet seen: how many there are, and how many of them more effort finds. The forecast shares the fit.

A species' count is Poisson with its own mean λ. Across species, λ has a density proportional to
λ^(shape−1) · exp(−λ/scale) above a floor. That one family holds the usual models: a large shape is an even
community, 1 the broken stick, 0 the log and geometric series, and −1 Zipf's law. The floor says that a real
community has a rarest species. Only species seen up to RARE times are fitted, as in ACE, because the common ones
say nothing about the unseen. By sample units, a species misses all T of them with the same chance, exp(−λ). The number
that hold it is then binomial, with a share of 1 − exp(−λ/T).

Under one such distribution, and a prior of 1/M on richness, the unseen species are negative binomial given the
number of rare species seen. A species of rate λ turns up in t times the effort with a chance of 1 − exp(−λt), so those
that more effort finds are negative binomial too, and the true richness is their limit as t grows.
docs/validation/best-estimate.md and prediction.md give the measurements behind the constants.
"""

from dataclasses import dataclass
from functools import cache, cached_property, lru_cache
from itertools import pairwise

import numpy as np
from scipy.special import betainc, binom, gammaln, ndtri

from survey_app.estimators.classical import RARE
from survey_app.estimators.hypergeometric import chance_missed
from survey_app.estimators.search import smallest_size
from survey_app.model.survey import Floats, Incidence, Ints, Units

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
# Without a floor there is no upper limit. These allow species that take 100, or 25, such surveys to be seen once.
# By units the prior leans on the lowest floor, so that one is higher.
_FLOOR_BY_COUNTS = 0.01
_FLOOR_BY_UNITS = 0.04
# No real community follows the model. This is the error of its unseen species, as a standard deviation of their log.
_MODEL_ERROR = 0.3
# Later units bring changes that the survey has not yet shown, so in time order there are more species and more doubt.
_GAIN_IN_TIME = 1.3
_MODEL_ERROR_IN_TIME = 0.45
# Thirds tell a season that has passed from one that has begun, and each is still long enough to hold rare species.
_PERIODS = 3
# The posterior's draws are thinned to one in this many where a range must be quick, as a curve needs dozens.
_THINNING = 8
# A normal score for each draw, in an order that has nothing to do with the draws': steps of the golden ratio.
_SCORES = ndtri((np.arange(DRAWS) + 0.5) / DRAWS)[np.argsort(np.arange(DRAWS) * (5**0.5 - 1) / 2 % 1)]


@dataclass(frozen=True)
class Posterior:
    """Likely abundance distributions: their `weights`, and each one's `mass` on RATES.

    `law[j, k]` is the chance of a count of k at RATES[j]: Poisson for sightings, and binomial for sample units.
    """

    weights: Floats
    mass: Floats
    law: Floats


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
    is_above_floor = floor <= RATES * (1 + 1e-9)
    log_mass = np.where(is_above_floor, shape * np.log(RATES) - np.maximum(shape, 1) * RATES / scale, -np.inf)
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


@dataclass(frozen=True)
class Unseen:
    """What lies beyond a sample with `rare` rare species. An `effort` is a multiple of the sample's, or infinite.

    New species come `clump` at a time. There are `gain` times as many as the posterior says, give or take a lognormal
    `error`.
    """

    rare: int
    posterior: Posterior
    clump: float = 1.0
    gain: float = 1.0
    error: float = 0.0

    def expected(self, effort: float) -> float:
        """The posterior median of the number of new species to expect."""
        return self.rare * float(np.median(self._odds(effort)))

    def limits(self, effort: float, level: float) -> tuple[int, int]:
        """Equal-tailed limits for the number of new species."""
        if not self.rare:
            return 0, 0
        odds = self._odds(effort) * np.exp(self.error * _SCORES)
        if effort < np.inf:
            odds = np.sort(odds)[_THINNING // 2 :: _THINNING]
        odds, times = np.unique(odds, return_counts=True)
        weights, seen = times / times.sum(), 1 / (1 + odds)

        def limit(share: float) -> int:
            def reached(new: int) -> bool:
                return bool(weights @ betainc(self.rare / self.clump, (new + 1) / self.clump, seen) >= share)

            return smallest_size(reached, int(self.rare * odds[len(odds) // 2]))

        # A sum of weights may fall short of 1 in its last digits, and the search must end.
        return limit((1 - level) / 2), limit(min((1 + level) / 2, 1 - 1e-12))

    def _odds(self, effort: float) -> Floats:
        """For each draw, the species that `effort` finds for each rare species seen."""
        draws = np.rint(self.posterior.weights * DRAWS).astype(np.int64)
        return np.repeat(self._odds_by_rate @ -np.expm1(-RATES * effort), draws)

    @cached_property
    def _odds_by_rate(self) -> Floats:
        seen = (self.posterior.mass @ self.posterior.law)[:, 1:].sum(1, keepdims=True)
        return self.gain * self.posterior.mass * np.exp(-RATES) / seen


def unseen_by_counts(counts: Ints) -> Unseen:
    """From each species' sightings, taken as independent. With none seen RARE times or fewer, nothing is unseen."""
    counts = counts[counts > 0]
    return Unseen(int((counts <= RARE).sum()), fit_rare_species(counts, _FLOOR_BY_COUNTS))


def unseen_by_units(sample: Units | Incidence, ordered: bool = False) -> Unseen:
    """From the number of units that hold each species, whatever happens inside a unit.

    The rarest species counts as rare however common it is, so that no survey is certain to be complete.
    """
    found, size = (sample.totals, sample.size) if isinstance(sample, Units) else (sample.counts, sample.units)
    found = np.sort(found[found > 0])
    found[0] = min(found[0], RARE)
    rare, posterior = int((found <= RARE).sum()), fit_rare_species(found, _FLOOR_BY_UNITS, size)
    # Bare incidences do not say which species share a unit, or in what order the units came.
    clump = clump_size(sample) if isinstance(sample, Units) else 1
    if ordered:
        change = turnover(sample) if isinstance(sample, Units) else 1
        return Unseen(rare, posterior, clump, _GAIN_IN_TIME * change, _MODEL_ERROR_IN_TIME)
    return Unseen(rare, posterior, clump, error=_MODEL_ERROR)


def clump_size(units: Units) -> float:
    """The variance over the mean, across units, of the number of species found in no other unit. At least 1."""
    own = np.bincount(units.unit[(units.totals == 1)[units.species]], minlength=units.size)
    return max(1.0, float(own.var(ddof=1) / own.mean())) if own.any() and units.size > 1 else 1.0


def turnover(units: Units) -> float:
    """The species confined to one period, over the number expected with the units shuffled. At least 1.

    One is added to both, so that a few species cannot make it large.
    """
    cuts = np.unique(np.arange(_PERIODS + 1) * units.size // _PERIODS)
    rows = np.searchsorted(units.unit, cuts)
    periods = sum(np.bincount(units.species[a:b], minlength=len(units.names)) > 0 for a, b in pairwise(rows))
    found = units.totals[units.totals > 0]
    expected = sum(chance_missed(found, units.size - length, units.size).sum() for length in np.diff(cuts))
    return max(1.0, (np.count_nonzero(periods == 1) + 1) / float(expected + 1))
