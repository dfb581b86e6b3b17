"""Excel and OpenDocument workbooks, sheet by sheet."""

import datetime as dt
import io
import warnings
import zipfile
from collections.abc import Iterable, Iterator, Sequence
from contextlib import AbstractContextManager, suppress
from functools import cache, cached_property, lru_cache
from operator import itemgetter
from typing import Any

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray
from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from survey_app.model.survey import SurveyError
from survey_app.reading.cells.columns import LONG_TABLE, grid_of_columns
from survey_app.reading.cells.grid import Grid, Row, build_grid
from survey_app.reading.cells.patches import Patches
from survey_app.reading.cells.sheet_xml import (
    awaits_calculation,
    ods_patches,
    ods_rows,
    ods_sheets,
    scan_sheet,
    sheet_paths,
)

# Excel shows this many digits, so 2.9999999999999996 from a formula is 3.
_EXCEL_DIGITS = 15


def damaged(name: str) -> SurveyError:
    return SurveyError(
        f"{name} is damaged, incomplete or protected by a password, and cannot be opened. Download it again, or open "
        "it in Excel or LibreOffice and save a plain copy."
    )


class Workbook:
    """Reads with calamine, which is fast, and falls back to a streaming reader where calamine refuses a file or
    would build a huge rectangle around one far-off cell."""

    def __init__(self, name: str, data: bytes, archive: zipfile.ZipFile | None) -> None:
        self._name, self._data, self._archive = name, data, archive
        self._is_ods = archive is not None and "content.xml" in archive.namelist()
        self._fast: CalamineWorkbook | None = None
        with _ParserFailure():
            self._fast = CalamineWorkbook.from_filelike(io.BytesIO(data))

    def sheets(self) -> dict[str, bool]:
        """Each sheet's name, and whether it is hidden."""
        with _ParserFailure():
            if self._fast is None and self._archive and self._is_ods:
                return dict.fromkeys(ods_sheets(self._archive), False)
            if self._fast is None:
                return {sheet.title: sheet.sheet_state != "visible" for sheet in self._slow.worksheets}
            sheets = (sheet for sheet in self._fast.sheets_metadata if sheet.typ == SheetTypeEnum.WorkSheet)
            return {sheet.name: sheet.visible != SheetVisibleEnum.Visible for sheet in sheets}
        raise damaged(self._name)

    def grid(self, sheet: str, place: str) -> Grid:
        compact, patches = True, Patches()
        with _ParserFailure():
            if self._archive is None:
                patches = self._xls_patches(sheet)
            elif self._is_ods:
                patches = self._ods_patches.get(sheet, patches)
            else:
                compact = False  # if the scan fails
                path = sheet_paths(self._archive)[sheet]
                compact, patches = scan_sheet(self._archive, path, awaits_calculation(self._archive))
        if compact and self._fast:
            with _ParserFailure():
                is_xls = self._archive is None  # the scans above have found the merged cells of the other formats
                cells = self._fast.get_sheet_by_name(sheet, load_merged_cells=is_xls)
                if is_xls:
                    ranges = cells.merged_cell_ranges
                    patches.merged = [
                        (top + 1, bottom + 1, left + 1) for (top, left), (bottom, right) in ranges if left == right
                    ]
                return patches.apply(_whole_grid(place, cells.to_python(skip_empty_area=False)))
        with _ParserFailure(), warnings.catch_warnings(action="ignore"):
            return patches.apply(build_grid(place, _as_text(self._slow_rows(sheet))))
        raise damaged(self._name)

    @cached_property
    def _ods_patches(self) -> dict[str, Patches]:
        return ods_patches(self._archive) if self._archive else {}

    @cached_property
    def _xls(self) -> Any:
        import xlrd  # only for what calamine does not tell: errors, and what is hidden

        return xlrd.open_workbook(
            file_contents=self._data, formatting_info=True, on_demand=True, ragged_rows=True, logfile=io.StringIO()
        )

    def _xls_patches(self, name: str) -> Patches:
        from xlrd import XL_CELL_ERROR, error_text_from_code

        sheet = self._xls.sheet_by_name(name)
        self._xls.unload_sheet(name)
        return Patches(
            cells={
                (row + 1, column + 1): error_text_from_code.get(sheet.cell_value(row, column), "#ERROR")
                for row in range(sheet.nrows)
                for column, kind in enumerate(sheet.row_types(row))
                if kind == XL_CELL_ERROR
            },
            hidden_rows=[(index + 1, index + 1) for index, line in sheet.rowinfo_map.items() if line.hidden],
            hidden_columns=[(index + 1, index + 1) for index, line in sheet.colinfo_map.items() if line.hidden],
        )

    @cached_property
    def _slow(self) -> Any:
        import openpyxl  # slow to import, and seldom needed

        with warnings.catch_warnings(action="ignore"):
            return openpyxl.load_workbook(io.BytesIO(self._data), read_only=True, data_only=True, keep_links=False)

    def _slow_rows(self, name: str) -> Iterable[tuple[int, Sequence[Any]]]:
        if self._archive and self._is_ods:
            return ods_rows(self._archive, name)
        sheet = self._slow[name]
        sheet.reset_dimensions()
        return enumerate(sheet.iter_rows(values_only=True), 1)


