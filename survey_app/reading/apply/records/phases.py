"""Which phase each entry belongs to."""

import numpy as np

from survey_app.model.survey import Answer, Ints, Mask, Question, SurveyError, Undecided
from survey_app.options import NO_COLUMN, Options
from survey_app.phrases import quoted, quoted_list
from survey_app.reading.apply.records.ledger import Entries
from survey_app.reading.apply.records.timing import Timing
from survey_app.reading.tables.table import Field
from survey_app.reading.words.role_words import phase_hint, squash
from survey_app.taxa.spelling import key

_SHORT = {"1": 1, "i": 1, "a": 1, "one": 1, "2": 2, "ii": 2, "b": 2, "two": 2}
# A column with more values than this is no phase column, and the rest need not be looked at.
_MOST_VALUES = 50


def phase_numbers(entries: Entries, phase: Field | None, timing: Timing, options: Options) -> Ints:
    """1 for the first sample and 2 for the follow-up, or 0 throughout where there is no phase column."""
    if phase is None:
        return np.zeros(len(entries.row), dtype=np.int8)
    index, live = entries.of(phase), entries.live
    if (blank := live & (index == 0)).any():
        raise _blank_phases(entries, phase, blank)
    # Both dicts are keyed by a value's index in the field, in the file's order.
    used, first_entry = np.unique(index[live], return_index=True)
    texts = {value: phase.values[value].as_py() for value in used[np.argsort(first_entry)][:_MOST_VALUES].tolist()}
    numbers = _stated_numbers(entries, phase, texts, options.first_phase)
    known = {1, 2} & set(numbers.values())
    unknown = [value for value, number in numbers.items() if number not in known]
    if len(known) + len({key(texts[value]) for value in unknown}) > 2:
        raise _too_many_phases(entries, phase, texts, unknown, has_both=len(known) == 2)
    if unknown:
        if known:
            numbers |= dict.fromkeys(unknown, 2 if 1 in known else 1)
        else:  # as for "Spring" and "Summer", where the earlier is the first sample
            is_dated = not np.isnat(timing.days[live]).any()
            earliest = int(index[live][timing.days[live].argmin()]) if is_dated else unknown[0]
            numbers = {value: 1 if key(text) == key(texts[earliest]) else 2 for value, text in texts.items()}
        if options.first_phase is None:
            first = quoted_list(texts[value] for value, number in numbers.items() if number == 1)
            entries.note("guessed_phases", f"{first} was taken as the first sample (--first-phase).", warning=True)
    # A phase that has only absences so far is known by its name alone.
    absent = np.setdiff1d(index[~entries.gone], list(numbers))[:_MOST_VALUES].tolist()
    numbers |= {value: _number(phase.values[value].as_py()) for value in absent}
    follow_up = [value for value, number in numbers.items() if number == 2]
    return np.where(np.isin(index, follow_up), np.int64(2), np.int64(1))


def _stated_numbers(entries: Entries, phase: Field, texts: dict[int, str], first_phase: str | None) -> dict[int, int]:
    """Each value's phase by its wording or, if the user has named the first sample, by that alone. 0 is unknown."""
    if first_phase is None:
        return {value: _number(text) for value, text in texts.items()}
    if key(first_phase) not in map(key, texts.values()):
        raise SurveyError(
            f"{entries.table.place}: {quoted(phase.name)} never holds {quoted(first_phase)}. Choose the first sample "
            f"from {quoted_list(texts.values())} (--first-phase)."
        )
    return {value: 1 if key(text) == key(first_phase) else 0 for value, text in texts.items()}


def _ignoring(phase: Field) -> Answer:
    return Answer(f"Ignore {quoted(phase.name)}: it holds no phases of the survey", {"phase": NO_COLUMN})


def _blank_phases(entries: Entries, phase: Field, blank: Mask) -> Undecided:
    cells = entries.cells(blank, phase)
    answers = _ignoring(phase), *entries.skipping(blank, phase)
    return Undecided(
        f"{entries.table.place}, cell {cells} has no phase. Write First sample or Follow-up there (--set-cell), or "
        "choose no phase column (--phase none).",
        Question("bad_phases", f"Some rows have no phase ({cells}). What should be done?", answers),
    )


def _too_many_phases(
    entries: Entries, phase: Field, texts: dict[int, str], unknown: list[int], has_both: bool
) -> Undecided:
    answers, others = [_ignoring(phase)], [texts[value] for value in unknown]
    if has_both and phase.line and not phase.across:
        filters = tuple(f"{phase.name}={text}" for text in others)
        answers.insert(0, Answer(f"Leave out the rows of {quoted_list(others)}", {"exclude": filters}))
    fault = f"{quoted(phase.name)} holds {quoted_list(texts.values(), 6)}, but a survey has two phases."
    cells = entries.cells(entries.live & (entries.of(phase) == unknown[0]), phase)
    return Undecided(
        f"{entries.table.place}: {fault} {quoted(others[0])} is in cell {cells}. "
        "Correct it, or leave its rows out with a filter (--exclude), or choose no phase column (--phase none).",
        Question("bad_phases", f"{fault} What should be done?", tuple(answers)),
    )


def _number(text: str) -> int:
    whole = text.removesuffix(".0").removesuffix(",0")
    return _SHORT.get(squash(whole), 0) or phase_hint(text)
