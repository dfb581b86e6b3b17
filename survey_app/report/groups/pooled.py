"""A survey's groups compared by their pooled species: how many they have, and which they share."""

from functools import cached_property

import numpy as np
import pandas as pd

from survey_app.estimators.overlap import similarity
from survey_app.estimators.standardised import FEWEST_UNITS, Standard, Standardised, differences, usual_coverage
from survey_app.model.gathering import gathered
from survey_app.model.survey import Mask, Units
from survey_app.options import Options
from survey_app.reading.words.unit_words import IN_TIME
from survey_app.report.basis import KINDS, Basis
from survey_app.report.groups.by_site import MOST_PAIRED_GROUPS, BySite, Tests, site_pairs
from survey_app.report.groups.over_time import over_time
from survey_app.report.groups.study import Study, other_causes, shares
from survey_app.report.result import Result

# With fewer, a curve by units has too few points, and finds a real difference less often than one by sightings.
UNITS_FOR_CURVES = 5
# Fewer sightings, or presences, say too little of coverage to compare the group or to set the others' standard.
FEWEST_RECORDS = 10
# Extrapolated richness is trusted up to double the sample (Chao et al. 2014).
DOUBLE = 2
# A difference is claimed if its lower limit rounds to a species or more.
_LEAST_CLAIMED = 0.5
# A size is found numerically, so it is rounded before it is compared with double the sample.
_SIZE_DECIMALS = 3
# Pooled richness allows for no other cause. Groups are unlike if this share of the effort of one had another observer,
# method or season, or if the richer one's replicates had this many times the effort.
_UNLIKE_SHARE, _UNLIKE_EFFORT = 0.25, 1.25


