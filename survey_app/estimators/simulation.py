"""Model communities, two-phase surveys drawn from them, and each estimator's bias and error over many such surveys.

Each array of counts is surveys × species.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import islice

import numpy as np
import pandas as pd
from scipy.special import ndtri

from survey_app.estimators.classical import chao_richness
from survey_app.estimators.two_phase import first_positions, m2, m4, m4_star, m4_star_by_units
from survey_app.model.survey import Floats, Ints, Mask, Sample, SurveyError, Units

# A clumped follow-up is drawn flock by flock, so one without a budget is cut off here.
LONGEST_CLUMPED = 20_000_000
_BLOCK = 1 << 20
# A simulation holds a table of surveys by species, so this bounds its memory.
_MOST_SPECIES = 100_000
# Few enough surveys for the progress bar to move.
_UNIT_BATCH, _INDEPENDENT_BATCH, _CLUMPED_BATCH = 100, 2000, 50
# A batch is a table of surveys by species. This bounds its memory.
_MOST_CELLS = 500_000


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


@dataclass(frozen=True)
class Trials:
    """`errors` has n, estimator, mean, bias, bias_se and rmse. `effort` has n, median_m, high_m (90%) and finished.

    A length of follow-up is missing where too few finished to reach that share.
    """

    truth: int
    errors: pd.DataFrame
    effort: pd.DataFrame


def run_trials(
    community: Floats | Units,
    sizes: Sequence[int],
    surveys: int,
    seed: int = 0,
    flock: float = 1.0,
    budget: int | None = None,
    progress: Callable[[float], object] = lambda share: None,
) -> Trials:
    """Simulate `surveys` surveys for each first-sample size. A size's result does not depend on the other sizes.

    The `community` is each species' share of the sightings, or units to draw whole, whose species are then the truth.
    """
    if isinstance(community, Units):
        truth, batch = int(np.count_nonzero(community.totals)), _UNIT_BATCH
    else:
        truth = len(community)
        batch = max(1, min(_INDEPENDENT_BATCH if flock == 1 else _CLUMPED_BATCH, _MOST_CELLS // truth))
    errors, effort = [], []
    for step, n in enumerate(sizes):
        rng, batches = np.random.default_rng([seed, n]), []
        for start in range(0, surveys, batch):
            size = min(batch, surveys - start)
            if isinstance(community, Units):
                batches.append(_unit_estimates(islice(unit_surveys(community, n, rng, budget), size)))
            elif flock == 1:
                batches.append(_estimates(independent_surveys(community, n, size, rng, budget)))
            else:
                batches.append(_estimates(clumped_surveys(community, n, size, rng, flock, budget)))
            progress((step + (start + size) / surveys) / len(sizes))
        found = pd.concat(batches, ignore_index=True)
        lengths = found.pop("m").fillna(np.inf)  # a follow-up that was cut off has not ended
        effort.append((n, *np.quantile(lengths, [0.5, 0.9], method="inverted_cdf"), np.isfinite(lengths).mean()))
        for name, values in found.items():
            miss = values - truth
            if miss.count() > 1:
                errors.append((n, name, values.mean(), miss.mean(), miss.sem(), np.sqrt((miss**2.0).mean())))
    ended = pd.DataFrame(effort, columns=["n", "median_m", "high_m", "finished"]).replace(np.inf, np.nan)
    accuracy = pd.DataFrame(errors, columns=["n", "estimator", "mean", "bias", "bias_se", "rmse"])
    return Trials(truth, accuracy, ended.astype({"median_m": "Int64", "high_m": "Int64"}))


def _estimates(drawn: Surveys) -> pd.DataFrame:
    """A row for each survey. M4*, M2 and m exist only for those that finished."""
    r, s = drawn.r, drawn.s
    found = {"m3": (r > 0).sum(1), "m4": m4(r, s), "m4_star": m4_star(r, s), "m2": drawn.m2, "m": s.sum(1)}
    found |= {"observed": (r + s > 0).sum(1), "chao1_first": chao_richness(r), "chao1_both": chao_richness(r + s)}
    table = pd.DataFrame(found, dtype=float)
    table.loc[~drawn.finished, ["m4_star", "m2", "m"]] = np.nan
    return table


def _unit_estimates(drawn: Iterable[tuple[Units, Units]]) -> pd.DataFrame:
    """As `_estimates`. Every estimate from a first sample with no species is 0, which keeps M4* and M2 unbiased."""
    rows = []
    for first, follow_up in drawn:
        r, s, n, m = first.totals, follow_up.totals, first.size, follow_up.size
        by_the_rule: tuple[float, ...] = (np.nan, np.nan, np.nan)
        if s[r > 0].all():
            by_the_rule = (m4_star_by_units(r, n, follow_up) if m else 0, m2(first, follow_up), m)
        chao = chao_richness(r, n), chao_richness(r + s, n + m)
        rows.append(((r > 0).sum(), m4(r, s, (n, m)), *by_the_rule, (r + s > 0).sum(), *chao))
    names = ["m3", "m4", "m4_star", "m2", "m", "observed", "chao2_first", "chao2_both"]
    return pd.DataFrame(np.array(rows, dtype=float), columns=names)
