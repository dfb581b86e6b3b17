"""The ecologist's word for a sample unit, such as plot or night, from a header or from the dates."""

import numpy as np
import pandas as pd

from survey_app.model.survey import Floats
from survey_app.reading.cells.cell_dates import DAY_SECONDS, PERIOD_TYPES, Days, are_whole_periods
from survey_app.reading.words import vocabulary
from survey_app.reading.words.role_words import tokens

ANY_UNIT = "sample"
_WORDS = {
    **vocabulary.PLACES,
    **vocabulary.VISITS,
    "site": vocabulary.together(vocabulary.PLACES["site"], vocabulary.LOCALITY),
    "night": vocabulary.NIGHT,
    "day": vocabulary.Words("day"),
    "week": vocabulary.WEEK,
}
_NOUNS = {word: noun for noun, words in _WORDS.items() for word in (*words.all, f"{noun}s")}
# Units with these names follow one another in time, even where the file has no dates.
IN_TIME = ("visit", "night", "day", "week", "month", "year")
# What may stand beside such a word in a header that names a place, and does not describe it.
_IDENTIFYING = ("id", "no", "nr", "num", "number", "name", "code")
# Between 8 in the evening and 5 in the morning.
_DUSK, _DAWN = 20 / 24, 5 / 24
# A survey is by night if more than this share of its times are, judged on about this many of them.
_MOSTLY_DARK, _TIMES_JUDGED = 0.8, 1000


def _words(header: str) -> list[str]:
    """A header's words. One that is run together, such as "plotnumber", gives its noun."""
    words = tokens(header)
    if len(words) == 1:
        for ending in _IDENTIFYING:
            if words[0].removesuffix(ending) in _NOUNS:
                return [words[0].removesuffix(ending)]
    return words


def noun_of(*texts: str) -> str:
    """From the first of these headers or labels that holds such a word."""
    return next((_NOUNS[word] for text in texts for word in reversed(_words(text)) if word in _NOUNS), ANY_UNIT)


def places_a_row(header: str) -> bool:
    """Whether a header names a place or a visit and no more, as "Trap no" does. "Traps" heads a number of them."""
    words = [word for word in _words(header) if word not in _IDENTIFYING]
    return bool(words) and all(word in _NOUNS and word != _NOUNS[word] + "s" for word in words)


def period_of(days: Days, seconds: Floats, header: str) -> str | None:
    """Whether these dates count years, months, nights or days. None if they are all the same."""
    days = pd.unique(days[~np.isnat(days)].view(np.int64)).view(days.dtype)
    if len(days) < 2:
        return None
    for period in PERIOD_TYPES:
        if are_whole_periods(days, period):
            return period
    return "night" if noun_of(header) == "night" or is_by_night(seconds) else "day"


def is_by_night(seconds: Floats) -> bool:
    """Whether nearly all of these times of day are in the dark. Midnight itself is a date with no time."""
    clock = seconds[:: len(seconds) // _TIMES_JUDGED + 1] / DAY_SECONDS
    dark = (clock > _DUSK) | ((clock > 0) & (clock < _DAWN))
    return bool(len(dark)) and bool(dark.mean() > _MOSTLY_DARK)
