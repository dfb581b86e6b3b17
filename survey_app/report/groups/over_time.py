"""How richness changes over years or periods."""

import re
from functools import cached_property

import numpy as np
import pandas as pd

from survey_app.estimators.linear_model import LEAST_SPREAD, Model, margin
from survey_app.estimators.turnover import gained_and_lost
from survey_app.model.design import FEWEST_SITES
from survey_app.model.survey import Floats
from survey_app.reading.apply.years import stages_in_order, times_of, years_of
from survey_app.reading.words.header_meanings import meaning_of
from survey_app.reading.words.role_words import Role
from survey_app.report.groups.by_site import BySite, Tests
from survey_app.report.groups.study import Study, dates_by, other_causes

# Two years always lie on a line, and cannot show how much years vary.
_FEWEST_YEARS = 3
# More lines than this have too many pairs to test, or to read.
_MOST_SERIES = 30
_CONTROL = re.compile(r"control|reference|untreated|testigo|t[eé]moin|kontroll", re.IGNORECASE)


class OverTime:
    """`times` gives each period its year, or its place in order. A series is a group but for its period.

    The `rows` of `by_site` have their series and time, and a group there is one series at one time.
    """

    def __init__(self, by_site: BySite, times: dict[str, int]) -> None:
        self.by_site, self.times = by_site, times
        self.are_years = "year" in by_site.rows
        self.noun = "year" if self.are_years else "period"
        # The cells of the sites that recur, in the series that can show a change. Periods give their first and last.
        cells = by_site.cells
        if not self.are_years:
            cells = cells[cells["time"].isin([cells["time"].min(), cells["time"].max()])]
        cells = cells[cells.duplicated(["series", "site"], keep=False)]
        counts = cells.groupby("series")[["site", "time"]].transform("nunique")
        self.cells = cells[(counts["site"] >= FEWEST_SITES) | (counts["time"] >= _FEWEST_YEARS)]
        # Controls come first, so that the others are measured against them.
        self.series = sorted(self.cells["series"].unique(), key=lambda name: not _CONTROL.search(name))
        # Changes are then per year. Between two periods they are the whole change.
        self.is_trend = self.cells["time"].nunique() >= _FEWEST_YEARS

    def name_of(self, time: int) -> str:
        return next(name for name, own in self.times.items() if own == time)

    @property
    def span(self) -> tuple[int, int]:
        return int(self.cells["time"].min()), int(self.cells["time"].max())

    @property
    def is_the_answer(self) -> bool:
        """Whether there is a trend over three years or more, or are several groups' changes."""
        study = self.by_site.study
        if self.changes is None or study.is_timeline:
            return self.changes is not None and self.is_trend
        return bool(self.interactions or (study.taxon_of and study.time_column))

    def steps(self, time: pd.Series) -> pd.Series:
        first, last = self.span
        return 1 + (time - first) / (1 if self.is_trend else last - first)

    @cached_property
    def _model(self) -> Model:
        series = pd.Index(self.series).get_indexer(self.cells["series"])
        terms = np.eye(len(self.series))[series] * self.steps(self.cells["time"]).to_numpy()[:, None]
        return self.by_site.model(self.cells, terms, self.cells.groupby(["series", "site"]).ngroup().to_numpy(), series)

    def _test(self, contrasts: Floats, **labels: object) -> Tests:
        # Sites differ in their trends, and all of them share good and bad years.
        left_out = [self.cells["site"].to_numpy(), self.cells["time"].to_numpy()] if self.is_trend else []
        table = self._model.test(contrasts, left_out).assign(**labels)
        return self.by_site.tests(table, self._model.allowed_for, self._model.confounded_with(contrasts))

    @cached_property
    def changes(self) -> Tests | None:
        """Each series' change."""
        if not 0 < len(self.series) <= _MOST_SERIES:
            return None
        sites = self.cells.groupby("series")["site"].nunique()[self.series].to_numpy()
        return self._test(np.eye(len(self.series)), group=self.series, sites=sites)

    @cached_property
    def interactions(self) -> Tests | None:
        """For each pair of series, the change in `group` less that in `other`. The surest comes first."""
        if self.changes is None:
            return None
        study = self.by_site.study
        a_group_of = study.table["group"].groupby(self.by_site.rows["series"]).first()
        other, group = study.rivals(a_group_of[self.series])
        if not len(group):
            return None
        names, one_series = np.array(self.series, dtype=object), np.eye(len(self.series))
        contrasts = one_series[group] - one_series[other]
        return self._test(contrasts, group=names[group], other=names[other]).of_differences()

    @cached_property
    def lines(self) -> pd.DataFrame:
        """Each series at each time: its `mean` as if it had had all its sites, and the `line` from `low` to `high`."""
        assert self.changes
        cells, lines = self.cells.assign(residual=self._model.fit.residuals), []
        for change in self.changes.table.itertuples():
            own = cells[cells["series"] == change.group]
            if change.confounded:  # then the change allows for no cause, and nor may its residuals
                left = own["richness"] - change.estimate * self.steps(own["time"])
                own = own.assign(residual=left - left.groupby(own["site"]).transform("mean"))
            points = own.groupby("time", as_index=False).agg(sites=("site", "size"), residual=("residual", "mean"))
            from_middle = self.steps(points["time"]) - self.steps(own["time"]).mean()
            line = own["richness"].mean() + change.estimate * from_middle
            # The line's height is in doubt too, by the scatter of the sites or of the years about it.
            error = max(own["residual"].sem(), points["residual"].sem(), LEAST_SPREAD / np.sqrt(len(own)))
            reach = margin(np.hypot(error, change.error * from_middle), change.freedom)
            points = points.assign(series=change.group, mean=line + points["residual"], line=line)
            lines.append(points.assign(low=line - reach, high=line + reach))
        return pd.concat(lines, ignore_index=True)

    @cached_property
    def _dated_rows(self) -> pd.DataFrame:
        """Every unit of every period, however thin, so that a species seen in it is not called lost."""
        rows = self.by_site.study.whole_table
        rows = rows[rows["group"].isin(self.times)]
        return rows.assign(period=pd.Index(list(self.times)).get_indexer(rows["group"]))

    @cached_property
    def records(self) -> pd.DataFrame:
        """A row for each species in each unit, with its period's place in order."""
        units = self.by_site.study.all_units
        species = np.array(units.names, dtype=object)[units.species]
        records = pd.DataFrame({"unit": units.unit, "species": species})
        return records.join(self._dated_rows["period"], on="unit", how="inner")

    @cached_property
    def turnover(self) -> pd.DataFrame | None:
        """As `gained_and_lost` gives it. Like is compared with like: one site, observer, method and season."""
        study, rows = self.by_site.study, self._dated_rows
        if not study.is_timeline or self.records.empty or rows["period"].nunique() < len(self.times):
            return None
        alike = [rows["site"], *other_causes(study, rows, study.has_unlike_seasons(rows)).values()]
        rows = rows.assign(stratum=rows.groupby(alike).ngroup(), effort=rows["effort"].fillna(rows["effort"].median()))
        full = [place for place, time in enumerate(self.times.values()) if time not in self.by_site.part_years]
        return gained_and_lost(rows, self.records.drop(columns="period"), (full[0], full[-1]))


