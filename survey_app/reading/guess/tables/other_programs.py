"""The input files of other programs: EstimateS, PC-ORD, and the frequencies of iNEXT and SpadeR."""

import re
from dataclasses import replace

import numpy as np

from survey_app.model.survey import Floats, Notice, SurveyError
from survey_app.phrases import quoted
from survey_app.reading.cells import limits
from survey_app.reading.cells.building import build_grid
from survey_app.reading.cells.grid import Grid, Kind
from survey_app.reading.cells.sources import Sheet
from survey_app.reading.guess.profiling.labels import Shape, look_of
from survey_app.reading.tables.table import Table
from survey_app.reading.words.summary_words import is_total

_MARKER = "*SampleSet*"
# The format's number, which follows the marker.
_SPECIES_ROWS, _SAMPLE_ROWS, _SPECIES_TRIPLETS, _SAMPLE_TRIPLETS = 1, 2, 3, 4
# A matrix has at most so many rows and columns of labels. With more, its size fits the stated one only by chance.
_MOST_LABELS = 3
# A number of species or samples with more digits is far past the limits, so it is something else.
_MOST_DIGITS = 8
# The title and the sizes take a row each. A triplet is a species, a sample and a count.
_HEADING_ROWS, _TRIPLET = 2, 3
_PC_ORD_ROWS = 3
FREQUENCY_COUNTS = "frequency-counts"
# What labels the number of sample units: T, nT, "No. of sampling units".
_UNITS = r"(?i)n?T|(?:(?:number|no\.?|n) ?(?:of )?)?(?:sampl(?:e|ing)[ _.]?)?units"
_SPECIES_LOOKS = (Shape.BINOMIAL, Shape.HIGHER_TAXON, Shape.COMMON_NAME, Shape.NUMBERED_SPECIES)
_NUMBER_OF_SPECIES = r"(?i)(number|no\.?|n) ?(of )?(species|spp|taxa)|^f_?k$"
# Two pairs may rise by chance. A table with thousands is something else.
_FEWEST_PAIRS, _MOST_PAIRS = 3, 5000


def sample_sets(grid: Grid) -> list[Sheet]:
    """The sets of a batch file, by their titles."""
    starts = [row for row, cell in enumerate(grid.column(min(1, len(grid.columns) - 1))) if cell == _MARKER]
    sheets = []
    for start, end in zip(starts, [*starts[1:], None], strict=False):
        title, part = grid.row(start)[0], grid.part(slice(start, end)).trimmed()
        sheets.append(Sheet.of(title, replace(part, place=f"{grid.place}, set {quoted(title)}")))
    return sheets


def rows_above_pc_ord_header(grid: Grid) -> int:
    """A PC-ORD matrix opens with lines such as "54 plots" and "5 species", and marks each column as Q, C or M."""
    if len(grid.rows) <= _PC_ORD_ROWS or (grid.kinds(slice(2))[:, 0] != Kind.NUMBER).any():
        return 0
    return _PC_ORD_ROWS if set(map(str.upper, grid.row(2))) <= {"", "Q", "C", "M"} else 0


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


def frequency_counts(table: Table, asked: bool) -> Table | None:
    """A tally, if the table says how many species were seen once, twice and so on: in two columns, or as pairs."""
    if table.height * table.width > 2 * _MOST_PAIRS or min(table.height, table.width) > 2:
        return None
    cells = np.array([table.body.row(row) for row in range(table.height)], dtype=object)[table.data_rows]
    if not all(re.fullmatch(r"\d{1,12}", cell) for cell in cells.flat) or cells.size % 2:
        return None
    if table.width > 2 and table.height == 2:
        cells = cells.T
    pairs = cells.astype(np.int64).reshape(-1, 2)
    times, species = pairs.T
    rising = len(pairs) >= _FEWEST_PAIRS and times[0] <= 2 and (np.diff(times) > 0).all()
    # Row numbers beside a tally rise too, but never skip, and their counts do not dwindle to ones.
    dwindling = times[-1] > len(times) and species[-1] <= 2 < species[0]
    headed = table.width == 2 and re.search(_NUMBER_OF_SPECIES, table.labels[1])
    if not (asked or (rising and (dwindling or headed))):
        return None
    if species.sum() > limits.SPECIES:
        raise limits.too_large(table.place, "100,000 species")
    rows = [(i, [f"Species {i}", str(count)]) for i, count in enumerate(np.repeat(times, species).tolist(), 1)]
    message = f"{table.place} was read as the number of species with each abundance (--layout)."
    notices = [Notice("frequency_counts", message)]
    return Table(build_grid(table.place, rows), [["Species", "Count"]], [], layout="tally", notices=notices)


def opens_with_units(place: str, label: str, values: Floats, presence: bool) -> bool:
    """Whether the first row of `values` is each column's number of sample units, which no frequency can exceed.

    A label such as nT says so. Under any other that is no species', the user must have asked for presence.
    """
    values = np.nan_to_num(values)
    labelled = bool(re.fullmatch(_UNITS, label)) and (presence or label != "T")  # T alone may be a species' code
    if len(values) < 2 or not (labelled or presence) or (values % 1).any():
        return False
    fits = bool((values[0] >= values[1:].max(0)).all() and values[0].min() > 1)
    if label and not labelled:
        return fits and look_of(label) not in _SPECIES_LOOKS and not is_total(label) and "%" not in label
    one_list_of_frequencies = values.shape[1] == 1 and values.max() > 1
    if not fits and (labelled or one_list_of_frequencies):
        column = int((values.max(0) - values[0]).argmax())
        first_number = f"the first number ({quoted(label)})" if label else "the first number"
        raise SurveyError(
            f"{place}: {first_number} says that there are {values[0, column]:,.0f} sample units, yet a species is in "
            f"{values[:, column].max():,.0f}. Start with the number of units or, if these are counts of individuals, "
            "do not read them as presence (--incidence)."
        )
    return fits
