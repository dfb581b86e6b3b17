"""The report to hand in, with the sections that the user chose."""

from collections.abc import Sequence

from survey_app.options import Options
from survey_app.phrases import without_flags
from survey_app.report.document import Block, Document, KeyFigure, KeyFigures, Paragraph, Section, Span
from survey_app.report.model import Report
from survey_app.report.panel import Panel
from survey_app.report.sections import about_m4, answer, checks, what_was_counted
from survey_app.report.sections.dates import period
from survey_app.report.sections.groups.verdict import verdict
from survey_app.report.sections.paper.design_text import slight_omissions
from survey_app.report.sections.paper.exhibits import Exhibit, Exhibits
from survey_app.report.sections.paper.italics import Italics
from survey_app.report.sections.paper.methods import WriteUp, provenance, reading_summary, write_up
from survey_app.report.sections.paper.passage import Passage
from survey_app.report.sections.paper.results_text import commonest_sentences
from survey_app.report.sections.picking import picked

TITLE = "Species survey"
# Each is the topic of its passages, in the Results and in the Methods.
PARTS_OF_RESULTS = {
    "prediction": "What more effort would find",
    "phases": "M3 and M4",
    "diversity": "Diversity",
    "comparison": "Comparison of groups",
}
# By the name that --section takes.
SECTIONS = {
    "summary": "Summary",
    "methods": "Methods",
    "results": "Results",
    **PARTS_OF_RESULTS,
    "references": "References",
    "species": "Species recorded",
    "record": "Record of the analysis",
}
USUAL_SECTIONS = [name for name in SECTIONS if name != "record"]
_HEADINGS = {"recorded": "What was found", "richness": "Species richness"} | SECTIONS


def chosen_sections(options: Options) -> set[str]:
    return picked(options.section or USUAL_SECTIONS, SECTIONS, "section of the report", "--section")


def client_report(report: Report, comparison_panels: list[Panel], with_record: bool = False) -> Document:
    """The `comparison_panels` are the report's own, passed in so that a writer which shows them makes them once."""
    chosen, italics = chosen_sections(report.options), Italics(report)
    written, exhibits = _chosen_passages(write_up(report), chosen), Exhibits(report, italics)
    blocks: dict[str, Sequence[Block]] = {
        "methods": [Paragraph(italics.prose(passage.text)) for passage in written.methods],
        "results": _results(written.results, comparison_panels, exhibits, italics),
    }
    if "summary" in chosen:
        blocks["summary"] = _summary(report, chosen, italics)
    if "species" in chosen:
        table = exhibits.species()
        blocks["species"] = [_shown_in(report.whole.species_counted(report.whole.estimates.observed), [table]), table]
    if "references" in chosen:
        blocks["references"] = [Paragraph((Span(work),), "reference") for work in written.references]
    if "record" in chosen or with_record:
        blocks["record"] = _record(report)
    sections = []
    for name, title in SECTIONS.items():
        if blocks.get(name):
            sections.append(Section(name, title, list(blocks[name]), may_turn=name == "species"))
    return Document(report.options.title or TITLE, _details(report), sections)


def _chosen_passages(written: WriteUp, chosen: set[str]) -> WriteUp:
    """The Methods describe, and so the references cite, only what the report shows. It shows no Hill numbers."""
    left_out = {"curves", *PARTS_OF_RESULTS} - chosen
    left_out_of_results = left_out if "results" in chosen else left_out | {"recorded", "richness"}
    methods = [passage for passage in written.methods if passage.topic not in left_out and "methods" in chosen]
    return WriteUp(methods, [passage for passage in written.results if passage.topic not in left_out_of_results])


def _details(report: Report) -> dict[str, str]:
    options = report.options
    details = {
        "Site": options.site_name,
        "Records": period(report.whole.survey.pooled.days),
        "Prepared for": options.client,
        "Prepared by": options.author,
        "Date": options.report_date,
    }
    return {label: text for label, text in details.items() if text}


