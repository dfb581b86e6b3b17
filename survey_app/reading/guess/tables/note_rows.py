"""The rows inside a table that hold no data: repeated headers, notes, titles of phases and further tables."""

import re
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from survey_app.model.survey import Mask
from survey_app.reading.cells.cell_words import NUMBERED_SAMPLE
from survey_app.reading.cells.grid import Codes, Kind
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


def mark_non_data_rows(table: Table, title: str) -> None:
    """Sets the table's `skipped` and `sections`. The `title` above its header may name the first section's phase."""
    rows = _Rows(table)
    table.skipped = {"second_table": rows.second_table(), "repeated_header": rows.repeated, "note_row": rows.notes()}
    if table.tiers and _opens_with_measurement_units(table):
        table.skipped["units_row"] = np.arange(table.height) == 0
    phases = rows.of_lone_texts(phase_of)
    if phases.any():
        table.skipped["note_row"] |= phases > 0
        titles = Field("section titles", phases, Field.of("", ["First sample", "Follow-up", "Phase 3"]).values)
        sections = titles.filled_down(phases == 0).index
        table.sections = replace(titles, index=np.where(sections, sections, phase_of(title) or 1))


class _Rows:
    """For each row: how many cells it fills, the first of them if that is text, and whether it is that text alone."""

    def __init__(self, table: Table) -> None:
        self.table, body, filled = table, table.body, table.body.codes != 0
        first_cells, indented = body.codes[:, 0].copy(), np.flatnonzero(~filled[:, 0])
        first_cells[indented] = body.codes[indented, filled[indented].argmax(1)]
        self.opening = Field("", *body.distinct(np.where(body.text_kinds[first_cells] == Kind.TEXT, first_cells, 0)))
        self.widths, self.after_gap = filled.sum(1), body.after_gap
        self.repeated = self._repeated_headers()
        self.lone = (self.widths == 1) & (self.opening.index > 0) & ~self.repeated

    def _repeated_headers(self) -> Mask:
        """The rows that repeat a row of the header, or some of its cells, as at the top of each printed page."""
        repeated = np.zeros(self.table.height, dtype=bool)
        for tier in self.table.tiers:
            first_header = next(filter(None, tier), "")
            opens_alike = self.opening.matches(re.escape(first_header)) & (self.opening.index > 0)
            for row in np.flatnonzero(opens_alike).tolist():
                pairs = zip(self.table.body.row(row), tier, strict=True)
                repeated[row] |= all(cell.casefold() == header.casefold() for cell, header in pairs if cell)
        return repeated

    def of_lone_texts(self, function: Callable[[str], int]) -> Codes:
        """The function of each row's lone text, and 0 for the other rows."""
        distinct = np.unique(self.opening.index[self.lone])[:_MOST_TEXTS]
        results = np.zeros(len(self.opening.values), dtype=np.int32)
        results[distinct] = list(map(function, self.opening.values.take(distinct).to_pylist()))
        return np.where(self.lone, results[self.opening.index], 0)

    def notes(self) -> Mask:
        """Pairs such as "Recorder:" and a name, notes that come only once, and headings such as "Transect 2"."""
        opening, lone, height = self.opening, self.lone, self.table.height
        notes = (self.widths <= 2) & opening.matches(".+:") & ~opening.matches(".*tot.*")
        if not lone.any():
            return notes
        latin = self.of_lone_texts(is_latin) > 0
        like_notes = (self.of_lone_texts(_reads_as_a_note) > 0) & ~latin
        if like_notes.sum() <= max(_A_FEW_NOTES, height / _ROWS_TO_EACH_NOTE):
            notes |= like_notes & (np.bincount(opening.index)[opening.index] == 1)
        full = np.flatnonzero(self.widths > 1)
        if len(full) > height / 2:
            notes |= lone & opening.matches(NUMBERED_SAMPLE)
            # So is a lone text that names no species, apart under the last full row or just above a repeated header.
            under_the_table = np.cumsum(self.after_gap & (np.arange(height) > full[-1])) > 0
            species = np.isin(opening.index, opening.index[~lone]) | latin
            notes |= lone & ~species & (under_the_table | np.append(self.repeated[1:], False))
        return notes

    def second_table(self) -> Mask:
        """All rows from a different header on, such as a summary's "Species, Total" after a gap or a title."""
        after_title = np.append(False, self.lone[:-1])
        possible = (self.after_gap | after_title) & (self.widths > 1) & (self.opening.index > 0) & ~self.repeated
        for row in np.flatnonzero(possible)[:_MOST_HEADERS].tolist():
            cells = [cell for cell in self.table.body.row(row) if cell]
            if role_of(cells[0]) in SPECIES_NAMES and all(role_of(cell) or phase_of(cell) for cell in cells[1:]):
                start = row if self.after_gap[row] else row - 1  # with its title
                return np.arange(self.table.height) >= start
        return np.zeros(self.table.height, dtype=bool)


def _reads_as_a_note(text: str) -> bool:
    return not 0 < len(tokens(text)) <= _MOST_WORDS_IN_A_NAME or bool(re.fullmatch(_NOTE, text, re.IGNORECASE))


def _opens_with_measurement_units(table: Table) -> bool:
    """Whether the first row gives the columns' units or codes: "mm" or "ind/m2" over numbers, and no value."""
    kinds = table.body.kinds(slice(_JUDGED_ROWS))
    is_value = (kinds == Kind.NUMBER) | (kinds == Kind.DATE)
    if is_value[0].any():
        return False
    over_values = 2 * is_value[1:].sum(0) > (kinds[1:] > Kind.MISSING).sum(0)
    cells, is_text = table.row(0, ""), kinds[0] == Kind.TEXT
    is_unit = cells.matches(_MEASUREMENT_UNIT) & is_text
    units, other_texts = (is_unit & over_values).sum(), (is_text & ~is_unit & over_values).sum()
    if not units or other_texts > units:  # over most of the numbers, other texts would describe samples
        return bool(2 < other_texts < over_values.sum() / 2)
    # One unit may be a slip in a sighting's count, unless the rest of the row names no species either.
    return bool(units > 1 or (is_unit | cells.matches(_KIND_OF_TEXT))[is_text].all())
