"""A zip of tables, with the user's choices of how to read them."""

import io
import posixpath
import re
import shutil
import zipfile
from dataclasses import dataclass

from survey_app.reading.cells.grid import Grid
from survey_app.reading.cells.text import read_text
from survey_app.reading.cells.workbooks import refused_if_damaged
from survey_app.reading.portals.known_exports import portal_of

# Far more than the widest header of any export, and little to read of a file that has no lines.
_HEADER_CHARACTERS = 1 << 16


@dataclass(frozen=True)
class Archive:
    name: str
    files: zipfile.ZipFile
    encoding: str | None
    delimiter: str | None

    def named(self, pattern: str) -> list[str]:
        """The paths of the files with such a name, less what macOS adds, hidden files and Excel's lock files."""
        paths = [path for path in sorted(self.files.namelist()) if "__MACOSX" not in path]
        return [path for path in paths if re.fullmatch(f"(?i)(?![.~])(?:{pattern})", posixpath.basename(path))]

    def read(self, path: str) -> bytes:
        """Block by block, because ZipFile.read holds a large member twice over."""
        with refused_if_damaged(self.name), self.files.open(path) as stream, io.BytesIO() as content:
            shutil.copyfileobj(stream, content)
            return content.getvalue()

    def grid(self, path: str) -> Grid:
        return read_text(f"{self.name}/{path}", self.read(path), self.encoding, self.delimiter, portal_of)


def first_line(data: bytes) -> str:
    return io.TextIOWrapper(io.BytesIO(data), "utf-8-sig", "replace").readline(_HEADER_CHARACTERS).rstrip("\n")
