"""Delimited text: its encoding, its delimiter and its rows."""

import codecs
import csv
import io
import re
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from itertools import islice

import chardet
import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from pyarrow import csv as arrow_csv

from survey_app.model.survey import Notice, SurveyError
from survey_app.phrases import quoted
from survey_app.reading.cells import limits
from survey_app.reading.cells.columns import LONG_TABLE, grid_of_columns
from survey_app.reading.cells.grid import Grid, Row, build_grid
from survey_app.reading.words import role_words

DELIMITERS = {"tab": "\t", "semicolon": ";", "comma": ",", "bar": "|", "space": " "}
CODE_PAGES = ["cp1252", "cp1250", "cp1251", "cp1253", "cp1254", "cp1257", "mac_roman", "cp850", "cp932", "gbk", "cp949"]
_UNICODE = ["ascii", "utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"]
_SAMPLE = 1 << 20
# Text has hardly any control characters, and other files have many.
_MOST_CONTROLS = 1 / 200
# How much is looked at to choose a delimiter.
_PROBE_LINES, _PROBE_WIDTH = 300, 20_000
# A delimiter splits at least this share of the lines. The rest may be titles and notes.
_LEAST_SPLIT = 0.3
# Arrow holds every cell at once, empty ones too. Past these sizes, reading row by row takes less memory.
_ARROW_COLUMNS, _ARROW_CELLS = 1_000, 50_000_000
_ARROW_BYTES = 200 * 2**20
# A cell's second line may have as many delimiters as a row has. With fewer columns than this, that is taken for a
# swallowed row. In a wider table it takes more such lines.
_NARROW = 6
# A file with more lines than this is refused without counting how many of them are blank.
_MOST_LINES = 4 * limits.ROWS
# The lines that show whether the header is one cell short.
_OPENING_LINES = 50
# No cell holds this, so as a delimiter it keeps each line whole.
_ONE_COLUMN = "\x1f"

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
def decoding(name: str, encoding: str) -> Iterator[None]:
    """Turns a failure to decode into a refusal."""
    try:
        yield
    except LookupError:
        raise SurveyError(f"There is no encoding {quoted(encoding)}. Try utf-8 or cp1252 (--encoding).") from None
    except UnicodeError:
        raise SurveyError(
            f"{name} is damaged or is not {encoding} text. Save it again as CSV UTF-8, or choose the encoding "
            "(--encoding)."
        ) from None


def read_text(
    name: str, data: bytes, encoding: str | None, delimiter: str | None, is_export: Callable[[list[str]], bool]
) -> tuple[Grid, list[Notice]]:
    """`is_export` tells a portal's table by its headers."""
    encoding, notices = choose_encoding(name, data, encoding)
    with decoding(name, encoding):
        sample = _open(data, encoding, errors="replace").read(_SAMPLE)
        if len(re.findall(r"[\x00-\x08\x0e-\x19]", sample)) > len(sample) * _MOST_CONTROLS:
            raise _not_a_table(name)
        if re.match(r"(?i)\s*(<(\?xml|!doctype|html|table)|[\[{]\s*[\[{\"]|%PDF)", sample):
            raise _not_a_table(name)
        declared = re.match(r'"?sep=(.)"?\r?\n', sample)
        sample = sample[declared.end() :] if declared else sample
        lines = _count_lines(data)
        _check_size(name, data, lines)
        if delimiter:
            mark = DELIMITERS[delimiter]
        elif declared:
            mark = declared[1]
        else:
            mark = _delimiter(sample)
        unquoted = _is_unquoted(sample, mark, is_export)
        is_long = lines >= LONG_TABLE and not declared
        if is_long and (columns := _columns(name, data, encoding, sample, mark, lines, unquoted)):
            return grid_of_columns(name, columns, mark), notices
        rows = _rows(name, _open(data, encoding), sample, mark, bool(declared), unquoted)
        return build_grid(name, rows, mark), notices


def _open(data: bytes, encoding: str, errors: str = "strict") -> io.TextIOWrapper:
    return io.TextIOWrapper(io.BytesIO(data), encoding, errors, newline="")


def _not_a_table(name: str) -> SurveyError:
    return SurveyError(f"{name} cannot be read as a spreadsheet or as delimited text. Save it as xlsx or CSV.")


