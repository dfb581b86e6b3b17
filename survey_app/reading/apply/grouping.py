"""Which groups each row and each sample unit belong to, and what the groups are called."""

import re
from dataclasses import replace

import numpy as np
import pandas as pd

from survey_app.model.label_order import natural_ranks
from survey_app.model.numbering import distinct
from survey_app.model.survey import Notice, SurveyError
from survey_app.options import Options
from survey_app.phrases import counted, quoted, quoted_list
from survey_app.reading.apply.records.categories import BLANK_GROUP, describes_the_records, labels_at
from survey_app.reading.apply.records.ledger import Entries
from survey_app.reading.apply.records.timing import day_numbers
from survey_app.reading.apply.sightings import Sightings
from survey_app.reading.apply.site_groups import NO_GROUP, assigned
from survey_app.reading.cells import limits
from survey_app.reading.words.header_meanings import meaning_of
from survey_app.reading.words.role_words import Role
from survey_app.taxa.spelling import key

# Until the groups are made, the rows have a column of this name for each column of the grouping.
LABELS = "label {}"
# Enough to find the sites that a warning is about, and few enough to read.
_MOST_NAMED = 20
# Numbers, years, months and seasons such as 2019/20 have an order of their own.
_IN_SERIES = r"\d+|\d{4} ?[-–/].*"
# Past this many pairs of a unit and a group, as with a group for each species, units stay only where they have records.
_MOST_PAIRS = 5_000_000


def group_labels(entries: Entries) -> dict[str, pd.api.extensions.ExtensionArray]:
    """Each entry's label in each column of the grouping. It is missing where its group is not known."""
    columns, stored = {}, entries.roles.stored
    for position, source in enumerate(entries.groups):
        index = np.where(entries.gone, 0, entries.of(source))
        _check_number(source.name, distinct(index[~entries.gone]))
        labels = labels_at(source, index)
        columns[LABELS.format(position)] = (labels.mask(stored.has_no_group) if stored else labels).array
    return columns


def _check_number(name: str, number: int) -> None:
    if number > limits.GROUPS:
        raise SurveyError(
            f"{quoted(name)} has {number:,} values, past the limit of {limits.GROUPS:,} groups. "
            "Group by a coarser column (--by)."
        )


def add_groups(sightings: Sightings, tables: list[Entries], options: Options) -> list[bool]:
    """A group is a combination of labels that occurs. Returns whether each column describes the records."""
    rows, grouped = sightings.rows, [entries for entries in tables if entries.groups]
    columns, of_records = [], []
    for position in range(len(grouped[0].groups)):
        labels = rows.pop(LABELS.format(position))
        of_records.append(all(describes_the_records(entries, entries.groups[position]) for entries in grouped))
        if of_records[-1]:  # a family that was never found is no group, and any other serves to keep its unit
            found = labels[rows["count"] > 0].dropna().unique()
            labels = labels.where(labels.isin(found), found[0])
        column = _in_order(labels, sightings, tables)
        if options.group and position == 0:
            column = _as_assigned(column, options, sightings.notices)
        columns.append(column)
    of_row = pd.MultiIndex.from_arrays(columns)
    groups = of_row.unique().dropna().sort_values().tolist()
    _check_number(options.grouped_by, len(groups))
    if stored := tables[0].roles.stored:  # an exported report keeps its order
        places = {group: place for place, group in enumerate(stored.groups)}
        groups.sort(key=lambda group: places.get(group, len(places)))
    rows["group"], sightings.group_parts = pd.MultiIndex.from_tuples(groups).get_indexer(of_row), groups
    return of_records


def _in_order(labels: pd.Series, sightings: Sightings, tables: list[Entries]) -> pd.Categorical:
    """One column's labels, as categories in the order of their groups. Those that differ in case or spacing are one."""
    rows = sightings.rows
    codes, texts = labels.factorize()
    as_filed = codes[np.lexsort((rows["row"], rows["table"], rows["row"] < 0))]
    spellings: dict[str, list[str]] = {}
    for text in texts[pd.unique(as_filed[as_filed >= 0])]:
        spellings.setdefault(key(text), []).append(text)
    names = [same[0] for same in spellings.values()]
    joined = [same[0] for same in spellings.values() if len(same) > 1]
    if joined:
        message = f"Groups that differ only in case or spacing were joined: {quoted_list(joined)}."
        sightings.notices.append(Notice("spellings", message))
    by_table = 1 < len(tables) == distinct(rows["table"].to_numpy(), codes)  # as sheets named for the months
    keeps_file_order = by_table or any(entries.roles.is_matrix for entries in tables)
    if not keeps_file_order or all(re.fullmatch(_IN_SERIES, name) or name == BLANK_GROUP for name in names):
        names = [names[place] for place in np.argsort(natural_ranks(names))]
    number = {key(name): place for place, name in enumerate(names)}
    return pd.Categorical.from_codes(np.array([*(number[key(text)] for text in texts), -1])[codes], names)


