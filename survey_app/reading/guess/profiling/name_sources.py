"""Where a table's names might be: in a column, in a genus and an epithet column, or along its header."""

import re
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from survey_app.model.numbering import partners
from survey_app.model.survey import Ints
from survey_app.reading.cells.cell_words import DITTO, MISSING
from survey_app.reading.guess.profiling.labels import Shape, known_taxon, look_of, without_shared_affix
from survey_app.reading.guess.profiling.lines import ramp
from survey_app.reading.guess.profiling.profile import Profile
from survey_app.reading.tables.table import HEADERS, Field, Table
from survey_app.reading.words import evidence_words, vocabulary
from survey_app.reading.words.role_words import SPECIES_NAMES, Role, tokens
from survey_app.taxa.spelling import MORPHOSPECIES, is_latin, mostly_latin

# With this share of distinct names, a table lists each name once, but for a few slips.
EACH_NAME_ONCE = 0.9
# A list of names is judged by up to this many of them, and codes are sought in this many columns.
_JUDGED_NAMES, _SEARCHED_COLUMNS = 300, 2000
_EPITHET = re.compile(rf"(?:cf\.? |aff\.? )?[a-zë-]{{3,}}(?: .*)?|(?:{MORPHOSPECIES.removeprefix('(?i)')})")
_RANKS_UPWARD = ("genus", "tribe", "subfamily", "family", "suborder", "order", "subclass", "class", "phylum")
_NUMBERED_CODE = re.compile(r"(?P<letters>[A-Z]{4,6})(?P<number>\d{0,2})")
# How plainly each kind of header says species. A scientific name is preferred to a common one, and that to a code.
_STRENGTH_BY_ROLE = {Role.SCIENTIFIC: 1.0, Role.SPECIES: 1.0, Role.EPITHET: 1.0, Role.COMMON: 0.9, Role.CODE: 0.8}
_WORDS_OF_A_SPECIES_HEADER = vocabulary.SPECIES.all | vocabulary.NAME.all | {"id", "code", "list"}


