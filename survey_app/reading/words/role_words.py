"""What a header says that its column holds."""

import re
import unicodedata
from enum import Enum, auto
from functools import lru_cache

from survey_app.reading.words import vocabulary
from survey_app.reading.words.vocabulary import word_set


class Role(Enum):
    SCIENTIFIC = auto()
    SPECIES = auto()
    COMMON = auto()
    CODE = auto()
    NAME = auto()  # of a species, or of anything else
    GENUS = auto()
    EPITHET = auto()
    COUNT = auto()
    NUMBER = auto()  # a count or a row number, by its content
    COVER = auto()
    DATE = auto()
    TIME = auto()
    YEAR = auto()
    MONTH = auto()
    DAY = auto()
    PHASE = auto()
    SITE = auto()
    VISIT = auto()
    TOTAL = auto()
    OTHER = auto()  # known to be neither a count nor a species: ID, Observer

    # `role_of` needs a sure word, and never gives these. `look_of` and `meaning_of`, which go by hints, do.
    PART = auto()  # of a count: Males
    MEASURE = auto()  # Depth, Length (mm)
    HABITAT = auto()  # Sand, Canopy
    DESIGN = auto()  # what the survey was laid out to compare
    REGION = auto()
    SEASON = auto()
    METHOD = auto()
    NOTE = auto()


# The roles that are surely species' names, and all that may name a species.
SPECIES_NAMES = (Role.SCIENTIFIC, Role.SPECIES, Role.COMMON)
NAMING = (*SPECIES_NAMES, Role.CODE, Role.NAME)
# The roles that describe a sample.
DESCRIBING = (Role.DATE, Role.TIME, Role.YEAR, Role.MONTH, Role.DAY, Role.PHASE, Role.SITE, Role.VISIT, Role.OTHER)

# A longer text is a note. Only its start is split into words, which bounds the time.
_LONGEST_HEADER = 200

COUNT_WORDS, NUMBER_WORDS = vocabulary.ANY_COUNT.sure, vocabulary.NUMBER.sure
COUNT_HINTS = vocabulary.COUNT.hints | vocabulary.COUNT.alone | vocabulary.ABUNDANCE.hints
# A sum over species, in a label that names more than one thing: "beetle abundance".
SUM_WORDS = (vocabulary.ABUNDANCE.all | vocabulary.SUM.all | {"tot"}) - vocabulary.ALSO_IN_NAMES
SUM_WORDS |= vocabulary.TOTAL.sure | vocabulary.TOTAL.hints
WORDS_OF_A_COUNT = COUNT_HINTS | SUM_WORDS | {"n", "all", "no", "num", "of", "nr"}
_SPECIES, _TOTAL, _MEDIA = vocabulary.SPECIES.sure, vocabulary.TOTAL.sure, vocabulary.MEDIA.sure
_MEASURE = vocabulary.ANY_MEASURE.sure | vocabulary.OBSERVER.sure
_AMOUNT = vocabulary.COVER.sure | vocabulary.DENSITY.all | {"abundanceclass", "abundancescale"}
_WHOLE_HEADERS = {
    Role.SCIENTIFIC: vocabulary.SCIENTIFIC_NAME.alone,
    Role.SPECIES: vocabulary.SPECIES.alone,
    Role.COMMON: vocabulary.COMMON_NAME.alone,
    Role.CODE: vocabulary.SPECIES_CODE.alone,
    Role.NAME: vocabulary.NAME.alone | vocabulary.CODE.alone | vocabulary.ORGANISM.alone,
    Role.GENUS: vocabulary.GENUS.alone,
    Role.EPITHET: vocabulary.EPITHET.alone,
    Role.COUNT: vocabulary.COUNT.alone,
    Role.COVER: vocabulary.COVER.alone,
    Role.DATE: vocabulary.DATE.alone,
    Role.TIME: vocabulary.TIME.alone,
    Role.YEAR: vocabulary.YEAR.alone,
    Role.MONTH: vocabulary.MONTH.alone,
    Role.DAY: vocabulary.DAY.alone,
    Role.PHASE: vocabulary.PHASE.alone,
    Role.TOTAL: vocabulary.TOTAL.alone,
    Role.OTHER: vocabulary.ANY_OTHER.alone | vocabulary.NOTE.sure | vocabulary.NOTE.alone,
}
_ROLE_OF_WHOLE = {header: role for role, headers in _WHOLE_HEADERS.items() for header in headers}

