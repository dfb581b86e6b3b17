"""The species that a survey's groups share. Each figure is computed once, when it is first asked for."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from survey_app.estimators.overlap import similarity
from survey_app.report.groups.site_pairs import MOST_PAIRED_GROUPS
from survey_app.report.result import Result


@dataclass(eq=False)
class Overlap:
    """The species that the groups share, and those that they do not."""

    groups: list[Result]

    @cached_property
    def _with_sightings(self) -> list[Result]:
        return [group for group in self.groups if group.survey.pooled.size]

    @cached_property
    def records(self) -> pd.DataFrame:
        """A row for each species in each group, with its sightings or the units that hold it."""
        rows = [
            (str(group.group), name, count)
            for group in self._with_sightings
            for name, count in group.survey.pooled.items()
        ]
        return pd.DataFrame(rows, columns=["group", "species", "count"])

    @cached_property
    def pairs(self) -> pd.DataFrame | None:
        """As `similarity` gives them. Bare lists of species have no figures that rest on abundance."""
        if not 1 < len(self._with_sightings) <= MOST_PAIRED_GROUPS:
            return None
        table = self.records.pivot(index="group", columns="species", values="count").loc[self.names]
        if self._with_sightings[0].survey.counted:
            return similarity(table)
        units = np.maximum([group.unit_count for group in self._with_sightings], table.max(axis=1))
        pairs = similarity(table, units.to_numpy())
        lists = pairs["group"].isin(units.index[units < 2]) | pairs["other"].isin(units.index[units < 2])
        pairs.loc[lists, ["bray_curtis", "chao_jaccard", "shared_estimated"]] = np.nan
        return pairs

    @property
    def names(self) -> list[str]:
        return [str(group.group) for group in self._with_sightings]

    @cached_property
    def confined(self) -> pd.DataFrame:
        """The records of the species found in only one group, each group's commonest first."""
        records = self.records[~self.records["species"].duplicated(keep=False)]
        return records.iloc[np.lexsort((-records["count"], pd.factorize(records["group"])[0]))].reset_index(drop=True)
