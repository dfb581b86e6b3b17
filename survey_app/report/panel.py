"""A panel is one topic of a report: a title, a note, charts and a table. Every output renders the same panels."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from os.path import commonprefix
from typing import Any, Literal

import numpy as np
import pandas as pd

# After Okabe and Ito, so that colour-blind readers can tell them apart; mid-toned, to suit light and dark pages.
BLUE, ORANGE, GREEN, PINK, SKY, RED = PALETTE = ("#2b7fc0", "#e08a00", "#009e73", "#cc79a7", "#56b4e9", "#d55e00")
GREY = "#8a9099"
# A heat map's scale. One hue that darkens steadily keeps its order in grey, and is opaque on any page.
SHADES = ("#f2f7fc", "#c3dbef", "#79b2da", "#2b7fc0", "#0b3a66")
# Above this value a cell is dark enough to need white type.
DARK_CELL = 0.65
# With more rows, a value such as 0.45 no longer fits its cell on a phone or in a journal's column.
MOST_PRINTED_ROWS = 8
# As many years as fit side by side on a phone.
_MOST_TICKS = 7
# The room beside the values of a chart on its side, as a share of their span: for printed labels, and without any.
_ROOM_FOR_LABELS, _ROOM_WITHOUT_LABELS = 0.22, 0.05
# A longer label of a row is shortened. A heat map has less room, since its labels are on both axes.
_LONGEST_LABEL, _LONGEST_HEAT_MAP_LABEL = 34, 20
# A series with this many points gets small markers, so that they stay apart.
MANY_POINTS = 100

Numbers = Sequence[float] | Any


@dataclass(frozen=True)
class Series:
    """A line, with a band from `low` to `high`; points, with bars from `low` to `high`; or bars from `low` to `x`.

    Series that share a `name` share an entry in the legend. All text is plain: each renderer escapes it.
    """

    kind: Literal["line", "points", "bars"]
    x: Numbers
    y: Numbers
    colour: str = BLUE
    name: str = ""
    low: Numbers = None
    high: Numbers = None
    dashed: bool = False
    faint: bool = False
    thickness: float = 0.62
    labels: Sequence[str] | None = None
    hover: Sequence[str] | None = None


def dots(
    labels: Iterable[str], x: Numbers, y: Numbers, colour: str, name: str, low: Numbers = None, high: Numbers = None
) -> Series:
    """Points that show their label and value on hover."""
    hover = [f"{label}: {cell_text(value, 1)}" for label, value in zip(labels, x, strict=True)]
    return Series("points", x, y, colour, name, low, high, hover=hover)


@dataclass(frozen=True)
class Chart:
    """With `rows`, the chart lies on its side: y counts the rows from the top, and those in `italic` are scientific.

    `marks` are one or two labelled lines. `columns` name x = 0, 1 and so on.
    With `cells`, a square array from 0 to 1, it is a heat map of `rows` against `rows`, and `x_title` names its scale.
    A `caption` explains the marks, and only a chart that has one goes into the report to hand in.
    """

    key: str
    x_title: str
    y_title: str
    series: Sequence[Series]
    rows: Sequence[str] = ()
    italic: Sequence[str] = ()
    marks: Sequence[tuple[float, str]] = ()
    log_x: bool = False
    log_y: bool = False
    columns: Sequence[str] = ()
    cells: Numbers = None
    caption: str = ""

    @property
    def height(self) -> int:
        """In pixels: room for the axes and the legend, and then for each row."""
        if self.cells is not None:
            return 170 + max(min(44 * len(self.rows), 380), 13 * len(self.rows))
        row = 45 if any(series.faint for series in self.series) else 25  # faint dots are spread over a row
        return 110 + row * len(self.rows) if self.rows else 350

    @property
    def x_range(self) -> tuple[float, float]:
        """For a chart on its side: all its values, with room for their labels. Bars from zero start at the axis."""
        parts = [part for series in self.series for part in (series.x, series.low, series.high) if part is not None]
        parts += [[x for x, _ in self.marks], range(len(self.columns))]
        values = np.concatenate([np.asarray(part, dtype=float) for part in parts])
        low, high = float(np.nanmin(values)), float(np.nanmax(values))
        room = _ROOM_FOR_LABELS if any(series.labels for series in self.series) else _ROOM_WITHOUT_LABELS
        if any(series.kind == "bars" and series.low is None for series in self.series):
            return 0, high + (high or 1) * room
        margin = (high - low or 1) * room
        return low - margin, high + margin

    @property
    def x_ticks(self) -> dict[int, str]:
        """The `columns` that there is room to name, by their places."""
        ticks = list(enumerate(shortened_apart(self.columns, _LONGEST_HEAT_MAP_LABEL)))
        return dict(ticks[:: max(len(ticks) - 1, 0) // _MOST_TICKS + 1])

    @property
    def row_labels(self) -> list[tuple[str, bool]]:
        longest = _LONGEST_LABEL if self.cells is None else _LONGEST_HEAT_MAP_LABEL
        short = shortened_apart(self.rows, longest)
        return [(label, name in self.italic) for label, name in zip(short, self.rows, strict=True)]

    @property
    def printed_cells(self) -> list[tuple[int, int, str, str]]:
        """The column, row, text and ink of each value of a small heat map."""
        if len(self.rows) > MOST_PRINTED_ROWS:
            return []
        return [
            (column, row, f"{value:.2f}", "#ffffff" if value > DARK_CELL else "#10161c")
            for (row, column), value in np.ndenumerate(np.asarray(self.cells, dtype=float))
            if not np.isnan(value)
        ]


def shortened(name: str, most: int) -> str:
    """Cut in the middle, because the names of sites often differ only at the end."""
    tail = most // 3
    return name if len(name) <= most else f"{name[: most - tail - 1]}…{name[-tail:]}"


def shortened_apart(names: Sequence[str], most: int) -> list[str]:
    """Names that would look the same when shortened show instead the part where they begin to differ."""
    short = [shortened(name, most) for name in names]
    for label, times in Counter(short).items():
        alike = [place for place, text in enumerate(short) if text == label] if times > 1 else []
        shared = commonprefix([names[place] for place in alike])  # noqa: RUF071, these are no paths
        start = max(shared.rfind(" ") + 1, len(shared) - most // 4)
        if start > most // 4 + 1 and len({names[place] for place in alike}) > 1:
            rests = shortened_apart([names[place][start:] for place in alike], most - most // 4 - 1)
            for place, rest in zip(alike, rests, strict=True):
                short[place] = f"{shared[: most // 4]}…{rest}"
    if len(set(short)) < len(set(names)):
        return list(names)
    return short


@dataclass(frozen=True, eq=False)
class Panel:
    """`digits` gives the decimals of the table's columns, where they are not 2. `long` tables are for files only.

    The table's last `total_rows` rows sum up the others.
    """

    key: str
    title: str
    note: str = ""
    charts: Sequence[Chart] = ()
    table: pd.DataFrame | None = None
    digits: dict[str, int] = field(default_factory=dict)
    long: bool = False
    total_rows: int = 0

    def __post_init__(self) -> None:
        """A column with nothing in it is dropped."""
        if self.table is not None and len(self.table):
            has_values = (self.table.notna() & (self.table != "")).any()
            object.__setattr__(self, "table", self.table.loc[:, has_values.to_numpy(bool)])

    def decimals(self, column: str) -> int | None:
        """None for a column of text."""
        assert self.table is not None
        if not pd.api.types.is_numeric_dtype(self.table[column]):
            return None
        return 0 if pd.api.types.is_integer_dtype(self.table[column]) else self.digits.get(column, 2)

    def text_table(self, most: int | None = None) -> pd.DataFrame:
        """The table's first rows as they are printed, with a dash for a missing number."""
        assert self.table is not None
        shown = {}
        for column, values in self.table.iloc[:most].items():
            places = self.decimals(column)
            shown[column] = [cell_text(value, places) for value in values]
        return pd.DataFrame(shown)


def cell_text(value: Any, decimals: int | None) -> str:
    if decimals is None:
        return str(value)
    return "–" if pd.isna(value) else f"{value:z,.{decimals}f}"
