"""Whether groups are years."""

import re
from collections.abc import Iterable

from survey_app.reading.apply.records.extraction import BLANK_GROUP
from survey_app.reading.words.header_meanings import Meaning, meaning_of

# A year, or a season that spans New Year, such as 2019/20.
_YEAR = re.compile(r"(?P<year>(?:1[7-9]|2[01])\d\d)(?:\s*[-–/]\s*(?P<next>\d\d|\d{4}))?")


def years_of(groups: Iterable[str], header: str) -> dict[str, int]:
    """Each group's year, in order of time. Empty unless all the named groups are years, and there are two or more.

    Under a header such as Year, any whole numbers serve. Under one such as Site, 2001 is only a label.
    """
    meaning = meaning_of(header)
    if meaning in (Meaning.SITE, Meaning.REGION):
        return {}
    years: dict[str, int] = {}
    for name in groups:
        if name == BLANK_GROUP:
            continue
        year = int(name) if meaning is Meaning.YEAR and name.isdecimal() else _calendar_year(name)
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
