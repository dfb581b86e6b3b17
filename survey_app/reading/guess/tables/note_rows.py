"""The rows inside a table that hold no data: repeated headers, notes, titles of phases and further tables."""

import re
from dataclasses import dataclass

import numpy as np

from survey_app.model.survey import Ints, Mask
from survey_app.reading.cells.cell_words import NUMBERED_SAMPLE
from survey_app.reading.cells.grid import Grid, Kind, is_one_of
from survey_app.reading.tables.table import Field, Table
from survey_app.reading.words.role_words import SPECIES_NAMES, phase_of, role_of, tokens
from survey_app.taxa.spelling import is_latin

# "Note: windy", "* estimated", "Weather: dry"
_NOTE = r"(?s)(notes?|nb|n\.b\.|key|source|comments?|remarks?|notas?|bemerkung|opmerking)\b.*|[#*†].*|[^:]{2,30}: .*"
_UNIT = (
    r"[mcdkµu]?[mgl][23²³]?|ha|h|hrs?|s|sec|min|hours?|days?|%|percent|°[cf]?|deg\w*|ppm|ppt|[µu]s|(?:kilo|centi|milli)?"
    r"(?:met(?:er|re)|gram)s?|#|n|no\.?|nr\.?|num\w*|counts?|ind\w*\.?|ex\.?|stk\.?|pcs|integer|unitless|экз\.?"
)
# Alone, as a rate, or in brackets; or the form of a date or a time.
_MEASUREMENT_UNIT = (
    rf"(?:{_UNIT})(?:(?: ?/| per | of | m-).{{1,20}})?|[(\[].{{1,20}}[)\]]|[ymdhs]{{2,4}}(?:[-/.: ][ymdhs]{{2,4}})+"
)
# What a row of units has over a column of text.
_KIND_OF_TEXT = r"units?|unidad(?:es)?|unités?|einheit|eenheid|text|string|character|categor\w+|factor|name|code|id"
# A text with more words than this is a sentence, unless it starts as a binomial does.
_MOST_WORDS_IN_A_NAME = 7
# A table has a few notes, or at most one in so many rows. More are names, such as "Diptera: Syrphidae".
_A_FEW_NOTES, _ROWS_TO_EACH_NOTE = 3, 5
# To bound the time, only so many rows, distinct texts and possible headers are looked at.
_JUDGED_ROWS, _MOST_TEXTS, _MOST_HEADERS = 200, 200_000, 2000


@dataclass(frozen=True, eq=False)
class _Rows:
    """For each row: how many cells it fills, the first of them if that is text, and whether it follows a gap."""

    widths: Ints
    opens_with_text: Mask
    opening: Field
    after_gap: Mask

    @classmethod
    def of(cls, body: Grid) -> "_Rows":
        filled = body.codes != 0
        first_cells, indented = body.codes[:, 0].copy(), np.flatnonzero(~filled[:, 0])
        first_cells[indented] = body.codes[indented, filled[indented].argmax(1)]
        is_text = body.text_kinds[first_cells] == Kind.TEXT
        opening = Field("", *body.distinct(np.where(is_text, first_cells, 0)))
        return cls(filled.sum(1), is_text, opening, np.diff(body.rows, prepend=body.rows[0]) > 1)


def mark_non_data_rows(table: Table, title: str) -> None:
    """Sets the table's `skipped` and `sections`. The `title` above its header may name the first section's phase."""
    rows = _Rows.of(table.body)
    repeated = _repeated_headers(table, rows)
    lone = (rows.widths == 1) & rows.opens_with_text & ~repeated
    notes, phases = _labelled_values(rows), np.zeros(table.height, dtype=np.int64)
    if lone.any():
        phases, latin, like_notes = _read_lone_texts(rows.opening, lone)
        notes |= _lone_notes(rows, lone, like_notes) | _closing_notes(rows, lone, latin, repeated)
    table.skipped = {
        "second_table": _second_table(table, rows, lone, repeated),
        "repeated_header": repeated,
        "note_row": notes | (phases > 0),
    }
    if table.tiers and _opens_with_measurement_units(table):
        table.skipped["units_row"] = np.arange(table.height) == 0
    if phases.any():
        last_title = np.maximum.accumulate(np.where(phases > 0, np.arange(table.height), -1))
        sections = np.where(last_title < 0, phase_of(title) or 1, phases[last_title])
        names = Field.of("section", ["First sample", "Follow-up", "Phase 3"])
        table.sections = Field("section titles", sections.astype(np.int32), names.values)


