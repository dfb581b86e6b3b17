"""The warning and the question that need the estimates, and so cannot come from the reader."""

from collections.abc import Sequence

from survey_app.model.survey import Answer, Notice, Question
from survey_app.options import NO_COLUMN
from survey_app.phrases import counted, quoted, quoted_list
from survey_app.reading.apply.units.sampling import unit_words
from survey_app.reading.reading import Reading
from survey_app.report.result import Result
from survey_app.report.sections.about_best_estimate import card, sign_of_alteration

# A close rival is asked about if it would move the best estimate by over this share.
_WORTH_ASKING = 0.1


def few_singletons(whole: Result, groups: Sequence[Result]) -> list[Notice]:
    """Whether the rare counts look removed or scaled: in the whole survey or, failing that, in some groups."""
    doubtful = [whole] if sign_of_alteration(whole) else list(filter(sign_of_alteration, groups))
    if not doubtful:
        return []
    where = "this survey" if doubtful[0] is whole else f"the group {quoted(str(doubtful[0].group))}"
    text = f"In {where}, {sign_of_alteration(doubtful[0])}."
    if others := [str(group.group) for group in doubtful[1:]]:
        text += f" The rare counts of {quoted_list(others)} look altered too."
    text += " If so, the list looks more complete than it is. Use the counts as they were first recorded."
    return [Notice("few_singletons", text, warning=True)]


def unit_question(reading: Reading, whole: Result) -> Question | None:
    """Ask which is the sample unit, if another is about as likely as the one in use and would change the answer."""
    if not reading.by_other_units or whole.best is None:
        return None
    design = reading.sightings.design
    answers = [_answer(design.columns if design and design.columns else (NO_COLUMN,), whole)]
    for columns, survey in reading.by_other_units.items():
        other = Result(None, survey, reading.options)
        if other.best and abs(other.best.estimate / whole.best.estimate - 1) > _WORTH_ASKING:
            answers.append(_answer(columns, other))
    ask = "What is one sample unit, such as a plot or a visit?"
    return Question("guessed_unit", ask, tuple(answers)) if len(answers) > 1 else None


def _answer(columns: tuple[str, ...], result: Result) -> Answer:
    name = "No sample units" if columns == (NO_COLUMN,) else unit_words(columns)
    outcome = f"best estimate {card(result)[0]}"
    if incidence := result.survey.pooled_incidence:
        outcome = f"{counted(incidence.units, result.unit_noun)}, {outcome}"
    return Answer(f"{name}: {outcome}", {"unit": columns})
