"""What the readers of a portal's zip share: a member to hand on, and the rows of one whose format is known."""

import csv
import io
from collections.abc import Callable, Iterator
from dataclasses import dataclass

from survey_app.model.survey import Notice, SurveyError
from survey_app.reading.cells.grid import Grid, Row
from survey_app.reading.cells.text import choose_encoding, decoding

# Far more than the widest header of any export, and little to read of a file that has no lines.
_HEADER_CHARACTERS = 1 << 16


@dataclass(frozen=True)
class Zip:
    """`read` gives a member's bytes by its path. `encoding` and `delimiter` are the user's, and overrule the files'."""

    name: str
    paths: list[str]
    read: Callable[[str], bytes]
    encoding: str | None
    delimiter: str | None

    def encoding_of(self, path: str, data: bytes) -> str:
        return choose_encoding(f"{self.name}/{path}", data, self.encoding)[0]

    def header(self, data: bytes) -> tuple[list[str], str]:
        """A file's headers, and its delimiter."""
        delimiter = self.delimiter or delimiter_of(data)
        return [name.strip('" ') for name in first_line(data).split(delimiter)], delimiter


@dataclass(frozen=True)
class Member:
    """A file of a zip as it is, or a table that is put together from several when first needed."""

    name: str
    content: bytes | Callable[[], tuple[Grid, list[Notice]]]
    notices: tuple[Notice, ...] = ()
    describes_units: bool = False


def first_line(data: bytes) -> str:
    return io.TextIOWrapper(io.BytesIO(data), "utf-8-sig", "replace").readline(_HEADER_CHARACTERS).rstrip("\n")


def delimiter_of(data: bytes) -> str:
    """An export's header holds no delimiter but its own."""
    return max(",\t;", key=first_line(data).count)


def quote_of(data: bytes, delimiter: str) -> str:
    """The portals' tab files have no quoting, and their free text holds stray quotes."""
    return '"' if delimiter != "\t" or '"' in first_line(data) else ""


def rows_of(
    place: str, data: bytes, encoding: str, delimiter: str, quote: str, skip: int = 0, line_end: str = "\n"
) -> Iterator[Row]:
    """The numbered rows that are not empty, after the first `skip` lines."""
    number = skip
    with decoding(place, encoding):
        stream = io.TextIOWrapper(io.BytesIO(data), encoding, newline="")
        if stream.read(1) != "\ufeff":
            stream.seek(0)
        lines = iter(stream.read().split(line_end)) if line_end.strip("\r\n") else stream
        for _ in zip(range(skip), lines, strict=False):
            pass
        quoting = csv.QUOTE_MINIMAL if quote else csv.QUOTE_NONE
        reader = csv.reader(lines, delimiter=delimiter, quotechar=quote or None, quoting=quoting, strict=True)  # type: ignore[arg-type]
        try:
            for number, cells in enumerate(reader, skip + 1):
                if any(cells):
                    yield number, cells
        except csv.Error:
            raise SurveyError(
                f"{place}, row {number + 1}: a quotation mark opens a cell and does not close it. Remove or close it."
            ) from None
