"""Saved choices that name files, for a survey that may have gained, lost or renamed a file since."""

from collections.abc import Sequence
from dataclasses import replace

from survey_app.options import Saved

FOLLOW_UP_FILES = "follow_up_files"
# A text file is its own sheet.
_NAMING_A_FILE = ("sheet", "pool_sheet", FOLLOW_UP_FILES, "first_files", "skip_repeats", "keep_repeats")


def new_names(saved: Sequence[str], files: Sequence[str]) -> dict[str, str]:
    """A file under a new name takes the place of the one that stood in its position."""
    if len(saved) != len(files):
        return {}
    return {old: new for old, new in zip(saved, files, strict=True) if old not in files}


def for_files(choices: Sequence[Saved], files: Sequence[str]) -> list[Saved]:
    """The choices with the names that their files have now. A follow-up file that cannot be one says why."""
    saved = choices[0].files if choices else ()
    names = new_names(saved, files)
    renamed = [_renamed(choice, names) for choice in choices]
    follow_up = [choice for choice in renamed if choice.option == FOLLOW_UP_FILES]
    others = [choice for choice in renamed if choice.option != FOLLOW_UP_FILES]
    # A further file joins the follow-up, so that the first sample stays as it was, if any file is known at all.
    further = [name for name in files if name not in saved and name not in names.values()]
    if follow_up and len(further) < len(files):
        follow_up += [Saved(FOLLOW_UP_FILES, name) for name in further]
    takes_all = {choice.value for choice in follow_up}.issuperset(files)
    why = "No file is left for the first sample." if takes_all else ""
    for choice in follow_up:
        others.append(replace(choice, why=why if choice.value in files else "That file was not given."))
    return others


def _renamed(choice: Saved, names: dict[str, str]) -> Saved:
    def renamed(reference: str) -> str:
        for old, new in names.items():
            if reference.startswith(f"{old}!"):
                return new + reference.removeprefix(old)
        return reference

    value = renamed(choice.value) if isinstance(choice.value, str) else choice.value
    if choice.option in _NAMING_A_FILE:
        value = names.get(value, value)
    fingerprints = tuple((renamed(block), text) for block, text in choice.fingerprints)
    return Saved(choice.option, value, fingerprints, spare=choice.spare)
