"""The list of species that a report hands in: each one's count by group, by site or by phase, with totals."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from survey_app import workbook_format
from survey_app.model.design import SITE
from survey_app.model.gathering import summed
from survey_app.model.label_order import natural_ranks
from survey_app.model.survey import Ints, Survey
from survey_app.reading.apply.records.extraction import BLANK_GROUP
from survey_app.reading.apply.species_details import DETAILS, FAMILY
from survey_app.report.model import Report
from survey_app.report.panel import Panel

KEY = "species-table"
TOTAL, NUMBER_OF_SPECIES = "Total", "Number of species"
# With more columns than this, nobody can follow a row across a page or a screen.
MOST_COLUMNS_TO_READ = 40
# Well within Excel's 16,384 columns, and few enough cells to write in some seconds.
MOST_COLUMNS_IN_A_FILE, _MOST_CELLS = 5_000, 500_000


@dataclass(frozen=True, eq=False)
class _Breakdown:
    """The survey's counts in parts, each called a `noun`. `cells` has a row for each species in each part.

    Its `species` index the survey's names, and its `part` indexes `labels`. `units` are each part's sample units.
    `plural` names several parts, since the `noun` of groups is a column's header in any language.
    """

    noun: str
    labels: list[str]
    cells: pd.DataFrame
    units: list[int] | None = None
    plural: str = "groups"


def species_table_panel(report: Report, most_columns: int = MOST_COLUMNS_TO_READ) -> Panel:
    """A row for each species, by family and name, and then the panel's `total_rows`.

    With more than `most_columns` groups or sites, one column says how many of them hold each species.
    """
    survey = report.whole.survey
    totals = _amounts(survey)
    table = _names(report)
    sums = {TOTAL: int(totals.sum()), NUMBER_OF_SPECIES: int(np.count_nonzero(totals))}
    breakdown = _by_group(report) or _by_site(report) or _by_phase(survey)
    title, notes = "Species list", [_what_the_numbers_are(report)]
    numbers = pd.DataFrame({TOTAL: totals})
    last_rows = pd.DataFrame({TOTAL: sums})
    if breakdown and _fits(breakdown, survey, most_columns):
        title = f"Species by {breakdown.noun}"
        counts = _counts(breakdown, survey)
        numbers = counts.assign(**{TOTAL: totals})
        last_rows = pd.DataFrame({TOTAL: counts.sum(), NUMBER_OF_SPECIES: (counts > 0).sum()}).T.assign(**{TOTAL: sums})
        if breakdown.units and survey.pooled_incidence and max(breakdown.units) > 1:
            last_rows.loc[f"Number of {report.whole.unit_noun}s"] = [*breakdown.units, survey.pooled_incidence.units]
            notes += _about_effort(report, breakdown)
    elif breakdown:
        holding = np.bincount(breakdown.cells["species"], minlength=len(totals))
        numbers[f"{breakdown.plural.capitalize()} with it"] = holding
        notes.append(_why_only_totals(breakdown, survey))
    table = pd.concat([table, numbers], axis=1).iloc[_in_order(table)]
    table = pd.concat([table, last_rows.rename_axis(workbook_format.SPECIES).reset_index()], ignore_index=True)
    table = table.fillna(dict.fromkeys(report.reading.sightings.species_details, ""))
    whole_numbers = {name: "Int64" if table[name].hasnans else "int64" for name in numbers}
    return Panel(KEY, title, " ".join(notes), table=table.astype(whole_numbers), total_rows=len(last_rows))


def _amounts(survey: Survey) -> Ints:
    """Each species' count or, where only presence is known, the sample units that hold it."""
    if survey.counted or survey.pooled_incidence is None:
        return survey.pooled.totals
    return survey.pooled_incidence.counts


def _names(report: Report) -> pd.DataFrame:
    names = report.whole.survey.names
    columns = {workbook_format.SPECIES: list(names)}
    for detail, texts in report.reading.sightings.species_details.items():
        columns[detail] = [texts.get(name, "") for name in names]
    return pd.DataFrame(columns, dtype="str")


def _in_order(names: pd.DataFrame) -> Ints:
    """By family, with the species that have none last, and then by name."""
    by_name = natural_ranks(list(names[workbook_format.SPECIES]))
    if FAMILY not in names:
        return np.argsort(by_name)
    families = names[FAMILY].str.casefold()
    return np.lexsort((by_name, pd.factorize(families, sort=True)[0], families == ""))


