"""When each entry was seen."""

import numpy as np
import pyarrow.compute as pc

from survey_app.model.survey import Answer, Floats, Mask, Question, SurveyError, Undecided
from survey_app.options import NO_COLUMN, Options
from survey_app.phrases import quoted
from survey_app.reading.apply.records.ledger import Entries
from survey_app.reading.cells.cell_dates import DAY_SECONDS, NO_DAY, PERIOD_TYPES, Dates, Days, parse_dates, parse_times
from survey_app.reading.cells.cell_words import MISSING
from survey_app.reading.cells.grid import matches
from survey_app.reading.tables.table import Field
from survey_app.reading.words.role_words import Role

# The days of a month that could be taken for a month's number.
_DAYS_LIKE_MONTHS = np.timedelta64(12, "D")
# A date is far if it lies this long, and twice the survey's span, outside all but this share at either end.
_FAR, _STRAY_SHARE = np.timedelta64(2 * 365, "D"), 0.02
_JUDGED = 20_000


def read_timing(entries: Entries, time: Field | None, options: Options, prefer_day_first: bool) -> None:
    date, entries.day_first = entries.date, options.day_first
    if date is None:
        _mention_unread_dates(entries)
        return
    dates, index = parse_dates(date.values, options.day_first, prefer_day_first), entries.of(date)
    entries.days, entries.seconds, entries.day_first = dates.days[index], dates.seconds[index], dates.day_first
    if time and not time.across:
        entries.seconds = _times_of_day(entries, time)
    # A time typed once holds for the rows under it that day.
    if entries.roles.portal is None and not date.across and np.isnan(entries.seconds).any():
        above = np.maximum.accumulate(np.where(np.isnan(entries.seconds), 0, np.arange(entries.size)))
        entries.seconds = np.where(entries.days[above] == entries.days, entries.seconds[above], entries.seconds)
    both_ways = dates.ambiguous[index] & entries.live
    if both_ways.any():
        cell, text = _first_cell(entries, date, both_ways)
        entries.ambiguous_date = f"{cell} ({text})"
    _mention_swapped_dates(entries, date, dates)
    _mention_far_dates(entries, date)


def _times_of_day(entries: Entries, time: Field) -> Floats:
    clock = parse_times(time.values)[entries.of(time)]
    # A full UTC stamp may fall on the day before or after the local date.
    shift = (parse_dates(time.values, True).days[entries.of(time)] - entries.days) / np.timedelta64(1, "s")
    clock += np.where(np.abs(shift) == DAY_SECONDS, shift, 0)
    unread = np.isnan(clock) & ~entries.matching(time, f"|{MISSING}")
    entries.mention(unread, "no_time", "times that cannot be read were not used", time)
    return np.where(np.isnan(clock), entries.seconds, clock)


def _first_cell(entries: Entries, date: Field, which: Mask) -> tuple[str, str]:
    """The place and the text of the first of these entries' dates."""
    position = int(entries.at(date)[which.argmax()])
    return f"{entries.table.place}, cell {entries.table.cell(date, position)}", date.text(position)


def _mention_unread_dates(entries: Entries) -> None:
    table = entries.table
    headed = [column for column, role in enumerate(table.roles) if role is Role.DATE and table.fill[column]]
    if headed and entries.chosen.recipe.date is None and entries.roles.layout == "log":
        message = f"{quoted(table.labels[headed[0]])} holds no dates with a year, so the file's order was used."
        entries.note("no_date", message, warning=True)


def _mention_swapped_dates(entries: Entries, date: Field, dates: Dates) -> None:
    """Excel turns 03/07 into a date by its own locale and leaves 25/07 as text, which can swap day and month."""
    if not pc.any(pc.match_substring(date.values, "/")).as_py():  # far quicker than the pattern, on a long log
        return
    typed = matches(date.values, r"\d\d?/\d\d?/\d+.*")
    converted = matches(date.values, r"\d{4}-\d\d-\d\d.*")
    early = (dates.days - dates.days.astype("datetime64[M]")) < _DAYS_LIKE_MONTHS
    if typed.any() and converted.any() and early[converted].all() and not early[typed].any():
        entries.note(
            "swapped_dates",
            f"in {quoted(date.name)}, the dates up to the 12th are real dates and the later ones are text. Excel "
            "may have swapped day and month in the first kind, so check them.",
            warning=True,
        )


