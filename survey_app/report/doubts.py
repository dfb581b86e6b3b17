"""The warning and the question that need the estimates, and so cannot come from the reader."""

from collections.abc import Sequence

from survey_app.model.survey import Answer, Notice, Question
from survey_app.options import NO_COLUMN
from survey_app.phrases import counted, quoted_list
from survey_app.reading.apply.units.unit_keys import unit_words
from survey_app.reading.reading import Reading
from survey_app.report.result import Result
from survey_app.report.sections.about_best_estimate import card

_REMEDY = "If so, the survey looks more complete than it is. Use the counts as they were first recorded."
# A close rival is asked about if it would move the best estimate by over this share.
_WORTH_ASKING = 0.1


def few_singletons(whole: Result, groups: Sequence[Result]) -> list[Notice]:
    """Whether the rare counts look removed or scaled: in the whole survey or, failing that, in some groups."""
    if sign := _sign_of_alteration(whole):
        return [Notice("few_singletons", f"{sign[0].upper()}{sign[1:]}. {_REMEDY}", warning=True)]
    doubtful = [group for group in groups if _sign_of_alteration(group)]
    if not doubtful:
        return []
    first, *others = doubtful
    sentences = [f"In the group {quoted_list([str(first.group)])}, {_sign_of_alteration(first)}."]
    if others:
        sentences.append(f"The rare counts of {quoted_list(str(group.group) for group in others)} look altered too.")
    sentences.append("If so, the comparison is unfair. Use the counts as they were first recorded.")
    return [Notice("few_singletons", " ".join(sentences), warning=True)]


def _sign_of_alteration(result: Result) -> str:
    if result.scale_factor:
        return f"the counts rise in steps of about {result.scale_factor:,}, as if scaled up from a subsample"
    if result.lacks_rarest:
        return "too few species were found just once, as if the rarest had been removed or the counts multiplied"
    return ""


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
