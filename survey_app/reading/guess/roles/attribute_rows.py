"""The rows among the species that describe the samples instead, such as Date and pH."""

import re

import numpy as np

from survey_app.model.survey import Floats
from survey_app.reading.guess.evidence import weights
from survey_app.reading.guess.evidence.count_blocks import line_odds, strengths, with_neighbours
from survey_app.reading.guess.profiling.labels import NAME_SHAPES, Shape
from survey_app.reading.guess.profiling.profile import Profile
from survey_app.reading.tables.table import Field
from survey_app.reading.words.role_words import DESCRIBING, Role, role_of, tokens
from survey_app.reading.words.summary_words import is_total
from survey_app.taxa.spelling import UNSURE, is_latin

# A row labelled "pH" or "Habitat" may be no species. A row with a name, or with no label, is taken as one.
_SUSPECT = (Role.MEASURE, Role.HABITAT, Role.OTHER, Role.COUNT)
_NAMED = (*NAME_SHAPES, Shape.BLANK)
# A table is one of scientific names if more than this share of its rows have a binomial.
_MOSTLY_BINOMIALS = 0.5
# Shorter labels may be species' codes, which in capitals often have four letters, as DATE and SITE do.
_SHORTEST_WORD, _SHORTEST_IN_CAPITALS = 4, 5


def species_odds(profile: Profile, species: Field, counts: list[int]) -> Floats:
    """For each row, the odds that it is a species and no attribute of the samples. Most names are not in doubt."""
    odds = np.where(species.map(_is_attribute), -np.inf, np.inf)
    if len(counts) > 1:
        lines = profile.row_lines(species, counts)
        latin = lines.look(Shape.BINOMIAL).mean() > _MOSTLY_BINOMIALS
        odd_label = ~lines.look(*_NAMED) & (latin | ~lines.numeric)
        open_to_doubt = lines.look(*_SUSPECT) | odd_label
        open_to_doubt |= (lines.looks == Shape.GENUS) & latin & ~lines.numeric  # "Exposition" ends like a genus
        alone = line_odds(strengths(lines), weights.Use.SPECIES) + weights.A_LISTED_NAME
        judged = with_neighbours(alone, lines.looks == Shape.BLANK)
        odds[profile.rows] = np.minimum(odds[profile.rows], np.where(open_to_doubt, judged, np.inf))
    return np.where(profile.table.data_rows & ~species.map(is_total), odds, np.inf)


def _is_attribute(label: str) -> bool:
    shortest = _SHORTEST_IN_CAPITALS if label.isupper() else _SHORTEST_WORD
    if len(label) < shortest or is_latin(re.sub(r" (?:cf|aff|nr)\.? ", " ", label)) or is_total(label):
        return False
    if re.fullmatch(UNSURE, label, re.IGNORECASE):  # "NoID" is a sighting with no name, though it ends like "Plot ID"
        return False
    role, words = role_of(label), tokens(label)
    if role in (Role.DATE, Role.TIME) and len(words) > 1:  # "Visit date" and "Date of visit", but not "Date palm"
        return any(map(role_of, words[1:]))
    return role in DESCRIBING
