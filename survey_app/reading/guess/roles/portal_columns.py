"""The roles of a known export's columns, from its description in portals/."""

import re
from collections.abc import Callable
from dataclasses import replace

import numpy as np
import pyarrow as pa

from survey_app.model.numbering import ranked
from survey_app.model.survey import Mask, Notice
from survey_app.phrases import listed, quoted
from survey_app.reading.cells.cell_numbers import numbers_in
from survey_app.reading.cells.cell_words import MISSING
from survey_app.reading.cells.grid import Kind
from survey_app.reading.guess.profiling.name_sources import join_genus
from survey_app.reading.guess.roles.time_and_place import chosen_column, with_context, with_role
from survey_app.reading.portals.known_exports import Columns, Portal
from survey_app.reading.recipe import Recipe, is_none
from survey_app.reading.tables.column_roles import ColumnRoles
from survey_app.reading.tables.table import Field, Table
from survey_app.reading.words.role_words import NAMING, Role, role_of
from survey_app.taxa.spelling import higher_taxon, is_latin

# A template may put a translation, a description and a note of what is required under its header.
_TEMPLATE_ROWS = 3
# One text where numbers or dates belong may be a slip in a sighting. A row with this many such signs is a header.
_HEADER_SIGNS = 2
# A recorder's name, if any, stands before the date. A Song Meter may put its channel between them, as in
# POND_0+1_20250501 or POND__0__20250501.
_RECORDER = re.compile(r"(.*?)(?<!_)(?:_+0\+1|__+[01])?_+\d{8}[_$]\d{6}")
_ABOVE_SPECIES = (
    "(?:sub|super|infra|parv|epi)?-?(?:kingdom|phylum|division|class|order|family|tribe|genus|section|series"
    "|reino|filo|clase|classe|orden|ordem|ordre|fam[ií]lia|famille|tribu|g[eéê]nero|genre)"
)
# The standard leaves the type free. A blank one is taken as individuals, and a density such as "per m2" is not.
_INDIVIDUALS = (
    rf"|{MISSING}|(?:(?:number|no\.?|count|n[uú]mero|nombre) ?(?:of|de|d') ?)?"
    r"(?:ind\.?|individuals?|indiv[ií]duos?|individus?|individuen|organisms?|specimens?|exemplaren|stems?)(?: ?count)?"
    r"|counts?|abundance"
)
_EXAMPLES = 3


def read_export(table: Table, portal: Portal, recipe: Recipe) -> tuple[Table, ColumnRoles]:
    """The table as it is to be counted and its columns' roles."""
    species = chosen_column(table, recipe.species, []) or _names(table, portal)
    assert species is not None  # `portal_of` has found one of the description's species columns
    if (again := _header_again(table, species)).any():
        again |= table.skipped.get("repeated_header", False)
        table = replace(table, skipped={**table.skipped, "repeated_header": again})
    notices = [Notice("known_export", f"{table.place} was read as an export from {portal.name}.")]
    if portal.separator:
        species = _first_listed(table, species, portal.separator, notices)
    if recipe.count is not None:
        counts = [] if is_none(recipe.count) else [table.require(recipe.count)]
    elif portal.quantity and _filled(table, (*portal.count, portal.quantity[0])):
        table, counts, doubts = _occurrence_counts(table, portal, species, recipe)
        notices += doubts
    elif portal.added_count:
        numeric = table.columns_of_kind(Kind.NUMBER)
        counts = [column for column in with_role(table, Role.COUNT) if column in numeric][:1]
    else:
        counts = _filled(table, portal.count)[:1]
    guess = with_context(table, ColumnRoles("log", species, counts), recipe, exported=True)
    return table, replace(
        guess,
        visit=None,
        date=chosen_column(table, recipe.date, [_first(table, portal.date), guess.date]),
        time=chosen_column(table, recipe.time, [_first(table, portal.time), guess.time] if portal.time else []),
        site=chosen_column(table, recipe.site, [_sites(table, portal, guess.site)]),
        portal=_with_rules_that_apply(table, portal),
        notices=notices + guess.notices,
    )


