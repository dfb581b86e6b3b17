"""The list of species that a report hands in, with the columns and the breakdown that the user chose."""

import math
from dataclasses import dataclass

import numpy as np
import pandas as pd

from survey_app.model.gathering import summed
from survey_app.model.label_order import natural_ranks
from survey_app.model.survey import Floats, Ints, Survey, Units
from survey_app.reading.apply.records.categories import BLANK_GROUP
from survey_app.reading.apply.species_details import DETAILS, FAMILY, is_usual
from survey_app.report.model import Report
from survey_app.report.panel import Numbers, Panel
from survey_app.report.sections.rounding import at_their_precision
from survey_app.report.sections.wording import header_in_words, paragraph, picked
from survey_app.workbook_format import FIRST_SAMPLE, FOLLOW_UP, SPECIES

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
    """The survey's counts in parts, each called a `noun`. `units` and `effort` are each part's.

    `cells` gives the part, the species and the count of each pair of them, as `summed` does.
    """

    noun: str
    labels: list[str]
    cells: tuple[Ints, Ints, Ints]
    units: Ints | None = None
    effort: Floats | None = None


def _amounts(survey: Survey) -> Ints:
    """Each species' count or, where only presence is known, the sample units that hold it."""
    return survey.pooled.totals if survey.counted or not survey.pooled_incidence else survey.pooled_incidence.counts


def _units_and_effort(units: Units, part_of_unit: Ints, parts: int) -> tuple[Ints, Floats]:
    effort = np.zeros(units.size) if units.effort is None else np.nan_to_num(units.effort)
    return np.bincount(part_of_unit, minlength=parts), np.bincount(part_of_unit, effort, parts).astype(float)


def _by_group(report: Report) -> Breakdown | None:
    groups, names = report.groups, pd.Index(report.whole.survey.names)
    if not groups:
        return None
    if all(str(group.group).isdecimal() for group in groups):  # years, which a workbook may give in any order
        groups = sorted(groups, key=lambda group: int(str(group.group)))
    cells, effort = [], np.zeros(len(groups))
    for place, survey in enumerate(group.survey for group in groups):
        cells.append([np.full(len(survey.names), place), names.get_indexer(survey.names), _amounts(survey)])
        if survey.all_units and survey.all_units.effort is not None:
            effort[place] = np.nansum(survey.all_units.effort)
    noun, units = header_in_words(report.options.grouped_by), np.array([group.unit_count for group in groups])
    return Breakdown(noun, [str(group.group) for group in groups], tuple(np.hstack(cells)), units, effort)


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
    site_of_unit, counts = ranks[site_of_unit], units.counts if survey.counted else np.ones_like(units.counts)
    cells = summed(site_of_unit[units.unit], units.species, counts, len(survey.names))
    return Breakdown(noun, list(sites[np.argsort(ranks)]), cells, *_units_and_effort(units, site_of_unit, len(sites)))


def _by_year(report: Report) -> Breakdown | None:
    """Each record goes by its own date. Units are counted only if none runs over several days, and so years."""
    pooled, units = report.whole.survey.pooled, report.whole.survey.all_units
    if pooled.days is None or np.isnat(pooled.days).all():
        return None
    days = pooled.days
    if units and units.known_days.size and not _units_span_days(report):
        days = np.concatenate([days, units.dates])
    years, year_of = np.unique(days.astype("datetime64[Y]"), return_inverse=True)
    of_record, of_unit = np.split(year_of, [len(pooled.days)])
    labels = [BLANK_GROUP if np.isnat(year) else str(year) for year in years]
    cells = summed(of_record, pooled.species, pooled.counts, len(pooled.names))
    if units is None or not len(of_unit):
        return Breakdown("year", labels, cells)
    return Breakdown("year", labels, cells, *_units_and_effort(units, of_unit, len(years)))


def _by_phase(report: Report) -> Breakdown | None:
    survey = report.whole.survey
    if not survey.first.size or not survey.follow_up.size:
        return None
    counts = np.stack([survey.first.totals, survey.follow_up.totals])
    phase, species = np.nonzero(counts)
    return Breakdown("phase", [FIRST_SAMPLE, FOLLOW_UP], (phase, species, counts[phase, species]))


def _units_span_days(report: Report) -> bool:
    """Whether some sample unit has records of several days, as a camera's deployment does."""
    days = report.reading.sightings.rows.groupby("unit", sort=False)["day"]
    return bool((days.min() < days.max()).any())


@dataclass(frozen=True, eq=False)
class _Figures:
    """A value for each of the survey's names, and what the table's note says of them."""

    header: str
    values: Numbers
    note: str = ""
    digits: int = 0


