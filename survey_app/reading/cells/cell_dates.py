"""Cell texts to days and times of day."""

import datetime as dt
import re
from dataclasses import dataclass

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from survey_app.model.survey import Floats, Mask
from survey_app.reading.cells import cell_words
from survey_app.reading.cells.grid import matches

Days = NDArray[np.datetime64]
DAY_SECONDS, _HOUR_SECONDS = 86_400, 3600
NO_DAY = np.datetime64("NaT", "D")
# numpy's type for each period that a date may name in place of a day, the longest first.
PERIOD_TYPES = {"year": "datetime64[Y]", "month": "datetime64[M]"}

# Texts are read a slice at a time, because the patterns' groups take far more memory than the texts.
_SLICE = 100_000
# Arrow is slow to refuse a whole slice, so it is shown this many texts first.
_PROBE = 20
_FIRST_YEAR, _END_YEAR = 1000, 3000
# A year of two digits is in this century below this, and otherwise in the last.
_PIVOT_YEAR = 50
_LAST_MONTH, _LAST_DAY = 12, 31
# A smaller number in a date is a day, a month or a year without its century.
_THREE_DIGITS = 100
# Excel counts its days from this one.
_EXCEL_DAY_ZERO = dt.datetime(1899, 12, 30)
_NUMERIC = r"^(?P<a>\d{1,4})[-/.] ?(?P<b>\d{1,2})[-/.] ?(?P<c>\d{1,4})(?:$|[T ,/_])"
_OTHER_FORMS = {
    r"(\d{4})(\d\d)(\d\d)(?:[T_ ]?(\d\d)(\d\d)(\d\d)?Z?|\.0)?": r"\1-\2-\3 \4:\5:\6",
    r"(\d{4})(?:/\d{4}.*)?": r"\1-1-1",
    r"(\d{4}-\d\d)(?:/\d{4}.*)?": r"\1-1",
    r"(\d{4}):(\d\d):(\d\d)( .*)": r"\1-\2-\3\4",  # a camera's EXIF stamp
}
_WEEKDAY = r"^[^\W\d]+\.?,? (?=\d{1,2}\W+[^\W\d]|[^\W\d]{3})"
_CLOCK = (
    r"(?i)(?:^|[T ,_])(?P<h>\d{1,2})[:hu](?P<m>\d\d)(?::(?P<s>\d\d(?:\.\d+)?))? ?(?P<half>[ap])?(?:\.?m\.?)?"
    r" ?(?:UTC|GMT)?(?:(?P<sign>[-+])(?P<zh>\d\d):?(?P<zm>\d\d)?(?:$|/))?"
)


@dataclass(frozen=True)
class Dates:
    """For each text: its day, or NaT; whether it reads two ways; and seconds from midnight, or NaN without a time.

    `day_first` is the order of day and month, where the user or the texts settle it.
    """

    days: Days
    ambiguous: Mask
    seconds: Floats
    day_first: bool | None = None


def parse_dates(texts: pa.Array, day_first: bool | None, prefer_day_first: bool = True) -> Dates:
    """Read a column's distinct texts as dates.

    `day_first` is the user's choice for a date such as 03/07/2024. Without it, a date such as 25/07/2024 elsewhere in
    the column decides, and failing that `prefer_day_first`.
    """
    days, seconds = np.full(len(texts), NO_DAY), np.full(len(texts), np.nan)
    iso, ambiguous = np.zeros((2, len(texts)), dtype=bool)
    for start in range(1, len(texts), _SLICE):  # a field's first text is the empty one
        batch = slice(start, start + _SLICE)
        if _iso(texts[start : start + _PROBE]) and (found := _iso(texts[batch])):
            days[batch], seconds[batch] = found
            iso[batch] = True
    if iso[1:].all():
        return Dates(days, ambiguous, seconds, day_first)
    rest = texts.filter(pa.array(~iso))
    batches = [_parts(rest[start : start + _SLICE]) for start in range(0, len(rest), _SLICE)]
    first, middle, last, seconds[~iso] = np.hstack(batches)
    year_last = first < _THREE_DIGITS
    must_day, must_month = year_last & (first > _LAST_MONTH), year_last & (middle > _LAST_MONTH)
    if day_first is None and must_day.any() != must_month.any():
        day_first = bool(must_day.any())
    ambiguous[~iso] = year_last & ~must_day & ~must_month & (first != middle) & (day_first is None)
    day_leads = must_day | (prefer_day_first & ~must_month) if day_first is None else day_first
    year = np.select([last < _PIVOT_YEAR, last < _THREE_DIGITS], [2000 + last, 1900 + last], last)
    reordered = np.where(day_leads, [year, middle, first], [year, first, middle])
    days[~iso] = _days_from(*np.where(year_last, reordered, [first, middle, last]))
    return Dates(days, ambiguous, seconds, day_first)


