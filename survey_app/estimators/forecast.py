"""How long the follow-up will take. docs/planning.md gives the forecast's measured accuracy."""

from collections.abc import Iterable

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from survey_app.estimators.abundance import POISSON, RATES, fit_rare_species
from survey_app.estimators.checks import check_share
from survey_app.estimators.classical import RARE
from survey_app.estimators.hypergeometric import chance_missed
from survey_app.estimators.inputs import Phase, as_survey
from survey_app.estimators.search import smallest_size
from survey_app.survey import Floats, Survey

# Lower than the interval's floor, because a first sample is a small part of a whole survey.
_LOWEST_FLOOR = 0.0015


class Forecast:
    """The chance that every pending species is seen again within a number of further sightings.

    All sightings so far inform the abundance distribution. A pending species seen k times among them then has a
    posterior for its rate, so one that stays missing through a long follow-up is judged rarer. A species seen more
    than RARE times needs no help from the others, and takes a beta posterior for its share.
    """

    def __init__(self, survey: Survey) -> None:
        r, s = survey.first.totals, survey.follow_up.totals
        pending = np.flatnonzero((r > 0) & (s == 0))
        self._names = [survey.names[i] for i in pending]
        self._seen = r[pending]
        self._effort = survey.pooled.size
        self._counts, self._species = np.unique(self._seen, return_counts=True)
        self._posterior = fit_rare_species(r + s, _LOWEST_FLOOR)
        self._rare = self._counts[self._counts <= RARE]
        self._chances = self._posterior.count_chances[:, self._rare]

    def _missed(self, further: float) -> Floats:
        """Distributions × distinct counts: the chance that such a species is still pending after `further`."""
        # (1 − p)^m, not exp(−pm): a rate can be a large share of a small sample.
        stays = np.exp(further * np.log1p(-np.minimum(RATES / self._effort, 1 - 1e-15)))
        rare = self._posterior.mass @ (POISSON[:, self._rare] * stays[:, None]) / self._chances
        counts = self._counts[len(self._rare) :]
        common = chance_missed(counts, further, self._effort + further)
        return np.minimum(np.hstack([rare, np.tile(common, (len(rare), 1))]), 1)

    def _chance(self, further: float) -> float:
        if further < len(self._names):  # each pending species takes a sighting of its own
            return 0.0
        return float(self._posterior.weights @ ((1 - self._missed(further)) ** self._species).prod(1))

    def chance_of_finishing(self, further: ArrayLike) -> Floats:
        return np.array([self._chance(size) for size in np.atleast_1d(further)])

    def quantile(self, share: float) -> int:
        """The fewest further sightings that finish the follow-up with a chance of `share`."""
        check_share(share, "A quantile")
        if not self._names:
            return 0
        return smallest_size(lambda size: self._chance(size) >= min(share, 1 - 1e-9), self._effort)

    def hold_ups(self) -> pd.DataFrame:
        """The pending species, slowest first: name, r, and the further sightings that give it an even chance."""
        weights = self._posterior.weights

        def median_wait(column: int) -> int:
            return smallest_size(lambda size: bool(weights @ self._missed(size)[:, column] <= 0.5))

        waits = np.array([median_wait(column) for column in range(len(self._counts))], dtype=np.int64)
        table = {"name": self._names, "r": self._seen, "median_wait": waits[np.searchsorted(self._counts, self._seen)]}
        return pd.DataFrame(table).sort_values(["r", "name"], ignore_index=True)


def forecast_follow_up(
    first: Survey | Phase, follow_up: Phase = None, quantiles: Iterable[float] = (0.5, 0.9)
) -> tuple[int, ...]:
    """The further sightings needed to see every pending species again, one figure per quantile; 0 if none is."""
    forecast = Forecast(as_survey(first, follow_up))
    return tuple(forecast.quantile(share) for share in quantiles)
