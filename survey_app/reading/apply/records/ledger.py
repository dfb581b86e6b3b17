"""A table's sightings as entries, with an account of every row that is left out."""

from dataclasses import dataclass
from enum import IntEnum

import numpy as np

from survey_app.model.survey import Answer, Floats, Ints, Mask, Notice
from survey_app.options import Texts
from survey_app.phrases import counted, listed
from survey_app.reading.apply.records.bad_cells import Faults
from survey_app.reading.cells.cell_dates import NO_DAY, Days
from survey_app.reading.cells.cell_numbers import Form, Numbers, parse_numbers
from survey_app.reading.cells.cell_references import row_references, rows_chosen
from survey_app.reading.cells.grid import Codes
from survey_app.reading.tables.chosen_table import ChosenTable
from survey_app.reading.tables.column_roles import named_field
from survey_app.reading.tables.table import Field

# A message names this many cells or rows, and counts the rest.
_EXAMPLES = 3
# An answer that named more runs of rows would not fit on a command line.
_MOST_RUNS = 200
_MOST_COLUMNS = 2**20
# What the reader leaves out by an export's rules, and so will count if the user keeps the row.
_OVERRULED = ("export_rule", "shared_checklist", "media_row")


class Order(IntEnum):
    NONE = 0
    VISITS = 1  # known between visits or sites, but not within them
    KNOWN = 2


@dataclass(frozen=True)
class LeftOut:
    """What was left out for one reason: its `positions` in the table's body, and its `rows` in the spreadsheet.

    A spreadsheet's row that names several species has a position for each, and the others may still count.
    """

    code: str
    reason: str
    positions: Ints
    rows: Ints


