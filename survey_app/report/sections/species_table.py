"""The list of species that a report hands in, with the columns and the breakdown that the user chose."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from survey_app import workbook_format
from survey_app.model.gathering import summed
from survey_app.model.label_order import natural_ranks
from survey_app.model.survey import Floats, Ints, Survey, Units
from survey_app.reading.apply.records.categories import BLANK_GROUP
from survey_app.reading.apply.species_details import DETAILS, FAMILY, is_usual
from survey_app.report.model import Report
from survey_app.report.panel import Numbers, Panel
from survey_app.report.sections.rounding import at_their_precision
from survey_app.report.sections.wording import picked

KEY = "species-table"
# With more columns than the first, nobody can follow a row. With more than the second, it takes several pages' width.
MOST_COLUMNS_TO_READ, _MOST_COLUMNS_UNASKED = 40, 15
# Well within Excel's 16,384 columns, and few enough cells to write in some seconds.
MOST_COLUMNS_IN_A_FILE, _MOST_CELLS = 5_000, 500_000
TOTAL, PEAK, UNITS, SITES = "Total", "Peak count", "Units present", "Sites present"
FIRST, LAST, RATE = "First date", "Last date", "Rate"
NAMES = (TOTAL, PEAK, UNITS, SITES, FIRST, LAST, RATE)


@dataclass(frozen=True, eq=False)
class Breakdown:
    """The survey's counts in parts, each called a `noun`. `cells` has a row for each species in each part.

    Its `species` index the survey's names, and its `part` indexes `labels`. `units` and `effort` are each part's.
    """

    noun: str
    labels: list[str]
    cells: pd.DataFrame
    units: Ints | None = None
    effort: Floats | None = None


def amounts(survey: Survey) -> Ints:
    """Each species' count or, where only presence is known, the sample units that hold it."""
    if survey.counted or survey.pooled_incidence is None:
        return survey.pooled.totals
    return survey.pooled_incidence.counts


def _cells(part: Ints | int, species: Ints, counts: Ints) -> pd.DataFrame:
    cells = pd.DataFrame({"part": part, "species": species, "count": counts})
    return cells[cells["count"] > 0]


def by_group(report: Report) -> Breakdown | None:
    groups = report.whole.survey.groups
    if not groups:
        return None
    labels = list(groups)
    if all(label.isdecimal() for label in labels):  # years, which a workbook's sheets may give in any order
        labels.sort(key=int)
    surveys, names = [groups[label] for label in labels], pd.Index(report.whole.survey.names)
    cells = _cells(
        np.repeat(np.arange(len(surveys)), [len(survey.names) for survey in surveys]),
        np.concatenate([names.get_indexer(survey.names) for survey in surveys]),
        np.concatenate([amounts(survey) for survey in surveys]),
    )
    units, effort = np.zeros(len(surveys), dtype=np.int64), np.zeros(len(surveys))
    for place, survey in enumerate(surveys):
        units[place] = survey.pooled_incidence.units if survey.pooled_incidence else 0
        if survey.all_units and survey.all_units.effort is not None:
            effort[place] = np.nansum(survey.all_units.effort)
    return Breakdown("group" if report.options.group else report.options.grouped_by, labels, cells, units, effort)


def by_site(report: Report) -> Breakdown | None:
    survey, roles = report.whole.survey, report.reading.tables[0].roles
    units, labels = survey.all_units, report.whole.site_labels
    if units is None or labels is None:
        return None
    # The labels of a matrix's samples are read as its sites, though they may be quadrats, years or dates.
    if roles.site and roles.date and roles.site.name == roles.date.name:
        labels = pd.Series(units.labels, dtype="str")
    site_of_unit, sites = pd.factorize(labels.replace("", BLANK_GROUP))
    if len(sites) < 2:
        return None
    noun = units.noun if len(sites) == units.size and labels.tolist() == units.labels else "site"
    ranks = natural_ranks(list(sites))
    site_of_unit = ranks[site_of_unit]
    counts = units.counts if survey.counted else np.ones_like(units.counts)
    cells = _cells(*summed(site_of_unit[units.unit], units.species, counts, len(survey.names)))
    effort = None if units.effort is None else np.bincount(site_of_unit, np.nan_to_num(units.effort)).astype(float)
    return Breakdown(noun, list(sites[np.argsort(ranks)]), cells, np.bincount(site_of_unit), effort)


