"""Whether the names that a reading takes for species look like species."""

import numpy as np

from survey_app.reading.guess.candidates.candidate import Candidate
from survey_app.reading.guess.evidence.of_a_candidate.rival_name_columns import coarser_names
from survey_app.reading.guess.evidence.of_a_candidate.shared import KNOWN_TAXA, is_headed_as_species
from survey_app.reading.guess.evidence.of_a_candidate.species_headers import other_header
from survey_app.reading.guess.evidence.of_a_candidate.tables_without_counts import a_list_of_names
from survey_app.reading.guess.profiling.labels import Shape
from survey_app.reading.guess.profiling.ramps import Ramp
from survey_app.reading.words.role_words import Role, phase_hint


def scientific_names(candidate: Candidate) -> float:
    """The names are Latin: "Parus major", "Carex sp.". Those made up for numbered rows do not count."""
    names = candidate.names
    return names.scientific if names.column is not None or names.across else 0.0


# Even a weak sign of a look-up list, by `a_list_of_names`, takes the gain away.
_LOOK_UP_LIST = Ramp(zero_at=0, full_at=0.3)


def known_taxa(candidate: Candidate) -> float:
    """The index of real taxa has the names, which tells "Carabus" from a site with a Latin ending.

    Families, hosts and the names of a look-up list are real taxa too, so they gain nothing.
    """
    if other_header(candidate) or coarser_names(candidate):
        return 0.0
    return KNOWN_TAXA(candidate.names.known) * (1 - _LOOK_UP_LIST(a_list_of_names(candidate)))


# The share of names that end in an animal or a plant. Other columns have hardly any, so a few already tell.
_SOME_COMMON_NAMES = Ramp(zero_at=0.03, full_at=0.45)


def common_names(candidate: Candidate) -> float:
    """The names end in animals or plants: "Great tit", "Sand goby"."""
    names = candidate.names
    return _SOME_COMMON_NAMES(names.share(Shape.COMMON_NAME)) * (1 - names.scientific)


# The number of distinct codes. Two or three are as likely to be observers or treatments.
_DISTINCT_CODES = Ramp(zero_at=2, full_at=8)


def coded_names(candidate: Candidate) -> float:
    """The names are short codes: AMRO, BCCH, or Car_nig, Poa_ann."""
    return candidate.names.share(Shape.CODE) * _DISTINCT_CODES(len(candidate.names.occurrences))


# Under a header such as "Species", odd names are more likely the recorder's own codes.
_STRENGTH_UNDER_A_SPECIES_HEADER = 0.3


def _eased_by_the_header(candidate: Candidate, strength: float) -> float:
    return strength * _STRENGTH_UNDER_A_SPECIES_HEADER if is_headed_as_species(candidate) else strength


def names_like_samples(candidate: Candidate) -> float:
    """The names are "Plot 3", "T1C2" or dates, as when a matrix is read the wrong way round."""
    return _eased_by_the_header(candidate, candidate.names.share(Shape.SAMPLE))


# The share of names that are headers' words. A real list has a few, such as Litter and Total.
_HEADER_WORDS = Ramp(zero_at=0.1, full_at=0.7)
_HEADER_LOOKS = (Role.MEASURE, Role.OTHER, Role.HABITAT, Role.COUNT, Role.PART, Shape.SENTENCE)
# Phases are few, so the first names show whether the list is one of phases.
_NAMES_TRIED_AS_PHASES = 20


def names_like_headers(candidate: Candidate) -> float:
    """The names are "Depth", "Year", "First sample" or sentences, as on a sheet that explains the columns."""
    names = candidate.names
    if not names.examples:
        return 0.0
    phases = float(np.mean([phase_hint(name) > 0 for name in names.examples[:_NAMES_TRIED_AS_PHASES]]))
    return max(_HEADER_WORDS(names.share(*_HEADER_LOOKS)), phases)


# In bytes, so that one Chinese or Japanese character is long enough to be a name.
_SHORTEST_NAME = 3
# So few distinct names, on so many rows, are categories.
_FEW_NAMES = Ramp(zero_at=6, full_at=2)
_MANY_ROWS = Ramp(zero_at=10, full_at=40)


def names_like_categories(candidate: Candidate) -> float:
    """The names are very short or very few: M and F, or "grazed" and "ungrazed" on forty rows."""
    names = candidate.names
    if not names.examples:
        return 0.0
    short = float(np.mean([len(name.encode()) < _SHORTEST_NAME for name in names.examples]))
    few = _FEW_NAMES(len(names.occurrences)) * _MANY_ROWS(names.occurrences.total()) * (1 - names.scientific)
    return _eased_by_the_header(candidate, max(short, few))


# A bare list or matrix of numbers is a usual input to other tools, so having no names counts less against it.
_STRENGTH_FOR_BARE_NUMBERS = 0.4


def no_names(candidate: Candidate) -> float:
    """The species are only numbered, as in a file of nothing but counts.

    It counts in full where the rows are numbered and several count columns have headers, which may be the species.
    """
    names = candidate.names
    if names.across:
        return 0.0 if names.texts else _STRENGTH_FOR_BARE_NUMBERS
    if names.column is not None:
        return 0.0
    return 1.0 if candidate.table.tiers and len(candidate.counts) > 1 else _STRENGTH_FOR_BARE_NUMBERS


def a_single_name(candidate: Candidate) -> float:
    """Every row has the same name, as in a column that gives the project or the host plant."""
    return float(len(candidate.names.occurrences) == 1 and len(candidate.profile.rows) > 1)
