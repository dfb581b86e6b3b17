"""The parts of a report to hand in, fitted to its pages. Word and HTML render the same ones. All text is plain."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from survey_app.model.survey import Floats
from survey_app.report.panel import Chart
from survey_app.report.sections.answer import Headline

# Widths are in millimetres. These are what A4 leaves within margins of 20, upright and turned on its side.
UPRIGHT_ROOM, _TURNED_ROOM = 170, 257
# A digit of 8 pt Arial, which is wider than its average letter, and a cell's two margins with a little to spare.
_LETTER, _MARGINS = 1.6, 3.2
# Headers are bold, which takes more room.
_BOLD = 1.08
# A longer text wraps, and so does a longer word of a header.
_MOST_LETTERS, _MOST_HEADER_LETTERS = (32, 24, 18), 16
# A table with more rows than this runs in up to three columns of the page, if it is narrow enough, so far apart.
_LONG_TABLE, _MOST_PAGE_COLUMNS, GUTTER = 30, 3, 6


@dataclass(frozen=True)
class Span:
    """One that `is_reference` is the label of a table or a figure, and follows it when that is numbered again."""

    text: str
    italic: bool = False
    is_reference: bool = False


Text = tuple[Span, ...]


def anchor(label: str) -> str:
    """The name of the place that a reference to this label points to. Word hides those that start with _."""
    return "_Ref_" + label.replace(" ", "_")


@dataclass(frozen=True)
class Paragraph:
    text: Text
    style: Literal["body", "lead-in", "subheading", "warning", "bullet", "reference"] = "body"


@dataclass(frozen=True)
class Figure:
    label: str
    caption: str
    chart: Chart


@dataclass(frozen=True)
class Column:
    """A `numeric` one is aligned to the right."""

    header: str
    cells: list[Text]
    numeric: bool

    def width(self, most_letters: int) -> float:
        texts = ["".join(span.text for span in cell) for cell in self.cells]
        letters = max(map(len, texts), default=1)
        if not self.numeric:
            longest_word = max(map(len, " ".join(texts).split()), default=1)
            letters = min(letters, max(most_letters, longest_word), _MOST_LETTERS[0])
        header_letters = min(max(map(len, self.header.split()), default=1), _MOST_HEADER_LETTERS)
        return max(header_letters * _BOLD, letters) * _LETTER + _MARGINS


@dataclass(frozen=True)
class Table:
    """The first column names the rows, and the last `total_rows` sum up the others. Rows run down `page_columns`."""

    label: str
    caption: str
    columns: list[Column]
    note: Text
    total_rows: int
    room: float = UPRIGHT_ROOM
    page_columns: int = 1
    is_continued: bool = False

    @property
    def rows(self) -> list[tuple[Text, ...]]:
        return list(zip(*(column.cells for column in self.columns), strict=True))

    def least_widths(self) -> Floats:
        """Long texts wrap sooner, if that brings the table within its room."""
        for most_letters in _MOST_LETTERS:
            widths = np.array([column.width(most_letters) for column in self.columns])
            if widths.sum() <= self.room:
                break
        return widths

    def fitted(self, may_turn: bool) -> list["Table"]:
        """The fewest parts that fit, about equally wide. Each starts with the first column. The last has the note."""
        widths = self.least_widths()
        if widths.sum() <= self.room or len(widths) == 1:
            across = min(int((self.room + GUTTER) / (widths.sum() + GUTTER)), _MOST_PAGE_COLUMNS)
            across = across if len(self.columns[0].cells) > _LONG_TABLE else 1
            return [replace(self, page_columns=across, room=(self.room + GUTTER) / across - GUTTER)]
        if may_turn:
            return replace(self, room=_TURNED_ROOM).fitted(may_turn=False)
        middles = (np.cumsum(widths[1:]) - widths[1:] / 2) / widths[1:].sum()
        for count in range(2, len(widths) + 1):
            part_of = (middles * count).astype(int)
            if widths[0] + np.bincount(part_of, widths[1:]).max() <= self.room:
                break
        parts: list[Table] = []
        for part in np.unique(part_of):
            columns = [self.columns[place] for place in (0, *np.flatnonzero(part_of == part) + 1)]
            note = self.note if part == part_of[-1] else ()
            parts.append(replace(self, columns=columns, note=note, is_continued=bool(parts)))
        return parts


Block = Paragraph | Table | Figure


@dataclass(frozen=True)
class Section:
    """Its `key_figures` are a few large numbers, side by side at its top."""

    key: str
    title: str
    blocks: list[Block]
    key_figures: Sequence[Headline] = ()

    @property
    def is_turned(self) -> bool:
        """Whether it has pages of its own, in landscape."""
        return any(isinstance(block, Table) and block.room > UPRIGHT_ROOM for block in self.blocks)
