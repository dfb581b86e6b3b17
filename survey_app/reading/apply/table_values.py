"""The values of all of a survey's tables, each under the corrections that name it."""

from dataclasses import replace

from survey_app.model.survey import SurveyError
from survey_app.options import Options
from survey_app.phrases import listed, quoted
from survey_app.reading.apply.pooling import Pool
from survey_app.reading.apply.records.extraction import read_entries
from survey_app.reading.apply.records.ledger import Entries
from survey_app.reading.cells.cell_references import Place, on_table, prefix_of, rows_named
from survey_app.reading.cells.sources import as_label
from survey_app.reading.tables.chosen_table import ChosenTable


def _places(chosen_tables: list[ChosenTable]) -> list[Place]:
    return [(chosen.file or chosen.sheet.name, chosen.sheet.name) for chosen in chosen_tables]


def pool_of(chosen_tables: list[ChosenTable]) -> Pool:
    return Pool.of(_places(chosen_tables), [chosen.phase for chosen in chosen_tables])


def table_values(chosen_tables: list[ChosenTable], options: Options, prefer_day_first: bool = True) -> list[Entries]:
    """Each table's entries with their values, after the corrections that name that table.

    One day's file may be dated 04/12, and cannot say which is the month. Another, dated 11/15, settles it for both.
    """
    _check_row_references(chosen_tables, options)
    _check_cell_references(_places(chosen_tables), options)
    tables = _values(chosen_tables, options, prefer_day_first)
    for wanted, refusal in tables[0].unmatched.items():
        if all(wanted in entries.unmatched for entries in tables):
            raise SurveyError(refusal)
    orders = {entries.day_first for entries in tables} - {None}
    if len(orders) == 1 and any(entries.ambiguous_date for entries in tables):
        return _values(chosen_tables, replace(options, day_first=orders.pop()), prefer_day_first)
    return tables


def _values(chosen_tables: list[ChosenTable], options: Options, prefer_day_first: bool) -> list[Entries]:
    places, pool = _places(chosen_tables), pool_of(chosen_tables)
    tables = []
    for chosen, place, name, pooled in zip(chosen_tables, places, pool.names, pool.pooled, strict=True):
        skip, keep = on_table(options.skip_row, place, places), on_table(options.keep_row, place, places)
        table_options = replace(chosen.options(options), skip_row=skip, keep_row=keep, date=chosen.recipe.date)
        file, sheet = place
        origin = {"file": as_label(file), "sheet": as_label(sheet)}
        if pooled:
            origin["site"] = name
        prefix = prefix_of(place, places)
        tables.append(read_entries(chosen, table_options, prefer_day_first, prefix, origin))
    return tables


def _check_row_references(chosen_tables: list[ChosenTable], options: Options) -> None:
    """A row to leave out or to keep must be in some table. Otherwise the correction would be ignored in silence."""
    places = _places(chosen_tables)

    def names_a_row(reference: str) -> bool:
        return any(
            rows_named(on_table([reference], place, places), chosen.table.body.rows).any()
            for place, chosen in zip(places, chosen_tables, strict=True)
        )

    for flag, references in (("--skip-row", options.skip_row), ("--keep-row", options.keep_row)):
        for reference in references:
            if names_a_row(reference):
                continue
            spans = (
                f"{chosen.table.place} has rows {rows[0]} to {rows[-1]}"
                for chosen in chosen_tables
                if len(rows := chosen.table.body.rows)
            )
            raise SurveyError(
                f"{quoted(reference)} names no filled row under the header: {listed(spans, 3)}. Choose among "
                f"them ({flag})."
            )


def _check_cell_references(places: list[Place], options: Options) -> None:
    """A corrected cell must be in one table only: among several sheets, B3=5 must be written as May!B3=5."""
    for correction in options.set_cell:
        meant = [place for place in places if on_table([correction], place, places)]
        if len(meant) < 2:
            continue
        example = prefix_of(meant[0], places) + on_table([correction], meant[0], places)[0]
        raise SurveyError(
            f"Several tables are read, so the correction {quoted(correction)} must name its own, as in {example} "
            "(--set-cell)."
        )
