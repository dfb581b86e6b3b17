"""Every piece of evidence on a candidate, by name: the public functions of the files in of_a_candidate/.

Each gives a strength, mostly from 0 to 1.
"""

from collections.abc import Callable

from survey_app.reading.guess.candidates.candidate import Candidate
from survey_app.reading.guess.evidence.of_a_candidate import (
    count_columns,
    matrix_samples,
    missed_counts,
    otu_tables,
    rival_name_columns,
    species_headers,
    species_names,
    table_and_sheet,
    tables_without_counts,
)
from survey_app.reading.guess.evidence.pieces import public_functions

PIECES: dict[str, Callable[[Candidate], float]] = public_functions(
    count_columns,
    tables_without_counts,
    matrix_samples,
    missed_counts,
    otu_tables,
    rival_name_columns,
    species_headers,
    species_names,
    table_and_sheet,
)
