"""Charts as PNG and SVG files, at a journal's column width and legible in grey.

matplotlib draws them, because plotly needs a browser to.
"""

import io
import textwrap
import threading
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import pairwise
from typing import Any

import numpy as np
from matplotlib import font_manager, rc_context
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.colors import LinearSegmentedColormap
from matplotlib.figure import Figure
from matplotlib.layout_engine import ConstrainedLayoutEngine
from matplotlib.text import Text
from matplotlib.ticker import LogLocator, MaxNLocator

from survey_app.report.panel import GREY, MANY_POINTS, SHADES, Chart, Series, shortened_apart
from survey_app.report.writers.files import writable

DPI = 300
# In inches: the usual column of a journal, and its whole page.
COLUMN, PAGE = 85 / 25.4, 180 / 25.4
# The smallest type that journals accept, in points, and the inches that a line of it needs.
TYPE_SIZE, _LINE = 7, 0.105
# In inches. A few rows share this height, so that their dots have room.
_LEAST_HEIGHT = 1.0
# A longer label would leave less than half of the column for the data, so it takes two lines.
_LABEL_LETTERS = 22
# Dashes already mean extrapolated, so in grey a colour is told by its marker or its hatch.
_MARKERS, _HATCHES = "os^DvPX*", ("", "//////", "xxxxx", ".....", "\\\\\\\\\\\\", "|||||")
# A thinner bar stands for a range, and has no room for a hatch.
_THINNEST_HATCHED = 0.3
# A legend stays within this share of the figure's width. One name of this many letters fills a column of a journal.
_WIDEST_LEGEND, _LONGEST_LEGEND_NAME, _MOST_LEGEND_COLUMNS = 0.96, 44, 4
# A log axis that spans over this ratio is marked at powers of ten only, and a shorter one at 2 and 5 too.
_WIDE_LOG_RATIO = 200
# Widening an axis moves its labels too, so it is done this many times over.
_WIDENING_ROUNDS = 6
_FONT = "DejaVu Sans"  # ships with matplotlib
_SETTINGS: dict[Any, Any] = {
    "svg.fonttype": "none",
    "svg.hashsalt": "survey-app",
    "text.parse_math": False,
    "figure.autolayout": False,
    "font.size": TYPE_SIZE,
    "axes.linewidth": 0.6,
    "hatch.linewidth": 0.5,
}
# matplotlib's settings are global, and several users may export at once.
_LOCK = threading.Lock()


def png(chart: Chart, width: float = COLUMN, dpi: int = DPI) -> bytes:
    """`width` is in inches. A heat map takes the width that its rows need."""
    return _saved(chart, width, format="png", dpi=dpi, metadata={"Software": None})


def svg(chart: Chart) -> bytes:
    """Text stays editable text, and the same chart always gives the same bytes."""
    return writable(_saved(chart, COLUMN, format="svg", metadata={"Date": None, "Creator": None}).decode()).encode()


def _saved(chart: Chart, width: float, **options: Any) -> bytes:
    output = io.BytesIO()
    with drawn(chart, width) as figure:
        figure.savefig(output, **options)
    return output.getvalue()


@contextmanager
def drawn(chart: Chart, width: float = COLUMN) -> Iterator[Figure]:
    words = "".join([chart.x_title, chart.y_title, *chart.rows, *(series.name for series in chart.series)])
    with _LOCK, rc_context(_SETTINGS), rc_context({"font.family": _fonts(words)}), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")  # no font here has it, but an SVG's viewer may
        figure = Figure(dpi=DPI, layout="constrained")
        FigureCanvasAgg(figure)
        if chart.cells is None:
            _plot(figure, chart, width)
        else:
            _heat_map(figure, chart)
        figure.set_layout_engine(None)  # or saving would lay it out again, and draw it twice
        yield figure


def _lay_out(figure: Figure) -> None:
    """Size the axes so that all their labels, as they now are, fit in the figure."""
    ConstrainedLayoutEngine().execute(figure)


def _fonts(words: str) -> list[str]:
    """Our font, then this computer's fonts for any letters that it lacks, such as Chinese."""

    def lacking(letters: set[str], path: Any) -> set[str]:
        font = font_manager.get_font(path)
        return {letter for letter in letters if not font.get_char_index(ord(letter))}

    families, missing = [_FONT], lacking(set(words), font_manager.findfont(_FONT))
    for entry in sorted(font_manager.fontManager.ttflist, key=lambda entry: ("Sans" not in entry.name, entry.name)):
        if missing and entry.name not in families and not entry.name.startswith("Last Resort"):
            try:
                still_missing = lacking(missing, entry.fname)
            except (OSError, RuntimeError):  # matplotlib's list of fonts outlives the fonts
                continue
            if still_missing != missing:
                families.append(entry.name)
                missing = still_missing
    return [*families, "sans-serif"]


