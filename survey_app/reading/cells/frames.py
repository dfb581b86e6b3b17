"""What a program may give in place of a file, as the sheet that it would make."""

import hashlib
from collections import Counter
from collections.abc import Mapping
from dataclasses import replace
from os import PathLike
from pathlib import Path
from typing import Any, TypeAlias

import pandas as pd
import pyarrow as pa

from survey_app.model.survey import SurveyError
from survey_app.reading.cells.building import grid_of_columns
from survey_app.reading.cells.sources import Source, free_name

Given: TypeAlias = str | PathLike[str] | pd.DataFrame | pd.Series | Mapping[Any, Any]
Several: TypeAlias = Given | list[Given] | tuple[Given, ...]


def as_source(given: Given, name: str = "DataFrame") -> Source:
    """A table's header is row 1, so its first row of values is row 2. Counts by name are a tally."""
    if isinstance(given, str | PathLike):
        return Source.from_path(given)
    if isinstance(given, Mapping):
        given = pd.Series(dict(given))
    if isinstance(given, pd.Series):
        counts = pd.api.types.is_numeric_dtype(given)
        parts = {"Species": given.index, "Count": given.to_numpy()} if counts else {"Species": given.to_numpy()}
        given = pd.DataFrame(parts)
    if not isinstance(given, pd.DataFrame):
        raise SurveyError(f"A survey must be a file's path or a DataFrame, not {type(given).__name__}.")
    if given.empty:
        raise SurveyError(f"The {name} is empty. Give the table that holds the sightings.")
    if isinstance(given.columns, pd.RangeIndex):  # a header of 0, 1, 2 would look like counts
        prefix = "sp" if all(map(pd.api.types.is_numeric_dtype, given.dtypes)) and given.shape[1] > 1 else "V"
        given = given.rename(columns=lambda number: f"{prefix}{number + 1}")
    # An unnamed index of whole numbers only numbers the rows.
    labelled = any(given.index.names) or not pd.api.types.is_integer_dtype(given.index)
    try:
        columns = text_columns(given, labelled)
    except UnicodeError:
        raise SurveyError(
            f"The {name} holds text that is not Unicode. Read its file with the right encoding."
        ) from None
    fingerprint = hashlib.sha256()
    for column in columns:
        fingerprint.update(pd.util.hash_array(column.to_numpy(zero_copy_only=False)).tobytes())
    return Source(name, fingerprint.digest(), grid_of_columns(name, columns))


def text_columns(table: pd.DataFrame, with_index: bool) -> list[pa.ChunkedArray]:
    """Each column's texts, under one header for each level of the table's own."""
    headers = [header if isinstance(header, tuple) else (header,) for header in table.columns]
    cells = [values for _, values in table.items()]
    if with_index:
        blanks = ("",) * (table.columns.nlevels - 1)
        headers = [(*blanks, name or "") for name in table.index.names] + headers
        cells = [pd.Series(table.index.get_level_values(level)) for level in range(table.index.nlevels)] + cells
    columns = []
    for header, values in zip(headers, cells, strict=True):
        texts = pd.concat([pd.Series([str(part) for part in header], dtype="str"), values.astype("str")]).fillna("")
        columns.append(pa.chunked_array(texts, pa.large_string()))
    return columns


def as_list(given: Several | None) -> list[Given]:
    if given is None:
        return []
    return list(given) if isinstance(given, list | tuple) else [given]


def as_sources(given: list[Given]) -> list[Source]:
    """Options and groups name files, so those that share a name go by their paths, or else are numbered."""
    times = Counter(Path(path).name for path in given if isinstance(path, str | PathLike))
    named: dict[str, Source] = {}
    for number, table in enumerate(given, 1):
        source = as_source(table, f"DataFrame {number}" if len(given) > 1 else "DataFrame")
        name = source.name
        if times[name] > 1 and isinstance(table, str | PathLike):
            name = Path(table).as_posix()
        if name in named:
            name = free_name(name, named)
        named[name] = replace(source, name=name)
    return list(named.values())
