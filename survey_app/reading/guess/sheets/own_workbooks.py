"""The app's own workbooks, which are read with no guessing."""

import json
from collections import defaultdict
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from survey_app import workbook_format as book
from survey_app.model.design import SITE, Design, Effort, unit_table
from survey_app.model.survey import Ints, Notice, SurveyError
from survey_app.phrases import quoted
from survey_app.reading.cells.sources import Sheet, find_sheet
from survey_app.reading.guess.roles.time_and_place import with_context
from survey_app.reading.recipe import Recipe
from survey_app.reading.tables.chosen_table import ChosenTable
from survey_app.reading.tables.column_roles import ColumnRoles, StoredSurvey
from survey_app.reading.tables.table import HEADERS, Field, Table

# The facts that say how to read a workbook are within this many rows of its About sheet.
_FACT_ROWS = 60
Settings = dict[str, list[Any]]


def own_workbook(file: str, sheets: list[Sheet], name: str | None) -> ChosenTable | None:
    """A field workbook or an exported report, or None for any other file."""
    facts = about_facts(sheets)
    if holds_its_survey(facts):
        return _stored_log(file, sheets) if name in (None, book.LOG_SHEET) else None
    is_report = facts.get(book.KIND) == book.REPORT_WORKBOOK
    by_units = is_report and facts.get(book.VERSION) == str(book.UNITS_VERSION)
    is_tally = is_report and not by_units  # r and s alone would lose which species shared a unit
    data_sheet = book.SPECIES_SHEET if is_tally else book.LOG_SHEET
    if not (is_report or facts.get(book.KIND) == book.FIELD_WORKBOOK) or name not in (None, data_sheet):
        return None
    if facts.get(book.VERSION) != str(book.FORMAT_VERSION) and not by_units:
        raise SurveyError(f"{file} was made by a newer survey-app. Update the app to open it.")
    sheet = find_sheet(file, sheets, data_sheet)
    if len(sheet.grid.rows) < 2:
        raise SurveyError(f"{sheet.grid.place} has no sightings yet. Fill it in, and save it.")
    table = Table.whole(sheet.grid, verbatim=True)
    species = table.column(table.require(book.SPECIES))
    if is_tally:
        titles = {book.R: book.FIRST_SAMPLE, book.S: book.FOLLOW_UP}
        phase = Field.of(HEADERS, [titles.get(label, "") for label in table.labels], across=True)
        roles = ColumnRoles("tally", species, table.require_all(titles), phase)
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
    return (facts.get(book.KIND), facts.get(book.VERSION)) == (book.REPORT_WORKBOOK, str(book.RECORDS_VERSION))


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


def _stored_log(file: str, sheets: list[Sheet]) -> ChosenTable:
    settings, by_name = settings_in(file, sheets), {sheet.name: sheet for sheet in sheets}
    notices = [Notice("filtered", f"The report was exported under a filter. {text}.") for text in settings[book.FILTER]]
    try:
        log = Table.whole(by_name[book.LOG_SHEET].grid, verbatim=True)
        roles = _stored_roles(log, by_name, settings)
        facts = {name: settings[book.READING][0][name] for name in ("ran_on", "counted", "by_units")}
    except SurveyError:
        raise
    except (LookupError, TypeError, ValueError):
        raise SurveyError(
            f"{file} lacks part of the sheets “{book.LOG_SHEET}”, “{book.UNITS_SHEET}” or “{book.SETTINGS_SHEET}”, "
            "which hold its survey. Undo any change to them, or export it again."
        ) from None
    return ChosenTable(by_name[book.LOG_SHEET], log, roles, notices=notices, is_report=True, **facts)


def _stored_roles(log: Table, sheets: dict[str, Sheet], settings: Settings) -> ColumnRoles:
    (facts,), columns = settings[book.READING], _columns(log)
    roles = ColumnRoles(
        "log", columns[book.SPECIES], [log.labels.index(book.COUNT)], columns.get(book.PHASE), columns.get(book.DATE)
    )
    has_no_group = np.zeros(log.height, dtype=bool)
    groups = [column for header, column in columns.items() if header.startswith(book.GROUPED_BY)]
    for name, column in zip(settings["by"], groups, strict=True):
        has_no_group |= column.index == 0
        roles.attributes.append(Field(name, column.index.clip(min=1), column.values))  # for now, in another's group
    design, unit = None, np.full(log.height, -1)
    if settings[book.DESIGN]:
        units = Table.whole(sheets[book.UNITS_SHEET].grid, verbatim=True)
        design, unit = _design(units, settings[book.DESIGN][0]), _unit_of_each_row(log, units)
        roles = _with_design(roles, design, units, unit)
    visit = columns[book.VISIT].map(lambda text: int(text or -1)) if book.VISIT in columns else np.full(log.height, -1)
    details: dict[str, dict[str, str]] = {}
    if book.NAMES_SHEET in sheets:
        names, *others = _columns(Table.whole(sheets[book.NAMES_SHEET].grid)).values()
        for other in others:
            details[other.name] = {name: text for name, text in zip(names.texts(), other.texts(), strict=True) if text}
    orders = {int(phase): order for phase, order in facts["orders"].items()}
    in_order = [tuple(parts) for parts in settings[book.ORDER_OF_GROUPS]]
    stored = StoredSurvey(design, unit, visit, has_no_group, orders, facts["sorted_by_name"], in_order, details)
    return replace(roles, stored=stored)


def _columns(table: Table) -> dict[str, Field]:
    return {header: table.column(place) for place, header in enumerate(table.labels)}


def _design(units: Table, facts: dict[str, Any]) -> Design:
    """The sheet has the units' labels, then some numbers, and then the attributes."""
    labels, *others = (pd.Series(column.texts(), dtype="str", name=name) for name, column in _columns(units).items())
    first = len(others) - len(facts["attributes"])
    numbers = {texts.name: texts.replace("", "nan").to_numpy(dtype=float) for texts in others[:first]}
    effort = None
    if "effort" in facts:
        name, about = facts["effort"]
        effort = Effort(numbers[book.EFFORT], name, about, numbers.get(book.START), numbers.get(book.END))
    table = unit_table(labels.rename(None), dict(zip(facts["attributes"], others[first:], strict=True)))
    return Design(table, facts["noun"], facts["about"], tuple(facts["columns"]), facts["site_header"], effort)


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
    sizes = of_records(book.SIZE, units.column(1).texts()) if units.labels[1:2] == [book.SIZE] else None
    return replace(roles, site=fields.get(SITE), attributes=[*roles.attributes, *fields.values()], unit_sizes=sizes)
