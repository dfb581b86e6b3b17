"""The panels that compare groups."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import pandas as pd

from survey_app.estimators.two_phase import Status
from survey_app.phrases import counted
from survey_app.report.model import MOST_PAIRED_GROUPS, Report
from survey_app.report.panel import BLUE, GREEN, GREY, ORANGE, PALETTE, Chart, Panel, Series
from survey_app.report.result import Result
from survey_app.report.sections import answer, checks
from survey_app.report.sections.diversity import ORDERS, curve_series
from survey_app.report.sections.rounding import figure

MOST_CHARTED = 60


def results_table(results: Sequence[Result]) -> pd.DataFrame:
    rows = []
    for group in results:
        found = group.estimates
        small = found.status is Status.TOO_SMALL
        note = group.survey.unsplit if small else ", ".join(checks.findings(group))
        numbers = (
            found.n,
            found.m,
            None if small else found.m3,
            found.m4,
            found.m4_star,
            found.m4_star_se,
            found.observed,
        )
        rows.append(
            (group.group or "", answer.status_name(group), *numbers, *(answer.best_estimate(group) or [None] * 3), note)
        )
    columns = [
        "Group",
        "Status",
        "n",
        "m",
        "M3",
        "M4",
        "M4*",
        "SE of M4*",
        "Seen",
        "Best estimate",
        "95% low",
        "95% high",
        "Note",
    ]
    kinds = dict.fromkeys(["M4", "M4*", "SE of M4*"], "float") | dict.fromkeys(
        ["M3", "Best estimate", "95% low", "95% high"], "Int64"
    )
    return pd.DataFrame(rows, columns=columns).astype(kinds)


def groups_panel(report: Report) -> Panel:
    table = results_table(report.groups)
    return Panel("groups", "Richness by group", _mean_sentence(report), [_estimates_chart(table[:MOST_CHARTED])], table)


def _mean_sentence(report: Report) -> str:
    shown = f" The chart shows the first {MOST_CHARTED} groups." if len(report.groups) > MOST_CHARTED else ""
    if report.mean_m4_star is None:
        return f"A mean of M4* needs two or more groups with a complete follow-up.{shown}"
    mean, se, groups = report.mean_m4_star
    sentence = f"The mean of M4* over {groups} groups is {figure(mean)} species (SE {figure(se)})."
    if missing := len(report.groups) - groups:
        sentence += (
            f" It leaves out {counted(missing, 'group')} without one; dropping those that ran long makes it too low."
        )
    if doubtful := sum(bool(checks.findings(group)) for group in report.groups):
        sentence += f" Clumping or drift, which bias M4*, was found in {counted(doubtful, 'group')}."
    return sentence + shown


def _estimates_chart(table: pd.DataFrame) -> Chart:
    y, series = np.arange(len(table)), []
    for column, colour, shift in (
        ("Seen", GREY, 0),
        ("Best estimate", GREEN, 0),
        ("M4", BLUE, -0.2),
        ("M4*", ORANGE, 0.2),
    ):
        values = table[column].astype(float)
        if values.notna().any():
            hover = [f"{name}: {column} {figure(value)}" for name, value in zip(table["Group"], values, strict=True)]
            series.append(Series("points", values, y + shift, colour, column, hover=hover))
    low, high = (table[column].astype(float) for column in ("95% low", "95% high"))
    bars = Series("bars", high, y, GREEN, "Best estimate", low=low, thickness=0.16)
    return Chart("groups", "Species richness", "", [bars] * bool(low.notna().any()) + series, list(table["Group"]))


def default_highlights(report: Report) -> list[str]:
    """All of a few groups, or else the poorest, a middle one and the richest."""
    names = sorted(report.comparable, key=lambda name: np.count_nonzero(report.comparable[name].counts))
    return list(report.comparable) if len(names) <= len(PALETTE) else [names[-1], names[len(names) // 2], names[0]]


def overlay_panel(report: Report, q: int = 0, highlights: Sequence[str] | None = None) -> Panel:
    if not report.comparable:
        return Panel(
            "group-curves", "Curves by group", "Curves need at least two sightings or two sample units in a group."
        )
    colours = dict(zip(default_highlights(report) if highlights is None else highlights, PALETTE, strict=False))
    others = [name for name in report.comparable if name not in colours][:MOST_CHARTED]
    noun = next(iter(report.comparable.values())).noun
    charts = []
    for x, x_title in (("size", f"{noun.capitalize()}s"), ("coverage", "Sample coverage")):
        series = [
            replace(one, hover=[name] * len(one.x))
            for name in others
            for one in curve_series(report.comparable[name], q, x, GREY, "Other groups", faint=True)
        ]
        series += [
            one for name, colour in colours.items() for one in curve_series(report.comparable[name], q, x, colour, name)
        ]
        charts.append(Chart(f"group-curves-by-{x}", x_title, ORDERS[q], series))
    return Panel("group-curves", "Curves by group", "Solid lines are rarefied, and dashed lines extrapolated.", charts)


def equal_coverage_panel(report: Report) -> Panel:
    title = "Diversity at equal coverage"
    if report.equal_coverage is None:
        return Panel("equal-coverage", title, "This needs two groups with at least two sightings or sample units each.")
    level, long = report.equal_coverage
    first = long[long["q"] == 0]
    table = pd.DataFrame({"Group": first["group"], "Size": first["size"], "Coverage": first["coverage"]}).reset_index(
        drop=True
    )
    for q, name in enumerate(("Richness", "exp(Shannon)", "1/Simpson")):
        part = long[long["q"] == q].reset_index(drop=True)
        table[name], table[f"{name} ±"] = part["estimate"], part["high"] - part["estimate"]
    note = (
        f"Each group is rarefied or extrapolated to a coverage of {level:.1%}, the most that all reach by "
        "doubling their "
        "sample. ± gives 95% bootstrap limits at that size."
    )
    return Panel("equal-coverage", title, note, table=table, digits={"Coverage": 4})


def shared_panel(report: Report) -> Panel:
    if report.shared is None:
        return Panel(
            "shared-species", "Shared species", f"This needs from 2 to {MOST_PAIRED_GROUPS} groups with sightings."
        )
    names = {"one": "Group", "other": "Other group", "shared": "Shared", "jaccard": "Jaccard", "sorensen": "Sørensen"}
    table = report.shared.sort_values("jaccard", ascending=False, kind="stable", ignore_index=True).rename(
        columns=names
    )
    note = "Most alike first. Both indices use the species seen, so they run low where rare species were missed."
    return Panel("shared-species", "Shared species", note, table=table, digits={"Jaccard": 3, "Sørensen": 3})
