"""Each answer with what it would give, so that only the questions that matter are asked."""

from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any

from survey_app.model.survey import Answer, Question, SurveyError
from survey_app.options import Options
from survey_app.phrases import counted
from survey_app.reading.apply.sightings import Sightings
from survey_app.reading.guess.sheets.close_calls import DOUBTFUL_READING


@dataclass(frozen=True)
class Outcome:
    """The size of a survey, by which answers are told apart. It is of presences unless it is `counted`."""

    sightings: int
    species: int
    counted: bool

    def __str__(self) -> str:
        return f"{counted(self.sightings, 'sighting' if self.counted else 'presence')} of {self.species:,} species"


def outcome_of(sightings: Sightings) -> Outcome:
    present = sightings.rows[sightings.rows["count"] > 0]
    return Outcome(int(present["count"].sum()), present["species"].nunique(), sightings.counted)


def worth_asking(question: Question, now: Outcome, outcome: Callable[[Mapping[str, Any]], Outcome]) -> Question | None:
    """The question with only the answers that change the survey, or None if none does. `now` is the current size.

    A doubtful reading keeps every answer that can be read, since other names are another survey even where the
    numbers agree. If it has none but its own, it is only a warning: see `with_a_choice`.
    """
    doubtful = question.code == DOUBTFUL_READING
    found = [(question.answers[0], now)]
    for answer in question.answers[1:]:
        with suppress(SurveyError):
            gives = outcome(answer.choices)
            if doubtful or all(gives != other for _, other in found):
                found.append((answer, gives))
    if len(found) < 2 and not doubtful:
        return None
    return replace(
        question, answers=tuple(Answer(f"{answer.label}: {gives}", answer.choices) for answer, gives in found)
    )


def with_a_choice(questions: Sequence[Question]) -> list[Question]:
    """Those that offer an alternative. To confirm the only answer would just silence a warning."""
    return [question for question in questions if len(question.answers) > 1]


def with_other_readings(question: Question, close_calls: Sequence[Question]) -> Question:
    """The question that goes with a refusal, with the other answers to the first close call, which may avoid it."""
    if not close_calls:
        return question
    first = close_calls[0]
    rivals = [Answer(f"{first.ask} {answer.label}", answer.choices) for answer in first.answers[1:]]
    return replace(question, answers=(*question.answers, *rivals))


def as_warning(question: Question) -> str:
    """The question, the answer that was taken, and the flags that would give another."""
    taken, *others = question.answers
    flags = []
    for answer in others or [taken]:
        flags += Options().answered(answer.choices).arguments()[:1]
    names = ", ".join(flag.partition("=")[0] for flag in dict.fromkeys(flags))
    return f"{question.ask} Taken for now: {taken.label} ({names})."
