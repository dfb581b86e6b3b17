"""The folder of kept surveys. Each is one file that is only ever replaced whole, so a failed save loses nothing."""

import datetime as dt
import os
import secrets
import tempfile
import time
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import IO

import platformdirs

from survey_app.model.survey import SurveyError
from survey_app.phrases import listed
from survey_app.reading.choices.survey_file import SUFFIX, SurveyFile, names_in, read_survey_file

# Changes whenever a file is replaced. None stands for no file.
Stamp = tuple[int, int, int] | None

_UNFINISHED = ".part"
# In seconds. An unfinished file of this age was left by a kill, and is not another running app's.
_ABANDONED = 3600


@dataclass(frozen=True)
class Entry:
    """A survey in the list. `problem` says why it cannot be opened, if that shows without reading its files."""

    path: Path
    changed: dt.datetime
    title: str
    files: Sequence[str] = ()
    problem: str = ""


def location() -> Path:
    return Path(os.environ.get("SURVEY_APP_DATA") or platformdirs.user_data_dir("survey-app", appauthor=False))


def title_of(name: str, files: Sequence[str]) -> str:
    return name or listed(files, 2 if len(files) == 2 else 1)


def stamp(path: Path) -> Stamp:
    try:
        status = path.stat()
    except OSError:
        return None
    return status.st_ino, status.st_mtime_ns, status.st_size


def entries() -> list[Entry]:
    """The latest first."""
    found = []
    for path in location().glob(f"*{SUFFIX}"):
        with suppress(OSError):  # another tab has just deleted it
            changed = dt.datetime.fromtimestamp(path.stat().st_mtime)
            try:
                name, files = names_in(path.name, path)
                found.append(Entry(path, changed, title_of(name, files), files))
            except SurveyError as error:
                found.append(Entry(path, changed, path.name, problem=str(error)))
    return sorted(found, key=lambda entry: entry.changed, reverse=True)


def load(path: Path) -> SurveyFile:
    return read_survey_file(path.name, path)


def save(survey: SurveyFile, path: Path | None, last_seen: Stamp) -> Path:
    """Replace the file at `path` only if it is as `last_seen`. Otherwise another tab has changed it, and both stay."""
    new_path = location() / f"{secrets.token_hex(8)}{SUFFIX}"
    written = write_beside(path or new_path, survey.write)
    if path is None or stamp(path) != last_seen:
        path = new_path
    try:
        return written.replace(path)
    finally:
        written.unlink(missing_ok=True)


def write_beside(path: Path, write: Callable[[IO[bytes]], object]) -> Path:
    """A new file that only the user can read, and that is wholly on the disk."""
    path.parent.mkdir(0o700, parents=True, exist_ok=True)
    descriptor, name = tempfile.mkstemp(_UNFINISHED, f"{path.name}.", path.parent)
    try:
        with os.fdopen(descriptor, "wb") as output:
            write(output)
            output.flush()
            os.fsync(descriptor)
    except BaseException:
        Path(name).unlink()
        raise
    return Path(name)


def delete(path: Path) -> None:
    for unfinished in path.parent.glob(f"*{_UNFINISHED}"):
        if unfinished.name.startswith(f"{path.name}."):
            unfinished.unlink(missing_ok=True)
    path.unlink(missing_ok=True)


def delete_abandoned_saves() -> None:
    for unfinished in location().glob(f"*{SUFFIX}.*{_UNFINISHED}"):
        if unfinished.stat().st_mtime < time.time() - _ABANDONED:
            unfinished.unlink()
