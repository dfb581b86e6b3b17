"""A Darwin Core Archive as one table of occurrences, by the Darwin Core text guide (TDWG, 2023-09-13)."""

import csv
import posixpath
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property, partial
from itertools import islice
from xml.etree import ElementTree

from survey_app.model.survey import Notice, SurveyError
from survey_app.phrases import counted, quoted
from survey_app.reading.cells.building import Row, build_grid
from survey_app.reading.cells.grid import Grid
from survey_app.reading.cells.limits import COLUMNS
from survey_app.reading.cells.sources import Sheet
from survey_app.reading.cells.text import DELIMITERS, choose_encoding, decoded, open_quote
from survey_app.reading.portals.zips.archive import Archive, first_line

_OCCURRENCES = ("occurrence", "simpledarwinrecord")
_ESCAPES = {r"\t": "\t", r"\n": "\n", r"\r": "\r"}
# Events nest a few deep (a trip, a site, a plot). A longer chain of parents is a circle.
_DEEPEST = 20
# A date that ends in its year, and how to make it an ISO date, by the start of the stated dateFormat.
_YEAR_LAST = re.compile(r"^(\d\d?)[-/.]?(\d\d?)[-/.]?((?:1[6-9]|20)\d\d)\b")
_AS_ISO = {"DD": r"\3-\2-\1", "MM": r"\3-\1-\2"}

Record = dict[str, str]


@dataclass(frozen=True)
class _Entity:
    """The core or an extension. `key` is the column that links the two, and a `quote` of None was not stated."""

    archive: Archive
    paths: list[str]
    kind: str
    columns: dict[str, int]
    key: int | None
    encoding: str
    delimiter: str
    header_lines: int
    defaults: Record = field(default_factory=dict)
    quote: str | None = None
    line_end: str = "\n"
    as_iso: str | None = None

    def rows(self) -> Iterator[tuple[int, str, list[str]]]:
        """Each row's number, key and cells. The numbers run on from one file to the next."""
        number, width = 0, max([self.key or 0, *self.columns.values()]) + 1
        for path in self.paths:
            place, data, before = f"{self.archive.name}/{path}", self.archive.read(path), number
            quote, number = self.quote, number + self.header_lines
            if quote is None:  # the portals' tab files have no quoting, and their free text holds stray quotes
                quote = '"' if self.delimiter != "\t" or '"' in first_line(data) else ""
            with decoded(place, data, self.encoding) as stream:
                lines = stream.read().split(self.line_end) if self.line_end.strip("\r\n") else stream
                body = islice(lines, self.header_lines, None)
                try:
                    for cells in csv.reader(body, delimiter=self.delimiter, quotechar=quote or None, strict=True):
                        number += 1
                        if any(cells):
                            cells = cells[:width] + [""] * (width - len(cells))
                            if self.as_iso and (date := self.columns.get("eventDate")) is not None:
                                cells[date] = _YEAR_LAST.sub(self.as_iso, cells[date])
                            yield number, "" if self.key is None else cells[self.key].strip(" \ufeff"), cells
                except csv.Error:
                    raise open_quote(place, number - before + 1) from None

    @cached_property
    def records(self) -> dict[str, Record]:
        """The filled terms of each row, by its key. An event takes what it lacks from its parents."""
        records = {}
        for _, key, cells in self.rows():
            filled = {term: cells[column].strip() for term, column in self.columns.items() if cells[column].strip()}
            records[key] = ({"eventID": key} if self.kind == "event" else {}) | self.defaults | filled
        events = {record["eventID"]: record for record in records.values() if record.get("eventID")}
        for record in events.values():
            parent = record
            for _ in range(_DEEPEST):
                if not (parent := events.get(parent.get("parentEventID", ""), {})):
                    break
                record.update(parent | record)
        return records


def darwin_core_sheets(archive: Archive) -> list[Sheet]:
    """Each archive's occurrences, and then any tables of events. None where the files can be read as they are."""
    by_folder: dict[str, list[_Entity]] = {}
    for path in archive.named(r"meta\.xml"):
        by_folder[posixpath.dirname(path)] = _described(archive, path)
    events = {posixpath.dirname(path): path for path in archive.named(r"events?\.(txt|csv|tsv)")}
    for path in archive.named(r"occurrences?\.(txt|csv|tsv)"):
        folder = posixpath.dirname(path)
        if folder in events and not by_folder.get(folder):
            pair = [_from_header(archive, path, "occurrence"), _from_header(archive, events[folder], "event")]
            by_folder[folder] = [] if any(entity.key is None for entity in pair) else pair
    sightings, units = [], []
    for entities in filter(None, by_folder.values()):
        sightings.append(Sheet(entities[0].paths[0], partial(_joined, *entities)))
        if entities[-1].kind == "event":
            units.append(Sheet(entities[-1].paths[0], partial(_events, entities[-1]), describes_units=True))
    return sightings + units


def _described(archive: Archive, meta: str) -> list[_Entity]:
    """The occurrences, if there are any, and where they are an extension, its core."""
    content = archive.read(meta)
    try:
        root = ElementTree.fromstring(content)
    except (ElementTree.ParseError, LookupError, ValueError) as error:
        raise _bad_meta(f"{archive.name}/{meta}", f"is not valid XML ({error})") from None
    # The core comes first, because GBIF repeats its occurrences in a verbatim extension.
    elements = root.findall("{*}core")[:1] + root.findall("{*}extension")
    for element in elements:
        if _last_part(element.get("rowType", "")).lower() in _OCCURRENCES:
            return [_entity(archive, meta, part) for part in dict.fromkeys([element, elements[0]])]
    return []


def _last_part(uri: str) -> str:
    return re.split("[/#:]", uri.strip())[-1]


