"""The order in which people expect labels."""

import re

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

# Numbers are padded with zeros to this length, so that they sort as text.
_DIGITS = 20
# The last of these parts takes the rest of the text.
_MOST_PARTS = 4


def natural_ranks(texts: list[str] | pd.Series) -> NDArray[np.int64]:
    """Each text's rank in an order where "plot 2" comes before "plot 10".

    Texts are compared part by part, between commas. A long log has a million labels such as "plot 2, 2024-05-01", but
    few distinct parts, so only those are sorted as text.
    """
    column = pa.chunked_array(pd.Series(texts, dtype="str"), pa.large_string()).combine_chunks()
    parts = pc.split_pattern(column, ",", max_splits=_MOST_PARTS - 1)
    distinct = parts.values.dictionary_encode()
    padded = np.array([_padded(part) for part in distinct.dictionary.to_pylist()], dtype=object)
    part_ranks = np.unique(padded, return_inverse=True)[1][distinct.indices.to_numpy()]
    # A row for each text. One with fewer parts ends in -1, and so comes first.
    table = np.full((len(texts), _MOST_PARTS), -1, dtype=np.int32)
    table[np.arange(_MOST_PARTS) < parts.value_lengths().to_numpy()[:, None]] = part_ranks
    ranks = np.empty(len(texts), dtype=np.int64)
    ranks[np.lexsort(table.T[::-1])] = np.arange(len(texts))
    return ranks


def _padded(text: str) -> str:
    return re.sub(r"\d+", lambda number: number[0].zfill(_DIGITS), text.casefold())
