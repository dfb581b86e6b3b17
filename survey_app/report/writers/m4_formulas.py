"""The two sheets of a report workbook that calculate M4, so that a reader can follow it or try other counts."""

from typing import Any

from survey_app import workbook_format
from survey_app.report.model import Report
from survey_app.report.result import Result
from survey_app.report.sections.contributions import (
    CONTRIBUTION,
    FIRST_TERM,
    FOLLOW_UP_TERM,
    TOTAL_COUNT,
    ranked,
    total_counts,
)
from survey_app.report.writers.report_book import Calculated, Column

ESTIMATES_SHEET = "M3 and M4"

# Each sheet's headers in order, with their decimals. The formulas rely on the letters of the columns up to the last
# that they name: r, s and the three terms are B to F, and n, m and M3 are B to D.
_SPECIES_COLUMNS = {
    workbook_format.SPECIES: None,
    workbook_format.R: 0,
    workbook_format.S: 0,
    FOLLOW_UP_TERM: 2,
    FIRST_TERM: 2,
    CONTRIBUTION: 4,
    TOTAL_COUNT: 0,
    workbook_format.GROUP: None,
}
_ESTIMATE_COLUMNS = {"Result": None, "n": 0, "m": 0, "M3": 0, "M4": 4, "n, m, r and s count": None}
_FIRST_ROW = 2
_POOLED = "All groups pooled"

Row = dict[str, Any]


def formula_sheets(report: Report) -> dict[str, list[Column]]:
    """A row for each species of each result, and on the second sheet a row for each result."""
    species: list[Row] = []
    estimates: list[Row] = []
    for result in (report.whole, *report.groups):
        if not result.estimates.observed:
            continue
        top, line = _FIRST_ROW + len(species), _FIRST_ROW + len(estimates)
        name = result.group or (_POOLED if report.groups else None)
        species += [row | {workbook_format.GROUP: name} for row in _species_rows(result, top, line)]
        estimates.append(_estimates_row(result, top, line) | {"Result": name or "This survey"})
    return {
        workbook_format.SPECIES_SHEET: _filled_columns(species, _SPECIES_COLUMNS),
        ESTIMATES_SHEET: _filled_columns(estimates, _ESTIMATE_COLUMNS),
    }


def _species_rows(result: Result, top: int, line: int) -> list[Row]:
    """They start at row `top`, and their n and m are in row `line` of the other sheet."""
    n, m = f"'{ESTIMATES_SHEET}'!$B${line}", f"'{ESTIMATES_SHEET}'!$C${line}"
    table = ranked(result)
    counts = total_counts(result, table["name"])
    rows = []
    for i, species in enumerate(table.to_dict("records"), top):
        row = {
            workbook_format.SPECIES: species["name"],
            workbook_format.R: species["r"],
            workbook_format.S: species["s"],
            TOTAL_COUNT: counts[i - top] if counts else None,
        }
        if result.estimates.m4 is not None:
            for header, term, value in (
                (FOLLOW_UP_TERM, f"({m}+1)/(C{i}+1)", species["follow_up_term"]),
                (FIRST_TERM, f"({n}+1)/(B{i}+1)", species["first_term"]),
                (CONTRIBUTION, f"(D{i}-E{i})/{n}", species["contribution"]),
            ):
                row[header] = Calculated(f'=IF(B{i}>0,{term},"")', value if species["r"] else None)
        rows.append(row)
    return rows


def _estimates_row(result: Result, top: int, line: int) -> Row:
    estimates = result.estimates
    bottom = top + len(estimates.species) - 1
    r, s, contributions = (f"{workbook_format.SPECIES_SHEET}!{column}{top}:{column}{bottom}" for column in "BCF")
    row: Row = {
        "n": Calculated(f"=SUM({r})", estimates.n),
        "m": Calculated(f"=SUM({s})", estimates.m),
        "M3": Calculated(f'=COUNTIF({r},">0")', estimates.m3),
        "n, m, r and s count": f"{result.noun}s",
    }
    if result.survey.by_units:  # a unit holds many species, so n and m are not their sums
        row |= {"n": estimates.n, "m": estimates.m}
    if estimates.m4 is not None:
        row["M4"] = Calculated(f"=D{line}+SUM({contributions})", estimates.m4)
    return row


def _filled_columns(rows: list[Row], decimals: dict[str, int | None]) -> list[Column]:
    """The columns that hold anything.

    Dropping a column moves the letters after it. That is safe: the terms are empty only where there is no M4, and
    then no formula refers to them.
    """
    columns = [Column(header, [row.get(header) for row in rows], places) for header, places in decimals.items()]
    return [column for column in columns if any(cell is not None for cell in column.cells)]
