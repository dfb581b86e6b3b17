"""One of a survey's files, read by itself, for what it says of its own part."""

from contextlib import suppress
from dataclasses import replace
from functools import cached_property

import numpy as np
import pandas as pd

from survey_app.model.survey import SurveyError, Undecided
from survey_app.options import Options
from survey_app.reading.apply.records.ledger import Entries
from survey_app.reading.apply.table_values import table_values
from survey_app.reading.cells.sources import Source
from survey_app.reading.guess.parts.table_records import TableRecords
from survey_app.reading.guess.sheets.choosing import TableChooser
from survey_app.reading.guess.sheets.close_calls import DOUBTFUL_READING
from survey_app.reading.tables.chosen_table import ChosenTable

# The choices that say how a file is laid out. Filters and corrections are not among them, so they move no file.
_OF_A_FILE = (
    *("encoding", "delimiter", "sheet", "pool_sheet", "follow_up_sheet", "header_row", "layout", "incidence"),
    *("species", "more_species", "count", "date", "time", "role", "for_file", "day_first"),
    *("phase", "first_phase", "first_column", "follow_up_column"),
)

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
