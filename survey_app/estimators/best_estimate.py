"""The species that more effort finds, up to all that there are: the prediction and the best estimate, from one fit.

docs/best-estimate.md describes them, and docs/validation/ gives their measured accuracy and where they fail.
"""

from dataclasses import dataclass, replace
from functools import cached_property
from numbers import Integral, Real

import numpy as np

from survey_app.estimators.classical import chao_unseen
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
# Past this many times the species seen, most of the estimate is species that nobody saw.
_MOSTLY_UNSEEN = 2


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
    fitted = _fit_or_refuse(survey, bool(ordered or (survey.all_units and survey.all_units.ordered)))
    if not fitted.by_units and (survey.by_units or unit_count(survey) > 1):
        more = more * fitted.size / unit_count(survey)
    return fitted.predict(more, level)


def _fit_or_refuse(survey: Survey, ordered: bool) -> RichnessFit:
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


@dataclass(frozen=True)
class BestEstimate:
    """The species that far more effort would find or, with an `extent`, that all of the place's units would.

    `low` and `high` are its range, and `lower_bound` is Chao's estimate from the counts of the same `fit`.
    """

    estimate: float
    low: int
    high: int
    lower_bound: float
    fit: RichnessFit
    extent: int | None

    @property
    def range(self) -> Range:
        return self.estimate, self.low, self.high

    @property
    def is_far_from_complete(self) -> bool:
        return self.estimate > _MOSTLY_UNSEEN * self.fit.seen

    @property
    def basis(self) -> str:
        """What was fitted: "units", "flocks" or "sightings"."""
        if self.fit.by_units:
            return "units"
        return "flocks" if self.fit.by_flocks else "sightings"


def best_estimate(fit: RichnessFit, surveyed: int = 0, extent: int | None = None, level: float = 0.95) -> BestEstimate:
    """From a fit to a survey of `surveyed` units, in a place that holds `extent` of them or has no bounds."""
    if extent is None:
        return BestEstimate(*fit.richness(level), _lower_bound(fit, 0), fit, None)
    estimate, low, high = fit.predict(fit.size * (extent - surveyed) / surveyed, level)
    return BestEstimate(float(round(estimate)), low, high, _lower_bound(fit, surveyed / extent), fit, extent)


def estimate_for_more_sites(sites: Units, same_sites: BestEstimate) -> BestEstimate:
    """The same fit, to the sites that hold each species. More sites never hold fewer species than the same ones."""
    by_sites = best_estimate(RichnessFit(sites))
    estimate, low, high = map(max, by_sites.range, same_sites.range)
    return replace(by_sites, estimate=estimate, low=int(low), high=int(high))


def _lower_bound(fit: RichnessFit, share: float) -> float:
    """Chao1 or Chao2, or where a `share` of a bounded place was surveyed, their form for sampling without replacement.

    That is S + f1² / (2·f2·T/(T−1) + f1·share/(1−share)), for T units or sightings (Chao and Lin 2012).
    """
    once = int((fit.counts == 1).sum())
    unseen = float(chao_unseen(once, (fit.counts == 2).sum(), fit.size if fit.by_units else fit.counts.sum()))
    if unseen and share:
        unseen = (1 - share) / ((1 - share) / unseen + share / once)
    return fit.seen + unseen


def estimate_richness(
    first: Survey | Phase,
    follow_up: Phase = None,
    level: float = 0.95,
    ordered: bool = False,
    extent: int | None = None,
) -> Range:
    """The number of species that far more effort would find, as (estimate, low, high). None is below the species seen.

    It fits a family of abundance distributions to the rare species of both phases (docs/best-estimate.md). Neither
    dates nor the order of the units changes it. An empty survey, or presence in a single unit, is refused.

    Parameters
    ----------
    first : Survey, mapping, sequence or DataFrame
    follow_up : mapping, sequence or DataFrame, optional
        The two phases, as `two_phase` takes them.
    level : float
        The chance that the limits hold the true value.
    ordered : bool
        Give instead the limit of `predict_species` in time order, which allows for species that later seasons bring.
    extent : int, optional
        Estimate the species in so many sample units, at least those surveyed. The default is the survey's own.

    Examples
    --------
    >>> from survey_app import estimate_richness
    >>> counts = dict(zip("ABCDEFGHIJ", [12, 7, 4, 3, 2, 2, 1, 1, 1, 1]))
    >>> estimate_richness(counts)
    (17.0, 10, 57)
    """
    survey = as_survey(first, follow_up)
    extent = survey.extent if extent is None else extent
    if extent is not None:
        _check_extent(extent, unit_count(survey))
    return best_estimate(_fit_or_refuse(survey, bool(ordered)), unit_count(survey), extent, level).range


def richness_interval(first: Survey | Phase, follow_up: Phase = None, level: float = 0.95) -> tuple[int, int]:
    """The (low, high) of `estimate_richness`. By sightings, if every species has over 10, both are the species seen.

    Parameters
    ----------
    first : Survey, mapping, sequence or DataFrame
    follow_up : mapping, sequence or DataFrame, optional
        The two phases, as `two_phase` takes them.
    level : float
        The chance that the limits hold the true value.

    Examples
    --------
    >>> from survey_app import richness_interval
    >>> counts = dict(zip("ABCDEFGHIJ", [12, 7, 4, 3, 2, 2, 1, 1, 1, 1]))
    >>> richness_interval(counts)
    (10, 57)
    """
    _, low, high = estimate_richness(first, follow_up, level)
    return low, high


def _check_extent(extent: object, surveyed: int) -> None:
    if not surveyed:
        raise SurveyError("extent counts sample units, but this survey has none. Give a table of units by species.")
    if isinstance(extent, bool) or not isinstance(extent, Integral) or int(extent) < surveyed:
        raise SurveyError(
            f"extent must be a whole number of sample units, at least the {surveyed:,} surveyed, but it is {extent!r}."
        )
