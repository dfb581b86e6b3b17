"""Whether a column describes what was found, such as its family or its sex, or else where and how it was sought."""

import numpy as np
import pandas as pd

from survey_app.reading.apply.records.ledger import Entries
from survey_app.reading.tables.table import Field
from survey_app.reading.words.header_meanings import describes_the_animal, meaning_of
from survey_app.reading.words.role_words import Role

# A column goes with the species if this share of them keep to one value, and there are enough to tell by.
_NEARLY_ALL, _FEWEST_SPECIES = 0.9, 3
# Entries enough to judge by.
_JUDGED = 20_000


def describes_the_records(entries: Entries, source: Field, species: Field) -> bool:
    """Choosing or grouping by such a column takes records away, and leaves every sample unit as it was."""
    if source.name == species.name or describes_the_animal(source.name):
        return True
    if entries.roles.is_matrix and not source.line and source.across == species.across:  # from a table of species
        lookup = entries.roles.species_table
        return lookup is not None and source.name in lookup.table.labels
    lookup = entries.roles.site_table
    if meaning_of(source.name) not in (None, Role.OTHER) or (lookup and source.name in lookup.table.labels):
        return False
    found = np.flatnonzero(entries.count > 0)
    found = found[:: len(found) // _JUDGED + 1]
    values = pd.Series(entries.of(source)[found]).groupby(entries.of(species)[found])
    distinct = values.nunique()[values.size() > 1]
    is_varied = len(np.unique(entries.of(source)[found])) > 1
    return is_varied and len(distinct) >= _FEWEST_SPECIES and bool((distinct == 1).mean() >= _NEARLY_ALL)
