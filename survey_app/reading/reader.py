"""The reader's stages, run in order and remembered, so that a changed setting repeats only the stages after it."""

from collections.abc import Callable, Hashable, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import Any, TypeVar

from survey_app.model.survey import Notice, Question, Survey, SurveyError, Undecided
from survey_app.options import Options, Stage
from survey_app.phrases import quoted_list
from survey_app.reading.apply.sightings import Sightings
from survey_app.reading.apply.splitting import split
from survey_app.reading.cells.cell_references import Place
from survey_app.reading.cells.corrections import Files, corrected
from survey_app.reading.cells.sources import Sheet, Source
from survey_app.reading.choices.fitting import fit, unfit_notices
from survey_app.reading.choices.in_workbook import with_workbook_choices
from survey_app.reading.collecting import read_sightings
from survey_app.reading.guess.either_order import as_filed, survey_either_way
from survey_app.reading.guess.groupings import Grouping, rank_groupings
from survey_app.reading.guess.joins.table_purposes import TablePurposes
from survey_app.reading.guess.parts.file_parts import FileParts
from survey_app.reading.guess.parts.lone_file import LoneFile, choices_for_a_file
from survey_app.reading.guess.parts.settling import settle
from survey_app.reading.guess.sheets.choosing import TableChooser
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
from survey_app.reading.tables.chosen_table import ChosenTable

T = TypeVar("T")

# How many results of a stage are remembered, so that going back on a choice is quick.
_KEPT = 4


