"""What a program may give in place of a file, as the file that it would make."""

from collections.abc import Mapping
from os import PathLike
from typing import Any, TypeAlias

import pandas as pd

from survey_app.model.survey import SurveyError
from survey_app.reading.cells.sources import Source

Given: TypeAlias = str | PathLike[str] | pd.DataFrame | pd.Series | Mapping[Any, Any]
Several: TypeAlias = Given | list[Given] | tuple[Given, ...]


def as_source(given: Given, name: str = "DataFrame") -> Source:
    """A table is read as its CSV would be, so its first row of values is row 2. Counts by name are a tally."""
    if isinstance(given, str | PathLike):
        return Source.from_path(given)
    if isinstance(given, Mapping):
        given = pd.Series(dict(given))
    if isinstance(given, pd.Series):
        counts = pd.api.types.is_numeric_dtype(given)
        columns = {"Species": given.index, "Count": given.to_numpy()} if counts else {"Species": given.to_numpy()}
        given = pd.DataFrame(columns)
    if not isinstance(given, pd.DataFrame):
        raise SurveyError(f"A survey must be a file's path or a DataFrame, not {type(given).__name__}.")
    if given.empty:
        raise SurveyError(f"The {name} is empty. Give the table that holds the sightings.")
    if isinstance(given.columns, pd.RangeIndex):  # a header of 0, 1, 2 would look like counts
        prefix = "sp" if all(map(pd.api.types.is_numeric_dtype, given.dtypes)) and given.shape[1] > 1 else "V"
        given = given.rename(columns=lambda number: f"{prefix}{number + 1}")
    # An unnamed index of whole numbers only numbers the rows.
    labelled = any(given.index.names) or not pd.api.types.is_integer_dtype(given.index)
    return Source(name, given.to_csv(index=labelled, lineterminator="\n").encode(errors="replace"))


def as_list(given: Several | None) -> list[Given]:
    if given is None:
        return []
    return list(given) if isinstance(given, list | tuple) else [given]


def as_sources(given: list[Given]) -> list[Source]:
    if len(given) == 1:
        return [as_source(given[0])]
    return [as_source(table, f"DataFrame {number}") for number, table in enumerate(given, 1)]
