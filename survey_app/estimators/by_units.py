"""What changes in the two-phase estimators when n, m, r and s count sample units. docs/method.md derives it."""

import numpy as np

from survey_app.model.survey import Ints, Units


def first_units(units: Units) -> Ints:
    """The first unit that holds each species, counting from 1. It is 0 for a species never seen."""
    earliest = np.full(len(units.names), units.size)
    np.minimum.at(earliest, units.species, units.unit)
    return np.where(earliest < units.size, earliest + 1, 0)


def m4_star_by_units(r: Ints, n: int, follow_up: Units) -> float:
    """M4* = M3 + Σ (a_i·m/s_i + (1 − a_i)·m/(s_i+1) − (n+1)/(r_i+1)) / n, for a follow-up that stopped by the rule.

    A unit is critical if it holds the only re-sighting of a first-sample species. Any of them could have come last,
    and a_i is the share of them that hold species i. This is the mean of M2 over all orders that end at one.
    """
    s, m, wanted = follow_up.totals, follow_up.size, r > 0
    critical = np.zeros(m, dtype=bool)
    critical[follow_up.unit[(wanted & (s == 1))[follow_up.species]]] = True
    a = np.bincount(follow_up.species[critical[follow_up.unit]], minlength=len(r))[wanted] / critical.sum()
    r, s = r[wanted], s[wanted]
    return float(len(r) + (a * m / s + (1 - a) * m / (s + 1) - (n + 1) / (r + 1)).sum() / n)


def m2_by_units(first: Units, follow_up: Units) -> float | None:
    """M2 = M3 + Σ (L_i − F_i) / n, with F_i and L_i each phase's first unit to hold i. None while any is pending."""
    wanted = first.totals > 0
    later = first_units(follow_up)[wanted]
    return float(wanted.sum() + (later - first_units(first)[wanted]).sum() / first.size) if later.all() else None


def m1_by_units(units: Units) -> float | None:
    """The units until each species of the first unit returns, summed. 0 if it is empty; None if one never returns."""
    waits = first_units(units.after(1))[units.species[units.unit == 0]]
    return float(waits.sum()) if waits.all() else None
