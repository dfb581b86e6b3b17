"""Charts as plotly figures, for the page and the HTML report."""

import math
import textwrap
from html import escape
from typing import Any

import numpy as np

from survey_app.report.panel import GREY, MANY_POINTS, SHADES, Chart, Numbers, Series, cell_text

_GRID = {"showgrid": True, "gridcolor": "rgba(138,144,153,0.22)", "zeroline": False}
_MARK = {"type": "line", "yref": "paper", "y0": 0, "y1": 1, "line": {"color": GREY, "dash": "dot", "width": 1.5}}
# A heat map with more rows than this gets smaller labels.
_MOST_ROWS_IN_LARGE_TYPE = 25
# A longer title would run past the ends of a y axis, or off a phone.
_TITLE_LETTERS = 42

Settings = dict[str, Any]


def config(chart: Chart) -> Settings:
    return {
        "displaylogo": False,
        "responsive": True,
        # plotly's toolbar would otherwise offer to upload the chart, with its data, to plotly's servers.
        "showSendToCloud": False,
        "modeBarButtons": [["toImage", "zoom2d", "pan2d", "resetScale2d"]],
        "toImageButtonOptions": {"format": "svg", "filename": chart.key},
    }


def figure(chart: Chart) -> Settings:
    data, layout = _plot(chart) if chart.cells is None else _heat_map(chart)
    return {"data": data, "layout": layout | {"height": chart.height, "dragmode": False}}


def _plot(chart: Chart) -> tuple[list[Settings], Settings]:
    data, named = [], {""}
    for series in chart.series:
        if series.kind == "line" and series.low is not None:
            data.append(_band(series))
        legend = {"name": _plain(series.name), "legendgroup": series.name, "showlegend": series.name not in named}
        data.append(_trace(series) | legend)
        named.add(series.name)
    x_axis, y_axis = _axis(chart.x_title, chart.log_x), _axis(chart.y_title, chart.log_y)
    if ticks := chart.x_ticks:
        x_axis |= {"tickvals": list(ticks), "ticktext": list(map(_plain, ticks.values()))}
    if chart.rows:
        y_axis |= _rows(chart) | {"range": [len(chart.rows) - 0.4, -0.6], "fixedrange": True}
        x_axis["range"] = list(chart.x_range)
    marks = []
    for x, text in chart.marks:
        label = {"text": _plain(text), "textposition": "end", "textangle": 0, "xanchor": "center", "yanchor": "bottom"}
        marks.append(_MARK | {"x0": x, "x1": x, "label": label})
    return data, {
        "margin": {"l": 10, "r": 16, "t": 52 if chart.marks else 34, "b": 10},
        "xaxis": x_axis,
        "yaxis": y_axis,
        "barmode": "overlay",
        "showlegend": len(named) > 1,
        "legend": {"orientation": "h", "x": 0, "xref": "container", "y": 1, "yref": "container", "yanchor": "top"},
        "shapes": marks,
    }


def _heat_map(chart: Chart) -> tuple[list[Settings], Settings]:
    names, size = list(map(_plain, chart.rows)), len(chart.rows)
    cells, hover = list(map(_values, chart.cells)), []
    for name, row in zip(names, cells, strict=True):
        hover.append([f"{name}<br>{other}<br>{cell_text(value, 3)}" for other, value in zip(names, row, strict=True)])
    scale = {"title": {"text": _plain(chart.x_title), "side": "top"}, "orientation": "h", "thickness": 10}
    scale |= {"lenmode": "pixels", "len": 200, "outlinewidth": 0, "dtick": 0.5}
    shades = [[i / (len(SHADES) - 1), shade] for i, shade in enumerate(SHADES)]
    trace = {"type": "heatmap", "z": cells, "zmin": 0, "zmax": 1, "colorscale": shades, "colorbar": scale}
    trace |= {"hovertext": hover, "hoverinfo": "text", "xgap": 1, "ygap": 1}
    axis = _axis(chart.y_title) | _rows(chart) | {"ticks": "", "constrain": "domain"}
    axis["tickfont"] = {"size": 12 if size <= _MOST_ROWS_IN_LARGE_TYPE else 10}
    # The x axis has a blank title, because the page puts its PNG button on that line.
    return [trace], {
        "margin": {"l": 10, "r": 16, "t": 60, "b": 10},
        "xaxis": axis | {"range": [-0.5, size - 0.5], "autotickangles": [0, -90], "title": {"text": "&nbsp;"}},
        "yaxis": axis | {"range": [size - 0.5, -0.5]},
        "annotations": [
            {"x": x, "y": y, "text": text, "font": {"color": ink, "size": 11}, "showarrow": False}
            for x, y, text, ink in chart.printed_cells
        ],
    }


