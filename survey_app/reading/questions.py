"""Each answer with what it would give, so that only the questions that matter are asked."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from itertools import chain

from survey_app.model.survey import Answer, Notice, Question, SurveyError
from survey_app.options import Options
from survey_app.phrases import counted
from survey_app.reading.apply.sightings import Sightings
from survey_app.reading.guess.sheets.close_calls import DOUBTFUL_READING
from survey_app.reading.tables.chosen_table import ChosenTable


def worth_asking(
    tables: list[ChosenTable], now: Sightings, options: Options, collect: Callable[[Options], Sightings]
) -> list[Question]:
    """The tables' close calls, with only the answers that change the survey. One that is left with none is dropped.

    A doubtful reading keeps every answer that can be read, since other names are another survey even where the
    numbers agree. If it has none but its own, it is only a warning.
    """
    questions = []
    for question in chain(*(chosen.questions for chosen in tables)):
        doubtful = question.code == DOUBTFUL_READING
        answers: list[Answer] = []
        outcomes = []
        for answer in question.answers:
            with suppress(SurveyError):
                outcome = _outcome(collect(options.answered(answer.choices)) if answers else now)
                if doubtful or outcome not in outcomes:
                    answers.append(Answer(f"{answer.label}: {outcome}", answer.choices))
                    outcomes.append(outcome)
        if doubtful or len(answers) > 1:
            questions.append(replace(question, answers=tuple(answers)))
    return questions


def _outcome(sightings: Sightings) -> str:
    """The size of a survey, by which answers are told apart."""
    present = sightings.rows[sightings.rows["count"] > 0]
    size = counted(int(present["count"].sum()), "sighting" if sightings.counted else "presence")
    phases = " in two phases" if sightings.has_phases else ""
    return f"{size} of {present['species'].nunique():,} species{phases}"


def with_other_readings(question: Question, tables: list[ChosenTable]) -> Question:
    """The question that goes with a refusal, with the other answers to the first close call, which may avoid it."""
    first = next((chosen.questions[0] for chosen in tables if chosen.questions), None)
    if first is None:
        return question
    rivals = [Answer(f"{first.ask} {answer.label}", answer.choices) for answer in first.answers[1:]]
    return replace(question, answers=(*question.answers, *rivals))


def as_warning(question: Question) -> Notice:
    """The question, the answer that was taken, and the flags that would give another."""
    taken, *others = question.answers
    flags = []
    for answer in others or [taken]:
        flags += Options().answered(answer.choices).arguments()[:1]
    names = ", ".join(flag.partition("=")[0] for flag in dict.fromkeys(flags))
    return Notice(question.code, f"{question.ask} Taken for now: {taken.label} ({names}).", warning=True)
