"""Files whose sightings another file holds: a copy, a log before it grew, or a survey before it was taken on."""

from collections.abc import Sequence
from dataclasses import replace

import pandas as pd

from survey_app.options import OF_A_SHEET, Options
from survey_app.reading.guess.parts import likely_phases
from survey_app.reading.guess.parts.file_parts import FileParts
from survey_app.reading.guess.parts.lone_file import LoneFile
from survey_app.reading.guess.parts.repeats import Repeat

# Two samples with fewer sightings than this may have the same counts by chance.
_FEWEST_SIGHTINGS = 5


class Versions:
    """Sets aside the copies, and the files that a later version of the whole survey holds. The rest are `kept`."""

    def __init__(self, files: Sequence[LoneFile], repeats: Sequence[Repeat], options: Options) -> None:
        self._files, self._options = {file.name: file for file in files}, options
        self._held_by: dict[str, str] = {}
        self._corrected: dict[str, str] = {}  # each file, with the last of its copies that differ from it
        self._within: list[tuple[str, str]] = []  # each file that is wholly in another, with that other
        by_pair: dict[tuple[str, str], list[Repeat]] = {}
        for repeat in repeats:
            if repeat.whole:
                by_pair.setdefault((repeat.original.file, repeat.table.file), []).append(repeat)
        for (original, holder), of_pair in by_pair.items():
            self._note_pair(original, holder, of_pair)
        self._set_aside_earlier_surveys()

    @property
    def kept(self) -> list[LoneFile]:
        return [file for name, file in self._files.items() if name not in self._held_by]

    @property
    def growth(self) -> likely_phases.Growth:
        return [pair for pair in self._within if self._held_by.keys().isdisjoint(pair)]

    def holder(self, name: str) -> str:
        """The kept file that has this one's sightings."""
        while name in self._held_by:
            name = self._held_by[name]
        return name

    def _note_pair(self, original: str, holder: str, repeats: list[Repeat]) -> None:
        tables = len(self._files[original].filled)
        if len({repeat.original for repeat in repeats}) < tables:
            return
        self._within.append((original, holder))
        if tables == len(self._files[holder].filled) and all(repeat.copy for repeat in repeats):
            if self.holder(original) != holder:
                self._held_by.setdefault(holder, self.holder(original))
            if self._held_by.get(holder) == original and any(repeat.changed for repeat in repeats):
                self._corrected[original] = holder

    def _set_aside_earlier_surveys(self) -> None:
        """A file that names its first sample is the survey so far, as a field workbook or an updated tally is.

        Of two such, the later is the one with more records or, failing that, more sightings.
        """
        surveys = [file for file in self.kept if 1 in file.own_phases and file.name not in self._options.keep_repeats]
        growth = self.growth
        waiting = likely_phases.in_order(self.kept, growth) if surveys else []
        for newer in sorted(surveys, key=lambda file: (file.size, file.sightings["count"].sum()))[::-1]:
            if newer.name in self._held_by:
                continue
            waiting = [file for file in waiting if file is not newer and file.name not in self._held_by]
            made_from = {digest for chosen in newer.tables for digest in chosen.made_from}
            opening = _opening_files(newer, [file for file in waiting if 1 not in file.own_phases])
            for file in waiting:
                if (file.name, newer.name) in growth:
                    is_held = not is_corrected_by_the_user(file.name, self._options)
                else:
                    is_held = file.source.digest in made_from or file in opening or _is_earlier_tally(file, newer)
                if is_held:
                    self._held_by[file.name] = newer.name

    def latest(self, parts: FileParts) -> FileParts:
        """A corrected copy takes its original's part, and within a phase a log takes the place of a shorter one."""
        names, follow_up = list(parts.counted), set(parts.follow_up)
        for original, corrected in self._corrected.items():
            if original in names:
                names[names.index(original)] = self._held_by[original] = corrected
                del self._held_by[corrected]
                if original in follow_up:
                    follow_up.add(corrected)
        for shorter, longer in self.growth:
            if (shorter in follow_up) == (longer in follow_up) and not is_corrected_by_the_user(shorter, self._options):
                self._held_by[shorter] = longer
        names = [name for name in names if name not in self._held_by]
        return replace(
            parts,
            counted=names,
            follow_up=[name for name in names if name in follow_up],
            guessed=parts.guessed and len(names) > 1,
            held_by={name: self.holder(name) for name in self._held_by},
        )


def is_corrected_by_the_user(name: str, options: Options) -> bool:
    """Their corrections are of that file's rows, and would be lost with it."""
    return any(reference.startswith(f"{name}!") for option in OF_A_SHEET for reference in getattr(options, option))


def _same_counts(*samples: pd.DataFrame) -> bool:
    ours, theirs = (rows[rows["count"] > 0].groupby("species")["count"].sum().to_dict() for rows in samples)
    return sum(ours.values()) >= _FEWEST_SIGHTINGS and ours == theirs


def _first_sample(file: LoneFile) -> pd.DataFrame:
    return file.sightings[file.sightings["phase"] == 1]


def _is_earlier_tally(file: LoneFile, newer: LoneFile) -> bool:
    """A tally keeps no rows from day to day, so its first sample alone shows that it is of the same survey."""
    is_tally = not file.sightings.duplicated(["species", "phase"]).any()
    return 1 in file.own_phases and is_tally and _same_counts(_first_sample(file), _first_sample(newer))


def _opening_files(newer: LoneFile, days: Sequence[LoneFile]) -> list[LoneFile]:
    """The files whose sightings, one file after another, make up the first sample and the start of the follow-up."""
    counts = newer.sightings["count"]
    before, n = counts.cumsum() - counts, _first_sample(newer)["count"].sum()

    def opens_with(files: Sequence[LoneFile]) -> bool:
        records = pd.concat([file.sightings for file in files])
        size = records["count"].sum()
        return size >= n and _same_counts(records, newer.sightings.assign(count=(size - before).clip(0, counts)))

    for number in range(len(days), 0, -1):
        if opens_with(days[:number]):
            return list(days[:number])
    return [file for file in days if opens_with([file])]
