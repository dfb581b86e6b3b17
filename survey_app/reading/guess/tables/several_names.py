"""Rows that each hold several species, made into a log with a row for each. Each form must show in the names."""

import re
from collections import Counter, defaultdict
from dataclasses import replace

import numpy as np

from survey_app.model.survey import Ints, Notice
from survey_app.phrases import quoted, quoted_list
from survey_app.reading.cells.grid import Grid, Kind
from survey_app.reading.guess.profiling.labels import Shape, known_taxon, look_of
from survey_app.reading.tables.table import Field, Table
from survey_app.reading.words.role_words import SPECIES_NAMES, Role, phase_of, role_of
from survey_app.taxa.spelling import key

_SEVERAL_NAMES = "several_names"
# So many rows are enough to judge by.
_JUDGED_ROWS = 500
# Columns are of one kind of name if this share of a later one's are in another too.
_SHARED = 0.3
# Columns that agree in over this share of their rows are versions of one name, if they are few. Neighbouring points
# of a quadrat agree as often.
_MOST_AGREEMENT, _MOST_VERSIONS = 0.2, 5
# A column is of text, or its names are species', if this share of them are.
_MOSTLY = 0.5
_SPECIES_LOOKS = (Shape.BINOMIAL, Shape.HIGHER_TAXON, Shape.COMMON_NAME)
# Where cells are lists, a name is in this many different ones on average.
_LISTS_TO_A_NAME = 2.5
# A column of so few entries says whether there were any species, and names none.
_YES_NO_OR_BLANK = 3
_SEPARATORS = (";", ",", "|", "\n")
# ODK and KoboToolbox, which these columns show, put spaces between the choices of one answer.
_OF_A_FORM = ("submissiondate", "submissiontime", "metainstanceid")
# What a pin touches, in a point-intercept survey.
_OF_A_PIN = re.compile(r"(?i)(?<![a-z])(?:hit|touch|intercept)")
_NUMBERED_HEADER = re.compile(r"(.*[^\d\s._#-])[\s._#-]*\d{1,2}")


def log_of_several_names(grid: Grid, tables: list[Table]) -> Table | None:
    """`tables` are those that the sheet would otherwise be read as."""
    log = _lists_down_columns(grid)
    for table in tables:
        log = log or _numbered_columns(table) or _lists_in_cells(table)
    return log and replace(log, is_reshaped=True)


def _lists_down_columns(grid: Grid) -> Table | None:
    """A log, if each column lists the species of the site, day or phase that heads it."""
    kinds = grid.kinds(slice(_JUDGED_ROWS))
    header = int((kinds > 0).all(1).argmax())
    below = kinds[header + 1 :]
    is_text = (below == Kind.TEXT).sum(0) > _MOSTLY * (below > Kind.MISSING).sum(0)
    if len(grid.columns) < 2 or not kinds[header].all() or not is_text.all():
        return None
    headers = grid.row(header)
    if any(role_of(label) in SPECIES_NAMES for label in headers) or _like_species([headers]):
        return None
    names = [grid.column(column, slice(header + 1, _JUDGED_ROWS)) for column in range(len(headers))]
    by_phase = all(map(phase_of, headers))
    may_be_pairs = len(headers) == 2 and grid.codes[-1].all()  # such as a predator and its prey
    if not by_phase and (may_be_pairs or not _of_one_kind(names) or not all(_like_species([some]) for some in names)):
        return None
    body = grid.part(slice(header + 1, None))
    row, column = np.nonzero(body.codes)
    codes = np.column_stack([body.codes[row, column], grid.codes[header, column]])
    columns = np.array([grid.columns[0], grid.columns[-1] + 1])  # the headers get a column that the sheet lacks
    homes = np.column_stack([grid.columns[column], np.full(len(row), columns[1])])
    heading = "Phase" if by_phase else "Date" if (kinds[header] == Kind.DATE).all() else "Site"
    message = f"{grid.place}: each column was read as a list of the species found (--cells)."
    stacked = replace(grid, codes=codes, rows=body.rows[row], columns=columns, homes=homes)
    return Table(stacked, [["Species", heading]], [int(grid.rows[header])], notices=[Notice(_SEVERAL_NAMES, message)])


def _numbered_columns(table: Table) -> Table | None:
    """A log, if the names are in columns such as Species 1 and Species 2. Count 1 and Count 2 go with them."""
    by_stem = _by_stem(table)
    is_text = table.share(Kind.TEXT) > _MOSTLY
    for stem, columns in by_stem.items():
        if len(columns) < 2 or not is_text[columns[:2]].all():
            continue
        names = [_opening(table, column) for column in columns]
        is_headed_so = role_of(stem) in SPECIES_NAMES or _OF_A_PIN.search(stem)
        if not _of_one_kind(names) or not (is_headed_so or _like_species(names)):
            continue
        series = {other: members for other, members in by_stem.items() if len(members) == len(columns)}
        rest = set(range(table.width)).difference(*series.values())
        if not any(table.roles[column] in (*SPECIES_NAMES, Role.COUNT) for column in rest):
            return _stacked_series(table, series, stem, is_a_guess=not _OF_A_PIN.search(stem))
    return None


def _by_stem(table: Table) -> dict[str, list[int]]:
    """The columns under each header, less its number."""
    by_stem: dict[str, list[int]] = defaultdict(list)
    for column, label in enumerate(table.labels):
        found = _NUMBERED_HEADER.fullmatch(label)
        by_stem[found[1] if found else label].append(column)
    return by_stem


