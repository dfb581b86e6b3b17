"""Where a table's names might be: in a column, in a genus and an epithet column, or along its header."""

import re
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from survey_app.model.survey import Ints
from survey_app.reading.cells.cell_words import DITTO, MISSING
from survey_app.reading.guess.profiling.labels import (
    Shape,
    known_taxon,
    look_of,
    looks_like,
    looks_of,
    numbered_codes,
    without_shared_affix,
)
from survey_app.reading.guess.profiling.profile import Profile
from survey_app.reading.tables.table import HEADERS, Field, Table
from survey_app.reading.words import evidence_words, vocabulary
from survey_app.reading.words.role_words import SPECIES_NAMES, Role, tokens
from survey_app.taxa.spelling import MORPHOSPECIES, is_latin, mostly_latin

# A list of names is judged by up to this many of them, and codes are sought in this many columns.
_JUDGED_NAMES, _SEARCHED_COLUMNS = 300, 2000
# A list that should name each thing once may yet have a slip, or a row of totals.
_NEARLY_ALL = 0.95
_EPITHET = re.compile(rf"(?:cf\.? |aff\.? )?[a-zë-]{{3,}}(?: .*)?|(?:{MORPHOSPECIES.removeprefix('(?i)')})")

# What each kind of name counts as, where a binomial is 1.
_HIGHER_TAXON, _NUMBERED_SPECIES = 0.85, 0.8
# One word with a Latin ending may be a place. It gains the share of surer names beside it, up to a limit.
_LONE_GENUS, _MOST_GAIN_FOR_A_GENUS = 0.35, 0.3
# This share of Latin names is as good as all, since some of any real list are too short or too odd to tell.
_FULLY_SCIENTIFIC = 0.8

# How plainly each kind of header says species. A scientific name is preferred to a common one, and that to a code.
_STRENGTH_BY_ROLE = {Role.SCIENTIFIC: 1.0, Role.SPECIES: 1.0, Role.EPITHET: 1.0, Role.COMMON: 0.9, Role.CODE: 0.8}
_QUALIFIED_SPECIES = 0.8  # "Bird species"
_SPECIES_IN_ANOTHER_LANGUAGE, _QUALIFIED_IN_ANOTHER_LANGUAGE = 0.9, 0.6  # "Laji", "Laji suomeksi"
_ANY_NAME = 0.4  # "Name"
# Above this strength, a header says species. A bare "Name" does not.
HEADED_AS_SPECIES = 0.5
_WORDS_OF_A_SPECIES_HEADER = vocabulary.SPECIES.all | vocabulary.NAME.all | {"id", "code", "list"}

# Names are of a kind where this share of them are.
_MOST_NAMES = 0.5
# Hardly any epithet ends as a family or an order does, so a column with more than this share of those holds taxa.
_FEW_HIGHER_TAXA = 0.2
# With no header to say so, over this share of the pairs from two columns must read as binomials.
_PAIRS_THAT_ARE_BINOMIALS = 0.6
# One column's names may go with this many of another's on average, through slips and synonyms.
_MOST_PARTNERS = 1.25


