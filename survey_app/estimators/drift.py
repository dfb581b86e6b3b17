"""Whether both phases sample one community, by shuffling whole sample units. docs/method.md describes it."""

from dataclasses import dataclass
from math import comb

import numpy as np
from scipy.special import chdtrc

from survey_app.estimators.diagnostics import SIGNIFICANT, Finding, clumping, clumping_in_units, runs_of_each_species
from survey_app.estimators.inputs import Phase, as_survey
from survey_app.model.survey import Floats, Ints, Survey, Units

# With the real split, 1,000 in all: P moves in steps of a tenth of SIGNIFICANT.
_SHUFFLES = 999
# The expected share is a mean, for which far fewer are enough.
_SHUFFLES_FOR_SHARE = 100
# The table that is shuffled has at most this many rows from a phase, and this many species, which bounds the time.
_MOST_BLOCKS = 500
_MOST_SPECIES = 500
# Units are merged only while the smaller phase keeps this many blocks.
_FEWEST_BLOCKS = 20
# Below any of these, the test rarely finds even the drift of real seasons (tests/benchmarks/units.py).
_FEWEST_UNITS = 3
_FEWEST_SPLITS = 500
_FEWEST_SIGHTINGS = 30
# Distances are summed in single precision, so two that are this close are a tie.
_RELATIVE_TIE, _ABSOLUTE_TIE = 1e-4, 1e-6
# The usual rule for Pearson's test: each class expects at least this many sightings in each phase.
_LEAST_EXPECTED = 5


@dataclass(frozen=True)
class Drift(Finding):
    """The share of their make-up in which the phases differ, and what chance alone would give.

    `powerless` says that nothing was found, but that so small a phase would hardly ever show anything.
    """

    powerless: bool = False


def drift_test(first: Survey | Phase, follow_up: Phase = None) -> Drift:
    """Test that the two phases sample one community. The same data give the same P, which is 1 if there is no test.

    Whole sample units are shuffled between the phases, so flocks and patches raise no alarm. Without units, or with
    too few of them and no sign of clumping, Pearson's test on the sightings stands in, and `by_units` is false.
    The result has `p_value`, `found` (P < 0.01) and `powerless` (a phase is too small to show anything). `observed` is
    the share of their make-up in which the phases differ, and `expected` is what chance alone would give.

    Parameters
    ----------
    first : Survey, mapping, sequence or DataFrame
    follow_up : mapping, sequence or DataFrame, optional
        The two phases, as `two_phase` takes them.

    Examples
    --------
    >>> from survey_app import drift_test
    >>> test = drift_test({"Wren": 40, "Robin": 10}, {"Wren": 10, "Robin": 40})
    >>> test.found, round(test.observed, 2)
    (True, 0.6)
    """
    survey = as_survey(first, follow_up)
    units, n = survey.units, survey.first_units
    if units is None or (not _enough_units(units, n) and _look_independent(survey, units)):
        return _by_sightings(survey)
    return _by_units(units, n)


