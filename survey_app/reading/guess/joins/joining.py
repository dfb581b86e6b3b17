"""A survey's tables with its tables of sites and species joined to them, by value and never by row order."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace

import numpy as np

from survey_app.model.survey import Notice, SurveyError
from survey_app.options import Options
from survey_app.phrases import counted, quoted, quoted_list
from survey_app.reading.apply.records.categories import BLANK_GROUP
from survey_app.reading.cells.grid import Kind
from survey_app.reading.guess.joins.side_tables import APART, SideTable, join_sites, join_species
from survey_app.reading.guess.profiling.name_sources import join_genus
from survey_app.reading.guess.roles.time_and_place import with_context
from survey_app.reading.recipe import Recipe, is_none
from survey_app.reading.tables.chosen_table import ChosenTable
from survey_app.reading.tables.column_roles import ColumnRoles, Lookup
from survey_app.reading.tables.table import Field
from survey_app.reading.words.role_words import Role, squash, stamp_rank
from survey_app.taxa import known_names
from survey_app.taxa.spelling import key, mostly_latin, without_authorship

# Enough columns for any design or list of traits.
_MOST_COLUMNS = 60
# A column of names is used only if it names this share of the survey's species.
_LEAST_NAMED = 0.7
# Names are codes if this share of them are short, and one word.
_CODE_SHARE, _LONGEST_CODE = 0.8, 10
# Without its author, a typical name has no more words than this. A list of a sheet's columns describes them at length.
_WORDS_IN_A_TYPICAL_NAME = 5
_NAME_ROLES = (Role.SCIENTIFIC, Role.COMMON, Role.SPECIES, Role.NAME)
_TIME_ROLES = (Role.DATE, Role.YEAR, Role.MONTH, Role.DAY, Role.TIME)


def is_named(side: SideTable, choice: str | None) -> bool:
    names = side.sheet.name, side.file, side.sheet.name.rpartition("/")[2]
    return choice is not None and key(choice) in map(key, names)


def joined(tables: list[ChosenTable], sides: Sequence[SideTable], options: Options) -> list[ChosenTable]:
    """`sides` are the sheets and files that do not hold the survey."""
    not_species = [side for side in sides if not is_named(side, options.species_table)]
    site_joins = _joins(tables, not_species, options.site_table, join_sites, "sites", "--site-table")
    taken = {join.sheet for join in site_joins if join}
    others = [side for side in sides if side.sheet not in taken]
    species_joins = _joins(tables, others, options.species_table, join_species, "species", "--species-table")
    result = []
    for chosen, sites, species in zip(tables, site_joins, species_joins, strict=True):
        if sites:
            chosen = _with_sites(chosen, sites)
        if species:
            chosen = _with_species(chosen, species, options.species_table is not None)
        joined_sheets = [join.sheet.name for join in (sites, species) if join]
        if unread := [name for name in chosen.other_sheets if name not in joined_sheets]:
            message = f"{chosen.file}: these sheets were not read: {quoted_list(unread)} (--sheet, --pool-sheet)."
            chosen = replace(chosen, notices=[*chosen.notices, Notice("other_sheets", message)])
        result.append(chosen)
    return result


def _joins(
    tables: list[ChosenTable],
    sides: Sequence[SideTable],
    choice: str | None,
    join: Callable[[SideTable, ChosenTable, bool], Lookup | None],
    what: str,
    flag: str,
) -> list[Lookup | None]:
    if is_none(choice):
        return [None] * len(tables)
    candidates = [side for side in sides if choice is None or is_named(side, choice)]
    if choice is not None and not candidates:
        names = quoted_list(side.sheet.name for side in sides)
        remedy = f"Choose from {names}, or add its file" if names else "Add its file"
        raise SurveyError(
            f"There is no other sheet or file {quoted(choice)} to describe the {what}. {remedy} ({flag})."
        )
    joins: list[Lookup | None] = []
    for chosen in tables:
        if choice is None and chosen.table.verbatim:  # the other sheets of our workbooks are results
            joins.append(None)
            continue
        found = filter(None, (join(side, chosen, choice is not None) for side in candidates))
        joins.append(max(found, key=_merit, default=None))
    if choice is not None and not any(joins):
        raise SurveyError(
            f"{candidates[0].table.place} has no column that lists the survey's {what}, once each. Give it one, with "
            f"the same names as in the survey, or choose another table ({flag})."
        )
    return joins


def _merit(join: Lookup) -> tuple[bool, bool, float, int]:
    """A field app's forms come first. Where one repeat lies within another, that one is the nearer parent."""
    is_a_repeat = bool(join.table.keyed(["parenttablename"]))
    return join.lists_forms, join.lists_forms and is_a_repeat, join.share, join.table.width


