"""The panel of the species that were gained and lost."""

import numpy as np
import pandas as pd

from survey_app.phrases import listed
from survey_app.report.groups.over_time import OverTime
from survey_app.report.model import Report
from survey_app.report.panel import BLUE, RED, Chart, Panel, Series

_MOST_NAMED, _MOST_CHARTED = 5, 25
_LEAST_PRINTED_P = 0.001


def p_text(p_value: float) -> str:
    if np.isnan(p_value):
        return ""
    return f"< {_LEAST_PRINTED_P}" if p_value < _LEAST_PRINTED_P else f"{p_value:.3f}"


def turnover_panels(report: Report) -> list[Panel]:
    """One, if the groups follow one another in time."""
    over_time = report.comparison.over_time
    if over_time is None or (turnover := over_time.turnover) is None:
        return []
    title, periods = f"{report.whole.species_word.capitalize()} gained and lost", dict(enumerate(over_time.times))
    if turnover.empty:
        return [Panel("gained-and-lost", title, "Nothing was gained or lost.")]
    columns = {"Species": turnover["species"], "Change": turnover["change"]}
    columns |= {"First found": turnover["first"].map(periods), "Last found": turnover["last"].map(periods)}
    columns[f"{report.comparison.study.unit_noun.capitalize()}s"] = turnover["units"]
    columns["P"] = turnover["p_value"].map(p_text)
    columns["Could be chance"] = np.where(turnover["could_be_chance"], "yes", "no")
    charts = [_by_year(report, over_time, turnover.head(_MOST_CHARTED))] if len(periods) > 2 else []
    return [Panel("gained-and-lost", title, _sentences(report, over_time, turnover), charts, pd.DataFrame(columns))]


def _by_year(report: Report, over_time: OverTime, turnover: pd.DataFrame) -> Chart:
    """A row for each species, with a dot for each year that found it."""
    turnover = turnover.sort_values("change", ascending=False, kind="stable", ignore_index=True)
    found = over_time.records.groupby(["species", "period"], as_index=False).size()
    found = found.merge(turnover[["species", "change"]].reset_index(names="row"))
    names = list(over_time.times)
    series = []
    for change, colour in (("lost", RED), ("gained", BLUE)):
        if len(dots := found[found["change"] == change]):
            hover = [f"{dot.species}: {names[dot.period]}" for dot in dots.itertuples()]
            series.append(Series("points", dots["period"], dots["row"], colour, change.capitalize(), hover=hover))
    species = turnover["species"].tolist()
    italic = list(map(report.whole.is_scientific, species))
    title = "Found in" + (f" (the {_MOST_CHARTED} surest changes)" if len(turnover) == _MOST_CHARTED else "")
    caption = f"A dot marks each {over_time.noun} in which a species was found."
    return Chart("gained-and-lost", title, "", series, species, italic, columns=names, caption=caption)


def _sentences(report: Report, over_time: OverTime, turnover: pd.DataFrame) -> str:
    periods = [report.called(name) for name in over_time.times]
    lost = int((turnover["change"] == "lost").sum())
    text = (
        f"From {periods[0]} to {periods[-1]}, {report.whole.species_counted(lost)} ceased to be found, and "
        f"{len(turnover) - lost:,} began to be."
    )
    sure = turnover[~turnover["could_be_chance"]]
    if len(sure):
        text += f" Chance is an unlikely cause of {_changes(sure, periods)}, but a change of name would look the same."
    if len(sure) < len(turnover):
        text += f" Chance or the way the surveys were made could explain {'the rest' if len(sure) else 'any of them'}."
    return text


def _changes(rows: pd.DataFrame, periods: list[str]) -> str:
    """Such as "the loss of Wren (last found in 2021), and the gain of Jay (first found in 2019)"."""
    parts = []
    for change, noun, end in (("lost", "loss", "last"), ("gained", "gain", "first")):
        own = rows[rows["change"] == change]
        names = own["species"] + f" ({end} found in " + own[end].map(dict(enumerate(periods))).astype("str") + ")"
        if len(own):
            parts.append(f"the {noun} of {listed(names, _MOST_NAMED)}")
    return ", and ".join(parts)
