"""Measures and limits that several files of evidence share. They earn no points themselves."""

from survey_app.reading.cells.grid import Kind
from survey_app.reading.guess.candidates.candidate import Candidate
from survey_app.reading.guess.profiling.labels import Shape
from survey_app.reading.guess.profiling.name_sources import HEADED_AS_SPECIES, Names, header_strength
from survey_app.reading.guess.profiling.ramps import Ramp

# The odds at which a line is as good as certain, so that more add nothing.
SURE_LINE = 6.0
# With this share of distinct names, a table lists each name once, but for a few slips.
EACH_NAME_ONCE = 0.9
# The share of names that the index of real taxa knows. It lacks many real names, and knows a few places by chance.
KNOWN_TAXA = Ramp(zero_at=0.15, full_at=0.7)
# The share of names that end in an animal or a plant. The word list misses many, so half is as good as all.
COMMON_NAMES = Ramp(zero_at=0.1, full_at=0.5)
# The share of distinct names. In a list of stems, at least a few names repeat.
_NAMES_REPEAT = Ramp(zero_at=0.98, full_at=0.85)


def is_matrix(candidate: Candidate) -> bool:
    """Whether the counts are a block of species by samples, and not a column for each phase."""
    return candidate.block is not None and not candidate.phases


def is_dated(candidate: Candidate) -> bool:
    return bool(candidate.table.columns_of_kind(Kind.DATE))


def is_headed_as_species(candidate: Candidate) -> bool:
    column = candidate.names.column
    return column is not None and header_strength(candidate.table, column) > HEADED_AS_SPECIES


def species_likeness(candidate: Candidate, names: Names) -> float:
    """How surely a column holds species, from 0 to 1, by its header or by its names."""
    assert names.column is not None
    by_header = header_strength(candidate.table, names.column)
    return max(by_header, names.scientific, COMMON_NAMES(names.share(Shape.COMMON_NAME)))


def other_name_columns(candidate: Candidate) -> list[Names]:
    """The columns of text that this reading does not take its names from."""
    return [rival for rival in candidate.rivals if rival.column not in (candidate.names.column, candidate.names.genus)]


def lists_stems(candidate: Candidate) -> float:
    """How surely each row is one stem: names repeat, beside sizes such as DBH 2010 and DBH 2015.

    A column that is headed as a count is no size.
    """
    if candidate.names.column is None:
        return 0.0
    profile = candidate.profile
    sizes = profile.sizes * (1 - profile.strengths["count_label"])
    return float(sizes.max(initial=0)) * _NAMES_REPEAT(candidate.names.distinct_share)
