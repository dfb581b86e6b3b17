"""Species names: which spellings are one name, and which names are not species."""

import re
import unicodedata
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence

from survey_app.taxa import known_names

_SURE_ENDING = r"(?:a|us|um|is|i|ae|ens|ans|or|des|pes|ex|ix|ax|ps|eo|go|os|ense|are)"
_BINOMIAL = re.compile(rf"(?i)[a-zë]{{3,}} (?:\([a-z]+\) )?[a-zë-]{{2,}}{_SURE_ENDING}(?![^\W_])")
MORPHOSPECIES = r"(?i)(?:morpho|m)?(?:spp?|spec)(?:\.? ?\d+|[. ]+[a-z]{1,2}|\.)?"
_RANK = r"(?:subsp|ssp|subspecies|var|f|forma)\.?"
_NAME_THEN_REST = re.compile(
    r"([A-Za-zë]{2,})(?: \([A-Z][a-z]+\))? "  # genus, and subgenus
    r"(?!(?i:spp?|cf|nr|aff|de|van|von)\b)([a-zë-]{2,}|[A-ZË-]{2,})"  # epithet
    r"((?: (?!de |van |von |der |auct)[a-zë-]{3,})?) ?(.*)"  # subspecies, and the rest
)
_PARTICLE = r"d'|de |van |von |der |den |du |ex |et |in |and |& |f\. ?|al\.,? ?"
_AUTHOR = rf"(?:(?:{_PARTICLE})*[A-ZÀ-Þ][^\W\d_]*(?:[-'’][^\W\d_]+)*\.?,? ?)"
_AUTHORSHIP = re.compile(rf"(?:[(\[]?(?>{_AUTHOR}+)(?:et al\.,? ?|f\.)?(?:\[?\d{{4}}\]?)?[)\]]? ?){{1,2}}")
_REMARKS = "group|type|form|complex|agg|morph|male|female|juv|juvenile|adult|larva|domestic|feral|clade"
_NOT_AUTHOR = re.compile(rf"(?i)\b(?:{_REMARKS})\b")
# Characters of no width that come with pasted text.
ZERO_WIDTH = "\u200b\u200c\u200d\u00ad\ufeff"
# What a recorder writes for "I could not tell", as a word of a name or as the whole of it.
UNSURE = (
    r"unid|unident|unidentified|unidentifiable|unknown|unk|undetermined|undet|indeterminate|uncertain|unsure|unclear"
    r"|unrecogni[sz]able|unclassified|unassigned|no ?id|desconocid[oa]|desconhecid[oa]|indeterminad[oa]|inciert[oa]"
    r"|incert[oa]|(?:no|não|sin) identifica(?:d[oa]|r)|inconnue?|ind[eé]termin[eé]e?|incertaine?|non identifi[eé]e?"
    r"|unbestimmt|unbekannt|unsicher|nicht bestimmt|onbekend|onzeker|ongedetermineerd"
)
_VAGUE = re.compile(
    r"(?i)(?:^|[ (])(?:spp?|spec|cf|aff|indet|agg|gen|hybrid|complex)(?:[.)\d ]|$)"
    r"|[/?×]| x |^[a-z]+(?:idae|inae|aceae|oidea|iformes|optera|ales)$"
    r"|^(?:humans?|persons?|people|vehicles?|others?|set ?up|false triggers?|misfire|sprung)$"
    r"|^(?:rained off|cancell?ed|not .*)$"
    rf"|(?:^|[ (])(?!(?<= )incerta\b)(?:{UNSURE})(?:[.,)\d ]|$)"  # in Carex incerta, such a word is a real epithet
)
_BINOMIAL_THEN_MORE = re.compile(r"([A-Z][a-zë]+ ([a-zë-]{2,})) (.+)")
_EPITHETS = r"[a-zë-]{3,}(?:/[a-zë-]{3,})*"
# eBird's ways to write a subspecies, a group of them and a form. An x between two of these is an intergrade.
_PART_OF_SPECIES = rf"(?:{_EPITHETS}|\[[^\]]*\](?: \([^)]*\))?|\([^)]*\))"
_BELOW_SPECIES = re.compile(rf"{_PART_OF_SPECIES}(?: [x×] {_PART_OF_SPECIES})*")

