"""Delimited text: its encoding, its delimiter and its rows."""

import codecs
import csv
import io
import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from itertools import islice

import chardet
import pyarrow as pa
import pyarrow.compute as pc
from pyarrow import csv as arrow_csv

from survey_app.model.survey import Notice, SurveyError
from survey_app.phrases import quoted
from survey_app.reading.cells import limits
from survey_app.reading.cells.building import LONG_TABLE, Row, build_grid, grid_of_columns
from survey_app.reading.cells.grid import Grid
from survey_app.reading.words.role_words import NAMING, role_of

DELIMITERS = {"tab": "\t", "semicolon": ";", "comma": ",", "bar": "|", "space": " "}
CODE_PAGES = ["cp1252", "cp1250", "cp1251", "cp1253", "cp1254", "cp1257", "mac_roman", "cp850", "cp932", "gbk", "cp949"]
_UNICODE = ["ascii", "utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"]
_SAMPLE = 1 << 20
# Text has hardly any control characters, and other files have many.
_MOST_CONTROLS = 1 / 200
# How much is looked at to choose a delimiter, and to see whether the header is one cell short.
_PROBE_LINES, _PROBE_WIDTH, _OPENING_LINES = 300, 20_000, 50
# A delimiter splits at least this share of the lines. The rest may be titles and notes.
_LEAST_SPLIT = 0.3
# Arrow holds every cell at once, empty ones too. Past these sizes, reading row by row takes less memory.
_ARROW_COLUMNS, _ARROW_CELLS, _ARROW_BYTES = 1_000, 50_000_000, 200 * 2**20
# A cell's second line may have as many delimiters as a row has. With fewer columns than this, that is taken for a
# swallowed row. In a wider table it takes more such lines.
_NARROW = 6
# A file with more lines than this is refused without counting how many of them are blank.
_MOST_LINES = 4 * limits.ROWS
# No cell holds this, so as a delimiter it keeps each line whole.
_ONE_COLUMN = "\x1f"
_QUOTED = re.compile(r'"[^"]*"')

csv.field_size_limit(limits.LINE_BYTES)


def choose_encoding(name: str, data: bytes, encoding: str | None) -> tuple[str, list[Notice]]:
    """The user's encoding, or else chardet's. A short list of names can fit several code pages, so one is a guess."""
    if encoding is not None:
        return encoding, []
    encoding = chardet.detect(
        data,
        max_bytes=limits.UNPACKED_BYTES,  # the whole file, whose only accent may be in its last row
        include_encodings=[*_UNICODE, *CODE_PAGES],
        exclude_encodings=["cp1257"],  # chardet takes a list of Latin names with one Isoëtes for Lithuanian
        prefer_superset=False,
        compat_names=False,
    )["encoding"]
    if encoding is None:
        raise _not_a_table(name)
    if encoding in _UNICODE:
        return encoding, []
    message = (
        f"{name} is probably not UTF-8, and was read as {encoding}. If accents look wrong, or one name is listed in "
        "two spellings, retype it or choose the encoding (--encoding)."
    )
    return encoding, [Notice("encoding", message, warning=True)]


@contextmanager
def decoded(name: str, data: bytes, encoding: str) -> Iterator[io.TextIOWrapper]:
    """The bytes as a stream of text. A failure to decode is a refusal."""
    try:
        yield io.TextIOWrapper(io.BytesIO(data), encoding, newline="")
    except LookupError:
        raise SurveyError(f"There is no encoding {quoted(encoding)}. Try utf-8 or cp1252 (--encoding).") from None
    except UnicodeError:
        raise SurveyError(
            f"{name} is damaged or is not {encoding} text. Save it again as CSV UTF-8, or choose the encoding "
            "(--encoding)."
        ) from None


