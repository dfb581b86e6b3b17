"""Bytes to sheets. A file's format is told by its content, never by its name."""

import gzip
import io
import zipfile
from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial

from survey_app.model.survey import SurveyError
from survey_app.reading.cells import limits
from survey_app.reading.cells.corrections import Files
from survey_app.reading.cells.markup import is_markup, read_markup
from survey_app.reading.cells.sources import Sheet, Source
from survey_app.reading.cells.text import read_text
from survey_app.reading.cells.workbooks import Workbook, damaged, refused_if_damaged
from survey_app.reading.guess.tables.other_programs import sample_sets
from survey_app.reading.portals.known_exports import portal_of
from survey_app.reading.portals.zips.archive import Archive
from survey_app.reading.portals.zips.birdnet import is_audacity, read_audacity
from survey_app.reading.portals.zips.zip_tables import zip_sheets

# The bytes that each format starts with. An empty zip has its own.
_OLD_EXCEL, _GZIP, _ZIP = b"\xd0\xcf\x11\xe0", b"\x1f\x8b", (b"PK\x03\x04", b"PK\x05\x06")
# A zip that holds one of these is an xlsx or an ods workbook.
_WORKBOOK_MEMBERS = {"xl/workbook.xml", "content.xml"}
# An EstimateS batch file has this mark in its first line, and so within this many bytes.
_BATCH_MARK, _FIRST_LINE = b"*MultipleSampleSets*", 100
_GZIP_BLOCK = 1 << 24


def open_files(
    sources: Sequence[Source], uploaded: bool, encoding: str | None, delimiter: str | None
) -> tuple[Files, dict[str, str]]:
    """The files that open, and why each other does not. Only among `uploaded` files may some fail."""
    files, refusals = [], {}
    for source in sources:
        try:
            sheets = open_sheets(source, encoding, delimiter)
            if uploaded and len(sources) > 1:
                sheets = [sheet for sheet in sheets if sheet.grid]  # a damaged sheet fails when it is parsed
            files.append((source.name, sheets))
        except SurveyError as refusal:
            refusals[source.name] = str(refusal)
            if not uploaded or len(refusals) == len(sources):
                raise
    return files, refusals


def open_sheets(source: Source, encoding: str | None = None, delimiter: str | None = None) -> list[Sheet]:
    if source.cells is not None:
        return [Sheet.of(source.name, source.cells)]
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
            return Workbook(name, data, None).sheets()
        if data.startswith(_GZIP) and not nested:
            return self.sheets(name, self._gunzip(name, data), nested=True)
        if data.startswith(_ZIP):
            return self._zip_sheets(name, data, nested)
        if is_markup(data):
            return read_markup(name, data, self.encoding)
        if is_audacity(data):
            return [Sheet(name, partial(read_audacity, name, data, self.encoding))]
        parse = partial(read_text, name, data, self.encoding, self.delimiter, portal_of)
        return sample_sets(parse()) if _BATCH_MARK in data[:_FIRST_LINE] else [Sheet(name, parse)]

    def _zip_sheets(self, name: str, data: bytes, nested: bool) -> list[Sheet]:
        with refused_if_damaged(name):
            files = zipfile.ZipFile(io.BytesIO(data))
            self._count_unpacked(name, sum(member.file_size for member in files.infolist()))
            if any(path.replace("\\", "/").lower() in _WORKBOOK_MEMBERS for path in files.namelist()):
                if files.testzip():  # calamine checks no checksums, so it could misread a damaged file
                    raise damaged(name)
                return Workbook(name, data, files).sheets()
        archive = Archive(name, files, self.encoding, self.delimiter)
        sheets = [] if nested else zip_sheets(archive, partial(self.sheets, nested=True))
        if not sheets:
            raise SurveyError(f"{name} holds no spreadsheet or text table. Save the survey as xlsx or CSV.")
        return sheets

    def _count_unpacked(self, name: str, size: int) -> None:
        self.unpacked += size
        if self.unpacked > limits.UNPACKED_BYTES:
            raise limits.too_large(name, "1 GB unpacked")

    def _gunzip(self, name: str, data: bytes) -> bytes:
        with refused_if_damaged(name), gzip.open(io.BytesIO(data)) as stream:
            while block := stream.read(_GZIP_BLOCK):  # measure first, keeping nothing
                self._count_unpacked(name, len(block))
            return gzip.decompress(data)
