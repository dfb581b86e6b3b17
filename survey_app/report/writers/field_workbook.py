"""The workbook to take into the field: a sighting log, and formulas that track the follow-up offline.

The formulas keep to what Excel 2007 and LibreOffice share. They reach the log through INDEX and ROW, so that deleting
a row of the log breaks nothing.
"""

import pandas as pd
from openpyxl import Workbook
from openpyxl.formatting.rule import FormulaRule
from openpyxl.styles import Alignment, PatternFill
from openpyxl.worksheet.datavalidation import DataValidation

from survey_app import workbook_format
from survey_app.estimators.two_phase import two_phase
from survey_app.model.survey import SurveyError
from survey_app.report.field_log import COLUMNS, FieldLog
from survey_app.report.writers import name_formulas
from survey_app.report.writers.spreadsheets import (
    Formula,
    add_about,
    add_header,
    add_row,
    bold,
    new_sheet,
    new_workbook,
    workbook_bytes,
)

SPARE_ROWS = 10_000
COMPLETE = "Follow-up complete"
# Every row has its own formulas, so more would make the workbook too large to work in.
_MOST_SPARE_ROWS = 200_000
# The formulas leave room for this many species beyond those of the first sample.
_SPARE_SPECIES = 500
_LIST, _PROGRESS = "Species list", "Progress"
_NO_SIGHTINGS, _NO_FOLLOW_UP = "No sightings yet", "First sample: no follow-up yet"
_KEEP_GOING = "Keep going: {} still to find, so M4 is provisional"
# The first row of the lists of species on the Progress sheet.
_FIRST_LISTED = 10
_STEPS = (
    (
        "1",
        f"Type the species that you expect on the sheet “{_LIST}”. They fill the log's drop-down. Other names "
        "work too.",
    ),
    ("2", "Decide n, the size of the first sample, before you start. Log each sighting in order. A blank count is 1."),
    ("3", "After n sightings, choose Follow-up in the Phase column. A blank phase repeats the one above."),
    (
        "4",
        "Go on logging every sighting, of any species, until the Progress sheet says that the follow-up is complete.",
    ),
    ("5", "Save the workbook, and upload it as it is. Do not sort the log, or rename its sheet or columns."),
)


def field_workbook(log: FieldLog | None = None, spare_rows: int = SPARE_ROWS) -> bytes:
    """Blank, or holding the sightings so far."""
    if not 1 <= spare_rows <= _MOST_SPARE_ROWS:
        raise SurveyError(f"--rows must be from 1 to {_MOST_SPARE_ROWS:,}, but it is {spare_rows:,}.")
    names = sorted(log.survey.names if log else (), key=str.casefold)
    book = new_workbook()
    last_row = _log(book, log, len(names) + 4 * _SPARE_SPECIES) + spare_rows
    species = (len(log.survey.first) if log else 0) + _SPARE_SPECIES
    spellings = min(len(names) + 2 * _SPARE_SPECIES, last_row)
    _progress(book, last_row, species, spellings)
    listing = new_sheet(book, _LIST, [40], [workbook_format.SPECIES])
    for name in names:
        add_row(listing, [name])
    facts = [(f"Step {n}", text) for n, text in _STEPS]
    facts.append(
        (workbook_format.TIDIED, "yes: the app merges typos and leaves out vague names, which Progress counts")
    )
    if log:
        facts.append((workbook_format.MADE_FROM, " ".join(log.made_from)))
    add_about(book, workbook_format.FIELD_WORKBOOK, {workbook_format.ORDERED: not log or log.in_order}, facts)
    _working(book, last_row, species, spellings)
    name_formulas.add_spellings(
        book, spellings, typed=f"Working!$L$1:$L${last_row}", numbered=f"Working!$O$1:$O${last_row}"
    )
    book.calculation.fullCalcOnLoad = True
    return workbook_bytes(book, {_PROGRESS: _progress_so_far(log)})


