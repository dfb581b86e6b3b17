"""A Wildlife Insights download as one table, so that an event may run on from one of its files into the next."""

import pandas as pd

from survey_app.model.survey import Notice
from survey_app.phrases import counted, quoted_list
from survey_app.reading.cells.building import grid_of_columns
from survey_app.reading.cells.frames import text_columns
from survey_app.reading.cells.sources import Sheet
from survey_app.reading.portals.known_exports import WILDLIFE_INSIGHTS, portal_of
from survey_app.reading.portals.zips.archive import Archive

# An image project's names for what a sequence project calls otherwise.
_AS_IN_SEQUENCES = {"timestamp": "start_time", "number_of_objects": "group_size"}


def wildlife_insights_sheets(archive: Archive) -> list[Sheet]:
    """Sequences first, and then the images of the deployments that have none: a download may hold both kinds.

    There is no sheet where the zip holds a single such file, which can be read as it is.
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
