"""The question on sample units. It needs the best estimate, and so cannot come from the reader."""

from survey_app.model.survey import Answer, Question
from survey_app.options import NO_COLUMN
from survey_app.phrases import counted
from survey_app.reading.apply.units.unit_keys import unit_words
from survey_app.reading.reading import Reading
from survey_app.report.result import Result
from survey_app.report.sections.about_best_estimate import card

# A close rival is asked about if it would move the best estimate by over this share.
_WORTH_ASKING = 0.1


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
