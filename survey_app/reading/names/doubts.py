"""Names that deserve a look: likely typos, vague names and subspecies. Nothing here changes a name."""

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass

import numpy as np
from rapidfuzz.distance import OSA
from rapidfuzz.process import cdist

from survey_app.reading.names.spelling import is_vague, species_of

_STAGE = r"males?|females?|juv\.?|juveniles?|imm\.?|ad\.?|adults?|larvae?|nymphs?|[♂♀]"
_REMARK = re.compile(rf"(?i)(.{{3,}}?)(?: (?:{_STAGE}|x ?\d+)| ?\((?:{_STAGE}|[mfj]|heard|seen|\d+)\))")
# Real epithets that differ by a letter or two.
_OPPOSITES = re.compile(r"m[ai]cr|hyp(?:er|o)|int(?:er|ra)|m(?:aj|in)or|[dt]ri|^(?:bi|tri|uni|in|sub)")


@dataclass(frozen=True)
class Doubt:
    """`suggestion` is the name to count it as, or the empty text to leave it out."""

    name: str
    kind: str
    suggestion: str


def review_names(sightings: Mapping[str, int], latin: bool) -> list[Doubt]:
    doubts, plain = [], {}
    known = {name.casefold(): name for name in sightings}
    abbreviated = {
        f"{name[0]}. {rest}".casefold(): name
        for name in sightings
        if (rest := name.partition(" ")[2]) and name[1] != "."
    }
    for name, count in sightings.items():
        if species := species_of(name, latin):
            doubts.append(Doubt(name, "subspecies", species))
        elif match := abbreviated.get(name.casefold()) or _without_remark(name, known):
            doubts.append(Doubt(name, "variant", match))
        elif is_vague(name, latin) or (
            "," in name and any(part.strip() in known for part in name.casefold().split(","))
        ):
            doubts.append(Doubt(name, "vague", ""))
        elif len(name) >= 5 and not re.search(r"\d", name) and not name.isupper():  # codes differ by a letter by design
            plain[name] = count
    typos: dict[str, str] = {}
    for one, other in _near_pairs(list(plain)):
        rare, common = sorted((one, other), key=lambda name: (plain[name], name))
        # A slip of the hand is rare beside the right spelling. Two names that are both well recorded are two species.
        slip = plain[rare] <= 3 or plain[rare] <= plain[common] / 5
        if slip and plain[common] > plain.get(typos.get(rare, ""), 0):
            typos[rare] = common
    return [Doubt(name, "typo", match) for name, match in typos.items()] + doubts


def _without_remark(name: str, known: Mapping[str, str]) -> str | None:
    """The species behind "Mallard (f)", "Coot juv" or "Robin x2", or a name of two words that the survey has too."""
    if found := _REMARK.fullmatch(name):
        return known.get(found[1].casefold(), found[1])
    shorter = name.rpartition(" ")[0]
    return known.get(shorter.casefold()) if " " in shorter and not is_vague(name, False) else None


def _near_pairs(names: list[str]) -> Iterator[tuple[str, str]]:
    """A typo leaves one end of a name whole, so only names that share an end are compared."""
    blocks = defaultdict(list)
    for name in names:
        head, _, tail = name.casefold().partition(" ")
        for end in (("head", head), ("tail", tail)) if tail else (("start", head[:2]), ("end", head[-2:])):
            blocks[end].append(name)
    for block in blocks.values():
        folded = [name.casefold() for name in block]
        for start in range(0, len(block) - 1, 1000):
            distances = cdist(folded[start : start + 1000], folded, scorer=OSA.distance, score_cutoff=2, dtype=np.uint8)
            near = distances <= 2
            # In a series of made-up labels every name is near many others, and none is a typo.
            near[near.sum(1) > 6] = False
            for i, j in zip(*np.nonzero(near), strict=True):
                if start + i < j and _is_slip(folded[start + i], folded[j], int(distances[i, j])):
                    yield block[start + i], block[j]


def _is_slip(one: str, other: str, distance: int) -> bool:
    differing = [(a, b) for a, b in zip(one.split(), other.split(), strict=False) if a != b]
    if len(differing) != 1:
        return False
    a, b = differing[0]
    if _OPPOSITES.sub("", a) == _OPPOSITES.sub("", b):
        return False
    if distance == 1:  # one changed letter makes another short word (alba, alta), but a lost or swapped one seldom does
        return len(a) >= 5 or (max(len(a), len(b)) >= 3 and (len(a) != len(b) or sorted(a) == sorted(b)))
    # Two changes make many real congeners (rubra, rubens), so they count only as doubled letters or a changed ending.
    return re.sub(r"(.)\1|(?:us|um|a)$", r"\1", a) == re.sub(r"(.)\1|(?:us|um|a)$", r"\1", b)
