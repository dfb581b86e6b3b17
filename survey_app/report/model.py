"""The Report that the page and every export render. Each figure is computed once, when it is first asked for."""

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from survey_app.model.survey import Notice, Question
from survey_app.options import Options
from survey_app.phrases import as_one_name, listed
from survey_app.reading.reading import Reading
from survey_app.report.doubts import few_singletons, unit_question
from survey_app.report.groups.pooled import Comparison
from survey_app.report.groups.shared_species import Overlap
from survey_app.report.result import Result
from survey_app.report.sections.wording import header_in_words


@dataclass(eq=False)
class Report:
    """`whole` is the survey with its groups pooled, and `groups` has a result for each group, if there are any."""

    reading: Reading
    whole: Result = field(init=False)
    groups: list[Result] = field(init=False)

    def __post_init__(self) -> None:
        survey = self.reading.survey
        self.whole = Result(None, survey, self.options)
        self.groups = [Result(name, group, self.options) for name, group in survey.groups.items()]

    @property
    def options(self) -> Options:
        return self.reading.options

    @property
    def results(self) -> list[Result]:
        return self.groups or [self.whole]

    @cached_property
    def notices(self) -> list[Notice]:
        notices = [*self.reading.survey.notices, *few_singletons(self.whole, self.groups)]
        return sorted(notices, key=lambda notice: not notice.warning)

    @cached_property
    def questions(self) -> tuple[Question, ...]:
        about_units = unit_question(self.reading, self.whole)
        return (*self.reading.survey.questions, about_units) if about_units else self.reading.survey.questions

    def called(self, group: str) -> str:
        """A group's name for a sentence: "Plot 7", since a bare 7 would read as a count. A year stays bare."""
        if not group.isdigit() or (len(group) == len("2024") and group in self.comparison.study.years):
            return as_one_name(group)
        return f"{header_in_words(self.options.grouped_by).capitalize()} {group}"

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
    def comparison(self) -> Comparison:
        return Comparison(self.groups, self.options)

    @cached_property
    def overlap(self) -> Overlap:
        return Overlap(self.groups)
