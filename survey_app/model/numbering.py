"""Numbering the distinct values of long arrays. np.unique would sort them, which takes ten times as long."""

import numpy as np

from survey_app.model.survey import Ints

# A table of every value in a range is cheaper than a sort while it is at most this many times as long as the array.
_WIDEST_RANGE = 8


def ranked(keys: Ints) -> tuple[Ints, Ints]:
    """The distinct keys in ascending order, and each key's rank among them. The ranks may be `keys` itself."""
    if not len(keys) or keys.dtype.kind not in "iu":
        return np.unique(keys, return_inverse=True)
    least, greatest = int(keys.min()), int(keys.max())
    if greatest - least > _WIDEST_RANGE * len(keys):
        return np.unique(keys, return_inverse=True)
    offsets = np.subtract(keys, least, dtype=np.int64) if least else keys.astype(np.int64, copy=False)
    used = np.zeros(greatest - least + 1, dtype=bool)
    used[offsets] = True
    distinct = np.flatnonzero(used)
    if len(distinct) == len(used):  # with no gaps, the offsets are the ranks
        return distinct + least, offsets
    ranks = np.zeros(len(used), dtype=np.int64)
    ranks[distinct] = np.arange(len(distinct))
    return distinct + least, ranks[offsets]


def combine(*keys: Ints) -> Ints:
    """One number for each distinct combination of keys."""
    combined = ranked(keys[0])[1]
    for part in keys[1:]:
        values, places = ranked(part)
        combined = ranked(combined * len(values) + places)[1]
    return combined


def distinct(*keys: Ints) -> int:
    """How many combinations of these keys occur."""
    return int(combine(*keys).max(initial=-1)) + 1


def partners(keys: Ints, others: Ints) -> float:
    """The mean number of different `others` that go with one key: 1 where the key fixes them, and 0 with no keys."""
    return distinct(keys, others) / max(distinct(keys), 1)
