"""The difference in richness per site between each pair of groups."""

import numpy as np
import pandas as pd

from survey_app.model.design import FEWEST_SITES
from survey_app.reading.words.unit_words import noun_of
from survey_app.report.groups.by_site import BySite, Tests
from survey_app.report.groups.study import places_shared

# More groups than this have too many pairs to test.
MOST_PAIRED_GROUPS = 200


def site_pairs(by_site: BySite) -> Tests | None:
    """The surest come first. Groups that are linked by shared sites or blocks are compared within those."""
    from scipy.sparse.csgraph import connected_components  # slow to import

    study = by_site.study
    if study.sites is None or not by_site.applies:
        return None
    names = by_site.groups.index[by_site.groups["sites"] >= FEWEST_SITES]
    are_rivals = study.are_rivals(list(names))
    if len(names) > MOST_PAIRED_GROUPS or not are_rivals.any():
        return None
    a, b = (ends[are_rivals] for ends in np.triu_indices(len(names), 1))
    cells = by_site.cells[by_site.cells["group"].isin(names)]
    group = names.get_indexer(cells["group"])

    block, places = _shared_places(by_site, cells)
    taxon = np.array([study.taxon_of.get(name, "") for name in names])[group]
    place = cells.groupby([places, taxon]).ngroup().to_numpy()
    shared = places_shared(group, place)
    cluster = connected_components(shared)[1]
    are_linked = cluster[a] == cluster[b]
    # With one cell of each group in a place, the residuals cannot show which group is the more variable.
    spread = group if np.trace(shared) < len(cells) else cluster[group]

    one_group = np.eye(len(names))
    parts, adjusted_for, confounded_with = [], [], []
    if are_linked.any() and (block or noun_of(study.sites.column) == "block"):
        adjusted_for.append(block or study.sites.column)
    for which, level, spreads in ((are_linked, place, spread), (~are_linked, np.zeros_like(place), group)):
        if which.any():
            model = by_site.model(cells, one_group[group], level, spreads)
            contrasts = one_group[a[which]] - one_group[b[which]]
            parts.append(model.test(contrasts).set_index(np.flatnonzero(which)))
            adjusted_for += model.allowed_for
            confounded_with += model.confounded_with(contrasts)

    table = pd.concat(parts).sort_index()
    a_is_richer, paired, sizes = table["estimate"] >= 0, are_linked & (block is None), np.bincount(group)
    table = table.assign(
        richer=names[np.where(a_is_richer, a, b)],
        poorer=names[np.where(a_is_richer, b, a)],
        estimate=table["estimate"].abs(),
        paired=paired,
        sites=np.where(paired, shared[a, b], sizes[a] + sizes[b]),
    )
    return by_site.tests(table, adjusted_for, confounded_with).of_differences()


def _shared_places(by_site: BySite, cells: pd.DataFrame) -> tuple[str | None, pd.Series]:
    """Each cell's place among the smallest that most groups share, and their header unless they are the sites.

    Where there are none, each cell is a place of its own.
    """
    for header, places in [(None, cells["site"]), *by_site.blocks.items()]:
        is_shared = cells["group"].groupby(places).transform("nunique") > 1
        mostly_shares = is_shared.groupby(cells["group"]).mean() >= 1 / 2
        if mostly_shares.mean() >= 1 / 2 or (by_site.study.is_timeline and is_shared.any()):
            return header, places[cells.index]
    return None, pd.Series(cells.index, cells.index)
