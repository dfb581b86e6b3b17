"""The rows at the foot of a matrix that give a statistic of each column, such as its maximum or its median."""

import numpy as np

from survey_app.model.survey import Floats, Mask
from survey_app.reading.cells.grid import Kind
from survey_app.reading.tables.table import Table
from survey_app.reading.words.summary_words import Statistic, statistics_named

_ROWS_AT_THE_FOOT = 12
# With fewer rows above it, a real sample may well equal their maximum or their median.
_FEWEST_ROWS_ABOVE = 3
# A statistic may have been rounded to one decimal place.
_ROUNDING = 0.051
# A statistic that was pasted as values is out of date wherever a count was corrected since.
_MOST_CELLS = 0.75


def statistic_rows(table: Table, counts: list[int], values: Floats, ignored: Mask) -> Mask:
    """The rows whose label names a statistic, and whose `values` are that statistic of the rows above.

    The `ignored` rows, such as totals, are no part of any statistic.
    """
    found = np.zeros(table.height, dtype=bool)
    for row in np.flatnonzero(~ignored)[-_ROWS_AT_THE_FOOT:].tolist():
        other_cells = table.body.strings(np.delete(table.body.codes[row], counts))
        statistics = statistics_named(" ".join(other_cells))
        above = np.flatnonzero(~(ignored | found)[:row])
        if not statistics or len(above) < _FEWEST_ROWS_ABOVE:
            continue
        is_number = table.body.kinds(above)[:, counts] == Kind.NUMBER
        found[row] = any(
            _is_statistic(np.nan_to_num(values[row]), statistic, cells)
            for statistic in statistics
            for cells in _with_and_without_blanks(values[above], is_number)
        )
    return found


def _with_and_without_blanks(values: Floats, is_number: Mask) -> list[np.ma.MaskedArray]:
    """A spreadsheet's formulas pass over the cells that hold no number, so its mean of 4 and a blank is 4."""
    with_zeros = np.ma.masked_invalid(values)
    if not (values > 1).any():  # the mean of presences would then be 1 throughout, which any rich sample matches
        return [with_zeros]
    return [with_zeros, np.ma.masked_where(~is_number, with_zeros)]


def _is_statistic(row: Floats, statistic: Statistic, cells: np.ma.MaskedArray) -> bool:
    if not row.any() and statistic not in (Statistic.MINIMUM, Statistic.MEDIAN):
        return False  # it is an empty sample
    return any(_agree(row, expected.filled(0)) for expected in _ways_to_compute(statistic, cells))


def _agree(row: Floats, expected: Floats) -> bool:
    """Two zeros say nothing, since most cells of a matrix are zero."""
    telling = (row != 0) | (expected != 0)
    same = abs(row - expected) < _ROUNDING
    return bool((same & telling).sum() >= _MOST_CELLS * telling.sum())


def _ways_to_compute(statistic: Statistic, cells: np.ma.MaskedArray) -> list[np.ma.MaskedArray]:
    """Each gives the statistic of every column. It is masked where a column has too few numbers."""
    match statistic:
        case Statistic.MEAN:
            return [cells.mean(0)]
        case Statistic.MEDIAN:
            return [np.ma.median(cells, axis=0)]
        case Statistic.MAXIMUM:
            return [cells.max(0)]
        case Statistic.MINIMUM:
            return [cells.min(0)]
        case Statistic.STANDARD_DEVIATION:
            return [cells.std(0, ddof=1), cells.std(0)]
        case Statistic.STANDARD_ERROR:
            return [cells.std(0, ddof=1) / np.ma.sqrt(cells.count(0))]
        case Statistic.VARIANCE:
            return [cells.var(0, ddof=1), cells.var(0)]
        case Statistic.FREQUENCY:
            present = np.ma.array((cells > 0).sum(0))
            return [present, present / len(cells), 100 * present / len(cells)]
