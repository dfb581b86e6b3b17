"""The estimators of Montgomery-Smith and Schürmann (arXiv:1410.5002), and M4*. docs/method.md derives them."""

from collections.abc import Collection
from dataclasses import dataclass
from enum import StrEnum

import numpy as np
import pandas as pd
from scipy.special import digamma

from survey_app.estimators.inputs import Phase, as_survey
from survey_app.model.survey import Floats, Ints, Sample, Survey, SurveyError, Units


class Status(StrEnum):
    COMPLETE = "complete"
    INCOMPLETE = "incomplete"
    NO_FOLLOW_UP = "no_follow_up"
    TOO_SMALL = "too_small"


class Gap(StrEnum):
    """Why an estimate is missing."""

    NO_FOLLOW_UP = "no_follow_up"
    INCOMPLETE = "incomplete"
    TOO_SMALL = "too_small"
    NO_ORDER = "no_order"
    FIXED_SIZE = "fixed_size"
    RAN_ON = "ran_on"
    NO_CHECKLIST = "no_checklist"
    CHECKLIST_UNSEEN = "checklist_unseen"
    CHECKLIST_SHORT = "checklist_short"
    BY_UNITS = "by_units"


@dataclass(frozen=True, eq=False)
class TwoPhase:
    """The two-phase estimates of one survey, as `two_phase` returns them. A missing estimate is None.

    `status` is "complete", "incomplete" (some species are `pending`), "no_follow_up" or "too_small" (no first sample).
    `n` and `m` are the sizes of the phases, in sample units if `by_units`. `m3` is the species seen in the first sample
    and `observed` those in either phase. `m4` is the corrected richness, and `m4_star` its form for a follow-up that
    stopped by the rule, with a standard error unless it is by units. That stop was at `completed_at`, or is taken to
    be at the end if the order is unknown. `m1`, `m2` and the entropies `h1` to `h3` need the order of the sightings.

    `species` has a row for each species seen, with name, r, s, follow_up_term, first_term and contribution. The last
    three are NaN for one that is new in the follow-up. `gaps` has a code for why each missing estimate is missing.
    """

    status: Status
    n: int
    m: int
    m3: int
    observed: int
    pending: list[str]
    species: pd.DataFrame
    gaps: dict[str, Gap]
    completed_at: int | None = None
    m4: float | None = None
    m4_star: float | None = None
    m4_star_se: float | None = None
    m1: float | None = None
    m2: float | None = None
    h1: float | None = None
    h2: float | None = None
    h3: float | None = None
    by_units: bool = False


def contribution_terms(r: Ints, s: Ints, sizes: tuple[int, int] | None = None) -> tuple[Floats, Floats]:
    """(m+1)/(s_i+1) and (n+1)/(r_i+1): where each phase's first sighting of a species falls, over all orders.

    Species lie along the last axis, here and below, so that many surveys go in one call.
    n and m are the sums of r and s, or the `sizes` of the phases in sample units.
    """
    n, m = sizes or (r.sum(-1, keepdims=True), s.sum(-1, keepdims=True))
    return (m + 1) / (s + 1), (n + 1) / (r + 1)


def m4(r: Ints, s: Ints, sizes: tuple[int, int] | None = None) -> Floats:
    """M4 = M3 + Σ ((m+1)/(s_i+1) − (n+1)/(r_i+1)) / n over the first sample's species. Never clamped."""
    later, earlier = contribution_terms(r, s, sizes)
    return (r > 0).sum(-1) + ((later - earlier) * (r > 0)).sum(-1) / (sizes[0] if sizes else r.sum(-1))


def m4_star(r: Ints, s: Ints) -> Floats:
    """M4* = M3 + (m/2 + Σ (m/(s_i+1) − (n+1)/(r_i+1))) / n, for a follow-up that stopped at its last re-sighting."""
    n, m = r.sum(-1, keepdims=True), s.sum(-1, keepdims=True)
    terms = (m / (s + 1) - (n + 1) / (r + 1)) * (r > 0)
    return (r > 0).sum(-1) + (m[..., 0] / 2 + terms.sum(-1)) / n[..., 0]


def m4_star_se(r: Ints, s: Ints) -> float:
    """√max(0, Σ w_i (w_i − 1)), where w_i is species i's share of M4*.

    The m/2 is divided among the species with s_i = 1. M4* is too skewed for this to make an interval.
    """
    n, m = float(r.sum()), float(s.sum())
    r, s = r[r > 0], s[r > 0]
    last = s == 1
    w = 1 + (m / (s + 1) + last * m / (2 * last.sum()) - (n + 1) / (r + 1)) / n
    return float(np.sqrt(max(0.0, (w * (w - 1)).sum())))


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


