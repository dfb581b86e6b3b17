"""Excel and OpenDocument workbooks, sheet by sheet."""

import datetime as dt
import io
import warnings
import zipfile
from collections.abc import Iterable, Iterator, Sequence
from contextlib import AbstractContextManager, contextmanager
from functools import cached_property, partial
from typing import Any

import pyarrow as pa
from python_calamine import CalamineWorkbook, CellError, SheetTypeEnum, SheetVisibleEnum

from survey_app.model.survey import SurveyError
from survey_app.reading.cells.building import LONG_TABLE, Row, build_grid, grid_of_columns
from survey_app.reading.cells.grid import Grid
from survey_app.reading.cells.ods import has_only_values, read_ods
from survey_app.reading.cells.patches import Patches
from survey_app.reading.cells.sources import Sheet, place_of
from survey_app.reading.cells.xlsx import scan_sheet

# Excel shows this many digits, so 2.9999999999999996 from a formula is 3.
_EXCEL_DIGITS = 15


def damaged(name: str) -> SurveyError:
    return SurveyError(
        f"{name} is damaged, incomplete or protected by a password, and cannot be opened. Download it again, or open "
        "it in Excel or LibreOffice and save a plain copy."
    )


@contextmanager
def refused_if_damaged(name: str) -> Iterator[None]:
    with _ParserFailure():
        yield
        return
    raise damaged(name)


class Workbook:
    """Reads with calamine, which is fast, and falls back to a streaming reader where calamine refuses a file or
    would build a huge rectangle around one far-off cell. An xls file has no `archive`."""

    def __init__(self, name: str, data: bytes, archive: zipfile.ZipFile | None) -> None:
        self._name, self._data, self._archive = name, data, archive
        self._is_ods = archive is not None and "content.xml" in archive.namelist()
        self._fast: CalamineWorkbook | None = None
        with _ParserFailure():
            self._fast = CalamineWorkbook.from_filelike(io.BytesIO(data))

    def sheets(self) -> list[Sheet]:
        with refused_if_damaged(self._name):
            hidden = {}
            for about in self._fast.sheets_metadata if self._fast else []:
                if about.typ == SheetTypeEnum.WorkSheet:
                    hidden[about.name] = about.visible != SheetVisibleEnum.Visible
            if self._archive and self._is_ods and not (self._fast and has_only_values(self._archive)):
                grids = read_ods(self._name, self._archive)
                return [Sheet.of(title, grid, hidden.get(title, False)) for title, grid in grids.items()]
            if self._fast is None:
                hidden = {sheet.title: sheet.sheet_state != "visible" for sheet in self._slow.worksheets}
            return [Sheet(title, partial(self._grid, title), hidden[title]) for title in hidden]

    def _grid(self, title: str) -> Grid:
        place, is_xls = place_of(self._name, title), self._archive is None
        compact, patches = is_xls or self._is_ods, Patches()
        with _ParserFailure():
            if self._archive is None:
                patches = self._hidden_in_xls(title)
            elif not self._is_ods:
                compact, patches = scan_sheet(self._archive, title)
        if compact and self._fast:
            with _ParserFailure():
                sheet = self._fast.get_sheet_by_name(title, load_merged_cells=is_xls)
                for (top, left), (bottom, right) in sheet.merged_cell_ranges if is_xls else []:
                    if left == right:
                        patches.merged.append((top + 1, bottom + 1, left + 1))
                return patches.apply(_whole_grid(place, sheet.to_python(skip_empty_area=False, preserve_errors=True)))
        with refused_if_damaged(self._name), warnings.catch_warnings(action="ignore"):
            self._slow[title].reset_dimensions()
            return patches.apply(build_grid(place, _as_text(self._slow[title].values)))

    def _hidden_in_xls(self, title: str) -> Patches:
        sheet, patches = self._xls.sheet_by_name(title), Patches()
        self._xls.unload_sheet(title)
        for way, lines in (("row", sheet.rowinfo_map), ("column", sheet.colinfo_map)):
            patches.hidden[way] = [(index + 1, index + 1) for index, line in lines.items() if line.hidden]
        return patches

    @cached_property
    def _xls(self) -> Any:
        import xlrd  # only for what is hidden, which calamine does not tell

        return xlrd.open_workbook(
            file_contents=self._data, formatting_info=True, on_demand=True, ragged_rows=True, logfile=io.StringIO()
        )

    @cached_property
    def _slow(self) -> Any:
        import openpyxl  # slow to import, and seldom needed

        with warnings.catch_warnings(action="ignore"):
            return openpyxl.load_workbook(io.BytesIO(self._data), read_only=True, data_only=True, keep_links=False)


class _ParserFailure(AbstractContextManager[Any]):
    """Swallows whatever a parser raises on a damaged file, Rust panics included.

    Our own refusals pass, and so does a warning that the caller has made an error: it says nothing of the file.
    """

    def __exit__(self, kind: Any, error: BaseException | None, traceback: Any) -> bool:
        foreign = isinstance(error, Exception) or type(error).__name__ == "PanicException"
        return foreign and not isinstance(error, SurveyError | MemoryError | Warning)


def _whole_grid(place: str, rows: list[list[Any]]) -> Grid:
    if len(rows) < LONG_TABLE:
        return build_grid(place, _as_text(rows))
    columns = []
    for column in range(len(rows[0])):
        columns.append(pa.chunked_array([[_text(row[column]) for row in rows]], pa.large_string()))
    return grid_of_columns(place, columns)


def _as_text(rows: Iterable[Sequence[Any]]) -> Iterator[Row]:
    return ((number, list(map(_text, values))) for number, values in enumerate(rows, 1))


def _text(value: Any) -> str:
    if type(value) is str:
        return value
    if type(value) is float:
        return str(int(value)) if value.is_integer() else f"{value:.{_EXCEL_DIGITS}g}"
    if type(value) is CellError:
        return value.value
    if type(value) is dt.timedelta:
        return str(value % dt.timedelta(days=1))
    return "" if value is None else str(value)
