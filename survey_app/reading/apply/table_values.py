"""A survey's tables to their entries: each one's species, count, time, phase and groups, with the filters applied."""

import re
from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from survey_app.model.survey import SurveyError
from survey_app.options import Options
from survey_app.phrases import listed, quoted, quoted_list
from survey_app.reading.apply.pooling import Pool
from survey_app.reading.apply.records.bad_cells import Faults
from survey_app.reading.apply.records.categories import apply_filter, each_filter
from survey_app.reading.apply.records.counts import read_counts
from survey_app.reading.apply.records.ledger import Entries
from survey_app.reading.apply.records.non_species import leave_out_non_species, leave_out_unnamed
from survey_app.reading.apply.records.phases import read_phases
from survey_app.reading.apply.records.timing import filter_by_date, period_field, read_timing
from survey_app.reading.cells.cell_references import Place, on_table, prefix_of, rows_named
from survey_app.reading.cells.cell_words import DITTO, MISSING
from survey_app.reading.cells.sources import as_label
from survey_app.reading.portals.known_exports import Portal
from survey_app.reading.tables.chosen_table import ChosenTable
from survey_app.reading.tables.table import Field
from survey_app.reading.words.evidence_words import FAMILY
from survey_app.taxa.spelling import MORPHOSPECIES, UNSURE

_SKIPPED = {
    "second_table": "another table under the first, not read (--cells)",
    "repeated_header": "the header again",
    "note_row": "a title or a note",
    "units_row": "the columns' units of measurement",
    "attribute_row": "describes the samples, and is not a species",
    "total_row": "a total or a summary of other rows",
    "no_sample": "nothing counted, and no site or date, as in a note or a filled-down formula",
    "lost_sample": "marked as missing in every cell, so taken as not sampled (--keep-row)",
}
_OF_ANY_LOG = ("year", "month", "file", "sheet")
# "sp. 1" or "Unknown sp1", which means something only within its genus or family.
_PLACEHOLDER = rf"(?:(?:{UNSURE})[ _]+)?({MORPHOSPECIES.removeprefix('(?i)')})"


def table_values(chosen_tables: list[ChosenTable], options: Options, prefer_day_first: bool = True) -> list[Entries]:
    """One day's file may be dated 04/12, and cannot say which is the month. Another, dated 11/15, settles it."""
    places = [(chosen.file or chosen.sheet.name, chosen.sheet.name) for chosen in chosen_tables]
    _check_row_references(chosen_tables, places, options)
    _check_cell_references(places, options)
    tables, faults = [], Faults()
    for chosen, place in zip(chosen_tables, places, strict=True):
        skip, keep = on_table(options.skip_row, place, places), on_table(options.keep_row, place, places)
        tables.append(Entries(chosen, skip, keep, prefix_of(place, places), faults))
    pool = Pool(tables)
    for entries, (file, sheet), name, pooled in zip(tables, places, pool.names, pool.pooled, strict=True):
        origin = {"file": as_label(file), "sheet": as_label(sheet)}
        if pooled:
            origin["site"] = name
        _read_entries(entries, entries.chosen.options(options), prefer_day_first, origin)
    for wanted, refusal in tables[0].unmatched.items():
        if all(wanted in entries.unmatched for entries in tables):
            raise SurveyError(refusal)
    orders = {entries.day_first for entries in tables} - {None}
    if len(orders) == 1 and any(entries.ambiguous_date for entries in tables):
        return table_values(chosen_tables, replace(options, day_first=orders.pop()))
    return tables


def _check_row_references(chosen_tables: list[ChosenTable], places: list[Place], options: Options) -> None:
    """A row to leave out or to keep must be in some table. Otherwise the correction would be ignored in silence."""
    bodies = [chosen.table.body for chosen in chosen_tables]
    for flag, references in (("--skip-row", options.skip_row), ("--keep-row", options.keep_row)):
        for reference in references:
            own = [on_table([reference], place, places) for place in places]
            if not any(rows_named(rows, body.rows).any() for rows, body in zip(own, bodies, strict=True)):
                filled = [body for body in bodies if len(body.rows)]
                spans = listed([f"{body.place} has rows {body.rows[0]} to {body.rows[-1]}" for body in filled], 3)
                raise SurveyError(
                    f"{quoted(reference)} names no filled row under the header: {spans}. Choose among them ({flag})."
                )


def _check_cell_references(places: list[Place], options: Options) -> None:
    """A corrected cell must be in one table only: among several sheets, B3=5 must be written as May!B3=5."""
    for correction in options.set_cell:
        meant = [place for place in places if on_table([correction], place, places)]
        if len(meant) > 1:
            example = prefix_of(meant[0], places) + on_table([correction], meant[0], places)[0]
            raise SurveyError(
                f"Several tables are read, so the correction {quoted(correction)} must name its own, as in {example} "
                "(--set-cell)."
            )


