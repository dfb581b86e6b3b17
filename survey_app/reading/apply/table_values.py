"""The values of all of a survey's tables, each under the corrections that name it."""

from dataclasses import replace

from survey_app.model.survey import SurveyError
from survey_app.options import Options
from survey_app.phrases import listed, quoted
from survey_app.reading.apply.pooling import Pool
from survey_app.reading.apply.records.bad_cells import Faults
from survey_app.reading.apply.records.extraction import read_entries
from survey_app.reading.apply.records.ledger import Entries
from survey_app.reading.cells.cell_references import Place, on_table, prefix_of, rows_named
from survey_app.reading.cells.sources import as_label
from survey_app.reading.tables.chosen_table import ChosenTable


def table_values(chosen_tables: list[ChosenTable], options: Options, prefer_day_first: bool = True) -> list[Entries]:
    """One day's file may be dated 04/12, and cannot say which is the month. Another, dated 11/15, settles it."""
    places = [(chosen.file or chosen.sheet.name, chosen.sheet.name) for chosen in chosen_tables]
    _check_row_references(chosen_tables, places, options)
    _check_cell_references(places, options)
    tables, faults = [], Faults()
    for chosen, place in zip(chosen_tables, places, strict=True):
        skip, keep = on_table(options.skip_row, place, places), on_table(options.keep_row, place, places)
        tables.append(Entries(chosen, skip, keep, prefix_of(place, places), faults))
    pool = Pool(tables)
    for entries, (file, sheet), name, pooled in zip(tables, places, pool.names, pool.pooled, strict=True):
        origin = {"file": as_label(file), "sheet": as_label(sheet)}
        if pooled:
            origin["site"] = name
        read_entries(entries, entries.chosen.options(options), prefer_day_first, origin)
    for wanted, refusal in tables[0].unmatched.items():
        if all(wanted in entries.unmatched for entries in tables):
            raise SurveyError(refusal)
    orders = {entries.day_first for entries in tables} - {None}
    if len(orders) == 1 and any(entries.ambiguous_date for entries in tables):
        return table_values(chosen_tables, replace(options, day_first=orders.pop()))
    return tables


def _check_row_references(chosen_tables: list[ChosenTable], places: list[Place], options: Options) -> None:
    """A row to leave out or to keep must be in some table. Otherwise the correction would be ignored in silence."""
    bodies = [chosen.table.body for chosen in chosen_tables]
    for flag, references in (("--skip-row", options.skip_row), ("--keep-row", options.keep_row)):
        for reference in references:
            own = [on_table([reference], place, places) for place in places]
            if not any(rows_named(rows, body.rows).any() for rows, body in zip(own, bodies, strict=True)):
                filled = [body for body in bodies if len(body.rows)]
                spans = listed([f"{body.place} has rows {body.rows[0]} to {body.rows[-1]}" for body in filled], 3)
                raise SurveyError(
                    f"{quoted(reference)} names no filled row under the header: {spans}. Choose among them ({flag})."
                )


def _check_cell_references(places: list[Place], options: Options) -> None:
    """A corrected cell must be in one table only: among several sheets, B3=5 must be written as May!B3=5."""
    for correction in options.set_cell:
        meant = [place for place in places if on_table([correction], place, places)]
        if len(meant) > 1:
            example = prefix_of(meant[0], places) + on_table([correction], meant[0], places)[0]
            raise SurveyError(
                f"Several tables are read, so the correction {quoted(correction)} must name its own, as in {example} "
                "(--set-cell)."
            )
