"""Rarefaction, extrapolation and coverage for Hill numbers 0, 1 and 2 (Chao et al. 2014, Ecol. Monogr. 84:45–67)."""

from collections.abc import Iterable

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy.special import digamma, exp1, ndtri

from survey_app.estimators.classical import chao_unseen
from survey_app.estimators.hypergeometric import chance_missed, expected_j_log_j
from survey_app.estimators.inputs import Counts, check_share, seen_counts
from survey_app.estimators.search import smallest_size
from survey_app.model.numbering import ranked
from survey_app.model.survey import Floats, Ints, SurveyError

# exp(y) overflows not far above this, so exp(y)·E1(y) is then taken from its asymptotic series.
_LARGEST_EXPONENT = 500
# A coverage this close under its target has reached it, but for rounding.
_ROUNDING = 1e-12


class Samples:
    """Samples of `n` individuals or units, as how many species (`f`) have each distinct count (`x`).

    A rarefied value is a sum over species of a function of the count, n and the size. So one table over the distinct
    counts serves all the bootstrap replicates of a sample. Samples may differ in n, as those of a jackknife do. A count
    then stands in `x` once for each n that it occurs with. Methods return samples × sizes.
    """

    def __init__(self, counts: Ints, n: int | Ints) -> None:
        rows = len(counts)
        distinct_n, n_index = ranked(np.full(rows, n))
        pairs, codes = ranked((counts * len(distinct_n) + n_index[:, None]).ravel())
        x, n_index_of_x = np.divmod(pairs, len(distinct_n))
        cells = len(x) * np.arange(rows)[:, None] + codes.reshape(counts.shape)
        frequencies = np.bincount(cells.ravel(), minlength=rows * len(x)).reshape(rows, len(x))
        self.x, self.f = x[x > 0].astype(float), frequencies[:, x > 0].astype(float)
        self.n = distinct_n[n_index, None].astype(float)
        self._n_of_x = distinct_n[n_index_of_x[x > 0], None].astype(float)
        self.total = np.maximum(self.f @ self.x, 1)[:, None]
        self.f1, self.f2 = (self.f[:, self.x == k].sum(1, keepdims=True) for k in (1, 2))
        self.f0 = chao_unseen(self.f1, self.f2, self.n)
        # The share of the missing coverage that is still missing after one more sighting.
        self.keep = self.n * self.f0 / np.maximum(self.n * self.f0 + self.f1, 1)

    def coverage(self, sizes: Floats) -> Floats:
        result = 1 - self.f1 / self.total * self.keep ** np.maximum(sizes - self.n + 1, 1)
        inside = sizes < self.n.max()
        missed = self.x[:, None] * chance_missed(self.x[:, None] - 1, sizes[inside], self._n_of_x - 1)
        result[:, inside] = np.where(sizes[inside] < self.n, 1 - self.f @ missed / self.total, result[:, inside])
        return np.where(self.n > 1, result, 0)  # one sighting says nothing of what else there is

    def hill(self, q: int, sizes: Floats) -> Floats:
        if q == 2:
            pairs = (self.f @ (self.x * (self.x - 1)))[:, None] * self.n / np.maximum(self.n - 1, 1)
            return 1 / (self.n / (sizes * self.total) + (1 - 1 / sizes) * pairs / self.total**2)
        rarefy = self._richness if q == 0 else self._exp_entropy
        inside = sizes <= self.n.max()
        values = rarefy(sizes[inside])
        before, now = values[:, [-2]], values[:, [-1]]
        if q == 0:
            gain, rate = self.f0, 1 - self.keep
        else:
            gain = np.maximum(self.exp_entropy_limit() - now, 0)
            step = np.maximum(now - before, 0)
            rate = step / np.maximum(gain + step, 1e-300)
        result = now + gain * (1 - (1 - rate) ** np.maximum(sizes - self.n, 0))
        result[:, inside] = np.where(sizes[inside] <= self.n, values[:, :-2], result[:, inside])
        return result

    def _richness(self, sizes: Floats) -> Floats:
        return self.f @ (1 - chance_missed(self.x[:, None], _sizes_to_rarefy(sizes, self._n_of_x), self._n_of_x))

    def _exp_entropy(self, sizes: Floats) -> Floats:
        table = expected_j_log_j(self.x, _sizes_to_rarefy(sizes, self._n_of_x), self._n_of_x)
        expected_total = _sizes_to_rarefy(sizes, self.n) * self.total / self.n
        return expected_total * np.exp(-(self.f @ table) / expected_total)

    def exp_entropy_limit(self) -> Floats:
        """The exponential of Chao, Wang and Jost's (2013) entropy."""
        n_of_x = self._n_of_x[:, 0]
        seen = self.f @ (self.x / n_of_x * (digamma(n_of_x) - digamma(self.x)))
        entropy = seen[:, None] + self.f1 / self.n * _entropy_tail(self.keep, self.n)
        return self.total / self.n * np.exp(self.n / self.total * entropy)


def _sizes_to_rarefy(sizes: Floats, n: Floats) -> Floats:
    """A row for each n: the sizes, cut off at n, and then n − 1 and n, from which a curve is extrapolated."""
    return np.hstack([np.minimum(sizes, n), np.maximum(n - 1, 1), n])


