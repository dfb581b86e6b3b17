"""The species that more effort finds, up to all that there are, from one fit.

docs/validation/best-estimate.md and prediction.md give their measured accuracy, and where they fail.
"""

from dataclasses import dataclass, replace
from functools import cached_property
from numbers import Real

import numpy as np

from survey_app.estimators.diagnostics import flock_counts
from survey_app.estimators.inputs import Phase, as_survey, check_share
from survey_app.estimators.search import smallest_size
from survey_app.estimators.unseen import Unseen, unseen_by_counts, unseen_by_units
from survey_app.model.survey import Incidence, Sample, Survey, SurveyError, Units

Range = tuple[float, int, int]

# Predictions were measured from an eighth of a survey, and so up to about this multiple of the effort.
REACH = 8
# Three units of about equal size. Two give only one ratio to fit, and lose most where sightings are independent.
ENOUGH_UNITS = 2.5
# Counts cannot show flocks and patches, so a prediction from them allows this error in the log of the new species.
_ERROR_BY_COUNTS = 0.45
# The smallest first halves that are worth a check: with less, the range is too wide to miss.
_HINDCAST_UNITS = 3
_HINDCAST_SIGHTINGS = 20


@dataclass(frozen=True)
class Hindcast:
    """What the first `size` units or sightings, with `seen` species, predict for the whole, which `found` so many."""

    size: int
    seen: int
    estimate: float
    low: int
    high: int
    found: int


class RichnessFit:
    """`seen` species in `size` units or sightings, and what lies beyond them.

    Figures are (estimate, low, high), and include the species seen. No prediction passes the same figure of `richness`.
    `ordered` says that further units come later in time. It has no effect on a fit to counts.
    `flocks_once` fits a log's flocks in place of its sightings, if it shows any. `counts` are what was fitted.
    """

    def __init__(self, sample: Units | Incidence | Sample, ordered: bool = False, flocks_once: bool = False) -> None:
        self.counts = sample.counts if isinstance(sample, Incidence) else sample.totals
        self.by_units = not isinstance(sample, Sample)
        self.by_flocks = False
        if isinstance(sample, Sample) and flocks_once and (flocks := flock_counts(sample)) is not None:
            self.counts, self.by_flocks = flocks, True
        self.ordered = ordered and self.by_units
        self.size = sample.units if isinstance(sample, Incidence) else sample.size
        self.seen = int(np.count_nonzero(self.counts))
        self._sample = sample
        self._richness: dict[float, Range] = {}

    @cached_property
    def _unseen(self) -> Unseen:
        if isinstance(self._sample, Sample):
            return unseen_by_counts(self.counts)
        return unseen_by_units(self._sample, self.ordered)

    def richness(self, level: float = 0.95) -> Range:
        """The true number of species, in whole species."""
        if level not in self._richness:
            estimate, low, high = self._range(self._unseen, np.inf, level)
            self._richness[level] = float(round(estimate)), low, high
        return self._richness[level]

    def predict(self, more: float, level: float = 0.95) -> Range:
        """All species seen after `more` further units or sightings. No figure falls as `more` grows."""
        unseen = self._unseen if self.by_units else replace(self._unseen, error=_ERROR_BY_COUNTS)
        most = np.inf if self.by_units else self.seen + more  # a sighting is of one species
        ahead = self._range(unseen, more / self.size, level)
        estimate, low, high = np.minimum(np.minimum(ahead, self.richness(level)), most)
        return float(estimate), int(low), int(np.ceil(high))

    def effort_for(self, species: int) -> int | None:
        """The least further effort at which `predict` expects so many new species. None if beyond REACH × `size`."""

        def reached(more: int) -> bool:
            return (self.by_units or more >= species) and self._unseen.expected(more / self.size) >= species

        return smallest_size(reached, self.size) if reached(REACH * self.size) else None

    @cached_property
    def hindcast(self) -> Hindcast | None:
        """What the first half would have predicted for the whole. None where it is too small, or there is no order."""
        sample, half = self._sample, self.size // 2
        if isinstance(sample, Incidence) or not (self.by_units or sample.ordered):
            return None
        first = sample.head(half)
        if half < (_HINDCAST_UNITS if self.by_units else _HINDCAST_SIGHTINGS) or not first.totals.any():
            return None
        early = RichnessFit(first, self.ordered, self.by_flocks)
        return Hindcast(half, early.seen, *early.predict(self.size - half), self.seen)

    def _range(self, unseen: Unseen, effort: float, level: float) -> Range:
        check_share(level, "level")
        low, high = unseen.limits(effort, level)
        return self.seen + float(np.clip(unseen.expected(effort), low, high)), self.seen + low, self.seen + high


def fit_richness(survey: Survey, ordered: bool = False) -> RichnessFit | None:
    """Fit both phases pooled: by units where there are enough or nothing was counted, and otherwise by counts.

    A plot that was surveyed in both phases is one unit. None with no sightings, or with presence in a single unit.
    """
    if not survey.pooled.size:
        return None
    if survey.counted and _effective_units(survey) < ENOUGH_UNITS:
        return RichnessFit(survey.pooled, flocks_once=True)
    sample = survey.all_units or survey.pooled_incidence
    if sample is None or unit_count(survey) < 2:
        return None
    return RichnessFit(sample, ordered)


def predict_species(sample: Survey | Phase, more: float, ordered: bool = False, level: float = 0.95) -> Range:
    """All the species that will have been seen after further effort, as (estimate, low, high).

    It comes from the fit of `estimate_richness`. No figure is below the species seen, or falls as `more` grows.

    Parameters
    ----------
    sample : Survey, mapping, sequence or DataFrame
        A phase, as `two_phase` takes it. A `Survey`'s two phases are pooled.
    more : float
        Further units, for a table or a `Survey` that has two or more. Otherwise, further sightings.
    ordered : bool
        Whether the units are in time order, and the further ones come later. Dated units always are.
    level : float
        The chance that the limits hold the true value.

    Examples
    --------
    >>> from survey_app import predict_species
    >>> counts = dict(zip("ABCDEFGHIJ", [12, 7, 4, 3, 2, 2, 1, 1, 1, 1]))
    >>> estimate, low, high = predict_species(counts, more=34)
    >>> round(estimate, 1), low, high
    (12.5, 10, 20)
    """
    if isinstance(more, bool) or not isinstance(more, Real) or not 0 <= float(more) < np.inf:
        raise SurveyError(f"more must be a number of further units or sightings, 0 or more, but it is {more!r}.")
    survey = as_survey(sample)
    fitted = fit_or_refuse(survey, bool(ordered or (survey.all_units and survey.all_units.ordered)))
    if not fitted.by_units and (survey.by_units or unit_count(survey) > 1):
        more = more * fitted.size / unit_count(survey)
    return fitted.predict(more, level)


def fit_or_refuse(survey: Survey, ordered: bool) -> RichnessFit:
    """As `fit_richness`, but a survey that has none is refused."""
    if not survey.pooled.size:
        raise SurveyError("The survey is empty: it needs at least one sighting.")
    fitted = fit_richness(survey, ordered)
    if fitted is None:
        raise SurveyError("Presence in a single unit says nothing of the species missed. Give counts, or more units.")
    return fitted


def unit_count(survey: Survey) -> int:
    return survey.pooled_incidence.units if survey.pooled_incidence else 0


def _effective_units(survey: Survey) -> float:
    """(Σk)²/Σk² for units of k species each: as many equal units would weigh the same."""
    if survey.all_units is None:
        return unit_count(survey)
    richness = np.bincount(survey.all_units.unit).astype(float)
    return float(richness.sum() ** 2 / (richness @ richness))
