"""The workbook to take into the field: a sighting log, and formulas that track the follow-up offline.

The formulas keep to what Excel 2007 and LibreOffice share. They reach the log through INDEX and ROW, so that deleting
a row of the log breaks nothing.
"""

from dataclasses import dataclass
from typing import Any

import pandas as pd
from xlsxwriter.utility import xl_cell_to_rowcol

from survey_app import workbook_format
from survey_app.estimators.two_phase import two_phase
from survey_app.model.survey import Survey, SurveyError
from survey_app.reading.apply.splitting import rows_by_phase
from survey_app.reading.reading import Reading
from survey_app.reading.tables.chosen_table import ChosenTable
from survey_app.reading.words.role_words import tokens
from survey_app.reading.words.vocabulary import NOTE
from survey_app.report.writers import name_formulas
from survey_app.report.writers.workbook import HEADER, MOST_ROWS, Formula, Workbook, cell_style
from survey_app.workbook_format import COUNT, DATE, FIRST_SAMPLE, FOLLOW_UP, LOG_SHEET, NOTES, PHASE, SPECIES

COLUMNS = [PHASE, SPECIES, COUNT, DATE, NOTES]
# Every row has its own formulas, so a longer log is copied with a row for each species on each day.
_MOST_COPIED_ROWS = 20_000
_NOTE_WORDS = NOTE.all - {"reference", "references"} | {"commentaire"}
SPARE_ROWS = 10_000
COMPLETE = "Follow-up complete"
# Every row has its own formulas, so more would make the workbook too large to work in.
_MOST_SPARE_ROWS = 200_000
# The formulas leave room for this many species beyond those of the first sample.
_SPARE_SPECIES = 500
_LIST = "Species list"
_NO_SIGHTINGS, _NO_FOLLOW_UP = "No sightings yet", "First sample: no follow-up yet"
_KEEP_GOING = "Keep going: {} still to find, so M4 is provisional"
# The first row of the lists of species on the Progress sheet.
_FIRST_LISTED = 10
_STEPS = (
    f"Type the species that you expect on the sheet “{_LIST}”. They fill the log's drop-down. Other names work too.",
    "Decide n, the size of the first sample, before you start. Log each sighting in order. A blank count is 1.",
    "After n sightings, choose Follow-up in the Phase column. A blank phase repeats the one above.",
    "Go on logging every sighting, of any species, until the Progress sheet says that the follow-up is complete.",
    "Save the workbook, and upload it as it is. Do not sort the log, or rename its sheet or columns.",
)


@dataclass(frozen=True, eq=False)
class FieldLog:
    """`rows` has `COLUMNS`, and then any that the user added to an earlier workbook. `survey` is what they count to.

    `made_from` has a digest of each file that the rows stand for.
    """

    rows: pd.DataFrame
    survey: Survey
    in_order: bool
    made_from: list[str]


def field_log(reading: Reading) -> FieldLog:
    """The first sample, and the follow-up if it is unfinished."""
    survey = reading.survey
    if not survey.counted:
        raise SurveyError("The field workbook logs individuals, so it cannot be filled from presence data.")
    first, later = rows_by_phase(reading.sightings, survey, reading.options)
    if set(survey.first) <= set(survey.follow_up):
        later, survey = later[:0], Survey(survey.first, survey.follow_up.head(0))
    rows = pd.concat([first.assign(phase=FIRST_SAMPLE), later.assign(phase=FOLLOW_UP)], ignore_index=True)
    species = rows["species"].map(dict(enumerate(reading.sightings.naming.names)))
    log = pd.DataFrame({PHASE: rows["phase"], SPECIES: species, COUNT: rows["count"], DATE: rows["day"]})
    log = log.join(_notes(reading, rows))
    log = log[(log[COUNT] > 0) | log.drop(columns=COLUMNS[:-1]).any(axis=1)]  # a note may stand on a row of its own
    in_order = survey.pooled.ordered and len(log) <= _MOST_COPIED_ROWS
    if len(log) > _MOST_COPIED_ROWS:
        log = _totals(log)
    counted_files = {table.file for table in reading.tables}
    made_from = [digest for table in reading.tables for digest in table.made_from]
    made_from += [source.digest for source in reading.sources if source.name in counted_files]
    return FieldLog(log, survey, in_order, made_from)


def _notes(reading: Reading, rows: pd.DataFrame) -> pd.DataFrame:
    """What the user wrote beside each row, by header."""
    frames = [pd.DataFrame(columns=[NOTES])]
    for number, of_table in rows[rows["row"] >= 0].groupby("table"):
        chosen = reading.tables[number]
        body = chosen.table.body
        texts: dict[str, pd.Series] = {}
        for column, header in _note_columns(chosen).items():
            cells = pd.Series(body.strings(body.codes[of_table["row"], column]), of_table.index)
            texts[header] = (texts[header] + "; " + cells).str.strip("; ") if header in texts else cells
        frames.append(pd.DataFrame(texts))
    return pd.concat(frames).reindex(rows.index).fillna("")


