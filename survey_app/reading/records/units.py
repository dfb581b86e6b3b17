"""Which sample unit each entry belongs to."""

import numpy as np

from survey_app.options import NO_COLUMN, Options
from survey_app.phrases import quoted
from survey_app.reading.layout.table import combine
from survey_app.reading.records.extraction import Values
from survey_app.survey import Ints


def sample_units(values: Values, options: Options) -> tuple[Ints, str | None]:
    """Each entry's sample unit, and what a unit is."""
    entries, roles, table = values.entries, values.entries.roles, values.entries.table
    keys: dict[str, Ints] = {}
    if options.unit is not None:
        if options.unit.casefold() != NO_COLUMN:
            chosen = table.column(table.require(options.unit))
            keys[quoted(chosen.name)] = entries.of(chosen)
    elif roles.layout == "species-columns":
        keys["row of the table"] = entries.row
    elif roles.portal and (columns := [c for c in table.keyed(roles.portal.unit) if table.fill[c]]):
        ids = np.zeros(len(entries.row), dtype=np.int64)
        for place, column in reversed(list(enumerate(columns))):
            own = entries.of(table.column(column))
            ids = np.where(own > 0, own * len(columns) + place, ids)
        if (ids == 0).any():
            site = entries.of(values.site) if values.site else np.zeros_like(ids)
            ids = np.where(ids > 0, ids, -1 - combine(site, values.timing.days.astype(np.int64)))
        keys["checklist or sampling event"] = ids
    else:
        if roles.layout == "species-rows" or roles.unit_sizes:
            keys["column of the table"] = entries.column
        keys |= {quoted(part.name): entries.of(part) for part in (values.site, roles.visit) if part and not part.across}
        if values.timing.date and not values.timing.date.across:
            keys["day"] = values.timing.days.astype(np.int64)
    if not keys:
        return np.full(len(entries.row), -1), None
    return combine(*keys.values()), "combination of " * (len(keys) > 1) + " and ".join(keys)
