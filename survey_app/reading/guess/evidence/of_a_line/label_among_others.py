"""How a line's label compares with the others', and where it stands among them. This needs no known word."""

from collections import Counter
from itertools import groupby

import numpy as np

from survey_app.model.survey import Floats, Ints
from survey_app.reading.guess.profiling.labels import Shape
from survey_app.reading.guess.profiling.lines import Lines
from survey_app.reading.guess.profiling.ramps import Ramp
from survey_app.reading.words.role_words import Role, tokens

# A few whole numbers among zeros may be a rare species, whatever their label, and so may counts under a code.
_DISCOUNT_FOR_A_LIKELY_SPECIES = 0.7


def unlike_the_scientific_rest(lines: Lines) -> Floats:
    """A covariate's or a sum's word among scientific names: "Litter" beside "Carex nigra" and "Poa annua"."""
    covariate = lines.look(Role.MEASURE, Role.HABITAT, Role.OTHER, Role.COUNT)
    return covariate * lines.scientific * (1 - _DISCOUNT_FOR_A_LIKELY_SPECIES * np.maximum(lines.rarity, lines.coded))


# Scientific names make a run where there are this many, and they are this share of the lines from first to last.
_NAMES_IN_A_RUN = Ramp(zero_at=2, full_at=6)
_DENSITY_OF_A_RUN = Ramp(zero_at=0.3, full_at=0.6)


def _outside_the_scientific_run(lines: Lines) -> tuple[Floats, Ints]:
    """For each line, how surely it is outside a run of scientific names, and how many covariates lie between them."""
    scientific = lines.look(Shape.BINOMIAL, Shape.HIGHER_TAXON, Shape.NUMBERED_SPECIES) > 0
    named = np.flatnonzero(scientific & lines.numeric)
    positions = np.arange(len(lines.labels))
    if len(named) < 2:
        return np.zeros(len(positions)), np.zeros_like(positions)
    first, last = named[0], named[-1]
    is_run = _NAMES_IN_A_RUN(len(named)) * _DENSITY_OF_A_RUN(len(named) / (last - first + 1))
    outside = (positions < first) | (positions > last)
    covariates_so_far = np.cumsum((lines.look(Role.MEASURE, Role.OTHER, Role.COUNT) > 0) | ~lines.numeric)
    nearest_in_run = positions.clip(first, last)
    return is_run * outside, np.abs(covariates_so_far - covariates_so_far[nearest_in_run])


# One covariate may have strayed in among the species. After two, the species have ended.
_COVARIATES_BETWEEN = Ramp(zero_at=0, full_at=2)


def beyond_the_covariates(lines: Lines) -> Floats:
    """An unclear label that known covariates cut off from the species: "TWI", after the species, "pH" and "Depth"."""
    outside, covariates_between = _outside_the_scientific_run(lines)
    unclear = lines.look(Shape.UNKNOWN, Shape.SAMPLE, Shape.SENTENCE, Shape.CODE, Shape.GENUS)
    return outside * _COVARIATES_BETWEEN(covariates_between) * unclear


# The more words a label has, the less it is like a species' code.
_WORDS_IN_A_PHRASE = Ramp(zero_at=0.5, full_at=3)
# It may yet be a species if its numbers are a rare species', or its label is written as the others are.
_RARITY_DISCOUNT_FOR_A_PHRASE, _STYLE_DISCOUNT = 0.6, 0.6


def apart_from_the_scientific_run(lines: Lines) -> Floats:
    """A phrase before or after a run of scientific names, such as a covariate in a language that has no word list."""
    outside, _ = _outside_the_scientific_run(lines)
    word_counts = [sum(map(str.isalpha, tokens(label))) for label in lines.labels]
    phrase = _WORDS_IN_A_PHRASE(word_counts) * (1 - _RARITY_DISCOUNT_FOR_A_PHRASE * lines.rarity)
    unclear = lines.look(Shape.UNKNOWN, Shape.SAMPLE, Shape.SENTENCE, Shape.CODE)
    return outside * phrase * (1 - _STYLE_DISCOUNT * label_in_the_usual_style(lines)) * unclear


# A label that comes twice may be a slip. Three times is a pattern.
_RECURRENCES = Ramp(zero_at=1, full_at=3)
# Where this share of the labels recur, they are the samples' own, such as A, B and C under each site.
_MOST_LABELS_RECUR = 0.5


def a_recurring_label(lines: Lines) -> Floats:
    """A label that comes again after each block of samples, such as "Score" in Q1, Q2, Score, Q3, Q4, Score."""
    times = Counter(label for label, _ in groupby(lines.labels))  # neighbours under a merged cell count once
    recurrences = np.array([times[label] if label else 0 for label in lines.labels])
    if (recurrences > 1).mean() >= _MOST_LABELS_RECUR:
        return np.zeros(len(lines.labels))
    return _RECURRENCES(recurrences) * (1 - lines.look(Shape.SAMPLE))


# The share of the other labels that have the same pattern of letters, digits and marks.
_USUAL_STYLE = Ramp(zero_at=0.1, full_at=0.5)
# Covariates are often written in one style too.
_COVARIATE_DISCOUNT = 0.5


def label_in_the_usual_style(lines: Lines) -> Floats:
    """The label is written as most others are: "Amp_balt" among "Melin_crist" and "Hed_div"."""
    return _USUAL_STYLE(lines.style_shares) * (1 - _COVARIATE_DISCOUNT * lines.look(Role.MEASURE, Role.OTHER))
