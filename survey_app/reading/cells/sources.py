"""A file as the user gave it, and a sheet of one."""

import hashlib
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property
from os import PathLike
from pathlib import Path

from survey_app.model.survey import Notice, SurveyError
from survey_app.reading.cells import limits
from survey_app.reading.cells.grid import Grid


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


@dataclass
class Sheet:
    """A worksheet, a text file or a member of a zip. It is parsed once, when first needed.

    `describes_units` marks an archive's table of deployments or events, which holds no sightings.
    """

    name: str
    parse: Callable[[], tuple[Grid, list[Notice]]]
    hidden: bool = False
    describes_units: bool = False

    @cached_property
    def content(self) -> tuple[Grid, list[Notice]]:
        return self.parse()

    @property
    def grid(self) -> Grid:
        return self.content[0]

    @cached_property
    def opening(self) -> tuple[str, ...]:
        """The first row, which is usually the header."""
        return tuple(self.grid.row(0)) if len(self.grid.rows) else ()