RANK_ENDING = re.compile(r"(?i)(?:idae|inae|ini|aceae|oideae|oidea|iformes|optera|ales)$")

# A list is of scientific names when this share of it looks so. The endings that `is_latin` knows miss some.
_LATIN_SHARE = 0.5
# So many names, evenly spaced, are enough to judge that share.
_SAMPLE = 500
# A longer text is a remark, and would only slow the patterns.
LONGEST_NAME = 200


def clean(text: str) -> str:
    """A name with its spacing made plain. The apostrophe that keeps a CSV cell from being a formula comes off."""
    text = re.sub(f"[\x00-\x08\x0e-\x1b{ZERO_WIDTH}\ufffe\uffff]", "", text)
    text = unicodedata.normalize("NFC", text).replace("’", "'")
    return re.sub(r"^'(?=[=+\-@])", "", " ".join(text.replace("_", " ").split()))


def key(name: str) -> str:
    """What is left of a name when case, spacing and a closing full stop are ignored."""
    return unicodedata.normalize("NFKC", clean(name)).casefold().replace(" ", "").removesuffix(".")


def is_latin(text: str) -> bool:
    """Whether a text starts as a binomial does. R's Genus.epithet counts, but a place such as Playa Blanca does not."""
    found = _BINOMIAL.match(re.sub(r"(?<=\w)\.(?=[a-z]{3})", " ", clean(text[:LONGEST_NAME]), count=1))
    return found is not None and not found[0].istitle()


def mostly_latin(texts: Iterable[str]) -> bool:
    """Whether a list is of scientific names. One name cannot tell: "Great tit" has a binomial's shape too."""
    distinct = {text for text in texts if text}
    return bool(distinct) and sum(map(is_latin, distinct)) >= _LATIN_SHARE * len(distinct)


