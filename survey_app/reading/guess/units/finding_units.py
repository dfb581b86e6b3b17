"""Which columns make a table's sample units: those that have such a role, and any that divide them further."""

import numpy as np

from survey_app.model.numbering import combine, distinct
from survey_app.options import NO_COLUMN, Options
from survey_app.reading.apply.records.ledger import Entries
from survey_app.reading.apply.units.sampling import (
    EACH_COLUMN,
    EACH_ROW,
    Key,
    Sampling,
    chosen_key,
    column_key,
    day_key,
)
from survey_app.reading.guess.units.unit_evidence import UnitEvidence, has_places
from survey_app.reading.recipe import Recipe, is_none
from survey_app.reading.tables.table import Field
from survey_app.reading.words.role_words import tokens

# Large units are the most nearly independent, so a finer column is brought in only while there are fewer than this.
_ENOUGH_UNITS = 20
# A column under an unknown header whose score is this near to the limit, on either side, could go the other way.
_CLOSE = 0.15
# However many days there are, a column with this score divides them, as one headed Site would.
_SURELY_A_PLACE = 0.9
# With fewer deployments than this, their days are the better units.
_FEWEST_CAMERAS = 3
# A column with this score is part of the unit. A header that names a place reaches it alone, and so do clean runs.
_ENOUGH_EVIDENCE = 0.5
# Where there are enough units, a finer column with this score is offered.
_LIKELY_A_PLOT = 1.0
# Nearly all of a table's rows are over this share of them, and too many for chance.
_NEARLY_ALL, _FEWEST_RECORDS = 0.9, 40


def guess_sampling(entries: Entries, recipe: Recipe, options: Options) -> Sampling:
    """The units that the user chose, or else the likeliest."""
    roles = entries.roles
    if options.unit:
        return Sampling(entries, [chosen_key(entries, name) for name in options.unit if not is_none(name)])
    if roles.stored:
        return Sampling(entries, [], stored=roles.stored)
    keys = _keys_by_role(entries)
    is_known_layout = roles.species.across or roles.portal or entries.table.verbatim or roles.unit_sizes
    if is_known_layout or recipe.site is not None:  # a user who has said what the places are gets no others
        return Sampling(entries, keys)
    return Sampling(entries, *_with_further_columns(entries, keys))


def _keys_by_role(entries: Entries) -> list[Key]:
    """What the layout or an export's description says, or else the columns of sites, visits and dates."""
    roles, table, date = entries.roles, entries.table, entries.date
    if roles.layout == "species-columns" and not (entries.site and _rows_are_parts(entries)):
        return [chosen_key(entries, EACH_ROW)]
    identifiers = [table.column(column) for column in table.keyed(roles.portal.unit if roles.portal else ())]
    identifiers = [source for source in identifiers if source.index.any() and not _numbers_the_records(source)]
    if identifiers:
        return [_export_key(entries, identifiers)]
    if (cameras := roles.site_table) and cameras.lists_deployments and cameras.table.height >= _FEWEST_CAMERAS:
        return [column_key(entries, cameras.key)]  # days would count only where the camera saw something
    places = [source for source in (entries.site, roles.visit) if source and not source.across]
    places = [source for source in places if roles.layout != "log" or not _numbers_the_records(source)]
    keys = [column_key(entries, source) for source in places]
    if roles.layout == "species-rows" or roles.unit_sizes:
        keys.insert(0, chosen_key(entries, EACH_COLUMN))
    if date and not date.across:
        keys.append(day_key(entries, places))
    if (forms := roles.site_table) and forms.lists_forms:
        # A form's identifier means nothing to a reader, so it labels a unit only where nothing else does.
        keys.append(Key(forms.key.name, "form", entries.of(forms.key), None if keys else forms.key))
    return list({key.name: key for key in keys}.values())


def _numbers_the_records(source: Field) -> bool:
    """Whether nearly every row has a value of its own. A sample that can hold only one species is no sample."""
    return _is_nearly_all(len(source.values), len(source.index))


def _is_nearly_all(number: int, rows: int) -> bool:
    return number > max(_NEARLY_ALL * rows, _FEWEST_RECORDS)


def _rows_are_parts(entries: Entries) -> bool:
    """Whether a matrix's rows are the parts of one count: bins of time or distance, or single sightings."""
    for words in (set(tokens(header)) for header in entries.table.labels):
        if words & {"time", "dist", "distance"} and words & {"bin", "band"}:
            return True
    species_in_row = np.bincount(entries.row[entries.live])
    return _is_nearly_all(int((species_in_row == 1).sum()), entries.table.height)


def _export_key(entries: Entries, fields: list[Field]) -> Key:
    """An export's own identifier, and where that is blank the site and the day."""
    portal = entries.roles.portal
    assert portal is not None
    ids = np.zeros(entries.size, dtype=np.int64)
    for position, source in reversed(list(enumerate(fields))):  # the first field that is filled gives the identifier
        index = entries.of(source)
        ids = np.where(index > 0, index * len(fields) + position, ids)
    if (ids == 0).any():
        site = entries.of(entries.site) if entries.site else np.zeros_like(ids)
        ids = np.where(ids > 0, ids, -1 - combine(site, entries.days.astype(np.int64)))
    for column in entries.table.keyed(portal.unit_within):
        ids = combine(ids, entries.of(entries.table.column(column)))
    return Key(fields[-1].name, portal.unit_noun or "checklist or sampling event", ids, fields[-1])


def _with_further_columns(entries: Entries, keys: list[Key]) -> tuple[list[Key], list[tuple[str, ...]]]:
    """Adds the plots within a few sites, and the stand or the year within which the plots' numbers start again.

    It also returns the close rivals.
    """
    evidence, rivals = UnitEvidence(entries), []
    while likeliest := evidence.likeliest(keys, _least_score(keys)):
        column, score = likeliest
        with_it = [*keys, column_key(entries, entries.table.column(column))]
        if not evidence.is_named(column) and abs(score - _ENOUGH_EVIDENCE) < _CLOSE:
            rivals.append(_names(keys if score >= _ENOUGH_EVIDENCE else with_it))
        if score < _ENOUGH_EVIDENCE:
            break
        keys = with_it
    # With too few units, the search above has already tried every finer column.
    if _least_score(keys) and len(finer := _with_finer_plots(entries, evidence, keys)) > len(keys):
        rivals.append(_names(finer))
    return keys, rivals


def _with_finer_plots(entries: Entries, evidence: UnitEvidence, keys: list[Key]) -> list[Key]:
    """The plots within enough sites, which many would call their units."""
    while likeliest := evidence.likeliest(keys, 0):
        column, score = likeliest
        if not evidence.is_named(column) or score < _LIKELY_A_PLOT:
            break
        keys = [*keys, column_key(entries, entries.table.column(column))]
    return keys


def _least_score(keys: list[Key]) -> float:
    if not keys or distinct(*(key.of_entry for key in keys)) < _ENOUGH_UNITS:
        return 0
    return np.inf if has_places(keys) else _SURELY_A_PLACE


def _names(keys: list[Key]) -> tuple[str, ...]:
    return tuple(key.name for key in keys) or (NO_COLUMN,)
