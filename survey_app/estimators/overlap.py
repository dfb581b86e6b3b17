"""How alike groups are in their species."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from survey_app.estimators.inputs import whole_counts
from survey_app.model.survey import Floats, Ints, SurveyError


def similarity(table: pd.DataFrame | Mapping[Any, Mapping[Any, Any]], units: Ints | None = None) -> pd.DataFrame:
    """How alike each pair of groups is in its species. It needs two groups or more, each with a sighting.

    `group` and `other` are a pair's labels, and `shared` is the species seen in both. With b and c seen in just one,
    `jaccard` is shared/(shared + b + c) and `sorensen` is 2·shared/(2·shared + b + c). `bray_curtis` is
    2·Σ min(x, y)/Σ(x + y), a similarity. `chao_jaccard` (Chao et al. 2005) and `shared_estimated` (Pan et al. 2009)
    allow for shared species that were missed.

    Parameters
    ----------
    table : DataFrame or mapping of mappings
        Counts, with a row for each group and a column for each species. A blank counts as 0.
    units : array-like, optional
        Each group's number of sample units. Each count is then the number of them that hold the species.

    Examples
    --------
    >>> from survey_app import similarity
    >>> pairs = similarity({"Wood": {"Wren": 3, "Robin": 2, "Jay": 1}, "Hedge": {"Wren": 1, "Robin": 4, "Linnet": 2}})
    >>> pairs[["group", "other", "shared", "jaccard"]]
      group  other  shared  jaccard
    0  Wood  Hedge       2      0.5
    """
    names, counts = _checked(table)
    sizes = counts.sum(1) if units is None else np.asarray(units, dtype=float)
    if sizes.shape != (len(counts),) or (sizes < counts.max(1)).any():
        raise SurveyError("units must give each group's number of sample units, at least its largest incidence.")
    rows = [_against_later(counts[i:], sizes[i:]) for i in range(len(counts) - 1)]
    group, other = np.triu_indices(len(counts), 1)
    columns = {key: np.concatenate([row[key] for row in rows]) for key in rows[0]}
    return pd.DataFrame({"group": names[group], "other": names[other], **columns})


def _checked(table: pd.DataFrame | Mapping[Any, Mapping[Any, Any]]) -> tuple[pd.Index, Floats]:
    shape = "Give a row for each group and a column for each species, with the groups' names as the index."
    try:
        if isinstance(table, Mapping):
            table = pd.DataFrame([dict(row) for row in table.values()], index=list(table))
        frame = pd.DataFrame(table)
        values = frame.astype(float).fillna(0).to_numpy()
    except (TypeError, ValueError):
        raise SurveyError(f"The table must hold only counts. {shape}") from None
    if len(frame) < 2:
        raise SurveyError(f"Similarity needs two groups or more. {shape}")
    for name, row in zip(frame.index, values, strict=True):
        if not whole_counts(row, f"counts of group {name!r}").any():
            raise SurveyError(f"Group {name!r} holds no sightings. Leave it out.")
    return frame.index.to_flat_index(), values


def _against_later(counts: Floats, sizes: Floats) -> dict[str, Any]:
    """The first row against each of the others. Only its own species can be shared."""
    richness, totals, own = np.count_nonzero(counts, axis=1), counts.sum(1), counts[0] > 0
    y = counts[1:, own]
    x = counts[0, own] * (y > 0)
    shared, both, a = np.count_nonzero(y, axis=1), richness[0] + richness[1:], (sizes - 1) / sizes
    u, v = _shared_share(x, y, totals[0], a[1:]), _shared_share(y, x, totals[1:], a[0])
    return {
        "shared": shared,
        "jaccard": shared / (both - shared),
        "sorensen": 2 * shared / both,
        "bray_curtis": 2 * np.minimum(x, y).sum(1) / (totals[0] + totals[1:]),
        "chao_jaccard": u * v / np.where(shared, u + v - u * v, 1),
        "shared_estimated": shared + _shared_unseen(x, y, a[0], a[1:]),
    }


def _shared_share(x: Floats, y: Floats, total: Floats, a: Floats) -> Floats:
    """The share of x's community that belongs to shared species (Chao et al. 2005, Ecol. Lett. 8:148–159).

    It is (Σx + a·f1/(2·f2)·Σ x[y = 1]) / total, and at most 1. f1 and f2 count the shared species that y saw once and
    twice, with f2 at least 1. Chao–Jaccard is UV/(U + V − UV) of the two shares.
    """
    missed = a * (y == 1).sum(1) / (2 * np.maximum((y == 2).sum(1), 1)) * (x * (y == 1)).sum(1)
    return np.minimum((x.sum(1) + missed) / total, 1)


def _shared_unseen(x: Floats, y: Floats, a: Floats, b: Floats) -> Floats:
    """Chao1-shared less the shared species seen (Pan, Chao and Foissner 2009, JABES 14:452–468).

    It is a·f1+²/(2·f2+) + b·f+1²/(2·f+2) + ab·f11²/(4·f22), where f1+ shared species were seen once in x, and so on.
    If any of the three f2 is 0, every term takes its bias-corrected form f1(f1 − 1)/(f2 + 1), as in SpadeR.
    """
    once, twice = (np.array([(x == k).sum(1), (y == k).sum(1), ((x == k) & (y == k)).sum(1)]) for k in (1, 2))
    corrected = (twice == 0).any(0)
    terms = once * (once - corrected) / (twice + corrected)
    return a * terms[0] / 2 + b * terms[1] / 2 + a * b * terms[2] / 4


def clustered_order(similar: Floats) -> Ints:
    """The order of a square table of similarities that puts like groups side by side, by average linkage."""
    from scipy.cluster.hierarchy import leaves_list, linkage  # slow to import, and only a heat map needs it

    distances = np.maximum(1 - similar[np.triu_indices(len(similar), 1)], 0)
    return leaves_list(linkage(distances, "average", optimal_ordering=True))
