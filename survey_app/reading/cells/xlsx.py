"""What the libraries do not tell of an xlsx sheet: its true extent, and what to patch."""

import posixpath
import re
import zipfile
from collections.abc import Iterator
from typing import IO
from xml.etree import ElementTree

from survey_app.reading.cells.grid import column_number
from survey_app.reading.cells.patches import UNCALCULATED, Patches

# A rectangle of this many cells is cheap to build, however few of them are filled.
_SMALL_SHEET = 2_000_000
_BLOCK = 1 << 23
# The root element follows at most a declaration and a comment.
_ROOT_BYTES = 2_000
_FORMULA = rb"(?:<f[^>]*/>|<f[^>]*>[^<]*</f>)"
# A cell of a formula that gives no text, by its column and row.
_FORMULA_CELL = rb'<c (?![^>]*t="str")[^>]*\br="([A-Z]+)(\d+)"[^>]*(?<!/)>' + _FORMULA
_NO_VALUE = re.compile(_FORMULA_CELL + rb"(?:<v ?/>|<v></v>)?</c>")
_STORED_ZERO = re.compile(_FORMULA_CELL + rb"<v>0</v>")
_STORED_RESULT = re.compile(_FORMULA + rb"<v>(?!0?</v>)")
_ROW_OF_ADDRESS = re.compile(rb' r="[A-Z]*(\d{1,22})"')
_HIDDEN = re.compile(rb'<(row|col) ([^>]*\bhidden="(?:1|true)"[^>]*)>')


def scan_sheet(archive: zipfile.ZipFile, sheet: str) -> tuple[bool, Patches]:
    """Whether the sheet's cells fill enough of their rectangle for it to be built, and what to patch.

    The sheet's own <dimension> is often wrong, so the cells' addresses decide. XlsxWriter stores 0 for every
    formula, so in a workbook that asks to be calculated when it is opened, a 0 is a result only if some formula has
    another.
    """
    members = {name.replace("\\", "/").lower(): name for name in archive.namelist()}
    book = archive.read(members["xl/workbook.xml"])
    uncalculated = bool(re.search(rb'fullCalcOnLoad="(?:1|true)"', book))
    path = _path_of(sheet, book, archive.read(members["xl/_rels/workbook.xml.rels"]))
    patches, without_result = Patches(), []
    zeros: list[tuple[bytes, bytes]] = []
    height, width = 0, column_number("Z")  # only addresses past column Z are searched for
    with archive.open(members[path.lower()]) as stream:
        for xml in _blocks_of_rows(stream):
            far_columns = set(re.findall(rb' r="([A-Z]{2,3})\d', xml))
            width = max([width, *(column_number(letters.decode()) for letters in far_columns)])
            if last := _ROW_OF_ADDRESS.match(xml, max(xml.rfind(b' r="'), 0)):
                height = max(height, int(last[1]))
            _find_merged_and_hidden(xml, patches)
            if b"<f" in xml:  # a plain search comes first, because the patterns are slow
                without_result += _NO_VALUE.findall(xml)
                uncalculated = uncalculated and not _STORED_RESULT.search(xml)
                zeros = zeros + _STORED_ZERO.findall(xml) if uncalculated else []
        size = stream.tell()
    for letters, row in without_result + zeros:
        patches.cells[int(row), column_number(letters.decode())] = UNCALCULATED
    return height * width <= max(size, _SMALL_SHEET), patches


def _path_of(sheet: str, book: bytes, links: bytes) -> str:
    entries = {entry.get("name"): entry for entry in ElementTree.fromstring(book).iterfind(".//{*}sheet")}
    identifier = next(value for key, value in entries[sheet].items() if key.endswith("}id"))
    targets = {link.get("Id"): link.get("Target", "") for link in ElementTree.fromstring(links)}
    return posixpath.normpath(posixpath.join("/xl", targets[identifier]))[1:]


def _blocks_of_rows(stream: IO[bytes]) -> Iterator[bytes]:
    """A sheet's XML in large pieces that are cut between rows, with no namespace prefix on its tags."""
    root = re.search(rb"<([\w.-]+:)worksheet\b", stream.read(_ROOT_BYTES))
    stream.seek(0)
    rest = b""
    while block := stream.read(_BLOCK):
        cut = block.rfind(b"row>") + 1 if len(block) == _BLOCK else len(block)
        xml, rest = rest[-_BLOCK:] + block[:cut], block[cut:]
        if root:  # the Open XML SDK writes <x:c> for <c>
            xml = xml.replace(b"<" + root[1], b"<").replace(b"</" + root[1], b"</")
        yield xml


def _find_merged_and_hidden(xml: bytes, patches: Patches) -> None:
    for column, top, bottom in re.findall(rb'mergeCell ref="([A-Z]+)(\d+):\1(\d+)"', xml):
        patches.merged.append((int(top), int(bottom), column_number(column.decode())))
    if b'hidden="1' in xml or b'hidden="t' in xml:
        for tag, attributes in _HIDDEN.findall(xml):
            if numbers := [int(number) for number in re.findall(rb'\b(?:r|min|max)="(\d{1,7})"', attributes)]:
                patches.hidden["row" if tag == b"row" else "column"].append((min(numbers), max(numbers)))
