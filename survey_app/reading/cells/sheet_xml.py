"""What the libraries do not tell of xlsx and ods sheets: their true extent, and what to patch."""

import posixpath
import re
import zipfile
from collections.abc import Iterator
from typing import IO
from xml.etree import ElementTree

from survey_app.reading.cells import limits
from survey_app.reading.cells.grid import Row, column_number
from survey_app.reading.cells.patches import UNCALCULATED, Patches

# A rectangle of this many cells is cheap to build, however few of them are filled.
_SMALL_SHEET = 2_000_000
_MOST_ROWS, _MOST_COLUMNS = 2**20, 2**14
_BLOCK = 1 << 23
_TABLE = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"
_OFFICE = "{urn:oasis:names:tc:opendocument:xmlns:office:1.0}"
# The root element follows at most a declaration and a comment.
_ROOT_BYTES = 2_000
_CELL = rb"<c ([^>]*)(?<!/)>"
_FORMULA = rb"(?:<f[^>]*/>|<f[^>]*>[^<]*</f>)"
_ERROR = re.compile(_CELL + _FORMULA + rb"?<v>(#[^<]*)</v>")
_NO_VALUE = re.compile(_CELL + _FORMULA + rb"(?:<v ?/>|<v></v>)?</c>")
_STORED_ZERO = re.compile(_CELL + _FORMULA + rb"<v>0</v>")
_STORED_RESULT = re.compile(_FORMULA + rb"<v>(?!0?</v>)")
_ADDRESS = re.compile(rb'\br="([A-Z]+)(\d+)"')
_ROW_OF_ADDRESS = re.compile(rb' r="[A-Z]*(\d{1,22})"')
_HIDDEN = re.compile(rb'<(row|col) ([^>]*\bhidden="(?:1|true)"[^>]*)>')
_ODS_SIGNS = re.compile(rb'rows-spanned="(?!1")|visibility="|>#|>Err:')


def sheet_paths(archive: zipfile.ZipFile) -> dict[str, str]:
    members = {name.replace("\\", "/").lower(): name for name in archive.namelist()}
    links = ElementTree.fromstring(archive.read(members["xl/_rels/workbook.xml.rels"]))
    targets = {link.get("Id"): posixpath.normpath(posixpath.join("/xl", link.get("Target", "")))[1:] for link in links}
    return {
        sheet.get("name", ""): members.get(targets.get(value, "").lower(), "")
        for sheet in ElementTree.fromstring(archive.read(members["xl/workbook.xml"])).iterfind(".//{*}sheet")
        for key, value in sheet.items()
        if key.endswith("}id")
    }


def awaits_calculation(archive: zipfile.ZipFile) -> bool:
    """Whether the workbook asks to be calculated when it is opened, as the libraries that cannot calculate do."""
    path = next(name for name in archive.namelist() if name.replace("\\", "/").lower() == "xl/workbook.xml")
    return bool(re.search(rb'fullCalcOnLoad="(?:1|true)"', archive.read(path)))


def scan_sheet(archive: zipfile.ZipFile, path: str, uncalculated: bool) -> tuple[bool, Patches]:
    """Whether the sheet's cells fill enough of their rectangle for it to be built, and what to patch.

    The sheet's own <dimension> is often wrong, so the cells' addresses decide. XlsxWriter stores 0 for every
    formula, so in a workbook that may be `uncalculated`, a 0 is a result only if some formula has another.
    """
    patches, stored_zeros = Patches(), Patches()
    height, width = 0, column_number("Z")  # only addresses past column Z are searched for
    with archive.open(path) as stream:
        for xml in _blocks_of_rows(stream):
            far_columns = set(re.findall(rb' r="([A-Z]{2,3})\d', xml))
            width = max([width, *(column_number(letters.decode()) for letters in far_columns)])
            if last := _ROW_OF_ADDRESS.match(xml, max(xml.rfind(b' r="'), 0)):
                height = max(height, int(last[1]))
            _find_failed_formulas(xml, patches)
            _find_merged_and_hidden(xml, patches)
            if uncalculated and b"<f" in xml:
                uncalculated = not _STORED_RESULT.search(xml)
                if uncalculated and b"<v>0</v>" in xml:
                    for attributes in _STORED_ZERO.findall(xml):
                        _patch(stored_zeros, attributes, UNCALCULATED)
        size = stream.tell()
    if uncalculated:
        patches.cells |= stored_zeros.cells
    return height * width <= max(size, _SMALL_SHEET), patches


def _blocks_of_rows(stream: IO[bytes]) -> Iterator[bytes]:
    """A sheet's XML in large pieces that are cut between rows, with no namespace prefix on its tags."""
    rest, prefix, is_first = b"", b"", True
    while block := stream.read(_BLOCK):
        if is_first and (root := re.search(rb"<([\w.-]+:)worksheet\b", block[:_ROOT_BYTES])):
            prefix = root[1]
        is_first = False
        cut = block.rfind(b"row>") + 1 if len(block) == _BLOCK else len(block)
        xml, rest = rest[-_BLOCK:] + block[:cut], block[cut:]
        if prefix:  # the Open XML SDK writes <x:c> for <c>
            xml = xml.replace(b"<" + prefix, b"<").replace(b"</" + prefix, b"</")
        yield xml


