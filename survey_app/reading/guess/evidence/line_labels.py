"""What the label of a line, which is a column or a row, says that it holds."""

import re
from collections import Counter
from itertools import groupby

import numpy as np

from survey_app.model.survey import Floats
from survey_app.reading.guess.profiling.labels import CLIPPED_BINOMIAL, CODE, SAMPLE_CODE, Shape, style_of
from survey_app.reading.guess.profiling.lines import Lines, LineSigns, ramp
from survey_app.reading.words import vocabulary
from survey_app.reading.words.role_words import COUNT_HINTS, WORDS_OF_A_COUNT, Role, role_of, tokens

_IN_METRES = re.compile(r"[(\[][mc]?m[)\]]")
# Words run together, as in nbirds, totalcount and indnum.
_JOINED_COUNT_WORDS = (
    r"(?:n|no|num|nb|nr|number|tot|total)(?:of|de)?(?:ind\w*|birds|fish|obs|seen|caught|count)"
    r"|(?:ind\w*|max)(?:count|num|n)"
)


def own_label(lines: Lines) -> LineSigns:
    """What a label says by itself."""
    yield "common_name_label", lines.look(Shape.COMMON_NAME)
    yield "sample_label", lines.look(Shape.SAMPLE)
    yield "habitat_label", lines.look(Role.HABITAT)
    yield "part_label", lines.look(Role.PART)
    yield "a_part_among_samples", lines.look(Role.PART) & (lines.share_of_labels(lines.look(Shape.SAMPLE)) > 0.5)
    yield "no_label", lines.look(Shape.BLANK) & any(lines.labels)
    # Blanks between the labels would show that each label spans several lines, and then so may the last.
    headed = np.flatnonzero(lines.used & ~lines.look(Shape.BLANK))
    if len(headed) > 1 and all(lines.labels[headed[0] : headed[-1]]):
        yield "past_the_labels", lines.look(Shape.BLANK) & (np.arange(len(lines.labels)) > headed[-1])

    counted, plain = np.zeros((2, len(lines.labels)))
    for line in np.flatnonzero(lines.numeric | lines.look(Role.COUNT)).tolist():
        counted[line] = _says_count(lines.short_labels[line], lines.looks[line], lines.presence)
        label = lines.labels[line]
        is_pitch = label.casefold().startswith("freq")  # as of a bat's call
        plain[line] = role_of(label) is Role.COUNT and len(tokens(label)) == 1 and not is_pitch
    yield "count_label", counted
    yield "plain_count_label", plain


def _says_count(label: str, look: Shape | Role, presence: bool) -> float:
    """How surely a label heads the count or the cover, where "Count" itself is 1."""
    role, words = role_of(label), set(tokens(label))
    if re.fullmatch(_JOINED_COUNT_WORDS, "".join(tokens(label))):
        return 0.9
    if role is Role.COVER or (presence and re.search("(?i)cover|cobert|deckung|bedekking", label)):
        return 1
    counts_species = role is Role.TOTAL and words & vocabulary.SPECIES.all  # "Number of species"
    if look in (Role.MEASURE, Shape.BINOMIAL, Shape.SAMPLE) or counts_species:
        return 0
    if look is Role.PART:
        return 0.3
    if role is Role.COUNT or (words and words <= WORDS_OF_A_COUNT):
        return 0.8 if role is Role.NUMBER else 1  # "No." may number the rows
    if look is Role.COUNT or (words & COUNT_HINTS and look is not Role.OTHER):
        return 0.75  # "beetle abundance"
    return 0


def label_among_others(lines: Lines) -> LineSigns:
    """What a label says, given the other labels and how they are written."""
    # Half the labels will do, since covariates and vague names make up the rest.
    latin = ramp(lines.share_of_labels(lines.look(Shape.BINOMIAL, Shape.HIGHER_TAXON)), zero_at=0.2, full_at=0.5)
    # A family may head a sum of species, and one word with a Latin ending may be a place.
    above_species = 0.7 * lines.look(Shape.HIGHER_TAXON) + (0.25 + 0.3 * latin) * lines.look(Shape.GENUS)
    yield "scientific_label", lines.look(Shape.BINOMIAL, Shape.NUMBERED_SPECIES) + above_species

    # A covariate's word loses force where it may be a species' code, or a rare species' clipped name.
    alike = _share_in_the_same_style(lines)
    rare, coded = _rarity(lines), _coded(lines, alike)
    meant = (1 - 0.7 * coded) * (1 - 0.4 * rare * latin)
    yield "measure_label", lines.look(Role.MEASURE) * meant
    yield "context_label", lines.look(Role.OTHER) * meant
    covariate = lines.look(Role.MEASURE, Role.HABITAT, Role.OTHER, Role.COUNT)
    yield "unlike_the_scientific_rest", covariate * latin * (1 - 0.7 * np.maximum(rare, coded))

    # Covariates are often written in one style too.
    usual = ramp(alike, zero_at=0.1, full_at=0.5) * (1 - 0.5 * lines.look(Role.MEASURE, Role.OTHER))
    yield "label_in_the_usual_style", usual
    yield from _outside_the_scientific_run(lines, like_a_species=1 - (1 - 0.6 * rare) * (1 - 0.6 * usual))

    yield "a_second_measure", lines.second_measures
    in_metres = lines.labelled(_IN_METRES.search) & lines.numeric
    yield "a_length_label", in_metres & (lines.share_of_labels(in_metres) < 0.5)

    # Twice may be a slip. Where most labels recur they are the samples' own, such as A, B and C under each site.
    times = Counter(label for label, _ in groupby(lines.labels) if label)  # those under a merged cell count once
    recurrences = np.array([times[label] for label in lines.labels])
    if (recurrences > 1).mean() < 0.5:
        yield "a_recurring_label", ramp(recurrences, zero_at=1, full_at=3) * ~lines.look(Shape.SAMPLE)


