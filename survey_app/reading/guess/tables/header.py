"""Which rows of a grid are the header, among titles and notes, or under a form of labels and their answers."""

from functools import lru_cache

import numpy as np

from survey_app.model.survey import Mask
from survey_app.reading.cells.grid import Grid, Kind
from survey_app.reading.words.role_words import NAMING, SPECIES_NAMES, Role, phase_hint, phase_of, role_of
from survey_app.taxa.spelling import is_latin, mostly_latin

# The header is sought in this many rows, and each is judged by about this many rows under it.
_SEARCHED_ROWS, _ROWS_BELOW = 60, 200
# To bound the time, only so many of a row's cells are read as words, or looked for in so many rows below.
_CELLS_READ, _CELLS_LOOKED_FOR, _ROWS_LOOKED_IN = 300, 30, 2000
# A row is wide if it has this share of the fullest row's cells.
_WIDE = 0.7
# A column is in use if this share of the rows below fill it.
_IN_USE = 0.25
# The share of those columns that a row fills. A title fills less than the first, and a header mostly the second.
_SPANS_MOST, _SPANS_ALL = 0.6, 0.9
# A word for the species, and spanning the table, are each worth this many other known words.
_POINTS_FOR_SPECIES, _POINTS_FOR_SPANNING = 3, 1
# Within this many rows of the top, a row that starts with "Species" may head samples that are only numbered.
_NEAR_THE_TOP = 10
# Rising numbers between these are years. No year or sample's number has more digits.
_EARLIEST_YEAR, _LATEST_YEAR, _MOST_DIGITS = 1900, 2100, 4
# A text of this many characters is a title, even if it mentions a phase.
_TITLE_LENGTH = 25
# The roles whose words are seldom found outside a header.
_HEADER_ROLES = (*NAMING, Role.GENUS, Role.COUNT, Role.DATE, Role.TIME, Role.SITE, Role.PHASE, Role.YEAR)
_CORNER_ROLES = (*NAMING, Role.DATE, Role.YEAR, Role.SITE, Role.VISIT)
# The rows of a form. Fewer are titles, or the upper rows of a header.
_LONGEST_FORM, _SHORTEST_FORM = 1000, 5
# A table under one is judged by up to this many rows and columns, and must have a few rows.
_JUDGED, _FEWEST_ROWS = 50, 3
# A table's column holds numbers or dates in this share of its cells. A form's answers are of every kind.
_OF_ONE_KIND = 0.8
# A form has a pair or two of label and answer on a row, and nearly all its labels differ.
_WIDEST_FORM, _DISTINCT = 4, 0.8
# Rows of words alone are rare in a table of counts. Of a list that is all words, only so many are tried.
_MOST_TRIED = 30


@lru_cache(maxsize=4096)
def _is_header_word(cell: str) -> bool:
    return role_of(cell) in _HEADER_ROLES or phase_of(cell) > 0


def _points_for_words(cells: list[str]) -> int:
    """A point for each header's word, and more where the row heads or names the species."""
    known = sum(map(_is_header_word, cells))
    if any(role_of(cell) in NAMING for cell in cells) or (len(cells) > 2 and mostly_latin(cells[1:])):
        return known + _POINTS_FOR_SPECIES
    return known if known > 1 else 0  # one known word may be a label in a block of notes


def _number_the_samples(cells: list[str]) -> bool:
    """Whether the numbers among these cells are rising years, or 1, 2, 3 and so on."""
    numbers = [int(cell) for cell in cells if cell.isdecimal() and len(cell) <= _MOST_DIGITS]
    if len(numbers) > 1 and numbers == sorted(set(numbers)) and numbers[0] > _EARLIEST_YEAR:
        return numbers[-1] < _LATEST_YEAR
    return len(numbers) > 2 and numbers == list(range(1, len(numbers) + 1))


