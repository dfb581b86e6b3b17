"""BirdNET's results, which may hold each recording several times: in each output type, and in a combined table."""

import posixpath
import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

import numpy as np

from survey_app.model.survey import Notice, SurveyError
from survey_app.phrases import quoted_list
from survey_app.reading.cells.building import Row, build_grid
from survey_app.reading.cells.cell_numbers import numbers_in
from survey_app.reading.cells.grid import Grid
from survey_app.reading.cells.sources import Sheet
from survey_app.reading.cells.text import choose_encoding, decoded
from survey_app.reading.portals.known_exports import BIRDNET, Columns, portal_of
from survey_app.reading.portals.zips.archive import first_line
from survey_app.reading.words.role_words import squash

# An Audacity label has no header: its start, its end, "Scientific name, Common name" and the confidence.
_LABEL = re.compile(r"(\d+\.?\d*)\t([\d.]+)\t([^\t,_]+)(?:, |_)([^\t]+)\t([01]\.\d+)\s*")
_LABEL_HEADER = ("Start (s)", "End (s)", "Scientific name", "Common name", "Confidence", "File")
# What BirdNET writes beside its results.
_SETTINGS = re.compile(r"(?i)BirdNET_.*(params\.csv|\.list\.txt)|(error_log|species_list)\.txt")
# This file does not say which recordings it holds, so it is read only where there is no other.
_COMBINED_LABELS = "BirdNET_AudacityLabels.txt"
# Its output types print a confidence to four decimals or more.
_DECIMALS = 4


@dataclass(frozen=True)
class _Recording:
    """One table's account of a recording. `path` is empty where the table gives none."""

    name: str
    path: tuple[str, ...]
    folder: str
    detections: set[int]

    def same_as(self, other: "_Recording") -> bool:
        """Memory cards give different recordings one path, so tables in different folders must agree in content."""
        if self.path and other.path and self.path != other.path:
            return False
        nested = self.detections <= other.detections or other.detections <= self.detections
        return nested or self.folder == other.folder


def is_audacity(data: bytes) -> bool:
    return bool(_LABEL.fullmatch(first_line(data)))


def read_audacity(place: str, data: bytes, encoding: str | None) -> Grid:
    encoding, notices = choose_encoding(place, data, encoding)
    with decoded(place, data, encoding) as lines:
        return build_grid(place, _labels(lines), "\t").with_notices(*notices)


def _labels(lines: Iterable[str]) -> Iterator[Row]:
    """Under a header in row 0, and with a new recording wherever their time goes back."""
    yield 0, _LABEL_HEADER
    recording, latest = 1, 0.0
    for number, line in enumerate(lines, 1):
        if found := _LABEL.fullmatch(line):
            if float(found[1]) < latest:
                recording += 1
            latest = float(found[1])
        yield number, [*found.groups(), f"recording {recording}"] if found else line.split("\t")


def without_repeats(archive: str, sheets: list[Sheet]) -> list[Sheet]:
    """The sheets, less BirdNET's settings, its empty tables, and those whose recordings another table holds."""
    results = {sheet: _recordings(sheet) for sheet in sheets if len(sheets) > 1 and _is_result(sheet)}
    kept, copies, overlapping = _choose_tables({sheet: found for sheet, found in results.items() if found})
    if not kept:
        return sheets
    notices = []
    if copies:
        message = f"{archive}: these repeat recordings of other tables, and were not read: {quoted_list(copies)}."
        notices.append(Notice("same_records", message))
    if overlapping:
        message = (
            f"{archive}: these were not read, because they repeat some recordings of other tables, but they hold "
            f"further ones too: {quoted_list(overlapping)}. Zip the results of one run."
        )
        notices.append(Notice("same_records", message, warning=True))
    left = []
    for sheet in sheets:
        if sheet in kept:
            left.append(Sheet.of(sheet.name, sheet.grid.with_notices(*notices)))
        elif sheet not in results and not _SETTINGS.fullmatch(posixpath.basename(sheet.name)):
            left.append(sheet)
    return left


def _is_result(sheet: Sheet) -> bool:
    try:
        return portal_of(sheet.opening) is BIRDNET
    except SurveyError:  # the user may yet choose another sheet
        return False


def _choose_tables(results: dict[Sheet, list[_Recording]]) -> tuple[set[Sheet], list[str], list[str]]:
    """The tables to read, those that only repeat them, and those that repeat some recordings but have others too."""

    def preference(sheet: Sheet) -> tuple[bool, int, bool, int]:
        """Audacity's labels come last. Before them, most recordings, scientific names and most rows win."""
        is_labels, latin = sheet.grid.rows[0] == 0, "scientificname" in map(squash, sheet.opening)
        return is_labels, -len(results[sheet]), not latin, -len(sheet.grid.rows)

    named = [sheet for sheet in results if not sheet.name.endswith(_COMBINED_LABELS)] or list(results)
    kept, overlapping, copies = set(), [], [sheet.name for sheet in results.keys() - set(named)]
    taken: dict[str, list[_Recording]] = defaultdict(list)
    for sheet in sorted(named, key=preference):
        is_taken = [any(map(recording.same_as, taken[recording.name])) for recording in results[sheet]]
        if all(is_taken):
            copies.append(sheet.name)
        elif any(is_taken):
            overlapping.append(sheet.name)
        else:
            kept.add(sheet)
            for recording in results[sheet]:
                taken[recording.name].append(recording)
    return kept, sorted(copies), sorted(overlapping)


def _recordings(sheet: Sheet) -> list[_Recording]:
    header, body = list(map(squash, sheet.opening)), sheet.grid.part(slice(1, None))

    def columns(names: Columns) -> list[int]:
        return [header.index(name) for name in names if name in header]

    path_columns = [] if sheet.grid.rows[0] == 0 else columns(BIRDNET.folders) + columns(BIRDNET.site)[:1]
    figures = np.nan_to_num(numbers_in(body, columns(BIRDNET.offset)[:1] + columns(BIRDNET.confidence)))
    detections: dict[str, set[int]] = defaultdict(set)
    for detection, *cells in zip(figures.tolist(), *map(body.column, path_columns), strict=True):
        detections["/".join(cells)].add(hash(tuple(round(figure, _DECIMALS) for figure in detection)))
    folder, table_name = posixpath.split(sheet.name)
    recordings = []
    for text, found in detections.items():
        parts = tuple(part for part in re.split(r"[/\\]", text) if part not in ("", "."))
        name = posixpath.splitext(parts[-1])[0] if parts else re.sub(r"(?i)\.BirdNET\..*", "", table_name)
        recordings.append(_Recording(name, parts, folder, found))
    return recordings
