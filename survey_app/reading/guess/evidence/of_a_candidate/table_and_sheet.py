"""Whether a reading has the right table: its bounds, its format, its size and its sheet."""

import numpy as np

from survey_app.reading.guess.candidates.candidate import Candidate
from survey_app.reading.guess.evidence.of_a_candidate.shared import other_name_columns, species_likeness
from survey_app.reading.guess.profiling.ramps import Ramp
from survey_app.reading.words import evidence_words
from survey_app.reading.words.role_words import tokens


def across_two_tables(candidate: Candidate) -> float:
    """The names and the counts are from different tables, as with a log in A:C and its summary in E:F."""
    if candidate.names.column is None or not candidate.counts:
        return 0.0
    table_of = np.cumsum(np.diff(candidate.table.body.columns, prepend=0) > 1)  # an empty column starts a new table
    counts_table = table_of[candidate.counts[0]]
    if table_of[candidate.names.column] == counts_table:
        return 0.0
    beside_the_counts = [rival for rival in other_name_columns(candidate) if table_of[rival.column] == counts_table]
    return max((species_likeness(candidate, rival) for rival in beside_the_counts), default=0.0)


# A few unread rows may be titles, so they give only the smaller part of the strength.
_SOME_ROWS, _PART_FOR_SOME_ROWS = Ramp(zero_at=0, full_at=4), 0.4
# The rest comes as the unread rows outnumber the table's own.
_UNREAD_TO_EACH_ROW, _PART_FOR_MOST_ROWS = Ramp(zero_at=0.5, full_at=2), 0.6


def unread_rows(candidate: Candidate) -> float:
    """Full rows are left out, as when the header is taken from a summary at the foot of a log."""
    unread = candidate.table.rows_unread
    most_rows = _UNREAD_TO_EACH_ROW(unread / candidate.table.height)
    return _PART_FOR_SOME_ROWS * _SOME_ROWS(unread) + _PART_FOR_MOST_ROWS * most_rows


# iNEXT's input is known only by its shape, which a few columns could have by chance.
_STRENGTH_FOR_INEXT, _FEWEST_INEXT_COLUMNS = 0.5, 4


def a_known_format(candidate: Candidate) -> float:
    """The file is a portal's export, such as eBird's, or another tool's input, such as EstimateS's.

    iNEXT's online tool takes each community as one row with no header, from its commonest species to its rarest.
    """
    if candidate.portal or candidate.table.layout:
        return 1.0
    if not candidate.names.across or candidate.table.tiers or len(candidate.counts) < _FEWEST_INEXT_COLUMNS:
        return 0.0
    amounts = candidate.profile.lines.amounts[:, candidate.counts]
    never_rises = (np.diff(amounts[:, 1:]) <= 0).all()  # the first number may be that of the sample units
    return _STRENGTH_FOR_INEXT if len(amounts) == 1 or never_rises else 0.0


# The common logarithm of the number of cells that are neither blank nor 0: from 10 to about 30,000.
_SIZE_OF_A_SURVEY = Ramp(zero_at=1, full_at=4.5)


def a_large_table(candidate: Candidate) -> float:
    """The table is large, as a log of 2,000 rows is beside the sheet that sums it up in 30."""
    lines = candidate.profile.lines
    measured_cells = (lines.filled & (lines.values != 0)).sum()
    cells = measured_cells * candidate.table.height / max(len(candidate.profile.rows), 1)
    return _SIZE_OF_A_SURVEY(float(np.log10(max(cells, 1))))


def a_survey_sheet(candidate: Candidate) -> float:
    """The sheet has a name such as "Data" or "Raw counts"."""
    return float(bool(set(tokens(candidate.placing.name)) & evidence_words.SURVEY_SHEETS))


def another_sheet(candidate: Candidate) -> float:
    """The sheet is hidden, or has a name such as "Summary" or "Traits"."""
    return float(candidate.placing.hidden or bool(set(tokens(candidate.placing.name)) & evidence_words.OTHER_SHEETS))


def an_early_sheet(candidate: Candidate) -> float:
    """1 for a workbook's first sheet, a half for its second, and so on. It decides between sheets that are alike."""
    return 1 / (1 + candidate.placing.position)
