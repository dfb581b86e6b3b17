"""Which sheets share a layout, and so are parts of one survey, and which are only copies or summaries of others."""

import re
from collections import Counter
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from survey_app.reading.cells.cell_numbers import numbers_in
from survey_app.reading.cells.sources import Sheet
from survey_app.reading.guess.candidates.candidate import Candidate
from survey_app.reading.guess.evidence import weights
from survey_app.reading.guess.profiling.name_sources import column_names
from survey_app.reading.recipe import Recipe
from survey_app.reading.words.role_words import squash, tokens
from survey_app.reading.words.summary_words import is_total
from survey_app.reading.words.vocabulary import word_set

# Sheets of one template differ by a column added here and there.
_SHARED_HEADERS = 0.75
# A copy holds at least this share of the other's records, whatever was done to their amounts.
_SHARED_RECORDS = 0.8
# Parts of one survey share at least this much of the shorter species list, unless it has fewer names than this.
_SHARED_NAMES, _FEWEST_NAMES = 0.1, 5
# A row of a matrix is known by at most this many of the cells before its counts.
_KEY_COLUMNS = 6
# A sheet of fewer rows than this gives little evidence, so it is read like the other sheets of its template, unless its
# own best candidate scores so much higher.
_SHORT_SHEET, _FOLLOWS_WITHIN = 200, 8.0
# Two years of one survey share at least this much of their species lists, and two layers of a forest less.
_ONE_COMMUNITY = 1 / 3
# In a tally, at least this share of the rows have a name of their own.
_DISTINCT_IN_A_TALLY = 0.9
# Above this strength a sheet holds fractions, such as biomass, and is no further part of a survey of counts.
_FRACTIONAL = 0.2
# Beside another sheet's name, these mark records that are no further part of the survey.
_SET_ASIDE = word_set("old backup bkp bak copy removed deleted excluded discarded")
_YEAR = re.compile(r"(?<!\d)(?:19|20)\d\d(?!\d)")
# A summary and its source share this much of each one's species. It may be a little out of date.
_SUMMED_NAMES = 0.8
# It gives the same total for this share of them.
_SAME_TOTALS = 0.6
# Fewer names than this may agree by chance.
_FEWEST_SUMMED = 3
# The source has at least this many records, or samples, to each of the summary's. A copy has about one.
_CONDENSED = 1.25
# A column of shares has a fraction in more than this share of its rows, and a log has a new name in fewer.
_MOST_ROWS = 0.5


