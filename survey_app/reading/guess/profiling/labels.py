"""What a label looks like: a species' name, a sample's, or a measurement's."""

import re
from collections import Counter
from collections.abc import Sequence
from enum import Enum, auto
from functools import lru_cache

from survey_app.reading.cells.cell_words import NUMBERED_SAMPLE, SAMPLE_LABEL
from survey_app.reading.words import evidence_words, vocabulary
from survey_app.reading.words.role_words import DESCRIBING, SUM_WORDS, Role, counts_media, role_of, tokens
from survey_app.reading.words.vocabulary import together, word_set
from survey_app.taxa import known_names
from survey_app.taxa.spelling import LONGEST_NAME, is_latin

# A name has at most this many words, with its authorship, and a sample's label has fewer characters than this.
_MOST_WORDS_IN_A_NAME, _LONG_LABEL = 9, 60
# Carabidae, Poaceae, Coleoptera
_HIGHER_TAXON = re.compile(
    r"(?i)[a-z]{2}(?:idae|inae|ceae|oidea|formes|ptera|poda|phyta|zoa|chaeta|idea|acea|morpha|cera|toda)(?![a-z])"
)
# Carabus
_GENUS = re.compile(r"[A-Z][a-z]{2,}(?:us|um|a|is|es|on|ops|[eiy]x|as|ae|ini)")
# Carex sp.
_GENUS_AND_SP = re.compile(r"(?i)[a-z]{3,}[ _.]+(?:spp?|spec|cf|indet|gen)(?![a-z]).*")
# C. nigra
_INITIAL_AND_EPITHET = re.compile(
    r"[A-Z][a-z]?(?:\.[ _]?|[ _])[a-z]{3,}(?:a|us|um|is|i|ae|ens|ans|or|es)(?:[ _.]agg\.?)?"
)
# Two words with a capital only on the first, one of which ends as Latin might.
_LOOSE_BINOMIAL = re.compile(
    r"[A-Z][a-z]{2,}(?:(?:us|um|a|is|es|on|ops|os|[aeiy]x)[ _.][a-z-]{2,}|[ _.][a-z]{2,}(?:fer|ger|es|on|ys|as|ne|le))"
)
# Sp. 3, morphospecies B
_NUMBERED_SPECIES = re.compile(
    r"(?i)(?:m|morph|morpho|morfo|z)?[ _.]?(?:spp?|spec|species|especie|espece|taxon|taxa|otu|asv|esv)"
    r"(?:[ _.-]*\d{1,5}[a-z]?|[ _.-]+[a-z]{1,2})"
)
# Plot 3, 2024-05-01, 8-15 July 2024, T1C2
_SAMPLE = re.compile(rf"(?i){SAMPLE_LABEL}|[-\d.,/: ]+|\d.*20\d\d|(?=.*\d)(?!.*[a-z]{{9}})[\w./-]+(?: \w{{1,4}})?")
# A project's prefix in capitals, a word and a number, as in GLEN_VegMon_12. Its ending may be Latin by chance.
_SITE_CODE = re.compile(r"[A-Z]{2,}[ _.-]+[A-Za-z]+[ _.-]*\d{1,3}")
# Initials of a place and a habitat, run together with a number: LkSdAb1. In "min 2" the letters are a word.
SAMPLE_CODE = re.compile(r"(?:[A-Z][a-z]){2,}[A-Z]*[_.-]?\d+")
# AMRO, Car_nig, CarNig, CaN
CODE = re.compile(r"[A-Z]{2,10}|[A-Za-z][a-z]{0,4}[_.][A-Za-z][a-z]{1,5}|(?:[A-Z][a-z]{2,3}){2}|[A-Z][a-z][A-Z][a-z]?")
# KELL_LONG, Typha lat
CLIPPED_BINOMIAL = re.compile(r"[A-Za-z]{3,}[ _.-][A-Za-z]{3,4}")
# Length (mm), Sand %. N° is a number, and Author(s) a plural.
_WITH_A_UNIT = re.compile(
    r"(?i)%|(?<!\bn)°| \(s\)|[(\[](?:[mck]?m|[mkµ]?g|ha|h|min|m2|m²|[^()\[]*/[^()]{1,3})[)\]]|\[s]"
)
_FIRST_WORD, _LAST_WORD = r"^[^\W\d_]+[ _.:-]+(?=[^\W\d_]{3})", r"(?<=\w{3})[ _.:-]{1,9}\(?(?:[^\W\d_]+|%)\)?$"

