"""What a name stands for: a species, a morphospecies, a taxon above species, a choice of two, or nothing certain."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from enum import Enum, auto
from functools import lru_cache

from survey_app.taxa import known_names, spelling
from survey_app.taxa.spelling import LONGEST_NAME, RANK_ENDING, UNSURE, is_latin, mostly_latin

# A sex or a life stage. "Wood nymph" and its like are common names of butterflies, and not stages.
_STAGE = (
    r"males?|females?|juvs?|juveniles?|imm|immatures?|ads?|adults?|subadults?|larvae?|larval|pupae?|seedlings?|saplings?"
    r"|(?<!wood )(?<!tree )(?<!water )nymphs?|[♂♀]"
)
_REMARK = re.compile(
    rf"(?i)[ ,-]+(?:(?:{_STAGE})\.?|x ?\d+)$|^(?:juvenile|immature|adult|larval) "
    rf"| ?\((?:(?:{_STAGE})\.?|[mfjl]|heard|seen|domestic(?: type)?|\w+ (?:form|morph))\)$"
)
# Italics as a web page writes them, and the marks of a footnote, such as the * of an introduced plant.
_MARKUP = re.compile(r"(?i)</?(?:i|b|u|em|strong)>|&nbsp;|[*†‡]")
# Doubt about a name, or a wider or narrower sense of it. "aff." is not here, for it marks a related species.
_QUALIFIER = re.compile(
    r"(?i)\bc\.?f\b\.?|\bs\.s\.|[?¿]|\(\s*[?¿]*\)"
    r"|(?<=.)\(?\b(?:agg|aggr|complex|group|gr|s\. ?l|s\.? ?str|sensu (?:lato|stricto))\b\.?\)?$"
)
_ESCAPED = r"escaped?|escap[óo]|escapou|[ée]chapp[ée]e?|entkommen|ontsnapt"
# The Uncertain is a moth.
_UNSURE_WORD = re.compile(rf"(?i)\b(?<!^the )(?:{UNSURE}|{_ESCAPED}|unkn|indet|not identified|others?)\b\.?")
# What stands in a list where a name is still to come, or where nothing was found.
_PLACEHOLDER = re.compile(
    r"(?i)t\.?b\.?[acd]|to be (?:confirmed|checked|determined|identified)|x{2,}|n/a|none|nil|blank|empty|pending"
    r"|not (?:sure|known|recorded|seen|determined)|do(?:n'?t| not) know|nothing(?: [a-z]+)?|no(?: [a-z]+){1,3}"
)
_NO_EPITHET = re.compile(r"(?i)\b(?:spp?|spec|species|gen)\b\.?")
# A number or a letter that tells one unnamed species from another: sp. 2, #64, sp. B, aff. nigra.
_MORPHOSPECIES = re.compile(
    r"\d|#| [A-Z]{1,3}$|[a-z]{4}[A-Z]$|(?i:\b(?:aff|nr|near|msp|morph\w*|nov)\b|\bsp\.? [a-z]$)"
)
_NOT_WILDLIFE = re.compile(
    r"(?i)humans?|persons?|people|vehicles?|staff|set ?up|pick ?up|false triggers?|misfire|sprung|noise|cancell?ed"
    r"|researchers?|-*(?:lost|missing|damaged)-*"
)
# Groups so wide that any survey of them lists a member.
_ANY_CREATURE = re.compile(r"(?i)(?:animal|bird|mammal|fish|insect|invertebrate|plant|seedling|taxon|taxa|id)(?:e?s)?")
# What tells apart the unnamed kinds of a group, such as two ground beetles.
_LOOKS = re.compile(r"(?i)small|large|big|tiny|medium|black|white|brown|red|green|yellow|blue|gr[ae]y|dark|pale")
_ALTERNATIVES = re.compile(r" ?/ ?| [xX×] | or ")
_BINOMIAL = re.compile(r"([A-Za-zë]{2,}(?:-[a-z]+)?) (?:[x×] ?(?<=[ ×]))?([a-zë][a-zë-]+)((?: .*)?)")
# As in "Great Tit newtoni".
_COMMON_NAME_AND_RACE = re.compile(r"((?:[A-Z][a-z'-]+ )+[A-Z][a-z]+) ([a-z]+)")
# As in "Lumbricus Linnaeus 1758".
_TAXON_AND_AUTHOR = re.compile(r"([A-Z][a-z]+) \(?[A-Z][^\d]+ 1[789]\d\d\)?")
_BRACKETS = re.compile(r"(.+?) ?\(([^()]*)\)")
# A list is of scientific names if the index knows the first word of this share of them.
_KNOWN_SHARE = 0.5
# Past this share of genera, families and orders, a list is not one of species.
_MOST_ABOVE_SPECIES = 1 / 3
# "Unknown grass" names no species, but "Unknown grass with hairy leaves" describes one.
_MOST_GROUP_WORDS = 2


class Kind(Enum):
    SPECIES = auto()  # also a common name or a code
    MORPHOSPECIES = auto()
    ABOVE_SPECIES = auto()
    EITHER = auto()  # two species with a slash between them, or their hybrid
    OF_A_GROUP = auto()  # an unidentified one of a group that has only a common name, such as "Unknown hawk"
    UNIDENTIFIED = auto()


@dataclass(frozen=True)
class Parsed:
    """`plain` is the name without its remarks, and `taxon` is its genus or higher taxon, if it is a scientific name.

    `is_subspecies` says that `plain` is the species of a name below species.
    """

    kind: Kind
    plain: str
    taxon: str = ""
    is_subspecies: bool = False

    @property
    def alternatives(self) -> list[str]:
        """The names that "Myotis brandtii/mystacinus" or "Greater/Lesser Scaup" may stand for."""
        parts = _ALTERNATIVES.split(self.plain)
        genus, last_word = parts[0].partition(" ")[0], parts[-1].rpartition(" ")[2]
        return [name for part in parts for name in (part, f"{genus} {part}", f"{part} {last_word}")]


def is_scientific_list(names: list[str]) -> bool:
    """A list of genera or families has no binomial to judge by, but the index knows their names."""
    some = spelling.sampled(names)
    known = sum(bool(known_names.ranks(re.split(r"[ .]", name)[0])) and not name.isupper() for name in some)
    return mostly_latin(some) or known >= _KNOWN_SHARE * len(some)


def are_species(names: Sequence[str]) -> bool:
    """Whether to call these names species, and not taxa, as a list of orders or families must be."""
    some = spelling.sampled(names)
    return sum(map(_is_known_above_species, some)) <= _MOST_ABOVE_SPECIES * len(some)


@lru_cache(maxsize=1 << 14)  # each of a thousand groups asks about the same names
def _is_known_above_species(name: str) -> bool:
    """Short capitals are a code, and a lone word that the index lacks may be a common name."""
    if name.isupper() and not RANK_ENDING.search(name):
        return False
    parts = parse(name, scientific=False)
    return parts.kind is Kind.ABOVE_SPECIES or (parts.kind is Kind.SPECIES and bool(known_names.ranks(parts.plain)))


def parse(name: str, scientific: bool, checked: bool = False) -> Parsed:
    """`scientific` says that the list is of scientific names, and `checked` that a portal's taxonomy gave them."""
    if len(name) > LONGEST_NAME:
        return Parsed(Kind.SPECIES, name)
    name = spelling.without_family(" ".join(_MARKUP.sub(" ", name).split()) or name)
    if species := spelling.species_of(name, scientific, checked):
        return Parsed(Kind.SPECIES, species, species.partition(" ")[0], is_subspecies=True)
    race = _COMMON_NAME_AND_RACE.fullmatch(name)
    if race and is_latin(f"Genus {race[2]}") and not known_names.is_species(*name.split()[-2:]):
        return Parsed(Kind.SPECIES, race[1], is_subspecies=True)
    if authored := _TAXON_AND_AUTHOR.fullmatch(name):
        return Parsed(Kind.ABOVE_SPECIES, authored[1], authored[1])
    text = _without_remarks(name)
    if _PLACEHOLDER.fullmatch(text.rstrip(".!")) or (scientific and text == "NI"):  # não identificada
        return Parsed(Kind.UNIDENTIFIED, text)
    if _is_morphospecies(text):
        return Parsed(Kind.MORPHOSPECIES, text, _taxon_in(text, scientific))
    if (brackets := _BRACKETS.fullmatch(text)) and _brackets_are_a_remark(*brackets.groups()):
        text = brackets[1]
    if (binomial := _binomial(text, scientific)) and not _ALTERNATIVES.search(binomial[3]):
        return Parsed(Kind.SPECIES, f"{binomial[1].capitalize()} {binomial[2]}", binomial[1].capitalize())
    if _ALTERNATIVES.search(text):
        return Parsed(Kind.EITHER, text)
    return _without_epithet(text, scientific)


