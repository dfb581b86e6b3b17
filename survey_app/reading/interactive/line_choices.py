"""The options that put in or leave out the rows or columns whose boxes the user clicks, and change nothing else.

Any choice is evidence to the reader, which may then prefer another sheet or other columns. So the options are tried
from the fewest to the most, until the reading is the one that was asked for.
"""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from survey_app.options import NO_COLUMN, Options
from survey_app.reading.cells.cell_references import row_references, row_span
from survey_app.reading.cells.grid import column_number, letter
from survey_app.reading.interactive.preview import Preview, SheetPreview, preview
from survey_app.reading.interactive.sheet_window import Line, column_lines, row_lines
from survey_app.reading.reader import Reader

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
        found = row_lines(now.sheets[sheet], options, span) if axis == "row" else column_lines(now.sheets[sheet], span)
        return [line for line in found if line.counted is (not counted)]

    staying = not_as_asked(before, options)
    if not staying:
        return options, ""
    numbers, wanted = {line.number for line in staying}, _counts(before)
    if axis == "row":
        wish, opposite = ("keep_row", "skip_row") if counted else ("skip_row", "keep_row")
        taken_back = _taken_back(view, options, opposite, numbers)
        added = taken_back.answered({wish: tuple(view.prefix + text for text in _row_ranges(numbers))})
    else:
        same = _same_columns(before, sheet, numbers)
        taken_back = _columns_taken_back(before, options, same, counted)
        added = taken_back.answered({"keep_column" if counted else "skip_column": _references(before, same)})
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


def _same_columns(before: Preview, sheet: int, numbers: set[int]) -> Counts:
    """Pooled tables are one survey, so a column goes in or out of all that have its header."""
    headers = {before.sheets[sheet].headers.get(number) for number in numbers}
    same = {}
    for i in _counts(before):
        same[i] = {number for number, header in before.sheets[i].headers.items() if header in headers}
    return same


def _columns_taken_back(before: Preview, options: Options, columns: Counts, counted: bool) -> Options:
    """The options without any opposite choice about these columns."""
    opposites = ["skip_column"] if counted else ["keep_column", "sample_column", "first_column", "follow_up_column"]
    for i, numbers in columns.items():
        view = before.sheets[i]
        for name in opposites:
            options = _taken_back(view, options, name, numbers)
        # The ticks say which columns count now.
        roles = tuple(text for text in options.role if not (text.endswith("=count") and view.on_sheet([text])))
        count = options.count
        is_contradicted = count == NO_COLUMN if counted else count and _column_numbers(view, count) & numbers
        options = replace(options, role=roles, count=None if is_contradicted else count)
    return options


def _taken_back(view: SheetPreview, options: Options, name: str, numbers: set[int]) -> Options:
    """An option's references without these lines. A range that held one is cut around it."""
    kept: list[str] = []
    for reference in getattr(options, name):
        (text,) = view.on_sheet([reference]) or [""]
        named = set()
        if text and name.endswith("_row"):
            first, last = row_span(text)
            named = set(range(first, last + 1))
        elif text:
            named = _column_numbers(view, text)
        if named & numbers:
            rest = _row_ranges(named - numbers) if name.endswith("_row") else _column_ranges(view, named - numbers)
            kept += [reference.removesuffix(text) + part for part in rest]
        else:
            kept.append(reference)
    return replace(options, **{name: tuple(kept)})  # type: ignore[arg-type]


def _more_explicit(before: Preview, options: Options, wanted: Counts) -> Iterator[Options]:
    """The options with ever more of the reading stated: its sheets, its counts, and its names."""
    tables = [view.chosen for view in before.sheets if view.chosen]
    names = tuple(dict.fromkeys(view.sheet.name for view in before.counted if view.has_siblings))
    if names and not (tables[-1].phase == 2 or options.sheet or options.pool_sheet):
        options = replace(options, sheet=names[0]) if len(names) == 1 else replace(options, pool_sheet=names)
        yield options
    columns = _references(before, wanted)
    count = None if columns else NO_COLUMN
    options = replace(options, count=count, sample_column=columns, keep_column=(), skip_column=())
    yield options
    species, layout = tables[0].roles.species.name, tables[0].roles.layout
    yield replace(options, species=species) if species in tables[0].table.labels else replace(options, layout=layout)


def _references(before: Preview, columns: Counts) -> tuple[str, ...]:
    sheets = [(before.sheets[i], numbers) for i, numbers in columns.items()]
    return tuple(view.prefix + text for view, numbers in sheets for text in _column_ranges(view, numbers))


def _row_ranges(numbers: set[int]) -> list[str]:
    return list(row_references(np.array(sorted(numbers)))) if numbers else []


def _column_ranges(view: SheetPreview, numbers: set[int]) -> list[str]:
    """A lone letter that is also some column's header would name that column, so it is written as a range."""
    ranges = []
    for first, last in map(row_span, _row_ranges(numbers)):
        is_plain = first == last and _column_numbers(view, letter(first)) <= {first}
        ranges.append(letter(first) if is_plain else f"{letter(first)}:{letter(last)}")
    return ranges


def _column_numbers(view: SheetPreview, text: str) -> set[int]:
    assert view.chosen
    table = view.chosen.table
    if text not in table.labels and re.fullmatch("[A-Za-z]{1,4}:[A-Za-z]{1,4}", text):
        first, last = sorted(map(column_number, text.split(":")))
        return set(range(first, last + 1))
    column = table.find(text)
    return set() if column is None else {int(table.body.columns[column])}
