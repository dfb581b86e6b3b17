"""Which sheets of the files hold the survey, and under which reading."""

from collections.abc import Sequence
from contextlib import suppress
from copy import copy
from dataclasses import dataclass, replace
from functools import cache, partial
from itertools import chain
from operator import itemgetter
from weakref import WeakKeyDictionary

from survey_app.model.survey import Answer, Notice, Question, SurveyError, Undecided
from survey_app.options import Options
from survey_app.phrases import counted, quoted, quoted_list
from survey_app.reading.cells.cell_references import prefix_of
from survey_app.reading.cells.sources import Sheet
from survey_app.reading.guess.candidates.candidate import Candidate, Placing
from survey_app.reading.guess.candidates.scoring import Ranker
from survey_app.reading.guess.evidence import weights
from survey_app.reading.guess.roles.assigning import assign_roles
from survey_app.reading.guess.sheets import later_files
from survey_app.reading.guess.sheets.close_calls import (
    MOST_ANSWERS,
    line_questions,
    require_a_sign_of_species,
    rival_questions,
    sees_far_more,
)
from survey_app.reading.guess.sheets.own_workbooks import own_workbook
from survey_app.reading.guess.sheets.same_layout import Outline, gather, sums_up
from survey_app.reading.guess.sheets.sheet_names import find_sheet, phase_sheets
from survey_app.reading.recipe import Recipe
from survey_app.reading.tables.chosen_table import ChosenTable
from survey_app.reading.tables.column_roles import ColumnRoles
from survey_app.reading.tables.table import Table
from survey_app.reading.words.role_words import phase_of

# A sheet with no more rows than this, and no plausible candidate, is a note that needs no mention.
_NOTE_ROWS = 10
# Questions on single columns and rows are put for only this many of a pool's sheets, until those are answered.
_ASKED_SHEETS = 2
# Two sheets' scores may differ by this much for nothing more than their size and their place in the file.
_NEAR_TIE = 1.0
# The longest table may have a column that the others lack, so the next is a model for them too.
_LEADING_TABLES = 2


@dataclass(frozen=True, eq=False)
class _RankedSheet:
    """A sheet with its candidates, the best first."""

    sheet: Sheet
    recipe: Recipe
    candidates: list[Candidate]

    @property
    def best(self) -> Candidate:
        return self.candidates[0]


# Sheets of one layout, which are read together as parts of one survey.
_Pool = list[_RankedSheet]


