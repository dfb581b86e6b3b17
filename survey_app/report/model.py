"""The Report that the page and every export render. Each figure is computed once, when it is first asked for."""

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
import pandas as pd

from survey_app.estimators.classical import classical_estimates
from survey_app.estimators.curves import diversity_curve, sample_coverage, size_for_coverage
from survey_app.estimators.diagnostics import Finding, clumping, drift
from survey_app.estimators.forecast import Forecast
from survey_app.estimators.interval import richness_interval
from survey_app.estimators.overlap import shared_species
from survey_app.estimators.two_phase import Status, TwoPhase, two_phase
from survey_app.options import Options
from survey_app.phrases import listed
from survey_app.reading.names.spelling import is_latin, is_vague, mostly_latin
from survey_app.reading.reader import Reading
from survey_app.survey import Ints, Notice, Question, Survey

MOST_PAIRED_GROUPS = 200


@dataclass(eq=False)
class Basis:
    """Counts for the standard estimators and the curves: of individuals or, with `units`, of sample units."""

    counts: Ints
    units: int | None
    options: Options

    @property
    def size(self) -> int:
        return int(self.counts.sum()) if self.units is None else self.units

    @property
    def noun(self) -> str:
        return "sighting" if self.units is None else "sample unit"

    @cached_property
    def estimates(self) -> pd.DataFrame:
        return classical_estimates(self.counts, self.units)

    @cached_property
    def curves(self) -> pd.DataFrame:
        return diversity_curve(self.counts, units=self.units, seed=self.options.seed)

    @cached_property
    def coverage(self) -> float:
        return sample_coverage(self.counts, self.units)

    @cached_property
    def size_for_target(self) -> int | None:
        return size_for_coverage(self.counts, self.options.target_coverage, self.units)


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


@dataclass(eq=False)
class Report:
    """`whole` is the survey with its groups pooled, and `groups` has a result for each group, if there are any."""

    reading: Reading
    whole: Result = field(init=False)
    groups: list[Result] = field(init=False)

    def __post_init__(self) -> None:
        survey = self.reading.survey
        self.whole = Result(None, survey, self.options)
        many = len(survey.groups) > 1
        self.groups = [Result(name, group, self.options, many) for name, group in survey.groups.items()]

    @property
    def options(self) -> Options:
        return self.reading.options

    @property
    def results(self) -> list[Result]:
        return self.groups or [self.whole]

    @property
    def notices(self) -> list[Notice]:
        return sorted(self.reading.survey.notices, key=lambda notice: not notice.warning)

    @property
    def questions(self) -> tuple[Question, ...]:
        return self.reading.survey.questions

    @property
    def title(self) -> str:
        return listed((source.name for source in self.reading.sources), 3)

    @property
    def command(self) -> str:
        return self.options.command([source.name for source in self.reading.sources])

    @cached_property
    def mean_m4_star(self) -> tuple[float, float, int] | None:
        """The mean over the groups that have an M4*, its standard error, and the number of those groups."""
        values = [value for group in self.groups if (value := group.estimates.m4_star) is not None]
        if len(values) < 2:
            return None
        return float(np.mean(values)), float(np.std(values, ddof=1) / np.sqrt(len(values))), len(values)

    @cached_property
    def comparable(self) -> dict[str, Basis]:
        """The groups with enough data for a curve."""
        return {str(g.group): basis for g in self.groups if (basis := g.basis()) and basis.size > 1}

    @cached_property
    def equal_coverage(self) -> tuple[float, pd.DataFrame] | None:
        """The highest coverage that every group reaches by doubling its sample, and each one's diversity there."""
        if len(self.comparable) < 2:
            return None
        level = min(sample_coverage(basis.counts, basis.units, times=2) for basis in self.comparable.values())
        tables = []
        for name, basis in self.comparable.items():
            size = size_for_coverage(basis.counts, level, basis.units)
            curve = diversity_curve(basis.counts, sizes=[size or 1], units=basis.units, seed=self.options.seed)
            tables.append(curve.assign(group=name))
        return level, pd.concat(tables, ignore_index=True)

    @cached_property
    def shared(self) -> pd.DataFrame | None:
        seen = {str(group.group): group.survey.names for group in self.groups if group.survey.names}
        return shared_species(seen) if 1 < len(seen) <= MOST_PAIRED_GROUPS else None
