"""Which columns of a log describe where and when it was sampled, in any language: they never vary within a sample."""

import re

import numpy as np
import pandas as pd

from survey_app.model.survey import Ints
from survey_app.reading.cells.cell_words import DATE

_DATE = re.compile(DATE)
_TIME_OF_DAY = re.compile(r"(?<![T ])[T ]+\d{1,2}:\d\d.*")
# Decimal degrees to a hundred metres or better, or degrees, minutes and seconds.
_COORDINATE = re.compile(r"-?\d{1,3}[.,]\d{3,}|\d{1,3}[° ]+\d\d?['′ ]+\d\d?(?:\.\d+)?[\"″]? ?[NSEW]?")


def marks_the_sample(cells: list[str]) -> bool:
    """Whether these cells of a column are dates or coordinates."""
    filled = list(filter(None, cells))
    return bool(filled) and all(_DATE.fullmatch(cell) or _COORDINATE.fullmatch(cell) for cell in filled)


def sample_numbers(columns: list[list[str]]) -> Ints:
    """A number for each row, which the rows of one day and place share."""
    without_times = []
    for cells in columns:
        day_of = {cell: _TIME_OF_DAY.sub("", cell) for cell in set(cells)}
        without_times.append([day_of[cell] for cell in cells])
    rows = zip(*without_times, strict=True)
    numbers: dict[tuple[str, ...], int] = {}
    return np.array([numbers.setdefault(row, len(numbers)) for row in rows], dtype=np.int64)


def variety_within(samples: Ints, names: Ints) -> float:
    """The mean number of names in a sample of several rows, or 0 if there is none. `names` is 0 for a blank."""
    samples, names = samples[names > 0], names[names > 0]
    several = np.bincount(samples)[samples] > 1
    if not several.any():
        return 0.0
    pairs = pd.unique(samples[several] * (names.max() + 1) + names[several])
    return len(pairs) / len(pd.unique(samples[several]))
