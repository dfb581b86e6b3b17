"""The columns that say when and where each row was seen, and in which phase."""

import calendar
import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from datetime import datetime

import numpy as np

from survey_app.model.survey import Mask, Notice
from survey_app.phrases import quoted_list
from survey_app.reading.cells.cell_dates import month_number, parse_dates, with_century
from survey_app.reading.cells.cell_words import COMPACT_DATE, DITTO, MISSING
from survey_app.reading.cells.grid import Kind, matches
from survey_app.reading.recipe import Recipe, is_none
from survey_app.reading.tables.column_roles import ColumnRoles
from survey_app.reading.tables.table import Field, Table
from survey_app.reading.words.role_words import Role, is_bookkeeping, phase_hint, phase_of, stamp_rank, tokens
from survey_app.reading.words.unit_words import noun_of
from survey_app.reading.words.vocabulary import word_set

# A column is judged by about this many of its cells, and only so many columns of text are searched for phases.
_JUDGED, _MOST_TEXT_COLUMNS = 500, 100
# A longer text is a remark that mentions a phase.
_LONGEST_PHASE = 30
# Shares of a column's cells: enough to say what it holds, and enough to say that it holds nothing else but slips.
_MOST, _NEARLY_ALL = 0.5, 0.9
# A column headed Phase holds the survey's phases if more than this share of its cells name or number one.
_NAMED_PHASES = 0.6
# Beside a word for time, these head a length of time: "Time spent", "Soak time", "Time (min)", "Hora hombre".
_LENGTH_OF_TIME = word_set(
    "elapsed handling hombre homem min mins minutes person search searching sec seconds secs soak spent"
)
# With one of these it is a time of day after all: "Time (h:min)", "Search start time".
_TIME_OF_DAY = word_set("h hh hr hour hours start")
# A clock written in bare numbers has either hours alone, or hours and minutes, as in 0630.
_LAST_HOUR, _ONE_O_CLOCK = 24, 100
# A Phase column with any two labels counts if they change from row to row at most this often. A survey's "wet" rows
# all come before its "dry" rows, whereas the "light" and "dark" colour phases of a fish are mixed.
_MOST_CHANGES = 0.1
_PHASE_NUMBERS = ("1", "2", "i", "ii", "a", "b", "one", "two")
_LONGEST_MONTH, _LAST_MONTH, _YEARS = 31, 12, range(1950, 2100)
_MOST_KINDS = 6
_DAY_OF_THE_YEAR = ("doy", "dayofyear", "yday", "jday", "julianday", "juliandate", "julian")


def with_role(table: Table, *roles: Role) -> list[int]:
    """The columns whose headers say one of these, and that hold anything."""
    return [column for column, role in enumerate(table.roles) if role in roles and table.fill[column]]


def chosen_column(table: Table, choice: str | None, guesses: Sequence[int | Field | None]) -> Field | None:
    """The column that the user chose, which may be none, or else the first guess."""
    if choice is not None:
        return None if is_none(choice) else table.column(table.require(choice))
    for guess in guesses:
        if guess is not None:
            return guess if isinstance(guess, Field) else table.column(guess)
    return None


def with_context(table: Table, roles: ColumnRoles, recipe: Recipe, exported: bool = False) -> ColumnRoles:
    """Adds the site, visit, date, time and phase. In an `exported` table a blank is unknown, not the same as above."""
    free = table.body.columns != (0 if roles.species.across else roles.species.line)
    free[roles.counts] = False
    sites = [column for column in with_role(table, Role.SITE) if free[column]]
    visits = [column for column in with_role(table, Role.VISIT) if free[column]]
    times = [column for column in with_role(table, Role.TIME) if _holds_times_of_day(table, column)]
    notices: list[Notice] = []
    date = chosen_column(table, recipe.date, [c for c in _date_columns(table, free) if free[c]])
    if recipe.date is None and (date is None or not holds_days(date)):
        date = _date_from_parts(table, free, exported, notices) or date
    sites.sort(key=lambda column: _flaws_as_a_site(table, column))
    return replace(
        roles,
        site=chosen_column(table, recipe.site, sites),
        visit=chosen_column(table, None, visits),
        date=date,
        time=chosen_column(table, recipe.time, times) if date else None,
        phase=chosen_column(table, recipe.phase, [*_phase_columns(table, free), table.sections]),
        notices=notices,
    )