class SheetTop:
    """The top of a grid, with what the rows under each row look like."""

    def __init__(self, grid: Grid) -> None:
        self.grid = grid
        self.kinds = grid.kinds(slice(_SEARCHED_ROWS + _ROWS_BELOW))
        self.filled, self.texts, self.dates = self.kinds != Kind.EMPTY, self.kinds == Kind.TEXT, self.kinds == Kind.DATE
        self.amounts = (self.kinds == Kind.NUMBER) | (self.kinds == Kind.MARK)
        self.labels = self.texts | self.dates

    def _mostly(self, row: int, cells: Mask) -> Mask:
        """The columns whose values under `row` are mostly among these cells."""
        below = slice(row + 1, row + _ROWS_BELOW)
        return 2 * cells[below].sum(0) > (self.kinds[below] > Kind.MISSING).sum(0)

    def _numeric(self, row: int) -> Mask:
        """The columns under `row` that could hold counts. An empty one could."""
        return self._mostly(row, self.amounts) | ~self.labels[row + 1 : row + _ROWS_BELOW].any(0)

    def _label_column(self, row: int) -> int:
        return int(self._mostly(row, self.labels).argmax())

    def best_row(self) -> int:
        """The row that reads most like a header or, failing that, the first that spans the table."""
        best_row, best_score = 0, -np.inf
        for row in range(min(_SEARCHED_ROWS, len(self.kinds) - 1)):
            cells = [cell for cell in self.grid.row(row) if cell][:_CELLS_READ]
            points = _points_for_words(cells)
            if points + _POINTS_FOR_SPANNING <= best_score:
                continue  # it cannot win, and comparing it with the rows below is the slow part
            score = self._score(row, cells, points)
            if score > best_score:
                best_row, best_score = row, score
        return best_row

    def other_header_rows(self) -> list[int]:
        """Rows that might be the header whatever their words: the first that is wide, and that with the most texts."""
        searched = min(_SEARCHED_ROWS, len(self.kinds) - 1)
        widths, texts = self.filled.sum(1), self.texts.sum(1)
        wide = [row for row in range(searched) if widths[row] >= _WIDE * widths.max() > 1][:1]
        wordiest = [int(texts[:searched].argmax())] if searched > 0 else []
        return [row for row in dict.fromkeys(wide + wordiest) if self._unlike_data(row) and self.is_header(row)]

    def _score(self, row: int, cells: list[str], points: int) -> float:
        """The `points` for its words, and more for spanning the table. A title or a note scores 0 or less."""
        below = self.filled[row + 1 : row + _ROWS_BELOW]
        span = self._span(row, below)
        is_title = len(cells) == 1 and np.median(below.sum(1)) > 1 and self.filled[row, self._label_column(row)]
        all_known = len(cells) > 1 and all(map(_is_header_word, cells))
        if is_title or cells[0].endswith(":") or (span < _SPANS_MOST and not all_known):
            return span - 1

        starts_a_table = row == 0 or (row < _NEAR_THE_TOP and role_of(cells[0]) in NAMING)
        if points and not starts_a_table and not self._unlike_data(row):
            points = 0
        return points + _POINTS_FOR_SPANNING if span >= _SPANS_ALL else points

    def _span(self, row: int, below: Mask) -> float:
        """The share of the columns in use that this row heads, together with the next if that is more of the header."""
        used = below.mean(0) >= _IN_USE
        if used.sum() > 1:
            used[used.argmax()] = False  # the corner above the row labels is often blank
        headed = self.filled[row] | self.filled[row + 1] if self.has_header_below(row) else self.filled[row]
        return float(headed[used].mean() if used.any() else headed.sum() > 1)

    def _unlike_data(self, row: int) -> bool:
        """Whether a row has text over numbers or dates, or else has only texts that do not come again below."""
        over_numbers = self._mostly(row, self.amounts) & self.labels[row]
        if over_numbers.any() or (self._mostly(row, self.dates) & self.texts[row]).any():
            return True
        return not (self.dates[row] | (self.kinds[row] == Kind.NUMBER)).any() and not self._recurs(row)

    def _recurs(self, row: int) -> bool:
        """Whether some cell's text comes again in its column, as a species' name does and a header's does not."""
        cells, below = self.grid.row(row)[:_CELLS_LOOKED_FOR], slice(row + 1, row + _ROWS_LOOKED_IN)
        return any(cell and cell in self.grid.column(column, below) for column, cell in enumerate(cells))

    def is_header(self, row: int) -> bool | None:
        """Whether a row is a header rather than the first row of data, or None where nothing tells."""
        cells, labels = self.grid.row(row), self._label_column(row)
        if any(map(_is_header_word, cells[:_CELLS_READ])) and not self._recurs(row):
            return True
        if role_of(cells[labels]) in NAMING:
            return True
        if len(cells) == 1 and self.texts[row, 0] and not self._numeric(row)[0]:  # a bare list of names
            if self._recurs(row):
                return False
            names = self.grid.column(0, slice(row + 1, row + _ROWS_BELOW))
            return not is_latin(cells[0]) if mostly_latin(names) else None
        blank_corner = not cells[labels] and self._mostly(row, self.texts)[labels]
        if self._unlike_data(row) or blank_corner:
            return True
        return not is_latin(cells[labels]) and _number_the_samples(cells[labels + 1 :])

    def has_header_below(self, row: int) -> bool:
        """Whether the next row is more of the header: visits under a merged phase, units, or a second language."""
        if row + 2 >= len(self.kinds):
            return False
        labels, numeric = self._label_column(row + 1), self._numeric(row + 1)
        label = self.grid.row(row + 1)[labels]
        no_new_label = not label or label == self.grid.row(row)[labels]
        if not (no_new_label or role_of(label) in _CORNER_ROLES or label.startswith(("(", "["))):
            return False
        if not self.amounts[row + 1].any():
            text_over_counts = (self.labels[row + 1] & numeric).any()
            return bool(text_over_counts or (role_of(label) in NAMING and self.filled[row, labels]))
        # A row of numbers is more of the header only under merged cells, as visits 1 and 2 under "First sample".
        under_merged = numeric & self.filled[row + 1] & ~self.filled[row]
        return bool(under_merged[labels + 1 :].any() and self.filled[row].sum() > 1 and no_new_label)

    def has_header_above(self, row: int) -> bool:
        """Whether the row above is a header over this one, such as merged phases or the visits' dates."""
        if not row or self.grid.rows[row] - self.grid.rows[row - 1] > 1:
            return False
        above = self.grid.row(row - 1)
        if above[:2] == ["1", "2"] and all(map(str.isdecimal, above)):
            return False  # it only numbers the columns, of which some may have been deleted since
        if any(cell.endswith(":") for cell in above[1:]):
            return False  # it is a line of a form
        numeric = self._numeric(row) & self.filled[row]
        over_counts = [cell for cell, is_numeric in zip(above, numeric, strict=True) if cell and is_numeric]
        return len(over_counts) > 1 or any(phase_hint(cell) and len(cell) < _TITLE_LENGTH for cell in over_counts)

    def tiers(self, first: int, last: int) -> list[list[str]]:
        """The header's rows, with each merged cell of an upper row repeated over the count columns that it spans."""
        tiers = [self.grid.row(row) for row in range(first, last + 1)]
        numeric = self._numeric(last)
        above = [""] * len(numeric)
        for row, tier in enumerate(tiers[:-1], first):
            of_species = 2 * self.texts[row].sum() > len(tier)  # merged cells would leave it emptier
            for column in range(1, len(tier)):
                if not tier[column] and numeric[column] and numeric[column - 1] and tiers[-1][column]:
                    is_another_taxon = of_species and above[column] != above[column - 1]  # known only to that rank
                    tier[column] = above[column] if is_another_taxon else tier[column - 1]
            above = tier
        return tiers


