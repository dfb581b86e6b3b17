"""How a survey's groups were laid out: their sites, their order in time and their seasons."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from survey_app.estimators.seasons import seasons_differ, shared_months
from survey_app.model.design import FEWEST_SITES
from survey_app.model.survey import Units
from survey_app.options import Options
from survey_app.reading.apply.records.extraction import BLANK_GROUP
from survey_app.reading.apply.site_groups import NO_GROUP
from survey_app.reading.apply.years import periods_in_order, years_of
from survey_app.reading.guess.replicates import Replicates, Sites, find_replicates
from survey_app.reading.words.header_meanings import is_time_of_year
from survey_app.report.result import Result

# Two groups have much the same sites if this share of all their sites are in both.
_SAME_SITES = 0.8


@dataclass(eq=False)
class Study:
    groups: list[Result]
    options: Options

    @cached_property
    def units(self) -> dict[str, Units]:
        """The sample units of each group that has sightings and units."""
        groups = [group for group in self.groups if group.survey.pooled.size]
        return {str(group.group): group.survey.all_units for group in groups if group.survey.all_units}

    @cached_property
    def replicates(self) -> Replicates:
        return find_replicates(self.units, self.options)

    @property
    def sites(self) -> Sites | None:
        """The replicates or, failing those, the few sites that there are."""
        return self.replicates.sites or self.replicates.too_few

    @property
    def unit_noun(self) -> str:
        return next((units.noun for units in self.units.values()), "sample")

    @cached_property
    def has_units_within_sites(self) -> bool:
        if self.sites is None:
            return False
        return any(len(self.sites.in_group(name)) < self.units[name].size for name in self.main_groups)

    @property
    def has_choice_of_replicates(self) -> bool:
        """Whether another choice could change the comparison."""
        if self.options.replicate or (self.sites and self.sites.renumbered):
            return True
        return bool(self.replicates.columns) and (self.has_units_within_sites or self.sites_recur)

    @cached_property
    def main_groups(self) -> list[str]:
        """The groups large enough to decide how all are compared. A mistyped habitat with one plot is not."""
        names = [name for name in self.units if name not in self.unassigned]
        if sites := self.replicates.sites:
            return [name for name in names if len(sites.in_group(name)) >= FEWEST_SITES]
        with_several = [name for name in names if self.units[name].size > 1]
        return with_several if len(with_several) > 1 else names

    @cached_property
    def unassigned(self) -> set[str]:
        """The group of the records that were given none. It is not compared, unless there is only one other."""
        names = {str(group.group) for group in self.groups}
        return names & {BLANK_GROUP, NO_GROUP} if len(names) > 2 else set()

    @cached_property
    def years(self) -> dict[str, int]:
        """Each group's year, in order, if the groups are years."""
        return years_of([str(group.group) for group in self.groups], self.options.grouped_by)

    @cached_property
    def timeline(self) -> list[str]:
        """The main groups from first to last, if they follow one another in time."""
        if self.years:
            return [name for name in self.years if name in self.main_groups]
        # Forest in 2023 and Meadow in 2024 are no series in time. They are told from one by sharing no site.
        if len(self.options.grouping) > 1 or is_time_of_year(self.options.grouped_by) or not self.sites_recur:
            return []
        return periods_in_order({name: self.units[name].known_days for name in self.main_groups})

    @cached_property
    def sites_recur(self) -> bool:
        """Whether any site is in two of the main groups."""
        if self.sites is None or not self.main_groups:
            return False
        return bool(np.bincount(np.concatenate([self.sites.in_group(name) for name in self.main_groups])).max() > 1)

    @cached_property
    def _site_sets(self) -> dict[str, frozenset[int]]:
        sites = self.sites
        return {name: frozenset(sites.in_group(name).tolist()) for name in self.units} if sites else {}

    def share_only_some_sites(self, group: str, other: str) -> bool:
        """Whether two groups' totals would differ merely because sites were added or dropped."""
        if not self.sites_recur:
            return False
        sites, other_sites = self._site_sets[group], self._site_sets[other]
        return 0 < len(sites & other_sites) < _SAME_SITES * len(sites | other_sites)

    @cached_property
    def sites_differ(self) -> bool:
        """Whether sites came and went between groups that should have had the same ones."""
        if self.sites is None or not self.main_groups:
            return False
        if self.timeline:
            sets = [self._site_sets[name] for name in self.timeline]
            return len(frozenset.intersection(*sets)) < _SAME_SITES * len(frozenset.union(*sets))
        largest = max(self.main_groups, key=lambda name: len(self._site_sets[name]))
        return any(self.share_only_some_sites(largest, name) for name in self.main_groups)

    @cached_property
    def seasons_differ(self) -> bool:
        """Never for groups that are themselves seasons or months."""
        if not self.years and any(map(is_time_of_year, self.options.grouping)):
            return False
        dates = [self.units[name].known_days for name in self.main_groups]
        return len(dates) > 1 and all(map(len, dates)) and seasons_differ(dates)

    @cached_property
    def shared_months(self) -> list[int]:
        return shared_months([self.units[name].known_days for name in self.main_groups])
