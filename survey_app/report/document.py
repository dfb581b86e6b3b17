"""The parts of a report to hand in. Word and HTML render the same ones, and all their text is plain."""

from dataclasses import dataclass
from typing import Literal

from survey_app.report.panel import Chart
from survey_app.report.sections.answer import Headline


@dataclass(frozen=True)
class Span:
    """One that `is_reference` is the label of a table or a figure, and follows it when that is numbered again."""

    text: str
    italic: bool = False
    is_reference: bool = False


Text = tuple[Span, ...]


def plain(text: Text) -> str:
    return "".join(span.text for span in text)


def anchor(label: str) -> str:
    """The name of the place that a reference to this label points to. Word hides those that start with _."""
    return "_Ref_" + label.replace(" ", "_")


@dataclass(frozen=True)
class Paragraph:
    text: Text
    style: Literal["body", "lead-in", "subheading", "warning", "bullet", "reference"] = "body"


@dataclass(frozen=True)
class KeyFigures:
    """A few large numbers, side by side."""

    figures: list[Headline]


@dataclass(frozen=True)
class Column:
    """A `numeric` one is aligned to the right."""

    header: str
    cells: list[Text]
    numeric: bool = False


@dataclass(frozen=True)
class Table:
    """The first column names the rows, and the last `total_rows` rows sum up the others."""

    number: int
    caption: str
    columns: list[Column]
    note: Text = ()
    total_rows: int = 0

    @property
    def label(self) -> str:
        return f"Table {self.number}"

    @property
    def rows(self) -> list[tuple[Text, ...]]:
        return list(zip(*(column.cells for column in self.columns), strict=True))


@dataclass(frozen=True)
class Figure:
    number: int
    caption: str
    chart: Chart

    @property
    def label(self) -> str:
        return f"Figure {self.number}"


Block = Paragraph | KeyFigures | Table | Figure


@dataclass(frozen=True)
class Section:
    """A section that `may_turn` has pages of its own, in landscape, if its table needs the width."""

    key: str
    title: str
    blocks: list[Block]
    may_turn: bool = False


@dataclass(frozen=True)
class Document:
    """`details` stand under the title, each with its label."""

    title: str
    details: dict[str, str]
    sections: list[Section]
