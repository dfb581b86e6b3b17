"""One of a survey's files, read by itself: what it says of its own part, and its sightings in a form to compare."""

from collections import Counter
from contextlib import suppress
from dataclasses import replace
from functools import cached_property

import numpy as np
import pandas as pd
import pyarrow.compute as pc
from pandas.util import hash_array

from survey_app.model.survey import Ints, SurveyError, Undecided
from survey_app.options import Options
from survey_app.reading.apply.records.ledger import Entries
from survey_app.reading.apply.records.ordering import looks_sorted
from survey_app.reading.apply.table_values import table_values
from survey_app.reading.cells.sources import Source
from survey_app.reading.guess.sheets.choosing import TableChooser
from survey_app.reading.guess.sheets.close_calls import DOUBTFUL_READING
from survey_app.reading.tables.chosen_table import ChosenTable
from survey_app.reading.tables.table import Field

# The choices that say how a file is laid out. Filters and corrections are not among them, so they move no file.
_OF_A_FILE = (
    *("encoding", "delimiter", "sheet", "pool_sheet", "follow_up_sheet", "header_row", "layout", "incidence"),
    *("species", "more_species", "count", "date", "time", "role", "for_file", "day_first"),
    *("phase", "first_phase", "first_column", "follow_up_column"),
)

# Where this share of the counts are above 1, two lists seldom agree by chance.
_VARIED_COUNTS = 0.2
# A log is first sought by a few runs of this many records.
_RUN = 4
_MINUTE = 60

Span = tuple[np.datetime64, np.datetime64]


def choices_for_a_file(options: Options) -> Options:
    return Options(**{name: getattr(options, name) for name in _OF_A_FILE})


class LoneFile:
    """`chooser` holds this file alone. Where the user's `choices` were made for another file, the reader guesses.

    `refusal` says why it cannot be read, if it cannot. One that only awaits an answer can be, if it shows species.
    """

    def __init__(self, source: Source, chooser: TableChooser, choices: Options) -> None:
        self.source, self.name, self.refusal = source, source.name, ""
        self.tables: list[ChosenTable] = []
        self._values: list[Entries] = []
        try:
            try:
                self.tables = chooser.choose(choices)
            except SurveyError:
                choices = Options(day_first=choices.day_first)
                self.tables = chooser.choose(choices)
            self._values = table_values(self.tables, choices)
        except SurveyError as refusal:
            if not isinstance(refusal, Undecided) or refusal.question.code == DOUBTFUL_READING:
                self.refusal = str(refusal)
        self._choices = choices
        self.filled = [table for table in map(TableRecords, self._values) if table.size]
        self.size = sum(table.size for table in self.filled)
        # Whether the day comes before the month, as far as the file's own dates settle it.
        self.date_orders = {values.day_first for values in self._values if values.day_first is not None}

    def span(self, day_first: bool) -> Span | None:
        """The first and the last day. `day_first` applies to dates that read both ways."""
        tables = self._values
        if not day_first and any(values.ambiguous_date for values in tables):
            with suppress(SurveyError):
                tables = table_values(self.tables, replace(self._choices, day_first=False))
        ends = []
        for values in tables:
            days = values.days[~np.isnat(values.days) & ~values.gone]
            if len(days):
                ends += [days.min(), days.max()]
        return (min(ends), max(ends)) if ends else None

    @cached_property
    def sightings(self) -> pd.DataFrame:
        """Those of all its tables, by phase and then as filed."""
        frames = [pd.DataFrame(table.columns | {"phase": table.phases}) for table in self.filled]
        frames = frames or [pd.DataFrame(columns=["species", "count", "phase"])]
        return pd.concat(frames, ignore_index=True).sort_values("phase", kind="stable")

    @property
    def only_site(self) -> int | None:
        """A number for the site, if the file has a column of them that names just one."""
        if self.filled and all("site" in table.columns for table in self.filled):
            sites = self.sightings["site"].unique()
            return int(sites[0]) if len(sites) == 1 else None
        return None

    @cached_property
    def own_phases(self) -> set[int]:
        """The phases that the file names. A column that says "wet season" throughout names none."""
        if not any(chosen.phase or chosen.roles.phase for chosen in self.tables):
            return set()
        phases = set(self.sightings["phase"]) - {0}
        notices = [notice.code for values in self._values for notice in values.notices]
        return set() if len(phases) == 1 and "guessed_phases" in notices else phases