def _iso(texts: pa.Array) -> tuple[Days, Floats] | None:
    """Days and seconds as the patterns would give them, if Arrow can read every one of the texts."""
    for zone in (None, "UTC"):
        try:
            moments = pc.cast(texts, pa.timestamp("us", zone)).to_numpy()
            local = pc.cast(pc.utf8_slice_codeunits(texts, 0, 10), pa.timestamp("s")).to_numpy() if zone else moments
        except pa.ArrowInvalid:
            continue
        days = local.astype("datetime64[D]")
        if days.min() < np.datetime64(str(_FIRST_YEAR)) or days.max() >= np.datetime64(str(_END_YEAR)):
            return None
        timed = pc.binary_length(texts).to_numpy() >= len("2025-05-18 06:41")
        return days, np.where(timed, (moments - days).astype(np.int64) / 1e6, np.nan)
    return None


def _parts(texts: pa.Array) -> Floats:
    """The three numbers of each date, as they are written, and its time."""
    odd = ~matches(texts, _NUMERIC[1:] + ".*")
    if odd.any():
        rewritten = pa.array([_as_numeric(text) for text in texts.filter(pa.array(odd)).to_pylist()], texts.type)
        texts = pc.replace_with_mask(texts, pa.array(odd), rewritten)
    found = pc.extract_regex(texts, _NUMERIC)
    return np.array([*(_numbers(found, name) for name in "abc"), _clock(texts)])


def _days_from(year: Floats, month: Floats, day: Floats) -> Days:
    """NaT where there is no such day."""
    valid = (year >= _FIRST_YEAR) & (year < _END_YEAR)
    valid &= (month >= 1) & (month <= _LAST_MONTH) & (day >= 1) & (day <= _LAST_DAY)
    months = np.where(valid, (year - 1970) * 12 + month - 1, 0).astype(np.int64).astype("datetime64[M]")
    days = months.astype("datetime64[D]") + np.where(valid, day - 1, 0).astype(np.int64).astype("timedelta64[D]")
    return np.where(valid & (days.astype("datetime64[M]") == months), days, NO_DAY)


def are_whole_periods(days: Days, period: str) -> bool:
    """Whether these dates name only a "year" or a "month", each of which is stored as its first day."""
    return bool((days == days.astype(PERIOD_TYPES[period])).all())


