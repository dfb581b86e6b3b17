"""What a known export or a table of species tells about the names, beyond their spelling."""

import numpy as np

from survey_app.options import Options
from survey_app.reading.apply.records.ledger import Entries
from survey_app.taxa.spelling import key


def names_are_checked(tables: list[Entries], options: Options) -> bool:
    """Whether every name is a scientific one from a portal's own taxonomy."""
    portals = [entries.roles.portal for entries in tables]
    return options.species is None and all(portal and portal.checked_names for portal in portals)


def scientific_names(tables: list[Entries], options: Options) -> dict[str, str]:
    """Each code or common name that a table of species or an export gives a scientific name for."""
    names: dict[str, str] = {}
    renamed = {key(old) for old, _ in options.rename}  # a rename comes before a table of species
    for entries in tables:
        names |= {code: name for code, name in entries.roles.full_names.items() if key(code) not in renamed}
    if options.species is not None:  # the user has chosen which column's names to count
        return names
    for entries in tables:
        table, portal, species = entries.table, entries.roles.portal, entries.species
        for column in table.keyed(portal.common if portal else ()):
            common = table.column(column)
            if common.line != species.line:
                rows = np.unique(common.index, return_index=True)[1].tolist()
                names |= {common.text(row): species.text(row) for row in rows if common.index[row]}
    return names