def _mention_far_dates(entries: Entries, date: Field) -> None:
    """A mistyped year makes a sample unit of its own, and would stand in the report as the survey's start or end."""
    days = day_numbers(entries.days[:: entries.size // _JUDGED + 1])
    if not np.isnan(days).all():
        first, last = np.nanquantile(days, [_STRAY_SHARE, 1 - _STRAY_SHARE]).astype("datetime64[D]")
        reach = max(2 * (last - first), _FAR)
        far = ((entries.days < first - reach) | (entries.days > last + reach)) & entries.live
        if far.any():
            found = f"{quoted(_first_cell(entries, date, far)[1])} is years from the other dates"
            entries.note("far_date", f"{found}. Check {entries.cells(far, date)} in the file.", warning=True)


def period_field(entries: Entries, name: str) -> Field | None:
    """The year or the month, as a field to group or filter by."""
    date, period_type = entries.date, PERIOD_TYPES.get(name.casefold())
    if date is None or period_type is None:
        return None
    _require_dates(entries, date, allow_blanks=True, are_needed=True)
    day_of_value = np.full(len(date.values), NO_DAY)
    day_of_value[entries.of(date)] = entries.days
    periods, index = np.unique(day_of_value.astype(period_type), return_inverse=True)
    texts = Field.of(name, [str(period).replace("NaT", "") for period in periods])
    return Field(name, texts.index[index][date.index], texts.values, across=date.across)


def _require_dates(entries: Entries, date: Field, allow_blanks: bool, are_needed: bool) -> None:
    """Where dates `are_needed`, as for a split by day, the file's order cannot stand in for them."""
    bad = entries.live & np.isnat(entries.days)
    if allow_blanks and bad.any():
        bad &= ~entries.matching(date, f"|{MISSING}")
    if not bad.any():
        return
    cell, text = _first_cell(entries, date, bad)
    fault = f"holds {quoted(text)}, which is not a date" if text else "has no date"
    remedy, answers = "Write it as YYYY-MM-DD (--set-cell)", entries.skipping(bad, date)
    if answers:
        remedy += ", or leave out its row (--skip-row)"
    if not are_needed:
        answers.insert(0, Answer("Ignore the dates, and go by the file's order", {"date": NO_COLUMN}))
        remedy += ", or go by the file's order with no date column (--date none)"
    if not answers:
        raise SurveyError(f"{cell} {fault}. {remedy}.")
    ask = f"Some dates cannot be read ({entries.cells(bad, date)}). What should be done?"
    raise Undecided(f"{cell} {fault}. {remedy}.", Question("bad_dates", ask, tuple(answers)))


def date_range(options: Options) -> Days:
    """The first day that the user wants, and the day after the last."""
    first, last = np.array([options.from_date or "0001-01-01", options.to_date or "9999-01-01"], dtype="datetime64[D]")
    return np.array([first, last + 1])


def filter_by_date(entries: Entries, options: Options) -> None:
    """Apply the user's range of dates. Entries with no date are left out, refused or only mentioned."""
    by_date = bool(options.split_date or options.from_date or options.to_date)
    if entries.date is None:
        if by_date:
            raise SurveyError(
                f"{entries.table.place} has no dates to split or filter by. Choose the date column (--date), or "
                "split by the number of sightings (--first)."
            )
        return
    undated = np.isnat(entries.days)
    if entries.roles.portal and (by_date or options.first):
        entries.leave_out(undated, "no_date", "no date, so no place in the order", warning=True)
    elif not entries.table.verbatim:
        if by_date or options.first or entries.roles.phase:
            _require_dates(entries, entries.date, allow_blanks=not by_date, are_needed=by_date)
        else:
            entries.mention(undated, "no_date", "rows whose dates are blank or unreadable come first", entries.date)
    if options.from_date:
        entries.leave_out(entries.days < np.datetime64(options.from_date), "filtered", f"before {options.from_date}")
    if options.to_date:
        entries.leave_out(entries.days > np.datetime64(options.to_date), "filtered", f"after {options.to_date}")


def day_numbers(days: Days | np.datetime64) -> Floats:
    """In days since 1970, or NaN."""
    return np.asarray((days - np.datetime64(0, "D")) / np.timedelta64(1, "D"))