@dataclass(eq=False)
class RankedSheet:
    """A sheet with its candidates, the best first. Sheets are compared by that one's headers, species and records."""

    sheet: Sheet
    recipe: Recipe
    candidates: list[Candidate]

    def __post_init__(self) -> None:
        self.best = self.candidates[0]
        self._rows: dict[tuple[str, ...], set[tuple[str, ...]]] = {}

    @property
    def score(self) -> float:
        """Beside other sheets. A log of single sightings lacks no counts, and fractions lose a near tie."""
        best = self.best
        is_a_log = not (best.counts or best.portal) and best.plausible and best.names.distinct_share < _MOST_ROWS
        fractions = 0 if self.recipe.incidence else min(best.strength("fractional_counts"), 1)
        return best.score + weights.SINGLE_SIGHTINGS * is_a_log - weights.NEAR_TIE * fractions

    @cached_property
    def shape(self) -> tuple[bool, ...]:
        """What stays the same when headers change: which way round it is, and whether it is a matrix, tally or log."""
        return self.best.names.across, bool(self.best.block), bool(self.best.phases), self.is_tally, self.is_fractional

    @property
    def is_tally(self) -> bool:
        return not self.best.block and self.best.names.distinct_share > _DISTINCT_IN_A_TALLY

    @property
    def is_fractional(self) -> bool:
        return self.best.strength("fractional_counts") > _FRACTIONAL

    @cached_property
    def kind(self) -> tuple[object, ...]:
        """What must be the same in two sheets of one template."""
        best = self.best
        if best.portal:
            return best.portal.name, self.sheet.hidden
        counts = None if best.is_matrix else tuple(squash(best.table.labels[c]) for c in best.counts)
        return best.names.across, squash(best.names.label), counts, self.is_fractional, self.sheet.hidden

    @cached_property
    def headers(self) -> set[str]:
        """Those that a template fixes. The samples or species of a matrix differ from sheet to sheet."""
        table, block = self.best.table, set(self.best.counts if self.best.block else [])
        return {squash(" ".join(parts)) for c, parts in enumerate(table.parts) if c not in block and parts}

    @cached_property
    def species(self) -> set[str]:
        return {squash(name) for name in self.best.names.occurrences}

    @cached_property
    def _columns(self) -> dict[str, int]:
        return {squash(label) or label: column for column, label in enumerate(self.best.table.labels)}

    def _records(self, other: "RankedSheet") -> set[tuple[str, ...]]:
        """A log's rows, in the columns that both sheets have. A cleaned copy drops some, and fills blanks with 0."""
        if self.best.block:
            return self._cells
        shared = tuple(sorted(self._columns.keys() & other._columns.keys()))
        if shared not in self._rows:
            texts = (self.best.profile.texts(self._columns[label]) for label in shared)
            cells = (["" if text == "0" else text for text in column] for column in texts)
            self._rows[shared] = set(zip(*cells, strict=True))
        return self._rows[shared]

    @cached_property
    def _cells(self) -> set[tuple[str, ...]]:
        """A matrix's cells that hold an amount, each as its row's labels and its column's header."""
        profile, counts = self.best.profile, self.best.counts
        labels = [profile.texts(c) for c in range(min(counts[0], _KEY_COLUMNS))]
        row_labels = list(zip(*labels, strict=True)) if labels else [(str(row),) for row in profile.rows]
        headers = [profile.table.labels[c] for c in counts]
        filled = np.argwhere(profile.lines.amounts[:, counts]).tolist()
        return {(*row_labels[row], headers[column]) for row, column in filled}

    def fits(self, other: "RankedSheet") -> bool:
        """Whether two sheets follow one template."""
        if self.kind != other.kind or self.best.table.layout:  # the sets of an EstimateS batch are separate surveys
            return False
        if self.best.portal:
            return True
        # Two matrices with hardly a name in common hold different things, such as beetles and the trees about them.
        fewer = min(len(self.species), len(other.species))
        can_tell = fewer >= _FEWEST_NAMES or abs(self.best.names.likeness - other.best.names.likeness) > 0.5
        if self.best.block and can_tell and len(self.species & other.species) < _SHARED_NAMES * fewer:
            return False
        return _share(self.headers, other.headers, _SHARED_HEADERS)

    def copies(self, other: "RankedSheet") -> bool:
        """Whether two sheets hold the same records, as a raw sheet and its cleaned copy do, or are named as if so."""
        differences = set(tokens(self.sheet.name)) ^ set(tokens(other.sheet.name))
        if differences and differences <= _SET_ASIDE:
            return True
        # A recorder's result files are never copies here: their duplicates are found later, by their names.
        if self.best.portal and self.best.portal.offset:
            return False
        if self.is_another_year_of(other) and (self.best.block or self.headers != other.headers):
            # A second year on the same plots has much the same species, so it is a copy only if the amounts are equal.
            return np.array_equal(self.best.profile.lines.amounts, other.best.profile.lines.amounts)
        if self.best.block and _are_in_proportion(self.totals, other.totals):
            return True
        narrower = min(len(self.headers), len(other.headers))
        if not self.best.block and len(self.headers & other.headers) < _SHARED_HEADERS * narrower:
            return False
        mine, theirs = self._records(other), other._records(self)
        return len(mine & theirs) >= _SHARED_RECORDS * max(min(len(mine), len(theirs)), 1)

    def is_shaped_as(self, other: "RankedSheet") -> bool:
        """Whether two sheets are surveys of one shape, whatever their headers and their species."""
        for best in (self.best, other.best):
            if best.portal or best.table.layout or best.placing.hidden or not best.plausible:
                return False
        return self.shape == other.shape

    def resembles(self, other: "RankedSheet") -> bool:
        return self.is_shaped_as(other) and _share(self.species, other.species, _ONE_COMMUNITY)

    def is_another_year_of(self, other: "RankedSheet") -> bool:
        """Whether the sheets' names differ only in a year."""
        mine, theirs = self.best.placing.name, other.best.placing.name
        same_words = squash(_YEAR.sub("", mine)) == squash(_YEAR.sub("", theirs))
        return same_words and _YEAR.findall(mine) != _YEAR.findall(theirs)

    def may_be_another_survey(self, other: "RankedSheet") -> bool:
        """Pooled sheets that differ both in their headers and in most species, as trees and their seedlings do."""
        differ = self.headers != other.headers and not _share(self.species, other.species, _ONE_COMMUNITY)
        return differ and not (self.best.portal or self.is_another_year_of(other))

    @cached_property
    def size(self) -> float:
        """About how many amounts the sheet holds."""
        best = self.best
        if not best.counts:
            return best.table.height
        return best.lines.nonzero[best.counts].sum() * best.table.height / len(best.profile.rows)

    @cached_property
    def samples(self) -> int:
        return self.best.table.height if self.best.names.across else len(self.best.counts)

    @cached_property
    def totals(self) -> Counter[str]:
        """Each species' amount in all."""
        table, names, counts = self.best.table, self.best.names, self.best.counts
        values = np.nan_to_num(numbers_in(table.body, counts)) if counts else np.ones((table.height, 1))
        if names.across:
            texts, amounts = names.texts, values[table.data_rows].sum(0)
        else:
            species = column_names(table, names)
            texts, amounts = species.values.to_pylist(), np.bincount(species.index, values.sum(1) * table.data_rows)
        totals: Counter[str] = Counter()
        for name, amount in zip(texts, amounts.tolist(), strict=False):
            if name and amount and not is_total(name):
                totals[squash(name)] += amount
        return totals


