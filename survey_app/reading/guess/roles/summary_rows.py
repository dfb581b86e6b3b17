"""The rows that sum up others, such as Total and Mean, and so are no species or samples."""

import numpy as np

from survey_app.model.survey import Floats, Mask
from survey_app.reading.cells.cell_numbers import numbers_in
from survey_app.reading.cells.grid import Kind, matches
from survey_app.reading.guess.profiling.unlabelled_sums import ANY_MATCH, LIKELY, group_evidence, sum_evidence
from survey_app.reading.tables.table import Field, Table
from survey_app.reading.words.summary_words import Statistic, is_total, statistics_named
from survey_app.taxa.spelling import is_latin, is_vague, mostly_latin

# A row that matches the sum of others is a total if the odds against chance reach 2 to the power of these. The first is
# for a label that is no species' name, and the second for one that might be a common name.
_NOT_A_NAME, _MAYBE_A_NAME = 8.0, 25.0
# No match reaches this, so the row is kept, with a warning that it may be a total. An infinite threshold turns that
# warning off too.
_ONLY_WARN = 1e9
# With fewer columns than this, a row may equal the sum of others by chance.
_FEWEST_TO_PROVE_A_SUM = 3
# Only short texts in a row's first cells are looked at for a total's label, so that a long log stays quick.
_LABEL_COLUMNS, _LONGEST_LABEL, _MOST_LABELS = 5, 40, 100_000
# A longer log is not searched for rows that are sums, which would be slow.
_LONGEST_SUMMED_LOG = 20_000
_ROWS_AT_THE_FOOT = 12
# With fewer rows above it, a real sample may well equal their maximum or their median.
_FEWEST_ROWS_ABOVE = 3
# A statistic may have been rounded to one decimal place.
_ROUNDING = 0.051
# A statistic that was pasted as values is out of date wherever a count was corrected since.
_MOST_CELLS = 0.75


def total_rows(table: Table, label: Field | None, counts: list[int], layout: str, ignored: Mask) -> tuple[Mask, Mask]:
    """The rows that sum up others, by their label or their values, and those that only might.

    `label` holds the species or, where those are along the header, the samples. With no `counts`, only labels tell.
    The `ignored` rows are no part of any sum.
    """
    every_row, no_row = np.ones(table.height, dtype=bool), np.zeros(table.height, dtype=bool)
    blank = every_row if label is None else label.index == 0
    if label is None or layout == "species-columns":
        total = _open_with_a_total(table, every_row)
    else:
        total = label.map(is_total) | _open_with_a_total(table, blank)
    if layout == "log" and len(counts) == 1 and total.any():  # "No species", with a count of 0, is an empty trap
        total &= ~table.column(counts[0]).matches("0")
    if not counts or (layout == "log" and (table.height > _LONGEST_SUMMED_LOG or not blank.any())):
        return total, no_row
    ignored = ignored | total | ~table.data_rows
    values = numbers_in(table.body, counts)
    if layout != "log" and len(counts) >= _FEWEST_TO_PROVE_A_SUM:
        total |= _statistic_rows(table, counts, values, ignored)
        ignored |= total
    need_if_blank = LIKELY if label else _MAYBE_A_NAME
    need = np.where(blank, need_if_blank, _evidence_needed(label, layout, len(counts)))
    # A family's subtotal of two species may match by chance. But if most rows without a species' name match the sum
    # of their neighbours, all that match are subtotals.
    no_name = (need == _NOT_A_NAME) & ~ignored
    are_subtotals = False
    if no_name.sum() > 1:
        jointly = sum_evidence(values, ignored, np.where(no_name, ANY_MATCH, need), searched=False)[no_name]
        are_subtotals = bool(np.count_nonzero(jointly) > max(1, len(jointly) / 2) and jointly.sum() >= _NOT_A_NAME)
    if are_subtotals:
        need[no_name] = ANY_MATCH
    evidence = sum_evidence(values, ignored, need, searched=not are_subtotals)
    if label and layout in ("tally", "species-rows"):
        evidence = np.maximum(evidence, group_evidence(values, ignored, need))
    total |= evidence >= need
    if label is None:
        return total, no_row
    total |= no_name & label.matches("(?-i:[SNH])")  # the usual letters for richness, abundance and Shannon's index
    if layout == "log":
        return total, no_row
    marked, sizes = _marked_beside_the_name(table), np.nansum(values, axis=1)
    is_no_species = ~label.matches(r"(?-i:[A-Z][a-z]+ [a-z]+).*")
    if sizes[marked].sum() >= _MOST_CELLS * sizes[~(marked | total | ignored)].sum():  # enough to be their totals
        total |= marked & is_no_species
    like_a_sum = (evidence >= _NOT_A_NAME) & (need < np.inf)
    return total, ~total & (like_a_sum | marked)


