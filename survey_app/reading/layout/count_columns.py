"""Which of a table's columns of numbers are counts, and which phase each belongs to."""

from functools import cached_property

import numpy as np

from survey_app.formats import FIRST_SAMPLE, FOLLOW_UP
from survey_app.options import Options
from survey_app.phrases import quoted, quoted_list
from survey_app.reading.files.cell_numbers import parse_numbers
from survey_app.reading.files.grid import Kind
from survey_app.reading.layout.roles import Roles, chosen_counts, with_role
from survey_app.reading.layout.table import HEADERS, Field, Table
from survey_app.reading.layout.totals import SURE, sum_evidence
from survey_app.reading.words import Role, phase_hint, phase_of
from survey_app.survey import Floats, Notice, SurveyError

_COUNTING = (None, Role.COUNT, Role.NUMBER, Role.TOTAL, Role.COVER)


class CountColumns:
    """`numeric` columns hold mostly numbers, or nothing. The `unnamed` among them have a header that says nothing."""

    def __init__(self, table: Table) -> None:
        self.table = table
        numeric = (table.share(Kind.NUMBER, Kind.MARK) >= 0.5) | (table.fill == 0)
        self.numeric: list[int] = np.flatnonzero(numeric).tolist()
        self.unnamed = [c for c in self.numeric if table.roles[c] is None]
        self.unnamed = [c for c in self.unnamed if c > 2 or not self._numbers_rows(c)]
        self._aside: set[int] = set()
        # Percentages beside counts restate them. Alone, they are the data, and are refused or read as presence.
        percent = {c for c in self.numeric if "%" in table.labels[c] and table.roles[c] is not Role.COVER}
        others = [c for c in self.numeric if c not in percent and table.fill[c] and table.roles[c] in _COUNTING]
        self._percent = percent if others else set()
        self.unnamed = [c for c in self.unnamed if c not in self._percent]

    def values(self, columns: list[int], rows: slice = slice(None)) -> Floats:
        index, texts = self.table.body.distinct(self.table.body.codes[rows][:, columns])
        return parse_numbers(texts, self.table.body.delimiter).values[index]

    def _numbers_rows(self, column: int) -> bool:
        """Whether a column counts 1, 2, 3 down the rows, as no survey's counts would."""
        values = self.values([column], slice(2000))[:, 0]
        values = values[values > 0]
        opening = column == 0 and self.table.width > 1
        steps = np.diff(values)
        return len(values) >= (3 if opening else 8) and bool(
            np.mean(steps == 1) >= 0.8
            or (opening and not self.table.parts[0] and self.table.tiers and (steps > 0).all())
        )

    def rows_are_ranked(self) -> bool:
        """Whether each row is one community's counts from most to least, as iNEXT's online tool takes them."""
        if len(self.unnamed) < 5:
            return False
        values = np.nan_to_num(self.values(self.unnamed, slice(50)))
        return (
            self.table.height == 1
            or (self.table.body.delimiter == " " and self.table.height <= 5)
            or bool((np.diff(values) <= 0).all())
        )

    def set_aside(self, roles: Roles, species: int | None) -> None:
        lines = {part.line for part in (roles.date, roles.time, roles.site, roles.visit, roles.phase) if part}
        self._aside = {c for c in range(self.table.width) if c == species or self.table.body.columns[c] in lines}

    @cached_property
    def _free(self) -> list[int]:
        table, unnamed = self.table, set(self.unnamed)
        return [
            c
            for c in self.numeric
            if c not in self._aside and c not in self._percent and (c in unnamed or table.roles[c] in _COUNTING[1:])
        ]

    def _with(self, *roles: Role | None) -> list[int]:
        return [c for c in self._free if self.table.roles[c] in roles]

    def choose(self, roles: Roles, options: Options, many: bool) -> None:
        """Set the count columns. `many` says that species are listed once, so that several columns may be samples."""
        table = self.table
        if options.count is not None:
            roles.counts = chosen_counts(table, options.count)
            return
        given = [table.require(name) for name in options.sample_column]
        phases = self._chosen_phases(options, given, roles) or (
            {} if options.phase else self._headed_phases(given, roles, options.keep_totals)
        )
        if phases:
            roles.counts = sorted(phases)
            labels = [(FIRST_SAMPLE, FOLLOW_UP)[phases[c] - 1] if c in phases else "" for c in range(table.width)]
            roles.phase = Field.of(HEADERS, labels, across=True)
        elif given:
            roles.counts = given
        else:
            roles.counts = self._guess(roles, options, many)
        if not given:
            self._refuse_overflow()
            self.report_unused(roles, self._with(*_COUNTING), many)

    def _chosen_phases(self, options: Options, given: list[int], roles: Roles) -> dict[int, int]:
        first, later = (
            [self.table.require(name) for name in names] for names in (options.first_column, options.follow_up_column)
        )
        if both := set(first) & set(later):
            names = quoted_list(self.table.labels[c] for c in sorted(both))
            raise SurveyError(
                f"{names} cannot be in both phases. Take it out of one (--first-column, --follow-up-column)."
            )
        if bool(first) != bool(later):
            rest = given or self.without_totals(self._with(None, Role.COUNT, Role.TOTAL), roles, options.keep_totals)
            return dict.fromkeys(rest, 2 if first else 1) | dict.fromkeys(first or later, 1 if first else 2)
        return dict.fromkeys(first, 1) | dict.fromkeys(later, 2)

    def _headed_phases(self, given: list[int], roles: Roles, keep_sums: bool) -> dict[int, int]:
        table = self.table
        # A phase's header is believed over its content, so that a bad cell is refused rather than its column lost.
        columns = given or [c for c in range(table.width) if c not in self._aside and table.roles[c] in _COUNTING]
        columns = [c for c in columns if given or c not in self._percent]
        if len(columns) > 1000:
            return {}
        plain = {c: phase for c in columns if (phase := next(filter(None, map(phase_of, table.parts[c])), 0))}
        hinted = {c: phase for c in columns if (phase := next(filter(None, map(phase_hint, table.parts[c])), 0))}
        if further := [table.labels[c] for c, phase in plain.items() if phase == 3]:
            raise SurveyError(
                f"{table.place} has a third phase, {quoted_list(further)}, but a survey has two. Choose each phase's "
                "columns (--first-column, --follow-up-column)."
            )
        phases = plain
        letters = sum(len(label) == 1 and label.isalpha() for label in table.labels) > 4
        if set(plain.values()) != {1, 2} and set(hinted.values()) == {1, 2} and not letters:
            phases = hinted
            if any(char.isdigit() for c in hinted for char in table.parts[c][0]) and not plain:
                names = quoted_list(table.labels[c] for c in hinted)
                roles.doubt("guessed_phases", f"{table.place}: {names} were taken as the two phases (--phase none).")
        kept = [
            c
            for phase in (1, 2)
            for c in self.without_totals([c for c in phases if phases[c] == phase], roles, keep_sums)
        ]
        return {c: phases[c] for c in kept}

    def _guess(self, roles: Roles, options: Options, many: bool) -> list[int]:
        table = self.table
        headed = [c for c in self._with(Role.COUNT) + self._with(Role.NUMBER) if self._can_count(c)]
        unnamed, totals = self._with(None), [c for c in self._with(Role.TOTAL) if table.fill[c]]
        if many:
            samples = self.without_measures(sorted(unnamed + headed + totals), options)
            kept = self.without_totals(samples, roles, options.keep_totals)
            numbered = [c for c in kept if any(char.isdigit() for char in " ".join(table.parts[c]))]
            # Beside Q1, Q2 and Q3, the odd one out is no sample, unless the table's own total includes it.
            if len(kept) > len(numbered) >= max(3, 0.6 * len(kept)) and not self._add_up(kept, samples):
                return numbered
            counts = [c for c in headed if c in kept]
            if len(counts) == 1 and table.roles[counts[0]] is Role.COUNT:
                return counts
            if len(kept) == 1 and table.roles[kept[0]] is None and table.parts[kept[0]]:
                message = f"the counts were taken from {quoted(table.labels[kept[0]])}, by a guess. Check it (--count)."
                roles.doubt("guessed_count", f"{table.place}: {message}")
            if any(table.fill[c] for c in kept) or (kept and not self._with(Role.COVER)):
                return kept
        if len(headed) != 1 and totals and not self._numbers_rows(totals[0]):
            return totals[:1]
        if not headed and (cover := self._with(Role.COVER)):
            if not options.incidence and np.nanmax(self.values(cover[:1]), initial=0) > 1:
                raise SurveyError(
                    f"{table.place}: {quoted(table.labels[cover[0]])} holds cover, not whole counts of individuals. "
                    "Read it as presence (--incidence), or choose the count column (--count)."
                )
            return cover[:1]
        # A count column full of words is still the count column, so that its first bad cell is named.
        return (
            headed[:1]
            or [c for c in with_role(table, Role.COUNT) if c not in self._aside and c not in self._percent][:1]
            or (unnamed if not table.tiers and table.width == 2 else [])
        )

    def _add_up(self, parts: list[int], columns: list[int]) -> bool:
        """Whether another of the columns is the sum of these."""
        rows, others = slice(2000), sorted(set(columns) - set(parts))
        whole = np.nansum(self.values(parts, rows), axis=1, keepdims=True)
        return bool(others) and bool(((self.values(others, rows) == whole).mean(0) > 0.9).any())

    def _can_count(self, column: int) -> bool:
        """ "No." and "Number" also head row numbers and ring numbers."""
        if self.table.roles[column] is Role.COUNT:
            return True
        values = self.values([column], slice(2000))[:, 0]
        return not self._numbers_rows(column) and not (
            len(values) > 30 and len(np.unique(values)) == len(values) and values.min() > 100
        )

    def without_measures(self, columns: list[int], options: Options) -> list[int]:
        """Among columns of whole numbers, one that is mostly fractions is a measurement."""
        values = np.nan_to_num(self.values(columns, slice(2000)))
        fractional = 2 * (values % 1 > 0).sum(0) > np.maximum((values != 0).sum(0), 2)
        if options.incidence or 2 * fractional.sum() >= len(columns):
            return columns
        return [c for c, measure in zip(columns, fractional, strict=True) if not measure]

    def without_totals(self, columns: list[int], roles: Roles, keep_sums: bool = False) -> list[int]:
        """The columns less those that are totals of the others, by their label or their values."""
        table = self.table
        total = np.array([table.roles[c] is Role.TOTAL for c in columns], dtype=bool)
        if len(columns) > 2 and not keep_sums:
            # A blank header, or one such as "Count", makes a total likely before the numbers are seen.
            named = np.array([table.roles[c] is None and bool(table.parts[c] or not table.tiers) for c in columns])
            need = np.where(named, SURE, 4)
            total |= sum_evidence(self.values(columns, slice(5000))[table.data_rows[:5000]].T, total, need) >= need
        if total.all():
            return columns[:1]
        if total.any():
            names = quoted_list(table.labels[c] for c, is_total in zip(columns, total, strict=True) if is_total)
            roles.notices.append(
                Notice("total_column", f"{table.place}: totals of other columns were left out: {names}.")
            )
            self._aside |= {c for c, is_total in zip(columns, total, strict=True) if is_total}
        return [c for c, is_total in zip(columns, total, strict=True) if not is_total]

    def _refuse_overflow(self) -> None:
        """In a text file, a number past the last header is the mark of an unquoted delimiter, as in 1,200."""
        table, last = self.table, self.table.width - 1
        if (
            table.body.delimiter
            and table.tiers
            and not table.parts[last]
            and 0 < table.fill[last] < 0.5
            and last in self.numeric
        ):
            row = int(np.flatnonzero(table.body.codes[:, last])[0])
            raise SurveyError(
                f"{table.place}, row {table.body.rows[row]} has more cells than the header "
                f"({table.body.cell(row, last)}"
                "). If a number or a name holds the delimiter, put it in quotes; otherwise give the column a header."
            )

    def report_unused(self, roles: Roles, candidates: list[int], many: bool = True) -> None:
        """Name the columns that might be counts, yet were not read as such."""
        table, used = self.table, set(roles.counts) | self._aside
        doubtful = [
            c for c in candidates if c not in used and table.fill[c] and table.roles[c] not in (Role.TOTAL, Role.NUMBER)
        ]
        if doubtful:
            names = quoted_list(table.labels[c] for c in doubtful)
            counted = "" if roles.counts else ", so each row is one sighting"
            message = (
                f"{table.place}: the numbers in {names} were not read as counts{counted} (--count, --sample-column)."
            )
            roles.notices.append(
                Notice(
                    "unused_numbers",
                    message,
                    warning=many or not roles.counts or Role.COUNT in (table.roles[c] for c in doubtful),
                )
            )
        known = [c for c in self.numeric if c not in used and c not in doubtful and table.fill[c]]
        if known and (len(roles.counts) > 1 or (many and (not roles.counts or table.roles[roles.counts[0]] is None))):
            # A header can mislead, as with Day between Dawn and Dusk, or with sites named for their elevation.
            plain = [c for c in known if c not in self._percent and table.roles[c] is not Role.TOTAL]
            doubt = len(plain) > len(roles.counts) or any(roles.counts[0] < c < roles.counts[-1] for c in plain)
            names = quoted_list((table.labels[c] for c in known), 10)
            roles.notices.append(
                Notice(
                    "other_columns",
                    f"{table.place}: not counts, and left out: {names} (--sample-column).",
                    warning=doubt,
                )
            )
