"""Whether another column of the table would be a better source of the species' names."""

from survey_app.reading.guess.candidates.candidate import Candidate
from survey_app.reading.guess.evidence.of_a_candidate.otu_tables import sequence_variants
from survey_app.reading.guess.evidence.of_a_candidate.shared import (
    KNOWN_TAXA,
    other_name_columns,
    species_likeness,
)
from survey_app.reading.guess.profiling.labels import Shape
from survey_app.reading.guess.profiling.name_sources import Names, determines, header_strength
from survey_app.reading.guess.profiling.places import variety_within
from survey_app.reading.guess.profiling.ramps import Ramp

# A column is one of binomials where over this share of its names are.
_MOSTLY_BINOMIALS = 0.5


def _are_binomials(names: Names) -> bool:
    return names.share(Shape.BINOMIAL) > _MOSTLY_BINOMIALS


# The mean number of names in one sample: about one for a place, and more for species.
_ONE_NAME_A_SAMPLE = Ramp(zero_at=1.3, full_at=1.05)
_SEVERAL_NAMES_A_SAMPLE = Ramp(zero_at=1.3, full_at=2)
# The share of distinct names. Places and species both come again, which identifiers and notes do not.
_RECURRING = 0.6
_NAMES_RECUR = Ramp(zero_at=0.8, full_at=_RECURRING)


def names_of_places(candidate: Candidate) -> float:
    """The rows of one day and place all have one name, while another column has several.

    An example is a log in a language with no word list, whose sites and species are both plain words. A species
    header, or names of known taxa, excuse the column.
    """
    names = candidate.names
    if names.column is None or (samples := candidate.profile.samples) is None:
        return 0.0
    variety = variety_within(samples, names.index)
    fixed = _ONE_NAME_A_SAMPLE(variety) * _NAMES_RECUR(names.distinct_share)
    if not variety or not fixed:
        return 0.0
    rivals = [rival for rival in other_name_columns(candidate) if rival.distinct_share < _RECURRING]
    rival_variety = max((variety_within(samples, rival.index) for rival in rivals), default=0.0)
    excused = max(header_strength(candidate.table, names.column), KNOWN_TAXA(names.known))
    return fixed * _SEVERAL_NAMES_A_SAMPLE(rival_variety) * (1 - excused)


# The other column's names for each of these.
_FAR_MORE_NAMES = Ramp(zero_at=1.5, full_at=4)
# A place has several rows, so few of its column's texts are distinct, and most are like “Plot 3” or “C12”.
_DISTINCT_PLACES, _MOSTLY_SAMPLES = 0.3, 0.5


def names_of_hosts(candidate: Candidate) -> float:
    """A few species are fixed by the place, as the trees that carry the cameras are, beside a column of many more."""
    names, others = candidate.names, other_name_columns(candidate)
    if names.column is None:
        return 0.0
    strength, is_fixed = 0.0, False
    for rival in others:
        times_as_many = len(rival.occurrences) / max(len(names.occurrences), 1)
        like_species = _LIKE_SPECIES(species_likeness(candidate, rival))
        if like_species and rival.distinct_share < _RECURRING:
            strength = max(strength, like_species * _FAR_MORE_NAMES(times_as_many))
        elif times_as_many > 1 and rival.distinct_share < _DISTINCT_PLACES:
            is_fixed = is_fixed or (rival.share(Shape.SAMPLE) > _MOSTLY_SAMPLES and determines(rival, names))
    return strength if is_fixed else 0.0


# Serial numbers all differ, but for slips, and over this many share each prefix.
_DISTINCT_SERIALS, _SERIALS_TO_A_PREFIX = 0.95, 10


def _are_serials(names: Names) -> bool:
    prefixes = {name.rstrip("0123456789") for name in names.examples}
    return (
        all(name[-1].isdigit() for name in names.examples)
        and names.distinct_share > _DISTINCT_SERIALS
        and len(prefixes) * _SERIALS_TO_A_PREFIX < len(names.examples)
    )


