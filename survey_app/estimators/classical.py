"""Chao's estimators, ACE, ICE and the jackknives, as SpadeR defines them. docs/standard-estimators.md has the formulas.

Throughout, `size` is the number of individuals or, for incidence data, of sample units.
"""

from collections.abc import Callable
from functools import partial

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy.special import ndtri

from survey_app.estimators.inputs import Counts, check_share, seen_counts
from survey_app.model.survey import Floats, Ints

# A species seen up to this many times is rare, as in ACE.
RARE = 10
# iChao2 multiplies its correction by (units − 3), so with fewer units it has none.
_FEWEST_UNITS_FOR_ICHAO = 4


def chao_unseen(f1: ArrayLike, f2: ArrayLike, size: ArrayLike) -> Floats:
    """Chao's f0 = a·f1²/(2 f2), or a·f1(f1−1)/2 without doubletons, with a = (size−1)/size."""
    f1, f2, size = (np.asarray(value, dtype=float) for value in (f1, f2, size))
    return (size - 1) / size * np.where(f2 > 0, f1**2 / (2 * np.maximum(f2, 1)), f1 * np.maximum(f1 - 1, 0) / 2)


def chao_richness(counts: Ints, units: int | None = None) -> Floats:
    """Chao1 or, where the counts are of so many `units`, Chao2: S + f0. The species lie along the last axis."""
    size = counts.sum(-1) if units is None else units
    return (counts > 0).sum(-1) + chao_unseen((counts == 1).sum(-1), (counts == 2).sum(-1), size)


def classical_estimates(counts: Counts, units: int | None = None, level: float = 0.95) -> pd.DataFrame:
    """Chao's richness estimates, ACE or ICE, and the jackknives, as SpadeR defines them (docs/standard-estimators.md).

    The rows are chao1, chao1_bc, ichao1, ace, jackknife1 and jackknife2. For incidence, the first four are chao2,
    chao2_bc, ichao2 and ice. The columns are estimate, se, low, high and note. An estimator that the sample leaves
    undefined has None for its numbers, and its note gives the reason.

    Parameters
    ----------
    counts : array-like, mapping or DataFrame
        Each species' count, or a table of sample units by species, which is taken as incidence.
    units : int, optional
        The number of sample units, where each count is the number of them that hold the species.
    level : float
        The chance that the limits hold the true value.

    Examples
    --------
    >>> from survey_app import classical_estimates
    >>> table = classical_estimates([12, 7, 4, 3, 2, 2, 1, 1, 1, 1])
    >>> table.loc[["chao1", "ace"], ["estimate", "low", "high"]].round(1)
           estimate   low  high
    chao1      13.9  10.5  38.0
    ace        14.6  10.8  34.6
    """
    check_share(level, "level")
    x, units = seen_counts(counts, units)
    incidence = units is not None
    size = float(x.sum() if units is None else units)
    # f[k] species were seen k times; the last entry holds all that are not rare.
    f = np.bincount(np.minimum(x, RARE + 1), minlength=RARE + 2).astype(float)
    chao = "chao2" if incidence else "chao1"
    unseen: dict[str, Callable[[Floats], float]] = {
        chao: lambda f: float(chao_unseen(f[1], f[2], size)),
        f"{chao}_bc": lambda f: (size - 1) / size * f[1] * max(f[1] - 1, 0) / (2 * (f[2] + 1)),
        f"i{chao}": partial(_improved_chao, size=size, incidence=incidence),
        "ice" if incidence else "ace": partial(_coverage_based, units=units),
        "jackknife1": lambda f: (size - 1) / size * f[1],
        "jackknife2": lambda f: max(f[1] * (2 * size - 3) / size - f[2] * (size - 2) ** 2 / (size * (size - 1)), 0),
    }
    z = float(ndtri((1 + level) / 2))
    rows: dict[str, tuple[float | str | None, ...]] = {}
    for name, formula in unseen.items():
        if reason := _undefined(name, f, size, incidence):
            rows[name] = (None, None, None, None, reason)
        elif (f0 := formula(f)) <= 0:
            rows[name] = (*_nothing_unseen(x, z), "")
        else:
            if name in (chao, f"{chao}_bc"):
                variance = _chao_variance(f, f0, size, corrected=name != chao)
            else:
                variance = _delta_variance(formula, f)
            k = np.exp(z * np.sqrt(np.log1p(variance / f0**2)))
            rows[name] = (len(x) + f0, float(np.sqrt(variance)), len(x) + f0 / k, len(x) + f0 * k, "")
    numbers = ["estimate", "se", "low", "high"]
    table = pd.DataFrame(list(rows.values()), index=list(rows), columns=[*numbers, "note"], dtype=object)
    return table if table["note"].any() else table.astype(dict.fromkeys(numbers, float))