def _delimiter(sample: str) -> str:
    """The delimiter that splits the most lines alike, or none where the file is one column of names."""
    lines = [
        line[:_PROBE_WIDTH] for line in sample.splitlines()[:_PROBE_LINES] if line.strip() and not line.startswith("#")
    ]
    best, best_score = _ONE_COLUMN, 0.0
    for mark in DELIMITERS.values():
        if not any(mark in line for line in lines):
            continue
        rows = [row for line in lines for row in csv.reader([line.strip(" ")], delimiter=mark, skipinitialspace=True)]
        widths = Counter(len(row) for row in rows if len(row) > 1)
        if not widths or (mark == " " and (best_score or not _space_separated(lines, rows))):
            continue
        if mark != " " and _is_one_column(rows):
            continue
        score = (widths.total() + max(widths.values())) / len(rows)
        if mark == ",":
            score -= _doubt_about_commas(rows, usual_width=widths.most_common(1)[0][0])
        if widths.total() >= _LEAST_SPLIT * len(rows) and score > best_score:
            best, best_score = mark, score
    return best


def _doubt_about_commas(rows: list[list[str]], usual_width: int) -> float:
    """The share of the rows that still hold a tab or a semicolon after they are split at commas.

    Decimal commas split lines such as "Carex;1,5" alike, but leave the true delimiter inside the cells. There is no
    doubt under a full header that has commas alone.
    """
    has_other_delimiter = [bool(re.search("[\t;]", "".join(row))) for row in rows]
    header_width = len(rows[0])
    if not has_other_delimiter[0] and header_width > 2 and header_width >= usual_width:
        return 0
    return sum(has_other_delimiter) / len(rows)


def _is_one_column(rows: list[list[str]]) -> bool:
    """A lone species header over names whose only commas are those of an authorship."""
    split = [row for row in rows if len(row) > 1]
    return (
        len(rows[0]) == 1
        and role_words.role_of(rows[0][0]) in role_words.NAMING
        and all(re.fullmatch(r"(1[789]|20)\d\d\)?", row[-1].strip()) for row in split)
    )


def _space_separated(lines: list[str], rows: list[list[str]]) -> bool:
    """Whether spaces divide cells, as R writes them, and not just the words of names."""
    if sum('" "' in line or bool(re.search(r'" \d', line)) for line in lines) > len(lines) / 2:
        return True
    body = rows[1:] or rows
    if not all(len(row) > 1 and all(re.fullmatch(r"[\d.]+|NA", cell) for cell in row[1:]) for row in body):
        return False
    return len({row[0] for row in body}) == len(body) or body[0][0].isdigit()  # "Species 12" is one name


def _count_lines(data: bytes) -> int:
    """A piece at a time, which is four times as fast as bytes.count and needs no copy of the file."""
    characters = np.frombuffer(data, dtype=np.uint8)
    pieces = (characters[start : start + _SAMPLE] for start in range(0, len(data), _SAMPLE))
    return sum(int(np.count_nonzero(piece == ord("\n"))) for piece in pieces)