class Comparison:
    """The groups' diversity at one coverage or size. `by_site` compares them site by site."""

    def __init__(self, groups: list[Result], options: Options) -> None:
        self.groups, self.options, self.study = groups, options, Study(groups, options)
        self.has_too_many_pairs = len(groups) > MOST_PAIRED_GROUPS
        self._with_sightings = {str(group.group): group for group in groups if group.survey.pooled.size}
        # Whether the replicates are sites with several sample units each.
        self.resamples_sites = self.study.replicates.sites is not None and self.study.has_units_within_sites
        self.replicate_noun = self.study.site_noun if self.resamples_sites else self.study.unit_noun
        self.choices = [by for by in KINDS if len(self._bases(by)) > 1]  # of `curves_by`, that two groups can follow
        self.by = self._counted_by()
        self.bases = self._bases(self.by)  # of the groups with enough data for a curve
        self.noun = next((basis.noun for basis in self.bases.values()), "sighting")
        # All the groups, or all but one, are then single lists of counts, which cannot show how samples vary.
        with_units = sum(group.unit_count > 1 for group in self._with_sightings.values())
        self.assumes_independence = self.by == "sightings" and with_units < 2
        self.over_time = over_time(self.study)
        self.change = self.over_time if self.over_time and self.over_time.is_the_answer else None
        self.answers_by_time = self.change is not None and self.study.time_column is not None
        by_period = self.over_time if self.study.time_column else None
        self.by_site = by_period.by_site if by_period else BySite(self.study, self.study.table)

    @cached_property
    def site_pairs(self) -> Tests | None:
        return site_pairs(self.by_site)

    @property
    def tests(self) -> list[Tests]:
        """The model's tests that the answer rests on. Where the groups are years, their pairs are beside the point."""
        found = [self.change.interactions or self.change.changes] if self.change else []
        if not self.answers_by_time:
            found.append(self.site_pairs)
        return list(filter(None, found))

    @property
    def test_tables(self) -> list[pd.DataFrame]:
        """The tables of `tests`, and the pooled `pairs` if the answer rests on those too."""
        tables = [tests.table for tests in self.tests]
        if not self.answers_by_time and not self.assumes_independence and self.pairs is not None:
            tables.append(self.pairs)
        return tables

    @property
    def has_tests(self) -> bool:
        """Whether the answer rests on any test that could be made."""
        return not all(table["confounded"].all() for table in self.test_tables)

    @property
    def adjusted_for(self) -> list[str]:
        return list(dict.fromkeys(name for tests in self.tests for name in tests.adjusted_for))

    @property
    def confounded_with(self) -> list[str]:
        if self.tests:
            return list(dict.fromkeys(name for tests in self.tests for name in tests.confounded_with))
        return list(self.uneven) if self.pairs is not None else []

    @cached_property
    def replicates(self) -> dict[str, Units]:
        sites = self.study.replicates.sites
        if sites is None or not self.resamples_sites:
            return self.study.units
        return {name: gathered(self.study.units[name], sites.of_unit[name]) for name in self._with_sightings}

    @property
    def scope(self) -> str:
        """Whether a claim is about the "groups", or only about the "sites" that were surveyed."""
        replicates = self.study.replicates
        if self.assumes_independence or replicates.too_few:
            return "sites"
        visits_to_one_place = replicates.sites is None and self.study.unit_noun in IN_TIME
        return "sites" if visits_to_one_place and not self.options.replicate else "groups"

    def _counts_sites(self, by: str) -> bool:
        """Whether the curves count sites in place of sample units.

        More sites hold more species, however fully each is sampled. A size that the user gave still counts units.
        """
        return by == "units" and self.resamples_sites and not self.options.compare_size

    def _bases(self, by: str) -> dict[str, Basis]:
        bases = {name: group.basis(KINDS[by]) for name, group in self._with_sightings.items()}
        if self._counts_sites(by):
            for name, sites in self.replicates.items():
                bases[name] = Basis(sites.totals, sites.size, self.options, self.replicate_noun)
        return {name: basis for name, basis in bases.items() if basis and basis.size > 1}

    def _counted_by(self) -> str:
        """The user's choice or else, since real sightings are clumped, units if the groups have enough."""
        if self.options.curves_by in self.choices:
            return self.options.curves_by
        if self.resamples_sites or not all(group.survey.counted for group in self._with_sightings.values()):
            return "units"
        sizes = [group.unit_count for group in self._with_sightings.values() if group.unit_count >= FEWEST_UNITS]
        return "units" if len(sizes) > 1 and min(sizes) >= UNITS_FOR_CURVES else "sightings"

    @cached_property
    def _too_small(self) -> dict[str, str]:
        reasons = {}
        for group in self.groups:
            name = str(group.group)
            if name in self.study.unassigned:
                reasons[name] = "in no group"
            elif name not in self._with_sightings:
                reasons[name] = "no species"
            elif self.resamples_sites and name not in self.study.main_groups:
                reasons[name] = "too few sites"
            elif group.unit_count < FEWEST_UNITS and not self.assumes_independence:
                reasons[name] = "too few sample units"
            elif name not in self.bases or self.bases[name].counts.sum() < FEWEST_RECORDS:
                reasons[name] = "too few records"
        return reasons

    @cached_property
    def _deciding(self) -> dict[str, Basis]:
        """The groups that set the standard, so that a tiny one does not drag the rest down."""
        large = {name: basis for name, basis in self.bases.items() if name not in self._too_small}
        return large if len(large) > 1 else self.bases

    @property
    def smallest_size(self) -> int:
        """In the sightings or sample units that `compare_size` counts."""
        bases = (self._with_sightings[name].basis(KINDS[self.by]) for name in self._deciding)
        return min(basis.size for basis in bases if basis)

    @cached_property
    def standard(self) -> Standard:
        if self.options.compare_size:
            return Standard(size=self.options.compare_size)
        samples = [(basis.counts, basis.units) for basis in self._deciding.values()]
        return Standard(self.options.compare_coverage or usual_coverage(samples))

    @cached_property
    def at_standard(self) -> dict[str, Standardised]:
        """Each group's diversity at the `standard`. Empty unless two groups have a curve."""
        if len(self.bases) < 2:
            return {}
        return {name: self._standardised(name, basis) for name, basis in self.bases.items()}

    def _standardised(self, name: str, basis: Basis) -> Standardised:
        units, sites, site_of_unit = self.replicates.get(name), self.study.replicates.sites, None
        if sites and self.resamples_sites and not self._counts_sites(self.by):
            units, site_of_unit = self.study.units[name], sites.of_unit[name]
        return Standardised(basis.counts, basis.units, self.standard, units, self.options.seed, site_of_unit)

    @cached_property
    def doubts(self) -> dict[str, str]:
        """The groups that are left out of the tests of differences, each with the reason."""
        too_far = {}
        for name, group in self.at_standard.items():
            if round(group.size, _SIZE_DECIMALS) > DOUBLE * self.bases[name].size:
                too_far[name] = "over double the sample would be needed"
        return too_far | self._too_small

    @cached_property
    def tested(self) -> dict[str, Standardised]:
        return {name: group for name, group in self.at_standard.items() if name not in self.doubts}

    @cached_property
    def uneven(self) -> dict[str, Mask]:
        """What else could make each tested group look richer than each other, by its name."""
        from scipy.spatial.distance import cdist  # slow to import

        study, names = self.study, list(self.tested)
        rows = study.whole_table[study.whole_table["group"].isin(names)]
        if rows["group"].nunique() < len(names):  # bare counts, with no units
            return {}
        group, found = pd.Index(names).get_indexer(rows["group"]), {}
        for header, values in other_causes(study, rows, study.seasons_differ).items():
            mix = shares(values, group, np.ones(len(rows)))
            found[header] = cdist(mix, mix, "cityblock") / 2 > _UNLIKE_SHARE
        if self.by == "units":
            replicate = rows["site"] if self._counts_sites(self.by) else rows.index
            effort = rows["effort"].groupby([group, replicate]).sum(min_count=1).groupby(level=0).mean().to_numpy()
            found[f"effort per {self.noun}"] = effort[:, None] > _UNLIKE_EFFORT * effort
        found[f"the {study.site_noun}s surveyed"] = study.share_only_some_sites(names)
        richness = np.array([own.richness.estimate for own in self.tested.values()])
        looks_richer = richness[:, None] >= richness
        return {name: is_unlike for name, is_unlike in found.items() if (is_unlike & looks_richer).any()}

    @cached_property
    def pairs(self) -> pd.DataFrame | None:
        """Each pair's difference in richness and whether it is `clear`, the surest first."""
        if self.has_too_many_pairs or not len(self.study.rivals(self.tested)[0]):
            return None
        names, groups = np.array(list(self.tested), dtype=object), list(self.tested.values())
        table, taxon = differences([group.richness for group in groups]), self.study.taxa(names)
        table = table[taxon[table["richer"]] == taxon[table["poorer"]]].assign(confounded=False)
        for is_unlike in self.uneven.values():
            table["confounded"] |= is_unlike[table["richer"], table["poorer"]]
        # A group that passes the coverage with its first unit cannot be rarefied to it, and looks too rich.
        past_coverage = np.array([group.size == 1 and group.coverage > self.standard.coverage for group in groups])
        may_claim = ~table["confounded"] & ~past_coverage[table["richer"]] & (not self.assumes_independence)
        table["clear"] = may_claim & (table["low"] > _LEAST_CLAIMED)
        table = table.assign(richer=names[table["richer"]], poorer=names[table["poorer"]])
        order = ["clear", "confounded", "low"]
        return table.sort_values(order, ascending=[False, True, False], kind="stable", ignore_index=True)


