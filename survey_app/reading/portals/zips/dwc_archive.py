"""A Darwin Core Archive as one table of occurrences, by the Darwin Core text guide (TDWG, 2023-09-13)."""

import posixpath
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from xml.etree import ElementTree

from survey_app.model.survey import Notice, SurveyError
from survey_app.phrases import counted, quoted
from survey_app.reading.cells.grid import Grid, Row, build_grid
from survey_app.reading.cells.limits import COLUMNS
from survey_app.reading.portals.zips.members import Member, Zip, quote_of, rows_of

_OCCURRENCES = ("occurrence", "simpledarwinrecord")
_ESCAPES = {r"\t": "\t", r"\n": "\n", r"\r": "\r"}
# Events nest a few deep (a trip, a site, a plot). A longer chain of parents is a circle.
_DEEPEST = 20

Record = dict[str, str]


@dataclass(frozen=True)
class _Term:
    name: str
    index: int | None
    default: str = ""


@dataclass(frozen=True)
class _Entity:
    """The core or an extension. `key` is the column that links the two, and a `quote` of None was not stated."""

    kind: str
    files: dict[str, bytes]
    terms: list[_Term]
    key: int | None
    encoding: str
    delimiter: str
    quote: str | None
    header_lines: int
    line_end: str = "\n"
    date_format: str = ""

    @property
    def path(self) -> str:
        """Its first file, by which messages name it."""
        return next(iter(self.files))

    def rows(self, archive: str) -> Iterator[Row]:
        """The rows of all its files, numbered on from one file to the next."""
        before = 0
        for path, data in self.files.items():
            quote = quote_of(data, self.delimiter) if self.quote is None else self.quote
            form = self.encoding, self.delimiter, quote, self.header_lines, self.line_end
            number = 0
            for number, cells in rows_of(f"{archive}/{path}", data, *form):
                yield before + number, cells
            before += number


def darwin_core_members(archive: Zip) -> list[Member]:
    """Each archive's occurrences, and then any tables of events. None where the files can be read as they are."""
    described = {}
    for path in archive.paths:
        if posixpath.basename(path).lower() == "meta.xml" and (pair := _described(archive, path)):
            described[path] = pair
    pairs = list(described.values())
    described_folders = set(map(posixpath.dirname, described))
    for path in archive.paths:
        if posixpath.dirname(path) not in described_folders and (pair := _with_events_beside(archive, path)):
            pairs.append(pair)
    members = [
        Member(occurrences.path, partial(_joined, archive.name, occurrences, core)) for occurrences, core in pairs
    ]
    for _, core in pairs:
        if core and core.kind == "event":
            members.append(Member(core.path, partial(_events, archive.name, core), describes_units=True))
    return members


def _with_events_beside(archive: Zip, path: str) -> tuple[_Entity, _Entity] | None:
    """With no meta.xml: a file of occurrences and the file of events in its folder, if both have an eventID."""
    folder, name = posixpath.split(path)
    if not re.fullmatch(r"(?i)occurrences?\.(txt|csv|tsv)", name):
        return None
    event_file = re.compile(rf"(?i){re.escape(folder)}/?events?\.(txt|csv|tsv)")
    events_path = next(filter(event_file.fullmatch, archive.paths), None)
    if events_path is None:
        return None
    occurrences, events = _from_header(archive, path), _from_header(archive, events_path)
    if occurrences.key is None or events.key is None:
        return None
    return occurrences, events


def _described(archive: Zip, path: str) -> tuple[_Entity, _Entity | None] | None:
    """The occurrences and, where they are an extension, its core."""
    try:
        root = ElementTree.fromstring(archive.read(path))
    except (ElementTree.ParseError, LookupError, ValueError) as error:
        raise _bad_meta(f"{archive.name}/{path}", f"is not valid XML ({error})") from None
    # The core comes first, because GBIF repeats its occurrences in a verbatim extension.
    elements = root.findall("{*}core")[:1] + root.findall("{*}extension")
    for element in elements:
        if _last_part(element.get("rowType", "")).lower() in _OCCURRENCES:
            occurrences = _entity(archive, path, element)
            core = None if element is elements[0] else _entity(archive, path, elements[0])
            return occurrences, core
    return None


