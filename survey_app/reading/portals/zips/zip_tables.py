"""Which files of a zip hold the sightings, and which the deployments of a camera survey."""

import posixpath
from collections.abc import Callable
from dataclasses import replace
from functools import partial

import pandas as pd

from survey_app.model.survey import Notice, SurveyError
from survey_app.phrases import counted, quoted_list
from survey_app.reading.cells.building import build_grid, grid_of_columns
from survey_app.reading.cells.frames import text_columns
from survey_app.reading.cells.grid import Grid
from survey_app.reading.cells.sources import Sheet
from survey_app.reading.portals.known_exports import CAMTRAP_DP, PORTALS, WILDLIFE_INSIGHTS, portal_of
from survey_app.reading.portals.zips.archive import Archive
from survey_app.reading.portals.zips.birdnet import without_repeats
from survey_app.reading.portals.zips.dwc_archive import darwin_core_sheets

_EXPORTS = "|".join(portal.member for portal in PORTALS if portal.member)
_TABLES = r".*\.(csv|tsv|txt|tab|dat|xlsx|xlsm|xls|ods)"
# What an image project of Wildlife Insights calls otherwise than a sequence project.
_AS_IN_SEQUENCES = {"timestamp": "start_time", "number_of_objects": "group_size"}


def zip_sheets(archive: Archive, open_file: Callable[[str, bytes], list[Sheet]]) -> list[Sheet]:
    """The files that may be tables. In a portal's archive, only the sightings, each once, and then their units."""
    sheets = darwin_core_sheets(archive)
    if sheets:
        return sheets
    sheets = _wildlife_insights_sheets(archive) or without_repeats(archive.name, _tables(archive, open_file))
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


def _wildlife_insights_sheets(archive: Archive) -> list[Sheet]:
    """Several of its files as one table, so that an event may run on from one into the next.

    Sequences come first, and then the images of the deployments that have none: a download may hold both kinds.
    """
    paths, sequences = archive.named(WILDLIFE_INSIGHTS.member), archive.named(r"sequences.*")
    paths.sort(key=lambda path: (path not in sequences, len(path), path))  # images_2 before images_10
    tables = {}
    for path in paths if len(paths) > 1 else []:
        grid = archive.grid(path)
        portal = portal_of(grid.row(0)) if len(grid.rows) else None
        if portal and portal.member == WILDLIFE_INSIGHTS.member:
            columns = {name: grid.texts.take(grid.codes[1:, place]) for place, name in enumerate(grid.row(0))}
            tables[path] = pd.DataFrame(columns, dtype="str").rename(columns=_AS_IN_SEQUENCES if sequences else {})
    if not tables:
        return []
    table, first = pd.concat(tables), next(iter(tables))
    is_sequence = table.index.isin(sequences, level=0)
    deployments = pd.MultiIndex.from_frame(table.filter(regex="(?i)^(project|deployment).?id$").fillna(""))
    repeats = deployments.isin(deployments[is_sequence]) & ~is_sequence
    table = table[~repeats]
    grid = grid_of_columns(f"{archive.name}/{first}", text_columns(table.reset_index(drop=True), with_index=False))
    if len(used := table.index.unique(level=0)) > 1:
        message = f"{quoted_list(used)} were read as one table, with its rows numbered on from the first."
        grid = grid.with_notices(Notice("joined_files", f"{archive.name}: {message}"))
    if repeats.any():
        message = f"{counted(int(repeats.sum()), 'row')} of images left out, which the sequences already count."
        grid = grid.with_notices(Notice("same_records", f"{archive.name}: {message}"))
    return [Sheet.of(first, grid)]
