"""How surely a column divides a table's sample units further, by its structure in any language."""

import re

import numpy as np

from survey_app.model.numbering import combine, distinct, partners
from survey_app.model.survey import Ints
from survey_app.reading.apply.records.ledger import Entries
from survey_app.reading.apply.units.sampling import EACH_COLUMN, Key
from survey_app.reading.cells.grid import Kind
from survey_app.reading.guess.profiling.labels import look_of
from survey_app.reading.words.effort_words import is_effort
from survey_app.reading.words.header_meanings import meaning_of
from survey_app.reading.words.role_words import Role, tokens
from survey_app.reading.words.unit_words import places_a_row
from survey_app.reading.words.vocabulary import LATITUDE

_NAMES_A_PLACE, _LABELS_A_PLACE, _IN_RUNS, _FIXES_A_COLUMN, _ENDS_REPEATS = 0.5, 0.4, 0.6, 0.2, 0.15
# Fewer labels of a word and a number may be classes or observers.
_MANY_LABELS, _PLACE_LABEL = 10, re.compile(r"[^\W\d]\D{0,15}\d{1,3}[a-zA-Z]?")
# Where there are enough units, a finer column is taken if it has facts of its own, or is taken anyway.
_SURELY_A_SAMPLE, _EVERY_SIGN = 1.2, 1.7
# Runs show only in rows that lie together, so a long table is judged on a few long stretches.
_STRETCHES, _STRETCH_ROWS, _MOST_COLUMNS = 4, 2500, 60
# Each other column that is constant within the new units adds to the score, up to this many.
_MOST_FIXED = 2
# Every row has a unit, so a column with more blanks than this allows makes none.
_NEARLY_FILLED = 0.9
# A column is of dates, or of numbers, if more than this share of its cells are.
_MOSTLY = 0.5
# A column with fewer rows than this to a value numbers the specimens, not the samples.
_LEAST_ROWS = 2
# A column that makes hardly more units than there were only marks a few odd rows.
_LEAST_GAIN = 1.15
# Under an unknown header, fewer values than this in the whole table are more likely treatments or teams than units.
_FEWEST_UNNAMED = 5
# Above this, a column goes with the species, as a family, a layer or a size class does.
_MOST_TIED_TO_SPECIES = 0.6
# Species that recur within units in fewer rows than this share are slips, and no sign of a finer unit.
_FEW_REPEATS = 0.05
# A column is outside the units if it changes only where they do, give or take this share.
_STRAY_CHANGES = 0.05
# No trait, observer or day has this many values, with a species seldom twice in each.
_MANY_VALUES, _SELDOM = 20, 0.1
_NUMBERED = r"\D*\d+[a-z]?|[a-z]"  # 12, Plot 3b or C
_MEASURED = re.compile(r"-?\d+[.,]0*[1-9]\d*|(?>.*?\d:\d\d).*")  # a decimal, or a time of day