def log_of_chosen_columns(table: Table, named: list[int]) -> Table:
    """A log of the names in these columns, under the header of the first.

    Count 1 and Count 2 go with them or, failing those, the numbers that stand just after each.
    """
    series = {table.labels[named[0]]: named}
    for stem, members in _by_stem(table).items():
        if len(members) == len(named) and not set(members) & set(named):
            series[stem] = members
    after = [column + 1 for column in named]
    if len(series) == 1 and set(after) <= set(table.columns_of_kind(Kind.NUMBER)):
        series["Count"] = after
    return replace(_stacked_series(table, series, table.labels[named[0]], is_a_guess=False), is_reshaped=True)


def _stacked_series(table: Table, series: dict[str, list[int]], stem: str, is_a_guess: bool) -> Table:
    """A guess gets a warning, since Species 2 may be a second opinion."""
    body, named = table.body, series[stem]
    later = {column for columns in series.values() for column in columns[1:]}
    kept = [column for column in range(table.width) if column not in later]
    sources, labels = np.tile(kept, (len(named), 1)), [table.labels[column] for column in kept]
    for label, columns in series.items():
        sources[:, kept.index(columns[0])] = columns
        labels[kept.index(columns[0])] = label
    if role_of(stem) not in SPECIES_NAMES and stem not in table.labels:
        labels[kept.index(named[0])] = "Species"
    is_entry = body.text_kinds[body.codes[:, named]] == Kind.TEXT
    is_entry[:, 0] = True  # a row with no name may be a sample that found nothing
    row, place = np.nonzero(is_entry)
    codes, homes = body.codes[row[:, None], sources[place]], body.columns[sources[place]]
    stacked = replace(body, codes=codes, rows=body.rows[row], columns=body.columns[kept], homes=homes)
    headers = quoted_list([table.labels[column] for column in named])
    message = f"{table.place}: the species in {headers} were all counted (--species)."
    notice = Notice(_SEVERAL_NAMES, message, warning=is_a_guess)
    return replace(_with_body(table, stacked, row, notice), tiers=[labels])


def _lists_in_cells(table: Table) -> Table | None:
    """A log, if the one column of species has a list in each cell, as a form's question of many answers gives."""
    headed = [column for column, role in enumerate(table.roles) if role in SPECIES_NAMES]
    naming = [column for column in headed if len(set(_opening(table, column))) > _YES_NO_OR_BLANK]
    if len(naming) != 1 or Role.COUNT in table.roles:
        return None
    body, column = table.body, naming[0]
    cells = set(_opening(table, column))
    separators = (*_SEPARATORS, " ") if table.keyed(_OF_A_FORM) else _SEPARATORS
    separator = next((separator for separator in separators if _are_lists(cells, separator)), None)
    if separator is None:
        return None
    lists = [_parts(cell, separator) or [""] for cell in table.column(column).texts()]
    row = np.repeat(np.arange(table.height), [len(parts) for parts in lists])
    names, codes = Field.of("", [name for parts in lists for name in parts]), body.codes[row]
    codes[:, column] = np.where(names.index, len(body.texts) + names.index, 0)
    split = replace(body.with_texts(names.values), codes=codes, rows=body.rows[row])
    message = f"{table.place}: each cell of {quoted(table.labels[column])} was read as a list of species."
    return _with_body(table, split, row, Notice(_SEVERAL_NAMES, message))


def _with_body(table: Table, body: Grid, row: Ints, notice: Notice) -> Table:
    """`row` is the table's row that each of the new body's came from."""
    skipped = {code: rows[row] for code, rows in table.skipped.items()}
    sections = table.sections and replace(table.sections, index=table.sections.index[row])
    return replace(table, body=body, skipped=skipped, sections=sections, notices=[*table.notices, notice])


def _opening(table: Table, column: int) -> list[str]:
    """The column's first cells, of which any that is no text is empty."""
    codes = table.body.codes[:_JUDGED_ROWS, column]
    return table.body.strings(np.where(table.body.text_kinds[codes] == Kind.TEXT, codes, 0))


def _of_one_kind(columns: list[list[str]]) -> bool:
    """Whether the columns draw on one list of names, yet differ within a row."""
    keys = [[key(name) for name in names] for names in columns]
    in_columns = Counter(name for names in keys for name in set(names) if name)
    later = [name for names in keys[1:] for name in names if name]
    agreeing = sum(name == first != "" for names in keys[1:] for name, first in zip(names, keys[0], strict=True))
    shared = sum(in_columns[name] > 1 for name in later)
    are_versions = len(columns) <= _MOST_VERSIONS and agreeing > _MOST_AGREEMENT * len(later)
    return bool(later) and shared >= _SHARED * len(later) and not are_versions


def _like_species(columns: list[list[str]]) -> bool:
    names = {name for names in columns for name in names if name}
    return sum(look_of(name) in _SPECIES_LOOKS or known_taxon(name) > 0 for name in names) >= _MOSTLY * len(names)


def _parts(cell: str, separator: str) -> list[str]:
    return [part.strip() for part in cell.split(separator) if part.strip()]


def _are_lists(cells: set[str], separator: str) -> bool:
    """Lists come in several lengths and share their names, some of which stand first in one and later in another.

    The parts of "Tit, Great" or of a name and its author keep their places.
    """
    lists = [parts for cell in cells if (parts := _parts(cell, separator))]
    first, later = {parts[0] for parts in lists}, {part for parts in lists for part in parts[1:]}
    recur = sum(map(len, lists)) >= _LISTS_TO_A_NAME * len(first | later)
    return recur and len(set(map(len, lists))) > 2 and len(first & later) > 1