def _with_rules_that_apply(table: Table, portal: Portal) -> Portal:
    """A download of nothing but fossils is a study of fossils, so the rules that would leave none are dropped."""
    outside = ~table.data_rows
    for rule in portal.rules:
        if rule.out_of_scope and (column := _first(table, (rule.column,))):
            outside |= column.matches(rule.pattern)
    if not outside.all():
        return portal
    return replace(portal, rules=tuple(rule for rule in portal.rules if not rule.out_of_scope))


def _has_a_value(table: Table, column: int) -> Mask:
    return (table.body.text_kinds[table.body.codes[:, column]] > Kind.MISSING) & table.data_rows


def _filled(table: Table, names: Columns) -> list[int]:
    """Those of these columns that hold anything but NA."""
    return [column for column in table.keyed(names) if _has_a_value(table, column).any()]


def _first(table: Table, names: Columns) -> Field | None:
    return chosen_column(table, None, _filled(table, names))


def _first_filled_in_each_row(table: Table, names: Columns, join: Callable[[str, str], str]) -> Field | None:
    """For each row, the first of these columns that is filled. It is named after the first that the table has.

    A name such as "genus+specificepithet" stands for two columns, whose cells `join` puts together.
    """
    merged = None
    for name in names:
        if merged is not None and merged.index.all():
            break
        headers = name.split("+")
        parts = [table.column(column) for column in table.keyed(headers)]
        if len(parts) != len(headers):
            continue
        column = parts[0]
        if len(parts) > 1:
            column = replace(column.combined(parts[1], join), name=f"{column.name} + {parts[1].name}")
        if name != names[-1] and column.matches("(?-i:NA)").any():  # as R writes a blank
            column = column.rewritten(lambda text: "" if text == "NA" else text)
        if merged is None or not merged.index.any():
            merged = column
        else:
            merged = merged.combined(column, lambda first, other: first or other)
    return merged


def _names(table: Table, portal: Portal) -> Field | None:
    """The species. Where a column gives the rank, "Carex L." is known to be a genus, and no binomial."""
    names, rank = _first_filled_in_each_row(table, portal.species, join_genus), _first(table, portal.rank)
    if names is None or rank is None or not (above := rank.matches(_ABOVE_SPECIES)).any():
        return names
    marks = Field(rank.name, above.astype(np.int32), Field.of("", ["above species"]).values)
    return names.combined(marks, lambda name, mark: higher_taxon(name) if mark else name)


def _first_listed(table: Table, species: Field, separator: str, notices: list[Notice]) -> Field:
    """A row holds one species, and a list of two would count as a third."""
    several = species.matches(f".+{re.escape(separator)}.+") & table.data_rows
    if not several.any():
        return species
    message = (
        f"{table.place}: where a cell lists several species, only the first was counted "
        f"({_example_cells(table, species, several)}). Give each of the others a row of its own."
    )
    notices.append(Notice("several_species", message, warning=True))
    return species.rewritten(lambda names: names.partition(separator)[0].strip())


def _sites(table: Table, portal: Portal, guess: Field | None) -> Field | None:
    """A recording is named with its folders, because recorders on one schedule give their files the same names."""
    plain = tuple(name for name in portal.site if "+" not in name)
    if guess and not _filled(table, plain):  # a hand-made sheet's Plot column says more than its coordinates
        return guess
    site = _first_filled_in_each_row(table, portal.site, lambda north, east: f"{north} {east}".strip())
    if files := _first(table, portal.recorder):
        names = files.rewritten(lambda name: found[1] if (found := _RECORDER.match(name)) else "")
        site = Field("recorder", names.index, names.values)
    elif site is None or not site.index.any():
        return None
    if identifiers := _first(table, portal.site_id):
        site = _told_apart(site, identifiers)
    for column in reversed(_filled(table, portal.folders)):
        site = site.combined(table.column(column), lambda inner, folder: "/".join(filter(None, (folder, inner))))
    return site if site.index.any() else None


