"""The columns that records are filtered or grouped by, and how their values are shown and compared."""

import re
from collections.abc import Iterator
from functools import lru_cache

import numpy as np
import pandas as pd

from survey_app.model.numbering import ranked
from survey_app.model.survey import Ints, SurveyError
from survey_app.options import Options
from survey_app.phrases import quoted, quoted_list
from survey_app.reading.apply.records.ledger import Entries
from survey_app.reading.cells.grid import Codes
from survey_app.reading.tables.table import Field
from survey_app.reading.words.header_meanings import describes_the_animal, meaning_of
from survey_app.reading.words.role_words import Role
from survey_app.taxa.spelling import key

BLANK_GROUP = "(blank)"
# A column goes with the species if this share of them keep to one value, and there are enough to tell by.
_NEARLY_ALL, _FEWEST_SPECIES = 0.9, 3
# Entries enough to judge by.
_JUDGED = 20_000


@lru_cache(10_000)  # each of a survey's files has much the same sites
def label(text: str) -> str:
    """A category's value as it is shown. A number is the same with or without its .0."""
    return re.sub(r"^(\d+)[.,]0+$", r"\1", " ".join(text.split())) or BLANK_GROUP


def matchable(text: str) -> str:
    """A value without what differs between two typings of it: case, spacing, R's dots, and a number's .0."""
    return key(re.sub(r"(?<=[A-Za-z]{3})\.(?=[a-z]{3})", " ", label(text))) if text else ""


def labels_at(source: Field, index: Codes | Ints) -> pd.Series:
    """The label of the field's value at each index. A long log repeats few values, so each is labelled only once."""
    used, positions = ranked(index.astype(np.int64))
    return pd.Series(pd.array([label(text) for text in source.values.take(used).to_pylist()], "str").take(positions))


def parse_filters(texts: tuple[str, ...]) -> dict[str, list[str]]:
    """The values named for each column, from texts such as Site=North."""
    filters: dict[str, list[str]] = {}
    for text in texts:
        name, equals, value = text.partition("=")
        if not equals or not name:
            raise SurveyError(f"The filter {quoted(text)} must have the form COLUMN=VALUE, such as Site=North.")
        filters.setdefault(name, []).append(value)
    return filters


def each_filter(options: Options) -> Iterator[tuple[str, list[str], bool]]:
    """A column, some of its values, and whether their rows are the ones to keep."""
    for texts, keep in ((options.where, True), (options.exclude, False)):
        for name, wanted in parse_filters(texts).items():
            yield name, wanted, keep


def apply_filter(entries: Entries, name: str, source: Field, wanted: list[str], keep: bool) -> None:
    """A filter on what was found leaves its sample units: a visit that found no beetle was still made."""
    keys = {key(label(value)) for value in wanted}
    found = source.map(lambda text: key(label(text)) in keys)[entries.at(source)]
    verb = "is not" if keep else "is"
    reason = f"filtered, because {quoted(source.name)} {verb} {' or '.join(map(quoted, wanted[:5]))}"
    entries.leave_out(found != keep, "filtered", reason, absence=describes_the_records(entries, source))
    held = labels_at(source, np.unique(entries.of(source))).unique().tolist()
    present = set(map(key, held))
    for value in wanted:
        if key(label(value)) not in present:
            entries.unmatched[name, value] = (
                f"{entries.table.place}: {quoted(source.name)} never holds {quoted(value)}. Filter by one of its "
                f"values: {quoted_list(held, 12)}."
            )


def describes_the_records(entries: Entries, source: Field) -> bool:
    """Whether a column describes what was found, such as its family or its sex, and not where or how it was sought."""
    species, roles = entries.species, entries.roles
    if source.name == species.name or describes_the_animal(source.name):
        return True
    if roles.is_matrix and not source.line and source.across == species.across:  # from a table of species
        return roles.species_table is not None and source.name in roles.species_table.table.labels
    if meaning_of(source.name) not in (None, Role.OTHER):
        return False
    if roles.site_table and source.name in roles.site_table.table.labels:
        return False
    found = np.flatnonzero(entries.count > 0)
    found = found[:: len(found) // _JUDGED + 1]
    values = pd.Series(entries.of(source)[found])
    by_species = values.groupby(entries.of(species)[found])
    distinct = by_species.nunique()[by_species.size() > 1]
    return values.nunique() > 1 and len(distinct) >= _FEWEST_SPECIES and bool((distinct == 1).mean() >= _NEARLY_ALL)