def _cells(part: Ints | int, species: Ints, counts: Ints) -> pd.DataFrame:
    cells = pd.DataFrame({"part": part, "species": species, "count": counts})
    return cells[cells["count"] > 0]


def _by_group(report: Report) -> _Breakdown | None:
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
        np.concatenate([_amounts(survey) for survey in surveys]),
    )
    units = [survey.pooled_incidence.units if survey.pooled_incidence else 0 for survey in surveys]
    noun = "group" if report.options.group else report.options.grouped_by
    return _Breakdown(noun, labels, cells, units)


def _by_site(report: Report) -> _Breakdown | None:
    survey, roles = report.whole.survey, report.reading.tables[0].roles
    units = survey.all_units
    if units is None or units.design is None or SITE not in units.design.attributes:
        return None
    # The labels of a matrix's samples are read as its sites, though they may be quadrats, years or dates.
    are_dates = roles.site is not None and roles.date is not None and roles.site.name == roles.date.name
    labels = (units.design.label_column if are_dates else units.design.attributes[SITE]).iloc[units.ids]
    site_of_unit, sites = pd.factorize(labels.replace("", BLANK_GROUP))
    if len(sites) < 2:
        return None
    noun = units.noun if len(sites) == units.size and labels.tolist() == units.labels else "site"
    ranks = natural_ranks(list(sites))
    site_of_unit = ranks[site_of_unit]
    counts = units.counts if survey.counted else np.ones_like(units.counts)
    cells = _cells(*summed(site_of_unit[units.unit], units.species, counts, len(survey.names)))
    return _Breakdown(noun, list(sites[np.argsort(ranks)]), cells, np.bincount(site_of_unit).tolist(), f"{noun}s")


def _by_phase(survey: Survey) -> _Breakdown | None:
    if not survey.first.size or not survey.follow_up.size:
        return None
    species = np.arange(len(survey.names))
    cells = pd.concat([_cells(0, species, survey.first.totals), _cells(1, species, survey.follow_up.totals)])
    return _Breakdown("phase", [workbook_format.FIRST_SAMPLE, workbook_format.FOLLOW_UP], cells, plural="phases")


def _fits(breakdown: _Breakdown, survey: Survey, most_columns: int) -> bool:
    columns = len(breakdown.labels)
    return columns <= most_columns and columns * len(survey.names) <= _MOST_CELLS


def _counts(breakdown: _Breakdown, survey: Survey) -> pd.DataFrame:
    counts = np.zeros((len(survey.names), len(breakdown.labels)), dtype=np.int64)
    counts[breakdown.cells["species"], breakdown.cells["part"]] = breakdown.cells["count"]
    return pd.DataFrame(counts, columns=_headers(breakdown))


def _headers(breakdown: _Breakdown) -> list[str]:
    """A site called Total becomes "Total (site)", so that it is not taken for one of the table's own columns."""
    reserved = {name.casefold() for name in (workbook_format.SPECIES, TOTAL, "Note", *DETAILS)}
    headers = []
    for label in breakdown.labels:
        header = label
        while header.casefold() in reserved or (header != label and header in breakdown.labels):
            header = f"{header} ({breakdown.noun})"
        headers.append(header)
    return headers


def _what_the_numbers_are(report: Report) -> str:
    if report.whole.survey.counted:
        return "The numbers are the counts in the survey, added up for each species."
    return (
        f"The survey was read as presence, so the numbers are how many {report.whole.unit_noun}s hold each species, "
        "and not counts of individuals."
    )


def _about_effort(report: Report, breakdown: _Breakdown) -> list[str]:
    assert breakdown.units and report.whole.survey.pooled_incidence
    noun = report.whole.unit_noun
    notes = []
    if min(breakdown.units) < max(breakdown.units):
        notes.append(f"The columns rest on different numbers of {noun}s, so compare them with care.")
    if sum(breakdown.units) > report.whole.survey.pooled_incidence.units:
        notes.append(f"Some {noun}s are in more than one column. The Total column takes each of them once.")
    return notes


def _why_only_totals(breakdown: _Breakdown, survey: Survey) -> str:
    too_many = f"The {len(breakdown.labels):,} {breakdown.plural} are too many for a column each."
    if _fits(breakdown, survey, MOST_COLUMNS_IN_A_FILE):
        return f"{too_many} The Excel workbook and the CSV tables have them all."
    return too_many
