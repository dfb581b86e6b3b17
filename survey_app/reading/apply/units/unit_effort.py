"""Each sample unit's effort, from the columns that hold it."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from survey_app.model.design import Effort
from survey_app.model.survey import Floats, Notice
from survey_app.options import Options
from survey_app.phrases import counted, quoted, quoted_list
from survey_app.reading.apply.records.ledger import Entries
from survey_app.reading.apply.records.timing import date_range, day_numbers
from survey_app.reading.apply.sightings import Sightings
from survey_app.reading.cells.cell_dates import DAY_SECONDS, parse_dates, parse_times
from survey_app.reading.cells.cell_numbers import Form, parse_numbers
from survey_app.reading.recipe import is_none
from survey_app.reading.tables.table import Field
from survey_app.reading.words.effort_words import MINUTES

# OWNER is a row of the table of sites, whose effort its units share.
AMOUNT, START, END, OWNER = FIGURES = "amount", "start", "end", "owner"
# In minutes. A longer time between two times of day is more likely an end that was typed before its start.
_LONGEST_COUNT = 18 * 60


@dataclass(frozen=True)
class EffortColumns:
    """`headers` are one column of amounts, or a start and an end. With none, a unit's own dates span its effort.

    A figure that `is_shared` is that of a whole row of the table of sites, and is divided among that row's units.
    With `is_product`, the headers are a number of traps and the time for which they were set.
    """

    headers: tuple[str, ...]
    name: str
    is_shared: bool = False
    is_product: bool = False

    @property
    def about(self) -> str:
        if not self.headers:
            return "the days from each site's first record to its last, since days with no record are not listed"
        return (" times " if self.is_product else " to ").join(map(quoted, self.headers))

    @property
    def spans_days(self) -> bool:
        """Whether its headers are a first day and a last."""
        return len(self.headers) == 2 and not self.is_product and self.name != MINUTES

    def fields(self, entries: Entries) -> list[Field]:
        return list(filter(None, map(entries.field, self.headers)))


def amounts_in(source: Field) -> Floats:
    """The number at each of a field's positions, or NaN. A unit after it, as in "10 min", is ignored."""
    bare = source.rewritten(lambda text: text.rstrip("abcdefghijklmnopqrstuvwxyz² ."))
    numbers = parse_numbers(bare.values)
    is_amount = np.isin(numbers.forms, (Form.PLAIN, Form.THOUSANDS)) & (numbers.values >= 0)
    return np.where(is_amount & np.isfinite(numbers.values), numbers.values, np.nan)[bare.index]


def _together(start: Field, end: Field) -> Field:
    """A start and an end are read as one column, since either may settle the order of day and month for both."""
    return Field.of("", [*start.values.to_pylist(), *end.values.to_pylist()])


def ambiguous_moment(entries: Entries, columns: EffortColumns | None) -> str | None:
    """A start or an end that reads both day-first and month-first."""
    if columns is None or not columns.spans_days:
        return None
    texts = _together(*columns.fields(entries)).values
    ambiguous = parse_dates(texts, entries.day_first).ambiguous
    return f"{texts[int(ambiguous.argmax())].as_py()}, in {columns.about}," if ambiguous.any() else None


def _moments(start: Field, end: Field, prefer_day_first: bool) -> list[Floats]:
    """Both as `day_numbers`."""
    both = _together(start, end)
    dates = parse_dates(both.values, None, prefer_day_first)
    moments = (day_numbers(dates.days) + np.nan_to_num(dates.seconds) / DAY_SECONDS)[both.index]
    return [moments[start.index], moments[len(start.values) + end.index]]


def figures_of(columns: EffortColumns, fields: list[Field], prefer_day_first: bool = True) -> dict[str, Floats]:
    """The AMOUNT at each position of the fields of these columns and, between dates, the START and the END."""
    if len(fields) == 1 or columns.is_product:
        return {AMOUNT: np.prod([amounts_in(source) for source in fields], axis=0)}
    if columns.name == MINUTES:
        start, end = (parse_times(source.values)[source.index] for source in fields)
        minutes = (end - start) % DAY_SECONDS / 60  # a count may run past midnight
        return {AMOUNT: np.where((minutes > 0) & (minutes <= _LONGEST_COUNT), minutes, np.nan)}
    start, end = _moments(fields[0], fields[1], prefer_day_first)
    end = np.where(end == start, start + 1, end)  # set and taken in on one day
    end[~(end > start)] = np.nan
    return {AMOUNT: end - start, START: start, END: end}