def _undefined(name: str, f: Floats, size: float, incidence: bool) -> str | None:
    if size < 2:
        return "Needs at least 2 sample units." if incidence else "Needs at least 2 sightings."
    if name in ("ace", "ice") and f[1] and not f[2:-1].any():
        return "Undefined, because every rare species was seen just once."
    if name == "ichao2" and size < _FEWEST_UNITS_FOR_ICHAO:
        return f"Needs at least {_FEWEST_UNITS_FOR_ICHAO} sample units."
    return None


def _improved_chao(f: Floats, size: float, incidence: bool) -> float:
    """iChao (Chiu et al. 2014): Chao's f0 + f3/(4 f4) · max(f1 − f2 f3/(2 f4), 0), with f4 at least 1."""
    f4 = f[4] or 1
    outer, inner = ((size - 3) / size, (size - 3) / (size - 1)) if incidence else (1, 1)
    extra = outer * f[3] / (4 * f4) * max(f[1] - inner * f[2] * f[3] / (2 * f4), 0)
    return float(chao_unseen(f[1], f[2], size) + extra)


def _coverage_based(f: Floats, units: int | None) -> float:
    """ACE or ICE less the species seen: S_rare/C − S_rare + f1·γ²/C, where C is the rare species' coverage."""
    if not f[1]:
        return 0.0
    k, rare = np.arange(RARE + 1), f[:-1]
    total = (k * rare).sum()
    missed, spread = f[1] / total, (k * (k - 1) * rare).sum() / (total * (total - 1))
    if units is not None:
        # SpadeR's ICE corrects the coverage for the number of units; that of EstimateS does not.
        f0 = chao_unseen(f[1], f[2], units)
        missed *= units * f0 / (units * f0 + f[1])
        spread *= units / (units - 1)
    covered = rare.sum() / (1 - missed)
    return float(covered - rare.sum() + f[1] / (1 - missed) * max(covered * spread - 1, 0))


def _chao_variance(f: Floats, f0: float, size: float, corrected: bool) -> float:
    a, f1, f2 = (size - 1) / size, f[1], f[2]
    if not f2:
        return f0 + a**2 * f1 * (2 * f1 - 1) ** 2 / 4 - a**2 * f1**4 / (4 * (f.sum() + f0))
    if corrected:
        return f0 + a**2 * f1 * ((2 * f1 - 1) ** 2 + f1 * f2 * ((f1 - 1) / (f2 + 1)) ** 2) / (4 * (f2 + 1) ** 2)
    t = f1 / f2
    return f2 * (a * t**2 / 2 + a**2 * t**3 + a**2 * t**4 / 4)


def _delta_variance(unseen: Callable[[Floats], float], f: Floats) -> float:
    """The delta method, with the frequency counts multinomial over the estimated number of species."""
    present = np.flatnonzero(f)
    steps = 1e-5 * np.eye(len(f))[present]
    slopes = np.array([1 + (unseen(f + step) - unseen(f - step)) / 2e-5 for step in steps])
    return max(0.0, float(slopes**2 @ f[present] - (slopes @ f[present]) ** 2 / (f.sum() + unseen(f))))


def _nothing_unseen(x: Ints, z: float) -> tuple[float, float, float, float]:
    """When f0 = 0 the log-normal interval has no width, so the error of the species seen stands in, as in SpadeR."""
    missed = np.exp(-x.astype(float))
    se = float(np.sqrt(max(0.0, (missed - missed**2).sum() - (x @ missed) ** 2 / x.sum())))
    found = 1 - float(missed.mean())
    return float(len(x)), se, float(len(x)), (len(x) + z * se) / found
