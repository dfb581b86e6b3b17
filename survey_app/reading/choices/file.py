"""The file of saved choices. Users keep it, so a change needs a new version; tests/formats holds one of each.

Its choices are the fields of `Options`, so a new option is saved with no change here.
"""

import json
from collections import Counter
from collections.abc import Collection, Iterator, Sequence
from typing import Any

from survey_app.model.survey import SurveyError
from survey_app.options import DEFAULTS, Options, Saved
from survey_app.phrases import quoted
from survey_app.reading.cells.sources import Source
from survey_app.reading.choices import fingerprints
from survey_app.reading.choices.name_lists import unused_renames
from survey_app.reading.choices.recipes import written_out
from survey_app.reading.reading import Reading

KIND, FORMAT = "survey-app choices", 2
# What is read from a file of version 1 starts with this mark, since the same choices meant something else there.
VERSION_1 = "format 1"
# What is read from a file with a recipe starts with this, whose value is that recipe as JSON.
RECIPE = "recipe"
# The kind is the file's first entry, so it is within this many bytes.
_OPENING = 200
# The keys of the file's outermost object.
_PARTS = ("kind", "format", "files", "choices", "held", "spare_renames", RECIPE)
# Other options may quote a cell of the survey, and a cell can hold a NUL. These never do.
_WITHOUT_NUL = ("encoding", "rename_file", "checklist_file")


def is_choices(source: Source) -> bool:
    """Whether a file was meant as choices. No survey is JSON, so another program's gets the message for choices."""
    opening = source.data[:_OPENING]
    return source.name.lower().endswith(".json") or (b"{" in opening and _names_the_kind(opening))


def _names_the_kind(data: bytes) -> bool:
    """Without its zero bytes, ASCII text is the same in UTF-16 and UTF-32 as in UTF-8."""
    return KIND.encode() in data.replace(b"\0", b"")


def is_list(option: str) -> bool:
    """Whether each of an option's values is a choice of its own."""
    return DEFAULTS.get(option) == ()


def saved_choices(reading: Reading) -> bytes:
    """The choices in use, and after them those that were loaded and did not fit, with the whole recipe."""
    options, choices = reading.options, []
    for choice in as_choices(options, spare=unused_renames(options.rename, reading.sightings.naming)):
        choices += fingerprints.marked(choice, reading.tables, reading.originals)
    recipe = written_out(reading.tables, reading.sightings) | {"digests": [source.digest for source in reading.sources]}
    return choices_text([*choices, *options.saved], [source.name for source in reading.sources], recipe)


def as_choices(options: Options, spare: Collection[str]) -> Iterator[Saved]:
    """Those that the options make. `spare` are the renamed names whose absence needs no warning."""
    for option, chosen in options.chosen().items():
        for value in chosen if is_list(option) else [chosen]:
            yield Saved(option, value, spare=option == "rename" and value[0] in spare)


def choices_text(choices: Sequence[Saved], files: Sequence[str], recipe: dict[str, Any] | None = None) -> bytes:
    values: dict[str, Any] = {}
    held: dict[str, dict[str, Any]] = {}
    for choice in choices:
        if choice.option == RECIPE:  # loaded, but not yet applied
            recipe = recipe or json.loads(choice.value)
        elif choice.option == "rename":
            values.setdefault("rename", {})[choice.value[0]] = choice.value[1]
        elif is_list(choice.option):
            values.setdefault(choice.option, []).append(choice.value)
        else:
            values[choice.option] = choice.value if choice.option in DEFAULTS else json.loads(choice.value)
        if choice.fingerprints:
            held.setdefault(choice.option, {})[str(choice.value)] = dict(choice.fingerprints)
    content = {"kind": KIND, "format": FORMAT, "files": list(files), "choices": values}
    optional = {"held": held, "spare_renames": [choice.value[0] for choice in choices if choice.spare]}
    content |= {name: value for name, value in (optional | {RECIPE: recipe}).items() if value}
    return json.dumps(content, ensure_ascii=False, indent=2, default=str).encode(errors="backslashreplace") + b"\n"


def read_choices(source: Source) -> tuple[Saved, ...]:
    content = _content(source)
    try:
        files = _texts("files", content.get("files", []))
        choices = tuple(_choices(content, files))
        known = [choice for choice in choices if choice.option in DEFAULTS and choice.option != "rename"]
        Options(**{choice.option: choice.value for choice in known})  # refuses two splits
    except SurveyError as error:
        raise SurveyError(f"{source.name} is damaged. {error}") from None
    if content["format"] == 1:
        # It counted names as written, unless it was told to make every change, the doubtful ones too.
        was_tidied = any(choice.option == "tidy_names" and choice.value for choice in choices)
        choices = (*choices, Saved("doubtful_names", "tidy") if was_tidied else Saved("tidy_names", False))
        return Saved(VERSION_1, None, files=files), *choices
    if RECIPE in content:
        return Saved(RECIPE, json.dumps(content[RECIPE]), files=files), *choices
    return choices


