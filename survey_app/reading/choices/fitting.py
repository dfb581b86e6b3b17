"""Saved choices, applied to a survey that may have changed since. One that does not fit is skipped, with a reason."""

import json
import re
from collections.abc import Callable, Collection, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import TYPE_CHECKING, Any

from survey_app.model.survey import Notice, SurveyError, Undecided
from survey_app.options import DEFAULTS, NO_COLUMN, STAGES, Options, Saved, Stage
from survey_app.phrases import quoted, without_flags
from survey_app.reading.apply.records.bad_cells import BadCells
from survey_app.reading.apply.splitting import counts_presence_in_units
from survey_app.reading.cells.cell_references import Place
from survey_app.reading.cells.corrections import Files
from survey_app.reading.cells.sources import Sheet, Source, has_sheet
from survey_app.reading.choices import fingerprints
from survey_app.reading.choices.file import FORMAT, KIND, RECIPE, VERSION_1, is_list, read_choices
from survey_app.reading.choices.file_names import FOLLOW_UP_FILES, for_files
from survey_app.reading.choices.name_lists import unused_renames
from survey_app.reading.choices.overriding import not_overridden, still_wanted
from survey_app.reading.choices.recipes import by_the_recipe
from survey_app.reading.guess.sheets.own_workbooks import about_facts, holds_its_survey, settings_in

if TYPE_CHECKING:
    from survey_app.reading.reader import Reader

_END_OF_SENTENCE = re.compile(r"(?<=\.) (?=[A-Z])(?![^“]*”)")

Step = Callable[[Options], object]


def fit(reader: "Reader", options: Options) -> Options:
    """The options with their `saved` choices applied. Those that do not fit are left in `saved`, and say why."""
    if options.saved and options.saved[0].option in (VERSION_1, RECIPE):
        mark, rest = options.saved[0], replace(options, saved=options.saved[1:])
        if mark.option == VERSION_1:
            return _as_in_version_1(reader, rest, mark.files)
        return by_the_recipe(reader, fit(reader, rest), mark)
    base = replace(options, saved=())
    choices = for_files(still_wanted(options), [source.name for source in reader.sources])
    unknown = [choice for choice in choices if choice.option not in DEFAULTS]
    choices = _marked(choices, unknown, "This version of the app has no such choice.")
    sheets: dict[Place, Sheet] = {}
    with suppress(SurveyError):  # reading the files will say what is wrong
        sheets = reader.originals(_applied(base, choices))
        choices = [fingerprints.checked(choice, sheets) for choice in choices]
    if _fault(reader.survey, _applied(base, choices)):
        choices = _without_faults(reader, base, choices, list(sheets.values()))
    applied = _applied(base, choices)
    try:
        reader.survey(applied)
    except SurveyError as refusal:
        # If C7 was corrected and the sheet then sorted, the bad cell is now elsewhere. It is skipped, with a warning.
        if isinstance(refusal, BadCells) and len(refusal.cells) <= len(_unmade_corrections(choices)):
            return fit(reader, replace(options, bad_cells="skip"))
    else:
        gone = unused_renames(applied.rename, reader.sightings(applied).naming)
        renames = [choice for choice in choices if choice.option == "rename" and not choice.spare]
        unused = [choice for choice in renames if choice.value[0] in gone]
        choices = _marked(choices, unused, "The survey has no such name.")
    return replace(_applied(base, choices), saved=tuple(choice for choice in choices if choice.why))


def _without_faults(reader: "Reader", base: Options, choices: list[Saved], sheets: list[Sheet]) -> list[Saved]:
    """Mark the choices that the survey is refused for: first in reading its records, and then in splitting them.

    A fault of a sheet or of a flag is not put down to a saved choice. Without its saved sheet, a faulty file would be
    read from another. Without its saved filter, a survey would be long enough for a first sample that a flag gives.
    """
    suspects = set()
    for choice in choices:
        is_present = choice.option in ("sheet", "pool_sheet", "follow_up_sheet") and has_sheet(sheets, choice.value)
        if not (choice.why or is_present or choice.option == FOLLOW_UP_FILES):  # dropping those would change n
            suspects.add(choice)
    choices = _blamed(lambda options: reader.sightings(options.up_to(Stage.SELECTION)), base, choices, suspects)
    earliest = Stage.SPLIT if base.is_split else Stage.SELECTION
    return _blamed(reader.survey, base, choices, {choice for choice in suspects if STAGES[choice.option] >= earliest})


