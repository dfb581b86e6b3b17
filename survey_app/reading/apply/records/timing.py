"""When each entry was seen."""

from dataclasses import dataclass

import numpy as np

from survey_app.model.survey import Answer, Floats, Mask, Question, SurveyError, Undecided
from survey_app.options import NO_COLUMN, Options
from survey_app.phrases import quoted
from survey_app.reading.apply.records.ledger import Entries
from survey_app.reading.cells import cell_words
from survey_app.reading.cells.cell_dates import DAY_SECONDS, NO_DAY, PERIOD_TYPES, Dates, Days, parse_dates, parse_times
from survey_app.reading.cells.grid import matches
from survey_app.reading.tables.table import Field
from survey_app.reading.words.role_words import Role

# The days of a month that could be taken for a month's number.
_DAYS_LIKE_MONTHS = np.timedelta64(12, "D")


@dataclass(eq=False)
class Timing:
    """`days` is NaT and `seconds` NaN where unknown. `unreadable` marks a date that is written but not understood.

    `ambiguous` names a cell that reads both day-first and month-first. `value_days` is the day of each value of `date`.
    `day_first` is the order of day and month, where it is settled. `out_of_range` marks what a filter by date took.
    """

    entries: Entries
    date: Field | None
    days: Days
    seconds: Floats
    unreadable: Mask
    value_days: Days
    ambiguous: str | None = None
    day_first: bool | None = None
    out_of_range: Mask | None = None

    def period(self, name: str) -> Field | None:
        """The year or the month, as a field to group or filter by."""
        period_type = PERIOD_TYPES.get(name.casefold())
        if period_type is None or self.date is None:
            return None
        self.require_dates(needed=True)
        periods, index = np.unique(self.value_days.astype(period_type), return_inverse=True)
        texts = Field.of(name, [str(period).replace("NaT", "") for period in periods])
        return Field(name, texts.index[index][self.date.index], texts.values, across=self.date.across)

    def require_dates(self, blank_too: bool = False, needed: bool = False) -> None:
        """Where dates are `needed`, as for a split by day, the file's order cannot stand in for them."""
        entries = self.entries
        bad = entries.live & (np.isnat(self.days) if blank_too else self.unreadable)
        if not (self.date and bad.any()):
            return
        position = int(entries.at(self.date)[bad.argmax()])
        text, cell = self.date.text(position), entries.table.cell(self.date, position)
        what = f"holds {quoted(text)}, which is not a date" if text else "has no date"
        fault = f"{entries.table.place}, cell {cell} {what}"
        answers = entries.skipping(bad, self.date)
        remedy = "Write it as YYYY-MM-DD (--set-cell)"
        if answers:
            remedy += ", or leave out its row (--skip-row)"
        if not needed:
            answers.insert(0, Answer("Ignore the dates, and go by the file's order", {"date": NO_COLUMN}))
            remedy += ", or go by the file's order with no date column (--date none)"
        if not answers:
            raise SurveyError(f"{fault}. {remedy}.")
        ask = f"Some dates cannot be read ({entries.cells(bad, self.date)}). What should be done?"
        raise Undecided(f"{fault}. {remedy}.", Question("bad_dates", ask, tuple(answers)))

    def filter_by_date(self, options: Options) -> None:
        """Apply the user's range of dates. Entries with no date are left out, refused or only mentioned."""
        entries = self.entries
        by_date = options.split_date or options.from_date or options.to_date
        if self.date is None:
            if by_date:
                raise SurveyError(
                    f"{entries.table.place} has no dates to split or filter by. Choose the date column (--date), or "
                    "split by the number of sightings (--first)."
                )
            return
        undated = np.isnat(self.days)
        if entries.roles.portal and (by_date or options.first):
            entries.leave_out(undated, "no_date", "no date, so no place in the order", warning=True)
        elif (by_date or options.first or entries.roles.phase) and not entries.table.verbatim:
            self.require_dates(blank_too=bool(by_date), needed=bool(by_date))
        elif (undated & entries.live).any() and not entries.table.verbatim:
            cells = entries.cells(undated & entries.live, self.date)
            entries.note("no_date", f"some dates are blank or unreadable ({cells}), so those rows come first.")
        was_gone = entries.gone.copy()
        if options.from_date:
            entries.leave_out(self.days < np.datetime64(options.from_date), "filtered", f"before {options.from_date}")
        if options.to_date:
            entries.leave_out(self.days > np.datetime64(options.to_date), "filtered", f"after {options.to_date}")
        self.out_of_range = entries.gone & ~was_gone


