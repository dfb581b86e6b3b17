"""Table to roles: the layout, and where its species and counts are."""

import numpy as np

from survey_app.options import Options
from survey_app.reading.files import limits
from survey_app.reading.files.grid import matches
from survey_app.reading.layout.count_columns import CountColumns
from survey_app.reading.layout.matrices import describe_samples, mark_totals, samples_in_rows
from survey_app.reading.layout.roles import Roles, describe_choice, find_context
from survey_app.reading.layout.species_column import (
    find_species_column,
    only_text_column,
    point_out_rivals,
    species_across,
    with_genus,
)
from survey_app.reading.layout.table import Field, Table, combine
from survey_app.reading.names.spelling import key


def find_roles(table: Table, options: Options) -> Roles:
    numbers = CountColumns(table)
    layout = options.layout or table.layout
    column = find_species_column(table, options, numbers)
    if layout == "species-columns" or (not layout and not options.species and species_across(table, column, numbers)):
        roles = samples_in_rows(table, numbers, options, guessed=not layout)
    else:
        roles = _species_in_rows(table, column, numbers, options, layout)
    if not table.verbatim:
        mark_totals(table, roles, numbers, options)
    return roles


def _species_in_rows(
    table: Table, column: int | None, numbers: CountColumns, options: Options, layout: str | None
) -> Roles:
    guessed = column is None
    if column is None:
        column = only_text_column(table, numbers)
    if column is None:
        names = [f"Species {row + 1}" for row in range(table.height)]
        roles = Roles("tally", Field.of("row numbers", names), guessed=True)
        roles.doubt(
            "no_names",
            f"{table.place} holds no names, so each row was read as one species' count. If the first number is the "
            "number of sample units, read it as incidence (--incidence). If the numbers are species codes, choose "
            "the species column (--species).",
        )
    else:
        roles = Roles("log", with_genus(table, column), guessed=guessed)
        if guessed and table.width > 1:
            roles.doubt("guessed_species", describe_choice(table, "species", roles.species, "--species, --layout"))
        elif not options.species:
            point_out_rivals(table, column, roles)
    limits.check_spellings(table.place, len(roles.species.values))
    find_context(table, roles, options)
    numbers.set_aside(roles, column)
    listed_once = _listed_once(table, roles)
    numbers.choose(roles, options, many=layout == "species-rows" or (layout != "log" and listed_once))
    # A log may count males and females in columns of their own, and keeps its order all the same.
    if (len(roles.counts) > 1 and (listed_once or layout == "species-rows")) or (roles.phase and roles.phase.across):
        phases = set(roles.phase.index[roles.counts]) if roles.phase and roles.phase.across else set()
        roles.layout = "tally" if len(phases) == len(roles.counts) else "species-rows"
    elif roles.counts and (
        layout in ("tally", "species-rows") or (not layout and listed_once and not _all_ones(table, roles))
    ):
        roles.layout = "tally"
    if roles.layout != "log" and not table.verbatim:
        describe_samples(table, roles, numbers, options, nameless=column is None)
    return roles


def _listed_once(table: Table, roles: Roles) -> bool:
    """Whether each species has one row for each site, visit and phase, as in a tally. A few slips are allowed."""
    if roles.date and roles.date.matches(r"\d{4}.+|.*\D.*|\d{5,}").any():
        return False
    rows = table.data_rows & ~roles.species.matches("")
    if not rows.any():
        return False
    context = [part for part in (roles.site, roles.visit, roles.date) if part]
    parts = [roles.species.rewritten(key)]
    parts += [part.filled_down(part.index == 0) for part in (*context, roles.phase) if part]
    cells = combine(*(part.index[rows].astype(np.int64) for part in parts))
    return bool(len(np.unique(cells)) >= (0.95 if context else 0.8) * rows.sum())


def _all_ones(table: Table, roles: Roles) -> bool:
    """A short log of single sightings may hold few repeats, yet it is no tally."""
    ones = bool(matches(table.column(roles.counts[0]).values, r"|1(\.0)?").all())
    return ones and len(roles.species.values) - 1 < int(np.count_nonzero(roles.species.index))
