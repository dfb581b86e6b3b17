"""What the names of several files say: whether they are numbered in turn, and what the numbers count."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from enum import Enum, auto
from itertools import zip_longest

_PLACE = re.compile(r"site|plot|trap|transect|quadrat|station|point|pond|team|observer|camera|recorder")
_TIME = re.compile(r"day|night|visit|week|round|session")
_YEAR = re.compile(r"(?:19|20)\d\d")
_DATE = re.compile(
    r"\d{4}[-_.]\d\d?(?:[-_.]\d\d?)?|\d\d?[-_.]\d\d?[-_.]\d{2,4}|\d{8}"
    r"|\d\d?[-_ ]?(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*"
)
# A browser, and the page, tell a second file of one name from the first in this way.
_COPY_NUMBER = re.compile(r" ?\((\d+)\)$")


class Series(Enum):
    DAYS = auto()  # day1, day2
    NUMBERS = auto()  # survey1, survey2, or dates that start with their year
    PLACES_OR_YEARS = auto()
    NONE = auto()


@dataclass(frozen=True)
class _Number:
    digits: str
    follows: str  # the word just before it, which is empty for a date and for the number of a copy


def stem(name: str) -> str:
    return name.rsplit(".", 1)[0]


def wording(name: str) -> str:
    """The letters of a name outside any date, which the files of a series share."""
    return re.sub(rf"{_DATE.pattern}|[\d\W_]", "", stem(name).casefold())


def series_of(names: Sequence[str]) -> Series:
    names = [name.casefold() for name in _without_shared_folders(names)]
    if len(set(map(wording, names))) > 1:
        return Series.PLACES_OR_YEARS if all(map(_PLACE.search, names)) else Series.NONE
    if wording(names[0]) == "dataframe":  # the numbers are ours
        return Series.NONE
    varying = []
    for numbers in zip_longest(*map(_numbers, names), fillvalue=_Number("", "")):
        if len({number.digits for number in numbers}) > 1:
            varying.append(numbers[0])
    if any(_PLACE.search(number.follows) for number in varying):
        return Series.PLACES_OR_YEARS
    if len(varying) == 1 and _YEAR.fullmatch(varying[0].digits):
        return Series.PLACES_OR_YEARS
    if varying and _TIME.search(varying[0].follows):
        return Series.DAYS
    if not varying or _DATE.fullmatch(varying[0].digits):  # 28-04-2025 would sort after 03-05-2025
        return Series.NUMBERS if varying and _YEAR.match(varying[0].digits) else Series.NONE
    return Series.NUMBERS if all(not number.follows for number in varying[1:]) else Series.NONE


def _without_shared_folders(names: Sequence[str]) -> Sequence[str]:
    while all("/" in name for name in names) and len({name.partition("/")[0] for name in names}) == 1:
        names = [name.partition("/")[2] for name in names]
    return names


def _numbers(name: str) -> list[_Number]:
    """The numbers in a name, with a date as one, and last its number as a copy."""
    copy = _COPY_NUMBER.search(stem(name))
    pieces = re.split(rf"({_DATE.pattern}|\d+)", _COPY_NUMBER.sub("", stem(name)))
    numbers = []
    for before, digits in zip(pieces[::2], pieces[1::2], strict=False):
        words = re.findall(r"[^\W\d_]+", before) or ["#"]
        numbers.append(_Number(digits, "" if _DATE.fullmatch(digits) else words[-1]))
    return [*numbers, _Number(copy[1] if copy else "", "")]
