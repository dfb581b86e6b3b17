"""Communities whose richness is known, as each species' share of the sightings."""

from collections.abc import Callable

import numpy as np
from scipy.special import ndtri

from survey_app.model.survey import Floats, SurveyError

# A simulation holds a table of surveys by species, so this bounds its memory.
_MOST_SPECIES = 100_000


def lognormal(species: int, sigma: float = 1.2) -> Floats:
    """Abundances at evenly spaced quantiles, so that the community needs no seed."""
    return np.exp(sigma * ndtri((np.arange(species) + 0.5) / species))


MODELS: dict[str, Callable[[int], Floats]] = {
    "even": np.ones,
    "broken-stick": lambda species: np.cumsum(1 / np.arange(species, 0, -1)),
    "lognormal": lognormal,
    "zipf": lambda species: 1 / np.arange(1, species + 1),
    # Each species is a fixed fraction of the one before: 0.8 with 30 species, and the same overall range otherwise.
    "geometric": lambda species: 0.8 ** (np.arange(species) * 30 / species),
}


def model_community(model: str, species: int) -> Floats:
    if not 1 <= species <= _MOST_SPECIES:
        raise SurveyError(f"A model community has 1 to {_MOST_SPECIES:,} species, not {species:,}.")
    weights = MODELS[model](species)
    return weights / weights.sum()
