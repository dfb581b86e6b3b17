"""Whether the names that a reading takes for species are the species."""

import numpy as np

from survey_app.model.numbering import partners
from survey_app.model.survey import Ints
from survey_app.reading.guess.candidates.candidate import Candidate, Signs
from survey_app.reading.guess.evidence.count_columns import block_strength
from survey_app.reading.guess.evidence.weights import Use
from survey_app.reading.guess.profiling.labels import Shape, known_taxon, look_of
from survey_app.reading.guess.profiling.lines import ramp
from survey_app.reading.guess.profiling.name_sources import EACH_NAME_ONCE, Names, determines
from survey_app.reading.words import vocabulary
from survey_app.reading.words.role_words import Role, phase_hint, tokens
from survey_app.taxa.spelling import is_latin

# Places and species both come again, which identifiers and notes do not: under this share of their texts are distinct.
_RECURRING = 0.6
# A column that is less like species than this is no rival for them.
_LEAST_LIKENESS = 0.3
_OF_THE_RECORDING = vocabulary.together(vocabulary.METHOD, vocabulary.OBSERVER, vocabulary.BOOKKEEPING).all


def like_species(candidate: Candidate) -> Signs:
    """What the names and their header say that they are."""
    names = candidate.names
    other_header, coarser, listed = _other_header(candidate), _coarser(candidate), _look_up_list(candidate)
    yield "species_header", names.header
    yield "other_header", other_header
    yield "coarser_names", coarser
    yield "a_list_of_names", listed
    if not (other_header or coarser):  # families, hosts and the names of a look-up list are real taxa too
        yield "known_taxa", names.real * ramp(listed, zero_at=0.3, full_at=0)
    if names.column is not None or names.across:
        yield "scientific_names", names.scientific
    # Other columns have hardly any animals or plants, so a few tell. But two or three codes may be observers.
    yield "common_names", ramp(names.share(Shape.COMMON_NAME), zero_at=0.03, full_at=0.45) * (1 - names.scientific)
    yield "coded_names", names.share(Shape.CODE) * ramp(names.distinct, zero_at=2, full_at=8)
    yield "many_species", names.likeness * (1 - listed) * ramp(np.log2(names.distinct + 1), zero_at=3, full_at=9)
    yield "sequence_variants", _sequence_variants(candidate)


def unlike_species(candidate: Candidate) -> Signs:
    """Names that are missing, or are those of samples, headers or categories."""
    names = candidate.names
    if names.column is None and not (names.across and names.texts):
        # Bare numbers are a usual input to other tools, but the headers of several columns may be the species.
        yield "no_names", 1 if candidate.table.tiers and len(candidate.counts) > 1 else 0.4
    if not names.examples:
        return
    yield "a_single_name", names.distinct == 1 and len(candidate.profile.rows) > 1

    # A real list has a few headers' words, such as Litter and Total.
    header_words = names.share(Role.MEASURE, Role.OTHER, Role.HABITAT, Role.COUNT, Role.PART, Shape.SENTENCE)
    phases = np.mean([phase_hint(name) > 0 for name in names.examples[:20]])
    yield "names_like_headers", max(ramp(header_words, zero_at=0.1, full_at=0.7), phases)

    eased = 0.3 if names.headed else 1  # under "Species", odd names are more likely the recorder's own codes
    yield "names_like_samples", eased * names.share(Shape.SAMPLE)
    short = np.mean([len(name.encode()) < 3 for name in names.examples])  # in bytes, so one Chinese character is a name
    few = ramp(names.distinct, zero_at=6, full_at=2) * ramp(names.filled, zero_at=10, full_at=40)
    yield "names_like_categories", eased * max(short, few * (1 - names.scientific))


def beside_other_names(candidate: Candidate) -> Signs:
    """Whether another column would be a better source of the names."""
    names, others = candidate.names, candidate.other_names
    if names.column is None:
        return
    yield "names_of_places", _fixed_by_the_sample(candidate)
    if any(_is_a_place_with_one(rival, names) for rival in others):
        recurring = [rival for rival in others if rival.distinct_share < _RECURRING]
        yield "names_of_hosts", _more_species(recurring, names, zero_at=1.5, full_at=4)

    # Columns are compared with one another, so that a template's spare rows do not count.
    likely = [rival for rival in candidate.rivals if rival.likeness > _LEAST_LIKENESS] or candidate.rivals
    if likely:
        blanks = ramp(names.filled / max(rival.filled for rival in likely), zero_at=1, full_at=0.3)
        # The rows that only a column of the same species' codes fills are surely sightings, and would be lost.
        coded = max((rival.filled for rival in others if rival.headed and determines(names, rival)), default=1)
        yield "rows_without_a_name", max(blanks, ramp(names.filled / coded, zero_at=0.9, full_at=0.6))

    binomials = [rival for rival in others if rival.are_binomials]
    if binomials and names.are_serials:
        yield "serial_numbers", 1 - _sequence_variants(candidate)
    for rival in binomials:
        # The binomials must tell nearly as many species apart, and name nearly as many rows, or some would be lost.
        if names.scientific <= 0.6 and rival.distinct > 0.7 * names.distinct and determines(names, rival):
            yield "restated_names", 1
        is_whole = names.genus is not None and rival.genus is None and rival.filled > 0.95 * names.filled
        if is_whole and determines(names, rival) and determines(rival, names):
            yield "joined_beside_whole_names", 1


