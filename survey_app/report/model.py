"""The Report that the page and every export render. Each figure is computed once, when it is first asked for."""

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
import pandas as pd

from survey_app.estimators.curves import diversity_curve, sample_coverage, size_for_coverage
from survey_app.estimators.overlap import shared_species
from survey_app.options import Options
from survey_app.phrases import listed
from survey_app.reading.reader import Reading
from survey_app.report.basis import Basis
from survey_app.report.result import Result
from survey_app.survey import Notice, Question

MOST_PAIRED_GROUPS = 200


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
