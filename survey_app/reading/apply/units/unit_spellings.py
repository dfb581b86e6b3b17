"""One spelling for each place, so that North, NORTH and "north." are one sample unit."""

from dataclasses import replace

import numpy as np
import pyarrow.compute as pc

from survey_app.phrases import quoted
from survey_app.reading.apply.records.ledger import Entries
from survey_app.reading.tables.table import Field


def with_one_spelling(entries: Entries, source: Field) -> Field:
    """Entries that differ only in case, spacing or a closing full stop all become the first of them.

    A space between two digits still counts, since the grid squares "1 11" and "11 1" are different places.
    """
    if source.across or entries.table.verbatim:
        return source
    plain = pc.utf8_lower(pc.utf8_normalize(source.values, "NFKD"))
    plain = pc.replace_substring_regex(plain, r"(\D)\s+", r"\1")
    plain = pc.replace_substring_regex(plain, r"\s+(\D|$)", r"\1")
    plain = pc.replace_substring_regex(plain, r"(.)\.$", r"\1")
    _, first, same = np.unique(plain.dictionary_encode().indices.to_numpy(), return_index=True, return_inverse=True)
    if len(first) == len(same):
        return source
    return replace(source, index=first[same].astype(source.index.dtype)[source.index])


def mention_spellings(entries: Entries, typed: Field, respelt: Field) -> None:
    if typed is not respelt and (changed := (entries.of(respelt) != entries.of(typed)) & entries.live).any():
        cells = entries.cells(changed, typed)
        entries.note("spellings", f"places in {quoted(typed.name)} were matched for case and spacing ({cells}).")
