"""How a survey's groups were laid out: their sites, effort, order in time and seasons, and what else differs."""

from collections.abc import Iterable
from functools import cached_property

import numpy as np
import pandas as pd
from scipy.sparse import csr_array

from survey_app.estimators.seasons import Dates, months_of, seasons_differ
from survey_app.model.design import FEWEST_SITES
from survey_app.model.survey import Floats, Ints, Mask, Units
from survey_app.options import Options
from survey_app.reading.apply.records.categories import BLANK_GROUP
from survey_app.reading.apply.site_groups import NO_GROUP
from survey_app.reading.apply.years import stages_in_order, times_of, years_of
from survey_app.reading.guess.replicates import NUMBER_OR_LETTER, SMALL_PLACES, find_replicates, name_part
from survey_app.reading.words import header_meanings
from survey_app.reading.words.header_meanings import describes_the_animal, is_time_of_year, meaning_of
from survey_app.reading.words.role_words import Role, tokens
from survey_app.reading.words.unit_words import noun_of
from survey_app.report.result import Result

# Two groups have much the same sites if this share of all their sites are in both.
_SAME_SITES = 0.8
# Groups are kinds of species if no more than this share of the species are in two of them, as by a slip of the pen.
_MOST_IN_TWO_TAXA = 0.05
TIME_OF_YEAR = "the time of year"
# Observers who are nearly as many as the sites vary as the sites do, and need no term. So do more than the most.
_MANY_VALUES, _MOST_VALUES = 6, 100


