"""A place whose name was mistyped in a row or two, and so makes a sample unit of its own."""

import re

import numpy as np
from rapidfuzz.distance import OSA
from rapidfuzz.process import extract

from survey_app.model.survey import Answer, Question
from survey_app.phrases import counted, quoted
from survey_app.reading.apply.units.sampling import Sampling
from survey_app.reading.tables.table import Field

# A slip is in at most so many rows, and the right spelling in so many times more.
_MOST_ROWS, _TIMES_COMMONER = 2, 4
# Shorter words, and those with digits, differ by a letter by design. A longer list is not searched.
_SHORTEST_WORD, _MOST_PLACES = 5, 2_000


def mistyped_place_question(sampling: Sampling) -> list[Question]:
    """On the first such place. Choosing the units outright says that all are right."""
    entries = sampling.entries
    if entries.roles.layout != "log" or entries.roles.portal or entries.table.verbatim:
        return []
    for key in sampling.keys:
        source = key.source
        if source is None or source.across or not source.line or len(source.values) > _MOST_PLACES:
            continue
        if slip := _slip(source, np.bincount(key.of_entry[~entries.gone], minlength=len(source.values))):
            wrong, right = (source.values[place].as_py() for place in slip)
            rows = np.flatnonzero(source.index == slip[0]).tolist()
            cells = tuple(f"{entries.prefix}{entries.table.cell(source, row)}={right}" for row in rows)
            answers = (
                Answer("No, it is another place", {"unit": tuple(key.name for key in sampling.keys)}),
                Answer(f"Yes, correct {counted(len(rows), 'cell')}", {"set_cell": cells}),
            )
            return [Question("mistyped_place", f"Is {quoted(wrong)} a slip for {quoted(right)}?", answers)]
    return []


def _slip(source: Field, rows: np.ndarray) -> tuple[int, int] | None:
    """A rare value and the common one that it is a letter away from."""
    texts = [text.casefold() for text in source.values.to_pylist()]
    for rare in np.flatnonzero((rows > 0) & (rows <= _MOST_ROWS)).tolist():
        for text, _, common in extract(texts[rare], texts, scorer=OSA.distance, score_cutoff=1):
            if rows[common] >= _TIMES_COMMONER * rows[rare] and _differ_inside_a_word(texts[rare], text):
                return rare, common
    return None


def _differ_inside_a_word(one: str, other: str) -> bool:
    """As Nroth and North do. "Wood E" and "Wood W" are two places, and so are PondA and PondB."""
    words, other_words = (re.findall(r"[^\W_]+", text) for text in (one, other))
    for word, other_word in zip(words, other_words, strict=False):
        if word != other_word:
            is_long = min(len(word), len(other_word)) >= _SHORTEST_WORD and (word + other_word).isalpha()
            return is_long and word[0] == other_word[0] and word[-1] == other_word[-1]
    return False
