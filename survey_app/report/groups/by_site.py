"""Each site's richness in each group, at equal effort, and the differences between the groups."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import pandas as pd

from survey_app.estimators.linear_model import LEAST_SPREAD, Model, margin, with_limits
from survey_app.estimators.per_site import chances_found, common_effort
from survey_app.estimators.seasons import misses_a_season, months_of
from survey_app.model.design import FEWEST_SITES
from survey_app.model.survey import Floats, Ints
from survey_app.reading.words.unit_words import noun_of
from survey_app.report.groups.study import Study, blocks, dates_by, other_causes, places_shared, shares

# Where the seasons differ, only the shared months are used, if they hold this share of the sample units.
_LEAST_SHARE_IN_SEASON = 0.25
# Presence cannot be thinned, so this share of the units must be this near to the usual effort. The rest are left out.
_NEARLY_ALL, _SAME_EFFORT = 0.8, 0.05
# A unit that ran for longer than this cannot be confined to some months.
_DAYS_IN_A_MONTH = 31
# More groups than this have too many pairs to test.
MOST_PAIRED_GROUPS = 200


@dataclass(frozen=True, eq=False)
class Tests:
    """A `table` of the model's tests, the columns that it allowed for, and those that it could not tell from them."""

    table: pd.DataFrame
    adjusted_for: list[str]
    confounded_with: list[str]

    def of_differences(self) -> "Tests":
        """With each estimate called a `difference`, and the surest first."""
        order = np.lexsort((-self.table["t"].abs(), self.table["p_value"]))
        table = self.table.iloc[order].reset_index(drop=True)
        return replace(self, table=table.rename(columns={"estimate": "difference"}))


class BySite:
    """Richness in each cell, which is one site in one group. `rows` are the study's, and may have a `year`."""

    def __init__(self, study: Study, rows: pd.DataFrame) -> None:
        self.study, self.rows = study, rows
        # What `effort` counts, if not sample units.
        self.effort_name = study.effort_name if all(group.survey.counted for group in study.groups) else None
        self._has_usual_effort = (rows["effort"] / rows["effort"].median() - 1).abs() <= _SAME_EFFORT
        self.cannot_be_thinned = not self.effort_name and self._has_usual_effort.mean() < _NEARLY_ALL
        self.part_years = _part_years(rows) if "year" in rows else []
        self._in_full_years = rows[~rows["year"].isin(self.part_years)] if self.part_years else rows
        self.seasons_differ = study.has_unlike_seasons(self._in_full_years)

    @cached_property
    def months(self) -> list[int]:
        """The months to which the comparison is confined, or none if it uses them all."""
        if not self.seasons_differ or self.rows["days"].median() > _DAYS_IN_A_MONTH:
            return []
        month, group = months_of(self._in_full_years["date"].to_numpy()), self._in_full_years["group"]
        groups_in = group.groupby(month).nunique()
        shared = groups_in.index[(groups_in == group.nunique()) & (groups_in.index > 0)].tolist()
        return shared if np.isin(month, shared).mean() >= _LEAST_SHARE_IN_SEASON else []

    @cached_property
    def _usable(self) -> pd.DataFrame:
        rows = self._in_full_years.dropna(subset="effort")
        if self.months:
            rows = rows[np.isin(months_of(rows["date"].to_numpy()), self.months)]
        if self.effort_name:
            return rows
        return (rows if self.cannot_be_thinned else rows[self._has_usual_effort[rows.index]]).assign(effort=1.0)

    @cached_property
    def effort(self) -> float:
        """The effort to which each cell is thinned."""
        cells = self._usable.groupby(["group", "site"], as_index=False)["effort"].sum()
        return common_effort(cells["effort"], cells["group"], 1 if "year" in self.rows else FEWEST_SITES)

    @cached_property
    def used(self) -> pd.DataFrame:
        """The rows of the cells that have that effort, each with its `cell`."""
        total = self._usable.groupby(["group", "site"])["effort"].transform("sum")
        rows = self._usable[total >= self.effort]
        return rows.assign(cell=rows.groupby(["group", "site"], sort=False).ngroup())

    @cached_property
    def _found(self) -> pd.DataFrame:
        units = self.study.all_units.take(self.used.index.to_numpy())
        return chances_found(units, self.used["cell"].to_numpy(), self.used["effort"].to_numpy(), self.effort)

    @cached_property
    def cells(self) -> pd.DataFrame:
        """Each cell's columns of `rows`, its `richness`, the `bias` that flocks may give it, and the `units` used."""
        by_cell = self.used.groupby("cell")
        sums = self._found.groupby("cell").sum().reindex(range(by_cell.ngroups), fill_value=0)
        bias = sums["chance"] - sums["in_flocks"]
        return by_cell.first().assign(richness=sums["chance"], bias=bias, units=self.effort / by_cell["effort"].mean())

    @cached_property
    def groups(self) -> pd.DataFrame:
        """Each group's sites, their mean richness (alpha) with limits, their total (gamma), and Whittaker's beta."""
        table = self.cells.groupby("group", sort=False)["richness"].agg(sites="size", alpha="mean", spread="std")
        group = self._found["cell"].map(self.cells["group"])
        missed = (1 - self._found["chance"]).groupby([group, self._found["species"]])
        table["gamma"] = (1 - missed.prod()).groupby(level=0).sum().reindex(table.index, fill_value=0.0)
        freedom = table["sites"].where(table["sites"] >= FEWEST_SITES) - 1
        reach = margin(table["spread"].clip(lower=LEAST_SPREAD) / np.sqrt(table["sites"]), freedom)
        table = table.assign(low=(table["alpha"] - reach).clip(lower=0), high=table["alpha"] + reach)
        return table.drop(columns="spread").assign(beta=table["gamma"] / table["alpha"])

    @cached_property
    def applies(self) -> bool:
        """Whether there are sites to compare: two groups with sites, and more sites than groups."""
        if self.study.sites is None or self._usable["group"].nunique() < 2:
            return False
        return len(self.cells) > len(self.groups)

    @property
    def left_out(self) -> int:
        """How many cells had too little effort to be used."""
        return self._in_full_years.groupby(["group", "site"]).ngroups - len(self.cells)

    @cached_property
    def causes(self) -> dict[str, Floats]:
        """Cells × values, for each other cause."""
        found = other_causes(self.study, self.used, self.seasons_differ and not self.months)
        cell, effort = self.used["cell"].to_numpy(), self.used["effort"].to_numpy()
        return {name: shares(values, cell, effort) for name, values in found.items()}

    def model(self, cells: pd.DataFrame, terms: Floats, level: Ints, spread: Ints) -> Model:
        causes = {name: table[cells.index] for name, table in self.causes.items()}
        return Model(cells["richness"].to_numpy(), terms, level, spread, causes, cells["bias"].to_numpy())

    def tests(self, table: pd.DataFrame, adjusted_for: list[str], confounded_with: list[str]) -> Tests:
        """These tests with their limits. Presence with unequal effort gets none."""
        if self.cannot_be_thinned:
            table = table.assign(error=np.nan, freedom=np.nan, confounded=True)
            adjusted_for, confounded_with = [], [*confounded_with, f"effort ({self.study.effort_name})"]
        allowed_for = [name for name in dict.fromkeys(adjusted_for) if name not in confounded_with]
        return Tests(with_limits(table), allowed_for, list(dict.fromkeys(confounded_with)))