def _plot(figure: Figure, chart: Chart, width: float) -> None:
    axes = figure.subplots()
    labels = [textwrap.fill(text, round(_LABEL_LETTERS * width / COLUMN)) for text, _ in chart.row_labels]
    lines = max([label.count("\n") + 1 for label in labels] + [2 if _has_paired_rows(chart) else 1])
    row = max(lines * _LINE + 0.04, _LEAST_HEIGHT / max(len(labels), 3))
    figure.set_size_inches(width, 0.55 + len(labels) * row if labels else 2.4)
    # A colour that is only ever dashed needs no marker to tell it in grey.
    colours = list(dict.fromkeys(series.colour for series in chart.series if not (series.faint or series.dashed)))
    handles: dict[str, Any] = {}
    for series in chart.series:
        needs_style = len(colours) > 1 and series.colour in colours and not series.faint
        style = colours.index(series.colour) if needs_style else None
        handle = _draw(axes, series, style)
        if series.name and (series.name not in handles or (series.kind == "points" and labels)):
            handles[series.name] = handle
    values = list(axes.texts)
    _scales(axes, chart)
    if labels:
        axes.set_yticks(range(len(labels)), labels, linespacing=1)
        axes.tick_params(axis="y", length=0)
        for label, (_, italic) in zip(axes.get_yticklabels(), chart.row_labels, strict=True):
            label.set_fontstyle("italic" if italic else "normal")
        axes.set(xlim=chart.x_range, ylim=(len(labels) - 0.4, -0.6))
    # The labels of two marks point away from each other.
    for (x, text), side in zip(chart.marks, ("right", "left") if len(chart.marks) > 1 else ("center",), strict=False):
        axes.axvline(x, color=GREY, linestyle=":", linewidth=0.9)
        axes.annotate(text, (x, 1), (0, 2), axes.get_xaxis_transform(), "offset points", ha=side)
    if handles:
        _legend(figure, handles)
    _lay_out(figure)
    if values:
        _make_room(figure, axes, values)
    _thin_ticks(figure, axes)


def _has_paired_rows(chart: Chart) -> bool:
    """Whether labelled values lie between the rows, so that a row needs two lines."""
    return any(series.labels and (np.asarray(series.y, dtype=float) % 1).any() for series in chart.series)


def _draw(axes: Axes, series: Series, style: int | None) -> object:
    x, y = np.asarray(series.x, dtype=float), np.asarray(series.y, dtype=float)
    low = np.zeros(len(x)) if series.low is None else np.asarray(series.low, dtype=float)
    marker = _MARKERS[(style or 0) % len(_MARKERS)]
    for i, text in enumerate(series.labels or ()):
        side = 1 if x[i] >= low[i] or series.kind == "points" else -1
        place: dict[str, Any] = {"textcoords": "offset points", "ha": "left" if side > 0 else "right", "va": "center"}
        axes.annotate(text, (x[i], y[i]), (4 * side, 0), **place).set_in_layout(False)
    if series.kind == "bars":
        hatch = _HATCHES[(style or 0) % len(_HATCHES)] if series.thickness >= _THINNEST_HATCHED else ""
        return axes.barh(y, x - low, series.thickness, low, color=series.colour, hatch=hatch, edgecolor="white", lw=0)
    if series.kind == "points" and series.faint:
        return axes.plot(x, y, "o", color=series.colour, markersize=2.5, alpha=0.4, markeredgewidth=0)[0]
    if series.kind == "points":
        if series.low is not None:
            axes.hlines(y, low, np.asarray(series.high), series.colour, linewidth=0.9)
        return axes.plot(x, y, marker, color=series.colour, markersize=4 if len(x) < MANY_POINTS else 2, zorder=3)[0]
    if series.low is not None:
        axes.fill_between(x, low, np.asarray(series.high), color=series.colour, alpha=0.15, linewidth=0)
    line: dict[str, Any] = {"color": series.colour, "linewidth": 0.4 if series.faint else 1.1}
    if style is not None and len(x) > 1:
        # The markers are hollow, unlike a sample's own point. They are staggered, to show on curves that coincide.
        line |= {"marker": marker, "markersize": 3.2, "markerfacecolor": "white", "markeredgewidth": 0.7}
        line["markevery"] = (0.04 + 0.02 * style, 0.14)
    return axes.plot(x, y, linestyle="--" if series.dashed else "-", **line)[0]


