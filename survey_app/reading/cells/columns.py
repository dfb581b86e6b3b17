"""A grid from whole columns, which for a long table is many times faster than collecting its rows."""

from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from survey_app.reading.cells import limits
from survey_app.reading.cells.grid import Codes, Grid, Kind, kinds_of, tidy

# With fewer rows than this, the work for each column outweighs what is saved.
LONG_TABLE = 10_000
# A column in which this many neighbouring cells all differ, as ids and time stamps do, is not searched for repeats.
_PROBE = 2_000
# Arrow lets threads run side by side. Each holds copies of its column, so more would cost memory.
_THREADS = 2


def grid_of_columns(place: str, columns: list[pa.ChunkedArray], delimiter: str | None = None) -> Grid:
    """`columns` start at cell A1. The list is emptied on the way, so that each column's memory can be used again."""
    height, width = len(columns[0]), len(columns)
    codes = np.zeros((height, width), dtype=np.int32, order="F")
    texts, kinds = [pa.array([""], pa.large_string())], [np.zeros(1, dtype=np.uint8)]
    next_code, filled_rows, filled_columns = 1, np.zeros(height, dtype=bool), np.zeros(width, dtype=bool)
    with ThreadPoolExecutor(_THREADS) as pool:
        prepared = pool.map(_prepared, (columns.pop(0) for _ in range(width)))
        for column, (index, column_texts, column_kinds) in enumerate(prepared):
            filled_columns[column] = len(column_kinds) > 0
            filled = index > 0
            filled_rows |= filled
            codes[:, column] = np.add(index, next_code - 1, out=index, where=filled)
            texts += column_texts.chunks
            kinds.append(column_kinds)
            next_code += len(column_kinds)
    numbers = np.arange(1, height + 1), np.arange(1, width + 1)
    grid = Grid(place, codes, pa.concat_arrays(texts), np.concatenate(kinds), *numbers, delimiter)
    texts.clear()
    pa.default_memory_pool().release_unused()  # numpy, which does the rest, cannot reuse what Arrow holds
    limits.check_grid(place, int(filled_rows.sum()), int(filled_columns.sum()))
    return grid if filled_rows.all() and filled_columns.all() else grid.part(filled_rows, filled_columns)


def _prepared(column: pa.ChunkedArray) -> tuple[Codes, pa.ChunkedArray, NDArray[np.uint8]]:
    """Each cell as a number from 1 among the column's texts, or 0 if it is empty; those texts; and their kinds."""
    index, texts = _encoded(column)
    texts = pa.chunked_array([_tidied(chunk) for chunk in texts.chunks])
    filled = pc.binary_length(texts).to_numpy() > 0
    if not filled.all():
        texts = pa.chunked_array([texts.filter(pa.array(filled)).combine_chunks()])
    numbers = np.cumsum(filled, dtype=np.int32)
    numbers[~filled] = 0
    return numbers[index], texts, np.concatenate([_kinds(chunk) for chunk in texts.chunks])


def _kinds(texts: pa.Array) -> NDArray[np.uint8]:
    """Arrow knows ISO stamps five times faster than the pattern for dates does, but is slow to refuse other texts."""
    try:
        texts[:1].cast(pa.timestamp("us"))
        texts.cast(pa.timestamp("us"))
    except pa.ArrowInvalid:
        return kinds_of(texts)
    return np.full(len(texts), Kind.DATE, dtype=np.uint8)


def _tidied(texts: pa.Array) -> pa.Array:
    """The same memory where nothing changes. Getting new memory takes longer than the work itself."""
    tidied = tidy(texts)
    return (texts if tidied.equals(texts) else tidied).cast(pa.large_string())


def _encoded(column: pa.ChunkedArray) -> tuple[Codes | slice, pa.ChunkedArray]:
    """Each cell as an index into texts."""
    if len(column.slice(len(column) // 2, _PROBE).unique()) == _PROBE:
        return slice(None), column
    encoded = column.dictionary_encode().combine_chunks()
    return encoded.indices.to_numpy(), pa.chunked_array([encoded.dictionary])
