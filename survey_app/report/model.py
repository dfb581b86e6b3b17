"""The Report that the page and every export render, with the doubts that only the estimates can raise."""

from functools import cached_property

import numpy as np

from survey_app.model.survey import Answer, Notice, Question
from survey_app.options import NO_COLUMN
from survey_app.phrases import as_one_name, counted, listed, quoted, quoted_list
from survey_app.reading.apply.units.sampling import unit_words
from survey_app.reading.reading import Reading
from survey_app.report.groups.pooled import Comparison, Overlap
from survey_app.report.result import Result
from survey_app.report.sections.about_best_estimate import card, sign_of_alteration
from survey_app.report.sections.wording import header_in_words

# A close rival is asked about if it would move the best estimate by over this share.
_WORTH_ASKING = 0.1


class Report:
    """`whole` is the survey with its groups pooled, and `groups` has a result for each group, if there are any.

    The comparison, and each slow figure of a result, is computed once, when it is first asked for.
    """

    def __init__(self, reading: Reading) -> None:
        self.reading, self.options = reading, reading.options
        self.title = listed((source.name for source in reading.sources), 3)
        self.whole = Result(None, reading.survey, self.options)
        self.groups = [Result(name, group, self.options) for name, group in reading.survey.groups.items()]
        self.results = self.groups or [self.whole]
        self.overlap = Overlap(self.groups)

    @cached_property
    def notices(self) -> list[Notice]:
        return sorted([*self.reading.survey.notices, *_few_singletons(self)], key=lambda notice: not notice.warning)

    @cached_property
    def questions(self) -> tuple[Question, ...]:
        return *self.reading.survey.questions, *_unit_question(self.reading, self.whole)

    def called(self, group: str) -> str:
        """A group's name for a sentence: "Plot 7", since a bare 7 would read as a count. A year stays bare."""
        if not group.isdigit() or (len(group) == len("2024") and group in self.comparison.study.years):
            return as_one_name(group)
        return f"{header_in_words(self.options.grouped_by).capitalize()} {group}"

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


def _few_singletons(report: Report) -> list[Notice]:
    """Whether the rare counts look removed or scaled: in the whole survey or, failing that, in some groups."""
    doubtful = [report.whole] if sign_of_alteration(report.whole) else list(filter(sign_of_alteration, report.groups))
    if not doubtful:
        return []
    where = "this survey" if doubtful[0] is report.whole else f"the group {quoted(str(doubtful[0].group))}"
    text = f"In {where}, {sign_of_alteration(doubtful[0])}."
    if others := [str(group.group) for group in doubtful[1:]]:
        text += f" The rare counts of {quoted_list(others)} look altered too."
    text += " If so, the list looks more complete than it is. Use the counts as they were first recorded."
    return [Notice("few_singletons", text, warning=True)]


def _unit_question(reading: Reading, whole: Result) -> list[Question]:
    """Ask which is the sample unit, if another is about as likely as the one in use and would change the answer."""
    if not reading.by_other_units or whole.best is None:
        return []
    design = reading.sightings.design
    answers = [_answer(design.columns if design and design.columns else (NO_COLUMN,), whole)]
    for columns, survey in reading.by_other_units.items():
        other = Result(None, survey, reading.options)
        if other.best and abs(other.best.estimate / whole.best.estimate - 1) > _WORTH_ASKING:
            answers.append(_answer(columns, other))
    ask = "What is one sample unit, such as a plot or a visit?"
    return [Question("guessed_unit", ask, tuple(answers))] if len(answers) > 1 else []


def _answer(columns: tuple[str, ...], result: Result) -> Answer:
    name = "No sample units" if columns == (NO_COLUMN,) else unit_words(columns)
    units = f"{counted(result.unit_count, result.unit_noun)}, " if result.survey.pooled_incidence else ""
    return Answer(f"{name}: {units}best estimate {card(result)[0]}", {"unit": columns})
