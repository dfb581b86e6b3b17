"""Every way to read a table that the user's choices allow."""

from collections.abc import Callable, Iterator
from dataclasses import replace

import numpy as np

from survey_app.model.survey import Mask, SurveyError
from survey_app.phrases import quoted, quoted_list
from survey_app.reading.guess.candidates.candidate import Candidate, Placing
from survey_app.reading.guess.evidence import weights
from survey_app.reading.guess.evidence.count_blocks import Block, find_block, without_sums
from survey_app.reading.guess.evidence.weights import Use
from survey_app.reading.guess.profiling.labels import Shape
from survey_app.reading.guess.profiling.name_sources import Names, header_names, name_columns, names_in
from survey_app.reading.guess.profiling.profile import Profile
from survey_app.reading.portals.known_exports import portal_of
from survey_app.reading.recipe import Recipe, is_none
from survey_app.reading.tables.table import Table
from survey_app.reading.words.role_words import SPECIES_NAMES, Role, phase_hint, phase_of

# So many of the likeliest columns are each tried as the only count.
_MOST_COUNT_COLUMNS = 5
# A known export has the headers that mark it among its first so many.
_MOST_HEADERS = 1000
_COUNTING = (None, Role.COUNT, Role.NUMBER, Role.TOTAL, Role.COVER)
# A wider table is a matrix of samples or species, whose headers are not searched for phases.
_MOST_COLUMNS = 1000


def propose(profile: Profile, placing: Placing, recipe: Recipe) -> list[Candidate]:
    table = profile.table
    if portal := portal_of(table.labels[:_MOST_HEADERS]):
        return [Candidate(profile, placing, Names([]), portal=portal)]
    layout, columns = recipe.layout or table.layout, name_columns(profile)
    base = Candidate(profile, placing, Names([]), rivals=columns)
    needs_species_in_rows = recipe.species or recipe.count or recipe.first_column or recipe.follow_up_column
    if layout == "species-columns":
        if needs_species_in_rows:
            raise SurveyError(
                f"{table.place}: with a species in each column, no column holds the names, the count or a phase. "
                "Choose another layout (--layout), or clear that choice (--species, --count, --first-column)."
            )
        return _species_in_columns(base, recipe)
    if recipe.species:
        columns = [names_in(profile, table.require(recipe.species))]
    else:
        _refuse_empty_names(profile, columns)
        mostly_filled = any(names.filled > len(names.texts) / 2 for names in columns)
        if not mostly_filled:  # it may be a bare list of counts
            columns = [*columns, Names([f"Species {row + 1}" for row in profile.rows])]
    candidates: list[Candidate] = []
    for names in columns:
        candidates += _species_in_rows(replace(base, names=names), recipe, layout)
    if not (layout or needs_species_in_rows):
        candidates += _species_in_columns(base, recipe)
    return candidates


def _refuse_empty_names(profile: Profile, columns: list[Names]) -> None:
    """A column headed Species that was left empty must not make another, such as Notes, pass for the names."""
    table = profile.table
    empty = [c for c, role in enumerate(table.roles) if role in SPECIES_NAMES and not table.fill[c]]
    if empty and not any(names.scientific or names.header for names in columns):
        raise SurveyError(
            f"{table.place}: {quoted(table.labels[empty[0]])} is empty. Fill in the names, or choose their column "
            "(--species)."
        )


def _barred_and_forced(candidate: Candidate, recipe: Recipe) -> tuple[Mask, Mask]:
    """The columns that cannot be counts, and those that must be."""
    table, names = candidate.table, candidate.names
    barred, forced = np.zeros((2, table.width), dtype=bool)
    context = [name for name in (recipe.date, recipe.time, recipe.site, recipe.phase) if name and not is_none(name)]
    barred[table.require_all([*recipe.skip_column, *context])] = True
    barred[[c for c in (names.column, names.genus) if c is not None]] = True
    forced[table.require_all(recipe.keep_column)] = True
    return barred & ~forced, forced


def _block(candidate: Candidate, recipe: Recipe, use: Use) -> Block:
    profile = candidate.profile
    barred, forced = _barred_and_forced(candidate, recipe)
    if recipe.sample_column:
        given = np.isin(np.arange(profile.table.width), profile.table.require_all(recipe.sample_column))
        forced |= given & ~barred
        barred = ~forced
    return find_block(profile.lines, profile.odds[use], use, barred, forced, recipe.keep_totals)


def _species_in_columns(base: Candidate, recipe: Recipe) -> list[Candidate]:
    block, headers = _block(base, recipe, Use.SPECIES), header_names(base.table).map(str)
    if len(block.members) < (1 if recipe.layout else 2):  # one column is no matrix, unless the user says so
        return []
    names = Names(headers[block.members].tolist() if base.table.tiers else [], across=True)
    return [replace(base, names=names, counts=block.members, block=block)]