def read_timing(
    entries: Entries, date: Field | None, time: Field | None, options: Options, prefer_day_first: bool
) -> Timing:
    size = len(entries.row)
    if date is None:
        _mention_unread_dates(entries, options)
        return Timing(
            entries, None, np.full(size, NO_DAY), np.full(size, np.nan), np.zeros(size, dtype=bool), np.full(1, NO_DAY)
        )
    dates, index = parse_dates(date.values, options.day_first, prefer_day_first), entries.of(date)
    days, seconds = dates.days[index], dates.seconds[index]
    if time is not None and not time.across:
        clock = parse_times(time.values)[entries.of(time)]
        stamps = parse_dates(time.values, True).days[entries.of(time)]
        # A full UTC stamp may fall on the day before or after the local date.
        shift = (stamps - days) / np.timedelta64(1, "s")
        clock = clock + np.where(np.abs(shift) == DAY_SECONDS, shift, 0)
        seconds = np.where(np.isnan(clock), seconds, clock)
        unread = np.isnan(clock) & entries.live & ~entries.matching(time, f"|{cell_words.MISSING}")
        if unread.any():
            entries.note("no_time", f"some times cannot be read ({entries.cells(unread, time)}), and were not used.")
    # A time typed once holds for the rows under it that day.
    if entries.roles.portal is None and not date.across and np.isnan(seconds).any():
        above = np.maximum.accumulate(np.where(np.isnan(seconds), 0, np.arange(size)))
        seconds = np.where(days[above] == days, seconds[above], seconds)
    unreadable = (np.isnat(dates.days) & ~matches(date.values, f"|{cell_words.MISSING}", ~dates.iso))[index]
    timing = Timing(entries, date, days, seconds, unreadable, dates.days, day_first=dates.day_first)
    if (both_ways := dates.ambiguous[index] & entries.live).any():
        position = int(entries.at(date)[both_ways.argmax()])
        timing.ambiguous = f"{entries.table.place}, cell {entries.table.cell(date, position)} ({date.text(position)})"
    _mention_swapped_dates(entries, date, dates)
    return timing


def _mention_unread_dates(entries: Entries, options: Options) -> None:
    table = entries.table
    headed = [column for column, role in enumerate(table.roles) if role is Role.DATE and table.fill[column]]
    if headed and options.date is None and entries.roles.layout == "log":
        message = f"{quoted(table.labels[headed[0]])} holds no dates with a year, so the file's order was used."
        entries.note("no_date", message, warning=True)


def _mention_swapped_dates(entries: Entries, date: Field, dates: Dates) -> None:
    """Excel turns 03/07 into a date by its own locale and leaves 25/07 as text, which can swap day and month."""
    typed = matches(date.values, r"\d\d?/\d\d?/\d+.*", ~dates.iso)
    if typed.any() and (converted := matches(date.values, r"\d{4}-\d\d-\d\d.*")).any():
        early = (dates.days - dates.days.astype("datetime64[M]")) < _DAYS_LIKE_MONTHS
        if early[converted].all() and not early[typed].any():
            entries.note(
                "swapped_dates",
                f"in {quoted(date.name)}, the dates up to the 12th are real dates and the later ones are text. Excel "
                "may have swapped day and month in the first kind, so check them.",
                warning=True,
            )