def _without_remarks(name: str) -> str:
    text = name.rpartition("|")[2].strip() or name  # an export may put the family first
    text = re.sub(r"(?<=[A-Za-z]{3})\.(?=[a-z]{2})", " ", text)  # R writes Carex.nigra
    text = _REMARK.sub("", _REMARK.sub("", text))  # twice, for "Mallard adult male"
    return " ".join(_QUALIFIER.sub(" ", text).split()).strip(" ,/-")


def _is_morphospecies(text: str) -> bool:
    """In "other Dytiscidae", the recorder says that they are none of those listed."""
    besides = re.sub(r"(?i)^other | other$", "", text)
    if besides != text and known_names.ranks(besides):
        return True
    says_no_id = re.search(r"(?i)\bno id$", text)
    return bool(_MORPHOSPECIES.search(text)) and not says_no_id


def _brackets_are_a_remark(name: str, bracketed: str) -> bool:
    """As in "Dark-eyed Junco (Oregon)". In "Ground beetle (small)" the brackets tell two kinds apart."""
    if _LOOKS.fullmatch(bracketed) or (known_names.ranks(bracketed) and bracketed not in name):
        return is_latin(name)
    is_full_common_name = " " in name and name.rpartition(" ")[2][:1].isupper()
    is_vague = _UNSURE_WORD.match(name) or bracketed == "hybrid" or (_NO_EPITHET.search(name) and "sp." in bracketed)
    return is_full_common_name or is_latin(name) or bool(is_vague)