def _find_failed_formulas(xml: bytes, patches: Patches) -> None:
    """Errors, and formulas with no saved result. A plain search comes first, because the patterns are slow."""
    if b't="e"' in xml:
        for attributes, text in _ERROR.findall(xml):
            _patch(patches, attributes, text.decode())
    if b"<f" in xml:
        for attributes in _NO_VALUE.findall(xml):
            if b't="str"' not in attributes:
                _patch(patches, attributes, UNCALCULATED)


def _find_merged_and_hidden(xml: bytes, patches: Patches) -> None:
    for column, top, bottom in re.findall(rb'mergeCell ref="([A-Z]+)(\d+):\1(\d+)"', xml):
        patches.merged.append((int(top), int(bottom), column_number(column.decode())))
    if b'hidden="1' in xml or b'hidden="t' in xml:
        for tag, attributes in _HIDDEN.findall(xml):
            if numbers := [int(number) for number in re.findall(rb'\b(?:r|min|max)="(\d{1,7})"', attributes)]:
                hidden = patches.hidden_rows if tag == b"row" else patches.hidden_columns
                hidden.append((min(numbers), max(numbers)))


def _patch(patches: Patches, attributes: bytes, text: str) -> None:
    if address := _ADDRESS.search(attributes):
        patches.cells[int(address[2]), column_number(address[1].decode())] = text


def ods_patches(archive: zipfile.ZipFile) -> dict[str, Patches]:
    """By sheet. The XML is parsed only if its bytes show that there is something to find."""
    with archive.open("content.xml") as stream:
        blocks = iter(lambda: stream.read(_BLOCK) + stream.peek(100)[:100], b"")  # type: ignore[attr-defined]
        if not any(map(_ODS_SIGNS.search, blocks)):
            return {}
    found: dict[str, Patches] = {}
    ends: dict[tuple[str, str], int] = {}
    for name, element in _ods_elements(archive, ("row", "column")):
        patches = found.setdefault(name, Patches())
        line = element.tag.rpartition("-")[2]
        first = ends.get((name, line), 0) + 1
        ends[name, line] = last = first + int(element.get(f"{_TABLE}number-{line}s-repeated", 1)) - 1
        if element.get(f"{_TABLE}visibility", "visible") != "visible":
            hidden = patches.hidden_rows if line == "row" else patches.hidden_columns
            hidden.append((first, last))
        column = 1
        for cell in element:
            times = int(cell.get(f"{_TABLE}number-columns-repeated", 1))
            down, across = (int(cell.get(f"{_TABLE}number-{way}-spanned", 1)) for way in ("rows", "columns"))
            if down > 1 and across == 1:
                patches.merged.append((first, first + down - 1, column))
            if cell.get(f"{_TABLE}formula") and re.fullmatch(r"#[A-Z].*|Err:\d+", shown := _shown(cell)):
                for row in range(first, min(last, _MOST_ROWS) + 1):
                    for repeated_column in range(column, min(column + times, _MOST_COLUMNS + 1)):
                        patches.cells[row, repeated_column] = f"#{shown.lstrip('#')}"
                    limits.check_grid(name, len(patches.cells), 1)
            column += times
    return found


def _shown(cell: ElementTree.Element) -> str:
    return " ".join("".join(line.itertext()) for line in cell.iterfind("{*}p"))


def ods_sheets(archive: zipfile.ZipFile) -> list[str]:
    return list(dict.fromkeys(name for name, _ in _ods_elements(archive)))


def ods_rows(archive: zipfile.ZipFile, sheet: str) -> Iterator[Row]:
    """An OpenDocument sheet's rows, with runs of empty rows and trailing cells skipped rather than built."""
    number = 1
    for name, row in _ods_elements(archive):
        if name != sheet:
            continue
        cells: list[str] = []
        column = 0
        for cell in row:
            times = min(int(cell.get(f"{_TABLE}number-columns-repeated", 1)), _MOST_COLUMNS)
            if text := cell.get(f"{_OFFICE}date-value") or cell.get(f"{_OFFICE}value") or _shown(cell):
                gap = column - len(cells)
                cells += [""] * gap + [text] * times
            column += times
        times = int(row.get(f"{_TABLE}number-rows-repeated", 1))
        if cells:
            yield from ((repeated_row, cells) for repeated_row in range(number, number + times))
        number += times


def _ods_elements(
    archive: zipfile.ZipFile, lines: tuple[str, ...] = ("row",)
) -> Iterator[tuple[str, ElementTree.Element]]:
    name, tags = "", {f"{_TABLE}table-{line}" for line in lines}
    with archive.open("content.xml") as stream:
        for event, element in ElementTree.iterparse(stream, ("start", "end")):
            if (event, element.tag) == ("start", f"{_TABLE}table"):
                name = element.get(f"{_TABLE}name", "")
            elif event == "end" and element.tag in tags:
                yield name, element
                element.clear()
