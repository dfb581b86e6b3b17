"""Web pages and Excel 2003 XML, which many databases hand out under the name .xls."""

import io
import re
from dataclasses import dataclass, field

from lxml import etree

from survey_app.model.survey import Notice, SurveyError
from survey_app.reading.cells import limits
from survey_app.reading.cells.building import build_grid
from survey_app.reading.cells.patches import Patches
from survey_app.reading.cells.sources import Sheet, place_of
from survey_app.reading.cells.text import choose_encoding, decoded
from survey_app.reading.cells.workbooks import refused_if_damaged

_OPENING = (
    r"(?i)\s*<(\?xml|!doctype|!--|(html|head|body|meta|style|table|div|title|link|script|center|font|p|h\d|br)\b)"
)
_SS = "{urn:schemas-microsoft-com:office:spreadsheet}"
_HEAD_BYTES = 4096
# Browsers cut a cell's span to the first, and Excel its text to the second.
_WIDEST_SPAN, _LONGEST_CELL = 1000, 32_767


def is_markup(data: bytes) -> bool:
    return bool(re.match(_OPENING, _head(data)))


def read_markup(name: str, data: bytes, encoding: str | None) -> list[Sheet]:
    """Each table or worksheet."""
    notices: list[Notice] = []
    tables = _Tables(name)
    if re.search(r"<(\w+:)?Workbook\b", _head(data)):
        with refused_if_damaged(name):
            _add_worksheets(data, tables)
    else:
        encoding, notices = choose_encoding(name, data, encoding)
        with decoded(name, data, encoding) as stream:
            page = stream.read().encode()
        page = re.sub(rb"(?i)</(body|html)>", b"", page)  # lxml would end an open table there, as no browser does
        etree.fromstring(page, etree.HTMLParser(target=tables, encoding="utf-8", no_network=True, huge_tree=True))
    sheets = []
    for table in tables.found:
        grid = table.patches.apply(build_grid(place_of(name, table.title), table.rows.items()))
        sheets.append(Sheet.of(table.title, grid.with_notices(*notices)))
    if not any(len(sheet.grid.rows) for sheet in sheets):
        raise SurveyError(f"{name} is XML or a web page with no table, and cannot be read. Save it as xlsx or CSV.")
    return sheets


def _head(data: bytes) -> str:
    """Enough to tell tags by, in any encoding."""
    return data[:_HEAD_BYTES].replace(b"\0", b"").decode("ascii", "ignore")


@dataclass
class _Table:
    """`spans` has each column's last row that a cell from above reaches. The open cell is at `row` and `column`."""

    title: str
    rows: dict[int, list[str]] = field(default_factory=dict)
    patches: Patches = field(default_factory=Patches)
    spans: dict[int, int] = field(default_factory=dict)
    row: int = 0
    column: int | None = None


class _Tables:
    """Collects a page's tables as lxml parses it. A nested table is a separate one.

    lxml's own tree has a greatest depth, and would lose the later rows of a page whose tags are never closed.
    """

    def __init__(self, name: str) -> None:
        self._name, self._cells, self._in_code = name, 0, False
        self.found: list[_Table] = []
        self._open = [_Table("")]  # the first takes what lies outside every table

    def add_cell(self, table: _Table, down: int, across: int, first_column: int = 1, text: str = "") -> None:
        """Opens the row's next free cell from `first_column` on."""
        cells = table.rows.setdefault(table.row, [])
        gap = max(first_column - 1 - len(cells), 0)
        self._cells += gap + (down * across if across > 1 else 1)
        if first_column + across > limits.COLUMNS:
            raise limits.too_large(self._name, "200,000 columns")
        limits.check_grid(self._name, len(table.rows), 1)
        limits.check_grid(self._name, 1, self._cells)
        cells += [""] * gap
        while len(cells) in table.spans and table.spans[len(cells)] >= table.row:
            cells.append("")
        table.column = len(cells)
        if down > 1:
            table.spans |= dict.fromkeys(range(len(cells), len(cells) + across), table.row + down - 1)
            if across == 1:
                table.patches.merged.append((table.row, table.row + down - 1, len(cells) + 1))
        cells += [text] + [""] * (across - 1)

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        self._in_code, table = tag in ("script", "style"), self._open[-1]
        if tag == "table":
            self.found.append(_Table(f"Table {len(self.found) + 1}"))
            self._open.append(self.found[-1])
        elif tag == "tr":
            table.row, table.column = table.row + 1, None
        elif tag in ("td", "th"):
            table.row = max(table.row, 1)
            self.add_cell(table, _span(attributes, "rowspan"), min(_span(attributes, "colspan"), _WIDEST_SPAN))
        elif tag in ("br", "p", "div"):
            self.data(" ")

    def end(self, tag: str) -> None:
        self._in_code = False
        if tag in ("td", "th"):
            self._open[-1].column = None
        elif tag == "table":
            self._open.pop()

    def data(self, text: str) -> None:
        table = self._open[-1]
        if table.column is not None and not self._in_code and len(table.rows[table.row][table.column]) < _LONGEST_CELL:
            table.rows[table.row][table.column] += text

    def close(self) -> None:
        for table in self.found:
            for cells in table.rows.values():
                cells[:] = [" ".join(cell.split()) for cell in cells]


def _span(attributes: dict[str, str], way: str) -> int:
    digits = re.match(r"\d{1,7}", attributes[way]) if way in attributes else None
    return max(int(digits[0]), 1) if digits else 1


def _add_worksheets(data: bytes, tables: _Tables) -> None:
    table, ends = _Table(""), {"row": 0, "column": 0}
    tags = [f"{_SS}Worksheet", f"{_SS}Row", f"{_SS}Column"]
    for _, element in etree.iterparse(io.BytesIO(data.lstrip()), tag=tags, resolve_entities=False, no_network=True):
        way = element.tag.removeprefix(_SS).lower()
        if way == "worksheet":
            table.title = element.get(f"{_SS}Name", f"Sheet{len(tables.found) + 1}")
            tables.found.append(table)
            table, ends = _Table(""), dict.fromkeys(ends, 0)
            continue
        table.row = int(element.get(f"{_SS}Index", ends[way] + 1))
        ends[way] = table.row + int(element.get(f"{_SS}Span", 0))
        if element.get(f"{_SS}Hidden") == "1":
            table.patches.hidden[way].append((table.row, ends[way]))
        for cell in element.iterchildren(f"{_SS}Cell"):
            down, across = (int(cell.get(f"{_SS}Merge{side}", 0)) + 1 for side in ("Down", "Across"))
            text = "".join("".join(value.itertext()) for value in cell.iterchildren(f"{_SS}Data"))
            text = re.sub(r"^1899-12-3[01]T|T00:00:00(\.0+)?$", "", text)  # a time alone falls on Excel's day 0
            tables.add_cell(table, down, across, int(cell.get(f"{_SS}Index", 1)), text)
        element.clear()
