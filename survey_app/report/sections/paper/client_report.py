"""The report to hand in: a summary, Methods, Results, the list of species, references and an appendix."""

from survey_app.model.survey import Notice
from survey_app.phrases import listed, without_flags
from survey_app.report.document import Block, Document, Facts, KeyFigure, KeyFigures, Paragraph, Section, Span
from survey_app.report.model import Report
from survey_app.report.panel import Panel
from survey_app.report.sections import answer, m4_assumptions, what_was_counted
from survey_app.report.sections.groups.verdict import verdict
from survey_app.report.sections.paper.exhibits import Exhibit, Exhibits
from survey_app.report.sections.paper.italics import Italics
from survey_app.report.sections.paper.methods import WriteUp, provenance, write_up
from survey_app.report.sections.paper.passage import Passage
from survey_app.report.sections.paper.results_text import commonest_sentences

TITLE = "Species richness"
# Remarks that tell the user what else the app could do, or that the Methods give already. A client needs neither.
_REMARKS_LEFT_OUT = frozenset(
    {"no_phases", "other_sheets", "other_columns", "site_table", "species_table", "tied_times", "names_tidied"}
    | {"likely_typo", "likely_variant", "vague_names", "subspecies"}
)


def client_report(report: Report, comparison_panels: list[Panel]) -> Document:
    """The `comparison_panels` are the report's own, passed in so that a writer which shows them makes them once."""
    italics, written = Italics(report), write_up(report)
    # The curves of Hill numbers are not among this report's figures, so it does not describe or cite them.
    written = WriteUp([passage for passage in written.methods if passage.topic != "curves"], written.results)
    exhibits = Exhibits(report, italics)
    results = _results(written, comparison_panels, exhibits, italics)
    species = exhibits.species()
    results.append(Paragraph((Span(f"{species.label} gives the {_lowered(species.caption)}"),)))
    references: list[Block] = [Paragraph((Span(work),), "reference") for work in written.references]
    sections = [
        Section("summary", "Summary", _summary(report, italics)),
        Section("methods", "Methods", [Paragraph(italics.prose(passage.text)) for passage in written.methods]),
        Section("results", "Results", results),
        Section("species", "Species recorded", [species], may_turn=True),
        Section("references", "References", references, stays_whole=True),
        Section(
            "appendix",
            "Appendix: data and reproduction",
            _appendix(report, italics),
            stays_whole=True,
        ),
    ]
    return Document(TITLE, report.title, [section for section in sections if section.blocks])


def _summary(report: Report, italics: Italics) -> list[Block]:
    headlines = answer.headlines(report.whole)
    if report.whole.has_made_up_phases:  # M3 and M4 then need the explanation that the Results give
        headlines = [headline for headline in headlines if headline.key not in ("m3", "m4")]
    figures = [KeyFigure(headline.key, headline.label, headline.value, headline.detail) for headline in headlines]
    sentences = [answer.text_to_quote(report.whole), *commonest_sentences(report.whole)]
    if report.groups:
        sentences.append("These figures are for all groups pooled.")
    blocks: list[Block] = [KeyFigures(figures), Paragraph(italics.prose(" ".join(sentences)))]
    blocks += [Paragraph(italics.prose(without_flags(line))) for line in verdict(report).splitlines()]
    cautions = [notice.message for notice in what_was_counted.warnings(report)]
    if report.whole.has_field_phases and (about_m4 := m4_assumptions.warning(report.whole)):
        cautions.insert(0, about_m4)
    for question in report.questions:
        labels = [what_was_counted.answer_label(choice, i == 0) for i, choice in enumerate(question.answers)]
        cautions.append(f"{question.ask} The choices were: {'; '.join(labels)}.")
    if cautions:
        blocks.append(Paragraph((Span("Points that may change the result"),), "subheading"))
        blocks += [Paragraph(italics.prose(without_flags(caution)), "warning") for caution in cautions]
    return blocks


def _results(written: WriteUp, panels: list[Panel], exhibits: Exhibits, italics: Italics) -> list[Block]:
    illustrations = {
        "recorded": exhibits.commonest,
        "richness": exhibits.estimates,
        "prediction": exhibits.accumulation,
        "phases": exhibits.contributions,
    }
    blocks: list[Block] = []
    for passage in written.results:
        if passage.topic == "comparison":
            blocks.insert(0, Paragraph((Span("The whole survey"),), "subheading"))
            blocks.append(Paragraph((Span("Comparison of groups"),), "subheading"))
            blocks += _comparison(passage, panels, exhibits, italics)
            continue
        shown = illustrations[passage.topic]() if passage.topic in illustrations else []
        blocks += [Paragraph(italics.prose(_citing(passage, shown))), *shown]
    return blocks


def _citing(passage: Passage, shown: list[Exhibit]) -> str:
    """The passage, with its exhibits named at the end of its first sentence: inside the brackets, if it has some."""
    if not shown:
        return passage.text
    labels = ", ".join(exhibit.label for exhibit in shown)
    first, *rest = passage.sentences
    first = f"{first.removesuffix(').')}; {labels})." if first.endswith(").") else f"{first[:-1]} ({labels})."
    return " ".join([first, *rest])


def _comparison(passage: Passage, panels: list[Panel], exhibits: Exhibits, italics: Italics) -> list[Block]:
    blocks: list[Block] = [Paragraph(italics.prose(without_flags(finding))) for finding in passage.sentences]
    for panel, shown in exhibits.comparisons(panels, without_flags(passage.text)):
        verb = "shows" if len(shown) == 1 else "show"
        labels = listed(exhibit.label for exhibit in shown)
        blocks += [Paragraph((Span(f"{labels} {verb} the {_lowered(panel.title)}."),)), *shown]
    for panel in panels:
        if panel.key == "groups":
            table = exhibits.groups(panel)
            blocks += [Paragraph((Span(f"{table.label} gives each group's own figures."),)), table]
    return blocks


def _lowered(title: str) -> str:
    return title[0].lower() + title[1:]


def _remarks(report: Report) -> list[Notice]:
    return [notice for notice in what_was_counted.remarks(report) if notice.code not in _REMARKS_LEFT_OUT]


def _appendix(report: Report, italics: Italics) -> list[Block]:
    blocks: list[Block] = [Paragraph(italics.prose(what_was_counted.line(report)), "note")]
    blocks += [Paragraph(italics.prose(without_flags(notice.message)), "bullet") for notice in _remarks(report)]
    return [*blocks, Facts(provenance(report))]
