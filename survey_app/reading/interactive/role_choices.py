"""The options that say how a sheet is read: a column's role, a setting such as its layout, or a cell's text."""

import re
from dataclasses import replace
from string import ascii_uppercase
from typing import Any

from survey_app.options import NO_COLUMN, ROLES, Options
from survey_app.reading.apply.records.bad_cells import BadCell
from survey_app.reading.cells.grid import letter
from survey_app.reading.interactive.line_choices import with_lines
from survey_app.reading.interactive.preview import Preview, SheetPreview, preview
from survey_app.reading.interactive.sheet_window import FIRST, FOLLOW_UP, OTHER, UNIT, column_lines
from survey_app.reading.reader import Reader

_OF_PHASES = {FIRST: "first_column", FOLLOW_UP: "follow_up_column"}


def roles_offered(view: SheetPreview) -> list[str]:
    """In a matrix with a species in each column, no column holds the names, and none is a phase's counts."""
    roles = view.chosen.roles if view.chosen else None
    counts = ["count", "count too"] if roles and len(roles.counts) == 1 else ["count"]
    phases = [] if roles and roles.species.across else [FIRST, FOLLOW_UP]
    names = ["species", "species too"] if roles and not roles.is_matrix else ["species"]
    return [*names, *counts, "site", "date", "time", "effort", "phase", *phases, OTHER]


def with_role(reader: Reader, options: Options, sheet: int, column: int, role: str) -> tuple[Options, str]:
    """The options with this role for a column of a sheet; and why, if that cannot be."""
    before = preview(reader, options)
    view = before.sheets[sheet]
    (line,) = column_lines(view, [column])
    by_letter = f"column {letter(column)}"
    header = view.headers.get(column, by_letter)  # which finds its column again in a file that has gained another
    if line.role == role:
        return options, ""
    if view.chosen and role == "species too":
        further = (twin.prefix + by_letter for twin in before.twins(view))
        first = options.species or view.chosen.roles.species.name
        return replace(options, species=first, more_species=(*options.more_species, *further)), ""
    if by_letter in view.on_sheet(options.more_species):
        return replace(options, more_species=_without(options.more_species, before.twins(view), by_letter)), ""
    if line.role == "species":
        return options, "A table needs its species. Choose Species above another column, and this one is then free."

    # Free the column of its old role.
    has_several_counts = view.chosen is not None and len(view.chosen.roles.counts) > 1
    why = ""
    if line.role == UNIT:
        rest = tuple(name for name in view.unit if name != header)
        options = with_setting(before, view, options, "unit", rest or (NO_COLUMN,))
    elif not line.counted or (role not in _OF_PHASES and not has_several_counts):
        options = _assigned(before, view, options, NO_COLUMN, line.role)
    elif role not in (*_OF_PHASES, "count"):
        options, why = with_lines(reader, options, sheet, "column", [column], counted=False)
    if why:
        return options, why

    # Give it the new one.
    if role == "count too" or (role == "count" and has_several_counts):
        return with_lines(reader, options, sheet, "column", [column], counted=True)
    if role in _OF_PHASES:
        return _in_phase(view, options, column, role), ""
    if role == "species":
        options = replace(options, more_species=())
    if role == "species" and view.own(options).layout == "species-columns":
        options = with_setting(before, view, options, "layout", None)
    return _assigned(before, view, options, header, role), ""


def set_together(present: Preview, view: SheetPreview, options: Options, name: str) -> list[SheetPreview] | None:
    """The sheets that a setting of this one reaches, or None if that is the whole survey."""
    twins = [view] if name == "cells" else present.twins(view)
    if name == "header_row" and view.chosen:
        rows = view.chosen.table.header_rows
        twins = [twin for twin in twins if twin.chosen and twin.chosen.table.header_rows == rows]
    has_others = any(present.can_be_set(other) and other not in twins for other in present.sheets)
    return twins if has_others and (present.counted or options.for_file) else None


def with_setting(present: Preview, view: SheetPreview, options: Options, name: str, value: Any) -> Options:
    """The options with one of `FILE_SETTINGS` for this sheet. An empty value leaves it to the reader."""
    sheets = set_together(present, view, options, name)
    settings = _without(options.for_file, sheets or present.sheets, f"{name.replace('_', '[_-]')}=.*")
    if sheets is None:
        return replace(options, for_file=settings, **{name: value})
    values = [text for text in (value if isinstance(value, tuple) else [value]) if text is not None]
    return replace(options, for_file=(*settings, *(f"{one.prefix}{name}={text}" for one in sheets for text in values)))


def _without(texts: tuple[str, ...], sheets: list[SheetPreview], pattern: str) -> tuple[str, ...]:
    """Without those that say something of this form about any of these sheets."""
    kept = []
    for text in texts:
        if not any(re.fullmatch(pattern, said, re.DOTALL) for sheet in sheets for said in sheet.on_sheet([text])):
            kept.append(text)
    return tuple(kept)


def _assigned(before: Preview, view: SheetPreview, options: Options, header: str, role: str) -> Options:
    if role == "effort":
        return with_setting(before, view, options, role, header)
    if role not in ROLES:
        return options
    twins = before.twins(view)
    others = _without(options.role, twins, f".*={role}")
    if len(before.sheets) == 1:
        return replace(options, role=others).answered({role: header})
    return replace(options, role=(*others, *(f"{twin.prefix}{header}={role}" for twin in twins)))


def _in_phase(view: SheetPreview, options: Options, column: int, role: str) -> Options:
    """The columns whose headers gave them a phase keep it."""
    roles = {line.number: line.role for line in column_lines(view, view.sheet.grid.columns)} | {column: role}
    chosen: dict[str, Any] = {}
    for phase, option in _OF_PHASES.items():
        chosen[option] = [text for text in getattr(options, option) if not view.on_sheet([text])]
        for number in (number for number in roles if roles[number] == phase):
            chosen[option].append(view.prefix + view.headers.get(number, f"column {letter(number)}"))
    return replace(options, count=None, **chosen)


def with_cell(preview: Preview, options: Options, cell: BadCell, text: str) -> Options:
    """Read the cell as this text. A later correction wins, and an empty one leaves the cell out.

    In a log that takes the whole row. There an empty count is read as 1, and a 0 changes what other blanks mean.
    """
    view = next(view for view in preview.counted if view.on_sheet([cell.address]))
    (address,) = view.on_sheet([cell.address])
    if not text and view.chosen and view.chosen.roles.layout == "log" and len(view.chosen.roles.counts) < 2:
        return options.answered({"skip_row": (view.prefix + address.lstrip(ascii_uppercase),)})
    return options.answered({"set_cell": (f"{view.prefix}{address}={text}",)})
