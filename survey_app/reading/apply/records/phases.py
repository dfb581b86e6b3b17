"""Which phase each entry belongs to."""

import numpy as np
import pandas as pd

from survey_app.model.survey import Answer, Question, SurveyError, Undecided
from survey_app.options import NO_COLUMN, Options
from survey_app.phrases import quoted, quoted_list
from survey_app.reading.apply.records.ledger import Entries
from survey_app.reading.tables.table import Field
from survey_app.reading.words.role_words import phase_hint, squash
from survey_app.taxa.spelling import key

_SHORT = {"1": 1, "i": 1, "a": 1, "one": 1, "2": 2, "ii": 2, "b": 2, "two": 2}
# A column with more values than this is no phase column, and the rest need not be looked at.
_MOST_VALUES = 50


def read_phases(entries: Entries, phase: Field, options: Options) -> None:
    index, live = entries.of(phase), entries.live
    blank = live & (index == 0)
    if blank.any():
        fault = f"Cell {entries.cells(blank, phase)} has no phase."
        remedy = "Write First sample or Follow-up there (--set-cell)"
        raise _bad_phases(entries, fault, remedy, [_ignoring(phase), *entries.skipping(blank, phase)])
    # Both dicts are keyed by a value's index in the field, in the file's order.
    texts = {value: phase.values[value].as_py() for value in pd.unique(index[live])[:_MOST_VALUES].tolist()}
    numbers = _stated_numbers(entries, phase, texts, options.first_phase)
    known = {1, 2} & set(numbers.values())
    unknown = [value for value, number in numbers.items() if number not in known]
    others = [texts[value] for value in unknown]
    if len(known) + len(set(map(key, others))) > 2:
        cells = entries.cells(live & (index == unknown[0]), phase)
        fault = f"{quoted(phase.name)} holds {quoted_list(texts.values(), 6)}, but a survey has two phases."
        remedy = f"{quoted(others[0])} is in cell {cells}. Correct it, or leave its rows out with a filter (--exclude)"
        answers = [_ignoring(phase)]
        if len(known) == 2 and phase.line and not phase.across:
            filters = tuple(f"{phase.name}={text}" for text in others)
            answers.insert(0, Answer(f"Leave out the rows of {quoted_list(others)}", {"exclude": filters}))
        raise _bad_phases(entries, fault, remedy, answers)
    if known:
        numbers |= dict.fromkeys(unknown, 2 if 1 in known else 1)
    elif unknown:  # as for "Spring" and "Summer", where the earlier is the first sample
        days = entries.days[live]
        earliest = unknown[0] if np.isnat(days).any() else int(index[live][days.argmin()])
        numbers = {value: 1 if key(text) == key(texts[earliest]) else 2 for value, text in texts.items()}
    if unknown and options.first_phase is None:
        first = quoted_list(texts[value] for value, number in numbers.items() if number == 1)
        entries.note("guessed_phases", f"{first} was taken as the first sample (--first-phase).", warning=True)
    # A phase that has only absences so far is known by its name alone.
    for value in np.setdiff1d(index[~entries.gone], list(numbers))[:_MOST_VALUES].tolist():
        numbers[value] = _number(phase.values[value].as_py())
    follow_up = [value for value, number in numbers.items() if number == 2]
    entries.phase[:] = np.where(np.isin(index, follow_up), 2, 1)


def _stated_numbers(entries: Entries, phase: Field, texts: dict[int, str], first_phase: str | None) -> dict[int, int]:
    """Each value's phase by its wording or, if the user has named the first sample, by that alone. 0 is unknown."""
    if first_phase is None:
        return {value: _number(text) for value, text in texts.items()}
    if key(first_phase) not in map(key, texts.values()):
        raise SurveyError(
            f"{entries.table.place}: {quoted(phase.name)} never holds {quoted(first_phase)}. Choose the first sample "
            f"from {quoted_list(texts.values())} (--first-phase)."
        )
    return {value: int(key(text) == key(first_phase)) for value, text in texts.items()}


def _number(text: str) -> int:
    whole = text.removesuffix(".0").removesuffix(",0")
    return _SHORT.get(squash(whole), 0) or phase_hint(text)


def _ignoring(phase: Field) -> Answer:
    return Answer(f"Ignore {quoted(phase.name)}: it holds no phases of the survey", {"phase": NO_COLUMN})


def _bad_phases(entries: Entries, fault: str, remedy: str, answers: list[Answer]) -> Undecided:
    message = f"{entries.table.place}: {fault} {remedy}, or choose no phase column (--phase none)."
    return Undecided(message, Question("bad_phases", f"{fault} What should be done?", tuple(answers)))
