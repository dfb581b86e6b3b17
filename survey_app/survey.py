"""The one model: rows of (species, count) in order, split into two phases."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

Ints = NDArray[np.int64]
Floats = NDArray[np.float64]
Mask = NDArray[np.bool_]

MAX_INDIVIDUALS = 10**12


class SurveyError(ValueError):
    """Input that cannot be used. The message names the cause, the place and the remedy."""


class Undecided(SurveyError):
    """There is no result until the user answers a question."""

    def __init__(self, message: str, question: "Question") -> None:
        super().__init__(message)
        self.question = question


@dataclass(frozen=True)
class Notice:
    """Something the reader did or doubts. A `warning` may change the result, so it asks for a look."""

    code: str
    message: str
    warning: bool = False


@dataclass(frozen=True)
class Answer:
    """`choices` are the options that give this reading, as keywords of `read_survey`."""

    label: str
    choices: Mapping[str, Any]


@dataclass(frozen=True)
class Question:
    """What the reader could not settle. The first answer is the likeliest, and is the one in use meanwhile."""

    code: str
    ask: str
    answers: tuple[Answer, ...]


@dataclass(frozen=True, eq=False)
class Sample(Mapping[str, int]):
    """One phase, as rows of sightings. It also reads as a mapping from each species seen to its count.

    `species` indexes `names`, which both phases of a survey share. A row keeps its count, so a flock is one row.
    """

    names: tuple[str, ...]
    species: Ints
    counts: Ints
    ordered: bool
    days: NDArray[np.datetime64] | None = None

    @cached_property
    def totals(self) -> Ints:
        """Sightings of each of `names`."""
        return np.bincount(self.species, self.counts, len(self.names)).astype(np.int64)

    @property
    def size(self) -> int:
        return int(self.counts.sum())

    @cached_property
    def _seen(self) -> dict[str, int]:
        return {self.names[i]: int(self.totals[i]) for i in np.flatnonzero(self.totals)}

    def __getitem__(self, name: str) -> int:
        return self._seen[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self._seen)

    def __len__(self) -> int:
        return len(self._seen)

    def head(self, n: int) -> "Sample":
        """The first `n` sightings. The cut may fall inside a row."""
        return self._with(np.clip(n - (np.cumsum(self.counts) - self.counts), 0, self.counts))

    def after(self, n: int) -> "Sample":
        """All but the first `n` sightings."""
        return self._with(np.clip(np.cumsum(self.counts) - n, 0, self.counts))

    def _with(self, counts: Ints) -> "Sample":
        kept = counts > 0
        days = None if self.days is None else self.days[kept]
        return Sample(self.names, self.species[kept], counts[kept], self.ordered, days)


@dataclass(frozen=True, eq=False)
class Incidence:
    """In how many of `units` sample units each species was found."""

    counts: Ints
    units: int


@dataclass(frozen=True, eq=False)
class Survey:
    """A first sample and its follow-up.

    `ran_on` says that the follow-up is known to have gone past its last re-sighting, though not by how much.
    `counted` is false for presence and cover, where a sighting is one species in one sample unit.
    `unsplit` gives the reason why the split that was asked for could not be made.
    `stopping` and `checklist` are what the user said when it was read; see `two_phase`.
    """

    first: Sample
    follow_up: Sample
    ran_on: bool = False
    counted: bool = True
    first_incidence: Incidence | None = None
    pooled_incidence: Incidence | None = None
    unit: str | None = None
    unsplit: str | None = None
    stopping: str = "rule"
    checklist: tuple[str, ...] | None = None
    notices: tuple[Notice, ...] = ()
    groups: Mapping[str, "Survey"] = field(default_factory=dict)
    questions: tuple[Question, ...] = ()

    @property
    def names(self) -> tuple[str, ...]:
        return self.first.names

    @cached_property
    def pooled(self) -> Sample:
        """Both phases as one sample."""
        phases = [phase for phase in (self.first, self.follow_up) if len(phase.counts)] or [self.first]
        days = [phase.days for phase in phases if phase.days is not None]
        return Sample(
            self.names,
            np.concatenate([phase.species for phase in phases]),
            np.concatenate([phase.counts for phase in phases]),
            all(phase.ordered for phase in phases),
            np.concatenate(days) if len(days) == len(phases) else None,
        )
