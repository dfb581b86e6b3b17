"""A sheet as a grid of text cells, whatever file it came from."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from enum import IntEnum
from string import ascii_uppercase

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from survey_app.model.survey import Ints, Mask, Notice
from survey_app.reading.cells import cell_words, limits

Codes = NDArray[np.int32]

_FULL_WIDTH = r"[ -@！-＠]*[０-９][ -@！-＠]*"
# Cells that are fewer than this share of a grid's texts are sorted, which is cheaper than a pass over all the texts.
_FEW_CELLS = 1 / 50
_BLANKS = " \t\r\n\u00a0\u202f\u200b\ufeff\u3000"


class Kind(IntEnum):
    EMPTY = 0
    MISSING = 1  # NA, a dash, a ditto mark
    NUMBER = 2
    MARK = 3  # X, present
    DATE = 4
    TEXT = 5


def letter(column: int) -> str:
    """A column's name in a spreadsheet: A for 1, and AA for 27."""
    before, last = divmod(column - 1, len(ascii_uppercase))
    return letter(before) + ascii_uppercase[last] if before > 0 else ascii_uppercase[last]


def column_number(letters: str) -> int:
    """The inverse of `letter`, in either case."""
    number = 0
    for character in letters.upper():
        number = number * len(ascii_uppercase) + ord(character) - ord("A") + 1
    return number


def matches(texts: pa.Array, pattern: str) -> Mask:
    """Which texts match the whole pattern, in any case."""
    if not len(texts):  # compiling the pattern takes longer than trying it on a small table
        return np.zeros(0, dtype=bool)
    return pc.match_substring_regex(texts, f"(?i)^(?:{pattern})$").to_numpy(zero_copy_only=False)


@dataclass(frozen=True, eq=False)
class Grid:
    """Cells as `codes` into `texts`, where 0 is an empty cell, so that work is done once per distinct text.

    Empty rows and columns are not stored: `rows` and `columns` hold the spreadsheet's own numbers, from 1. So do
    the sets of hidden lines, and of the rows in which the user corrected a cell. In a large grid one text may have
    several codes, so compare cells through `distinct`. Where a row of the sheet has become several, `homes` has the
    number of the column in which each cell stands on the sheet.
    """

    place: str
    codes: Codes
    texts: pa.Array
    text_kinds: NDArray[np.uint8]
    rows: Ints
    columns: Ints
    delimiter: str | None = None
    hidden_rows: frozenset[int] = frozenset()
    hidden_columns: frozenset[int] = frozenset()
    retyped_rows: frozenset[int] = frozenset()
    homes: Ints | None = None
    notices: tuple[Notice, ...] = ()

    @property
    def after_gap(self) -> Mask:
        """The rows that an empty row parts from the one before."""
        return np.diff(self.rows, prepend=self.rows[:1]) > 1

    def kinds(self, rows: slice | Ints = slice(None)) -> NDArray[np.uint8]:
        return self.text_kinds[self.codes[rows]]

    def strings(self, codes: Codes) -> list[str]:
        return self.texts.take(pa.array(codes)).to_pylist()

    def row(self, row: int) -> list[str]:
        return self.strings(self.codes[row])

    def column(self, column: int, rows: slice = slice(None)) -> list[str]:
        return self.strings(self.codes[rows, column])

    def cell(self, row: int, column: int) -> str:
        number = self.columns[column] if self.homes is None else self.homes[row, column]
        return f"{letter(int(number))}{self.rows[row]}"

    def sheet_columns(self, number: int) -> list[int]:
        """The sheet's columns whose cells this grid has in the column of this number."""
        return [number] if self.homes is None else np.unique(self.homes[:, self.columns == number]).tolist()

    def distinct(self, codes: Codes) -> tuple[Codes, pa.Array]:
        """These cells as indices into their distinct texts, the first of which is always the empty one."""
        if codes.size < len(self.texts) * _FEW_CELLS:
            present, index = np.unique(np.append(0, codes), return_inverse=True)
            encoded = self.texts.take(present).dictionary_encode()
            return encoded.indices.to_numpy()[index[1:]].reshape(codes.shape), encoded.dictionary
        used = np.zeros(len(self.texts), dtype=bool)
        used[0] = used[codes] = True
        texts = self.texts.filter(pa.array(used))
        lookup = np.zeros(len(used), dtype=np.int32)
        if _all_differ(texts):
            lookup[used] = np.arange(len(texts), dtype=np.int32)
            return lookup[codes], texts
        encoded = texts.dictionary_encode()
        lookup[used] = encoded.indices.to_numpy()
        return lookup[codes], encoded.dictionary

    def matches(self, codes: Codes, pattern: str) -> Mask:
        index, texts = self.distinct(codes)
        return matches(texts, pattern)[index]

    def part(self, rows: slice | Mask = slice(None), columns: slice | Mask = slice(None)) -> "Grid":
        codes, homes = self.codes[rows][:, columns], None if self.homes is None else self.homes[rows][:, columns]
        return replace(self, codes=codes, rows=self.rows[rows], columns=self.columns[columns], homes=homes)

    def trimmed(self) -> "Grid":
        rows, columns = np.asarray(self.codes.any(1)), np.asarray(self.codes.any(0))
        return self if rows.all() and columns.all() else self.part(rows, columns)

    def with_notices(self, *notices: Notice) -> "Grid":
        return replace(self, notices=(*self.notices, *notices))

    def with_cells(self, cells: Mapping[tuple[int, int], str]) -> "Grid":
        """This grid with other texts in some cells, which are given by the spreadsheet's row and column numbers."""
        if not cells:
            return self
        addresses = np.array(list(cells), dtype=np.int64)
        rows, columns = np.union1d(self.rows, addresses[:, 0]), np.union1d(self.columns, addresses[:, 1])
        limits.check_grid(self.place, len(rows), len(columns))
        codes = np.zeros((len(rows), len(columns)), dtype=np.int32)
        codes[np.ix_(np.searchsorted(rows, self.rows), np.searchsorted(columns, self.columns))] = self.codes
        texts = tidy(pa.array(list(cells.values()), pa.large_string()))
        new = np.where(pc.binary_length(texts).to_numpy() > 0, len(self.texts) + np.arange(len(texts)), 0)
        codes[np.searchsorted(rows, addresses[:, 0]), np.searchsorted(columns, addresses[:, 1])] = new
        return replace(self.with_texts(texts), codes=codes, rows=rows, columns=columns).trimmed()

    def with_texts(self, texts: pa.Array) -> "Grid":
        """This grid with further texts, whose codes start at `len(self.texts)`."""
        kinds = np.append(self.text_kinds, kinds_of(texts))
        return replace(self, texts=pa.concat_arrays([self.texts, texts]), text_kinds=kinds)


