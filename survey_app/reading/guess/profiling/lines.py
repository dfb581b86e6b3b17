"""A table's columns, or its rows, as lines of numbers with labels: what the evidence is drawn from."""

from collections import Counter
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from survey_app.model.survey import Floats, Ints, Mask
from survey_app.reading.cells.grid import Codes
from survey_app.reading.guess.profiling.labels import (
    Shape,
    is_clipped_binomial,
    is_code,
    is_sample_code,
    look_of,
    looks_like,
    looks_of,
    style_of,
    without_shared_affix,
)
from survey_app.reading.guess.profiling.ramps import Ramp
from survey_app.reading.words.role_words import Role

# Amounts are capped, so that their squares and sums stay finite.
_LARGEST_AMOUNT = 1e15
# The share of labels that are scientific names. Half will do, since covariates and vague names make up the rest.
_SCIENTIFIC_SHARE = Ramp(zero_at=0.2, full_at=0.5)
# A rare species has this share of zeros, which means something only in a line of this many cells.
_ZEROS_OF_A_RARE_SPECIES = Ramp(zero_at=0.6, full_at=0.9)
_CELLS_TO_SHOW_RARITY = Ramp(zero_at=5, full_at=15)
# The share of the other labels that are codes of the same style.
_AMONG_LIKE_CODES = Ramp(zero_at=0.15, full_at=0.4)
# Whole numbers pass for counts if they have this coefficient of variation, and go down to 1 or 2.
_UNEVEN = Ramp(zero_at=0.6, full_at=1.2)
_SMALL_COUNT = 2


