"""Which of M4's assumptions a survey did not meet, and what else may put M4 far from the species seen."""

import numpy as np

from survey_app.report.result import Result
from survey_app.report.sections.dates import first_and_last, in_words
from survey_app.report.sections.rounding import rough

# Past this ratio, M4 is not near the species seen.
_FAR_OFF = 1.3
# A follow-up that ends this long after the first sample has met another season.
_A_SEASON = np.timedelta64(60, "D")


def warning(result: Result) -> str:
    """A sentence or two for the top of the page. It is empty where nothing is amiss."""
    if result.estimates.m4 is None:
        return ""
    side, faults = _side(result), failures(result)
    opening = f"M4 is far {side} the {result.estimates.observed:,} species seen."
    if not faults:
        return f"{opening} {_by_chance(result, side)}" if side else ""
    if side == "below" and result.is_unfinished:
        opening = f"{opening.removesuffix('.')}, in part because the follow-up is unfinished."
    return " ".join([opening if side else "Treat M4 as rough.", *faults])


def failures(result: Result) -> list[str]:
    """A sentence on each failed assumption. After a split, M4 is only a check, so they matter only if it is far off."""
    if result.estimates.m4 is None or (result.has_made_up_phases and not _side(result)):
        return []
    sentences = []
    if change := _change(result):
        sentences.append(f"It assumes that both phases sample the same community, but {change}.")
    if result.is_clumped and not result.survey.by_units:
        assumes = "also assumes" if sentences else "assumes"
        sentences.append(f"It {assumes} that sightings come one at a time, but these came in flocks or clumps.")
    return sentences


def _side(result: Result) -> str:
    """Where M4 is far off: "below", "above" or nothing. With a real follow-up, it should be above the species seen."""
    m4, observed = result.estimates.m4, result.estimates.observed
    assert m4 is not None
    if m4 * _FAR_OFF < observed:
        return "below"
    is_plausible = result.best is None or result.is_minimum or m4 <= result.best.high + 1
    if m4 > observed * _FAR_OFF and (result.has_made_up_phases or not is_plausible):
        return "above"
    return ""


def _change(result: Result) -> str:
    """How the phases differ. One day's first sample is too little for the test of drift, but its dates still tell."""
    differ = result.drift is not None and result.drift.found
    first_days, later_days = result.survey.first.days, result.survey.follow_up.days
    if first_days is not None and later_days is not None:
        is_long = np.nanmax(later_days) - np.nanmax(first_days) > _A_SEASON
        if is_long and (result.has_drifted or _side(result)):
            first = " to ".join(map(in_words, first_and_last(first_days)))
            end = in_words(first_and_last(later_days)[-1])
            return f"the first sample is from {first}, and the follow-up ran on until {end}"
    return "their mixes of species differ by more than chance" if differ else ""


def _by_chance(result: Result, side: str) -> str:
    estimates = result.estimates
    if side == "above":
        slowest = estimates.species.loc[estimates.species["contribution"].idxmax()]
        how = "was slow to come back" if slowest["s"] else "has not been seen again"
        return f"{slowest['name']} {how}, and alone adds {rough(slowest['contribution'])}."
    if result.is_unfinished:
        return "The follow-up is not finished, and M4 runs low until it is."
    if estimates.observed == estimates.m3:
        return "They came back much sooner than their first counts suggested."
    return (
        f"It follows only the first sample's {estimates.m3:,} species, and that sample may be too small or unlike the "
        "rest."
    )
