"""Which sheets share a layout, and so are parts of one survey, and which are only copies or summaries of others."""

import re
from collections import Counter
from collections.abc import Sequence
from functools import cached_property

import numpy as np

from survey_app.model.survey import Floats
from survey_app.reading.guess.candidates.candidate import Candidate
from survey_app.reading.guess.profiling.name_sources import column_names
from survey_app.reading.guess.roles.summary_rows import values_of
from survey_app.reading.words.role_words import squash
from survey_app.reading.words.summary_words import is_total

# Sheets of one template differ by a column added here and there.
_SHARED_HEADERS = 0.75
# A copy holds at least this share of the other's records, whatever was done to their amounts.
_SHARED_RECORDS = 0.8
# Parts of one survey share at least this much of the shorter species list, unless it has fewer names than this.
_SHARED_NAMES, _FEWEST_NAMES = 0.1, 5
# A row of a matrix is known by at most this many of the cells before its counts.
_KEY_COLUMNS = 6
# A sheet of three rows gives little evidence, so it is read like the other sheets of its template, unless its own best
# candidate scores this much higher.
_FOLLOWS_WITHIN = 8.0
# Two years of one survey share at least this much of their species lists, and two layers of a forest less.
_ONE_COMMUNITY = 1 / 3
# In a tally, at least this share of the rows have a name of their own.
_DISTINCT_IN_A_TALLY = 0.9
# Above this strength a sheet holds fractions, such as biomass, and is no further part of a survey of counts.
_FRACTIONAL = 0.2
_YEAR = re.compile(r"(?<!\d)(?:19|20)\d\d(?!\d)")
# A summary and its source share this much of each one's species. It may be a little out of date.
_SUMMED_NAMES = 0.8
# It gives the same total for this share of them.
_SAME_TOTALS = 0.6
# Fewer names than this may agree by chance.
_FEWEST_SUMMED = 3
# The source has at least this many records, or samples, to each of the summary's. A copy has about one.
_CONDENSED = 1.25
# Shares are often rounded to two places.
_ROUNDING = 0.05
# A column of shares has a fraction, and keeps in proportion to the count, in more than this share of its rows.
_MOST_ROWS = 0.5