def _figures(report: Report, sites: Breakdown | None) -> dict[str, _Figures]:
    """Those of `NAMES` that the survey can give."""
    result, survey, units = report.whole, report.whole.survey, report.whole.survey.all_units
    figures = {TOTAL: _Figures(TOTAL, _amounts(survey))}
    if survey.counted and units and units.size > 1:
        figures[PEAK] = _peaks(report, units)
    if survey.counted and survey.pooled_incidence and result.unit_count > 1:
        figures[UNITS] = _Figures(f"{result.unit_noun.capitalize()}s present", survey.pooled_incidence.counts)
    if sites and result.unit_noun != "site" and len(sites.labels) < result.unit_count:
        holding = np.bincount(sites.cells[1], minlength=len(survey.names))
        figures[SITES] = _Figures(SITES, holding, f"There were {len(sites.labels):,} sites.")
    if survey.pooled.days is not None:
        days = pd.Series(survey.pooled.days).groupby(survey.pooled.species).agg(["min", "max"])
        if days["min"].min() < days["max"].max():
            first, last = at_their_precision(days.reindex(range(len(survey.names))).to_numpy().T)
            figures |= {FIRST: _Figures(FIRST, first), LAST: _Figures(LAST, last)}
    if survey.counted and units and units.effort is not None and np.nansum(units.effort) > 0:
        figures[RATE] = _rates(units)
    return figures


def _peaks(report: Report, units: Units) -> _Figures:
    """A camera's catch over months is no count of animals, so a long unit is taken day by day."""
    counts, names, when = pd.Series(units.counts, units.species), units.names, ""
    if _units_span_days(report):
        rows, names, when = report.reading.sightings.rows, tuple(report.reading.sightings.naming.names), " on one day"
        day, days = pd.factorize(rows["day"], use_na_sentinel=False)
        occasions = pd.factorize(rows["unit"] * len(days) + day)[0]
        _, species, totals = summed(occasions, rows["species"].to_numpy(), rows["count"].to_numpy(), len(names))
        counts = pd.Series(totals, species)
    peaks = counts.groupby(level=0).max().reindex(pd.Index(names).get_indexer(units.names), fill_value=0)
    return _Figures(PEAK, peaks.to_numpy(), f"The peak count is the highest total in one {units.noun}{when}.")


def _rates(units: Units) -> _Figures:
    """Per 100 days or nights, as trapping studies give it, and otherwise per the power of ten nearest a unit's."""
    assert units.design and units.design.effort and units.effort is not None
    name, known = units.design.effort.name, units.effort > 0
    per = 100 if name.endswith(("days", "nights")) else 10 ** max(round(np.log10(np.median(units.effort[known]))), 0)
    counts = np.bincount(units.species, units.counts * known[units.unit], len(units.names))
    header = f"Per {per:,} {name}" if per > 1 else f"Per {name.removesuffix('s')}"
    note = "" if known.all() else f"The rate rests on the {known.sum():,} {units.noun}s whose effort is known."
    step = per / units.effort[known].sum()  # the rate of a single individual, which must not be printed as 0
    return _Figures(header, counts * step, note, digits=max(-math.floor(math.log10(step)), 2))


def species_table_panel(report: Report, most_columns: int = MOST_COLUMNS_TO_READ) -> Panel:
    return SpeciesTable(report, most_columns).panel()


