"""EstimateS input files: a title, the numbers of species and samples, and then a matrix or triplets."""

from dataclasses import replace

import numpy as np

from survey_app.model.survey import Notice
from survey_app.phrases import quoted
from survey_app.reading.cells.grid import Grid, Kind
from survey_app.reading.cells.sources import Sheet
from survey_app.reading.tables.table import Table

_MARKER = "*SampleSet*"
# The format's number, which follows the marker.
_SPECIES_ROWS, _SAMPLE_ROWS, _SPECIES_TRIPLETS, _SAMPLE_TRIPLETS = 1, 2, 3, 4
# A matrix has at most so many rows and columns of labels. With more, its size fits the stated one only by chance.
_MOST_LABELS = 3
# A number of species or samples with more digits is far past the limits, so it is something else.
_MOST_DIGITS = 8
# The title and the sizes take a row each. A triplet is a species, a sample and a count.
_HEADING_ROWS, _TRIPLET = 2, 3


def sample_sets(grid: Grid) -> list[Sheet]:
    """The sets of a batch file, by their titles."""
    starts = [row for row, cell in enumerate(grid.column(min(1, len(grid.columns) - 1))) if cell == _MARKER]
    sheets = []
    for start, end in zip(starts, [*starts[1:], None], strict=False):
        title, part = grid.row(start)[0], grid.part(slice(start, end)).trimmed()
        sheets.append(Sheet.of(title, replace(part, place=f"{grid.place}, set {quoted(title)}")))
    return sheets


def estimates_table(grid: Grid) -> Table | None:
    """The table, if the second row's two numbers describe the rest of the grid."""
    if len(grid.rows) <= _HEADING_ROWS or len(grid.columns) < 2:
        return None
    title, sizes = ([cell for cell in grid.row(row) if cell] for row in (0, 1))
    marked = any(cell.startswith("*") and cell.endswith("*") for cell in title[1:2])
    sized = len(sizes) > 1 and all(size.isdecimal() and len(size) <= _MOST_DIGITS for size in sizes)
    if not sized or not (marked or len(title) == 1):
        return None
    species, samples = int(sizes[0]), int(sizes[1])
    stated = int(title[2]) if marked and len(title) > 2 and title[2].isdecimal() else None
    body = grid.part(slice(_HEADING_ROWS, None)).trimmed()
    ended = body.row(len(body.rows) - 1)[0] == "-1"  # as a list of triplets is
    table = None
    if stated in (None, _SPECIES_ROWS) and not ended:
        table = _matrix(body, species, samples, "species-rows")
    if table is None and stated in (None, _SAMPLE_ROWS) and not ended:
        table = _matrix(body, samples, species, "species-columns")
    if table is None and len(body.columns) == _TRIPLET and (ended or stated in (_SPECIES_TRIPLETS, _SAMPLE_TRIPLETS)):
        table = _triplets(body.part(slice(-1 if ended else None)), species, samples, stated)
    if table:
        message = f"{grid.place} was read as an EstimateS file of {species:,} species in {samples:,} samples."
        table.notices.append(Notice("known_export", message))
    return table


def _matrix(body: Grid, height: int, width: int, layout: str) -> Table | None:
    top, left = len(body.rows) - height, len(body.columns) - width
    if not (0 <= top <= _MOST_LABELS and 0 <= left <= _MOST_LABELS and height and width):
        return None
    if (body.kinds(slice(top, None))[:, left:] > Kind.NUMBER).any():
        return None
    by_row, by_column = ("Species", "Unit") if layout == "species-rows" else ("Site", "Species")
    names = body.row(top - 1)[left:] if top else [f"{by_column} {i + 1}" for i in range(width)]
    cells = body.part(slice(top, None), slice(max(left - 1, 0), None))
    header = [by_row, *names] if left else names
    return Table(cells, [header], body.rows[top - 1 : top].tolist(), layout=layout)


def _triplets(body: Grid, species: int, samples: int, stated: int | None) -> Table:
    """Where the format is not stated, the numbers of distinct values tell which column holds the species."""
    if stated:
        species_first = stated == _SPECIES_TRIPLETS
    else:
        first, second = (len(np.unique(body.distinct(body.codes[:, column])[0])) for column in (0, 1))
        species_first = abs(first - species) + abs(second - samples) <= abs(second - species) + abs(first - samples)
    header = ["Species", "Site", "Count"] if species_first else ["Site", "Species", "Count"]
    return Table(body, [header], [], layout="tally")
