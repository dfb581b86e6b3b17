"""The options that put in or leave out the rows or columns whose boxes the user clicks, and change nothing else.

Any choice is evidence to the reader, which may then prefer another sheet or other columns. So the options are tried
from the fewest to the most, until the reading is the one that was asked for.
"""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from survey_app.options import NO_COLUMN, Options
from survey_app.reading.cells.cell_references import row_references, row_span
from survey_app.reading.cells.grid import column_number, letter
from survey_app.reading.interactive.preview import Preview, SheetPreview, preview
from survey_app.reading.interactive.sheet_window import Line, column_lines, row_lines
from survey_app.reading.reader import Reader
from survey_app.reading.tables.table import Table

# By a counted sheet's position among all the sheets, the numbers of its columns that hold counts.
Counts = dict[int, set[int]]


def with_lines(
    reader: Reader, options: Options, sheet: int, axis: str, ends: Sequence[int], counted: bool
) -> tuple[Options, str]:
    """The options with a span of "row" or "column" lines put in or out; and why, if some of them stay."""
    before = preview(reader, options)
    view = before.sheets[sheet]
    lines = view.sheet.grid.rows if axis == "row" else view.sheet.grid.columns
    span = lines[(lines >= min(ends)) & (lines <= max(ends))]

    def not_as_asked(now: Preview, options: Options) -> list[Line]:
        found = (
            row_lines(now.sheets[sheet], options, span)
            if axis == "row"
            else column_lines(now.sheets[sheet], span.tolist())
        )
        return [line for line in found if line.counted is (not counted)]

    staying = not_as_asked(before, options)
    if not staying:
        return options, ""
    numbers, wanted = {line.number for line in staying}, _counts(before)
    if axis == "row":
        taken_back, added = _with_rows(view, options, numbers, counted)
    else:
        same = _same_columns(before, sheet, numbers)
        taken_back, added = _with_columns(before, options, same, counted)
        for i, columns in wanted.items():
            wanted[i] = columns | same[i] if counted else columns - same[i]
    # The best attempt leaves the fewest lines as they were and, among those, changes no other counts or names.
    best, least_wrong = options, (len(staying), False)
    for attempt in (taken_back, added, *_more_explicit(before, added, wanted)):
        now = preview(reader, attempt)
        stayed = not_as_asked(now, attempt)
        changes_others = _counts(now) != wanted or _names(now) != _names(before)
        wrong = len(stayed), changes_others
        if now.sheets[sheet].chosen and wrong < least_wrong:
            best, least_wrong, staying = attempt, wrong, stayed
        if least_wrong == (0, False):
            break
    if not staying:
        return best, ""
    line = staying[0]
    why = f": {line.why}" if line.why else ", because the table cannot be read otherwise"
    return best, f"{axis.capitalize()} {line.name} stays {'out' if counted else 'in'}{why}."


def _counts(state: Preview) -> Counts:
    tables = {i: view.chosen for i, view in enumerate(state.sheets) if view.chosen}
    return {i: set(chosen.table.body.columns[chosen.roles.counts].tolist()) for i, chosen in tables.items()}


def _names(state: Preview) -> list[str]:
    return [view.chosen.roles.species.name for view in state.sheets if view.chosen]


def _table(view: SheetPreview) -> Table:
    assert view.chosen is not None
    return view.chosen.table


def _same_columns(before: Preview, sheet: int, numbers: set[int]) -> Counts:
    """Pooled tables are one survey, so a column goes in or out of all that have its header."""
    tables = {i: _table(before.sheets[i]) for i in _counts(before)}
    labels = {i: dict(zip(table.body.columns.tolist(), table.labels, strict=True)) for i, table in tables.items()}
    headers = {labels[sheet].get(number) for number in numbers}
    return {i: {number for number, label in of_table.items() if label in headers} for i, of_table in labels.items()}


