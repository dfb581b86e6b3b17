"""What a header says about its column as a grouping."""

from survey_app.reading.words import vocabulary
from survey_app.reading.words.role_words import Role, role_of, squash, tokens
from survey_app.reading.words.unit_words import places_a_row
from survey_app.reading.words.vocabulary import together, word_set

_OF_THE_ANIMAL = together(vocabulary.GENUS, vocabulary.RANK, vocabulary.TRAIT).all | {"species", "taxon", "taxa"}
_OF_THE_DAY = together(vocabulary.OBSERVER, vocabulary.WEATHER, vocabulary.BOOKKEEPING).all - vocabulary.ALSO_IN_NAMES
_OF_THE_DAY |= word_set("replicate rep visit round occasion subsample day week hour distance duration confidence key")
_NOTES = together(vocabulary.NOTE, vocabulary.ANY_COORDINATE, vocabulary.PERCENT).all
_NOTES |= word_set("author authorship date datum fecha dato richness total sum effort photo flag")
# In the order in which they are tried, so that "habitat notes" is a note and "plant family" is no habitat.
_WORDS = {
    Role.NOTE: _NOTES,
    Role.OTHER: _OF_THE_ANIMAL | _OF_THE_DAY,
    Role.DESIGN: together(vocabulary.TREATMENT, vocabulary.HABITAT, vocabulary.DESIGN).all,
    Role.REGION: together(vocabulary.REGION, vocabulary.LOCALITY).all,
    Role.SEASON: vocabulary.SEASON.all,
    Role.YEAR: vocabulary.YEAR.all,
    Role.METHOD: vocabulary.METHOD.all,
}


def meaning_of(header: str) -> Role | None:
    """The role that any one word of a header gives it, as a grouping: a key of `_WORDS`, or SITE.

    A NOTE is free text, a measurement or a date. OTHER is of the animal, the observer or the day: it can make groups,
    but is never suggested.
    """
    if squash(header) == "long":  # a longitude, unlike "Long-term treatment"
        return Role.NOTE
    header_words = {*tokens(header), squash(header)}
    for meaning, words in _WORDS.items():
        if header_words & words:
            return meaning
    role = role_of(header)
    if role in (None, Role.OTHER):
        return Role.SITE if places_a_row(header) else None
    if role in (Role.DATE, Role.TIME, Role.COUNT, Role.NUMBER, Role.COVER, Role.TOTAL):
        return Role.NOTE
    return Role.SITE if role is Role.SITE else Role.OTHER


def describes_the_animal(header: str) -> bool:
    """Whether a header is a taxon's rank or a trait and no more. "Host species" and "Fire stage" describe a place."""
    words = set(tokens(header)) - {"name", "common", "scientific", "taxonomic", "group", "life", "age", "class"}
    return bool(tokens(header)) and squash(header) not in ("group", "name") and words <= _OF_THE_ANIMAL


def names_observers(header: str) -> bool:
    if meaning_of(header) is Role.NOTE:
        return False
    return squash(header) in ("recordedby", "surveyedby", "obs") or bool(vocabulary.OBSERVER.all & {*tokens(header)})


def names_methods(header: str) -> bool:
    return meaning_of(header) is Role.METHOD or squash(header) in ("traptype", "nettype", "technique", "equipment")


def is_time_of_year(header: str) -> bool:
    """Whether a header names seasons or months. A period may be either a season or a span of years."""
    is_season = meaning_of(header) is Role.SEASON and "period" not in squash(header)
    return is_season or role_of(header) is Role.MONTH
