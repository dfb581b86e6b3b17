"""A file as the user gave it, and a sheet of one."""

import hashlib
import re
from collections.abc import Callable, Collection
from dataclasses import dataclass, field
from functools import cached_property
from os import PathLike
from pathlib import Path

from survey_app.model.survey import SurveyError
from survey_app.phrases import quoted, quoted_list
from survey_app.reading.cells import limits
from survey_app.reading.cells.grid import Grid
from survey_app.reading.words.role_words import squash


@dataclass(frozen=True)
class Source:
    """A file as the user gave it. A program's table comes as its `cells`, and its `data` only tell it from others."""

    name: str
    data: bytes
    cells: Grid | None = field(default=None, compare=False)

    @classmethod
    def from_path(cls, path: str | PathLike[str]) -> "Source":
        path = Path(path)
        try:
            limits.check_file(path.name, path.stat().st_size)
            return cls(path.name, path.read_bytes())
        except OSError as error:
            raise SurveyError(f"{path} cannot be opened: {error.strerror}. Check the file's name and place.") from None

    @cached_property
    def sha256(self) -> str:
        return hashlib.sha256(self.data).hexdigest()

    @property
    def digest(self) -> str:
        """Enough of `sha256` to know the file by. Field workbooks store it."""
        return self.sha256[:16]


@dataclass(eq=False)
class Sheet:
    """A worksheet, a text file or a member of a zip. It is parsed once, when first needed.

    `describes_units` marks an archive's table of deployments or events, which holds no sightings.
    """

    name: str
    parse: Callable[[], Grid]
    hidden: bool = False
    describes_units: bool = False

    @classmethod
    def of(cls, name: str, grid: Grid, hidden: bool = False) -> "Sheet":
        return cls(name, lambda: grid, hidden)

    @cached_property
    def grid(self) -> Grid:
        return self.parse()

    @cached_property
    def opening(self) -> tuple[str, ...]:
        """The first row, which is usually the header."""
        return tuple(self.grid.row(0)) if len(self.grid.rows) else ()


def find_sheet(file: str, sheets: list[Sheet], name: str) -> Sheet:
    """The sheet of exactly this name, or else one that differs only in case, spaces or punctuation."""
    for spelled in (str, squash):
        for sheet in sheets:
            if spelled(sheet.name) == spelled(name):
                return sheet
    names = quoted_list((sheet.name for sheet in sheets), most=15)
    raise SurveyError(f"{file} has no sheet {quoted(name)}. Choose from {names}.")


def has_sheet(sheets: list[Sheet], name: str | None) -> bool:
    return name is not None and any(squash(sheet.name) == squash(name) for sheet in sheets)


def place_of(file: str, sheet: str) -> str:
    return f"{file}, sheet {quoted(sheet)}"


def as_label(name: str) -> str:
    """A file's name as text that a table can hold. Bytes that are not UTF-8 are spelt out, so names stay distinct."""
    return name.encode(errors="surrogateescape").decode(errors="backslashreplace")


def free_name(name: str, taken: Collection[str]) -> str:
    """The name itself or, after others of that name, one such as "log (2).csv" that sorts after them all."""
    suffix = Path(name).suffix
    stem = name.removesuffix(suffix)
    numbered = re.compile(rf"{re.escape(stem)}(?: \((\d{{1,9}})\))?{re.escape(suffix)}")
    numbers = [int(found[1] or 1) for found in map(numbered.fullmatch, taken) if found]
    return f"{stem} ({max(numbers) + 1}){suffix}" if numbers else name