class Outline:
    """A sheet's candidate, reduced to what can be compared with another sheet's: its headers, species and records."""

    def __init__(self, candidate: Candidate) -> None:
        self.candidate = candidate
        self._rows: dict[tuple[str, ...], set[tuple[str, ...]]] = {}

    @cached_property
    def kind(self) -> tuple[object, ...]:
        """What must be the same in two sheets of one template."""
        candidate, labels = self.candidate, self.candidate.table.labels
        if candidate.portal:
            return (candidate.portal.name,)
        names = "" if candidate.names.column is None else squash(labels[candidate.names.column])
        counts = None if candidate.is_matrix else tuple(squash(labels[c]) for c in candidate.counts)
        return candidate.names.across, names, counts, candidate.strength("fractional_counts") > _FRACTIONAL

    @cached_property
    def headers(self) -> set[str]:
        """Those that a template fixes. The samples or species of a matrix differ from sheet to sheet."""
        table, block = self.candidate.table, set(self.candidate.counts if self.candidate.block else [])
        return {squash(" ".join(parts)) for c, parts in enumerate(table.parts) if c not in block and parts}

    @cached_property
    def species(self) -> set[str]:
        return {squash(name) for name in self.candidate.names.occurrences}

    @cached_property
    def _columns(self) -> dict[str, int]:
        return {squash(label) or label: column for column, label in enumerate(self.candidate.table.labels)}

    def _records(self, other: "Outline") -> set[tuple[str, ...]]:
        """A log's rows, in the columns that both sheets have. A cleaned copy drops some, and fills blanks with 0."""
        if self.candidate.block:
            return self._cells
        shared = tuple(sorted(self._columns.keys() & other._columns.keys()))
        if shared not in self._rows:
            texts = (self.candidate.profile.texts(self._columns[label]) for label in shared)
            cells = (["" if text == "0" else text for text in column] for column in texts)
            self._rows[shared] = set(zip(*cells, strict=True))
        return self._rows[shared]

    @cached_property
    def _cells(self) -> set[tuple[str, ...]]:
        """A matrix's cells that hold an amount, each as its row's labels and its column's header."""
        profile, counts = self.candidate.profile, self.candidate.counts
        labels = [profile.texts(c) for c in range(min(counts[0], _KEY_COLUMNS))]
        row_labels = list(zip(*labels, strict=True)) if labels else [(str(row),) for row in profile.rows]
        headers = [profile.table.labels[c] for c in counts]
        filled = np.argwhere(profile.lines.amounts[:, counts]).tolist()
        return {(*row_labels[row], headers[column]) for row, column in filled}

    def fits(self, other: "Outline") -> bool:
        """Whether two sheets follow one template."""
        if self.kind != other.kind or self.candidate.placing.hidden != other.candidate.placing.hidden:
            return False
        if self.candidate.table.layout:  # the sets of an EstimateS batch file are separate surveys
            return False
        if self.candidate.portal:
            return True
        same_headers = len(self.headers & other.headers) >= _SHARED_HEADERS * len(self.headers | other.headers)
        return same_headers and not self._has_other_species(other)

    def _has_other_species(self, other: "Outline") -> bool:
        """Two matrices with hardly a name in common hold different things, such as beetles and the trees about them."""
        mine, theirs = self.species, other.species
        fewer = min(len(mine), len(theirs))
        return bool(self.candidate.block) and fewer >= _FEWEST_NAMES and len(mine & theirs) < _SHARED_NAMES * fewer

    def copies(self, other: "Outline") -> bool:
        """Whether two sheets hold the same records, as a raw sheet and its cleaned copy do."""
        # A recorder's result files are never copies here: their duplicates are found later, by their names.
        if self.candidate.portal and self.candidate.portal.offset:
            return False
        if self.is_another_year_of(other) and (self.candidate.block or self.headers != other.headers):
            # A second year on the same plots has much the same species, so it is a copy only if the amounts are equal.
            return np.array_equal(self.candidate.profile.lines.amounts, other.candidate.profile.lines.amounts)
        narrower = min(len(self.headers), len(other.headers))
        if not self.candidate.block and len(self.headers & other.headers) < _SHARED_HEADERS * narrower:
            return False
        mine, theirs = self._records(other), other._records(self)
        return len(mine & theirs) >= _SHARED_RECORDS * max(min(len(mine), len(theirs)), 1)

    @cached_property
    def _shape(self) -> tuple[bool, ...]:
        """What stays the same when headers change: which way round it is, and whether it is a matrix, tally or log."""
        candidate = self.candidate
        tally = not candidate.block and candidate.names.distinct_share > _DISTINCT_IN_A_TALLY
        return (
            candidate.names.across,
            bool(candidate.block),
            bool(candidate.phases),
            tally,
            candidate.strength("fractional_counts") > _FRACTIONAL,
        )

    def resembles(self, other: "Outline") -> bool:
        """Whether two sheets hold one community in one shape, whatever their headers."""
        for outline in (self, other):
            if outline.candidate.portal or outline.candidate.table.layout or outline.candidate.placing.hidden:
                return False
        sound = self.candidate.plausible and other.candidate.plausible
        return sound and self._shape == other._shape and self._shares_species(other)

    def _shares_species(self, other: "Outline") -> bool:
        return len(self.species & other.species) >= _ONE_COMMUNITY * len(self.species | other.species)

    def is_another_year_of(self, other: "Outline") -> bool:
        """Whether the sheets' names differ only in a year."""
        mine, theirs = self.candidate.placing.name, other.candidate.placing.name
        same_words = squash(_YEAR.sub("", mine)) == squash(_YEAR.sub("", theirs))
        return same_words and _YEAR.findall(mine) != _YEAR.findall(theirs)

    def may_be_another_survey(self, other: "Outline") -> bool:
        """Pooled sheets that differ both in their headers and in most species, as trees and their seedlings do."""
        differ = self.headers != other.headers and not self._shares_species(other)
        return differ and not (self.candidate.portal or self.is_another_year_of(other))


