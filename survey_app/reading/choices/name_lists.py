"""The two small files that go with a survey: a rename table and a checklist."""

from collections.abc import Sequence

from survey_app.model.survey import SurveyError
from survey_app.options import Options
from survey_app.phrases import quoted
from survey_app.reading.apply.records.species_list import Naming
from survey_app.reading.cells.sources import Source
from survey_app.reading.guess.sheets.choosing import TableChooser
from survey_app.reading.opening import open_sheets
from survey_app.taxa.spelling import clean, key


def read_renames(source: Source) -> tuple[tuple[str, str], ...]:
    """The (from, to) pairs. An empty `to` leaves the name out."""
    grid = open_sheets(source)[0].grid
    header = [cell.casefold() for cell in grid.row(0)] if len(grid.rows) else []
    if not {"from", "to"} <= set(header):
        raise SurveyError(f"{source.name} is not a rename table. Head its two columns “from” and “to”.")
    pairs: dict[str, tuple[str, str]] = {}
    for row in range(1, len(grid.rows)):
        old, new = (clean(grid.row(row)[header.index(name)]) for name in ("from", "to"))
        if not old:
            continue
        _, first_given = pairs.setdefault(key(old), (old, new))
        if key(first_given) != key(new):
            raise SurveyError(f"{source.name}, row {grid.rows[row]} renames {quoted(old)} a second time. Keep one row.")
    return tuple(pairs.values())


def read_checklist(source: Source) -> tuple[str, ...]:
    """The names in a table's species column."""
    chooser = TableChooser([(source.name, open_sheets(source))])
    chosen = chooser.choose(Options(layout="log", count="none"))[0]
    rows = ~chosen.roles.rows_without_data(chosen.table)
    names = map(clean, chosen.roles.species.map(str)[rows].tolist())
    return tuple(dict.fromkeys(name for name in names if name))


def unused_renames(renames: Sequence[tuple[str, str]], naming: Naming) -> set[str]:
    """The old names that are neither in the survey nor the result of another rename."""
    known = {key(name) for name in naming.final} | {key(new) for old, new in renames if key(old) != key(new)}
    return {old for old, _ in renames if key(old) not in known}
