"""Each species' other names, its family and its status, from a table of species or from the survey's own columns."""

import re
from collections.abc import Iterator

import numpy as np

from survey_app.model.numbering import ranked
from survey_app.model.survey import Ints
from survey_app.reading.apply.records.categories import label
from survey_app.reading.apply.records.ledger import Entries
from survey_app.reading.apply.records.species_list import Naming
from survey_app.reading.tables.chosen_table import ChosenTable
from survey_app.reading.tables.column_roles import Lookup
from survey_app.reading.tables.table import Field
from survey_app.reading.words.role_words import Role, squash
from survey_app.reading.words.vocabulary import word_set
from survey_app.taxa.spelling import clean, key, mostly_latin

SCIENTIFIC_NAME, COMMON_NAME, CODE, FAMILY = DETAILS = "Scientific name", "Common name", "Code", "Family"
# For each of DETAILS that the files hold, and for a table of species' other columns, the text by the species' name.
SpeciesDetails = dict[str, dict[str, str]]

_BY_ROLE = {Role.SCIENTIFIC: SCIENTIFIC_NAME, Role.COMMON: COMMON_NAME, Role.CODE: CODE}
_FAMILY_HEADERS = word_set("family familyname taxonfamilyname familia famille familie")
_CODE_HEADERS = word_set("code codigo abbreviation")
_STATUS = re.compile(r"iucn|redlist|conservation|protect|threat|bocc")
# Columns that place a species in a classification or a database. A table for a client has them only if asked.
_BOOKKEEPING = re.compile(
    r"(sub|super)?(kingdom|phylum|class|order|family|tribe|genus|species)|(taxon ?)?(rank|id|key|author.*)|.* id"
)
# A longer text is a note, which would swamp its row.
_LONGEST_USUAL = 40
# A column that shares its header with one of the species table's own is told from it.
_OF_THE_LIST = " (listed)"
_TAKEN = word_set("species total peakcount unitspresent sitespresent firstdate lastdate rate note")
# What a look-up formula or an export leaves where it found nothing. Excel's own errors start with #.
_NO_VALUE = word_set("na n/a null - 0")
# Merged names give a few species two codes. A column that varies within more of them than this describes the
# records instead, as the number of a family group does.
_MOST_VARYING = 0.25


def species_details(tables: list[Entries], naming: Naming) -> SpeciesDetails:
    """The first column that has a text for a species gives it. A table of species comes before the survey's columns."""
    details: SpeciesDetails = {detail: {} for detail in DETAILS}
    for entries in tables:
        for detail, column in _columns(entries.chosen):
            texts = _texts_of_species(entries.taxon[entries.live], entries.of(column)[entries.live], column)
            for number, text in texts.items():
                details.setdefault(detail, {}).setdefault(naming.names[number], text)
    return {detail: texts for detail, texts in details.items() if _adds_to_the_names(texts)}


def is_usual(detail: str, texts: dict[str, str]) -> bool:
    """Whether a table of species shows this column unasked."""
    if detail in DETAILS:
        return True
    is_bookkeeping = _BOOKKEEPING.fullmatch(detail.casefold().removesuffix(_OF_THE_LIST))
    return not is_bookkeeping and max(map(len, texts.values())) <= _LONGEST_USUAL


def _adds_to_the_names(texts: dict[str, str]) -> bool:
    """Whether most texts differ from their species' names. A copy of the species column would add nothing."""
    different = sum(key(name) != key(text) for name, text in texts.items())
    return different > len(texts) / 2


def _columns(chosen: ChosenTable) -> Iterator[tuple[str, Field]]:
    table, roles = chosen.table, chosen.roles
    if roles.species_table:
        yield from _looked_up_columns(roles.species_table)
    if roles.full_names:
        yield CODE, roles.species
    if roles.species.across:  # a row is a sample then, and its cells say nothing of a species
        return
    for column, header in chosen.columns_beside(roles.species).items():
        if detail := _detail_of(header, table.roles[column]):
            yield detail, table.column(column)
        elif _STATUS.search(squash(header)):
            yield header, table.column(column)


def _looked_up_columns(lookup: Lookup) -> Iterator[tuple[str, Field]]:
    """In a table of species a bare "Code" is the species' own, and so are Latin names under "Species" or "Name"."""
    table = lookup.table
    for column, header in enumerate(table.labels):
        role = table.roles[column]
        detail = CODE if squash(header) in _CODE_HEADERS else _detail_of(header, role)
        if column in lookup.key_columns:
            continue
        texts = table.body.strings(table.body.codes[:, column])
        if detail is None and role in (Role.SPECIES, Role.NAME) and mostly_latin(filter(None, texts)):
            detail = SCIENTIFIC_NAME
        elif detail is None:
            detail = header[:1].upper() + header[1:].replace("_", " ")
            detail += _OF_THE_LIST if squash(header) in _TAKEN else ""
        found = Field.of(header, [texts[row] if row >= 0 else "" for row in lookup.row_of.tolist()])
        by_key = Field(header, found.index[lookup.key.index], found.values, across=lookup.key.across)
        yield detail, by_key


def _detail_of(header: str, role: Role | None) -> str | None:
    if squash(header) in _FAMILY_HEADERS:
        return FAMILY
    return _BY_ROLE.get(role) if role else None


def _texts_of_species(species: Ints, index: Ints, column: Field) -> dict[int, str]:
    """A species with several texts gets them all, so that a disagreement shows. Empty if too many have several."""
    width = len(column.values)
    pairs = ranked(species * width + index)[0]
    found: dict[int, dict[str, str]] = {}
    for number, cell in zip((pairs // width).tolist(), column.values.take(pairs % width).to_pylist(), strict=True):
        text = clean(label(cell)) if cell else ""
        if text and text.casefold() not in _NO_VALUE and not text.startswith("#"):
            found.setdefault(number, {}).setdefault(key(text), text)
    if not found or np.mean([len(texts) > 1 for texts in found.values()]) > _MOST_VARYING:
        return {}
    return {number: " / ".join(texts.values()) for number, texts in found.items()}
