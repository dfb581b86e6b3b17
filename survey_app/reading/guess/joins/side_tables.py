"""Tables of sites and of species: a second sheet or file, known by a key that holds the survey's own values."""

from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property

import numpy as np

from survey_app.model.survey import Mask, SurveyError
from survey_app.reading.apply.records.categories import matchable
from survey_app.reading.cells.grid import Kind
from survey_app.reading.cells.sources import Sheet
from survey_app.reading.guess.profiling.labels import Shape
from survey_app.reading.guess.profiling.profile import Profile
from survey_app.reading.guess.tables.bounds import propose_tables
from survey_app.reading.recipe import Recipe
from survey_app.reading.tables.chosen_table import ChosenTable
from survey_app.reading.tables.column_roles import Lookup
from survey_app.reading.tables.table import Field, Table
from survey_app.reading.words.role_words import Role, squash
from survey_app.reading.words.vocabulary import word_set
from survey_app.taxa.spelling import is_latin, mostly_latin

# A key must hold this share of the survey's values to be found unasked, and this share in a table that was named.
_MATCHED_UNASKED, _MATCHED_IF_NAMED = 0.7, 0.2
# Fewer values than this could match by chance.
_FEWEST_VALUES = 3
# A look-up list may repeat a few of its keys. The first of each counts.
_NEARLY_UNIQUE = 0.95
# Bounds on the work: a longer table holds records, and keys are among a table's first columns.
_MOST_ROWS, _MOST_KEY_COLUMNS = 100_000, 30
# A table holds counts if this many of its columns do, and they are this share of it.
_FEWEST_COUNT_COLUMNS, _COUNT_SHARE = 4, 0.6
# Above this share of species among its headers or in a column, a table is another survey.
_SPECIES_SHARE = 0.3
# Enough cells to judge a column by.
_JUDGED = 300
# Stands between the parts of a key of several columns. No cell holds it.
APART = "\x1f"
# A column is of text, or of dates, if more than this share of its cells are.
_MOSTLY = 0.5
# What programs call the numbers that they give a table's rows.
_ROW_COUNTERS = word_set("index row rownumber objectid oid fid serial")
_PLACES = (Role.SITE, Role.VISIT)

# In a field app's export, the records are a repeat within a form, and the forms are another table. These are the
# records' column that names their form, and the forms' own, as squashed headers.
_FORM_KEYS = {
    "parentindex": "index",  # KoboToolbox
    "parentkey": "key",  # ODK Central
    "ec5branchowneruuid": "ec5uuid",  # a branch in Epicollect5
    "ec5parentuuid": "ec5uuid",  # its child form
    "parentglobalid": "globalid",  # Survey123
    "parentrowid": "uniquerowid",  # Survey123, as Connect publishes it
}
# A long title is cut short to name its sheet, so only so many characters are compared.
_KEPT_OF_A_TITLE = 25


# A field of the survey, and the columns of a side table in which its values are looked up.
Key = tuple[Field, tuple[int, ...]]


