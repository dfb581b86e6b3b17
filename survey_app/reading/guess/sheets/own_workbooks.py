"""The app's own workbooks, which are read with no guessing."""

from survey_app import workbook_format
from survey_app.model.survey import SurveyError
from survey_app.reading.cells.sources import Sheet
from survey_app.reading.guess.candidates.candidate import Placing
from survey_app.reading.guess.candidates.proposals import propose
from survey_app.reading.guess.profiling.profile import Profile
from survey_app.reading.guess.roles.assigning import assign_roles
from survey_app.reading.guess.sheets.report_workbook import stored_log, whole_table
from survey_app.reading.guess.sheets.sheet_names import find_sheet
from survey_app.reading.recipe import Recipe
from survey_app.reading.tables.chosen_table import ChosenTable

# The facts that say how to read a workbook are within this many rows of its About sheet.
_FACT_ROWS = 60
_DATA_SHEETS = {
    workbook_format.FIELD_WORKBOOK: workbook_format.LOG_SHEET,
    workbook_format.REPORT_WORKBOOK: workbook_format.SPECIES_SHEET,
}


def own_workbook(file: str, sheets: list[Sheet], name: str | None) -> ChosenTable | None:
    """A field workbook or an exported report, or None for any other file."""
    facts = about_facts(sheets)
    kind, version = facts.get(workbook_format.KIND, ""), facts.get(workbook_format.VERSION)
    data_sheet, is_report = _DATA_SHEETS.get(kind), kind == workbook_format.REPORT_WORKBOOK
    if holds_its_survey(facts):
        return stored_log(file, sheets) if name in (None, workbook_format.LOG_SHEET) else None
    by_units = is_report and version == str(workbook_format.UNITS_VERSION)
    if by_units:
        data_sheet = workbook_format.LOG_SHEET  # r and s alone would lose which species shared a unit
    if data_sheet is None or name not in (None, data_sheet):
        return None
    if version != str(workbook_format.FORMAT_VERSION) and not by_units:
        raise SurveyError(f"{file} was made by a newer survey-app. Update the app to open it.")
    sheet = find_sheet(file, sheets, data_sheet)
    if len(sheet.grid.rows) < 2:
        raise SurveyError(f"{sheet.grid.place} has no sightings yet. Fill it in, and save it.")
    table = whole_table(sheet)
    if is_report and not by_units:
        recipe = Recipe(
            species=workbook_format.SPECIES,
            first_column=(workbook_format.R,),
            follow_up_column=(workbook_format.S,),
            sample_column=(workbook_format.R, workbook_format.S),
        )
    else:
        site = workbook_format.UNIT if by_units else None
        recipe = Recipe(
            layout="log",
            species=workbook_format.SPECIES,
            count=workbook_format.COUNT,
            phase=workbook_format.PHASE,
            site=site,
        )
    (candidate,) = propose(Profile(table, presence=False), Placing(sheet.name, 0, hidden=False), recipe)
    return ChosenTable(
        sheet,
        *assign_roles(candidate, recipe),
        is_report=is_report,
        ran_on=facts.get(workbook_format.BY_THE_RULE) == "no",
        counted=facts.get(workbook_format.COUNTED) != "no",
        first_in_order=facts.get(workbook_format.ORDERED) != "no" and not by_units,
        by_units=by_units,
        predates_tidying=not is_report and workbook_format.TIDIED not in facts,
        made_from=tuple(facts.get(workbook_format.MADE_FROM, "").split()),
    )


def holds_its_survey(facts: dict[str, str]) -> bool:
    is_report = facts.get(workbook_format.KIND) == workbook_format.REPORT_WORKBOOK
    return is_report and facts.get(workbook_format.VERSION) == str(workbook_format.RECORDS_VERSION)


def about_facts(sheets: list[Sheet]) -> dict[str, str]:
    """The names and values on the About sheet, if there is one."""
    about = next((sheet.grid for sheet in sheets if sheet.name == workbook_format.ABOUT_SHEET), None)
    if about is None:
        return {}
    rows = map(about.row, range(min(len(about.rows), _FACT_ROWS)))
    return {row[0]: row[1] for row in rows if len(row) > 1}
