"""Charts as SVG files. matplotlib draws them, because plotly needs a browser to."""

import io
import threading
import warnings
from typing import Any

import numpy as np
from matplotlib import rc_context
from matplotlib.axes import Axes
from matplotlib.colors import LinearSegmentedColormap
from matplotlib.dates import AutoDateLocator, ConciseDateFormatter
from matplotlib.figure import Figure
from matplotlib.ticker import PercentFormatter, StrMethodFormatter

from survey_app.report.panel import GREY, SHADES, Chart, Series

# matplotlib's settings are global, and several users may export at once.
_LOCK = threading.Lock()


def svg(chart: Chart) -> bytes:
    """Text stays editable text, and the same chart always gives the same bytes."""
    settings = {"svg.fonttype": "none", "svg.hashsalt": "survey-app", "text.parse_math": False, "font.size": 9}
    with _LOCK, rc_context(settings), warnings.catch_warnings():  # type: ignore[arg-type]
        warnings.filterwarnings("ignore", "Glyph .* missing")  # the viewer's fonts draw the text, not ours
        figure = Figure(figsize=(7, chart.height / 90), layout="constrained")
        axes = figure.subplots()
        handles: dict[str, Any] = {}
        for series in chart.series:
            handles.setdefault(series.name, _draw(axes, series))
        handles.pop("", None)
        (_dress if chart.cells is None else _heat_map)(axes, chart)
        if handles:
            place: dict[str, Any] = {"loc": "outside upper left", "ncols": 3, "frameon": False}
            figure.legend(list(handles.values()), list(handles), **place)
        output = io.BytesIO()
        figure.savefig(output, format="svg", metadata={"Date": None, "Creator": None})
    return output.getvalue()


def _draw(axes: Axes, series: Series) -> object:
    x, y = np.asarray(series.x, dtype=float), np.asarray(series.y, dtype=float)
    low = np.zeros(len(x)) if series.low is None else np.asarray(series.low, dtype=float)
    for i, text in enumerate(series.labels or ()):
        side = 1 if x[i] >= low[i] or series.kind == "points" else -1
        place = {"xytext": (5 * side, 0), "textcoords": "offset points", "ha": "left" if side > 0 else "right"}
        axes.annotate(text, (x[i], y[i]), va="center", fontsize=7.5, **place)  # type: ignore[arg-type]
    if series.kind == "bars":
        return axes.barh(y, x - low, series.thickness, low, color=series.colour)
    if series.kind == "points":
        if series.low is not None:
            axes.hlines(y, low, np.asarray(series.high), series.colour, linewidth=1.2)
        return axes.plot(x, y, "o", color=series.colour, markersize=5 if len(x) < 100 else 3)[0]
    if series.low is not None:
        axes.fill_between(x, low, np.asarray(series.high), color=series.colour, alpha=0.18, linewidth=0)
    style = "--" if series.dashed else "-"
    return axes.plot(x, y, style, color=series.colour, linewidth=0.7 if series.faint else 1.8)[0]


def _heat_map(axes: Axes, chart: Chart) -> None:
    places, names = range(len(chart.rows)), [text for text, _ in chart.row_labels]
    edges = np.arange(len(names) + 1) - 0.5
    shades = LinearSegmentedColormap.from_list("shades", SHADES)
    mesh = axes.pcolormesh(edges, edges, np.asarray(chart.cells, dtype=float), cmap=shades, vmin=0, vmax=1)
    axes.figure.colorbar(mesh, label=chart.x_title, location="top", shrink=0.6, ticks=[0, 0.5, 1])
    axes.set_xticks(places, names, rotation=90)
    axes.set_yticks(places, names)
    axes.tick_params(length=0, labelsize=7)
    axes.set(ylabel=chart.y_title, ylim=(edges[-1], edges[0]))
    axes.spines[:].set_visible(False)
    for x, y, text, ink in chart.printed_cells:
        axes.text(x, y, text, color=ink, ha="center", va="center", fontsize=7)


def _dress(axes: Axes, chart: Chart) -> None:
    axes.set(xlabel=chart.x_title, ylabel=chart.y_title, axisbelow=True)
    axes.spines[["top", "right"]].set_visible(False)
    axes.grid(axis="x" if chart.rows else "both", color="#e4e6e9")
    for log, axis, set_scale in (
        (chart.log_x, axes.xaxis, axes.set_xscale),
        (chart.log_y, axes.yaxis, axes.set_yscale),
    ):
        if log:
            set_scale("log")
            axis.set_major_formatter(StrMethodFormatter("{x:,g}"))
            low, high = axis.get_view_interval()
            axis.set_minor_formatter("{x:,g}" if high < 10 * low else "")
    if chart.dates:
        axes.xaxis.set_major_locator(days := AutoDateLocator(minticks=3))
        axes.xaxis.set_major_formatter(ConciseDateFormatter(days))
    if chart.percent_y:
        axes.set_ylim(0, 1.02)
        axes.yaxis.set_major_formatter(PercentFormatter(1))
    if chart.rows:
        axes.set_yticks(range(len(chart.rows)), [text for text, _ in chart.row_labels])
        axes.tick_params(axis="y", length=0)
        for label, (_, italic) in zip(axes.get_yticklabels(), chart.row_labels, strict=True):
            label.set_fontstyle("italic" if italic else "normal")
        axes.set(xlim=chart.x_range, ylim=(len(chart.rows) - 0.4, -0.6))
    for x, text in chart.marks:
        axes.axvline(x, color=GREY, linestyle=":")
        axes.annotate(text, (x, 1), (0, 2), axes.get_xaxis_transform(), "offset points", ha="center", fontsize=8)