def _check_size(name: str, data: bytes, lines: int) -> None:
    for start in range(0, len(data) - limits.LINE_BYTES, limits.LINE_BYTES // 2):
        if all(data.find(end, start, start + limits.LINE_BYTES) < 0 for end in (b"\n", b"\r")):
            raise limits.too_large(name, "20 MB in one line")
    if lines > limits.ROWS + 1:
        filled = (line for line in io.BytesIO(data) if line.strip(b"\r\n\0,;\t "))
        if lines > _MOST_LINES or next(islice(filled, limits.ROWS + 1, None), None):
            raise limits.too_large(name, "5 million rows")


def _columns(
    name: str, data: bytes, encoding: str, sample: str, mark: str, lines: int, unquoted: bool
) -> list[pa.ChunkedArray]:
    """A regular file's columns, as `_rows` would read them. There are none where the two might differ."""
    width = len(next(csv.reader(io.StringIO(sample, newline=""), delimiter=mark), []))
    fits = 0 < width <= _ARROW_COLUMNS and width * lines <= _ARROW_CELLS and len(data) <= _ARROW_BYTES
    if mark == " " or not mark.isascii() or not fits:
        return []
    if codecs.lookup(encoding).name not in ("ascii", "utf-8", "utf-8-sig"):
        data = data.decode(encoding).encode()
    quotes = b'"' in data and not unquoted
    # Arrow knows neither a ditto mark nor a quotation mark that opens a cell after spaces.
    if quotes and (not _has_quoting(sample, mark) or (b' "' in data and re.search(_spaced_quote(mark), data))):
        return []
    names = [str(column) for column in range(width)]
    try:
        columns = arrow_csv.read_csv(
            pa.BufferReader(data),
            arrow_csv.ReadOptions(column_names=names),
            arrow_csv.ParseOptions(
                delimiter=mark, quote_char=quotes and '"', newlines_in_values=quotes, ignore_empty_lines=False
            ),
            arrow_csv.ConvertOptions(column_types=dict.fromkeys(names, pa.string()), check_utf8=not data.isascii()),
        ).columns
    except pa.ArrowInvalid:  # as for rows of different lengths
        return []
    if quotes:
        broken = np.any([pc.match_substring_regex(column, r"[\r\n]").to_numpy() for column in columns], axis=0)
        rows = np.flatnonzero(broken)
        cells = (column.filter(pa.array(broken)).to_pylist() for column in columns)
        for row, *texts in zip(rows.tolist(), *cells, strict=True):
            _check_quotes(name, row + 1, texts, mark)
    return columns


def _spaced_quote(mark: str) -> bytes:
    return rf'(?:^|[\r\n{re.escape(mark)}]) +"'.encode()


def _is_unquoted(sample: str, mark: str, is_export: Callable[[list[str]], bool]) -> bool:
    """The portals' tab files have no quoting, and their free text holds stray quotes."""
    opening = next(iter(sample.splitlines()), "")
    return mark == "\t" and '"' not in opening and is_export(opening.split(mark))


def _has_quoting(sample: str, mark: str) -> bool:
    edge = re.escape(mark)
    return bool(re.search(f'(?m)(^|{edge})"[^"\r\n{edge}]', sample))


def _rows(name: str, stream: io.TextIOWrapper, sample: str, mark: str, declared: bool, unquoted: bool) -> Iterator[Row]:
    if declared:
        stream.readline()
    lines = sample.splitlines()[:_OPENING_LINES]
    source: Iterator[str] = stream
    if mark == " ":
        source = (line.strip() + "\n" for line in stream)
    elif not unquoted:
        source = _without_stray_quotes(stream, mark, sample)
    quoting = csv.QUOTE_NONE if unquoted else csv.QUOTE_MINIMAL
    reader = csv.reader(source, delimiter=mark, quoting=quoting, skipinitialspace=True)  # type: ignore[arg-type]
    number, line = 0, 0
    try:
        for number, row in enumerate(reader, 1):
            if reader.line_num > line + 1:
                _check_quotes(name, number, row, mark)
            line = reader.line_num
            if number == 1 and _lacks_corner(lines, mark):
                row = ["", *row]
            yield number, row
    except csv.Error:
        raise _open_quote(name, number + 1) from None


def _without_stray_quotes(stream: Iterator[str], mark: str, sample: str) -> Iterator[str]:
    """A bare ditto mark would open a quoted cell and swallow the rows up to the next one."""
    edge = re.escape(mark)
    ditto = re.compile(f'(^|{edge})"(?={edge}|\r|$)')
    if _has_quoting(sample, mark):  # real quoting, where such a mark closes a cell
        return stream
    return (ditto.sub(r'\1""""', line) if '"' in line else line for line in stream)


def _check_quotes(name: str, number: int, row: list[str], mark: str) -> None:
    """Refuse a cell whose further lines look like rows of the table."""
    for cell in row:
        lines = cell.splitlines()[1:]
        if not lines:
            continue
        like_rows = sum(line.count(mark) >= max(len(row) - 1, 1) for line in lines)
        enough_lines = len(row) < _NARROW or len(lines) > 1
        if mark == _ONE_COLUMN or (enough_lines and like_rows > len(lines) / 2):
            raise _open_quote(name, number)


def _open_quote(name: str, number: int) -> SurveyError:
    return SurveyError(
        f'{name}, row {number}: a quotation mark (") opens a cell and swallows the rows after it. Remove or close it.'
    )


def _lacks_corner(lines: list[str], mark: str) -> bool:
    """R's write.table gives row names no header, so its first line is one cell short."""
    header, *body = (next(csv.reader([line.strip(" ")], delimiter=mark, skipinitialspace=True), []) for line in lines)
    from_r = lines[0].startswith('"') or (role_words.role_of(header[0] if header else "") is None and len(header) > 1)
    return from_r and bool(body) and all(len(row) == len(header) + 1 and row[-1] for row in body if row)