class Entries:
    """One entry for each row of a log, or for each cell of a tally or matrix that is not zero.

    Entries are never removed, only marked. `table_values` fills in their values.

    Attributes
    ----------
    row, column : where each entry is in the table's body.
    text, count : its cell, as an index into `texts` and `numbers`, and the number that it counts as.
    species, site, date, groups : the fields that it takes these from, with their ditto marks filled in.
    taxon : its name, as an index into the survey's list, once `species_list.name_species` has made that.
    days, seconds : when it was seen, or NaT and NaN.
    phase : 1 or 2, or 0 throughout where the table has none.
    live : the entries that have not been left out.
    gone : those that were left out with their sample unit, as by a filter. One that is left out as an absence, as a
        count of 0 is, still shows that its unit was surveyed.
    skipped, dropped, kept : by row, those that hold no data, and those that the user left out or put in.
    prefix : what a reference to this table's cells starts with, such as "May!".
    faults : the bad cells of all the survey's tables.
    ambiguous_date, day_first : a cell that reads both day-first and month-first, and the order where it is settled.
    prefer_day_first : the order for other columns of dates, such as a trap's start and end, that do not settle theirs.
    orders, sorted_by_name : how well each phase's order is known, and whether sorting lost it.
    non_species : the names that may be of no living thing, which the user is asked about.
    unmatched : the refusal for each filter's value that this table lacks. Another table may yet hold it.
    """

    def __init__(self, chosen: ChosenTable, skip: Texts, keep: Texts, prefix: str, faults: Faults) -> None:
        table, roles = chosen.table, chosen.roles
        self.chosen, self.table, self.roles, self.prefix, self.faults = chosen, table, roles, prefix, faults
        self.species, self.site, self.date = roles.species, roles.site, roles.date
        self.groups: list[Field] = []
        self.ambiguous_date: str | None = None
        self.day_first: bool | None = None
        self.prefer_day_first = True
        self.orders: dict[int, Order] = {}
        self.sorted_by_name = False
        self.non_species: list[str] = []
        self.unmatched: dict[tuple[str, str], str] = {}
        self.notices: list[Notice] = []
        self.dropped, self.kept = rows_chosen(skip, keep, table.body.rows)
        self.skipped: Mask = roles.rows_without_data(table) & ~self.kept
        data = ~(self.skipped | self.dropped)
        if roles.counts:
            index, self.texts = table.body.distinct(table.body.codes[:, roles.counts])
            self.numbers = parse_numbers(self.texts, table.body.delimiter)
            faults.filled += int(np.count_nonzero((index > 0) & data[:, None]))
            if len(roles.counts) == 1:
                self.row, self.text = np.arange(table.height), index[:, 0]
                self.column = np.broadcast_to(roles.counts[0], table.height)
            else:
                self.row, count_column = np.nonzero(self._wanted(index, data))
                self.column, self.text = np.array(roles.counts)[count_column], index[self.row, count_column]
        else:
            faults.filled += int(data.sum())
            self.numbers = Numbers(np.ones(1), np.zeros(1, dtype=np.uint8))
            self.row = np.arange(table.height)
            self.column = self.text = np.zeros(table.height, dtype=np.int32)
        self.count = self.numbers.values[self.text]
        self.taxon: Ints = np.broadcast_to(-1, self.size)
        self.days: Days = np.full(self.size, NO_DAY)
        self.seconds: Floats = np.full(self.size, np.nan)
        self.phase: Ints = np.zeros(self.size, dtype=np.int8)
        self.gone = np.zeros(self.size, dtype=bool)
        self._reason = np.zeros(self.size, dtype=np.uint16)
        self._reasons: list[tuple[str, str, bool]] = []

    def _wanted(self, index: Codes, data: Mask) -> Mask:
        """Every row and every sample keeps an entry, so that one with no sightings is still accounted for."""
        species, site = self.roles.species, self.roles.site
        wanted = ((self.numbers.values != 0) | (self.numbers.forms == Form.MISSING))[index]
        wanted[:, 0] = True
        if not species.across:
            named = np.flatnonzero(data & (species.index > 0))
            sites = site.index[named] if site and not site.across else np.zeros(len(named))
            wanted[named[np.unique(sites, return_index=True)[1]]] = True
            wanted[np.isin(species.index, species.index[named[:1]])] = True  # which opens each block, if names recur
        return wanted

    @property
    def size(self) -> int:
        return len(self.row)

    @property
    def live(self) -> Mask:
        return self._reason == 0

    @property
    def is_dated(self) -> bool:
        """Whether its dates give its order. The app's own workbooks are in order as they stand."""
        return self.date is not None and not self.table.verbatim

    @property
    def has_many_samples(self) -> bool:
        """Whether it is a matrix of three or more. Two samples may be the phases, and their presence gives nothing."""
        return self.roles.is_matrix and (self.table.height if self.species.across else len(self.roles.counts)) > 2

    @property
    def addresses(self) -> Ints:
        """A number for each entry's place in the sheet: its row and, among several columns of counts, its column."""
        body = self.table.body
        columns = body.columns[self.column] if len(self.roles.counts) > 1 else 0
        return body.rows[self.row] * _MOST_COLUMNS + columns

    def field(self, name: str) -> Field | None:
        """A column of the survey or of its table of sites, or a row that describes a matrix's samples."""
        return named_field(self.table, self.roles, name)

    def at(self, source: Field) -> Ints:
        """Each entry's position in a field."""
        return self.column if source.across else self.row

    def of(self, source: Field) -> Ints:
        """Each entry's value of a field, as an index into its distinct values."""
        return source.index[self.at(source)].astype(np.int64)

    def matching(self, source: Field, pattern: str) -> Mask:
        return source.matches(pattern)[self.at(source)]

    def cells(self, which: Mask, source: Field | None = None) -> str:
        """Some of these entries' cells, in a field or else among the counts."""
        found = np.flatnonzero(which)
        if source is None:
            examples = [self.table.body.cell(self.row[entry], self.column[entry]) for entry in found[:_EXAMPLES]]
            return listed(examples, _EXAMPLES, len(found))
        positions = np.unique(self.at(source)[found])
        examples = [self.table.cell(source, int(position)) for position in positions[:_EXAMPLES]]
        return listed(examples, _EXAMPLES, len(positions))

    def skipping(self, which: Mask, source: Field) -> list[Answer]:
        """The answer that leaves out these entries' rows, if there is one."""
        rows = self.table.body.rows[np.unique(self.row[which])]
        references = row_references(rows, self.prefix)
        if source.across or len(references) > _MOST_RUNS or not (self.live & ~which).any():
            return []
        what = f"row {rows[0]}" if len(rows) == 1 else f"those {len(rows):,} rows"
        return [Answer(f"Leave out {what}", {"skip_row": references})]

    def note(self, code: str, message: str, warning: bool = False) -> None:
        self.notices.append(Notice(code, f"{self.table.place}: {message}", warning))

    def mention(self, which: Mask, code: str, what: str, source: Field | None = None) -> None:
        """Say what was done to these entries, if any of them count."""
        if (which & self.live).any():
            self.note(code, f"{what} ({self.cells(which & self.live, source)}).")

    def leave_out(self, which: Mask, code: str, reason: str, absence: bool = False, warning: bool = False) -> None:
        """Each entry keeps the first reason that it is given. An `absence` leaves its sample unit in the survey."""
        if code in _OVERRULED:
            which = which & ~self.kept[self.row]
        if not absence:
            self.gone |= which
        if (new := which & self.live).any():
            self._reasons.append((code, reason, warning))
            self._reason[new] = len(self._reasons)

    def account(self) -> list[LeftOut]:
        """Say what was left out, with one reason a row. A row is used if any entry is, or if it is all zeros."""
        by_row = np.zeros(self.table.height, dtype=np.uint16)
        np.maximum.at(by_row, self.row, self._reason)
        by_row[self.row[self.live]] = 0
        account = []
        for number, (code, reason, warning) in enumerate(self._reasons, 1):
            positions = np.flatnonzero(by_row == number)
            rows = self.table.body.rows[positions]
            examples = f"{'rows' if len(rows) > 1 else 'row'} {listed(rows[:_EXAMPLES], _EXAMPLES, len(rows))}"
            if len(rows) and code == "absence":
                self.note(code, f"{counted(len(rows), self.table.row_noun)} with {reason} ({examples}).")
            elif len(rows):
                account.append(LeftOut(code, reason, positions, rows))
                self.note(code, f"{counted(len(rows), self.table.row_noun)} left out ({examples}): {reason}.", warning)
            cells = (self._reason == number) & (by_row[self.row] != number) & (self.count > 0)
            if cells.any():
                self.note(
                    code, f"{counted(int(cells.sum()), 'cell')} left out ({self.cells(cells)}): {reason}.", warning
                )
        return account
