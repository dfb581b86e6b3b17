"""Web pages and Excel 2003 XML, which many databases hand out under the name .xls."""

import io
import re
from dataclasses import dataclass, field

from lxml import etree

from survey_app.model.survey import Notice, SurveyError
from survey_app.phrases import quoted
from survey_app.reading.cells import limits
from survey_app.reading.cells.grid import Grid, build_grid
from survey_app.reading.cells.patches import Patches
from survey_app.reading.cells.text import choose_encoding, decoding
from survey_app.reading.cells.workbooks import damaged

_OPENING = (
    r"(?i)\s*<(\?xml|!doctype|!--|(html|head|body|meta|style|table|div|title|link|script|center|font|p|h\d|br)\b)"
)
_SS = "{urn:schemas-microsoft-com:office:spreadsheet}"
_HEAD_BYTES = 4096
# Browsers cut a cell's span to this.
_WIDEST_SPAN = 1000


def is_markup(data: bytes) -> bool:
    return bool(re.match(_OPENING, _head(data)))


def read_markup(name: str, data: bytes, encoding: str | None) -> tuple[dict[str, Grid], list[Notice]]:
    """Each table or worksheet, by name."""
    notices: list[Notice] = []
    if re.search(r"<(\w+:)?Workbook\b", _head(data)):
        try:
            tables = _worksheets(name, data)
        except SurveyError:
            raise
        except (etree.ParseError, ValueError, LookupError):
            raise damaged(name) from None
    else:
        encoding, notices = choose_encoding(name, data, encoding)
        with decoding(name, encoding):
            page = data.decode(encoding).encode()
        page = re.sub(rb"(?i)</(body|html)>", b"", page)  # lxml would end an open table there, as no browser does
        parser = etree.HTMLParser(target=_Tables(name), encoding="utf-8", no_network=True, huge_tree=True)
        tables = {f"Table {number}": table for number, table in enumerate(etree.fromstring(page, parser), 1)}
    grids = {
        title: table.patches.apply(build_grid(f"{name}, sheet {quoted(title)}", table.rows))
        for title, table in tables.items()
    }
    if not any(len(grid.rows) for grid in grids.values()):
        raise SurveyError(f"{name} is XML or a web page with no table, and cannot be read. Save it as xlsx or CSV.")
    return grids, notices


def _head(data: bytes) -> str:
    """Enough to tell tags by, in any encoding."""
    return data[:_HEAD_BYTES].replace(b"\0", b"").decode("ascii", "ignore")


@dataclass
class _Table:
    """`spans` has, for each column, the last row that a cell from above reaches. `cell` is the one still open."""

    rows: list[tuple[int, list[str]]] = field(default_factory=list)
    patches: Patches = field(default_factory=Patches)
    spans: dict[int, int] = field(default_factory=dict)
    cell: tuple[int, list[str]] | None = None

    def close_cell(self) -> None:
        if self.cell:
            self.rows[-1][1][self.cell[0]] = " ".join("".join(self.cell[1]).split())
        self.cell = None

    def open_row(self) -> None:
        self.close_cell()
        self.rows.append((len(self.rows) + 1, []))

    def open_cell(self, down: int, across: int) -> None:
        self.close_cell()
        if not self.rows:
            self.open_row()
        number, cells = self.rows[-1]
        while self.spans.get(len(cells), 0) >= number:
            cells.append("")
        self.cell = len(cells), []
        if down > 1:
            self.spans |= dict.fromkeys(range(len(cells), len(cells) + across), number + down - 1)
            if across == 1:
                self.patches.merged.append((number, number + down - 1, len(cells) + 1))
        cells += [""] * across


class _Tables:
    """Collects a page's tables as lxml parses it. A nested table is a separate one.

    lxml's own tree has a greatest depth, and would lose the later rows of a page whose tags are never closed.
    """

    def __init__(self, name: str) -> None:
        self._name, self._cells, self._in_code = name, 0, False
        self._tables: list[_Table] = []
        self._open: list[_Table] = []

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        self._in_code = tag in ("script", "style")
        if tag == "table":
            self._tables.append(_Table())
            self._open.append(self._tables[-1])
        elif self._open and tag == "tr":
            self._open[-1].open_row()
            limits.check_grid(self._name, len(self._open[-1].rows), 1)
        elif self._open and tag in ("td", "th"):
            down = _span(attributes, "rowspan")
            across = min(_span(attributes, "colspan"), _WIDEST_SPAN)
            self._cells += down * across if down > 1 and across > 1 else across
            limits.check_grid(self._name, 1, self._cells)
            self._open[-1].open_cell(down, across)
        elif tag in ("br", "p", "div"):
            self.data(" ")

    def end(self, tag: str) -> None:
        self._in_code = False
        if self._open and tag in ("td", "th", "table"):
            self._open[-1].close_cell()
            if tag == "table":
                self._open.pop()

    def data(self, text: str) -> None:
        if self._open and self._open[-1].cell and not self._in_code:
            self._open[-1].cell[1].append(text)

    def close(self) -> list[_Table]:
        return self._tables


def _span(attributes: dict[str, str], way: str) -> int:
    digits = re.match(r"\d{1,7}", attributes[way]) if way in attributes else None
    return max(int(digits[0]), 1) if digits else 1


def _worksheets(name: str, data: bytes) -> dict[str, _Table]:
    tables: dict[str, _Table] = {}
    table, ends, size = _Table(), {"Row": 0, "Column": 0}, 0
    elements = etree.iterparse(
        io.BytesIO(data.lstrip()),
        tag=[f"{_SS}Worksheet", f"{_SS}Row", f"{_SS}Column"],
        resolve_entities=False,
        no_network=True,
        remove_comments=True,
        remove_pis=True,
    )
    for _, element in elements:
        tag = element.tag.removeprefix(_SS)
        if tag == "Worksheet":
            tables[element.get(f"{_SS}Name", f"Sheet{len(tables) + 1}")] = table
            table, ends = _Table(), dict.fromkeys(ends, 0)
        else:
            first = int(element.get(f"{_SS}Index", ends[tag] + 1))
            ends[tag] = first + int(element.get(f"{_SS}Span", 0))
            if element.get(f"{_SS}Hidden") == "1":
                hidden = table.patches.hidden_rows if tag == "Row" else table.patches.hidden_columns
                hidden.append((first, ends[tag]))
            if tag == "Row":
                table.rows.append((first, _cells(name, element, first, table.patches)))
                size += len(table.rows[-1][1])
                limits.check_grid(name, 1, size)
            element.clear()
    return tables


def _cells(name: str, row: etree._Element, number: int, patches: Patches) -> list[str]:
    cells: list[str] = []
    for cell in row.iterchildren(f"{_SS}Cell"):
        column = int(cell.get(f"{_SS}Index", len(cells) + 1))
        down, across = (int(cell.get(f"{_SS}Merge{way}", 0)) for way in ("Down", "Across"))
        if column + across > limits.COLUMNS:
            raise limits.too_large(name, "200,000 columns")
        if down and not across:
            patches.merged.append((number, number + down, column))
        value = next(cell.iterchildren(f"{_SS}Data"), None)
        text = "" if value is None else "".join(value.itertext())
        if value is not None and value.get(f"{_SS}Type") == "DateTime":  # a time alone falls on Excel's day 0
            text = re.sub(r"^1899-12-3[01]T|T00:00:00(\.0+)?$", "", text)
        gap = column - 1 - len(cells)
        cells += [""] * gap + [text] + [""] * across
    return cells