def _last_part(uri: str) -> str:
    return re.split("[/#:]", uri.strip())[-1]


def _bad_meta(place: str, fault: str) -> SurveyError:
    return SurveyError(f"{place} {fault}. Download the archive again, or unzip it and give its table of occurrences.")


def _entity(archive: Zip, meta: str, element: ElementTree.Element) -> _Entity:
    place, folder = f"{archive.name}/{meta}", posixpath.dirname(meta)

    def number(text: str | None) -> int | None:
        if text is not None and not (re.fullmatch(r" *\d{1,9} *", text) and int(text) < COLUMNS):
            raise _bad_meta(place, f"has {quoted(text)} for a column's or a line's number")
        return None if text is None else int(text)

    def mark(attribute: str, default: str) -> str:
        return re.sub(r"\\[tnr]", lambda escape: _ESCAPES[escape[0]], element.get(attribute, default))

    files = {}
    for location in element.findall("{*}files/{*}location"):
        text = (location.text or "").strip()
        # A file on the web is never fetched, but the zip may hold it too.
        path = posixpath.normpath(posixpath.join(folder, _last_part(text) if "://" in text else text))
        if path not in archive.paths:
            raise _bad_meta(place, f"names the file {quoted(text)}, which is not in the zip")
        files[path] = archive.read(path)
    delimiter, quote = archive.delimiter or mark("fieldsTerminatedBy", ","), mark("fieldsEnclosedBy", "")
    if not files:
        raise _bad_meta(place, "names no file")
    if len(delimiter) != 1 or len(quote) > 1 or delimiter in ("\n", "\r", quote) or quote in ("\n", "\r"):
        raise _bad_meta(place, "gives a delimiter or a quotation mark that cannot be used")
    keys = element.findall("{*}id") + element.findall("{*}coreid")
    return _Entity(
        kind=_last_part(element.get("rowType", "")).lower(),
        files=files,
        terms=[
            _Term(_last_part(field.get("term", "")), number(field.get("index")), field.get("default", ""))
            for field in element.findall("{*}field")
        ],
        key=number(keys[0].get("index")) if keys else None,
        encoding=archive.encoding or element.get("encoding") or "utf-8",
        delimiter=delimiter,
        quote=quote if "fieldsEnclosedBy" in element.attrib else None,
        header_lines=number(element.get("ignoreHeaderLines")) or 0,
        line_end=mark("linesTerminatedBy", "\n"),
        date_format=element.get("dateFormat", ""),
    )


def _from_header(archive: Zip, path: str) -> _Entity:
    """With no meta.xml, a file's header gives its terms, and eventID links the two files."""
    data = archive.read(path)
    names, delimiter = archive.header(data)
    key = next((index for index, name in enumerate(names) if name.casefold() == "eventid"), None)
    terms = [_Term("eventID" if index == key else name, index) for index, name in enumerate(names)]
    kind = "event" if posixpath.basename(path).lower().startswith("event") else "occurrence"
    encoding = archive.encoding_of(path, data)
    return _Entity(kind, {path: data}, terms, key, encoding, delimiter, quote=None, header_lines=1)


