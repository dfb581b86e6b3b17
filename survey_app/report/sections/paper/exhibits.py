"""The few tables and figures that a report to hand in shows, numbered in the order that they come."""

import itertools
import re
from dataclasses import replace

import numpy as np
import pandas as pd

from survey_app import workbook_format
from survey_app.phrases import without_flags
from survey_app.reading.apply.species_details import SCIENTIFIC_NAME
from survey_app.report.document import Column, Figure, Span, Table, Text
from survey_app.report.model import Report
from survey_app.report.panel import Chart, Panel, Series
from survey_app.report.sections import about_best_estimate, answer, contributions, more_effort
from survey_app.report.sections.dates import in_words
from survey_app.report.sections.paper.italics import Italics, scientific
from survey_app.report.sections.rounding import rough, span
from survey_app.report.sections.species_table import FIRST, LAST, MOST_COLUMNS_TO_READ, species_table_panel

# As many bars as are read at a glance.
_MOST_BARS = 12
# About two pages for a table among the results, and forty for the list of species.
_MOST_ROWS, _MOST_SPECIES = 100, 2_000
# The list gives each group or site a column only while that makes no more cells than this: Word is slow with more.
_MOST_CELLS = 30_000
_IN_FULL = "The Excel workbook and the CSV tables have them all."

# The panels of a comparison that are shown, in order, each with a title if its own would not do on paper.
_COMPARISONS = {
    "trend": "",
    "per-site": "",
    "tests": "Tests of the differences",
    "equal-coverage": "",
    "gained-and-lost": "",
    "groups": "Effort, richness and diversity of each group",
}
# What a figure's caption says of its marks.
_MARKS = {
    "per-site": "Small dots are the replicates. A large dot is a group's mean, and its line gives the 95% limits.",
    "equal-coverage": "A dot is a group's richness with its records pooled, and its line gives the 95% limits.",
    "gained-and-lost": "A dot marks each period in which a species was found.",
}
# By panel, the columns that only a specialist would want. Without them the tables fit an upright page.
_COLUMNS_LEFT_OUT = {
    "equal-coverage": ["exp(Shannon)", "exp(Shannon), 95%", "1/Simpson", "1/Simpson, 95%"],
    "groups": ["Singletons", "Uniques", "Fitted to", "Coverage", "Simpson", "Pielou"],
}
# A text as short as "yes" or "14 to 29" would run into the number before it, if it were aligned to the left.
_SHORT_TEXT = 20

Exhibit = Table | Figure


