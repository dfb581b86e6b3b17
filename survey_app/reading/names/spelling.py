"""Species names: which spellings are one name, and which names are not species."""

import re
import unicodedata
from collections import Counter
from collections.abc import Iterable, Sequence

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
_NOT_AUTHOR = re.compile(
    r"(?i)\b(?:group|type|form|complex|agg|morph|male|female|juv|juvenile|adult|larva|domestic|feral|clade)\b"
)
_VAGUE = re.compile(
    r"(?i)(?:^|[ (])(?:spp?|spec|cf|aff|indet|agg|gen|unid|unident|unidentified|unknown|undetermined|hybrid|complex"
    r"|desconocid[oa]|indeterminad[oa]|inconnue?|ind[eé]termin[eé]e?|unbestimmt|unbekannt|onbekend)(?:[.)\d ]|$)"
    r"|[/?×]| x |^[a-z]+(?:idae|inae|aceae|oidea|iformes|optera|ales)$"
    r"|^(?:humans?|persons?|people|vehicles?|others?|set ?up|false triggers?|misfire|sprung)$"
    r"|^(?:rained off|cancell?ed|not .*)$"
)


def clean(text: str) -> str:
    """A name with its spacing made plain. The apostrophe that keeps a CSV cell from being a formula comes off."""
    text = unicodedata.normalize(
        "NFC", re.sub("[\x00-\x08\x0e-\x1b\u200b-\u200d\u00ad\ufeff\ufffe\uffff]", "", text)
    ).replace("’", "'")
    return re.sub(r"^'(?=[=+\-@])", "", " ".join(text.replace("_", " ").split()))


def key(name: str) -> str:
    """What is left of a name when case, spacing and a closing full stop are ignored."""
    return unicodedata.normalize("NFKC", clean(name)).casefold().replace(" ", "").removesuffix(".")


def is_latin(text: str) -> bool:
    """Whether a text starts as a binomial does. R's Genus.epithet counts, but a place such as Playa Blanca does not."""
    found = _BINOMIAL.match(re.sub(r"(?<=\w)\.(?=[a-z]{3})", " ", clean(text[:100]), count=1))
    return found is not None and not found[0].istitle()


def mostly_latin(texts: Iterable[str]) -> bool:
    """Whether a list is of scientific names. One name cannot tell: "Great tit" has a binomial's shape too."""
    distinct = {text for text in texts if text}
    return bool(distinct) and sum(map(is_latin, distinct)) >= 0.5 * len(distinct)


def without_authorship(name: str, latin: bool) -> str:
    """Take the author and year off a scientific name. Without a year, only in a list that is `latin`."""
    dated = re.search(r"\b(?:1[789]|20)\d\d\b", name)
    if not (dated or latin) or len(name) > 200:
        return name
    if not (found := _NAME_THEN_REST.fullmatch(name)):
        genus, _, rest = name.partition(" ")
        return genus if dated and "," in rest and rest[:1] not in "0123456789" and _is_authorship(rest) else name
    genus, epithet, third, rest = found.groups()
    lower = re.search(rf"(?:^| ){_RANK} [a-z-]{{3,}}\b", third + " " + rest)
    if lower:
        return f"{genus} {epithet} {lower[0].strip()}"
    return f"{genus} {epithet}{third}" if not rest or _is_authorship(rest) else name


def _is_authorship(text: str) -> bool:
    # A bare capital, as in "Baetis rhodani A", marks a morphospecies; "(Feral Pigeon)" is a remark.
    remark = re.fullmatch(r"[A-Z]{1,3}|\([A-Z][a-z]+(?: [A-Z][a-z]+)+\)", text) and text != "L"
    return bool(_AUTHORSHIP.fullmatch(text)) and not remark and not _NOT_AUTHOR.search(text)


def is_vague(name: str, latin: bool) -> bool:
    """sp., cf., slashes, hybrids and families and, among scientific names, any name of one word."""
    if re.fullmatch(MORPHOSPECIES, name):  # sp1, sp2 … are a list's only names, not vague ones
        return latin
    return bool(_VAGUE.search(name)) or (latin and " " not in name and name.isalpha())


def species_of(name: str, latin: bool) -> str | None:
    """The species that a subspecies belongs to, or None if the name is no subspecies."""
    found = re.fullmatch(rf"([A-Z][a-zë]+ [a-zë-]{{3,}}) (?:({_RANK} \S+.*)|([a-zë/-]{{3,}})|[(\[].*[)\]])", name)
    if not found or _VAGUE.search(found[1]) or (found[3] and _VAGUE.search(f" {found[3]}".replace("/", ""))):
        return None
    return found[1] if found[2] or (latin and (is_latin(name) or is_latin(f"Genus {found[3]}"))) else None


def unify(spellings: Sequence[str], weights: Iterable[int]) -> list[str]:
    """One name for each spelling. Spellings that differ in case, spacing, underscores or authorship share it."""
    cleaned = [clean(spelling) for spelling in spellings]
    latin = mostly_latin(cleaned[:: len(cleaned) // 500 + 1])
    plain = [without_authorship(name, latin) for name in cleaned]
    forms: dict[str, Counter[str]] = {}
    for name, weight in zip(plain, weights, strict=True):
        one_case = name.islower() or name.isupper() or (name.istitle() and " " in name)
        forms.setdefault(key(name), Counter())[
            name.capitalize() if latin and one_case and is_latin(name.lower()) else name
        ] += weight
    chosen = {
        same: max(found, key=lambda name: (not name.islower() and not name.isupper(), found[name], name))
        for same, found in forms.items()
    }
    return [chosen[key(name)] for name in plain]