def _all_differ(texts: pa.Array) -> bool:
    """Whether the texts after the empty one strictly rise or fall, as stamps do. Hashing them would take longer."""
    return any(pc.all(compare(texts[1:-1], texts[2:])).as_py() for compare in (pc.less, pc.greater))


def tidy(texts: pa.Array) -> pa.Array:
    """Without blanks at either end, and with full-width digits as plain ones."""
    if pc.all(pc.string_is_ascii(texts)).as_py() is not False:
        return pc.ascii_trim(texts, _BLANKS.encode("ascii", "ignore").decode())
    texts = pc.utf8_trim(texts, _BLANKS)
    if (wide := matches(texts, _FULL_WIDTH)).any():
        texts = pc.if_else(pa.array(wide), pc.utf8_normalize(texts, "NFKC"), texts)
    return texts


def kinds_of(texts: pa.Array) -> NDArray[np.uint8]:
    """Each pattern sees only the texts that none before it has claimed, and the cheap and common ones come first."""
    kinds = np.full(len(texts), Kind.NUMBER, dtype=np.uint8)
    rest = np.flatnonzero(~pc.ascii_is_decimal(texts).to_numpy(zero_copy_only=False))
    kinds[rest] = Kind.TEXT
    for kind, pattern in (
        (Kind.DATE, cell_words.DATE),
        (Kind.NUMBER, f"{cell_words.NUMBER}|{cell_words.SIZED}|{cell_words.ADDED}"),
        (Kind.MISSING, f"{cell_words.MISSING}|{cell_words.DITTO}"),
        (Kind.MARK, f"{cell_words.PRESENT}|{cell_words.ABSENT}"),
    ):
        found = matches(texts if len(rest) == len(texts) else texts.take(rest), pattern)
        kinds[rest[found]], rest = kind, rest[~found]
    return kinds