def figures_by_entry(entries: Entries, columns: EffortColumns) -> dict[str, Floats]:
    if not columns.headers:
        return {START: day_numbers(entries.days), END: day_numbers(entries.days) + 1}
    fields, lookup = columns.fields(entries), entries.roles.site_table
    figures = figures_of(columns, fields, entries.prefer_day_first)
    figures = {name: numbers[entries.at(fields[0])] for name, numbers in figures.items()}
    if columns.is_shared and lookup:
        figures[OWNER] = lookup.row_of[entries.of(lookup.key)].astype(float)
    return figures


def effort_of(rows: pd.DataFrame, size: int, columns: EffortColumns) -> Effort | None:
    """From a survey's rows, each with those of the FIGURES that are known."""
    how = {AMOUNT: "max", START: "min", END: "max", OWNER: "max", "day": "min"}
    units = rows.reindex(columns=["unit", *how]).groupby("unit").agg(how).reindex(range(size))
    if START in rows and units[OWNER].dropna().duplicated().any():
        units = _in_turn(units)
    sharers = units.groupby([OWNER, START] if START in rows else OWNER)[AMOUNT].transform("size").fillna(1)
    starts, ends = units[START].to_numpy(), units[END].to_numpy()
    amounts = (ends - starts if START in rows else units[AMOUNT].to_numpy()) / sharers.to_numpy()
    if np.isnan(amounts).all():
        return None
    if START not in rows:
        return Effort(amounts, columns.name, columns.about)
    return Effort(amounts, columns.name, columns.about, starts, ends)


def _in_turn(units: pd.DataFrame) -> pd.DataFrame:
    """The units of one camera divide its days, each from its own first record until the next one's."""
    first_day = pd.Series(day_numbers(units["day"].to_numpy())).clip(units[START], units[END] - 1).fillna(units[START])
    turns = pd.DataFrame({OWNER: units[OWNER], "day": first_day})
    distinct = turns.dropna().drop_duplicates().sort_values("day")
    by_owner = distinct.groupby(OWNER)["day"]
    turns = turns.merge(distinct.assign(before=by_owner.shift(1), after=by_owner.shift(-1)), how="left")
    start, end = units[START].mask(turns["before"].notna(), first_day), turns["after"].fillna(units[END])
    return units.assign(**{START: start, END: end})


def add_effort(sightings: Sightings, columns: EffortColumns | None, options: Options) -> None:
    """A unit with no effort was not surveyed. If it found something all the same, its effort is unknown."""
    design, rows = sightings.design, sightings.rows
    sightings.rows = rows.drop(columns=list(FIGURES), errors="ignore")
    if design is None:
        return
    effort = effort_of(rows, design.size, columns) if columns else design.effort
    if effort is None or (is_none(options.effort) and not columns):
        sightings.design = replace(design, effort=None)
        return
    effort = effort.within(*day_numbers(date_range(options)))
    units = rows["unit"].to_numpy()
    is_listed = np.bincount(units, minlength=design.size) > 0
    has_sightings = np.bincount(units, rows["count"].to_numpy() > 0, design.size) > 0
    idle = is_listed & (effort.amounts == 0) & ~has_sightings
    effort = effort.with_zeros_unknown()
    sightings.design = replace(design, effort=effort)
    if idle.any():
        sightings.rows = sightings.rows[~idle[units]].reset_index(drop=True)
        examples = quoted_list(design.label_column[idle], 3)
        message = f"Left out as not surveyed: {counted(int(idle.sum()), design.noun)} with no effort ({examples})."
        sightings.notices.append(Notice("no_effort", message))
    message = f"The effort, in {effort.name}, was taken from {effort.about} (--effort)."
    sightings.notices.append(Notice("effort", message))
    unknown = is_listed & ~idle & np.isnan(effort.amounts)
    if unknown.any():
        examples = quoted_list(design.label_column[unknown], 3)
        message = f"The effort of {counted(int(unknown.sum()), design.noun)} is not known: {examples}."
        sightings.notices.append(Notice("no_effort", f"{message} Their records still count."))
