"""Saved choices, applied to a survey that may have changed since. One that does not fit is skipped, with a reason."""

import json
import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Any

from survey_app.model.survey import Notice, SurveyError, Undecided
from survey_app.options import DEFAULTS, NO_COLUMN, STAGES, Options, Saved, Stage, flag_of
from survey_app.phrases import FLAGS, quoted, without_flags
from survey_app.reading.apply.records.bad_cells import BadCells
from survey_app.reading.apply.records.species_list import Naming
from survey_app.reading.apply.splitting import counts_presence_in_units
from survey_app.reading.cells.cell_references import Place, on_table, prefix_of
from survey_app.reading.cells.sources import Sheet
from survey_app.reading.choices import fingerprints
from survey_app.reading.choices.file import RECIPE, VERSION_1, is_list
from survey_app.reading.choices.overriding import still_wanted
from survey_app.reading.choices.recipes import SurveyFiles, following
from survey_app.reading.choices.saved_parts import FOLLOW_UP_FILES, checked_parts, new_names, with_later_days
from survey_app.taxa.spelling import key

_ORDER = {name: place for place, name in enumerate(DEFAULTS)}
# The survey can safely be tried without a split, a filter or groups: the same cells are still read in the same way.
_HARMLESS = {name for name, stage in STAGES.items() if stage in (Stage.SELECTION, Stage.SPLIT)}
# A text file is its own sheet.
_NAMING_A_FILE = ("sheet", "pool_sheet", FOLLOW_UP_FILES, "first_files", "skip_repeats", "keep_repeats")
_UNKNOWN = "This version of the app has no such choice."
_SHEET = re.compile(r", sheet “[^”]*”")
_END_OF_SENTENCE = re.compile(r"(?<=\.) (?=[A-Z])(?![^“]*”)")


def fit(reader: SurveyFiles, options: Options) -> Options:
    """The options with their `saved` choices applied. Those that do not fit are left in `saved`, and say why."""
    if options.saved and options.saved[0].option == VERSION_1:
        mark, *saved = options.saved
        options = replace(options, saved=tuple(saved))
        if options.effort is None and _effort_changes_the_units(reader, options):
            options = replace(options, effort=NO_COLUMN)
        return _as_in_version_1(reader, fit(reader, options), mark.files)
    if options.saved and options.saved[0].option == RECIPE:
        recipe, *saved = options.saved
        return _by_the_recipe(reader, fit(reader, replace(options, saved=tuple(saved))), recipe)
    files = [source.name for source in reader.sources]
    base = replace(options, saved=())
    choices = [_for_files(choice, files) for choice in with_later_days(still_wanted(options), files)]
    choices.sort(key=lambda choice: _ORDER.get(choice.option, len(_ORDER)))
    choices = [replace(choice, why="" if choice.option in DEFAULTS else _UNKNOWN) for choice in choices]
    choices = _check_fingerprints(reader, base, checked_parts(choices, files))
    while error := _refusal(reader, _applied(base, choices)):
        blamed = _blamed(reader, base, choices, error)
        if not blamed:
            break
        choices = _marked_unfit(choices, blamed, _cause(error))
    # If C7 was corrected and the sheet then sorted, the bad cell is now elsewhere. It is skipped, with a warning.
    if isinstance(error, BadCells) and len(error.cells) <= len(_unmade_corrections(choices)):
        return fit(reader, replace(options, bad_cells="skip"))
    if error is None:
        applied = _applied(base, choices)
        gone = unused_renames(applied.rename, reader.sightings(applied).naming)
        renames = [choice for choice in choices if choice.option == "rename" and not choice.spare]
        unused = [choice for choice in renames if choice.value[0] in gone]
        choices = _marked_unfit(choices, unused, "The survey has no such name.")
    return replace(_applied(base, choices), saved=tuple(choice for choice in choices if choice.why))


