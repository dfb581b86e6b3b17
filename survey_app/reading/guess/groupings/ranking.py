"""The columns that a survey could be grouped by, scored on their headers and their values."""

import math
import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field, replace

import numpy as np
import pandas as pd

from survey_app.model.survey import Ints, SurveyError
from survey_app.options import Options
from survey_app.reading.apply.records.categories import label, labels_at
from survey_app.reading.apply.records.ledger import Entries
from survey_app.reading.apply.records.timing import period_field
from survey_app.reading.apply.site_groups import MOST_GROUPS, by_stem
from survey_app.reading.apply.table_values import table_values
from survey_app.reading.cells import limits
from survey_app.reading.guess.groupings.evidence import Evidence, weigh
from survey_app.reading.guess.units.finding_units import guess_sampling
from survey_app.reading.recipe import Recipe
from survey_app.reading.tables.chosen_table import ChosenTable
from survey_app.reading.tables.column_roles import named_field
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
    others = [name for name in columns if name not in notes]
    names = list(dict.fromkeys([*origins, *filter(None, [site]), *others]))
    tables = table_values(chosen_tables, replace(options, by=tuple(names)))
    picks = [_at_random(np.flatnonzero(entries.live), _MOST_RECORDS // len(tables) + 1) for entries in tables]
    records = _records(tables, picks, options)
    fields = {name: [entries.groups[position] for entries in tables] for position, name in enumerate(names)}
    fields |= _periods(chosen_tables, tables)
    found = []
    for name, sources in fields.items():
        groups = _all_values(tables, sources)
        if len(groups) > limits.GROUPS:
            found.append(Grouping(name, -math.inf, [], flaw=f"it has over {limits.GROUPS:,} values"))
            continue
        texts = []
        for entries, source, pick in zip(tables, sources, picks, strict=True):
            texts += _texts(entries, source, pick)
        evidence, is_site, pooled = weigh(pd.Series(texts), records), name == site, name in origins
        meaning = meaning_of(name)
        if is_site and meaning not in _MORE_THAN_SITES:
            meaning = Role.SITE
        if flaw := _flaw(meaning, evidence, is_site or pooled):
            found.append(Grouping(name, -math.inf, [], flaw=flaw))
            continue
        if len(groups) > _MANY:
            score = min(_BY_MEANING[meaning], LIKELY) / 2
        elif is_site:
            score = 0 if _are_unnamed(groups) else max(_score(meaning, evidence, pooled), LIKELY)
        else:
            score = _score(meaning, evidence, pooled)
        found.append(Grouping(name, score, groups, is_site))
        if is_site and len(stems := by_stem(groups)) == len(groups):
            found.append(Grouping(name, _STEM, groups, is_site, stems))
    found += [Grouping(name, -math.inf, [], flaw="it is headed as a note, a date or a measurement") for name in notes]
    return sorted(found, key=lambda grouping: -grouping.score)


def _periods(chosen_tables: list[ChosenTable], tables: list[Entries]) -> dict[str, list[Field]]:
    """The year and the month of each table's dates, where all have dates and none has a column of that name."""
    found = {}
    for period in ("year", "month"):
        with suppress(SurveyError):  # some dates cannot be read
            sources = [source for entries in tables if (source := period_field(entries, period))]
            has_column = any(named_field(chosen.table, chosen.roles, period) for chosen in chosen_tables)
            if len(sources) == len(tables) and not has_column:
                found[period] = sources
    return found


def _are_unnamed(sites: list[str]) -> bool:
    return all(re.fullmatch(r"row \d+|column [A-Z]+", site) for site in sites)


def _flaw(meaning: Role | None, evidence: Evidence, is_place: bool) -> str:
    if len(evidence.names) < 2:
        return "it has only one value" if evidence.names else "it is empty"
    if is_place or meaning in (Role.SITE, Role.YEAR):
        return ""
    is_many = len(evidence.names) > (_MANY if evidence.is_numeric else _TOO_MANY)
    if evidence.is_measured or (is_many and evidence.is_numeric):
        return "it holds measurements. Put them into classes, such as low and high, in a new column"
    return f"it has over {_TOO_MANY} different values" if is_many else ""


def _score(meaning: Role | None, evidence: Evidence, pooled: bool) -> float:
    """The score of a column's meaning, less its flaws. One that describes the species, as a family does, has none."""
    is_crowded = len(evidence.names) > MOST_GROUPS
    if pooled:
        return _POOLED_TABLES - _GRAVE if is_crowded else _POOLED_TABLES
    of_units = (evidence.of_units or 0) >= _NEARLY_ALL
    of_species = not of_units and (evidence.of_species or 0) >= _NEARLY_ALL
    if meaning is Role.OTHER or of_species:
        return 0
    score = _BY_MEANING[meaning]
    if meaning is None:
        if evidence.is_numeric or evidence.is_yes_or_no or not of_units:
            return 1.0 if of_units else 0.0  # never likely, but offered first if it keeps units whole
        if (evidence.of_sites or 0) >= _NEARLY_ALL and evidence.units_each > 1:
            score = _DESCRIBES_SITES
    slight = [
        evidence.units_each < 2,
        evidence.blank > 0,
        evidence.of_units is not None and not of_units,
        evidence.is_numeric and meaning not in (Role.YEAR, Role.SITE),
    ]
    grave = [
        evidence.blank > _FEW,
        evidence.largest > _NEARLY_ALL,
        evidence.is_yes_or_no,
        evidence.is_prose,
        evidence.is_scale and meaning not in (Role.YEAR, Role.SITE),
        meaning is Role.SITE and evidence.of_sites is not None and evidence.of_sites < _FEW,  # trap 1 of every plot
    ]
    score -= _SLIGHT * sum(slight) + _GRAVE * sum(grave)
    return min(score, LIKELY + score / _CROWDED_SCALE) if is_crowded else score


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
    others = [set(_free_columns(chosen)) for chosen in chosen_tables[1:]]
    shared = [name for name in _free_columns(chosen_tables[0]) if all(name in names for names in others)]
    # A column headed "none" cannot be named by --by.
    usable = [name for name in shared if name != site and Options(by=(name,)).grouping]
    lateness = {None: 1, Role.OTHER: 1, Role.NOTE: 2}
    return sorted(usable, key=lambda name: lateness.get(meaning_of(name), 0))[:_MOST_COLUMNS]


def _free_columns(chosen: ChosenTable) -> Iterator[str]:
    roles, counts = chosen.roles, set(chosen.roles.counts)
    taken = {source.name for source in (roles.species, roles.phase) if source}
    yield from (attribute.name for attribute in roles.attributes)
    yield from (name for column, name in enumerate(chosen.table.labels) if column not in counts and name not in taken)


def _at_random(positions: Ints, most: int) -> Ints:
    """Drawn at random, since every tenth cell of a matrix may be one column."""
    if len(positions) <= most:
        return positions
    return np.sort(np.random.default_rng(0).choice(positions, most, replace=False))


def _records(tables: list[Entries], picks: list[Ints], options: Options) -> pd.DataFrame:
    """The unit, the site and the species of each picked entry, as numbers."""
    frames = []
    for number, (entries, pick) in enumerate(zip(tables, picks, strict=True)):
        unit = guess_sampling(entries, Recipe(site=options.site), options).unit_of_entry[pick]
        if len(tables) > 1:  # each table's units are its own, and one with none is a unit
            unit = unit.clip(0) * len(tables) + number
        site = _texts(entries, entries.site, pick) if entries.site else None
        frames.append(pd.DataFrame({"unit": unit, "site": site, "species": _texts(entries, entries.species, pick)}))
    records = pd.concat(frames, ignore_index=True)
    return records.assign(**{name: pd.factorize(records[name])[0] for name in ("site", "species")})


def _texts(entries: Entries, source: Field, pick: Ints) -> list[str]:
    return labels_at(source, source.index[entries.at(source)[pick]]).tolist()


def _all_values(tables: list[Entries], sources: list[Field]) -> list[str]:
    """In the file's order, with those of empty units, and no further than the limit on groups needs."""
    found: dict[str, str] = {}
    for entries, source in zip(tables, sources, strict=True):
        used = pd.unique(entries.of(source)[~entries.gone])[: limits.GROUPS + 1]
        for text in map(label, source.values.take(used).to_pylist()):
            found.setdefault(key(text), text)
    return list(found.values())
