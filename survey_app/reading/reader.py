"""The reader's stages, run in order and remembered, so that a changed setting repeats only the stages after it."""

from collections.abc import Callable, Hashable, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import Any, TypeVar

from survey_app.model.survey import Question, Survey, SurveyError, Undecided
from survey_app.options import Options, Stage
from survey_app.phrases import quoted_list
from survey_app.reading.apply.sightings import Sightings
from survey_app.reading.apply.splitting import split
from survey_app.reading.cells.cell_references import Place
from survey_app.reading.cells.corrections import Files, corrected
from survey_app.reading.cells.sources import Sheet, Source
from survey_app.reading.choices.fitting import fit, unfit_notices, with_workbook_choices
from survey_app.reading.collecting import read_sightings
from survey_app.reading.guess.either_order import as_filed, survey_either_way
from survey_app.reading.guess.groupings import Grouping, rank_groupings
from survey_app.reading.guess.joins.table_purposes import TablePurposes
from survey_app.reading.guess.parts.file_parts import FileParts
from survey_app.reading.guess.parts.lone_file import LoneFile, choices_for_a_file
from survey_app.reading.guess.parts.settling import settle
from survey_app.reading.opening import open_files
from survey_app.reading.questions import as_warning, with_other_readings, worth_asking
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

    def _stage(self, stage: str, inputs: Hashable, run: Callable[[], T], keep: int = _KEPT) -> T:
        """What `run` gives, remembered for the last `keep` different inputs."""
        results = self._remembered.setdefault(stage, {})
        if inputs not in results:
            try:
                results[inputs] = run()
            except MemoryError:
                message = f"{self.sources[0].name} is too large for this computer's memory. Split it."
                raise SurveyError(message) from None
            if len(results) > keep:
                del results[next(iter(results))]
        return results[inputs]

    def _opened(self, options: Options) -> tuple[Files, dict[str, str]]:
        inputs = options.encoding, options.delimiter
        return self._stage("opened", inputs, partial(open_files, self.sources, self.uploaded, *inputs), keep=1)

    def originals(self, options: Options) -> dict[Place, Sheet]:
        """Every sheet, before any correction."""
        return {(file, sheet.name): sheet for file, sheets in self._opened(options)[0] for sheet in sheets}

    def purposes(self, options: Options) -> TablePurposes:
        """Its `files` have the user's corrections."""
        files, inputs = self._opened(options)[0], (options.encoding, options.delimiter, options.set_cell)
        return self._stage("purposes", inputs, lambda: TablePurposes(corrected(files, options.set_cell)), keep=1)

    def parts(self, options: Options) -> FileParts:
        """Which files count, in what order, and which are the follow-up."""
        inputs: Hashable = options.up_to(Stage.LAYOUT)
        if len(self.sources) > 1:
            inputs = inputs, choices_for_a_file(options), "file" in options.by, options.is_split
        return self._stage("parts", inputs, partial(self._settle, options))

    def _settle(self, options: Options) -> FileParts:
        names, (files, unread) = tuple(self._survey_files(options)), self._opened(options)
        sources = {source.name: source for source in self.sources}
        if options.follow_up_files and not set(options.follow_up_files) < set(sources):
            raise SurveyError(
                f"The follow-up is {quoted_list(options.follow_up_files)}, but the survey's files are "
                f"{quoted_list(sources)}. Give at least one file for each phase (--follow-up)."
            )
        if len(names) == 1:
            return FileParts(list(names), unread=unread)
        choices, chooser = choices_for_a_file(options), self.purposes(options).chooser

        def read_alone() -> list[LoneFile]:
            return [LoneFile(sources[file[0]], chooser.among([file]), choices) for file in files if file[0] in names]

        lone_files = self._stage("lone files", (names, choices), read_alone, keep=1)
        if self.uploaded and not all(file.refusal for file in lone_files):
            unread = unread | {file.name: file.refusal for file in lone_files if file.refusal}
        parts = settle([file for file in lone_files if file.name not in unread], options, self.uploaded)
        return replace(parts, unread=unread)

    def _survey_files(self, options: Options) -> dict[str, list[Sheet]]:
        early = options.up_to(Stage.LAYOUT)
        return self._stage("survey files", early, lambda: dict(self.purposes(early).survey_files(early)))

    def tables(self, options: Options) -> list[ChosenTable]:
        """The tables that hold the survey, with any tables of sites and species joined to them."""
        parts = self.parts(options)

        def choose() -> list[ChosenTable]:
            sheets, early = self._survey_files(options), parts.stated_in(options).up_to(Stage.LAYOUT)
            files = [(name, sheets[name]) for name in parts.counted]
            tables = []
            for chosen in self.purposes(options).survey_tables(files, parts.left_out, early):
                if options.no_phases:
                    chosen = replace(chosen, phase=0, roles=replace(chosen.roles, phase=None))
                repeated, mended = parts.repeated.get(chosen.place), parts.mended.get(chosen.place)
                tables.append(replace(chosen, repeated=repeated, first_sample=mended))
            return tables

        return self._stage("tables", parts, choose)

    def _collect(self, options: Options, prefer_day_first: bool = True) -> Sightings:
        stated = self.parts(options).stated_in(options)
        return read_sightings(self.tables(options), stated, list(self.originals(options)), prefer_day_first)

    def _sightings(self, options: Options, prefer_day_first: bool) -> Sightings:
        # Rows without a date are treated otherwise once there is a split. Moving the split changes nothing here.
        splits = bool(options.first), bool(options.split_date)
        inputs = options.up_to(Stage.SELECTION), self.parts(options), splits, prefer_day_first
        return self._stage("sightings", inputs, partial(self._collect, options, prefer_day_first))

    def sightings(self, options: Options) -> Sightings:
        sightings = self._sightings(options, prefer_day_first=True)
        if not sightings.ambiguous_date:
            return sightings
        return as_filed(partial(self._sightings, options)) or sightings

    def groupings(self, options: Options) -> list[Grouping]:
        """What the survey could be grouped by, the likeliest first."""
        plain = _ungrouped(options)
        stated = self.parts(plain).stated_in(plain)
        return self._stage("groupings", plain, lambda: rank_groupings(self.tables(plain), stated))

    def fitted(self, options: Options) -> Options:
        """The options with their saved choices applied, as far as those fit these files."""
        with suppress(SurveyError):  # reading the files will say what is wrong
            options = with_workbook_choices(self._opened(options)[0], options)
        return self._stage("fitted", options, partial(fit, self, options)) if options.saved else options

    def questions(self, options: Options) -> list[Question]:
        """The close calls whose answers would change the survey."""
        asked, now = options.up_to(Stage.SELECTION), self.sightings(options)
        return self._stage("questions", asked, partial(worth_asking, self.tables(options), now, asked, self._collect))

    def survey(self, options: Options) -> Survey:
        try:
            sightings = self.sightings(options)
        except Undecided as refusal:
            refusal.question = with_other_readings(refusal.question, self.tables(options))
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
        parts, tables, sightings = self.parts(options), self.tables(options), self.sightings(options)
        questions = [*parts.questions, *self.questions(options)]
        notices = (*unfit, *map(as_warning, questions), *parts.notices, *survey.notices)
        # To confirm a question's only answer would just silence its warning.
        asked = [question for question in questions if len(question.answers) > 1]
        survey = replace(survey, questions=(*asked, *survey.questions), notices=notices)
        sources = {source.name: source for source in self.sources if source.name not in parts.left_out}
        in_use = [sources[name] for name in dict.fromkeys([*parts.counted, *sources])]
        rivals = self._stage("other units", sightings, partial(self._by_other_units, sightings, options), keep=1)
        return Reading(in_use, parts.stated_in(options), tables, sightings, survey, self.originals(options), rivals)

    def _by_other_units(self, sightings: Sightings, options: Options) -> dict[tuple[str, ...], Survey]:
        """The whole survey, with no groups or split, under each close rival for its sample unit."""
        surveys = {}
        for columns in sightings.unit_rivals:
            rival = replace(_ungrouped(options), unit=columns)
            with suppress(SurveyError):
                surveys[columns] = split(self._collect(rival), rival)
        return surveys


def _ungrouped(options: Options) -> Options:
    """The same records with no groups or split. Files that were groups are pooled."""
    return replace(options.up_to(Stage.SELECTION), by=(), group=(), pool=options.pool or "file" in options.by)
