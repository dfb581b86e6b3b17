"""Which columns hold the effort, and whether a log's days are visits at all."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import product

import numpy as np
import pandas as pd

from survey_app.model.numbering import distinct
from survey_app.model.survey import SurveyError
from survey_app.options import Options
from survey_app.phrases import quoted
from survey_app.reading.apply.records.ledger import Entries
from survey_app.reading.apply.records.timing import day_numbers
from survey_app.reading.apply.units.sampling import EACH_DAY, Sampling, column_key
from survey_app.reading.apply.units.unit_effort import AMOUNT, EffortColumns, figures_by_entry, figures_of
from survey_app.reading.recipe import is_none
from survey_app.reading.words import effort_words as words
from survey_app.reading.words.effort_words import ANY_EFFORT, DAYS, MINUTES, effort_name
from survey_app.reading.words.role_words import Role, role_of, squash

# A column of effort has a figure for this share of the units, and one figure only within this share of them.
_MOSTLY_KNOWN, _NEARLY_ALL = 0.5, 0.9
# Entries enough to judge a column by.
_JUDGED = 20_000
# Traps that run all the time give a record on this share of the survey's days, somewhere.
_MOST_DAYS = 0.5
# Days are no visits where this share of them hold at most this many species at a site.
_SPARSE_DAYS, _FEW_SPECIES = 0.6, 2
# With fewer sites than this, or fewer days with a record at each, the days are still the better units.
_FEWEST_SITES, _FEWEST_DAYS = 3, 4
# So many days with one record each are no chance: a day is listed only for its record.
_FEWEST_LONE_RECORDS = 20
# The first few of the rest of a matrix's columns, since a wide one has thousands.
_MOST_COLUMNS = 200
_TIME_OF_DAY = r".*\d[:h]\d\d.*|\d{3,4}"


def with_effort(sampling: Sampling, options: Options) -> Sampling:
    """The sampling with its effort. Where a trap ran for weeks, it is the unit, and not each day of a catch."""
    entries = sampling.entries
    if is_none(options.effort) or not (sampling.keys or (sampling.stored and sampling.stored.design)):
        return sampling
    effort = None
    if options.effort:
        effort = _chosen(sampling, options.effort)
    elif sampling.keys:  # an exported report has its own
        effort = _likeliest(sampling)
    by_site = Sampling(entries, [key for key in sampling.keys if key.name != EACH_DAY])
    if effort and effort.spans_days and not (effort.is_shared or options.unit):
        # Each day with a record would otherwise be given all the days for which its trap ran.
        by_start = Sampling(entries, [*by_site.keys, column_key(entries, effort.fields(entries)[0])], effort=effort)
        if distinct(by_start.unit_of_entry) < distinct(sampling.unit_of_entry):
            return by_start
    if options.unit or not 0 < len(by_site.keys) < len(sampling.keys) or not _days_are_sparse(sampling):
        return replace(sampling, effort=effort)

    lookup = entries.roles.site_table
    if effort and effort.is_shared and lookup and lookup.table.height >= _FEWEST_SITES:
        return Sampling(entries, [column_key(entries, lookup.key)], effort=effort)
    if _runs_all_the_time(entries) and _has_enough_days(by_site):
        if effort is None:
            return replace(by_site, effort=EffortColumns((), DAYS))
        if (effort.name == DAYS or words.is_a_sites_total(effort.headers[0])) and _fits(by_site, effort):
            return replace(by_site, effort=effort)
    sites, visits = distinct(by_site.unit_of_entry), distinct(sampling.unit_of_entry)
    is_a_day_to_a_record = visits >= max(_NEARLY_ALL * entries.size, _FEWEST_LONE_RECORDS)
    if effort is None and is_a_day_to_a_record and _FEWEST_SITES <= sites <= visits / 2:
        return by_site
    return replace(sampling, effort=effort)


def _is_of_sites(entries: Entries, header: str) -> bool:
    """Whether a column is one of the table of sites."""
    lookup = entries.roles.site_table
    return lookup is not None and header in lookup.table.labels and header not in entries.table.labels


def _of_amounts(entries: Entries, header: str) -> EffortColumns:
    is_shared = _is_of_sites(entries, header) and words.is_a_sites_total(header)
    return EffortColumns((header,), effort_name(header), is_shared)


def _chosen(sampling: Sampling, name: str) -> EffortColumns | None:
    """None if this table lacks the column, which another of the survey's may have."""
    entries = sampling.entries
    for columns in _between_moments(entries):
        if squash(name) in map(squash, columns.headers):
            return columns
    source = entries.field(name)
    if source is None:
        return None
    columns, place = _of_amounts(entries, source.name), f"{entries.table.place}: {quoted(source.name)}"
    amounts = _amounts_by_unit(sampling, columns)
    if np.isnan(figures_of(columns, [source])[AMOUNT]).all():
        raise SurveyError(f"{place} holds no numbers, so it is no effort. Choose another column (--effort).")
    if not _is_steady(amounts):
        raise SurveyError(
            f"{place} changes within a sample unit, so it is not that unit's effort. Choose the columns that make one "
            "visit or sample (--unit), or another column (--effort)."
        )
    return columns


def _headers(entries: Entries) -> list[str]:
    own = [header for column, header in entries.chosen.columns_beside().items() if entries.table.fill[column]]
    return [*own[:_MOST_COLUMNS], *(attribute.name for attribute in entries.roles.attributes)]


