"""A report as an Excel workbook. It computes M4 with live formulas, stores their values, and holds the survey."""

from survey_app import workbook_format
from survey_app.phrases import quoted_list, without_flags
from survey_app.report.model import Report
from survey_app.report.panel import Panel
from survey_app.report.sections import about_m4, answer, checks, contents, what_was_counted
from survey_app.report.sections.contributions import about_r_and_s
from survey_app.report.sections.paper.methods import provenance, write_up
from survey_app.report.writers.m4_formulas import add_formula_sheets
from survey_app.report.writers.survey_sheets import survey_sheets
from survey_app.report.writers.workbook import Workbook

Facts = list[tuple[str, str | float]]


def report_excel(report: Report) -> bytes:
    listing, *others = (panel for panel in contents.table_panels(report) if panel.key != "species")
    survey = survey_sheets(report.reading)
    about_records = "They are more than a sheet holds, so this workbook cannot be opened as a survey."
    if survey:
        about_records = f"{quoted_list(survey)} hold the survey. Upload this workbook to get this report again."
    book = Workbook(report.whole.is_scientific)
    # A sheet starts with its header, for programs to read, so what its name does not tell is said in the summary.
    guide = {"The species table": listing.note, "r and s": about_r_and_s(report.whole), "The records": about_records}
    book.add_facts("Summary", [*_summary(report), *guide.items()])
    _add_panel(book, listing)
    add_formula_sheets(book, report)
    for panel in others:
        _add_panel(book, panel)
    for name, table in survey.items():
        book.add_data(name, table)
    book.add_about(workbook_format.REPORT_WORKBOOK, workbook_format.RECORDS_VERSION, _about(report))
    return book.close()


def _summary(report: Report) -> Facts:
    result = report.whole
    title = f"{report.title}, all groups pooled" if report.groups else report.title
    facts: Facts = [("Species richness", title), (what_was_counted.TITLE, what_was_counted.line(report))]
    for question in report.questions:
        facts.append(("Open question", without_flags(question.ask)))
        facts += [("", label) for label, _ in what_was_counted.labelled(question)]
    for headline in answer.headlines(result):
        facts.append((headline.label, headline.value if headline.number is None else headline.number))
        facts.append(("", headline.detail.replace("\n", ". ")))
    facts.append(("To quote", answer.text_to_quote(result)))
    facts.append((about_m4.status_name(result), without_flags(about_m4.status_sentence(result))))
    facts += [("Note", without_flags(note)) for note in [*answer.explanation(result), *checks.sentences(result)]]
    facts += [("Check", without_flags(warning.message)) for warning in what_was_counted.warnings(report)]
    return facts


def _about(report: Report) -> list[tuple[str, str]]:
    written = write_up(report)
    return [
        ("Methods", written.methods_text),
        ("Results", written.results_text),
        *(("Reference", work) for work in written.references),
        *provenance(report),
        ("Read as", what_was_counted.reading_summary(report)),
        *(("Notice", without_flags(notice.message)) for notice in what_was_counted.notices(report)),
    ]


def _add_panel(book: Workbook, panel: Panel) -> None:
    """The sheet's name is from the panel's key, which is ours and short. A title may hold a user's text."""
    assert panel.table is not None
    decimals = {name: panel.decimals(name) for name in panel.table}
    book.add_table(panel.key.replace("-", " ").capitalize(), panel.table, decimals, panel.total_rows)
