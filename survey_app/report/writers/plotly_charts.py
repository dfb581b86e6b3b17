"""Charts as plotly figures, for the page and the HTML report."""

import math
from dataclasses import replace
from html import escape
from typing import Any

import numpy as np

from survey_app.report.panel import GREY, MANY_POINTS, SHADES, WIDE_LOG_RATIO, Chart, Numbers, Series

_MILLISECONDS_A_DAY = 86_400_000
_GRID = "rgba(138,144,153,0.22)"
# A heat map with more rows than this gets smaller labels.
_MOST_ROWS_IN_LARGE_TYPE = 25
# A log axis with no more values than this has a tick at each.
_MOST_TICKED_VALUES = 8
# The margins grow to hold every row's label. Without this, plotly measures each at every redraw, which is slow.
_EVERY_LABEL = {"ticklabeloverflow": "allow"}


def config(chart: Chart) -> dict[str, Any]:
    return {
        "displaylogo": False,
        "responsive": True,
        # plotly's toolbar would otherwise offer to upload the chart, with its data, to plotly's servers.
        "showSendToCloud": False,
        "modeBarButtons": [["toImage", "zoom2d", "pan2d", "resetScale2d"]],
        "toImageButtonOptions": {"format": "svg", "filename": chart.key},
    }


def figure(chart: Chart) -> dict[str, Any]:
    if chart.cells is not None:
        return _heat_map(chart)
    named: set[str] = {""}
    data = []
    for series in chart.series:
        if chart.dates:
            series = replace(series, x=np.asarray(series.x, dtype=float) * _MILLISECONDS_A_DAY)
        if series.kind == "line" and series.low is not None:
            data.append(_band(series))
        data.append(
            _trace(series)
            | {"name": _plain(series.name), "legendgroup": series.name, "showlegend": series.name not in named}
        )
        named.add(series.name)
    x_axis = _axis(chart.x_title, chart.log_x, [series.x for series in chart.series])
    y_axis = _axis(chart.y_title, chart.log_y, [series.y for series in chart.series])
    if chart.dates:
        x_axis |= {"type": "date", "hoverformat": "%Y-%m-%d"}
    if ticks := dict(chart.x_ticks):
        x_axis |= {"tickvals": list(ticks), "ticktext": list(map(_plain, ticks.values()))}
    if chart.percent_y:
        y_axis |= {"tickformat": ".0%", "range": [0, 1.02]}
    if chart.rows:
        labels = _row_labels(chart)
        y_axis |= {"tickvals": list(range(len(labels))), "ticktext": labels, "range": [len(labels) - 0.4, -0.6]}
        y_axis |= {"showgrid": False, "fixedrange": True, "ticklabelstandoff": 6, **_EVERY_LABEL}
        x_axis["range"] = list(chart.x_range)
    line = {"color": GREY, "dash": "dot", "width": 1.5}
    layout = {
        "height": chart.height,
        "margin": {"l": 10, "r": 16, "t": 52 if chart.marks else 34, "b": 10},
        "xaxis": x_axis,
        "yaxis": y_axis,
        "barmode": "overlay",
        "hovermode": "closest",
        "dragmode": False,
        "showlegend": len(named) > 1,
        "legend": {"orientation": "h", "x": 0, "xref": "container", "y": 1, "yref": "container", "yanchor": "top"},
        "shapes": [
            {"type": "line", "x0": x, "x1": x, "yref": "paper", "y0": 0, "y1": 1, "line": line} for x, _ in chart.marks
        ],
        "annotations": [
            {
                "x": math.log10(x) if chart.log_x else x,
                "yref": "paper",
                "y": 1,
                "yanchor": "bottom",
                "text": _plain(text),
                "showarrow": False,
            }
            for x, text in chart.marks
        ],
    }
    return {"data": data, "layout": layout}


