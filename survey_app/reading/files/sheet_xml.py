"""What the workbook libraries do not tell: a sheet's true extent, its error cells and its uncalculated formulas."""

import posixpath
import re
import zipfile
from collections.abc import Iterator
from dataclasses import dataclass, field
from xml.etree import ElementTree

from survey_app.reading.files.grid import Row, column_number

UNCALCULATED = "#UNCALCULATED"

_BLOCK = 1 << 23
_TABLE = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"
_OFFICE = "{urn:oasis:names:tc:opendocument:xmlns:office:1.0}"
_CELL = rb"<(?:\w+:)?c ([^>]*)(?<!/)>"
_ERROR = re.compile(_CELL + rb"(?:<f[^>]*/>|<f[^>]*>[^<]*</f>)?<v>(#[^<]*)</v>")
_NO_VALUE = re.compile(_CELL + rb"(?:<f[^>]*/>|<f[^>]*>[^<]*</f>)(?:<v ?/>|<v></v>)?</c>")
_ADDRESS = re.compile(rb'\br="([A-Z]+)(\d+)"')


@dataclass
class Patches:
    """Text for cells that would otherwise read as empty, by row; and ranges merged down as (top, bottom, column)."""

    cells: dict[int, list[tuple[int, str]]] = field(default_factory=dict)
    merged: list[tuple[int, int, int]] = field(default_factory=list)

    def add(self, attributes: bytes, text: str) -> None:
        if address := _ADDRESS.search(attributes):
            self.cells.setdefault(int(address[2]), []).append((column_number(address[1].decode()) - 1, text))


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


def scan_sheet(archive: zipfile.ZipFile, path: str) -> tuple[bool, Patches]:
    """Whether the sheet's cells fill enough of their rectangle for it to be built, and what to patch.

    The sheet's own <dimension> is often wrong, so the cells' addresses decide.
    """
    patches, height, width, size, rest = Patches(), 0, 26, 0, b""
    with archive.open(path) as stream:
        while block := stream.read(_BLOCK):
            size += len(block)
            cut = block.rfind(b"row>") + 1 if len(block) == _BLOCK else len(block)
            xml, rest = rest[-_BLOCK:] + block[:cut], block[cut:]
            width = max([width, *(column_number(c.decode()) for c in set(re.findall(rb' r="([A-Z]{2,3})\d', xml)))])
            if last := re.match(rb' r="[A-Z]*(\d+)"', xml[xml.rfind(b' r="') :][:30]):
                height = max(height, int(last[1]))
            for attributes, text in _ERROR.findall(xml) if b't="e"' in xml else ():
                patches.add(attributes, text.decode())
            for attributes in _NO_VALUE.findall(xml) if b"<f" in xml else ():
                if b't="str"' not in attributes:
                    patches.add(attributes, UNCALCULATED)
            for column, top, bottom in re.findall(rb'mergeCell ref="([A-Z]+)(\d+):\1(\d+)"', xml):
                patches.merged.append((int(top), int(bottom), column_number(column.decode()) - 1))
    return height * width <= max(size, 2_000_000), patches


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
            times = min(int(cell.get(f"{_TABLE}number-columns-repeated", 1)), 16_384)
            shown = " ".join("".join(line.itertext()) for line in cell.iterfind("{*}p"))
            if text := cell.get(f"{_OFFICE}date-value") or cell.get(f"{_OFFICE}value") or shown:
                cells += [""] * (column - len(cells)) + [text] * times
            column += times
        times = int(row.get(f"{_TABLE}number-rows-repeated", 1))
        yield from ((number + i, cells) for i in range(times if cells else 0))
        number += times


def _ods_elements(archive: zipfile.ZipFile) -> Iterator[tuple[str, ElementTree.Element]]:
    name = ""
    with archive.open("content.xml") as stream:
        for event, element in ElementTree.iterparse(stream, ("start", "end")):
            if (event, element.tag) == ("start", f"{_TABLE}table"):
                name = element.get(f"{_TABLE}name", "")
            elif (event, element.tag) == ("end", f"{_TABLE}table-row"):
                yield name, element
                element.clear()