def gather(sheets: list[list[Outline]], copies_too: bool, any_headers: bool) -> list[list[tuple[int, int]]]:
    """The sheets in pools of one layout. Both the sheets and each one's candidates come with the best first.

    A pool lists each member as the position of its sheet, and of the candidate under which it fits. With
    `any_headers`, sheets of one shape and one community are pooled whatever their headers and their names.
    """
    pools: list[list[tuple[int, int]]] = []
    for position, outlines in enumerate(sheets):
        best_score = outlines[0].candidate.score
        near = [outline for outline in outlines if best_score - outline.candidate.score <= _FOLLOWS_WITHIN]
        for pool in pools:
            members = [sheets[sheet][rank] for sheet, rank in pool]
            rank = _fitting_rank(near, members, any_headers)
            if rank is not None and (copies_too or not any(map(near[rank].copies, members))):
                pool.append((position, rank))
                break
        else:
            pools.append([(position, 0)])
    return pools


def _fitting_rank(outlines: list[Outline], members: list[Outline], any_headers: bool) -> int | None:
    """Which of a sheet's candidates fits a pool, if any does."""
    for rank, outline in enumerate(outlines):
        if members[0].fits(outline):
            return rank
    for member in members:  # the headers of one survey may change from year to year
        if (any_headers or member.is_another_year_of(outlines[0])) and member.resembles(outlines[0]):
            return 0
    return None


def sums_up(summary: Sequence[Candidate], source: Sequence[Candidate]) -> bool:
    """Whether some sheets list the species of others in fewer records, with their totals or with shares of them."""
    if any(sheet.portal or sheet.phases or sheet.table.layout or not sheet.counts for sheet in summary):
        return False
    if any(sheet.portal for sheet in source) or sum(map(_records, source)) < _CONDENSED * sum(map(_records, summary)):
        return False
    if all(sheet.block for sheet in source) and sum(map(_samples, source)) < _CONDENSED * sum(map(_samples, summary)):
        return False  # a matrix of the same samples has lost nothing, and is often the cleaned one
    summary_names, source_names = _species(summary), _species(source)
    shorter_list = min(len(summary_names), len(source_names))
    if len(summary_names & source_names) < max(_FEWEST_SUMMED, _SUMMED_NAMES * shorter_list):
        return False
    stated, found = _totals(summary), _totals(source)
    shared = stated.keys() & found.keys()
    if len(shared) < _SUMMED_NAMES * max(len(stated), len(found)):
        return False
    same = sum(stated[name] == found[name] for name in shared)
    return same >= _SAME_TOTALS * len(shared) or all(map(_works_out_shares, summary))


def _species(sheets: Sequence[Candidate]) -> set[str]:
    return {squash(name) for sheet in sheets for name in sheet.names.occurrences}


def _records(sheet: Candidate) -> float:
    """About how many amounts a sheet holds."""
    if not sheet.counts:
        return sheet.table.height
    return sheet.profile.lines.nonzero[sheet.counts].sum() * sheet.table.height / len(sheet.profile.rows)


def _samples(sheet: Candidate) -> int:
    return sheet.table.height if sheet.names.across else len(sheet.counts)


def _totals(sheets: Sequence[Candidate]) -> Counter[str]:
    totals: Counter[str] = Counter()
    for sheet in sheets:
        names, amounts = _amounts_by_name(sheet)
        for name, amount in zip(names, amounts.tolist(), strict=True):
            if name and amount and not is_total(name):
                totals[squash(name)] += amount
    return totals


def _amounts_by_name(sheet: Candidate) -> tuple[list[str], Floats]:
    table = sheet.table
    values = np.nan_to_num(values_of(table, sheet.counts)) if sheet.counts else np.ones((table.height, 1))
    values = values[table.data_rows]
    if sheet.names.across:
        return sheet.names.texts or [""] * len(sheet.counts), values.sum(0)
    species = column_names(table, sheet.names)
    amounts = np.bincount(species.index[table.data_rows], values.sum(1), len(species.values))
    return species.values.to_pylist(), amounts.astype(float)


def _works_out_shares(sheet: Candidate) -> bool:
    """Whether a column of fractions keeps in proportion to the count from row to row, as for an index of diversity."""
    lines = sheet.profile.lines
    if len(sheet.counts) != 1:
        return False
    count = lines.amounts[:, sheet.counts[0]]
    ratios = lines.amounts[count > 0][:, lines.fractions > _MOST_ROWS] / count[count > 0, None]
    count_changes = np.diff(count[count > 0]) != 0
    steady = (np.abs(np.diff(ratios, axis=0)) < _ROUNDING * ratios[1:])[count_changes]
    return len(steady) >= _FEWEST_SUMMED and bool((steady.mean(0) > _MOST_ROWS).any())
