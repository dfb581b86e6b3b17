"""What an exported report knows of its survey beyond the rows of its log."""

from collections.abc import Mapping
from dataclasses import dataclass

from survey_app.model.design import Design
from survey_app.model.survey import Ints, Mask


@dataclass(frozen=True, eq=False)
class StoredSurvey:
    """`unit`, `visit` and `has_no_group` have a value for each row of the log. `unit` is a row of the `design`.

    `orders` says, by name, how well each phase's order is known. `details` are the species' other names and families.
    `keeps_group_order` says that the groups were in an order of the user's, and not in that of their names.
    """

    design: Design | None
    unit: Ints
    visit: Ints
    has_no_group: Mask
    orders: Mapping[int, str]
    sorted_by_name: bool
    keeps_group_order: bool
    details: dict[str, dict[str, str]]