def by_year(report: Report) -> Breakdown | None:
    """Each record goes by its own date. Units are counted only if none runs over several days, and so years."""
    survey = report.whole.survey
    pooled, units = survey.pooled, survey.all_units
    if pooled.days is None or np.isnat(pooled.days).all():
        return None
    days = pooled.days
    if units and units.known_days.size and not units_span_days(report):
        days = np.concatenate([days, units.dates])
    years, year_of = np.unique(days.astype("datetime64[Y]"), return_inverse=True)
    of_record, of_unit = np.split(year_of, [len(pooled.days)])
    labels = [BLANK_GROUP if np.isnat(year) else str(year) for year in years]
    cells = _cells(*summed(of_record, pooled.species, pooled.counts, len(survey.names)))
    if units is None or not len(of_unit):
        return Breakdown("year", labels, cells)
    effort = (
        None if units.effort is None else np.bincount(of_unit, np.nan_to_num(units.effort), len(years)).astype(float)
    )
    return Breakdown("year", labels, cells, np.bincount(of_unit, minlength=len(years)), effort)


def by_phase(report: Report) -> Breakdown | None:
    survey = report.whole.survey
    if not survey.first.size or not survey.follow_up.size:
        return None
    species = np.arange(len(survey.names))
    cells = pd.concat([_cells(0, species, survey.first.totals), _cells(1, species, survey.follow_up.totals)])
    return Breakdown("phase", [workbook_format.FIRST_SAMPLE, workbook_format.FOLLOW_UP], cells)


def units_span_days(report: Report) -> bool:
    """Whether some sample unit has records of several days, as a camera's deployment does."""
    rows = report.reading.sightings.rows
    days = rows.groupby("unit", sort=False)["day"]
    return bool((days.min() < days.max()).any())


def species_table_panel(report: Report, most_columns: int = MOST_COLUMNS_TO_READ) -> Panel:
    return SpeciesTable(report, most_columns).panel()


