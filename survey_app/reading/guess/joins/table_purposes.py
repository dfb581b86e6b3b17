"""Which files and sheets hold the survey, and which only describe its sites or its species."""

from collections.abc import Collection
from contextlib import suppress
from dataclasses import replace
from functools import cache

from survey_app.model.survey import SurveyError
from survey_app.options import Options
from survey_app.reading.cells.cell_references import Place
from survey_app.reading.cells.corrections import Files
from survey_app.reading.cells.sources import Sheet
from survey_app.reading.guess.joins.joining import is_named, joined
from survey_app.reading.guess.joins.side_tables import SideTable, join_sites, join_species
from survey_app.reading.guess.sheets.choosing import TableChooser
from survey_app.reading.tables.chosen_table import ChosenTable

# The survey is nearly always the largest file, but a long list of species may be larger.
_LARGEST_TRIED = 2
# A workbook with more sheets than this keeps one for each site or day, so no more are tried as side tables.
_MOST_SIDES = 30
# A file is tried as a side table only if so many first columns, together, differ in each row.
_KEY_AMONG = 5


class TablePurposes:
    """Tells the survey's tables from the side tables that describe its sites or species, and joins the two."""

    def __init__(self, files: Files) -> None:
        self.files, self.chooser = files, TableChooser(files)
        self._side_table = cache(SideTable.of)

    def survey_files(self, options: Options) -> Files:
        """The files and sheets that may hold sightings."""
        gone = {sheet for _, sheets in self.files for sheet in sheets if sheet.describes_units}
        gone = {sheet for sheet in gone if sheet.name != options.sheet}
        for name in filter(None, (options.site_table, options.species_table)):
            gone.update(side.sheet for side in self._side_tables(self.files) if is_named(side, name))
        files = []
        for file, sheets in self.files:
            if left := [sheet for sheet in sheets if sheet not in gone]:
                files.append((file, left))
        if not files:
            raise SurveyError("A table of sites or species is no survey. Add the file that holds the sightings.")
        describing = self._describing_files(files, options) if len(files) > 1 else set()
        return [(file, sheets) for file, sheets in files if file not in describing]

    def survey_tables(self, files: Files, left_out: Collection[str], options: Options) -> list[ChosenTable]:
        """The tables of these `files`, with the side tables of any file that is not `left_out`."""
        tables = self.chooser.among(files).choose(options)
        others = [(file, sheets) for file, sheets in self.files if file not in left_out]
        sides = self._side_tables(others, counted={chosen.place for chosen in tables})
        return joined(tables, sides if options.site_table or options.species_table else sides[:_MOST_SIDES], options)

    def _side_tables(self, files: Files, counted: Collection[Place] = ()) -> list[SideTable]:
        """Each sheet that is not `counted` and holds a table."""
        sides = []
        for file, sheets in files:
            sides += [self._side_table(file, sheet) for sheet in sheets if (file, sheet.name) not in counted]
        return list(filter(None, sides))

    def _describing_files(self, files: Files, options: Options) -> set[str]:
        """The files of one sheet that are tables of another's sites or species, and so are no phase of the survey."""
        by_size = sorted(files, key=lambda file: -sum(sheet.grid.codes.size for sheet in file[1]))
        for survey in by_size[:_LARGEST_TRIED]:
            others = [(file, sheets) for file, sheets in files if file != survey[0] and len(sheets) == 1]
            others = [(file, sheets) for file, sheets in others if not _same_header(sheets[0], survey[1][0])]
            sides = [side for side in self._side_tables(others) if not side.is_matrix and _has_a_key(side)]
            if not sides:
                continue
            with suppress(SurveyError):
                tables = self.chooser.among([survey]).choose(replace(options, follow_up_sheet=None, follow_up_files=()))
                if describing := {side.file for side in sides if _describes(side, tables[0], options)}:
                    return describing
        return set()


def _same_header(sheet: Sheet, other: Sheet) -> bool:
    """Such files are parts of one survey. A title that they share would not fill the row."""
    return sheet.opening == other.opening and all(sheet.opening)


def _has_a_key(side: SideTable) -> bool:
    columns = tuple(range(min(side.table.width, _KEY_AMONG)))
    return len(columns) > 1 and side.is_key(columns)


def _describes(side: SideTable, survey: ChosenTable, options: Options) -> bool:
    if side.table.labels == survey.table.labels:
        return False
    if options.site_table is None and join_sites(side, survey, named=False):
        return True
    return options.species_table is None and join_species(side, survey, named=False) is not None
