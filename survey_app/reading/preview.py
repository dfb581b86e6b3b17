"""As much as is known of how a file is being read, even where reading fails, so that the user can correct it."""

from contextlib import suppress
from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from survey_app.options import Options
from survey_app.reading.files.grid import letter
from survey_app.reading.files.sources import Sheet
from survey_app.reading.layout.bounds import find_table
from survey_app.reading.layout.roles import Roles, named_field
from survey_app.reading.layout.table import Table
from survey_app.reading.reader import Reader, Reading
from survey_app.reading.records.extraction import label
from survey_app.reading.words import squash
from survey_app.survey import SurveyError

_ROWS, _COLUMNS = 30, 40


@dataclass
class Preview:
    sheets: list[str] = field(default_factory=list)
    sheet: Sheet | None = None
    follow_up_sheet: str | None = None
    table: Table | None = None
    roles: Roles | None = None

    def cells(self) -> tuple[pd.DataFrame, list[str]]:
        """The top of the sheet, with each column's letter and role as its name; and the columns that have a role."""
        assert self.sheet is not None
        grid, marks = self.sheet.grid, {}
        if self.table and (roles := self.roles):
            for column in roles.counts:
                phase = roles.phase.text(column).lower() if roles.phase and roles.phase.across else ""
                marks[int(self.table.body.columns[column])] = phase or "count"
            for role in ("visit", "site", "time", "date", "phase", "species"):
                if (source := getattr(roles, role)) and not source.across:
                    for part in self.table.keyed([squash(name) for name in source.name.split(" + ")]):
                        marks[int(self.table.body.columns[part])] = role
                    marks[source.line] = role
        names = {n: f"{letter(n)} · {marks[n]}" if n in marks else letter(n) for n in grid.columns[:_COLUMNS].tolist()}
        top = int(np.searchsorted(grid.rows, self.table.header_rows[0])) if self.table and self.table.header_rows else 0
        rows = range(max(top - 3, 0), min(top + _ROWS, len(grid.rows)))
        cells = [grid.strings(grid.codes[row, :_COLUMNS]) for row in rows]
        table = pd.DataFrame(cells, index=grid.rows[rows], columns=list(names.values()))
        return table, [name for number, name in names.items() if number in marks]

    def categories(self, dated: bool = False) -> list[str]:
        """What the rows can be filtered by or, with `dated`, grouped by."""
        if not (self.table and self.roles):
            return []
        roles, counts = self.roles, set(self.roles.counts)
        names = [name for c, name in enumerate(self.table.labels) if c not in counts and name != roles.species.name]
        names = [attribute.name for attribute in roles.attributes] + names
        if roles.site:
            own = roles.site.name if roles.site.name in names else "site"
            names = [own, *names]
        taken = {name.casefold() for name in names}
        return list(dict.fromkeys(names + [p for p in ("year", "month") if dated and roles.date and p not in taken]))

    def values(self, name: str, most: int = 2000) -> list[str]:
        """A category's values."""
        assert self.table is not None and self.roles is not None
        source = named_field(self.table, self.roles, name) or self.table.column(self.table.require(name))
        index = source.index[self.roles.counts] if source.across else source.index[self.table.data_rows]
        return sorted(
            {label(text) for text in source.values.take(np.unique(index)[:most]).to_pylist()},
            key=lambda t: (len(t) * t.isdigit(), t),
        )


def preview(reader: Reader, options: Options) -> Preview:
    found = Preview()
    with suppress(SurveyError):
        sheets = reader.sheets(options)[0][1]
        found.sheets = [sheet.name for sheet in sheets]
        try:
            chosen = reader.tables(options)
        except SurveyError:
            named = [sheet for sheet in sheets if sheet.name == options.sheet]
            found.sheet = max(named or sheets, key=lambda sheet: len(sheet.grid.rows), default=None)
            found.follow_up_sheet = options.follow_up_sheet
            found.table = find_table(found.sheet.grid, options) if found.sheet else None
        else:
            found.sheet, found.table, found.roles = chosen[0].sheet, chosen[0].table, chosen[0].roles
            found.follow_up_sheet = chosen[-1].sheet.name if chosen[-1].phase == 2 else None
    return found


def left_out_rows(reading: Reading, most: int = 1000) -> pd.DataFrame:
    """The first rows left out for each reason, with what they hold."""
    rows = []
    for one, account in zip(reading.tables, reading.sightings.left_out, strict=True):
        body = one.table.body
        for item in account:
            for number, row in zip(
                item.rows[:most].tolist(), np.searchsorted(body.rows, item.rows[:most]), strict=True
            ):
                rows.append((one.sheet.name, number, item.reason, " | ".join(body.strings(body.codes[row, :12]))))
    table = pd.DataFrame(rows, columns=["Sheet", "Row", "Reason", "Cells"])
    return table if len(reading.tables) > 1 else table.drop(columns="Sheet")
