"""Diversity at a common coverage or size, its limits, and the differences between groups.

docs/validation/comparing.md gives the measured rates.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import pandas as pd

from survey_app.estimators.curves import Observed, Samples
from survey_app.estimators.linear_model import margin
from survey_app.model.survey import Floats, Ints, Units

RESAMPLES = 100
# Leaving one unit out must leave two, since one says nothing of coverage.
FEWEST_UNITS = 3
# More units than this are left out in so many sets, which costs little precision and bounds the time.
MOST_SETS = 30
# Above this coverage, richness turns on a few singletons, and real differences are missed about twice as often.
_USUAL_COVERAGE = 0.9
# A resample is extrapolated to at most this multiple of its size, where its curve has all but levelled off.
_FARTHEST = 32
# Curves are smooth on log scales, so resamples are read off between so many sizes.
_COVERAGE_KNOTS, _HILL_KNOTS = 40, 8
# A coverage this near to 1 is complete, and has a logarithm.
_LEAST_DEFICIT = 1e-12
# Few degrees of freedom and many pairs would overflow. A limit this many e-folds away says nothing already.
_WIDEST = 20


@dataclass(frozen=True)
class Standard:
    """Where groups are compared: at a `size` if there is one, and otherwise at a `coverage`."""

    coverage: float = 1.0
    size: int | None = None


@dataclass(frozen=True)
class HillNumber:
    """An `estimate`, and the standard `error` of its log, on `freedom` degrees."""

    estimate: float
    error: float
    freedom: float

    @property
    def limits(self) -> tuple[float, float]:
        factor = float(np.exp(margin(self.error, self.freedom)))
        return self.estimate / factor, self.estimate * factor


class _AtSizes:
    """Samples, each rarefied or extrapolated to its own size."""

    def __init__(self, samples: Samples, sizes: Floats) -> None:
        self._samples = samples
        self._knots = _knots(sizes.min(), sizes.max(), _HILL_KNOTS)
        # Samples × knots: the weights of straight lines between the knots, on a log scale of size.
        lines = [np.interp(np.log(sizes), np.log(self._knots), only) for only in np.eye(len(self._knots))]
        self._weights = np.column_stack(lines)

    def hill(self, q: int) -> Floats:
        return (self._samples.hill(q, self._knots) * self._weights).sum(1)

    def log_hill(self, q: int) -> Floats:
        """A resample may be empty, and counts as one species."""
        return np.log(np.maximum(self.hill(q), 1))


class Standardised:
    """A sample of two or more sightings, or with `units` of incidences, rarefied or extrapolated to the standard.

    The error is the spread over resamples of the estimated community, each with its own size for the coverage. Those
    take sightings and species as independent. Where `sample_units` are given, a jackknife over them stands in if its
    error is larger, and the degrees of freedom are the jackknife's. With `site_of_unit`, the jackknife leaves out whole
    sites. Each order is computed when it is first asked for, as most uses need only richness.
    """

    def __init__(
        self,
        counts: Ints,
        units: int | None,
        standard: Standard,
        sample_units: Units | None = None,
        seed: int = 0,
        site_of_unit: Ints | None = None,
    ) -> None:
        sample, rng = Observed(counts, units), np.random.default_rng(seed)
        self.size, self.coverage = _own_size(sample, standard)
        self._observed = _AtSizes(sample, np.array([self.size]))
        self._resampled = _at_standard(sample.resamples(RESAMPLES, rng), standard)
        self._jackknifed, self.freedom = None, np.inf if units is None else units - 1
        if sample_units:
            sites = np.arange(sample_units.size) if site_of_unit is None else site_of_unit
            if len(np.unique(sites)) >= FEWEST_UNITS:
                rests = _with_sites_left_out(sample_units, sites, units is None, rng)
                self._jackknifed, self.freedom = _at_standard(rests, standard), len(rests.f) - 1

    @cached_property
    def richness(self) -> HillNumber:
        return self._hill(0)

    @cached_property
    def hill_numbers(self) -> list[HillNumber]:
        """Those of orders 0, 1 and 2. Each is extrapolated in its own way, but none may pass the one before it."""
        numbers = [self.richness]
        for q in (1, 2):
            number = self._hill(q)
            numbers.append(replace(number, estimate=min(number.estimate, numbers[-1].estimate)))
        return numbers

    def _hill(self, q: int) -> HillNumber:
        error = self._resampled.log_hill(q).std(ddof=1)
        if self._jackknifed:
            spread = self._jackknifed.log_hill(q).std()
            error = np.maximum(error, np.sqrt(self.freedom) * spread)
        return HillNumber(self._observed.hill(q).item(), float(error), self.freedom)


def usual_coverage(samples: Sequence[tuple[Ints, int | None]]) -> float:
    """The coverage at which to compare these counts, each with its number of units if it is of incidence.

    It is 90%, or the lowest that a sample has. It is higher where a single unit passes 90%, since none can be rarefied
    further, and it is 100% if every sample is complete.
    """
    coverages = np.ones((len(samples), 2))
    for row, (counts, units) in enumerate(samples):
        sample = Observed(counts, units)
        coverages[row] = sample.coverage(np.array([1.0, sample.size]))
    of_one_unit, lowest = coverages[:, 0].max(initial=0), coverages[:, 1].min(initial=1)
    return 1.0 if lowest == 1 else float(min(lowest, max(_USUAL_COVERAGE, of_one_unit)))


def _own_size(sample: Observed, standard: Standard) -> tuple[float, float]:
    """With its coverage. One unit can add many species, so a size in units may fall between whole numbers."""
    whole = standard.size or sample.size_for_coverage(standard.coverage) or 1
    if standard.size or sample.units is None or whole == 1:
        return whole, sample.coverage_at(whole)
    return _sizes_between(sample, standard.coverage, np.array([whole - 1.0, whole])).item(), standard.coverage


def _at_standard(samples: Samples, standard: Standard) -> _AtSizes:
    if standard.size:
        return _AtSizes(samples, np.full(len(samples.f), float(standard.size)))
    n = samples.n.max()
    knots = np.append(_knots(1, n, _COVERAGE_KNOTS), n * np.arange(2, _FARTHEST + 1))
    return _AtSizes(samples, _sizes_between(samples, standard.coverage, knots))


def _knots(low: float, high: float, most: int) -> Floats:
    """Whole sizes, evenly spaced on a log scale."""
    return np.unique(np.geomspace(np.floor(low), np.ceil(high), most).round())


def _sizes_between(samples: Samples, coverage: float, knots: Floats) -> Floats:
    """Where each sample first reaches the coverage, or the nearest end of the knots."""
    reached = -np.log(np.maximum(1 - samples.coverage(knots), _LEAST_DEFICIT))
    goal = -np.log(max(1 - coverage, 2 * _LEAST_DEFICIT))
    reached = np.maximum.accumulate(reached, axis=1)
    # Each sample's size is read off between its last knot short of the goal, and the next.
    passed = (reached <= goal).sum(1)
    before, after = np.maximum(passed - 1, 0), np.minimum(passed, len(knots) - 1)
    rows = np.arange(len(reached))
    rise = reached[rows, after] - reached[rows, before]
    share = np.divide(goal - reached[rows, before], rise, out=np.zeros(len(rows)), where=rise > 0)
    # Full coverage lies endlessly far off on that scale, so the last step to it is read off a straight line.
    is_full = (reached[rows, after] > -np.log(2 * _LEAST_DEFICIT)) & (rise > 0)
    share = np.where(is_full, -np.expm1(np.minimum(reached[rows, before] - goal, 0)), share)
    return knots[before] * (knots[after] / knots[before]) ** share


def _with_sites_left_out(
    sample_units: Units, site_of_unit: Ints, by_sightings: bool, rng: np.random.Generator
) -> Samples:
    """The sample less each site, or each set of sites, in turn."""
    sites, place = np.unique(site_of_unit, return_inverse=True)
    sets, species = min(len(sites), MOST_SETS), len(sample_units.names)
    member = (rng.permutation(len(sites)) % sets)[place]
    cells = member[sample_units.unit] * species + sample_units.species
    parts = np.bincount(cells, sample_units.counts if by_sightings else None, sets * species).reshape(sets, species)
    rest = (parts.sum(0) - parts).astype(np.int64)
    sizes = np.maximum(rest.sum(1), 1) if by_sightings else sample_units.size - np.bincount(member)
    return Samples(rest, sizes)


def differences(groups: Sequence[HillNumber]) -> pd.DataFrame:
    """Each pair's difference in richness, with columns richer, poorer (places in `groups`), difference, low and high.

    The 95% limits hold for all pairs at once (Bonferroni), on Welch's degrees of freedom. They join each group's own
    limits on the log scale by the method of variance estimates recovery (Zou and Donner 2008, Stat. Med. 27:1693–1702).
    """
    richness, error, freedom = np.array([(group.estimate, group.error, group.freedom) for group in groups]).T
    earlier, later = np.triu_indices(len(groups), 1)
    # In each pair, group a is the richer.
    a, b = np.where(richness[earlier] >= richness[later], [earlier, later], [later, earlier])
    doubt = error**4 / freedom
    with np.errstate(divide="ignore", invalid="ignore"):
        welch = np.where(doubt[a] + doubt[b] > 0, (error[a] ** 2 + error[b] ** 2) ** 2 / (doubt[a] + doubt[b]), np.inf)
    gap = richness[a] - richness[b]
    reach_a, reach_b = np.minimum(margin(error[np.array([a, b])], welch, len(a)), _WIDEST)
    low = gap - np.hypot(richness[a] * np.expm1(-reach_a), richness[b] * np.expm1(reach_b))
    high = gap + np.hypot(richness[a] * np.expm1(reach_a), richness[b] * np.expm1(-reach_b))
    return pd.DataFrame({"richer": a, "poorer": b, "difference": gap, "low": low, "high": high})