def _likeliest(sampling: Sampling) -> EffortColumns | None:
    """One figure throughout may be the whole survey's, so a column that differs between units comes before it."""
    constant = None
    for columns in _candidates(sampling):
        if _fits(sampling, columns):
            if not words.is_a_sites_total(columns.about) or _amounts_by_unit(sampling, columns)["max"].nunique() > 1:
                return columns
            constant = constant or columns
    return constant


def _candidates(sampling: Sampling) -> Iterator[EffortColumns]:
    """The likeliest first."""
    entries = sampling.entries
    table, portal = entries.table, entries.roles.portal
    headers = [header for header in _headers(entries) if words.is_effort(header)]
    if table.keyed(["hour"]):  # beside it, they are those of a clock
        headers = [header for header in headers if squash(header) != MINUTES]
    if portal and portal.events:  # a recorder's durations are those of its detections
        headers = [header for header in headers if _is_of_sites(entries, header)]
    yield from (_of_amounts(entries, header) for header in headers if words.is_whole_effort(header))
    for gear, time in product(filter(words.counts_gear, headers), filter(words.counts_time, headers)):
        name = effort_name(time)
        if name != ANY_EFFORT:
            name = f"{effort_name(gear).removesuffix('s')} {name}"
        yield EffortColumns((gear, time), name, _of_amounts(entries, time).is_shared, is_product=True)
    yield from (_of_amounts(entries, header) for header in headers if not words.is_whole_effort(header))
    for columns in _between_moments(entries):
        # An export's own start and end are those of a record.
        if _ran_throughout(sampling) if columns.is_shared else not portal:
            yield columns


def _between_moments(entries: Entries) -> Iterator[EffortColumns]:
    """Pairs of dates, and then pairs of times of day."""
    lookup = entries.roles.site_table
    pairs = words.start_and_end(_headers(entries))
    if lookup and lookup.lists_forms:  # a field app stamps when its form was opened and closed
        pairs = [pair for pair in pairs if squash(pair[0]) != "start"]
    for name in ("camera days" if lookup and lookup.lists_deployments else DAYS, MINUTES):
        for pair in pairs:
            columns = EffortColumns(pair, name, name != MINUTES and _is_of_sites(entries, pair[0]))
            fields = columns.fields(entries)
            amounts = figures_of(columns, fields, entries.prefer_day_first)[AMOUNT]
            if name == MINUTES:
                is_a_span = (amounts > 0).any() and all(source.matches(_TIME_OF_DAY).any() for source in fields)
            else:  # only under a header such as Start date is 1545 a year, or 40000 one of Excel's days
                are_bare_numbers = fields[0].matches(r"\d+").mean() > 0.5
                is_a_span = (amounts > 1).any() and (role_of(pair[0]) is Role.DATE or not are_bare_numbers)
            if is_a_span:
                yield columns


def _fits(sampling: Sampling, columns: EffortColumns) -> bool:
    entries, amounts = sampling.entries, _amounts_by_unit(sampling, columns)
    # Where each unit has one record, any column is steady.
    is_of_units = entries.roles.is_matrix or _is_of_sites(entries, columns.headers[0]) or (amounts["size"] > 1).any()
    return bool(is_of_units and _is_steady(amounts) and (amounts["max"] > 0).mean() >= _MOSTLY_KNOWN)


def _amounts_by_unit(sampling: Sampling, columns: EffortColumns) -> pd.DataFrame:
    judged = np.flatnonzero(~sampling.entries.gone)[:_JUDGED]
    amounts = pd.Series(figures_by_entry(sampling.entries, columns)[AMOUNT][judged])
    return amounts.groupby(sampling.unit_of_entry[judged]).agg(["size", "count", "nunique", "max"])


def _is_steady(amounts: pd.DataFrame) -> bool:
    """Whether a unit has one figure, as a fish's length or a call's duration has not."""
    distinct = amounts["nunique"][amounts["count"] > 1]
    return distinct.empty or bool((distinct == 1).mean() >= _NEARLY_ALL)


def _runs_all_the_time(entries: Entries) -> bool:
    days = pd.unique(day_numbers(entries.days))
    days = days[~np.isnan(days)]
    return len(days) > _FEWEST_DAYS and bool(len(days) >= _MOST_DAYS * (np.ptp(days) + 1))


def _ran_throughout(sampling: Sampling) -> bool:
    """Whether a site's start and end are those of a trap. Otherwise they say only when its visits began and ended."""
    entries = sampling.entries
    lookup = entries.roles.site_table
    assert lookup
    if lookup.lists_deployments or _runs_all_the_time(entries) or _days_are_sparse(sampling):
        return True
    days = pd.Series(entries.days[:_JUDGED]).groupby(entries.of(lookup.key)[:_JUDGED]).nunique()
    return bool(days.max() <= 1)  # as where a catch is dated by the day that it was emptied, or not at all


def _days_are_sparse(sampling: Sampling) -> bool:
    """Whether a site's day seems to be in the log only because something was caught. No filter changes that."""
    entries, portal = sampling.entries, sampling.entries.roles.portal
    if entries.roles.layout != "log" or entries.table.verbatim or (portal and not portal.events):
        return False
    if not portal and (entries.count[:_JUDGED] == 0).any():  # the empty days are listed
        return False
    richness = pd.Series(entries.of(entries.species)[:_JUDGED]).groupby(sampling.unit_of_entry[:_JUDGED]).nunique()
    return bool((richness <= _FEW_SPECIES).mean() >= _SPARSE_DAYS)


def _has_enough_days(by_site: Sampling) -> bool:
    days = pd.Series(by_site.entries.days).groupby(by_site.unit_of_entry).nunique()
    return len(days) >= _FEWEST_SITES and bool(days.median() >= _FEWEST_DAYS)