def row_under_form(grid: Grid) -> int:
    """The grid's row that heads a table under a form, or 0 if there is none that the search for a header misses."""
    kinds = grid.kinds(slice(_LONGEST_FORM + _JUDGED))
    filled = kinds > Kind.MISSING
    values = filled & (kinds != Kind.TEXT)  # numbers, marks and dates
    all_text = (filled.sum(1) > 1) & ~values.any(1)
    above_values = np.append(values[1:].any(1), False)
    rows = np.flatnonzero(all_text & above_values)
    rows = rows[(rows >= _SHORTEST_FORM) & (rows < len(kinds) - _FEWEST_ROWS)]
    after_gap = grid.part(slice(len(kinds))).after_gap
    for row in [row for row in rows.tolist() if after_gap[row] or _names_species(grid, row)][:_MOST_TRIED]:
        below = slice(row + 1, row + 1 + _JUDGED)
        columns = filled[row] & _hold_values(values[below], filled[below])
        # Under a header that names no species, a column of numbers anywhere above may be the survey's own.
        rival_columns = columns | (not _names_species(grid, row))
        if columns.any() and _is_form(grid, filled[:row], values[:row], rival_columns):
            likeliest = SheetTop(grid).best_row()
            return row if likeliest <= row - _SHORTEST_FORM and not _names_species(grid, likeliest) else 0
    return 0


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
