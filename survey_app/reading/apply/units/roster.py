"""What was surveyed, whether or not it found anything. A row with no sightings keeps a unit in the survey."""

from dataclasses import dataclass, field
from typing import Any

import pandas as pd

from survey_app.model.design import Design
from survey_app.model.survey import Notice, Question
from survey_app.reading.apply.grouping import Groups


@dataclass(frozen=True, eq=False)
class Roster:
    """`rows` are as in `TableRows`. `effort` has a row for each unit of the `design`, as `effort_by_unit` gives it.

    `unrecorded` counts the units that only the table of sites lists.
    """

    rows: pd.DataFrame
    design: Design | None
    groups: Groups
    effort: pd.DataFrame
    notices: list[Notice] = field(default_factory=list)
    questions: list[Question] = field(default_factory=list)
    unrecorded: int = 0


def with_absences(rows: pd.DataFrame, units: pd.DataFrame) -> pd.DataFrame:
    """The rows, and one with no sightings for each of these, which have a unit, a group, a phase and a day."""
    constant: dict[str, Any] = {"species": -1, "count": 0, "unit_size": 1.0, "visit": -1}
    absences = units[["unit", "group", "phase"]].assign(day=units["day"].astype("datetime64[s]"), **constant)
    return pd.concat([rows, absences], ignore_index=True)
