"""Which sheets of the files hold the survey, and under which reading."""

from contextlib import nullcontext, suppress
from copy import copy
from dataclasses import replace
from itertools import chain
from operator import itemgetter
from typing import Any
from weakref import WeakKeyDictionary

import numpy as np

from survey_app.model.survey import Answer, Notice, Question, SurveyError
from survey_app.options import Options
from survey_app.phrases import counted, quoted, quoted_list
from survey_app.reading.cells.cell_references import prefix_of
from survey_app.reading.cells.corrections import Files
from survey_app.reading.cells.grid import Kind
from survey_app.reading.cells.sources import Sheet, find_sheet, has_sheet
from survey_app.reading.guess.candidates.candidate import Candidate, Placing
from survey_app.reading.guess.candidates.scoring import Ranker
from survey_app.reading.guess.evidence import weights
from survey_app.reading.guess.roles.assigning import assign_roles
from survey_app.reading.guess.sheets import close_calls
from survey_app.reading.guess.sheets.own_workbooks import own_workbook
from survey_app.reading.guess.sheets.same_layout import Pool, RankedSheet, gather, has_the_totals_of, in_file_order
from survey_app.reading.recipe import Recipe
from survey_app.reading.tables.chosen_table import ChosenTable
from survey_app.reading.tables.column_roles import ColumnRoles
from survey_app.reading.tables.table import Table
from survey_app.reading.words.role_words import phase_hint, phase_of

# A sheet with no more rows than this, and no plausible candidate, is a note that needs no mention.
_NOTE_ROWS = 10
# Questions on single columns and rows are put for only this many of a pool's sheets, until those are answered.
_ASKED_SHEETS = 2
# The longest table may have a column that the others lack, so the next is a model for them too.
_LEADING_TABLES = 2