def _as_assigned(labels: pd.Categorical, options: Options, notices: list[Notice]) -> pd.Categorical:
    """The user's own groups, in the order given. Sites with none make a last group, so that nothing is lost."""
    sites, column = labels.categories.tolist(), quoted(options.grouping[0])
    group_of, unknown = assigned(options.group, sites)
    if not group_of:
        raise SurveyError(
            f"{column} never holds {quoted_list(unknown)}. Make groups of its values, {quoted_list(sites, 12)} "
            "(--group), or name their column first (--by)."
        )
    if unknown:
        message = f"The groups name {quoted_list(unknown, _MOST_NAMED)}, but no rows of {column} do (--group)."
        notices.append(Notice("unknown_sites", message, warning=True))
    left = [site for site in sites if site not in group_of]
    if left:
        message = f"No group was given for {quoted_list(left, _MOST_NAMED)}, shown as {quoted(NO_GROUP)} (--group)."
        notices.append(Notice("ungrouped_sites", message, warning=True))
    group_of |= dict.fromkeys(left, NO_GROUP)
    return pd.Categorical(labels.map(group_of), list(dict.fromkeys(group_of.values())))


def put_units_in_every_group(sightings: Sightings, of_records: list[bool], options: Options) -> None:
    """A visit that found birds alone was a visit for mammals too. A camera counts in each year that it ran."""
    design, groups = sightings.design, pd.DataFrame(sightings.group_parts)
    if design is None:
        return
    effort = design.effort if design.effort and design.effort.starts is not None else None
    by_period = _column_of_periods(groups, options) if effort else None
    if by_period is not None:
        starts = map(np.datetime64, groups[by_period])
        sightings.periods = day_numbers(np.array([(start, start + 1) for start in starts], dtype="datetime64[D]"))
    if not (effort or any(of_records)) or design.size * len(groups) > _MOST_PAIRS:
        return
    # Groups are of one kind if they differ only in the columns that a unit is not tied to.
    tied = [column for column in groups if not of_records[column] and column != by_period]
    kinds = groups.groupby(tied).ngroup().to_numpy() if tied else np.zeros(len(groups), dtype=np.int64)
    members = sightings.rows.loc[sightings.rows["group"] >= 0, ["unit", "group", "phase", "day"]]
    members = members.drop_duplicates(["unit", "group", "phase"])
    members["kind"] = kinds[members["group"]]
    wanted = members.drop(columns="group").drop_duplicates(["unit", "kind", "phase"])
    wanted = wanted.merge(pd.DataFrame({"group": groups.index, "kind": kinds}))
    if effort and effort.starts is not None and effort.ends is not None and sightings.periods is not None:
        first = np.maximum(effort.starts[wanted["unit"]], sightings.periods[wanted["group"], 0])
        last = np.minimum(effort.ends[wanted["unit"]], sightings.periods[wanted["group"], 1])
        wanted = wanted[first < last].assign(day=first[first < last].astype("datetime64[D]"))
    is_there = np.isin(wanted["unit"] * len(groups) + wanted["group"], members["unit"] * len(groups) + members["group"])
    sightings.add_absences(wanted[~is_there].drop(columns="kind"))

    # A camera that ran through two seasons does not say how many of its days each had.
    is_divided = np.bincount(members.drop_duplicates(["unit", "kind"])["unit"], minlength=design.size) > 1
    if effort and is_divided.any():
        sightings.design = replace(design, effort=replace(effort, amounts=np.where(is_divided, np.nan, effort.amounts)))
        message = (
            f"The effort of {counted(int(is_divided.sum()), design.noun)} is not known by group, since each has "
            "records in several. Group by year or month, or by a column that has one value in each (--by)."
        )
        sightings.notices.append(Notice("no_effort", message, warning=True))


def _column_of_periods(groups: pd.DataFrame, options: Options) -> int | None:
    for column, header in zip(groups, options.grouping, strict=False):
        is_of_time = header.casefold() == "month" or meaning_of(header) is Role.YEAR
        if is_of_time and all(re.fullmatch(r"[12]\d{3}(-(0\d|1[0-2]))?", text) for text in groups[column]):
            return column
    return None
