"""A paper's Results, which say what the page says, with its Methods, its references and the facts that reproduce it."""

from dataclasses import dataclass
from weakref import WeakKeyDictionary

import numpy as np

from survey_app.phrases import as_one_name, counted, listed, without_flags
from survey_app.report.model import Report
from survey_app.report.result import Result
from survey_app.report.sections import about_best_estimate, about_m4, more_effort, what_was_counted
from survey_app.report.sections.diversity import coverage_sentence
from survey_app.report.sections.groups.comparison import mean_m4_star_sentences
from survey_app.report.sections.groups.composition import about_similarity, turnover_panels
from survey_app.report.sections.groups.verdict import verdict
from survey_app.report.sections.paper.bibliography import WORKS
from survey_app.report.sections.paper.methods_text import methods_passages
from survey_app.report.sections.rounding import span
from survey_app.report.sections.wording import paragraph
from survey_app.resources import VERSION

# Three names say what kind of community it was, and still make a short sentence.
_COMMONEST = 3
# The species that were found just once are named if there are no more than this.
_RAREST = 5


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
        text = f"{self.methods_text} {self.results_text}".replace("(", "")
        return [reference for citation, reference in WORKS.items() if citation in text]


# Each report is written up once, and its text is forgotten with it.
_WRITTEN: WeakKeyDictionary[Report, WriteUp] = WeakKeyDictionary()


def write_up(report: Report) -> WriteUp:
    if report not in _WRITTEN:
        _WRITTEN[report] = WriteUp(methods_passages(report), _results_passages(report))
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


def _results_passages(report: Report) -> dict[str, str]:
    result = report.whole
    recorded = "With all groups pooled, we recorded" if report.groups else "We recorded"
    passages = {
        "richness": f"{recorded} {what_was_counted.records(result)}. {about_best_estimate.sentence(result)}",
        "recorded": paragraph(commonest_sentence(result), _in_each_unit(result), _rarest(result)),
        "prediction": more_effort.prediction_sentence(result),
        "phases": _phases(result),
        "diversity": _diversity(result),
        "comparison": _comparison(report) if report.groups else "",
    }
    return {topic: text for topic, text in passages.items() if text}


def commonest_sentence(result: Result) -> str:
    """A species that ties with one that goes unnamed is not named either."""
    counts = result.commonest
    if len(counts) <= _COMMONEST or counts.iloc[0] == counts.iloc[_COMMONEST]:
        return ""
    (first, most), *others = counts[counts > counts.iloc[_COMMONEST]].items()
    names = [f"{first} ({counted(most, result.record_noun)})", *(f"{name} ({count:,})" for name, count in others)]
    return f"The most often recorded {'were' if others else 'was'} {listed(names)}."


def _in_each_unit(result: Result) -> str:
    units = result.survey.all_units
    if units is None or units.size < 2:
        return ""
    richness = np.bincount(units.unit, minlength=units.size)
    spread = f"{span(richness.min(), richness.max())} {result.species_word}"
    return f"Single {units.noun}s had {spread} (mean {richness.mean():,.1f})."


def _rarest(result: Result) -> str:
    basis = result.basis("incidence") or result.basis()
    if basis is None or 1 not in basis.counts:
        return ""
    names = [as_one_name(result.survey.names[i]) for i in np.flatnonzero(basis.counts == 1)]
    how = "only once" if basis.units is None else f"in only one {basis.noun}"
    which = f": {listed(names, _RAREST)}" if len(names) <= _RAREST else ""
    return f"We found {result.species_counted(len(names))} {how}{which}."


def _phases(result: Result) -> str:
    if result.estimates.m4 is None:
        return ""
    status = "" if result.has_made_up_phases else about_m4.status_sentence(result)
    warning = about_m4.warning(result)
    return paragraph(about_m4.sentence(result), status, about_m4.beside_the_species_seen(result), warning)


def _diversity(result: Result) -> str:
    basis = result.basis()
    if basis is None or result.best_basis is None or result.estimates.observed < 2:
        return ""
    indices = basis.indices
    return (
        f"Shannon's index was {indices['shannon']:.2f}, or {indices['shannon_estimated']:.2f} allowing for unseen "
        f"species. Simpson's index was {indices['simpson']:.3f} and Pielou's evenness {indices['pielou']:.2f}. "
        + coverage_sentence(result.best_basis)
    )


def _comparison(report: Report) -> str:
    turnover = [panel.note for panel in turnover_panels(report)]
    return "\n\n".join(filter(None, [without_flags(verdict(report)), *turnover, about_similarity(report)]))