@dataclass(eq=False)
class Names:
    """`texts` has a name for each sampled row or, for names along the header, for each column of counts.

    `column` holds them, after `genus` if there is one. With neither a column nor `across`, rows are only numbered.
    `header` is how plainly the column's `label` says species, from 0 to 1.
    """

    texts: list[str]
    column: int | None = None
    genus: int | None = None
    across: bool = False
    label: str = ""
    header: float = 0

    def __post_init__(self) -> None:
        self.occurrences = Counter(filter(None, self.texts))
        self.distinct, self.filled = len(self.occurrences), self.occurrences.total()
        self.distinct_share = self.distinct / max(self.filled, 1)
        self.examples = list(self.occurrences)[:: self.distinct // _JUDGED_NAMES + 1]
        self.headed = self.header > 0.5  # as a bare "Name" is not

    @cached_property
    def index(self) -> Ints:
        """A number for each text's name, with 0 for a blank."""
        return Field.of(self.label, self.texts).index.astype(np.int64)

    @cached_property
    def _looks(self) -> Counter[Shape | Role]:
        """Species' codes may have a number, as ACRU2 has, and differ in their letters, as PLOT1 and PLOT2 do not."""
        codes = list(filter(None, map(_NUMBERED_CODE.fullmatch, self.examples)))
        letters, numbers = {code["letters"] for code in codes}, {code["number"] for code in codes}
        are_species = len(letters) > 0.7 * len(codes) and len(numbers) > 1
        looks: Counter[Shape | Role] = Counter()
        for name in without_shared_affix(self.examples) if self.across else self.examples:
            is_code = are_species and look_of(name) is Shape.SAMPLE and _NUMBERED_CODE.fullmatch(name)
            looks[Shape.CODE if is_code else look_of(name)] += 1
        return looks

    def share(self, *looks: Shape | Role) -> float:
        return sum(self._looks[look] for look in looks) / max(len(self.examples), 1)

    def share_that(self, test: Callable[[str], object]) -> float:
        return len(list(filter(test, self.examples))) / max(len(self.examples), 1)

    @cached_property
    def scientific(self) -> float:
        """How far the names are Latin, from 0 to 1. Some of any real list are too short or too odd to tell."""
        surer = self.share(Shape.BINOMIAL) + 0.85 * self.share(Shape.HIGHER_TAXON)
        surer += 0.8 * self.share(Shape.NUMBERED_SPECIES)
        # A word like a genus may be a place, unless it stands beside those or the index knows most of the names.
        genus = max(0.35 + min(surer, 0.3), 0.85 * ramp(self.known, zero_at=0.2, full_at=0.4))
        return min(1.0, (surer + genus * self.share(Shape.GENUS)) / 0.8)

    @cached_property
    def known(self) -> float:
        """The share of the names that are in the index of real ones."""
        return sum(map(known_taxon, self.examples)) / max(len(self.examples), 1)

    @property
    def real(self) -> float:
        """How surely the names are real taxa. The index lacks many, and knows a few places by chance."""
        return ramp(self.known, zero_at=0.15, full_at=0.7)

    @property
    def common(self) -> float:
        """How surely they are common names. The word list misses many animals and plants, so half is as good as all."""
        return ramp(self.share(Shape.COMMON_NAME), zero_at=0.1, full_at=0.5)

    @cached_property
    def likeness(self) -> float:
        """How surely these are species, by their header or by themselves."""
        return max(self.header, self.scientific, self.common)

    @property
    def are_binomials(self) -> bool:
        return self.share(Shape.BINOMIAL) > 0.5

    @cached_property
    def are_serials(self) -> bool:
        """Whether they number the rows, as BEE001 and BEE002 do, with over ten to each prefix."""
        prefixes = {name.rstrip("0123456789") for name in self.examples}
        are_numbered = all(name[-1].isdigit() for name in self.examples)
        return are_numbered and self.distinct_share > 0.95 and 10 * len(prefixes) < len(self.examples)

    @cached_property
    def are_sequence_variants(self) -> bool:
        """Whether a column lists OTUs or ASVs, once each but for a slip or a total, by its header or by its names."""
        words = set(tokens(self.label)) - {"id", "name"}
        headed = bool(words) and words <= evidence_words.SEQUENCE_VARIANTS
        is_listed = self.column is not None and self.distinct_share >= 0.95
        return is_listed and (headed or all(map(evidence_words.is_sequence_variant, self.examples)))


def _header_strength(table: Table, column: int) -> float:
    role, words = table.roles[column], set(filter(str.isalpha, tokens(" ".join(table.parts[column]))))
    if words & vocabulary.NOT_SURVEYED.all:
        return 0
    unqualified = words <= _WORDS_OF_A_SPECIES_HEADER
    if role is Role.SPECIES and not unqualified:
        return 0.8  # "Bird species"
    if role in _STRENGTH_BY_ROLE:
        return _STRENGTH_BY_ROLE[role]
    if role in (None, Role.OTHER) and words & vocabulary.SPECIES.all and not words & vocabulary.HIGHER_RANKS:
        if unqualified:
            return 0.9  # "Laji"
        return 0.6 if role is None else 0  # "Laji suomeksi"
    return 0.4 if role is Role.NAME or (role is None and words & vocabulary.NAME.all) else 0


def join_genus(genus: str, epithet: str) -> str:
    """The name that two cells make. The second may already hold the whole name, and either may be NA."""
    genus, epithet = ("" if re.fullmatch(f"(?i){MISSING}", part) else part for part in (genus, epithet))
    whole = epithet.casefold().replace("_", " ").replace(".", " ").startswith(f"{genus.casefold()} ")
    return epithet if whole else f"{genus} {epithet}".strip()


def names_in(profile: Profile, column: int) -> Names:
    """A column's names, each after its genus if they are epithets."""
    table = profile.table
    names = Names(profile.texts(column), column, label=table.labels[column], header=_header_strength(table, column))
    if (genus := _genus_column(profile, names, column)) is None:
        return names
    pairs = list(zip(profile.texts(genus), names.texts, strict=True))
    joined = {pair: join_genus(*pair) for pair in set(pairs)}
    return replace(names, texts=[joined[pair] for pair in pairs], genus=genus)


def _genus_column(profile: Profile, names: Names, column: int) -> int | None:
    """For a column of epithets, the column that completes them: by its header, or by the binomials that it makes."""
    table = profile.table
    if names.share_that(is_latin) > 0.5 or names.share(Shape.HIGHER_TAXON) > 0.2:
        return None  # hardly any epithet ends as a family or an order does
    # Most must be like "major" or "sp. 1". Under a species header, any single word will do.
    headed = table.roles[column] in (Role.SPECIES, Role.EPITHET) or names.headed
    numbered = MORPHOSPECIES + (r"|\d{1,3}|[a-z]" if re.search("(?i)mor(ph|f)o", names.label) else "")
    are_numbered = names.share_that(re.compile(numbered).fullmatch) > 0.5
    are_epithets = names.share_that(_EPITHET.fullmatch) >= 0.5 or (headed and names.share_that(str.isalpha) >= 0.5)
    if not (are_epithets or are_numbered):
        return None
    others = [other for other in profile.text_columns if other != column]
    genera = [other for other in others if table.roles[other] is Role.GENUS]
    if are_numbered:  # each family has its own sp. 1
        genera += table.keyed(evidence_words.FAMILY)
    if genera and (headed or abs(genera[0] - column) == 1):
        return genera[0]
    left = column - 1
    if left not in others or table.roles[left] not in (None, Role.NAME):
        return None
    pairs = set(filter(all, zip(profile.texts(left), names.texts, strict=True)))
    binomials = sum(genus.istitle() and genus.isalpha() and is_latin(f"{genus} {epithet}") for genus, epithet in pairs)
    return left if binomials > 0.6 * len(pairs) else None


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
    if names.genus is not None:
        genus, own = (part.filled_down(part.matches(DITTO)) for part in (table.column(names.genus), own))
        own = replace(genus.combined(own, join_genus), name=f"{genus.name} + {own.name}", line=own.line)
    # Where most taxa were identified no further than their genus, family or order, each takes its lowest rank.
    lowest, ranks = own, table.keyed(_RANKS_UPWARD)
    if names.headed and ranks and names.filled < 0.7 * len(names.texts):
        for rank in map(table.column, ranks):
            lowest = lowest.combined(rank, lambda name, above: join_genus(name, "") or join_genus(above, ""))
    return lowest if len(lowest.values) > 2 * len(own.values) else own


def determines(fine: Names, coarse: Names) -> bool:
    """Whether each of one column's names goes with just one of the other's, but for slips and synonyms."""
    both = (fine.index > 0) & (coarse.index > 0)
    return 0 < partners(fine.index[both], coarse.index[both]) <= 1.25
