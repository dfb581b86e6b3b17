"""What the names of several files say: whether they are numbered in turn, and what the numbers count."""

import re
from collections.abc import Sequence
from enum import Enum, auto
from itertools import zip_longest
from os.path import commonprefix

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


def stem(name: str) -> str:
    return name.rsplit(".", 1)[0]


def wording(name: str) -> str:
    """The letters of a name outside any date, which the files of a series share."""
    return re.sub(rf"{_DATE.pattern}|[\d\W_]", "", stem(name).casefold())


def series_of(names: Sequence[str]) -> Series:
    folders = commonprefix(list(names)).rfind("/") + 1  # noqa: RUF071 (it is cut back to the folders that all share)
    names = [name[folders:].casefold() for name in names]
    if len(set(map(wording, names))) > 1:
        return Series.PLACES_OR_YEARS if all(map(_PLACE.search, names)) else Series.NONE
    varying = []
    for numbers in zip_longest(*map(_numbers, names), fillvalue=("", "")):
        if len({digits for _, digits in numbers}) > 1:
            varying.append(numbers[0])
    if not varying or wording(names[0]) == "dataframe":  # its numbers are ours
        return Series.NONE
    word, digits = varying[0]
    if any(_PLACE.search(word) for word, _ in varying) or (len(varying) == 1 and _YEAR.fullmatch(digits)):
        return Series.PLACES_OR_YEARS
    if _TIME.search(word):
        return Series.DAYS
    if _DATE.fullmatch(digits):  # 28-04-2025 would sort after 03-05-2025
        return Series.NUMBERS if _YEAR.match(digits) else Series.NONE
    return Series.NONE if any(word for word, _ in varying[1:]) else Series.NUMBERS


def _numbers(name: str) -> list[tuple[str, str]]:
    """Each number in a name, after the word before it. A date has none, nor has the last, the number of a copy."""
    copy = _COPY_NUMBER.search(stem(name))
    pieces = re.split(rf"({_DATE.pattern}|\d+)", _COPY_NUMBER.sub("", stem(name)))
    numbers = []
    for before, digits in zip(pieces[::2], pieces[1::2], strict=False):
        words = re.findall(r"[^\W\d_]+", before) or ["#"]
        numbers.append(("" if _DATE.fullmatch(digits) else words[-1], digits))
    return [*numbers, ("", copy[1] if copy else "")]