def sampled(names: Sequence[str]) -> Sequence[str]:
    """Evenly spaced names, enough to judge a long list by."""
    return names[:: len(names) // _SAMPLE + 1]


def without_authorship(name: str, latin: bool) -> str:
    """Take the author and year off a scientific name. Without a year, only in a list that is `latin`."""
    has_year = re.search(r"\b(?:1[789]|20)\d\d\b", name)
    if not (has_year or latin) or len(name) > LONGEST_NAME:
        return name
    if not (found := _NAME_THEN_REST.fullmatch(name)):
        genus, _, rest = name.partition(" ")
        return genus if has_year and "," in rest and rest[:1] not in "0123456789" and _is_authorship(rest) else name
    genus, epithet, subspecies, rest = found.groups()
    if rest and _is_above_genus(genus):  # the last word of POACEAE POA ANNUA is no author
        return name
    below_species = re.search(rf"(?:^| ){_RANK} [a-z-]{{3,}}\b", subspecies + " " + rest)
    if below_species:
        return f"{genus} {epithet} {below_species[0].strip()}"
    return f"{genus} {epithet}{subspecies}" if not rest or _is_authorship(rest) else name


def _is_authorship(text: str) -> bool:
    # A bare capital, as in "Baetis rhodani A", marks a morphospecies; "(Feral Pigeon)" is a remark.
    remark = re.fullmatch(r"[A-Z]{1,3}|\([A-Z][a-z]+(?: [A-Z][a-z]+)+\)", text) and text != "L"
    return bool(_AUTHORSHIP.fullmatch(text)) and not remark and not _NOT_AUTHOR.search(text)


def higher_taxon(name: str) -> str:
    """A name known to be of a genus or above, less its author, and written so that it reads as vague: Carex sp."""
    taxon, _, rest = name.partition(" ")
    if _VAGUE.search(name) or not taxon.isalpha() or len(name) > LONGEST_NAME or (rest and not _is_authorship(rest)):
        return name
    return taxon if _VAGUE.search(taxon) else f"{taxon} sp."


def without_family(name: str) -> str:
    """Carex nigra, for "Cyperaceae Carex nigra" in any case. In "Poaceae Indet 1" the family tells kinds apart."""
    words = name.split(" ")
    start = 0
    while start < len(words) and _is_above_genus(words[start].rstrip(":")):
        start += 1
    rest = " ".join(words[start:])
    if not start or " " not in rest or _VAGUE.search(words[start]):
        return name
    return rest[0].upper() + rest[1:] if known_names.ranks(words[start]) or is_latin(rest) else name


def _is_above_genus(word: str) -> bool:
    """Old names of families, such as Leguminosae, are not in the index, but end as no genus does."""
    if ranks := known_names.ranks(word):
        return known_names.GENUS not in ranks
    return bool(RANK_ENDING.search(word)) or word.casefold().endswith("ae")


def is_vague(name: str, latin: bool) -> bool:
    """sp., cf., slashes, hybrids and families and, among scientific names, any name of one word."""
    if re.fullmatch(MORPHOSPECIES, name):  # sp1, sp2 … are a list's only names, not vague ones
        return latin
    return bool(_VAGUE.search(name)) or (latin and " " not in name and name.isalpha())


def species_of(name: str, latin: bool, checked: bool = False) -> str | None:
    """The species of a subspecies, a group of them, a form or an intergrade, or None if the name is none of these.

    "Great spotted woodpecker" has a subspecies' shape, so a word of the name must look Latin, unless the names are
    `checked` against a portal's taxonomy.
    """
    found = _BINOMIAL_THEN_MORE.fullmatch(name) if len(name) <= LONGEST_NAME else None
    if not found or _VAGUE.search(found[1]) or _is_above_genus(name.partition(" ")[0]):
        return None
    species, epithet, rest = found.groups()
    if re.fullmatch(rf"{_RANK} \S+.*", rest):
        return species
    if not _BELOW_SPECIES.fullmatch(rest):
        return None
    third = re.split("[ /]", rest)[0]
    if _VAGUE.search(f" {third}") or re.search(r"(?i)\bhybrid\b", rest):
        return None
    is_known = known_names.is_species(species.partition(" ")[0], epithet)
    if not is_known and known_names.is_species(epithet, third):  # the first word is a family's code, or the like
        return None
    is_sure = checked or third == epithet or rest.endswith(" Group]")
    return species if is_sure or ((latin or is_known) and (is_latin(name) or is_latin(f"Genus {third}"))) else None


def unify(spellings: Sequence[str], weights: Iterable[int], checked: bool = False) -> list[str]:
    """One name for each spelling. Spellings that differ in case, spacing, underscores or authorship share it."""
    cleaned = [clean(spelling) for spelling in spellings]
    latin = checked or mostly_latin(sampled(cleaned))
    plain = [without_authorship(name, latin) for name in cleaned]
    forms: dict[str, Counter[str]] = defaultdict(Counter)
    for name, weight in zip(plain, weights, strict=True):
        form = _in_binomial_case(name) if latin else name
        forms[key(name)][form] += weight
    chosen = {name_key: _best_spelling(weight_of) for name_key, weight_of in forms.items()}
    return [chosen[key(name)] for name in plain]


def _in_binomial_case(name: str) -> str:
    """Carex nigra for carex nigra, CAREX NIGRA or Carex Nigra. Any other use of capitals may be meant, and stays."""
    is_uniform = name.islower() or name.isupper() or (name.istitle() and " " in name)
    return name.capitalize() if is_uniform and is_latin(name.lower()) else name


def _best_spelling(weights: Counter[str]) -> str:
    """One in mixed case or a short code if there is any, and then the commonest. RwBL is a slip, and has no claim."""
    mixed = {name for name in weights if not (name.islower() or name.isupper()) and (name.istitle() or " " in name)}
    codes = {name for name in weights if name.isupper() and len(name) <= len("RWBL")}
    return max(weights, key=lambda name: (name in mixed | codes, weights[name], name))
