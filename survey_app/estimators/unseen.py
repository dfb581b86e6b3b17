"""The species not yet seen: how many there are, and how many of them more effort finds."""

from dataclasses import dataclass

import numpy as np
from scipy.special import betainc

from survey_app.estimators.abundance import POISSON, RATES, fit_rare_species
from survey_app.estimators.classical import RARE
from survey_app.estimators.search import smallest_size
from survey_app.survey import Floats, Ints

# Without a floor there is no upper limit. This one allows species that take 100 such surveys to be seen once.
_LOWEST_FLOOR = 0.01


@dataclass(frozen=True)
class Unseen:
    """Likely communities: their `weights`, and each one's `odds` of an unseen species at RATES to a `rare` one seen."""

    rare: int
    weights: Floats
    odds: Floats

    def quantile(self, share: float, effort: float = np.inf) -> int:
        """A quantile of the species that `effort` times the sample would add."""
        if not self.rare:
            return 0
        seen = 1 / (1 + self.odds @ -np.expm1(-RATES * effort))
        return smallest_size(lambda new: self.weights @ betainc(self.rare, new + 1, seen) >= share, self.rare)


def fit_unseen(counts: Ints) -> Unseen:
    posterior = fit_rare_species(counts, _LOWEST_FLOOR)
    odds = posterior.mass * POISSON[:, 0] / posterior.count_chances[:, 1:].sum(1, keepdims=True)
    return Unseen(int((counts <= RARE).sum()), posterior.weights, odds)