_PARTS = vocabulary.PART.all
_WORDS_OF_A_PART = _PARTS | SUM_WORDS | word_set("n all not over no num number of de ind")
_MEASURES = (vocabulary.ANY_MEASURE.all | vocabulary.WEATHER.all | vocabulary.OBSERVER.sure) - vocabulary.ALSO_IN_NAMES
_HABITATS = vocabulary.HABITAT.all | vocabulary.GROUND.all
_NOT_LATIN = _MEASURES | _HABITATS | SUM_WORDS | {"n", "all"}
# What places or identifies a row.
_CONTEXTS = together(vocabulary.ANY_PLACE, vocabulary.ANY_VISIT, vocabulary.TREATMENT, vocabulary.YEAR).all
_CONTEXTS -= vocabulary.ALSO_IN_NAMES
_CONTEXTS |= word_set(
    "nets samples traps units visits date fecha time hour day doy julian week month season period region country "
    "code id number fid objectid row grid repeat group observer collector recorder"
)


class Shape(Enum):
    """What a label seems to name, where it has no header's word."""

    BLANK = auto()
    UNKNOWN = auto()
    BINOMIAL = auto()  # also "Carex sp."
    HIGHER_TAXON = auto()
    GENUS = auto()  # one word that has a Latin ending or is in the index, as many places are too
    COMMON_NAME = auto()
    NUMBERED_SPECIES = auto()
    CODE = auto()
    SAMPLE = auto()  # Plot 3, T1C2, a date or a number
    SENTENCE = auto()


# The shapes of a species' name, or of a word in one.
NAME_SHAPES = (Shape.BINOMIAL, Shape.HIGHER_TAXON, Shape.GENUS, Shape.COMMON_NAME, Shape.NUMBERED_SPECIES)


@lru_cache(maxsize=1 << 14)
def look_of(label: str) -> Shape | Role:
    """The role that a label's words hint at, or else its shape.

    The roles are MEASURE, HABITAT, PART, COUNT for a count or a sum, and OTHER for what places a row, such as Year.
    """
    if not label:
        return Shape.BLANK
    words = tokens(label)
    if not words:  # a sign, such as ♀
        return Role.PART if label in _PARTS else Role.OTHER
    name = label.partition(" ")[2]  # as in "8 Carex nigra", under a row of column numbers, or "Class: Bivalvia"
    if (words[0].isdigit() or words[0] in vocabulary.HIGHER_RANKS) and known_taxon(name) == 1 and name[0].isupper():
        return look_of(name[:LONGEST_NAME])
    rest = set(words[1:])  # "Unknown grass 3" is a species, but unknown sex or age is a part of a count
    is_unidentified = words[0] in evidence_words.UNIDENTIFIED and rest and not rest & (_PARTS | _MEASURES)
    if _NUMBERED_SPECIES.fullmatch(label) or is_unidentified:
        return Shape.NUMBERED_SPECIES
    if len(words) > _MOST_WORDS_IN_A_NAME and not is_latin(label) and not _HIGHER_TAXON.search(label):
        return Shape.SENTENCE
    return _look_by_words(label, words) or _shape_of(label)


