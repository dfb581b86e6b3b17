"""Whether the side of a matrix that a reading takes for samples looks like samples. It tells which way round it is."""

from survey_app.reading.guess.candidates.candidate import Candidate
from survey_app.reading.guess.evidence.of_a_candidate.shared import COMMON_NAMES, is_matrix, species_likeness
from survey_app.reading.guess.profiling.labels import Shape
from survey_app.reading.guess.profiling.name_sources import Names, lists_sequence_variants
from survey_app.reading.guess.profiling.ramps import Ramp
from survey_app.reading.words.role_words import Role


def _sample_labels(candidate: Candidate) -> Names:
    """The headers of the count columns or, where those are the species, the first column."""
    if not candidate.names.across:
        return Names([candidate.profile.lines.labels[column] for column in candidate.counts])
    return next((rival for rival in candidate.rivals if rival.column == 0), Names([]))


# A column headed Site or Date, before the species, says that the rows are samples, whatever they are called.
_STRENGTH_BY_A_HEADER = 0.75


def samples_like_samples(candidate: Candidate) -> float:
    """The samples are labelled "Plot 3", "T1C2" or with dates."""
    if not is_matrix(candidate):
        return 0.0
    strength = _sample_labels(candidate).share(Shape.SAMPLE)
    if candidate.names.across and (candidate.profile.lines.looks[: candidate.counts[0]] == Role.OTHER).any():
        return max(strength, _STRENGTH_BY_A_HEADER)
    return strength


# How scientific the headers are. A few sites have Latin-looking names.
_SCIENTIFIC_HEADERS = Ramp(zero_at=0.3, full_at=0.9)
# The distinct names in a column of species, in all and for each count column.
_SEVERAL_NAMES = Ramp(zero_at=1, full_at=4)
_NAMES_TO_EACH_COLUMN = Ramp(zero_at=0.05, full_at=0.5)


def samples_like_species(candidate: Candidate) -> float:
    """The supposed samples bear species' names, so the matrix is likely the other way round.

    A column of species counts for little where it has few names for the block's width. In a table of 60 insect
    species by plant, a column that names 3 host trees only describes the samples.
    """
    if not is_matrix(candidate):
        return 0.0
    if not candidate.names.across:
        samples = _sample_labels(candidate)
        return max(_SCIENTIFIC_HEADERS(samples.scientific), COMMON_NAMES(samples.share(Shape.COMMON_NAME)))
    strength = 0.0
    for rival in candidate.rivals:
        likeness = species_likeness(candidate, rival) ** 2  # squared, so that a weak likeness hardly counts
        distinct = len(rival.occurrences)
        strength = max(
            strength, likeness * _SEVERAL_NAMES(distinct) * _NAMES_TO_EACH_COLUMN(distinct / len(candidate.counts))
        )
    return strength


# The number of columns of text. A table of traits has a taxonomy beside its names, and a survey seldom has.
_SEVERAL_TEXT_COLUMNS = Ramp(zero_at=1, full_at=3)
# The share of columns that are like traits: only 0 and 1, or headed as a measurement or a habitat.
_MOST_COLUMNS = Ramp(zero_at=0.3, full_at=0.7)


def traits_for_samples(candidate: Candidate) -> float:
    """The supposed samples are the species' traits: 0 or 1 under Winged and Predator, or Length and Mass."""
    if not is_matrix(candidate) or candidate.names.across or lists_sequence_variants(candidate.table, candidate.names):
        return 0.0
    lines = candidate.profile.lines
    flags = float((lines.largest[candidate.counts] <= 1).sum()) / max(len(candidate.counts), 1)
    strength = _SEVERAL_TEXT_COLUMNS(len(candidate.rivals)) * _MOST_COLUMNS(flags)
    if lines.used.any():
        measurements = float(lines.look(Role.MEASURE, Role.HABITAT)[lines.used].mean())
        strength = max(strength, _MOST_COLUMNS(measurements))
    return strength * (1 - _sample_labels(candidate).share(Shape.SAMPLE))
