"""What a species with x of n sightings gives to a subsample of k, accurately for n up to 10^12."""

import math

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import gammaln, xlogy

from survey_app.model.survey import Floats, Ints

# Above this mean, four moments give E[J ln J] to about 1e-9 of the entropy.
_LARGE_MEAN = 400.0
# A window reaches so many standard deviations from the mean, and a margin more for the long tail of a small mean.
_WINDOW_DEVIATIONS, _WINDOW_MARGIN = 7, 8
# Windows are padded to share an array. Up to this width, or by this ratio, that costs less than another array does.
_NARROW_WINDOW, _BAND_RATIO = 15, 2
# An array of this many cells stays in the processor's cache. A larger one takes several times as long for each cell.
_CELLS_AT_ONCE = 30_000
# Above this, Stirling's series is more exact than the difference of two log-gammas.
_LARGE_FACTORIAL = 1000


def chance_missed(x: ArrayLike, k: ArrayLike, n: float | Ints | Floats) -> Floats:
    """C(n−x, k) / C(n, k): the chance that a subsample of k holds none of the x."""
    # The ratio is symmetric in x and k, and stepping by the smaller keeps the most digits.
    small, large = np.minimum(x, k).astype(float), np.maximum(x, k).astype(float)
    possible = small + large <= n
    small = np.where(possible, small, 0)
    return possible * np.exp(_log_falling(np.maximum(n - large, 0), small) - _log_falling(np.asarray(n), small))


def _log_falling(top: Floats, steps: Floats) -> Floats:
    """ln(top! / (top − steps)!). Stirling's series avoids subtracting two huge logarithms."""
    a, b = top + 1.0, top - steps + 1.0
    large = b > _LARGE_FACTORIAL
    if not large.any():
        return gammaln(a) - gammaln(b)
    stirling = (b - 0.5) * np.log1p(steps / b) + steps * (np.log(a) - 1) + (1 / a - 1 / b) / 12
    return np.where(large, stirling, gammaln(a) - gammaln(b))


def expected_j_log_j(counts: Floats, sizes: Floats, sample_size: float | Floats) -> Floats:
    """Counts × sizes: E[J ln J], where J is how many of a species' sightings fall in a subsample of that size.

    `sizes` and `sample_size` may have a row for each count.
    """
    x, k, n = np.broadcast_arrays(counts[:, None], sizes, sample_size)
    mean = x * k / n
    whole = k == n
    large = ~whole & (mean > _LARGE_MEAN)
    small = ~whole & ~large
    result = xlogy(x, x)  # for the whole sample
    result[large] = _by_moments(x[large], k[large], n[large])
    result[small] = _by_summing(x[small], k[small], n[small])
    return result


def _mean_and_variance(x: Floats, k: Floats, n: Floats) -> tuple[Floats, Floats]:
    mean = x * k / n
    return mean, mean * (1 - x / n) * (n - k) / (n - 1)


def _by_moments(x: Floats, k: Floats, n: Floats) -> Floats:
    mean, variance = _mean_and_variance(x, k, n)
    third = variance * (1 - 2 * x / n) * (n - 2 * k) / (n - 2)
    return mean * np.log(mean) + variance / (2 * mean) - third / (6 * mean**2) + variance**2 / (4 * mean**3)


def _by_summing(x: Floats, k: Floats, n: Floats) -> Floats:
    """Each sum runs over a window around the mean, outside which J has no mass to speak of."""
    mean, variance = _mean_and_variance(x, k, n)
    reach = np.ceil(_WINDOW_DEVIATIONS * np.sqrt(variance) + _WINDOW_MARGIN)
    low = np.maximum(np.maximum(0, x + k - n), np.floor(mean) - reach)
    widths = np.minimum(np.minimum(x, k), np.floor(mean) + reach) - low + 1
    result = np.zeros(len(x))
    # Windows of like width share one array.
    bands = np.ceil(np.log(np.maximum(widths, _NARROW_WINDOW)) / np.log(_BAND_RATIO))
    for band in np.unique(bands):
        in_band = np.flatnonzero(bands == band)
        width = int(widths[in_band].max())
        for at in np.array_split(in_band, math.ceil(len(in_band) * width / _CELLS_AT_ONCE)):
            result[at] = _window_mean(x[at], k[at], n[at], low[at], width)
    return result


def _window_mean(x: Floats, k: Floats, n: Floats, low: Floats, width: int) -> Floats:
    j = low + np.arange(width)[:, None]
    mass = np.ones_like(j)
    before = j[:-1]
    steps = np.maximum(x - before, 0) * np.maximum(k - before, 0) / ((before + 1) * (n - x - k + before + 1))
    np.cumprod(steps, axis=0, out=mass[1:])
    whole = np.arange(j[-1].max() + 1)
    return (mass * xlogy(whole, whole)[j.astype(np.intp)]).sum(0) / mass.sum(0)
