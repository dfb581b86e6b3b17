"""Writing a file so that nothing of the user's is lost, even if the write fails."""

import secrets
import shutil
from pathlib import Path

from survey_app import workbook_format
from survey_app.model.survey import SurveyError
from survey_app.reading.cells.sources import Source
from survey_app.reading.guess.sheets.own_workbooks import about_facts
from survey_app.reading.opening import open_sheets

_WORKBOOKS = (".xlsx", ".xlsm", ".xls", ".ods")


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
            _replace(path.resolve(), content)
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


def _replace(path: Path, content: bytes) -> None:
    """The new file is written beside the old one, and takes its name only once it is whole."""
    draft = path.with_name(f".survey-app-{secrets.token_hex(4)}.part")
    try:
        draft.touch(exist_ok=False)
        if path.exists():
            shutil.copymode(path, draft)  # so that a private file stays private, and a read-only one is refused
        draft.write_bytes(content)
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)