@dataclass(eq=False)
class Lines:
    """`values` has a column for each line, with 0 for a blank and NaN for what is no amount.

    `filled` and `marked` say which cells hold anything, and which a mark such as "yes". Each of `groupings` sorts the
    cells into sites, dates or the like. `presence` says that any amount will do, so that fractions tell little.
    """

    labels: list[str]
    values: Floats
    filled: Mask
    marked: Mask
    groupings: list[Codes] = field(default_factory=list)
    presence: bool = False

    @cached_property
    def words(self) -> Floats:
        """The share of each line's filled cells that are no amounts."""
        return (self.filled & np.isnan(self.values)).sum(0) / np.maximum(self.filled.sum(0), 1)

    @cached_property
    def numeric(self) -> Mask:
        """The lines that hold mostly amounts, or nothing."""
        return self.words <= 1 / 2

    @cached_property
    def amounts(self) -> Floats:
        """The values, with 0 for what is no amount."""
        return np.nan_to_num(self.values, posinf=0, neginf=0).clip(-_LARGEST_AMOUNT, _LARGEST_AMOUNT)

    @cached_property
    def nonzero(self) -> Ints:
        """How many of each line's amounts are not 0."""
        return np.count_nonzero(self.amounts, axis=0)

    @cached_property
    def used(self) -> Mask:
        """The numeric lines that hold some amount other than 0."""
        return self.numeric & (self.nonzero > 0)

    @cached_property
    def short_labels(self) -> list[str]:
        """The labels, less a word that most of the numeric lines share: count_Parus gives Parus."""
        numeric = np.flatnonzero(self.numeric).tolist()
        shorter = dict(zip(numeric, without_shared_affix([self.labels[line] for line in numeric]), strict=True))
        return [shorter.get(line, label) for line, label in enumerate(self.labels)]

    @cached_property
    def looks(self) -> NDArray[np.object_]:
        return looks_of(self.short_labels)

    def look(self, *looks: Shape | Role) -> Floats:
        """1 for each line whose label has any of these looks, and 0 for the others."""
        return looks_like(self.looks, *looks).astype(float)

    @cached_property
    def parts(self) -> Mask:
        """The lines that hold one count between them: males and females, or Count 1 and Count 2."""
        numbered = [any(map(str.isdigit, label)) and look_of(label) is Role.COUNT for label in self.labels]
        return ((self.looks == Role.PART) | numbered) & self.numeric

    @cached_property
    def scientific(self) -> float:
        """How far the numeric lines bear scientific names, from 0 to 1."""
        named = self.look(Shape.BINOMIAL, Shape.HIGHER_TAXON)[self.numeric]
        return _SCIENTIFIC_SHARE(float(named.mean())) if len(named) else 0.0

    @cached_property
    def style_shares(self) -> Floats:
        """For each line, the share of the other numeric lines whose labels have its style."""
        styles = [style_of(label) for label in self.labels]
        times = Counter(style for style, numeric in zip(styles, self.numeric, strict=True) if numeric)
        return np.array([times[style] - 1 for style in styles]).clip(0) / max(self.numeric.sum() - 1, 2)

    def share(self, cells: Mask) -> Floats:
        """For each line, the share of its amounts other than 0 that these cells are."""
        return (cells & (self.amounts != 0)).sum(0) / np.maximum(self.nonzero, 1)

    def typical(self, measure: Floats) -> float:
        """The median of a measure over the lines that might be counts."""
        likely = self.used & ~looks_like(self.looks, Role.MEASURE, Role.OTHER)
        return float(np.median(measure[likely])) if likely.any() else 0.0

    @cached_property
    def zeros(self) -> Floats:
        """The share of each line's cells that are 0, blank or no amount."""
        return 1 - self.nonzero / max(len(self.values), 1)

    @cached_property
    def rarity(self) -> Floats:
        """How far a line is a few whole numbers among zeros, as a rare species is and a covariate seldom."""
        countable = (self.fractions == 0) | self.presence
        return _ZEROS_OF_A_RARE_SPECIES(self.zeros) * countable * _CELLS_TO_SHOW_RARITY(len(self.values))

    @cached_property
    def coded(self) -> Floats:
        """How far a line is sparse or uneven counts, under one of many codes for species or samples.

        Among BT and GT, SD is then no standard deviation, and among KELL_BOST and KERA_COCH, KELL_LONG is no longitude.
        """
        is_clipped = np.array([is_clipped_binomial(label) for label in self.labels], dtype=bool)
        # "Air temp" has that shape too, and the style of "Carex nigra", so the other names must be clipped as well.
        others_clipped = ((is_clipped & self.numeric).sum() - 1) / max(self.numeric.sum() - 1, 2)
        is_a_code = [is_code(label) or is_sample_code(label) for label in self.labels]
        codes = np.maximum(is_a_code, is_clipped * _AMONG_LIKE_CODES(others_clipped))
        uneven_counts = _UNEVEN(self.spread) * ((self.fractions == 0) & (self.smallest <= _SMALL_COUNT))
        return codes * _AMONG_LIKE_CODES(self.style_shares) * np.maximum(self.zeros, uneven_counts)

    @cached_property
    def fractions(self) -> Floats:
        """The share of each line's amounts that are not whole."""
        return self.share(self.amounts % 1 != 0)

    @cached_property
    def smallest(self) -> Floats:
        """Each line's smallest amount other than 0, or 0 if it has none."""
        smallest = np.where(self.amounts != 0, self.amounts, np.inf).min(0, initial=np.inf)
        return np.where(self.nonzero > 0, smallest, 0)

    @cached_property
    def largest(self) -> Floats:
        return self.amounts.max(0, initial=0)

    @cached_property
    def spread(self) -> Floats:
        """The coefficient of variation of the amounts other than 0."""
        size = np.maximum(self.nonzero, 1)
        mean = np.abs(self.amounts).sum(0) / size
        variance = ((self.amounts**2).sum(0) / size - mean**2).clip(0)
        return np.sqrt(variance) / np.maximum(mean, 1e-12)

    def enough(self, *, amounts: int) -> Floats:
        """How far a pattern in a line can be trusted: not at all with one amount other than 0, and fully with these."""
        return Ramp(zero_at=1, full_at=amounts)(self.nonzero)