def _marked_beside_the_name(table: Table) -> Mask:
    """The rows that have "total" in a cell beside their name, such as the one for the family.

    If half of the rows or more have it, it is the name of a category, and marks none of them.
    """
    marked = _open_with_a_total(table, table.data_rows)
    return marked & (marked.sum() < table.data_rows.sum() / 2)


def _evidence_needed(label: Field | None, layout: str, columns: int) -> Floats | float:
    """How much evidence each labelled row needs to be called a total. A species' name is never one."""
    if layout == "log":
        return np.inf
    if layout == "species-columns" or label is None:
        return _MAYBE_A_NAME
    named = label.map(lambda name: is_latin(name) or (is_vague(name, False) and " " in name))
    no_name = mostly_latin(label.sample()) & ~label.matches(r"(?-i:[A-Z][a-z]*\.?[ _][a-z]+).*")
    otherwise = _MAYBE_A_NAME if columns >= _FEWEST_TO_PROVE_A_SUM else _ONLY_WARN
    return np.select([named, no_name], [np.inf, _NOT_A_NAME], otherwise)


def _open_with_a_total(table: Table, rows: Mask) -> Mask:
    """Which of these rows have a label such as "Total" in one of their first cells."""
    found = np.zeros(table.height, dtype=bool)
    codes = table.body.codes[rows][:, :_LABEL_COLUMNS]
    codes = np.where(table.body.text_kinds[codes] == Kind.TEXT, codes, 0)
    index, texts = table.body.distinct(codes)
    short = np.flatnonzero(matches(texts, f".{{1,{_LONGEST_LABEL}}}"))[:_MOST_LABELS]
    labelled = np.zeros(len(texts), dtype=bool)
    labelled[short] = [is_total(text) for text in texts.take(short).to_pylist()]
    found[rows] = labelled[index].any(1)
    return found


def _statistic_rows(table: Table, counts: list[int], values: Floats, ignored: Mask) -> Mask:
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
        own, with_zeros = np.nan_to_num(values[row]), np.ma.masked_invalid(values[above])
        if not own.any():  # it is an empty sample, unless it is one of these
            statistics = [statistic for statistic in statistics if statistic in (Statistic.MINIMUM, Statistic.MEDIAN)]
        # A spreadsheet's formulas pass over the cells that hold no number, so its mean of 4 and a blank is 4. But the
        # mean of presences would then be 1 throughout, which any rich sample matches.
        is_passed_over = (table.body.kinds(above)[:, counts] != Kind.NUMBER) & (values[above] > 1).any()
        for ways in map(_ways_to_compute, (with_zeros, np.ma.masked_where(is_passed_over, with_zeros))):
            found[row] |= any(_agree(own, way.filled(0)) for statistic in statistics for way in ways[statistic])
    return found


def _agree(row: Floats, expected: Floats) -> bool:
    """Two zeros say nothing, since most cells of a matrix are zero."""
    telling = (row != 0) | (expected != 0)
    same = abs(row - expected) < _ROUNDING
    return bool((same & telling).sum() >= _MOST_CELLS * telling.sum())


def _ways_to_compute(cells: np.ma.MaskedArray) -> dict[Statistic, list[np.ma.MaskedArray]]:
    """Each gives a statistic of every column. It is masked where a column has too few numbers."""
    present = np.ma.array((cells > 0).sum(0))
    return {
        Statistic.MEAN: [cells.mean(0)],
        Statistic.MEDIAN: [np.ma.median(cells, axis=0)],
        Statistic.MAXIMUM: [cells.max(0)],
        Statistic.MINIMUM: [cells.min(0)],
        Statistic.STANDARD_DEVIATION: [cells.std(0, ddof=1), cells.std(0)],
        Statistic.STANDARD_ERROR: [cells.std(0, ddof=1) / np.ma.sqrt(cells.count(0))],
        Statistic.VARIANCE: [cells.var(0, ddof=1), cells.var(0)],
        Statistic.FREQUENCY: [present, present / len(cells), 100 * present / len(cells)],
    }
