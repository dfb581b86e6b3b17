"""Sheets that only sum up another. They are tidier, and so score higher, but have lost the samples and the dates."""

from collections import Counter
from collections.abc import Sequence

import numpy as np

from survey_app.model.survey import Floats
from survey_app.reading.guess.candidates.candidate import Candidate
from survey_app.reading.guess.profiling.name_sources import column_names
from survey_app.reading.guess.roles.summary_rows import values_of
from survey_app.reading.words.role_words import squash
from survey_app.reading.words.summary_words import is_total

# A summary and its source share this much of each one's species. It may be a little out of date.
_SHARED_NAMES = 0.8
# It gives the same total for this share of them.
_SAME_TOTALS = 0.6
# Fewer names than this may agree by chance.
_FEWEST_NAMES = 3
# The source has at least this many records, or samples, to each of the summary's. A copy has about one.
_CONDENSED = 1.25
# Shares are often rounded to two places.
_ROUNDING = 0.05
# A column of shares has a fraction, and keeps in proportion to the count, in more than this share of its rows.
_MOST_ROWS = 0.5


def sums_up(summary: Sequence[Candidate], source: Sequence[Candidate]) -> bool:
    """Whether some sheets list the species of others in fewer records, with their totals or with shares of them."""
    if any(sheet.portal or sheet.phases or sheet.table.layout or not sheet.counts for sheet in summary):
        return False
    if any(sheet.portal for sheet in source) or sum(map(_records, source)) < _CONDENSED * sum(map(_records, summary)):
        return False
    if all(sheet.block for sheet in source) and sum(map(_samples, source)) < _CONDENSED * sum(map(_samples, summary)):
        return False  # a matrix of the same samples has lost nothing, and is often the cleaned one
    summary_names, source_names = _species(summary), _species(source)
    shorter_list = min(len(summary_names), len(source_names))
    if len(summary_names & source_names) < max(_FEWEST_NAMES, _SHARED_NAMES * shorter_list):
        return False
    stated, found = _totals(summary), _totals(source)
    shared = stated.keys() & found.keys()
    if len(shared) < _SHARED_NAMES * max(len(stated), len(found)):
        return False
    same = sum(stated[name] == found[name] for name in shared)
    return same >= _SAME_TOTALS * len(shared) or all(map(_works_out_shares, summary))


def _species(sheets: Sequence[Candidate]) -> set[str]:
    return {squash(name) for sheet in sheets for name in sheet.names.occurrences}


def _records(sheet: Candidate) -> float:
    """About how many amounts a sheet holds."""
    if not sheet.counts:
        return sheet.table.height
    return sheet.profile.lines.nonzero[sheet.counts].sum() * sheet.table.height / len(sheet.profile.rows)


def _samples(sheet: Candidate) -> int:
    return sheet.table.height if sheet.names.across else len(sheet.counts)


def _totals(sheets: Sequence[Candidate]) -> Counter[str]:
    totals: Counter[str] = Counter()
    for sheet in sheets:
        names, amounts = _amounts_by_name(sheet)
        for name, amount in zip(names, amounts.tolist(), strict=True):
            if name and amount and not is_total(name):
                totals[squash(name)] += amount
    return totals


def _amounts_by_name(sheet: Candidate) -> tuple[list[str], Floats]:
    table = sheet.table
    values = np.nan_to_num(values_of(table, sheet.counts)) if sheet.counts else np.ones((table.height, 1))
    values = values[table.data_rows]
    if sheet.names.across:
        return sheet.names.texts or [""] * len(sheet.counts), values.sum(0)
    species = column_names(table, sheet.names)
    amounts = np.bincount(species.index[table.data_rows], values.sum(1), len(species.values))
    return species.values.to_pylist(), amounts.astype(float)


def _works_out_shares(sheet: Candidate) -> bool:
    """Whether a column of fractions keeps in proportion to the count from row to row, as for an index of diversity."""
    lines = sheet.profile.lines
    if len(sheet.counts) != 1:
        return False
    count = lines.amounts[:, sheet.counts[0]]
    ratios = lines.amounts[count > 0][:, lines.fractions > _MOST_ROWS] / count[count > 0, None]
    count_changes = np.diff(count[count > 0]) != 0
    steady = (np.abs(np.diff(ratios, axis=0)) < _ROUNDING * ratios[1:])[count_changes]
    return len(steady) >= _FEWEST_NAMES and bool((steady.mean(0) > _MOST_ROWS).any())