def _entropy_tail(z: Floats, n: Floats) -> Floats:
    """Σ z^(i+1) / (n+i) over i ≥ 0.

    It equals z^(1−n) (−ln(1−z) − Σ_{j<n} z^j/j), which overflows and cancels as written. The first terms are
    summed, and Euler–Maclaurin gives the rest.
    """
    terms = 200
    decay = -np.log(np.clip(z, 1e-300, 1 - 1e-16))
    head = (np.exp(-decay * np.arange(terms)) / (n + np.arange(terms))).sum(1, keepdims=True)
    end = n + terms
    y = decay * end
    near = np.minimum(y, _LARGEST_EXPONENT)
    integral = np.where(y < _LARGEST_EXPONENT, np.exp(near) * exp1(near), (1 - 1 / y + 2 / y**2 - 6 / y**3) / y)
    return z * (head + np.exp(-decay * terms) * (integral + 1 / (2 * end) + (decay + 1 / end) / (12 * end)))


class Observed(Samples):
    """One real sample of `size` individuals, or of `units`. `counts` are those of the species seen."""

    def __init__(self, counts: Counts, units: int | None = None) -> None:
        self.counts, self.units = seen_counts(counts, units)
        self.size = int(self.units or self.counts.sum())
        super().__init__(self.counts[None], self.size)

    def coverage_at(self, size: int) -> float:
        """The estimated share of the community's individuals whose species is in a sample of this size."""
        return self.coverage(np.array([float(size)])).item()

    def size_for_coverage(self, target: float) -> int | None:
        """The smallest sample whose coverage reaches `target`, or None if a single sighting or unit is all there is."""
        if self.size == 1:
            return None
        return smallest_size(lambda size: size > 0 and self.coverage_at(size) >= target - _ROUNDING, self.size)

    def community(self) -> Floats:
        """Each species' chance per sighting (or per unit), with the seen species shrunk and the unseen ones added."""
        share = self.counts / self.size
        missing = (self.f1 * self.keep).item() / self.size
        if not missing:
            return share
        weights = share * (1 - share) ** self.size
        # Only singletons make f0 quadratic in the sample. Past this many, the unseen are all but never drawn twice.
        unseen = int(min(np.ceil(self.f0.item()), max(20_000, 5 * len(share))))
        return np.append(np.maximum(share - missing * weights / weights.sum(), 0), np.full(unseen, missing / unseen))

    def resamples(self, times: int, rng: np.random.Generator) -> Samples:
        """Samples of the same size, drawn from the estimated community."""
        n, p = self.size, self.community()
        return Samples(rng.binomial(n, p, (times, len(p))) if self.units else rng.multinomial(n, p / p.sum(), times), n)


def default_sizes(n: int, points: int = 40) -> Ints:
    """Sizes from 1 to 2n, half of them up to n. n itself is always among them."""
    if 2 * n <= points:
        return np.arange(1, 2 * n + 1)
    half = points // 2
    # Closer together at small sizes, where the curve bends and coverage climbs.
    inside = np.arange(half) + np.geomspace(1, n - half + 1, half).round()
    return np.append(inside, np.floor(np.linspace(n, 2 * n, half + 1)[1:])).astype(np.int64)


def diversity_curve(
    counts: Counts,
    q: int | Iterable[int] = (0, 1, 2),
    sizes: ArrayLike | None = None,
    units: int | None = None,
    bootstrap: int = 50,
    seed: int = 0,
    level: float = 0.95,
) -> pd.DataFrame:
    """Rarefied and extrapolated Hill numbers (Chao et al. 2014), in columns size, q, estimate, low, high and coverage.

    Parameters
    ----------
    counts : array-like, mapping or DataFrame
        Each species' count, or a table of sample units by species, which is taken as incidence.
    q : int or iterable of int
        0 is richness, 1 the exponential of Shannon's entropy, and 2 the inverse of Simpson's index.
    sizes : array-like, optional
        The numbers of sightings or units. The default is 40 sizes, up to twice the sample's.
    units : int, optional
        The number of sample units, where each count is the number of them that hold the species.
    bootstrap : int
        The band is the estimate ± z standard deviations of so many resamples. With 0, it has no width.
    seed : int
        The same seed gives the same band.
    level : float
        The band's confidence level.

    Examples
    --------
    >>> from survey_app import diversity_curve
    >>> curve = diversity_curve([12, 7, 4, 3, 2, 2, 1, 1, 1, 1], q=0, sizes=[10, 34, 68])
    >>> curve[["size", "estimate", "coverage"]].round(2)
       size  estimate  coverage
    0    10      5.56      0.70
    1    34     10.00      0.89
    2    68     12.48      0.96
    """
    check_share(level, "level")
    orders = list(q) if isinstance(q, Iterable) else [q]
    if not orders or set(orders) - {0, 1, 2}:
        raise SurveyError(f"q must be among 0, 1 and 2, but it is {q}.")
    if bootstrap < 0 or bootstrap == 1:
        raise SurveyError("bootstrap must be 0, for no bands, or at least 2.")
    sample = Observed(counts, units)
    k = np.asarray(default_sizes(sample.size) if sizes is None else sizes, dtype=float).ravel()
    for size in k:
        if not (size >= 1 and size.is_integer()):
            raise SurveyError(f"sizes must be whole numbers of 1 or more, but one is {size:g}.")
    estimate = np.concatenate([sample.hill(order, k)[0] for order in orders])
    margin = np.zeros_like(estimate)
    if bootstrap:
        replicates = sample.resamples(bootstrap, np.random.default_rng(seed))
        spread = np.concatenate([replicates.hill(order, k).std(0, ddof=1) for order in orders])
        margin = ndtri((1 + level) / 2) * spread
    return pd.DataFrame(
        {
            "size": np.tile(k.astype(np.int64), len(orders)),
            "q": np.repeat(orders, len(k)),
            "estimate": estimate,
            "low": np.maximum(estimate - margin, 0),
            "high": estimate + margin,
            "coverage": np.tile(sample.coverage(k)[0], len(orders)),
        }
    )
