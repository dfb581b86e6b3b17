"""Whether groups are years, or other periods that follow one another."""

import re
from collections.abc import Iterable, Mapping
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from survey_app.reading.apply.records.categories import BLANK_GROUP
from survey_app.reading.words.header_meanings import is_time_of_year, meaning_of
from survey_app.reading.words.role_words import Role

# A year, or a season that spans New Year, such as 2019/20.
_YEAR = re.compile(r"(?P<year>(?:1[7-9]|2[01])\d\d)(?:\s*[-–/]\s*(?P<next>\d\d|\d{4}))?")
# How the names of periods start a word, from the earliest to the latest.
_STAGES = (
    "before|pre|baseline|antes|avant|vor",
    "during|durante|pendant",
    "after|post|resurvey|despu|depois|apr[eè]s|nach",
)
# A group's median date must be this far from the next group's for the two to be periods.
_DAYS_BETWEEN_PERIODS = 180


def years_of(groups: Iterable[str], header: str) -> dict[str, int]:
    """Each group's year, in order of time. Empty unless all the named groups are years, and there are two or more.

    Under a header such as Year, any whole numbers serve. Under one such as Site, 2001 is only a label.
    """
    meaning = meaning_of(header)
    if meaning in (Role.SITE, Role.REGION):
        return {}
    years: dict[str, int] = {}
    for name in groups:
        if name == BLANK_GROUP:
            continue
        year = int(name) if meaning is Role.YEAR and name.isdecimal() else _calendar_year(name)
        if year is None or year in years.values():
            return {}
        years[name] = year
    return dict(sorted(years.items(), key=lambda pair: pair[1])) if len(years) > 1 else {}


def _calendar_year(text: str) -> int | None:
    found = _YEAR.fullmatch(text)
    if found is None:
        return None
    year = int(found["year"])
    if found["next"] and not str(year + 1).endswith(found["next"]):
        return None  # a month, such as 2019-05
    return year


def times_of(dated: Mapping[str, NDArray[np.datetime64]], header: str) -> dict[str, int]:
    """Each group's year or, for other periods, its place in order. `dated` has each one's dates, if it has any."""
    if years := years_of(dated, header):
        return years
    dated = {name: days for name, days in dated.items() if name != BLANK_GROUP}
    names = stages_in_order(dated)
    if not names and not is_time_of_year(header):
        names = periods_in_order(dated)
        if not names and meaning_of(header) is Role.SEASON and all(re.fullmatch(r"\D*\d", name) for name in dated):
            names = sorted(dated)  # Period 1 and Period 2
    return {name: place for place, name in enumerate(names)}


def stages_in_order(names: Iterable[str]) -> list[str]:
    """Such as Before, During and After. Empty unless each name is a different stage, and there are two or more."""
    name_of = {}
    for name in names:
        stages = [stage for stage, words in enumerate(_STAGES) if re.search(rf"(?i)(?<![a-z])({words})", name)]
        if len(stages) != 1 or stages[0] in name_of:
            return []
        name_of[stages[0]] = name
    return [name_of[stage] for stage in sorted(name_of)] if len(name_of) > 1 else []


def periods_in_order(dated: Mapping[str, NDArray[np.datetime64]]) -> list[str]:
    """The groups from first to last, if their dates put each well after the one before. Otherwise none."""
    if len(dated) < 2 or not all(len(days) for days in dated.values()):
        return []
    names = sorted(dated, key=lambda name: dated[name].min())
    for earlier, later in pairwise(names):
        gap = np.median(dated[later].astype(np.int64)) - np.median(dated[earlier].astype(np.int64))
        if dated[earlier].max() >= dated[later].min() or gap < _DAYS_BETWEEN_PERIODS:
            return []
    return names
