"""What a header says about its column as a grouping, in the languages of the reader's other words."""

from enum import Enum, auto

from survey_app.reading.words.role_words import NAMING, Role, role_of, squash, tokens, word_set
from survey_app.reading.words.unit_words import places_a_row


class Meaning(Enum):
    DESIGN = auto()  # what the survey was laid out to compare
    REGION = auto()
    SEASON = auto()
    YEAR = auto()
    SITE = auto()
    METHOD = auto()
    UNKNOWN = auto()
    INCIDENTAL = auto()  # of the animal, the observer or the day: it can make groups, but is never suggested
    NOTE = auto()  # free text, a measurement or a date


_OF_THE_ANIMAL = (
    "family familia famille familie famili subfamily order orden ordem ordre ordnung suborder classe phylum kingdom "
    "tribe genus subgenus species subspecies taxon taxa rank guild diet food functional sex sexo sexe geschlecht "
    "geslacht stage behaviour behavior"
)
_OBSERVERS = (
    "observer observers observador observateur beobachter waarnemer collector recorder surveyor sorter team crew"
)
# In the order in which they are tried, so that "habitat notes" is a note and "plant family" is no habitat.
_WORDS = {
    Meaning.NOTE: "note notes comment comments remark remarks remarque remarques notas comentarios observaciones "
    "observacoes bemerkung bemerkungen opmerking opmerkingen author authorship reference references date datum fecha "
    "dato lat latitude lon longitude coordinates richness total sum effort photo flag percent percentage pct",
    Meaning.INCIDENTAL: f"{_OF_THE_ANIMAL} {_OBSERVERS} "
    "creator by proofed voucher specimen weather wind viento cloud "
    "rain moon replicate rep repeat visit round pass occasion subsample day week hour interval bin distance duration "
    "database dataset source basis confidence qualifier valid model detector key license institution collectioncode",
    Meaning.DESIGN: "habitat habitats habitattype biotope biotop biotopo treatment treatments trt treat tratamiento "
    "tratamento traitement behandlung behandeling zone zona zonation landuse use uso management manejo gestion "
    "nutzung beheer regime burn burned burnt fire grazing grazed pasture vegetation vegetacion vegetacao forest "
    "ecosystem environment env ambiente milieu lebensraum biome disturbance restoration protection stratum strata "
    "estrato estratos",
    Meaning.REGION: "region regiao bioregion ecoregion area sector island isla ilha river lake reservoir basin "
    "catchment watershed valley fjord desert park reserve landscape province state county district municipality "
    "country location locality localidad localidade localite lokasi gebiet gebied",
    Meaning.SEASON: "season temporada saison seizoen jahreszeit epoca period periodo periode",
    Meaning.YEAR: "year yr ano anio annee jahr jaar",
    Meaning.METHOD: "method methods metodo methode methodes protocol gear bait",
}
_WORD_SETS = {meaning: word_set(words) for meaning, words in _WORDS.items()}
_ROLES = {
    **dict.fromkeys((Role.DATE, Role.TIME, Role.COUNT, Role.NUMBER, Role.COVER, Role.TOTAL), Meaning.NOTE),
    **dict.fromkeys(
        (*NAMING, Role.GENUS, Role.EPITHET, Role.VISIT, Role.PHASE, Role.MONTH, Role.DAY), Meaning.INCIDENTAL
    ),
    Role.SITE: Meaning.SITE,
}


def meaning_of(header: str) -> Meaning:
    header_words = {*tokens(header), squash(header)}
    if squash(header) == "long":  # a longitude, unlike "Long-term treatment"
        return Meaning.NOTE
    if found := [meaning for meaning, words in _WORD_SETS.items() if header_words & words]:
        return found[0]
    if (role := role_of(header)) and role in _ROLES:
        return _ROLES[role]
    return Meaning.SITE if places_a_row(header) else Meaning.UNKNOWN


def describes_the_animal(header: str) -> bool:
    """Whether a header is a taxon's rank or a trait and no more. "Host species" and "Fire stage" describe a place."""
    words = set(tokens(header)) - {"name", "common", "scientific", "taxonomic", "group", "life", "age", "class"}
    return bool(tokens(header)) and squash(header) not in ("group", "name") and words <= word_set(_OF_THE_ANIMAL)


def names_observers(header: str) -> bool:
    if meaning_of(header) is Meaning.NOTE:
        return False
    return squash(header) in ("recordedby", "surveyedby", "obs") or bool(word_set(_OBSERVERS) & {*tokens(header)})


def names_methods(header: str) -> bool:
    return meaning_of(header) is Meaning.METHOD or squash(header) in ("traptype", "nettype", "technique", "equipment")


def is_time_of_year(header: str) -> bool:
    """Whether a header names seasons or months. A period may be either a season or a span of years."""
    is_season = meaning_of(header) is Meaning.SEASON and "period" not in squash(header)
    return is_season or role_of(header) is Role.MONTH
