"""Which files of a zip hold the sightings, and which the deployments of a camera survey."""

import posixpath
from collections.abc import Callable
from dataclasses import replace
from functools import partial

from survey_app.model.survey import Notice, SurveyError
from survey_app.reading.cells.building import build_grid
from survey_app.reading.cells.grid import Grid
from survey_app.reading.cells.sources import Sheet
from survey_app.reading.portals.known_exports import CAMTRAP_DP, PORTALS, WILDLIFE_INSIGHTS
from survey_app.reading.portals.zips.archive import Archive
from survey_app.reading.portals.zips.birdnet import without_repeats
from survey_app.reading.portals.zips.dwc_archive import darwin_core_sheets
from survey_app.reading.portals.zips.wildlife_insights import wildlife_insights_sheets

_EXPORTS = "|".join(portal.member for portal in PORTALS if portal.member)
_TABLES = r".*\.(csv|tsv|txt|tab|dat|xlsx|xlsm|xls|ods)"


def zip_sheets(archive: Archive, open_file: Callable[[str, bytes], list[Sheet]]) -> list[Sheet]:
    """The files that may be tables. In a portal's archive, only the sightings, each once, and then their units."""
    sheets = darwin_core_sheets(archive)
    if sheets:
        return sheets
    sheets = wildlife_insights_sheets(archive) or without_repeats(archive.name, _tables(archive, open_file))
    folders = set(map(posixpath.dirname, archive.named(f"{CAMTRAP_DP.member}|{WILDLIFE_INSIGHTS.member}")))
    for path in archive.named(r"deployments\.csv"):
        if posixpath.dirname(path) in folders:
            sheets.append(Sheet(path, partial(_deployments, archive, path), describes_units=True))
    return sheets


def _tables(archive: Archive, open_file: Callable[[str, bytes], list[Sheet]]) -> list[Sheet]:
    sheets = []
    for path in archive.named(_EXPORTS) or archive.named(_TABLES):
        data = archive.read(path)
        if data and not data.isspace():
            inner = open_file(f"{archive.name}/{path}", data)
            sheets += [replace(sheet, name=path if len(inner) == 1 else f"{path}/{sheet.name}") for sheet in inner]
    return sheets


def _deployments(archive: Archive, path: str) -> Grid:
    """The sightings can be counted alone, so a fault here gives an empty table and a warning."""
    try:
        return archive.grid(path)
    except SurveyError as error:
        return build_grid(path, []).with_notices(Notice("joined_files", f"{error} It was not used.", warning=True))
