"""A table cut from a grid: its header, its body, and its columns as fields."""

import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

from survey_app.model.numbering import ranked
from survey_app.model.survey import Floats, Mask, Notice, SurveyError
from survey_app.phrases import quoted, quoted_list
from survey_app.reading.cells.grid import Codes, Grid, Kind, column_number, letter, matches
from survey_app.reading.words.role_words import Role, role_of, squash

# The name of a field that runs along the header.
HEADERS = "the headers"
# From this many one-letter headers on, they are a series, such as N, S, E and W.
_LETTERS_IN_A_SERIES = 4
# The kinds of a column's cells are judged by about this many rows at most.
_JUDGED_ROWS = 20_000
_COLUMNS_IN_A_MESSAGE = 15
_MOSTLY = 0.5


@dataclass(frozen=True, eq=False)
class Field:
    """A text for each row of a table or, if `across`, for each column.

    `index` points into the distinct `values`, of which the first is the empty text. `line` is the spreadsheet's number
    of the column (or row) that it came from, or 0 if it is derived.
    """

    name: str
    index: Codes
    values: pa.Array
    line: int = 0
    across: bool = False

    @classmethod
    def of(cls, name: str, texts: Sequence[str], line: int = 0, across: bool = False) -> "Field":
        encoded = pa.array(["", *texts], pa.large_string()).dictionary_encode()
        return cls(name, encoded.indices.to_numpy()[1:], encoded.dictionary, line, across)

    def text(self, position: int) -> str:
        return self.values[int(self.index[position])].as_py()

    def texts(self) -> list[str]:
        return self.values.take(self.index).to_pylist()

    def map(self, function: Callable[[str], Any]) -> NDArray[Any]:
        return np.array([function(value) for value in self.values.to_pylist()])[self.index]

    def matches(self, pattern: str) -> Mask:
        found = matches(self.values, pattern)
        return found[self.index] if found.any() else np.zeros(len(self.index), dtype=bool)

    def rewritten(self, function: Callable[[str], str]) -> "Field":
        new = Field.of(self.name, [function(value) for value in self.values.to_pylist()])
        return replace(self, index=new.index[self.index], values=new.values)

    def combined(self, other: "Field", function: Callable[[str, str], str]) -> "Field":
        """The function of each row's two texts. It is called once for each distinct pair."""
        width = len(other.values)
        pairs, index = ranked(self.index.astype(np.int64) * width + other.index)
        mine, theirs = self.values.take(pairs // width).to_pylist(), other.values.take(pairs % width).to_pylist()
        new = Field.of(self.name, list(map(function, mine, theirs)))
        return replace(self, index=new.index[index], values=new.values)

    def filled_down(self, gaps: Mask, skip: Mask | None = None) -> "Field":
        """Each gap takes the last value above it, passing over the lines in `skip`."""
        unusable = gaps if skip is None else gaps | skip
        source = np.maximum.accumulate(np.where(unusable, -1, np.arange(len(gaps))))
        above = np.where(source < 0, 0, self.index[source])
        return replace(self, index=np.where(gaps, above, self.index))

    def sample(self, size: int = 500) -> list[str]:
        """Some of the distinct texts, to judge the whole by."""
        return self.values[1 :: len(self.values) // size + 1].to_pylist()


@dataclass(eq=False)
class Table:
    """`tiers` are the header's rows, top first, each a text for every column of `body`.

    `skipped` marks rows that hold no data, by notice code. `sections` gives each row's phase where titles inside the
    table name them. `layout` is set where the file's format fixes it, and `verbatim` where every row is data. A
    table that `is_reshaped` has a row for each of the names that shared a row of the sheet.
    """

    body: Grid
    tiers: list[list[str]]
    header_rows: list[int]
    skipped: dict[str, Mask] = field(default_factory=dict)
    sections: Field | None = None
    layout: str | None = None
    verbatim: bool = False
    is_reshaped: bool = False
    rows_unread: int = 0
    notices: list[Notice] = field(default_factory=list)

    @classmethod
    def whole(cls, grid: Grid, verbatim: bool = False) -> "Table":
        """The table that has its header in the grid's first row."""
        return cls(grid.part(slice(1, None)), [grid.row(0)], [int(grid.rows[0])], verbatim=verbatim)

    @property
    def place(self) -> str:
        return self.body.place

    @property
    def height(self) -> int:
        return len(self.body.rows)

    @property
    def width(self) -> int:
        return len(self.body.columns)

    @cached_property
    def data_rows(self) -> Mask:
        rows = np.ones(self.height, dtype=bool)
        for skipped in self.skipped.values():
            rows &= ~skipped
        return rows

    @cached_property
    def parts(self) -> list[tuple[str, ...]]:
        """Each column's distinct header texts, top first, less the number that Epicollect5 gives each question."""
        if len(self.tiers) == 1 and self.tiers[0][0].startswith("ec5_"):
            return [(re.sub(r"^\d+_", "", header),) for header in self.tiers[0]]
        return self._written_parts

    @cached_property
    def _written_parts(self) -> list[tuple[str, ...]]:
        if not self.tiers:
            return [()] * self.width
        return [tuple(dict.fromkeys(filter(None, cells))) for cells in zip(*self.tiers, strict=True)]

    @cached_property
    def labels(self) -> list[str]:
        """A name for each column, unlike all others."""
        labels: dict[str, None] = {}  # a set that keeps its order
        for parts, number in zip(self._written_parts, self.body.columns, strict=True):
            label, where = " ".join(" ".join(parts).split()), f"column {letter(int(number))}"
            if label in labels:
                label = f"{label} ({where})"
            labels[label or where] = None
        return list(labels)

    @cached_property
    def roles(self) -> list[Role | None]:
        """What each column's header says, by its lowest row that says anything.

        N is no count in a series such as N, S, E, W, and x is no coordinate without a y.
        """
        letters = {label.casefold() for label in self.labels if len(label) == 1 and label.isalpha()}
        letters_say_nothing = len(letters) >= _LETTERS_IN_A_SERIES or letters == {"x"}
        roles = []
        for parts in self.parts:
            telling = [part for part in reversed(parts) if len(part) > 1 or not letters_say_nothing]
            roles.append(next(filter(None, map(role_of, telling)), None))
        return roles

    @cached_property
    def _kind_counts(self) -> NDArray[np.int64]:
        rows = np.flatnonzero(self.data_rows)
        kinds = self.body.kinds(rows[:: len(rows) // _JUDGED_ROWS + 1])
        return np.array([(kinds == kind).sum(0) for kind in Kind])

    def share(self, *kinds: Kind) -> Floats:
        """For each column, the share of its filled cells that are of these kinds."""
        return self._kind_counts[list(kinds)].sum(0) / np.maximum(self._kind_counts[Kind.NUMBER :].sum(0), 1)

    @property
    def row_noun(self) -> str:
        """What to call one of its rows, which after reshaping is only part of a row of the sheet."""
        return "record" if self.is_reshaped else "row"

    def columns_of_kind(self, kind: Kind) -> list[int]:
        """The columns in which most cells are of this kind."""
        return np.flatnonzero(self.share(kind) > _MOSTLY).tolist()

    @cached_property
    def fill(self) -> Floats:
        """For each column, the share of its cells that are filled. NA and the like are not."""
        return self._kind_counts[Kind.NUMBER :].sum(0) / np.maximum(self._kind_counts.sum(0), 1)

    def column(self, column: int) -> Field:
        index, values = self.body.distinct(self.body.codes[:, column])
        return Field(self.labels[column], index, values, int(self.body.columns[column]))

    def row(self, row: int, name: str) -> Field:
        return Field(name, *self.body.distinct(self.body.codes[row]), int(self.body.rows[row]), across=True)

    def tier(self, tier: int, name: str) -> Field:
        return Field.of(name, self.tiers[tier], self.header_rows[tier] if self.header_rows else 0, across=True)

    def cell(self, source: Field, position: int) -> str:
        """Where on the sheet one of a field's texts stands, such as B7."""
        if source.across:
            return f"{letter(int(self.body.columns[position]))}{source.line or ''}"
        if source.line in self.body.columns:
            return self.body.cell(position, int(np.searchsorted(self.body.columns, source.line)))
        return f"{letter(source.line) if source.line else 'row '}{self.body.rows[position]}"

    def find(self, name: str) -> int | None:
        """A column by its header, in any case or spacing, or else by its letter."""
        if name in self.labels:
            return self.labels.index(name)
        key = squash(name)
        if key and (columns := self.keyed([key])):
            return columns[0]
        wanted = re.sub(r"(?i)^column ", "", name).upper()
        letters = [letter(number) for number in self.body.columns.tolist()]
        return letters.index(wanted) if wanted in letters else None

    def keyed(self, keys: Sequence[str]) -> list[int]:
        """The columns that exist among these squashed headers, in the order given."""
        known = [squash(label) for label in self.labels]
        return [known.index(key) for key in keys if key in known]

    def require(self, name: str) -> int:
        """As `find`, but a column that is not there is refused."""
        if (column := self.find(name)) is None:
            known = quoted_list(self.labels, _COLUMNS_IN_A_MESSAGE)
            raise SurveyError(f"{self.place} has no column {quoted(name)}. Choose from its columns: {known}.")
        return column

    def require_all(self, names: Iterable[str]) -> list[int]:
        """Columns by name, or by ranges such as C:F. A range's ends are letters or, failing that, headers."""
        found: list[int] = []
        for name in names:
            first, colon, last = name.partition(":")
            if not colon or name in self.labels:
                found.append(self.require(name))
                continue
            numbers = [column_number(end) if re.fullmatch("[A-Za-z]{1,3}", end) else 0 for end in (first, last)]
            # In Jan:Mar the ends could be letters, but are headers, since the sheet has no column JAN.
            headed = all(end in self.labels for end in (first, last)) and max(numbers) > self.body.columns[-1]
            if not all(numbers) or headed:
                numbers = [int(self.body.columns[self.require(end)]) for end in (first, last)]
            inside = (self.body.columns >= min(numbers)) & (self.body.columns <= max(numbers))
            found += np.flatnonzero(inside).tolist() or [self.require(name)]
        return list(dict.fromkeys(found))

    def ranges(self, columns: Sequence[int]) -> tuple[str, ...]:
        """The fewest names and ranges that `require_all` gives these columns for."""
        if not len(columns):
            return ()
        names = []
        for run in np.split(np.array(columns), np.flatnonzero(np.diff(columns) != 1) + 1):
            first, last = self.body.columns[run[[0, -1]]].tolist()
            names.append(f"{letter(first)}:{letter(last)}" if len(run) > 1 else self.labels[run[0]])
        return tuple(names)
