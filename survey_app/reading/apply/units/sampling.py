"""What makes a table's sample units, and the units that it gives."""

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
import pandas as pd

from survey_app.model.design import Design
from survey_app.model.survey import Ints
from survey_app.reading.apply.records.ledger import Entries
from survey_app.reading.apply.units.unit_effort import EffortColumns
from survey_app.reading.apply.units.unit_keys import Key
from survey_app.reading.apply.units.unit_names import describe
from survey_app.reading.apply.units.unit_spellings import mention_spellings
from survey_app.reading.tables.stored_survey import StoredSurvey
from survey_app.reading.tables.table import combine


@dataclass(frozen=True, eq=False)
class Sampling:
    """A unit of the table with these `values` is one combination of the `keys`. With no keys it has no units.

    `rivals` are other values of --unit that are about as likely as the one in use. An exported report has its
    units `stored`, and needs no keys.
    """

    entries: Entries
    keys: list[Key]
    rivals: list[tuple[str, ...]] = field(default_factory=list)
    effort: EffortColumns | None = None
    stored: StoredSurvey | None = None

    @cached_property
    def unit_of_entry(self) -> Ints:
        """Numbered in the file's order, or −1 where there are no units."""
        entries = self.entries
        if self.stored:
            return self.stored.unit
        if not self.keys:
            return np.full(entries.size, -1)
        units = combine(*(key.of_entry for key in self.keys))
        return units if entries.roles.is_matrix else pd.factorize(units)[0]

    def design(self) -> Design | None:
        if self.stored:
            return self.stored.design
        if not self.keys:
            return None
        for key in self.keys:
            if key.as_typed and key.source:
                mention_spellings(self.entries, key.as_typed, key.source)
        return describe(self.entries, self.unit_of_entry, self.keys)
