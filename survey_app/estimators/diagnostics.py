"""Whether sightings come one at a time, or in flocks and patches."""

from dataclasses import dataclass, replace

import numpy as np
from scipy.special import gammainc, gammaincc

from survey_app.estimators.classical import RARE
from survey_app.model.survey import Floats, Ints, Sample, Survey, Units

SIGNIFICANT = 0.01
# The variance of the number of repeats divides by n − 3.
_FEWEST_SIGHTINGS = 4


@dataclass(frozen=True)
class Finding:
    """A share that was `observed`, what chance alone would give, and the test's P value."""

    observed: float
    expected: float
    p_value: float
    by_units: bool = False

    @property
    def found(self) -> bool:
        return self.p_value < SIGNIFICANT


def clumping(sightings: Sample | Survey) -> Finding | None:
    """The share of sightings that repeat the species before them, against all orders of the same sightings.

    This is the runs test for many kinds, with its exact mean and variance. The tail is that of a scaled Poisson law,
    which stays honest when repeats are few. None if the order is unknown or every order gives the same.
    A survey in which this finds nothing is also tested by `clumping_in_units`.
    """
    if isinstance(sightings, Survey):
        runs = clumping(sightings.pooled)
        if (runs and runs.found) or not (sightings.all_units and sightings.counted):
            return runs
        gathered = clumping_in_units(sightings.all_units)
        return gathered if runs is None or (gathered and gathered.found) else runs
    is_tally = len(sightings.species) == len(sightings)  # one row for each species: its counts are totals, not flocks
    if not sightings.ordered or is_tally:
        return None
    return _against_all_orders(sightings, sightings.size - 1 - int(np.count_nonzero(np.diff(sightings.species))))


def _against_all_orders(sightings: Sample, repeats: int) -> Finding | None:
    x, n = sightings.totals.astype(float), float(sightings.size)
    if n < _FEWEST_SIGHTINGS or len(sightings) < 2 or x.max() < 2:
        return None
    pairs, triples = (x * (x - 1)).sum(), (x * (x - 1) * (x - 2)).sum()
    mean = pairs / n
    variance = ((mean * (mean + n - 3) - 2 * triples / n) / (n - 1)).clip(min=1e-9)
    scale = max(variance / mean, 1e-3)
    p_value = float(gammainc(repeats / scale, mean / scale)) if repeats else 1.0
    return Finding(repeats / (n - 1), mean / (n - 1), p_value)


def clumping_in_units(units: Units) -> Finding | None:
    """The share of sightings that would repeat the species before them, over all orders within each unit.

    It is compared with the same sightings dealt at random to units of the same sizes, by its exact mean and variance
    (Mantel's moments). The tail is the heavier of a scaled Poisson law, right for small units, and a scaled
    chi-squared, right for a few large ones. None for presence data, or with under two units or two species.
    """
    counts = units.counts.astype(float)
    sizes, x = (np.bincount(key, counts).astype(float) for key in (units.unit, units.species))
    n, unit_sizes = float(x.sum()), sizes[sizes > 0]
    if n < _FEWEST_SIGHTINGS or len(unit_sizes) < 2 or np.count_nonzero(x) < 2 or counts.max() < 2:
        return None
    repeats = float(np.bincount(units.unit, counts * (counts - 1))[sizes > 0] @ (1 / unit_sizes))
    steps, unit_rows, unit_pairs = _pair_sums(unit_sizes, 1 / unit_sizes)
    pairs, rows, rest = _pair_sums(x, np.ones(len(x)))
    mean = steps * pairs / (n * (n - 1))
    variance = max(2 * unit_pairs * rest / (n * (n - 3)) + 4 * unit_rows * rows / ((n - 1) * (n - 2) ** 2), 1e-9)
    between = (len(unit_sizes) - 1) * (n - float(x @ x) / n) / (n - 1)  # the mean of the sum of squares between units
    poisson = gammainc(repeats * mean / variance, mean**2 / variance)
    chi_squared = gammaincc(between**2 / variance, max(between + repeats - mean, 0) * between / variance)
    return Finding(repeats / steps, mean / steps, float(max(poisson, chi_squared)), by_units=True)


def _pair_sums(sizes: Floats, weights: Floats) -> tuple[float, float, float]:
    """Of the matrix that gives each pair in a class its weight: the sum, and the squares between rows and left over."""
    n, rows = sizes.sum(), (sizes - 1) * weights
    total = sizes @ rows
    between = sizes @ (rows - total / n) ** 2
    left_over = sizes @ (rows * weights) - 2 * between / (n - 2) - total**2 / (n * (n - 1))
    return float(total), float(between), float(left_over)


def flock_counts(log: Sample) -> Ints | None:
    """Each species' flocks, or None if the log shows no flocks or does not keep them apart.

    Counted as three, three birds in one flock hide a singleton, and the survey looks more complete than it is. A flock
    is a row with its count or, where rows of one species follow each other more often than by chance, a run of them.
    """
    rows = replace(log, counts=np.ones_like(log.counts))
    # The second test takes only the repeats that share a row, as a count of 3 holds two, and so needs no order.
    runs, within_rows = clumping(rows), _against_all_orders(log, log.size - len(log.counts))
    if runs and runs.found:
        counts = runs_of_each_species(log)
    elif within_rows and within_rows.found:
        counts = rows.totals
    else:
        return None
    # A tally has a row for each species, or a few if it is divided by phase, sex or size. Its rows are no flocks, and
    # counting them would make every species look rare. In a true log the common species are met again and again.
    return counts if counts.max() > RARE else None


def runs_of_each_species(log: Sample) -> Ints:
    starts = np.diff(log.species, prepend=-1) != 0
    return np.bincount(log.species[starts], minlength=len(log.names))