class SpeciesTable:
    """It has a column for each group, site or year only if there are no more of them than `most_columns`."""

    def __init__(self, report: Report, most_columns: int = MOST_COLUMNS_TO_READ) -> None:
        self._report, self._survey, self._most_columns = report, report.whole.survey, most_columns
        self._sites = by_site(report)
        self._details = report.reading.sightings.species_details
        self._figures = species_figures(report, self._sites)

    @property
    def offered(self) -> list[str]:
        """The names of the columns that this survey can give."""
        return [*self._details, *self._figures]

    def header(self, name: str) -> str:
        return self._figures[name].header if name in self._figures else name

    def chosen(self) -> list[str]:
        if wanted := self._report.options.species_column:
            names = picked(wanted, [*self.offered, *DETAILS, *NAMES], "column of the species table", "--species-column")
            return [name for name in self.offered if name in names]
        usual = [name for name, texts in self._details.items() if is_usual(name, texts)]
        is_by_site = self._breakdown is self._sites and self._fits()
        return usual + [name for name in self._figures if not (name == SITES and is_by_site)]

    def breakdown_by(self, kind: str) -> Breakdown | None:
        if kind == "site":
            return self._sites
        return {"group": by_group, "year": by_year}[kind](self._report) if kind != "none" else None

    @cached_property
    def _breakdown(self) -> Breakdown | None:
        if kind := self._report.options.species_by:
            return self.breakdown_by(kind)
        return by_group(self._report) or self._sites or by_phase(self._report)

    def _fits(self) -> bool:
        most = self._most_columns
        if self._report.options.species_by is None and most < MOST_COLUMNS_IN_A_FILE:
            most = min(most, _MOST_COLUMNS_UNASKED)
        columns = len(self._breakdown.labels) if self._breakdown else 0
        return 0 < columns <= most and columns * len(self._survey.names) <= _MOST_CELLS

    def panel(self) -> Panel:
        """A row for each species, by family and name, and then the panel's `total_rows`."""
        chosen, names = self.chosen(), self._survey.names
        texts = {workbook_format.SPECIES: list(names)}
        for detail in chosen:
            if detail in self._details:
                texts[detail] = [self._details[detail].get(name, "") for name in names]
        table = pd.DataFrame(texts, dtype="str")
        order = _in_order(table)
        figures = [self._figures[name] for name in chosen if name in self._figures]
        listed = self._report.whole.species_word.capitalize()
        counts, title = pd.DataFrame(index=table.index), f"{listed} recorded"
        if self._breakdown and self._fits():
            counts, title = self._counts(self._breakdown), f"{listed} by {self._breakdown.noun}"
        table = pd.concat([table, counts, pd.DataFrame({each.header: each.values for each in figures})], axis=1)
        last_rows = self._last_rows(table[[*counts, TOTAL]] if TOTAL in chosen else counts)
        whole_numbers = table.select_dtypes("integer").columns
        words = table.select_dtypes(exclude="number").columns
        table = pd.concat([table.iloc[order], last_rows], ignore_index=True).fillna(dict.fromkeys(words, ""))
        table = table.astype({name: "Int64" if table[name].hasnans else "int64" for name in whole_numbers})
        notes = [self._what_the_numbers_are(), *(each.note for each in figures), *self._about_the_breakdown()]
        note, digits = " ".join(filter(None, notes)), {each.header: each.digits for each in figures}
        return Panel(KEY, title, note, table=table, digits=digits, total_rows=len(last_rows))

    def _counts(self, breakdown: Breakdown) -> pd.DataFrame:
        """A site called Total becomes "Total (site)", so that it is not taken for one of the table's own columns."""
        own = [workbook_format.SPECIES, "Note", *DETAILS, *self._details]
        own += [figures.header for figures in self._figures.values()]
        reserved = {name.casefold() for name in own}
        headers = []
        for label in breakdown.labels:
            header = label
            while header.casefold() in reserved or (header != label and header in breakdown.labels):
                header = f"{header} ({breakdown.noun})"
            headers.append(header)
        counts = np.zeros((len(self._survey.names), len(headers)), dtype=np.int64)
        counts[breakdown.cells["species"], breakdown.cells["part"]] = breakdown.cells["count"]
        return pd.DataFrame(counts, columns=headers)

    def _last_rows(self, counts: pd.DataFrame) -> pd.DataFrame:
        """What sums up the columns of `counts`: those of the breakdown, and then any Total."""
        if counts.empty:
            return pd.DataFrame()
        rows = {TOTAL: counts.sum().tolist()}
        rows[f"Number of {self._report.whole.species_word}"] = (counts > 0).sum().tolist()
        breakdown, incidence, units = self._breakdown, self._survey.pooled_incidence, self._survey.all_units
        if breakdown and self._fits() and breakdown.units is not None and incidence:
            if breakdown.units.max() > 1:
                rows[f"Number of {self._report.whole.unit_noun}s"] = [*breakdown.units, incidence.units]
            if units and units.design and units.design.effort and breakdown.effort is not None:
                effort = np.append(breakdown.effort, np.nansum(units.design.effort.amounts[units.ids]))
                if np.allclose(effort, effort.round(), rtol=0.01):  # these columns hold whole numbers
                    rows[f"Recorded {units.design.effort.name}"] = effort.round().tolist()
        table = pd.DataFrame([row[: counts.shape[1]] for row in rows.values()], list(rows), counts.columns)
        return table.rename_axis(workbook_format.SPECIES).reset_index()

    def _what_the_numbers_are(self) -> str:
        if self._survey.counted:
            are_dated = FIRST in self._figures or self._report.whole.units_are_times
            again = ", so an individual that was recorded on two occasions counts twice" if are_dated else ""
            return f"Counts are added up over the survey{again}."
        return f"The numbers are how many {self._report.whole.unit_noun}s hold each species, not counts of individuals."

    def _about_the_breakdown(self) -> list[str]:
        breakdown, kind, noun = self._breakdown, self._report.options.species_by, self._report.whole.unit_noun
        if breakdown is None:
            return [] if kind in (None, "none") else [f"The survey has no {kind}s to give the counts by."]
        if not self._fits():
            if kind is None and self._most_columns < MOST_COLUMNS_IN_A_FILE:
                return []
            return [f"A column for each {breakdown.noun} would make {len(breakdown.labels):,}, too many to show."]
        notes = []
        if kind == "year" and breakdown.units is None:
            notes.append("The counts are not adjusted for each year's effort.")
        if breakdown.units is not None and self._survey.pooled_incidence:
            if breakdown.units.min() < breakdown.units.max():
                notes.append(f"The columns rest on different numbers of {noun}s, so compare them with care.")
            if breakdown.units.sum() > self._survey.pooled_incidence.units:
                notes.append(f"Some {noun}s are in more than one column. The total takes each of them once.")
        return notes