# What may follow a word for number in a count's header, as in "No. of birds seen".
_COUNTED = word_set(
    "of de d caught seen heard observed counted recorded captured found birds animals fish stems trees plants "
    "specimens ind indiv sightings records detections captures ejemplares aves oiseaux in flock group "
    "animais animales animaux peixes peces poissons"
)
# What may stand beside a word such as "sum", which also occurs in names.
FILLER_WORDS = word_set(
    "of de des der van all row column species index diversity h d per site count counts individuals "
    "specifique especifica especies"
)
# These also begin common names, as in Median Wasp and Running Carpet, so they too count only beside header words.
_DERIVED = word_set("mean average median relative rel running cumulative mass clutch score")
_BESIDE_DERIVED = _TOTAL | COUNT_WORDS | NUMBER_WORDS | FILLER_WORDS | word_set("size body wet dry g")
# What may stand beside cover or density, or be joined to it, in a species' own amount. "Canopy cover" is a site's.
_BESIDE_AN_AMOUNT = (
    "(?:sp|spp|species|mean|avg|average|absolute|percent|percentage|perc|pct|value|class|scale|midpoint|de|ind|per"
    "|m2|ha){0,3}"
)
_AN_AMOUNT = re.compile(f"{_BESIDE_AN_AMOUNT}(?:{'|'.join(_AMOUNT)}){{1,2}}{_BESIDE_AN_AMOUNT}")
# These leave a header's role as it is: "Site code" is the site.
_QUALIFIER = vocabulary.NAME.all | vocabulary.CODE.all | NUMBER_WORDS
_QUALIFIER |= word_set("id ids label sample sampling survey study de du del do da von van")
# These take it away: "Species notes" is not the species, nor "Date entered" the date.
_ANNOTATION = vocabulary.NOTE.sure | word_set(
    "guess author authorship authority group status rank order modified edited entered created updated identified type"
)
# The times that a field app stamps on a record: when its form was opened, and when it reached the server.
_DEVICE_STAMPS = word_set("today start end createdat")
_SERVER_STAMPS = word_set(
    "submissiontime submissionsubmissiontime submissiondate uploadedat exportedat creationdate editdate"
)
_BOOKKEEPING = word_set(
    "entered entry updated modified edited uploaded det determined determination id identification sorted processed"
)

_SAMPLE = (
    "(?:sample|phase|survey|fase|muestra|amostra|amostragem|echantillon|releve|stichprobe|probe|erfassung|erhebung"
    "|steekproef|monster|telling)"
)
_FIRST = "first|1st|initial|primera|primeira|premiere?|erste|eerste"
_SECOND = "second|2nd|segunda|deuxieme|seconde|zweite|tweede"
# The plain names of the first sample, the follow-up and a later phase, and then weaker signs of them.
_PHASES = (
    rf"(?:{_FIRST}) {_SAMPLE}|(?:first|erst){_SAMPLE}|(?:phase|fase|etapa) (?:1|i|one|a)"
    r"|(?:muestra|amostra|echantillon) ini[ct]ial",
    rf"(?:{_SECOND}|subsequent) {_SAMPLE}|(?:folge|nach|zweit)(?:{_SAMPLE}|untersuchung|kartierung)"
    r"|(?:phase|fase|etapa) (?:2|ii|two|b)|follow ?ups?|resurvey|seguimi?ento|acompanhamento|suivi|opvolging"
    r"|vervolg(?:steekproef|telling|onderzoek)?",
    r"(?:phase|fase) (?:\d+|iii|three)|third sample",
)
_STEP = "(?:sample|survey|period|round|stage|count|muestra|amostra|echantillon|stichprobe|steekproef|p)"
_THIRD = "third|3rd|tercera|terceira|troisieme|dritte|derde"
_PHASE_HINTS = (f"r|r ?i|{_FIRST}|{_STEP} 1", f"s|s ?i|{_SECOND}|follow|later|{_STEP} 2", rf"{_THIRD}|{_STEP} \d+")


def tokens(text: str) -> list[str]:
    """Lower-case words without accents: "NumberCaught_2" gives number, caught, 2."""
    plain = "number" if text.strip() == "#" else text[:_LONGEST_HEADER]
    if not plain.isascii():
        plain = "".join(c for c in unicodedata.normalize("NFKD", plain) if not unicodedata.combining(c))
        plain = unicodedata.normalize("NFC", plain)  # Korean syllables were split into their letters
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", plain)
    return re.findall(r"\d+(?:st|nd|rd)\b|\d+|[^\W\d_]+", spaced.casefold())


@lru_cache(maxsize=4096)
def squash(text: str) -> str:
    """A header with case, spacing and punctuation taken out."""
    return "".join(tokens(text))


def outside_brackets(text: str) -> list[str]:
    """The words outside any brackets or, if there are none, those inside."""
    return tokens(re.sub(r"[(\[].*?[)\]]", " ", text[:_LONGEST_HEADER])) or tokens(text)


def counts_media(header: str) -> bool:
    """Whether a header such as n_images or "Pulse count" counts pictures or sounds. "Photo 3" may be a sample."""
    found = {word.removeprefix("n") if word[1:] in _MEDIA else word for word in outside_brackets(header)}
    return bool(found & _MEDIA) and found <= _MEDIA | NUMBER_WORDS | COUNT_WORDS | _TOTAL | {"of", "de", "d", "taken"}