def _flaws_as_a_site(table: Table, column: int) -> tuple[bool, bool, bool]:
    """The gravest first: it is mostly blank, has one value throughout, or names kinds of trap, such as jar and ramp."""
    texts = set(_some_cells(table, column))
    are_kinds = len(texts) <= _MOST_KINDS and all(len(text) > 2 and not re.search(r"\d", text) for text in texts)
    is_of_gear = are_kinds and noun_of(table.labels[column]) in ("trap", "net", "camera")
    return bool(table.fill[column] < _MOST), len(texts) == 1, is_of_gear


def _holds_times_of_day(table: Table, column: int) -> bool:
    """A length of time, or the time of an upload, would put each day's rows in a false order."""
    words = set(tokens(table.labels[column]))
    if stamp_rank(table.labels[column]) or (words & _LENGTH_OF_TIME and not words & _TIME_OF_DAY):
        return False
    texts = _some_cells(table, column)
    numbers = np.array([int(text) for text in texts if re.fullmatch(r"0|[1-9][0-9]{0,5}", text)])
    if len(numbers) <= _MOST * len(texts):
        return True
    return bool(np.quantile(numbers, _NEARLY_ALL) <= _LAST_HOUR or np.median(numbers) >= _ONE_O_CLOCK)


def _some_cells(table: Table, column: int) -> list[str]:
    """Filled cells from all down a column, enough to judge it by."""
    return list(filter(None, table.body.strings(table.body.codes[:: table.height // _JUDGED + 1, column])))


def holds_days(date: Field) -> bool:
    """Whether a column holds dates, rather than years or days of the month."""
    return bool(matches(date.values[:_JUDGED], r".*\D.*|\d{5,}").any())


def _phase_columns(table: Table, free: Mask) -> list[int]:
    """By the header or, failing that, a column whose every text names a phase. A fish's colour phase is none."""

    def could_be_phases(column: int) -> bool:
        texts = [text.casefold().removesuffix(".0") for text in _some_cells(table, column)]
        named = [phase_hint(text) > 0 or text in _PHASE_NUMBERS for text in texts]
        in_turn = len(set(texts)) == 2 and np.mean(np.array(texts[1:]) != np.array(texts[:-1])) <= _MOST_CHANGES
        numbered = "i" not in texts or set(texts) <= {"i", "ii", "iii"}  # among other letters, I is no numeral
        return bool(in_turn or (np.mean(named or [False]) > _NAMED_PHASES and numbered))

    def names_phases(column: int) -> bool:
        texts = set(_some_cells(table, column))
        return all(phase_hint(text) and len(text) < _LONGEST_PHASE for text in texts) and any(map(phase_of, texts))

    worded = np.flatnonzero((table.share(Kind.TEXT) > _NEARLY_ALL) & free)[:_MOST_TEXT_COLUMNS].tolist()
    return list(filter(could_be_phases, with_role(table, Role.PHASE))) or list(filter(names_phases, worded))


def _date_columns(table: Table, free: Mask) -> list[int]:
    dated = table.share(Kind.DATE) > _MOST
    # Numbers are dates if all are like 20210601. Serial numbers reach 20210632.
    numeric, rows = free & (table.share(Kind.NUMBER) > _MOST), np.flatnonzero(table.data_rows)
    codes = table.body.codes[np.ix_(rows[:: len(rows) // _JUDGED + 1], numeric)]
    numbers, dates = table.body.text_kinds[codes] == Kind.NUMBER, table.body.matches(codes, COMPACT_DATE)
    dated[numeric] = dates.any(0) & ~(numbers & ~dates).any(0)
    headed = [c for c in with_role(table, Role.DATE) if _read_as_dates(_some_cells(table, c))]
    unnamed = [c for c in np.flatnonzero(dated).tolist() if table.roles[c] not in (Role.DATE, Role.OTHER)]
    of_fieldwork = [c for c in headed + unnamed if not is_bookkeeping(table.labels[c])]
    found = sorted(of_fieldwork, key=lambda column: stamp_rank(table.labels[column]))
    half_of_fullest = table.fill[headed].max(initial=0) / 2
    return sorted(found, key=lambda column: table.fill[column] < half_of_fullest)


def _read_as_dates(texts: list[str]) -> bool:
    cells = Field.of("", [text for text in texts if not re.fullmatch(f"(?i){MISSING}|{DITTO}", text)])
    return bool((~np.isnat(parse_dates(cells.values, None).days[cells.index])).sum() > _MOST * len(cells.index))


def _date_from_parts(table: Table, free: Mask, exported: bool, notices: list[Notice]) -> Field | None:
    """A date from year, month and day columns. A column of day numbers may also be headed Date."""
    years, days = with_role(table, Role.YEAR), table.keyed(_DAY_OF_THE_YEAR)
    if years and days and not with_role(table, Role.DAY) and table.share(Kind.NUMBER)[days[0]] == 1:
        year, day = table.column(years[0]), table.column(days[0])
        return replace(year.combined(day, _from_day_of_the_year), name=f"{year.name} + {day.name}")
    headed = []
    for wanted in ((Role.YEAR,), (Role.MONTH,), (Role.DAY, Role.DATE)):
        if not (columns := [c for c in with_role(table, *wanted) if free[c]]):
            break
        headed.append(columns[0])
    parts = []
    for part in map(table.column, headed or _year_month_and_day(table, free)):
        parts.append(part if exported else part.filled_down(part.matches(f"|{DITTO}")))
    if not parts or not parts[0].matches(r"\d{4}(\.0)?").any():
        return None
    if len(parts) > 2 and not parts[2].matches(rf"|{MISSING}|([012]?\d|3[01])(\.0)?").mean() > _NEARLY_ALL:
        parts.pop()
    impossible: list[str] = []
    date = parts[0].rewritten(lambda year: with_century(year.removesuffix(".0")))
    for part in parts[1:]:
        date = date.combined(part, lambda start, text: _extended_date(start, text, impossible))
    if impossible:
        message = f"{table.place}: there is no {quoted_list(impossible)}. The month's last day was used."
        notices.append(Notice("impossible_date", message, warning=True))
    return Field(" + ".join(part.name for part in parts), date.index, date.values, date.line)


def _from_day_of_the_year(year: str, day: str) -> str:
    with suppress(ValueError):
        return datetime.strptime(f"{float(year):.0f} {float(day):.0f}", "%Y %j").date().isoformat()
    return year


def _year_month_and_day(table: Table, free: Mask) -> list[int]:
    """Three neighbouring columns, under headers in any language, that hold years, months and days, either way round."""
    unknown = free & (table.share(Kind.NUMBER) == 1) & np.array([role is None for role in table.roles])
    ranges = {}
    for column in np.flatnonzero(unknown)[:_MOST_TEXT_COLUMNS].tolist():
        texts = [text.removesuffix(".0") for text in _some_cells(table, column)]
        if texts and all(re.fullmatch(r"[0-9]{1,4}", text) for text in texts):
            ranges[column] = min(map(int, texts)), max(map(int, texts))
    for year, (earliest, latest) in ranges.items():
        for month, day in ((year + 1, year + 2), (year - 1, year - 2)):
            if month in ranges and day in ranges and earliest in _YEARS and latest in _YEARS:
                are_days = ranges[day][0] > 0 and _LAST_MONTH < ranges[day][1] <= _LONGEST_MONTH
                if are_days and ranges[month][0] > 0 and ranges[month][1] <= _LAST_MONTH:
                    return [year, month, day]
    return []


def _extended_date(start: str, part: str, impossible: list[str]) -> str:
    """A year with its month, or a year and month with its day.

    A day past the month's end, such as 31 April, becomes the last day, and is added to `impossible`.
    """
    number = month_number(part) if "-" not in start or part[:1].isdigit() else np.nan  # it reads a day's number too
    if not start or np.isnan(number):
        return start if re.fullmatch(f"(?i)|{MISSING}", part) else f"{start}-{part}"
    if month := re.fullmatch(r"([12]\d{3})-(0[1-9]|1[0-2])", start):
        last = calendar.monthrange(int(month[1]), int(month[2]))[1]
        if last < number <= _LONGEST_MONTH:
            impossible.append(f"{start}-{number:.0f}")
            number = last
    return f"{start}-{number:02.0f}"
