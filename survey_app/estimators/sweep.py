"""M3 and M4 for many sizes of first sample, from one ordered log."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from survey_app.estimators.two_phase import m4
from survey_app.model.survey import Ints, Sample, Units


def starting_n(sightings: int) -> int:
    """A first n for a log with no phases. It ignores the species, because choosing n by the results brings bias."""
    return max(1, min(100, sightings // 4))


def sweep(log: Sample | Units, points: int = 120) -> pd.DataFrame:
    """Columns n, m3, m4 and complete, with n spread evenly on a log scale. The rest of the log is the follow-up.

    For `Units`, n counts units.
    """
    sizes = np.unique(np.geomspace(1, max(log.size - 1, 1), points).round().astype(np.int64))
    rows, total = [], log.size
    firsts = _first_units(log, sizes) if isinstance(log, Units) else _first_sightings(log, sizes)
    for n, r in zip(sizes.tolist(), firsts, strict=True):
        s = log.totals - r
        rows.append((n, int((r > 0).sum()), float(m4(r, s, (n, total - n))), bool(r.any() and s[r > 0].all())))
    return pd.DataFrame(rows, columns=["n", "m3", "m4", "complete"])


def _first_units(units: Units, sizes: Ints) -> Iterator[Ints]:
    r, done = np.zeros(len(units.names), dtype=np.int64), 0
    for row in np.searchsorted(units.unit, sizes):
        r, done = r + np.bincount(units.species[done:row], minlength=len(r)), row
        yield r


def _first_sightings(log: Sample, sizes: Ints) -> Iterator[Ints]:
    ends = np.cumsum(log.counts)
    whole_rows, done = np.zeros(len(log.names), dtype=np.int64), 0
    for n in sizes:
        row = int(np.searchsorted(ends, n))
        whole_rows += np.bincount(log.species[done:row], log.counts[done:row], len(log.names)).astype(np.int64)
        done, r = row, whole_rows.copy()
        r[log.species[row]] += n - (ends[row] - log.counts[row])
        yield r