def _blamed(step: Step, base: Options, choices: list[Saved], suspects: set[Saved]) -> list[Saved]:
    """Take the suspects back, the last options first, until the step works. The last to go has a value at fault."""
    taken_back: set[Saved] = set()
    while _fault(step, _applied(base, choices, taken_back)):
        left = [choice for choice in choices if choice in suspects and choice not in taken_back]
        if not left:
            return choices
        last = max((choice.option for choice in left), key=list(STAGES).index)
        of_last = [choice for choice in left if choice.option == last]
        taken_back.update(of_last)
    if not taken_back:
        return choices
    for choice in of_last:
        taken_back.discard(choice)
        choices = _marked(choices, [choice], _fault(step, _applied(base, choices, taken_back)))
    return _blamed(step, base, choices, suspects)


def _fault(step: Step, options: Options) -> str:
    """A refusal's first sentence, without the remedy that follows. A question is no fault, but the user's to answer."""
    try:
        with suppress(Undecided):
            step(options)
    except SurveyError as refusal:
        return _END_OF_SENTENCE.split(without_flags(str(refusal)))[0]
    return ""


def _as_in_version_1(reader: "Reader", saved: Options, files: Sequence[str]) -> Options:
    """Where version 1 says nothing, three or more files are pooled, and phases of presence count its records.

    It knew no effort, so a trap's days of catches were its units, and a unit with no effort counted. It added up MaxN.
    """
    without_effort = fit(reader, replace(saved, effort=saved.effort or NO_COLUMN))
    options = replace(without_effort, effort=saved.effort)
    try:
        units, with_effort = (reader.sightings(way).rows["unit"].nunique() for way in (without_effort, options))
    except SurveyError:
        units = with_effort = 0
    options = fit(reader, saved) if units == with_effort else without_effort
    with suppress(SurveyError):
        if len(files) > 2 and reader.parts(options).guessed:
            options = replace(options, pool=True)
        if not options.by_units and counts_presence_in_units(reader.sightings(options), options):
            options = replace(options, by_sightings=True)
        if any(notice.code == "lower_maxn" for notice in reader.sightings(options).notices):
            options = replace(options, event_gap=0)
    return options


def unfit_notices(options: Options) -> list[Notice]:
    """One warning for each reason, which names every choice that was skipped for it."""
    named: dict[str, list[str]] = {}
    for choice in options.saved:
        named.setdefault(choice.why, []).append(_described(choice))
    messages = [f"Saved, but not applied: {'; '.join(choices)}. {why}" for why, choices in named.items()]
    if options.bad_cells == "skip" and _unmade_corrections(options.saved):
        messages.append("Cells that cannot be counted are left out until you correct them (--set-cell).")
    return [Notice("choice_unfit", message, warning=True) for message in messages]


def _unmade_corrections(choices: Sequence[Saved]) -> list[Saved]:
    return [choice for choice in choices if choice.why and choice.option in ("set_cell", "skip_row")]


def _described(choice: Saved) -> str:
    if choice.option == "rename":
        old, new = choice.value
        return f"count {quoted(old)} as {quoted(new)}" if new else f"leave out {quoted(old)}"
    if choice.option == FOLLOW_UP_FILES:
        return f"{quoted(choice.value)} as part of the follow-up"
    name = choice.option.replace("_", " ")
    if isinstance(choice.value, bool | tuple):
        return name
    return f"{name} {quoted(str(choice.value))}"


def _applied(base: Options, choices: Sequence[Saved], but: Collection[Saved] = ()) -> Options:
    """The options with the choices that are not marked as unfit."""
    values: dict[str, Any] = {}
    for choice in reversed(choices):  # saved values go before the others, because a later correction of a cell wins
        if choice.why or choice in but:
            continue
        if is_list(choice.option):
            values[choice.option] = (choice.value, *values.get(choice.option, getattr(base, choice.option)))
        else:
            values.setdefault(choice.option, choice.value)
    return replace(base, **values)


def _marked(choices: Sequence[Saved], unfit: Sequence[Saved], why: str) -> list[Saved]:
    return [replace(choice, why=why) if choice in unfit else choice for choice in choices]


def with_workbook_choices(files: Files, options: Options) -> Options:
    """The options with an exported report's choices as `saved`, once only, and unless the user has their own."""
    if options.workbook_restored or options.saved:
        return options
    for file, sheets in files:
        if not holds_its_survey(about_facts(sheets)):
            continue
        choices = {}
        for name, values in settings_in(file, sheets).items():
            if name in DEFAULTS:
                choices[name] = values if is_list(name) or name == "checklist" else values[0]
        saved = read_choices(Source(file, json.dumps({"kind": KIND, "format": FORMAT, "choices": choices}).encode()))
        return replace(options, saved=not_overridden(saved, options.chosen()), workbook_restored=True)
    return options
