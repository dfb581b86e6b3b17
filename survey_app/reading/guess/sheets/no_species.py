"""The refusal of a table that shows no sign of species, such as a budget or a list of soil samples."""

from survey_app.model.survey import Question, Undecided
from survey_app.phrases import quoted_list
from survey_app.reading.guess.candidates.candidate import Candidate
from survey_app.reading.guess.profiling.name_sources import EACH_NAME_ONCE
from survey_app.reading.guess.sheets.close_calls import DOUBTFUL_READING, distinct_answers, names_answer
from survey_app.reading.recipe import Recipe
from survey_app.reading.words.role_words import tokens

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


def require_a_sign_of_species(ranked: list[Candidate], recipe: Recipe) -> None:
    """Refuse the best reading unless its names, its headers, its shape or the user say that it is of species."""
    best = ranked[0]
    if recipe.species or recipe.layout or recipe.count or recipe.sample_column or recipe.first_column:
        return
    points = sum(best.points.get(sign, 0) for sign in _SIGNS)
    if best.strength("other_header") == 1:  # the header says site or country, whose names may look Latin
        points += best.points["other_header"]
    if points >= _ENOUGH_POINTS or _is_in_another_script(best) or _is_shaped_as_a_survey(best):
        return
    answers = distinct_answers(names_answer(candidate) for candidate in ranked if candidate.table is best.table)
    raise Undecided(
        f"{best.table.place} shows no sign of species in its columns, {quoted_list(best.table.labels)}. If it is a "
        "survey, choose their column (--species) or its layout (--layout).",
        Question(DOUBTFUL_READING, "Where are the species?", answers),
    )


def _is_in_another_script(candidate: Candidate) -> bool:
    """No word list could know such names, so their being unknown tells nothing."""
    words = tokens(" ".join(candidate.names.examples[:3]))
    return any(not word.isascii() for word in words)


def _is_shaped_as_a_survey(candidate: Candidate) -> bool:
    """A sound matrix or log is, and so are counts with nothing beside them. Any inventory has a row for each item."""
    table, names = candidate.table, candidate.names
    has_many_names = len(names.occurrences) >= _FEWEST_NAMES
    if "fractional_counts" in candidate.points and not has_many_names:
        return False
    is_bare_list = table.width == 1 or (table.width == 2 and candidate.profile.lines.numeric.all())
    if is_bare_list or not table.tiers:
        return True
    if not candidate.plausible:
        return False
    has_days_or_places = candidate.profile.samples is not None
    is_log = (has_many_names or has_days_or_places) and names.distinct_share < EACH_NAME_ONCE
    return is_log or len(candidate.counts) > 1 or table.width == 2