def _other_header(candidate: Candidate) -> float:
    names = candidate.names
    if names.column is None or names.headed:
        return 0
    label, role = candidate.lines.labels[names.column], candidate.table.roles[names.column]
    words = set(tokens(label))
    if words & vocabulary.HIGHER_RANKS or role is Role.GENUS:
        return 0.4  # some surveys identify only to the genus or the family
    if role is Role.NAME:
        return 0  # a bare Code may be a species' as well as a site's
    if words & _OF_THE_RECORDING and names.likeness < _LEAST_LIKENESS:
        return 1
    if not words & vocabulary.NOT_SURVEYED.all:
        is_identification = "id" in words and (names.real == 1 or (names.common == 1 and role is Role.OTHER))
        if is_identification or look_of(label) not in (Role.OTHER, Role.MEASURE, Role.HABITAT):
            return 0
    # The corner cell of a matrix may label the headers beside it, and not the names under it.
    in_the_corner = candidate.is_matrix and names.column == 0 and names.distinct_share > EACH_NAME_ONCE
    return 0.25 if in_the_corner else 1


def _look_up_list(candidate: Candidate) -> float:
    """Each name comes once, with nothing to count. One column of row numbers, or of a constant, is nothing."""
    names, counts = candidate.names, candidate.counts
    if len(counts) > 1 or candidate.phases:
        return 0
    listed = ramp(names.distinct_share, zero_at=0.7, full_at=EACH_NAME_ONCE) * ramp(names.filled, zero_at=0, full_at=4)
    if counts:
        odds = candidate.profile.odds[Use.COUNT][counts[0]]
        is_constant = odds < 0 and candidate.lines.spread[counts[0]] == 0 and names.distinct > 2
        if not is_constant:  # the odds start below 0, so it takes a clear sign against the column
            listed *= ramp(odds, zero_at=-2, full_at=-8)
    return 0.4 * listed if candidate.is_dated else listed  # in a short log no species may happen to come twice


def _sequence_variants(candidate: Candidate) -> float:
    """Specimens may have identifiers such as OTU_17 too, but have no block of counts. A weak one will do."""
    if not (candidate.is_matrix and candidate.names.are_sequence_variants):
        return 0
    for rival in candidate.rivals:
        species = [name for name in rival.occurrences if look_of(name) is Shape.BINOMIAL and is_latin(name)]
        assigned = sum(rival.occurrences[name] for name in species if known_taxon(name))
        if assigned > 0.7 * len(rival.texts):  # studies of fish or mammals name most sequences, and count those species
            return 0
    return ramp(block_strength(candidate), zero_at=0, full_at=0.3)


def _coarser(candidate: Candidate) -> float:
    """Another column splits the names further, on over half their rows. Specimen numbers do not split binomials."""
    names, finer = candidate.names, []
    for rival in candidate.other_names:
        may_split = rival.distinct > names.distinct and 2 * rival.filled > names.filled
        if may_split and determines(rival, names) and not (rival.are_serials and names.are_binomials):
            finer.append(rival)
    return _more_species(finer, names, zero_at=1.1, full_at=2.5)  # a few more may be only other spellings


def _more_species(rivals: list[Names], names: Names, *, zero_at: float, full_at: float) -> float:
    """How surely some rival holds species, and so many times as many as these names. Notes have many texts too."""
    strength = 0.0
    for rival in rivals:
        more = ramp(rival.distinct / max(names.distinct, 1), zero_at=zero_at, full_at=full_at)
        strength = max(strength, more * ramp(rival.likeness, zero_at=_LEAST_LIKENESS, full_at=0.8))
    return strength


def _is_a_place_with_one(column: Names, names: Names) -> bool:
    """Whether a column holds places such as "Plot 3" or "C12", each with several rows and just one of the names."""
    is_place = column.likeness <= _LEAST_LIKENESS and column.distinct_share < 0.3 and column.share(Shape.SAMPLE) > 0.5
    return is_place and column.distinct > names.distinct and determines(column, names)


def _fixed_by_the_sample(candidate: Candidate) -> float:
    """The rows of one day and place all have one name, while another column has several, in any language."""
    names, samples = candidate.names, candidate.profile.samples
    if samples is None or not (variety := _variety_within(samples, names)):
        return 0
    fixed = ramp(variety, zero_at=1.3, full_at=1.05) * ramp(names.distinct_share, zero_at=0.8, full_at=_RECURRING)
    if not fixed:
        return 0
    others = [_variety_within(samples, rival) for rival in candidate.other_names if rival.distinct_share < _RECURRING]
    excused = max(names.header, names.real)
    return fixed * ramp(max(others, default=0), zero_at=1.3, full_at=2) * (1 - excused)


def _variety_within(samples: Ints, names: Names) -> float:
    """The mean number of names in a sample of several named rows, or 0 if there is none."""
    samples, named = samples[names.index > 0], names.index[names.index > 0]
    several = np.bincount(samples)[samples] > 1
    return partners(samples[several], named[several])
