"""The app's own workbooks, which are read with no guessing."""

import json
from collections import defaultdict
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from survey_app import workbook_format as book
from survey_app.model.design import SITE, Design, Effort, unit_table
from survey_app.model.survey import Floats, Ints, Notice, SurveyError
from survey_app.phrases import quoted
from survey_app.reading.cells.sources import Sheet, find_sheet
from survey_app.reading.guess.roles.time_and_place import with_context
from survey_app.reading.recipe import Recipe
from survey_app.reading.tables.chosen_table import ChosenTable
from survey_app.reading.tables.column_roles import ColumnRoles, StoredSurvey
from survey_app.reading.tables.table import HEADERS, Field, Table

# The facts that say how to read a workbook are within this many rows of its About sheet.
_FACT_ROWS = 60
_DATA_SHEETS = {
    book.FIELD_WORKBOOK: book.LOG_SHEET,
    book.REPORT_WORKBOOK: book.SPECIES_SHEET,
}
Settings = dict[str, list[Any]]


def own_workbook(file: str, sheets: list[Sheet], name: str | None) -> ChosenTable | None:
    """A field workbook or an exported report, or None for any other file."""
    facts = about_facts(sheets)
    kind, version = facts.get(book.KIND, ""), facts.get(book.VERSION)
    data_sheet, is_report = _DATA_SHEETS.get(kind), kind == book.REPORT_WORKBOOK
    if holds_its_survey(facts):
        return stored_log(file, sheets) if name in (None, book.LOG_SHEET) else None
    by_units = is_report and version == str(book.UNITS_VERSION)
    if by_units:
        data_sheet = book.LOG_SHEET  # r and s alone would lose which species shared a unit
    if data_sheet is None or name not in (None, data_sheet):
        return None
    if version != str(book.FORMAT_VERSION) and not by_units:
        raise SurveyError(f"{file} was made by a newer survey-app. Update the app to open it.")
    sheet = find_sheet(file, sheets, data_sheet)
    if len(sheet.grid.rows) < 2:
        raise SurveyError(f"{sheet.grid.place} has no sightings yet. Fill it in, and save it.")
    table = Table.whole(sheet.grid, verbatim=True)
    species = table.column(table.require(book.SPECIES))
    if is_report and not by_units:
        titles = {book.R: book.FIRST_SAMPLE, book.S: book.FOLLOW_UP}
        phase = Field.of(HEADERS, [titles.get(label, "") for label in table.labels], across=True)
        roles = with_context(table, ColumnRoles("tally", species, table.require_all(titles)), Recipe())
        roles = replace(roles, phase=phase)
    else:
        recipe = Recipe(phase=book.PHASE, site=book.UNIT if by_units else None)
        roles = with_context(table, ColumnRoles("log", species, [table.require(book.COUNT)]), recipe)
    return ChosenTable(
        sheet,
        table,
        roles,
        is_report=is_report,
        ran_on=facts.get(book.BY_THE_RULE) == "no",
        counted=facts.get(book.COUNTED) != "no",
        first_in_order=facts.get(book.ORDERED) != "no" and not by_units,
        by_units=by_units,
        predates_tidying=not is_report and book.TIDIED not in facts,
        made_from=tuple(facts.get(book.MADE_FROM, "").split()),
    )


def holds_its_survey(facts: dict[str, str]) -> bool:
    is_report = facts.get(book.KIND) == book.REPORT_WORKBOOK
    return is_report and facts.get(book.VERSION) == str(book.RECORDS_VERSION)


def about_facts(sheets: list[Sheet]) -> dict[str, str]:
    """The names and values on the About sheet, if there is one."""
    about = next((sheet.grid for sheet in sheets if sheet.name == book.ABOUT_SHEET), None)
    if about is None:
        return {}
    rows = map(about.row, range(min(len(about.rows), _FACT_ROWS)))
    return {row[0]: row[1] for row in rows if len(row) > 1}


def settings_in(file: str, sheets: list[Sheet]) -> Settings:
    """Each setting's values."""
    sheet = next((sheet for sheet in sheets if sheet.name == book.SETTINGS_SHEET), None)
    if sheet is None:
        raise SurveyError(
            f"{file} is a report without its records: they were too many for Excel, or their sheets have been deleted. "
            "Open the survey's own files instead."
        )
    settings = defaultdict(list)
    for row in range(1, len(sheet.grid.rows)):
        try:
            name, value = sheet.grid.row(row)[:2]
            settings[name].append(json.loads(value))
        except ValueError:
            raise SurveyError(
                f"{sheet.grid.place}, row {sheet.grid.rows[row]} has been changed. Undo that, or export it again."
            ) from None
    return settings


def stored_log(file: str, sheets: list[Sheet]) -> ChosenTable:
    settings = settings_in(file, sheets)
    try:
        return _stored_log({sheet.name: sheet for sheet in sheets}, settings)
    except SurveyError:
        raise
    except (LookupError, TypeError, ValueError):
        raise SurveyError(
            f"{file} lacks part of the sheets “{book.LOG_SHEET}”, “{book.UNITS_SHEET}” or “{book.SETTINGS_SHEET}”, "
            "which hold its survey. Undo any change to them, or export it again."
        ) from None


