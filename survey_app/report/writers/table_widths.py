"""Fitting a table to a page: its columns' widths in millimetres, and the parts that a wide one is cut into."""

from dataclasses import dataclass, replace

from survey_app.report.document import Column, Section, Table, plain

# What A4 leaves within margins of 20 mm, upright and turned on its side.
UPRIGHT_ROOM, TURNED_ROOM = 170, 257
# A digit of 8 pt Arial, which is wider than its average letter, and a cell's two margins with a little to spare.
_LETTER, _MARGINS = 1.6, 3.2
# Headers are bold, which takes more room.
_BOLD = 1.08
# A longer text wraps, and so does a longer word of a header.
_MOST_LETTERS, _MOST_HEADER_LETTERS = (32, 24, 18), 16
# A table with more rows than this runs in up to three columns of the page, if it is narrow enough, so far apart.
_LONG_TABLE, _MOST_PAGE_COLUMNS, GUTTER = 30, 3, 6


@dataclass(frozen=True)
class Part:
    """Some of a table's columns. Only the last part has its note. Its rows run down `page_columns` in turn."""

    table: Table
    widths: list[float]
    is_continued: bool
    page_columns: int = 1


def needs_turning(section: Section) -> bool:
    tables = [block for block in section.blocks if isinstance(block, Table)]
    return section.may_turn and any(sum(_widths(table, UPRIGHT_ROOM)) > UPRIGHT_ROOM for table in tables)


def room_in(section: Section) -> float:
    return TURNED_ROOM if needs_turning(section) else UPRIGHT_ROOM


def _widths(table: Table, room: float) -> list[float]:
    """Long texts wrap sooner, if that brings the table within the room."""
    for most_letters in _MOST_LETTERS:
        widths = [_width(column, most_letters) for column in table.columns]
        if sum(widths) <= room:
            break
    return widths


def _width(column: Column, most_letters: int) -> float:
    texts = list(map(plain, column.cells))
    letters = max(map(len, texts), default=1)
    if not column.numeric:
        longest_word = max(map(len, " ".join(texts).split()), default=1)
        letters = min(letters, max(most_letters, longest_word), _MOST_LETTERS[0])
    header_letters = min(max(map(len, column.header.split()), default=1), _MOST_HEADER_LETTERS)
    return max(header_letters * _BOLD, letters) * _LETTER + _MARGINS


def _stretched(widths: list[float], room: float) -> list[float]:
    return [width * room / sum(widths) for width in widths]


def fitted(table: Table, room: float) -> list[Part]:
    """The fewest parts that fit, about equally wide. Each starts with the first column, and fills the `room`."""
    all_widths = _widths(table, room)
    page_columns = min(int((room + GUTTER) / (sum(all_widths) + GUTTER)), _MOST_PAGE_COLUMNS)
    if page_columns > 1 and len(table.columns[0].cells) > _LONG_TABLE:
        return [Part(table, _stretched(all_widths, (room + GUTTER) / page_columns - GUTTER), False, page_columns)]
    (first, *others), (first_width, *widths) = table.columns, all_widths
    free = room - first_width
    runs = _runs(widths, free)
    # Narrow the parts while their number stays the same. Nine columns then become 5 and 4, and not 8 and 1.
    while len(runs) > 1 and free > 0 and len(narrower := _runs(widths, free - _LETTER)) == len(runs):
        runs, free = narrower, free - _LETTER
    parts = []
    for run in runs:
        part = replace(table, columns=[first, *(others[i] for i in run)], note=table.note if run is runs[-1] else ())
        parts.append(Part(part, _stretched([first_width, *(widths[i] for i in run)], room), run is not runs[0]))
    return parts


def _runs(widths: list[float], room: float) -> list[list[int]]:
    """The places of the columns, in runs that each fit the room."""
    runs: list[list[int]] = [[]]
    used = 0.0
    for place, width in enumerate(widths):
        if runs[-1] and used + width > room:
            runs.append([])
            used = 0.0
        runs[-1].append(place)
        used += width
    return runs
