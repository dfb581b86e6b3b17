"""What M4 is, how the phases were made, and why M4 may be far from the species seen."""

import numpy as np

from survey_app.estimators.two_phase import Status
from survey_app.phrases import counted, listed, quoted_list
from survey_app.report.model import Report
from survey_app.report.result import Result
from survey_app.report.sections.dates import first_and_last, in_words
from survey_app.report.sections.rounding import rough
from survey_app.report.sections.wording import STATUS_NAMES

# Past this ratio, M4 is not near the species seen.
_FAR_OFF = 1.3
# A follow-up that ends this long after the first sample has met another season.
_A_SEASON = np.timedelta64(60, "D")


def sentence(result: Result) -> str:
    """M3 and M4, for the text to quote."""
    estimates = result.estimates
    assert estimates.m4 is not None
    first = f"A first sample of {counted(estimates.n, result.noun)} held {estimates.m3:,} species (M3)"
    later = f"a follow-up of {estimates.m:,} gave a corrected richness of {rough(estimates.m4)} (M4)"
    if result.is_unfinished:
        later = f"an unfinished follow-up of {estimates.m:,} gives a provisional {rough(estimates.m4)} (M4)"
    doubt = ", though its assumptions were not met" if failures(result) else ""
    return f"{first}, and {later}{doubt}."


def explanation(result: Result) -> str:
    """What M4 is, and what it aims at in this survey."""
    estimates = result.estimates
    if estimates.m4 is None:
        return ""
    sentences = [
        "M4 corrects M3 for the species that the first sample missed. The longer the known species take to be seen "
        "again, the more were missed."
    ]
    if result.has_made_up_phases:
        sentences.append(
            f"When a finished survey is split in two, M4 aims only at the {estimates.observed:,} species seen, and may "
            "land on either side. It shows how well part of the effort recovers your list, not how many species you "
            "missed."
        )
        return " ".join(sentences)
    if result.has_fixed_size:
        sentences.append("With a follow-up of fixed size, it aims at the species seen, not at those never seen.")
    if is_below_seen(estimates.m4, estimates.observed):
        why = "" if warning(result) else f", because {_why_low(result)}"
        sentences.append(f"Here M4 is below the {estimates.observed:,} species seen{why}.")
        sentences.append(f"The true number is at least {estimates.observed:,}.")
    return " ".join(sentences)


def _why_low(result: Result) -> str:
    if result.is_unfinished:
        return "the follow-up is not finished"
    if result.estimates.m3 == result.estimates.observed:
        return "they came back sooner than their first counts suggested"
    return "it follows only the first sample's species, and takes no note of the new ones"


def is_below_seen(estimate: float, observed: int) -> bool:
    """Compares the estimate as it is printed, so that 35.98, shown as 36.0, is not called less than 36."""
    return float(rough(estimate).replace(",", "").replace("−", "-")) < observed


def status_name(result: Result) -> str:
    if result.options.no_phases:
        return "No phases"
    if result.has_fixed_size:
        return "Split afterwards" if result.survey.split_afterwards else "Fixed size"
    return STATUS_NAMES[result.status]


def status_sentence(result: Result) -> str:
    estimates = result.estimates
    if estimates.status is Status.TOO_SMALL:
        return f"This group has {result.survey.unsplit}."
    if result.options.no_phases:
        return "This is one survey, so it has no M3 or M4."
    if estimates.status is Status.NO_FOLLOW_UP:
        if (spread := result.spread_estimates) and spread.m4 is not None:
            return (
                f"M4 needs two phases. With {counted(spread.n, result.unit_noun)} spread through the survey as the "
                f"first sample (--spread-units {spread.n}), M3 is {spread.m3:,} and M4, which then aims at the species "
                f"seen, is {rough(spread.m4)}."
            )
        return f"M3 is the {estimates.m3:,} species seen. M4 needs a follow-up that sees them again."
    if result.has_made_up_phases:
        return f"The first sample is {_first_sample_of_split(result)}, and the rest stands in for a follow-up."
    if estimates.status is Status.INCOMPLETE:
        have = "has" if len(estimates.pending) == 1 else "have"
        return (
            f"{len(estimates.pending):,} of the first sample's {estimates.m3:,} species {have} not been seen again: "
            f"{listed(estimates.pending, 4)}."
        )
    return "Every species of the first sample was seen again."


def proposal_sentence(proposed: Result) -> str:
    """The status of a survey beside which the page shows M3 and M4 for a split of its own."""
    return f"The trial split takes {_first_sample_of_split(proposed)}."


def _first_sample_of_split(result: Result) -> str:
    estimates, options = result.estimates, result.options
    whole = f"the {counted(estimates.n + estimates.m, result.noun)}"
    share = f"{estimates.n:,} of {whole}"
    if options.spread_units and estimates.n == 1:
        return f"the middle one of {whole}"
    if options.spread_units:
        return f"{share}, spread evenly through the survey"
    if options.start_with:
        return f"{share}, chosen by name"
    if options.split_date:
        return f"the {counted(estimates.n, result.noun)} before {options.split_date}"
    return f"the first {share}"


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


def group_split_sentence(report: Report) -> str:
    size = report.options.group_first
    if not size or all(group.estimates.m4 is None for group in report.groups):
        return ""
    if report.options.spread_units and size == 1:
        return f"Each group's first sample was its middle {report.whole.noun}."
    if report.options.spread_units:
        return f"Each group's first sample was {counted(size, report.whole.noun)}, spread evenly through it."
    return f"Each group's first sample was its first {counted(size, report.whole.noun).removeprefix('1 ')}."


def group_split_notes(report: Report) -> list[str]:
    """What a table of groups must say of its M3 and M4, and of those that it lacks."""
    notes = list(filter(None, [group_split_sentence(report)]))
    lacking = [str(group.group) for group in report.groups if group.estimates.m4 is None]
    if lacking and report.options.is_split:
        which = "the groups" if len(lacking) == len(report.groups) else quoted_list(lacking)
        notes.append(f"There is no M4 for {which}: the split leaves no first sample or no follow-up.")
    return notes
