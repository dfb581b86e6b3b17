"""All of a survey's tables as one ordered list of sightings, not yet split."""

from dataclasses import dataclass, field
from functools import cached_property

import pandas as pd

from survey_app.model.design import Design, told_apart
from survey_app.model.survey import Floats, Notice, Question
from survey_app.reading.apply.records.bad_cells import BadCell
from survey_app.reading.apply.records.ledger import LeftOut, Order
from survey_app.reading.apply.records.species_list import Naming
from survey_app.reading.apply.species_details import SpeciesDetails


@dataclass(eq=False)
class Sightings:
    """All that was read of a survey, before it is split. `collect` fills it in, and nothing changes it after that.

    Attributes
    ----------
    place : the files or sheets, as a message names them.
    rows : species (an index into `naming.names`, or −1 for an absence), count, phase, day, unit (a row of the `design`,
        or −1), unit_size (how many units it stands for), visit, group (an index into `groups`, or −1 for none), and the
        table and the row of its body that each comes from. The row is −1 for an absence that no table holds.
    orders : how well the order of each phase is known.
    ambiguous_date : a cell whose date reads both day-first and month-first.
    left_out : for each table, the rows that were left out.
    sampled_by : for each table, the columns that make its sample units, and those that give their effort.
    empty_units : how many units were added because a table of sites lists them, though they have no records.
    group_parts : each group's value in each column of the grouping.
    periods : the first and last moment of each group, in days since 1970, where the groups are years or months.
    """

    place: str
    rows: pd.DataFrame
    naming: Naming
    orders: dict[int, Order]
    sorted_by_name: bool
    counted: bool
    ran_on: bool
    design: Design | None
    ambiguous_date: str | None
    left_out: list[list[LeftOut]]
    notices: list[Notice]
    questions: list[Question]
    bad_cells: list[BadCell]
    by_units: bool
    is_report: bool
    effort_columns: tuple[str, ...]
    sampled_by: list[tuple[tuple[str, ...], tuple[str, ...]]]
    day_first: bool | None
    unit_rivals: list[tuple[str, ...]]
    species_details: SpeciesDetails
    empty_units: int = 0
    group_parts: list[tuple[str, ...]] = field(default_factory=list)
    periods: Floats | None = None

    @property
    def groups(self) -> list[str]:
        # "a, b" with "c" is not "a" with "b, c", and two groups of one name would lose one of them.
        return told_apart(pd.Series([", ".join(parts) for parts in self.group_parts], dtype="str")).tolist()

    @property
    def order(self) -> Order:
        return min(self.orders.values(), default=Order.NONE)

    @property
    def has_phases(self) -> bool:
        return bool((self.rows["phase"] == 2).any())

    @cached_property
    def has_units(self) -> bool:
        """Incidence frequencies say how many units hold each species, but not which."""
        return self.design is not None and self.rows["unit_size"].to_numpy().max(initial=1) == 1

    def add_absences(self, units: pd.DataFrame) -> None:
        """A row with no sightings keeps a unit in the survey. Each of these has a unit, a group, a phase and a day."""
        absences = units.assign(species=-1, count=0, unit_size=1.0, visit=-1, table=0, row=-1)
        self.rows = pd.concat([self.rows, absences.astype({"day": "datetime64[s]"})], ignore_index=True)
