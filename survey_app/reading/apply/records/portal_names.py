"""What a known export or a table of species tells about the names, beyond their spelling."""

import numpy as np

from survey_app.options import Options
from survey_app.reading.apply.records.extraction import Values
from survey_app.taxa.spelling import key


def names_are_checked(tables: list[Values], options: Options) -> bool:
    """Whether every name is a scientific one from a portal's own taxonomy."""
    portals = [values.entries.roles.portal for values in tables]
    return options.species is None and all(portal and portal.checked_names for portal in portals)


def scientific_names(tables: list[Values], options: Options) -> dict[str, str]:
    """Each code or common name that a table of species or an export gives a scientific name for."""
    names: dict[str, str] = {}
    renamed = {key(old) for old, _ in options.rename}  # a rename comes before a table of species
    for values in tables:
        names |= {code: name for code, name in values.entries.roles.full_names.items() if key(code) not in renamed}
    if options.species is not None:  # the user has chosen which column's names to count
        return names
    for values in tables:
        table, portal, species = values.entries.table, values.entries.roles.portal, values.species
        for column in table.keyed(portal.common if portal else ()):
            common = table.column(column)
            if common.line != species.line:
                rows = np.unique(common.index, return_index=True)[1].tolist()
                names |= {common.text(row): species.text(row) for row in rows if common.index[row]}
    return names