def _with_rows(view: SheetPreview, options: Options, numbers: set[int], counted: bool) -> tuple[Options, Options]:
    """The options without any opposite choice about these rows, and then with this one too."""
    wanted, opposite = ("keep_row", "skip_row") if counted else ("skip_row", "keep_row")
    options = _taken_back(view, options, opposite, numbers, _row_numbers, _row_ranges)
    return options, options.answered({wanted: tuple(view.prefix + text for text in _row_ranges(numbers))})


def _with_columns(before: Preview, options: Options, columns: Counts, counted: bool) -> tuple[Options, Options]:
    """The options without any opposite choice about these columns, and then with this one too."""
    opposites = ["skip_column"] if counted else ["keep_column", "sample_column", "first_column", "follow_up_column"]
    for i, numbers in columns.items():
        view, table = before.sheets[i], _table(before.sheets[i])
        parse, write = partial(_column_numbers, table), partial(_column_ranges, table)
        for name in opposites:
            options = _taken_back(view, options, name, numbers, parse, write)
        if any(text.endswith("=count") for text in view.on_sheet(options.role)):  # the ticks say which count now
            kept = (text for text in options.role if not (text.endswith("=count") and view.on_sheet([text])))
            options = replace(options, role=tuple(kept))
        if options.count:
            contradicted = options.count == NO_COLUMN if counted else bool(parse(options.count) & numbers)
            if contradicted:
                options = replace(options, count=None)
    return options, options.answered({"keep_column" if counted else "skip_column": _references(before, columns)})


def _more_explicit(before: Preview, options: Options, wanted: Counts) -> Iterator[Options]:
    """The options with ever more of the reading stated: its sheets, its counts, and its names."""
    names = tuple(dict.fromkeys(view.sheet.name for view in before.counted if view.has_siblings))
    if names and not (before.follow_up_sheet or options.sheet or options.pool_sheet):
        options = replace(options, sheet=names[0]) if len(names) == 1 else replace(options, pool_sheet=names)
        yield options
    columns = _references(before, wanted)
    options = replace(
        options, count=None if columns else NO_COLUMN, sample_column=columns, keep_column=(), skip_column=()
    )
    yield options
    if before.roles and before.table:
        if before.roles.species.name in before.table.labels:
            yield replace(options, species=before.roles.species.name)
        else:
            yield replace(options, layout=before.roles.layout)


def _references(before: Preview, columns: Counts) -> tuple[str, ...]:
    sheets = [(before.sheets[i], numbers) for i, numbers in columns.items()]
    return tuple(view.prefix + text for view, numbers in sheets for text in _column_ranges(_table(view), numbers))


def _taken_back(
    view: SheetPreview,
    options: Options,
    name: str,
    numbers: set[int],
    parse: Callable[[str], set[int]],
    write: Callable[[set[int]], list[str]],
) -> Options:
    """An option's references without these lines. A range that held one is cut around it."""
    kept: list[str] = []
    for reference in getattr(options, name):
        local = view.on_sheet([reference])
        named = parse(local[0]) if local else set()
        if named & numbers:
            kept += [reference.removesuffix(local[0]) + text for text in write(named - numbers)]
        else:
            kept.append(reference)
    return replace(options, **{name: tuple(kept)})  # type: ignore[arg-type]


def _row_ranges(numbers: set[int]) -> list[str]:
    return list(row_references(np.array(sorted(numbers)))) if numbers else []


def _row_numbers(text: str) -> set[int]:
    first, last = row_span(text)
    return set(range(first, last + 1))


def _column_ranges(table: Table, numbers: set[int]) -> list[str]:
    """A lone letter that is also some column's header would name that column, so it is written as a range."""
    ranges = []
    for first, last in map(row_span, _row_ranges(numbers)):
        if first == last and _column_numbers(table, letter(first)) <= {first}:
            ranges.append(letter(first))
        else:
            ranges.append(f"{letter(first)}:{letter(last)}")
    return ranges


def _column_numbers(table: Table, text: str) -> set[int]:
    if text not in table.labels and re.fullmatch("[A-Za-z]{1,4}:[A-Za-z]{1,4}", text):
        first, last = sorted(map(column_number, text.split(":")))
        return set(range(first, last + 1))
    column = table.find(text)
    return set() if column is None else {int(table.body.columns[column])}
