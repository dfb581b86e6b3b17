"""Which of two near spellings is a slip of the hand. The index of known names decides where it can."""

import re
from collections import Counter, defaultdict
from collections.abc import Collection, Iterator, Mapping
from typing import NamedTuple

import numpy as np
from rapidfuzz.distance import OSA
from rapidfuzz.process import cdist, extract

from survey_app.taxa import known_names
from survey_app.taxa.spelling import RANK_ENDING

# Real words that differ by a letter or two.
_OPPOSITES = re.compile(r"m[ai]cr|hyp(?:er|o)|int(?:er|ra)|m(?:aj|in)or|[dt]ri|^(?:bi|tri|uni|in|sub|eu|a)")
# A doubled letter, or an ending that changes with the gender of the genus.
_VARIABLE = re.compile(r"(.)\1|(?:us|um|a|is|e)$")

# Shorter names are codes, which differ by a letter by design.
_SHORTEST_NAME = 5
# A list of at least this many names is of codes if this share of them are equally long.
_FEWEST_CODES, _CODES_OF_ONE_LENGTH = 8, 0.7
# With no help from the index, a slip has at most this many records, or this many times fewer than the right spelling.
_RARE, _TIMES_RARER = 3, 5
# Names that are further apart than so many changed, lost or swapped letters are different names.
_MOST_EDITS = 2
# Two edits are a slip only in a word of this length.
_LENGTH_FOR_TWO_EDITS = 9
# An unknown name that is near more than this, itself included, is one of a series of made-up labels.
_MOST_NEIGHBOURS = 6
# In a word shorter than the first, a changed letter makes another word (alba, alta). Below the second, any edit does.
_LONG_WORD, _SHORT_WORD = 5, 3
# In a shorter word of a common name, a changed letter often makes another animal: moose and mouse.
_LONG_COMMON_WORD = 7
# Names compared at once, which bounds the memory of their distances.
_BATCH = 1000


class Slip(NamedTuple):
    """The `right` spelling of a name. It is not `sure` where the name may be a real one after all."""

    right: str
    sure: bool


def misspelt_taxa(taxa: Collection[str]) -> dict[str, str]:
    """Each unknown genus or family that is near a known one of the same survey, with that one."""
    known = sorted(taxon for taxon in taxa if known_names.ranks(taxon))
    right = {}
    for taxon in sorted(set(taxa) - set(known)):
        edits = _MOST_EDITS if len(RANK_ENDING.sub("", taxon)) >= _LENGTH_FOR_TWO_EDITS else 1
        for near, _, _ in extract(taxon, known, scorer=OSA.distance, score_cutoff=edits):
            if len(taxon) >= _LONG_WORD and not _are_opposites(taxon, near) and not _differ_in_rank(taxon, near):
                right[taxon] = near
                break
    return right


def misspelt_names(records: Mapping[str, int], binomials: Collection[str]) -> dict[str, Slip]:
    """Each likely slip among the names of species, with its right spelling. `binomials` are the scientific ones."""
    known = {name for name in binomials if known_names.is_species(*name.split())}

    def credibility(name: str) -> tuple[bool, bool, int, str]:
        """Of two spellings, the more credible is right: a known species, then real words, then more records."""
        return name in known, name in binomials and _has_real_words(name), records[name], name

    slips: dict[str, Slip] = {}
    for pair in _near_pairs(_without_codes(records), known):
        slip, name = sorted(pair, key=credibility)
        if slip in known or not (words := _differing_words(slip, name)):
            continue
        # Two unknown names that are both well recorded are two species.
        is_rare = records[slip] <= _RARE or records[slip] * _TIMES_RARER <= records[name]
        # Without the index, only the numbers can show that a spelling is the odd one out.
        is_stray = records[slip] <= _RARE and 2 * records[slip] <= records[name]
        likely, may_be_real = _is_small_change(*words) and is_rare, _may_be_another_word(*words) or not is_stray
        if slip in binomials and name in binomials:
            edits = OSA.distance(*words)
            if _are_one_word(*words):
                likely = True
            elif _has_real_words(slip):  # it may well be a species that the index lacks
                likely = name in known and edits == 1 and records[slip] * _TIMES_RARER <= records[name]
            elif name in known:
                likely = edits == 1 or len(words[1]) >= _LENGTH_FOR_TWO_EDITS
            may_be_real = _has_real_words(slip) and sorted(slip) != sorted(name)  # swapped letters are a slip
            may_be_real |= name not in known and not is_stray
        if likely and (slip not in slips or credibility(name) > credibility(slips[slip].right)):
            slips[slip] = Slip(name, sure=_are_one_word(*words) or not may_be_real)
    return slips


