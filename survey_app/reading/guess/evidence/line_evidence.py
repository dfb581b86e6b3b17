"""Every piece of evidence on a line, by name: the public functions of the files in of_a_line/.

Each gives a strength from 0 to 1 for each line.
"""

from collections.abc import Callable

from survey_app.model.survey import Floats
from survey_app.reading.guess.evidence.of_a_line import (
    label_among_others,
    label_meaning,
    like_counts,
    like_identifiers,
    like_measurements,
    marks_and_blanks,
)
from survey_app.reading.guess.evidence.pieces import public_functions
from survey_app.reading.guess.profiling.lines import Lines

PIECES: dict[str, Callable[[Lines], Floats]] = public_functions(
    label_among_others, label_meaning, like_counts, like_identifiers, like_measurements, marks_and_blanks
)