class TableChooser:
    """Chooses the tables of some files, under any options."""

    def __init__(self, files: Files) -> None:
        self.files = self._all_files = files
        self._homes = {sheet: (file, sheets) for file, sheets in files for sheet in sheets}
        self._places = [(file, sheet.name) for file, sheets in files for sheet in sheets]
        self._rankers: dict[Sheet, Ranker] = {}
        self._roles: WeakKeyDictionary[Candidate, tuple[Table, ColumnRoles]] = WeakKeyDictionary()
        self._longest: dict[tuple[str, ...], Sheet] = {}

    def among(self, files: Files) -> "TableChooser":
        """A chooser of only these files, which ranks no sheet again."""
        chooser = copy(self)
        chooser.files = files
        chooser._homes = self._homes | {sheet: (file, sheets) for file, sheets in files for sheet in sheets}
        return chooser

    def choose(self, options: Options) -> list[ChosenTable]:
        if options.sheet and options.pool_sheet:
            raise SurveyError("One sheet and a pool of sheets are both chosen. Drop one (--sheet, --pool-sheet).")
        if len(self.files) == 1:
            file, sheets = self.files[0]
            return self._phase_sheets(file, sheets, options) or self._one_file(file, sheets, options)
        if options.follow_up_sheet:  # some file must have it
            find_sheet("The survey", [sheet for _, sheets in self.files for sheet in sheets], options.follow_up_sheet)
        tables = []
        for file, sheets in self.files:
            if file not in options.follow_up_files:
                tables += self._first_file(file, sheets, _reaching(options, sheets, is_follow_up=False))
        first = [chosen.sheet for chosen in tables]
        for file, sheets in self.files:
            if file in options.follow_up_files:
                tables += self._follow_up_file(file, sheets, _reaching(options, sheets, is_follow_up=True), first)
        self._read_alike(tables, options)
        # Files of one layout raise the same questions, and one answer serves them all.
        asked: set[str] = set()
        for chosen in tables:
            new = {question.ask: question for question in chosen.questions if question.ask not in asked}
            asked.update(new)
            chosen.questions[:] = new.values()
        return [_without_idle_phase(chosen) for chosen in tables]

    def rank(self, sheet: Sheet, options: Options) -> RankedSheet:
        file, sheets = self._homes[sheet]
        recipe, twin = Recipe.of(options, (file, sheet.name), self._places), None
        longest = self._longest_twin(sheet)
        if longest is not sheet and len(sheets) == len(self._homes[longest][1]) == 1 and not recipe.cells:
            with suppress(SurveyError):
                model = self.rank(longest, options)
                twin = model.best if model.recipe == recipe else None
        if sheet not in self._rankers:
            placing = Placing(sheet.name if len(sheets) > 1 else "", sheets.index(sheet), sheet.hidden)
            self._rankers[sheet] = Ranker(sheet.grid, placing)
        return RankedSheet(sheet, recipe, self._rankers[sheet].ranked(recipe, twin))

    def _longest_twin(self, sheet: Sheet) -> Sheet:
        """The longest sheet with this first row. A scheme may have hundreds of files, and a quiet day shows little."""
        if len(self._all_files) > 1 and not self._longest:
            sheets = [other for _, of_file in self._all_files for other in of_file]
            for other in sorted(sheets, key=lambda other: -len(other.grid.rows)):
                self._longest.setdefault(other.opening, other)
        return self._longest.get(sheet.opening, sheet)

    def _read_alike(self, tables: list[ChosenTable], options: Options) -> None:
        """Each file was guessed alone. Those with the columns of one of the longest are read by the same ones."""
        longest = sorted(range(len(tables)), key=lambda place: -tables[place].table.height)
        for lead in longest[:_LEADING_TABLES]:
            for place, chosen in enumerate(tables):
                if columns := _columns_like(tables[lead], chosen):
                    with suppress(SurveyError):
                        (again,) = self._tables([self.rank(chosen.sheet, replace(options, **columns))])
                        tables[place] = replace(again, phase=chosen.phase)

    def _first_file(self, file: str, sheets: list[Sheet], options: Options) -> list[ChosenTable]:
        """Any file but a follow-up. One that names its own phases keeps them, so the others extend its follow-up."""
        if not options.follow_up_files:
            return self._one_file(file, sheets, options)
        if tables := self._phase_sheets(file, sheets, options):
            return tables
        tables = self._one_file(file, sheets, options)
        if phase_of(file) == 2 and any(phase_of(name) == 1 for name in options.follow_up_files):
            message = f"{file} is read as the first sample, though its name says otherwise. Check it (--follow-up)."
            tables[0].notices.append(Notice("guessed_phases", message, warning=True))
        return [replace(chosen, phase=0 if chosen.roles.phase else 1) for chosen in tables]

    def _follow_up_file(self, file: str, sheets: list[Sheet], options: Options, lead: list[Sheet]) -> list[ChosenTable]:
        """A later day's file need not have the header row or the columns that were chosen for the `lead` sheets."""
        if options.header_row and not _row(lead, options.header_row) & _row(sheets, options.header_row):
            options = replace(options, header_row=None)
        no_phases = replace(options, phase=None, first_column=(), follow_up_column=())
        for fewer in (options, no_phases):
            with suppress(SurveyError):
                return [replace(chosen, phase=2) for chosen in self._one_file(file, sheets, fewer)]
        no_columns = replace(no_phases, species=None, count=None, date=None, time=None, site=None)
        tables = self._one_file(file, sheets, no_columns)
        message = f"{file} lacks a column that you chose, so its columns were guessed. Check what was counted."
        tables[0].notices.append(Notice("guessed_columns", message, warning=True))
        return [replace(chosen, phase=2) for chosen in tables]

    def _phase_sheets(self, file: str, sheets: list[Sheet], options: Options) -> list[ChosenTable]:
        """Empty unless the file has a sheet for each phase."""
        pair = _sheet_of_each_phase(file, sheets, options)
        if not pair:
            return []
        ranked = [self.rank(pair[0], options)]
        is_yet_to_be_made = len(pair[1].grid.rows) < 2 and not options.follow_up_sheet  # it may be a header alone
        with suppress(SurveyError) if is_yet_to_be_made else nullcontext():
            ranked.append(self.rank(pair[1], options))
        return [replace(chosen, phase=phase) for phase, chosen in enumerate(self._tables(ranked), 1)]

    def _one_file(self, file: str, sheets: list[Sheet], options: Options) -> list[ChosenTable]:
        """The sheets that the user chose, or else the likeliest."""
        if chosen := own_workbook(file, sheets, options.sheet):
            return [replace(chosen, file=file)]
        names = (options.sheet,) if options.sheet else options.pool_sheet
        if names:
            named = dict.fromkeys(find_sheet(file, sheets, name) for name in names)
            return self._tables([self.rank(sheet, options) for sheet in named])
        # Without a follow-up, --pool pools several files, and not each file's sheets.
        any_headers = options.pool and len(self.files) == 1
        copies_too = any_headers or (options.pool and bool(options.follow_up_files))
        pools = gather(self._readable_sheets(file, sheets, options), copies_too, any_headers)
        tables = self._tables(pools[0])
        plausible = {ranked.sheet for ranked in chain(*pools) if ranked.best.plausible}
        read = {chosen.sheet for chosen in tables}
        for sheet in sheets:
            if sheet not in read and (sheet in plausible or len(sheet.grid.rows) > _NOTE_ROWS):
                tables[0].other_sheets.append(sheet.name)
        tables[0].questions[:0] = _sheet_question(pools)
        return tables

    def _readable_sheets(self, file: str, sheets: list[Sheet], options: Options) -> list[RankedSheet]:
        """The likeliest first. A large sheet's refusal is raised if the best of the rest is only a note."""
        readable, refusals = [], [(-1, SurveyError(f"{file} has no sheets with data. Choose the survey's own file."))]
        for sheet in sheets:
            size = len(sheet.grid.rows)  # outside the try, so that a damaged or oversized sheet refuses the whole file
            try:
                readable.append(self.rank(sheet, options))
            except SurveyError as error:
                refusals.append((size, error))
        readable.sort(key=lambda ranked: ranked.score, reverse=True)
        size, refusal = max(refusals, key=itemgetter(0))
        if not readable or (size > len(readable[0].sheet.grid.rows) and not readable[0].best.plausible):
            raise refusal
        return readable

    def _tables(self, pool: Pool) -> list[ChosenTable]:
        """Each sheet under its best candidate. The first table carries the questions on them all."""
        tables, on_lines = [], []
        for ranked in pool:
            if ranked.best not in self._roles:
                self._roles[ranked.best] = assign_roles(ranked.best, ranked.recipe)
            table, roles = self._roles[ranked.best]
            file, notices = self._homes[ranked.sheet][0], list(ranked.sheet.grid.notices)
            tables.append(ChosenTable(ranked.sheet, table, roles, ranked.recipe, notices=notices, file=file))
            prefix = prefix_of((file, ranked.sheet.name), self._places)
            if questions := list(close_calls.line_questions(ranked.best, roles, ranked.recipe, prefix)):
                on_lines.append(questions)
        lead = max(pool, key=lambda ranked: ranked.best.score)
        if len(self._longest_twin(lead.sheet).grid.rows) <= len(lead.sheet.grid.rows):
            close_calls.require_a_sign_of_species(lead.candidates, lead.recipe)
        on_rivals = close_calls.rival_questions(lead.candidates, lead.recipe)
        tables[0].questions.extend(chain(on_rivals, *on_lines[:_ASKED_SHEETS]))
        return tables


