"""As much as is known of how a file is being read, even where reading fails, so that the user can correct it."""

from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
import pandas as pd

from survey_app.model.survey import SurveyError
from survey_app.options import Options
from survey_app.reading.apply.records.categories import label
from survey_app.reading.apply.records.ledger import LeftOut
from survey_app.reading.cells.cell_references import Place, on_table, prefix_of
from survey_app.reading.cells.sources import Sheet
from survey_app.reading.guess.tables.bounds import propose_tables
from survey_app.reading.reader import Reader
from survey_app.reading.reading import Reading
from survey_app.reading.recipe import Recipe
from survey_app.reading.tables.chosen_table import ChosenTable
from survey_app.reading.tables.column_roles import ColumnRoles, named_field
from survey_app.reading.tables.table import Table

# Enough of a row to recognise it by.
_CELLS_SHOWN = 12


@dataclass(eq=False)
class SheetPreview:
    """A sheet, and what the reader made of it.

    `places` lists every sheet of every file. `chosen` is set if the sheet is counted, and `left_out` if its rows
    could be read too. `further_roles` marks, by their numbers, the columns of units and effort, and a table's key.
    """

    file: str
    sheet: Sheet
    places: list[Place]
    chosen: ChosenTable | None = None
    left_out: list[LeftOut] | None = None
    further_roles: dict[int, str] = field(default_factory=dict)

    @property
    def has_siblings(self) -> bool:
        return sum(file == self.file for file, _ in self.places) > 1

    @cached_property
    def prefix(self) -> str:
        """What a reference to its rows, columns or cells starts with, so that it never reaches another sheet."""
        return prefix_of((self.file, self.sheet.name), self.places)

    def on_sheet(self, references: Iterable[str]) -> tuple[str, ...]:
        """The references that reach this sheet, without their prefix."""
        return on_table(references, (self.file, self.sheet.name), self.places)


@dataclass
class Preview:
    """`sheet`, `table` and `roles` are those of the first table read or, where none could be, the likeliest."""

    sheets: list[SheetPreview] = field(default_factory=list)
    sheet: Sheet | None = None
    follow_up_sheet: str | None = None
    table: Table | None = None
    roles: ColumnRoles | None = None
    unit_columns: tuple[str, ...] = ()

    @property
    def counted(self) -> list[SheetPreview]:
        return [view for view in self.sheets if view.chosen]

    @property
    def describing_files(self) -> dict[str, str]:
        """Each file that only describes the survey, with the option that names its kind of table."""
        counted = {view.file for view in self.counted}
        lookups = {option: getattr(self.roles, option, None) for option in ("site_table", "species_table")}
        return {lookup.file: option for option, lookup in lookups.items() if lookup and lookup.file not in counted}

    def categories(self) -> list[str]:
        """What the rows can be filtered by."""
        if not (self.table and self.roles):
            return []
        roles, counts = self.roles, set(self.roles.counts)
        names = [name for c, name in enumerate(self.table.labels) if c not in counts and name != roles.species.name]
        names = [attribute.name for attribute in roles.attributes] + names
        if roles.site:
            names.insert(0, roles.site.name if roles.site.name in names else "site")
        return list(dict.fromkeys(names))

    def values(self, name: str, most: int = 2000) -> list[str]:
        """A category's values."""
        assert self.table is not None and self.roles is not None
        source = named_field(self.table, self.roles, name) or self.table.column(self.table.require(name))
        index = source.index[self.roles.counts] if source.across else source.index[self.table.data_rows]
        values = {label(text) for text in source.values.take(np.unique(index)[:most]).to_pylist()}
        return sorted(values, key=lambda text: (len(text) if text.isdigit() else 0, text))  # 9 before 10


def preview(reader: Reader, options: Options) -> Preview:
    """Each stage of the reader adds to the preview, until one refuses."""
    known = Preview()
    with suppress(SurveyError):
        files = reader.sheets(options)
        places = [(file, sheet.name) for file, sheets in files for sheet in sheets]
        known.sheets = [SheetPreview(file, sheet, places) for file, sheets in files for sheet in sheets]
        try:
            tables = reader.tables(options)
        except SurveyError:
            _, of_first_file = files[0]
            named = [sheet for sheet in of_first_file if sheet.name == options.sheet]
            known.sheet = max(named or of_first_file, key=lambda sheet: len(sheet.grid.rows), default=None)
            known.follow_up_sheet = options.follow_up_sheet
            if known.sheet:
                known.table, _ = propose_tables(known.sheet.grid, Recipe.of(options, ("", ""), ()))[0]
            return known
        known.sheet, known.table, known.roles = tables[0].sheet, tables[0].table, tables[0].roles
        known.follow_up_sheet = tables[-1].sheet.name if tables[-1].phase == 2 else None
        for view in known.sheets:
            view.chosen = next((chosen for chosen in tables if _is_on(chosen, view)), None)
        sightings = reader.sightings(options)
        known.unit_columns = sightings.design.columns if sightings.design else ()
        left_out = dict(zip(tables, sightings.left_out, strict=True))
        for view in known.sheets:
            view.left_out = left_out[view.chosen] if view.chosen else None
            view.further_roles = _further_roles(view, known, sightings.effort_columns)
    return known


def _further_roles(view: SheetPreview, known: Preview, effort: tuple[str, ...]) -> dict[int, str]:
    roles = known.roles
    assert roles
    table, marks = view.chosen.table if view.chosen else None, {}
    for lookup, what in ((roles.site_table, "site"), (roles.species_table, "species")):
        if lookup and lookup.sheet is view.sheet:
            table = lookup.table
            marks = dict.fromkeys(lookup.key_columns, f"joins each {what}")
    if table is None:
        return {}
    for role, headers in (("sample unit", known.unit_columns), ("effort", effort)):
        marks = {table.labels.index(header): role for header in headers if header in table.labels} | marks
    return {int(table.body.columns[column]): role for column, role in marks.items()}


def _is_on(table: ChosenTable, view: SheetPreview) -> bool:
    return table.sheet is view.sheet or (table.file, table.sheet.name) == (view.file, view.sheet.name)


def left_out_rows(reading: Reading, most: int = 1000) -> pd.DataFrame:
    """The first rows left out for each reason, with what they hold."""
    rows = []
    for chosen, of_table in zip(reading.tables, reading.sightings.left_out, strict=True):
        body = chosen.table.body
        for left_out in of_table:
            for position in left_out.positions[:most]:
                cells = " | ".join(body.strings(body.codes[position, :_CELLS_SHOWN]))
                rows.append((chosen.sheet.name, int(body.rows[position]), left_out.reason, cells))
    table = pd.DataFrame(rows, columns=["Sheet", "Row", "Reason", "Cells"])
    return table if len(reading.tables) > 1 else table.drop(columns="Sheet")
