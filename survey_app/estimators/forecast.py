"""How long the follow-up will take. docs/validation/forecast.md gives the forecast's measured accuracy."""

from collections.abc import Iterable

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from survey_app.estimators.classical import RARE
from survey_app.estimators.hypergeometric import chance_missed
from survey_app.estimators.inputs import Phase, as_survey, check_share
from survey_app.estimators.search import smallest_size, smallest_sizes
from survey_app.estimators.unseen import POISSON, RATES, clump_size, fit_rare_species
from survey_app.model.survey import Floats, Ints, Mask, Survey, Units

# Lower than the interval's floor, because a first sample is a small part of a whole survey.
_LOWEST_FLOOR = 0.0015
# A chance of exactly a half is even, however it was rounded.
_EVEN_CHANCE = 0.5 + 1e-12


class Forecast:
    """The chance that every pending species is seen again within a number of further sightings or sample units.

    All sightings so far inform the abundance distribution. A pending species seen k times among them then has a
    posterior for its rate, so one that stays missing through a long follow-up is judged rarer. A species seen more
    than RARE times needs no help from the others, and takes a beta posterior for its share.

    With `by_units`, every size is in units. A species' rate λ over t units then puts it in each with the chance
    1 − exp(−λ/t), and one found in half of them or more takes the beta posterior too.
    """

    def __init__(self, survey: Survey) -> None:
        first, follow_up = survey.phases
        r, s, self.by_units = first.totals, follow_up.totals, isinstance(first, Units)
        pending = np.flatnonzero((r > 0) & (s == 0))
        self._names = [survey.names[i] for i in pending]
        self._seen = r[pending]
        self._effort = t = first.size + follow_up.size
        self._counts, self._species = np.unique(self._seen, return_counts=True)
        if self.by_units and survey.units:
            self._posterior = fit_rare_species(_as_sightings(r + s, t), _LOWEST_FLOOR)
            self._rare = self._counts[(self._counts <= RARE) & (self._counts < t / 2)]
            self._log_stay = -RATES / t
            self._likelihood = np.expm1(-self._log_stay)[:, None] ** self._rare * np.exp(-RATES)[:, None]
            # Species of one unit crowd into some units, in clumps of d. All but one of the pending count as 1/√d each:
            # midway between independence and always moving together, which fits real surveys best.
            self._apart = (1 + (len(pending) - 1) / clump_size(survey.units) ** 0.5) / max(len(pending), 1)
            self._fewest = min(len(pending), 1)
        else:
            self._posterior = fit_rare_species(r + s, _LOWEST_FLOOR)
            self._rare = self._counts[self._counts <= RARE]
            # (1 − p)^m, not exp(−pm): a rate can be a large share of a small sample.
            self._log_stay = np.log1p(-np.minimum(RATES / t, 1 - 1e-15))
            self._likelihood = POISSON[:, self._rare]
            self._apart = 1.0
            self._fewest = len(pending)  # each pending species takes a sighting of its own
        self._chances = self._posterior.mass @ self._likelihood

    def _rare_missed(self, further: Ints | float) -> Floats:
        """Distributions × rare counts: the chance that a species seen so often is still pending after `further`.

        `further` is one size, or a size for each count.
        """
        stays = np.exp(self._log_stay[:, None] * further)
        return np.minimum(self._posterior.mass @ (self._likelihood * stays) / self._chances, 1)

    def _common_missed(self, further: Ints | float) -> Floats:
        """As `_rare_missed` for the other counts, which do not depend on the distribution."""
        return np.minimum(chance_missed(self._counts[len(self._rare) :], further, self._effort + further), 1)

    def _chance(self, further: float) -> float:
        if further < self._fewest:
            return 0.0
        rare_species, common_species = np.split(self._species * self._apart, [len(self._rare)])
        rare_return = self._posterior.weights @ ((1 - self._rare_missed(further)) ** rare_species).prod(1)
        common_return = ((1 - self._common_missed(further)) ** common_species).prod()
        return float(rare_return * common_return)

    def chance_of_finishing(self, further: ArrayLike) -> Floats:
        return np.array([self._chance(size) for size in np.atleast_1d(further)])

    def quantile(self, share: float) -> int:
        """The fewest further sightings or units that finish the follow-up with a chance of `share`."""
        check_share(share, "A quantile")
        if not self._names:
            return 0
        return smallest_size(lambda size: self._chance(size) >= min(share, 1 - 1e-9), self._effort)

    def hold_ups(self) -> pd.DataFrame:
        """The pending species, slowest first: name, r, and the further effort that gives it an even chance."""

        def has_even_chance(further: Ints) -> Mask:
            for_rare, for_common = np.split(further, [len(self._rare)])
            missed = np.append(self._posterior.weights @ self._rare_missed(for_rare), self._common_missed(for_common))
            return missed <= _EVEN_CHANCE

        waits = smallest_sizes(has_even_chance, len(self._counts))
        table = {"name": self._names, "r": self._seen, "median_wait": waits[np.searchsorted(self._counts, self._seen)]}
        return pd.DataFrame(table).sort_values(["r", "name"], ignore_index=True)


def _as_sightings(found_in: Ints, units: int) -> Ints:
    """The Poisson counts that put species in so many units. Without this, a few units make a community look even."""
    return np.round(-(units + 0.5) * np.log1p(-found_in / (units + 0.5))).astype(np.int64)


def forecast_follow_up(
    first: Survey | Phase, follow_up: Phase = None, quantiles: Iterable[float] = (0.5, 0.9)
) -> tuple[int, ...]:
    """For each quantile, the further sightings or units needed to see every pending species again. 0 if none is.

    Each one's rate is judged from its own count and from a fit to all the rare species (docs/planning.md).

    Parameters
    ----------
    first : Survey, mapping, sequence or DataFrame
    follow_up : mapping, sequence or DataFrame, optional
        The two phases, as `two_phase` takes them.
    quantiles : iterable of float
        The chances of having finished, each between 0 and 1.

    Examples
    --------
    >>> from survey_app import forecast_follow_up
    >>> forecast_follow_up({"Wren": 3, "Robin": 2, "Jay": 1})
    (9, 45)
    """
    forecast = Forecast(as_survey(first, follow_up))
    return tuple(forecast.quantile(share) for share in quantiles)
