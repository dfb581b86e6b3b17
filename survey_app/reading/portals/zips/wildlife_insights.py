"""A Wildlife Insights download as one table, so that an event may run on from one of its files into the next."""

import posixpath
import re
from collections.abc import Iterator
from functools import partial

from survey_app.model.survey import Notice
from survey_app.phrases import counted, quoted_list
from survey_app.reading.cells.grid import Grid, Row, build_grid
from survey_app.reading.portals.known_exports import portal_of
from survey_app.reading.portals.zips.members import Member, Zip, rows_of

SIGHTINGS_FILE = r"(images|sequences)(_\d+)*\.csv"
# An image project's names for what a sequence project calls otherwise.
_AS_IN_SEQUENCES = {"timestamp": "start_time", "number_of_objects": "group_size"}


def wildlife_insights_members(archive: Zip) -> list[Member]:
    """One member, or none where the zip holds a single such file, which can be read as it is."""
    named = [path for path in archive.paths if re.fullmatch(SIGHTINGS_FILE, posixpath.basename(path), re.I)]
    if len(named) <= 1:
        return []
    named.sort(key=lambda path: (not _is_sequences(path), len(path), path))  # images_2 before images_10
    files = {}
    for path in named:
        data = archive.read(path)
        if _is_export(archive.header(data)[0]):
            files[path] = data
    return [Member(next(iter(files)), partial(_stacked, archive, files))] if files else []


def _is_sequences(path: str) -> bool:
    return posixpath.basename(path).lower().startswith("sequences")


def _is_export(header: list[str]) -> bool:
    portal = portal_of(header)
    return portal is not None and portal.name.startswith("Wildlife Insights")


def _stacked(archive: Zip, files: dict[str, bytes]) -> tuple[Grid, list[Notice]]:
    """Sequences first, and then the images of the deployments that have none: a download may hold both kinds."""
    renames = _AS_IN_SEQUENCES if any(map(_is_sequences, files)) else {}
    headers = {path: [renames.get(name, name) for name in archive.header(data)[0]] for path, data in files.items()}
    header = list(dict.fromkeys(name for names in headers.values() for name in names))
    in_sequences: set[tuple[str | None, str | None]] = set()
    used: dict[str, None] = {}
    repeats = 0

    def rows() -> Iterator[Row]:
        nonlocal repeats
        number = 1
        yield number, header
        for path, data in files.items():
            place, sequences = f"{archive.name}/{path}", _is_sequences(path)
            encoding, delimiter = archive.encoding_of(path, data), archive.header(data)[1]
            for _, cells in rows_of(place, data, encoding, delimiter, '"', skip=1):
                row = dict(zip(headers[path], cells, strict=False))
                deployment = row.get("project_id"), row.get("deployment_id")
                if sequences:
                    in_sequences.add(deployment)
                elif deployment in in_sequences:
                    repeats += 1
                    continue
                used[path] = None
                number += 1
                yield number, [row.get(name, "") for name in header]

    place = f"{archive.name}/{next(iter(files))}"
    grid, notices = build_grid(place, rows(), ","), []
    if len(used) > 1:
        message = (
            f"{archive.name}: {quoted_list(used)} were read as one table, with its rows numbered on from the first."
        )
        notices.append(Notice("joined_files", message))
    if repeats:
        message = f"{archive.name}: {counted(repeats, 'row')} of images left out, which the sequences already count."
        notices.append(Notice("same_records", message))
    return grid, notices
