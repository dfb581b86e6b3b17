"""How a column's values lie among the sample units, the sites and the species."""

import re
from dataclasses import dataclass

import numpy as np
import pandas as pd

from survey_app.model.numbering import ranked
from survey_app.model.survey import Ints
from survey_app.reading.apply.records.categories import BLANK_GROUP
from survey_app.reading.cells.cell_words import MISSING

_NUMBER = r"[<>~]?[-+]?\d+(?:[.,]\d+)?%?"
_FRACTION = r"[-+]?\d*[.,]\d+(?:e[-+]?\d+)?"
_YES_OR_NO = r"true|false|yes|no|y|n|x|si|sim|nao|oui|non|ja|nein|nee"
# A group is called by a word or two. Longer texts are sentences.
_LONGEST_NAME = 45
# A dose or a depth that was set by design seldom has more levels.
_MOST_LEVELS = 5


@dataclass(frozen=True)
class Evidence:
    """`names` are the values but for blanks, and `blank` and `largest` are shares of the records.

    `of_units`, `of_sites` and `of_species` are the shares of those in which the column is constant, or None where
    there are too few to tell by. `units_each` is the median number of units to a value.
    """

    names: list[str]
    blank: float
    largest: float
    of_units: float | None
    of_sites: float | None
    of_species: float | None
    units_each: float

    def _all(self, pattern: str) -> bool:
        return all(re.fullmatch(pattern, name, re.IGNORECASE) for name in self.names)

    @property
    def is_numeric(self) -> bool:
        return self._all(_NUMBER)

    @property
    def is_yes_or_no(self) -> bool:
        return self._all(_YES_OR_NO)

    @property
    def is_measured(self) -> bool:
        return self.is_numeric and any(re.fullmatch(_FRACTION, name, re.IGNORECASE) for name in self.names)

    @property
    def is_scale(self) -> bool:
        """Many whole numbers with gaps between them, such as elevations. Codes count up from 0 or 1."""
        whole = self._all(r"\d{1,9}")
        return whole and len(self.names) > _MOST_LEVELS and max(map(int, self.names)) > len(self.names) + 1

    @property
    def is_prose(self) -> bool:
        return bool(np.median([len(name) for name in self.names]) > _LONGEST_NAME)


def weigh(values: pd.Series, records: pd.DataFrame) -> Evidence:
    """`values` holds a text for each of `records`, whose unit, site and species are numbers, or −1 for none."""
    codes, distinct = pd.factorize(values)
    is_name = np.array([name != BLANK_GROUP and not re.fullmatch(f"(?i){MISSING}", name) for name in distinct], bool)
    names, filled = distinct[is_name].tolist(), is_name[codes]
    value = codes[filled]
    unit, site, species = (records[name].to_numpy()[filled] for name in ("unit", "site", "species"))
    return Evidence(
        names,
        blank=1 - float(filled.mean()),
        largest=float(np.bincount(value).max() / len(values)) if names else 0,
        of_units=_share_constant(value, unit),
        of_sites=_share_constant(value, site),
        of_species=_share_constant(value, species, fewest_records=2),  # one cannot show that a species keeps to a value
        units_each=float(np.median(_distinct_within(unit, value))) if names else 0,
    )


def _share_constant(value: Ints, within: Ints, fewest_records: int = 1) -> float | None:
    """The share of the units, sites or species `within` which there is only one value."""
    value, within = value[within >= 0], within[within >= 0]
    records = np.bincount(ranked(within)[1])
    distinct = _distinct_within(value, within)[records >= fewest_records]
    return float((distinct == 1).mean()) if len(distinct) > 1 else None


def _distinct_within(items: Ints, within: Ints) -> Ints:
    """For each distinct number of `within`, in order, how many distinct items it has."""
    distinct_items, item_ranks = ranked(items)
    pairs, _ = ranked(ranked(within)[1] * len(distinct_items) + item_ranks)
    return np.bincount(pairs // max(len(distinct_items), 1))
