"""The options that put in or leave out the rows, columns and sheets that the user points at."""

import re
from collections.abc import Callable, Collection, Iterator
from dataclasses import replace
from itertools import groupby
from string import ascii_uppercase

from survey_app.options import Options
from survey_app.reading.files.grid import column_number, letter
from survey_app.reading.layout.table import Table
from survey_app.reading.preview import Preview, SheetRead
from survey_app.reading.records.bad_cells import BadCell
from survey_app.reading.references import row_span
from survey_app.survey import Answer

_CORRECTIONS = ("skip_row", "keep_row", "skip_column", "keep_column", "set_cell")
# The choices that mean the same on any sheet. The rest name one sheet's rows, columns or values.
_PORTABLE = (
    *("encoding", "delimiter", "stopping", "species_only", "day_first", "rename", "rename_file"),
    *("checklist", "checklist_file", "seed", "target_coverage", "rate"),
)


def with_rows(one: SheetRead, options: Options, numbers: set[int], counted: bool) -> Iterator[Options]:
    """Options to try in turn: taking back an earlier choice may be enough, and leaves the shorter command."""
    wanted, opposite = ("keep_row", "skip_row") if counted else ("skip_row", "keep_row")
    options = _taken_back(one, options, opposite, numbers, _row_numbers, _row_ranges)
    yield options
    yield options.answered({wanted: tuple(one.prefix + text for text in _row_ranges(numbers))})


def with_columns(
    seen: Preview, one: SheetRead, options: Options, numbers: set[int], counted: bool
) -> Iterator[Options]:
    """As for rows. Pooled tables are one survey, so a column goes in or out of all that have its header."""
    assert one.chosen is not None
    table = one.chosen.table
    headers = {label for label, number in zip(table.labels, table.body.columns, strict=True) if number in numbers}
    added: list[str] = []
    for other in seen.counted:
        assert other.chosen is not None
        own = other.chosen.table
        same = {int(number) for label, number in zip(own.labels, own.body.columns, strict=True) if label in headers}
        lines = numbers if other is one else same
        for name in ("skip_column",) if counted else ("keep_column", "sample_column"):
            options = _taken_back(
                other,
                options,
                name,
                lines,
                lambda text, own=own: _column_numbers(text, own),  # type: ignore[misc]
                lambda left, own=own: _column_ranges(left, own),  # type: ignore[misc]
            )
        added += [other.prefix + text for text in _column_ranges(lines, own)]
    if not counted and options.count and _column_numbers(options.count, table) & numbers:
        options = replace(options, count=None)
    yield options
    yield options.answered({"keep_column" if counted else "skip_column": tuple(dict.fromkeys(added))})


def with_cell(seen: Preview, options: Options, cell: BadCell, text: str) -> Options:
    """Read a bad cell as this text. A later correction of the same cell wins."""
    one, address = _sheet_of(seen, cell)
    return options.answered({"set_cell": (f"{one.prefix}{address}={text}",)})


def without_cell(seen: Preview, options: Options, cell: BadCell) -> Options:
    """In a log, an emptied count would be 1, and a 0 would change what the other blanks mean, so the row goes."""
    one, address = _sheet_of(seen, cell)
    assert one.chosen is not None
    if one.chosen.roles.layout == "log" and len(one.chosen.roles.counts) < 2:
        return options.answered({"skip_row": (one.prefix + address.lstrip(ascii_uppercase),)})
    return with_cell(seen, options, cell, "")


def _sheet_of(seen: Preview, cell: BadCell) -> tuple[SheetRead, str]:
    return next((one, own[0]) for one in seen.counted if (own := one.own((cell.address,))))


def with_sheets(seen: Preview, options: Options, names: list[str]) -> Options:
    """Count just these sheets."""
    return replace(
        kept_to(seen, options, names),
        sheet=names[0] if len(names) == 1 else None,
        pool_sheet=tuple(names) if len(names) > 1 else (),
        pool=options.pool and len({one.file for one in seen.sheets}) > 1,
        follow_up_sheet=None,
        by=None if len(names) == 1 and options.by == "sheet" else options.by,
    )


def kept_to(seen: Preview, options: Options, names: Collection[str]) -> Options:
    """Only the corrections of these sheets, each tied to the sheet that it was made on."""
    sheets = [one for one in seen.counted if one.sheet.name in names]
    kept = {
        name: tuple(one.prefix + own for one in sheets for own in one.own(getattr(options, name)))
        for name in _CORRECTIONS
    }
    return replace(options, **kept)  # type: ignore[arg-type]


def with_answer(seen: Preview, options: Options, answer: Answer) -> Options:
    """An answer that names sheets takes the place of an earlier choice of them."""
    if names := list(filter(None, [answer.choices.get("sheet"), *answer.choices.get("pool_sheet", ())])):
        options = replace(kept_to(seen, options, names), sheet=None, pool_sheet=())
    return options.answered(answer.choices)


def for_another_sheet(options: Options) -> Options:
    """Another sheet has other columns, so the choices about this one are dropped."""
    return Options(**{name: getattr(options, name) for name in _PORTABLE})


def _taken_back(
    one: SheetRead,
    options: Options,
    name: str,
    numbers: set[int],
    parse: Callable[[str], set[int]],
    write: Callable[[set[int]], list[str]],
) -> Options:
    """An option's references without these lines. A range that held one is cut around it."""
    kept: list[str] = []
    for reference in getattr(options, name):
        own = one.own((reference,))
        named = parse(own[0]) if own else set()
        if named & numbers:
            kept += [reference.removesuffix(own[0]) + text for text in write(named - numbers)]
        else:
            kept.append(reference)
    return replace(options, **{name: tuple(kept)})  # type: ignore[arg-type]


def _runs(numbers: set[int]) -> Iterator[tuple[int, int]]:
    for _, pairs in groupby(enumerate(sorted(numbers)), lambda pair: pair[1] - pair[0]):
        run = [number for _, number in pairs]
        yield run[0], run[-1]


def _row_ranges(numbers: set[int]) -> list[str]:
    return [str(first) if first == last else f"{first}:{last}" for first, last in _runs(numbers)]


def _row_numbers(text: str) -> set[int]:
    first, last = row_span(text)
    return set(range(first, last + 1))


def _column_ranges(numbers: set[int], table: Table) -> list[str]:
    """A lone letter that is also some column's header would name that column, so it is written as a range."""
    return [
        letter(first)
        if first == last and _column_numbers(letter(first), table) <= {first}
        else f"{letter(first)}:{letter(last)}"
        for first, last in _runs(numbers)
    ]


def _column_numbers(text: str, table: Table) -> set[int]:
    if text not in table.labels and re.fullmatch("[A-Za-z]{1,4}:[A-Za-z]{1,4}", text):
        first, last = sorted(map(column_number, text.split(":")))
        return set(range(first, last + 1))
    column = table.find(text)
    return set() if column is None else {int(table.body.columns[column])}