def _summary(report: Report, chosen: set[str], italics: Italics) -> list[Block]:
    result = report.whole
    # After a split, M3 and M4 need the explanation that the Results give.
    hidden = {"m3", "m4"} if result.has_made_up_phases else set()
    if "prediction" not in chosen:
        hidden.add("more")
    headlines = [headline for headline in answer.headlines(result) if headline.key not in hidden]
    figures = [KeyFigure(headline.key, headline.label, headline.value, headline.detail) for headline in headlines]
    paragraphs = [" ".join([answer.text_to_quote(result), *commonest_sentences(result)])]
    if report.groups and "comparison" in chosen:
        paragraphs[0] += " These figures are for all groups pooled."
        paragraphs += without_flags(verdict(report)).splitlines()
    blocks: list[Block] = [KeyFigures(figures), *(Paragraph(italics.prose(text)) for text in paragraphs)]
    if cautions := _cautions(report):
        blocks.append(Paragraph((Span("Points that may change the result"),), "subheading"))
        blocks += [Paragraph(italics.prose(without_flags(caution)), "warning") for caution in cautions]
    return blocks


def _cautions(report: Report) -> list[str]:
    """The doubts that the user has not settled, and that the Methods do not account for."""
    stated = slight_omissions(report)
    cautions = [notice.message for notice in what_was_counted.warnings(report) if notice.code not in stated]
    if report.whole.has_field_phases and (warning := about_m4.warning(report.whole)):
        cautions.insert(0, warning)
    for question in what_was_counted.doubts(report):
        labels = [what_was_counted.answer_label(choice, i == 0) for i, choice in enumerate(question.answers)]
        cautions.append(f"{question.ask} The choices were: {'; '.join(labels)}.")
    return cautions


def _results(passages: list[Passage], panels: list[Panel], exhibits: Exhibits, italics: Italics) -> list[Block]:
    illustrations = {
        "recorded": exhibits.commonest,
        "richness": exhibits.estimates,
        "prediction": exhibits.accumulation,
        "phases": exhibits.contributions,
    }
    blocks: list[Block] = []
    for passage in passages:
        blocks.append(Paragraph((Span(_HEADINGS[passage.topic]),), "subheading"))
        if passage.topic == "comparison":
            blocks += _comparison(passage, panels, exhibits, italics)
            continue
        shown = illustrations[passage.topic]() if passage.topic in illustrations else []
        first, *rest = passage.sentences
        blocks += [_citing(first, shown, italics, " ".join(["", *rest])), *shown]
    return blocks


def _comparison(passage: Passage, panels: list[Panel], exhibits: Exhibits, italics: Italics) -> list[Block]:
    findings = without_flags("\n".join(passage.sentences))
    blocks: list[Block] = [Paragraph(italics.prose(finding)) for finding in findings.splitlines()]
    for title, shown in exhibits.comparisons(panels, findings):
        blocks += [_shown_in(title, shown), *shown]
    return blocks


def _references(shown: Sequence[Exhibit], between: str) -> list[Span]:
    spans = []
    for exhibit in shown:
        spans += [Span(between), Span(exhibit.label, is_reference=True)]
    return spans[1:]


def _shown_in(title: str, shown: Sequence[Exhibit]) -> Paragraph:
    verb = "shows" if len(shown) == 1 else "show"
    return Paragraph((*_references(shown, " and "), Span(f" {verb} the {title[0].lower()}{title[1:]}.")), "lead-in")


def _citing(sentence: str, shown: Sequence[Exhibit], italics: Italics, rest: str) -> Paragraph:
    """The exhibits are named at the end of the sentence: inside its brackets, if it has some."""
    if not shown:
        return Paragraph(italics.prose(sentence + rest))
    opening = f"{sentence.removesuffix(').')}; " if sentence.endswith(").") else f"{sentence.removesuffix('.')} ("
    return Paragraph((*italics.prose(opening), *_references(shown, ", "), *italics.prose(f").{rest}")))


def _record(report: Report) -> list[Block]:
    """What a checker needs and a client does not: how the files were read, the tests, and how to repeat it all."""
    reading = [what_was_counted.line(report), reading_summary(report)]
    reading += [notice.message for notice in what_was_counted.notices(report)]
    facts = [f"{name}: {value}" for name, value in provenance(report)]
    parts = {
        "How the files were read": list(map(without_flags, reading)),
        checks.TITLE: list(map(without_flags, checks.sentences(report.whole))),
        "To repeat the analysis": facts,
    }
    blocks: list[Block] = []
    for heading, lines in parts.items():
        if lines:
            blocks.append(Paragraph((Span(heading),), "subheading"))
            blocks += [Paragraph((Span(line),), "bullet") for line in lines]
    return blocks
