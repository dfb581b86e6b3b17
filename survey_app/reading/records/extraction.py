"""Entries to values: each one's species, count, time, phase and group, with the user's filters applied."""

import re
from dataclasses import dataclass

import numpy as np

from survey_app.options import NO_COLUMN, Options
from survey_app.phrases import counted, quoted, quoted_list
from survey_app.reading import words
from survey_app.reading.files.cell_numbers import Form, fault
from survey_app.reading.files.grid import matches
from survey_app.reading.files.patches import UNCALCULATED
from survey_app.reading.layout.roles import Roles, named_field
from survey_app.reading.layout.table import Field, Table
from survey_app.reading.names.spelling import clean, key
from survey_app.reading.records.ledger import Entries
from survey_app.reading.records.phases import phase_numbers
from survey_app.reading.records.timing import Timing, read_timing
from survey_app.survey import MAX_INDIVIDUALS, Ints, SurveyError

BLANK_GROUP = "(blank)"
_SKIPPED = {
    "second_table": "another table under the first, not read (--cells)",
    "repeated_header": "the header again",
    "note_row": "a title or a note",
    "attribute_row": "describes the samples, and is not a species",
    "total_row": "a total of other rows",
}


@dataclass(eq=False)
class Values:
    """A table's entries with their values. `phase` is 1 or 2, or 0 throughout where the table has none."""

    entries: Entries
    species: Field
    timing: Timing
    phase: Ints
    site: Field | None
    group: Field | None


def read_values(table: Table, roles: Roles, options: Options, prefer_day_first: bool) -> Values:
    entries = Entries(table, roles)
    # In a plain list of names, a note cannot be told for certain from a sighting.
    doubtful = ["second_table", *["note_row"] * (table.width == 1 and table.sections is None)]
    for code, reason in _SKIPPED.items():
        if (rows := (table.skipped | roles.skipped).get(code)) is not None:
            entries.leave_out(rows[entries.row], code, reason, warning=code in doubtful)
    species = _repeated(entries, roles.species)
    site = roles.site and _repeated(entries, roles.site, blocks=True)
    phase = roles.phase and _repeated(entries, roles.phase, blanks=not roles.phase.across)
    date = roles.date and _repeated(entries, roles.date, blanks=roles.portal is None)
    timing = read_timing(entries, date, roles.time and _repeated(entries, roles.time), options, prefer_day_first)
    known = {part.name: part for part in (species, site, phase) if part}

    def category(name: str) -> Field:
        found = named_field(table, roles, name) or timing.period(name)
        if found is None and name.casefold() in ("site", "year", "month"):
            what = "site column (--site)" if name.casefold() == "site" else "dates (--date)"
            raise SurveyError(f"{table.place} has no {what}. Choose from its columns: {quoted_list(table.labels, 15)}.")
        found = found or table.column(table.require(name))
        same = known.get(found.name)
        return same if same and same.line == found.line else _repeated(entries, found, blocks=True)

    if roles.portal:
        _apply_rules(entries)
    for texts, keep in ((options.where, True), (options.exclude, False)):
        for name, wanted in _parse_filters(texts).items():
            _filter(entries, category(name), wanted, keep)
    _leave_out_unnamed(entries, species)
    timing.apply(options)
    _read_counts(entries, options)
    group = category(options.by) if options.by and options.by.casefold() != NO_COLUMN else None
    return Values(entries, species, timing, phase_numbers(entries, phase, timing, options), site, group)


def label(text: str) -> str:
    """A category's value as it is shown. A number is the same with or without its .0."""
    return re.sub(r"^(\d+)[.,]0+$", r"\1", " ".join(text.split())) or BLANK_GROUP


def _repeated(entries: Entries, source: Field, blanks: bool = False, blocks: bool = False) -> Field:
    """Fill in ditto marks from above. `blanks` too, or with `blocks` only where each value is typed once per block."""
    if entries.roles.portal or (entries.table.verbatim and not blanks):
        return source
    gaps, empty = source.matches(words.DITTO), source.index == 0
    skip = None if source.across else entries.skipped
    if blocks:
        typed = source.index[~(empty | gaps) if skip is None else ~(empty | gaps | skip)]
        blanks = len(typed) > 0 and bool(np.diff(typed).all())
    filled = source.filled_down(gaps | (empty & blanks), skip)
    changed = (filled.index != source.index)[entries.at(source)] & entries.live
    if changed.any() and source.line:
        cells = entries.cells(changed, source)
        entries.note(
            "repeated_value", f"blank or ditto cells in {quoted(source.name)} repeat the cell before ({cells})."
        )
    return filled


def _apply_rules(entries: Entries) -> None:
    assert entries.roles.portal
    for rule in entries.roles.portal.rules:
        for column in entries.table.keyed([rule.column]):
            found = entries.matching(entries.table.column(column), rule.pattern)
            entries.leave_out(found != rule.keep, "export_rule", rule.reason, absence=True)


def _parse_filters(texts: tuple[str, ...]) -> dict[str, list[str]]:
    filters: dict[str, list[str]] = {}
    for text in texts:
        name, equals, value = text.partition("=")
        if not equals or not name:
            raise SurveyError(f"The filter {quoted(text)} must have the form COLUMN=VALUE, such as Site=North.")
        filters.setdefault(name, []).append(value)
    return filters


