"""What the header says of the column that a reading takes its names from."""

from survey_app.reading.guess.candidates.candidate import Candidate
from survey_app.reading.guess.evidence.of_a_candidate.shared import (
    EACH_NAME_ONCE,
    KNOWN_TAXA,
    is_headed_as_species,
    is_matrix,
)
from survey_app.reading.guess.profiling.labels import look_of
from survey_app.reading.guess.profiling.name_sources import header_strength
from survey_app.reading.words import vocabulary
from survey_app.reading.words.role_words import Role, tokens


def species_header(candidate: Candidate) -> float:
    """The header says species: "Species", "Taxon", "Nombre científico"."""
    column = candidate.names.column
    return 0.0 if column is None else header_strength(candidate.table, column)


# Some surveys identify only to the genus or the family.
_HIGHER_RANK = 0.4
# The corner cell of a matrix may label the headers beside it, and not the names under it: "Site", then A, B, C.
_CORNER_CELL = 0.25


def other_header(candidate: Candidate) -> float:
    """The header says something else: "Site", "Observer", "Family", "Host plant"."""
    column = candidate.names.column
    if column is None or is_headed_as_species(candidate):
        return 0.0
    label, role = candidate.profile.lines.labels[column], candidate.table.roles[column]
    words = set(tokens(label))
    if words & vocabulary.HIGHER_RANKS or role is Role.GENUS:
        return _HIGHER_RANK
    if role is Role.NAME:  # a bare Code may be a species' as well as a site's
        return 0.0
    if "id" in words and not words & vocabulary.NOT_SURVEYED.all and KNOWN_TAXA(candidate.names.known) == 1:
        return 0.0  # over real taxa, ID is short for identification
    if not words & vocabulary.NOT_SURVEYED.all and look_of(label) not in (Role.OTHER, Role.MEASURE, Role.HABITAT):
        return 0.0
    in_the_corner = is_matrix(candidate) and column == 0 and candidate.names.distinct_share > EACH_NAME_ONCE
    return _CORNER_CELL if in_the_corner else 1.0