class SideTable:
    """A sheet, cut to its table, that may describe the survey."""

    def __init__(self, file: str, sheet: Sheet) -> None:
        self.file, self.sheet, self.table = file, sheet, propose_tables(sheet.grid, Recipe())[0][0]
        self.rows: list[int] = np.flatnonzero(self.table.data_rows).tolist()
        self.key_columns = range(min(self.table.width, _MOST_KEY_COLUMNS))
        self._keys: dict[tuple[int, ...], tuple[dict[str, int], int]] = {}

    @classmethod
    def of(cls, file: str, sheet: Sheet) -> "SideTable | None":
        try:
            return cls(file, sheet) if 1 < len(sheet.grid.rows) <= _MOST_ROWS else None
        except SurveyError:
            return None

    def texts(self, column: int, most: int | None = None) -> list[str]:
        return self.table.body.strings(self.table.body.codes[self.rows[:most], column])

    def is_key(self, columns: tuple[int, ...]) -> bool:
        """Whether these columns tell its rows apart."""
        rows, filled = self.keys(columns)
        return len(rows) >= _NEARLY_UNIQUE * filled > 0

    def keys(self, columns: tuple[int, ...]) -> tuple[dict[str, int], int]:
        """Each key's first row in the table, and the number of rows that have a key."""
        if columns not in self._keys:  # each sheet of a pool asks again, under each of its own columns
            cells = list(zip(*map(self.texts, columns), strict=True))
            key_of = {texts: APART.join(map(matchable, texts)) for texts in set(cells)}
            keys = [key_of[texts] for texts in cells]
            filled = [(text, row) for text, row in zip(keys, self.rows, strict=True) if text.strip(APART)]
            self._keys[columns] = dict(reversed(filled)), len(filled)
        return self._keys[columns]

    @cached_property
    def _profile(self) -> Profile:
        return Profile(self.table, presence=False)

    @cached_property
    def _describing_columns(self) -> Mask:
        """Those headed as a measurement or a habitat, and those of yes or no under no name of a species or sample."""
        lines = self._profile.lines
        flags = (lines.largest <= 1) & (lines.look(Shape.UNKNOWN, Shape.SENTENCE) > 0)
        return flags | (lines.look(Role.MEASURE, Role.HABITAT, Role.OTHER) > 0)

    @cached_property
    def is_matrix(self) -> bool:
        """Its headers are species, or its columns are whole numbers, many of them 0, 1 or blank, as counts are."""
        if np.mean([is_latin(header) for header in self.table.labels]) > _SPECIES_SHARE:
            return True
        of_counts = 0
        numeric = self.table.share(Kind.NUMBER, Kind.MARK) > _NEARLY_UNIQUE
        for column in np.flatnonzero(numeric & ~self._describing_columns).tolist():
            texts = self.texts(column, _JUDGED)
            few = [text.removesuffix(".0") in ("", "0", "1") or not text[0].isdigit() for text in texts]
            if self.table.roles[column] is Role.COUNT or np.mean(few) >= 1 - _COUNT_SHARE:
                of_counts += 1
        return of_counts >= max(_FEWEST_COUNT_COLUMNS, _COUNT_SHARE * self.table.width)

    @cached_property
    def holds_counts(self) -> bool:
        """A tally lists each species once too, but beside numbers that are called counts or could be."""
        lines = self._profile.lines
        possible = lines.used & ~self._describing_columns & (self._profile.strengths["a_sequence"] < _MOSTLY)
        for column in np.flatnonzero(possible).tolist():
            if self.table.roles[column] in (Role.COUNT, Role.NUMBER, Role.COVER, Role.TOTAL):
                return True
            is_own_file = self.file == self.sheet.name  # and so it may be the follow-up
            if is_own_file and column > 0 and not lines.fractions[column]:
                return True
        return False


def join_sites(side: SideTable, chosen: ChosenTable, named: bool) -> Lookup | None:
    """A table that the user `named` need only have a key. Any other must also be unlike a survey."""
    if form_key := _key_to_forms(chosen.table, side.table, side.sheet.name):
        join = _join(side, chosen, form_key, named=True)
        return join and replace(join, lists_forms=True)
    keys = list(_site_keys(side, chosen, named)) if named or not _holds_sightings(side, chosen) else []
    # A table with a species in each row describes sites only if they are its key, as with a host tree for each plot.
    if keys and not named and any(_names_a_species_in_each_row(side, column) for column in side.key_columns):
        sites = {part.name for part in (chosen.roles.site, chosen.roles.visit) if part}
        keys = [(field, columns) for field, columns in keys if field.name in sites and not _is_numbered(field)]
    return _best(side, chosen, keys, named)


def join_species(side: SideTable, chosen: ChosenTable, named: bool) -> Lookup | None:
    has_words = len(side.table.columns_of_kind(Kind.TEXT)) > 1 or _is_numbered(chosen.roles.species)
    if not named and (side.is_matrix or not has_words or side.holds_counts):
        return None
    return _best(side, chosen, [(chosen.roles.species, (column,)) for column in side.key_columns], named)


def _best(side: SideTable, chosen: ChosenTable, keys: list[Key], named: bool) -> Lookup | None:
    """Of the keys that match enough values, the one that tells most of them apart."""
    joins = []
    for field, columns in keys:
        join = side.is_key(columns) and _join(side, chosen, (field, columns), named)
        if join and len(join.used) >= min(_FEWEST_VALUES, len(side.keys(columns)[0])):
            joins.append(join)
    return max(joins, key=lambda join: join.share * len(join.used), default=None)


def _join(side: SideTable, chosen: ChosenTable, key: Key, named: bool) -> Lookup | None:
    """None unless the side table has enough of the survey's values."""
    field, columns = key
    used = np.unique(field.index[chosen.roles.counts] if field.across else field.index[chosen.table.data_rows])
    if len(field.values) > _MOST_ROWS or not used.any():
        return None
    rows, _ = side.keys(columns)
    row_of = [rows.get(APART.join(map(matchable, text.split(APART))), -1) for text in field.values.to_pylist()]
    join = Lookup(side.file, side.sheet, side.table, field, columns, np.array(row_of), used[used > 0])
    return join if join.share >= (_MATCHED_IF_NAMED if named else _MATCHED_UNASKED) else None


