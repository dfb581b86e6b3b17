"""The options as a survey's sheets and files come and go. Each choice stays with the cells that it was made on."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from survey_app.model.survey import Answer
from survey_app.options import NO_COLUMN, OF_A_SHEET, OF_COLUMNS, Options, Stage
from survey_app.reading.cells.sources import Source, has_sheet
from survey_app.reading.interactive.preview import Preview, SheetPreview, preview
from survey_app.reading.reader import Reader

_LISTS_OF_FILES = ("first_files", "follow_up_files", "file_order", "skip_repeats", "keep_repeats")
# The settings that hold for any table with the same headers, wherever it stands on its sheet.
_OF_TWINS = ("layout=", "unit=", "effort=")
_EVERY_SHEET: dict[str, Any] = {"pool": True, "sheet": None, "pool_sheet": ()}


def uses_of_a_sheet(present: Preview, view: SheetPreview, options: Options) -> dict[str, Options]:
    """The other things that a sheet of a workbook could be, each with its options."""
    name, counted = view.sheet.name, [other.sheet.name for other in present.counted]
    others = [other for other in counted if other != name]
    afresh = options.only(Stage.FILES, Stage.NAMES, Stage.REPORT)  # another sheet has other columns
    is_one_file = len({other.file for other in present.sheets}) == 1
    uses = {}
    if not view.chosen:
        uses["Count it instead"] = _counting(present, afresh, [name])
    if is_one_file and others and not view.describes:
        if view.chosen:
            uses["Count it alone"] = _counting(present, options, [name])
            uses["Leave it out"] = _counting(present, options, others)
        else:
            uses["Count it too"] = _counting(present, options, [*others, name])
        uses["Count it as the follow-up"] = replace(afresh, sheet=others[0], follow_up_sheet=name)
    has_unused_sheets = not all(other.chosen or other.describes for other in present.sheets)
    if is_one_file and (has_unused_sheets or options.follow_up_sheet):
        uses["Count all the sheets of one layout"] = replace(_counting(present, options, counted), **_EVERY_SHEET)
    if view.describes:
        uses["Leave it out"] = options.answered({view.describes: NO_COLUMN})
    elif not view.chosen:
        uses["It is a table of sites"] = replace(options, site_table=name)
        uses["It is a table of species"] = replace(options, species_table=name)
    return uses


def _counting(present: Preview, options: Options, names: list[str]) -> Options:
    """Count just these sheets."""
    return replace(
        _tied(options, [view for view in present.counted if view.sheet.name in names]),
        sheet=names[0] if len(names) == 1 else None,
        pool_sheet=tuple(names) if len(names) > 1 else (),
        pool=options.pool and len({view.file for view in present.sheets}) > 1,
        follow_up_sheet=None,
        by=tuple(name for name in options.by if name != "sheet" or len(names) > 1),
        group=() if len(names) == 1 and options.by[:1] == ("sheet",) else options.group,
    )


def with_answer(present: Preview, options: Options, answer: Answer) -> Options:
    """An answer that names sheets takes the place of an earlier choice of them."""
    names = [answer.choices.get("sheet"), *answer.choices.get("pool_sheet", ())]
    if any(names):
        staying = [view for view in present.counted if view.sheet.name in names]
        options = replace(_tied(options, staying), sheet=None, pool_sheet=())
    return options.answered(answer.choices)


def with_files(sources: Sequence[Source], added: Sequence[Source], present: Preview, options: Options) -> Options:
    """The options for the `present` survey, of these `sources`, once the `added` files have joined it."""
    options = _tied(options, present.counted or present.sheets)
    files = {view.file for view in present.counted}
    if len(files) == 1 and options.pool:  # among several files, it would pool those and not these sheets
        sheets = tuple(view.sheet.name for view in present.counted)
        options = replace(options, pool=False, pool_sheet=sheets if len(sheets) > 1 else ())
    if options.start_with and len(present.counted) == 1:
        is_pooled = len(preview(Reader([*sources, *added], uploaded=True), options).counted) > 1
        if is_pooled:  # a unit's label then starts with its file
            options = replace(options, start_with=tuple(f"{min(files)}, {label}" for label in options.start_with))
    if any(getattr(options, name) for name in (*OF_COLUMNS, "for_file")):
        for source in added:
            for view in preview(Reader([source]), Options()).counted:
                options = _as_its_twin(view, present, options)
    return options


def _as_its_twin(new: SheetPreview, present: Preview, options: Options) -> Options:
    """A new table with the very headers of an earlier one takes that one's choices of columns."""
    twin = present.twins(new)[-1]
    if twin is new:
        return options
    choices = {name: twin.on_sheet(getattr(options, name)) for name in OF_COLUMNS}
    choices["for_file"] = tuple(text for text in twin.on_sheet(options.for_file) if text.startswith(_OF_TWINS))
    return options.answered({name: tuple(_prefix(new) + text for text in texts) for name, texts in choices.items()})


def without_file(file: str, present: Preview, options: Options) -> Options:
    """Without the choices that were made on this file alone."""
    others = [view for view in present.sheets if view.file != file]
    counted, sheets = [view for view in others if view.chosen], [view.sheet for view in others]
    kept: dict[str, Any] = {"pool_sheet": tuple(name for name in options.pool_sheet if has_sheet(sheets, name))}
    for name in _LISTS_OF_FILES:
        kept[name] = tuple(other for other in getattr(options, name) if other != file)
    for name in ("sheet", "follow_up_sheet", "site_table", "species_table"):
        table = getattr(options, name)
        if table not in (NO_COLUMN, *(view.file for view in others)) and not has_sheet(sheets, table):
            kept[name] = None
    if len(counted) == 1 and len(present.counted) > 1:
        kept["pool"] = False
        kept["start_with"] = tuple(label.removeprefix(f"{counted[0].file}, ") for label in options.start_with)
    return replace(_tied(options, counted if present.counted else others), **kept)


def _tied(options: Options, sheets: list[SheetPreview]) -> Options:
    """Only the corrections of these sheets, each naming its own, so that it reaches no new one."""
    if options.cells:
        sheet, mark, block = options.cells.rpartition("!")
        options = replace(options, cells=None, for_file=(f"{sheet}{mark}cells={block}", *options.for_file))
    tied: dict[str, Any] = {}
    for name in OF_A_SHEET:
        tied[name] = tuple(_prefix(view) + text for view in sheets for text in view.on_sheet(getattr(options, name)))
    return replace(options, **tied)


def _prefix(view: SheetPreview) -> str:
    """The start of a reference that names this sheet, whatever other files are added."""
    return f"{view.file}!" if view.file == view.sheet.name else f"{view.file}!{view.sheet.name}!"