def _with_sites(chosen: ChosenTable, join: Lookup) -> ChosenTable:
    fields = _fields(chosen, join)
    roles = replace(chosen.roles, attributes=[*chosen.roles.attributes, *fields], site_table=join)
    if join.lists_forms:
        roles = _with_forms(roles, join, chosen.recipe)
    elif chosen.recipe.site is None and join.lists_deployments:
        roles = _with_places(roles, join)
    elif chosen.recipe.site is None and _key_is_the_site(join, roles):
        name = " + ".join(join.table.labels[column] for column in join.key_columns)
        roles = replace(roles, site=replace(join.key.rewritten(lambda text: text.replace(APART, " ")), name=name))
    message = f"{join.table.place} was joined as a table of sites, by {quoted(join.key.name)} (--site-table)."
    # An archive's reader has warned of its own gaps.
    notices = _notices(join, fields, "site_table", message, gaps_matter=not join.sheet.describes_units)
    return replace(chosen, roles=roles, notices=[*chosen.notices, *join.sheet.grid.notices, *notices])


def _with_places(roles: ColumnRoles, join: Lookup) -> ColumnRoles:
    """A camera's site is where it stood, which it shares with the deployments before and after it."""
    table = join.table
    for column in table.keyed(["placename", "locationname", "locationid"]):
        if table.fill[column] == 1:
            places = table.column(column)
            attributes = [field for field in roles.attributes if field.name != places.name]
            site = _looked_up(join, places)
            return replace(roles, site=site, attributes=attributes, site_table=replace(join, site=places))
    return roles


def _key_is_the_site(join: Lookup, roles: ColumnRoles) -> bool:
    """Whether plots go by several columns, such as a grid's row and column, none of which was taken for the site."""
    table = join.table
    if len(join.key_columns) < 2 or roles.portal or roles.is_matrix:
        return False
    is_of_times = any(table.roles[column] in _TIME_ROLES for column in join.key_columns)
    in_use = {squash(field.name) for field in (roles.site, roles.visit) if field}
    return not is_of_times and not in_use & {squash(table.labels[column]) for column in join.key_columns}


def _with_forms(roles: ColumnRoles, join: Lookup, recipe: Recipe) -> ColumnRoles:
    """Records take their form's site and date, unless they have their own or the user has chosen a column."""
    no_species = Field.of("", [], across=True)
    forms = with_context(join.table, ColumnRoles("log", no_species), Recipe(), exported=True)
    if forms.site and roles.site is None and recipe.site is None:
        roles, join = replace(roles, site=_looked_up(join, forms.site)), replace(join, site=forms.site)
    has_as_good_a_date = roles.date and forms.date and stamp_rank(roles.date.name) <= stamp_rank(forms.date.name)
    if forms.date and recipe.date is None and not has_as_good_a_date:
        roles, join = replace(roles, date=_looked_up(join, forms.date)), replace(join, date=forms.date)
    return replace(roles, site_table=join)