def _bad_meta(place: str, fault: str) -> SurveyError:
    return SurveyError(f"{place} {fault}. Download the archive again, or unzip it and give its table of occurrences.")


def _entity(archive: Archive, meta: str, element: ElementTree.Element) -> _Entity:
    place, folder = f"{archive.name}/{meta}", posixpath.dirname(meta)

    def number(text: str) -> int:
        if not (re.fullmatch(r" *\d{1,9} *", text) and int(text) < COLUMNS):
            raise _bad_meta(place, f"has {quoted(text)} for a column's or a line's number")
        return int(text)

    def mark(attribute: str, default: str) -> str:
        return re.sub(r"\\[tnr]", lambda escape: _ESCAPES[escape[0]], element.get(attribute, default))

    paths = []
    for location in [(file.text or "").strip() for file in element.findall("{*}files/{*}location")] or [""]:
        # A file on the web is never fetched, but the zip may hold it too.
        relative = _last_part(location) if "://" in location else location
        paths.append(posixpath.normpath(posixpath.join(folder, relative)))
        if paths[-1] not in archive.files.namelist():
            raise _bad_meta(place, f"names the file {quoted(location)}, which is not in the zip")
    delimiter = DELIMITERS.get(archive.delimiter or "") or mark("fieldsTerminatedBy", ",")
    quote = mark("fieldsEnclosedBy", "")
    if len(delimiter) != 1 or len(quote) > 1 or delimiter in ("\n", "\r", quote) or quote in ("\n", "\r"):
        raise _bad_meta(place, "gives a delimiter or a quotation mark that cannot be used")
    keys = element.findall("{*}id[@index]") + element.findall("{*}coreid[@index]")
    terms = {_last_part(term.get("term", "")): term.attrib for term in reversed(element.findall("{*}field"))}
    return _Entity(
        archive,
        paths,
        kind=_last_part(element.get("rowType", "")).lower(),
        columns={name: number(term["index"]) for name, term in reversed(terms.items()) if "index" in term},
        key=number(keys[0].attrib["index"]) if keys else None,
        encoding=archive.encoding or element.get("encoding") or "utf-8",
        delimiter=delimiter,
        header_lines=number(element.get("ignoreHeaderLines", "0")),
        defaults={name: term["default"] for name, term in terms.items() if term.get("default")},
        quote=quote if "fieldsEnclosedBy" in element.attrib else None,
        line_end=mark("linesTerminatedBy", "\n"),
        as_iso=_AS_ISO.get(element.get("dateFormat", "")[:2].upper()),
    )


def _from_header(archive: Archive, path: str, kind: str) -> _Entity:
    """With no meta.xml, a file's header gives its terms, and eventID links the two files."""
    data = archive.read(path)
    delimiter = DELIMITERS.get(archive.delimiter or "") or max(",\t;", key=first_line(data).count)
    header = re.sub(r"(?i)\beventid\b", "eventID", first_line(data))
    columns = {name.strip('" '): column for column, name in enumerate(header.split(delimiter))}
    encoding, _ = choose_encoding(f"{archive.name}/{path}", data, archive.encoding)
    return _Entity(archive, [path], kind, columns, columns.get("eventID"), encoding, delimiter, header_lines=1)


def _joined(occurrences: _Entity, core: _Entity | None = None) -> Grid:
    """The occurrences keep their rows and columns. Constants and the core's terms follow on the right."""
    place, records = f"{occurrences.archive.name}/{occurrences.paths[0]}", core.records if core else {}
    terms = {column: term for term, column in occurrences.columns.items()}
    header = [terms.get(column, "") for column in range(max([occurrences.key or 0, *terms]) + 1)]
    # An occurrenceID column, even an empty one, marks the table as Darwin Core.
    more = [*occurrences.defaults, *(core.columns | core.defaults if core else []), "eventID", "occurrenceID"]
    header += [term for term in dict.fromkeys(more) if term not in header]
    column_of = {term: column for column, term in enumerate(header)}
    parents = {record.get("parentEventID") for record in records.values()}
    empty_events = {}
    if core and core.kind == "event":
        empty_events = {key: record for key, record in records.items() if record["eventID"] not in parents}
    orphans = []

    def rows() -> Iterator[Row]:
        number = occurrences.header_lines
        yield number, header
        for number, key, cells in occurrences.rows():
            cells += [""] * (len(header) - len(cells))
            for term, text in (records.get(key, {}) | occurrences.defaults).items():
                cells[column_of[term]] = cells[column_of[term]] or text
            empty_events.pop(key, None)
            if core and key not in records:
                orphans.append(number)
            yield number, cells
        for later, record in enumerate(empty_events.values(), number + 1):
            yield later, [record.get(term, "") for term in header]

    grid = build_grid(place, rows(), occurrences.delimiter)
    if core:
        message = f"{place} was joined with {quoted(core.paths[0])}"
        if empty_events:
            message += f". Its {counted(len(empty_events), 'event')} with no occurrences follow as empty sample units"
        grid = grid.with_notices(Notice("joined_files", f"{message}."))
    if orphans:
        message = f"{counted(len(orphans), 'occurrence')} with no row in the core file, so without its date and site."
        grid = grid.with_notices(Notice("joined_files", f"{place}: {message}", warning=True))
    return grid


def _events(core: _Entity) -> Grid:
    """The events under their terms' names, each with what it takes from its parents."""
    header = list(dict.fromkeys(["eventID", *core.columns, *core.defaults]))
    rows = [(core.header_lines, header)]
    for number, key, _ in core.rows():
        rows.append((number, [core.records[key].get(term, "") for term in header]))
    return build_grid(f"{core.archive.name}/{core.paths[0]}", rows, core.delimiter)
