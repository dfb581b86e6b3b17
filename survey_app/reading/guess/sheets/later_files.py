"""The choices and guesses that reach a further file. Most were made for the first, which may look different."""

from dataclasses import replace
from typing import Any

import numpy as np

from survey_app.options import Options
from survey_app.reading.cells.grid import Kind
from survey_app.reading.cells.sources import Sheet
from survey_app.reading.guess.sheets.sheet_names import has_sheet
from survey_app.reading.tables.chosen_table import ChosenTable


def for_follow_up(options: Options, sheets: list[Sheet], first: list[ChosenTable]) -> Options:
    """Without the sheets that this file lacks, and without a header row that holds something else here."""
    if has_sheet(sheets, options.follow_up_sheet):
        options = replace(options, sheet=options.follow_up_sheet)
    options = replace(options, pool_sheet=tuple(name for name in options.pool_sheet if has_sheet(sheets, name)))
    if not has_sheet(sheets, options.sheet):
        options = replace(options, sheet=None)
    if options.header_row:
        headers = {text for chosen in first for text in _row(chosen.sheet, options.header_row)}
        if not any(headers & _row(sheet, options.header_row) for sheet in sheets):
            options = replace(options, header_row=None)
    return options


def columns_like(lead: ChosenTable, chosen: ChosenTable) -> dict[str, Any]:
    """The options that read a table by the columns of another file's. They are empty where it is, or should not be."""
    is_ours_or_known = any(table.table.verbatim or table.roles.portal for table in (lead, chosen))
    if lead.file == chosen.file or is_ours_or_known or lead.roles.species.across:
        return {}
    labels, is_twin = chosen.table.labels, chosen.table.labels == lead.table.labels
    columns: dict[str, Any] = {}
    header = lead.roles.species.name if is_twin else _column_of_the_same_names(lead, chosen)
    if chosen.recipe.species is None and header in labels and header != chosen.roles.species.name:
        columns["species"] = header
    has_one_count = is_twin and len(lead.roles.counts) == 1 and not lead.roles.is_matrix
    if chosen.recipe.count is None and has_one_count and chosen.roles.counts != lead.roles.counts:
        columns["count"] = labels[lead.roles.counts[0]]
    return columns


def _column_of_the_same_names(lead: ChosenTable, chosen: ChosenTable) -> str | None:
    """Where a table shares no species with another file, the header of a column that mostly holds that file's."""
    names = set(lead.roles.species.sample())
    if chosen.roles.species.across or names.intersection(chosen.roles.species.sample()):
        return None
    for column in chosen.table.columns_of_kind(Kind.TEXT):
        texts = chosen.table.column(column).sample()
        if len(names.intersection(texts)) > max(len(texts) / 2, 1):
            return chosen.table.labels[column]
    return None


def in_phase(chosen: ChosenTable, number: int) -> ChosenTable:
    """In a follow-up, a phase column with one value throughout, such as "wet season", has nothing to add."""
    roles, phase = chosen.roles, chosen.roles.phase
    if number == 2 and phase and not phase.across and len(set(phase.index[chosen.table.data_rows]) - {0}) < 2:
        roles = replace(roles, phase=None)
    return replace(chosen, roles=roles, phase=number)


def _row(sheet: Sheet, number: int) -> set[str]:
    grid = sheet.grid
    return {text for row in np.flatnonzero(grid.rows == number).tolist() for text in grid.row(row) if text}
