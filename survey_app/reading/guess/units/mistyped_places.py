"""A place whose name was mistyped in a row or two, and so makes a sample unit of its own."""

import numpy as np

from survey_app.model.survey import Answer, Question
from survey_app.phrases import counted, quoted
from survey_app.reading.apply.units.sampling import Sampling
from survey_app.taxa.slips import misspelt_names

# A longer list is not searched.
_MOST_PLACES = 2_000


def mistyped_place_question(sampling: Sampling) -> list[Question]:
    """On the first such place. Choosing the units outright says that all are right."""
    entries = sampling.entries
    if entries.roles.layout != "log" or entries.roles.portal or entries.table.verbatim:
        return []
    for key in sampling.keys:
        source = key.source
        if source is None or source.across or not source.line or len(source.values) > _MOST_PLACES:
            continue
        sizes = np.bincount(key.of_entry[~entries.gone], minlength=len(source.values)).tolist()
        places = {text: size for text, size in zip(source.values.to_pylist(), sizes, strict=True) if text and size}
        for wrong, (right, is_sure) in misspelt_names(places, binomials=()).items():
            if not is_sure or wrong[-1] != right[-1] or any(map(str.isdigit, wrong)):  # those differ by design
                continue
            rows = np.flatnonzero(source.map(wrong.__eq__)).tolist()
            cells = tuple(f"{entries.prefix}{entries.table.cell(source, row)}={right}" for row in rows)
            answers = (
                Answer("No, it is another place", {"unit": tuple(key.name for key in sampling.keys)}),
                Answer(f"Yes, correct {counted(len(rows), 'cell')}", {"set_cell": cells}),
            )
            return [Question("mistyped_place", f"Is {quoted(wrong)} a slip for {quoted(right)}?", answers)]
    return []
