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
from survey_app.reading.reader import Reader
from survey_app.reading.reading import Reading
from survey_app.reading.recipe import options_for
from survey_app.reading.tables.chosen_table import ChosenTable
from survey_app.reading.tables.column_roles import Lookup, named_field

# Enough of a row to recognise it by.
_CELLS_SHOWN = 12


@dataclass(eq=False)
class SheetPreview:
    """A sheet, and what the reader made of it.

    `places` lists every sheet of every file. `chosen` is set if the sheet is counted, and `left_out`, `unit` and
    `effort` if its rows could be read too. A table of sites or species has the option that names it in `describes`.
    """

    file: str
    sheet: Sheet
    places: list[Place]
    chosen: ChosenTable | None = None
    left_out: list[LeftOut] | None = None
    unit: tuple[str, ...] = ()
    effort: tuple[str, ...] = ()
    describes: str = ""
    lookup: Lookup | None = None

    @property
    def place(self) -> Place:
        return self.file, self.sheet.name

    @property
    def has_siblings(self) -> bool:
        return sum(file == self.file for file, _ in self.places) > 1

    @cached_property
    def headers(self) -> dict[int, str]:
        """By each column's number, if the sheet is in use."""
        use = self.chosen or self.lookup
        return dict(zip(use.table.body.columns.tolist(), use.table.labels, strict=True)) if use else {}

    @cached_property
    def prefix(self) -> str:
        """What a reference to its rows, columns or cells starts with, so that it never reaches another sheet."""
        return prefix_of(self.place, self.places)

    def on_sheet(self, references: Iterable[str]) -> tuple[str, ...]:
        """The references that reach this sheet, without their prefix."""
        return on_table(references, self.place, self.places)

    def own(self, options: Options) -> Options:
        """The options as they stand for this sheet."""
        return options_for(options, self.place, self.places)

    def categories(self) -> list[str]:
        """What its rows can be filtered by."""
        assert self.chosen
        roles = self.chosen.roles
        names = [attribute.name for attribute in roles.attributes]
        names += self.chosen.columns_beside(roles.species).values()
        if roles.site:
            names.insert(0, roles.site.name if roles.site.name in names else "site")
        return list(dict.fromkeys(names))

    def values(self, name: str, most: int = 2000) -> list[str]:
        """A category's values."""
        assert self.chosen
        table, roles = self.chosen.table, self.chosen.roles
        source = named_field(table, roles, name) or table.column(table.require(name))
        index = source.index[roles.counts] if source.across else source.index[table.data_rows]
        values = {label(text) for text in source.values.take(np.unique(index)[:most]).to_pylist()}
        return sorted(values, key=lambda text: (len(text) if text.isdigit() else 0, text))  # 9 before 10


@dataclass
class Preview:
    sheets: list[SheetPreview] = field(default_factory=list)

    @property
    def counted(self) -> list[SheetPreview]:
        return [view for view in self.sheets if view.chosen]

    def twins(self, view: SheetPreview) -> list[SheetPreview]:
        """Tables with the very same headers are parts of one survey, so they take a choice together."""
        headers = list(view.headers.values())
        return [other for other in self.counted if list(other.headers.values()) == headers] or [view]

    def can_be_set(self, view: SheetPreview) -> bool:
        """Whether the sheet is counted or, in a file that could not be read, might be."""
        return bool(view.chosen) or not (view.describes or any(other.file == view.file for other in self.counted))


def preview(reader: Reader, options: Options) -> Preview:
    """Each stage of the reader adds to the preview, until one refuses."""
    views: dict[Place, SheetPreview] = {}
    with suppress(SurveyError):
        sheets = {(file, sheet.name): sheet for file, of_file in reader.purposes(options).files for sheet in of_file}
        places = list(sheets)
        views = {place: SheetPreview(place[0], sheet, places) for place, sheet in sheets.items()}
        tables = reader.tables(options)
        for chosen in tables:
            views[chosen.place].chosen = chosen
        for option in ("site_table", "species_table"):
            if lookup := getattr(tables[0].roles, option):
                view = views[lookup.file, lookup.sheet.name]
                view.describes, view.lookup = option, lookup
        sightings = reader.sightings(options)
        for view in views.values():
            view.effort = sightings.effort_columns  # which may stand in a table of sites
        for chosen, left_out, columns in zip(tables, sightings.left_out, sightings.sampled_by, strict=True):
            view = views[chosen.place]
            view.left_out, (view.unit, view.effort) = left_out, columns
    return Preview(list(views.values()))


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