class Overlap:
    """The species that the groups with sightings share, and those that they do not."""

    def __init__(self, groups: list[Result]) -> None:
        self._groups = [group for group in groups if group.estimates.observed]
        self.names = [str(group.group) for group in self._groups]

    @cached_property
    def _records(self) -> pd.DataFrame:
        """A row for each species in each group, with its sightings or the units that hold it."""
        rows = [(group.group, *record) for group in self._groups for record in group.survey.pooled.items()]
        return pd.DataFrame(rows, columns=["group", "species", "count"])

    @cached_property
    def pairs(self) -> pd.DataFrame | None:
        """As `similarity` gives them. Bare lists of species have no figures that rest on abundance."""
        if not 1 < len(self._groups) <= MOST_PAIRED_GROUPS:
            return None
        table = self._records.pivot(index="group", columns="species", values="count").loc[self.names]
        if self._groups[0].survey.counted:
            return similarity(table)
        units = np.maximum([group.unit_count for group in self._groups], table.max(axis=1))
        pairs = similarity(table, units.to_numpy())
        lists = pairs["group"].isin(units.index[units < 2]) | pairs["other"].isin(units.index[units < 2])
        pairs.loc[lists, ["bray_curtis", "chao_jaccard", "shared_estimated"]] = np.nan
        return pairs

    @cached_property
    def confined(self) -> pd.DataFrame:
        """The records of the species found in only one group, each group's commonest first."""
        records = self._records[~self._records["species"].duplicated(keep=False)]
        return records.iloc[np.lexsort((-records["count"], pd.factorize(records["group"])[0]))].reset_index(drop=True)