class TableChooser:
    """Chooses the tables of some files, under any options."""

    def __init__(self, files: list[tuple[str, list[Sheet]]]) -> None:
        self.files = files
        self._places = {id(sheet): (file, sheet.name) for file, sheets in files for sheet in sheets}
        self._rankers: dict[int, Ranker] = {}
        self._roles: WeakKeyDictionary[Candidate, tuple[Table, ColumnRoles]] = WeakKeyDictionary()
        self._longest_by_opening = cache(partial(_longest_by_opening, files))

    def among(self, files: list[tuple[str, list[Sheet]]]) -> "TableChooser":
        """A chooser of only these files, which ranks no sheet again."""
        chooser = copy(self)
        chooser.files = files
        chooser._places = self._places | {id(sheet): (file, sheet.name) for file, sheets in files for sheet in sheets}
        return chooser

    def choose(self, options: Options) -> list[ChosenTable]:
        if options.sheet and options.pool_sheet:
            raise SurveyError("One sheet and a pool of sheets are both chosen. Drop one (--sheet, --pool-sheet).")
        if len(self.files) > 1:
            tables = self._files_by_phase(options) if options.follow_up_files else self._pooled_files(options)
            return _without_repeated_questions(self._read_alike(tables, options))
        file, sheets = self.files[0]
        if pair := phase_sheets(file, sheets, options):
            return self._phase_sheets(file, sheets, pair, options)
        return self._one_file(file, sheets, options.sheet, options)

    def candidates(self, sheet: Sheet, sheets: list[Sheet], options: Options) -> list[Candidate]:
        """The ways to read one of a file's `sheets`, the best first."""
        return self._rank(sheet, sheets, options).candidates

    def _rank(self, sheet: Sheet, sheets: list[Sheet], options: Options) -> _RankedSheet:
        recipe = Recipe.of(options, self._places[id(sheet)], list(self._places.values()))
        twin = self._twin_reading(sheet, recipe, options) if len(sheets) == 1 else None
        if id(sheet) not in self._rankers:
            position = next(i for i, other in enumerate(sheets) if other is sheet)
            placing = Placing(sheet.name if len(sheets) > 1 else "", position, sheet.hidden)
            self._rankers[id(sheet)] = Ranker(sheet.grid, placing)
        return _RankedSheet(sheet, recipe, self._rankers[id(sheet)].ranked(recipe, twin))

    def _twin_reading(self, sheet: Sheet, recipe: Recipe, options: Options) -> Candidate | None:
        """How the longest file with this header is read, under the same choices. A scheme may have hundreds."""
        longest, sheets = self._longest_by_opening().get(sheet.opening, (sheet, []))
        if longest is sheet or len(sheets) > 1 or recipe.cells:
            return None
        try:
            ranked = self._rank(longest, sheets, options)
        except SurveyError:
            return None
        return ranked.best if ranked.recipe == recipe else None

    def _read_alike(self, tables: list[ChosenTable], options: Options) -> list[ChosenTable]:
        """Each file was guessed alone. Those with the columns of one of the longest are read by the same ones."""
        sheets_of = dict(self.files)
        longest = sorted(range(len(tables)), key=lambda place: -tables[place].table.height)
        for lead in longest[:_LEADING_TABLES]:
            for place, chosen in enumerate(tables):
                if not (columns := later_files.columns_like(tables[lead], chosen)):
                    continue
                with suppress(SurveyError):
                    ranked = self._rank(chosen.sheet, sheets_of[chosen.file], replace(options, **columns))
                    again = replace(self._tables(chosen.file, [ranked])[0], phase=chosen.phase)
                    tables[place] = later_files.as_follow_up(again) if chosen.phase == 2 else again
        return tables

    def _pooled_files(self, options: Options) -> list[ChosenTable]:
        tables: list[ChosenTable] = []
        for file, sheets in self.files:
            tables += self._one_file(file, sheets, options.sheet if len(sheets) > 1 else None, options)
        return tables

    def _files_by_phase(self, options: Options) -> list[ChosenTable]:
        """The options name the files of the follow-up, and the others are the first sample."""
        first = [(file, sheets) for file, sheets in self.files if file not in options.follow_up_files]
        later = [(file, sheets) for file, sheets in self.files if file in options.follow_up_files]
        # A sheet of the follow-up is sought beside the first sample, and failing that in the follow-up's own files.
        beside_first = any(later_files.has_sheet(sheets, options.follow_up_sheet) for _, sheets in first)
        if options.follow_up_sheet and not beside_first:
            for file, sheets in later:
                if len(sheets) > 1:
                    find_sheet(file, sheets, options.follow_up_sheet)  # refuses a file that lacks it
        first_tables = [chosen for file, sheets in first for chosen in self._first_file(file, sheets, options)]
        later_tables: list[ChosenTable] = []
        for file, sheets in later:
            for_file = later_files.for_follow_up(options, sheets, first_tables)
            later_tables += map(later_files.as_follow_up, self._follow_up_file(file, sheets, for_file))
        return first_tables + later_tables

    def _first_file(self, file: str, sheets: list[Sheet], options: Options) -> list[ChosenTable]:
        """A file that names its own phases keeps them, so the other files extend its follow-up."""
        if not later_files.has_sheet(sheets, options.follow_up_sheet):
            options = replace(options, follow_up_sheet=None)
        if pair := phase_sheets(file, sheets, options):
            return self._phase_sheets(file, sheets, pair, options)
        tables = self._one_file(file, sheets, options.sheet if len(sheets) > 1 else None, options)
        if phase_of(file) == 2 and any(phase_of(name) == 1 for name in options.follow_up_files):
            message = f"{file} is read as the first sample, though its name says otherwise. Check it (--follow-up)."
            tables[0].notices.append(Notice("guessed_phases", message, warning=True))
        return [replace(chosen, phase=0 if chosen.roles.phase else 1) for chosen in tables]

    def _follow_up_file(self, file: str, sheets: list[Sheet], options: Options) -> list[ChosenTable]:
        """A later day's file need not have the columns that were chosen for the first."""
        for attempt in (options, later_files.without_phase_columns(options)):
            try:
                return self._one_file(file, sheets, options.sheet, attempt)
            except Undecided:
                raise
            except SurveyError as error:
                refusal = error
        with suppress(SurveyError):
            tables = self._one_file(file, sheets, options.sheet, later_files.without_columns(options))
            message = f"{file} lacks a column that you chose, so its columns were guessed. Check what was counted."
            tables[0].notices.append(Notice("guessed_columns", message, warning=True))
            return tables
        raise refusal

    def _phase_sheets(
        self, file: str, sheets: list[Sheet], pair: tuple[Sheet, Sheet], options: Options
    ) -> list[ChosenTable]:
        first, later = pair
        ranked = [self._rank(first, sheets, options)]
        try:
            ranked.append(self._rank(later, sheets, options))
        except SurveyError:
            if options.follow_up_sheet or len(later.grid.rows) > 1:  # a header alone is a follow-up yet to be made
                raise
        return [replace(chosen, phase=phase) for phase, chosen in enumerate(self._tables(file, ranked), 1)]

    def _one_file(self, file: str, sheets: list[Sheet], name: str | None, options: Options) -> list[ChosenTable]:
        """The sheet of this `name`, or else the sheets that the user pooled, or else the likeliest."""
        if chosen := own_workbook(file, sheets, name):
            return [replace(chosen, file=file)]
        if name:
            return self._named_sheets(file, sheets, [name], options)
        if options.pool_sheet and (len(sheets) > 1 or len(self.files) == 1):
            return self._named_sheets(file, sheets, options.pool_sheet, options)
        pools = self._pools(file, sheets, options)
        first, *others = self._tables(file, pools[0])
        return [
            replace(
                first, other_sheets=_unread_sheets(sheets, pools), questions=_sheet_question(pools) + first.questions
            ),
            *others,
        ]

    def _named_sheets(
        self, file: str, sheets: list[Sheet], names: Sequence[str], options: Options
    ) -> list[ChosenTable]:
        named = [find_sheet(file, sheets, name) for name in names]
        distinct = {id(sheet): sheet for sheet in named}.values()
        return self._tables(file, [self._rank(sheet, sheets, options) for sheet in distinct])

    def _pools(self, file: str, sheets: list[Sheet], options: Options) -> list[_Pool]:
        """The sheets in sets of one layout, the likeliest survey first."""
        readable = self._readable_sheets(file, sheets, options)
        outlines = [[Outline(candidate) for candidate in ranked.candidates] for ranked in readable]
        # Without a follow-up, --pool pools several files, and not each file's sheets.
        any_headers = options.pool and len(self.files) == 1
        copies_too = any_headers or (options.pool and bool(options.follow_up_files))
        pools = []
        for members in gather(outlines, copies_too=copies_too, any_headers=any_headers):
            pool = [replace(readable[i], candidates=readable[i].candidates[rank:]) for i, rank in members]
            pools.append(_in_file_order(pool))
        return _source_first(pools)

    def _readable_sheets(self, file: str, sheets: list[Sheet], options: Options) -> list[_RankedSheet]:
        """The likeliest first. A large sheet's refusal is raised if the best of the rest is only a note."""
        readable, refusals = [], []
        for sheet in sheets:
            size = len(sheet.grid.rows)  # outside the try, so that a damaged or oversized sheet refuses the whole file
            try:
                readable.append(self._rank(sheet, sheets, options))
            except SurveyError as error:
                refusals.append((size, sheet, error))
        readable.sort(key=_sheet_score, reverse=True)
        if refusals:
            size, largest, refusal = max(refusals, key=itemgetter(0))
            if not readable or (size > len(readable[0].sheet.grid.rows) and not readable[0].best.plausible):
                if isinstance(refusal, Undecided) and len(sheets) > 1:
                    refusal.question = _tied_to_sheet(refusal.question, largest)
                raise refusal
        if not readable:
            raise SurveyError(f"{file} has no sheets with data. Choose the file that holds the sightings.")
        return readable

    def _has_a_longer_twin(self, sheet: Sheet) -> bool:
        """A quiet day's few rows show too little, so a longer file under the same header speaks for them."""
        if len({file for file, _ in self._places.values()}) == 1:
            return False
        longest, _ = self._longest_by_opening().get(sheet.opening, (sheet, []))
        return len(longest.grid.rows) > len(sheet.grid.rows)

    def _tables(self, file: str, pool: _Pool) -> list[ChosenTable]:
        """Each sheet under its best candidate. The first table carries the questions on them all."""
        tables, on_lines = [], []
        for ranked in pool:
            if ranked.best not in self._roles:
                self._roles[ranked.best] = assign_roles(ranked.best, ranked.recipe)
            table, roles = self._roles[ranked.best]
            notices = list(ranked.sheet.grid.notices)
            tables.append(ChosenTable(ranked.sheet, table, roles, ranked.recipe, notices=notices, file=file))
            prefix = prefix_of((file, ranked.sheet.name), list(self._places.values()))
            if questions := list(line_questions(ranked.best, roles, ranked.recipe, prefix)):
                on_lines.append(questions)
        lead = max(pool, key=lambda ranked: ranked.best.score)
        if not self._has_a_longer_twin(lead.sheet):
            require_a_sign_of_species(lead.candidates, lead.recipe)
        tables[0].questions.extend(chain(rival_questions(lead.candidates, lead.recipe), *on_lines[:_ASKED_SHEETS]))
        return tables