class UnitEvidence:
    """Some of a table's rows, on which its free columns are judged."""

    def __init__(self, entries: Entries) -> None:
        self._entries, self._table = entries, entries.table
        live = np.flatnonzero(entries.live)  # so that tidying the names cannot change the units
        if len(live) > _STRETCHES * _STRETCH_ROWS:
            starts = np.linspace(0, len(live) - _STRETCH_ROWS, _STRETCHES).astype(np.int64)
            live = live[(starts[:, None] + np.arange(_STRETCH_ROWS)).ravel()]
        rows, first = np.unique(entries.row[live], return_index=True)
        self._judged = live[first]
        self._species = entries.species.index[entries.at(entries.species)[self._judged]].astype(np.int64)
        # Each column that no other role has taken: its value in each row, and its distinct texts.
        self._columns: dict[int, tuple[Ints, list[str]]] = {}
        for column in list(entries.chosen.columns_beside(entries.roles.species, entries.roles.phase))[:_MOST_COLUMNS]:
            index, texts = self._table.body.distinct(self._table.body.codes[rows, column])
            self._columns[column] = index.astype(np.int64), texts.to_pylist()

    def likeliest(self, keys: list[Key], least: float) -> tuple[int, float] | None:
        """The column that is likeliest to divide the units of these keys further, and its score.

        It needs the `least` score, unless it lies outside the units or is plainly a sample.
        """
        by_row = [key.of_entry[self._judged] for key in keys if key.name != EACH_COLUMN]
        units, scores = combine(np.zeros_like(self._judged), *by_row), {}
        may_restart = not has_places(keys) or any(map(self._may_restart, keys))
        for column in self._columns:
            is_a_key = any(key.name == self._table.labels[column] for key in keys)
            if not is_a_key and (score := self._score(column, units, least, may_restart)) is not None:
                scores[column] = score
        return max(scores.items(), key=lambda pair: round(pair[1], 1), default=None)

    def _may_restart(self, key: Key) -> bool:
        """Whether a key only numbers its places. One that has attributes of its own, such as a zone, is whole."""
        if key.source is None or key.source.across or not key.source.matches(_NUMBERED).mean() > _NEARLY_FILLED:
            return False
        places = key.of_entry[self._judged]
        return len(self._fixed(-1, np.zeros_like(places), places)) <= _MOST_FIXED  # it is one of them itself

    def is_named(self, column: int) -> bool:
        """Whether its header names a place or a visit."""
        table = self._table
        return table.roles[column] in (Role.SITE, Role.VISIT, Role.YEAR) or places_a_row(table.labels[column])

    def _score(self, column: int, units: Ints, least: float, may_restart: bool) -> float | None:
        """None where the column cannot divide these units, or falls short of the `least` score and is not needed."""
        table, (index, _) = self._table, self._columns[column]
        if table.fill[column] < _NEARLY_FILLED or table.share(Kind.DATE)[column] > _MOSTLY or not len(units):
            return None
        divided = combine(units, index)
        before, after = distinct(units), distinct(divided)
        is_outside = self._is_outside(column, units, divided, may_restart)
        numbers_the_specimens = after * _LEAST_ROWS > len(units) and not is_outside
        if after == before or numbers_the_specimens:
            return None
        if not (self.is_named(column) or self._may_be_a_place(column, units, divided, is_outside)):
            return None
        fixed = self._fixed(column, units, divided)
        score = _IN_RUNS * _in_runs(units, divided) + _FIXES_A_COLUMN * min(len(fixed), _MOST_FIXED)
        score += self._points_for_ending_repeats(index, units, divided) + self._points_for_naming(column)
        if is_outside or score >= min(least, _EVERY_SIGN):
            return score
        # A sample is named, lies in runs and has facts of its own, as a point has its time of day.
        is_place = self.is_named(column) and meaning_of(table.labels[column]) is Role.SITE
        is_a_sample = is_place and score >= _SURELY_A_SAMPLE and after >= 2 * before and any(map(self._is_fact, fixed))
        return score if is_a_sample else None

    def _is_outside(self, column: int, units: Ints, divided: Ints, may_restart: bool) -> bool:
        """Whether the units' numbers start again in each of its values. Its header and their labels are two signs."""
        index, is_named = self._columns[column][0], self.is_named(column)
        if is_named and may_restart and _runs(index) <= _runs(units) <= len(units) / _LEAST_ROWS:
            return True
        return (is_named or may_restart) and _lies_outside(index, units, divided)

    def _may_be_a_place(self, column: int, units: Ints, divided: Ints, is_outside: bool) -> bool:
        """Under an unknown header, a column must part rows of one species, and not go with the species itself."""
        is_too_coarse = distinct(divided) < max(_FEWEST_UNNAMED, distinct(units) * _LEAST_GAIN)
        if is_too_coarse or self._is_something_else(column, divided, is_outside) or self._repeats(units) < _FEW_REPEATS:
            return False
        return _tie_to_species(self._species, self._columns[column][0]) <= _MOST_TIED_TO_SPECIES

    def _points_for_naming(self, column: int) -> float:
        """Failing its header, its many labels may show that they are places, as K12 and S.4 do."""
        if self.is_named(column):
            return _NAMES_A_PLACE
        labels = self._columns[column][1][1:]
        return _LABELS_A_PLACE * (len(labels) >= _MANY_LABELS and all(map(_PLACE_LABEL.fullmatch, labels)))

    def _points_for_ending_repeats(self, index: Ints, units: Ints, divided: Ints) -> float:
        """A table of counts lists a species once in each sample."""
        if not (self._entries.roles.counts and self._repeats(divided) < _FEW_REPEATS <= self._repeats(units)):
            return 0
        # In a table that is sorted by species no sample is a run, but each lies in one site.
        is_nested = distinct(index) > _MANY_VALUES and partners(index, units) == 1
        return _ENDS_REPEATS + _IN_RUNS * (is_nested and not self._repeats(divided))

    def _is_something_else(self, column: int, divided: Ints, is_outside: bool) -> bool:
        """Whether a column's header or its cells show it to be a note, a treatment, a measurement or the like."""
        table, (_, texts) = self._table, self._columns[column]
        header = table.labels[column]
        meaning = meaning_of(header)
        if set(tokens(header)) & LATITUDE.all:  # it stands for the place
            return False
        if meaning in (Role.NOTE, Role.METHOD):
            return True
        if meaning is Role.OTHER and (len(texts) <= _MANY_VALUES or self._repeats(divided) > _SELDOM):
            return True
        if meaning is Role.DESIGN and not is_outside:  # treatments are no units, but plots may restart in each
            return True
        if look_of(header) is Role.MEASURE and table.share(Kind.NUMBER)[column] > _MOSTLY:
            return True
        return any(map(_MEASURED.fullmatch, texts))

    def _repeats(self, units: Ints) -> float:
        """The share of rows whose species is in their unit already."""
        return 1 - distinct(units, self._species) / len(units)

    def _fixed(self, column: int, units: Ints, divided: Ints) -> list[int]:
        """The other columns, such as coordinates or the weather, that vary within the units but not within these."""
        fixed = []
        for other, (index, _) in self._columns.items():
            is_filled = other != column and index.all()
            if is_filled and partners(divided, index) <= 1 + _STRAY_CHANGES < partners(units, index):
                fixed.append(other)
        return fixed

    def _is_fact(self, column: int) -> bool:
        """Whether it holds a time, an effort, coordinates or a measurement. Who wrote or typed the rows is no fact."""
        header, (_, texts) = self._table.labels[column], self._columns[column]
        is_headed = self._table.roles[column] is Role.TIME or is_effort(header) or look_of(header) is Role.MEASURE
        return is_headed or any(map(_MEASURED.fullmatch, texts))


