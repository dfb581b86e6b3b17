"""What to ask about one table: a close rival, a row or column that could go either way, or no sign of species."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace

import numpy as np

from survey_app.model.survey import Answer, Floats, Mask, Question, Undecided
from survey_app.options import NO_COLUMN
from survey_app.phrases import counted, listed, quoted, quoted_list
from survey_app.reading.cells.cell_references import row_references, rows_named
from survey_app.reading.guess.candidates.candidate import Candidate
from survey_app.reading.guess.evidence import weights
from survey_app.reading.guess.evidence.count_blocks import CERTAIN, Block, line_odds
from survey_app.reading.guess.profiling.labels import Shape
from survey_app.reading.guess.profiling.name_sources import EACH_NAME_ONCE, Names, determines
from survey_app.reading.guess.profiling.profile import Profile
from survey_app.reading.portals.known_exports import Columns
from survey_app.reading.recipe import Recipe
from survey_app.reading.tables.column_roles import ColumnRoles
from survey_app.reading.words import evidence_words
from survey_app.reading.words.role_words import Role, phase_of, role_of, tokens

MOST_ANSWERS = 4
# The code of the question that is asked even where no other reading would change the answer.
DOUBTFUL_READING = "doubtful_reading"
_WHICH_COUNTS = "Which column holds the counts?"
# What counts against a column, yet may be true of the commonest species: it is in every sample, and is listed first.
_TRUE_OF_A_COMMON_SPECIES = (*weights.CIRCUMSTANTIAL, "never_zero_unlike_the_rest")
# Any column of numbers starts with twice these odds, so one that falls below them has evidence against it.
_BETTER_THAN_EVEN = 0.25
# Whole numbers that are this surely skewed, and mostly ones, may be counts under any header.
_LIKE_COUNTS = 0.4
# Codes that tell a few unknowns apart add some names. A column with this many times as many is something else.
_MOST_NAMES_WITH_UNKNOWNS = 1.5
# A column of other names than scientific ones has less than this share of binomials.
_HARDLY_ANY_BINOMIALS = 0.1
# A rival is asked about, whatever its score, if it has this many times the species and this share of them are known.
_FAR_MORE_SPECIES, _KNOWN_NAMES = 1.5, 0.3
_CORRECTED = {"accepted", "clean", "cleaned", "corrected", "final", "revised", "valid"}
_UNLIKE_A_SURVEY = ("a_list_of_names", "traits_for_samples", "serial_numbers")
# The evidence that speaks of species, rather than of any list with numbers, and the points that make it a sign.
_SIGNS = (
    "scientific_names",
    "known_taxa",
    "common_names",
    "coded_names",
    "sequence_variants",
    "species_header",
    "headed_phases",
    "a_known_format",
)
_ENOUGH_POINTS = 1.25
# Fewer unknown names than this are more likely a log's categories or, over columns of fractions, measurements.
_FEWEST_NAMES = 10


def _table_answer(candidate: Candidate) -> Answer:
    row = candidate.bounds.get("header_row")
    return Answer(f"The table under row {row}" if row else "Every row, with no header", candidate.bounds)


def names_answer(candidate: Candidate) -> Answer:
    names, examples = candidate.names, quoted_list(candidate.names.examples[:2])
    if names.across:
        label = f"Along the header, such as {examples}" if examples else "Along the header"
        return Answer(label, {"layout": "species-columns"})
    if names.column is None:
        return Answer("Each row is a species", {"layout": "species-rows" if len(candidate.counts) > 1 else "tally"})
    label = candidate.table.labels[names.column]
    return Answer(f"{quoted(label)}, such as {examples}", {"species": label})


def _counts_answer(candidate: Candidate) -> Answer:
    labels = [candidate.table.labels[c] for c in candidate.counts]
    if not labels:
        return Answer("Each row is one sighting", {"count": NO_COLUMN})
    if len(labels) == 1:  # to name a column of cover as the count would add it up
        presence = {"incidence": True} if role_of(labels[0]) is Role.COVER else {}
        return Answer(quoted(labels[0]), {"count": labels[0], **presence})
    return Answer(quoted_list(labels, most=3), {"sample_column": candidate.table.ranges(candidate.counts)})


# What rivals may disagree on, in the order of asking: a question's code, its words, and a candidate's answer to it.
_ASPECTS: tuple[tuple[str, str, Callable[[Candidate], Answer]], ...] = (
    ("guessed_table", "Which table holds the survey?", _table_answer),
    ("guessed_species", "Where are the species?", names_answer),
    ("guessed_count", _WHICH_COUNTS, _counts_answer),
)


def _splits_the_unnamed(names: Names, chosen: Names) -> bool:
    """Whether these names differ from the chosen only in telling unknowns apart, as UNK1 and UNK2 do "Unknown"."""
    has_unknown = any(set(tokens(name)) <= evidence_words.UNIDENTIFIED | {"sp", "spp"} for name in chosen.examples)
    a_few_more = chosen.distinct < names.distinct <= _MOST_NAMES_WITH_UNKNOWNS * chosen.distinct
    return has_unknown and a_few_more and determines(names, chosen)


def _may_name_better(rival: Candidate, best: Candidate) -> bool:
    """Whether another column of names beside the same counts has binomials for codes, is corrected or is finer."""
    names, chosen = rival.names, best.names
    if rival.table is not best.table or rival.counts != best.counts or None in (names.column, chosen.column):
        return False
    has_the_binomials = names.are_binomials and chosen.share(Shape.BINOMIAL) < _HARDLY_ANY_BINOMIALS
    is_corrected = names.likeness > 0.5 and bool(_CORRECTED & set(tokens(names.label)))
    is_better = (has_the_binomials or is_corrected) and names.filled > chosen.filled / 2
    return is_better or _splits_the_unnamed(names, chosen)


def _may_count_better(rival: Candidate, best: Candidate) -> bool:
    """Whether numbers that run just as counts do were passed over for their header, such as Group or Max."""
    if best.counts or len(rival.counts) != 1 or rival.names is not best.names or "pictures_for_counts" in rival.points:
        return False
    (column,), lines, strengths = rival.counts, rival.lines, rival.profile.strengths
    like_counts = strengths["skewed"] * strengths["mostly_ones"] * (lines.zeros < 0.1) * (lines.fractions == 0)
    return bool(like_counts[column] > _LIKE_COUNTS)


def sees_far_more(rival: Candidate, best: Candidate) -> bool:
    """Whether a plausible reading has half as many species again. A name for each row of a log is no species."""
    names = rival.names
    if not rival.plausible or names.distinct < _FAR_MORE_SPECIES * best.names.distinct:
        return False
    if best.portal or any(rival.points.get(piece) for piece in _UNLIKE_A_SURVEY):
        return False
    is_named = names.known > _KNOWN_NAMES or names.share(Shape.COMMON_NAME) > _KNOWN_NAMES
    return names.across or is_named


def distinct_answers(answers: Iterable[Answer]) -> tuple[Answer, ...]:
    """The first few that make different choices."""
    by_choices: dict[str, Answer] = {}
    for answer in answers:
        by_choices.setdefault(repr(answer.choices), answer)
    return tuple(by_choices.values())[:MOST_ANSWERS]


def rival_questions(ranked: list[Candidate], recipe: Recipe) -> Iterator[Question]:
    """A question for each of the table, the names and the counts on which close rivals differ from the best.

    A rival that differs in its table has no say on the names, and one that differs in its names none on the counts.
    Where the best reading is itself implausible, every other reading of its table is a rival.
    """
    best = ranked[0]
    if best.portal:
        return
    rivals = [
        rival
        for rival in ranked
        if best.score - rival.score <= weights.CLOSE
        or (not best.plausible and rival.table is best.table)
        or _may_name_better(rival, best)
        or _may_count_better(rival, best)
        or sees_far_more(rival, best)
    ]
    for code, ask, answer_of in _ASPECTS:
        answers = distinct_answers(map(answer_of, rivals))
        if code == "guessed_species" and not best.plausible and not recipe.species and not recipe.layout:
            code, ask = DOUBTFUL_READING, "This table is hard to read. Where are the species?"
        if len(answers) > 1 or code == DOUBTFUL_READING:
            yield Question(code, ask, answers)
        rivals = [rival for rival in rivals if answer_of(rival).choices == answer_of(best).choices]


def line_questions(candidate: Candidate, roles: ColumnRoles, recipe: Recipe, prefix: str) -> Iterator[Question]:
    """On columns and rows that could go either way, and on hidden ones. `prefix` names the sheet, where needed."""
    table, body = candidate.table, candidate.table.body
    if recipe.count is None and candidate.portal and candidate.portal.quantity:
        yield from _export_count_question(candidate, roles, candidate.portal.count)
    if candidate.phases and not (recipe.first_column or recipe.follow_up_column):
        yield from _phase_question(candidate, prefix)
    if candidate.block and not candidate.phases:
        use, what = (weights.Use.SPECIES, "species") if candidate.names.across else (weights.Use.SAMPLE, "samples")
        doubtful = _doubtful_columns(candidate.profile, candidate.block, use)
        for is_counted in (True, False):
            if columns := np.flatnonzero(doubtful & ((candidate.block.odds > 0) == is_counted)).tolist():
                ask = f"Do these columns hold counts of {what}: {quoted_list(table.labels[c] for c in columns)}?"
                yield _yes_or_no("doubtful_columns", ask, "column", table.ranges(columns), prefix, is_counted)
    undecided = ~rows_named([*recipe.skip_row, *recipe.keep_row], body.rows)
    is_attribute = roles.skipped.get("attribute_row", False)
    for is_counted in (True, False):
        rows = np.flatnonzero(undecided & roles.doubtful_rows & (is_attribute != is_counted))
        if len(rows):
            ask = f"Are these species: {quoted_list(map(roles.species.text, rows.tolist()))}?"
            yield _yes_or_no("doubtful_rows", ask, "row", row_references(body.rows[rows]), prefix, is_counted)
    chosen = table.require_all([*recipe.keep_column, *recipe.sample_column])
    columns = [c for c in roles.counts if body.columns[c] in body.hidden_columns and c not in chosen]
    if 0 < len(columns) < len(roles.counts):
        ask = f"Should the hidden {quoted_list(table.labels[c] for c in columns)} be counted?"
        yield _yes_or_no("hidden_columns", ask, "column", table.ranges(columns), prefix, is_counted=True)
    rows = body.rows[np.isin(body.rows, list(body.hidden_rows)) & undecided & table.data_rows]
    if len(rows):
        ask = f"Should the {counted(len(rows), 'hidden row')} ({listed(rows[:3], 3, len(rows))}) be counted?"
        yield _yes_or_no("hidden_rows", ask, "row", row_references(rows), prefix, is_counted=True)


def _phase_question(candidate: Candidate, prefix: str) -> Iterator[Question]:
    """Columns that are headed Sample 1 and Sample 2 may as well be two sites."""
    table, phases = candidate.table, candidate.phases
    headers = [part for column in phases for part in table.parts[column]]
    if any(map(phase_of, headers)) or not any(char.isdigit() for column in phases for char in table.parts[column][0]):
        return
    first = tuple(prefix + table.labels[column] for column in phases if phases[column] == 1)
    later = tuple(prefix + table.labels[column] for column in phases if phases[column] == 2)
    answers = Answer("Yes", {"first_column": first, "follow_up_column": later}), Answer("No", {"phase": NO_COLUMN})
    ask = f"Are {quoted_list(table.labels[column] for column in phases)} a first sample and its follow-up?"
    yield Question("guessed_phases", ask, answers)


def _export_count_question(candidate: Candidate, roles: ColumnRoles, standard: Columns) -> Iterator[Question]:
    """Where a Darwin Core table is read as one sighting a row, some other column may hold its counts."""
    unused = any(notice.code == "unused_numbers" for notice in roles.notices)
    if roles.counts and (not unused or candidate.table.fill[candidate.table.keyed(standard)].any()):
        return
    lines, odds = candidate.lines, candidate.profile.odds
    like_counts = (odds[weights.Use.COUNT] > -weights.DOUBTFUL_LINE) | (odds[weights.Use.SAMPLE] > 0)
    likely = np.argwhere(like_counts & lines.used & (lines.fractions == 0)).tolist()
    answers = [_counts_answer(replace(candidate, counts=counts)) for counts in [[], *likely][:MOST_ANSWERS]]
    yield Question("guessed_count", _WHICH_COUNTS, tuple(answers))


def _doubtful_columns(profile: Profile, block: Block, use: weights.Use) -> Mask:
    """The columns with nearly even odds, and those left out only for their place or their header's style."""
    lines, members = profile.lines, block.odds > 0
    on_style = (_odds_without(profile, weights.CIRCUMSTANTIAL, use) > 0) & (block.odds < 0)
    doubtful = (np.abs(block.odds) < weights.DOUBTFUL_LINE) | (on_style & (block.odds > -weights.DOUBTFUL_ON_STYLE))
    if use is weights.Use.SPECIES:
        # A species at the edge may be nearly all zeros under a header such as "Sand", or odd only in never being 0.
        ordinary = _odds_without(profile, _TRUE_OF_A_COMMON_SPECIES, use) > _BETTER_THAN_EVEN
        possible = lines.numeric & (lines.fractions == 0) & (block.odds > -weights.DOUBTFUL_ON_A_WORD)
        between_species = np.roll(members, 1) & np.roll(members, -1)
        alike = ~members & possible & (ordinary | between_species | (lines.zeros >= weights.RARE_ZEROS))
        stretches = np.cumsum(~(members | alike))
        doubtful |= alike & np.isin(stretches, stretches[members])
        # Whatever its numbers, a species' name and no more is counted without a question, and left out only with one.
        bare = lines.labelled(lambda label: len(tokens(label)) == 2) & (block.odds > -CERTAIN / 2)
        doubtful = np.where(lines.look(Shape.BINOMIAL), ~members & (doubtful | bare), doubtful)
    return doubtful & lines.used