def _binomial(text: str, scientific: bool) -> re.Match[str] | None:
    found = _BINOMIAL.fullmatch(text)
    if not found:
        return None
    rest = found[3].split()
    if len(rest) > 1 and known_names.is_species(*rest[:2]):  # two records in one cell are no form of the first
        return None
    if known_names.is_species(found[1], found[2]):
        return found
    is_unsure = _UNSURE_WORD.fullmatch(found[1]) or (_UNSURE_WORD.fullmatch(found[2]) and found[2] != "incerta")
    if is_unsure or _NO_EPITHET.fullmatch(found[2]) or RANK_ENDING.search(found[1]):
        return None
    if found[3]:  # "Great spotted woodpecker" starts as a binomial does
        return found if scientific and known_names.ranks(found[1]) and is_latin(text) else None
    return found if scientific or (known_names.ranks(found[1]) and is_latin(text)) else None


def _without_epithet(text: str, scientific: bool) -> Parsed:
    """A taxon above species, a record that was not identified, or else a common name or a code."""
    unsure = bool(_UNSURE_WORD.search(text))
    words = re.findall(r"[^\W_][\w'-]*", _NO_EPITHET.sub(" ", _UNSURE_WORD.sub(" ", text)))
    if not words or _NOT_WILDLIFE.fullmatch(text):
        return Parsed(Kind.UNIDENTIFIED, text)
    is_marked = unsure or bool(_NO_EPITHET.search(text))
    # "Unknown grass" names no genus, but "Ptilocleptis unknown" does, though the index lacks it.
    is_placed_as_genus = text.startswith(words[0]) and is_latin(f"Genus {words[0].lower()}")
    taxon = _taxon_in(words[0], scientific and (is_placed_as_genus or not unsure))
    if scientific and is_marked and not known_names.ranks(taxon):
        taxon = _taxon_behind(words[0]) or taxon
    if len(words) == 1 and taxon and (is_marked or scientific or RANK_ENDING.search(taxon)):
        return Parsed(Kind.ABOVE_SPECIES, taxon, taxon)
    if unsure and len(words) <= _MOST_GROUP_WORDS:
        # Only a list of common names can show that it holds no hawk. Among Latin names or codes, it most likely does.
        if scientific or text.isupper() or _ANY_CREATURE.fullmatch(words[-1]):
            return Parsed(Kind.UNIDENTIFIED, text)
        return Parsed(Kind.OF_A_GROUP, " ".join(words))
    if unsure or (is_marked and not _NO_EPITHET.fullmatch(text.rpartition(" ")[2])):
        return Parsed(Kind.MORPHOSPECIES, text, taxon)
    if is_marked:
        return Parsed(Kind.ABOVE_SPECIES, " ".join(words))
    return Parsed(Kind.SPECIES, text)


def _taxon_in(text: str, scientific: bool) -> str:
    """The first word, if it is a known taxon, or stands where a scientific name would. Short capitals are a code."""
    word = re.split(r"[ .#]", text)[0]
    if not word.replace("-", "").isalpha() or (word.isupper() and not scientific):
        return ""
    looks_scientific = RANK_ENDING.search(word) or (scientific and word.isascii() and not word.isupper())
    return word.capitalize() if looks_scientific or known_names.ranks(word) else ""


def _taxon_behind(english: str) -> str:
    """Amphipoda for "amphipod", Polychaeta for "polychaetes" and Syllidae for "syllid"."""
    stem = english.capitalize().removesuffix("s").removesuffix("e")
    taxon = stem + ("ae" if stem.endswith("id") else "a")
    return taxon if known_names.ranks(taxon) - {known_names.GENUS} else ""
