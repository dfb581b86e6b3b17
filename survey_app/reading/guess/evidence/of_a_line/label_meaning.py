"""What a line's own label says that it holds. profiling/labels.py decides what a label looks like."""

import re

import numpy as np

from survey_app.model.survey import Floats
from survey_app.reading.guess.profiling.labels import SUM_WORDS, Shape
from survey_app.reading.guess.profiling.lines import Lines
from survey_app.reading.words import vocabulary
from survey_app.reading.words.role_words import Role, role_of, tokens

# A family or an order may head a sum of species, so it tells less than a binomial.
_HIGHER_TAXON = 0.7
# One word with a Latin ending may be a place. It gains where the other labels are scientific names.
_LONE_GENUS, _GAIN_AMONG_SCIENTIFIC_NAMES = 0.25, 0.3


def scientific_label(lines: Lines) -> Floats:
    """The label is a taxon: "Parus major", "Sp. 3", "Carabidae" or "Carabus"."""
    species = lines.look(Shape.BINOMIAL, Shape.NUMBERED_SPECIES)
    genus = (_LONE_GENUS + _GAIN_AMONG_SCIENTIFIC_NAMES * lines.scientific) * lines.look(Shape.GENUS)
    return species + _HIGHER_TAXON * lines.look(Shape.HIGHER_TAXON) + genus


def common_name_label(lines: Lines) -> Floats:
    """The label ends in an animal or a plant: "Sand goby"."""
    return lines.look(Shape.COMMON_NAME)


def sample_label(lines: Lines) -> Floats:
    """The label names a sample: "Plot 3", "T1C2" or a date."""
    return lines.look(Shape.SAMPLE)


# How much of the word's force is lost if it is likely a species' code, or a rare species' clipped name.
_DISCOUNT_FOR_A_CODE, _DISCOUNT_FOR_A_CLIPPED_NAME = 0.7, 0.4


def _chance_of_being_no_species_code(lines: Lines) -> Floats:
    """How far a label that spells a covariate's word means it, rather than being a species' code or clipped name."""
    rare_among_scientific_names = lines.rarity * lines.scientific
    return (1 - _DISCOUNT_FOR_A_CODE * lines.coded) * (1 - _DISCOUNT_FOR_A_CLIPPED_NAME * rare_among_scientific_names)


def measure_label(lines: Lines) -> Floats:
    """The label names a measurement or gives a unit: "Depth", "Length (mm)"."""
    return lines.look(Role.MEASURE) * _chance_of_being_no_species_code(lines)


_IN_METRES = re.compile(r"[(\[][mc]?m[)\]]")


def a_length_label(lines: Lines) -> Floats:
    """The label has a unit of length, which few others do: "Usnea sp. longest thallus (mm)"."""
    found = np.array([bool(_IN_METRES.search(label)) for label in lines.labels]) & lines.numeric
    return found * float(2 * found.sum() < lines.numeric.sum())


def habitat_label(lines: Lines) -> Floats:
    """The label names what covers or surrounds a place: "Sand", "Canopy"."""
    return lines.look(Role.HABITAT)


def context_label(lines: Lines) -> Floats:
    """The label places or identifies a row: "Year", "Plot", "ID"."""
    return lines.look(Role.OTHER) * _chance_of_being_no_species_code(lines)


# Words run together, as in nbirds, totalcount and maxn.
_JOINED_COUNT_WORDS = (
    r"(?:n|no|num|nb|nr|number|tot|total)(?:of|de)?(?:ind\w*|birds|fish|obs|seen|caught|count)"
    r"|(?:ind\w*|max)(?:count|num|n)"
)
_COVER_WORD = r"(?i)cover|cobert|deckung|bedekking"
_COUNT_HINTS = vocabulary.COUNT.hints | vocabulary.COUNT.alone | vocabulary.ABUNDANCE.hints
_COUNT_WORDS = _COUNT_HINTS | SUM_WORDS | {"n", "all", "no", "num", "of", "nr"}
# How surely each kind of label heads the count, where "Count" itself is 1.
_JOINED_WORDS = 0.9
_BARE_NUMBER = 0.8  # "No." may number the rows
_AMONG_OTHER_WORDS = 0.75  # "beetle abundance"
_PART_OF_A_COUNT = 0.3  # "Males"


def count_label(lines: Lines) -> Floats:
    """The label says that the line is a count or a cover: "Count", "No. seen", "nbirds", "Cover"."""
    strengths = np.zeros(len(lines.labels))
    for line in np.flatnonzero(lines.numeric | (lines.looks == Role.COUNT)).tolist():
        strengths[line] = _count_label_strength(lines.short_labels[line], lines.looks[line], lines.presence)
    return strengths


def _count_label_strength(label: str, look: Shape | Role, presence: bool) -> float:
    role, words = role_of(label), set(tokens(label))
    if re.fullmatch(_JOINED_COUNT_WORDS, "".join(tokens(label))):
        return _JOINED_WORDS
    if role is Role.COVER or (presence and re.search(_COVER_WORD, label)):
        return 1.0
    counts_species = role is Role.TOTAL and words & vocabulary.SPECIES.all  # "Number of species"
    if look in (Role.MEASURE, Shape.BINOMIAL, Shape.SAMPLE) or counts_species:
        return 0.0
    if look is Role.PART:
        return _PART_OF_A_COUNT
    if role is Role.COUNT or (words and words <= _COUNT_WORDS):
        return _BARE_NUMBER if role is Role.NUMBER else 1.0
    if look is Role.COUNT or (words & _COUNT_HINTS and look is not Role.OTHER):
        return _AMONG_OTHER_WORDS
    return 0.0


def plain_count_label(lines: Lines) -> Floats:
    """The label is one word for a count, such as "Count" or "Abundance". "Frequency" may be a bat call's pitch."""
    plain = [
        role_of(label) is Role.COUNT and len(tokens(label)) == 1 and not label.casefold().startswith("freq")
        for label in lines.labels
    ]
    return np.array(plain, dtype=float)


def part_label(lines: Lines) -> Floats:
    """The label names a part of a count: "Males", "Juveniles"."""
    return lines.look(Role.PART)


def no_label(lines: Lines) -> Floats:
    """The line has no label though others do, as with the row numbers that R writes in a first column."""
    if not any(lines.labels):
        return np.zeros(len(lines.labels))
    return lines.look(Shape.BLANK)
