"""A table that stands under a form: any number of rows of labels and their answers."""

import numpy as np

from survey_app.model.survey import Mask
from survey_app.reading.cells.grid import Grid, Kind
from survey_app.reading.guess.tables.header import SheetTop
from survey_app.reading.words.role_words import SPECIES_NAMES, role_of
from survey_app.taxa.spelling import mostly_latin

# The rows of a form. Fewer are titles, or the upper rows of a header.
_LONGEST_FORM, _SHORTEST_FORM = 1000, 5
# A table is judged by up to this many rows and columns, and must have a few rows.
_JUDGED, _FEWEST_ROWS = 50, 3
# A table's column holds numbers or dates in this share of its cells. A form's answers are of every kind.
_OF_ONE_KIND = 0.8
# A form has a pair or two of label and answer on a row, and nearly all its labels differ.
_WIDEST_FORM, _DISTINCT = 4, 0.8
# Rows of words alone are rare in a table of counts. Of a list that is all words, only so many are tried.
_MOST_TRIED = 30


def row_under_form(grid: Grid) -> int:
    """The grid's row that heads a table under a form, or 0 if there is none that the search for a header misses."""
    kinds = grid.kinds(slice(_LONGEST_FORM + _JUDGED))
    filled = kinds > Kind.MISSING
    values = filled & (kinds != Kind.TEXT)  # numbers, marks and dates
    all_text = (filled.sum(1) > 1) & ~values.any(1)
    above_values = np.append(values[1:].any(1), False)
    rows = np.flatnonzero(all_text & above_values)
    rows = rows[(rows >= _SHORTEST_FORM) & (rows < len(kinds) - _FEWEST_ROWS)]
    for row in [row for row in rows.tolist() if _opens_a_table(grid, row)][:_MOST_TRIED]:
        below = slice(row + 1, row + 1 + _JUDGED)
        columns = filled[row] & _hold_values(values[below], filled[below])
        # Under a header that names no species, a column of numbers anywhere above may be the survey's own.
        rival_columns = columns | (not _names_species(grid, row))
        if columns.any() and _is_form(grid, filled[:row], values[:row], rival_columns):
            likeliest = SheetTop(grid).best_row()
            return row if likeliest <= row - _SHORTEST_FORM and not _names_species(grid, likeliest) else 0
    return 0


def _opens_a_table(grid: Grid, row: int) -> bool:
    return grid.rows[row] - grid.rows[row - 1] > 1 or _names_species(grid, row)


def _names_species(grid: Grid, row: int) -> bool:
    """Whether a row heads a column of species, or has them along it. "Name:" on a form is the recorder's."""
    cells = [cell for cell in grid.strings(grid.codes[row, :_JUDGED]) if cell and not cell.endswith(":")]
    return any(role_of(cell) in SPECIES_NAMES for cell in cells) or (len(cells) > 2 and mostly_latin(cells[1:]))


def _hold_values(values: Mask, filled: Mask) -> Mask:
    return values.any(0) & (values.sum(0) >= _OF_ONE_KIND * filled.sum(0))


def _is_form(grid: Grid, filled: Mask, values: Mask, columns: Mask) -> bool:
    """Whether the top rows are distinct labels, with answers that do not line up as numbers in these `columns`."""
    labels = grid.strings(grid.codes[np.arange(len(filled)), filled.argmax(1)])
    if np.median(filled.sum(1)) > _WIDEST_FORM or len(set(labels)) < _DISTINCT * len(labels) or mostly_latin(labels):
        return False
    prompts = 2 * sum(label.endswith((":", "?")) for label in labels) > len(labels)
    # The first filled cell of a column may be a header, whatever stands under it.
    under_a_header = filled & (filled.cumsum(0) > 1)
    return prompts or not (_hold_values(values & under_a_header, under_a_header) & columns).any()