def _joined(archive: str, occurrences: _Entity, core: _Entity | None) -> tuple[Grid, list[Notice]]:
    """The occurrences keep their rows and columns. Constants and the core's terms follow on the right."""
    place = f"{archive}/{occurrences.path}"
    records = _records(archive, core) if core else {}
    width = max((term.index or 0 for term in occurrences.terms), default=0) + 1
    header = [""] * width
    for term in occurrences.terms:
        if term.index is not None and not header[term.index] and term.name not in header:
            header[term.index] = term.name
    # An occurrenceID column, even an empty one, marks the table as Darwin Core.
    more = [term.name for term in occurrences.terms + (core.terms if core else [])] + ["eventID", "occurrenceID"]
    header += [name for name in dict.fromkeys(more) if name not in header]
    column_of = {name: column for column, name in enumerate(header)}
    to_fill = [term for term in occurrences.terms if term.default or term.index != column_of[term.name]]
    parents = {record.get("parentEventID") for record in records.values()}
    empty_events = {
        key: record
        for key, record in records.items()
        if core and core.kind == "event" and record["eventID"] not in parents
    }
    orphans = 0

    def rows() -> Iterator[Row]:
        nonlocal orphans
        number = occurrences.header_lines
        yield number, header
        for number, cells in occurrences.rows(archive):
            row = list(cells[:width]) + [""] * (len(header) - min(len(cells), width))
            for term in to_fill:
                row[column_of[term.name]] = row[column_of[term.name]] or _cell(cells, term.index) or term.default
            if occurrences.date_format and "eventDate" in column_of:
                row[column_of["eventDate"]] = _iso_date(row[column_of["eventDate"]], occurrences.date_format)
            if core:
                key = _cell(cells, occurrences.key)
                empty_events.pop(key, None)
                if key not in records:
                    orphans += 1
                for name, text in records.get(key, {}).items():
                    row[column_of[name]] = row[column_of[name]] or text
            yield number, row
        for later, record in enumerate(empty_events.values(), number + 1):
            yield later, [record.get(name, "") for name in header]

    grid = build_grid(place, rows(), occurrences.delimiter)
    notices = []
    if core:
        message = f"{place} was joined with {quoted(core.path)}"
        if empty_events:
            message += f". Its {counted(len(empty_events), 'event')} with no occurrences follow as empty sample units"
        notices.append(Notice("joined_files", f"{message}."))
    if orphans:
        message = (
            f"{place}: {counted(orphans, 'occurrence')} with no row in the core file, so without its date and site."
        )
        notices.append(Notice("joined_files", message, warning=True))
    return grid, notices


def _events(archive: str, core: _Entity) -> tuple[Grid, list[Notice]]:
    """The events under their terms' names, each with what it takes from its parents."""
    records = _records(archive, core)
    header = list(dict.fromkeys(["eventID", *(term.name for term in core.terms)]))

    def rows() -> Iterator[Row]:
        yield core.header_lines, header
        for number, cells in core.rows(archive):
            record = records[_cell(cells, core.key)]
            yield number, [record.get(name, "") for name in header]

    return build_grid(f"{archive}/{core.path}", rows(), core.delimiter), []


def _cell(cells: Sequence[str], index: int | None) -> str:
    return cells[index].strip() if index is not None and index < len(cells) else ""


def _records(archive: str, core: _Entity) -> dict[str, Record]:
    """The core's filled terms, by its identifier. An event takes what it lacks from its parents."""
    records: dict[str, Record] = {}
    for _, cells in core.rows(archive):
        record = {term.name: text for term in core.terms if (text := _cell(cells, term.index) or term.default)}
        if core.date_format and "eventDate" in record:
            record["eventDate"] = _iso_date(record["eventDate"], core.date_format)
        if core.kind == "event":
            record.setdefault("eventID", _cell(cells, core.key))
        records[_cell(cells, core.key)] = record
    events = {record["eventID"]: record for record in records.values() if record.get("eventID")}
    for record in events.values():
        parent = record
        for _ in range(_DEEPEST):
            if not (parent := events.get(parent.get("parentEventID", ""), {})):
                break
            record.update(parent | record)
    return records


def _iso_date(text: str, date_format: str) -> str:
    """The format is only a hint, so a date that does not follow it stays as it is."""
    order = re.findall("YYYY|MM|DD", date_format)
    if sorted(order) != ["DD", "MM", "YYYY"]:
        return text
    found = re.fullmatch("[-/.]?".join(rf"(\d{{{len(part)}}})" for part in order), text)
    return "{YYYY}-{MM}-{DD}".format_map(dict(zip(order, found.groups(), strict=True))) if found else text