def _filter(entries: Entries, source: Field, wanted: list[str], keep: bool) -> None:
    shown = source.rewritten(label)
    values = [shown.values[i].as_py() for i in np.unique(entries.of(shown))]
    keys = {key(label(value)) for value in wanted}
    if missing := [value for value in wanted if key(label(value)) not in set(map(key, values))]:
        raise SurveyError(
            f"{entries.table.place}: {quoted(source.name)} never holds {quoted_list(missing)}. Filter by one of its "
            f"values: {quoted_list(values, 12)}."
        )
    found = shown.map(lambda value: key(value) in keys)[entries.at(source)]
    reason = f"filtered, because {quoted(source.name)} is {'not ' * keep}{' or '.join(map(quoted, wanted[:5]))}"
    entries.leave_out(found != keep, "filtered", reason)


def _leave_out_unnamed(entries: Entries, species: Field) -> None:
    table = entries.table
    broken = entries.matching(species, rf"{UNCALCULATED}|#(REF|VALUE|DIV/0|NUM|NULL)!|#NAME\?") & entries.live
    if broken.any():
        raise SurveyError(
            f"{table.place}, cell {entries.cells(broken, species)}: the species is a formula that failed or has no "
            "saved result. Open the file in Excel or LibreOffice, mend it and save it again."
        )
    unnamed = entries.matching(
        species, "[ _]*" if table.verbatim else rf"[^\pL\pN]*|{words.MISSING}|{words.DITTO}|{words.NOTHING_SEEN}"
    )
    like_codes = entries.matching(species, "(?-i:NA|ND|NAN|NIL)") & entries.live
    if like_codes.any() and not table.verbatim:
        others = [clean(name) for name in species.sample() if not re.fullmatch(f"(?i){words.MISSING}", name)]
        if others and np.mean([len(name) <= 2 or (len(name) <= 4 and name.isupper()) for name in others]) >= 0.8:
            unnamed &= ~like_codes
            code = species.values[int(entries.of(species)[like_codes][0])].as_py()
            message = f"{code} was read as a species, because the other names are short codes"
            entries.note(
                "na_species",
                f"{message} ({entries.cells(like_codes, species)}).",
                warning=len(max(others, key=len)) > 3,
            )
    lost = bool(entries.roles.counts) and bool((unnamed & entries.live & (entries.count > 0)).any())
    entries.leave_out(unnamed, "no_species", "no species", absence=True, warning=lost)


def _read_counts(entries: Entries, options: Options) -> None:
    roles, table = entries.roles, entries.table
    if not roles.counts:
        return
    forms = entries.numbers.forms[entries.text]
    if len(roles.counts) == 1 and (dittos := (forms == Form.DITTO) & entries.live).any():
        entries.text = Field("", entries.text, entries.texts).filled_down(dittos, entries.skipped).index
        entries.count, forms = entries.numbers.values[entries.text], entries.numbers.forms[entries.text]
        entries.note(
            "repeated_value", f"ditto marks among the counts repeat the cell before ({entries.cells(dittos)})."
        )
    count, in_log = entries.count, roles.layout == "log" and len(roles.counts) == 1
    blank = np.isin(forms, (Form.BLANK, Form.MISSING)) & entries.live
    count[blank] = in_log
    if options.incidence or (options.each_row_once and in_log):
        # Any amount is one sighting here, so cover classes such as r or 2a, and "c. 20", do no harm.
        count[np.isnan(count) & ~matches(entries.texts, "#.*")[entries.text]] = 1
    bad = entries.live & (np.isnan(count) | (count < 0))
    if not options.incidence and not (options.each_row_once and in_log):
        bad |= entries.live & ((count != np.floor(count)) | (count > MAX_INDIVIDUALS))
    if bad.any():
        i = int(bad.argmax())
        why = fault(entries.texts[int(entries.text[i])].as_py(), count[i], forms[i])
        more = f" There {'is' if bad.sum() == 2 else 'are'} {counted(int(bad.sum()) - 1, 'more such cell')}." * int(
            bad.sum() > 1
        )
        cell = table.body.cell(entries.row[i], entries.column[i])
        raise SurveyError(f"{table.place}, row {table.body.rows[entries.row[i]]}: cell {cell} {why}{more}")
    told = blank if len(roles.counts) == 1 else blank & (forms == Form.MISSING)
    for code, which, what in (
        ("presence_mark", entries.live & (forms == Form.MARK), "marks such as X or “present” count as 1"),
        ("thousands", entries.live & (forms == Form.THOUSANDS), "numbers were read with a thousands separator"),
        ("count_and_size", entries.live & (forms == Form.SIZED), "numbers in brackets were taken as sizes, not counts"),
        ("blank_count", told, f"blank or missing counts were read as {int(in_log)}"),
    ):
        if which.any() and not (table.verbatim and code == "blank_count"):
            entries.note(code, f"{what} ({entries.cells(which)}).")
    entries.leave_out(count == 0, "absence", "a count of 0", absence=True)
    if options.each_row_once:
        if not in_log:
            raise SurveyError(
                f"{table.place} is a tally or has several count columns, so its rows are not single sightings. "
                "Count each individual, or read the table as a log (--layout log) or as presence (--incidence)."
            )
        np.minimum(np.ceil(count), 1, out=count)