def _species_in_rows(base: Candidate, recipe: Recipe, layout: str | None) -> Iterator[Candidate]:
    """The candidates with these names. There is only one where the user or the headers say which columns count."""
    table = base.table
    barred, forced = _barred_and_forced(base, recipe)
    kept = np.flatnonzero(forced).tolist()
    if recipe.count is not None:
        counts = set(kept)
        if not is_none(recipe.count):
            counts |= {table.require(recipe.count)} - set(table.require_all(recipe.skip_column))
        yield replace(base, counts=sorted(counts))
        return
    block = _block(base, recipe, Use.SAMPLE)
    free = block.members if recipe.sample_column else np.flatnonzero(~barred).tolist()
    if recipe.first_column or recipe.follow_up_column:
        phases = {c: phase for c, phase in _chosen_phases(table, recipe, block.members).items() if not barred[c]}
        yield replace(base, counts=sorted(phases), block=block, phases=phases)
    elif not recipe.phase and (phases := _headed_phases(table, free)):
        if others := set(free if recipe.sample_column else kept) - set(phases):
            raise SurveyError(
                f"{table.place}: {quoted_list(table.labels[c] for c in sorted(others))} is in neither phase. Give it "
                "one (--first-column, --follow-up-column), or count all as one survey (--phase none)."
            )
        yield _with_phases(base, block, phases, recipe)
    elif recipe.sample_column:
        yield replace(base, counts=block.members, block=block)
    else:
        is_matrix = len(block.members) > 1
        if is_matrix:
            yield replace(base, counts=block.members, block=block)
        if not kept:
            yield from _split_counts(base, barred, recipe)
        likeliest = _likeliest_counts(base.profile, barred, recipe)
        if not (is_matrix and layout == "species-rows"):
            for column in likeliest[:_MOST_COUNT_COLUMNS]:
                yield replace(base, counts=sorted({column, *kept}))
        if base.names.column is not None and (layout in (None, "log") or not likeliest):
            yield replace(base, counts=kept)  # with none kept, each row is one sighting


def _with_phases(base: Candidate, block: Block, phases: dict[int, int], recipe: Recipe) -> Candidate:
    """Count the columns that are headed as phases, less any that sums up others of its phase."""
    kept: dict[int, int] = {}
    for phase in set(phases.values()):
        columns = [c for c in phases if phases[c] == phase]
        kept |= dict.fromkeys(without_sums(base.lines, columns, recipe.keep_totals), phase)
    totals = np.isin(np.arange(base.table.width), list(phases.keys() - kept.keys()))
    return replace(base, counts=sorted(kept), block=replace(block, totals=totals), phases=dict(sorted(kept.items())))


def _split_counts(base: Candidate, barred: Mask, recipe: Recipe) -> Iterator[Candidate]:
    """A count split over columns: by headers such as Males and Females or, in a log, by what the columns hold."""
    profile, lines = base.profile, base.profile.lines
    parts = without_sums(lines, np.flatnonzero(lines.parts & ~barred).tolist(), recipe.keep_totals)
    if len(parts) > 1:
        yield replace(base, counts=parts)
    like_counts = (profile.odds[Use.COUNT] > weights.CLOSE) & (profile.strengths["count_label"] == 0) & ~barred
    like_counts &= ~lines.look(Shape.SAMPLE)  # Pack 1 to Pack 6 are counted as a block, or not at all
    together = without_sums(lines, np.flatnonzero(like_counts).tolist(), recipe.keep_totals)
    if len(together) > 1 and base.names.distinct_share < 0.5:
        yield replace(base, counts=together)


def _likeliest_counts(profile: Profile, barred: Mask, recipe: Recipe) -> list[int]:
    """The columns that could be the only count, the likeliest first."""
    possible = profile.lines.used
    if not recipe.incidence:  # a count column full of words is still the count, so that its bad cells are named
        possible = possible | (profile.strengths["count_label"] == 1)
    possible = possible & profile.lines.filled.any(0) & ~barred
    return [c for c in np.argsort(-profile.odds[Use.COUNT], kind="stable").tolist() if possible[c]]


def _chosen_phases(table: Table, recipe: Recipe, samples: list[int]) -> dict[int, int]:
    """Each column's phase. Where the user names one phase only, the other `samples` are the other."""
    first, later = table.require_all(recipe.first_column), table.require_all(recipe.follow_up_column)
    if both := set(first) & set(later):
        names = quoted_list(table.labels[c] for c in sorted(both))
        raise SurveyError(f"{names} cannot be in both phases. Take it out of one (--first-column, --follow-up-column).")
    rest = {} if first and later else dict.fromkeys(samples, 2 if first else 1)
    return rest | dict.fromkeys(first, 1) | dict.fromkeys(later, 2)


def _headed_phases(table: Table, columns: list[int]) -> dict[int, int]:
    """The phase of each column whose header names one.

    Such a column is counted whatever it holds, so that a bad cell is reported rather than its column lost.
    Phase 3 stands for any further phase.
    """
    columns = [c for c in columns if table.roles[c] in _COUNTING and "%" not in table.labels[c]]
    if len(columns) > _MOST_COLUMNS:
        return {}
    named, hinted = _phases_by(phase_of, table, columns), _phases_by(phase_hint, table, columns)
    is_lettered = sum(len(label) == 1 and label.isalpha() for label in table.labels) > 4  # R and S are two of a series
    if set(named.values()) < {1, 2} and set(hinted.values()) == {1, 2} and not is_lettered:
        return hinted  # the clear names lack a phase, and weaker ones such as R and S give both
    return named


def _phases_by(phase_in: Callable[[str], int], table: Table, columns: list[int]) -> dict[int, int]:
    """For each column, the first phase that a row of its header gives."""
    phases: dict[int, int] = {}
    for column in columns:
        for part in table.parts[column]:
            if phase := phase_in(part):
                phases.setdefault(column, phase)
    return phases
