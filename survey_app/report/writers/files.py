"""Writing files so that users' text stays text, the same content gives the same bytes, and a failure loses nothing."""

import csv
import datetime as dt
import io
import os
import re
import secrets
import shutil
import zipfile
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import IO, Any

import pandas as pd

from survey_app import workbook_format
from survey_app.model.survey import SurveyError
from survey_app.reading.cells.sources import Source
from survey_app.reading.guess.sheets.own_workbooks import about_facts
from survey_app.reading.opening import open_sheets

# Every file bears this date.
EPOCH = dt.datetime(2000, 1, 1)
# All that XML 1.0 forbids: most control characters, two non-characters, and the lone surrogates by which Python keeps
# the undecodable bytes of a file's name.
_FORBIDDEN = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_WORKBOOKS = (".xlsx", ".xlsm", ".xls", ".ods")
UNFINISHED = ".part"


def writable(text: str) -> str:
    """The text with U+FFFD for each forbidden character. Dropping them could give two groups the same name."""
    return _FORBIDDEN.sub("\ufffd", text)


def zip_bytes(files: Mapping[str, bytes]) -> bytes:
    output = io.BytesIO()
    with zipfile.ZipFile(output, "w") as archive:
        for name, content in files.items():
            member = zipfile.ZipInfo(name, EPOCH.timetuple()[:6])
            member.external_attr = 0o644 << 16
            archive.writestr(member, content, zipfile.ZIP_DEFLATED)
    return output.getvalue()


def csv_bytes(table: pd.DataFrame) -> bytes:
    """UTF-8 with the mark that Excel needs. Text that a spreadsheet would run as a formula gets an apostrophe."""

    def safe(value: Any) -> Any:
        if isinstance(value, str):
            return f"'{value}" if value.startswith(("=", "+", "-", "@", "\t", "\r")) else value
        return "" if pd.isna(value) else value

    output = io.StringIO()
    csv.writer(output).writerows(map(safe, row) for row in [table.columns, *table.itertuples(index=False)])
    return output.getvalue().encode("utf-8-sig", "replace")


def renames_csv(pairs: Iterable[tuple[str, str]]) -> bytes:
    return csv_bytes(pd.DataFrame(list(pairs), columns=["from", "to"]))


def write_file(path: Path, content: bytes, inputs: list[Path]) -> None:
    if path.exists() and any(source.exists() and path.samefile(source) for source in inputs):
        raise SurveyError(f"{path} is one of the inputs, and was left as it is. Choose another name (-o).")
    if path.is_file() and path.suffix.lower() in _WORKBOOKS and not _may_be_replaced(path):
        raise SurveyError(
            f"{path} exists and is not a report, so it may be a survey. It was left as it is. Choose another name (-o)."
        )
    try:
        if path.exists() and not path.is_file():  # such as a pipe
            path.write_bytes(content)
        else:
            with draft_beside(path.resolve(), lambda output: output.write(content)) as draft:
                draft.replace(path.resolve())
    except OSError as error:
        raise SurveyError(
            f"{path} cannot be written: {error.strerror}. Close it or choose another place (-o)."
        ) from None


def _may_be_replaced(workbook: Path) -> bool:
    """Only an empty file or an earlier report may be. A field workbook holds sightings."""
    if not workbook.stat().st_size:
        return True
    try:
        facts = about_facts(open_sheets(Source.from_path(workbook)))
    except SurveyError:
        return False
    return facts.get(workbook_format.KIND) == workbook_format.REPORT_WORKBOOK


@contextmanager
def draft_beside(path: Path, write: Callable[[IO[bytes]], object], mode: int = 0o666) -> Iterator[Path]:
    """A new file that is wholly on the disk, to be renamed as `path`. If it is not renamed, it is deleted."""
    draft = path.with_name(f"{path.name[:50]}.{secrets.token_hex(4)}{UNFINISHED}")  # cut, as a name has a limit
    try:
        draft.touch(mode, exist_ok=False)
        if path.exists():
            shutil.copymode(path, draft)  # so that a private file stays private, and a read-only one is refused
        with draft.open("wb") as output:
            write(output)
            output.flush()
            os.fsync(output.fileno())
        yield draft
    finally:
        draft.unlink(missing_ok=True)
