"""Each species' count in each group, site, year or phase."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from survey_app import workbook_format
from survey_app.model.gathering import summed
from survey_app.model.label_order import natural_ranks
from survey_app.model.survey import Floats, Ints, Survey
from survey_app.reading.apply.records.categories import BLANK_GROUP
from survey_app.report.model import Report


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
