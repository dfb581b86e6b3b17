"""Which phase each entry belongs to."""

import numpy as np

from survey_app.options import Options
from survey_app.phrases import quoted, quoted_list
from survey_app.reading.layout.table import Field
from survey_app.reading.names.spelling import key
from survey_app.reading.records.ledger import Entries
from survey_app.reading.records.timing import Timing
from survey_app.reading.words import phase_hint, squash
from survey_app.survey import Ints, SurveyError

_SHORT = {"1": 1, "i": 1, "a": 1, "one": 1, "2": 2, "ii": 2, "b": 2, "two": 2}


def phase_numbers(entries: Entries, phase: Field | None, timing: Timing, options: Options) -> Ints:
    if phase is None:
        return np.zeros(len(entries.row), dtype=np.int64)
    place, index, live = entries.table.place, entries.of(phase), entries.live
    if (blank := live & (index == 0)).any():
        raise SurveyError(
            f"{place}, cell {entries.cells(blank, phase)} has no phase. Write First sample or Follow-up there."
        )
    used, first_entry = np.unique(index[live], return_index=True)
    texts = {int(i): phase.values[int(i)].as_py() for i in used[np.argsort(first_entry)][:50]}
    numbers = {i: _number(text) for i, text in texts.items()}
    if options.first_phase is not None:
        if key(options.first_phase) not in map(key, texts.values()):
            raise SurveyError(
                f"{place}: {quoted(phase.name)} never holds {quoted(options.first_phase)}. Choose the first sample "
                f"from {quoted_list(texts.values())} (--first-phase)."
            )
        numbers = {i: 1 if key(text) == key(options.first_phase) else 0 for i, text in texts.items()}
    kinds = {number if number in (1, 2) else key(texts[i]) for i, number in numbers.items()}
    odd = [i for i, number in numbers.items() if number not in (1, 2)]
    if len(kinds) > 2:
        raise SurveyError(
            f"{place}: {quoted(phase.name)} holds {quoted_list(texts.values(), 6)}, but a survey has two phases. "
            f"{quoted(texts[odd[0]])} is in cell {entries.cells(live & (index == odd[0]), phase)}. Correct it, or "
            "leave "
            "its rows out with a filter (--exclude), or choose no phase column (--phase none)."
        )
    if odd:
        if not kinds & {1, 2}:  # neither value tells, so the earlier one is the first sample
            dated = not np.isnat(timing.days[live]).any()
            opening = int(index[live][timing.days[live].argmin()]) if dated else odd[0]
            numbers = {i: 1 if key(texts[i]) == key(texts[opening]) else 2 for i in texts}
        else:
            numbers |= dict.fromkeys(odd, 2 if 1 in kinds else 1)
        if options.first_phase is None:
            first = quoted_list(texts[i] for i, number in numbers.items() if number == 1)
            entries.note("guessed_phases", f"{first} was taken as the first sample (--first-phase).", warning=True)
    # A phase that has only absences so far is known by its name alone.
    absent = np.setdiff1d(index[~entries.gone], list(numbers))[:50].tolist()
    numbers |= {i: _number(phase.values[i].as_py()) for i in absent}
    return 1 + np.isin(index, [i for i, number in numbers.items() if number == 2]).astype(np.int64)


def _number(text: str) -> int:
    whole = text.removesuffix(".0").removesuffix(",0")
    return _SHORT.get(squash(whole), 0) or phase_hint(text)