def _longest_by_opening(files: list[tuple[str, list[Sheet]]]) -> dict[tuple[str, ...], tuple[Sheet, list[Sheet]]]:
    """For each first row that the sheets have, the longest such sheet, with all the sheets of its file."""
    longest: dict[tuple[str, ...], tuple[Sheet, list[Sheet]]] = {}
    for _, sheets in files:
        for sheet in sheets:
            if sheet.opening not in longest or len(sheet.grid.rows) > len(longest[sheet.opening][0].grid.rows):
                longest[sheet.opening] = sheet, sheets
    return longest


def _without_repeated_questions(tables: list[ChosenTable]) -> list[ChosenTable]:
    """Files of one layout raise the same questions, and one answer serves them all."""
    asked: set[str] = set()
    result = []
    for chosen in tables:
        new = {question.ask: question for question in chosen.questions if question.ask not in asked}
        asked.update(new)
        result.append(replace(chosen, questions=list(new.values())))
    return result


def _tied_to_sheet(question: Question, sheet: Sheet) -> Question:
    answers = (Answer(answer.label, {"sheet": sheet.name, **answer.choices}) for answer in question.answers)
    return replace(question, answers=tuple(answers))


def _unread_sheets(sheets: list[Sheet], pools: list[_Pool]) -> list[str]:
    """Those that are more than a note."""
    read = {id(ranked.sheet) for ranked in pools[0]}
    plausible = {id(ranked.sheet) for pool in pools for ranked in pool if ranked.best.plausible}
    unread = [sheet for sheet in sheets if id(sheet) not in read]
    return [sheet.name for sheet in unread if id(sheet) in plausible or len(sheet.grid.rows) > _NOTE_ROWS]


