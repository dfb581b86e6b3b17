"""The best estimate of true richness and the species that more effort finds, from one fit."""

from dataclasses import dataclass
from numbers import Real

import numpy as np

from survey_app.estimators.checks import check_share
from survey_app.estimators.inputs import Phase, as_survey
from survey_app.estimators.search import smallest_size
from survey_app.estimators.unseen import fit_unseen
from survey_app.survey import Incidence, Sample, Survey, SurveyError, Units

Range = tuple[float, int, int]

REACH = 8
ENOUGH_UNITS = 5


@dataclass(frozen=True)
class Hindcast:
    """What the first `size` units or sightings, with `seen` species, predict for the whole, which `found` so many."""

    size: int
    seen: int
    estimate: float
    low: int
    high: int
    found: int


class Outlook:
    """`seen` species in `size` units or sightings, and what lies beyond them."""

    def __init__(self, sample: Units | Incidence | Sample, ordered: bool = False) -> None:
        counts = sample.counts if isinstance(sample, Incidence) else sample.totals
        self._sample, self._ordered = sample, ordered
        self.by_units = not isinstance(sample, Sample)
        self.size = sample.units if isinstance(sample, Incidence) else sample.size
        self.seen = int(np.count_nonzero(counts))
        self._unseen = fit_unseen(counts[counts > 0])

    def richness(self, level: float = 0.95) -> Range:
        return self._range(np.inf, level)

    def predict(self, more: float, level: float = 0.95) -> Range:
        if isinstance(more, bool) or not isinstance(more, Real) or not 0 <= more < np.inf:
            raise SurveyError(f"more must be a number of further units or sightings, 0 or more, but it is {more!r}.")
        return self._range(more / self.size, level)

    def effort_for(self, species: int) -> int | None:
        def reached(more: int) -> bool:
            return self._unseen.quantile(0.5, more / self.size) >= species

        return smallest_size(reached, self.size) if reached(REACH * self.size) else None

    def hindcast(self) -> Hindcast | None:
        sample, half = self._sample, self.size // 2
        if isinstance(sample, Incidence) or half < ENOUGH_UNITS or (isinstance(sample, Sample) and not sample.ordered):
            return None
        early = Outlook(sample.head(half), self._ordered)
        return Hindcast(half, early.seen, *early.predict(self.size - half), self.seen) if early.seen else None

    def _range(self, effort: float, level: float) -> Range:
        check_share(level, "level")
        middle, low, high = (self._unseen.quantile(share, effort) for share in (0.5, (1 - level) / 2, (1 + level) / 2))
        return float(self.seen + middle), self.seen + low, self.seen + high


def outlook(survey: Survey, ordered: bool | None = None) -> Outlook | None:
    """Fit both phases pooled. None with no sightings, or with presence in a single unit."""
    units, incidence = survey.units, survey.pooled_incidence
    if not survey.pooled.size:
        return None
    size = units.size if units else incidence.units if incidence else 0
    if survey.counted and size < ENOUGH_UNITS:
        return Outlook(survey.pooled)
    if units and size > 1:
        return Outlook(units, units.ordered if ordered is None else ordered)
    return Outlook(incidence) if incidence and size > 1 else None


def _fitted(survey: Survey, ordered: bool | None) -> Outlook:
    fitted = outlook(survey, ordered)
    if fitted is None:
        raise SurveyError("Presence in a single unit says nothing of the species missed. Give counts, or more units.")
    return fitted


def estimate_richness(first: Survey | Phase, follow_up: Phase = None, level: float = 0.95) -> Range:
    """The true number of species, as (estimate, low, high)."""
    return _fitted(as_survey(first, follow_up), None).richness(level)


def predict_species(sample: Survey | Phase, more: float, ordered: bool = False, level: float = 0.95) -> Range:
    """All species seen after `more` further units or sightings, as (estimate, low, high)."""
    return _fitted(as_survey(sample), ordered or None).predict(more, level)
