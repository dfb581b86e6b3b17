"""Grid to table: where the table starts and ends, and which of its rows hold no data."""

import re

import numpy as np

from survey_app.options import Options
from survey_app.phrases import counted, listed, quoted
from survey_app.reading.files.grid import Grid, Kind, column_number, letter
from survey_app.reading.layout.header import Top
from survey_app.reading.layout.table import Field, Table
from survey_app.reading.names.spelling import is_latin
from survey_app.reading.portals.descriptions import portal_of
from survey_app.reading.portals.estimates import estimates_table
from survey_app.reading.words import NAMING, NUMBERED_SAMPLE, Role, phase_of, role_of, squash, tokens
from survey_app.survey import Ints, Mask, Notice, SurveyError

_NOTE = r"(?s)(notes?|nb|n\.b\.|key|source|comments?|remarks?|notas?|bemerkung|opmerking)\b.*|[#*†].*|[^:]{2,30}: .*"


def find_table(grid: Grid, options: Options) -> Table:
    if options.cells:
        grid = _crop(grid, options.cells)
    if not len(grid.rows):
        raise SurveyError(f"{grid.place} is empty. Choose the file or the sheet that holds the sightings.")
    if options.header_row is None and (table := estimates_table(grid)):
        return table
    if options.header_row in (None, grid.rows[0]) and portal_of(grid.row(0)):
        return _with_rows(Table(grid.part(slice(1, None)), [grid.row(0)], [int(grid.rows[0])]))
    top = Top(grid)
    notices: list[Notice] = []
    first, start = _header_span(top, options, notices)
    if not options.cells:
        _refuse_side_by_side(top, first, start)
    inside = _own_columns(top, first, start, notices)
    if not inside.all():
        inner = find_table(grid.part(columns=inside).trimmed(), options)
        inner.notices[:0] = notices[-1:]
        return inner
    if first:
        message = f"{grid.place}: the table starts in row {grid.rows[first]}, and what is above it was not read"
        # Rows that are as full as the table's own may be sightings.
        doubt = bool((top.filled[:first].sum(1) >= top.filled[start:].sum(1).max(initial=0)).sum() > 4)
        notices.append(Notice("title_rows", f"{message} (--header-row).", warning=doubt))
    tiers = top.tiers(first, start - 1) if start > first else []
    table = Table(grid.part(slice(start, None)), tiers, grid.rows[first:start].tolist(), notices=notices)
    _mark_asides(_with_rows(table), title=" ".join(grid.row(first - 1)) if first else "")
    return table


def _with_rows(table: Table) -> Table:
    if not table.height:
        raise SurveyError(f"{table.place} has a header but no rows. Add the sightings under it.")
    return table


def _crop(grid: Grid, cells: str) -> Grid:
    found = re.fullmatch(r"([A-Z]{1,3})(\d{0,9}):([A-Z]{1,3})(\d{0,9})", cells.upper().replace("$", "").strip())
    if not found:
        raise SurveyError(f"{quoted(cells)} is not a block of cells. Give its corners, such as B3:D40 (--cells).")
    rows = (grid.rows >= int(found[2] or 0)) & (grid.rows <= int(found[4] or 10**9))
    columns = (grid.columns >= column_number(found[1])) & (grid.columns <= column_number(found[3]))
    return grid.part(rows, columns).trimmed()


def _header_span(top: Top, options: Options, notices: list[Notice]) -> tuple[int, int]:
    """The grid's rows from which the header and the body start. They are equal where there is no header."""
    grid = top.grid
    if options.header_row == 0:
        return 0, 0
    if options.header_row is None:
        row = top.best_row()
        if not (verdict := top.is_header(row)):
            message = (
                f"{grid.place} seems to have no header, so row {grid.rows[row]} ({quoted(' '.join(grid.row(row)))})"
            )
            remedy = "was read as data. If it is a header, set the header row (--header-row)."
            notices.append(Notice("no_header", f"{message} {remedy}", warning=verdict is None or row > 0))
            return row, row
    else:
        row = int(np.searchsorted(grid.rows, options.header_row))
        if row == len(grid.rows) or grid.rows[row] != options.header_row:
            raise SurveyError(
                f"{grid.place}: row {options.header_row} is empty. Choose another header row (--header-row)."
            )
        if row >= len(top.kinds) - 1:
            return row, row + 1
    first = last = row
    while last < row + 2 and top.continues(last):
        last += 1
    while first > row - 4 and top.heads(first):
        first -= 1
    return first, last + 1


def _blocks(grid: Grid) -> list[Ints]:
    """Runs of columns with no empty column between them."""
    return np.split(np.arange(len(grid.columns)), np.flatnonzero(np.diff(grid.columns) > 1) + 1)