# Sheets of one layout, which are read together as parts of one survey.
Pool = list[RankedSheet]


def _share(mine: set[str], theirs: set[str], least: float) -> bool:
    return len(mine & theirs) >= least * len(mine | theirs)


def _are_in_proportion(mine: Counter[str], theirs: Counter[str]) -> bool:
    """Whether each species' total is the same multiple of its other, as in a sheet of sums, means or percentages."""
    if mine.keys() != theirs.keys() or len(set(mine.values())) < _FEWEST_NAMES:
        return False
    ratios = np.array([mine[name] / theirs[name] for name in mine])
    return bool(np.isclose(ratios, np.median(ratios), rtol=0.01).mean() >= _SHARED_RECORDS)


def gather(sheets: list[RankedSheet], copies_too: bool, any_headers: bool) -> list[Pool]:
    """The sheets in pools of one layout. The likeliest survey comes first, as the likeliest of the `sheets` does.

    With `any_headers`, sheets of one shape are pooled whatever their headers, their species and their names.
    """
    pools: list[Pool] = []
    for sheet in sheets:
        reach = _FOLLOWS_WITHIN if sheet.best.table.height < _SHORT_SHEET else weights.CLOSE
        near = sum(sheet.best.score - candidate.score <= reach for candidate in sheet.candidates)
        readings = [sheet, *(replace(sheet, candidates=sheet.candidates[rank:]) for rank in range(1, near))]
        for pool in pools:
            fitting = _fitting(readings, pool, any_headers)
            if fitting and (copies_too or not any(map(fitting.copies, pool))):
                pool.append(fitting)
                break
        else:
            pools.append([sheet])
    if not copies_too and len(pools[0]) > 2:
        largest = max(pools[0], key=lambda sheet: sheet.totals.total() if sheet.best.counts else 0)
        parts = [sheet for sheet in pools[0] if sheet is not largest]
        if largest.best.counts and has_the_totals_of([largest], parts):
            pools[:1] = [parts, [largest]]
    for pool in sorted(pools[1:], key=lambda pool: -sum(sheet.size for sheet in pool)):
        is_sound = all(member.best.plausible and not member.sheet.hidden for member in pool)
        # A summary or an extract is tidier, and so scores higher, but has lost samples.
        if is_sound and _is_drawn_from(pools[0], pool):
            pools.remove(pool)
            pools.insert(0, pool)
            break
    return list(map(in_file_order, pools))


def in_file_order(pool: Pool) -> Pool:
    return sorted(pool, key=lambda member: member.best.placing.position)


def _fitting(readings: list[RankedSheet], pool: Pool, any_headers: bool) -> RankedSheet | None:
    """The first of one sheet's readings that fits a pool."""
    for reading in readings:
        if pool[0].fits(reading):
            return reading
    for member in pool:  # the headers of one survey may change from year to year
        is_another_year = member.is_another_year_of(readings[0]) and member.resembles(readings[0])
        if is_another_year or (any_headers and member.is_shaped_as(readings[0])):
            return readings[0]
    return None


def _is_drawn_from(summary: Pool, source: Pool) -> bool:
    """Whether some sheets have the species of others in fewer records: their totals, shares, or part of a matrix."""
    if any(sheet.best.phases or sheet.best.table.layout or not sheet.best.counts for sheet in summary):
        return False
    if source[0].best.portal or sum(sheet.size for sheet in source) < _CONDENSED * sum(sheet.size for sheet in summary):
        return False
    fewer_samples = sum(sheet.samples for sheet in source) >= _CONDENSED * sum(sheet.samples for sheet in summary)
    if all(sheet.best.block for sheet in source) and not fewer_samples:
        return False  # a matrix of the same samples has lost nothing, and is often the cleaned one
    equal, whole = _equal_totals(summary, source), source[0]
    if equal is None:
        return False
    has_shares = all(sheet.is_tally and sheet.best.lines.fractions.max() > _MOST_ROWS for sheet in summary)
    is_extract = all(sheet.shape == whole.shape and sheet.totals <= whole.totals for sheet in summary)
    return equal >= _SAME_TOTALS or has_shares or (is_extract and whole.best.is_matrix)


def has_the_totals_of(summary: Pool, source: Pool) -> bool:
    return (_equal_totals(summary, source) or 0) >= _SAME_TOTALS


def _equal_totals(summary: Pool, source: Pool) -> float | None:
    """The share of the species that have one total in both, or None if the two list different species."""
    stated, found = (sum((sheet.totals for sheet in pool), Counter[str]()) for pool in (summary, source))
    shared = stated.keys() & found.keys()
    if len(shared) < max(_FEWEST_SUMMED, _SUMMED_NAMES * max(len(stated), len(found))):
        return None
    return sum(stated[name] == found[name] for name in shared) / len(shared)