def _runs(keys: Ints) -> int:
    return 1 + int(np.count_nonzero(np.diff(keys)))


def _lies_outside(index: Ints, units: Ints, divided: Ints) -> bool:
    """Whether a column holds whole units, as a stand holds plots whose numbers start again in each.

    It changes only where they do. Or they are scattered over the file, and with it each is one run of rows.
    """
    runs, slack = _runs(units), 1 + _STRAY_CHANGES
    if _runs(divided) <= runs * slack:
        return runs * _LEAST_ROWS <= len(units) or _runs(index) * _LEAST_ROWS <= runs
    return runs > distinct(units) * _LEAST_GAIN and _runs(divided) <= min(distinct(divided) * slack, len(units) / 2)


def _in_runs(units: Ints, divided: Ints) -> float:
    """1 where each part of a unit is one run of its rows, and 0 where the parts are mixed as by chance."""
    runs = _runs(divided[np.argsort(units, kind="stable")])
    sizes = np.bincount(divided)
    unit_sizes = np.zeros(len(sizes))
    unit_sizes[divided] = np.bincount(units)[units]
    by_chance = len(units) - float((sizes * (sizes - 1) / unit_sizes).sum())
    return float(np.clip((by_chance - runs) / max(by_chance - len(sizes), 1), 0, 1))


def _tie_to_species(species: Ints, index: Ints) -> float:
    """How much likelier than any two rows it is that two rows of one species agree in a column, from 0 to 1."""

    def pairs(keys: Ints) -> float:
        sizes = np.bincount(keys)
        return float(sizes @ (sizes - 1))

    by_chance = pairs(index) / (len(index) * (len(index) - 1))
    within_species = pairs(combine(species, index)) / max(pairs(species), 1)
    return (within_species - by_chance) / max(1 - by_chance, 1e-9)


def has_places(keys: list[Key]) -> bool:
    return any(key.source and np.ptp(key.of_entry) for key in keys)