def _refuse_side_by_side(top: Top, first: int, start: int) -> None:
    grid = top.grid
    header = grid.row(max(start - 1, first))
    starts: list[int] = []
    for roles in (NAMING, (Role.DATE,)):
        keys = [squash(cell) if role_of(cell) in roles else "" for cell in header[:2000]]
        for key in dict.fromkeys(filter(None, keys)):
            columns = [column for column, other in enumerate(keys) if other == key]
            if len(columns) > 1 and np.diff(grid.columns[columns]).min() > 1 and not starts:
                starts = [column - columns[0] for column in columns]
    if not starts:
        # A summary beside the table has its own species header, and ends elsewhere.
        ends = {}
        for block in _blocks(grid)[:50]:
            cells = grid.strings(grid.codes[: start + 10, block[:20]].ravel())
            rows = np.flatnonzero(grid.codes[:, block].any(1))
            if len(block) > 1 and len(rows) > 2 and any(role_of(cell) in NAMING[:3] for cell in cells):
                ends[int(block[0])] = rows[-1]
        starts = list(ends) if len(set(ends.values())) > 1 else []
    if starts:
        spans = [
            f"{letter(int(grid.columns[left]))}{grid.rows[first]}:{letter(int(grid.columns[right - 1]))}"
            for left, right in zip(starts, [*starts[1:], len(grid.columns)], strict=True)
        ]
        raise SurveyError(
            f"{grid.place} has {len(spans)} tables side by side, at {listed(spans)}. Stack them under one header, or "
            f"choose one block of cells (--cells {spans[0]})."
        )


def _own_columns(top: Top, first: int, start: int, notices: list[Notice]) -> Mask:
    """All but the notes and stray cells that stand apart from the table."""
    grid, blocks = top.grid, _blocks(top.grid)
    inside = np.ones(len(grid.columns), dtype=bool)
    if len(blocks) == 1:
        return inside
    rows = [np.flatnonzero(grid.codes[start:, block].any(1)) for block in blocks]
    longest = max(map(len, rows))
    for block, filled in zip(blocks, rows, strict=True):
        header = grid.strings(grid.codes[first:start, block].ravel())
        known = any(phase_of(cell) or role_of(cell) not in (None, Role.OTHER, Role.TOTAL) for cell in header)
        counts_only = not (grid.text_kinds[grid.codes[start:, block]] == Kind.TEXT).any()
        inside[block] = 2 * len(filled) >= longest or known or (any(header) and counts_only)
    if not inside.all():
        row, column = np.nonzero(grid.codes[:, ~inside])
        cells = [grid.part(columns=~inside).cell(r, c) for r, c in zip(row[:3], column[:3], strict=True)]
        message = f"{grid.place}: {counted(len(row), 'cell')} apart from the table, not read"
        notices.append(Notice("stray_cells", f"{message}: {listed(cells, 3, len(row))}."))
    return inside


def _mark_asides(table: Table, title: str) -> None:
    """Mark repeated headers, notes, titles of phases and any further table below."""
    body, height = table.body, table.height
    filled = body.codes != 0
    widths = filled.sum(1)
    first_cells = body.codes[np.arange(height), filled.argmax(1)]
    worded = body.text_kinds[first_cells] == Kind.TEXT
    opening = Field("", *body.distinct(first_cells * worded))
    after_gap = np.diff(body.rows, prepend=body.rows[0]) > 1

    repeated = np.zeros(height, dtype=bool)
    for tier in table.tiers:
        label = next(filter(None, tier), "")
        for row in np.flatnonzero(opening.matches(re.escape(label)) & worded):
            cells = body.row(int(row))
            repeated[row] |= all(a.casefold() == b.casefold() for a, b in zip(cells, tier, strict=True) if a or not b)

    lone = (widths == 1) & worded & ~repeated
    texts = Field("", np.where(lone, opening.index, 0).astype(np.int32), opening.values)
    used = np.unique(texts.index)
    titles, sentences, latin = np.zeros((3, len(texts.values)), dtype=np.int64)
    for at, text in zip(used[:200_000], texts.values.take(used[:200_000]).to_pylist(), strict=True):
        titles[at], latin[at] = phase_of(text), is_latin(text)
        sentences[at] = not latin[at] and (not 0 < len(tokens(text)) < 8 or bool(re.fullmatch(_NOTE, text, re.I)))
    phases, notes = titles[texts.index], lone & (sentences[texts.index] > 0)
    # Names may look like notes too, as in "Diptera: Syrphidae", but notes neither recur nor fill a table.
    notes &= (np.bincount(opening.index)[opening.index] == 1) & (notes.sum() <= max(3, height / 5))
    if np.median(widths) > 1:  # headings such as "Transect 2", and pairs such as "Recorder:" and a name
        notes |= lone & opening.matches(NUMBERED_SAMPLE)
    notes |= worded & (widths <= 2) & opening.matches(".+:") & ~opening.matches(".*tot.*")
    if phases.any():
        index = np.maximum.accumulate(np.where(phases > 0, np.arange(height), -1))
        sections = np.where(index < 0, phase_of(title) or 1, phases[index])
        names = Field.of("section", ["First sample", "Follow-up", "Phase 3"])
        table.sections = Field("section titles", sections.astype(np.int32), names.values)

    # Past the last full row, or just above a repeated header, a lone text that names no known species is a note.
    full = np.flatnonzero(widths > 1)
    if len(full) > height / 2:
        tail = np.cumsum(after_gap & (np.arange(height) > full[-1])) > 0
        known = np.isin(opening.index, opening.index[~lone]) | (latin[texts.index] > 0)
        notes |= lone & ~known & (tail | np.append(repeated[1:], False))

    below = np.zeros(height, dtype=bool)
    for row in np.flatnonzero((after_gap | np.append(False, lone[:-1])) & (widths > 1) & worded & ~repeated)[:2000]:
        cells = [cell for cell in body.row(int(row)) if cell]
        if role_of(cells[0]) in NAMING[:3] and all(role_of(cell) or phase_of(cell) for cell in cells[1:]):
            below[row - (lone[row - 1] and not after_gap[row]) :] = True
            break
    table.skipped = {"second_table": below, "repeated_header": repeated, "note_row": notes | (phases > 0)}
