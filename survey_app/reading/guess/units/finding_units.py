"""Which sample unit each entry belongs to."""

from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from survey_app.model.design import Design
from survey_app.model.survey import Ints, SurveyError
from survey_app.options import NO_COLUMN, Options
from survey_app.phrases import quoted
from survey_app.reading.apply.records.extraction import Values
from survey_app.reading.apply.units.unit_keys import EACH_COLUMN, EACH_DAY, EACH_ROW, Key
from survey_app.reading.apply.units.unit_names import describe
from survey_app.reading.apply.units.unit_spellings import mention_spellings, with_one_spelling
from survey_app.reading.cells.cell_dates import DAY_SECONDS
from survey_app.reading.guess.units.unit_evidence import ENOUGH_EVIDENCE, UnitEvidence, Verdict
from survey_app.reading.tables.column_roles import named_field
from survey_app.reading.tables.table import Field, combine
from survey_app.reading.words.unit_words import is_by_night

# Large units are the most nearly independent, so a finer column is brought in only while there are fewer than this.
_ENOUGH_UNITS = 20
# A column under an unknown header whose score is this near to the limit, on either side, could go the other way.
_CLOSE = 0.15
# However many days there are, a column with this score divides them, as one headed Site would.
_SURELY_A_PLACE = 0.9
_MOST_ALTERNATIVES = 4
# With fewer deployments than this, their days are the better units.
_FEWEST_CAMERAS = 3


@dataclass(frozen=True)
class UnitChoices:
    """Other values of --unit that could serve. `rivals` are about as likely as the one in use."""

    rivals: list[tuple[str, ...]] = field(default_factory=list)
    others: list[tuple[str, ...]] = field(default_factory=list)


def sample_units(values: Values, options: Options) -> tuple[Ints, Design | None, UnitChoices]:
    """Each entry's sample unit, numbered in the file's order, or −1 where there are none."""
    entries, roles = values.entries, values.entries.roles
    if options.unit:
        keys = [_chosen_key(values, name) for name in options.unit if name.casefold() != NO_COLUMN]
    else:
        keys = _keys_by_role(values)
    choices = UnitChoices()
    if not (roles.species.across or roles.portal or entries.table.verbatim or roles.unit_sizes):
        # A user who has said what the places are gets no others.
        keys, choices = _with_further_columns(values, keys, may_add=not options.unit and options.site is None)
    if not keys:
        return np.full(len(entries.row), -1), None, choices
    for key in keys:
        mention_spellings(entries, key)
    units = combine(*(key.of_entry for key in keys))
    if not roles.is_matrix:
        units = pd.factorize(units)[0]
    return units, describe(values, units, keys), choices


def _column_key(values: Values, source: Field) -> Key:
    joined = with_one_spelling(values.entries, source)
    return Key(source.name, quoted(source.name), values.entries.of(joined), joined, as_typed=source)


def _chosen_key(values: Values, name: str) -> Key:
    entries = values.entries
    if name.casefold() == EACH_ROW:
        return Key(EACH_ROW, "row of the table", entries.row, values.site)
    if name.casefold() == EACH_COLUMN:
        site = values.site if values.site and values.site.across else None
        return Key(EACH_COLUMN, "column of the table", entries.column, site)
    if name.casefold() == EACH_DAY:
        if values.timing.date is None:
            raise SurveyError(f"{entries.table.place} has no dates to make units of. Choose their column (--date).")
        return _day_key(values, [values.site] if values.site else [])
    source = None if entries.table.find(name) is not None else named_field(entries.table, entries.roles, name)
    return _column_key(values, source or entries.table.column(entries.table.require(name)))


def _keys_by_role(values: Values) -> list[Key]:
    """What the layout or an export's description says, or else the columns of sites, visits and dates."""
    roles, table, date = values.entries.roles, values.entries.table, values.timing.date
    if roles.layout == "species-columns":
        return [_chosen_key(values, EACH_ROW)]
    if roles.portal and (columns := [column for column in table.keyed(roles.portal.unit) if table.fill[column]]):
        return [_export_key(values, [table.column(column) for column in columns])]
    if (cameras := roles.site_table) and cameras.lists_deployments and cameras.table.height >= _FEWEST_CAMERAS:
        return [_column_key(values, cameras.key)]  # days would count only where the camera saw something
    places = [source for source in (values.site, roles.visit) if source and not source.across]
    keys = [_column_key(values, source) for source in places]
    if roles.layout == "species-rows" or roles.unit_sizes:
        keys.insert(0, _chosen_key(values, EACH_COLUMN))
    if date and not date.across:
        keys.append(_day_key(values, places))
    if (forms := roles.site_table) and forms.lists_forms:
        # A form's identifier means nothing to a reader, so it labels a unit only where nothing else does.
        keys.append(Key(forms.key.name, "form", values.entries.of(forms.key), None if keys else forms.key))
    return list({key.name: key for key in keys}.values())


