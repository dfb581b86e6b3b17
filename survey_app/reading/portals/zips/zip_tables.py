"""Which members of a zip hold the sightings."""

import io
import re
import shutil
import zipfile
from functools import partial
from pathlib import PurePosixPath

from survey_app.reading.cells.text import DELIMITERS
from survey_app.reading.portals.known_exports import PORTALS
from survey_app.reading.portals.zips.birdnet import without_repeats
from survey_app.reading.portals.zips.deployments import deployment_members
from survey_app.reading.portals.zips.dwc_archive import darwin_core_members
from survey_app.reading.portals.zips.members import Member, Zip
from survey_app.reading.portals.zips.wildlife_insights import wildlife_insights_members

_TABLES = {".csv", ".tsv", ".txt", ".tab", ".dat", ".xlsx", ".xlsm", ".xls", ".ods"}


def table_members(name: str, archive: zipfile.ZipFile, encoding: str | None, delimiter: str | None) -> list[Member]:
    """The members that may be tables. In a portal's archive, only the sightings, each once, and then their units."""
    paths = {member: PurePosixPath(member) for member in sorted(archive.namelist()) if not _is_system_file(member)}
    files = Zip(name, list(paths), partial(_unzip, archive), encoding, delimiter and DELIMITERS[delimiter])
    if joined := darwin_core_members(files):
        return joined
    if stacked := wildlife_insights_members(files):
        return stacked + deployment_members(files, stacked)
    tables = [member for member, path in paths.items() if path.suffix.lower() in _TABLES]
    known = "|".join(portal.member for portal in PORTALS if portal.member)
    wanted = [member for member in tables if re.fullmatch(known, paths[member].name, re.I)] or tables
    filled = [Member(member, data) for member in wanted if (data := files.read(member)) and not data.isspace()]
    return without_repeats(files, filled) + deployment_members(files, filled)


def _is_system_file(member: str) -> bool:
    """What macOS adds to a zip, hidden files, and Excel's lock files."""
    return "__MACOSX" in member or PurePosixPath(member).name.startswith((".", "~"))


def _unzip(archive: zipfile.ZipFile, member: str) -> bytes:
    """Block by block, because ZipFile.read holds a large member twice over."""
    with archive.open(member) as stream, io.BytesIO() as content:
        shutil.copyfileobj(stream, content)
        return content.getvalue()
