"""The design of a survey: a table with a row for each sample unit."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from survey_app.model.effort import Effort
from survey_app.model.label_order import natural_ranks_by_part

UNIT, SITE, DATE = "Unit", "Site", "Date"
# Two sites cannot show how much sites vary, so a claim about a group needs this many.
FEWEST_SITES = 3


@dataclass(frozen=True, eq=False)
class Design:
    """`size` units, each called a `noun`. `about` says in words what makes one, and `columns` says it as --unit would.

    The labels and the attributes come from functions, because a long log has a million units and seldom needs them.
    A label has parts, such as a site and a date, and `make_label_parts` gives a column for each.
    An attribute is whatever has one value in each unit: its site, its habitat, or a column of a table of sites.
    """

    size: int
    noun: str
    about: str
    columns: tuple[str, ...]
    make_label_parts: Callable[[], list[pd.Series]]
    make_attributes: Callable[[], Mapping[str, pd.Series]] = dict
    site_header: str = ""  # the file's own name for the column that `table` calls SITE
    effort: Effort | None = None

    def header(self, column: str) -> str:
        """The file's own name for a column of `table`."""
        return self.site_header if column == SITE and self.site_header else column

    def column(self, name: str) -> str | None:
        """The column of `attributes` that a user means by a name, in any case."""
        for column in self.attributes:
            if name.casefold() in (column.casefold(), self.header(column).casefold()):
                return column
        return None

    @cached_property
    def label_column(self) -> pd.Series:
        labels, *later_parts = self.make_label_parts()
        for part in later_parts:
            labels = labels + ", " + part
        return told_apart(labels)

    @property
    def labels(self) -> list[str]:
        return self.label_column.tolist()

    @cached_property
    def label_ranks(self) -> NDArray[np.int64]:
        """Each unit's place in the order of the labels. All the groups of a survey share it."""
        return natural_ranks_by_part(self.make_label_parts())

    @cached_property
    def attributes(self) -> dict[str, pd.Series]:
        return {name: values for name, values in self.make_attributes().items() if name != UNIT}

    @cached_property
    def table(self) -> pd.DataFrame:
        return pd.DataFrame({UNIT: self.label_column, **self.attributes}, dtype="str")


def told_apart(labels: pd.Series) -> pd.Series:
    """A label that recurs is numbered, as in North #2."""
    if labels.is_unique:
        return labels
    numbers = labels.groupby(labels).cumcount() + 1
    return labels.mask(labels.duplicated(keep=False), labels + " #" + numbers.astype("str"))