def _look_by_words(label: str, words: list[str]) -> Shape | Role | None:
    """The first rule that fits decides. So "Sand goby" is a common name, though "Sand" is a habitat."""
    found, role = set(words), role_of(label)
    unbracketed = tokens(re.sub(r"\(.*\)", "", label[:LONGEST_NAME])) or words
    first, last = words[0], unbracketed[-1]
    ends, last_forms = {first, last}, {last, last.removesuffix("s")}
    measured = any(word in _MEASURES or word.endswith(vocabulary.MEASURE_ENDINGS) for word in words)
    measured = measured and words != ["value"]  # a matrix that is made into a log has its counts under that
    numbered = any(word.isdigit() for word in words)
    counted = role in (Role.TOTAL, Role.COUNT, Role.NUMBER)

    if counts_media(label) or (_WITH_A_UNIT.search(label) and role is not Role.COVER):
        return Role.MEASURE
    if words == ["n", last] and last_forms & _CONTEXTS and not counted:  # "N samples"
        return Role.OTHER
    if _INITIAL_AND_EPITHET.fullmatch(label) and role is not Role.TOTAL and last not in _PARTS:
        return Shape.BINOMIAL  # "C. nigra", but not "N species" or "N males"
    is_a_sum = ends & (SUM_WORDS | {"all", "number", "num"}) or ("cover" in found and not known_names.ranks(first))
    if _GENUS_AND_SP.fullmatch(label) and not measured and not is_a_sum:
        return Shape.BINOMIAL  # "Carex sp.", but not "Total spp."
    if found & _PARTS and found <= _WORDS_OF_A_PART:
        return Role.PART
    if not counted and (last_forms & evidence_words.ORGANISMS or last.endswith(evidence_words.ORGANISM_ENDINGS)):
        return Shape.COMMON_NAME
    if len(words) > 1 and ends & evidence_words.PLACES and not measured:  # "Playa Blanca"
        return Shape.SAMPLE
    if _SITE_CODE.fullmatch(label) and not known_names.ranks(first):
        return Shape.SAMPLE
    epithets = {"maximum", "minimum"} if known_names.ranks(first) else set()  # Panicum maximum
    if is_latin(label) and not (set(words[:2]) - epithets) & _NOT_LATIN:
        return Shape.BINOMIAL
    if role is Role.COVER or role_of(label.rstrip("0123456789")) is Role.COVER:  # also "Cover 2019"
        return Role.COUNT
    pitch = len(words) > 1 and bool(found & {"freq", "frequency"})  # alone, the word may head the count
    if pitch or (measured and role is not Role.COUNT):
        return Role.MEASURE
    if counted or ends & SUM_WORDS or (first == "n" and len(last) > 3):  # n_carabidae
        return Role.COUNT
    if re.fullmatch(f"(?i){NUMBERED_SAMPLE}", label) and role is None and words[-1] not in _CONTEXTS:
        return Shape.SAMPLE
    if numbered and found & evidence_words.GROWTH_FORMS and len(words) == 2:  # "Grass 2" is no habitat
        return None
    if role in DESCRIBING or (last in _CONTEXTS and not numbered):
        return Role.OTHER
    if found & _HABITATS or (found & _CONTEXTS and not numbered):
        return Role.HABITAT  # also "Trap type", where a word such as trap or plot is not the last
    return None


def _shape_of(label: str) -> Shape:
    if _HIGHER_TAXON.search(label):
        return Shape.HIGHER_TAXON
    if _LOOSE_BINOMIAL.fullmatch(label.capitalize() if label.isupper() else label):
        return Shape.BINOMIAL
    if len(label) < _LONG_LABEL and _SAMPLE.fullmatch(label):
        return Shape.SAMPLE
    if CODE.fullmatch(label):
        return Shape.CODE
    is_known_genus = label.isalpha() and label.istitle() and known_names.GENUS in known_names.ranks(label)
    return Shape.GENUS if _GENUS.fullmatch(label) or is_known_genus else Shape.UNKNOWN


@lru_cache(maxsize=1 << 14)
def known_taxon(label: str) -> float:
    """How surely the index of real names knows a label, from 0 to 1. An unknown name may be real too."""
    first, second, *_ = [*tokens(label), "", ""]
    ranks = known_names.ranks(first) if first else set()
    if not ranks:
        return 0.0
    if known_names.is_species(first, second) or _GENUS_AND_SP.fullmatch(label) or known_names.GENUS not in ranks:
        return 1.0
    return 0.5 if not second or is_latin(label) else 0.0  # Victoria and Lima are genera too


def without_shared_affix(labels: Sequence[str]) -> list[str]:
    """Headers less a first or last word that most of them share, as in count_Parus, count_Sitta. A genus stays."""
    return _without_shared(_LAST_WORD, _without_shared(_FIRST_WORD, list(labels)))


def _without_shared(pattern: str, labels: list[str]) -> list[str]:
    found = [re.search(pattern, label) for label in labels]
    affixes = [match[0] if match else "" for match in found]
    if not any(affixes):
        return labels
    affix, times = Counter(filter(None, affixes)).most_common(1)[0]
    share = 0.25 if set(tokens(affix)) & SUM_WORDS else 0.5  # "count" may mark out the counts among many covariates
    may_be_part_of_a_name = look_of(affix.strip(" _.:-")) in (*NAME_SHAPES, Shape.BLANK, Shape.UNKNOWN)
    if times <= max(2, share * len(labels)) or may_be_part_of_a_name:
        return labels
    return [re.sub(pattern, "", label) if own == affix else label for label, own in zip(labels, affixes, strict=True)]


def style_of(label: str) -> str:
    """A label's runs of capitals, small letters and digits: "Amp_balt" and "Melin_crist" both give Aa_a.

    Labels of one style start alike and then go their own ways. Codes in capitals have a style for each length.
    """
    style = re.sub(r"[A-Z]+", "A", label[:80])
    style = re.sub(r"[^\W\dA-Z_]+", "a", style)
    style = re.sub(r"\d+", "9", style)
    return f"{style}{len(label)}" if style == "A" else style[:5]