def read_text(
    name: str, data: bytes, encoding: str | None, delimiter: str | None, portal_of: Callable[[list[str]], object]
) -> Grid:
    """`portal_of` tells a portal's table by its headers."""
    encoding, notices = choose_encoding(name, data, encoding)
    with decoded(name, data, encoding) as stream:
        sample = stream.read(_SAMPLE)
        stream.seek(0)
        is_binary = len(re.findall(r"[\x00-\x08\x0e-\x19]", sample)) > len(sample) * _MOST_CONTROLS
        if is_binary or re.match(r"\s*([\[{]\s*[\[{\"]|%PDF)", sample):
            raise _not_a_table(name)
        height = data.count(b"\n")
        _check_size(name, data, height)
        declared = re.match(r'"?sep=(.)"?\r?\n', sample)
        if declared:
            sample = sample.removeprefix(stream.readline())
        lines = sample.splitlines()[:_PROBE_LINES] or [""]
        mark = declared[1] if declared else _delimiter(lines)
        if delimiter:
            mark = DELIMITERS[delimiter]
        # The portals' tab files have no quoting, and their free text holds stray quotes.
        quote = "" if mark == "\t" and '"' not in lines[0] and portal_of(lines[0].split(mark)) else '"'
        is_long = height >= LONG_TABLE and not declared
        if is_long and (columns := _columns(name, data, encoding, sample, mark, height, quote)):
            return grid_of_columns(name, columns, mark).with_notices(*notices)
        rows = _rows(name, _mended(stream, sample, mark) if quote else stream, mark, quote, _lacks_corner(lines, mark))
        return build_grid(name, rows, mark).with_notices(*notices)


def _not_a_table(name: str) -> SurveyError:
    return SurveyError(f"{name} cannot be read as a spreadsheet or as delimited text. Save it as xlsx or CSV.")


