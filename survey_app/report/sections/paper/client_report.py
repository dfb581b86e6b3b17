"""The report to hand in, with the sections that the user chose."""

from dataclasses import replace

from survey_app.options import Options
from survey_app.phrases import without_flags
from survey_app.report.document import Block, Paragraph, Section, Span
from survey_app.report.model import Report
from survey_app.report.panel import Panel
from survey_app.report.result import Result
from survey_app.report.sections import about_m4, answer, checks, contributions, more_effort, what_was_counted
from survey_app.report.sections.groups import comparison
from survey_app.report.sections.groups.site_panels import site_panels
from survey_app.report.sections.groups.verdict import verdict
from survey_app.report.sections.paper.exhibits import SUBJECTS, Exhibits, Italics
from survey_app.report.sections.paper.methods_text import slight_omissions
from survey_app.report.sections.paper.write_up import WriteUp, commonest_sentence, provenance, write_up
from survey_app.report.sections.rounding import period
from survey_app.report.sections.wording import paragraph, picked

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
_HEADINGS = {"richness": "Species richness", "recorded": "Common and rare species"} | PARTS_OF_RESULTS


def chosen_sections(options: Options) -> set[str]:
    return picked(options.section or USUAL_SECTIONS, SECTIONS, "section of the report", "--section")


def client_report(report: Report, with_record: bool = False) -> list[Section]:
    chosen, italics = chosen_sections(report.options), Italics(report)
    written, exhibits = _chosen_passages(write_up(report), chosen), Exhibits(report, italics)
    blocks = {"methods": _paragraphs(written.methods_text, italics), "results": []}
    for topic, text in written.results.items():
        blocks["results"] += [_subheading(_HEADINGS[topic]), *_paragraphs(text, italics)]
        for panel in _illustrations(report, topic):
            blocks["results"] += exhibits.of(replace(panel, note="") if panel.note in text else panel)
    if "summary" in chosen:
        blocks["summary"] = _summary(report, chosen, italics)
    if "species" in chosen:
        blocks["species"] = exhibits.species()
    if "references" in chosen:
        blocks["references"] = [Paragraph((Span(work),), "reference") for work in written.references]
    if "record" in chosen or with_record:
        blocks["record"] = _record(report)
    figures = {"summary": _key_figures(report.whole, chosen)}
    return [Section(key, SECTIONS[key], blocks[key], figures.get(key, ())) for key in SECTIONS if blocks.get(key)]


def _paragraphs(text: str, italics: Italics) -> list[Block]:
    return [Paragraph(italics.prose(line)) for line in text.splitlines() if line]


def _subheading(text: str) -> Paragraph:
    return Paragraph((Span(text),), "subheading")


def _chosen_passages(written: WriteUp, chosen: set[str]) -> WriteUp:
    """The Methods describe, and so the references cite, only what the report shows."""
    left_out = {"curves", "pooled", "similarity", *PARTS_OF_RESULTS} - chosen
    methods = {topic: text for topic, text in written.methods.items() if topic not in left_out and "methods" in chosen}
    if "results" not in chosen:
        left_out |= {"recorded", "richness"}
    return WriteUp(methods, {topic: text for topic, text in written.results.items() if topic not in left_out})


def _illustrations(report: Report, topic: str) -> list[Panel]:
    if topic == "recorded":
        return [contributions.commonest_panel(report.whole)]
    if topic == "prediction":
        return [more_effort.accumulation_panel(report.whole)]
    if topic == "phases" and report.whole.has_field_phases:  # after a split, M4 is a side issue
        return [contributions.contributions_panel(report.whole)]
    if topic != "comparison":
        return []
    panels = [*site_panels(report), comparison.groups_panel(report)]
    if not report.comparison.answers_by_time:  # pooled totals also change with the places and seasons surveyed
        panels.append(comparison.equal_coverage_panel(report))
    return sorted(panels, key=lambda panel: list(SUBJECTS).index(panel.key))


def details(report: Report) -> dict[str, str]:
    """What stands under the title, each with its label."""
    options = report.options
    texts = {
        "Site": options.site_name,
        "Records": period(report.whole.survey.pooled.days),
        "Prepared for": options.client,
        "Prepared by": options.author,
        "Date": options.report_date,
    }
    return {label: text for label, text in texts.items() if text}


def _key_figures(result: Result, chosen: set[str]) -> list[answer.Headline]:
    # After a split, M3 and M4 need the explanation that the Results give.
    hidden = {"m3", "m4"} if result.has_made_up_phases else set()
    if "prediction" not in chosen:
        hidden.add("more")
    return [headline for headline in answer.headlines(result) if headline.key not in hidden]


def _summary(report: Report, chosen: set[str], italics: Italics) -> list[Block]:
    text = paragraph(answer.text_to_quote(report.whole), commonest_sentence(report.whole))
    if report.groups and "comparison" in chosen:
        text += f" These figures are for all groups pooled.\n{without_flags(verdict(report))}"
    blocks = _paragraphs(text, italics)
    if cautions := _cautions(report):
        blocks.append(_subheading("Points that may change the result"))
        blocks += [Paragraph(italics.prose(without_flags(caution)), "warning") for caution in cautions]
    return blocks


def _cautions(report: Report) -> list[str]:
    """The doubts that the user has not settled, and that the Methods do not account for."""
    stated = slight_omissions(report)
    cautions = [notice.message for notice in what_was_counted.warnings(report) if notice.code not in stated]
    if report.whole.has_field_phases and (warning := about_m4.warning(report.whole)):
        cautions.insert(0, warning)
    for question in what_was_counted.doubts(report):
        labels = [label for label, _ in what_was_counted.labelled(question)]
        cautions.append(f"{question.ask} The choices were: {'; '.join(labels)}.")
    return cautions


def _record(report: Report) -> list[Block]:
    """What a checker needs and a client does not: how the files were read, the tests, and how to repeat it all."""
    reading = [what_was_counted.line(report), what_was_counted.reading_summary(report)]
    reading += [notice.message for notice in what_was_counted.notices(report)]
    parts = {
        "How the files were read": list(map(without_flags, reading)),
        checks.TITLE: list(map(without_flags, checks.sentences(report.whole))),
        "To repeat the analysis": [f"{name}: {value}" for name, value in provenance(report)],
    }
    blocks: list[Block] = []
    for heading, lines in parts.items():
        if lines:
            blocks += [_subheading(heading), *(Paragraph((Span(line),), "bullet") for line in lines)]
    return blocks
