"""The columns that a survey could be grouped by, scored on their headers and their values."""

import math
import re
from contextlib import suppress
from dataclasses import dataclass, field, replace

import numpy as np
import pandas as pd

from survey_app.model.survey import Ints, SurveyError
from survey_app.options import Options
from survey_app.reading.apply.records.categories import BLANK_GROUP, labels_at
from survey_app.reading.apply.records.ledger import Entries
from survey_app.reading.apply.records.timing import period_field
from survey_app.reading.apply.site_groups import MOST_GROUPS, by_stem
from survey_app.reading.apply.table_values import table_values
from survey_app.reading.cells import limits
from survey_app.reading.cells.cell_words import MISSING
from survey_app.reading.guess.units.finding_units import guess_sampling
from survey_app.reading.recipe import is_none
from survey_app.reading.tables.chosen_table import ChosenTable
from survey_app.reading.tables.table import Field
from survey_app.reading.words.header_meanings import meaning_of
from survey_app.reading.words.role_words import Role
from survey_app.taxa.spelling import key

# Only the order of these matters, and which reach LIKELY.
_BY_MEANING = {
    Role.DESIGN: 9,
    Role.REGION: 6,
    Role.SEASON: 5.5,
    Role.YEAR: 5,
    Role.SITE: 4.5,
    Role.METHOD: 4,
    None: 3.5,
    Role.OTHER: 0,
}
_POOLED_TABLES = 7.5
# A column of sites that is headed Habitat, Island or Year is scored as that, and not as mere sites.
_MORE_THAN_SITES = (Role.DESIGN, Role.REGION, Role.YEAR)
# The scores of a column under an unknown header that is constant within each site, such as "Podloze" for the soil,
# and of the stems of the sites' names, such as Forest in Forest1.
_DESCRIBES_SITES, _STEM = 6.5, 5.8
# A grouping with this score may be chosen without being asked for.
LIKELY = 2
# What a flaw costs. A slight one drops a column below the next meaning. After a grave one, only a column of the design,
# such as Habitat, is still likely.
_SLIGHT, _GRAVE = 1.2, 5
# Columns with more than MOST_GROUPS values are barely likely. Their scores are divided by this, to keep their order.
_CROWDED_SCALE = 100
# Typing errors keep a share from being all or nothing.
_NEARLY_ALL, _FEW = 0.9, 0.1
# Past the first number of groups, a column is never the likeliest. Past the second, only sites and years are offered.
_MANY, _TOO_MANY = 30, 100
# Enough records to judge by, and enough columns for any design, so that a huge table costs no more than a large one.
_MOST_RECORDS, _MOST_COLUMNS = 20_000, 80
# A dose or a depth that was set by design seldom has more levels.
_MOST_LEVELS = 5
_NUMBER = r"[<>~]?[-+]?(?:\d*[.,])?\d+(?:e[-+]?\d+)?%?"
_YES_OR_NO = r"true|false|yes|no|y|n|x|si|sim|nao|oui|non|ja|nein|nee"


@dataclass(frozen=True)
class Grouping:
    """`by` is a value of that option, and `values` are what its column holds.

    `stems` gives each site's group, where the grouping is by the stems of their names. A `flaw` says why the column
    cannot make groups.
    """

    by: str
    score: float
    values: list[str]
    is_site: bool = False
    stems: dict[str, str] = field(default_factory=dict)
    flaw: str = ""


