"""The reader's stages, run in order and remembered, so that a changed setting repeats only the stages after it."""

from collections.abc import Callable, Hashable, Mapping, Sequence
from dataclasses import replace
from typing import Any, TypeVar

import numpy as np

from survey_app.options import Options, Stage
from survey_app.reading.choices.fitting import fit, unfit_notices
from survey_app.reading.design.sightings import Sightings, collect
from survey_app.reading.design.splitting import split
from survey_app.reading.design.table_purposes import TablePurposes
from survey_app.reading.files.corrections import Files, corrected
from survey_app.reading.files.sources import Source
from survey_app.reading.groupings.ranking import Grouping, rank_groupings
from survey_app.reading.layout.sheets.choosing import TableChooser
from survey_app.reading.layout.sheets.chosen_table import ChosenTable
from survey_app.reading.opening import open_sheets
from survey_app.reading.questions import (
    Outcome,
    as_warning,
    outcome_of,
    with_a_choice,
    with_other_readings,
    worth_asking,
)
from survey_app.reading.reading import Reading
from survey_app.survey import Answer, Notice, Question, Survey, SurveyError, Undecided

T = TypeVar("T")

# How many results of a stage are remembered, so that going back on a choice is quick.
_KEPT = 4


class Reader:
    """The files of one survey, to be read under any options."""

    def __init__(self, sources: Sequence[Source]) -> None:
        self.sources = sources
        self._remembered: dict[str, dict[Hashable, Any]] = {}

    def _stage(self, stage: str, inputs: Hashable, run: Callable[[], T], keep: int = 1) -> T:
        """What `run` gives, remembered for the last `keep` different inputs."""
        results = self._remembered.setdefault(stage, {})
        if inputs not in results:
            try:
                result = run()
            except MemoryError:
                raise SurveyError(
                    f"{self.sources[0].name} is too large for this computer's memory. Split it."
                ) from None
            if len(results) >= keep:
                del results[next(iter(results))]
            results[inputs] = result
        return results[inputs]

    def originals(self, options: Options) -> Files:
        """Each file's sheets, before any correction."""
        text = options.encoding, options.delimiter
        return self._stage(
            "sheets", text, lambda: [(source.name, open_sheets(source, *text)) for source in self.sources]
        )

    def sheets(self, options: Options) -> Files:
        """Each file's sheets, with the user's corrections."""
        inputs = options.encoding, options.delimiter, options.set_cell
        return self._stage("corrected", inputs, lambda: corrected(self.originals(options), options.set_cell))

    def chooser(self, options: Options) -> TableChooser:
        inputs = options.encoding, options.delimiter, options.set_cell
        return self._stage("chooser", inputs, lambda: TableChooser(self.sheets(options)))

    def tables(self, options: Options) -> list[ChosenTable]:
        """The tables that hold the survey, with any tables of sites and species joined to them."""
        early = replace(options.up_to(Stage.LAYOUT), pool=options.pool or "file" in options.by)
        return self._stage("tables", early, lambda: self._purposes(options).survey_tables(early), keep=_KEPT)

    def _close_calls(self, options: Options) -> list[Question]:
        return [question for chosen in self.tables(options) for question in chosen.questions]

    def _purposes(self, options: Options) -> TablePurposes:
        chooser = self.chooser(options)
        return self._stage("purposes", chooser, lambda: TablePurposes(chooser))

    def describing_files(self, options: Options) -> set[str]:
        """The files that look like tables of the others' sites or species. Empty if some file cannot be opened."""
        try:
            return self._purposes(options).describing_files(self.sheets(options), options)
        except SurveyError:
            return set()

    def sightings(self, options: Options, prefer_day_first: bool = True) -> Sightings:
        # Rows without a date are treated otherwise once there is a split. Moving the split changes nothing here.
        inputs = (
            options.up_to(Stage.SELECTION),
            bool(options.first),
            bool(options.split_date),
            prefer_day_first,
        )
        return self._stage(
            "sightings", inputs, lambda: collect(self.tables(options), options, prefer_day_first), keep=_KEPT
        )

    def groupings(self, options: Options) -> list[Grouping]:
        """What the survey could be grouped by, the likeliest first."""
        plain = _ungrouped(options)
        return self._stage("groupings", plain, lambda: rank_groupings(self.tables(plain), plain), keep=_KEPT)

    def fitted(self, options: Options) -> Options:
        """The options with their saved choices applied, as far as those fit these files."""
        return self._stage("fitted", options, lambda: fit(self, options), keep=_KEPT) if options.saved else options

    def survey(self, options: Options) -> Survey:
        try:
            sightings = self.sightings(options)
        except Undecided as refusal:
            refusal.question = with_other_readings(refusal.question, self._close_calls(options))
            raise
        return self._unambiguous(options) if sightings.ambiguous_date else split(sightings, options)

    def read(self, options: Options) -> Reading:
        options = self.fitted(options)
        unfit = unfit_notices(options)
        try:
            survey = self.survey(options)
        except SurveyError as refusal:  # a choice that was skipped may be the cause
            refusal.args = (" ".join([str(refusal), *(notice.message for notice in unfit)]),)
            raise
        questions = self.questions(options)
        notices = (Notice(question.code, as_warning(question), warning=True) for question in questions)
        asked = (*with_a_choice(questions), *survey.questions)
        survey = replace(survey, questions=asked, notices=(*unfit, *notices, *survey.notices))
        tables, sightings = self.tables(options), self.sightings(options)
        return Reading(self.sources, options, tables, sightings, survey, self.originals(options), self.try_out)

    def try_out(self, options: Options) -> Survey:
        """The whole survey, with no groups or split. It is not remembered, so it displaces no result in use."""
        options = _ungrouped(options)
        return split(collect(self.tables(options), options), options)

    def questions(self, options: Options) -> list[Question]:
        """The close calls whose answers would change the survey."""
        asked = options.up_to(Stage.SELECTION)

        def outcome(choices: Mapping[str, Any]) -> Outcome:
            answered = asked.answered(choices)
            return outcome_of(collect(self.tables(answered), answered))

        def try_answers() -> list[Question]:
            if not (close_calls := self._close_calls(options)):
                return []
            now = outcome_of(self.sightings(options))
            tried = (worth_asking(question, now, outcome) for question in close_calls)
            return [question for question in tried if question]

        return self._stage("questions", asked, try_answers, keep=_KEPT)

    def _unambiguous(self, options: Options) -> Survey:
        """Read the dates both ways, and refuse only if the results differ."""
        results: list[Survey | SurveyError] = []
        for day_first in (True, False):
            try:
                results.append(split(self.sightings(options, day_first), options))
            except SurveyError as error:
                results.append(error)
        by_day, by_month = results
        if isinstance(by_day, SurveyError) and isinstance(by_month, SurveyError):
            raise by_day
        cell = self.sightings(options).ambiguous_date
        if isinstance(by_day, SurveyError) or isinstance(by_month, SurveyError) or not _same_result(by_day, by_month):
            answers = (
                Answer("Day first: 03/07 is 3 July", {"day_first": True}),
                Answer("Month first: 03/07 is 7 March", {"day_first": False}),
            )
            raise Undecided(
                f"{cell} reads both day-first and month-first, and the result depends on which. Say whether the day "
                "or the month comes first (--day-first, --month-first).",
                Question("ambiguous_dates", "Does the day or the month come first?", answers),
            )
        message = f"{cell} reads both day-first and month-first. The estimates are the same; it was read day-first."
        return replace(by_day, notices=(*by_day.notices, Notice("ambiguous_dates", message)))


def _ungrouped(options: Options) -> Options:
    """The same records with no groups or split. Files that were groups are pooled."""
    return replace(options.up_to(Stage.SELECTION), by=(), group=(), pool=options.pool or "file" in options.by)


def _same_result(survey: Survey, other: Survey) -> bool:
    """Whether two surveys give the same estimates. Their order counts only where some estimate uses it."""
    if survey.groups or other.groups:
        same = list(survey.groups) == list(other.groups)
        return same and all(map(_same_result, survey.groups.values(), other.groups.values()))
    same_counts = dict(survey.first) == dict(other.first) and dict(survey.follow_up) == dict(other.follow_up)
    if not same_counts or survey.ran_on != other.ran_on:
        return False
    if survey.by_units and survey.units and other.units:
        return np.array_equal(survey.units.species, other.units.species) and survey.first_units == other.first_units
    if not survey.follow_up.size or not (survey.follow_up.ordered or other.follow_up.ordered):
        return True
    mine, theirs = (np.append(compared.pooled.species, compared.pooled.counts) for compared in (survey, other))
    return survey.pooled.ordered == other.pooled.ordered and np.array_equal(mine, theirs)
