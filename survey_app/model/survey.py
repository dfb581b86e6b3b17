"""The one model: rows of (unit, species, count) in order, split into two phases."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from survey_app.model.design import DATE, UNIT, Design
from survey_app.phrases import counted

Ints = NDArray[np.int64]
Floats = NDArray[np.float64]
Mask = NDArray[np.bool_]

MAX_INDIVIDUALS = 10**12


class SurveyError(ValueError):
    """Input that cannot be used. The message gives the cause, the place and the remedy."""


class SurveyWarning(UserWarning):
    """Input that can be used, but may not mean what the caller thinks. The message says how to make it clear."""


class Undecided(SurveyError):
    """There is no result until the user answers a question."""

    def __init__(self, message: str, question: "Question") -> None:
        super().__init__(message)
        self.question = question


@dataclass(frozen=True)
class Notice:
    """Something that the reader did or doubts. A survey has them in its `notices`.

    `code` names its kind, for programs to test (docs/notices.md). With `warning` it may change the result.
    """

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
    """What the reader could not decide. The first answer is the likeliest, and is the one in use meanwhile."""

    code: str
    ask: str
    answers: tuple[Answer, ...]


@dataclass(frozen=True, eq=False)
class Sample(Mapping[str, int]):
    """One phase, as rows of sightings. It also reads as a mapping from each species seen to its count.

    A `Survey` has three: `first`, `follow_up` and `pooled`. A row keeps its count, so a flock is one row.
    """

    names: tuple[str, ...]  # the species of the whole survey, which both phases share
    species: Ints  # each row's, as an index into `names`
    counts: Ints
    ordered: bool  # whether the rows are in order of sighting, as in a log
    days: NDArray[np.datetime64] | None = None

    @cached_property
    def totals(self) -> Ints:
        """Sightings of each of `names`."""
        totals = np.zeros(len(self.names), dtype=np.int64)
        np.add.at(totals, self.species, self.counts)
        return totals

    @property
    def size(self) -> int:
        return int(self.counts.sum())

    @cached_property
    def _count_by_name(self) -> dict[str, int]:
        return {self.names[i]: int(self.totals[i]) for i in np.flatnonzero(self.totals)}

    def __getitem__(self, name: str) -> int:
        return self._count_by_name[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self._count_by_name)

    def __len__(self) -> int:
        return len(self._count_by_name)

    def __repr__(self) -> str:
        return f"<Sample: {counted(self.size, 'sighting')} of {len(self):,} species>"

    def head(self, n: int) -> "Sample":
        """The first `n` sightings. The cut may fall inside a row."""
        return self._with_counts(np.clip(n - (np.cumsum(self.counts) - self.counts), 0, self.counts))

    def after(self, n: int) -> "Sample":
        """All but the first `n` sightings."""
        return self._with_counts(np.clip(np.cumsum(self.counts) - n, 0, self.counts))

    def _with_counts(self, counts: Ints) -> "Sample":
        kept = counts > 0
        days = None if self.days is None else self.days[kept]
        return Sample(self.names, self.species[kept], counts[kept], self.ordered, days)


@dataclass(frozen=True, eq=False)
class Incidence:
    """In how many of `units` sample units each species was found."""

    counts: Ints
    units: int


@dataclass(frozen=True, eq=False)
class Units:
    """Sample units in order, as a row for each species in each unit. Like a `Sample`, it has `totals` and a `size`.

    `unit` counts from 0 and never falls. An empty unit has no row, but has its place in `ids` and counts in `size`.
    `ordered` says that the units are in order of time, and `days` then dates each. `ids` are rows of the `design`.
    Units that were all surveyed on one day are in no order of time, and have that as their `only_day`.
    """

    names: tuple[str, ...]
    unit: Ints
    species: Ints
    counts: Ints
    ids: Ints
    ordered: bool = False
    days: NDArray[np.datetime64] | None = None
    design: Design | None = None
    only_day: np.datetime64 | None = None

    @property
    def noun(self) -> str:
        """The user's word for one unit."""
        return self.design.noun if self.design else "sample"

    @property
    def size(self) -> int:
        return len(self.ids)

    @cached_property
    def totals(self) -> Ints:
        """The units that hold each of `names`."""
        return np.bincount(self.species, minlength=len(self.names))

    @property
    def effort(self) -> Floats | None:
        """Each unit's effort, or NaN where it is not known. None if the survey records no effort."""
        if self.design is None or self.design.effort is None:
            return None
        return self.design.effort.amounts[self.ids]

    @property
    def dates(self) -> NDArray[np.datetime64]:
        """Each unit's day, or NaT."""
        if self.days is not None:
            return self.days
        return np.full(self.size, "NaT" if self.only_day is None else self.only_day, dtype="datetime64[D]")

    @property
    def known_days(self) -> NDArray[np.datetime64]:
        return self.dates[~np.isnat(self.dates)]

    @cached_property
    def labels(self) -> list[str]:
        if self.design is None:
            return [str(number) for number in self.ids + 1]
        return self.design.label_column.iloc[self.ids].tolist()

    def __repr__(self) -> str:
        return f"<Units: {np.count_nonzero(self.totals):,} species in {counted(self.size, self.noun)}>"

    def head(self, n: int) -> "Units":
        return self._run(slice(None, n))

    def after(self, n: int) -> "Units":
        return self._run(slice(n, None))

    def _run(self, which: slice) -> "Units":
        """Neighbouring units. Their rows are neighbours too, so they need not be copied."""
        start, stop, _ = which.indices(self.size)
        rows = slice(*np.searchsorted(self.unit, [start, stop]))
        return replace(
            self,
            unit=self.unit[rows] - start if start else self.unit[rows],
            species=self.species[rows],
            counts=self.counts[rows],
            ids=self.ids[which],
            days=None if self.days is None else self.days[which],
        )

    def take(self, which: Ints) -> "Units":
        """The units at these places, in the order given. A place may repeat."""
        sizes = np.bincount(self.unit, minlength=self.size)
        starts, sizes = (np.cumsum(sizes) - sizes)[which], sizes[which]
        unit = np.repeat(np.arange(len(which)), sizes)
        rows = np.arange(len(unit)) + (starts - np.cumsum(sizes) + sizes)[unit]
        return replace(
            self,
            unit=unit,
            species=self.species[rows],
            counts=self.counts[rows],
            ids=self.ids[which],
            ordered=self.ordered and bool((np.diff(which) > 0).all()),
            days=None if self.days is None else self.days[which],
        )