def _in_order(names: pd.DataFrame) -> Ints:
    """By family, with the species that have none last, and then by name."""
    by_name = natural_ranks(list(names[workbook_format.SPECIES]))
    if FAMILY not in names:
        return np.argsort(by_name)
    families = names[FAMILY].str.casefold()
    return np.lexsort((by_name, pd.factorize(families, sort=True)[0], families == ""))


@dataclass(frozen=True, eq=False)
class Figures:
    """A value for each of the survey's names, and what the table's note says of them."""

    header: str
    values: Numbers
    note: str = ""
    digits: int = 0


def species_figures(report: Report, sites: Breakdown | None) -> dict[str, Figures]:
    """Those of `NAMES` that the survey can give."""
    survey, noun = report.whole.survey, report.whole.unit_noun
    units, incidence = survey.all_units, survey.pooled_incidence
    figures = {TOTAL: Figures(TOTAL, amounts(survey))}
    if survey.counted and units and units.size > 1:
        figures[PEAK] = _peaks(report, units)
    if survey.counted and incidence and incidence.units > 1:
        figures[UNITS] = Figures(f"{noun.capitalize()}s present", incidence.counts)
    if sites and units and noun != "site" and len(sites.labels) < units.size:
        holding = np.bincount(sites.cells["species"], minlength=len(survey.names))
        figures[SITES] = Figures(SITES, holding, f"There were {len(sites.labels):,} sites.")
    if survey.pooled.days is not None:
        days = pd.Series(survey.pooled.days).groupby(survey.pooled.species).agg(["min", "max"])
        if days["min"].min() < days["max"].max():
            first, last = at_their_precision(days.reindex(range(len(survey.names))).to_numpy().T)
            figures |= {FIRST: Figures(FIRST, first), LAST: Figures(LAST, last)}
    if survey.counted and units and units.effort is not None and np.nansum(units.effort) > 0:
        figures[RATE] = _rates(units)
    return figures


def _peaks(report: Report, units: Units) -> Figures:
    """A camera's catch over months is no count of animals, so a long unit is taken day by day."""
    counts, names, when = pd.Series(units.counts, units.species), units.names, ""
    if units_span_days(report):
        sightings = report.reading.sightings
        rows, names, when = sightings.rows, tuple(sightings.naming.names), " on one day"
        day, days = pd.factorize(rows["day"], use_na_sentinel=False)
        occasions = pd.factorize(rows["unit"] * len(days) + day)[0]
        _, species, totals = summed(occasions, rows["species"].to_numpy(), rows["count"].to_numpy(), len(names))
        counts = pd.Series(totals, species)
    peaks = counts.groupby(level=0).max().reindex(pd.Index(names).get_indexer(units.names), fill_value=0)
    return Figures(PEAK, peaks.to_numpy(), f"The peak count is the highest total in one {units.noun}{when}.")


def _rates(units: Units) -> Figures:
    """Per 100 days or nights, as trapping studies give it, and otherwise per the power of ten nearest a unit's."""
    assert units.design and units.design.effort and units.effort is not None
    name, known = units.design.effort.name, units.effort > 0
    per = 100
    if not name.endswith(("days", "nights")):
        per = 10 ** max(round(np.log10(np.median(units.effort[known]))), 0)
    counts = np.bincount(units.species, units.counts * known[units.unit], len(units.names))
    header = f"Per {per:,} {name}" if per > 1 else f"Per {name.removesuffix('s')}"
    note = "" if known.all() else f"The rate rests on the {known.sum():,} {units.noun}s whose effort is known."
    step = per / units.effort[known].sum()  # the rate of a single individual, which must not be printed as 0
    return Figures(header, counts * step, note, digits=max(-math.floor(math.log10(step)), 2))
