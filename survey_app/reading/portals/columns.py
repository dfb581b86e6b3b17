"""The roles of a known export's columns, from its description."""

from survey_app.options import Options
from survey_app.phrases import quoted
from survey_app.reading.layout.roles import Roles, chosen, chosen_counts, find_context
from survey_app.reading.layout.species_column import join_genus
from survey_app.reading.layout.table import Table
from survey_app.reading.portals.descriptions import Portal
from survey_app.survey import Notice


def portal_roles(table: Table, portal: Portal, options: Options) -> Roles:
    species = chosen(table, options.species, [])
    if species is None:
        for name in portal.species:
            parts = [table.column(c) for c in table.keyed(tuple(name.split("+")))]
            if parts:
                found = parts[0].combined(parts[1], join_genus) if len(parts) > 1 else parts[0]
                species = species.combined(found, lambda own, other: own or other) if species else found
    assert species is not None  # each description's `needs` holds a species column
    roles = Roles("log", species, portal=portal)
    roles.notices.append(Notice("known_export", f"{table.place} was read as an export from {portal.name}."))
    find_context(table, roles, options)
    for role in ("date", "time", "site"):
        filled = [c for c in table.keyed(getattr(portal, role)) if table.fill[c]]
        if getattr(options, role) is None and (filled or role != "date"):
            setattr(roles, role, chosen(table, None, filled))
    roles.visit = None
    if options.count is not None:
        roles.counts = chosen_counts(table, options.count)
        return roles
    roles.counts = [c for c in table.keyed(portal.count) if table.fill[c]][:1]
    if not roles.counts and portal.quantity and len(pair := table.keyed(portal.quantity)) == 2 and table.fill[pair[0]]:
        if table.column(pair[1]).matches("|individuals?|count|number of individuals").all():
            roles.counts = pair[:1]
        else:
            message = f"{quoted(table.labels[pair[0]])} does not count individuals, so each row is one sighting"
            roles.doubt("unused_numbers", f"{table.place}: {message} (--count, --incidence).")
    return roles