def rank_groupings(chosen_tables: list[ChosenTable], options: Options) -> list[Grouping]:
    """The best first, and the file's order among equals. Columns with a flaw, such as notes, come last."""
    site, origins = _site_name(chosen_tables), _origins(chosen_tables)
    columns = _columns(chosen_tables, site)
    notes = [name for name in columns if meaning_of(name) is Role.NOTE]
    offered = dict.fromkeys([*origins, *filter(None, [site]), *(name for name in columns if name not in notes)])
    tables = table_values(chosen_tables, replace(options, by=tuple(offered)))
    fields = {name: [entries.groups[position] for entries in tables] for position, name in enumerate(offered)}
    for period in ("year", "month"):
        with suppress(SurveyError):  # some dates cannot be read
            sources = [period_field(entries, period) for entries in tables if not entries.field(period)]
            if len(sources) == len(tables) and all(sources):
                fields[period] = list(filter(None, sources))
    picks = [_at_random(np.flatnonzero(entries.live), _MOST_RECORDS // len(tables) + 1) for entries in tables]
    records = _records(tables, picks, options)
    found = []
    for name, columns_of_tables in fields.items():
        groups, meaning, is_site = _all_values(tables, columns_of_tables), meaning_of(name), name == site
        if is_site and meaning not in _MORE_THAN_SITES:
            meaning = Role.SITE
        labels = _labels(tables, columns_of_tables, picks)
        names = [text for text in labels.unique() if text != BLANK_GROUP and not _all_match([text], MISSING)]
        if flaw := _flaw(groups, names, is_place=is_site or name in origins or meaning in (Role.SITE, Role.YEAR)):
            found.append(Grouping(name, -math.inf, [], flaw=flaw))
            continue
        if len(groups) > _MANY:
            score = min(_BY_MEANING[meaning], LIKELY) / 2
        elif name in origins:
            score = _POOLED_TABLES - _GRAVE * (len(groups) > MOST_GROUPS)
        else:
            score = _score(meaning, labels, names, records)
            if is_site:
                score = 0 if _all_match(groups, r"row \d+|column [A-Z]+") else max(score, LIKELY)
        found.append(Grouping(name, score, groups, is_site))
        if is_site and len(stems := by_stem(groups)) == len(groups):
            found.append(Grouping(name, _STEM, groups, is_site, stems))
    found += [Grouping(name, -math.inf, [], flaw="it is headed as a note, a date or a measurement") for name in notes]
    return sorted(found, key=lambda grouping: -grouping.score)


def _all_match(names: list[str], pattern: str) -> bool:
    return all(re.fullmatch(pattern, name, re.IGNORECASE) for name in names)


def _flaw(groups: list[str], names: list[str], is_place: bool) -> str:
    most = limits.GROUPS if is_place else _TOO_MANY
    if len(names) < 2:
        return "it has only one value" if names else "it is empty"
    is_measured = len(names) > _MANY or not _all_match(names, r"[<>~]?[-+]?\d+|.*%|[<>~].*")
    if not is_place and is_measured and _all_match(names, _NUMBER):
        return "it holds measurements. Put them into classes, such as low and high, in a new column"
    return f"it has over {most:,} different values" if len(groups) > most else ""


def _score(meaning: Role | None, labels: pd.Series, names: list[str], records: pd.DataFrame) -> float:
    """The score of a column's meaning, less its flaws. One that describes the species, as a family does, has none."""
    if meaning is Role.OTHER:
        return 0
    records = records.assign(value=labels.factorize()[0])[labels.isin(names)]
    in_units, in_sites = _share_constant(records, "unit"), _share_constant(records, "site")
    of_units = in_units >= _NEARLY_ALL
    # One record cannot show that a species keeps to a value.
    if not of_units and _share_constant(records[records["species"].duplicated(keep=False)], "species") >= _NEARLY_ALL:
        return 0
    score, units_each = _BY_MEANING[meaning], records.groupby("value")["unit"].nunique().median()
    is_numeric = _all_match(names, _NUMBER) and meaning not in (Role.YEAR, Role.SITE)
    if meaning is None:
        if is_numeric or _all_match(names, _YES_OR_NO) or not of_units:
            return float(of_units)  # never likely, but offered first if it keeps units whole
        if in_sites >= _NEARLY_ALL and units_each > 1:
            score = _DESCRIBES_SITES
    blank = 1 - len(records) / len(labels)
    slight = [units_each < 2, blank > 0, in_units < _NEARLY_ALL, is_numeric]
    grave = [
        blank > _FEW,
        records["value"].value_counts().max() > _NEARLY_ALL * len(labels),
        _all_match(names, _YES_OR_NO),
        # Many numbers with gaps between them, such as elevations. Codes count up from 0 or 1.
        is_numeric and len(names) > _MOST_LEVELS and not {*names} <= set(map(str, range(len(names) + 2))),
        meaning is Role.SITE and in_sites < _FEW,  # trap 1 of every plot
    ]
    score -= _SLIGHT * sum(slight) + _GRAVE * sum(grave)
    return min(score, LIKELY + score / _CROWDED_SCALE) if len(names) > MOST_GROUPS else score


def _share_constant(records: pd.DataFrame, within: str) -> float:
    """The share of the units, sites or species that have only one value. NaN if there are too few to tell by."""
    distinct = records[records[within] >= 0].groupby(within)["value"].nunique()
    return (distinct == 1).mean() if len(distinct) > 1 else math.nan


def _origins(chosen_tables: list[ChosenTable]) -> list[str]:
    """Which of "file" and "sheet" tell pooled tables apart. Tables that are phases are no groups."""
    pooled = [chosen for chosen in chosen_tables if not chosen.phase]
    files = len({chosen.file for chosen in pooled})
    origins = []
    if files > 1:
        origins.append("file")
    if len(pooled) > files:
        origins.append("sheet")
    return origins


def _site_name(chosen_tables: list[ChosenTable]) -> str | None:
    """The header of the sites' column, or "site" where they have none, as the columns of a matrix."""
    sites = [chosen.roles.site for chosen in chosen_tables if chosen.roles.site]
    if len(sites) < len(chosen_tables):
        return None
    name = sites[0].name
    headed = all(site.name == name for site in sites) and all(name in chosen.table.labels for chosen in chosen_tables)
    return name if headed and not sites[0].across else "site"


def _columns(chosen_tables: list[ChosenTable], site: str | None) -> list[str]:
    """The columns, and the rows that describe a matrix's samples, that every table has and no other role takes."""
    free = []
    for chosen in chosen_tables:
        own = chosen.columns_beside(chosen.roles.species, chosen.roles.phase).values()
        free.append(dict.fromkeys([*(attribute.name for attribute in chosen.roles.attributes), *own]))
    # A column headed "none" cannot be named by --by.
    shared = [name for name in free[0] if name != site and not is_none(name) and all(name in names for names in free)]
    lateness = {None: 1, Role.OTHER: 1, Role.NOTE: 2}
    return sorted(shared, key=lambda name: lateness.get(meaning_of(name), 0))[:_MOST_COLUMNS]


def _at_random(positions: Ints, most: int) -> Ints:
    """Drawn at random, since every tenth cell of a matrix may be one column."""
    if len(positions) <= most:
        return positions
    return np.sort(np.random.default_rng(0).choice(positions, most, replace=False))


def _records(tables: list[Entries], picks: list[Ints], options: Options) -> pd.DataFrame:
    """The unit, the site and the species of each picked entry, as numbers, or −1 for none."""
    units = []
    for number, (entries, pick) in enumerate(zip(tables, picks, strict=True)):
        unit = guess_sampling(entries, entries.chosen.recipe, options).unit_of_entry[pick]
        # Each table's units are its own, and one with none is a unit.
        units.append(unit.clip(0) * len(tables) + number if len(tables) > 1 else unit)
    species = _labels(tables, [entries.species for entries in tables], picks)
    sites = [entries.site for entries in tables if entries.site]
    site = _labels(tables, sites, picks).factorize()[0] if len(sites) == len(tables) else -1
    return pd.DataFrame({"unit": np.concatenate(units), "site": site, "species": species.factorize()[0]})


def _labels(tables: list[Entries], sources: list[Field], picks: list[Ints]) -> pd.Series:
    parts = []
    for entries, source, pick in zip(tables, sources, picks, strict=True):
        parts.append(labels_at(source, source.index[entries.at(source)[pick]]))
    return pd.concat(parts, ignore_index=True)


def _all_values(tables: list[Entries], sources: list[Field]) -> list[str]:
    """In the file's order, with those of empty units, and no further than the limit on groups needs."""
    found: dict[str, str] = {}
    for entries, source in zip(tables, sources, strict=True):
        for text in labels_at(source, pd.unique(entries.of(source)[~entries.gone])[: limits.GROUPS + 1]):
            found.setdefault(key(text), text)
    return list(found.values())