def _day_key(values: Values, places: list[Field]) -> Key:
    """Each entry's day or, in a survey by night, the day on which its night began.

    Some recorders already give the small hours the evening's date. Moving those back a day would split each night in
    two, so it is done only where it makes no more units.
    """
    timing, portal = values.timing, values.entries.roles.portal
    days = timing.days.view(np.int64)
    if (portal and portal.by_night) or is_by_night(timing.seconds):
        before_noon = (timing.seconds < DAY_SECONDS / 2) & (timing.seconds != 0) & ~np.isnat(timing.days)
        nights = days - before_noon
        sites = [values.entries.of(source) for source in places]
        if combine(nights, *sites).max() <= combine(days, *sites).max():
            return Key(EACH_DAY, "night", nights)
    return Key(EACH_DAY, "day", days)


def _export_key(values: Values, fields: list[Field]) -> Key:
    """An export's own identifier, and where that is blank the site and the day."""
    entries, portal = values.entries, values.entries.roles.portal
    assert portal is not None
    ids = np.zeros(len(entries.row), dtype=np.int64)
    for position, source in reversed(list(enumerate(fields))):  # the first field that is filled gives the identifier
        index = entries.of(source)
        ids = np.where(index > 0, index * len(fields) + position, ids)
    if (ids == 0).any():
        site = entries.of(values.site) if values.site else np.zeros_like(ids)
        ids = np.where(ids > 0, ids, -1 - combine(site, values.timing.days.astype(np.int64)))
    for column in entries.table.keyed(portal.unit_within):
        ids = combine(ids, entries.of(entries.table.column(column)))
    return Key(fields[-1].name, portal.unit_noun or "checklist or sampling event", ids, fields[-1])


def _with_further_columns(values: Values, keys: list[Key], may_add: bool) -> tuple[list[Key], UnitChoices]:
    """Adds the plots within a few sites, and the stand or the year within which the plots' numbers start again."""
    table, evidence, keys = values.entries.table, UnitEvidence(values), list(keys)
    rivals = []
    while True:
        by_row = [key.of_entry[evidence.entries] for key in keys if key.name != EACH_COLUMN]
        verdicts = evidence.verdicts(combine(np.zeros_like(evidence.entries), *by_row))
        verdicts = [verdict for verdict in verdicts if table.labels[verdict.column] not in _names(keys)]
        too_few = _are_too_few(keys, evidence.entries) and _are_too_few(keys, slice(None))  # the first test is quick
        lacks_place = not any(key.source for key in keys)
        wanted = (
            verdict
            for verdict in verdicts
            if too_few or verdict.is_outside or (lacks_place and verdict.score >= _SURELY_A_PLACE)
        )
        if not may_add or (best := next(wanted, None)) is None:
            break
        is_taken = best.score >= ENOUGH_EVIDENCE
        with_best = [*keys, _column_key(values, table.column(best.column))]
        if _is_close(best):
            rivals.append(_names(keys if is_taken else with_best))
        if not is_taken:
            break
        keys = with_best
    further = [table.labels[verdict.column] for verdict in verdicts[:_MOST_ALTERNATIVES]]
    return keys, UnitChoices(rivals, _other_choices(values, keys, further))


def _other_choices(values: Values, keys: list[Key], further: list[str]) -> list[tuple[str, ...]]:
    """The keys in use with one taken away, or with one of the `further` columns or the day added."""
    in_use = tuple(key.name for key in keys)
    if values.timing.date and not values.timing.date.across and EACH_DAY not in in_use:
        further = [*further, EACH_DAY]
    coarser = [_names([other for other in keys if other is not key]) for key in keys]
    return coarser + [(*in_use, name) for name in further]


def _are_too_few(keys: list[Key], entries: Ints | slice) -> bool:
    return not keys or combine(*(key.of_entry[entries] for key in keys)).max(initial=0) + 1 < _ENOUGH_UNITS


def _is_close(verdict: Verdict) -> bool:
    return not verdict.is_named and abs(verdict.score - ENOUGH_EVIDENCE) < _CLOSE


def _names(keys: list[Key]) -> tuple[str, ...]:
    return tuple(key.name for key in keys) or (NO_COLUMN,)
