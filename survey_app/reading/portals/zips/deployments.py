"""The deployments that are listed beside the sightings of a Camtrap DP package or a Wildlife Insights download."""

import posixpath
import re
from functools import partial

from survey_app.model.survey import Notice, SurveyError
from survey_app.reading.cells.grid import Grid, build_grid
from survey_app.reading.cells.text import read_text
from survey_app.reading.portals.known_exports import is_export
from survey_app.reading.portals.zips.members import Member, Zip
from survey_app.reading.portals.zips.wildlife_insights import SIGHTINGS_FILE

_SIGHTINGS = rf"observations\.csv|{SIGHTINGS_FILE}"


def deployment_members(archive: Zip, members: list[Member]) -> list[Member]:
    """The deployments.csv of each folder whose sightings are among `members`."""
    folders = {posixpath.dirname(member.name) for member in members if _is_named(member.name, _SIGHTINGS)}
    paths = [path for path in archive.paths if _is_named(path, r"deployments\.csv")]
    return [
        Member(path, partial(_deployments, archive, path, archive.read(path)), describes_units=True)
        for path in paths
        if posixpath.dirname(path) in folders
    ]


def _is_named(path: str, pattern: str) -> bool:
    return re.fullmatch(pattern, posixpath.basename(path), re.I) is not None


def _deployments(archive: Zip, path: str, data: bytes) -> tuple[Grid, list[Notice]]:
    """The sightings can be counted alone, so a fault here gives an empty table and a warning."""
    place = f"{archive.name}/{path}"
    try:
        return read_text(place, data, archive.encoding, None, is_export)
    except SurveyError as error:
        return build_grid(place, [], ","), [Notice("joined_files", f"{error} It was not used.", warning=True)]
