"""The two sheets of a report workbook that calculate M4, so that a reader can follow it or try other counts."""

from typing import Any

import pandas as pd

from survey_app.report.model import Report
from survey_app.report.result import Result
from survey_app.report.sections import contributions
from survey_app.report.sections.contents import POOLED
from survey_app.report.sections.contributions import CONTRIBUTION, FIRST_TERM, FOLLOW_UP_TERM, TOTAL_COUNT
from survey_app.report.writers.workbook import Formula, Workbook
from survey_app.workbook_format import GROUP, SPECIES, SPECIES_SHEET, R, S

ESTIMATES_SHEET = "M3 and M4"
_DECIMALS = {R: 0, S: 0, FOLLOW_UP_TERM: 2, FIRST_TERM: 2, CONTRIBUTION: 4, TOTAL_COUNT: 0}
_DECIMALS |= {"n": 0, "m": 0, "M3": 0, "M4": 4}


def add_formula_sheets(book: Workbook, report: Report) -> None:
    """A row for each species of each result, and on the second sheet a row for each result."""
    species: list[dict[str, Any]] = []
    estimates: list[dict[str, Any]] = []
    for result in (report.whole, *report.groups):
        if result.estimates.observed:
            top, line = len(species) + 2, len(estimates) + 2
            name = result.group or (POOLED if report.groups else None)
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
