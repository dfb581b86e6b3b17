"""Which group each entry belongs to, and what the groups are called."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from survey_app.model.design import told_apart
from survey_app.model.label_order import natural_ranks
from survey_app.model.numbering import ranked
from survey_app.model.survey import Ints, Notice, SurveyError
from survey_app.options import Options
from survey_app.phrases import quoted, quoted_list
from survey_app.reading.apply.records.categories import describes_the_records, label
from survey_app.reading.apply.records.ledger import Entries
from survey_app.reading.apply.site_groups import NO_GROUP, assigned
from survey_app.reading.apply.years import years_of
from survey_app.reading.cells import limits
from survey_app.taxa.spelling import key

# Enough to find the sites that a warning is about, and few enough to read.
_MOST_NAMED = 20


@dataclass(frozen=True, eq=False)
class Groups:
    """`parts` has each group's value in each of the grouping's columns, and `of_entry` indexes it, for each table.

    `of_records` marks the columns that describe the records, as a family does, and not the sample units.
    """

    parts: list[tuple[str, ...]]
    of_entry: list[Ints]
    of_records: tuple[bool, ...] = ()

    @property
    def names(self) -> list[str]:
        # "a, b" with "c" is not "a" with "b, c", and two groups of one name would lose one of them.
        return told_apart(pd.Series([", ".join(parts) for parts in self.parts], dtype="str")).tolist()


def make_groups(tables: list[Entries], options: Options, notices: list[Notice]) -> Groups:
    """With several columns, a group is a combination that occurs."""
    depth = max(len(entries.groups) for entries in tables)
    columns = [_of_column(tables, position, notices) for position in range(depth)]
    if not columns:  # all are in group 0, which is stored just once
        return Groups([], [np.broadcast_to(np.int64(0), entries.size) for entries in tables])
    groups = _as_assigned(columns[0], options, notices) if options.group else columns[0]
    for further in columns[1:]:
        groups = _crossed(groups, further, tables)
        _check_number(options.grouped_by, len(groups.parts))
    return groups


def _check_number(name: str, number: int) -> None:
    if number > limits.GROUPS:
        raise SurveyError(
            f"{quoted(name)} has {number:,} values, past the limit of {limits.GROUPS:,} groups. "
            "Group by a coarser column (--by)."
        )


def _of_column(tables: list[Entries], position: int, notices: list[Notice]) -> Groups:
    """Names that differ in case or spacing alone are one group."""
    sources = [entries.groups[position] if entries.groups else None for entries in tables]
    pairs = [(entries, source) for entries, source in zip(tables, sources, strict=True) if source]
    of_records = all(describes_the_records(entries, source) for entries, source in pairs)
    spellings: dict[str, list[str]] = {}
    found = []
    for entries, source in zip(tables, sources, strict=True):
        texts: dict[int, str] = {}
        if source:
            used = np.unique(entries.of(source)[entries.live if of_records else ~entries.gone])
            _check_number(source.name, len(used))
            texts = dict(zip(used.tolist(), map(label, source.values.take(used).to_pylist()), strict=True))
            for text in texts.values():
                spellings.setdefault(key(text), []).append(text)
        found.append(texts)
    names = [same[0] for same in spellings.values()]
    if merged := [same[0] for same in spellings.values() if len(set(same)) > 1]:
        notices.append(
            Notice("spellings", f"Groups that differ only in case or spacing were joined: {quoted_list(merged)}.")
        )
    by_table = len(tables) > 1 and all(len(texts) == 1 for texts in found)  # as sheets named for the months
    keeps_file_order = by_table or any(entries.roles.is_matrix for entries in tables)
    header = next((source.name for source in sources if source), "")
    if names and (years_of(names, header) or not keeps_file_order):
        names = [names[i] for i in np.argsort(natural_ranks(names))]
    number = {key(name): i for i, name in enumerate(names)}
    indices = []
    for entries, source, texts in zip(tables, sources, found, strict=True):
        lookup = np.zeros(len(source.values) if source else 1, dtype=np.int64)
        lookup[list(texts)] = [number[key(text)] for text in texts.values()]
        indices.append(lookup[entries.of(source) if source else np.zeros_like(entries.row)])
    return Groups([(name,) for name in names], indices, (of_records,))


def _as_assigned(sites: Groups, options: Options, notices: list[Notice]) -> Groups:
    """The user's own groups, in the order given. Sites with none make a last group, so that nothing is lost."""
    labels = sites.names
    if not labels:
        return sites
    group_of, unknown = assigned(options.group, labels)
    column = quoted(options.grouping[0])
    if not group_of:
        raise SurveyError(
            f"{column} never holds {quoted_list(unknown)}. Make groups of its values, {quoted_list(labels, 12)} "
            "(--group), or name their column first (--by)."
        )
    if unknown:
        message = f"The groups name {quoted_list(unknown, _MOST_NAMED)}, but no rows of {column} do (--group)."
        notices.append(Notice("unknown_sites", message, warning=True))
    if left := [site for site in labels if site not in group_of]:
        message = f"No group was given for {quoted_list(left, _MOST_NAMED)}, shown as {quoted(NO_GROUP)} (--group)."
        notices.append(Notice("ungrouped_sites", message, warning=True))
        group_of |= dict.fromkeys(left, NO_GROUP)
    names = list(dict.fromkeys(group_of.values()))
    lookup = np.array([names.index(group_of[site]) for site in labels])
    return Groups([(name,) for name in names], [lookup[index] for index in sites.of_entry], sites.of_records)


def _crossed(outer: Groups, inner: Groups, tables: list[Entries]) -> Groups:
    width = max(len(inner.parts), 1)
    pairs = [first * width + second for first, second in zip(outer.of_entry, inner.of_entry, strict=True)]
    kept = [table_pairs[~entries.gone] for table_pairs, entries in zip(pairs, tables, strict=True)]
    used = ranked(np.concatenate(kept))[0]
    parts = [outer.parts[pair // width] + inner.parts[pair % width] for pair in used.tolist()]
    of_entry = [np.searchsorted(used, table_pairs) for table_pairs in pairs]
    return Groups(parts, of_entry, outer.of_records + inner.of_records)
