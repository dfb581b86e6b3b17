"""The tables and figures of a report to hand in, and the scientific names in them and in its text."""

import itertools
import re
from dataclasses import replace

import pandas as pd

from survey_app import workbook_format
from survey_app.phrases import without_flags
from survey_app.reading.apply.species_details import SCIENTIFIC_NAME
from survey_app.report.document import Block, Column, Figure, Paragraph, Span, Table, Text
from survey_app.report.model import Report
from survey_app.report.panel import Panel
from survey_app.report.sections import answer, species_table
from survey_app.report.sections.rounding import in_words
from survey_app.taxa import known_names
from survey_app.taxa.spelling import RANK_ENDING

# About two pages for a table among the results, and forty for the list of species.
_MOST_ROWS, _MOST_SPECIES = 100, 2_000
# The list gives each group or site a column only while that makes no more cells than this: Word is slow with more.
_MOST_CELLS = 30_000
# The panels that are shown, in order, each with what the text says that it shows.
SUBJECTS = {
    "commonest": "the species most often recorded",
    "accumulation": "the species accumulation curve",
    "contributions": "each species' contribution to M4",
    "trend": "the change over time",
    "per-site": "the richness of each group's replicates",
    "tests": "the tests",
    "equal-coverage": "each group's pooled richness",
    "gained-and-lost": "the species gained and lost",
    "groups": "the effort, richness and diversity of each group",
    species_table.KEY: "the list of species",
}
# The columns of a comparison that only a specialist would want. Without them its tables fit an upright page.
_COLUMNS_LEFT_OUT = ["Singletons", "Uniques", "Simpson", "Pielou"]
_COLUMNS_LEFT_OUT += ["exp(Shannon)", "exp(Shannon), 95%", "1/Simpson", "1/Simpson, 95%"]
# A text as short as "yes" or "14 to 29" would run into the number before it, if it were aligned to the left.
_SHORT_TEXT = 20
# "Carex sp. 2" and "Sparisoma spp." have only their genus in italics, and "Tipulidae sp." has none.
_GENUS_ALONE = re.compile(r"([A-Z][a-z]+)( spp?\b.*)")
_LATIN_ENDING = re.compile(r"([aeiosx]|um|on)$")


def scientific(name: str) -> Text:
    """A name that is known to be a scientific one."""
    if match := _GENUS_ALONE.fullmatch(name):
        genus, rest = match.groups()
        return Span(genus, italic=_is_genus(genus)), Span(rest)
    return (Span(name, italic=" " in name or _is_genus(name)),)


def _is_genus(word: str) -> bool:
    """A word that the index lacks is judged by its ending, which tells a rare genus from "Weasel"."""
    if ranks := known_names.ranks(word):
        return "genus" in ranks
    return bool(_LATIN_ENDING.search(word)) and not RANK_ENDING.search(word)


class Italics:
    """It knows the scientific ones among a survey's names, both as they were written and as they are counted."""

    def __init__(self, report: Report) -> None:
        names = {*report.whole.survey.names, *report.reading.sightings.naming.changes}
        self._names = set(filter(report.whole.is_scientific, names))
        if self._names:
            self._names |= set(filter(_GENUS_ALONE.fullmatch, names))

    def name(self, name: str) -> Text:
        return scientific(name) if name in self._names else (Span(name),)

    def prose(self, text: str) -> Text:
        """Of two names that start alike, such as a species and its subspecies, the longer is taken."""
        mentioned = sorted((name for name in self._names if name in text), key=len, reverse=True)
        if not mentioned:
            return (Span(text),)
        pieces = re.split(rf"(?<!\w)({'|'.join(map(re.escape, mentioned))})(?!\w)", text)
        return tuple(span for piece in pieces if piece for span in self.name(piece))


class Exhibits:
    """A report's tables and figures. They are numbered as they are made, so ask for them in the report's order."""

    def __init__(self, report: Report, italics: Italics) -> None:
        self._report, self._italics = report, italics
        self._tables, self._figures = itertools.count(1), itertools.count(1)

    def of(self, panel: Panel, most_rows: int = _MOST_ROWS) -> list[Block]:
        """A sentence that cites a panel's figure and its table, and then those."""
        shown: list[Figure | Table] = []
        for chart in panel.charts:
            if chart.caption:
                shown.append(Figure(f"Figure {next(self._figures)}", f"{panel.title}. {chart.caption}", chart))
        if panel.table is not None and not panel.long and panel.key != "trend":  # which only repeats its points
            shown += self._table(panel, most_rows).fitted(may_turn=panel.key == species_table.KEY)
        if not shown:
            return []
        references, labels = [], dict.fromkeys(exhibit.label for exhibit in shown)
        for label in labels:
            references += [Span(" and "), Span(label, is_reference=True)]
        ending = Span(f" {'shows' if len(labels) == 1 else 'show'} {SUBJECTS[panel.key]}.")
        return [Paragraph((*references[1:], ending), "lead-in"), *shown]

    def species(self) -> list[Block]:
        rows = min(len(self._report.whole.survey.names), _MOST_SPECIES)
        columns = min(species_table.MOST_COLUMNS_TO_READ, _MOST_CELLS // max(rows, 1))
        panel = species_table.species_table_panel(self._report, columns)
        return self.of(replace(panel, title=f"{panel.title}, from {answer.effort(self._report.whole)}"), _MOST_SPECIES)

    def _table(self, panel: Panel, most_rows: int) -> Table:
        assert panel.table is not None
        table = panel.table.drop(columns=[] if panel.key == species_table.KEY else _COLUMNS_LEFT_OUT, errors="ignore")
        note, rows = without_flags(panel.note), len(table) - panel.total_rows
        if rows > most_rows:
            note += f" The first {most_rows:,} of {rows:,} rows are shown. The Excel and CSV tables have them all."
            table = pd.concat([table.iloc[:most_rows], table.iloc[rows:]])
        columns: list[Column] = []
        for header, texts in replace(panel, table=table).text_table().items():
            numeric = panel.decimals(header) is not None
            cells = [self._cell(header, text) for text in (texts.str.replace("-", "−") if numeric else texts)]
            for place in range(len(cells) - panel.total_rows, len(cells)):
                cells[place] = (Span(texts[place].removeprefix("–")),)  # a peak or a rate has no sum to miss
            is_short_after_number = bool(columns) and columns[-1].numeric and max(map(len, texts)) <= _SHORT_TEXT
            columns.append(Column(str(header), cells, numeric or is_short_after_number))
        prose = self._italics.prose(note.strip()) if note else ()
        return Table(f"Table {next(self._tables)}", f"{panel.title}.", columns, prose, panel.total_rows)

    def _cell(self, header: str, text: str) -> Text:
        if header == workbook_format.SPECIES:
            return self._italics.name(text)
        if header == SCIENTIFIC_NAME:
            return scientific(text)
        if header in (species_table.FIRST, species_table.LAST) and text:
            return (Span(in_words(text, "%b")),)
        return (Span(text),)
