"""The winning candidate, worked out over the whole table."""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from itertools import compress

import numpy as np

from survey_app.model.numbering import distinct
from survey_app.model.survey import Floats, Notice, SurveyError
from survey_app.phrases import quoted_list
from survey_app.reading.cells import limits
from survey_app.reading.cells.cell_numbers import numbers_in
from survey_app.reading.cells.cell_words import DATE
from survey_app.reading.cells.grid import Kind
from survey_app.reading.guess.candidates.candidate import Candidate
from survey_app.reading.guess.evidence import weights
from survey_app.reading.guess.evidence.count_blocks import line_odds, strengths, with_neighbours
from survey_app.reading.guess.evidence.count_columns import gives_the_absences
from survey_app.reading.guess.profiling.labels import NAME_SHAPES, Shape
from survey_app.reading.guess.profiling.name_sources import column_names, header_names
from survey_app.reading.guess.profiling.profile import Profile
from survey_app.reading.guess.roles.portal_columns import read_export
from survey_app.reading.guess.roles.summary_rows import without_totals
from survey_app.reading.guess.roles.time_and_place import holds_days, with_context
from survey_app.reading.guess.roles.unsampled import without_unsampled
from survey_app.reading.guess.tables.other_programs import opens_with_units
from survey_app.reading.recipe import Recipe, is_none
from survey_app.reading.tables.column_roles import ColumnRoles
from survey_app.reading.tables.table import HEADERS, Field, Table
from survey_app.reading.words.role_words import DESCRIBING, Role, phase_hint, role_of, squash, tokens
from survey_app.reading.words.summary_words import is_total
from survey_app.reading.words.unit_words import places_a_row
from survey_app.taxa.spelling import UNSURE, is_latin, key
from survey_app.workbook_format import FIRST_SAMPLE, FOLLOW_UP

# No more of the rows that describe a matrix's samples are offered as groups and filters.
_MOST_ATTRIBUTES = 50
# A tally lists each species once, or once for each site. This share of its rows may break that by a slip.
_SLIPS, _SLIPS_WITH_SITES = 0.2, 0.05
# A log may split its count over this many columns, as into males, females and young. More are a matrix's samples.
_MOST_PARTS_OF_A_COUNT = 3
# An unquoted delimiter spills some rows into a column with no header. One filled in this share of rows was meant.
_FILLED_ON_PURPOSE = 0.5
_MOSTLY_NUMBERS = 0.5
# A row labelled "pH" or "Habitat" may be no species. A row with a name, or with no label, is taken as one.
_SUSPECT = (Role.MEASURE, Role.HABITAT, Role.OTHER, Role.COUNT)
_NAMED = (*NAME_SHAPES, Shape.BLANK)
# A table is one of scientific names if more than this share of its rows have a binomial.
_MOSTLY_BINOMIALS = 0.5
# Shorter labels may be species' codes, which in capitals often have four letters, as DATE and SITE do.
_SHORTEST_WORD, _SHORTEST_IN_CAPITALS = 4, 5


def assign_roles(candidate: Candidate, recipe: Recipe) -> tuple[Table, ColumnRoles]:
    """The table as it is to be counted, and its columns' roles."""
    if candidate.portal:
        return read_export(candidate.table, candidate.portal, recipe)
    _refuse_overflow(candidate, recipe)
    find_roles = _species_in_columns if candidate.names.across else _species_in_rows
    roles = find_roles(candidate, recipe)
    roles.notices.extend(_unread_columns(candidate, roles))
    return candidate.table, without_unsampled(candidate.table, without_totals(candidate.table, roles, recipe), recipe)


def _species_in_columns(candidate: Candidate, recipe: Recipe) -> ColumnRoles:
    table, counts = candidate.table, candidate.counts
    species = header_names(table)
    roles = with_context(table, ColumnRoles("species-columns", species, counts), recipe)
    headers = Counter(table.parts[column] for column in counts if table.parts[column])
    if twice := [" ".join(parts) for parts, times in headers.items() if times > 1]:
        message = f"columns that share a header were added up: {quoted_list(twice)}. If they differ, rename one."
        roles.notices.append(Notice("listed_twice", f"{table.place}: {message}", warning=True))
    if roles.site is None and recipe.site is None:
        roles = replace(roles, site=_sample_labels(candidate, roles))
    if not table.tiers and opens_with_units(table.place, "", numbers_in(table.body, counts).T, recipe.incidence):
        return replace(roles, unit_sizes=table.column(counts[0]), counts=counts[1:])
    return roles


def _sample_labels(candidate: Candidate, roles: ColumnRoles) -> Field:
    """What names each row of a matrix that has no column of sites."""
    table = candidate.table
    for c in range(candidate.counts[0]):
        may_label = table.roles[c] in (None, Role.SPECIES, Role.NAME, Role.CODE) or places_a_row(table.labels[c])
        if may_label and (c == 0 or (c in candidate.profile.text_columns and table.fill[c] >= _FILLED_ON_PURPOSE)):
            return table.column(c)
    return roles.visit or roles.date or Field.of("row numbers", [f"row {number}" for number in table.body.rows])


