"""One of the things whose combination makes a sample unit."""

from dataclasses import dataclass

from survey_app.model.survey import Ints
from survey_app.reading.tables.table import Field

# What --unit takes beside the names of columns.
EACH_ROW, EACH_COLUMN, EACH_DAY = "each row", "each column", "each day"


@dataclass(frozen=True, eq=False)
class Key:
    """`name` is as --unit takes it, and `about` as a sentence has it. `source` holds the texts that label a unit.

    `as_typed` is the same column before its spellings were matched.
    """

    name: str
    about: str
    of_entry: Ints
    source: Field | None = None
    as_typed: Field | None = None
