"""A survey's groups compared site by site. Each figure is computed once, when it is first asked for."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from survey_app.estimators.per_site import SiteRichness, site_differences, site_richness
from survey_app.estimators.seasons import months_of
from survey_app.estimators.trend import Trend, site_trend
from survey_app.estimators.turnover import Period, gained_and_lost
from survey_app.model.design import FEWEST_SITES
from survey_app.model.survey import Ints, Units
from survey_app.report.groups.study import Study

# Sites are rarefied to a common number of sample units. Up to this share of them may have fewer and be left out, so
# that one site with a single visit does not cut all the others down to one.
_SHARE_LEFT_OUT = 0.2
# Where the seasons differ, only the shared months are used, if they hold this share of the sample units.
_LEAST_SHARE_IN_SEASON = 0.25
# More groups than this have too many pairs to list.
MOST_PAIRED_GROUPS = 200


@dataclass(eq=False)
class BySite:
    """Richness per site in each group. A survey that names no sites is one site, which is enough for a trend."""

    study: Study

    @cached_property
    def months(self) -> list[int]:
        """The months to which the comparison is confined, or none if it uses them all."""
        study = self.study
        if not study.seasons_differ:
            return []
        months = np.concatenate([months_of(study.units[name].dates) for name in study.main_groups])
        return study.shared_months if np.isin(months, study.shared_months).mean() >= _LEAST_SHARE_IN_SEASON else []

    @cached_property
    def _used(self) -> dict[str, tuple[Units, Ints]]:
        """Each main group's sample units in those months, and the site of each."""
        used = {}
        for name in self.study.main_groups:
            units = self.study.units[name]
            site_of_unit = self.study.sites.of_unit[name] if self.study.sites else np.zeros(units.size, dtype=np.int64)
            if self.months:
                in_season = np.flatnonzero(np.isin(months_of(units.dates), self.months))
                units, site_of_unit = units.take(in_season), site_of_unit[in_season]
            used[name] = units, site_of_unit
        return used

    @cached_property
    def effort(self) -> int:
        """The sample units to which each site is rarefied. Every group keeps at least half of its sites."""
        sizes = [np.unique(site_of_unit, return_counts=True)[1] for _, site_of_unit in self._used.values()]
        reached_by_most = np.quantile(np.concatenate(sizes), _SHARE_LEFT_OUT, method="lower")
        return int(min(reached_by_most, *(np.quantile(group_sizes, 0.5, method="higher") for group_sizes in sizes)))

    @cached_property
    def richness(self) -> dict[str, SiteRichness]:
        return {name: site_richness(units, sites, self.effort) for name, (units, sites) in self._used.items()}

    @property
    def applies(self) -> bool:
        """Whether there are sites to compare: two groups with sites, and more sites than groups."""
        if self.study.sites is None or len(self.study.main_groups) < 2:
            return False
        return any(len(group.sites) > 1 for group in self.richness.values())

    @property
    def left_out(self) -> int:
        """How many times a site of a group had too few sample units to be used."""
        sites = self.study.sites
        if not sites:
            return 0
        return sum(len(sites.in_group(name)) - len(group.sites) for name, group in self.richness.items())

    @cached_property
    def pairs(self) -> pd.DataFrame | None:
        """Each pair's difference in richness per site and whether it is `clear`, the surest first."""
        if not self.applies:
            return None
        tested = {name: group for name, group in self.richness.items() if len(group.sites) >= FEWEST_SITES}
        if not 2 <= len(tested) <= MOST_PAIRED_GROUPS:
            return None
        names, table = np.array(list(tested), dtype=object), site_differences(list(tested.values()))
        table = table.assign(richer=names[table["richer"]], poorer=names[table["poorer"]])
        # With too few sites in common to pair them, a difference may be only that of the sites added or dropped.
        confounded = [
            not pair.paired and self.study.share_only_some_sites(pair.richer, pair.poorer)
            for pair in table.itertuples()
        ]
        table["clear"] = (table["low"] > 0) & ~np.array(confounded)
        return table.sort_values(["clear", "low"], ascending=False, kind="stable", ignore_index=True)

    @cached_property
    def trend(self) -> Trend | None:
        if not self.study.years or len(self.study.timeline) < 2:
            return None
        years = {self.study.years[name]: self.richness[name] for name in self.study.timeline}
        return site_trend(
            np.concatenate([group.sites for group in years.values()]),
            np.repeat(list(years), [len(group.sites) for group in years.values()]),
            np.concatenate([group.richness for group in years.values()]),
        )

    @property
    def halves(self) -> tuple[list[str], list[str]]:
        """The earlier and the later half of the groups that follow one another in time.

        A year with too little data to be tested is still in its half, so that a species seen in it is not called lost.
        """
        timeline = self.study.timeline
        names = [name for name in self.study.years if name in self.study.units] or timeline
        middle = names.index(timeline[len(timeline) // 2])
        return names[:middle], names[middle:]

    @cached_property
    def turnover(self) -> pd.DataFrame | None:
        """The species found in only one of the `halves`, as `gained_and_lost` gives them."""
        if len(self.study.timeline) < 2:
            return None
        earlier, later = (self._period(names) for names in self.halves)
        return gained_and_lost(earlier, later)

    def _period(self, names: list[str]) -> Period:
        units_with: dict[str, int] = {}
        for units in (self.study.units[name] for name in names):
            for species, found_in in zip(units.names, units.totals.tolist(), strict=True):
                units_with[species] = units_with.get(species, 0) + found_in
        return Period(units_with, [self._used[name] for name in names if name in self._used])