def _by_the_recipe(reader: SurveyFiles, options: Options, saved: Saved) -> Options:
    names = new_names(saved.files, [source.name for source in reader.sources])
    try:
        recipe = json.loads(saved.value)
        for table in recipe["tables"]:
            table["file"], table["sheet"] = (names.get(table[part], table[part]) for part in ("file", "sheet"))
        same_files = set(recipe["digests"]) == {source.digest for source in reader.sources}
        return following(reader, options, recipe, same_files)
    except (LookupError, TypeError, AttributeError):
        raise SurveyError(
            "The “recipe” in the saved choices is damaged. Delete that part, or save them again."
        ) from None


def _effort_changes_the_units(reader: SurveyFiles, options: Options) -> bool:
    """Version 1 knew no effort, so a trap's days of catches were its units, and a unit with no effort counted."""
    without = fit(reader, replace(options, effort=NO_COLUMN))
    try:
        units = [
            reader.sightings(replace(without, effort=effort)).rows["unit"].nunique() for effort in (NO_COLUMN, None)
        ]
    except SurveyError:
        return False
    return units[0] != units[1]


def _as_in_version_1(reader: SurveyFiles, options: Options, files: Sequence[str]) -> Options:
    """Where version 1 says nothing, three or more files are pooled, and phases of presence count its records."""
    with suppress(SurveyError):
        if len(files) > 2 and reader.parts(options).guessed:
            options = replace(options, pool=True)
        if not options.by_units and counts_presence_in_units(reader.sightings(options), options):
            options = replace(options, by_sightings=True)
    return options


def unused_renames(renames: Sequence[tuple[str, str]], naming: Naming) -> set[str]:
    """The old names that are neither in the survey nor the result of another rename."""
    known = {key(name) for name in naming.final} | {key(new) for old, new in renames if key(old) != key(new)}
    return {old for old, _ in renames if key(old) not in known}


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


def _applied(base: Options, choices: Sequence[Saved]) -> Options:
    """The options with the choices that are not marked as unfit."""
    values: dict[str, Any] = {}
    lists: dict[str, list[Any]] = {}
    for choice in choices:
        if choice.why:
            continue
        if is_list(choice.option):
            lists.setdefault(choice.option, []).append(choice.value)
        else:
            values[choice.option] = choice.value
    for option, saved in lists.items():  # saved values go first, because a later correction of a cell wins
        values[option] = (*saved, *getattr(base, option))
    return replace(base, **values)


def _marked_unfit(choices: Sequence[Saved], unfit: Sequence[Saved], why: str) -> list[Saved]:
    return [replace(choice, why=why) if choice in unfit else choice for choice in choices]


def _for_files(choice: Saved, files: list[str]) -> Saved:
    """The choice with the names that its files have now."""
    names = new_names(choice.files, files)

    def renamed(text: str) -> str:
        for old, new in names.items():
            if text.startswith(f"{old}!"):
                return new + text.removeprefix(old)
        return text

    value = renamed(choice.value) if isinstance(choice.value, str) else choice.value
    if choice.option in _NAMING_A_FILE:
        value = names.get(value, value)
    return replace(
        choice, value=value, fingerprints=tuple((renamed(block), text) for block, text in choice.fingerprints), files=()
    )


def _check_fingerprints(reader: SurveyFiles, base: Options, choices: list[Saved]) -> list[Saved]:
    """Mark as unfit the choices whose rows, columns or cells hold something else than when they were saved."""
    if not any(choice.fingerprints for choice in choices):
        return choices
    try:
        sheets = {
            (file, sheet.name): sheet
            for file, of_file in reader.originals(_applied(base, choices))
            for sheet in of_file
        }
    except SurveyError:
        return choices
    return [
        _check_fingerprint(choice, sheets) if choice.fingerprints and not choice.why else choice for choice in choices
    ]


