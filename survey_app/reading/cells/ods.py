"""OpenDocument sheets that calamine refuses, or of which it would lose errors, merged cells or what is hidden."""

import re
import zipfile
from collections.abc import Iterable, Iterator
from itertools import groupby
from operator import itemgetter
from xml.etree import ElementTree

from survey_app.reading.cells.building import Row, build_grid
from survey_app.reading.cells.grid import Grid
from survey_app.reading.cells.patches import Patches
from survey_app.reading.cells.sources import place_of

_TABLE = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"
_OFFICE = "{urn:oasis:names:tc:opendocument:xmlns:office:1.0}"
_SIGNS = re.compile(rb'rows-spanned="(?!1")|visibility="|>#|>Err:')
_BLOCK, _MOST_COLUMNS = 1 << 23, 1 << 14


def has_only_values(archive: zipfile.ZipFile) -> bool:
    with archive.open("content.xml") as stream:
        blocks = iter(lambda: stream.read(_BLOCK) + stream.peek(100)[:100], b"")  # type: ignore[attr-defined]
        return not any(map(_SIGNS.search, blocks))


def read_ods(name: str, archive: zipfile.ZipFile) -> dict[str, Grid]:
    grids = {}
    for sheet, lines in groupby(_lines(archive), itemgetter(0)):
        patches = Patches()
        grids[sheet] = patches.apply(build_grid(place_of(name, sheet), _rows(map(itemgetter(1), lines), patches)))
    return grids


def _lines(archive: zipfile.ZipFile) -> Iterator[tuple[str, ElementTree.Element]]:
    """Each column and row, with the name of its sheet."""
    sheet = ""
    with archive.open("content.xml") as stream:
        for event, element in ElementTree.iterparse(stream, ("start", "end")):
            if (event, element.tag) == ("start", f"{_TABLE}table"):
                sheet = element.get(f"{_TABLE}name", "")
            elif event == "end" and element.tag in (f"{_TABLE}table-row", f"{_TABLE}table-column"):
                yield sheet, element
                element.clear()


def _rows(lines: Iterable[ElementTree.Element], patches: Patches) -> Iterator[Row]:
    """Fills in the `patches` on the way. Runs of empty rows and trailing cells are skipped rather than built."""
    ends = {"row": 0, "column": 0}
    for line in lines:
        way = line.tag.rpartition("-")[2]
        first = ends[way] + 1
        ends[way] += _times(line, f"{way}s-repeated")
        if line.get(f"{_TABLE}visibility", "visible") != "visible":
            patches.hidden[way].append((first, ends[way]))
        cells: list[str] = []
        column = 0
        for cell in line:
            times, down = min(_times(cell, "columns-repeated"), _MOST_COLUMNS), _times(cell, "rows-spanned")
            if down > 1 and _times(cell, "columns-spanned") == 1:
                patches.merged.append((first, first + down - 1, column + 1))
            if text := _text(cell):
                cells += [""] * (column - len(cells)) + [text] * times
            column += times
        if cells:
            yield from ((number, cells) for number in range(first, ends[way] + 1))


def _times(element: ElementTree.Element, what: str) -> int:
    return int(element.get(f"{_TABLE}number-{what}", 1))


def _text(cell: ElementTree.Element) -> str:
    shown = "\n".join("".join(line.itertext()) for line in cell.iterfind("{*}p"))
    if cell.get(f"{_TABLE}formula") and re.fullmatch(r"#[A-Z].*|Err:\d+", shown):
        return f"#{shown.lstrip('#')}"
    return cell.get(f"{_OFFICE}date-value", "").replace("T", " ") or cell.get(f"{_OFFICE}value") or shown
