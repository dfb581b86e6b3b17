"""Which members of a zip hold the sightings."""

import re
import zipfile
from pathlib import PurePosixPath

from survey_app.reading.portals.descriptions import PORTALS

_TABLES = {".csv", ".tsv", ".txt", ".tab", ".dat", ".xlsx", ".xlsm", ".xls", ".ods"}


def table_members(archive: zipfile.ZipFile) -> list[str]:
    """The members that may be tables. In a portal's archive, only those that hold the sightings."""
    paths = {member: PurePosixPath(member) for member in archive.namelist() if "__MACOSX" not in member}
    tables = [m for m, path in paths.items() if path.suffix.lower() in _TABLES and not path.name.startswith((".", "~"))]
    known = "|".join(portal.member for portal in PORTALS if portal.member)
    return sorted([member for member in tables if re.fullmatch(known, paths[member].name, re.I)] or tables)
