"""BirdNET's results, which may hold each recording several times: in each output type, and in a combined table."""

import posixpath
import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, replace

from survey_app.model.survey import Notice
from survey_app.phrases import quoted_list
from survey_app.reading.cells.grid import Grid, Row, build_grid
from survey_app.reading.cells.text import choose_encoding
from survey_app.reading.portals.known_exports import BIRDNET, Columns, portal_of
from survey_app.reading.portals.zips.members import Member, Zip, delimiter_of, first_line, quote_of, rows_of
from survey_app.reading.words.role_words import squash

# An Audacity label has no header: its start, its end, "Scientific name, Common name" and the confidence.
_LABEL = re.compile(r"([\d.]+)\t([\d.]+)\t([^\t,_]+)(?:, |_)([^\t]+)\t([01]\.\d+)")
_LABEL_HEADER = ["Start (s)", "End (s)", "Scientific name", "Common name", "Confidence", "File"]
# What BirdNET writes beside its results.
_SETTINGS = re.compile(r"(?i)BirdNET_.*(params\.csv|\.list\.txt)|(error_log|species_list)\.txt")
_COMBINED_LABELS = "BirdNET_AudacityLabels.txt"
_ONE_RECORDING = re.compile(r"(?i)^(.*)\.BirdNET\..*")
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


def read_audacity(place: str, data: bytes, encoding: str | None) -> tuple[Grid, list[Notice]]:
    encoding, notices = choose_encoding(place, data, encoding)
    return build_grid(place, _rows(place, data, encoding), "\t"), notices


def without_repeats(archive: Zip, members: list[Member]) -> list[Member]:
    """The members, less BirdNET's settings, its empty tables, and those whose recordings another table holds."""
    results = {
        member.name: member.content
        for member in members
        if isinstance(member.content, bytes) and _is_result(member.content)
    }
    if not results:
        return members
    members = [member for member in members if not _SETTINGS.fullmatch(posixpath.basename(member.name))]
    if len(results) == 1:
        return members
    kept, copies, overlapping = _choose_tables(archive, results)
    if not kept:
        return members
    notices = _repeat_notices(archive.name, copies, overlapping)
    return [
        replace(member, notices=notices) if member.name in kept else member
        for member in members
        if member.name in kept or member.name not in results
    ]


def _choose_tables(archive: Zip, results: dict[str, bytes]) -> tuple[set[str], list[str], list[str]]:
    """The tables to read, those that only repeat them, and those that repeat some recordings but have others too."""
    recordings = {path: _recordings(archive, path, data) for path, data in results.items()}
    # Audacity's combined file does not say which recordings it holds, so it is read only where there is no other.
    nameless = {path for path in results if posixpath.basename(path) == _COMBINED_LABELS}

    def preference(path: str) -> tuple[bool, bool, int, bool, int]:
        """Audacity's labels come last. Before them, most recordings, scientific names and most detections win."""
        latin = "scientificname" in squash(first_line(results[path]))
        detections = sum(len(recording.detections) for recording in recordings[path])
        return path in nameless, is_audacity(results[path]), -len(recordings[path]), not latin, -detections

    taken: dict[str, list[_Recording]] = defaultdict(list)

    def is_taken(recording: _Recording) -> bool:
        return any(map(recording.same_as, taken[recording.name]))

    kept: set[str] = set()
    repeats = []
    for path in sorted((path for path in results if recordings[path]), key=preference):
        if any(map(is_taken, recordings[path])) or (path in nameless and not kept <= nameless):
            repeats.append(path)
            continue
        kept.add(path)
        for recording in recordings[path]:
            taken[recording.name].append(recording)
    overlapping = [path for path in repeats if path not in nameless and not all(map(is_taken, recordings[path]))]
    return kept, sorted(set(repeats) - set(overlapping)), overlapping


def _repeat_notices(archive: str, copies: list[str], overlapping: list[str]) -> tuple[Notice, ...]:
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
    return tuple(notices)


def _is_result(data: bytes) -> bool:
    return is_audacity(data) or portal_of(first_line(data).split(delimiter_of(data))) is BIRDNET


def _rows(place: str, data: bytes, encoding: str) -> Iterator[Row]:
    """The header and the rows. Audacity's labels get a header, and a new recording wherever their time goes back."""
    delimiter = delimiter_of(data)
    if not is_audacity(data):
        yield from rows_of(place, data, encoding, delimiter, quote_of(data, delimiter))
        return
    yield 0, _LABEL_HEADER
    recording, latest = 1, 0.0
    for number, cells in rows_of(place, data, encoding, "\t", ""):
        if found := _LABEL.fullmatch("\t".join(cells)):
            start = _number(found[1])
            if start < latest:
                recording += 1
            latest = start
            cells = [*found.groups(), f"recording {recording}"]
        yield number, cells


def _number(text: str) -> float:
    try:
        return round(float(text.replace(",", ".")), _DECIMALS)
    except ValueError:
        return 0.0


def _recordings(archive: Zip, path: str, data: bytes) -> list[_Recording]:
    rows = _rows(f"{archive.name}/{path}", data, archive.encoding_of(path, data))
    header = [squash(name) for name in next(rows)[1]]

    def columns(names: Columns) -> list[int]:
        return [header.index(name) for name in names if name in header]

    path_columns = [] if is_audacity(data) else columns(BIRDNET.folders) + columns(BIRDNET.site)[:1]
    detection_columns = columns(BIRDNET.offset)[:1] + columns(BIRDNET.confidence)
    detections: dict[str, set[int]] = defaultdict(set)
    for _, cells in rows:
        if len(cells) > max(path_columns + detection_columns):
            recording = "/".join(cells[column] for column in path_columns)
            detections[recording].add(hash(tuple(_number(cells[column]) for column in detection_columns)))
    folder, table_name = posixpath.split(path)
    recordings = []
    for text, found in detections.items():
        parts = tuple(part for part in re.split(r"[/\\]", text) if part not in ("", "."))
        name = posixpath.splitext(parts[-1])[0] if parts else _ONE_RECORDING.sub(r"\1", table_name)
        recordings.append(_Recording(name, parts, folder, found))
    return recordings
