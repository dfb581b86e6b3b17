"""Entries to values: each one's species, count, time, phase and group, with the user's filters applied."""

import re
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
import pandas as pd
import pyarrow.compute as pc

from survey_app.model.numbering import ranked
from survey_app.model.survey import Ints, Mask, SurveyError
from survey_app.options import Options
from survey_app.phrases import quoted, quoted_list
from survey_app.reading.apply.records.bad_cells import BadCell
from survey_app.reading.apply.records.counts import read_counts
from survey_app.reading.apply.records.ledger import Entries
from survey_app.reading.apply.records.non_species import leave_out_non_species
from survey_app.reading.apply.records.phases import phase_numbers
from survey_app.reading.apply.records.record_columns import describes_the_records
from survey_app.reading.apply.records.timing import Timing, read_timing
from survey_app.reading.cells.cell_words import DITTO, MISSING, NOTHING_SEEN
from survey_app.reading.cells.grid import Codes, matches
from survey_app.reading.cells.patches import UNCALCULATED
from survey_app.reading.tables.chosen_table import ChosenTable
from survey_app.reading.tables.column_roles import named_field
from survey_app.reading.tables.table import Field
from survey_app.taxa.spelling import clean, key

BLANK_GROUP = "(blank)"
_SKIPPED = {
    "second_table": "another table under the first, not read (--cells)",
    "repeated_header": "the header again",
    "note_row": "a title or a note",
    "units_row": "the columns' units of measurement",
    "attribute_row": "describes the samples, and is not a species",
    "total_row": "a total or a summary of other rows",
    "no_sample": "nothing counted, and no site or date, as in a note or a filled-down formula",
    "lost_sample": "marked as missing in every cell, so taken as not sampled (--keep-row)",
    "hidden_row": "hidden in the spreadsheet",
}
_FAILED_FORMULA = rf"{UNCALCULATED}|#(REF|VALUE|DIV/0|NUM|NULL|SPILL|CALC)!|#NAME\?|#Err:\d+"
# NA is a species where this share of the other names are codes: any two characters, or up to four capitals.
_MOSTLY_CODES, _SHORT_CODE, _CAPITAL_CODE = 0.8, 2, 4
# Beside codes that are longer than this, NA or NIL is less surely one of them, and the user is warned.
_LIKE_NA = 3
# In a log without counts, a few rows with no species are visits that found nothing. Over this share, they may be
# specimens that were not identified.
_MANY_UNNAMED = 0.25
_OF_ANY_LOG = ("year", "month", "file", "sheet")
_ZERO = r"0(?:[.,]0+)?(?: 0)?"
# In bytes. Longer texts, of which a column of stamps has millions, are not tried as ditto marks.
_LONGEST_DITTO = 9


@dataclass(eq=False)
class Values:
    """A table's entries with their values. `phase` is 1 or 2, or 0 throughout where the table has none.

    `unmatched` has the refusal for each filter's value that this table lacks. Another table may yet hold it.
    `recorded` marks the entries that count before any name is renamed or tidied.
    """

    entries: Entries
    species: Field
    timing: Timing
    phase: Ints
    site: Field | None
    groups: list[Field]
    unmatched: dict[tuple[str, str], str]
    non_species: list[str]
    recorded: Mask


def read_values(
    chosen: ChosenTable, options: Options, prefer_day_first: bool, prefix: str, origin: Mapping[str, str]
) -> Values:
    """`origin` holds categories of the whole table, such as its sheet. A column of the same name comes first."""
    table, roles = chosen.table, chosen.roles
    entries = Entries(table, roles, options, prefix)
    _leave_out_skipped_rows(entries)
    if chosen.repeated is not None:
        repeated = np.isin(entries.addresses, chosen.repeated) & ~entries.kept[entries.row]
        entries.leave_out(repeated, "repeated_rows", "counted in another file (--keep-repeats)")
    species = _filled_down(entries, roles.species)
    site = roles.site and _filled_down(entries, roles.site, blocks=True)
    phase = roles.phase and _filled_down(entries, roles.phase, blanks=not roles.phase.across)
    date = roles.date and _filled_down(entries, roles.date, blanks=roles.portal is None)
    timing = read_timing(entries, date, roles.time and _filled_down(entries, roles.time), options, prefer_day_first)
    known = {part.name: part for part in (species, site, phase) if part}

    def category(name: str) -> Field:
        found = named_field(table, roles, name) or timing.period(name)
        if found is None and name.casefold() in origin:
            whole = Field.of(name, [origin[name.casefold()]])
            return Field(name, np.full(table.height, whole.index[0]), whole.values)
        if found is None and chosen.made_from and name.casefold() not in _OF_ANY_LOG:
            return Field(name, np.zeros(table.height, dtype=np.int32), Field.of(name, []).values)
        if found is None and name.casefold() in ("site", "year", "month"):
            what = "site column (--site)" if name.casefold() == "site" else "dates (--date)"
            raise SurveyError(f"{table.place} has no {what}. Choose from its columns: {quoted_list(table.labels, 15)}.")
        found = found or table.column(table.require(name))
        same = known.get(found.name)
        return same if same and same.line == found.line else _filled_down(entries, found, blocks=True)

    if roles.portal:
        _apply_rules(entries, species)
    unmatched: dict[tuple[str, str], str] = {}
    for texts, keep in ((options.where, True), (options.exclude, False)):
        for name, wanted in parse_filters(texts).items():
            if chosen.made_from and name.casefold() not in _OF_ANY_LOG and table.find(name) is None:
                continue  # the workbook was filled under this filter, but without its column
            for value, refusal in _filter(entries, category(name), species, wanted, keep).items():
                unmatched[name, value] = refusal
    _leave_out_unnamed(entries, species)
    non_species = leave_out_non_species(entries, species, options)
    timing.filter_by_date(options)
    read_counts(entries, species, options)
    groups = list(map(category, options.grouping))
    phases = phase_numbers(entries, phase, timing, options)
    return Values(entries, species, timing, phases, site, groups, unmatched, non_species, entries.live)


