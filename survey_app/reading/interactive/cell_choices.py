"""The options that put in or leave out the cells and sheets that the user clicks."""

from collections.abc import Collection
from dataclasses import replace
from string import ascii_uppercase

from survey_app.model.survey import Answer
from survey_app.options import Options, Stage
from survey_app.reading.apply.records.bad_cells import BadCell
from survey_app.reading.interactive.preview import Preview, SheetPreview

_CORRECTIONS = ("role", "skip_row", "keep_row", "skip_column", "keep_column", "set_cell")


def with_cell(preview: Preview, options: Options, cell: BadCell, text: str) -> Options:
    """Read a bad cell as this text. A later correction of the same cell wins."""
    view, address = _sheet_of(preview, cell)
    return options.answered({"set_cell": (f"{view.prefix}{address}={text}",)})


def without_cell(preview: Preview, options: Options, cell: BadCell) -> Options:
    """Leave a bad cell out, by emptying it.

    In a log the whole row is left out. There an empty count is read as 1, and a 0 changes what other blanks mean.
    """
    view, address = _sheet_of(preview, cell)
    assert view.chosen is not None
    if view.chosen.roles.layout == "log" and len(view.chosen.roles.counts) < 2:
        return options.answered({"skip_row": (view.prefix + address.lstrip(ascii_uppercase),)})
    return with_cell(preview, options, cell, "")


def _sheet_of(preview: Preview, cell: BadCell) -> tuple[SheetPreview, str]:
    """A cell's sheet, and its address there."""
    return next((view, address) for view in preview.counted for address in view.on_sheet([cell.address]))


def with_sheets(preview: Preview, options: Options, names: list[str]) -> Options:
    """Count just these sheets."""
    return replace(
        with_corrections_of(preview, options, names),
        sheet=names[0] if len(names) == 1 else None,
        pool_sheet=tuple(names) if len(names) > 1 else (),
        pool=options.pool and len({view.file for view in preview.sheets}) > 1,
        follow_up_sheet=None,
        by=tuple(name for name in options.by if name != "sheet" or len(names) > 1),
        group=() if len(names) == 1 and options.by[:1] == ("sheet",) else options.group,
    )


def with_corrections_of(preview: Preview, options: Options, names: Collection[str]) -> Options:
    """Only the corrections of these sheets, each tied to the sheet that it was made on."""
    sheets = [view for view in preview.counted if view.sheet.name in names]
    kept = {
        name: tuple(view.prefix + reference for view in sheets for reference in view.on_sheet(getattr(options, name)))
        for name in _CORRECTIONS
    }
    return replace(options, **kept)  # type: ignore[arg-type]


def with_answer(preview: Preview, options: Options, answer: Answer) -> Options:
    """An answer that names sheets takes the place of an earlier choice of them."""
    named = [answer.choices.get("sheet"), *answer.choices.get("pool_sheet", ())]
    if names := [name for name in named if name]:
        options = replace(with_corrections_of(preview, options, names), sheet=None, pool_sheet=())
    return options.answered(answer.choices)


def for_another_sheet(options: Options) -> Options:
    """Another sheet has other columns, so the choices about this one are dropped."""
    return options.only(Stage.FILES, Stage.NAMES, Stage.REPORT)