class TableRecords:
    """A table's sightings in a form that another file's can be compared with, whatever its headers and formats.

    `columns` has each one's species and count, with its day, minute and site where the table gives them.
    They are in the file's order, and a name is a number for its letters.
    """

    def __init__(self, entries: Entries) -> None:
        self.entries, self.chosen, self.file = entries, entries.chosen, entries.chosen.file
        self._seen = np.flatnonzero(entries.live & (entries.count > 0))
        self.size = len(self._seen)
        self._of_all = {"species": _letters(entries, entries.species), "count": entries.count.astype(float)}
        if not entries.ambiguous_date and not np.isnat(entries.days[self._seen]).any():
            self._of_all["day"] = entries.days.astype(np.int64)
        if not np.isnan(entries.seconds[self._seen]).any():
            self._of_all["minute"] = entries.seconds // _MINUTE
        if entries.site:
            self._of_all["site"] = _letters(entries, entries.site)
        self.columns = {name: values[self._seen] for name, values in self._of_all.items()}
        self.phases = np.where(self.chosen.phase, self.chosen.phase, entries.phase[self._seen])
        self._hashes: dict[tuple[str, ...], np.ndarray] = {}

    def hashes(self, *names: str) -> np.ndarray:
        """A number for what each sighting has in these columns."""
        if names not in self._hashes:
            hashes = np.zeros(self.size, np.uint64)
            for name in names:
                hashes = hash_array(hashes + hash_array(self.columns[name]))
            self._hashes[names] = hashes
        return self._hashes[names]

    def hashes_beside(self, other: "TableRecords") -> np.ndarray:
        """By all the columns that the two tables have."""
        return self.hashes(*(name for name in self.columns if name in other.columns))

    @cached_property
    def days(self) -> Counter[int]:
        """The number of sightings on each day. Empty unless all are dated, in a way that reads as one day only."""
        return Counter(self.columns["day"].tolist() if "day" in self.columns else [])

    @cached_property
    def runs(self) -> np.ndarray:
        """A number for each run of sightings, whatever their order within it, and last one for them all."""
        hashes = self.hashes("species", "count")
        runs = np.lib.stride_tricks.sliding_window_view(hashes, min(_RUN, self.size)).sum(axis=1)
        return np.append(runs, hashes.sum())

    @cached_property
    def landmarks(self) -> np.ndarray:
        """Of the `runs`, the first, the middle, the last and the whole."""
        return self.runs[[0, (len(self.runs) - 1) // 2, -2, -1]]

    @cached_property
    def is_varied(self) -> bool:
        """Whether the records say more than who was there, so that another site would hardly have the same."""
        return "minute" in self.columns or bool((self.columns["count"] > 1).mean() >= _VARIED_COUNTS)

    @cached_property
    def is_sorted(self) -> bool:
        species, names = pd.factorize(self.columns["species"])
        return len(names) < self.size and looks_sorted(species, np.zeros_like(species))

    @cached_property
    def is_in_order(self) -> bool:
        """Whether the rows are a log in order of sighting, which is not the same twice by chance."""
        names_recur = len(np.unique(self.columns["species"])) < self.size
        return self.chosen.roles.layout == "log" and names_recur and not self.is_sorted

    def cells(self, sightings: Ints, dated: bool) -> Ints:
        """The addresses of these sightings and of the absences among them, which would otherwise make empty units."""
        seen, positions = self._seen[sightings], np.arange(self.entries.size)
        among = (positions > seen.min()) & (positions < seen.max())
        if dated or self.chosen.roles.is_matrix:
            samples = self._of_all.get("day" if dated else "site", np.zeros_like(positions))
            among = np.isin(samples, samples[seen])
        among[self._seen] = False
        return self.entries.addresses[np.union1d(seen, positions[among & ~self.entries.gone])]


def _letters(entries: Entries, field: Field) -> np.ndarray:
    letters = pc.replace_substring_regex(pc.utf8_lower(field.values), r"[\s_]", "")
    return hash_array(letters.to_numpy(zero_copy_only=False), categorize=False)[entries.of(field)]