def _heat_map(chart: Chart) -> dict[str, Any]:
    names, size = list(map(_plain, chart.rows)), len(chart.rows)
    cells = [_values(row) for row in np.asarray(chart.cells, dtype=float)]
    hover = [
        [_cell_hover(name, other, value) for other, value in zip(names, row, strict=True)]
        for name, row in zip(names, cells, strict=True)
    ]
    scale = {"title": {"text": _plain(chart.x_title), "side": "top"}, "orientation": "h", "thickness": 10}
    trace = {
        "type": "heatmap",
        "z": cells,
        "zmin": 0,
        "zmax": 1,
        "colorscale": [[i / (len(SHADES) - 1), shade] for i, shade in enumerate(SHADES)],
        "colorbar": scale | {"lenmode": "pixels", "len": 200, "outlinewidth": 0, "dtick": 0.5},
        "hovertext": hover,
        "hoverinfo": "text",
        "xgap": 1,
        "ygap": 1,
    }
    axis = {
        "tickvals": list(range(size)),
        "ticktext": _row_labels(chart),
        "tickfont": {"size": 12 if size <= _MOST_ROWS_IN_LARGE_TYPE else 10},
    }
    axis |= {
        "automargin": True,
        "showgrid": False,
        "zeroline": False,
        "ticks": "",
        "constrain": "domain",
        **_EVERY_LABEL,
    }
    x_axis = axis | {"range": [-0.5, size - 0.5], "autotickangles": [0, -90]}
    x_axis["title"] = {"text": "&nbsp;"}  # the page puts its PNG button on the title's line
    layout = {
        "height": chart.height,
        "margin": {"l": 10, "r": 16, "t": 60, "b": 10},
        "xaxis": x_axis,
        "yaxis": axis | {"range": [size - 0.5, -0.5], "ticklabelstandoff": 4, "title": {"text": _plain(chart.y_title)}},
        "dragmode": False,
        "annotations": [
            {"x": x, "y": y, "text": text, "font": {"color": ink, "size": 11}, "showarrow": False}
            for x, y, text, ink in chart.printed_cells
        ],
    }
    return {"data": [trace], "layout": layout}


def _cell_hover(row: str, column: str, value: float | None) -> str:
    number = "–" if value is None else f"{value:.3f}"
    return f"{row}<br>{column}<br>{number}"


def _row_labels(chart: Chart) -> list[str]:
    return [f"<i>{_plain(text)}</i>" if italic else _plain(text) for text, italic in chart.row_labels]


def _plain(text: str) -> str:
    return escape(text, quote=False)


def _values(numbers: Numbers) -> list[float | None]:
    return [None if math.isnan(value) else value for value in np.asarray(numbers, dtype=float).tolist()]


def _axis(title: str, log: bool, parts: list[Numbers]) -> dict[str, Any]:
    axis = {
        "title": {"text": _plain(title)},
        "automargin": True,
        "gridcolor": _GRID,
        "showgrid": True,
        "zeroline": False,
    }
    if not log:
        return axis
    values = np.concatenate([np.asarray(part, dtype=float) for part in parts])
    ticks: dict[str, Any]
    if len(distinct := np.unique(values)) <= _MOST_TICKED_VALUES:
        ticks = {"tickvals": distinct.tolist()}
    elif values.max() > WIDE_LOG_RATIO * values.min():
        ticks = {"dtick": 1}
    else:
        ticks = {"dtick": "D2", "minorloglabels": "complete"}
    return axis | {"type": "log", "tickformat": ",", **ticks}


def _band(series: Series) -> dict[str, Any]:
    x = _values(series.x)
    outline = {"x": x + x[::-1], "y": _values(series.high) + _values(series.low)[::-1]}
    fill = {"fill": "toself", "fillcolor": series.colour, "opacity": 0.18, "mode": "none", "hoverinfo": "skip"}
    return {"type": "scatter", "legendgroup": series.name, "showlegend": False, **outline, **fill}


def _trace(series: Series) -> dict[str, Any]:
    x = np.asarray(series.x, dtype=float)
    trace: dict[str, Any] = {
        "type": "scatter",
        "x": _values(x),
        "y": _values(series.y),
        "marker": {"color": series.colour},
    }
    hover = series.hover or series.labels
    trace |= {"hovertext": list(map(_plain, hover)), "hoverinfo": "text"} if hover else {"hoverinfo": "x+y"}
    if series.labels:
        trace |= {"text": list(map(_plain, series.labels)), "cliponaxis": False}
    if series.kind == "line":
        line = {
            "color": series.colour,
            "dash": "dash" if series.dashed else "solid",
            "width": 1 if series.faint else 2.4,
        }
        return trace | {"mode": "lines", "line": line, "opacity": 0.55 if series.faint else 1}
    if series.kind == "bars":
        base = np.zeros(len(x)) if series.low is None else np.asarray(series.low, dtype=float)
        bars = {
            "type": "bar",
            "orientation": "h",
            "x": _values(x - base),
            "base": _values(base),
            "width": series.thickness,
        }
        return trace | bars | {"textposition": "outside", "constraintext": "none", "textfont": {"size": 11}}
    trace["marker"]["size"] = 8 if len(x) < MANY_POINTS else 5
    if series.faint:
        trace["marker"] |= {"size": 6, "opacity": 0.6}
    if series.low is not None:
        arms = {"array": _values(np.asarray(series.high) - x), "arrayminus": _values(x - np.asarray(series.low))}
        trace["error_x"] = {"type": "data", "color": series.colour, "width": 0, "thickness": 1.6, **arms}
    return trace | {"mode": "markers+text" if series.labels else "markers", "textposition": "middle right"}