def label(text: str) -> str:
    """A category's value as it is shown. A number is the same with or without its .0."""
    return re.sub(r"^(\d+)[.,]0+$", r"\1", " ".join(text.split())) or BLANK_GROUP


def matchable(text: str) -> str:
    """A value without what differs between two typings of it: case, spacing, R's dots, and a number's .0."""
    return key(re.sub(r"(?<=[A-Za-z]{3})\.(?=[a-z]{3})", " ", label(text))) if text else ""


def labels_at(source: Field, index: Codes) -> pd.Series:
    """The label of the field's value at each index. A long log repeats few values, so each is labelled only once."""
    used, positions = ranked(index.astype(np.int64))
    return pd.Series(pd.array([label(text) for text in source.values.take(used).to_pylist()], "str")[positions])


def _leave_out_skipped_rows(entries: Entries) -> None:
    """The rows that the user left out, and those in which the layout found no data."""
    table, roles = entries.table, entries.roles
    entries.leave_out(entries.dropped[entries.row], "skipped_row", "your choice (--skip-row)")
    doubtful = {"second_table"}
    if table.width == 1 and table.sections is None:  # in a plain list of names, a note may be a sighting
        doubtful.add("note_row")
    for code in dict.fromkeys([*_SKIPPED, *table.skipped, *roles.skipped]):
        if marks := [skipped[code] for skipped in (table.skipped, roles.skipped) if code in skipped]:
            rows = np.any(marks, axis=0) & ~entries.kept
            reason = _SKIPPED.get(code, "holds no sightings")
            entries.leave_out(rows[entries.row], code, reason, warning=code in doubtful)


def _filled_down(entries: Entries, source: Field, blanks: bool = False, blocks: bool = False) -> Field:
    """A field whose ditto marks repeat the cell above, as do its empty cells with `blanks`.

    With `blocks`, empty cells do so only if no value is typed twice running, as when a site heads its block of rows.
    """
    if entries.roles.portal or (entries.table.verbatim and not blanks):
        return source
    short = pc.binary_length(source.values).to_numpy() <= _LONGEST_DITTO
    gaps, empty = matches(source.values, DITTO, short)[source.index], source.index == 0
    if not (gaps.any() or empty.any()):
        return source
    skip = None if source.across else entries.skipped
    if blocks:
        typed = source.index[~(empty | gaps) if skip is None else ~(empty | gaps | skip)]
        blanks = len(typed) > 0 and bool(np.diff(typed).all())
    filled = source.filled_down(gaps | empty if blanks else gaps, skip)
    changed = (filled.index != source.index)[entries.at(source)] & entries.live
    if changed.any() and source.line:
        cells = entries.cells(changed, source)
        entries.note(
            "repeated_value", f"blank or ditto cells in {quoted(source.name)} repeat the cell before ({cells})."
        )
    return filled


def _apply_rules(entries: Entries, species: Field) -> None:
    assert entries.roles.portal
    if pattern := entries.roles.portal.no_species:
        entries.leave_out(
            entries.matching(species, pattern), "export_rule", "not an identified wild animal", absence=True
        )
    for rule in entries.roles.portal.rules:
        for column in entries.table.keyed([rule.column]):
            found = entries.matching(entries.table.column(column), rule.pattern)
            entries.leave_out(found != rule.keep, "export_rule", rule.reason, absence=not rule.out_of_scope)