def _told_apart(site: Field, identifiers: Field) -> Field:
    """Many observers call a place Home. A name that several places share gets each one's identifier."""
    pairs, _ = ranked(site.index.astype(np.int64) * len(identifiers.values) + identifiers.index)
    names, places = np.divmod(pairs, len(identifiers.values))
    is_shared = np.bincount(names[places > 0]) > 1
    shared = set(site.values.take(np.flatnonzero(is_shared)).to_pylist())
    if not shared:
        return site

    def label(name: str, identifier: str) -> str:
        return f"{name} ({identifier})".strip() if name in shared and identifier else name

    return replace(site.combined(identifiers, label), name=f"{site.name} + {identifiers.name}")


def _header_again(table: Table, species: Field) -> Mask:
    """Where exports were pasted one under another, or a template repeats its header in other words."""
    column = table.labels.index(species.name.partition(" + ")[0])
    again = table.column(column).matches(re.escape(table.labels[column]))
    values = (Kind.NUMBER, Kind.DATE, Kind.MARK)
    for row, kinds in enumerate(table.body.kinds(slice(min(_TEMPLATE_ROWS, table.height - 1)))):
        role = role_of(species.text(row))
        signs = ((table.share(*values) > 0) & (kinds == Kind.TEXT)).sum() + (role in NAMING)
        if signs < _HEADER_SIGNS or np.isin(kinds, values).any() or (is_latin(species.text(row)) and role is None):
            break
        again[row] = True
    return again


def _occurrence_counts(
    table: Table, portal: Portal, species: Field, recipe: Recipe
) -> tuple[Table, list[int], list[Notice]]:
    """The table with each row's count in one column, that column, and what the user should know.

    A row counts its individualCount, or else its organismQuantity if that is of individuals or is 0, or else 1.
    """
    assert portal.quantity
    counts = _filled(table, portal.count)
    amounts, units = _filled(table, portal.quantity[:1]), _filled(table, portal.quantity[1:])
    column, notices = (counts + amounts)[0], []
    cells = table.body.codes[:, column]
    unknown = table.data_rows & (~_has_a_value(table, column) if counts else True)
    measured = np.zeros(table.height, dtype=bool)
    if amounts:
        amount, given = table.column(amounts[0]), unknown & _has_a_value(table, amounts[0])
        if units:
            is_zero = numbers_in(table.body, amounts)[:, 0] == 0
            measured = given & ~is_zero & ~table.column(units[0]).matches(_INDIVIDUALS)
        cells = np.where(given & ~measured, table.body.codes[:, amounts[0]], cells)
        unknown &= ~given | measured
        if measured.any() and not recipe.incidence:
            message = (
                f"{table.place}: {quoted(amount.name)} does not count individuals in "
                f"{_example_cells(table, amount, measured)}, so each such row is one sighting (--count, --incidence)."
            )
            notices.append(Notice("unused_numbers", message, warning=True))
    # An occurrence is a presence, so a blank is 1 even in a table that also holds zeros.
    present = unknown & (species.index > 0)
    if (blank := present & ~measured).any():
        message = f"blank or missing counts were read as 1 ({_example_cells(table, table.column(column), blank)})."
        notices.append(Notice("blank_count", f"{table.place}: {message}"))
    body, cells = table.body, np.where(present, len(table.body.texts), cells)
    if not np.array_equal(cells, body.codes[:, column]):
        body = replace(body.with_texts(pa.array(["1"], body.texts.type)), codes=body.codes.copy())
        body.codes[:, column] = cells
    return replace(table, body=body), [column], notices


def _example_cells(table: Table, source: Field, which: Mask) -> str:
    rows = np.flatnonzero(which)
    return listed((table.cell(source, row) for row in rows[:_EXAMPLES].tolist()), _EXAMPLES, len(rows))