def drift_in_time(units: Units) -> Drift:
    """The test of the first half of the units against the second, for a survey whose own split is too early to test."""
    return _by_units(units, units.size // 2)


def _enough_units(units: Units, n: int) -> bool:
    fewer = min(n, units.size - n)
    # The number of splits rises with `fewer`, and is far past the limit by 10.
    return fewer >= _FEWEST_UNITS and comb(units.size, min(fewer, 10)) >= _FEWEST_SPLITS


def _look_independent(survey: Survey, units: Units) -> bool:
    """Each phase is judged alone, since drift between them would itself look like species gathering in units."""
    if not survey.counted:
        return False
    phases = units.head(survey.first_units), units.after(survey.first_units)
    tests = [clumping(survey.first), clumping(survey.follow_up), *map(clumping_in_units, phases)]
    made = [test for test in tests if test]
    return bool(made) and not any(test.found for test in made)


def _by_sightings(survey: Survey) -> Drift:
    first, follow_up, clumps = survey.first, survey.follow_up, clumping(survey.pooled)
    test = drift(first.totals, follow_up.totals, clumps)
    if test is None:
        return Drift(0.0, 0.0, 1.0, powerless=True)
    p_value, fewer = test.p_value, min(first.size, follow_up.size)
    if clumps and clumps.found:
        # A few great flocks outrun the allowance that `drift` makes, so the flocks, each counted once, must differ too.
        r, s = runs_of_each_species(first), runs_of_each_species(follow_up)
        flocks = drift(r, s)
        p_value, fewer = (max(p_value, flocks.p_value), min(r.sum(), s.sum())) if flocks else (1.0, 0)
    powerless = bool(p_value >= SIGNIFICANT and fewer < _FEWEST_SIGHTINGS)
    return Drift(test.observed, test.expected, p_value, powerless=powerless)


def drift(r: Ints, s: Ints, clumps: Finding | None = None) -> Finding | None:
    """Pearson's test that both phases have the same make-up. The shares are half the summed gaps between them.

    Rare species are pooled until each class expects 5 sightings in the smaller phase. Clumping inflates the statistic
    by (1+ρ)/(1−ρ), where ρ is the excess chance of a repeat, so it is divided by that. None with under two classes.
    """
    n, m = float(r.sum()), float(s.sum())
    if not n or not m:
        return None
    order = np.argsort(-(r + s), kind="stable")
    excess = 0.0 if clumps is None else max(0.0, (clumps.observed - clumps.expected) / (1 - clumps.expected))
    inflation = (1 + excess) / max(1 - excess, 1e-12)
    starts = _class_starts((r + s)[order], _LEAST_EXPECTED * (n + m) / min(n, m))
    if len(starts) < 2:
        return None
    first, later = (np.add.reduceat(phase[order], starts) for phase in (r, s))
    share, gap = (first + later) / (n + m), first / n - later / m
    noise = (1 / n + 1 / m) * inflation
    expected = np.sqrt(2 / np.pi * share * (1 - share) * noise).sum() / 2
    p_value = chdtrc(len(share) - 1, (gap**2 / share).sum() / noise)
    return Finding(float(np.abs(gap).sum() / 2), float(min(expected, 1)), float(p_value))


def _class_starts(counts: Ints, least: float) -> list[int]:
    """Where each class of neighbouring species starts, so that all have `least` sightings. The last takes the rest."""
    starts, start, sightings = [], 0, 0.0
    for place, count in enumerate(counts):
        sightings += count
        if sightings >= least:
            starts.append(start)
            start, sightings = place + 1, 0.0
    return starts


def _by_units(units: Units, n: int) -> Drift:
    """The statistic is the distance between the phases' mean units, each unit's presences scaled to length 1.

    That is a permutation analysis of variance on Hellinger-transformed presences, which keeps rich units from ruling.
    """
    block, early = _blocks(n, units.size - n)
    early_rows = int(np.searchsorted(units.unit, n))
    sightings = min(early_rows, len(units.unit) - early_rows)
    if not 0 < n < units.size or not len(units.unit):
        return Drift(0.0, 0.0, 1.0, by_units=True, powerless=True)
    found, scaled = _tables(units, block)
    splits = np.zeros((_SHUFFLES + 1, len(found)), dtype=np.float32)
    splits[:, :early] = 1
    splits[1:] = np.random.default_rng(0).permuted(splits[1:], axis=1)
    distances = np.square(splits @ (scaled - scaled.mean(0)).astype(np.float32)).sum(1)
    # Splits that tie with the real one must count against it, whatever the rounding.
    p_value = float(np.mean(distances >= distances[0] * (1 - _RELATIVE_TIE) - _ABSOLUTE_TIE))
    r = splits[: _SHUFFLES_FOR_SHARE + 1] @ found
    gaps = np.abs(_shares(r) - _shares(found.sum(0) - r)).sum(1) / 2
    powerless = p_value >= SIGNIFICANT and (not _enough_units(units, n) or sightings < _FEWEST_SIGHTINGS)
    return Drift(float(gaps[0]), float(gaps[1:].mean()), p_value, by_units=True, powerless=powerless)


def _blocks(n: int, m: int) -> tuple[Ints, int]:
    """Each unit's block, or -1 if it is left out, and how many blocks are the first sample's.

    Blocks are runs of equally many units, so they shuffle as fairly as units do. They are spread evenly over a phase.
    """
    width = max(1, min(-(-(n + m) // _MOST_BLOCKS), min(n, m) // _FEWEST_BLOCKS))
    early, late = (min(size // width, _MOST_BLOCKS) for size in (n, m))
    starts = np.append(np.arange(early) * n // max(early, 1), n + np.arange(late) * m // max(late, 1))
    block = np.full(n + m, -1)
    block[starts[:, None] + np.arange(width)] = np.arange(len(starts))[:, None]
    return block, early


def _tables(units: Units, block: Ints) -> tuple[Floats, Floats]:
    """Blocks by the most widespread species: the units that hold each, and the sum of their scaled presences."""
    width = min(_MOST_SPECIES, int(np.count_nonzero(units.totals)))
    column = np.zeros(len(units.names), dtype=np.int64)
    column[np.argsort(-units.totals, kind="stable")[:width]] = np.arange(1, width + 1)
    richness = np.bincount(units.unit, minlength=units.size)
    # What is left out falls in a first row and a first column, which are then dropped.
    cells, shape = np.repeat((block + 1) * (width + 1), richness) + column[units.species], (block.max() + 2, width + 1)
    found, scaled = (
        np.bincount(cells, weights, shape[0] * shape[1]).reshape(shape)[1:, 1:].astype(float)
        for weights in (None, np.repeat(richness.clip(min=1) ** -0.5, richness))
    )
    return found, scaled


def _shares(counts: Floats) -> Floats:
    return counts / counts.sum(1, keepdims=True).clip(min=1)
