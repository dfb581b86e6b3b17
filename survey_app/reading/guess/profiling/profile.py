"""A table measured once, on a sample of its rows, for all the readings that are proposed for it."""

import re
from dataclasses import dataclass
from functools import cached_property, partial

import numpy as np
import pyarrow as pa

from survey_app.model.numbering import combine
from survey_app.model.survey import Floats, Ints
from survey_app.reading.cells.cell_numbers import parse_numbers
from survey_app.reading.cells.cell_words import COVER_CLASS, DATE, LETTER_CLASS, NEGATIVE_CODES
from survey_app.reading.cells.grid import Codes, Kind, matches
from survey_app.reading.guess.evidence.count_blocks import line_odds, strengths
from survey_app.reading.guess.evidence.weights import Use
from survey_app.reading.guess.profiling.lines import Lines
from survey_app.reading.tables.table import Field, Table

# A larger table is judged by a sample of its rows, to bound the time and the memory.
_MOST_ROWS, _MOST_CELLS = 5000, 1_500_000
# Rows are sampled in runs, because some evidence compares a row with the next.
_RUN = 50
# Names, dates and coordinates are each sought in this many columns. The last two are known by this many cells.
_MOST_COLUMNS, _TRIED_CELLS = 80, 20
# A date, decimal degrees to a hundred metres or better, or degrees, minutes and seconds.
_DAY_OR_PLACE = re.compile(DATE + r"|-?\d{1,3}[.,]\d{3,}|\d{1,3}[° ]+\d\d?['′ ]+\d\d?(?:\.\d+)?[\"″]? ?[NSEW]?")
_TIME_OF_DAY = re.compile(r"(?<![T ])[T ]+\d{1,2}:\d\d.*")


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
    def _cells(self) -> tuple[Codes, pa.Array]:
        """The sampled cells as indices into their distinct texts, with NA and the like as blanks."""
        body = self.table.body
        return body.distinct(np.where(body.kinds(self.rows) == Kind.MISSING, 0, body.codes[self.rows]))

    @cached_property
    def _texts(self) -> list[str]:
        return self._cells[1].to_pylist()

    def texts(self, column: int) -> list[str]:
        return [self._texts[i] for i in self._cells[0][:, column].tolist()]

    @cached_property
    def text_columns(self) -> list[int]:
        textual = (self.table.share(Kind.TEXT) >= 1 / 2) & ~self.lines.numeric  # classes, such as "2a", are amounts
        return np.flatnonzero(textual)[:_MOST_COLUMNS].tolist()

    @cached_property
    def lines(self) -> Lines:
        """The columns."""
        (index, texts), kinds = self._cells, self.table.body.kinds(self.rows)
        is_amount = np.zeros(len(texts), dtype=bool)
        is_amount[index[(kinds != Kind.TEXT) & (kinds != Kind.DATE)]] = True
        letters = matches(texts, LETTER_CLASS)
        letters &= letters[index].any(0).sum() > max(3, self.table.width / 2)  # in one column, they are sexes or codes
        is_amount |= letters
        values = np.full(len(texts), np.nan)
        values[is_amount] = parse_numbers(texts.filter(is_amount), self.table.body.delimiter).values
        values[np.isnan(values) & (letters | (self.presence and matches(texts, COVER_CLASS)))] = 1
        values[np.isin(values, NEGATIVE_CODES)] = 0
        labels = [" ".join(parts) for parts in self.table.parts]
        return Lines(labels, values[index], index > 0, kinds == Kind.MARK, index, self.presence)

    @cached_property
    def strengths(self) -> dict[str, Floats]:
        return strengths(self.lines)

    @cached_property
    def odds(self) -> dict[Use, Floats]:
        return {use: line_odds(self.strengths, use) for use in Use}

    @cached_property
    def samples(self) -> Ints | None:
        """A number for each sampled row's day and place, if dates or coordinates tell them."""
        keys = []
        for column, cells in enumerate(self._cells[0].T[:_MOST_COLUMNS]):
            tried = [self._texts[i] for i in cells[:: len(cells) // _TRIED_CELLS + 1] if i]
            if tried and all(map(_DAY_OR_PLACE.fullmatch, tried)):
                days = Field.of("days", self.texts(column)).rewritten(partial(_TIME_OF_DAY.sub, ""))
                keys.append(days.index.astype(np.int64))
        return combine(*keys) if keys else None

    def row_lines(self, names: Field, counts: list[int]) -> Lines:
        """The sampled rows of a matrix, under their names."""
        lines = self.lines
        labels = names.values.take(names.index[self.rows]).to_pylist()
        values, filled, marked = lines.values[:, counts].T, lines.filled[:, counts].T, lines.marked[:, counts].T
        return Lines(labels, values, filled, marked, presence=self.presence)
