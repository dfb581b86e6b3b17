"""A table's columns, or its rows, as lines of numbers with labels: what the evidence is drawn from."""

import re
from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import compress
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from survey_app.model.survey import Floats, Ints, Mask
from survey_app.reading.cells.grid import Codes
from survey_app.reading.guess.profiling.labels import Shape, look_of, without_shared_affix
from survey_app.reading.words.role_words import WORDS_OF_A_COUNT, Role, role_of, tokens

# Signs by name, each with its strength for every line.
LineSigns = Iterator[tuple[str, Floats | Mask]]
# Amounts are capped, so that their squares and sums stay finite.
_LARGEST_AMOUNT = 1e15


def ramp(measure: ArrayLike, *, zero_at: float, full_at: float) -> Any:
    """A strength that is 0 up to `zero_at`, 1 from `full_at` on, and on a straight line between. Either may be larger.

    Limits are soft, so that a file just short of one is scored nearly as a file just past it is.
    """
    return np.minimum(np.maximum((np.asarray(measure) - zero_at) / (full_at - zero_at), 0), 1)


@dataclass(eq=False)
class Lines:
    """`values` has a column for each line, with 0 for a blank and NaN for what is no amount.

    `filled` and `marked` say which cells hold anything, and which a mark such as "yes". `texts` has a number for each
    cell's text. `presence` says that any amount will do, so that fractions tell little.
    """

    labels: list[str]
    values: Floats
    filled: Mask
    marked: Mask
    texts: Codes | None = None
    presence: bool = False

    def __post_init__(self) -> None:
        # The share of each line's filled cells that are no amounts. A numeric line holds mostly amounts, or nothing.
        self.words: Floats = (self.filled & np.isnan(self.values)).sum(0) / np.maximum(self.filled.sum(0), 1)
        self.numeric: Mask = self.words <= 1 / 2
        self.amounts: Floats = np.nan_to_num(self.values, posinf=0, neginf=0).clip(-_LARGEST_AMOUNT, _LARGEST_AMOUNT)
        # The number of each line's amounts other than 0, and the share of its cells that have none.
        self.nonzero: Ints = np.count_nonzero(self.amounts, axis=0)
        self.zeros: Floats = 1 - self.nonzero / max(len(self.values), 1)
        self.used: Mask = self.numeric & (self.nonzero > 0)
        self.largest: Floats = self.amounts.max(0, initial=0)

    @cached_property
    def short_labels(self) -> list[str]:
        """The labels, less a word that most of the numeric lines share: count_Parus gives Parus."""
        numeric = np.flatnonzero(self.numeric & self.labelled(lambda label: role_of(label) is not Role.COVER)).tolist()
        shorter = dict(zip(numeric, without_shared_affix([self.labels[line] for line in numeric]), strict=True))
        return [shorter.get(line, label) for line, label in enumerate(self.labels)]

    @cached_property
    def looks(self) -> NDArray[np.object_]:
        return np.array([look_of(label) for label in self.short_labels], dtype=object)

    def look(self, *looks: Shape | Role) -> Mask:
        """The lines whose labels have any of these looks."""
        return (self.looks[:, None] == np.array(looks)).any(1)

    def labelled(self, test: Callable[[str], object]) -> Mask:
        return np.array([bool(test(label)) for label in self.labels], dtype=bool)

    def share_of_labels(self, chosen: Mask) -> float:
        """The share of the numeric lines that are chosen."""
        return (chosen & self.numeric).sum() / max(self.numeric.sum(), 1)

    @cached_property
    def parts(self) -> Mask:
        """The lines that hold one count between them: males and females, Count 1 and Count 2, or classes of size."""
        numbered = [any(map(str.isdigit, label)) and look_of(label) is Role.COUNT for label in self.labels]
        letters = self.labelled(lambda label: len(label) == 1 and label.isalpha())
        is_in_a_series = letters & set("ABC").issubset(self.labels)  # F and M, among plots A to M
        are_flags = self.marked.sum(0) > self.filled.sum(0) / 2  # one bird may be both Seen and Heard
        return (self.look(Role.PART) | numbered | self._classes()) & self.numeric & ~(is_in_a_series | are_flags)

    def _classes(self) -> Mask:
        """Lines such as "Length 10–20 cm" are headed as measurements, but hold many zeros and ones."""
        classes = self.look(Role.MEASURE) & self.labelled(re.compile(r"\d").search) & self.used & (self.fractions == 0)
        classes &= (self.zeros > 0.5) | (self.smallest == 1)
        amounts = self.amounts[:, classes]
        are_counts = (amounts == 0).sum() > amounts.size / 4 and (amounts == 1).sum() > (amounts > 1).sum() / 2 > 0
        return classes & (are_counts and classes.sum() > 2 and not (self.look(Role.COUNT) & self.used).any())

    @cached_property
    def second_measures(self) -> Mask:
        """The lines that say something else about what another counts, such as each species' mass or its score."""
        return self._second_by_numbers() | self._second_by_labels()

    def _second_by_numbers(self) -> Mask:
        """Fractions, or the same label again, in just the cells in which the line before has whole numbers."""
        present, labels = self.amounts != 0, np.array(self.labels)
        whole, fractional = self.fractions == 0, self.fractions > 0.5
        follows = np.append(False, (present[:, 1:] == present[:, :-1]).all(0) & whole[:-1])
        # Scarce species of a cover table pair up by chance, so most lines of counts must have such a partner.
        sparse = self.used & (self.zeros > 0)
        is_the_rule = (follows & fractional & sparse).sum() > max(2, (sparse & whole).sum() * 2 / 3)
        return follows & (fractional | (labels == np.roll(labels, 1))) & is_the_rule

    def _second_by_labels(self) -> Mask:
        """Gag.Bio beside Gag.Abund or, in fractions, beside Gag. The measure's word may come last or first."""
        words = [tuple(tokens(label)) or ("",) for label in self.labels]
        whole = set(compress(words, self.fractions == 0))
        second = np.zeros(len(words), dtype=bool)
        for end, rest in ((-1, slice(-1)), (0, slice(1, None))):
            counted = {own[rest] for own in words if len(own) > 1 and own[end] in WORDS_OF_A_COUNT}
            times: Counter[str] = Counter()
            for own, is_fractional in zip(words, self.fractions > 0.5, strict=True):
                if own[end].isalpha() and own[end] not in WORDS_OF_A_COUNT:
                    times[own[end]] += own[rest] in counted or (bool(is_fractional) and own[rest] in whole)
            second |= np.array([times[own[end]] > max(2, len(counted) / 2) for own in words], dtype=bool)
        return second

    def share(self, cells: Mask) -> Floats:
        """For each line, the share of its amounts other than 0 that these cells are."""
        return (cells & (self.amounts != 0)).sum(0) / np.maximum(self.nonzero, 1)

    def typical(self, measure: Floats) -> float:
        """The median of a measure over the lines that might be counts."""
        likely = self.used & ~self.look(Role.MEASURE, Role.OTHER)
        return float(np.median(measure[likely])) if likely.any() else 0.0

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
    def spread(self) -> Floats:
        """The coefficient of variation of the amounts other than 0."""
        size = np.maximum(self.nonzero, 1)
        mean = np.abs(self.amounts).sum(0) / size
        variance = ((self.amounts**2).sum(0) / size - mean**2).clip(0)
        return np.sqrt(variance) / np.maximum(mean, 1e-12)

    def enough(self, *, amounts: int) -> Floats:
        """How far a pattern in a line can be trusted: not at all with one amount other than 0, and fully with these."""
        return ramp(self.nonzero, zero_at=1, full_at=amounts)

    @cached_property
    def remeasured(self) -> Floats:
        """How surely each line and a neighbour measure the same things, as a census has a diameter for each visit."""
        # Counts hold many ones and twos, which agree by chance. Years and coordinates hardly differ from row to row.
        small = self.share(np.isin(self.amounts, (1, 2)))
        sizes = np.flatnonzero(self.used & (small <= 0.15) & (self.spread >= 0.15))
        strength = np.zeros(len(self.labels))
        for apart in (1, 2, 3):  # each census may have other columns too, such as a height
            earlier, later = sizes[:-apart], sizes[apart:]
            before, after = self.amounts[:, earlier], self.amounts[:, later]
            both = (before > 0) & (after > 0)
            # A stem shrinks only by error and grows slowly, though some break or are mistyped. Counts swing far more.
            grew = (both & (after >= 0.94 * before) & (after <= 1.35 * before)).sum(0) / np.maximum(both.sum(0), 1)
            alike = ramp(grew, zero_at=0.65, full_at=0.85) * ramp(both.sum(0), zero_at=4, full_at=12)
            for side in (earlier, later):
                strength[side] = np.maximum(strength[side], alike)
        return strength
