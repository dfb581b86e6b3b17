"""Model communities, and two-phase surveys drawn from them. Each array of counts is surveys × species."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np
from scipy.special import ndtri

from survey_app.estimators.two_phase import first_positions
from survey_app.model.survey import Floats, Ints, Mask, Sample, SurveyError, Units

# A clumped follow-up is drawn flock by flock, so one without a budget is cut off here.
LONGEST_CLUMPED = 20_000_000
_BLOCK = 1 << 20
# A simulation holds a table of surveys by species, so this bounds its memory.
_MOST_SPECIES = 100_000


@dataclass(frozen=True)
class Surveys:
    r: Ints
    s: Ints
    m2: Floats | None = None

    @property
    def finished(self) -> Mask:
        return ((self.r == 0) | (self.s > 0)).all(1)


def independent_surveys(
    p: Floats, n: int, surveys: int, rng: np.random.Generator, budget: int | None = None
) -> Surveys:
    """Exact draws under the stopping rule, at a cost that does not depend on the follow-up's length.

    Let sightings arrive in continuous time. Each species then first arrives after an exponential wait, the
    follow-up ends at the longest wait among the first sample's species, and all other arrivals are Poisson.
    """
    r = rng.multinomial(n, p, surveys)
    wanted = r > 0
    if budget is None:
        waits = rng.standard_exponential(r.shape) / p * wanted
        return Surveys(r, wanted + rng.poisson(p * (waits.max(1, keepdims=True) - waits)))
    # Spend the whole budget, give its sightings uniform times, and drop those after the survey was complete.
    spent = rng.multinomial(budget, p, surveys)
    waits = rng.beta(1, np.maximum(spent, 1)) * wanted
    before_end = (waits.max(1, keepdims=True) - waits) / np.maximum(1 - waits, 1e-300)
    stopped = wanted + rng.binomial(np.maximum(spent - wanted, 0), before_end)
    return Surveys(r, np.where(Surveys(r, spent).finished[:, None], stopped, spent))


def clumped_surveys(
    p: Floats, n: int, surveys: int, rng: np.random.Generator, flock: float, budget: int | None = None
) -> Surveys:
    """Sightings come in flocks of one species, of geometric size with mean `flock`. M2 is NaN where cut off.

    The process is steady, as M2 requires, and a flock may straddle the two phases.
    """
    edges = np.cumsum(p)[:-1]
    names = ("",) * len(p)

    def sightings(size: int, previous: int | None) -> Sample:
        """The next `size` sightings. Flock sizes have no memory, so the last flock simply goes on."""
        sizes = rng.geometric(1 / flock, size + 1)
        species = np.searchsorted(edges, rng.random(size + 1))
        if previous is not None:
            species[0], sizes[0] = previous, sizes[0] - 1
        return Sample(names, species[sizes > 0], sizes[sizes > 0], True).head(size)

    r, s = np.zeros((2, surveys, len(p)), dtype=np.int64)
    m2 = np.full(surveys, np.nan)
    for i in range(surveys):
        block = sightings(n, None)
        r[i], wanted = block.totals, block.totals > 0
        shift = -first_positions(block).sum()
        m, left = 0, LONGEST_CLUMPED if budget is None else budget
        while m < left and np.isnan(m2[i]):
            block = sightings(min(max(m, 8 * n), _BLOCK, left - m), int(block.species[-1]))
            positions = first_positions(block)[wanted & (s[i] == 0)]
            shift += (m + positions[positions > 0]).sum()
            if positions.all():
                block = block.head(int(positions.max()))
                m2[i] = wanted.sum() + shift / n
            s[i] += block.totals
            m += block.size
    return Surveys(r, s, m2)


def unit_surveys(
    units: Units, n: int, rng: np.random.Generator, budget: int | None = None
) -> Iterator[tuple[Units, Units]]:
    """First samples of n of `units` and their follow-ups, without end. Whole units are drawn with replacement.

    A follow-up stops by the rule or at the budget. That of a first sample with no species is empty.
    """
    holders = units.unit[np.argsort(units.species, kind="stable")]
    seen = np.flatnonzero(units.totals)
    starts = (np.cumsum(units.totals) - units.totals)[seen]
    while True:
        first = units.take(rng.integers(units.size, size=n))
        wanted, later, m = first.totals[seen] > 0, np.zeros(0, dtype=np.int64), 1
        while m > len(later):
            later = np.append(later, rng.integers(units.size, size=max(len(later), 4 * units.size)))
            met = np.full(units.size, len(later))
            np.minimum.at(met, later, np.arange(len(later)))
            m = int(np.minimum.reduceat(met[holders], starts)[wanted].max(initial=-1)) + 1
            m = min(m, budget or m)
        yield first, units.take(later[:m])


def lognormal(species: int, sigma: float = 1.2) -> Floats:
    """Abundances at evenly spaced quantiles, so that the community needs no seed."""
    return np.exp(sigma * ndtri((np.arange(species) + 0.5) / species))


MODELS: dict[str, Callable[[int], Floats]] = {
    "even": np.ones,
    "broken-stick": lambda species: np.cumsum(1 / np.arange(species, 0, -1)),
    "lognormal": lognormal,
    "zipf": lambda species: 1 / np.arange(1, species + 1),
    # Each species is a fixed fraction of the one before: 0.8 with 30 species, and the same overall range otherwise.
    "geometric": lambda species: 0.8 ** (np.arange(species) * 30 / species),
}


def model_community(model: str, species: int) -> Floats:
    if not 1 <= species <= _MOST_SPECIES:
        raise SurveyError(f"A model community has 1 to {_MOST_SPECIES:,} species, not {species:,}.")
    weights = MODELS[model](species)
    return weights / weights.sum()
