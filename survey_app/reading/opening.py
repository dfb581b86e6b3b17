"""Bytes to sheets. A file's format is told by its content, never by its name."""

import gzip
import io
import zipfile
import zlib
from dataclasses import dataclass
from functools import partial

from survey_app.model.survey import Notice, SurveyError
from survey_app.phrases import quoted
from survey_app.reading.cells import limits
from survey_app.reading.cells.grid import Grid
from survey_app.reading.cells.markup import is_markup, read_markup
from survey_app.reading.cells.sources import Sheet, Source
from survey_app.reading.cells.text import read_text
from survey_app.reading.cells.workbooks import Workbook, damaged
from survey_app.reading.guess.tables.estimates_program import sample_sets
from survey_app.reading.portals.known_exports import is_export
from survey_app.reading.portals.zips.birdnet import is_audacity, read_audacity
from survey_app.reading.portals.zips.members import Member
from survey_app.reading.portals.zips.zip_tables import table_members

_ZIP_ERRORS = (zipfile.BadZipFile, zlib.error, EOFError, OSError, RuntimeError, ValueError)
# The bytes that each format starts with. An empty zip has its own.
_OLD_EXCEL, _GZIP, _ZIP = b"\xd0\xcf\x11\xe0", b"\x1f\x8b", (b"PK\x03\x04", b"PK\x05\x06")
# A zip that holds one of these is an xlsx or an ods workbook.
_WORKBOOK_MEMBERS = {"xl/workbook.xml", "content.xml"}
# An EstimateS batch file has this mark in its first line, and so within this many bytes.
_BATCH_MARK, _FIRST_LINE = b"*MultipleSampleSets*", 100
_GZIP_BLOCK = 1 << 24


def open_sheets(source: Source, encoding: str | None = None, delimiter: str | None = None) -> list[Sheet]:
    if source.cells is not None:
        return [Sheet(source.name, partial(_parsed, source.cells))]
    limits.check_file(source.name, len(source.data))
    return _Opener(encoding, delimiter).sheets(source.name, source.data, nested=False)


@dataclass
class _Opener:
    """Opens one file. `unpacked` counts the bytes that have come out of its archives, which are limited."""

    encoding: str | None
    delimiter: str | None
    unpacked: int = 0

    def sheets(self, name: str, data: bytes, nested: bool) -> list[Sheet]:
        """A `nested` file came out of an archive. It may be a workbook, but no further archive is unpacked."""
        if not data or data.isspace():
            raise SurveyError(f"{name} is empty. Choose the file that holds the sightings.")
        if data.startswith(_OLD_EXCEL):
            return _worksheets(name, Workbook(name, data, None))
        if data.startswith(_GZIP) and not nested:
            return self.sheets(name, self._gunzip(name, data), nested=True)
        if data.startswith(_ZIP):
            return self._zip_sheets(name, data, nested)
        return self._text_sheets(name, data)

    def _text_sheets(self, name: str, data: bytes) -> list[Sheet]:
        if is_markup(data):
            grids, notices = read_markup(name, data, self.encoding)
            return [Sheet(title, partial(_parsed, grid, *notices)) for title, grid in grids.items()]
        if is_audacity(data):
            return [Sheet(name, partial(read_audacity, name, data, self.encoding))]
        parse = partial(read_text, name, data, self.encoding, self.delimiter, is_export)
        if _BATCH_MARK in data[:_FIRST_LINE]:
            grid, _ = parse()
            return [Sheet(title, partial(_parsed, part)) for title, part in sample_sets(grid)]
        return [Sheet(name, parse)]

    def _zip_sheets(self, name: str, data: bytes, nested: bool) -> list[Sheet]:
        try:
            archive = zipfile.ZipFile(io.BytesIO(data))
            self._count_unpacked(name, sum(member.file_size for member in archive.infolist()))
            if any(path.replace("\\", "/").lower() in _WORKBOOK_MEMBERS for path in archive.namelist()):
                if archive.testzip():  # calamine checks no checksums, so it could misread a damaged file
                    raise damaged(name)
                return _worksheets(name, Workbook(name, data, archive))
            members = [] if nested else table_members(name, archive, self.encoding, self.delimiter)
        except SurveyError:
            raise
        except _ZIP_ERRORS:
            raise damaged(name) from None
        sheets = [sheet for member in members for sheet in self._member_sheets(name, member)]
        if not sheets:
            raise SurveyError(f"{name} holds no spreadsheet or text table. Save the survey as xlsx or CSV.")
        return sheets

    def _member_sheets(self, name: str, member: Member) -> list[Sheet]:
        if not isinstance(member.content, bytes):
            return [Sheet(member.name, member.content, describes_units=member.describes_units)]
        inner = self.sheets(f"{name}/{member.name}", member.content, nested=True)
        return [
            Sheet(
                member.name if len(inner) == 1 else f"{member.name}/{sheet.name}",
                partial(_with_notices, sheet, member.notices),
                sheet.hidden,
            )
            for sheet in inner
        ]

    def _count_unpacked(self, name: str, size: int) -> None:
        self.unpacked += size
        if self.unpacked > limits.UNPACKED_BYTES:
            raise limits.too_large(name, "1 GB unpacked")

    def _gunzip(self, name: str, data: bytes) -> bytes:
        try:
            with gzip.open(io.BytesIO(data)) as stream:
                while block := stream.read(_GZIP_BLOCK):  # measure first, keeping nothing
                    self._count_unpacked(name, len(block))
            return gzip.decompress(data)
        except (zlib.error, EOFError, OSError):
            raise damaged(name) from None


def _with_notices(sheet: Sheet, more: tuple[Notice, ...]) -> tuple[Grid, list[Notice]]:
    grid, notices = sheet.parse()
    return grid, [*notices, *more]


def _parsed(grid: Grid, *notices: Notice) -> tuple[Grid, list[Notice]]:
    return grid, list(notices)


def _worksheets(name: str, workbook: Workbook) -> list[Sheet]:
    def parse(sheet: str) -> tuple[Grid, list[Notice]]:
        return _parsed(workbook.grid(sheet, f"{name}, sheet {quoted(sheet)}"))

    return [Sheet(sheet, partial(parse, sheet), hidden) for sheet, hidden in workbook.sheets().items()]