def _species_in_rows(candidate: Candidate, recipe: Recipe) -> ColumnRoles:
    table, counts = candidate.table, candidate.counts
    species = column_names(table, candidate.names)
    limits.check_spellings(table.place, len(species.values))
    roles = with_context(table, ColumnRoles("log", species, counts), recipe)
    if candidate.phases:
        roles = _with_phase_columns(candidate, roles)
    roles = replace(roles, layout=_layout(candidate, roles, recipe.layout or table.layout))
    if roles.layout == "log":
        return roles
    roles = _with_attribute_rows(candidate, roles, recipe)
    return _with_samples(candidate, roles, recipe) if len(counts) > 1 else roles


def _layout(candidate: Candidate, roles: ColumnRoles, given: str | None) -> str:
    """Whether a table with its names down a column is a "log", a "tally" or a matrix of "species-rows"."""
    table, counts = candidate.table, candidate.counts
    if candidate.phases:
        return "tally" if len(set(candidate.phases.values())) == len(counts) else "species-rows"
    if given == "log" or not counts:
        return "log"
    if given or _listed_once(table, roles):
        are_parts = not given and (candidate.lines.parts & candidate.lines.look(Role.PART, Role.MEASURE))[counts].all()
        return "species-rows" if len(counts) > 1 and not are_parts else "tally"  # males and females are no samples
    if candidate.block and len(counts) > _MOST_PARTS_OF_A_COUNT and not roles.date:
        return "species-rows"
    # Where every species is listed on every day, with never a 0, the blanks are its absences.
    if len(counts) == 1 and table.fill[counts[0]] < 1 and not table.column(counts[0]).matches("0").any():
        return "tally" if gives_the_absences(candidate) else "log"
    return "log"


def _with_phase_columns(candidate: Candidate, roles: ColumnRoles) -> ColumnRoles:
    table = candidate.table
    if further := [table.labels[c] for c, phase in candidate.phases.items() if phase > 2]:
        raise SurveyError(
            f"{table.place} has a third phase, {quoted_list(further)}, but a survey has two. Choose each phase's "
            "columns (--first-column, --follow-up-column)."
        )
    titles = {0: "", 1: FIRST_SAMPLE, 2: FOLLOW_UP}
    labels = [titles[candidate.phases.get(c, 0)] for c in range(table.width)]
    return replace(roles, phase=Field.of(HEADERS, labels, across=True))


def _listed_once(table: Table, roles: ColumnRoles) -> bool:
    """Whether each species has one row for each site, visit and phase, as in a tally."""
    rows = table.data_rows & ~roles.species.matches("")
    if not rows.any() or (roles.date and holds_days(roles.date)):
        return False
    context = [part for part in (roles.site, roles.visit, roles.date) if part]
    parts = [roles.species.rewritten(key)]
    parts += [part.filled_down(part.index == 0) for part in (*context, roles.phase) if part and not part.across]
    slips = _SLIPS_WITH_SITES if context else _SLIPS
    return bool(distinct(*(part.index[rows].astype(np.int64) for part in parts)) >= (1 - slips) * rows.sum())


def _with_attribute_rows(candidate: Candidate, roles: ColumnRoles, recipe: Recipe) -> ColumnRoles:
    """Mark the rows that are no species: those such as "Date", and a first row that gives the number of units."""
    table = candidate.table
    odds, first_label = np.full(table.height, np.inf), ""
    if candidate.names.column is not None:
        odds, first_label = _species_odds(candidate.profile, roles.species, roles.counts), roles.species.text(0)
    is_attribute, doubtful = odds < 0, np.abs(odds) < weights.DOUBTFUL_LINE
    values = numbers_in(table.body, roles.counts)
    if not is_attribute[1:2].any() and opens_with_units(table.place, first_label, values, recipe.incidence):
        roles = replace(roles, unit_sizes=table.row(0, "units"))
        is_attribute[0], doubtful[0] = True, False
    return replace(roles, skipped={"attribute_row": is_attribute}, doubtful_rows=doubtful)


def _species_odds(profile: Profile, species: Field, counts: list[int]) -> Floats:
    """For each row, the odds that it is a species and no attribute of the samples. Most names are not in doubt."""
    odds = np.where(species.map(_is_attribute), -np.inf, np.inf)
    if len(counts) > 1:
        lines = profile.row_lines(species, counts)
        latin = lines.look(Shape.BINOMIAL).mean() > _MOSTLY_BINOMIALS
        odd_label = ~lines.look(*_NAMED) & (latin | ~lines.numeric)
        open_to_doubt = lines.look(*_SUSPECT) | odd_label
        open_to_doubt |= (lines.looks == Shape.GENUS) & latin & ~lines.numeric  # "Exposition" ends like a genus
        alone = line_odds(strengths(lines), weights.Use.SPECIES) + weights.A_LISTED_NAME
        judged = with_neighbours(alone, lines.looks == Shape.BLANK)
        odds[profile.rows] = np.minimum(odds[profile.rows], np.where(open_to_doubt, judged, np.inf))
    return np.where(profile.table.data_rows & ~species.map(is_total), odds, np.inf)