def _content(source: Source) -> dict[str, Any]:
    content = _json(source) if _names_the_kind(source.data) else None
    if not isinstance(content, dict) or content.get("kind") != KIND:
        raise SurveyError(f"{source.name} holds no saved choices. Choose a file that survey-app saved as choices.")
    if type(version := content.get("format")) is not int or version < 1:
        raise SurveyError(f"{source.name} is damaged: it names no format. Save the choices again.")
    if version > FORMAT:
        raise SurveyError(f"{source.name} was saved by a newer survey-app, in format {version}. Update the app.")
    return content


def _json(source: Source) -> Any:
    """It may have been edited by hand. A code page is not guessed, since that could garble a species' name."""
    try:
        content = json.loads(source.data, object_pairs_hook=_with_distinct_keys)
        json.dumps(content, ensure_ascii=False).encode()  # fails on a \u code that is half a character
        return content
    except UnicodeDecodeError as error:
        line = error.object[: error.start].decode(error.encoding, "replace").count("\n") + 1
        fault = f", line {line} is not {error.encoding.upper()}. Open the file in a text editor, and save it as UTF-8."
    except UnicodeEncodeError as error:
        code = ord(error.object[error.start])
        fault = f" is damaged at the code \\u{code:x}, which is only half a character. Retype that text."
    except json.JSONDecodeError as error:
        fault = (
            f" is damaged at line {error.lineno}, column {error.colno}. Retype that line, or save the choices again."
        )
    except SurveyError as error:
        fault = f" {error}"
    except (ValueError, RecursionError):
        fault = " is damaged: a number is too long, or brackets are too deep. Save the choices again."
    raise SurveyError(source.name + fault)


def _with_distinct_keys(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    for name, times in Counter(name for name, _ in pairs).items():
        if times > 1:
            raise SurveyError(
                f"repeats {quoted(name)} within one pair of braces, so one would be lost. "
                "Keep one of them. An option that takes several values has them in one list."
            )
    return dict(pairs)


def _refuse_misplaced_keys(content: dict[str, Any]) -> None:
    """An option outside "choices" would be ignored in silence, and with "held" inside it nothing would be checked."""
    for name, value in content.items():
        is_option = name.lstrip("-").replace("-", "_").lower() in DEFAULTS
        if name not in _PARTS and (is_option or isinstance(value, dict)):
            raise SurveyError(f"{quoted(name)} is outside “choices”. Put each option directly inside its braces.")
    for name in _checked("choices", content.get("choices"), dict):
        if name in _PARTS:
            raise SurveyError(f"{quoted(name)} is no option, but it is inside “choices”. Move it out of those braces.")


def _choices(content: dict[str, Any], files: tuple[str, ...]) -> Iterator[Saved]:
    _refuse_misplaced_keys(content)
    spare = set(_texts("spare_renames", content.get("spare_renames", [])))
    held = {}
    for option, by_value in _checked("held", content.get("held", {}), dict).items():
        for value, cells in _checked("held", by_value, dict).items():
            _texts("held", list(_checked("held", cells, dict).values()))
            held[option, value] = tuple(cells.items())
    for option, given in content["choices"].items():
        for value in _values(option, given):
            is_spare = option == "rename" and value[0] in spare
            yield Saved(option, value, held.get((option, str(value)), ()), files, is_spare)


def _values(option: str, given: Any) -> Sequence[Any]:
    """The value of each choice that one entry under "choices" makes."""
    if option not in DEFAULTS:  # a later release's option, which is only carried along
        return [json.dumps(given, ensure_ascii=False)]
    if given is None:
        return []
    if option in _WITHOUT_NUL and "\0" in str(given):
        raise SurveyError(f"{quoted(option)} holds a NUL, written as \\u0000. Delete that code.")
    if option == "rename":
        _texts(option, list(_checked(option, given, dict).values()))
        return list(given.items())
    if option == "checklist":
        return [_texts(option, given)]
    if is_list(option):
        return _texts(option, [given] if isinstance(given, str) else given)
    if option == "day_first" or isinstance(DEFAULTS[option], bool):
        return [_checked(option, given, bool)]
    _checked(option, given, str if isinstance(DEFAULTS[option], str) else str | int | float)
    return [getattr(Options(**{option: given}), option)]


def _texts(name: str, value: Any) -> tuple[str, ...]:
    return tuple(_checked(name, text, str) for text in _checked(name, value, list))


def _checked(name: str, value: Any, kind: Any) -> Any:
    if not isinstance(value, kind):
        raise SurveyError(f"{quoted(name)} cannot hold {quoted(json.dumps(value))}. Mend it, or save it again.")
    return value
