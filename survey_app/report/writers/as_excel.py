"""A report as an Excel workbook. It computes M4 with live formulas, stores their values, and holds the survey."""

from typing import Any

import pandas as pd

from survey_app import workbook_format
from survey_app.phrases import quoted_list, without_flags
from survey_app.report.model import Report
from survey_app.report.panel import Panel
from survey_app.report.result import Result
from survey_app.report.sections import about_m4, answer, checks, contents, contributions, what_was_counted
from survey_app.report.sections.contributions import CONTRIBUTION, FIRST_TERM, FOLLOW_UP_TERM, TOTAL_COUNT
from survey_app.report.sections.paper.write_up import provenance, write_up
from survey_app.report.writers.survey_sheets import survey_sheets
from survey_app.report.writers.workbook import Formula, Workbook
from survey_app.workbook_format import GROUP, SPECIES, SPECIES_SHEET, R, S

Facts = list[tuple[str, str | float]]
ESTIMATES_SHEET = "M3 and M4"
_DECIMALS = {R: 0, S: 0, FOLLOW_UP_TERM: 2, FIRST_TERM: 2, CONTRIBUTION: 4, TOTAL_COUNT: 0}
_DECIMALS |= {"n": 0, "m": 0, "M3": 0, "M4": 4}


def report_excel(report: Report) -> bytes:
    listing, *others = (panel for panel in contents.table_panels(report) if panel.key != "species")
    survey = survey_sheets(report.reading)
    about_records = "They are more than a sheet holds, so this workbook cannot be opened as a survey."
    if survey:
        about_records = f"{quoted_list(survey)} hold the survey. Upload this workbook to get this report again."
    book = Workbook(report.whole.is_scientific)
    # A sheet starts with its header, for programs to read, so what its name does not tell is said in the summary.
    guide = [("The species table", listing.note), ("r and s", contributions.about_r_and_s(report.whole))]
    book.add_facts("Summary", [*_summary(report), *guide, ("The records", about_records)])
    _add_panel(book, listing)
    _add_formula_sheets(book, report)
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


def _add_formula_sheets(book: Workbook, report: Report) -> None:
    """Two sheets that calculate M4: a row for each species of each result, and then a row for each result."""
    species: list[dict[str, Any]] = []
    estimates: list[dict[str, Any]] = []
    for result in (report.whole, *report.groups):
        if result.estimates.observed:
            top, line = len(species) + 2, len(estimates) + 2
            name = result.group or (contents.POOLED if report.groups else None)
            species += [row | {GROUP: name} for row in _species_rows(result, top, line)]
            estimates.append({"Result": name or "This survey"} | _estimates_row(result, top, line))
    # Dropping a column moves the letters after it. The terms are empty only where no formula refers to them.
    book.add_table(SPECIES_SHEET, pd.DataFrame(species).dropna(axis=1, how="all"), _DECIMALS)
    book.add_table(ESTIMATES_SHEET, pd.DataFrame(estimates).dropna(axis=1, how="all"), _DECIMALS)


def _species_rows(result: Result, top: int, line: int) -> list[dict[str, Any]]:
    """From row `top` on, with r, s and the terms in B to F. Their n and m are in row `line` of the other sheet."""
    n, m = f"'{ESTIMATES_SHEET}'!$B${line}", f"'{ESTIMATES_SHEET}'!$C${line}"
    table = contributions.ranked(result)
    table[TOTAL_COUNT] = contributions.total_counts(result, table["name"])
    rows = []
    for i, species in enumerate(table.to_dict("records"), top):
        row = {SPECIES: species["name"], R: species["r"], S: species["s"]}
        for header, term, value in (
            (FOLLOW_UP_TERM, f"({m}+1)/(C{i}+1)", species["follow_up_term"]),
            (FIRST_TERM, f"({n}+1)/(B{i}+1)", species["first_term"]),
            (CONTRIBUTION, f"(D{i}-E{i})/{n}", species["contribution"]),
        ):
            formula = Formula(f'IF(B{i}>0,{term},"")', value if species["r"] else "")
            row[header] = None if result.estimates.m4 is None else formula
        rows.append(row | {TOTAL_COUNT: species[TOTAL_COUNT]})
    return rows


def _estimates_row(result: Result, top: int, line: int) -> dict[str, Any]:
    """n, m and M3 go in B to D. A unit holds many species, so by units n and m are not the sums of r and s."""
    found = result.estimates
    r, s, terms = (f"{SPECIES_SHEET}!{column}{top}:{column}{top + len(found.species) - 1}" for column in "BCF")
    return {
        "n": found.n if result.survey.by_units else Formula(f"SUM({r})", found.n),
        "m": found.m if result.survey.by_units else Formula(f"SUM({s})", found.m),
        "M3": Formula(f'COUNTIF({r},">0")', found.m3),
        "M4": None if found.m4 is None else Formula(f"D{line}+SUM({terms})", found.m4),
        "n, m, r and s count": f"{result.noun}s",
    }