class SpeciesTable:
    """It has a column for each group, site or year only if there are no more of them than `most_columns`."""

    def __init__(self, report: Report, most_columns: int = MOST_COLUMNS_TO_READ) -> None:
        self._report, self._whole, self._sites = report, report.whole, by_site(report)
        self._details, self._figures = report.reading.sightings.species_details, _figures(report, self._sites)
        self.offered = [*self._details, *self._figures]  # the names of the columns that this survey can give
        self._breakdown, self._about_breakdown = self._chosen_breakdown(most_columns)

    def header(self, name: str) -> str:
        return self._figures[name].header if name in self._figures else name

    def chosen(self) -> list[str]:
        if wanted := self._report.options.species_column:
            names = picked(wanted, [*self.offered, *DETAILS, *NAMES], "column of the species table", "--species-column")
            return [name for name in self.offered if name in names]
        usual = [name for name, texts in self._details.items() if is_usual(name, texts)]
        return usual + [name for name in self._figures if not (name == SITES and self._breakdown is self._sites)]

    def breakdown_by(self, kind: str) -> Breakdown | None:
        if kind == "site":
            return self._sites
        return {"group": _by_group, "year": _by_year}[kind](self._report) if kind != "none" else None

    def _chosen_breakdown(self, most: int) -> tuple[Breakdown | None, str]:
        """None if it has too many columns. With it comes what the note says of it."""
        report, kind, noun = self._report, self._report.options.species_by, self._whole.unit_noun
        found = self.breakdown_by(kind) if kind else _by_group(report) or self._sites or _by_phase(report)
        if found is None:
            return None, "" if kind in (None, "none") else f"The survey has no {kind}s to give the counts by."
        columns = len(found.labels)
        if kind is None and most < MOST_COLUMNS_IN_A_FILE and columns > min(most, _MOST_COLUMNS_UNASKED):
            return None, ""
        if columns > most or columns * len(self._whole.survey.names) > _MOST_CELLS:
            return None, f"A column for each {found.noun} would make {columns:,}, too many to show."
        if found.units is None or not self._whole.survey.pooled_incidence:
            return found, "The counts are not adjusted for each year's effort." if kind == "year" else ""
        notes = []
        if found.units.min() < found.units.max():
            notes.append(f"The columns rest on different numbers of {noun}s, so compare them with care.")
        if found.units.sum() > self._whole.unit_count:
            notes.append(f"Some {noun}s are in more than one column. The total takes each of them once.")
        return found, paragraph(*notes)

    def panel(self) -> Panel:
        """A row for each species, by family and name, and then the panel's `total_rows`."""
        chosen, survey = self.chosen(), self._whole.survey
        table = pd.DataFrame({SPECIES: survey.names}, dtype="str")
        for detail, texts in self._details.items():
            if detail in chosen:
                table[detail] = [texts.get(name, "") for name in survey.names]
        order, counts = _in_order(table), self._counts()
        figures = [self._figures[name] for name in chosen if name in self._figures]
        table = pd.concat([table, counts, pd.DataFrame({each.header: each.values for each in figures})], axis=1)
        last_rows = self._last_rows(table[[*counts, TOTAL]] if TOTAL in chosen else counts)
        whole_numbers, words = table.select_dtypes("integer").columns, table.select_dtypes(exclude="number").columns
        table = pd.concat([table.iloc[order], last_rows], ignore_index=True).fillna(dict.fromkeys(words, ""))
        table = table.astype({name: "Int64" if table[name].hasnans else "int64" for name in whole_numbers})
        numbers = "Counts are added up over the survey, so an individual that was recorded twice counts twice."
        if not survey.counted:
            numbers = f"The numbers are how many {self._whole.unit_noun}s hold each species, not counts of individuals."
        note = paragraph(numbers, *(each.note for each in figures), self._about_breakdown)
        by = f"by {self._breakdown.noun}" if self._breakdown else "recorded"
        title, digits = f"{self._whole.species_word.capitalize()} {by}", {each.header: each.digits for each in figures}
        return Panel(KEY, title, note, table=table, digits=digits, total_rows=len(last_rows))

    def _counts(self) -> pd.DataFrame:
        """A site called Total becomes "Total (site)", so that it is not taken for one of the table's own columns."""
        breakdown, headers = self._breakdown, []
        if breakdown is None:
            return pd.DataFrame()
        reserved = {name.casefold() for name in (SPECIES, "Note", *DETAILS, *map(self.header, self.offered))}
        for label in breakdown.labels:
            header = label
            while header.casefold() in reserved or (header != label and header in breakdown.labels):
                header = f"{header} ({breakdown.noun})"
            headers.append(header)
        part, species, amounts = breakdown.cells
        counts = np.zeros((len(self._whole.survey.names), len(headers)), dtype=np.int64)
        counts[species, part] = amounts
        return pd.DataFrame(counts, columns=headers)

    def _last_rows(self, counts: pd.DataFrame) -> pd.DataFrame:
        """What sums up the columns of `counts`: those of the breakdown, and then any Total."""
        if counts.empty:
            return pd.DataFrame()
        whole, breakdown, units = self._whole, self._breakdown, self._whole.survey.all_units
        rows = {TOTAL: counts.sum().tolist(), f"Number of {whole.species_word}": (counts > 0).sum().tolist()}
        if breakdown and breakdown.units is not None and breakdown.units.max() > 1:
            rows[f"Number of {whole.unit_noun}s"] = [*breakdown.units, whole.unit_count]
        if breakdown and breakdown.effort is not None and units and units.design and units.design.effort:
            effort = np.append(breakdown.effort, np.nansum(units.design.effort.amounts[units.ids]))
            if np.allclose(effort, effort.round(), rtol=0.01):  # these columns hold whole numbers
                rows[f"Recorded {units.design.effort.name}"] = effort.round().tolist()
        table = pd.DataFrame([row[: counts.shape[1]] for row in rows.values()], list(rows), counts.columns)
        return table.rename_axis(SPECIES).reset_index()


def _in_order(names: pd.DataFrame) -> Ints:
    """By family, with the species that have none last, and then by name."""
    families = names.get(FAMILY, pd.Series("", names.index)).str.casefold()
    return np.lexsort((natural_ranks(names[SPECIES]), pd.factorize(families, sort=True)[0], families == ""))