def _note_columns(chosen: ChosenTable) -> dict[int, str]:
    """A table's columns of notes, each with the header that it goes under."""
    labels = chosen.table.labels
    if chosen.table.verbatim and not chosen.is_report:
        return {column: label for column, label in enumerate(labels) if label not in COLUMNS[:-1]}
    if chosen.roles.species.across:
        return {}
    return {column: NOTES for column, label in enumerate(labels) if _NOTE_WORDS & set(tokens(label))}


def _totals(log: pd.DataFrame) -> pd.DataFrame:
    """A row for each species and note on each day or, if those are still too many, for each species in each phase."""
    notes = list(log.columns.drop(COLUMNS[:-1]))
    totals = log.groupby([PHASE, DATE, SPECIES, *notes], sort=False, dropna=False, as_index=False)[COUNT].sum()
    if len(totals) > _MOST_COPIED_ROWS:
        totals = log.groupby([PHASE, SPECIES], sort=False, as_index=False)[COUNT].sum()
    return totals.reindex(columns=log.columns)


def field_workbook(log: FieldLog | None = None, spare_rows: int = SPARE_ROWS) -> bytes:
    """Blank, or holding the sightings so far."""
    if not 1 <= spare_rows <= _MOST_SPARE_ROWS:
        raise SurveyError(f"--rows must be from 1 to {_MOST_SPARE_ROWS:,}, but it is {spare_rows:,}.")
    names = sorted(log.survey.names if log else (), key=str.casefold)
    book = Workbook()
    last_row = _log(book, log, len(names) + 4 * _SPARE_SPECIES) + spare_rows
    species = (len(log.survey.first) if log else 0) + _SPARE_SPECIES
    spellings = min(len(names) + 2 * _SPARE_SPECIES, last_row)
    _progress(book, _progress_so_far(log), last_row, species, spellings)
    book.add_data(_LIST, pd.DataFrame({SPECIES: names})).set_column("A:A", 40)
    facts = [
        (workbook_format.ORDERED, "no" if log and not log.in_order else "yes"),
        *((f"Step {number}", text) for number, text in enumerate(_STEPS, 1)),
        (workbook_format.TIDIED, "yes: the app merges typos and leaves out vague names, which Progress counts"),
    ]
    if log:
        facts.append((workbook_format.MADE_FROM, " ".join(log.made_from)))
    book.add_about(workbook_format.FIELD_WORKBOOK, workbook_format.FORMAT_VERSION, facts)
    _working(book, last_row, species, spellings)
    name_formulas.add_spellings(book, spellings, f"Working!$L$1:$L${last_row}", f"Working!$O$1:$O${last_row}")
    return book.close()


def _log(book: Workbook, log: FieldLog | None, listed: int) -> int:
    """Write the log, and return its last row."""
    rows = log.rows.replace({COUNT: {0: None}}) if log else pd.DataFrame(columns=COLUMNS)
    sheet = book.add_data(LOG_SHEET, rows)
    sheet.write(len(rows) + 1, 0, FOLLOW_UP if log else FIRST_SAMPLE)
    for column, (width, shown_as) in enumerate([(15, ""), (36, "@"), (9, ""), (13, "yyyy-mm-dd"), (40, "")]):
        sheet.set_column(column, column, width, book.format(num_format=shown_as))
    rules = [
        {"validate": "list", "source": [FIRST_SAMPLE, FOLLOW_UP], "error_message": "Choose a phase from the list."},
        {"validate": "list", "source": f"='{_LIST}'!$A$2:$A${listed + 1}", "show_error": False},
        {"validate": "integer", "criteria": ">=", "value": 0, "error_message": "A count is a whole number."},
    ]
    for column, rule in enumerate(rules):
        sheet.data_validation(1, column, MOST_ROWS - 1, column, rule)
    return len(rows) + 2


