"""The design of a survey: a table with a row for each sample unit, and how hard each was surveyed."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from survey_app.model.label_order import natural_ranks

Amounts = NDArray[np.float64]

UNIT, SITE, DATE = "Unit", "Site", "Date"
# Two sites cannot show how much sites vary, so a claim about a group needs this many.
FEWEST_SITES = 3


@dataclass(frozen=True, eq=False)
class Effort:
    """`amounts` has a value for each unit of a design, or NaN where it is not known.

    `name` is what the amounts count, in the plural, such as "trap nights". `about` says where they come from.
    Where each unit ran for a stretch of days, as a camera does, `starts` and `ends` give it, in days since 1970.
    """

    amounts: Amounts
    name: str
    about: str
    starts: Amounts | None = None
    ends: Amounts | None = None

    def within(self, first: float, last: float) -> "Effort":
        """The part that falls between two moments, in days since 1970."""
        if self.starts is None or self.ends is None:
            return self
        starts, ends = self.starts.clip(first, last), self.ends.clip(first, last)
        share = (ends - starts) / (self.ends - self.starts).clip(min=np.finfo(float).tiny)
        return replace(self, amounts=self.amounts * share, starts=starts, ends=ends)

    def with_zeros_unknown(self) -> "Effort":
        """A unit that stays in the survey was surveyed, so an effort of 0 says only that its own is not known."""
        return replace(self, amounts=np.where(self.amounts > 0, self.amounts, np.nan))

    @property
    def ran_together(self) -> bool:
        """Whether the units ran side by side, and so follow one another in no order of time."""
        if self.starts is None or self.ends is None or np.isnan(self.amounts).all():
            return False
        return bool(np.nanmedian(self.ends - self.starts) > np.nanstd(self.starts) * 3)


@dataclass(frozen=True, eq=False)
class Design:
    """Units that are each called a `noun`. `about` says in words what makes one, and `columns` says it as --unit would.

    `table` has each one's label, under UNIT, and then its attributes. An attribute is whatever has one value in each
    unit: its site, its habitat, or a column of a table of sites.
    """

    table: pd.DataFrame
    noun: str
    about: str
    columns: tuple[str, ...]
    site_header: str = ""  # the file's own name for the column that `table` calls SITE
    effort: Effort | None = None

    @property
    def size(self) -> int:
        return len(self.table)

    @property
    def label_column(self) -> pd.Series:
        return self.table[UNIT]

    @property
    def attributes(self) -> pd.DataFrame:
        return self.table.drop(columns=UNIT)

    @cached_property
    def label_ranks(self) -> NDArray[np.int64]:
        """Each unit's place in the order of the labels. All the groups of a survey share it."""
        return natural_ranks(self.label_column)

    def header(self, column: str) -> str:
        """The file's own name for a column of `table`."""
        return self.site_header if column == SITE and self.site_header else column

    def column(self, name: str) -> str | None:
        """The column of `attributes` that a user means by a name, in any case."""
        for column in self.table.columns[1:]:
            if name.casefold() in (column.casefold(), self.header(column).casefold()):
                return column
        return None


def unit_table(labels: pd.Series, attributes: Mapping[str, pd.Series]) -> pd.DataFrame:
    others = {name: values for name, values in attributes.items() if name != UNIT}
    return pd.DataFrame({UNIT: told_apart(labels), **others}, dtype="str")


def told_apart(labels: pd.Series) -> pd.Series:
    """A label that recurs is numbered, as in North #2."""
    if labels.nunique() == len(labels):  # `is_unique` takes six times as long
        return labels
    numbers = labels.groupby(labels).cumcount() + 1
    return labels.mask(labels.duplicated(keep=False), labels + " #" + numbers.astype("str"))