class Study:
    """`table` has the rows of `whole_table` that are in the main groups. Sites recur if any is in two of those."""

    def __init__(self, groups: list[Result], options: Options) -> None:
        self.groups, self.options = groups, options
        found = {str(group.group): group.survey.all_units for group in groups}
        # The sample units of each group that has any, whether or not they found anything.
        self.units = {name: units for name, units in found.items() if units and units.size}
        # The group of the records that were given none. It is not compared, unless there is only one other.
        self.unassigned = found.keys() & {BLANK_GROUP, NO_GROUP} if len(groups) > 2 else set()
        self.years = years_of(list(found), options.grouped_by)  # each group's, in order, if the groups are years
        self.group_noun = "year" if self.years else "group"
        self.design = next((units.design for units in self.units.values()), None)
        self.unit_noun = self.design.noun if self.design else "sample"
        effort = self.design.effort if self.design else None
        self.effort_name = effort.name if effort and np.isnan(effort.amounts).mean() < 1 / 2 else None
        self.replicates = find_replicates(self.units, options)
        self.sites = self.replicates.sites or self.replicates.too_few
        self.site_noun = self.sites.noun if self.sites else "site"
        self.main_groups = self._main_groups()
        self.whole_table = self._whole_table()
        self.table = self.whole_table[self.whole_table["group"].isin(self.main_groups)]
        self.has_units_within_sites = self.sites is not None and bool(self.table.duplicated(["group", "site"]).any())
        self.sites_recur = self.sites is not None and bool((self.table.groupby("site")["group"].nunique() > 1).any())
        self.time_column = self._time_column()
        self.is_timeline = self.time_column is not None and len(options.grouping) < 2  # nothing but years or periods

    @property
    def has_choice_of_replicates(self) -> bool:
        """Whether another choice could change the comparison."""
        if self.options.replicate or (self.sites and self.sites.renumbered):
            return True
        return bool(self.replicates.columns) and (self.has_units_within_sites or self.sites_recur)

    def _main_groups(self) -> list[str]:
        """The groups large enough to decide how all are compared. A mistyped habitat with one plot is not."""
        names = [name for name in self.units if name not in self.unassigned]
        if sites := self.replicates.sites:
            return [name for name in names if len(sites.in_group(name)) >= FEWEST_SITES]
        with_several = [name for name in names if self.units[name].size > 1]
        return with_several if len(with_several) > 1 else names

    @cached_property
    def all_units(self) -> Units:
        """The units of all the groups, one group after another, on one list of species."""
        names = pd.Index(sorted({name for units in self.units.values() for name in units.names}), dtype=object)
        parts, start = [np.zeros((3, 0), dtype=np.int64)], 0
        for units in self.units.values():
            parts.append(np.stack([units.unit + start, names.get_indexer(units.names)[units.species], units.counts]))
            start += units.size
        unit, species, counts = np.hstack(parts)
        return Units(tuple(names), unit, species, counts, np.arange(start))

    def _whole_table(self) -> pd.DataFrame:
        """A row for each of `all_units`: its group, site, effort, first `date`, further `days`, and id in the design.

        A survey that names no sites is one site. Where most units' effort is not known, each counts as 1.
        """
        columns: dict[str, list[np.ndarray]] = {"site": [], "effort": [], "date": [], "days": [], "id": []}
        for name, units in self.units.items():
            columns["site"].append(self.sites.of_unit[name] if self.sites else np.zeros_like(units.ids))
            columns["effort"].append(np.asarray(units.effort) if self.effort_name else np.ones(units.size))
            columns["date"].append(units.dates)
            columns["days"].append(_days_run(units))
            columns["id"].append(units.ids)
        table = pd.DataFrame({name: np.concatenate(parts or [np.zeros(0, int)]) for name, parts in columns.items()})
        return table.assign(group=np.repeat(list(self.units), [units.size for units in self.units.values()]))

    def parts_of_names(self, position: int) -> dict[str, str]:
        """Each group's value in one of the columns that make the groups."""
        return {name: name_part(name, position, len(self.options.grouping) or 1) for name in self.units}

    def _time_column(self) -> tuple[int, dict[str, int]] | None:
        """Which of the columns that make the groups holds years or periods, with the time of each of its values."""
        for position, header in enumerate(self.options.grouping or [self.options.grouped_by]):
            periods = self.whole_table["group"].map(self.parts_of_names(position))
            times = times_of(dates_by(self.whole_table, periods), header)
            # Forest in 2023 and Meadow in 2024 are no series in time. They are told from one by sharing no site.
            if times and (self.sites_recur or years_of(times, header)):
                return position, times
        return None

    @cached_property
    def taxon_of(self) -> dict[str, str]:
        """Each group's kind of species, such as birds, if a column that makes the groups holds such kinds."""
        table, records = self.whole_table, self.all_units
        for position, header in enumerate(self.options.grouping):
            taxon_of = self.parts_of_names(position)
            taxon = pd.Series(pd.factorize(table["group"].map(taxon_of))[0])
            of_record = taxon.iloc[records.unit]
            in_two = (of_record.groupby(records.species).nunique() > 1).mean()
            are_apart = of_record.nunique() > 1 and in_two <= _MOST_IN_TWO_TAXA
            shares_units = self.design is not None and taxon.groupby(table["id"]).nunique().max() > 1
            if are_apart and (shares_units or describes_the_animal(header)):
                return taxon_of
        return {}

    def taxa(self, names: Iterable[str]) -> Ints:
        """A number for each of these groups' kind of species. Only groups of one kind are compared."""
        return pd.factorize(np.array([self.taxon_of.get(name, "") for name in names]))[0]

    def rivals(self, names: Iterable[str]) -> tuple[Ints, ...]:
        """The places among these groups of the earlier and of the later one of each pair that is compared."""
        taxon = self.taxa(names)
        return np.nonzero(np.triu(taxon[:, None] == taxon, 1))

    def share_only_some_sites(self, names: list[str]) -> Mask:
        """For each of these groups against each, whether their totals could differ by the sites added or dropped."""
        if not self.sites_recur:
            return np.zeros((len(names), len(names)), dtype=bool)
        rows = self.whole_table[self.whole_table["group"].isin(names)]
        shared = places_shared(pd.Index(names).get_indexer(rows["group"]), rows["site"].to_numpy())
        in_either = np.diag(shared) + np.diag(shared)[:, None] - shared
        return (shared > 0) & (shared < _SAME_SITES * in_either)

    @cached_property
    def sites_differ(self) -> bool:
        """Whether sites came and went between groups that should have had the same ones."""
        if self.sites is None or not self.main_groups:
            return False
        if self.is_timeline:
            in_all = self.table.groupby("site")["group"].nunique() == len(self.main_groups)
            return bool(in_all.mean() < _SAME_SITES)
        return bool(self.share_only_some_sites(self.main_groups).any())

    def has_unlike_seasons(self, rows: pd.DataFrame) -> bool:
        """Whether these rows' groups were surveyed at different times of year, without being seasons or months."""
        if not self.years and any(map(is_time_of_year, self.options.grouping)):
            return False
        return seasons_differ(list(dates_by(rows, rows["group"]).values()))

    @cached_property
    def seasons_differ(self) -> bool:
        return self.has_unlike_seasons(self.table)