def serial_numbers(candidate: Candidate) -> float:
    """The names number the specimens, as BEE001 and BEE002 do, beside a column of binomials. OTUs are exempt."""
    if candidate.names.column is None or not _are_serials(candidate.names):
        return 0.0
    if not any(map(_are_binomials, other_name_columns(candidate))):
        return 0.0
    return 1 - sequence_variants(candidate)


# The other column's names for each of these. A few more may be only other spellings.
_TIMES_AS_MANY_NAMES = Ramp(zero_at=1.1, full_at=2.5)
# Notes and identifiers are finer than the species too, so the other column must itself look like species.
_LEAST_LIKENESS = 0.3
_LIKE_SPECIES = Ramp(zero_at=_LEAST_LIKENESS, full_at=0.8)


def coarser_names(candidate: Candidate) -> float:
    """The names are groups that another column's species fall into: three orders, beside eighty species."""
    names = candidate.names
    if names.column is None:
        return 0.0
    strength = 0.0
    for rival in other_name_columns(candidate):
        if _subdivides(rival, names):
            finer = _TIMES_AS_MANY_NAMES(len(rival.occurrences) / max(len(names.occurrences), 1))
            strength = max(strength, finer * _LIKE_SPECIES(species_likeness(candidate, rival)))
    return strength


def _subdivides(rival: Names, names: Names) -> bool:
    """Whether `rival` splits the names further, on over half their rows. Specimen numbers do not split binomials."""
    return (
        len(rival.occurrences) > len(names.occurrences)
        and 2 * rival.occurrences.total() > names.occurrences.total()
        and determines(rival, names)
        and not (_are_serials(rival) and _are_binomials(names))
    )


# Names that are more scientific than this restate nothing.
_ALREADY_SCIENTIFIC = 0.6
# The binomials must tell apart over this share as many species, or they would lose too many.
_NEARLY_AS_MANY_NAMES = 0.7


def restated_names(candidate: Candidate) -> float:
    """The names stand for the binomials of another column: "Great tit" or GRETI, beside "Parus major"."""
    names = candidate.names
    if names.column is None or names.scientific > _ALREADY_SCIENTIFIC:
        return 0.0
    for rival in filter(_are_binomials, other_name_columns(candidate)):
        if determines(names, rival) and len(rival.occurrences) > _NEARLY_AS_MANY_NAMES * len(names.occurrences):
            return 1.0
    return 0.0


# The whole names must fill over this share as many rows, or rows would be lost by taking them.
_NEARLY_AS_MANY_ROWS = 0.95


def joined_beside_whole_names(candidate: Candidate) -> float:
    """The names are joined from two columns, "Parus" and "major", though a third has "Parus major" whole."""
    names = candidate.names
    if names.genus is None:
        return 0.0
    for rival in other_name_columns(candidate):
        whole = rival.genus is None and _are_binomials(rival)
        as_full = rival.occurrences.total() > _NEARLY_AS_MANY_ROWS * names.occurrences.total()
        if whole and as_full and determines(names, rival) and determines(rival, names):
            return 1.0
    return 0.0


# The rows that the column names, as a share of those that the fullest column does. Any shortfall counts.
_FEWER_ROWS_NAMED = Ramp(zero_at=1, full_at=0.3)


def rows_without_a_name(candidate: Candidate) -> float:
    """Another column names more rows, as "Taxon" does beside a "Species" that is blank for half the specimens.

    Columns are compared with one another, so that the spare rows of a template do not count. Where none looks like
    species, any column of text may be the one that holds them.
    """
    if candidate.names.column is None:
        return 0.0
    like_species = [rival for rival in candidate.rivals if species_likeness(candidate, rival) > _LEAST_LIKENESS]
    fullest = max((rival.occurrences.total() for rival in like_species or candidate.rivals), default=0)
    return _FEWER_ROWS_NAMED(candidate.names.occurrences.total() / fullest) if fullest else 0.0
