"""Choices, carried over when a survey gains or loses a file. Each stays with the rows and cells that it was made on."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from survey_app.options import OF_A_SHEET, OF_COLUMNS, Options
from survey_app.reading.cells.sources import Source
from survey_app.reading.guess.sheets.later_files import has_sheet
from survey_app.reading.interactive.preview import Preview, preview
from survey_app.reading.reader import Reader

_LISTS_OF_FILES = ("first_files", "follow_up_files", "file_order", "skip_repeats", "keep_repeats")


def _prefix(file: str, sheet: str) -> str:
    """The start of a reference that names this sheet, whatever other files are added."""
    return f"{file}!" if file == sheet else f"{file}!{sheet}!"


def with_files(sources: Sequence[Source], added: Sequence[Source], present: Preview, options: Options) -> Options:
    """The options for the `present` survey, of these `sources`, once the `added` files have joined it."""
    options = _tied_to_their_files(present, options)
    files = {view.file for view in present.counted}
    if len(files) == 1 and options.pool:  # among several files, it would pool those and not these sheets
        sheets = tuple(view.sheet.name for view in present.counted)
        options = replace(options, pool=False, pool_sheet=sheets if len(sheets) > 1 else ())
    if options.start_with and len(present.counted) == 1:
        is_pooled = len(preview(Reader([*sources, *added], uploaded=True), options).counted) > 1
        if is_pooled:  # a unit's label then starts with its file
            options = replace(options, start_with=tuple(f"{min(files)}, {label}" for label in options.start_with))
    if any(getattr(options, name) for name in OF_COLUMNS):
        for source in added:
            options = _with_columns_for(preview(Reader([source]), Options()), present, options)
    return options


def _tied_to_their_files(present: Preview, options: Options) -> Options:
    """The options with each reference to a row, column or cell naming its file, so that it reaches no new one."""
    sheets = present.counted or [view for view in present.sheets if view.sheet is present.sheet]
    tied: dict[str, Any] = {}
    for name in OF_A_SHEET:
        references = getattr(options, name)
        tied[name] = tuple(
            _prefix(view.file, view.sheet.name) + reference
            for view in sheets
            for reference in view.on_sheet(references)
        )
    if options.cells and len(sheets) == 1 and (block := sheets[0].on_sheet([options.cells])):
        tied["cells"] = _prefix(sheets[0].file, sheets[0].sheet.name) + block[0]
    return replace(options, **tied)


def _with_columns_for(added: Preview, present: Preview, options: Options) -> Options:
    """A new table with the very headers of an earlier one takes that one's choices of columns."""
    earlier = {tuple(view.chosen.table.labels): view for view in present.sheets if view.chosen}
    for view in added.sheets:
        alike = earlier.get(tuple(view.chosen.table.labels)) if view.chosen else None
        if alike is None:
            continue
        prefix = _prefix(view.file, view.sheet.name)
        for name in OF_COLUMNS:
            references = tuple(prefix + reference for reference in alike.on_sheet(getattr(options, name)))
            options = options.answered({name: references})
    return options


def without_file(file: str, present: Preview, options: Options) -> Options:
    """Without the choices that were made on this file alone."""
    options = _tied_to_their_files(present, options)
    others = [view for view in present.sheets if view.file != file]
    sheets = [view.sheet for view in others]
    kept: dict[str, Any] = {"pool_sheet": tuple(name for name in options.pool_sheet if has_sheet(sheets, name))}
    for name in OF_A_SHEET:
        kept[name] = tuple(reference for reference in getattr(options, name) if not reference.startswith(f"{file}!"))
    for name in _LISTS_OF_FILES:
        kept[name] = tuple(other for other in getattr(options, name) if other != file)
    for name in ("sheet", "follow_up_sheet"):
        if not has_sheet(sheets, getattr(options, name)):
            kept[name] = None
    for name in ("site_table", "species_table"):
        if getattr(options, name) == file:
            kept[name] = None
    if options.cells and options.cells.startswith(f"{file}!"):
        kept["cells"] = None
    counted = [view for view in others if view.chosen]
    if len(counted) == 1 and len(present.counted) > 1:
        kept["pool"] = False
        kept["start_with"] = tuple(label.removeprefix(f"{counted[0].file}, ") for label in options.start_with)
    return replace(options, **kept)
