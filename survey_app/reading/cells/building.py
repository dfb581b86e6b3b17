"""Making a grid: from rows or, which for a long table is many times faster, from whole columns."""

from collections.abc import Iterable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from survey_app.model.numbering import ranked
from survey_app.model.survey import Ints
from survey_app.reading.cells import limits
from survey_app.reading.cells.grid import Codes, Grid, Kind, kinds_of, tidy

Row = tuple[int, Sequence[str]]

_CHUNK_CELLS = 200_000
# With fewer rows than this, the work for each column outweighs what is saved.
LONG_TABLE = 10_000
# A column in which this many neighbouring cells all differ, as ids and time stamps do, is not searched for repeats.
_PROBE = 2_000
# Arrow lets threads run side by side. Each holds copies of its column, so more would cost memory.
_THREADS = 2


class _Texts:
    """A grid's texts, as they are collected."""

    def __init__(self) -> None:
        self._texts, self._kinds = [pa.array([""], pa.large_string())], [np.zeros(1, dtype=np.uint8)]

    def add(self, index: Codes | slice, texts: pa.ChunkedArray, kinds: NDArray[np.uint8]) -> Codes:
        """The codes of some cells that are `_prepared`."""
        codes = sum(map(len, self._kinds)) + np.arange(len(texts), dtype=np.int32)
        codes[pc.binary_length(texts).to_numpy() == 0] = 0
        self._texts += texts.chunks
        self._kinds.append(kinds)
        return codes[index]

    def grid(self, place: str, codes: Codes, rows: Ints, columns: Ints, delimiter: str | None) -> Grid:
        texts, self._texts = pa.concat_arrays(self._texts), []
        pa.default_memory_pool().release_unused()  # numpy, which does the rest, cannot reuse what Arrow holds
        return Grid(place, codes, texts, np.concatenate(self._kinds), rows, columns, delimiter)


def build_grid(place: str, rows: Iterable[Row], delimiter: str | None = None) -> Grid:
    """Collect numbered rows of any lengths, a chunk at a time."""
    texts, blocks = _Texts(), []
    height, columns = 0, np.zeros(0, dtype=np.int64)
    for chunk_rows, lengths, cells in _chunks(rows):
        if lengths.max() > limits.COLUMNS:
            raise limits.too_large(place, "200,000 columns")
        flat = texts.add(*_prepared(pa.chunked_array([cells], pa.large_string())))
        filled = np.flatnonzero(flat)
        row = np.repeat(np.arange(len(lengths)), lengths)[filled]
        column = filled - (np.cumsum(lengths) - lengths)[row] + 1
        (used_rows, row), (used_columns, column) = ranked(row), ranked(column)
        height, columns = height + len(used_rows), np.union1d(columns, used_columns)
        limits.check_grid(place, height, len(columns))
        block = np.zeros((len(used_rows), len(used_columns)), dtype=np.int32)
        block[row, column] = flat[filled]
        blocks.append((chunk_rows[used_rows], used_columns, block))
    codes, numbers, top = np.zeros((height, len(columns)), dtype=np.int32), np.zeros(height, dtype=np.int64), 0
    while blocks:
        block_rows, block_columns, block = blocks.pop(0)
        codes[top : top + len(block), np.searchsorted(columns, block_columns)] = block
        numbers[top : top + len(block)] = block_rows
        top += len(block)
    return texts.grid(place, codes, numbers, columns, delimiter)


def _chunks(rows: Iterable[Row]) -> Iterator[tuple[Ints, Ints, list[str]]]:
    """Row numbers, row lengths and the cells end to end. A list for each row would slow garbage collection."""
    numbers: list[int] = []
    lengths: list[int] = []
    cells: list[str] = []
    for number, row in rows:
        if row:
            numbers.append(number)
            lengths.append(len(row))
            cells += row
            if len(cells) >= _CHUNK_CELLS:
                yield np.array(numbers), np.array(lengths), cells
                numbers, lengths, cells = [], [], []
    if cells:
        yield np.array(numbers), np.array(lengths), cells


def grid_of_columns(place: str, columns: list[pa.ChunkedArray], delimiter: str | None = None) -> Grid:
    """`columns` start at cell A1. The list is emptied on the way, so that each column's memory can be used again."""
    height, width = len(columns[0]), len(columns)
    texts, codes = _Texts(), np.zeros((height, width), dtype=np.int32, order="F")
    with ThreadPoolExecutor(_THREADS) as pool:
        for column, prepared in enumerate(pool.map(_prepared, (columns.pop(0) for _ in range(width)))):
            codes[:, column] = texts.add(*prepared)
    grid = texts.grid(place, codes, np.arange(1, height + 1), np.arange(1, width + 1), delimiter).trimmed()
    limits.check_grid(place, *grid.codes.shape)
    return grid


def _prepared(cells: pa.ChunkedArray) -> tuple[Codes | slice, pa.ChunkedArray, NDArray[np.uint8]]:
    """Each cell's place among some texts, those texts, and their kinds."""
    index, texts = slice(None), cells
    if len(cells.slice(len(cells) // 2, _PROBE).unique()) < _PROBE:
        encoded = cells.dictionary_encode().combine_chunks()
        index, texts = encoded.indices.to_numpy(), pa.chunked_array([encoded.dictionary])
    texts = tidy(texts).cast(pa.large_string())
    return index, texts, np.concatenate([_kinds(chunk) for chunk in texts.chunks])


def _kinds(texts: pa.Array) -> NDArray[np.uint8]:
    with suppress(pa.ArrowInvalid):  # Arrow knows ISO stamps five times faster than the pattern for dates does
        texts[:1].cast(pa.timestamp("us"))  # but is slow to refuse a whole chunk, such as the header's
        texts.cast(pa.timestamp("us"))
        return np.full(len(texts), Kind.DATE, dtype=np.uint8)
    return kinds_of(texts)
