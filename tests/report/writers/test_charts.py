from xml.etree import ElementTree

import numpy as np
import plotly.graph_objects as go

from survey_app.report.panel import Chart
from survey_app.report.writers import plotly_charts
from survey_app.report.writers.print_charts import svg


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
