"""Rows gathered into larger parts, such as sightings into their visits, or visits into their sites."""

import numpy as np
from scipy.sparse import coo_array

from survey_app.model.numbering import ranked
from survey_app.model.survey import Ints, Units


def summed(parts: Ints, species: Ints, counts: Ints, richness: int) -> tuple[Ints, Ints, Ints]:
    """The part, the species and the total count of each species that a part holds, in order of part and species."""
    if not counts.all():
        seen = counts > 0
        parts, species, counts = parts[seen], species[seen], counts[seen]
    # A sparse table adds up the rows that share a cell, in half the memory that sorting them would take.
    table = coo_array((counts, (parts, species)), shape=(parts.max(initial=0) + 1, richness))
    has_few_cells = table.shape[0] * richness < len(counts)
    # Either conversion adds them up. Going through a full table is quicker where it has fewer cells than the rows.
    table = coo_array(table.toarray()) if has_few_cells else table.tocsr().tocoo(copy=False)
    return table.row.astype(np.int64, copy=False), table.col.astype(np.int64, copy=False), table.data


def gathered(units: Units, site_of_unit: Ints) -> Units:
    """One unit for each site, with the summed counts of the units at that site."""
    sites, site_index = ranked(site_of_unit)
    return Units(units.names, *summed(site_index[units.unit], units.species, units.counts, len(units.names)), ids=sites)