def _working(book: Workbook, last_row: int, species: int, spellings: int) -> None:
    """Columns A to E follow the log row by row, G to K the first sample's species, and L to O number the spellings."""
    sheet = book.add_sheet("Working")
    sheet.hide()
    sheet.write_row("A1", ["name key", 1, "count", "first-sample key", 0, None, "log row", "r", "s", "contribution"])
    sheet.write_row("K1", [0, "name", "spelling", "its first row", 0])

    def put(cell: str, formula: str) -> None:
        sheet.write_formula(cell, formula, value="")

    phase, name, count = (f"TRIM(INDEX({LOG_SHEET}!${column}:${column},ROW()))" for column in "ABC")
    keys = name_formulas.column("key", spellings)
    a, b, c, d, e, m, o = (f"${column}$1:${column}${last_row}" for column in "ABCDEMO")
    for i in range(2, last_row + 1):
        put(f"A{i}", f'IF(L{i}="","",IFERROR(INDEX({keys},INDEX({o},N{i})),""))')
        put(f"B{i}", f'IF({phase}="",B{i - 1},IF(OR(LEFT({phase},2)="fi",LEFT({phase})="1"),1,2))')
        put(f"C{i}", f'IF(A{i}="",0,IFERROR(VALUE({count}),1))')
        put(f"D{i}", f'IF(AND(B{i}=1,C{i}>0),A{i},"")')
        put(f"E{i}", f'E{i - 1}+IF(D{i}="",0,IF(MATCH(D{i},{d},0)=ROW(),1,0))')
        put(f"L{i}", name)
        put(f"M{i}", f'IF(L{i}="","",{name_formulas.searchable(f"L{i}")})')
        put(f"N{i}", f'IF(L{i}="",0,MATCH(M{i},{m},0))')
        put(f"O{i}", f"O{i - 1}+(N{i}=ROW())")
    for i in range(2, species + 2):
        put(f"G{i}", f'IF({i - 1}>$E${last_row},"",MATCH({i - 1},{e},0))')
        put(f"H{i}", f'IF(G{i}="","",SUMIFS({c},{a},INDEX({a},G{i}),{b},1))')
        put(f"I{i}", f'IF(G{i}="","",SUMIFS({c},{a},INDEX({a},G{i}),{b},2))')
        put(f"J{i}", f'IF(G{i}="","",((Progress!$B$4+1)/(I{i}+1)-(Progress!$B$3+1)/(H{i}+1))/Progress!$B$3)')
        put(f"K{i}", f'K{i - 1}+IF(G{i}="",0,IF(I{i}=0,1,0))')


def _progress(book: Workbook, so_far: dict[str, str | float], last_row: int, species: int, spellings: int) -> None:
    sheet = book.add_sheet("Progress", (34, 14, 3, 34, 16, 14, 13))

    def put(cell: str, formula: str, **style: Any) -> None:
        row, column = xl_cell_to_rowcol(cell)
        book.write(sheet, row, column, Formula(formula, so_far.get(cell, "")), **style)

    end, log = species + 1, f"{LOG_SHEET}!$B:$B"
    crowded = f"B5>{species},Working!O{last_row}>{spellings}"
    full = f"OR(COUNTA({log})>COUNTA(INDEX({log},1):INDEX({log},{last_row})),{crowded})"
    keep_going = _KEEP_GOING.format('"&B7&"')
    stage = f'IF(B3=0,"{_NO_SIGHTINGS}",IF(B4=0,"{_NO_FOLLOW_UP}",IF(B7=0,"{COMPLETE}","{keep_going}")))'
    for row, (when, colour) in enumerate([(f'AND($A$1="{COMPLETE}",$A$2="")', "#C6EFCE"), ('$A$2<>""', "#FFE0A3")]):
        sheet.set_row(row, 32)
        sheet.merge_range(row, 0, row, 6, "")
        rule = {"type": "formula", "criteria": when, "format": book.format(bg_color=colour)}
        sheet.conditional_format(row, 0, row, 0, rule)
    put("A1", f'IF({full},"The log is too long for these formulas: upload it",{stage})', bold=True, font_size=16)
    put("A2", name_formulas.doubt(spellings), text_wrap=True, valign="vcenter")
    labels = ["First sample (n)", "Follow-up (m)", "M3", "M4", "Pending species"]
    sheet.write_column("A3", labels, book.format(bold=True))
    put("B3", f"SUMIFS(Working!C2:C{last_row},Working!B2:B{last_row},1)", **cell_style(0))
    put("B4", f"SUMIFS(Working!C2:C{last_row},Working!B2:B{last_row},2)", **cell_style(0))
    put("B5", f"Working!E{last_row}", **cell_style(0))
    put("B6", f'IF(OR(B3=0,B4=0,{full}),"",B5+SUM(Working!J2:J{end}))', **cell_style(2))
    put("B7", f"Working!K{end}", **cell_style(0))
    sheet.write("A9", "Still to find", book.format(**HEADER))
    sheet.write_row("D9", [SPECIES, workbook_format.R, workbook_format.S, "Contribution"], book.format(**HEADER))
    for k, row in enumerate(range(_FIRST_LISTED, _FIRST_LISTED + species), 1):
        pending = f"INDEX(Working!$G$1:$G${end},MATCH({k},Working!$K$1:$K${end},0))"
        put(f"A{row}", f'IF({k}>$B$7,"",INDEX({log},{pending}))')
        put(f"D{row}", f'IF(Working!G{k + 1}="","",INDEX({log},Working!G{k + 1}))')
        put(f"E{row}", f"Working!H{k + 1}", **cell_style(0))
        put(f"F{row}", f"Working!I{k + 1}", **cell_style(0))
        put(f"G{row}", f'IF($B$4=0,"",Working!J{k + 1})', **cell_style(4))


def _progress_so_far(log: FieldLog | None) -> dict[str, str | float]:
    """What the formulas of the Progress sheet give, by cell. Excel's Protected View shows only stored values."""
    if log is None:
        return {"A1": _NO_SIGHTINGS, "B3": 0, "B4": 0, "B5": 0, "B7": 0}
    found = two_phase(log.survey.first, log.survey.follow_up)
    names = log.rows[SPECIES][(log.rows[PHASE] == FIRST_SAMPLE) & (log.rows[COUNT] > 0)].unique()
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
