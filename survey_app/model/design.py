"""The design of a survey: a table with a row for each sample unit."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from survey_app.model.label_order import natural_ranks

UNIT, SITE, DATE = "Unit", "Site", "Date"
# Two sites cannot show how much sites vary, so a claim about a group needs this many.
FEWEST_SITES = 3


@dataclass(frozen=True, eq=False)
class Design:
    """`size` units, each called a `noun`. `about` says in words what makes one, and `columns` says it as --unit would.

    The labels and the attributes come from functions, because a long log has a million units and seldom needs them.
    An attribute is whatever has one value in each unit: its site, its habitat, or a column of a table of sites.
    """

    size: int
    noun: str
    about: str
    columns: tuple[str, ...]
    make_labels: Callable[[], pd.Series]
    make_attributes: Callable[[], Mapping[str, pd.Series]] = dict
    site_header: str = ""  # the file's own name for the column that `table` calls SITE

    def header(self, column: str) -> str:
        """The file's own name for a column of `table`."""
        return self.site_header if column == SITE and self.site_header else column

    @cached_property
    def label_column(self) -> pd.Series:
        return self.make_labels()

    @property
    def labels(self) -> list[str]:
        return self.label_column.tolist()

    @cached_property
    def label_ranks(self) -> NDArray[np.int64]:
        """Each unit's place in the order of the labels. All the groups of a survey share it."""
        return natural_ranks(self.label_column)

    @cached_property
    def table(self) -> pd.DataFrame:
        attributes = {name: values for name, values in self.make_attributes().items() if name != UNIT}
        return pd.DataFrame({UNIT: self.label_column, **attributes}, dtype="str")