@dataclass(eq=False)
class Names:
    """`texts` has a name for each sampled row or, for names along the header, for each column of counts.

    `column` holds them, after `genus` if there is one. With neither a column nor `across`, rows are only numbered.
    """

    texts: list[str]
    column: int | None = None
    genus: int | None = None
    across: bool = False

    @cached_property
    def occurrences(self) -> Counter[str]:
        return Counter(filter(None, self.texts))

    @cached_property
    def index(self) -> Ints:
        """A number for each text's name, with 0 for a blank."""
        numbers = {name: i for i, name in enumerate(["", *self.occurrences])}
        return np.array([numbers[text] for text in self.texts], dtype=np.int64)

    @cached_property
    def examples(self) -> list[str]:
        """Some of the distinct names, to judge them all by."""
        return list(self.occurrences)[:: len(self.occurrences) // _JUDGED_NAMES + 1]

    @cached_property
    def looks(self) -> NDArray[np.object_]:
        looks = looks_of(without_shared_affix(self.examples) if self.across else self.examples)
        looks[(looks == Shape.SAMPLE) & numbered_codes(self.examples)] = Shape.CODE
        return looks

    def share(self, *looks: Shape | Role) -> float:
        return float(looks_like(self.looks, *looks).mean()) if self.examples else 0.0

    @cached_property
    def scientific(self) -> float:
        """How far the names are Latin, from 0 to 1."""
        surer = self.share(Shape.BINOMIAL) + _HIGHER_TAXON * self.share(Shape.HIGHER_TAXON)
        surer += _NUMBERED_SPECIES * self.share(Shape.NUMBERED_SPECIES)
        genera = (_LONE_GENUS + min(surer, _MOST_GAIN_FOR_A_GENUS)) * self.share(Shape.GENUS)
        return min(1.0, (surer + genera) / _FULLY_SCIENTIFIC)

    @cached_property
    def known(self) -> float:
        """How far the names are in the index of real ones."""
        return float(np.mean([known_taxon(name) for name in self.examples] or [0]))

    @cached_property
    def rows_of_known_species(self) -> int:
        """The rows whose name is a binomial in a real genus."""
        binomials = (name for name in self.occurrences if look_of(name) is Shape.BINOMIAL)
        return sum(self.occurrences[name] for name in binomials if known_taxon(name) and is_latin(name))

    @property
    def distinct_share(self) -> float:
        return len(self.occurrences) / max(self.occurrences.total(), 1)


def header_strength(table: Table, column: int) -> float:
    """How plainly a header says that its column holds the species, from 0 to 1."""
    role, words = table.roles[column], set(filter(str.isalpha, tokens(" ".join(table.parts[column]))))
    if words & vocabulary.NOT_SURVEYED.all:
        return 0.0
    unqualified = words <= _WORDS_OF_A_SPECIES_HEADER
    if role is Role.SPECIES and not unqualified:
        return _QUALIFIED_SPECIES
    if role in _STRENGTH_BY_ROLE:
        return _STRENGTH_BY_ROLE[role]
    if role in (None, Role.OTHER) and words & vocabulary.SPECIES.all and not words & vocabulary.HIGHER_RANKS:
        if unqualified:
            return _SPECIES_IN_ANOTHER_LANGUAGE
        return _QUALIFIED_IN_ANOTHER_LANGUAGE if role is None else 0.0
    if role is Role.NAME or (role is None and words & vocabulary.NAME.all):
        return _ANY_NAME
    return 0.0


def lists_sequence_variants(table: Table, names: Names) -> bool:
    """Whether a column lists OTUs or ASVs, once each, by its header or by its names."""
    if names.column is None or names.distinct_share < _NEARLY_ALL:
        return False
    words = set(tokens(table.labels[names.column]))
    words -= {"id", "name"}
    headed = bool(words) and words <= evidence_words.SEQUENCE_VARIANTS
    return headed or all(map(evidence_words.is_sequence_variant, names.examples))


def join_genus(genus: str, epithet: str) -> str:
    """The name that two cells make. The second may already hold the whole name, and either may be NA."""
    genus, epithet = ("" if re.fullmatch(f"(?i){MISSING}", part) else part for part in (genus, epithet))
    whole = epithet.casefold().replace("_", " ").replace(".", " ").startswith(f"{genus.casefold()} ")
    return epithet if whole else f"{genus} {epithet}".strip()


def names_in(profile: Profile, column: int) -> Names:
    """A column's names, each after its genus if they are epithets."""
    names = Names(profile.texts(column), column)
    if (genus := _genus_column(profile, names)) is None:
        return names
    pairs = list(zip(profile.texts(genus), names.texts, strict=True))
    joined = {pair: join_genus(*pair) for pair in set(pairs)}
    return Names([joined[pair] for pair in pairs], column, genus)


def _genus_column(profile: Profile, names: Names) -> int | None:
    """For a column of epithets, the column that completes them: by its header, or by the binomials that it makes."""
    table, column = profile.table, names.column
    assert column is not None
    headed = table.roles[column] in (Role.SPECIES, Role.EPITHET) or header_strength(table, column) > HEADED_AS_SPECIES
    if not _are_epithets(names, headed):
        return None
    others = [other for other in profile.text_columns if other != column]
    genera = [other for other in others if table.roles[other] is Role.GENUS]
    if _share_of(names, re.compile(MORPHOSPECIES).fullmatch) > _MOST_NAMES:  # each family has its own sp. 1
        genera += table.keyed(["family", "familia", "famille", "familie", "order"])
    if genera and (headed or abs(genera[0] - column) == 1):
        return genera[0]
    left = column - 1
    if left in others and table.roles[left] in (None, Role.NAME) and _make_binomials(profile.texts(left), names.texts):
        return left
    return None


def _share_of(names: Names, test: Callable[[str], object]) -> float:
    return float(np.mean([bool(test(name)) for name in names.examples] or [False]))


def _are_epithets(names: Names, headed: bool) -> bool:
    """Whether most names are like "major" or "sp. 1". Under a species header, any single word will do."""
    if _share_of(names, is_latin) > _MOST_NAMES or names.share(Shape.HIGHER_TAXON) > _FEW_HIGHER_TAXA:
        return False
    single_words = _share_of(names, str.isalpha) if headed else 0.0
    return max(_share_of(names, _EPITHET.fullmatch), single_words) >= _MOST_NAMES


def _make_binomials(genera: list[str], epithets: list[str]) -> bool:
    pairs = {(genus, epithet) for genus, epithet in zip(genera, epithets, strict=True) if genus and epithet}
    binomial = [genus.istitle() and genus.isalpha() and is_latin(f"{genus} {epithet}") for genus, epithet in pairs]
    return bool(pairs and np.mean(binomial) > _PAIRS_THAT_ARE_BINOMIALS)


def name_columns(profile: Profile) -> list[Names]:
    """Every column of text, and any column of numbers that its header calls a species' code."""
    table = profile.table
    roles = table.roles[:_SEARCHED_COLUMNS]
    coded = [column for column, role in enumerate(roles) if role in (*SPECIES_NAMES, Role.CODE) and table.fill[column]]
    found = [names_in(profile, column) for column in sorted({*profile.text_columns, *coded})]
    return [names for names in found if names.occurrences]


def header_names(table: Table) -> Field:
    """The row of the header that holds the species or, with a genus above its epithet, the rows joined."""
    if not table.tiers:
        return Field.of("column numbers", [f"Species {column + 1}" for column in range(table.width)], across=True)
    # A row of Latin names is best, then the row with the most distinct texts, and then the lowest.
    latin, _, best = max((mostly_latin(tier[:_JUDGED_NAMES]), len(set(tier)), i) for i, tier in enumerate(table.tiers))
    species = table.tier(best, HEADERS)
    if len(table.tiers) > 1 and not latin and mostly_latin(table.labels[:_JUDGED_NAMES]):
        return Field.of(HEADERS, table.labels, species.line, across=True)
    return species


def column_names(table: Table, names: Names) -> Field:
    """The names of every row, not only the sampled ones."""
    if names.column is None:
        return Field.of("row numbers", [f"Species {row + 1}" for row in range(table.height)])
    own = table.column(names.column)
    if names.genus is None:
        return own
    genus, own = (part.filled_down(part.matches(DITTO)) for part in (table.column(names.genus), own))
    joined = genus.combined(own, join_genus)
    return Field(f"{genus.name} + {own.name}", joined.index, joined.values, own.line)


def determines(fine: Names, coarse: Names) -> bool:
    """Whether nearly each of one column's names goes with just one of the other's."""
    both = (fine.index > 0) & (coarse.index > 0)
    pairs = len(pd.unique(fine.index[both] * (len(coarse.occurrences) + 1) + coarse.index[both]))
    return bool(both.any()) and pairs <= _MOST_PARTNERS * len(pd.unique(fine.index[both]))
