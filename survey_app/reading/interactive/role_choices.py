"""The role that the page shows above each column, and the options that give a column another."""

from dataclasses import replace

from survey_app.options import NO_COLUMN, ROLES, Options
from survey_app.reading.cells.grid import letter
from survey_app.reading.interactive.line_choices import with_lines
from survey_app.reading.interactive.preview import Preview, SheetPreview, preview
from survey_app.reading.interactive.sheet_window import (
    COUNT,
    EFFORT,
    FIRST,
    FOLLOW_UP,
    OTHER,
    SPECIES,
    UNIT,
    column_lines,
)
from survey_app.reading.reader import Reader

SPECIES_TOO, COUNT_TOO = "species too", "count too"
_OF_PHASES = {FIRST: "first_column", FOLLOW_UP: "follow_up_column"}


def roles_offered(view: SheetPreview) -> list[str]:
    """In a matrix with a species in each column, no column holds the names, and none is a phase's counts."""
    roles = view.chosen.roles if view.chosen else None
    counts = [COUNT, COUNT_TOO] if roles and len(roles.counts) == 1 else [COUNT]
    phases = [] if roles and roles.species.across else [FIRST, FOLLOW_UP]
    names = [SPECIES, SPECIES_TOO] if roles and not roles.is_matrix and len(view.places) == 1 else [SPECIES]
    return [*names, *counts, "site", "date", "time", UNIT, EFFORT, "phase", *phases, OTHER]


def with_role(reader: Reader, options: Options, sheet: int, column: int, role: str) -> tuple[Options, str]:
    """The options with this role for a column of a sheet; and why, if that cannot be."""
    before = preview(reader, options)
    view = before.sheets[sheet]
    (line,) = column_lines(view, [column])
    header, by_letter = _header(view, column), f"column {letter(column)}"
    if line.role == role:
        return options, ""
    if view.chosen and role == SPECIES_TOO:
        first = options.species or view.chosen.roles.species.name
        return replace(options, species=first, more_species=(*options.more_species, by_letter)), ""
    if by_letter in options.more_species:
        return replace(options, more_species=tuple(name for name in options.more_species if name != by_letter)), ""
    if line.role == SPECIES:
        return options, "A table needs its species. Choose Species above another column, and this one is then free."
    has_several_counts = view.chosen is not None and len(view.chosen.roles.counts) > 1
    if role == COUNT_TOO or (role == COUNT and has_several_counts):
        return with_lines(reader, _without(before, view, options, line.role), sheet, "column", [column], counted=True)
    if line.counted and has_several_counts and role not in _OF_PHASES:
        options, why = with_lines(reader, options, sheet, "column", [column], counted=False)
        if why:
            return options, why
    elif line.role == UNIT:
        options = replace(options, unit=tuple(name for name in before.unit_columns if name != header) or (NO_COLUMN,))
    elif role not in _OF_PHASES or not line.counted:
        options = _without(before, view, options, line.role)

    if role in _OF_PHASES:
        return _in_phase(view, options, header, role), ""
    if role == UNIT:
        return replace(options, unit=(*before.unit_columns, header)), ""
    if role == EFFORT:
        return replace(options, effort=header), ""
    if role == SPECIES:
        options = replace(options, more_species=())
    if role == SPECIES and options.layout == "species-columns":
        options = replace(options, layout=None)
    return (options if role == OTHER else _assigned(before, view, options, header, role)), ""


def _header(view: SheetPreview, column: int) -> str:
    """A header finds its column again in a file that has gained another. Failing that, the letter serves."""
    if view.chosen and column in (numbers := view.chosen.table.body.columns.tolist()):
        return view.chosen.table.labels[numbers.index(column)]
    return f"column {letter(column)}"


def _without(before: Preview, view: SheetPreview, options: Options, role: str) -> Options:
    if role == EFFORT:
        return replace(options, effort=NO_COLUMN)
    return _assigned(before, view, options, NO_COLUMN, role) if role in ROLES else options


def _assigned(before: Preview, view: SheetPreview, options: Options, header: str, role: str) -> Options:
    """Tables with the very same headers are parts of one survey, so they take the choice together."""
    if len(before.sheets) == 1:
        others = tuple(text for text in options.role if not text.endswith(f"={role}"))
        return replace(options, role=others).answered({role: header})
    labels = view.chosen.table.labels if view.chosen else None
    twins = [other for other in before.counted if other.chosen and other.chosen.table.labels == labels] or [view]
    others = tuple(
        text
        for text in options.role
        if not (text.endswith(f"={role}") and any(twin.on_sheet([text]) for twin in twins))
    )
    return replace(options, role=(*others, *(f"{twin.prefix}{header}={role}" for twin in twins)))


def _in_phase(view: SheetPreview, options: Options, header: str, role: str) -> Options:
    """The columns whose headers gave them a phase keep it."""
    chosen: dict[str, list[str]] = {option: [] for option in _OF_PHASES.values()}
    for option, references in chosen.items():
        references += [text for text in getattr(options, option) if not view.on_sheet([text])]
    for line in column_lines(view, view.sheet.grid.columns.tolist()):
        if line.role in _OF_PHASES and _header(view, line.number) != header:
            chosen[_OF_PHASES[line.role]].append(view.prefix + _header(view, line.number))
    chosen[_OF_PHASES[role]].append(view.prefix + header)
    first, follow_up = map(tuple, chosen.values())
    return replace(options, count=None, first_column=first, follow_up_column=follow_up)
