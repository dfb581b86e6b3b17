"""The best estimate of richness, with Chao's estimate from the same counts. docs/best-estimate.md describes it."""

from dataclasses import dataclass, replace
from numbers import Integral

from survey_app.estimators.classical import chao_unseen
from survey_app.estimators.inputs import Phase, as_survey
from survey_app.estimators.prediction import Range, RichnessFit, fit_or_refuse, unit_count
from survey_app.model.survey import Survey, SurveyError, Units

# Past this many times the species seen, most of the estimate is species that nobody saw.
_MOSTLY_UNSEEN = 2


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
    return best_estimate(fit_or_refuse(survey, bool(ordered)), unit_count(survey), extent, level).range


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