class Exhibits:
    """A report's tables and figures. They are numbered as they are made, so call the methods in the report's order."""

    def __init__(self, report: Report, italics: Italics) -> None:
        self._report, self._italics = report, italics
        self._tables, self._figures = itertools.count(1), itertools.count(1)

    def commonest(self) -> list[Exhibit]:
        result = self._report.whole
        survey = result.survey
        totals = survey.pooled.totals
        top = np.argsort(-totals, kind="stable")[: min(_MOST_BARS, result.estimates.observed)]
        if len(top) < 2 or totals[top[0]] == 1:
            return []
        names = [survey.names[i] for i in top]
        bars = Series("bars", totals[top], range(len(top)), labels=[f"{total:,}" for total in totals[top]])
        x_title = "Sightings" if survey.counted else "Presence records"
        chart = Chart("commonest", x_title, "", [bars], names, list(map(result.is_scientific, names)))
        which = f"each of the {result.species_counted(len(top))}"
        if len(top) < result.estimates.observed:
            which = f"the {len(top)} most often recorded of the {result.species_counted(result.estimates.observed)}"
        return [self._figure(f"{x_title} of {which}, added up over the survey.", chart)]

    def estimates(self) -> list[Exhibit]:
        result = self._report.whole
        estimates = result.estimates
        shown = about_best_estimate.figures(result)
        if result.best is None or shown is None or result.is_census:
            return []
        estimate, low, high = shown
        best = ("Best estimate", f"{estimate:,}", span(low, high))
        if result.is_minimum:
            best = ("Best estimate", f"at least {low:,}", "")
        elif result.is_far_from_complete:
            best = ("Best estimate", f"very roughly {estimate:,}", span(low, high))
        chao = (about_best_estimate.chao_name(result), *about_best_estimate.chao_figures(result))
        rows = [
            ("Recorded", f"{estimates.observed:,}", ""),
            *([chao, best] if result.leads_with_chao else [best, chao]),
        ]
        if result.has_field_phases and estimates.m4 is not None:
            m4 = "M4, provisional" if result.is_unfinished else "M4, corrected richness"
            rows += [("M3, the first sample's species", f"{estimates.m3:,}", ""), (m4, rough(estimates.m4), "")]
        columns = [
            Column(header, [(Span(text),) for text in texts], numeric=header != "Measure")
            for header, texts in zip(
                ("Measure", result.species_word.capitalize(), "95% limits"), zip(*rows, strict=True), strict=True
            )
            if any(texts)
        ]
        return [
            Table(
                next(self._tables),
                "Species richness, as recorded and as estimated.",
                columns,
            )
        ]

    def accumulation(self) -> list[Exhibit]:
        result = self._report.whole
        panel = more_effort.accumulation_panel(result, by_date=False)
        if not panel.charts:
            return []
        caption = (
            f"Species accumulation curve. The solid line is the number found as {result.effort_noun}s were added. The "
            f"dashed line is the number predicted for further {result.effort_noun}s, with its 95% range shaded."
        )
        return [self._figure(caption, panel.charts[0])]

    def contributions(self) -> list[Exhibit]:
        """Only for a follow-up that was made in the field. After a split, M4 is a side issue."""
        if not self._report.whole.has_field_phases:
            return []
        charts = contributions.contributions_panel(self._report.whole).charts
        caption = (
            "From M3 to M4, species by species. A species adds to M4 if it took longer to be seen again than its "
            "count in the first sample implied."
        )
        return [self._figure(caption, chart) for chart in charts[:1]]

    def _about_groups(self) -> list[str]:
        groups = [group for group in self._report.groups if group.best]
        notes = ["The species seen are not adjusted for effort."]
        if bases := sorted(set(map(about_best_estimate.basis_name, groups))):
            notes.append(f"Each group's best estimate was fitted to its own {' or '.join(bases)}.")
        data = "sightings" if self._report.whole.survey.counted else "presences"
        notes.append(f"Shannon's index rests on {data}.")
        if any(group.has_only_a_minimum for group in groups):
            notes.append("“At least” marks a group that is far from complete, or whose counts hide its rare species.")
        if any(group.is_unfinished for group in groups):
            notes.append("M4 is provisional where a group's follow-up is unfinished.")
        return notes

    def comparisons(self, panels: list[Panel], body_text: str) -> list[tuple[str, list[Exhibit]]]:
        """Each set with its title. A panel's note becomes its caption, but for what the `body_text` has already."""
        by_key = {panel.key: panel for panel in panels}
        if self._report.comparison.answers_by_time:  # pooled totals also change with the places and seasons surveyed
            by_key.pop("equal-coverage", None)
        exhibits = []
        for key, title in _COMPARISONS.items():
            if key not in by_key or by_key[key].table is None:
                continue
            panel = replace(by_key[key], title=title or by_key[key].title)
            notes = [part for part in re.split(r"(?<=\.)\s+", without_flags(panel.note)) if part not in body_text]
            if key == "groups":
                notes = self._about_groups()
            elif key == "equal-coverage":  # its own note is the verdict
                notes = ["The effort is that to which each group was rarefied or extrapolated, not that of the survey."]
            exhibits.append((panel.title, self._comparison(panel, notes)))
        return exhibits

    def _comparison(self, panel: Panel, notes: list[str]) -> list[Exhibit]:
        assert panel.table is not None
        if panel.key == "trend":  # its table only repeats the points of its chart
            return [self._figure(" ".join([f"{panel.title}.", *notes]), panel.charts[0])]
        shown: list[Exhibit] = []
        if panel.charts and panel.key in _MARKS:
            charted, rows = len(panel.charts[0].rows), len(panel.table)
            cut = f" Of the {rows:,} rows of the table below, {charted} are drawn." if charted < rows else ""
            shown.append(self._figure(f"{panel.title}. {_MARKS[panel.key]}{cut}", panel.charts[0]))
        if panel.key == "per-site":  # its note opens on the dots
            notes = notes[1:]
        left_out = _COLUMNS_LEFT_OUT.get(panel.key, [])
        if "Chao2" in panel.table:  # which rests on the same counts as the best estimate
            left_out = [*left_out, "Chao1"]
        panel = replace(panel, table=panel.table.drop(columns=left_out, errors="ignore"))
        return [*shown, self._table(f"{panel.title}.", panel, " ".join(notes), _MOST_ROWS)]

    def species(self) -> Table:
        species = min(len(self._report.whole.survey.names), _MOST_SPECIES)
        panel = species_table_panel(self._report, min(MOST_COLUMNS_TO_READ, _MOST_CELLS // max(species, 1)))
        caption = f"{panel.title}, from {answer.effort(self._report.whole)}."
        return self._table(caption, panel, panel.note, _MOST_SPECIES)

    def _figure(self, caption: str, chart: Chart) -> Figure:
        return Figure(next(self._figures), caption, chart)

    def _table(self, caption: str, panel: Panel, note: str, most_rows: int) -> Table:
        assert panel.table is not None
        rows = len(panel.table) - panel.total_rows
        if rows > most_rows:
            note += f" The first {most_rows:,} of {rows:,} rows are shown. {_IN_FULL}"
            panel = replace(panel, table=pd.concat([panel.table.iloc[:most_rows], panel.table.iloc[rows:]]))
        columns: list[Column] = []
        for header, texts in panel.text_table().items():
            is_short_after_number = bool(columns) and columns[-1].numeric and max(map(len, texts)) <= _SHORT_TEXT
            numeric = panel.decimals(header) is not None or is_short_after_number
            if panel.decimals(header) is not None:
                texts = texts.str.replace("-", "−")
            cells = [self._cell(header, text) for text in texts]
            for place in range(len(cells) - panel.total_rows, len(cells)):
                cells[place] = (Span(texts[place].removeprefix("–")),)  # a peak or a rate has no sum to miss
            columns.append(Column(str(header), cells, numeric))
        note = note.strip()
        return Table(next(self._tables), caption, columns, self._italics.prose(note) if note else (), panel.total_rows)

    def _cell(self, header: str, text: str) -> Text:
        if header == workbook_format.SPECIES:
            return self._italics.name(text)
        if header == SCIENTIFIC_NAME:
            return scientific(text)
        if header in (FIRST, LAST) and text:
            return (Span(in_words(text, "%b")),)
        return (Span(text),)
