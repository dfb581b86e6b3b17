"""What an exported report knows of its survey beyond the rows of its log."""

from collections.abc import Mapping
from dataclasses import dataclass

from survey_app.model.design import Design
from survey_app.model.survey import Ints, Mask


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