def _repeated_headers(table: Table, rows: _Rows) -> Mask:
    """The rows that repeat a row of the header, or some of its cells, as at the top of each printed page."""
    repeated = np.zeros(table.height, dtype=bool)
    for tier in table.tiers:
        first_header = next(filter(None, tier), "")
        for row in np.flatnonzero(rows.opening.matches(re.escape(first_header)) & rows.opens_with_text).tolist():
            pairs = zip(table.body.row(row), tier, strict=True)
            repeated[row] |= all(cell.casefold() == header.casefold() for cell, header in pairs if cell)
    return repeated


def _read_lone_texts(opening: Field, lone: Mask) -> tuple[Ints, Mask, Mask]:
    """For each row that is a lone text: the phase that it names, whether it is Latin, and whether it is like a note."""
    index = np.where(lone, opening.index, 0)
    distinct = np.unique(index)[:_MOST_TEXTS]
    phases = np.zeros(len(opening.values), dtype=np.int64)
    latin, like_notes = np.zeros((2, len(opening.values)), dtype=bool)
    for position, text in zip(distinct, opening.values.take(distinct).to_pylist(), strict=True):
        phases[position], latin[position] = phase_of(text), is_latin(text)
        like_notes[position] = not latin[position] and _reads_as_a_note(text)
    return phases[index], latin[index], like_notes[index] & lone


def _reads_as_a_note(text: str) -> bool:
    return not 0 < len(tokens(text)) <= _MOST_WORDS_IN_A_NAME or bool(re.fullmatch(_NOTE, text, re.IGNORECASE))


def _labelled_values(rows: _Rows) -> Mask:
    """Pairs such as "Recorder:" and a name."""
    return rows.opens_with_text & (rows.widths <= 2) & rows.opening.matches(".+:") & ~rows.opening.matches(".*tot.*")


def _lone_notes(rows: _Rows, lone: Mask, like_notes: Mask) -> Mask:
    """Notes that come only once, and headings such as "Transect 2"."""
    opening, notes = rows.opening, np.zeros_like(lone)
    if like_notes.sum() <= max(_A_FEW_NOTES, len(lone) / _ROWS_TO_EACH_NOTE):
        notes |= like_notes & (np.bincount(opening.index)[opening.index] == 1)
    if np.median(rows.widths) > 1:
        notes |= lone & opening.matches(NUMBERED_SAMPLE)
    return notes


def _closing_notes(rows: _Rows, lone: Mask, latin: Mask, repeated: Mask) -> Mask:
    """Lone texts that name no species, and stand apart under the last full row or just above a repeated header."""
    height = len(lone)
    full = np.flatnonzero(rows.widths > 1)
    if len(full) <= height / 2:
        return np.zeros(height, dtype=bool)
    under_the_table = np.cumsum(rows.after_gap & (np.arange(height) > full[-1])) > 0
    species = np.isin(rows.opening.index, rows.opening.index[~lone]) | latin
    return lone & ~species & (under_the_table | np.append(repeated[1:], False))


def _second_table(table: Table, rows: _Rows, lone: Mask, repeated: Mask) -> Mask:
    """All rows from a different header on, such as a summary's "Species, Total" after a gap or a title."""
    below = np.zeros(table.height, dtype=bool)
    after_title = np.append(False, lone[:-1])
    possible = (rows.after_gap | after_title) & (rows.widths > 1) & rows.opens_with_text & ~repeated
    for row in np.flatnonzero(possible)[:_MOST_HEADERS].tolist():
        cells = [cell for cell in table.body.row(row) if cell]
        if role_of(cells[0]) in SPECIES_NAMES and all(role_of(cell) or phase_of(cell) for cell in cells[1:]):
            start = row if rows.after_gap[row] else row - 1  # with its title
            below[start:] = True
            break
    return below


def _opens_with_measurement_units(table: Table) -> bool:
    """Whether the first row gives each column's unit: "mm" or "ind/m2" over numbers, and no value anywhere."""
    kinds = table.body.kinds(slice(_JUDGED_ROWS))
    first, below = kinds[0], kinds[1:]
    if is_one_of(first, (Kind.NUMBER, Kind.DATE)).any():
        return False
    over_values = 2 * is_one_of(below, (Kind.NUMBER, Kind.DATE)).sum(0) > (below > Kind.MISSING).sum(0)
    cells, is_text = table.row(0, ""), first == Kind.TEXT
    is_unit = cells.matches(_MEASUREMENT_UNIT) & is_text
    units, other_texts = (is_unit & over_values).sum(), (is_text & ~is_unit & over_values).sum()
    if not units or other_texts > units:
        return False
    # One unit may be a slip in a sighting's count, unless the rest of the row names no species either.
    return bool(units > 1 or (is_unit | cells.matches(_KIND_OF_TEXT))[is_text].all())