def _share_in_the_same_style(lines: Lines) -> Floats:
    """For each line, the share of the other numeric lines whose labels are written as its own is."""
    styles = [style_of(label) for label in lines.labels]
    times = Counter(style for style, numeric in zip(styles, lines.numeric, strict=True) if numeric)
    return np.array([times[style] - 1 for style in styles]).clip(0) / max(lines.numeric.sum() - 1, 2)


def _rarity(lines: Lines) -> Floats:
    """How far a line is a few whole numbers among many zeros, as a rare species is and a covariate seldom."""
    countable = (lines.fractions == 0) | lines.presence | (lines.typical(lines.fractions) > 0.5)
    return ramp(lines.zeros, zero_at=0.6, full_at=0.9) * countable * ramp(len(lines.values), zero_at=5, full_at=15)


def _coded(lines: Lines, alike: Floats) -> Floats:
    """How far a line is sparse or uneven counts, under one of many codes for species or samples.

    Among BT and GT, SD is then no standard deviation, and among KELL_BOST and KERA_COCH, KELL_LONG is no longitude.
    """
    of_a_sample = lines.labelled(SAMPLE_CODE.fullmatch)
    is_code = lines.labelled(CODE.fullmatch) | of_a_sample
    alike = np.maximum(alike, of_a_sample * lines.share_of_labels(of_a_sample))  # with any number of initials
    # "Air temp" has a clipped name's shape, and the style of "Carex nigra", so the others must be clipped as well.
    is_clipped = lines.labelled(CLIPPED_BINOMIAL.fullmatch)
    others_clipped = ((is_clipped & lines.numeric).sum() - 1) / max(lines.numeric.sum() - 1, 2)
    codes = np.maximum(is_code, is_clipped * ramp(others_clipped, zero_at=0.15, full_at=0.4))
    as_whole_as_the_rest = (lines.fractions == 0) | (lines.typical(lines.fractions) > 0)
    uneven_counts = ramp(lines.spread, zero_at=0.6, full_at=1.2) * as_whole_as_the_rest * (lines.smallest <= 2)
    return codes * ramp(alike, zero_at=0.15, full_at=0.4) * np.maximum(lines.zeros, uneven_counts)


def _outside_the_scientific_run(lines: Lines, like_a_species: Floats) -> LineSigns:
    """Unclear labels before or after a run of scientific names, such as covariates in a language with no word list."""
    named = np.flatnonzero(lines.look(Shape.BINOMIAL, Shape.HIGHER_TAXON, Shape.NUMBERED_SPECIES) & lines.numeric)
    if len(named) < 2:
        return
    density = len(named) / (named[-1] - named[0] + 1)
    is_run = ramp(len(named), zero_at=2, full_at=6) * ramp(density, zero_at=0.3, full_at=0.6)
    positions = np.arange(len(lines.labels))
    nearest_in_run = positions.clip(named[0], named[-1])
    outside = is_run * (positions != nearest_in_run)
    unclear = lines.look(Shape.UNKNOWN, Shape.SAMPLE, Shape.SENTENCE, Shape.CODE)

    # The more words a label has, the less it is like a species' code.
    words = np.array([sum(map(str.isalpha, tokens(label))) for label in lines.labels])
    phrase = ramp(words, zero_at=0.5, full_at=3)
    yield "apart_from_the_scientific_run", outside * unclear * phrase * (1 - like_a_species)

    # One covariate may have strayed in among the species. After two, the species have ended.
    covariates = np.cumsum(lines.look(Role.MEASURE, Role.OTHER, Role.COUNT) | ~lines.numeric)
    cut_off = ramp(np.abs(covariates - covariates[nearest_in_run]), zero_at=0, full_at=2)
    yield "beyond_the_covariates", outside * (unclear | lines.look(Shape.GENUS)) * cut_off