def _rows(chart: Chart) -> Settings:
    labels = [f"<i>{_plain(text)}</i>" if italic else _plain(text) for text, italic in chart.row_labels]
    ticks = {"tickvals": list(range(len(labels))), "ticktext": labels, "ticklabelstandoff": 5, "showgrid": False}
    # The margins grow to hold every label. Without "allow", plotly measures each at every redraw, which is slow.
    return ticks | {"ticklabeloverflow": "allow"}


def _plain(text: str) -> str:
    return escape(text, quote=False)


def _values(numbers: Numbers) -> list[float | None]:
    return [None if math.isnan(value) else value for value in np.asarray(numbers, dtype=float).tolist()]


def _axis(title: str, log: bool = False) -> Settings:
    lines = map(_plain, textwrap.wrap(title, _TITLE_LETTERS))
    axis = {"title": {"text": "<br>".join(lines)}, "automargin": True, **_GRID}
    # With more ticks, plotly marks a log axis at every digit, and the labels touch.
    return axis | {"type": "log", "tickformat": ",", "minorloglabels": "complete", "nticks": 3} if log else axis


def _band(series: Series) -> Settings:
    x = _values(series.x)
    outline = {"x": x + x[::-1], "y": _values(series.high) + _values(series.low)[::-1]}
    fill = {"fill": "toself", "fillcolor": series.colour, "opacity": 0.18, "mode": "none", "hoverinfo": "skip"}
    return {"type": "scatter", "legendgroup": series.name, "showlegend": False, **outline, **fill}


def _trace(series: Series) -> Settings:
    x = np.asarray(series.x, dtype=float)
    trace: Settings = {"type": "scatter", "x": _values(x), "y": _values(series.y), "marker": {"color": series.colour}}
    hover = series.hover or series.labels
    trace |= {"hovertext": list(map(_plain, hover)), "hoverinfo": "text"} if hover else {"hoverinfo": "x+y"}
    if series.labels:
        trace |= {"text": list(map(_plain, series.labels)), "cliponaxis": False}
    if series.kind == "line":
        dash = "dash" if series.dashed else "solid"
        line = {"color": series.colour, "dash": dash, "width": 1 if series.faint else 2.4}
        return trace | {"mode": "lines", "line": line, "opacity": 0.55 if series.faint else 1}
    if series.kind == "bars":
        base = np.zeros(len(x)) if series.low is None else np.asarray(series.low, dtype=float)
        trace |= {"type": "bar", "orientation": "h", "x": _values(x - base), "base": _values(base)}
        labels = {"textposition": "outside", "constraintext": "none", "textfont": {"size": 11}}
        return trace | {"width": series.thickness, **labels}
    trace["marker"]["size"] = 8 if len(x) < MANY_POINTS else 5
    if series.faint:
        trace["marker"] |= {"size": 6, "opacity": 0.6}
    if series.low is not None:
        arms = {"array": _values(np.asarray(series.high) - x), "arrayminus": _values(x - np.asarray(series.low))}
        trace["error_x"] = {"type": "data", "color": series.colour, "width": 0, "thickness": 1.6, **arms}
    return trace | {"mode": "markers+text" if series.labels else "markers", "textposition": "middle right"}