def _sheet_of_each_phase(file: str, sheets: list[Sheet], options: Options) -> list[Sheet]:
    """The two that the user chose, or whose names say so, or none."""
    if options.follow_up_sheet:
        later = find_sheet(file, sheets, options.follow_up_sheet)
        others = [sheet for sheet in sheets if sheet is not later]
        first = find_sheet(file, sheets, options.sheet) if options.sheet else next(iter(others), later)
        if first is later:
            raise SurveyError(f"Both phases are set to {quoted(later.name)}. Choose two sheets (--follow-up-sheet).")
        return [first, later]
    if options.sheet or options.pool or options.pool_sheet:
        return []
    phases = {sheet: phase_hint(sheet.name.rsplit(".", 1)[0]) for sheet in sheets}  # it may be a file in a zip
    named = sorted(filter(phases.get, sheets), key=phases.__getitem__)
    if [phases[sheet] for sheet in named] == [1, 2]:
        return named
    if 2 in phases.values() and any(phases[sheet] == 1 and phase_of(sheet.name) for sheet in named):
        raise SurveyError(
            f"{file} has more than two sheets named as phases: {quoted_list(sheet.name for sheet in named)}. "
            "Choose one for each phase (--sheet, --follow-up-sheet)."
        )
    return []


def _reaching(options: Options, sheets: list[Sheet], is_follow_up: bool) -> Options:
    """The options for one of several files, less the sheets chosen for another. A first workbook must have them."""
    if not has_sheet(sheets, options.follow_up_sheet):
        options = replace(options, follow_up_sheet=None)
    if is_follow_up or len(sheets) == 1:
        sheet = options.follow_up_sheet or options.sheet
        pool = tuple(name for name in options.pool_sheet if has_sheet(sheets, name))
        options = replace(options, sheet=sheet if has_sheet(sheets, sheet) else None, pool_sheet=pool)
    return options