@lru_cache(maxsize=4096)
def role_of(header: str) -> Role | None:
    """The first rule that fits decides. The name of a site or a species has no role."""
    words = outside_brackets(re.sub(r"\.\.\.\d+$", "", header))  # R numbers the headers that come twice
    if not words:
        return None
    if role := _ROLE_OF_WHOLE.get("".join(words)):
        return role
    if _AN_AMOUNT.fullmatch("".join(words)):  # "Percent cover" and "spcover"
        return Role.COVER
    found = set(words)
    annotation = bool(found & _ANNOTATION)
    derived = found & _DERIVED and found <= _DERIVED | _BESIDE_DERIVED
    if derived or counts_media(header) or (found & _MEASURE and "cover" not in found):
        return Role.OTHER
    sums = vocabulary.SUM.all
    if {words[0], words[-1]} & _TOTAL or (found & sums and found <= sums | FILLER_WORDS):
        return Role.TOTAL
    if any(word.isdigit() for word in words):  # Plot 3, Species 12
        return None
    if found & vocabulary.SCIENTIFIC_NAME.sure:
        return Role.OTHER if annotation or "id" in found else Role.SCIENTIFIC
    # "Data" is a date in Portuguese, but not in "Data source". German and Dutch join their words, as in Funddatum.
    is_joined = words[0].endswith("datum") and not words[0].endswith(("cordatum", "caudatum"))  # those are epithets
    if (found & vocabulary.DATE.sure and not found & {"set", "source", "sheet"}) or is_joined:
        return Role.OTHER if annotation or is_bookkeeping(header) else Role.DATE
    names_a_genus = found & {"sp", "spp"} and not found <= _SPECIES | _QUALIFIER  # "Carex sp."
    if found & _SPECIES and not names_a_genus:
        return _species_role(words)
    for role, own_words in ((Role.SITE, vocabulary.ANY_PLACE.sure), (Role.VISIT, vocabulary.ANY_VISIT.sure)):
        if found & own_words and found <= own_words | _QUALIFIER:
            return role
    if found & COUNT_WORDS:
        return Role.OTHER if annotation or found & {"id", "point", "method"} else Role.COUNT
    if words[0] in NUMBER_WORDS and found <= NUMBER_WORDS | _COUNTED:
        return Role.NUMBER if len(words) == 1 else Role.COUNT
    if found & vocabulary.TIME.sure:
        return Role.OTHER if annotation or found & {"end", "zone"} else Role.TIME
    identifier = words[-1] in (NUMBER_WORDS | {"id"}) - {"n"}  # "Nest number"
    if len(words) > 1 and (identifier or found & {"mm", "cm", "km", "kg"}):
        return Role.OTHER
    return None


def names_an_amount(header: str) -> bool:
    """Whether a header mentions cover or density, with or without a sample's name, as in "Cover 2019"."""
    return bool(set(tokens(header)) & _AMOUNT or _AN_AMOUNT.fullmatch(squash(header)))


def _species_role(words: list[str]) -> Role | None:
    """The role of a header that has a word for species."""
    found = set(words)
    if len(words) == 2 and len(words[1]) == 1:  # Species A
        return None
    if found & _ANNOTATION:
        return Role.OTHER
    # "Nombre" is a number in French, as in "Nombre d'espèces", and a name in Spanish.
    number_of_species = words[0] in NUMBER_WORDS and (words[0] != "nombre" or words[1] == "d")
    if found & COUNT_WORDS or number_of_species:
        return Role.COUNT if words[-1] in COUNT_WORDS else Role.TOTAL
    if found & (vocabulary.CODE.all | {"id", "abbreviation", "abbr", "number", "no", "nr"}):
        return Role.CODE
    return Role.COMMON if found & vocabulary.COMMON_NAME.all else Role.SPECIES


def is_bookkeeping(header: str) -> bool:
    """Whether a column of dates says when a row was identified, typed or changed, and so not when it was surveyed."""
    return not _BOOKKEEPING.isdisjoint(tokens(header))


def stamp_rank(header: str) -> int:
    """How far a column of dates may be from the day of the survey: 0 if a person gave it, and 2 for an upload's."""
    if squash(header) in _SERVER_STAMPS:
        return 2
    return 1 if squash(header) in _DEVICE_STAMPS else 0


@lru_cache(maxsize=4096)
def phase_of(label: str) -> int:
    """1 or 2 where the label plainly names a phase, 3 where it names a further one, and otherwise 0."""
    text = " ".join(tokens(label))
    for phase, pattern in enumerate(_PHASES, 1):
        if re.search(rf"\b(?:{pattern})\b", text):
            return phase
    return 0


@lru_cache(maxsize=4096)
def phase_hint(label: str) -> int:
    """As `phase_of`, but also for labels such as r and s or Sample 1 and 2, which count only as a pair."""
    text = " ".join(outside_brackets(label))
    shorter = re.sub(r"^(?:count|n) (?=\D)|(?<=\D) (?:counts?|n)$", "", text)
    for phase, pattern in enumerate(_PHASE_HINTS, 1):
        if re.fullmatch(pattern, shorter):
            return phase_of(label) or phase
    return phase_of(label)