def _check_fingerprint(choice: Saved, sheets: dict[Place, Sheet]) -> Saved:
    changes = _changes(choice, sheets)
    if not changes:
        return replace(choice, why="Its sheet is gone.")
    unchanged = [place for place, found in changes.items() if not found]
    if len(unchanged) == len(changes):
        return choice
    names_its_sheet = any("!" in block for block, _ in choice.fingerprints)
    if len(unchanged) == 1 and not names_its_sheet:  # its sheet was the only one, and now has others
        if choice.option in fingerprints.OF_A_SHEET:
            return replace(choice, value=prefix_of(unchanged[0], list(sheets)) + choice.value)
        return choice
    return replace(choice, why=next(found[0] for found in changes.values() if found))


def _changes(choice: Saved, sheets: dict[Place, Sheet]) -> dict[Place, list[str]]:
    """For each sheet that a choice reaches, a sentence on each of its blocks that now holds something else."""
    places = list(sheets)
    changes: dict[Place, list[str]] = {}
    for place, sheet in sheets.items():
        for name, before in dict(choice.fingerprints).items():
            for block in on_table([name], place, places):
                now = fingerprints.contents(sheet.grid, block)
                if now is not None:
                    changes.setdefault(place, [])
                    if now != before:
                        changes[place].append(_change(name, before, now))
    return changes


def _change(block: str, before: str, now: str) -> str:
    was, has = (f"“{text}”" if text else "nothing" for text in (before, now))
    return f"{block} held {was}, and now holds {has}."


def _refusal(reader: SurveyFiles, options: Options) -> SurveyError | None:
    try:
        reader.survey(options)
    except SurveyError as error:
        return error
    return None


def _cause(error: SurveyError) -> str:
    """A refusal's first sentence. The rest is its remedy, which lists columns and values that do exist."""
    return _END_OF_SENTENCE.split(without_flags(str(error)))[0]


def _blamed(reader: SurveyFiles, base: Options, choices: list[Saved], error: SurveyError) -> list[Saved]:
    """The choices without which this refusal goes away. A question is the user's to answer, so it blames none."""
    if isinstance(error, Undecided):
        return []
    in_use = [choice for choice in choices if not choice.why]
    for suspects in _suspects(base, in_use, error):
        if suspects:
            without = _refusal(reader, _applied(base, [choice for choice in in_use if choice not in suspects]))
            if without is None or _cause(without) != _cause(error):
                return suspects
    return []


def _suspects(base: Options, choices: list[Saved], error: SurveyError) -> Iterator[list[Saved]]:
    """Sets of choices to try without: those whose values or flags the refusal names, and then the `_HARMLESS`.

    No others are tried. Without its saved sheet, say, a faulty file might be read from another sheet in silence.
    """
    cause = _SHEET.sub("", _cause(error))
    choices = [choice for choice in choices if choice.option != FOLLOW_UP_FILES]  # dropping these would change n
    mentions = {choice: max(cause.rfind(quoted(part)) for part in _parts(choice)) for choice in choices}
    named = sorted((choice for choice in choices if mentions[choice] >= 0), key=lambda choice: -mentions[choice])
    yield from ([choice] for choice in named)
    yield [choice for choice in named if mentions[choice] == mentions[named[0]]]

    flags = re.findall(r"--[a-z-]+", "".join(FLAGS.findall(str(error))))
    flagged = [option for option in DEFAULTS if flag_of(option) in flags]
    if any(getattr(base, option) != DEFAULTS[option] for option in flagged):
        return  # it is about a choice that was not saved
    harmless = [choice for choice in reversed(choices) if choice.option in _HARMLESS]
    yield from ([choice] for choice in [*(choice for choice in choices if choice.option in flagged), *harmless])
    for column in dict.fromkeys(map(_column, harmless)):
        yield [choice for choice in harmless if _column(choice) == column]


def _column(choice: Saved) -> str:
    """The column that a filter or a grouping needs."""
    return "site" if choice.option == "group" else key(str(choice.value).partition("=")[0])


def _parts(choice: Saved) -> list[str]:
    """A value, and the names in it, as in Site=Wood, May!Notes or Wet=P1,P2."""
    text = str(choice.value)
    return [text, text.partition("=")[2], text.partition("!")[2], *re.split("[=,!:]", text)]
