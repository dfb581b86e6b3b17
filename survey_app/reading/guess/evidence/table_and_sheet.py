"""Whether a reading has the right table: its bounds, its format, its size and its sheet."""

import numpy as np

from survey_app.reading.guess.candidates.candidate import Candidate, Signs
from survey_app.reading.guess.profiling.lines import ramp
from survey_app.reading.words import evidence_words
from survey_app.reading.words.role_words import tokens


def right_table(candidate: Candidate) -> Signs:
    table, names, counts = candidate.table, candidate.names, candidate.counts
    # A few unread rows may be titles. The rest of the strength comes as they outnumber the table's own.
    outnumbering = ramp(table.rows_unread / table.height, zero_at=0.5, full_at=2)
    yield "unread_rows", 0.4 * ramp(table.rows_unread, zero_at=0, full_at=4) + 0.6 * outnumbering

    table_of = np.cumsum(np.diff(table.body.columns, prepend=0) > 1)  # an empty column starts a new table
    if names.column is not None and counts and table_of[names.column] != table_of[counts[0]]:
        beside = [rival.likeness for rival in candidate.other_names if table_of[rival.column] == table_of[counts[0]]]
        yield "across_two_tables", max(beside, default=0)

    # iNEXT's online tool takes each community as one row with no header, from its commonest species to its rarest.
    if names.across and not table.tiers and len(counts) > 3:
        amounts = candidate.lines.amounts[:, counts[1:]]  # the first number may be that of the sample units
        if len(amounts) == 1 or (np.diff(amounts) <= 0).all():
            yield "a_known_format", 0.5


def right_sheet(candidate: Candidate) -> Signs:
    lines, placing, words = candidate.lines, candidate.placing, set(tokens(candidate.placing.name))
    if candidate.portal or candidate.table.layout:
        yield "a_known_format", 1
    cells = (lines.filled & (lines.values != 0)).sum() * candidate.table.height / max(len(lines.values), 1)
    yield "a_large_table", ramp(np.log10(max(cells, 1)), zero_at=1, full_at=4.5)
    yield "a_survey_sheet", bool(words & evidence_words.SURVEY_SHEETS)
    yield "another_sheet", placing.hidden or bool(words & evidence_words.OTHER_SHEETS)
    yield "an_early_sheet", 1 / (1 + placing.position)