@dataclass(frozen=True, eq=False)
class Survey:
    """A first sample and its follow-up, as `read_survey` returns them. An estimator takes it for both phases.

    A survey with one phase has an empty `follow_up`. `notices` say what the reader did or doubts, and `questions` what
    it could not decide: the likeliest answer to each is in use. If it was read with `by=`, `groups` has a survey for
    each group. `stopping` and `checklist` are as `two_phase` takes them.
    """

    first: Sample
    follow_up: Sample
    ran_on: bool = False  # the follow-up went past its last re-sighting, though not known by how much
    counted: bool = True  # False for presence and cover, where a sighting is one species in one sample unit
    first_incidence: Incidence | None = None
    pooled_incidence: Incidence | None = None
    unsplit: str | None = None  # why the split that was asked for could not be made
    stopping: str = "rule"
    checklist: tuple[str, ...] | None = None
    notices: tuple[Notice, ...] = ()
    groups: Mapping[str, "Survey"] = field(default_factory=dict)
    questions: tuple[Question, ...] = ()
    units: Units | None = None  # both phases, with the first sample's first; None if a row's unit is not known
    first_units: int = 0  # how many of `units` are the first sample's
    by_units: bool = False  # whether n, m, r and s count sample units rather than sightings
    all_units: Units | None = None  # in the file's own order, whatever the split
    split_afterwards: bool = False  # the phases were made by an option, and are not those of the fieldwork
    extent: int | None = None  # the number of such units that the whole place holds
    all_sightings: Sample | None = None  # in the file's own order and rows, where a split has rearranged them

    @property
    def names(self) -> tuple[str, ...]:
        return self.first.names

    def __repr__(self) -> str:
        sightings = counted(self.pooled.size, "sighting" if self.counted else "presence record")
        totals = f"{sightings} of {len(self.pooled):,} species"
        if self.all_units and self.all_units.size > 1:
            totals += f" in {counted(self.all_units.size, self.all_units.noun)}"
        parts = [totals]
        first, follow_up = self.phases
        if follow_up.size:
            sizes = f"n = {first.size:,} and m = {follow_up.size:,}"
            parts.append(f"{sizes} units" if self.by_units else sizes)
        if self.groups:
            parts.append(counted(len(self.groups), "group"))
        if self.questions:
            parts.append(counted(len(self.questions), "open question"))
        return f"<Survey: {', '.join(parts)}>"

    def with_units(self, all_units: Units, in_phases: Units, first_units: int) -> "Survey":
        """The survey with these sample units, and with all that follows from them."""
        return replace(
            self,
            all_units=all_units,
            units=in_phases,
            first_units=first_units,
            first_incidence=Incidence(in_phases.head(first_units).totals, first_units),
            pooled_incidence=Incidence(all_units.totals, all_units.size),
        )

    @property
    def design(self) -> pd.DataFrame | None:
        """A row for each sample unit, with its label, attributes, effort and date. None if the units are not known."""
        if (units := self.all_units) is None:
            return None
        if units.design is None:
            return pd.DataFrame({UNIT: units.labels})
        table = units.design.table.iloc[units.ids].reset_index(drop=True)
        if units.design.effort:
            table[f"Effort, in {units.design.effort.name}"] = units.effort
        return table if units.days is None else table.assign(**{DATE: units.days})

    @cached_property
    def phases(self) -> tuple[Sample, Sample] | tuple[Units, Units]:
        """What n, m, r and s count: their `size` and their `totals`."""
        if self.by_units and self.units:
            return self.units.head(self.first_units), self.units.after(self.first_units)
        return self.first, self.follow_up

    @cached_property
    def pooled(self) -> Sample:
        """Both phases as one sample, which no split changes."""
        if self.all_sightings is not None:
            return self.all_sightings
        phases = [phase for phase in (self.first, self.follow_up) if len(phase.counts)] or [self.first]
        if len(phases) == 1:
            return phases[0]
        days = [phase.days for phase in phases if phase.days is not None]
        return Sample(
            self.names,
            np.concatenate([phase.species for phase in phases]),
            np.concatenate([phase.counts for phase in phases]),
            all(phase.ordered for phase in phases),
            np.concatenate(days) if len(days) == len(phases) else None,
        )