def _scales(axes: Axes, chart: Chart) -> None:
    axes.set(xlabel=textwrap.fill(chart.x_title, 36 if chart.rows else 50), ylabel=textwrap.fill(chart.y_title, 36))
    axes.spines[["top", "right"]].set_visible(False)
    axes.tick_params(width=0.6, length=2.5)
    axes.set(xscale="log" if chart.log_x else "linear", yscale="log" if chart.log_y else "linear")
    for axis in (axes.xaxis, axes.yaxis):
        if axis.get_scale() == "log":
            low, high = axis.get_view_interval()
            axis.set_major_locator(LogLocator(subs=(1, 2, 5) if high < _WIDE_LOG_RATIO * low else (1,)))
            axis.set_minor_formatter("")
        else:
            axis.set_major_locator(MaxNLocator(6, steps=[1, 2, 5, 10]))
        axis.set_major_formatter("{x:z,.12g}")
    if chart.x_ticks:
        axes.set_xticks(list(chart.x_ticks), chart.x_ticks.values())


def _legend(figure: Figure, handles: dict[str, Any]) -> None:
    """In as many columns as fit. The figure grows by the legend's height."""
    names = shortened_apart(list(handles), _LONGEST_LEGEND_NAME)
    place: dict[str, Any] = {"loc": "outside upper left", "frameon": False, "columnspacing": 1, "handletextpad": 0.4}
    for columns in range(min(len(names), _MOST_LEGEND_COLUMNS), 0, -1):
        legend = figure.legend(list(handles.values()), names, ncols=columns, borderpad=0, **place)
        box = legend.get_window_extent()
        if box.width < _WIDEST_LEGEND * figure.bbox.width or columns == 1:
            figure.set_figheight(figure.get_figheight() + box.height / DPI + 0.08)
            return
        legend.remove()


def _make_room(figure: Figure, axes: Axes, values: list[Text]) -> None:
    """Widen the x axis until the printed values lie within it. Each round leaves a fraction of the last one's gap."""
    for _ in range(_WIDENING_ROUNDS):
        boxes = [text.get_window_extent().padded(DPI / 50) for text in values]
        left, right = min(axes.bbox.x0, *(box.x0 for box in boxes)), max(axes.bbox.x1, *(box.x1 for box in boxes))
        axes.set_xlim(*axes.transData.inverted().transform([(left, 0), (right, 0)])[:, 0])
    _lay_out(figure)


def _thin_ticks(figure: Figure, axes: Axes) -> None:
    """Drop every other number on the x axis while any two touch."""
    while True:
        low, high = axes.get_xlim()
        ticks = zip(axes.get_xticks(), axes.get_xticklabels(), strict=True)
        shown = [(x, label.get_window_extent().padded(DPI / 50)) for x, label in ticks if low <= x <= high]
        if not any(box.overlaps(next_box) for (_, box), (_, next_box) in pairwise(shown)):
            return
        axes.set_xticks([x for x, _ in shown[::2]])
        _lay_out(figure)


def _heat_map(figure: Figure, chart: Chart) -> None:
    """A column wide while each row has a line of type to itself, and a page wide past that."""
    axes = figure.subplots()
    places, names = range(len(chart.rows)), [text for text, _ in chart.row_labels]
    edges = np.arange(len(names) + 1) - 0.5
    shades = LinearSegmentedColormap.from_list("shades", SHADES)
    mesh = axes.pcolormesh(edges, edges, np.asarray(chart.cells, dtype=float), cmap=shades, vmin=0, vmax=1)
    axes.set_xticks(places, names, rotation=90)
    axes.set_yticks(places, names)
    axes.tick_params(length=0)
    axes.set(ylabel=chart.y_title, ylim=(edges[-1], edges[0]))
    axes.spines[:].set_visible(False)
    for x, y, text, ink in chart.printed_cells:
        axes.text(x, y, text, color=ink, ha="center", va="center")
    margin = max(label.get_window_extent().width for label in axes.get_yticklabels()) / DPI + 0.15
    needed = margin + len(names) * (2.4 * _LINE if chart.printed_cells else _LINE)
    width = COLUMN if needed <= COLUMN else max(PAGE, needed)
    figure.set_size_inches(width, min(width, margin + 0.4 * len(names)) + 0.5)
    scale: dict[str, Any] = {"location": "top", "shrink": 0.6, "aspect": 7 * width, "pad": 0.02, "ticks": [0, 0.5, 1]}
    figure.colorbar(mesh, label=textwrap.fill(chart.x_title, 30), **scale)
    _lay_out(figure)
