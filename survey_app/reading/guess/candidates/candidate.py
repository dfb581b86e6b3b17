"""One way to read a table, before any is chosen."""

from dataclasses import dataclass, field
from typing import Any

from survey_app.reading.guess.evidence import weights
from survey_app.reading.guess.evidence.count_blocks import Block
from survey_app.reading.guess.profiling.name_sources import Names
from survey_app.reading.guess.profiling.profile import Profile
from survey_app.reading.portals.known_exports import Portal
from survey_app.reading.tables.table import Table

# These pieces of evidence rank a file's sheets, and say nothing on whether a sheet was read in the right way.
SHEET_EVIDENCE = ("a_large_table", "a_survey_sheet", "another_sheet", "an_early_sheet")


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
    `points` holds what each piece of evidence gave it, once it is scored.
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
    def score(self) -> float:
        return sum(self.points.values())

    @property
    def plausible(self) -> bool:
        of_the_table = (points for piece, points in self.points.items() if piece not in SHEET_EVIDENCE)
        return sum(of_the_table) >= weights.PLAUSIBLE
