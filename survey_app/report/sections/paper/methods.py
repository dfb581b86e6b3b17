"""What a paper needs: its Methods, its Results, their references, and how to reproduce them."""

from dataclasses import dataclass
from weakref import WeakKeyDictionary

from survey_app.phrases import counted, quoted_list
from survey_app.report.model import Report
from survey_app.report.sections.paper.bibliography import cited_in
from survey_app.report.sections.paper.methods_text import methods_passages
from survey_app.report.sections.paper.passage import Passage
from survey_app.report.sections.paper.results_text import results_passages
from survey_app.report.sections.rounding import figure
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
    """As plain texts, the Methods and the Results have an empty line between their paragraphs."""

    methods: list[Passage]
    results: list[Passage]

    @property
    def methods_text(self) -> str:
        return "\n\n".join(passage.text for passage in self.methods)

    @property
    def results_text(self) -> str:
        return "\n\n".join(passage.text for passage in self.results)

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
    facts = []
    if report.mean_m4_star:
        mean, se, groups = report.mean_m4_star
        facts.append(("Mean M4*", f"{figure(mean)} (SE {figure(se)}), over the {groups} groups that have one"))
    for source in report.reading.sources:
        facts += [("Input", source.name), ("SHA-256", source.sha256)]
    facts += [("Version", f"survey-app {VERSION}"), ("Seed", str(options.seed)), ("Command", report.command)]
    if options.rename:
        facts.append((options.rename_file, "; ".join(f"{old} → {new or '(left out)'}" for old, new in options.rename)))
    if options.tidy_names and (changes := report.reading.sightings.naming.changes):
        facts.append(("Names changed", "; ".join(f"{old} → {new or '(left out)'}" for old, new in changes.items())))
    if options.checklist is not None:
        facts.append((options.checklist_file, counted(len(options.checklist), "name")))
    return facts


def reading_summary(report: Report) -> str:
    """One line on how the files were read."""
    tables = len(report.reading.tables)
    parts = [_table_summary(report, place) for place in range(min(tables, _MOST_TABLES_DESCRIBED))]
    if tables > _MOST_TABLES_DESCRIBED:
        parts.append(counted(tables - _MOST_TABLES_DESCRIBED, "more table"))
    return " · ".join(parts)


def _table_summary(report: Report, place: int) -> str:
    """Such as "sheet “May”, tally, species from “Name”, counts from “N”, 40 rows used, 2 left out"."""
    reading = report.reading
    read = reading.tables[place]
    table, roles = read.table, read.roles
    parts = []
    if read.sheet.name != report.title:
        parts.append(table.place if len(reading.sources) > 1 else f"sheet “{read.sheet.name}”")
    parts.append(LAYOUT_NAMES[roles.layout])
    if not roles.species.across:
        parts.append(f"species from “{roles.species.name}”")
    if roles.counts and not (roles.phase and roles.phase.across):
        parts.append(f"counts from {quoted_list((table.labels[column] for column in roles.counts), most=3)}")
    left_out = sum(len(omission.rows) for omission in reading.sightings.left_out[place])
    parts += [f"{counted(table.height - left_out, table.row_noun)} used", f"{left_out:,} left out"]
    return _PHASE_OPENINGS[read.phase] + ", ".join(parts)
