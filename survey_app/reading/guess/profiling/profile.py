"""A table measured once, on a sample of its rows, for all the readings that are proposed for it."""

from dataclasses import dataclass
from functools import cached_property
from itertools import islice
from typing import NamedTuple

import numpy as np

from survey_app.model.survey import Floats, Ints
from survey_app.reading.cells import cell_words
from survey_app.reading.cells.cell_numbers import Form, parse_numbers
from survey_app.reading.cells.cell_words import COVER_CLASS, NEGATIVE_CODES
from survey_app.reading.cells.grid import Codes, Kind, matches
from survey_app.reading.guess.evidence.count_blocks import line_odds, strengths
from survey_app.reading.guess.evidence.weights import Use
from survey_app.reading.guess.profiling.lines import Lines
from survey_app.reading.guess.profiling.places import marks_the_sample, sample_numbers
from survey_app.reading.guess.profiling.sizes import remeasured
from survey_app.reading.tables.table import Field, Table

# A larger table is judged by a sample of its rows, to bound the time and the memory.
_MOST_ROWS, _MOST_CELLS = 5000, 1_500_000
# Rows are sampled in runs, because some evidence compares a row with the next.
_RUN = 50
# Each column of text is tried as the species, and each grouping against every column, so their numbers are bounded.
_MOST_TEXT_COLUMNS, _MOST_GROUPINGS = 80, 8
# A column is one of text where this share of its filled cells are.
_MOSTLY_TEXT = 0.5
# Dates and coordinates are sought in this many columns of a log, and known by this many cells of each.
_MOST_LOG_COLUMNS, _TRIED_CELLS = 80, 20


class _Cells(NamedTuple):
    """The sampled cells: as indices into their distinct `texts`, and as lines of numbers."""

    indices: Codes
    texts: list[str]
    lines: Lines


@dataclass(eq=False)
class Profile:
    """`presence` says that the user asked for presence and absence, so that any amount will do."""

    table: Table
    presence: bool

    @cached_property
    def rows(self) -> Ints:
        """The rows that are measured."""
        rows = np.flatnonzero(self.table.data_rows)
        most = max(min(_MOST_ROWS, _MOST_CELLS // self.table.width), _RUN)
        if len(rows) <= most:
            return rows
        starts = np.linspace(0, len(rows) - _RUN, most // _RUN).astype(np.int64)
        return rows[np.unique(starts[:, None] + np.arange(_RUN))]

    @cached_property
    def _cells(self) -> _Cells:
        index, texts = self.table.body.distinct(self.table.body.codes[self.rows])
        numbers = parse_numbers(texts, self.table.body.delimiter)
        values = np.where(np.isnan(numbers.values) & matches(texts, COVER_CLASS) & self.presence, 1, numbers.values)
        values[np.isin(values, NEGATIVE_CODES)] = 0
        filled = ~matches(texts, f"|{cell_words.MISSING}|{cell_words.DITTO}")
        marked = (numbers.forms == Form.MARK) | matches(texts, cell_words.ABSENT)
        names = [text if is_filled else "" for text, is_filled in zip(texts.to_pylist(), filled, strict=True)]
        labels = [" ".join(parts) for parts in self.table.parts]
        return _Cells(index, names, Lines(labels, values[index], filled[index], marked[index], presence=self.presence))

    def texts(self, column: int) -> list[str]:
        """The sampled cells of a column, with NA and the like as blanks."""
        index, texts, _ = self._cells
        return [texts[i] for i in index[:, column].tolist()]

    @cached_property
    def text_columns(self) -> list[int]:
        textual = self.table.share(Kind.TEXT) >= _MOSTLY_TEXT
        if self.presence:
            textual &= ~self._cells.lines.numeric  # cover classes, such as "2a", are amounts
        return np.flatnonzero(textual)[:_MOST_TEXT_COLUMNS].tolist()

    @cached_property
    def lines(self) -> Lines:
        """The columns. Those of texts that repeat, such as sites or dates, are also groupings of the rows."""
        index, _, lines = self._cells
        columns = (index[:, column] for column in np.flatnonzero(~lines.numeric))
        repeating = (cells for cells in columns if 1 < len(set(cells)) < len(cells) / 2)
        lines.groupings = list(islice(repeating, _MOST_GROUPINGS))
        return lines

    @cached_property
    def strengths(self) -> dict[str, Floats]:
        return strengths(self.lines)

    @cached_property
    def odds(self) -> dict[Use, Floats]:
        return {use: line_odds(self.strengths, use) for use in Use}

    @cached_property
    def sizes(self) -> Floats:
        """How surely each column holds a size of its own row, such as a diameter, and not of the row's sample."""
        otherwise = np.maximum(self.strengths["same_within_a_sample"], self.strengths["a_sequence"])
        return remeasured(self.lines) * (1 - otherwise)

    @cached_property
    def samples(self) -> Ints | None:
        """A number for each sampled row's day and place, if dates or coordinates tell them."""
        index, texts, _ = self._cells
        tried = index[:: len(index) // _TRIED_CELLS + 1, :_MOST_LOG_COLUMNS].T.tolist()
        marking = [column for column, cells in enumerate(tried) if marks_the_sample([texts[i] for i in cells])]
        return sample_numbers([self.texts(column) for column in marking]) if marking else None

    def row_lines(self, names: Field, counts: list[int]) -> Lines:
        """The sampled rows of a matrix, under their names."""
        lines = self.lines
        labels = names.values.take(names.index[self.rows]).to_pylist()
        values, filled, marked = lines.values[:, counts].T, lines.filled[:, counts].T, lines.marked[:, counts].T
        return Lines(labels, values, filled, marked, presence=self.presence)