def _is_attribute(label: str) -> bool:
    shortest = _SHORTEST_IN_CAPITALS if label.isupper() else _SHORTEST_WORD
    if len(label) < shortest or is_latin(re.sub(r" (?:cf|aff|nr)\.? ", " ", label)) or is_total(label):
        return False
    if re.fullmatch(UNSURE, label, re.IGNORECASE):  # "NoID" is a sighting with no name, though it ends like "Plot ID"
        return False
    role, words = role_of(label), tokens(label)
    if role in (Role.DATE, Role.TIME) and len(words) > 1:  # "Visit date" and "Date of visit", but not "Date palm"
        return any(map(role_of, words[1:]))
    return role in DESCRIBING


def _with_samples(candidate: Candidate, roles: ColumnRoles, recipe: Recipe) -> ColumnRoles:
    """With species in rows: each column's site, date and phase, from the headers and from rows such as "Date"."""
    table, counts = candidate.table, roles.counts
    rows = np.flatnonzero(roles.skipped["attribute_row"])[:_MOST_ATTRIBUTES].tolist()
    if roles.unit_sizes:
        rows = rows[1:]
    attributes = [table.row(row, roles.species.text(row)) for row in rows]
    by_role = {role_of(attribute.name): attribute for attribute in reversed(attributes)}  # the first of a role wins
    tiers = [table.tier(i, HEADERS) for i in range(len(table.tiers))]
    dated = [tier for tier in tiers if tier.matches(rf"{DATE}|(19|20)\d\d")[counts].all()]
    date, phase, site = roles.date, roles.phase, roles.site
    if not recipe.date:
        date = by_role.get(Role.DATE) or next(iter(dated), date)
    if phase is None and not recipe.phase:
        phase = by_role.get(Role.PHASE)
    if site is None and not is_none(recipe.site) and roles.layout == "species-rows":
        undated = [tier for tier in tiers if tier not in dated]
        site = replace(by_role.get(Role.SITE) or _site_headers(candidate, undated), name="site")
    return replace(roles, attributes=attributes, date=date, phase=phase, site=site)


def _site_headers(candidate: Candidate, tiers: list[Field]) -> Field:
    """The first row of the header that labels every sample, and not all alike. Failing that, the whole headers."""
    counts = candidate.counts
    for tier in tiers:
        names_phases = candidate.phases and tier.map(phase_hint)[counts].all()
        if not names_phases and len(set(tier.index[counts])) > 1 and tier.index[counts].all():
            return tier
    return Field.of(HEADERS, candidate.table.labels, across=True)


def _refuse_overflow(candidate: Candidate, recipe: Recipe) -> None:
    """In a text file, a number past the last header is the mark of an unquoted delimiter, as in 1,200."""
    table, last = candidate.table, candidate.table.width - 1
    is_stray = table.tiers and not table.parts[last] and 0 < table.fill[last] < _FILLED_ON_PURPOSE
    if not (table.body.delimiter and is_stray and candidate.lines.numeric[last] and last - 1 in candidate.counts):
        return
    label = candidate.names.column or 0  # which a row of sums lacks
    spilt = np.flatnonzero(table.body.codes[:, [label, last]].all(1))
    if len(spilt) and not recipe.sample_column and last not in table.require_all(recipe.skip_column):
        row = int(spilt[0])
        raise SurveyError(
            f"{table.place}, row {table.body.rows[row]} has more cells than the header ({table.body.cell(row, last)}). "
            "If a number or a name holds the delimiter, put it in quotes. Or leave the column out (--skip-column)."
        )


def _unread_columns(candidate: Candidate, roles: ColumnRoles) -> Iterator[Notice]:
    table = candidate.table
    unread = (table.share(Kind.NUMBER, Kind.MARK) > _MOSTLY_NUMBERS) & ~candidate.counted
    for part in (roles.species, roles.date, roles.time, roles.site, roles.visit, roles.phase):
        if part and not part.across and unread.any():
            unread &= table.body.columns != part.line
            unread[table.keyed([squash(name) for name in part.name.split(" + ")])] = False
    totals = unread & (candidate.block.totals if candidate.block else False)
    if names := quoted_list(compress(table.labels, totals)):
        yield Notice("total_column", f"{table.place}: totals of other columns were left out: {names}.")
    if names := quoted_list(compress(table.labels, unread & ~totals), most=10):
        yield Notice("other_columns", f"{table.place}: not taken as counts: {names} (--keep-column).")
    if candidate.names.column is None and not candidate.names.across:
        message = f"{table.place} holds no names, so each row was read as one species."
        if are_sightings := bool(roles.date or roles.site):
            message += " If a species can be in several rows, the figures are far too high: add a column of names."
        yield Notice("no_names", message, warning=are_sightings)