def over_time(study: Study) -> OverTime | None:
    """By the column of years or periods that makes the groups or, for groups with replicates, by one that does not."""
    rows = study.table
    if study.time_column:
        position, times = study.time_column
        header = (study.options.grouping or [study.options.grouped_by])[position]
        period_of = study.parts_of_names(position)
        series_of = {name: _without_period(name, period, position) for name, period in period_of.items()}
        rows = rows.assign(series=rows["group"].map(series_of), time=rows["group"].map(period_of).map(times))
    elif study.replicates.sites and len(study.main_groups) <= _MOST_SERIES and (found := _periods_within(study)):
        header, periods, times = found
        rows = rows.assign(series=rows["group"], group=rows["group"] + ", " + periods, time=periods.map(times))
    else:
        return None
    rows = rows.dropna(subset="time").astype({"time": int})
    if rows["time"].nunique() < 2:
        return None
    return OverTime(BySite(study, rows.assign(year=rows["time"]) if years_of(times, header) else rows), times)


def _without_period(name: str, period: str, position: int) -> str:
    if name == period:
        return ""
    return name.removeprefix(f"{period}, ") if position == 0 else "".join(name.rsplit(f", {period}", 1))


def _periods_within(study: Study) -> tuple[str, pd.Series, dict[str, int]] | None:
    """The header of a column of years or periods, each row's value in it, and their times. Dates give years too."""
    rows, candidates = study.table, {}
    for header, values in study.design.attributes.items() if study.design else ():
        if meaning_of(header) is not Role.NOTE and 1 < values.nunique() < len(values):
            candidates[header] = values.iloc[rows["id"]].set_axis(rows.index)
    if rows["date"].dt.year.nunique() >= _FEWEST_YEARS:
        candidates.setdefault("year", rows["date"].dt.year.astype("Int64").astype("str"))
    # Before and after come first. Any column may happen to follow the dates, so the others must be named for time.
    stages = [header for header, periods in candidates.items() if stages_in_order(periods.dropna().unique())]
    named = [header for header in candidates if meaning_of(header) in (Role.YEAR, Role.SEASON)]
    for header in stages + named:
        if times := times_of(dates_by(rows, candidates[header]), header):
            return header, candidates[header], times
    return None
