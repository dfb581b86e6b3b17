"""The sheets from which a report workbook opens to the same answer: its records, its design and its choices."""

import json
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from survey_app import workbook_format as book
from survey_app.options import Stage
from survey_app.reading.apply.sightings import Sightings
from survey_app.reading.apply.splitting import counts_presence_in_units
from survey_app.reading.reading import Reading
from survey_app.report.sections.what_was_counted import filters
from survey_app.report.writers.workbook import MOST_ROWS


def survey_sheets(reading: Reading) -> dict[str, pd.DataFrame]:
    """By their names. There are none if the records are more than a sheet holds. What a filter left out stays out."""
    sightings, rows = reading.sightings, reading.sightings.rows
    rows = rows[(rows["count"] > 0) | ~rows.duplicated(["unit", "group", "phase"])]
    if len(rows) >= MOST_ROWS:
        return {}
    grouping = _grouping(reading)
    sheets = {book.LOG_SHEET: _log(sightings, rows, grouping)}
    if sightings.design:
        sheets[book.UNITS_SHEET] = _units(sightings, rows)
    if sightings.species_details:
        names = pd.DataFrame(sightings.species_details).fillna("")
        sheets[book.NAMES_SHEET] = names.rename_axis(book.SPECIES).reset_index()
    settings = [(name, json.dumps(value, default=str)) for name, value in _settings(reading, grouping)]
    return sheets | {book.SETTINGS_SHEET: pd.DataFrame(settings, columns=["Setting", "Value"])}


def _grouping(reading: Reading) -> tuple[str, ...]:
    """The user's own groups of sites become a column like any other."""
    options = reading.tables[0].options(reading.options)
    return (book.GROUP, *options.grouping[1:]) if options.group else options.grouping


def _log(sightings: Sightings, rows: pd.DataFrame, grouping: tuple[str, ...]) -> pd.DataFrame:
    """A row with no species shows that its unit was surveyed."""
    species = np.where(rows["count"] > 0, rows["species"], -1)
    log: dict[str, Any] = {book.SPECIES: np.array([*sightings.naming.names, ""], dtype=object)[species]}
    log[book.COUNT] = rows["count"].to_numpy()
    if rows["phase"].any():
        log[book.PHASE] = np.where(rows["phase"] == 2, book.FOLLOW_UP, book.FIRST_SAMPLE)
    if rows["day"].notna().any():
        days = rows["day"].to_numpy().astype("datetime64[D]")
        log[book.DATE] = np.where(np.isnat(days), book.NO_DATE, days.astype(str))
    if sightings.design:
        log[book.UNIT] = sightings.design.label_column.to_numpy()[rows["unit"]]
    if (rows["visit"] >= 0).any():
        log[book.VISIT] = rows["visit"].to_numpy()
    for column, name in enumerate(grouping):
        values = np.array([*(parts[column] for parts in sightings.group_parts), ""], dtype=object)
        log[book.GROUPED_BY + name] = values[rows["group"]]
    return pd.DataFrame(log)


def _units(sightings: Sightings, rows: pd.DataFrame) -> pd.DataFrame:
    design = sightings.design
    assert design
    sizes = rows.groupby("unit")["unit_size"].first()
    ids = sizes.index.to_numpy()
    ours = pd.DataFrame({book.UNIT: design.label_column.to_numpy()[ids]})
    if sizes.max() > 1:
        ours[book.SIZE] = sizes.to_numpy()
    if effort := design.effort:
        ours[book.EFFORT] = effort.amounts[ids]
        if effort.starts is not None and effort.ends is not None:
            ours[book.START], ours[book.END] = effort.starts[ids], effort.ends[ids]
    # The attributes go by their place, since a user's header may be one of ours.
    return pd.concat([ours, design.attributes.iloc[ids].reset_index(drop=True)], axis=1)


def _settings(reading: Reading, grouping: tuple[str, ...]) -> Iterator[tuple[str, Any]]:
    sightings, options = reading.sightings, reading.options
    facts = {
        "counted": sightings.counted,
        "ran_on": sightings.ran_on,
        "by_units": sightings.by_units or counts_presence_in_units(sightings, options),
        "orders": {phase: order.name for phase, order in sightings.orders.items()},
        "sorted_by_name": sightings.sorted_by_name,
    }
    yield book.READING, facts
    if design := sightings.design:
        facts = {name: getattr(design, name) for name in ("noun", "about", "columns", "site_header")}
        facts["attributes"] = list(design.attributes)
        if design.effort:
            facts["effort"] = [design.effort.name, design.effort.about]
        yield book.DESIGN, facts
    yield from ((book.ORDER_OF_GROUPS, parts) for parts in sightings.group_parts)
    yield from ((book.FILTER, sentence) for sentence in filters(options))
    # Only the choices that come after the reading. The others have made the records what they are.
    later = options.only(Stage.SPLIT, Stage.REPORT)
    later = replace(later, by=grouping, no_phases=options.no_phases, workbook_restored=False)
    for name, value in later.chosen().items():
        yield from ((name, item) for item in (value if isinstance(value, tuple) else [value]))
