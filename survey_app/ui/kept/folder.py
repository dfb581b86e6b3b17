"""The folder of kept surveys. Each is one file that is only ever replaced whole, so a failed save loses nothing."""

import datetime as dt
import glob
import os
import secrets
import time
from collections.abc import Callable, Sequence
from contextlib import AbstractContextManager, suppress
from dataclasses import dataclass
from pathlib import Path
from typing import IO

import platformdirs

from survey_app.model.survey import SurveyError
from survey_app.phrases import listed
from survey_app.reading.choices.survey_file import SUFFIX, SurveyFile, opened, read_survey_file
from survey_app.report.writers.files import UNFINISHED, draft_beside

# Changes whenever a file is replaced. None stands for no file.
Stamp = tuple[int, int, int] | None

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
                with opened(path.name, path) as (_, name, members):
                    found.append(Entry(path, changed, title_of(name, list(members)), list(members)))
            except SurveyError as error:
                found.append(Entry(path, changed, path.name, problem=str(error)))
    return sorted(found, key=lambda entry: entry.changed, reverse=True)


def load(path: Path) -> SurveyFile:
    return read_survey_file(path.name, path)


def save(survey: SurveyFile, path: Path | None, last_seen: Stamp) -> Path:
    """Replace the file at `path` only if it is as `last_seen`. Otherwise another tab has changed it, and both stay."""
    new_path = location() / f"{secrets.token_hex(8)}{SUFFIX}"
    with private_draft(path or new_path, survey.write) as draft:
        return draft.replace(path if path and stamp(path) == last_seen else new_path)


def private_draft(path: Path, write: Callable[[IO[bytes]], object]) -> AbstractContextManager[Path]:
    """Only the user can read it, or the folder."""
    path.parent.mkdir(0o700, parents=True, exist_ok=True)
    return draft_beside(path, write, 0o600)


def delete(path: Path) -> None:
    for file in [*path.parent.glob(f"{glob.escape(path.name)}.*{UNFINISHED}"), path]:
        file.unlink(missing_ok=True)


def delete_abandoned_saves() -> None:
    for unfinished in location().glob(f"*{SUFFIX}.*{UNFINISHED}"):
        if unfinished.stat().st_mtime < time.time() - _ABANDONED:
            unfinished.unlink()