def parse_filters(texts: tuple[str, ...]) -> dict[str, list[str]]:
    """The values named for each column, from texts such as Site=North."""
    filters: dict[str, list[str]] = {}
    for text in texts:
        name, equals, value = text.partition("=")
        if not equals or not name:
            raise SurveyError(f"The filter {quoted(text)} must have the form COLUMN=VALUE, such as Site=North.")
        filters.setdefault(name, []).append(value)
    return filters


def _filter(entries: Entries, source: Field, species: Field, wanted: list[str], keep: bool) -> dict[str, str]:
    """Returns the refusal for each value that the table lacks. A visit that found no beetle was still made."""
    shown = source.rewritten(label)
    values = [shown.values[i].as_py() for i in np.unique(entries.of(shown))]
    keys = {key(label(value)) for value in wanted}
    present = set(map(key, values))
    found = shown.map(lambda value: key(value) in keys)[entries.at(source)]
    verb = "is not" if keep else "is"
    reason = f"filtered, because {quoted(source.name)} {verb} {' or '.join(map(quoted, wanted[:5]))}"
    entries.leave_out(found != keep, "filtered", reason, absence=describes_the_records(entries, source, species))
    return {
        value: f"{entries.table.place}: {quoted(source.name)} never holds {quoted(value)}. Filter by one of its "
        f"values: {quoted_list(values, 12)}."
        for value in wanted
        if key(label(value)) not in present
    }


def _has_worded_names(species: Field) -> bool:
    """Among numbered species, 0 is one of them. Among names, it is what a formula or a recorder wrote for none."""
    others = [name for name in species.sample() if not re.fullmatch(_ZERO, name)]
    return sum(any(map(str.isalpha, name)) for name in others) > len(others) / 2


def _leave_out_unnamed(entries: Entries, species: Field) -> None:
    _leave_out_failed_formulas(entries, species)
    verbatim = entries.table.verbatim
    unnamed = entries.matching(species, "[ _]*" if verbatim else rf"[^\pL\pN]*|{MISSING}|{DITTO}|{NOTHING_SEEN}")
    if not verbatim and (zeros := entries.matching(species, _ZERO)).any() and _has_worded_names(species):
        unnamed |= zeros
    if entries.kept.any() and not species.across:
        unnamed &= ~(entries.kept[entries.row] & entries.matching(species, r".*[\pL\pN].*"))
    if not verbatim:
        unnamed &= ~_species_coded_na(entries, species)
    may_be_lost = _may_be_sightings(entries, species, unnamed & entries.live)
    entries.leave_out(unnamed, "no_species", "no species", absence=True, warning=may_be_lost)


def _may_be_sightings(entries: Entries, species: Field, unnamed: Mask) -> bool:
    """Whether entries with no species have counts or, in a log without counts, are too many to pass over quietly."""
    if entries.roles.counts:
        return bool((unnamed & (entries.count > 0)).any())
    unexplained = unnamed & ~entries.matching(species, NOTHING_SEEN)
    return bool(unexplained.sum() > _MANY_UNNAMED * entries.live.sum())


def _leave_out_failed_formulas(entries: Entries, species: Field) -> None:
    table, broken = entries.table, entries.matching(species, _FAILED_FORMULA) & entries.live
    if not broken.any():
        return
    why = (
        "is a formula that failed or has no saved result. Open the file in Excel or LibreOffice, mend it and "
        "save it again."
    )
    positions = np.unique(entries.at(species)[broken]).tolist()
    cells = (
        BadCell(entries.prefix + table.cell(species, position), species.text(position), "", why)
        for position in positions
    )
    opening = f"{table.place}, cell {table.cell(species, positions[0])}: the species {why}"
    entries.faults.add(cells, len(positions), opening)
    entries.leave_out(broken, "bad_cells", "the species is a formula that failed", absence=True)


def _species_coded_na(entries: Entries, species: Field) -> Mask:
    """The entries whose name looks like a missing value but is a code, as NA is among DM, DO and PP."""
    like_missing = entries.matching(species, "(?-i:NA|ND|NAN|NIL)") & entries.live
    if not like_missing.any():
        return like_missing
    others = [clean(name) for name in species.sample() if not re.fullmatch(f"(?i){MISSING}", name)]
    if not others or np.mean([_is_code(name) for name in others]) < _MOSTLY_CODES:
        return np.zeros_like(like_missing)
    code = species.values[int(entries.of(species)[like_missing][0])].as_py()
    cells = entries.cells(like_missing, species)
    message = f"{code} was read as a species, because the other names are short codes ({cells})."
    entries.note("na_species", message, warning=max(map(len, others)) > _LIKE_NA)
    return like_missing


def _is_code(name: str) -> bool:
    return len(name) <= _SHORT_CODE or (len(name) <= _CAPITAL_CODE and name.isupper())