def _days_run(units: Units) -> Ints:
    effort = units.design.effort if units.design else None
    if effort is None or effort.starts is None or effort.ends is None:
        return np.zeros_like(units.ids)
    return np.nan_to_num(effort.ends - effort.starts)[units.ids].astype(np.int64)


def dates_by(rows: pd.DataFrame, labels: pd.Series) -> dict[str, Dates]:
    """The known dates of the rows with each label. A unit that ran for weeks, as a camera does, has one in each."""
    rows = rows.assign(label=labels).loc[rows.index.repeat(1 + rows["days"] // 7)]
    dates = rows["date"].to_numpy().astype("datetime64[D]") + 7 * rows.groupby(level=0).cumcount().to_numpy()
    places = rows.groupby("label", sort=False).indices
    return {str(label): dates[own][~np.isnat(dates[own])] for label, own in places.items()}


def places_shared(group: Ints, place: Ints) -> Ints:
    """How many places each group has in common with each, from the group and the place of each row."""
    has = (csr_array((np.ones(len(group)), (group, place))) > 0).astype(np.int64)
    return (has @ has.T).toarray()


def _attributes(study: Study, rows: pd.DataFrame) -> dict[str, pd.Series]:
    """The design's columns that make neither the groups nor the replicates, by their headers."""
    if study.design is None:
        return {}
    taken = {study.design.column(name) for name in (*study.options.grouping, study.sites.column if study.sites else "")}
    columns = {name: values for name, values in study.design.attributes.items() if name not in taken}
    return {study.design.header(name): values.iloc[rows["id"]] for name, values in columns.items()}


def other_causes(study: Study, rows: pd.DataFrame, seasons_differ: bool) -> dict[str, Ints]:
    """Each row's observer, method and season, as numbers, in those columns that vary."""
    causes = {}
    cells = rows.groupby(["group", "site"]).ngroups
    # A second column of the kind that makes the groups, such as Gear beside Method, only describes them.
    kinds = [header_meanings.names_observers, header_meanings.names_methods]
    kinds = [kind for kind in kinds if not any(map(kind, study.options.grouping))]
    for header, values in _attributes(study, rows).items():
        # Traps that have names, and not numbers, are kinds of trap.
        are_traps = noun_of(header) in ("trap", "net") and values.str.fullmatch(r"\D{3,}").all()
        if not (are_traps or any(kind(header) for kind in kinds) or _are_seasons(study, header, values)):
            continue
        codes, distinct = pd.factorize(values.str.casefold())
        if 1 < len(distinct) <= min(max(cells / 2, _MANY_VALUES - 1), _MOST_VALUES):
            causes[header] = codes
    if seasons_differ and not any(map(is_time_of_year, causes)):
        half_way = rows["days"].to_numpy().astype("timedelta64[D]") // 2
        causes[TIME_OF_YEAR] = months_of(rows["date"].to_numpy() + half_way)
    return causes


def _are_seasons(study: Study, header: str, values: pd.Series) -> bool:
    """Whether a column holds times of year that are not the groups. A field season, such as 2019, is none."""
    if not is_time_of_year(header) or any(map(is_time_of_year, study.options.grouping)):
        return False
    are_numbered = meaning_of(header) is Role.SEASON and values.str.contains(r"\d").any()
    return not (study.time_column and (are_numbered or stages_in_order(values.unique())))


def blocks(study: Study, rows: pd.DataFrame) -> dict[str, pd.Series]:
    """Each `cell`'s place in the columns of larger places, which may hold several groups. The smallest come first."""
    found = {}
    for header, values in _attributes(study, rows).items():
        noun = "block" if "pair" in tokens(header) else noun_of(header)
        is_place = meaning_of(header) in (Role.SITE, Role.REGION) and noun not in SMALL_PLACES
        # Places that are only numbered may start again in each group, but blocks do not.
        if noun == "block" or (is_place and not values.str.fullmatch(NUMBER_OR_LETTER).all()):
            codes = pd.Series(pd.factorize(values)[0], rows.index)
            if codes.any() and codes.groupby(rows["site"]).nunique().max() == 1:
                found[header] = codes.groupby(rows["cell"]).first()
    return dict(sorted(found.items(), key=lambda pair: -pair[1].max()))


def shares(values: Ints, part: Ints, effort: Floats) -> Floats:
    """Parts × values: the share of each part's effort, such as a site's or a group's, that had each value."""
    table = np.zeros((part.max() + 1, values.max() + 1))
    np.add.at(table, (part, values), effort)
    return table / table.sum(1, keepdims=True)
