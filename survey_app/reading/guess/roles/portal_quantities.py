"""How many individuals each Darwin Core occurrence stands for."""

import re
from dataclasses import replace

import numpy as np
import pyarrow as pa

from survey_app.model.survey import Mask, Notice
from survey_app.phrases import listed, quoted, quoted_list
from survey_app.reading.cells.cell_numbers import parse_numbers
from survey_app.reading.cells.cell_words import MISSING
from survey_app.reading.cells.grid import Codes, Kind
from survey_app.reading.portals.known_exports import Columns, Portal
from survey_app.reading.recipe import Recipe
from survey_app.reading.tables.table import Field, Table
from survey_app.reading.words.role_words import Role, role_of, squash

# The standard leaves the type free. A blank one is taken as individuals, and a density such as "per m2" is not.
_INDIVIDUALS = (
    rf"|{MISSING}|(?:(?:number|no\.?|count|n[uú]mero|nombre) ?(?:of|de|d') ?)?"
    r"(?:ind\.?|individuals?|indiv[ií]duos?|individus?|individuen|organisms?|specimens?|exemplaren|stems?)(?: ?count)?"
    r"|counts?|abundance"
)
# Terms of the standard, and of GBIF, that hold whole numbers and are no counts.
_NUMERIC_TERMS = re.compile(
    r".*(?:id|key|inmeters|dayofyear|accuracy|precision|latitude|longitude|date|time|year|code|remarks)"
    r"|(?:catalog|record|field)number|othercatalognumbers|sample(?:size(?:value)?)?|samplingeffort|(?:verbatim|geodetic).*"
)
# A column may hold counts if this share of its filled cells are whole numbers. The rest may be marks such as "c. 20".
_WHOLE_SHARE = 0.8
_EXAMPLES = 3


def occurrence_counts(
    table: Table, portal: Portal, species: Field, recipe: Recipe
) -> tuple[Table, list[int], list[Notice]]:
    """The table with each row's count in one column, that column (or none), and what the user should know.

    A row counts its individualCount, or else its organismQuantity if that is of individuals or is 0, or else 1.
    """
    assert portal.quantity
    counts = _used_columns(table, portal.count)
    amounts, units = _used_columns(table, portal.quantity[:1]), _used_columns(table, portal.quantity[1:])
    if not counts and not amounts:
        return table, *_nonstandard_count_column(table)
    column, notices = (counts + amounts)[0], []
    cells = table.body.codes[:, column].copy()
    unknown = ~_filled(table, counts[0]) if counts else np.ones(table.height, dtype=bool)
    unknown &= table.data_rows
    measured = np.zeros(table.height, dtype=bool)
    if amounts:
        amount = table.column(amounts[0])
        given = unknown & _filled(table, amounts[0])
        usable = parse_numbers(amount.values, table.body.delimiter).values[amount.index] == 0
        if units:
            usable |= table.column(units[0]).matches(_INDIVIDUALS)
        else:
            usable[:] = True
        cells = np.where(given & usable, table.body.codes[:, amounts[0]], cells)
        unknown, measured = unknown & ~(given & usable), given & ~usable
        if measured.any() and not recipe.incidence:
            message = (
                f"{table.place}: {quoted(amount.name)} does not count individuals in "
                f"{example_cells(table, amount, measured)}, so each such row is one sighting (--count, --incidence)."
            )
            notices.append(Notice("unused_numbers", message, warning=True))
    # An occurrence is a presence, so a blank is 1 even in a table that also holds zeros.
    present = unknown & (species.index > 0)
    if (blank := present & ~measured).any():
        message = f"blank or missing counts were read as 1 ({example_cells(table, table.column(column), blank)})."
        notices.append(Notice("blank_count", f"{table.place}: {message}"))
    return _with_counts(table, column, cells, ones=present), [column], notices


def _filled(table: Table, column: int) -> Mask:
    return (table.body.text_kinds[table.body.codes[:, column]] > Kind.MISSING) & table.data_rows


def _used_columns(table: Table, names: Columns) -> list[int]:
    return [column for column in table.keyed(names) if _filled(table, column).any()]


def example_cells(table: Table, source: Field, which: Mask) -> str:
    rows = np.flatnonzero(which)
    return listed((table.cell(source, row) for row in rows[:_EXAMPLES].tolist()), _EXAMPLES, len(rows))


def _with_counts(table: Table, column: int, cells: Codes, ones: Mask) -> Table:
    """The table with these `cells` in a column, and a 1 in the rows that `ones` marks."""
    body = table.body
    cells = np.where(ones, len(body.texts), cells)
    if np.array_equal(cells, body.codes[:, column]):
        return table
    codes = body.codes.copy()
    codes[:, column] = cells
    return replace(table, body=replace(body.with_texts(pa.array(["1"], body.texts.type)), codes=codes))


def _nonstandard_count_column(table: Table) -> tuple[list[int], list[Notice]]:
    """A hand-made sheet may keep its counts under a header of its own, which must not be passed over in silence."""
    possible = []
    for column, label in enumerate(table.labels):
        may_count = role_of(label) in (Role.COUNT, Role.NUMBER, Role.TOTAL, None)
        if may_count and not _NUMERIC_TERMS.fullmatch(squash(label)) and _holds_whole_numbers(table, column):
            possible.append(column)
    headed = [column for column in possible if role_of(table.labels[column]) is Role.COUNT]
    if len(headed) == 1:
        message = (
            f"{table.place} has no individualCount, so the counts were taken from {quoted(table.labels[headed[0]])}"
        )
        return headed, [Notice("guessed_count", f"{message} (--count).")]
    if not possible:
        return [], []
    message = (
        f"{table.place} has no individualCount, so each row is one sighting. If the counts are in "
        f"{quoted_list(table.labels[column] for column in headed or possible)}, choose the column (--count)."
    )
    return [], [Notice("unused_numbers", message, warning=True)]


def _holds_whole_numbers(table: Table, column: int) -> bool:
    filled = _filled(table, column)
    return bool(filled.any() and table.column(column).matches(r"\d+(\.0+)?")[filled].mean() >= _WHOLE_SHARE)