class Reader:
    """The files of one survey, to be read under any options.

    Files that were `uploaded` come in no order, and one that cannot be read does not stop the others.
    """

    def __init__(self, sources: Sequence[Source], uploaded: bool = False) -> None:
        self.sources, self.uploaded = sources, uploaded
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

    def _opened(self, options: Options) -> tuple[Files, dict[str, str]]:
        """The files that open, and why each other does not."""

        def open_all() -> tuple[Files, dict[str, str]]:
            files, refusals = [], {}
            for source in self.sources:
                try:
                    sheets = open_sheets(source, options.encoding, options.delimiter)
                    if self.uploaded and len(self.sources) > 1:
                        sheets = [sheet for sheet in sheets if sheet.grid]  # a damaged sheet fails when it is parsed
                    files.append((source.name, sheets))
                except SurveyError as refusal:
                    refusals[source.name] = str(refusal)
                    if not self.uploaded or len(refusals) == len(self.sources):
                        raise
            return files, refusals

        return self._stage("sheets", (options.encoding, options.delimiter), open_all)

    def originals(self, options: Options) -> Files:
        """Each file's sheets, before any correction."""
        return self._opened(options)[0]

    def places(self, options: Options) -> dict[Place, Sheet]:
        """The `originals`, by their file's name and their own."""
        return {(file, sheet.name): sheet for file, sheets in self.originals(options) for sheet in sheets}

    def sheets(self, options: Options) -> Files:
        """Each file's sheets, with the user's corrections."""
        inputs = options.encoding, options.delimiter, options.set_cell
        return self._stage("corrected", inputs, lambda: corrected(self.originals(options), options.set_cell))

    def chooser(self, options: Options) -> TableChooser:
        inputs = options.encoding, options.delimiter, options.set_cell
        return self._stage("chooser", inputs, lambda: TableChooser(self.sheets(options)))

    def parts(self, options: Options) -> FileParts:
        """Which files count, in what order, and which are the follow-up."""
        inputs: Hashable = options.up_to(Stage.LAYOUT)
        if len(self.sources) > 1:
            inputs = inputs, choices_for_a_file(options), "file" in options.by, options.is_split
        return self._stage("parts", inputs, lambda: self._settle(options), keep=_KEPT)

    def _settle(self, options: Options) -> FileParts:
        names = [file for file, _ in self._survey_files(options)]
        unread = self._opened(options)[1]
        given = [source.name for source in self.sources]
        if options.follow_up_files and not set(options.follow_up_files) < set(given):
            raise SurveyError(
                f"The follow-up is {quoted_list(options.follow_up_files)}, but the survey's files are "
                f"{quoted_list(given)}. Give at least one file for each phase (--follow-up)."
            )
        if len(names) == 1:
            return FileParts(names, unread=unread)
        files = self._lone_files(tuple(names), options)
        if self.uploaded and not all(file.refusal for file in files):
            unread = unread | {file.name: file.refusal for file in files if file.refusal}
        parts = settle([file for file in files if file.name not in unread], options, self.uploaded)
        return replace(parts, unread=unread)

    def _lone_files(self, names: tuple[str, ...], options: Options) -> list[LoneFile]:
        choices, sources = choices_for_a_file(options), {source.name: source for source in self.sources}

        def read_alone() -> list[LoneFile]:
            chooser, sheets = self.chooser(options), dict(self.originals(options))
            return [LoneFile(sources[name], chooser.among([(name, sheets[name])]), choices) for name in names]

        return self._stage("lone files", (names, choices), read_alone)

    def _survey_files(self, options: Options) -> Files:
        early = options.up_to(Stage.LAYOUT)
        return self._stage("survey files", early, lambda: self._purposes(early).survey_files(early), keep=_KEPT)

    def tables(self, options: Options) -> list[ChosenTable]:
        """The tables that hold the survey, with any tables of sites and species joined to them."""
        parts = self.parts(options)
        early = parts.stated_in(options).up_to(Stage.LAYOUT)

        def choose() -> list[ChosenTable]:
            sheets = dict(self._survey_files(options))
            files = [(name, sheets[name]) for name in parts.counted]
            tables = []
            for chosen in self._purposes(options).survey_tables(files, parts.left_out, early):
                if options.no_phases:
                    chosen = replace(chosen, phase=0, roles=replace(chosen.roles, phase=None))
                place = chosen.file, chosen.sheet.name
                tables.append(replace(chosen, repeated=parts.repeated.get(place), first_sample=parts.mended.get(place)))
            return tables

        return self._stage("tables", parts, choose, keep=_KEPT)

    def _collect(self, options: Options, prefer_day_first: bool = True) -> Sightings:
        places = list(self.places(options))
        return read_sightings(self.tables(options), self.parts(options).stated_in(options), places, prefer_day_first)

    def _close_calls(self, options: Options) -> list[Question]:
        return [question for chosen in self.tables(options) for question in chosen.questions]

    def _purposes(self, options: Options) -> TablePurposes:
        chooser = self.chooser(options)
        return self._stage("purposes", chooser, lambda: TablePurposes(chooser))

    def sightings(self, options: Options) -> Sightings:
        sightings = self._sightings(options, prefer_day_first=True)
        if not sightings.ambiguous_date:
            return sightings
        return as_filed(partial(self._sightings, options)) or sightings

    def _sightings(self, options: Options, prefer_day_first: bool) -> Sightings:
        # Rows without a date are treated otherwise once there is a split. Moving the split changes nothing here.
        inputs = (
            options.up_to(Stage.SELECTION),
            self.parts(options),
            bool(options.first),
            bool(options.split_date),
            prefer_day_first,
        )
        return self._stage("sightings", inputs, lambda: self._collect(options, prefer_day_first), keep=_KEPT)

    def groupings(self, options: Options) -> list[Grouping]:
        """What the survey could be grouped by, the likeliest first."""
        plain = _ungrouped(options)
        stated = self.parts(plain).stated_in(plain)
        return self._stage("groupings", plain, lambda: rank_groupings(self.tables(plain), stated), keep=_KEPT)

    def fitted(self, options: Options) -> Options:
        """The options with their saved choices applied, as far as those fit these files."""
        with suppress(SurveyError):  # reading the files will say what is wrong
            options = with_workbook_choices(self.originals(options), options)
        return self._stage("fitted", options, lambda: fit(self, options), keep=_KEPT) if options.saved else options

    def survey(self, options: Options) -> Survey:
        try:
            sightings = self.sightings(options)
        except Undecided as refusal:
            refusal.question = with_other_readings(refusal.question, self._close_calls(options))
            raise
        if sightings.ambiguous_date:
            return survey_either_way(partial(self._sightings, options), options)
        return split(sightings, options)

    def read(self, options: Options) -> Reading:
        options = self.fitted(options)
        unfit = unfit_notices(options)
        try:
            survey = self.survey(options)
        except SurveyError as refusal:  # a choice that was skipped may be the cause
            refusal.args = (" ".join([str(refusal), *(notice.message for notice in unfit)]),)
            raise
        parts = self.parts(options)
        questions = [*parts.questions, *self.questions(options)]
        notices = (Notice(question.code, as_warning(question), warning=True) for question in questions)
        asked = (*with_a_choice(questions), *survey.questions)
        survey = replace(survey, questions=asked, notices=(*unfit, *notices, *parts.notices, *survey.notices))
        tables, sightings = self.tables(options), self.sightings(options)
        return Reading(
            self._in_use(parts),
            parts.stated_in(options),
            tables,
            sightings,
            survey,
            self.originals(options),
            self._stage("other units", sightings, lambda: self._by_other_units(sightings, options)),
        )

    def _in_use(self, parts: FileParts) -> list[Source]:
        """The counted files in order, and then those that describe their sites or species."""
        sources = {source.name: source for source in self.sources if source.name not in parts.left_out}
        return [sources[name] for name in dict.fromkeys([*parts.counted, *sources])]

    def _by_other_units(self, sightings: Sightings, options: Options) -> dict[tuple[str, ...], Survey]:
        """The whole survey, with no groups or split, under each close rival for its sample unit."""
        surveys = {}
        for columns in sightings.unit_rivals:
            rival = replace(_ungrouped(options), unit=columns)
            with suppress(SurveyError):
                surveys[columns] = split(self._collect(rival), rival)
        return surveys

    def questions(self, options: Options) -> list[Question]:
        """The close calls whose answers would change the survey."""
        asked = options.up_to(Stage.SELECTION)

        def outcome(choices: Mapping[str, Any]) -> Outcome:
            return outcome_of(self._collect(asked.answered(choices)))

        def try_answers() -> list[Question]:
            if not (close_calls := self._close_calls(options)):
                return []
            now = outcome_of(self.sightings(options))
            tried = (worth_asking(question, now, outcome) for question in close_calls)
            return [question for question in tried if question]

        return self._stage("questions", asked, try_answers, keep=_KEPT)


def _ungrouped(options: Options) -> Options:
    """The same records with no groups or split. Files that were groups are pooled."""
    return replace(options.up_to(Stage.SELECTION), by=(), group=(), pool=options.pool or "file" in options.by)
