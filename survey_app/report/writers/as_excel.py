"""A report as an Excel workbook. Its Species sheet computes M4 with live formulas, and reads back in."""

from openpyxl import Workbook

from survey_app import formats
from survey_app.estimators.two_phase import Gap
from survey_app.phrases import without_flags
from survey_app.report.model import Report
from survey_app.report.panel import Panel
from survey_app.report.sections import contents, what_was_counted, wording
from survey_app.report.sections.contributions import CONTRIBUTION, EARLIER, LATER, ranked
from survey_app.report.sections.methods import REFERENCES, methods_paragraph, provenance, reading_summary
from survey_app.report.writers.spreadsheets import (
    Formula,
    add_about,
    add_facts,
    add_row,
    new_sheet,
    new_workbook,
    workbook_bytes,
)
from survey_app.survey import SurveyError

_EXCEL_ROWS = 1_048_575


def report_excel(report: Report) -> bytes:
    book = new_workbook()
    _summary(book, report)
    _species(book, report)
    for panel in contents.table_panels(report):
        if panel.key != "species":
            _table(book, panel)
    found = [result.estimates for result in report.results]
    # Counts alone cannot show where an ordered follow-up was cut, so M4* must not be taken from them.
    ran_on = any(
        one.gaps.get("m4_star") in (Gap.FIXED_SIZE, Gap.RAN_ON) or one.m > (one.completed_at or one.m) for one in found
    )
    facts = [("Methods", methods_paragraph(report)), *(("Reference", one) for one in REFERENCES), *provenance(report)]
    facts.append(("Read as", reading_summary(report)))
    facts += [("Notice", without_flags(one.message)) for one in what_was_counted.notices(report)]
    answers = {formats.BY_THE_RULE: not ran_on, formats.COUNTED: report.whole.survey.counted}
    add_about(book, formats.REPORT_WORKBOOK, answers, facts)
    return workbook_bytes(book)


def _summary(book: Workbook, report: Report) -> None:
    result = report.whole
    sheet = new_sheet(
        book, "Summary", (24, 100), ["Species richness", report.title + ", all groups pooled" * bool(report.groups)]
    )
    facts: list[tuple[str, object]] = [(what_was_counted.TITLE, what_was_counted.line(report))]
    for question in report.questions:
        facts.append(("Open question", without_flags(question.ask)))
        facts += [("", what_was_counted.answer_label(one, not i)) for i, one in enumerate(question.answers)]
    for one in wording.headlines(result):
        facts += [(one.label, getattr(result.estimates, one.key)), ("", one.detail)]
    facts += [
        (wording.STATUS_NAMES[result.status], wording.status_sentence(result)),
        ("What to report", wording.recommendation(result)),
    ]
    notes = [wording.caveat(result), wording.clumping_sentence(result), wording.drift_sentence(result)]
    facts += [("Note", without_flags(note)) for note in notes if note]
    add_facts(sheet, facts + [("Check", without_flags(one.message)) for one in what_was_counted.warnings(report)])


def _species(book: Workbook, report: Report) -> None:
    """Species in columns A to G, and each result's n, m, M3 and M4 beside them in I to M."""
    rows: list[list[object]] = []
    totals: list[list[object]] = []
    for result in report.results:
        table = ranked(result)
        if not len(table):
            continue
        top, line = len(rows) + 2, len(totals) + 2
        for i, (name, r, s) in enumerate(zip(table["name"], table["r"], table["s"], strict=True), top):
            terms = (f"($K${line}+1)/(C{i}+1)", f"($J${line}+1)/(B{i}+1)", f"(D{i}-E{i})/$J${line}")
            formulas = [Formula(f'=IF(AND(B{i}>0,$K${line}>0),{term},"")') for term in terms]
            rows.append([name, r, s, *formulas, result.group])
        r_cells, s_cells, c_cells = (f"{column}{top}:{column}{len(rows) + 1}" for column in "BCF")
        m4 = f'IF(AND(J{line}>0,K{line}>0),L{line}+SUM({c_cells}),"")'
        sums = (f"SUM({r_cells})", f"SUM({s_cells})", f'COUNTIF({r_cells},">0")', m4)
        totals.append([result.group or "This survey", *(Formula(f"={formula}") for formula in sums)])
    if len(rows) > _EXCEL_ROWS:
        raise SurveyError(
            f"The species of all groups take {len(rows):,} rows, more than Excel holds. Export CSV instead."
        )
    header = [
        formats.SPECIES,
        formats.R,
        formats.S,
        LATER,
        EARLIER,
        CONTRIBUTION,
        formats.GROUP if report.groups else None,
    ]
    widths = (32, 16, 14, 13, 13, 13, 16 if report.groups else 2, 2, 16, 10, 10, 8, 10)
    sheet = new_sheet(book, formats.SPECIES_SHEET, widths, [*header, None, "Result", "n", "m", "M3", "M4"])
    for i, row in enumerate(rows):
        add_row(
            sheet,
            [*row, None, *totals[i]] if i < len(totals) else row,
            (None, 0, 0, 2, 2, 4, None, None, None, 0, 0, 0, 4),
        )


def _table(book: Workbook, panel: Panel) -> None:
    assert panel.table is not None
    sample = panel.text_table(200)
    widths = [min(max(map(len, [name, *sample[name]])) + 3, 100) for name in sample.columns]
    sheet = new_sheet(book, panel.key.replace("-", " ").capitalize(), widths, panel.table.columns)
    decimals = [panel.decimals(name) for name in panel.table.columns]
    for row in panel.table[:_EXCEL_ROWS].itertuples(index=False):
        add_row(sheet, row, decimals)
