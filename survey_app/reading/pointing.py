"""The options that put in or leave out the rows, columns and sheets that the user points at."""

import re
from collections.abc import Callable, Iterator
from dataclasses import replace
from itertools import groupby

from survey_app.options import Options
from survey_app.reading.files.grid import column_number, letter
from survey_app.reading.layout.table import Table
from survey_app.reading.preview import Preview, SheetRead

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


def with_sheets(options: Options, names: list[str]) -> Options:
    """Count just these sheets."""
    return replace(
        options,
        sheet=names[0] if len(names) == 1 else None,
        pool_sheet=tuple(names) if len(names) > 1 else (),
        pool=False,
        follow_up_sheet=None,
        by=None if len(names) == 1 and options.by == "sheet" else options.by,
    )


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
    ends = [int(end) for end in re.findall(r"\d+", text)]
    return set(range(min(ends), max(ends) + 1)) if ends else set()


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
