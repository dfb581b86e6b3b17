"""What the layout stage hands on: the tables to read, and what to ask about them."""

from dataclasses import dataclass, field, replace

from survey_app import workbook_format
from survey_app.model.survey import Ints, Notice, Question
from survey_app.options import Options
from survey_app.reading.cells.cell_references import Place
from survey_app.reading.cells.sources import Sheet
from survey_app.reading.recipe import Recipe
from survey_app.reading.tables.column_roles import ColumnRoles
from survey_app.reading.tables.table import Field, Table


@dataclass(frozen=True, eq=False)
class ChosenTable:
    """A table to read, and how.

    `recipe` holds what the user chose for it, and `roles` what the reader made of the rest.
    `phase` is 1 or 2 where the whole table is one phase. A file's first table carries the file's `questions`, which
    are all the close calls: the reader later drops those whose answers give the same survey. It also lists the
    file's `other_sheets` that hold a table and are not counted. The fields from
    `is_report` to `made_from` are set only by the app's own workbooks.
    `repeated` has the addresses of the entries that are counted in another file, and `first_sample` of those that are
    counted here in place of a first sample's.
    """

    sheet: Sheet
    table: Table
    roles: ColumnRoles
    recipe: Recipe = field(default_factory=Recipe)
    phase: int = 0
    notices: list[Notice] = field(default_factory=list)
    questions: list[Question] = field(default_factory=list)
    other_sheets: list[str] = field(default_factory=list)
    is_report: bool = False
    ran_on: bool = False
    counted: bool = True
    first_in_order: bool = True
    by_units: bool = False
    predates_tidying: bool = False
    made_from: tuple[str, ...] = ()
    file: str = ""
    repeated: Ints | None = None
    first_sample: Ints | None = None

    @property
    def place(self) -> Place:
        return self.file, self.sheet.name

    def columns_beside(self, *taken: Field | None) -> dict[int, str]:
        """The header of each column that holds neither counts nor one of these fields."""
        counts, names = set(self.roles.counts), {source.name for source in taken if source}
        labels = enumerate(self.table.labels)
        return {column: header for column, header in labels if column not in counts and header not in names}

    def options(self, options: Options) -> Options:
        """A report of version 1 or 2 that was grouped opens with the same groups."""
        grouped = self.is_report and not options.by and workbook_format.GROUP in self.table.labels
        return replace(options, by=(workbook_format.GROUP,)) if grouped else options
