"""The usual diversity indices and the diversity profile, as observed and as estimated for the whole community."""

import numpy as np
import pandas as pd
from scipy.special import entr, poch, rgamma

from survey_app.estimators.curves import Observed
from survey_app.estimators.inputs import Counts
from survey_app.model.survey import Floats

PROFILE_ORDERS = np.arange(31) / 10
# A series is summed term by term this far. Its terms then change so slowly that an integral gives the rest.
_TERMS = 200


def diversity_indices(counts: Counts, units: int | None = None) -> pd.Series:
    """The usual diversity indices of one sample.

    `observed`, `singletons` and `doubletons` count species. With p each species' share of the counts, `shannon` is
    H = −Σ p ln p, `simpson` is 1 − Σp² and `inverse_simpson` is 1/Σp². `pielou` is H/ln S, or NaN for one species.
    `shannon_estimated` (Chao, Wang and Jost 2013), `simpson_estimated` and `inverse_simpson_estimated` are for the
    whole community. The last two are NaN if no species was seen twice.

    Parameters
    ----------
    counts : array-like, mapping or DataFrame
        Each species' count, or a table of sample units by species, which is taken as incidence.
    units : int, optional
        The number of sample units, where each count is the number of them that hold the species.

    Examples
    --------
    >>> from survey_app import diversity_indices
    >>> indices = diversity_indices([12, 7, 4, 3, 2, 2, 1, 1, 1, 1])
    >>> indices[["shannon", "simpson", "pielou"]].round(2).to_dict()
    {'shannon': 1.91, 'simpson': 0.8, 'pielou': 0.83}
    """
    sample = Observed(counts, units)
    shares = sample.counts / sample.counts.sum()
    entropy, sum_of_squares, estimated = entr(shares).sum(), shares @ shares, _estimated_hill(sample, 2)
    return pd.Series(
        {
            "observed": len(shares),
            "singletons": sample.f1.item(),
            "doubletons": sample.f2.item(),
            "shannon": entropy,
            "simpson": 1 - sum_of_squares,
            "inverse_simpson": 1 / sum_of_squares,
            "pielou": entropy / np.log(len(shares)) if len(shares) > 1 else np.nan,
            "shannon_estimated": np.log(_estimated_hill(sample, 1)),
            "simpson_estimated": 1 - 1 / estimated,
            "inverse_simpson_estimated": estimated,
        }
    )


def diversity_profile(counts: Counts, units: int | None = None) -> pd.DataFrame:
    """Hill numbers (Σp^q)^(1/(1−q)) from q = 0 to 3, with columns q, observed and estimated.

    The estimate is that of Chao and Jost (2015, Methods Ecol. Evol. 6:873–882), and is Chao1 or Chao2 at q = 0. It is
    NaN where no species was seen q times, since the sample then says nothing of Σp^q.
    """
    sample = Observed(counts, units)
    shares, species = sample.x / sample.counts.sum(), sample.f[0]
    observed = [
        np.exp(species @ entr(shares)) if q == 1 else (species @ shares**q) ** (1 / (1 - q)) for q in PROFILE_ORDERS
    ]
    estimated = [_estimated_hill(sample, q) for q in PROFILE_ORDERS]
    return pd.DataFrame({"q": PROFILE_ORDERS, "observed": observed, "estimated": estimated})


def _estimated_hill(sample: Observed, q: float) -> float:
    """Chao and Jost's sum over the species seen has the closed form Σ x!/(x−q)! over n!/(n−q)!."""
    n = sample.size
    if sample.x.max() < q or n == 1:
        return np.nan
    if q == 1:
        return sample.exp_entropy_limit().item()
    seen = sample.f[0] @ poch(sample.x - q + 1, q) / poch(n - q + 1, q)
    power_sum = seen + sample.f1.item() / n * _unseen_series(sample.keep.item(), n, q)
    return float((power_sum * (n / sample.total.item()) ** q) ** (1 / (1 - q))) if power_sum > 0 else np.nan


def _unseen_series(z: float, n: float, q: float) -> float:
    """Σ z^(j+1) · |C(q−1, n+j)| over j ≥ 0, with the sign of Γ(1−q)."""
    if not z or not rgamma(1 - q):  # at a whole q above 0, every term is zero
        return 0.0

    def term(j: Floats) -> Floats:
        return z ** (j + 1) * rgamma(1 - q) / poch(n + j + 1 - q, q)

    rest = np.geomspace(_TERMS - 0.5, _TERMS + 40 / (1 - z), 2000)
    return float(term(np.arange(float(_TERMS))).sum() + np.trapezoid(term(rest) * rest, np.log(rest)))
