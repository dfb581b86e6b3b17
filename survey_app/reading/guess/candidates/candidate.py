"""One way to read a table, before any is chosen."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any, SupportsFloat

import numpy as np

from survey_app.model.survey import Mask
from survey_app.reading.cells.grid import Kind
from survey_app.reading.guess.evidence import weights
from survey_app.reading.guess.evidence.count_blocks import Block
from survey_app.reading.guess.profiling.lines import Lines
from survey_app.reading.guess.profiling.name_sources import Names
from survey_app.reading.guess.profiling.profile import Profile
from survey_app.reading.portals.known_exports import Portal
from survey_app.reading.tables.table import Table

# Signs by name, each with its strength.
Signs = Iterator[tuple[str, SupportsFloat]]
# These signs rank a file's sheets, and say nothing on whether a sheet was read in the right way.
_SHEET_EVIDENCE = ("a_large_table", "a_survey_sheet", "another_sheet", "an_early_sheet")


@dataclass(frozen=True)
class Placing:
    """Where a table's sheet stands among the file's."""

    name: str
    position: int
    hidden: bool


@dataclass(frozen=True, eq=False)
class Candidate:
    """Where a table's names and counts might be.

    `counts` are the columns of counts; with none, each row is one sighting. `block` is set where they were found
    together, and `phases` where headers or the user give each its phase.

    `rivals` are the table's other columns of names. `bounds` are the options that give this table of the sheet.
    `points` holds what each sign gave it, once it is scored.
    """

    profile: Profile
    placing: Placing
    names: Names
    counts: list[int] = field(default_factory=list)
    block: Block | None = None
    phases: dict[int, int] = field(default_factory=dict)
    portal: Portal | None = None
    rivals: list[Names] = field(default_factory=list)
    bounds: dict[str, Any] = field(default_factory=dict)
    points: dict[str, float] = field(default_factory=dict)

    @property
    def table(self) -> Table:
        return self.profile.table

    @property
    def lines(self) -> Lines:
        return self.profile.lines

    @property
    def counted(self) -> Mask:
        return np.isin(np.arange(self.table.width), self.counts)

    @property
    def is_matrix(self) -> bool:
        """Whether the counts are a block of species by samples, and not a column for each phase."""
        return self.block is not None and not self.phases

    @property
    def is_dated(self) -> bool:
        return bool(self.table.columns_of_kind(Kind.DATE))

    @property
    def other_names(self) -> list[Names]:
        """Where the names are in a column, the other columns of text."""
        if self.names.column is None:
            return []
        return [rival for rival in self.rivals if rival.column not in (self.names.column, self.names.genus)]

    def strength(self, sign: str) -> float:
        return self.points.get(sign, 0) / weights.CANDIDATE[sign][0]

    @property
    def score(self) -> float:
        return sum(self.points.values())

    @property
    def plausible(self) -> bool:
        return sum(points for sign, points in self.points.items() if sign not in _SHEET_EVIDENCE) >= weights.PLAUSIBLE