def first_positions(log: Sample | Units) -> Ints:
    """The sighting or unit in which each species is first seen, counting from 1. It is 0 for a species never seen."""
    rows = np.full(len(log.names), len(log.species))
    np.minimum.at(rows, log.species, np.arange(len(log.species)))
    before = log.unit if isinstance(log, Units) else np.cumsum(log.counts) - log.counts
    return np.append(before + 1, 0)[rows]


def m2(first: Sample | Units, follow_up: Sample | Units) -> float:
    """M2 = M3 + Σ (L_i − F_i) / n, where F_i and L_i are each phase's `first_positions`. None may be pending."""
    wanted = first.totals > 0
    shifts = (first_positions(follow_up) - first_positions(first))[wanted]
    return float(wanted.sum() + shifts.sum() / first.size)


def _return_times(survey: Survey) -> Ints:
    """N_j for the last sighting in each row of the first sample, or 0 if its species never returns.

    Every other sighting in a row has N_j = 1.
    """
    first = survey.first
    ends = np.cumsum(first.counts)
    later = first_positions(survey.follow_up)[first.species]
    following = np.where(later > 0, first.size + later, ends)
    order = np.argsort(first.species, kind="stable")
    same = first.species[order[1:]] == first.species[order[:-1]]
    following[order[:-1][same]] = (ends - first.counts + 1)[order[1:][same]]
    return following - ends


def two_phase(
    first: Survey | Phase,
    follow_up: Phase = None,
    *,
    stopping: str | None = None,
    checklist: Collection[str] | None = None,
) -> TwoPhase:
    """M3, M4 with each species' contribution, M4* and, where the order is known, M1, M2 and H1 to H3.

    M3 is the number of species in the first sample. With n and m the sizes of the phases, and r and s a species' counts
    in them, M4 = M3 + Σ ((m+1)/(s+1) − (n+1)/(r+1)) / n, summed over the first sample's species (Montgomery-Smith and
    Schürmann, arXiv:1410.5002). M4 is never clamped, so it can fall below the species seen. Tables are counted in
    sample units, in the order of their rows, and have no H1 to H3.

    Parameters
    ----------
    first : Survey, mapping, sequence or DataFrame
        The first sample: each species' count, the sightings' names in order, or a table with a row for each sample
        unit and a column for each species. A `Survey` holds both phases.
    follow_up : mapping, sequence or DataFrame, optional
        The follow-up. It must be a table if `first` is one.
    stopping : {"rule", "fixed"}, optional
        "rule" says that the follow-up was to run until every species of the first sample was seen again, and "fixed"
        that its size was set beforehand. The default is the survey's own, or "rule".
    checklist : collection of str, optional
        Every species that is present, which H1 needs. The default is the survey's own.

    Examples
    --------
    >>> from survey_app import two_phase
    >>> result = two_phase({"Wren": 3, "Robin": 2, "Jay": 1}, {"Wren": 3, "Robin": 3, "Jay": 1, "Tit": 1})
    >>> result.m3, round(result.m4, 3), result.observed
    (3, 3.236, 4)
    """
    survey = as_survey(first, follow_up)
    stopping, checklist = stopping or survey.stopping, survey.checklist if checklist is None else checklist
    if stopping not in ("rule", "fixed"):
        raise SurveyError(f"stopping must be 'rule' or 'fixed', but it is {stopping!r}.")
    early, late = survey.phases
    r, s, by_units = early.totals, late.totals, isinstance(early, Units)
    pending = [survey.names[i] for i in np.flatnonzero((r > 0) & (s == 0))]
    if survey.unsplit or not r.any():
        status = Status.TOO_SMALL
    elif not late.size:
        status = Status.NO_FOLLOW_UP
    else:
        status = Status.INCOMPLETE if pending else Status.COMPLETE

    found: dict[str, float | Gap] = {} if by_units else {"h1": _h1(survey.pooled, checklist)}
    completed_at = None
    if status is Status.COMPLETE and (by_units or late.ordered):
        completed_at = int(first_positions(late)[r > 0].max())
    if status in (Status.TOO_SMALL, Status.NO_FOLLOW_UP):
        found |= dict.fromkeys(("m4", "m4_star", "m1", "m2", "h2", "h3"), Gap(status))
    else:
        found["m4"] = float(m4(r, s, (early.size, late.size)))
        found |= _from_order_of_units(survey, status) if by_units else _from_order(survey)
        found |= _corrected(survey, status, stopping, completed_at)
    if by_units:
        found |= dict.fromkeys(("h1", "h2", "h3"), Gap.BY_UNITS)
    return TwoPhase(
        status=status,
        n=early.size,
        m=late.size,
        m3=int((r > 0).sum()),
        observed=int((r + s > 0).sum()),
        pending=pending if status is not Status.TOO_SMALL else [],
        species=_species_table(survey, has_m4=not isinstance(found["m4"], Gap)),
        gaps={key: value for key, value in found.items() if isinstance(value, Gap)},
        completed_at=completed_at,
        by_units=by_units,
        **{key: value for key, value in found.items() if not isinstance(value, Gap)},
    )