def parse_times(texts: pa.Array) -> Floats:
    """Seconds from midnight, for a column of times: 06:41, 6:41 PM, 0641, 6.41, a fraction of a day, or an hour."""
    seconds = _clock(texts)
    rest = np.flatnonzero(np.isnan(seconds) & matches(texts, r"\d{1,6}|\d{1,2}[.,]\d+|\d{1,2} ?(?:[ap]m|h)"))
    others = [text.lower().replace(",", ".") for text in texts.take(rest).to_pylist()]
    longest = max((len(text) for text in others if text.isdigit()), default=0)
    has_minutes, has_seconds = longest > len("HH"), longest > len("HHMM")
    are_day_fractions = all(text.startswith("0") for text in others if "." in text)
    for position, text in zip(rest, others, strict=True):
        number = float(text.rstrip("aphm "))
        if "." in text:  # 6.41 sorts rightly as hours, even if 6:41 was meant
            seconds[position] = number * (DAY_SECONDS if are_day_fractions else _HOUR_SECONDS)
        elif text.isdigit() and has_minutes:
            hours, rest_of_hour = divmod(number if has_seconds else number * 100, 10_000)
            seconds[position] = hours * _HOUR_SECONDS + rest_of_hour // 100 * 60 + rest_of_hour % 100
        elif text.endswith("m"):
            seconds[position] = (number % 12 + (12 if text.endswith("pm") else 0)) * _HOUR_SECONDS
        else:
            seconds[position] = number * _HOUR_SECONDS
    return seconds


def month_number(text: str) -> float:
    if re.fullmatch(r"\d{1,2}(\.0)?", text):
        return float(text)
    for number, start in enumerate(cell_words.MONTHS, 1):
        if re.match(start, text, re.I):
            return float(number)
    return np.nan


def _numbers(found: pa.Array, name: str) -> Floats:
    part = pc.struct_field(found, name)
    return pc.cast(pc.if_else(pc.equal(part, ""), None, part), pa.float64()).to_numpy(zero_copy_only=False)


def _clock(texts: pa.Array) -> Floats:
    """A UTC offset is taken off, so that times in different zones sort rightly within their day."""
    found = pc.extract_regex(texts, _CLOCK)
    hour, minute = _numbers(found, "h"), _numbers(found, "m")
    second, zone_hour, zone_minute = (np.nan_to_num(_numbers(found, name)) for name in ("s", "zh", "zm"))
    am, pm, west = (
        matches(pc.struct_field(found, name).fill_null(""), text)
        for name, text in (("half", "a"), ("half", "p"), ("sign", "-"))
    )
    hour = np.select([am, pm], [hour % 12, hour % 12 + 12], hour)
    offset = np.where(west, -1, 1) * (zone_hour * _HOUR_SECONDS + zone_minute * 60)
    return hour * _HOUR_SECONDS + minute * 60 + second - offset


def _as_numeric(text: str) -> str:
    """Other ways to write a date, as year-month-day. A year or a month alone stands for its first day."""
    text = text.lstrip("'")
    if re.fullmatch(r"[1-7]\d{4}(\.\d+)?", text):  # Excel's day number
        return str(_EXCEL_DAY_ZERO + dt.timedelta(seconds=round(float(text) * DAY_SECONDS)))
    if found := re.fullmatch(cell_words.ROMAN_DATE, text.lower()):
        return f"{found[3]}-{cell_words.ROMAN_MONTHS.index(found[2]) + 1}-{found[1]}"
    for pattern, template in _OTHER_FORMS.items():
        if found := re.fullmatch(pattern, text):
            return found.expand(template)
    return _with_month_as_number(text)


def _with_month_as_number(text: str) -> str:
    """A date such as "Mon 3 May 2021 6:41" or "May 2021" as year-month-day. Any other text stays as it is."""
    day_part, *clock = re.split(r"(\d{1,2}:\d\d.*)", text)
    day_part = re.sub(_WEEKDAY, "", day_part)
    months = [month for word in re.findall(r"[^\W\d]{3,}", day_part) if (month := month_number(word)) > 0]
    numbers = sorted(re.findall(r"\d+", day_part), key=lambda number: len(number) == len("YYYY"))  # the year last
    if len(numbers) == 1 and len(numbers[0]) == len("YYYY"):
        numbers.insert(0, "1")
    if not months or len(numbers) != 2:
        return text
    day, year = numbers
    return f"{with_century(year)}-{months[0]:.0f}-{day} {''.join(clock)}"


def with_century(year: str) -> str:
    if not re.fullmatch("[0-9]{2}", year):
        return year
    return ("20" if int(year) < _PIVOT_YEAR else "19") + year