def _with_species(chosen: ChosenTable, join: Lookup, named: bool) -> ChosenTable:
    fields, full_names = _fields(chosen, join), {}
    message = f"{join.table.place} was joined as a table of species (--species-table)."
    codes = join.key.values.take(join.used).to_pylist()
    if (named or _are_codes(codes)) and not mostly_latin(codes) and (names := _names(join)):
        rows = join.row_of[join.used].tolist()
        full_names = {code: names[row] for code, row in zip(codes, rows, strict=True) if row >= 0 and names[row]}
        code, name = next(iter(full_names.items()))
        message += f" It gave {counted(len(full_names), 'name')}, such as {quoted(name)} for {quoted(code)}."
    notices = _notices(join, fields, "species_table", message, gaps_matter=bool(full_names))
    attributes = [*chosen.roles.attributes, *fields]
    roles = replace(chosen.roles, attributes=attributes, species_table=join, full_names=full_names)
    return replace(chosen, roles=roles, notices=[*chosen.notices, *notices])


def _notices(join: Lookup, fields: list[Field], code: str, message: str, gaps_matter: bool) -> Iterator[Notice]:
    """A look-up formula that is filled down past the last record leaves #N/A, which is no value to match."""
    if fields:
        message += f" You can group and filter by {quoted_list((field.name for field in fields), 8)}."
    yield Notice(code, message)
    missing = join.key.values.take(join.used[join.row_of[join.used] < 0]).to_pylist()
    if values := [text.replace(APART, ", ") for text in missing if text != "#N/A"]:
        gaps = f"{join.table.place} has no row for {quoted_list(values, 8)}."
        yield Notice(code, f"{gaps} Their records still count, with its columns blank.", gaps_matter)


def _fields(chosen: ChosenTable, join: Lookup) -> list[Field]:
    """The side table's other columns. Any that the survey has too is read from the survey."""
    table = join.table
    taken = {squash(name) for name in (*chosen.table.labels, *(field.name for field in chosen.roles.attributes))}
    free = [c for c, name in enumerate(table.labels) if c not in join.key_columns and squash(name) not in taken]
    return [_looked_up(join, table.column(column)) for column in free[:_MOST_COLUMNS] if table.fill[column]]


def _looked_up(join: Lookup, column: Field) -> Field:
    """No value is left empty, since an empty cell could be taken to repeat the one above it."""
    texts = [*column.texts(), ""]  # a row of −1 is none
    values = Field.of(column.name, [texts[row] or BLANK_GROUP for row in join.row_of.tolist()])
    return Field(column.name, values.index[join.key.index], values.values, across=join.key.across)


def _are_codes(names: list[str]) -> bool:
    short = [len(name) <= _LONGEST_CODE and " " not in name and not known_names.ranks(name) for name in names]
    return bool(np.mean(short) >= _CODE_SHARE)


def _names(join: Lookup) -> list[str] | None:
    """Each row's scientific name, from one column or from a genus and an epithet, or failing that its common name."""
    table, rows = join.table, [row for row in join.row_of[join.used].tolist() if row >= 0]
    worded = [column for column in table.columns_of_kind(Kind.TEXT) if column not in join.key_columns]
    columns = {column: table.column(column).texts() for column in worded[:_MOST_COLUMNS]}
    candidates = list(columns.values())
    for column in columns:
        if table.roles[column] is Role.GENUS and column + 1 in columns:
            candidates.append(list(map(join_genus, columns[column], columns[column + 1])))
    candidates = [names for names in candidates if mostly_latin(names[row] for row in rows)]
    candidates += [names for column, names in columns.items() if table.roles[column] in _NAME_ROLES]
    for names in candidates:
        # A column whose names repeat, such as host plants or families, would merge different species.
        distinct = {names[row] for row in rows} - {""}
        if len(distinct) >= _LEAST_NAMED * len(rows) and not _are_descriptions(distinct):
            return names
    return None


def _are_descriptions(texts: set[str]) -> bool:
    """As "Carex nigra, present (1) or absent (0)" is, though it starts with a name."""
    words = [len(without_authorship(text, latin=True).split()) for text in texts]
    return bool(np.median(words) > _WORDS_IN_A_TYPICAL_NAME)