def _corrected(survey: Survey, status: Status, stopping: str, completed_at: int | None) -> dict[str, float | Gap]:
    if stopping == "fixed":
        return {"m4_star": Gap.FIXED_SIZE}
    if status is Status.INCOMPLETE:
        return {"m4_star": Gap.INCOMPLETE}
    first, follow_up = survey.phases
    if completed_at is not None:
        follow_up = follow_up.head(completed_at)
    r, s = first.totals, follow_up.totals
    if isinstance(follow_up, Units):
        return {"m4_star": m4_star_by_units(r, first.size, follow_up)}
    if completed_at is None and (survey.ran_on or not (s[r > 0] == 1).any()):
        return {"m4_star": Gap.RAN_ON}
    return {"m4_star": float(m4_star(r, s)), "m4_star_se": m4_star_se(r, s)}


def _from_order_of_units(survey: Survey, status: Status) -> dict[str, float | Gap]:
    """M1 adds up the units until each species of the first unit returns."""
    assert survey.units
    waits = first_positions(survey.units.after(1))[survey.units.head(1).species]
    return {
        "m1": float(waits.sum()) if waits.all() else Gap.INCOMPLETE,
        "m2": m2(*survey.phases) if status is Status.COMPLETE else Gap.INCOMPLETE,
    }


def _from_order(survey: Survey) -> dict[str, float | Gap]:
    found: dict[str, float | Gap] = dict.fromkeys(("m1", "h2", "m2", "h3"), Gap.NO_ORDER)
    if not survey.pooled.ordered:
        return found
    found = dict.fromkeys(found, Gap.INCOMPLETE)
    times = _return_times(survey)
    opening = 1 if survey.first.counts[0] > 1 else int(times[0])
    if opening:
        found |= {"m1": float(opening), "h2": float(_harmonic(opening - 1))}
    if times.all():
        found |= {"m2": m2(*survey.phases), "h3": float(_harmonic(times - 1).sum() / survey.first.size)}
    return found


def _h1(sightings: Sample, checklist: Collection[str] | None) -> float | Gap:
    if checklist is None:
        return Gap.NO_CHECKLIST
    if not sightings.ordered:
        return Gap.NO_ORDER
    if set(sightings) - set(checklist):
        return Gap.CHECKLIST_SHORT
    if set(checklist) - set(sightings):
        return Gap.CHECKLIST_UNSEEN
    positions = first_positions(sightings)
    return float((1 / (positions[positions > 1] - 1)).sum())


def _harmonic(k: int | Ints) -> Floats:
    return digamma(k + 1) - digamma(1)


def _species_table(survey: Survey, has_m4: bool) -> pd.DataFrame:
    first, follow_up = survey.phases
    r, s, n = first.totals, follow_up.totals, first.size
    later, earlier = (np.where((r > 0) & has_m4, t, np.nan) for t in contribution_terms(r, s, (n, follow_up.size)))
    seen = np.flatnonzero(r + s)
    table = {"r": r, "s": s, "follow_up_term": later, "first_term": earlier}
    table["contribution"] = (later - earlier) / max(n, 1)
    names = pd.array([survey.names[i] for i in seen], dtype="str")
    return pd.DataFrame({"name": names} | {key: column[seen] for key, column in table.items()}, copy=False)


def starting_n(sightings: int) -> int:
    """A first n for a log with no phases. It ignores the species, because choosing n by the results brings bias."""
    return max(1, min(100, sightings // 4))
