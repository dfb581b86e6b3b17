"""The replicates of a comparison: the sites that each group's sample units lie in.

Twelve visits to one wood are one replicate of woods. So the replicates are the largest places of which two groups
have enough: the sites, or else the plots within them.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from survey_app.model.design import FEWEST_SITES, SITE, UNIT, Design
from survey_app.model.numbering import combine, distinct, partners
from survey_app.model.survey import Ints, Units
from survey_app.options import Options
from survey_app.reading.apply.years import periods_in_order, stages_in_order, years_of
from survey_app.reading.recipe import is_none
from survey_app.reading.words.header_meanings import meaning_of
from survey_app.reading.words.role_words import Role
from survey_app.reading.words.unit_words import ANY_UNIT, IN_TIME, noun_of

_PLACES = (Role.SITE, Role.REGION)
# Sites may be numbered afresh in each habitat, treatment or region.
_MAY_DIVIDE = (Role.DESIGN, Role.REGION)
# The same sites are surveyed again in another year or season, by another method or by another observer.
_REVISITS = (Role.YEAR, Role.SEASON, Role.METHOD, Role.OTHER)
# Places of these kinds lie within others, and their numbers often start again in each.
SMALL_PLACES = ("plot", "quadrat", "trap", "point", "net", "camera", "relevé")
NUMBER_OR_LETTER = r"\d+|[A-Za-z]"
_NUMBERED_NAME = r"\D*\d+"
_MEASUREMENT = r"[-+]?(?:\d*[.,])?\d+|\(blank\)|"


@dataclass(frozen=True, eq=False)
class Sites:
    """Places of one kind, such as woods or the plots within them, each called a `noun`.

    `of_unit` gives, for each group, the site of each of its sample units, as an index of `names`. A site that recurs
    has the same number in each group. `renumbered` says that labels recur, but were taken for different sites.
    """

    column: str
    noun: str
    names: list[str]
    of_unit: Mapping[str, Ints]
    renumbered: bool = False

    def in_group(self, group: str) -> Ints:
        return np.unique(self.of_unit.get(group, np.zeros(0, dtype=np.int64)))


@dataclass(frozen=True, eq=False)
class Replicates:
    """`sites` are the replicates, or None where the sample units must stand in for them.

    `too_few` are larger places of which the groups have too few, so that a claim holds for those places only.
    `columns` are those that the user could choose.
    """

    sites: Sites | None = None
    too_few: Sites | None = None
    columns: list[str] = field(default_factory=list)


def find_replicates(groups: Mapping[str, Units], options: Options) -> Replicates:
    """`groups` has the sample units of each group that has any."""
    if not groups:
        return Replicates()
    members = _Members(groups, options)
    columns = members.place_columns()
    offered = [members.design.header(column) for column in columns if column != UNIT]
    if is_none(options.replicate):
        return Replicates(columns=offered)
    if options.replicate and (chosen := members.design.column(options.replicate)):
        # In a column that the user chose, a label that recurs is one site, unless it recurs in another larger place.
        outer = columns[: columns.index(chosen)] if chosen in columns else []
        levels = [members.sites([*outer, chosen], may_be_renumbered=False)]
    else:
        levels = [members.sites(columns[: depth + 1]) for depth in range(len(columns))]
    too_few = None
    for sites in levels:
        if sum(len(sites.in_group(group)) >= FEWEST_SITES for group in groups) >= 2:
            return Replicates(sites, too_few, offered)
        too_few = too_few or sites
    return Replicates(None, too_few, offered)


def site_labels(units: Units) -> pd.Series | None:
    """Each unit's site by its whole key, such as "Wood, 1" where a fen has a site 1 too. None without sites."""
    if units.design is None or SITE not in units.design.table:
        return None
    sites = _Members({"": units}, Options()).sites([SITE])
    return pd.Series(sites.names, dtype="str").iloc[sites.of_unit[""]].reset_index(drop=True)


