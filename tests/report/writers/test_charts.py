import io
from dataclasses import replace
from itertools import combinations
from xml.etree import ElementTree

import numpy as np
import plotly.graph_objects as go
import pytest
from matplotlib.text import Text
from PIL import Image

from survey_app.report.panel import PALETTE, Chart, Series
from survey_app.report.sections import contents
from survey_app.report.writers import plotly_charts
from survey_app.report.writers.print_charts import drawn, png, svg
from tests.helpers import LOG, report

LONG = [f"Upper catchment beech wood, grazed, plot {i}" for i in range(6)]
CURVES = Chart(
    "curves",
    "Sightings",
    "Species",
    [Series("line", [0, 4e8, 9e8], [0, i, i + 1], PALETTE[i], name) for i, name in enumerate(LONG)],
)
BARS = Chart(
    "bars",
    "Sightings",
    "",
    [
        Series("bars", [10**9, 1], np.arange(2) + y, colour, colour, thickness=0.42, labels=["1,000,000,000", "1"])
        for y, colour in ((-0.22, PALETTE[0]), (0.22, PALETTE[1]))
    ],
    LONG[:2],
)


def heat_map(size):
    cells = 1 / (1 + abs(np.subtract.outer(range(size), range(size))))
    return Chart("alike", "Jaccard", "", (), [f"Plot <{i}>" for i in range(size)], cells=cells)


def test_a_small_heat_map_prints_its_values():
    chart = heat_map(3)
    values = ["1.00", "0.50", "0.33", "0.50", "1.00", "0.50", "0.33", "0.50", "1.00"]
    figure = go.Figure(plotly_charts.figure(chart))
    assert [note.text for note in figure.layout.annotations] == values
    assert figure.layout.xaxis.ticktext[2] == "Plot &lt;2&gt;"
    words = list(ElementTree.fromstring(svg(chart)).itertext())
    assert [word for word in words if word in values] == values
    assert words.count("Plot <2>") == 2


def test_a_large_heat_map_leaves_its_values_to_the_hover():
    figure = go.Figure(plotly_charts.figure(heat_map(60)))
    assert not figure.layout.annotations
    assert figure.data[0].hovertext[0][3] == "Plot &lt;0&gt;<br>Plot &lt;3&gt;<br>0.250"


def faults(chart):
    """Text that is too small, runs off the figure, or touches other text."""
    with drawn(chart) as figure:
        figure.draw_without_rendering()
        unused = {
            label
            for axes in figure.axes
            for axis in (axes.xaxis, axes.yaxis)
            for tick in axis.majorTicks + axis.minorTicks
            for label in (tick.label1, tick.label2)
            if tick.get_loc() is None
            or not min(axis.get_view_interval()) <= tick.get_loc() <= max(axis.get_view_interval())
            or tick in axis.majorTicks[len(axis.get_majorticklocs()) :]
        }
        texts = [text for text in figure.findobj(Text) if text.get_visible() and text.get_text() and text not in unused]
        boxes = [(text.get_text(), text.get_window_extent().padded(-1)) for text in texts]
        assert len(boxes) > 2
        return [
            *(text.get_text() for text in texts if text.get_fontsize() < 7),
            *(text for text, box in boxes if figure.bbox.count_contains(box.corners()) < 4),
            *((text, other) for (text, a), (other, b) in combinations(boxes, 2) if a.overlaps(b)),
        ]


@pytest.mark.parametrize(
    "chart",
    [CURVES, BARS, *map(heat_map, (2, 8, 22, 60)), replace(heat_map(6), rows=LONG)],
    ids=lambda chart: f"{chart.key}-{len(chart.rows)}",
)
def test_a_crowded_chart_stays_legible(chart):
    assert faults(chart) == []


def test_every_chart_of_a_report_is_legible():
    charts = [chart for panel in contents.survey_panels(report(LOG[:-1])) for chart in panel.charts]
    assert len(charts) > 6
    assert {chart.key: found for chart in charts if (found := faults(chart))} == {}


@pytest.mark.parametrize(("chart", "millimetres"), [(CURVES, 85), (heat_map(8), 85), (heat_map(60), 180)])
def test_a_png_is_a_column_or_a_page_wide_at_300_dpi(chart, millimetres):
    image = Image.open(io.BytesIO(png(chart)))
    assert image.info["dpi"] == pytest.approx((300, 300), abs=0.01)
    assert image.width / 300 * 25.4 == pytest.approx(millimetres, abs=0.1)


def test_series_differ_without_their_colours_and_without_dashes():
    with drawn(CURVES) as figure:
        lines = figure.axes[0].lines
        assert (len({line.get_marker() for line in lines}), {line.get_linestyle() for line in lines}) == (6, {"-"})
    with drawn(BARS) as figure:
        assert len({bar.get_hatch() for bar in figure.axes[0].patches}) == 2


def test_years_are_printed_whole_and_with_no_comma():
    chart = Chart("trend", "Year", "Species", [Series("points", range(3), [5, 7, 6])], columns=["2018", "2019", "2020"])
    with drawn(chart) as figure:
        assert [label.get_text() for label in figure.axes[0].get_xticklabels()] == ["2018", "2019", "2020"]


def test_no_label_spoils_a_drawing():
    odd = "a\uffff\x01\nb"
    chart = Chart("odd", odd, odd, [Series("points", [0], [0], name=odd)], [odd], columns=[odd])
    assert ElementTree.fromstring(svg(chart)) is not None
    assert png(chart)