def _stored_log(sheets: dict[str, Sheet], settings: Settings) -> ChosenTable:
    log, (facts,) = Table.whole(sheets[book.LOG_SHEET].grid, verbatim=True), settings[book.READING]
    columns = {header: log.column(place) for place, header in enumerate(log.labels)}
    groups, has_no_group = _groups(log, settings)
    roles = ColumnRoles(
        "log",
        columns[book.SPECIES],
        [log.labels.index(book.COUNT)],
        phase=columns.get(book.PHASE),
        date=columns.get(book.DATE),
        attributes=groups,
    )
    design, unit = None, np.full(log.height, -1)
    if settings[book.DESIGN]:
        units = Table.whole(sheets[book.UNITS_SHEET].grid, verbatim=True)
        design, unit = _design(units, settings[book.DESIGN][0]), _unit_of_each_row(log, units)
        roles = _with_design(roles, design, units, unit)
    visits = _numbers(columns[book.VISIT]) if book.VISIT in columns else np.full(log.height, np.nan)
    stored = StoredSurvey(
        design,
        unit,
        visit=np.nan_to_num(visits, nan=-1).astype(np.int64),
        has_no_group=has_no_group,
        orders={int(phase): order for phase, order in facts["orders"].items()},
        sorted_by_name=facts["sorted_by_name"],
        groups=[tuple(parts) for parts in settings[book.ORDER_OF_GROUPS]],
        details=_details(sheets.get(book.NAMES_SHEET)),
    )
    notices = [Notice("filtered", f"The report was exported under a filter. {text}.") for text in settings[book.FILTER]]
    return ChosenTable(
        sheets[book.LOG_SHEET],
        log,
        replace(roles, stored=stored),
        notices=notices,
        is_report=True,
        ran_on=facts["ran_on"],
        counted=facts["counted"],
        by_units=facts["by_units"],
    )


def _numbers(column: Field) -> Floats:
    return column.map(lambda text: float(text or "nan"))


def _groups(log: Table, settings: Settings) -> tuple[list[Field], np.ndarray]:
    """A field for each column of the grouping; and the rows of no group, which for now take another's."""
    fields, has_no_group = [], np.zeros(log.height, dtype=bool)
    places = [place for place, header in enumerate(log.labels) if header.startswith(book.GROUPED_BY)]
    for name, place in zip(settings["by"], places, strict=True):
        column = log.column(place)
        has_no_group |= column.index == 0
        fields.append(Field(name, column.index.clip(min=1), column.values))
    return fields, has_no_group


def _design(units: Table, facts: dict[str, Any]) -> Design:
    def texts(place: int) -> pd.Series:
        return pd.Series(units.column(place).texts(), dtype="str")

    first = units.width - len(facts["attributes"])
    attributes = {name: texts(place) for place, name in enumerate(facts["attributes"], first)}
    numbers = {units.labels[place]: _numbers(units.column(place)) for place in range(1, first)}
    effort = None
    if "effort" in facts:
        name, about = facts["effort"]
        effort = Effort(numbers[book.EFFORT], name, about, numbers.get(book.START), numbers.get(book.END))
    columns, site_header = tuple(facts["columns"]), facts["site_header"]
    return Design(unit_table(texts(0), attributes), facts["noun"], facts["about"], columns, site_header, effort)


def _unit_of_each_row(log: Table, units: Table) -> Ints:
    numbers = {label: number for number, label in enumerate(units.column(0).texts())}
    labels = log.column(log.labels.index(book.UNIT))
    unit = labels.map(lambda label: numbers.get(label, -1))
    if (unit < 0).any():
        row = int(np.argmin(unit))
        raise SurveyError(
            f"{log.place}, cell {log.cell(labels, row)}: {quoted(labels.text(row))} is not on the sheet "
            f"“{book.UNITS_SHEET}”. Correct it, or add that unit there."
        )
    return unit


def _with_design(roles: ColumnRoles, design: Design, units: Table, unit: Ints) -> ColumnRoles:
    """Each record takes its unit's attributes, so that the survey can be grouped and filtered anew."""

    def of_records(name: str, texts: list[str]) -> Field:
        values = Field.of(name, texts)
        return replace(values, index=values.index[unit])

    fields = {name: of_records(design.header(name), texts.tolist()) for name, texts in design.attributes.items()}
    sizes = None
    if units.labels[1:2] == [book.SIZE]:
        sizes = of_records(book.SIZE, units.column(1).texts())
    return replace(roles, site=fields.get(SITE), attributes=[*roles.attributes, *fields.values()], unit_sizes=sizes)


def _details(sheet: Sheet | None) -> dict[str, dict[str, str]]:
    if sheet is None:
        return {}
    table = Table.whole(sheet.grid, verbatim=True)
    names, *columns = (table.column(place) for place in range(table.width))
    details = {}
    for column in columns:
        details[column.name] = {name: text for name, text in zip(names.texts(), column.texts(), strict=True) if text}
    return details
