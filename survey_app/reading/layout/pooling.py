"""Which sheets share a layout, and so are parts of one survey, and which are only copies of one another."""

from functools import cached_property

import numpy as np

from survey_app.reading.header_words import squash
from survey_app.reading.layout.reading_evidence import fractional_counts
from survey_app.reading.layout.scoring import Scored

# Sheets of one template differ by a column added here and there.
_SHARED_HEADERS = 0.75
# A copy holds at least this share of the other's records, whatever was done to their amounts.
_SHARED_RECORDS = 0.8
# Parts of one survey share at least this much of the shorter species list, unless it has fewer names than this.
_SHARED_NAMES, _FEWEST_NAMES = 0.1, 5
_KEY_COLUMNS = 6
# A small sheet of a template gives little evidence, so it follows the others unless its own best is this far ahead.
_FOLLOWS_WITHIN = 8.0


class Outline:
    """What a reading of one sheet has in common with the same reading of another."""

    def __init__(self, scored: Scored) -> None:
        self.scored, self.one = scored, scored.candidate

    @cached_property
    def kind(self) -> tuple[object, ...]:
        one, labels = self.one, self.one.table.labels
        if one.portal:
            return (one.portal.name,)
        names = "" if one.names.column is None else squash(labels[one.names.column])
        counts = tuple(squash(labels[c]) for c in one.counts) if one.phases or not one.block else None
        return one.names.across, names, counts, fractional_counts(one) > 0.2  # biomass is not more abundance

    @cached_property
    def headers(self) -> set[str]:
        """Those that a template fixes. The samples or species of a matrix differ from sheet to sheet."""
        table, block = self.one.table, set(self.one.counts if self.one.block else [])
        return {squash(" ".join(parts)) for c, parts in enumerate(table.parts) if c not in block and parts}

    @cached_property
    def records(self) -> set[tuple[str, ...]]:
        profile, one = self.one.profile, self.one
        if not one.block:
            columns = np.argsort(one.table.labels, kind="stable").tolist()
            return set(zip(*map(profile.texts, columns), strict=True))
        keys = [profile.texts(c) for c in range(min(one.counts[0], _KEY_COLUMNS))]
        rows = list(zip(*keys or [list(map(str, profile.rows))], strict=True))
        at, columns = np.nonzero(profile.lines.amounts[:, one.counts])
        return {
            (*rows[row], one.table.labels[one.counts[c]]) for row, c in zip(at.tolist(), columns.tolist(), strict=True)
        }

    def fits(self, other: "Outline") -> bool:
        if self.kind != other.kind:
            return False
        shared = len(self.headers & other.headers) >= _SHARED_HEADERS * len(self.headers | other.headers)
        if self.one.table.layout:  # the sets of an EstimateS batch file are separate surveys
            return False
        hidden = self.one.placing.hidden != other.one.placing.hidden
        return (bool(self.one.portal) or (shared and not self._has_other_species(other))) and not hidden

    def _has_other_species(self, other: "Outline") -> bool:
        """Two matrices with hardly a name in common hold different things, such as beetles and the trees about them."""
        mine, theirs = ({squash(name) for name in one.names.times} for one in (self.one, other.one))
        fewer = min(len(mine), len(theirs))
        return bool(self.one.block) and fewer >= _FEWEST_NAMES and len(mine & theirs) < _SHARED_NAMES * fewer

    def copies(self, other: "Outline") -> bool:
        """Each table of a portal's archive is its own part: its duplicates are known by their names."""
        if self.one.portal and self.one.portal.offset:
            return False
        return len(self.records & other.records) >= _SHARED_RECORDS * max(min(len(self.records), len(other.records)), 1)


def gather(sheets: list[list[Outline]], copies_too: bool) -> list[list[tuple[int, int]]]:
    """Sets of (sheet, reading) of one layout. Both the sheets and each one's readings come with the best first."""
    pools: list[list[tuple[int, int]]] = []
    for i, readings in enumerate(sheets):
        near = [one for one in readings if readings[0].scored.score - one.scored.score <= _FOLLOWS_WITHIN]
        for pool in pools:
            members = [sheets[sheet][reading] for sheet, reading in pool]
            at = next((at for at, one in enumerate(near) if members[0].fits(one)), None)
            if at is not None and (copies_too or not any(map(near[at].copies, members))):
                pool.append((i, at))
                break
        else:
            pools.append([(i, 0)])
    return pools