def _without_codes(names: Collection[str]) -> list[str]:
    """Codes differ by a letter by design, whether they are like carnig and carpan, or "care nig" and "care nit"."""
    kept = [name for name in names if len(name) >= _SHORTEST_NAME and not name.isupper()]
    if len(names) < _FEWEST_CODES:
        return kept
    lengths = Counter(len(name) for name in names if " " not in name)
    if max(lengths.values(), default=0) >= _CODES_OF_ONE_LENGTH * len(names):
        kept = [name for name in kept if " " in name]
    clipped = {name for name in names if re.fullmatch(r"\w{2,5}[ .]\w{2,5}", name)}
    if len(clipped) >= _CODES_OF_ONE_LENGTH * len(names):
        kept = [name for name in kept if name not in clipped]
    return kept


def _has_real_words(binomial: str) -> bool:
    genus, epithet = binomial.split()
    return bool(known_names.ranks(genus)) and known_names.is_epithet(epithet)


def _differing_words(first: str, second: str) -> tuple[str, str] | None:
    """The one word in which two names differ, unless it makes them opposites, as macrostachya and microstachya."""
    words = zip(first.casefold().split(), second.casefold().split(), strict=False)
    differing = [(word, other) for word, other in words if word != other]
    return differing[0] if len(differing) == 1 and not _are_opposites(*differing[0]) else None


def _are_opposites(first: str, second: str) -> bool:
    return _OPPOSITES.sub("", first.casefold()) == _OPPOSITES.sub("", second.casefold())


def _differ_in_rank(first: str, second: str) -> bool:
    """As a family and its subfamily do: Chironomidae and Chironominae."""
    endings = [found[0] for taxon in (first, second) if (found := RANK_ENDING.search(taxon))]
    return len(set(endings)) == 2


def _are_one_word(first: str, second: str) -> bool:
    """Latin is also written with i or y, as in hystrix and histrix."""
    return _VARIABLE.sub(r"\1", first.replace("y", "i")) == _VARIABLE.sub(r"\1", second.replace("y", "i"))


def _may_be_another_word(first: str, second: str) -> bool:
    is_one_letter_replaced = len(first) == len(second) and sorted(first) != sorted(second)
    return first[0] != second[0] or (is_one_letter_replaced and len(first) < _LONG_COMMON_WORD)


def _is_small_change(first: str, second: str) -> bool:
    if OSA.distance(first, second) > 1:
        return _are_one_word(first, second)  # two changes make many real congeners, such as rubra and rubens
    lost_or_swapped = len(first) != len(second) or sorted(first) == sorted(second)
    return len(first) >= _LONG_WORD or (max(len(first), len(second)) >= _SHORT_WORD and lost_or_swapped)


def _near_pairs(names: list[str], known: Collection[str]) -> Iterator[tuple[str, str]]:
    """A slip leaves one end of a name whole, so only names that share an end are compared."""
    blocks = defaultdict(list)
    for name in names:
        head, _, tail = name.casefold().partition(" ")
        ends = [("head", head), ("tail", tail)] if tail else [("start", head[:2]), ("end", head[-2:])]
        for end in ends:
            blocks[end].append(name)
    for block in blocks.values():
        folded = [name.casefold() for name in block]
        is_known = np.array([name in known for name in block])
        for start in range(0, len(block) - 1, _BATCH):
            batch = slice(start, start + _BATCH)
            distances = cdist(folded[batch], folded, scorer=OSA.distance, score_cutoff=_MOST_EDITS, dtype=np.uint8)
            near = distances <= _MOST_EDITS
            in_a_series = (near.sum(1) > _MOST_NEIGHBOURS) & ~is_known[batch]
            near[in_a_series] &= is_known
            for i, j in zip(*np.nonzero(near), strict=True):
                if start + i < j:
                    yield block[start + i], block[j]