class _Members:
    """A table with a row for each sample unit in each group, and the design's columns."""

    def __init__(self, groups: Mapping[str, Units], options: Options) -> None:
        self.groups, self.options = groups, options
        self.group = np.repeat(np.arange(len(groups)), [units.size for units in groups.values()])
        design, ids = next(iter(groups.values())).design, np.concatenate([units.ids for units in groups.values()])
        if design is None:  # bare units are numbered, and no two groups share one
            ids = np.arange(len(ids))
            design = Design(pd.DataFrame({UNIT: ids + 1}).astype("str"), ANY_UNIT, "", ())
        self.design, self.header, self.table = design, design.header, design.table.iloc[ids].reset_index(drop=True)

    def place_columns(self) -> list[str]:
        """The columns that say where a unit is, from the largest places to the smallest."""
        keys = [column for column in self.table if self._names_the_units_place(column)]
        if not keys and self.design.noun not in IN_TIME:
            keys = [UNIT]
        finest = self._codes(keys or [UNIT])
        others = [column for column in self.table if column not in (UNIT, *keys)]
        larger = [column for column in others if self._names_larger_places(column, finest, bool(keys))]
        columns = [*larger, *keys]
        return sorted(columns, key=lambda column: self._smallness(column, columns))

    def _names_the_units_place(self, column: str) -> bool:
        if self.table[column].nunique() < 2 or self._is_grouping(column):
            return False
        if column == SITE:
            return True
        is_key = column in self.design.columns and noun_of(column) not in IN_TIME
        return is_key and meaning_of(column) in (*_PLACES, None)

    def _is_grouping(self, column: str) -> bool:
        """Whether each value of a column is a group, or part of a group's name."""
        names = self.options.grouping[1:] if self.options.group else self.options.grouping
        return bool({column.casefold(), self.header(column).casefold()} & {name.casefold() for name in names})

    def _names_larger_places(self, column: str, smaller: Ints, has_places: bool) -> bool:
        """Whether a column names larger places, each with several of the smaller ones and within one group."""
        meaning, values = meaning_of(column), self.table[column]
        if meaning not in (*_PLACES, None) or self._is_grouping(column):
            return False
        # Under an unknown header, a run of visits to one place is more likely a round of survey.
        if meaning is None and (not has_places or values.str.fullmatch(_MEASUREMENT).all()):
            return False
        codes, most = self._codes([column]), distinct(smaller) / 2
        if partners(smaller, codes) > 1:
            return False
        if noun_of(column) == "block":  # it holds every group, and the plots of each one in it are not independent
            return distinct(codes, self.group) <= most
        return partners(codes, self.group) == 1 and len(self.groups) < values.nunique() <= most

    def _smallness(self, column: str, columns: list[str]) -> tuple[int, bool, bool, int]:
        """A place is smaller than those that it lies within. Failing that, plots and numbered places are smaller."""
        values, codes = self.table[column], self._codes([column])
        within = sum(partners(codes, self._codes([other])) == 1 for other in columns if other != column)
        is_numbered = bool(values.str.fullmatch(NUMBER_OR_LETTER).all())
        return within, noun_of(self.header(column)) in SMALL_PLACES, is_numbered, values.nunique()

    def _codes(self, columns: list[str]) -> Ints:
        return self.table.groupby(columns, sort=False).ngroup().to_numpy()

    def sites(self, columns: list[str], may_be_renumbered: bool = True) -> Sites:
        """The places that these columns make together. The last of them gives their kind."""
        column = columns[-1]
        labels = self.table[column]
        for depth in reversed(range(len(columns) - 1)):  # a larger place is named only where the labels need it
            if labels.nunique() < self._codes(columns[depth:]).max() + 1:
                labels = self.table[columns[depth]] + ", " + labels
        dividing = self._renumbering(column, labels) if may_be_renumbered and column != UNIT else []
        for values in dividing:
            labels = values + ", " + labels
        codes, names = pd.factorize(labels, sort=True)
        ends = np.cumsum([units.size for units in self.groups.values()])
        of_unit = dict(zip(self.groups, np.split(codes.astype(np.int64), ends[:-1]), strict=True))
        return Sites(self.header(column), self._noun(column), names.tolist(), of_unit, bool(dividing))

    def _renumbering(self, column: str, labels: pd.Series) -> list[pd.Series]:
        """The values of each column within which the labels start again.

        Plot 1 of the forest is not plot 1 of the meadow, but plot 1 of one year is plot 1 of the next.
        """
        noun = noun_of(self.header(column))
        if noun == "block":  # a block holds each of the treatments
            return []
        numbering = _NUMBERED_NAME if noun in SMALL_PLACES else rf"{NUMBER_OR_LETTER}|(?i:{noun})\W*\d+"
        are_numbers = bool(labels.str.fullmatch(numbering).all())
        found, place = [], pd.factorize(labels)[0]
        years = np.concatenate([units.dates.astype("datetime64[Y]").astype(int) for units in self.groups.values()])
        others = [name for name in self.table if are_numbers and name != column and not self._is_grouping(name)]
        for header in [*self.options.grouping, *(name for name in others if meaning_of(name) in _MAY_DIVIDE)]:
            meaning = meaning_of(header)
            if noun_of(header) in SMALL_PLACES and noun not in SMALL_PLACES:
                continue  # each site has every kind of trap
            if meaning in _PLACES or (are_numbers and meaning not in _REVISITS):
                # A column that makes no groups must divide a label within one year, since a habitat may change.
                within = combine(place, self.group, years) if header in others else place
                values = self._values_of(header)
                if _start_again(within, values) and not self._are_periods(header, values):
                    found.append(values)
                    place = combine(place, pd.factorize(values)[0])
        return found

    def _values_of(self, header: str) -> pd.Series:
        """Each unit's value of a column of the design, or of one of those that make the groups."""
        if column := self.design.column(header):
            return self.table[column]
        position, parts = self.options.grouping.index(header), len(self.options.grouping)
        return pd.Series(np.array([name_part(name, position, parts) for name in self.groups])[self.group], dtype="str")

    def _are_periods(self, header: str, values: pd.Series) -> bool:
        if years_of(values.unique(), header) or stages_in_order(values.unique()):
            return True
        makes_the_groups = self.options.grouping == (header,) and meaning_of(header) not in _PLACES
        dates = {name: units.known_days for name, units in self.groups.items()}
        return makes_the_groups and bool(periods_in_order(dates))

    def _noun(self, column: str) -> str:
        if column == UNIT:
            return self.design.noun
        noun = noun_of(self.header(column))
        if noun != ANY_UNIT:
            return noun
        are_the_units = self.design.noun not in IN_TIME and self.table[column].nunique() == self.design.size
        return self.design.noun if are_the_units else "site"


def name_part(group: str, position: int, parts: int) -> str:
    """One column's value in the name of a group that so many columns make, such as 2024 in "Park, north, 2024"."""
    pieces = group.split(", ", parts - 1) if position == 0 and parts > 2 else group.rsplit(", ", parts - 1)
    return pieces[min(position, len(pieces) - 1)]


def _start_again(place: Ints, values: pd.Series) -> bool:
    """Whether half of some value's places recur under another. A few that do are slips, or have changed."""
    pairs = pd.DataFrame({"place": place, "value": values}).drop_duplicates()
    return bool(pairs["place"].duplicated(keep=False).groupby(pairs["value"]).mean().max() >= 1 / 2)
