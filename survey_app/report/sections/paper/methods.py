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
