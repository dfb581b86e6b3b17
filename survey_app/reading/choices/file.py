"""The file of saved choices. Users keep it, so a change needs a new version; tests/formats holds one of each.

Its choices are the fields of `Options`, so a new option is saved with no change here.
"""

import json
from collections.abc import Iterator, Sequence
from dataclasses import fields
from typing import Any

from survey_app.model.survey import SurveyError
from survey_app.options import Options, Saved
from survey_app.phrases import quoted
from survey_app.reading.cells.sources import Source
from survey_app.reading.choices.json_text import Key, read_json

KIND, FORMAT = "survey-app choices", 2
# What is read from a file of version 1 starts with this mark, since the same choices meant something else there.
VERSION_1 = "format 1"
# What is read from a file with a recipe starts with this, whose value is that recipe as JSON.
RECIPE = "recipe"
DEFAULTS = {option.name: option.default for option in fields(Options) if option.name != "saved"}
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


def choices_text(choices: Sequence[Saved], files: Sequence[str], recipe: dict[str, Any] | None = None) -> str:
    values: dict[str, Any] = {}
    fingerprints: dict[str, dict[str, Any]] = {}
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
            fingerprints.setdefault(choice.option, {})[str(choice.value)] = dict(choice.fingerprints)
    content = {"kind": KIND, "format": FORMAT, "files": list(files), "choices": values}
    optional = {"held": fingerprints, "spare_renames": [choice.value[0] for choice in choices if choice.spare]}
    content |= {name: value for name, value in (optional | {RECIPE: recipe}).items() if value}
    return json.dumps(content, ensure_ascii=False, indent=2, default=str) + "\n"


def read_choices(source: Source) -> tuple[Saved, ...]:
    content = _content(source)
    try:
        choices = tuple(_choices(content))
        known = [choice for choice in choices if choice.option in DEFAULTS and choice.option != "rename"]
        Options(**{choice.option: choice.value for choice in known})  # refuses two splits
    except SurveyError as error:
        raise SurveyError(f"{source.name} is damaged. {error}") from None
    if content["format"] == 1:
        # It counted names as written, unless it was told to make every change, the doubtful ones too.
        was_tidied = any(choice.option == "tidy_names" and choice.value for choice in choices)
        choices = (*choices, Saved("doubtful_names", "tidy") if was_tidied else Saved("tidy_names", False))
        return Saved(VERSION_1, None, files=_texts("files", content.get("files", []))), *choices
    if RECIPE in content:
        return Saved(RECIPE, json.dumps(content[RECIPE]), files=_texts("files", content.get("files", []))), *choices
    return choices


def saved_files(source: Source) -> tuple[str, ...]:
    """The names of the survey's files when the choices were saved, in order."""
    return _texts("files", _content(source).get("files", []))


def _content(source: Source) -> dict[str, Any]:
    foreign = SurveyError(f"{source.name} holds no saved choices. Choose a file that survey-app saved as choices.")
    if not _names_the_kind(source.data):
        raise foreign
    content, keys = read_json(source)
    if not isinstance(content, dict):
        raise foreign
    _refuse_misplaced_parts(source.name, keys, content)
    if content.get("kind") != KIND:
        raise foreign
    if type(version := content.get("format")) is not int or version < 1:
        raise SurveyError(f"{source.name} is damaged: it names no format. Save the choices again.")
    if version > FORMAT:
        raise SurveyError(f"{source.name} was saved by a newer survey-app, in format {version}. Update the app.")
    _refuse_misplaced_options(source.name, keys)
    if isinstance(content.get("choices"), dict):
        _refuse_escaped_nul(source.name, keys, content["choices"])
    return content


def _refuse_misplaced_parts(file: str, keys: list[Key], content: dict[str, Any]) -> None:
    """With "held" inside "choices", say, corrections would be applied unchecked."""
    for key in keys:
        if key.parents == ("choices",) and key.name in _PARTS and key.name not in content:
            raise SurveyError(
                f"{file}: {quoted(key.name)} is no option, but it is inside “choices”. "
                "Move it out of the braces of “choices”, to stand beside it."
            )


def _refuse_misplaced_options(file: str, keys: list[Key]) -> None:
    """An option anywhere but directly inside "choices" would be ignored in silence."""
    for key in keys:
        option = key.name.lstrip("-").replace("-", "_").lower()
        if option in DEFAULTS and not _is_in_place(key):
            where = f"inside {quoted(key.parents[-1])}" if key.parents else "outside “choices”"
            spelling = "" if option == key.name else f", as {quoted(option)}"
            raise SurveyError(
                f"{file}: the option {quoted(key.name)} is {where}, where it has no effect. "
                f"Put it directly inside the braces of “choices”{spelling}."
            )


def _is_in_place(key: Key) -> bool:
    """Whether a key that is spelled as an option has a meaning where it stands."""
    if key.parents == ("choices", "rename"):  # a row named "Count" can be renamed
        return key.holds_text
    if key.parents[:1] == (RECIPE,):
        return True
    if key.parents[:1] == ("held",):  # these are keyed by option, and then by value
        return key.holds_object and key.name != "rename"
    if key.parents[:1] == ("choices",):  # a later release's option may have any keys of its own
        return len(key.parents) == 1 or key.parents[1] not in DEFAULTS
    return False


def _refuse_escaped_nul(file: str, keys: list[Key], choices: dict[str, Any]) -> None:
    for key in keys:
        if key.parents == ("choices",) and key.name in _WITHOUT_NUL and "\0" in str(choices[key.name]):
            raise SurveyError(f"{file}: {quoted(key.name)} holds a NUL, written as \\u0000. Delete that code.")


def _choices(content: dict[str, Any]) -> Iterator[Saved]:
    files = _texts("files", content.get("files", []))
    spare = set(_texts("spare_renames", content.get("spare_renames", [])))
    fingerprints = _checked("held", content.get("held", {}), dict)
    for option, given in _checked("choices", content.get("choices"), dict).items():
        for value in _values(option, given):
            by_value = _checked("held", fingerprints.get(option, {}), dict)
            cells = _checked("held", by_value.get(str(value), {}), dict)
            _texts("held", list(cells.values()))
            is_spare = option == "rename" and value[0] in spare
            yield Saved(option, value, tuple(cells.items()), files, is_spare)


def _values(option: str, given: Any) -> Sequence[Any]:
    """The value of each choice that one entry under "choices" makes."""
    if option not in DEFAULTS:  # a later release's option, which is only carried along
        return [json.dumps(given, ensure_ascii=False)]
    if given is None:
        return []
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
