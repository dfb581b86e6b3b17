"""The options that correct a cell which cannot be counted, or leave it out."""

from string import ascii_uppercase

from survey_app.options import Options
from survey_app.reading.apply.records.bad_cells import BadCell
from survey_app.reading.interactive.preview import Preview


def with_cell(preview: Preview, options: Options, cell: BadCell, text: str) -> Options:
    """Read the cell as this text. A later correction wins, and an empty one leaves the cell out.

    In a log that takes the whole row. There an empty count is read as 1, and a 0 changes what other blanks mean.
    """
    view = next(view for view in preview.counted if view.on_sheet([cell.address]))
    (address,) = view.on_sheet([cell.address])
    if not text and view.chosen and view.chosen.roles.layout == "log" and len(view.chosen.roles.counts) < 2:
        return options.answered({"skip_row": (view.prefix + address.lstrip(ascii_uppercase),)})
    return options.answered({"set_cell": (f"{view.prefix}{address}={text}",)})
