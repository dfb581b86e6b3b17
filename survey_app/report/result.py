"""All that is known of one survey. Each figure is computed once, when it is first asked for."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from survey_app.estimators.diagnostics import Finding, clumping, drift
from survey_app.estimators.forecast import Forecast
from survey_app.estimators.interval import richness_interval
from survey_app.estimators.two_phase import Status, TwoPhase, two_phase
from survey_app.options import Options
from survey_app.reading.names.spelling import is_latin, is_vague, mostly_latin
from survey_app.report.basis import Basis
from survey_app.survey import Survey


@dataclass(eq=False)
class Result:
    """All that is known of one survey, or of one group in it."""

    group: str | None
    survey: Survey
    options: Options
    one_of_many: bool = False

    @cached_property
    def estimates(self) -> TwoPhase:
        return two_phase(self.survey)

    @property
    def status(self) -> Status:
        return self.estimates.status

    @cached_property
    def interval(self) -> tuple[int, int] | None:
        """The 95% richness interval. It needs counts of individuals."""
        return richness_interval(self.survey) if self.survey.counted and self.survey.first.size else None

    @cached_property
    def clumping(self) -> Finding | None:
        return clumping(self.survey.pooled)

    @cached_property
    def drift(self) -> Finding | None:
        return drift(self.survey.first.totals, self.survey.follow_up.totals, self.clumping)

    @property
    def is_clumped(self) -> bool:
        return self.clumping is not None and self.clumping.found

    @property
    def has_drifted(self) -> bool:
        return self.drift is not None and self.drift.found

    @cached_property
    def bases(self) -> dict[tuple[str, str], Basis]:
        """By ("abundance" or "incidence", "first" or "both"), for those that the survey supplies."""
        survey, found = self.survey, {}
        for phases, sample, incidence in (
            ("first", survey.first, survey.first_incidence),
            ("both", survey.pooled, survey.pooled_incidence),
        ):
            if sample.size and (phases == "first" or survey.follow_up.size):
                if survey.counted:
                    found["abundance", phases] = Basis(sample.totals, None, self.options)
                if incidence and incidence.units > 1:
                    found["incidence", phases] = Basis(incidence.counts, incidence.units, self.options)
        return found

    def basis(self, kind: str | None = None) -> Basis | None:
        """All the sightings, as abundance where there are counts and otherwise as incidence."""
        kind = kind or ("abundance" if self.survey.counted else "incidence")
        return self.bases.get((kind, "both")) or self.bases.get((kind, "first"))

    @cached_property
    def forecast(self) -> Forecast | None:
        unfinished = self.status in (Status.NO_FOLLOW_UP, Status.INCOMPLETE)
        return Forecast(self.survey) if unfinished and self.survey.counted else None

    @cached_property
    def further(self) -> tuple[int, int] | None:
        """The median and the 90% bound of the sightings still needed."""
        return (self.forecast.quantile(0.5), self.forecast.quantile(0.9)) if self.forecast else None

    @cached_property
    def rate(self) -> float | None:
        """Sightings in a field day: the user's figure, or the mean over the days that have any."""
        pooled = self.survey.pooled
        if self.options.rate or pooled.days is None:
            return self.options.rate
        dated = ~np.isnat(pooled.days)
        days = np.unique(pooled.days[dated])
        # Years or months alone are stored as their first day, and say nothing of field days.
        return None if (days == days.astype("datetime64[M]")).all() else float(pooled.counts[dated].sum() / len(days))

    @cached_property
    def _latin(self) -> bool:
        return mostly_latin(self.survey.names[:: len(self.survey.names) // 500 + 1])

    def is_scientific(self, name: str) -> bool:
        """Whether to set a name in italics."""
        return self._latin and (is_latin(name) or (" " in name and not is_vague(name, True) and name[1:].islower()))
