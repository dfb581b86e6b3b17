"""A table to its entries: each one's species, count, time, phase and groups, with the user's filters applied."""

from collections.abc import Mapping

import numpy as np
import pyarrow.compute as pc

from survey_app.model.survey import SurveyError
from survey_app.options import Options
from survey_app.phrases import quoted, quoted_list
from survey_app.reading.apply.records.categories import apply_filter, each_filter
from survey_app.reading.apply.records.counts import read_counts
from survey_app.reading.apply.records.ledger import Entries
from survey_app.reading.apply.records.non_species import leave_out_non_species, leave_out_unnamed
from survey_app.reading.apply.records.phases import read_phases
from survey_app.reading.apply.records.timing import filter_by_date, period_field, read_timing
from survey_app.reading.cells.cell_words import DITTO
from survey_app.reading.cells.grid import matches
from survey_app.reading.portals.known_exports import Portal
from survey_app.reading.tables.table import Field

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
_OF_ANY_LOG = ("year", "month", "file", "sheet")
# In bytes. Longer texts, of which a column of stamps has millions, are not tried as ditto marks.
_LONGEST_DITTO = 9


def read_entries(entries: Entries, options: Options, prefer_day_first: bool, origin: Mapping[str, str]) -> None:
    """`origin` holds categories of the whole table, such as its sheet. A column of the same name comes first."""
    chosen, roles = entries.chosen, entries.roles
    _leave_out_skipped_rows(entries)
    entries.species = _filled_down(entries, roles.species)
    entries.site = roles.site and _filled_down(entries, roles.site, blocks=True)
    phase = roles.phase and _filled_down(entries, roles.phase, blanks=not roles.phase.across)
    entries.date = roles.date and _filled_down(entries, roles.date, blanks=True)
    read_timing(entries, roles.time and _filled_down(entries, roles.time), options, prefer_day_first)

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
    for code in dict.fromkeys([*_SKIPPED, *table.skipped, *roles.skipped]):
        if marks := [skipped[code] for skipped in (table.skipped, roles.skipped) if code in skipped]:
            rows = np.any(marks, axis=0) & ~entries.kept
            reason = _SKIPPED.get(code, "holds no sightings")
            entries.leave_out(rows[entries.row], code, reason, warning=code in doubtful)
    if entries.chosen.repeated is not None:
        repeated = np.isin(entries.addresses, entries.chosen.repeated) & ~entries.kept[entries.row]
        entries.leave_out(repeated, "repeated_rows", "counted in another file (--keep-repeats)")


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
