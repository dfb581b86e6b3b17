"""The rows that sum up others, such as Total and Mean, and so are no species or samples."""

from dataclasses import replace
from itertools import product

import numpy as np
import pandas as pd

from survey_app.model.survey import Floats, Mask, Notice
from survey_app.phrases import counted, listed, quoted
from survey_app.reading.cells.cell_numbers import numbers_in
from survey_app.reading.cells.grid import Kind, matches
from survey_app.reading.guess.profiling.unlabelled_sums import ANY_MATCH, LIKELY, group_evidence, sum_evidence
from survey_app.reading.recipe import Recipe
from survey_app.reading.tables.column_roles import ColumnRoles
from survey_app.reading.tables.table import Field, Table
from survey_app.reading.words.summary_words import is_total, statistics_named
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


def without_totals(table: Table, roles: ColumnRoles, recipe: Recipe) -> ColumnRoles:
    """The roles, with the rows that sum up others left out, and a warning of those that only might."""
    label: Field | None = roles.species
    if roles.species.across:
        label = roles.site if roles.site and roles.site.line else roles.date
    layout, counts = roles.layout, [] if recipe.keep_totals else roles.counts
    every_row = np.ones(table.height, dtype=bool)
    blank = every_row if label is None else label.index == 0
    if label is None or layout == "species-columns":
        total = _open_with_a_total(table, every_row)
    else:
        total = label.map(is_total) | _open_with_a_total(table, blank)
    if layout == "log" and len(counts) == 1 and total.any():  # "No species", with a count of 0, is an empty trap
        total &= ~table.column(counts[0]).matches("0")
    if counts and (layout != "log" or (table.height <= _LONGEST_SUMMED_LOG and blank.any())):
        total = _by_their_values(table, roles, label, total)
    return replace(roles, skipped=roles.skipped | {"total_row": total})


def _by_their_values(table: Table, roles: ColumnRoles, label: Field | None, total: Mask) -> Mask:
    """The rows that are a `total` by their `label`, and those whose counts show it."""
    layout, counts, ignored = roles.layout, roles.counts, roles.rows_without_data(table) | total
    values = numbers_in(table.body, counts)
    if layout != "log" and len(counts) >= _FEWEST_TO_PROVE_A_SUM:
        total |= _statistic_rows(table, counts, values, ignored)
        ignored |= total
    need = _evidence_needed(label, layout, len(counts)) if label else np.full(table.height, _MAYBE_A_NAME)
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
    if label is None or layout == "log":
        return total
    total |= no_name & label.matches("(?-i:[SNH])")  # the usual letters for richness, abundance and Shannon's index
    # "Total" may stand beside a name, as in the column of families. In half of the rows or more, it is a category.
    marked, sizes = _open_with_a_total(table, table.data_rows), np.nansum(values, axis=1)
    marked &= marked.sum() < table.data_rows.sum() / 2
    if sizes[marked].sum() >= _MOST_CELLS * sizes[~(marked | total | ignored)].sum():  # enough to be their totals
        total |= marked & ~label.matches(r"(?-i:[A-Z][a-z]+ [a-z]+).*")
    like_a_sum = (evidence >= _NOT_A_NAME) & (need < np.inf)
    if possible := np.flatnonzero(~total & (like_a_sum | (marked & (sizes > np.median(sizes))))).tolist():
        rows = listed(f"row {table.body.rows[row]} ({quoted(label.text(row))})" for row in possible)
        message = f"{counted(len(possible), 'row')} that may sum up others stayed in the count: {rows}."
        message = f"{table.place}: {message} Leave out any total (--skip-row)."
        roles.notices.append(Notice("possible_total", message, warning=True))
    return total


def _evidence_needed(label: Field, layout: str, columns: int) -> Floats:
    """How much evidence each row needs to be called a total. A species' name is never one."""
    blank = label.index == 0
    if layout in ("log", "species-columns"):
        return np.where(blank, LIKELY, np.inf if layout == "log" else _MAYBE_A_NAME)
    named = label.map(lambda name: is_latin(name) or (is_vague(name, False) and " " in name))
    no_name = mostly_latin(label.sample()) & ~label.matches(r"(?-i:[A-Z][a-z]*\.?[ _][a-z]+).*")
    otherwise = _MAYBE_A_NAME if columns >= _FEWEST_TO_PROVE_A_SUM else _ONLY_WARN
    return np.select([blank, named, no_name], [LIKELY, np.inf, _NOT_A_NAME], otherwise)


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
        own, with_zeros = np.nan_to_num(values[row]), pd.DataFrame(values[above])
        if not own.any():  # it is an empty sample, unless it is one of these
            statistics &= {"min", "median"}
        # A spreadsheet's formulas pass over the cells that hold no number, so its mean of 4 and a blank is 4. But the
        # mean of presences would then be 1 throughout, which any rich sample matches.
        is_passed_over = (table.body.kinds(above)[:, counts] != Kind.NUMBER) & (values[above] > 1).any()
        for cells, statistic in product((with_zeros, with_zeros.mask(is_passed_over)), statistics):
            found[row] |= any(_agree(own, way.fillna(0).to_numpy()) for way in _ways_to_compute(cells, statistic))
    return found


def _agree(row: Floats, expected: Floats) -> bool:
    """Two zeros say nothing, since most cells of a matrix are zero."""
    telling = (row != 0) | (expected != 0)
    same = abs(row - expected) < _ROUNDING
    return bool((same & telling).sum() >= _MOST_CELLS * telling.sum())


def _ways_to_compute(cells: pd.DataFrame, statistic: str) -> list[pd.Series]:
    if statistic == "frequency":
        return [(cells > 0).sum(), (cells > 0).mean(), 100 * (cells > 0).mean()]
    if statistic in ("std", "var"):
        return [cells.agg(statistic), cells.agg(statistic, ddof=0)]
    return [cells.agg(statistic)]
