"""Rows gathered into larger parts, such as sightings into their visits, or visits into their sites."""

import numpy as np

from survey_app.model.numbering import ranked
from survey_app.survey import Ints, Units


def summed(parts: Ints, species: Ints, counts: Ints, richness: int) -> tuple[Ints, Ints, Ints]:
    """The part, the species and the total count of each species that a part holds, in order of part and species."""
    if not counts.all():
        seen = counts > 0
        parts, species, counts = parts[seen], species[seen], counts[seen]
    pairs, pair_of_row = ranked(parts * richness + species)
    return *np.divmod(pairs, max(richness, 1)), np.bincount(pair_of_row, counts).astype(np.int64)


def gathered(units: Units, site_of_unit: Ints) -> Units:
    """One unit for each site, with the summed counts of the units at that site."""
    sites, site_index = ranked(site_of_unit)
    return Units(units.names, *summed(site_index[units.unit], units.species, units.counts, len(units.names)), ids=sites)