def _odds_without(profile: Profile, excused: tuple[str, ...], use: weights.Use) -> Floats:
    return line_odds({name: strength for name, strength in profile.strengths.items() if name not in excused}, use)


def _yes_or_no(code: str, ask: str, axis: str, references: Iterable[str], prefix: str, is_counted: bool) -> Question:
    """Whether to count some of the "row" or "column" lines. The answer that is in use comes first."""
    lines = tuple(prefix + reference for reference in references)
    yes, no = Answer("Yes, count them", {f"keep_{axis}": lines}), Answer("No, leave them out", {f"skip_{axis}": lines})
    return Question(code, ask, (yes, no) if is_counted else (no, yes))


def require_a_sign_of_species(ranked: list[Candidate], recipe: Recipe) -> None:
    """Refuse the best reading unless its names, its headers, its shape or the user say that it is of species."""
    best = ranked[0]
    if recipe.species or recipe.layout or recipe.count or recipe.sample_column or recipe.first_column:
        return
    points = sum(best.points.get(sign, 0) for sign in _SIGNS)
    if best.strength("other_header") == 1:  # the header says site or country, whose names may look Latin
        points += best.points["other_header"]
    is_in_another_script = not "".join(tokens(" ".join(best.names.examples[:3]))).isascii()  # which no word list knows
    if points >= _ENOUGH_POINTS or is_in_another_script or _is_shaped_as_a_survey(best):
        return
    answers = distinct_answers(names_answer(candidate) for candidate in ranked if candidate.table is best.table)
    raise Undecided(
        f"{best.table.place} shows no sign of species in its columns, {quoted_list(best.table.labels)}. If it is a "
        "survey, choose their column (--species) or its layout (--layout).",
        Question(DOUBTFUL_READING, "Where are the species?", answers),
    )


def _is_shaped_as_a_survey(candidate: Candidate) -> bool:
    """A sound matrix or log is, and so are counts with nothing beside them. Any inventory has a row for each item."""
    table, names = candidate.table, candidate.names
    has_many_names = names.distinct >= _FEWEST_NAMES
    if "fractional_counts" in candidate.points and not has_many_names:
        return False
    is_bare_list = table.width == 1 or (table.width == 2 and candidate.profile.lines.numeric.all())
    if is_bare_list or not table.tiers:
        return True
    if not candidate.plausible:
        return False
    has_days_or_places = candidate.profile.samples is not None and "names_like_categories" not in candidate.points
    is_log = (has_many_names or has_days_or_places) and names.distinct_share < EACH_NAME_ONCE
    return is_log or len(candidate.counts) > 1 or table.width == 2
