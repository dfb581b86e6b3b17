"""A table's records in a form that another file's can be compared with, whatever its headers and formats."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd
import pyarrow.compute as pc

from survey_app.reading.apply.records.ledger import Entries
from survey_app.reading.apply.records.ordering import looks_sorted
from survey_app.reading.tables.chosen_table import ChosenTable
from survey_app.reading.tables.table import Field

# Where this share of the counts are above 1, two lists seldom agree by chance.
_VARIED_COUNTS = 0.2
_MINUTE = 60


@dataclass(eq=False)
class TableRecords:
    chosen: ChosenTable
    values: Entries

    @cached_property
    def entries(self) -> pd.DataFrame:
        """Each entry's cell, species, count, day, minute, site and phase, in the file's order.

        A name is a number for its letters. An absence has a count of 0, and a phase of 0 is none.
        """
        values, entries = self.values, self.values
        columns = {
            "cell": entries.addresses,
            "species": self._named(values.species),
            "count": np.where(entries.live, np.nan_to_num(entries.count), 0),
            "day": values.days,
            "minute": np.nan_to_num(values.seconds // _MINUTE, nan=-1),
            "site": self._named(values.site) if values.site else 0,
            "phase": self.chosen.phase or values.phase,
        }
        return pd.DataFrame(columns)[~entries.gone]

    def _named(self, field: Field) -> np.ndarray:
        letters = pc.replace_substring_regex(pc.utf8_lower(field.values), r"[\s_]", "")
        return pd.util.hash_array(letters.to_numpy(zero_copy_only=False))[self.values.of(field)]

    @cached_property
    def sightings(self) -> pd.DataFrame:
        return self.entries[self.entries["count"] > 0]

    @property
    def size(self) -> int:
        return len(self.sightings)

    @cached_property
    def days(self) -> set[np.datetime64]:
        """Empty unless every sighting is dated, in a way that reads as one day only."""
        days = self.sightings["day"]
        return set() if self.values.ambiguous_date or days.hasnans else set(days.unique())

    @cached_property
    def details(self) -> set[str]:
        """The further columns of `entries` that tell its records apart."""
        found = {"site"} if self.values.site else set()
        return found | {"minute"} if (self.sightings["minute"] >= 0).all() else found

    def columns_shared_with(self, other: "TableRecords") -> list[str]:
        """The columns of `entries`, besides the day, by which the two tables' records are compared."""
        return ["species", "count", *sorted(self.details & other.details)]

    @cached_property
    def is_varied(self) -> bool:
        """Whether the records say more than who was there, so that another site would hardly have the same."""
        return "minute" in self.details or (self.sightings["count"] > 1).mean() >= _VARIED_COUNTS

    @cached_property
    def is_in_order(self) -> bool:
        """Whether the rows are a log in order of sighting, which is not the same twice by chance."""
        species = self.sightings["species"]
        return self.chosen.roles.layout == "log" and not species.is_unique and not self.is_sorted

    @cached_property
    def is_sorted(self) -> bool:
        species = pd.factorize(self.sightings["species"])[0]
        return not self.sightings["species"].is_unique and looks_sorted(species, np.zeros_like(species))