def _log(book: Workbook, log: FieldLog | None, listed: int) -> int:
    """Write the log, and return its last row."""
    sheet = new_sheet(book, workbook_format.LOG_SHEET, (15, 36, 9, 13, 40), log.rows.columns if log else COLUMNS)
    sheet.column_dimensions["B"].number_format = "@"
    sheet.column_dimensions["D"].number_format = "yyyy-mm-dd"
    for phase, name, count, day, *notes in log.rows.itertuples(index=False) if log else ():
        add_row(sheet, [phase, name, count or None, None if pd.isna(day) else day.date(), *notes])
    add_row(sheet, [workbook_format.FOLLOW_UP if log else workbook_format.FIRST_SAMPLE])
    for column, rule in {
        "A": DataValidation(
            "list",
            f'"{workbook_format.FIRST_SAMPLE},{workbook_format.FOLLOW_UP}"',
            showErrorMessage=True,
            error="Choose a phase from the list.",
        ),
        "B": DataValidation("list", f"'{_LIST}'!$A$2:$A${listed + 1}"),
        "C": DataValidation(
            "whole", "0", operator="greaterThanOrEqual", showErrorMessage=True, error="A count is a whole number."
        ),
    }.items():
        rule.allow_blank = True
        rule.add(f"{column}2:{column}1048576")
        sheet.add_data_validation(rule)
    return sheet.max_row


def _working(book: Workbook, last_row: int, species: int, spellings: int) -> None:
    """Columns A to E follow the log row by row, G to K the first sample's species, and L to O number the spellings."""
    sheet = new_sheet(book, "Working", ())
    sheet.sheet_state = "hidden"
    header = ["name key", 1, "count", "first-sample key", 0, None, "log row", "r", "s", "contribution", 0]
    add_row(sheet, [*header, "name", "spelling", "its first row", 0])
    phase, name, count = (f"TRIM(INDEX({workbook_format.LOG_SHEET}!${column}:${column},ROW()))" for column in "ABC")
    keys = name_formulas.column("key", spellings)
    a, b, c, d, e, m, o = (f"${column}$1:${column}${last_row}" for column in "ABCDEMO")
    for i in range(2, max(last_row, species + 1) + 1):
        formulas: list[str | None] = [None] * 5
        if i <= last_row:
            formulas = [
                f'IF(L{i}="","",IFERROR(INDEX({keys},INDEX({o},N{i})),""))',
                f'IF({phase}="",B{i - 1},IF(OR(LEFT({phase},2)="fi",LEFT({phase})="1"),1,2))',
                f'IF(A{i}="",0,IFERROR(VALUE({count}),1))',
                f'IF(AND(B{i}=1,C{i}>0),A{i},"")',
                f'E{i - 1}+IF(D{i}="",0,IF(MATCH(D{i},{d},0)=ROW(),1,0))',
            ]
        if i <= species + 1:
            formulas += [
                None,
                f'IF({i - 1}>$E${last_row},"",MATCH({i - 1},{e},0))',
                *(f'IF(G{i}="","",SUMIFS({c},{a},INDEX({a},G{i}),{b},{which}))' for which in (1, 2)),
                f'IF(G{i}="","",((Progress!$B$4+1)/(I{i}+1)-(Progress!$B$3+1)/(H{i}+1))/Progress!$B$3)',
                f'K{i - 1}+IF(G{i}="",0,IF(I{i}=0,1,0))',
            ]
        if i <= last_row:
            formulas += [None] * (len(header) - len(formulas))
            formulas += [
                name,
                f'IF(L{i}="","",{name_formulas.typed_key(f"L{i}")})',
                f'IF(L{i}="",0,MATCH(M{i},{m},0))',
                f"O{i - 1}+(N{i}=ROW())",
            ]
        add_row(sheet, [formula and Formula(f"={formula}") for formula in formulas])