def _sheet_score(ranked: _RankedSheet) -> float:
    """A near tie goes to the sheet of whole numbers, since fractions are refused unless read as presence."""
    if ranked.recipe.incidence or ranked.best.portal:
        return ranked.best.score
    return ranked.best.score - _NEAR_TIE * min(ranked.best.strength("fractional_counts"), 1)


def _in_file_order(pool: _Pool) -> _Pool:
    return sorted(pool, key=lambda ranked: ranked.best.placing.position)


def _source_first(pools: list[_Pool]) -> list[_Pool]:
    """Where the likeliest sheets only sum up others, as a pivot table does a log, those others come first."""
    likeliest = [ranked.best for ranked in pools[0]]
    for pool in pools[1:]:
        sound = all(ranked.best.plausible and not ranked.sheet.hidden for ranked in pool)
        if sound and sums_up(likeliest, [ranked.best for ranked in pool]):
            return [pool, *(other for other in pools if other is not pool)]
    return pools


def _sheet_question(pools: list[_Pool]) -> list[Question]:
    chosen, *others = pools
    best_score = max(ranked.best.score for ranked in chosen)
    close = [chosen]
    for pool in others:
        behind = best_score - max(ranked.best.score for ranked in pool)
        is_close = behind <= weights.CLOSE_SHEET and any(ranked.best.plausible for ranked in pool)
        if is_close or all(sees_far_more(pool[0].best, ranked.best) for ranked in chosen):
            close.append(pool)
    offered = [*close[: MOST_ANSWERS + 1], *_wider_pool(pools, close), *_single_sheets(chosen)]
    answers = tuple(map(_sheets_answer, offered))
    return [Question("guessed_sheet", "Which sheet holds the survey?", answers)] if len(answers) > 1 else []


def _wider_pool(pools: list[_Pool], close: list[_Pool]) -> list[_Pool]:
    """The chosen sheets with all that differ from them only in their headers, if a close rival is among those."""
    lead = Outline(pools[0][0].best)
    outlines = ((pool, Outline(pool[0].best)) for pool in pools[1:])
    alike = [pool for pool, outline in outlines if lead.resembles(outline) and not lead.copies(outline)]
    if not any(pool in close for pool in alike):
        return []
    return [_in_file_order(list(chain(pools[0], *alike)))]


def _single_sheets(pool: _Pool) -> list[_Pool]:
    """Each sheet of a small pool alone, where they may be different surveys."""
    first, *others = (Outline(ranked.best) for ranked in pool)
    if len(pool) > MOST_ANSWERS or not any(map(first.may_be_another_survey, others)):
        return []
    return [[ranked] for ranked in pool]


def _sheets_answer(pool: _Pool) -> Answer:
    names = tuple(ranked.sheet.name for ranked in pool)
    if len(names) == 1:
        return Answer(quoted(names[0]), {"sheet": names[0]})
    return Answer(f"{counted(len(names), 'sheet')} pooled ({quoted_list(names, 2)})", {"pool_sheet": names})