def _part_years(rows: pd.DataFrame) -> list[int]:
    """The few years that lack a season, or half of the usual effort. They would cut every other year's."""
    efforts = rows.groupby(["year", "group", "site"])["effort"].sum().groupby("year").median()
    dates, found = dates_by(rows, rows["year"]), []
    for year, effort in efforts.items():
        others = [days for other, days in dates.items() if other != str(year)]
        if others and (effort < efforts.median() / 2 or misses_a_season(dates[str(year)], np.concatenate(others))):
            found.append(year)
    return found if len(found) <= max(2, len(efforts) / 3) and len(found) < len(efforts) / 2 else []


def site_pairs(by_site: BySite) -> Tests | None:
    """The surest come first. Groups that are linked by shared sites or blocks are compared within those."""
    from scipy.sparse.csgraph import connected_components  # slow to import

    study = by_site.study
    if study.sites is None or not by_site.applies:
        return None
    names = by_site.groups.index[by_site.groups["sites"] >= FEWEST_SITES]
    if len(names) > MOST_PAIRED_GROUPS:
        return None
    a, b = study.rivals(names)
    if not len(a):
        return None
    cells = by_site.cells[by_site.cells["group"].isin(names)]
    group = names.get_indexer(cells["group"])

    block, places = _shared_places(by_site, cells)
    place = cells.groupby([places, study.taxa(names)[group]]).ngroup().to_numpy()
    shared = places_shared(group, place)
    cluster = connected_components(shared)[1]
    are_linked = cluster[a] == cluster[b]
    # With one cell of each group in a place, the residuals cannot show which group is the more variable.
    spread = group if np.trace(shared) < len(cells) else cluster[group]

    one_group = np.eye(len(names))
    parts, adjusted_for, confounded_with = [], [], []
    if are_linked.any() and (block or noun_of(study.sites.column) == "block"):
        adjusted_for.append(block or study.sites.column)
    for which, level, spreads in ((are_linked, place, spread), (~are_linked, np.zeros_like(place), group)):
        if which.any():
            model = by_site.model(cells, one_group[group], level, spreads)
            contrasts = one_group[a[which]] - one_group[b[which]]
            parts.append(model.test(contrasts).set_index(np.flatnonzero(which)))
            adjusted_for += model.allowed_for
            confounded_with += model.confounded_with(contrasts)

    table = pd.concat(parts).sort_index()
    a_is_richer, paired, sizes = table["estimate"] >= 0, are_linked & (block is None), np.bincount(group)
    table = table.assign(
        richer=names[np.where(a_is_richer, a, b)],
        poorer=names[np.where(a_is_richer, b, a)],
        estimate=table["estimate"].abs(),
        paired=paired,
        sites=np.where(paired, shared[a, b], sizes[a] + sizes[b]),
    )
    return by_site.tests(table, adjusted_for, confounded_with).of_differences()


def _shared_places(by_site: BySite, cells: pd.DataFrame) -> tuple[str | None, pd.Series]:
    """Each cell's place among the smallest that most groups share, and their header unless they are the sites.

    Where there are none, each cell is a place of its own.
    """
    for header, places in [(None, cells["site"]), *blocks(by_site.study, by_site.used).items()]:
        is_shared = cells["group"].groupby(places).transform("nunique") > 1
        mostly_shares = is_shared.groupby(cells["group"]).mean() >= 1 / 2
        if mostly_shares.mean() >= 1 / 2 or (by_site.study.is_timeline and is_shared.any()):
            return header, places[cells.index]
    return None, pd.Series(cells.index, cells.index)
