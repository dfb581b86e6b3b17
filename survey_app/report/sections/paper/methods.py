"""What a paper needs: its Methods, its Results, their references, and how to reproduce them."""

from dataclasses import dataclass
from weakref import WeakKeyDictionary

from survey_app.phrases import counted
from survey_app.report.model import Report
from survey_app.report.sections.groups.comparison import mean_m4_star_sentences
from survey_app.report.sections.paper.bibliography import cited_in
from survey_app.report.sections.paper.methods_text import methods_passages
from survey_app.report.sections.paper.results_text import results_passages
from survey_app.resources import VERSION

LAYOUT_NAMES = {
    "log": "log of sightings",
    "frequency-counts": "number of species with each abundance",
    "tally": "tally",
    "species-rows": "matrix, species in rows",
    "species-columns": "matrix, species in columns",
}
# Two are enough for a first sample and its follow-up, and still fit on a line.
_MOST_TABLES_DESCRIBED = 2
# By the phase that a whole table is in: none, the first or the second.
_PHASE_OPENINGS = ("", "first sample in ", "follow-up in ")


@dataclass(frozen=True)
class WriteUp:
    """Each has its texts by topic, with an empty line between paragraphs."""

    methods: dict[str, str]
    results: dict[str, str]

    @property
    def methods_text(self) -> str:
        return "\n\n".join(self.methods.values())

    @property
    def results_text(self) -> str:
        return "\n\n".join(self.results.values())

    @property
    def references(self) -> list[str]:
        return cited_in(f"{self.methods_text} {self.results_text}")


# Each report is written up once, and its text is forgotten with it.
_WRITTEN: WeakKeyDictionary[Report, WriteUp] = WeakKeyDictionary()


def write_up(report: Report) -> WriteUp:
    if report not in _WRITTEN:
        _WRITTEN[report] = WriteUp(methods_passages(report), results_passages(report))
    return _WRITTEN[report]


def provenance(report: Report) -> list[tuple[str, str]]:
    """The facts that end the record of the analysis."""
    options = report.options
    facts = [("Mean M4*", mean_m4_star_sentences(report))] if report.mean_m4_star else []
    for source in report.reading.sources:
        facts += [("Input", source.name), ("SHA-256", source.sha256)]
    facts += [("Version", f"survey-app {VERSION}"), ("Seed", str(options.seed)), ("Command", report.command)]
    tidied = report.reading.sightings.naming.changes if options.tidy_names else {}
    for label, changes in ((options.rename_file, options.rename), ("Names changed", tidied.items())):
        if changes:
            facts.append((label, "; ".join(f"{old} → {new or '(left out)'}" for old, new in changes)))
    if options.checklist is not None:
        facts.append((options.checklist_file, counted(len(options.checklist), "name")))
    return facts


def reading_summary(report: Report) -> str:
    """Such as "sheet “May”, tally, 40 rows used, 2 left out", for the first tables."""
    reading, summaries = report.reading, []
    for read, omissions in zip(reading.tables, reading.sightings.left_out, strict=True):
        table, left_out = read.table, sum(len(omission.rows) for omission in omissions)
        rows = f"{counted(table.height - left_out, table.row_noun)} used, {left_out:,} left out"
        place = table.place if len(reading.sources) > 1 else f"sheet “{read.sheet.name}”"
        opening = "" if read.sheet.name == report.title else f"{_PHASE_OPENINGS[read.phase]}{place}, "
        summaries.append(f"{opening}{LAYOUT_NAMES[read.roles.layout]}, {rows}")
    if len(summaries) > _MOST_TABLES_DESCRIBED:
        summaries[_MOST_TABLES_DESCRIBED:] = [counted(len(summaries) - _MOST_TABLES_DESCRIBED, "more table")]
    return " · ".join(summaries)
