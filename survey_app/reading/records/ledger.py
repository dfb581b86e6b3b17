"""A table's sightings as entries, with an account of every row that is left out."""

from dataclasses import dataclass

import numpy as np

from survey_app.phrases import counted, listed
from survey_app.reading.files.cell_numbers import Form, Numbers, parse_numbers
from survey_app.reading.layout.roles import Roles
from survey_app.reading.layout.table import Field, Table
from survey_app.survey import Ints, Mask, Notice


@dataclass(frozen=True)
class LeftOut:
    """The spreadsheet's row numbers that were left out for one reason."""

    code: str
    reason: str
    rows: Ints


class Entries:
    """One entry for each row of a log, or for each cell of a tally or matrix that is not zero.

    An entry that is left out as an absence still shows that its sample unit was surveyed. One that is `gone` does not.
    """

    def __init__(self, table: Table, roles: Roles) -> None:
        self.table, self.roles = table, roles
        self.notices: list[Notice] = []
        self.skipped: Mask = np.any([~table.data_rows, *roles.skipped.values()], axis=0)
        if roles.counts:
            index, self.texts = table.body.distinct(table.body.codes[:, roles.counts])
            self.numbers = parse_numbers(self.texts, table.body.delimiter)
            wanted = ((self.numbers.values != 0) | (self.numbers.forms == Form.MISSING))[index]
            # Every row and every sample keeps an entry, so that one with no sightings is still accounted for.
            wanted[:, 0] = True
            if not roles.species.across:
                named = np.flatnonzero(~self.skipped & (roles.species.index > 0))
                sites = roles.site.index[named] if roles.site and not roles.site.across else np.zeros(len(named))
                wanted[named[np.unique(sites, return_index=True)[1]]] = True
            self.row, at = np.nonzero(wanted)
            self.column, self.text = np.array(roles.counts)[at], index[self.row, at]
        else:
            self.numbers = Numbers(np.ones(1), np.zeros(1, dtype=np.uint8))
            self.row = np.arange(table.height)
            self.column = self.text = np.zeros(table.height, dtype=np.int32)
        self.count = self.numbers.values[self.text]
        self.gone = np.zeros(len(self.row), dtype=bool)
        self._reason = np.zeros(len(self.row), dtype=np.uint16)
        self._reasons: list[tuple[str, str, bool]] = []

    @property
    def live(self) -> Mask:
        return self._reason == 0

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
            return listed((self.table.body.cell(self.row[i], self.column[i]) for i in found[:3]), 3, len(found))
        positions = np.unique(self.at(source)[found])
        return listed((self.table.cell(source, int(position)) for position in positions[:3]), 3, len(positions))

    def note(self, code: str, message: str, warning: bool = False) -> None:
        self.notices.append(Notice(code, f"{self.table.place}: {message}", warning))

    def leave_out(self, which: Mask, code: str, reason: str, absence: bool = False, warning: bool = False) -> None:
        if not absence:
            self.gone |= which
        if (new := which & self.live).any():
            self._reasons.append((code, reason, warning))
            self._reason[new] = len(self._reasons)

    def account(self) -> list[LeftOut]:
        """Say what was left out. A row is used if any of its entries is, and otherwise has exactly one reason."""
        by_row = np.zeros(self.table.height, dtype=np.uint16)
        np.maximum.at(by_row, self.row, self._reason)
        by_row[self.row[self.live]] = 0
        account = []
        for number, (code, reason, warning) in enumerate(self._reasons, 1):
            rows = self.table.body.rows[by_row == number]
            if len(rows):
                account.append(LeftOut(code, reason, rows))
                examples = f"row{'s' * (len(rows) > 1)} {listed(rows[:3], 3, len(rows))}"
                self.note(code, f"{counted(len(rows), 'row')} left out ({examples}): {reason}.", warning)
            cells = (self._reason == number) & (by_row[self.row] != number) & (self.count > 0)
            if cells.any():
                self.note(
                    code, f"{counted(int(cells.sum()), 'cell')} left out ({self.cells(cells)}): {reason}.", warning
                )
        return account
