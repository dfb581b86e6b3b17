"""Groups from richest to poorest, in a sentence or two however many there are."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import pandas as pd

from survey_app.phrases import counted, listed
from survey_app.report.model import Report
from survey_app.report.sections.rounding import number

# A sentence names this many groups, and counts the rest.
MOST_NAMED = 3
# The table of tests shows this many of each kind, the surest first. A sentence quotes no other.
MOST_TESTS_SHOWN = 100
# Two figures that are each rounded to a decimal may differ from their difference by this much.
_LAST_DIGIT = 0.1


@dataclass(frozen=True)
class Tense:
    """The page speaks in the present, and a paper's Results in the past."""

    has: str
    have: str
    cannot: str
    is_: str
    are: str
    rests: str
    allows: str
    differ: str


PRESENT = Tense("has", "have", "cannot", "is", "are", "rests", "allows", "differ")
PAST = Tense("had", "had", "could not", "was", "were", "rested", "allowed", "differed")


def limits(test: Any, digits: int = 1) -> str:
    """Such as "0.4 to 2.1". A clear limit of 0.04 gets a further decimal, since 0.0 would not look clear."""
    if test.clear and 0 in (round(test.low, digits), round(test.high, digits)):
        digits += 1
    return "" if pd.isna(test.low) else f"{number(test.low, digits)} to {number(test.high, digits)}"


@dataclass(frozen=True, eq=False)
class Ranking:
    """Groups with their `richness`, the differences of their `pairs` (the surest first), and what confounds any."""

    report: Report
    pairs: pd.DataFrame
    richness: Mapping[str, float]
    confounded_with: list[str]
    tense: Tense

    def sentences(self, opening: str) -> str:
        tense, confounded = self.tense, self.pairs["confounded"]
        reason = f"they also {tense.differ} in {listed(self.confounded_with)}"
        if confounded.all():
            return f"{opening}, the groups {tense.cannot} be compared, because {reason}."
        text = f"{opening}, {self._ranking(self.pairs[~confounded])}"
        if confounded.any():
            text += f" {counted(confounded.sum(), 'pair')} of groups {tense.cannot} be compared, because {reason}."
        return text

    def _ranking(self, pairs: pd.DataFrame) -> str:
        surest, tense, name = next(pairs.itertuples()), self.tense, self.report.called
        if len(pairs) == 1:
            return f"{self._claim(surest) if surest.clear else self._no_claim(surest)}."
        tested = {group: self.richness[group] for group in pd.unique(pairs[["richer", "poorer"]].to_numpy().ravel())}
        if not surest.clear:
            return f"the data {tense.cannot} tell which of {len(tested):,} groups {tense.is_} the richest."
        order = sorted(self.richness, key=lambda group: self.richness[group])
        most, fewest = self.richness[order[-1]], self.richness[order[0]]
        for ends in pairs.head(MOST_TESTS_SHOWN).itertuples():
            # The table's richest and poorest are named only if they were tested, and the test is of the gap it shows.
            are_ends = tested[ends.richer] == most and tested[ends.poorer] == fewest
            if are_ends and ends.clear and abs(most - fewest - ends.difference) < _LAST_DIGIT:
                return (
                    f"{name(ends.richer)} {tense.has} the most {self._species} ({number(most, 1)}) and "
                    f"{name(ends.poorer)} the fewest ({number(fewest, 1)}), a difference of {self._difference(ends)}."
                ) + self._ties(pairs[~pairs["clear"]], ends)
        clear = counted(pairs["clear"].sum(), "clear difference")
        which = f"the surest of {clear}" if pairs["clear"].sum() > 1 else "the only clear difference"
        return f"{self._claim(surest)}. That {tense.is_} {which}."

    @property
    def _species(self) -> str:
        return self.report.whole.species_word

    def _claim(self, pair: Any) -> str:
        return (
            f"{self.report.called(pair.richer)} {self.tense.has} {number(pair.difference, 1)} more {self._species} "
            f"than {self.report.called(pair.poorer)} (95% limits {limits(pair)})"
        )

    def _no_claim(self, pair: Any) -> str:
        either = f"{self.report.called(pair.richer)} or {self.report.called(pair.poorer)}"
        text = f"the data {self.tense.cannot} tell whether {either} {self.tense.has} more {self._species}"
        # Limits wider than the richness itself tell the reader nothing.
        if -self.richness[pair.poorer] < pair.low <= 0:
            text += f": the difference {self.tense.is_} {self._difference(pair)}"
        return text

    def _ties(self, unclear: pd.DataFrame, ends: Any) -> str:
        """A sentence on the groups that cannot be told from the richest, or from the poorest."""
        parts = []
        for end in (ends.richer, ends.poorer):
            tied = {*unclear["poorer"][unclear["richer"] == end], *unclear["richer"][unclear["poorer"] == end]}
            if tied:
                nearest = sorted(tied, key=lambda name: (abs(self.richness[name] - self.richness[end]), name))
                parts.append(f"{self.report.called(end)} from {listed(map(self.report.called, nearest), MOST_NAMED)}")
        return f" The data {self.tense.cannot} tell {', or '.join(parts)}." if parts else ""

    def _difference(self, pair: Any) -> str:
        return f"{number(pair.difference, 1)} (95% limits {limits(pair)})"
