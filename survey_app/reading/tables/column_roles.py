"""What each column of a table means, which the later stages follow."""

from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np

from survey_app.model.design import Design
from survey_app.model.survey import Ints, Mask, Notice
from survey_app.reading.cells.sources import Sheet
from survey_app.reading.portals.known_exports import Portal
from survey_app.reading.tables.table import Field, Table
from survey_app.reading.words.role_words import squash


@dataclass(frozen=True, eq=False)
class StoredSurvey:
    """`unit`, `visit` and `has_no_group` have a value for each row of the log. `unit` is a row of the `design`.

    `orders` says, by name, how well each phase's order is known. `details` are the species' other names and families.
    `groups` has, in order, each group's value in each column of the grouping.
    """

    design: Design | None
    unit: Ints
    visit: Ints
    has_no_group: Mask
    orders: Mapping[int, str]
    sorted_by_name: bool
    groups: list[tuple[str, ...]]
    details: dict[str, dict[str, str]]


@dataclass(frozen=True, eq=False)
class Lookup:
    """A table of sites or species. `row_of` gives its row, or −1, for each distinct value of the survey's `key`.

    A table that `lists_forms` has a row for each visit that a field app recorded. `site` and `date` are those of its
    columns that the records took for their own.
    """

    file: str
    sheet: Sheet
    table: Table
    key: Field
    key_columns: tuple[int, ...]
    row_of: Ints
    used: np.ndarray  # the values of the key that stand in the survey's rows or columns of data
    lists_forms: bool = False
    site: Field | None = None
    date: Field | None = None

    @property
    def share(self) -> float:
        return float((self.row_of[self.used] >= 0).mean())

    @property
    def lists_deployments(self) -> bool:
        """Whether this is an export's table of cameras, each of which ran whether or not it saw anything."""
        is_wildlife_insights = len(self.table.keyed(["deploymentid", "startdate"])) == 2
        return is_wildlife_insights or bool(self.table.keyed(["deploymentstart"]))


@dataclass(frozen=True, eq=False)
class ColumnRoles:
    """Where a table keeps its species, counts, phases, dates and sites.

    `counts` are the table's columns that hold counts; with none, each row is one sighting.
    `attributes` are rows of a matrix that describe its samples, such as dates. `skipped` marks rows that are no
    species or samples, by notice code. `unit_sizes` gives each column's number of units, for incidence frequencies.
    The columns of a `site_table` and a `species_table` are among the `attributes`, and `full_names` decodes species.
    `stored` is set for the log of an exported report.
    """

    layout: str
    species: Field
    counts: list[int] = field(default_factory=list)
    phase: Field | None = None
    date: Field | None = None
    time: Field | None = None
    site: Field | None = None
    visit: Field | None = None
    unit_sizes: Field | None = None
    portal: Portal | None = None
    attributes: list[Field] = field(default_factory=list)
    skipped: dict[str, Mask] = field(default_factory=dict)
    doubtful_rows: Mask | bool = False
    notices: list[Notice] = field(default_factory=list)
    site_table: Lookup | None = None
    species_table: Lookup | None = None
    full_names: dict[str, str] = field(default_factory=dict)
    stored: StoredSurvey | None = None

    @property
    def is_matrix(self) -> bool:
        return self.layout in ("species-rows", "species-columns")

    def rows_without_data(self, table: Table) -> Mask:
        """Those that the table skips, such as notes, and those that these roles do, such as totals."""
        return np.any([~table.data_rows, *self.skipped.values()], axis=0)


def named_field(table: Table, roles: ColumnRoles, name: str) -> Field | None:
    """A column, or a row of attributes, by name. "site" also means whatever holds the sites."""
    for attribute in roles.attributes:
        if squash(attribute.name) == squash(name):
            return attribute
    column = table.find(name)
    if squash(name) == "site" and (column is None or table.body.columns[column] == roles.species.line):
        return roles.site
    if column is None:  # the sites may go by several columns, under a name that none of them has
        return roles.site if roles.site and roles.site.name == name else None
    return table.column(column)