def _site_keys(side: SideTable, chosen: ChosenTable, named: bool) -> Iterator[Key]:
    """Columns with one header in both tables, alone and together, and the survey's sites under any header."""
    headers = [squash(header) for header in side.table.labels[:_MOST_KEY_COLUMNS]]
    shared = _shared_columns(headers, chosen)
    for column, field in shared.items():
        yield field, (column,)
    for field in filter(None, (chosen.roles.site, chosen.roles.visit)):
        is_numbered = _is_numbered(field)
        for column, header in enumerate(headers):
            # Numbered sites would match any column of small numbers, so it must be the first or be headed as theirs.
            may_number_sites = named or column == 0 or side.table.roles[column] in _PLACES
            if not is_numbered or (may_number_sites and header not in _ROW_COUNTERS):
                yield field, (column,)
    yield from _longer_keys(side, chosen, shared, named)


def _shared_columns(headers: list[str], chosen: ChosenTable) -> dict[int, Field]:
    """The survey's columns that could name its sites, by their place among a side table's squashed `headers`."""
    table, roles = chosen.table, chosen.roles
    shared = {}
    for column, header in enumerate(table.labels):
        if squash(header) not in headers or column in roles.counts or header == roles.species.name:
            continue
        field = table.column(column)
        # A site has several records, so a new number on each is the table's own, and means nothing in another.
        numbers_the_rows = len(field.values) > _NEARLY_UNIQUE * table.data_rows.sum() and _is_numbered(field)
        if roles.species.across or table.roles[column] in _PLACES or not numbers_the_rows:
            shared[headers.index(squash(header))] = field
    return shared


def _longer_keys(side: SideTable, chosen: ChosenTable, shared: dict[int, Field], named: bool) -> Iterator[Key]:
    """A key that grows by each shared column in which the tables agree, places first, until it tells all rows apart."""
    places = [column for column in shared if side.table.roles[column] in _PLACES]
    so_far: Lookup | None = None
    for column in dict.fromkeys([*places, *shared]):
        key: Key = shared[column], (column,)
        if so_far:
            key = _together(so_far.key, shared[column]), (*so_far.key_columns, column)
        if longer := _join(side, chosen, key, named):
            yield key
            if len(side.keys(longer.key_columns)[0]) == len(side.rows):
                return
            so_far = longer


def _together(first: Field, second: Field) -> Field:
    both = first.combined(second, lambda left, right: f"{left}{APART}{right}" if left or right else "")
    return Field(f"{first.name} and {second.name}", both.index, both.values)


def _is_numbered(field: Field) -> bool:
    """Any table's row numbers would match such a key."""
    return bool(field.matches(r"[\d.]*").all())


def _names_a_species_in_each_row(side: SideTable, column: int) -> bool:
    texts = side.texts(column, _JUDGED)
    return mostly_latin(texts) and len(set(texts)) >= _NEARLY_UNIQUE * len(texts)


def _holds_sightings(side: SideTable, chosen: ChosenTable) -> bool:
    """Whether a side table is a matrix, or names the survey's species in a column or in its headers."""
    if side.sheet.describes_units:
        return False
    labels, of_names = set(side.table.labels), chosen.roles.species.name.split(" + ")
    has_genus_and_epithet = len(of_names) > 1 and labels.issuperset(of_names)
    if side.is_matrix or has_genus_and_epithet or labels.issuperset(chosen.table.labels):
        return True
    covariates = np.delete(np.array(chosen.table.labels, dtype=object), chosen.roles.counts)
    species = set(map(matchable, chosen.roles.species.sample())) - set(map(matchable, covariates))
    for texts in (side.table.labels[1:], *(side.texts(column, _JUDGED) for column in side.key_columns)):
        is_species = [matchable(text) in species for text in texts if any(map(str.isalpha, text))]
        if is_species and np.mean(is_species) > _SPECIES_SHARE:
            return True
    return False


def _key_to_forms(records: Table, other: Table, other_sheet: str) -> Key | None:
    """The records' field and the other table's column that join the two, if that table could hold their forms."""
    parent = records.keyed(["parenttablename"])
    if parent and other.keyed(["parenttablename"]):
        # KoboToolbox numbers every sheet from 1, so another repeat would match as well as the one that is named.
        titles = [squash(title[:_KEPT_OF_A_TITLE]) for title in records.column(parent[0]).sample()]
        if squash(other_sheet[:_KEPT_OF_A_TITLE]) not in titles:
            return None
    for header, forms_header in _FORM_KEYS.items():
        columns, forms_columns = records.keyed([header]), other.keyed([forms_header])
        if columns and forms_columns:
            return records.column(columns[0]), (forms_columns[0],)
    return None