class _ParserFailure(AbstractContextManager[Any]):
    """Swallows whatever a parser raises on a damaged file, Rust panics included.

    Our own refusals pass, and so does a warning that the caller has made an error: it says nothing of the file.
    """

    def __exit__(self, kind: Any, error: BaseException | None, traceback: Any) -> bool:
        foreign = isinstance(error, Exception) or type(error).__name__ == "PanicException"
        return foreign and not isinstance(error, SurveyError | MemoryError | Warning)


def _whole_grid(place: str, rows: list[list[Any]]) -> Grid:
    if len(rows) < LONG_TABLE:
        return build_grid(place, _as_text(enumerate(rows, 1)))
    return grid_of_columns(place, [_column(list(map(itemgetter(column), rows))) for column in range(len(rows[0]))])


def _column(values: list[Any]) -> pa.ChunkedArray:
    """As `_text` writes each value, but with all values of one type at once."""
    cells = np.fromiter(values, object, len(values))
    types = np.fromiter(map(id, map(type, values)), np.int64, len(values))
    rows_by_type = [np.flatnonzero(types == type_id) for type_id in np.unique(types)]
    texts = pa.concat_arrays([_texts(cells[rows]).cast(pa.large_string()) for rows in rows_by_type])
    return pa.chunked_array([texts.take(np.argsort(np.concatenate(rows_by_type), kind="stable"))])


def _texts(cells: NDArray[np.object_]) -> pa.Array:
    if type(cells[0]) is str:
        return pa.array(cells, pa.large_string())
    with suppress(pa.ArrowInvalid):  # a cast is refused where it would lose a fraction
        if type(cells[0]) is float:
            return pa.array(cells.astype(float)).cast(pa.int64())
        if type(cells[0]) is dt.datetime:
            return pa.array(cells, pa.timestamp("us")).cast(pa.timestamp("s"))
    return pa.array(list(map(cache(_text), cells)), pa.large_string())


def _as_text(rows: Iterable[tuple[int, Sequence[Any]]]) -> Iterator[Row]:
    text_of = lru_cache(maxsize=1 << 14, typed=True)(_text)
    return ((number, list(map(text_of, values))) for number, values in rows)


def _text(value: Any) -> str:
    if type(value) is float:
        if value.is_integer():
            return str(int(value))
        short = repr(value)
        return short if len(short) <= _EXCEL_DIGITS else f"{value:.{_EXCEL_DIGITS}g}"
    if isinstance(value, dt.timedelta):
        return str(value % dt.timedelta(days=1))
    return "" if value is None else str(value)