def _read_entries(entries: Entries, options: Options, prefer_day_first: bool, origin: Mapping[str, str]) -> None:
    """`origin` holds categories of the whole table, such as its sheet. A column of the same name comes first."""
    chosen, roles = entries.chosen, entries.roles
    _leave_out_skipped_rows(entries)
    entries.species = _filled_down(entries, roles.species)
    if options.tidy_names and not (roles.species.across or roles.portal or entries.table.verbatim):
        for rank in entries.table.keyed(["genus", *FAMILY])[:2]:
            _tell_placeholders_apart(entries, entries.table.column(rank))
    entries.site = roles.site and _filled_down(entries, roles.site, blocks=True)
    phase = roles.phase and _filled_down(entries, roles.phase, blanks=not roles.phase.across)
    entries.date = roles.date and _filled_down(entries, roles.date, blanks=True)
    read_timing(entries, roles.time and _filled_down(entries, roles.time), options, prefer_day_first)
    entries.prefer_day_first = prefer_day_first if entries.day_first is None else entries.day_first

    def category(name: str) -> Field:
        source = _category(entries, name, origin)
        for filled in (entries.species, entries.site, phase):
            if filled and (filled.name, filled.line) == (source.name, source.line):
                return filled
        return _filled_down(entries, source, blocks=True)

    if roles.portal:
        _apply_rules(entries, roles.portal)
    for name, wanted, keep in each_filter(options):
        # A field workbook was filled under the filter, and may lack its column.
        if not chosen.made_from or name.casefold() in _OF_ANY_LOG or chosen.table.find(name) is not None:
            apply_filter(entries, name, category(name), wanted, keep)
    leave_out_unnamed(entries)
    leave_out_non_species(entries, options)
    filter_by_date(entries, options)
    read_counts(entries, options)
    entries.groups = list(map(category, options.grouping))
    if phase:
        read_phases(entries, phase, options)


def _tell_placeholders_apart(entries: Entries, taxa: Field) -> None:
    """A "sp. 1" that stands under several genera or families is named after its own."""
    names = entries.species
    is_placed = taxa.matches("[a-z]{3,}") & ~taxa.matches(f"{UNSURE}|{MISSING}")
    rows = np.flatnonzero(names.matches(_PLACEHOLDER) & is_placed)
    pairs = np.unique([names.index[rows], taxa.index[rows]], axis=1)
    shared = is_placed & np.isin(names.index, np.flatnonzero(np.bincount(pairs[0]) > 1))
    if shared.any():
        above = replace(taxa, index=np.where(shared, taxa.index, 0))
        entries.species = names.combined(above, _under_its_taxon)
        what = f"a name that stands under several taxa of {quoted(taxa.name)} is a species in each (--no-tidy-names)"
        entries.mention(shared[entries.row], "names_tidied", what, names)


def _under_its_taxon(name: str, taxon: str) -> str:
    return re.sub(f"(?i)^{_PLACEHOLDER}$", rf"{taxon} \1", name) if taxon else name


def _category(entries: Entries, name: str, origin: Mapping[str, str]) -> Field:
    """What a filter or a grouping means by a name."""
    table, word = entries.table, name.casefold()
    source = entries.field(name) or period_field(entries, name)
    if source:
        return source
    if word in origin or (entries.chosen.made_from and word not in _OF_ANY_LOG):
        whole = Field.of(name, [origin.get(word, "")])
        return Field(name, np.full(table.height, whole.index[0]), whole.values)
    if word in ("site", "year", "month"):
        what = "site column (--site)" if word == "site" else "dates (--date)"
        raise SurveyError(f"{table.place} has no {what}. Choose from its columns: {quoted_list(table.labels, 15)}.")
    return table.column(table.require(name))


def _leave_out_skipped_rows(entries: Entries) -> None:
    """The rows that the user left out, those that hold no data, and those that are counted in another file."""
    table, roles = entries.table, entries.roles
    entries.leave_out(entries.dropped[entries.row], "skipped_row", "your choice (--skip-row)")
    doubtful = {"second_table"}
    if table.width == 1 and table.sections is None:  # in a plain list of names, a note may be a sighting
        doubtful.add("note_row")
    for code, rows in (table.skipped | roles.skipped).items():
        entries.leave_out((rows & ~entries.kept)[entries.row], code, _SKIPPED[code], warning=code in doubtful)
    if entries.chosen.repeated is not None:
        repeated = np.isin(entries.addresses, entries.chosen.repeated) & ~entries.kept[entries.row]
        entries.leave_out(repeated, "repeated_rows", "counted in another file (--keep-repeats)")


def _filled_down(entries: Entries, source: Field, blanks: bool = False, blocks: bool = False) -> Field:
    """A field whose ditto marks repeat the cell above, as do its empty cells with `blanks`.

    With `blocks`, empty cells do so only if no value is typed twice running, as when a site heads its block of rows.
    """
    if entries.roles.portal or (entries.table.verbatim and not blanks):
        return source
    gaps, empty = source.matches(DITTO), source.index == 0
    if not (gaps.any() or empty.any()):
        return source
    skip = None if source.across else entries.skipped
    if blocks:
        typed = source.index[~(empty | gaps) if skip is None else ~(empty | gaps | skip)]
        blanks = len(typed) > 0 and bool(np.diff(typed).all())
    filled = source.filled_down(gaps | empty if blanks else gaps, skip)
    if source.line:
        changed = (filled.index != source.index)[entries.at(source)]
        what = f"blank or ditto cells in {quoted(source.name)} repeat the cell before"
        entries.mention(changed, "repeated_value", what, source)
    return filled


def _apply_rules(entries: Entries, portal: Portal) -> None:
    if portal.no_species:
        found = entries.matching(entries.species, portal.no_species)
        entries.leave_out(found, "export_rule", "not an identified wild animal", absence=True)
    for rule in portal.rules:
        for column in entries.table.keyed([rule.column]):
            found = entries.matching(entries.table.column(column), rule.pattern)
            entries.leave_out(found != rule.keep, "export_rule", rule.reason, absence=not rule.out_of_scope)