def _row(sheets: list[Sheet], number: int) -> set[str]:
    texts: set[str] = set()
    for sheet in sheets:
        texts.update(sheet.grid.strings(sheet.grid.codes[sheet.grid.rows == number].ravel()))
    return texts - {""}


def _columns_like(lead: ChosenTable, chosen: ChosenTable) -> dict[str, Any]:
    """The options that read a table by the columns of another file's. They are empty where it is, or should not be."""
    is_ours_or_known = any(table.table.verbatim or table.roles.portal for table in (lead, chosen))
    if lead.file == chosen.file or is_ours_or_known or lead.roles.species.across:
        return {}
    labels, is_twin = chosen.table.labels, chosen.table.labels == lead.table.labels
    columns: dict[str, Any] = {}
    header = lead.roles.species.name if is_twin else _column_of_the_same_names(lead, chosen)
    if chosen.recipe.species is None and header in labels and header != chosen.roles.species.name:
        columns["species"] = header
    has_one_count = is_twin and len(lead.roles.counts) == 1 and not lead.roles.is_matrix
    if chosen.recipe.count is None and has_one_count and chosen.roles.counts != lead.roles.counts:
        columns["count"] = labels[lead.roles.counts[0]]
    return columns


def _column_of_the_same_names(lead: ChosenTable, chosen: ChosenTable) -> str | None:
    """Where a table shares no species with another file, the header of a column that mostly holds that file's."""
    names = set(lead.roles.species.sample())
    if chosen.roles.species.across or names.intersection(chosen.roles.species.sample()):
        return None
    for column in chosen.table.columns_of_kind(Kind.TEXT):
        texts = chosen.table.column(column).sample()
        if len(names.intersection(texts)) > max(len(texts) / 2, 1):
            return chosen.table.labels[column]
    return None


def _without_idle_phase(chosen: ChosenTable) -> ChosenTable:
    """In a follow-up, a phase column with one value throughout, such as "wet season", has nothing to add."""
    phase = chosen.roles.phase
    if chosen.phase == 2 and phase and not phase.across and len(set(phase.index[chosen.table.data_rows]) - {0}) < 2:
        return replace(chosen, roles=replace(chosen.roles, phase=None))
    return chosen


def _sheet_question(pools: list[Pool]) -> list[Question]:
    chosen, *others = pools
    best_score = max(ranked.best.score for ranked in chosen)
    is_named_as_a_summary = all(ranked.best.points.get("another_sheet") for ranked in chosen)
    margin, close = np.inf if is_named_as_a_summary else weights.CLOSE_SHEET, [chosen]
    for pool in others:
        behind = best_score - max(ranked.score for ranked in pool)
        is_close = behind <= margin and any(ranked.best.plausible for ranked in pool)
        if is_close or all(close_calls.sees_far_more(pool[0].best, ranked.best) for ranked in chosen):
            close.append(pool)
    offered = close[: close_calls.MOST_ANSWERS + 1]
    # Pools that differ from the chosen only in their headers may be more of the same survey.
    alike = [pool for pool in others if chosen[0].resembles(pool[0]) and not chosen[0].copies(pool[0])]
    alike = [pool for pool in alike if not has_the_totals_of(pool, chosen)]
    if any(pool in close for pool in alike):
        offered.append(in_file_order(list(chain(chosen, *alike))))
    if len(chosen) <= close_calls.MOST_ANSWERS and any(map(chosen[0].may_be_another_survey, chosen[1:])):
        offered += [[ranked] for ranked in chosen]
    answers = tuple(map(_sheets_answer, offered))
    return [Question("guessed_sheet", "Which sheet holds the survey?", answers)] if len(answers) > 1 else []


def _sheets_answer(pool: Pool) -> Answer:
    names = tuple(ranked.sheet.name for ranked in pool)
    if len(names) == 1:
        return Answer(quoted(names[0]), {"sheet": names[0]})
    return Answer(f"{counted(len(names), 'sheet')} pooled ({quoted_list(names, 2)})", {"pool_sheet": names})
