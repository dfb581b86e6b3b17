"""Each sample unit's effort, from the columns that hold it."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from survey_app.model.effort import Effort
from survey_app.model.survey import Floats, Ints
from survey_app.phrases import quoted
from survey_app.reading.apply.records.ledger import Entries
from survey_app.reading.cells.cell_dates import DAY_SECONDS, Days, parse_dates, parse_times
from survey_app.reading.cells.cell_numbers import Form, parse_numbers
from survey_app.reading.tables.column_roles import named_field
from survey_app.reading.tables.table import Field
from survey_app.reading.words.effort_words import MINUTES

AMOUNT, START, END, OWNER, FIRST_DAY = "amount", "start", "end", "owner", "first day"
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


def field_named(entries: Entries, header: str) -> Field | None:
    """A column of the survey or of its table of sites, or a row that describes a matrix's samples."""
    return named_field(entries.table, entries.roles, header)


def amounts_in(source: Field) -> Floats:
    """The number at each of a field's positions, or NaN. A unit after it, as in "10 min", is ignored."""
    bare = source.rewritten(lambda text: text.rstrip("abcdefghijklmnopqrstuvwxyz² ."))
    numbers = parse_numbers(bare.values)
    is_amount = np.isin(numbers.forms, (Form.PLAIN, Form.THOUSANDS)) & (numbers.values >= 0)
    return np.where(is_amount & np.isfinite(numbers.values), numbers.values, np.nan)[bare.index]


def day_numbers(days: Days | np.datetime64) -> Floats:
    """In days since 1970, or NaN."""
    return np.asarray((days - np.datetime64(0, "D")) / np.timedelta64(1, "D"))


def _moments(start: Field, end: Field, day_first: bool | None) -> list[Floats]:
    """Both as `day_numbers`. They are read together, since one may settle the order of day and month for both."""
    both = Field.of("", [*start.values.to_pylist(), *end.values.to_pylist()])
    dates = parse_dates(both.values, day_first)
    moments = (day_numbers(dates.days) + np.nan_to_num(dates.seconds) / DAY_SECONDS)[both.index]
    return [moments[start.index], moments[len(start.values) + end.index]]


def figures_of(columns: EffortColumns, fields: list[Field], day_first: bool | None) -> pd.DataFrame:
    """The AMOUNT at each position of the fields of these columns and, between dates, the START and the END."""
    if len(fields) == 1 or columns.is_product:
        return pd.DataFrame({AMOUNT: np.prod([amounts_in(source) for source in fields], axis=0)})
    if columns.name == MINUTES:
        start, end = (parse_times(source.values)[source.index] for source in fields)
        minutes = (end - start) % DAY_SECONDS / 60  # a count may run past midnight
        return pd.DataFrame({AMOUNT: np.where((minutes > 0) & (minutes <= _LONGEST_COUNT), minutes, np.nan)})
    start, end = _moments(fields[0], fields[1], day_first)
    end = np.where(end == start, start + 1, end)  # set and taken in on one day
    end[~(end > start)] = np.nan
    return pd.DataFrame({AMOUNT: end - start, START: start, END: end})


def effort_by_unit(entries: Entries, units: Ints, columns: EffortColumns) -> pd.DataFrame:
    """A row of `figures_of` for each unit. OWNER is its row of the table of sites, if it shares that row's."""
    kept = ~entries.gone
    every_unit = pd.RangeIndex(units.max(initial=-1) + 1)

    def of_each_unit(numbers: np.ndarray, how: str = "max") -> pd.Series:
        return pd.Series(numbers[kept]).groupby(units[kept]).agg(how).reindex(every_unit)

    if not columns.headers:
        days = day_numbers(entries.days)
        start, end = of_each_unit(days, "min"), of_each_unit(days) + 1
        return pd.DataFrame({AMOUNT: end - start, START: start, END: end, OWNER: np.nan})
    fields = [source for header in columns.headers if (source := field_named(entries, header))]
    found, positions = figures_of(columns, fields, entries.day_first), entries.at(fields[0])
    table = pd.DataFrame({name: of_each_unit(found[name].to_numpy()[positions]) for name in found})
    lookup = entries.roles.site_table
    table[OWNER] = of_each_unit(lookup.row_of[entries.of(lookup.key)]) if columns.is_shared and lookup else np.nan
    table[FIRST_DAY] = of_each_unit(day_numbers(entries.days), "min")
    return table


def _in_turn(table: pd.DataFrame) -> pd.DataFrame:
    """The units of one camera divide its days, each from its own first record until the next one's."""
    day = table[FIRST_DAY].clip(table[START], table[END] - 1).fillna(table[START])
    turns = pd.DataFrame({OWNER: table[OWNER], FIRST_DAY: day})
    distinct = turns.dropna().drop_duplicates().sort_values(FIRST_DAY)
    by_owner = distinct.groupby(OWNER)[FIRST_DAY]
    turns = turns.merge(distinct.assign(before=by_owner.shift(1), after=by_owner.shift(-1)), how="left")
    start, end = table[START].mask(turns["before"].notna(), day), turns["after"].fillna(table[END])
    return table.assign(**{START: start, END: end, AMOUNT: end - start})


def effort_of(table: pd.DataFrame, columns: EffortColumns) -> Effort | None:
    """From the rows of `effort_by_unit` for all of a survey's units."""
    sharing = [OWNER]
    if START in table and FIRST_DAY in table and table[OWNER].dropna().duplicated().any():
        table, sharing = _in_turn(table), [OWNER, START]
    sharers = table.groupby(sharing)[AMOUNT].transform("size").fillna(1)
    amounts = (table[AMOUNT] / sharers).to_numpy(float)
    if np.isnan(amounts).all():
        return None
    if START not in table:
        return Effort(amounts, columns.name, columns.about)
    return Effort(amounts, columns.name, columns.about, table[START].to_numpy(float), table[END].to_numpy(float))
