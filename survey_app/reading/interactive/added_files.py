"""The order of files that are uploaded together, and which of them are likely to be the follow-up."""

import datetime as dt
import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import pairwise
from pathlib import PurePath

from survey_app.model.label_order import natural_ranks
from survey_app.options import Options
from survey_app.reading.design.sightings import Sightings
from survey_app.reading.files.sources import Source
from survey_app.reading.layout.sheets.chosen_table import ChosenTable
from survey_app.reading.reader import Reader
from survey_app.reading.words.role_words import phase_hint, phase_of
from survey_app.survey import SurveyError

# More files than this come from a recorder or a camera, and the first of them would be too small a first sample.
_MOST_DAYS = 20
# Files further apart than this are seasons or years to compare, not one spell of fieldwork.
_LONGEST_BREAK = dt.timedelta(days=180)
# Files that name no phase go between those of the first sample and those of the follow-up.
_PHASE_ORDER = {1: 0, 0: 1, 2: 2}
_PLACE = re.compile(r"site|plot|trap|transect|quadrat|station|pond|team|observer|camera|recorder", re.IGNORECASE)
_TIME = re.compile(r"day|night|visit|week|round|session", re.IGNORECASE)
_YEAR = re.compile(r"\D*(19|20)\d\d\D*")


@dataclass(eq=False)
class AddedFile:
    """One file, read by itself. A file that cannot be read says nothing here, and is refused with its survey."""

    source: Source
    options: Options = field(default_factory=Options)

    @property
    def name(self) -> str:
        return self.source.name

    @cached_property
    def _reader(self) -> Reader:
        return Reader([self.source])

    @cached_property
    def tables(self) -> list[ChosenTable]:
        try:
            return self._reader.tables(self.options)
        except SurveyError:
            return []

    @cached_property
    def _sightings(self) -> Sightings | None:
        try:
            return self._reader.sightings(replace(self.options, bad_cells="skip"))
        except SurveyError:
            return None

    @cached_property
    def days(self) -> tuple[dt.date, dt.date] | None:
        """The first and the last day, where the dates read in one way only."""
        if self._sightings is None or self._sightings.ambiguous_date:
            return None
        days = self._sightings.rows["day"].dropna()
        return (days.min().date(), days.max().date()) if len(days) else None

    @cached_property
    def first_sample(self) -> dict[str, int]:
        """The counts that the file itself calls the first sample."""
        sightings = self._sightings
        if sightings is None:
            return {}
        if not sightings.has_phases and any(notice.code == "guessed_phases" for notice in sightings.notices):
            return {}
        return _counts(sightings, phase=1)

    @cached_property
    def unphased(self) -> dict[str, int]:
        """The counts of a file that names no phases."""
        return {} if self._sightings is None else _counts(self._sightings, phase=0)

    @property
    def phase(self) -> int:
        """1 or 2 where the file's name or content says in which phase it starts, and otherwise 0."""
        if self.first_sample:
            return 1
        if self._sightings is not None and self._sightings.has_phases:
            return 2
        return min(phase_of(self.name), 2)


def _counts(sightings: Sightings, phase: int) -> dict[str, int]:
    rows = sightings.rows[(sightings.rows["phase"] == phase) & (sightings.rows["count"] > 0)]
    return {sightings.naming.names[i]: int(count) for i, count in rows.groupby("species")["count"].sum().items()}


def in_order(files: Sequence[AddedFile]) -> list[AddedFile]:
    """By the phase that they name, then by their dates, then by name with day2 before day10."""
    overrides = {file: phase_hint(PurePath(file.name).stem) for file in files}
    paired = set(overrides.values()) == {1, 2}
    dated = all(file.days for file in files)
    ranks = dict(zip(files, natural_ranks([PurePath(file.name).stem for file in files]).tolist(), strict=True))

    def position(file: AddedFile) -> tuple[object, ...]:
        phase = overrides[file] if paired else file.phase
        return _PHASE_ORDER[phase], file.days if dated else None, ranks[file]

    return sorted(files, key=position)


def likely_follow_up(files: Sequence[AddedFile]) -> tuple[str, ...]:
    """The follow-up among files that are `in_order`. There is none where they look like parts of one survey."""
    phases = {file.phase for file in files}
    if 2 in phases and 1 not in phases and files[0].phase != 2:
        return tuple(file.name for file in files if file.phase == 2)
    if phases != {0} or len(files) == 2 or _look_like_days(files):
        return tuple(file.name for file in files[1:] if file.phase != 1)
    return ()


def _look_like_days(files: Sequence[AddedFile]) -> bool:
    stems = [PurePath(file.name).stem for file in files]
    if len(files) > _MOST_DAYS:
        return False
    if all(map(_TIME.search, stems)):
        return True
    if all(map(_PLACE.search, stems)) or all(map(_YEAR.fullmatch, stems)):
        return False
    spans = [file.days for file in files if file.days]
    if len(spans) == len(files):
        return all(
            before[0] < after[0] and dt.timedelta(0) <= after[0] - before[1] <= _LONGEST_BREAK
            for before, after in pairwise(spans)
        )
    return len({re.sub(r"[\d\W_]+", "", stem) for stem in stems}) == 1
