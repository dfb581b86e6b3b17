"""What each column of a table is for, and with that the table's layout."""

import calendar
import re
from dataclasses import dataclass, field

import numpy as np

from survey_app.options import NO_COLUMN, Options
from survey_app.phrases import quoted, quoted_list
from survey_app.reading.files.cell_dates import month_number, parse_dates
from survey_app.reading.files.grid import Kind
from survey_app.reading.layout.table import Field, Table
from survey_app.reading.portals.descriptions import Portal
from survey_app.reading.words import DITTO, MISSING, Role, phase_hint, phase_of, squash
from survey_app.survey import Mask, Notice


@dataclass(eq=False)
class Roles:
    """`counts` are the table's columns that hold counts; with none, each row is one sighting.

    `attributes` are rows of a matrix that describe its samples, such as dates. `skipped` marks rows that are no
    species or samples, by notice code. `unit_sizes` gives each column's number of units, for incidence frequencies.
    """

    layout: str
    species: Field
    counts: list[int] = field(default_factory=list)
    phase: Field | None = None
    date: Field | None = None
    time: Field | None = None
    site: Field | None = None
    visit: Field | None = None
    unit_sizes: Field | None = None
    portal: Portal | None = None
    attributes: list[Field] = field(default_factory=list)
    skipped: dict[str, Mask] = field(default_factory=dict)
    notices: list[Notice] = field(default_factory=list)
    guessed: bool = False

    @property
    def is_matrix(self) -> bool:
        return self.layout in ("species-rows", "species-columns")

    def doubt(self, code: str, message: str) -> None:
        self.notices.append(Notice(code, message, warning=True))


def with_role(table: Table, *roles: Role) -> list[int]:
    """The columns whose headers say one of these, and that hold anything."""
    return [column for column, role in enumerate(table.roles) if role in roles and table.fill[column]]


def chosen(table: Table, choice: str | None, guesses: list[int]) -> Field | None:
    """The column that the user chose, or else the best guess."""
    if choice is None:
        return table.column(guesses[0]) if guesses else None
    return None if choice.casefold() == NO_COLUMN else table.column(table.require(choice))


def chosen_counts(table: Table, choice: str) -> list[int]:
    """The count column that the user chose, or none."""
    return [] if choice.casefold() == NO_COLUMN else [table.require(choice)]


def find_context(table: Table, roles: Roles, options: Options) -> None:
    """Fill in the columns that say when and where, and in which phase."""
    taken = roles.species.line if not roles.species.across else 0
    free = table.body.columns != taken
    sites, visits = ([c for c in with_role(table, role) if free[c]] for role in (Role.SITE, Role.VISIT))
    roles.site = chosen(table, options.site, sorted(sites, key=lambda column: table.fill[column] < 0.5))
    roles.visit = chosen(table, None, visits)
    roles.date = chosen(table, options.date, _date_columns(table))
    if options.date is None and (roles.date is None or not roles.date.matches(r".*\D.*|\d{5,}.*").any()):
        roles.date = _date_from_parts(table, roles) or roles.date
    roles.time = chosen(table, options.time, with_role(table, Role.TIME)) if roles.date else None
    roles.phase = chosen(table, options.phase, _phase_columns(table, free))
    if options.phase is None:
        roles.phase = roles.phase or table.sections


def _date_columns(table: Table) -> list[int]:
    dated = table.share(Kind.DATE) > 0.5
    headed = [c for c in with_role(table, Role.DATE) if dated[c] or _reads_as_dates(table.column(c))]
    unnamed = [c for c in np.flatnonzero(dated).tolist() if table.roles[c] not in (Role.DATE, Role.OTHER)]
    return sorted(headed, key=lambda column: table.fill[column] < table.fill[headed].max() / 2) + unnamed


def _reads_as_dates(column: Field) -> bool:
    sample = Field.of("", column.sample())
    return bool((~np.isnat(parse_dates(sample.values, None).days[1:])).mean() > 0.5)


def _phase_columns(table: Table, free: Mask) -> list[int]:
    """By the header or, failing that, a column whose every text names a phase."""

    def names_phases(column: int) -> bool:
        texts = set(filter(None, table.body.strings(table.body.codes[:: table.height // 500 + 1, column])))
        return all(phase_hint(text) and len(text) < 30 for text in texts) and any(map(phase_of, texts))

    worded = np.flatnonzero((table.share(Kind.TEXT) > 0.9) & free)[:100].tolist()
    return with_role(table, Role.PHASE) or list(filter(names_phases, worded))


def _date_from_parts(table: Table, roles: Roles) -> Field | None:
    """A date from year, month and day columns. A column of day numbers may also be headed Date."""
    parts = []
    for wanted in ((Role.YEAR,), (Role.MONTH,), (Role.DAY, Role.DATE)):
        if not (columns := with_role(table, *wanted)):
            break
        part = table.column(columns[0])
        parts.append(part if roles.portal else part.filled_down(part.matches(f"|{DITTO}")))
    if not parts or not parts[0].matches(r"\d{4}(\.0)?").any():
        return None
    if len(parts) > 2 and not parts[2].matches(rf"|{MISSING}|([012]?\d|3[01])(\.0)?").mean() > 0.9:
        parts.pop()
    moved: list[str] = []

    def join(start: str, part: str) -> str:
        number = month_number(part) if "-" not in start else float(part) if re.fullmatch(r"\d+(\.0)?", part) else np.nan
        if not start or np.isnan(number):
            return start if re.fullmatch(f"(?i)|{MISSING}", part) else f"{start}-{part}"
        if month := re.fullmatch(r"([12]\d{3})-(0[1-9]|1[0-2])", start):
            last = calendar.monthrange(int(month[1]), int(month[2]))[1]
            if last < number <= 31:
                moved.append(f"{start}-{number:.0f}")
                number = last
        return f"{start}-{number:02.0f}"

    date = parts[0].rewritten(lambda year: year.removesuffix(".0"))
    for part in parts[1:]:
        date = date.combined(part, join)
    if moved:
        roles.doubt(
            "impossible_date", f"{table.place}: there is no {quoted_list(moved)}. The month's last day was used."
        )
    return Field(" + ".join(part.name for part in parts), date.index, date.values, date.line)


def named_field(table: Table, roles: Roles, name: str) -> Field | None:
    """A column, or a row of attributes, by name. "site" also means whatever holds the sites."""
    for attribute in roles.attributes:
        if squash(attribute.name) == squash(name):
            return attribute
    column = table.find(name)
    if squash(name) == "site" and (column is None or table.body.columns[column] == roles.species.line):
        return roles.site
    return None if column is None else table.column(column)


def describe_choice(table: Table, what: str, source: Field, flag: str) -> str:
    return f"{table.place}: the {what} were taken from {quoted(source.name)}, by a guess. Check it ({flag})."