def _progress(book: Workbook, last_row: int, species: int, spellings: int) -> None:
    sheet = new_sheet(book, _PROGRESS, (34, 14, 3, 34, 16, 14, 13))
    end, log = species + 1, f"{workbook_format.LOG_SHEET}!$B:$B"
    crowded = f"B5>{species},Working!O{last_row}>{spellings}"
    full = f"OR(COUNTA({log})>COUNTA(INDEX({log},1):INDEX({log},{last_row})),{crowded})"
    keep_going = _KEEP_GOING.format('"&B7&"')
    stage = f'IF(B3=0,"{_NO_SIGHTINGS}",IF(B4=0,"{_NO_FOLLOW_UP}",IF(B7=0,"{COMPLETE}","{keep_going}")))'
    (status,) = add_row(sheet, [Formula(f'=IF({full},"The log is too long for these formulas: upload it",{stage})')])
    status.font = bold(size=16)
    sheet.merge_cells("A1:G1")
    sheet.row_dimensions[1].height = 28
    done = FormulaRule([f'AND($A$1="{COMPLETE}",$A$2="")'], fill=PatternFill(bgColor="C6EFCE"))
    sheet.conditional_formatting.add("A1", done)
    (doubt,) = add_row(sheet, [Formula(f"={name_formulas.doubt(spellings)}")])
    doubt.alignment = Alignment(wrap_text=True, vertical="center")
    sheet.merge_cells("A2:G2")
    sheet.row_dimensions[2].height = 32
    sheet.conditional_formatting.add("A2", FormulaRule(['$A$2<>""'], fill=PatternFill(bgColor="FFE0A3")))
    for label, formula, decimals in (
        ("First sample (n)", f"SUMIFS(Working!C2:C{last_row},Working!B2:B{last_row},1)", 0),
        ("Follow-up (m)", f"SUMIFS(Working!C2:C{last_row},Working!B2:B{last_row},2)", 0),
        ("M3", f"Working!E{last_row}", 0),
        ("M4", f'IF(OR(B3=0,B4=0,{full}),"",B5+SUM(Working!J2:J{end}))', 2),
        ("Pending species", f"Working!K{end}", 0),
    ):
        cells = add_row(sheet, [label, Formula(f"={formula}")], [None, decimals])
        cells[0].font, cells[1].alignment = bold(), Alignment(horizontal="right")
    sheet.append([])
    add_header(
        sheet,
        ["Still to find", None, None, workbook_format.SPECIES, workbook_format.R, workbook_format.S, "Contribution"],
    )
    for k in range(1, species + 1):
        row = f"Working!G{k + 1}"
        pending = f'IF({k}>$B$7,"",INDEX({log},INDEX(Working!$G$1:$G${end},MATCH({k},Working!$K$1:$K${end},0))))'
        known = [
            f'IF({row}="","",INDEX({log},{row}))',
            f"Working!H{k + 1}",
            f"Working!I{k + 1}",
            f'IF($B$4=0,"",Working!J{k + 1})',
        ]
        add_row(
            sheet,
            [Formula(f"={pending}"), None, None, *(Formula(f"={formula}") for formula in known)],
            (None, None, None, None, 0, 0, 4),
        )


def _progress_so_far(log: FieldLog | None) -> dict[str, str | float]:
    """What the formulas of the Progress sheet give, by cell. Excel's Protected View shows only stored values."""
    if log is None:
        return {"A1": _NO_SIGHTINGS, "B3": 0, "B4": 0, "B5": 0, "B7": 0}
    found = two_phase(log.survey.first, log.survey.follow_up)
    first_rows = log.rows[(log.rows[workbook_format.PHASE] == workbook_format.FIRST_SAMPLE)]
    names = first_rows[workbook_format.SPECIES][first_rows[workbook_format.COUNT] > 0].unique()
    species = found.species.set_index("name").loc[names]
    pending = species.index[species["s"] == 0]
    status = _KEEP_GOING.format(len(pending)) if found.m else _NO_FOLLOW_UP
    values: dict[str, str | float] = {"A1": status, "B3": found.n, "B4": found.m, "B5": found.m3, "B7": len(pending)}
    if found.m4 is not None:
        values["B6"] = found.m4
    columns = {"A": pending, "D": species.index, "E": species["r"], "F": species["s"]}
    if found.m:
        columns["G"] = species["contribution"]
    for letter, cells in columns.items():
        values |= {f"{letter}{row}": cell for row, cell in enumerate(cells, _FIRST_LISTED)}
    return values