def _check_size(name: str, data: bytes, height: int) -> None:
    for start in range(0, len(data) - limits.LINE_BYTES, limits.LINE_BYTES // 2):
        if all(data.find(end, start, start + limits.LINE_BYTES) < 0 for end in (b"\n", b"\r")):
            raise limits.too_large(name, "20 MB in one line")
    if height > limits.ROWS + 1:
        filled = (line for line in io.BytesIO(data) if line.strip(b"\r\n\0,;\t "))
        if height > _MOST_LINES or next(islice(filled, limits.ROWS + 1, None), None):
            raise limits.too_large(name, "5 million rows")


def _delimiter(lines: list[str]) -> str:
    """The delimiter that splits the most lines alike, or none where the file is one column of names."""
    lines = [line[:_PROBE_WIDTH] for line in lines if line.strip() and not line.startswith("#")]
    unquoted = [_QUOTED.sub("", line) for line in lines]
    inner = [line.rstrip(";") for line in unquoted]
    if all("," in line and ";" not in line for line in inner[:2]):  # saved again by an Excel that splits at semicolons
        unquoted = inner
    scores = {}
    for mark in "\t;,|":
        counts = Counter(line.count(mark) for line in unquoted if mark in line)
        if counts and counts.total() >= _LEAST_SPLIT * len(lines):
            usual, alike = counts.most_common(1)[0]
            scores[mark] = counts.total() + alike - (_doubt_about_commas(unquoted, usual) if mark == "," else 0)
    if scores and not _are_authorships(unquoted):
        return max(scores, key=scores.__getitem__)
    return " " if lines and _space_separated(lines) else _ONE_COLUMN


def _doubt_about_commas(lines: list[str], usual_commas: int) -> int:
    """The number of lines that hold a tab or a semicolon too, unless a full header has commas alone.

    Decimal commas split lines such as "Carex;1,5" alike, but leave the true delimiter inside the cells.
    """
    has_another = ["\t" in line or ";" in line for line in lines]
    return 0 if not has_another[0] and lines[0].count(",") >= max(usual_commas, 2) else sum(has_another)


def _are_authorships(lines: list[str]) -> bool:
    """Whether a lone species header stands over names whose only commas are those of an authorship."""
    split = [line for line in lines if re.search(r"[\t;,|]", line)]
    if not all(re.search(r", *(1[789]|20)\d\d\)? *$", line) for line in split):
        return False
    return lines[0] not in split and role_of(lines[0]) in NAMING


def _space_separated(lines: list[str]) -> bool:
    """Whether spaces divide cells, as R writes them, and not just the words of names."""
    if sum(bool(re.search(r'" ["\d]', line)) for line in lines) > len(lines) / 2:
        return True
    body = [line.split() for line in lines[1:] or lines]
    if not all(len(row) > 1 and all(re.fullmatch(r"[\d.]+|NA", cell) for cell in row[1:]) for row in body):
        return False
    return len({row[0] for row in body}) == len(body) or body[0][0].isdigit()  # "Species 12" is one name


def _has_quoting(sample: str, mark: str) -> bool:
    edge = re.escape(mark)
    return '"' in sample and bool(re.search(f'(?m)(^|{edge})"[^"\r\n{edge}]', sample))


def _columns(
    name: str, data: bytes, encoding: str, sample: str, mark: str, height: int, quote: str
) -> list[pa.ChunkedArray]:
    """A regular file's columns, as `_rows` would read them. There are none where the two might differ."""
    width = len(next(csv.reader(io.StringIO(sample, newline=""), delimiter=mark), []))
    fits = 0 < width <= _ARROW_COLUMNS and width * height <= _ARROW_CELLS and len(data) <= _ARROW_BYTES
    if mark == " " or not mark.isascii() or not fits:
        return []
    if codecs.lookup(encoding).name not in ("ascii", "utf-8", "utf-8-sig"):
        data = data.decode(encoding).encode()
    quotes = bool(quote) and b'"' in data
    # Arrow knows neither a ditto mark nor a quotation mark that opens a cell after spaces.
    after_spaces = rf'(?:^|[\r\n{re.escape(mark)}]) +"'.encode()
    if quotes and (not _has_quoting(sample, mark) or (b' "' in data and re.search(after_spaces, data))):
        return []
    names = [str(column) for column in range(width)]
    try:
        table = arrow_csv.read_csv(
            pa.BufferReader(data),
            arrow_csv.ReadOptions(column_names=names),
            arrow_csv.ParseOptions(
                delimiter=mark, quote_char=quotes and quote, newlines_in_values=quotes, ignore_empty_lines=False
            ),
            arrow_csv.ConvertOptions(column_types=dict.fromkeys(names, pa.string()), check_utf8=not data.isascii()),
        )
    except pa.ArrowInvalid:  # as for rows of different lengths
        return []
    for column in table.columns if quotes else []:
        broken = pc.indices_nonzero(pc.match_substring_regex(column, r"[\r\n]"))
        for row, cell in zip(broken.to_pylist(), column.take(broken).to_pylist(), strict=True):
            _check_quotes(name, row + 1, cell, width, mark)
    return table.columns


def _mended(lines: Iterable[str], sample: str, mark: str) -> Iterable[str]:
    """Lines that the csv module reads as they were meant. A bare ditto mark would open a quoted cell."""
    if mark == " ":
        return (line.strip() + "\n" for line in lines)
    if _has_quoting(sample, mark):  # where such a mark closes a cell
        return lines
    edge = re.escape(mark)
    ditto = re.compile(f'(^|{edge})"(?={edge}|\r|$)')
    return (ditto.sub(r'\1""""', line) if '"' in line else line for line in lines)


def _rows(name: str, lines: Iterable[str], mark: str, quote: str, lacks_corner: bool) -> Iterator[Row]:
    reader = csv.reader(lines, delimiter=mark, quotechar=quote or None, skipinitialspace=True)
    number, line = 0, 0
    try:
        for number, row in enumerate(reader, 1):
            if reader.line_num > line + 1:
                for cell in row:
                    _check_quotes(name, number, cell, len(row), mark)
            line = reader.line_num
            yield number, ["", *row] if lacks_corner and number == 1 else row
    except csv.Error:
        raise open_quote(name, number + 1) from None


def _check_quotes(name: str, row: int, cell: str, width: int, mark: str) -> None:
    """Refuse a cell whose further lines look like rows of the table."""
    lines = cell.splitlines()[1:]
    like_rows = sum(line.count(mark) >= max(width - 1, 1) for line in lines)
    enough_lines = width < _NARROW or len(lines) > 1
    if lines and (mark == _ONE_COLUMN or (enough_lines and like_rows > len(lines) / 2)):
        raise open_quote(name, row)


def open_quote(name: str, row: int) -> SurveyError:
    return SurveyError(
        f'{name}, row {row}: a quotation mark (") opens a cell and swallows the rows after it. Remove or close it.'
    )


def _lacks_corner(lines: list[str], mark: str) -> bool:
    """R's write.table gives row names no header, so its first line is one cell short."""
    opening = [line.strip(" ") for line in lines[:_OPENING_LINES]]
    header, *body = (next(csv.reader([line], delimiter=mark, skipinitialspace=True), []) for line in opening)
    from_r = lines[0].startswith('"') or (len(header) > 1 and role_of(header[0]) is None)
    return from_r and bool(body) and all(len(row) == len(header) + 1 and row[-1] for row in body if row)
