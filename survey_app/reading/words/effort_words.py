"""The headers of a survey's effort. Every word must belong, so "Days since fire" and "Wing length" are none."""

from survey_app.reading.words.role_words import NUMBER_WORDS, squash, tokens
from survey_app.reading.words.vocabulary import DURATION, EFFORT, LENGTHS_OF_TIME, PLACES, together, word_set

DAYS, MINUTES, ANY_EFFORT = "days", "minutes", "units of effort"

# What takes a sample, and what is done with it. Beside one of these, an area or a length is the sample's own.
_GEAR = together(*(PLACES[noun] for noun in ("trap", "net", "camera", "plot", "quadrat", "transect", "point"))).all
_GEAR |= word_set("cam recorder person man hombre homem benthic pitfall route tow trawl haul sample releve")
_DOING = word_set(
    "sampling sampled survey surveyed search searched searching trapping netting recording observation count walked "
    "travelled traveled swept fished soak spent active operating operational deployed deployment effective run visit"
)
_FILLER = NUMBER_WORDS | word_set("of de in total")
# Each unit of an amount, under the name that a report gives it.
_UNITS = {
    MINUTES: "min",
    "hours": "h hr",
    "seconds": "s sec seconds",
    "metres": "m metres meters",
    "kilometres": "km",
    "square metres": "m2 sqm",
    "cubic metres": "m3",
    "hectares": "ha",
    "litres": "l litres liters",
}
_EXTENTS = word_set("area size length distance volume time superficie surface flache")
_GEAR_COUNTS = word_set("traps nets sweeps hooks")
_TIME_OF_WORD = {word: name for name, words in LENGTHS_OF_TIME.items() for word in words.all}
_UNIT_OF_WORD = {word: name for name, words in _UNITS.items() for word in words.split()}

_START = word_set("start started begin set setup deployed installed installation inicio inicial debut beginn")
_END = word_set("end ended stop finish retrieval retrieved pickup removed collected coll fin fim final ende")
_BESIDE_A_MOMENT = _GEAR | _DOING | word_set("date time datetime up of de fecha data hora datum")


def _words(header: str) -> list[str]:
    words = tokens(header.replace("²", "2").replace("³", "3"))
    if squash(header) in _TIME_OF_WORD:
        return [squash(header)]
    if words[-2:] in (["m", "2"], ["m", "3"]):
        return [*words[:-2], "".join(words[-2:])]
    return words


def is_effort(header: str) -> bool:
    words = set(_words(header))
    amounts = EFFORT.all | DURATION.all | _GEAR_COUNTS | set(_TIME_OF_WORD)
    if not words <= amounts | _EXTENTS | _GEAR | _DOING | _FILLER | set(_UNIT_OF_WORD):
        return False
    if words & amounts:
        return True
    # A bare area may be that of a whole lake or wood, but one in square metres is a plot's.
    is_of_the_sample = bool(words & (_GEAR | _DOING)) or {"area", "m2"} <= words
    is_a_number_of_animals = "size" in words and not words & (_GEAR - {"sample", "net", "trap"})
    is_a_time_of_day = "time" in words and not words & (set(_UNIT_OF_WORD) | {"spent", "soak", "search"})
    return bool(words & _EXTENTS) and is_of_the_sample and not (is_a_number_of_animals or is_a_time_of_day)


def effort_name(header: str) -> str:
    """What a column of effort counts, in the plural."""
    words = _words(header)
    for word in words:
        if word in _TIME_OF_WORD:
            gear = [other for other in ("trap", "camera", "net", "person") if other in "".join(words)]
            return " ".join([*gear[:1], _TIME_OF_WORD[word]])
    for word in words:
        if word in _UNIT_OF_WORD or word in _GEAR_COUNTS:
            return _UNIT_OF_WORD.get(word, word)
    return ANY_EFFORT


def is_whole_effort(header: str) -> bool:
    """Whether a header is Effort or Trap nights, and not just a part of that, as Traps and Nights are."""
    return bool(set(_words(header)) & EFFORT.all) or (" " in effort_name(header) and counts_time(header))


def counts_gear(header: str) -> bool:
    return effort_name(header) in _GEAR_COUNTS


def counts_time(header: str) -> bool:
    words = set(_words(header))
    return bool(words & DURATION.all) or effort_name(header).rpartition(" ")[2] in LENGTHS_OF_TIME


def is_a_sites_total(header: str) -> bool:
    """Whether one figure for a site is its effort in all, as 60 trap nights is. Minutes are each visit's."""
    words = set(_words(header))
    return effort_name(header).endswith(("nights", DAYS)) or bool(words & (EFFORT.all | {"total"}))


def start_and_end(headers: list[str]) -> list[tuple[str, str]]:
    """The pairs of headers that say when something began and when it ended, such as Start date and End date."""
    starts, ends = [], []
    for header in headers:
        words = set(tokens(header))
        if words & _START and words <= _START | _BESIDE_A_MOMENT:
            starts.append(header)
        if words & _END and words <= _END | _BESIDE_A_MOMENT:
            ends.append(header)
    return list(zip(starts, ends, strict=False))
