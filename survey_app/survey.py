"""The one model: rows of (species, count) in order, split into two phases."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike, NDArray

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


Phase = Mapping[Any, Any] | Iterable[Any] | None


def whole_counts(counts: ArrayLike | Mapping[Any, Any], what: str = "counts") -> Ints:
    """Check that counts are whole, not negative and within the limit, and return them as integers."""
    try:
        values = np.asarray(list(counts.values()) if isinstance(counts, Mapping) else counts, dtype=float)
    except (TypeError, ValueError):
        raise SurveyError(f"The {what} must be numbers.") from None
    if values.ndim != 1:
        raise SurveyError(f"The {what} must be a flat list, with one count per species.")
    bad = ~np.isfinite(values) | (values < 0) | (values != np.floor(values))
    if bad.any():
        at = int(bad.argmax())
        raise SurveyError(f"The {what} must be whole numbers of 0 or more, but entry {at + 1} is {values[at]:g}.")
    if values.sum() > MAX_INDIVIDUALS:
        raise SurveyError(f"The {what} add up to more than the limit of 10^12 individuals.")
    return values.astype(np.int64)


def as_survey(first: Survey | Phase, follow_up: Phase = None) -> Survey:
    """Build a survey from two phases, each a name -> count mapping or a sequence of names in order."""
    if isinstance(first, Survey):
        if follow_up is not None:
            raise SurveyError("A survey already holds its follow-up, so pass it alone.")
        return first
    phases = [_phase_rows(first, "first sample"), _phase_rows(follow_up, "follow-up")]
    index: dict[str, int] = {}
    codes = [[index.setdefault(str(name), len(index)) for name in names] for names, _, _ in phases]
    one, two = (
        Sample(tuple(index), np.array(species, dtype=np.int64)[counts > 0], counts[counts > 0], ordered)
        for species, (_, counts, ordered) in zip(codes, phases, strict=True)
    )
    if not one.size:
        raise SurveyError("The first sample is empty: it needs at least one sighting.")
    return Survey(one, two)


def _phase_rows(phase: Phase, what: str) -> tuple[list[Any], Ints, bool]:
    if isinstance(phase, Sample):
        return [phase.names[i] for i in phase.species], phase.counts, phase.ordered
    if isinstance(phase, pd.Series) and pd.api.types.is_numeric_dtype(phase):
        return list(phase.index), whole_counts(phase.to_numpy(), f"counts of the {what}"), False
    if isinstance(phase, Mapping):
        return list(phase), whole_counts(phase, f"counts of the {what}"), False
    if isinstance(phase, set | frozenset | pd.DataFrame):
        raise SurveyError(f"The {what} must be a name -> count mapping, or a sequence of names in order.")
    names = [] if phase is None else list(phase)
    missing = pd.isna(pd.Series(names, dtype=object)).to_numpy()
    if missing.any():
        raise SurveyError(f"Sighting {missing.argmax() + 1} of the {what} has no name. Name it or leave it out.")
    return names, np.ones(len(names), dtype=np.int64), True
