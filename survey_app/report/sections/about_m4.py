"""What M4 is, how the phases were made, and why M4 may be far from the species seen."""

import numpy as np

from survey_app.estimators.two_phase import Status
from survey_app.options import Options
from survey_app.phrases import as_one_name, counted, listed
from survey_app.report.model import Report
from survey_app.report.result import Result
from survey_app.report.sections.rounding import first_and_last, in_words, period, rough
from survey_app.report.sections.wording import MEANINGS, STATUS_NAMES, paragraph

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
        later = f"an unfinished follow-up of {estimates.m:,} gave a provisional {rough(estimates.m4)} (M4)"
    doubt = ", though its assumptions were not met" if _failures(result) else ""
    return f"{first}, and {later}{doubt}."


def explanation(result: Result) -> str:
    return "" if result.estimates.m4 is None else paragraph(MEANINGS["m4"], beside_the_species_seen(result))


def beside_the_species_seen(result: Result) -> str:
    seen = result.estimates.observed
    if result.has_fixed_size:
        return (
            f"With a follow-up of fixed size, as when a finished survey is split in two, M4 aims only at the {seen:,} "
            "species seen, and may land on either side. It shows how well part of the effort recovers the list, not "
            "how many species were missed."
        )
    if not is_below_seen(result.estimates.m4, seen):
        return ""
    why = "" if warning(result) else _why_low(result)
    return paragraph(f"Here M4 is below the {seen:,} species seen.", why, f"The true number is at least {seen:,}.")


def _why_low(result: Result) -> str:
    if result.is_unfinished:
        return "It runs low until the follow-up is finished."
    if result.estimates.m3 == result.estimates.observed:
        return "They came back sooner than their first counts suggested."
    return "It follows only the first sample's species, and that sample may be too small or unlike the rest."


def is_below_seen(estimate: float | None, observed: int) -> bool:
    """Compares the estimate as it is printed, so that 35.98, shown as 36.0, is not called less than 36."""
    return estimate is not None and float(rough(estimate).replace(",", "").replace("−", "-")) < observed


def status_name(result: Result) -> str:
    if result.options.no_phases:
        return "No phases"
    if result.has_fixed_size:
        return "Split afterwards" if result.survey.split_afterwards else "Fixed size"
    return STATUS_NAMES[result.status]


def status_sentence(result: Result) -> str:
    estimates, spread = result.estimates, result.spread_estimates
    if estimates.status is Status.TOO_SMALL:
        return f"This group has {result.survey.unsplit}."
    if result.options.no_phases:
        return "This is one survey, so it has no M3 or M4."
    if spread and spread.m4 is not None:
        return (
            f"M4 needs two phases. With {counted(spread.n, result.unit_noun)} spread through the survey as the "
            f"first sample (--spread-units {spread.n}), M3 is {spread.m3:,} and M4, which then aims at the species "
            f"seen, is {rough(spread.m4)}."
        )
    if estimates.status is Status.NO_FOLLOW_UP:
        return f"M3 is the {estimates.m3:,} species seen. M4 needs a follow-up that sees them again."
    if result.has_made_up_phases:
        return split_sentence(result)
    if estimates.status is Status.COMPLETE:
        return "Every species of the first sample was seen again."
    pending = estimates.pending
    have = "has" if len(pending) == 1 else "have"
    return (
        f"{len(pending):,} of the first sample's {estimates.m3:,} species {have} not been seen again: "
        f"{listed(pending, 4)}."
    )


def split_sentence(result: Result) -> str:
    return f"The first sample was {_first_sample(result)}, and the rest stood in for a follow-up."


def proposal_sentence(proposed: Result) -> str:
    """The status of a survey beside which the page shows M3 and M4 for a split of its own."""
    return f"The trial split takes {_first_sample(proposed)}."


def group_split_sentence(report: Report) -> str:
    """How the groups were split, where that is not as the whole survey was."""
    size = report.options.group_first
    if not size or all(group.estimates.m4 is None for group in report.groups):
        return ""
    return f"Each group's first sample was {counted(size, report.whole.noun)}, {_how_chosen(report.options, size)}."


def _first_sample(result: Result) -> str:
    n, m = result.estimates.n, result.estimates.m
    return f"{n:,} of the {counted(n + m, result.noun)}, {_how_chosen(result.options, n)}"


def _how_chosen(options: Options, size: int) -> str:
    if options.spread_units:
        return "spread evenly among them" if size > 1 else "from the middle"
    if options.start_with:
        return f"chosen by name ({listed(map(as_one_name, options.start_with))})"
    if options.split_date:
        return f"dated before {in_words(str(options.split_date))}"
    return "from the start"


def warning(result: Result) -> str:
    """Which of M4's assumptions failed, and what else puts it far from the species seen. Empty if nothing is amiss."""
    side, causes = _side(result), _failures(result)
    if not side:
        return paragraph("Treat M4 as rough.", *causes) if causes else ""
    if side == "below" and (result.is_unfinished or not causes):
        causes.insert(0, _why_low(result))
    elif not causes:
        species = result.estimates.species
        slowest = species.loc[species["contribution"].idxmax()]
        how = "was slow to come back" if slowest["s"] else "has not been seen again"
        causes = [f"{slowest['name']} {how}, and alone adds {rough(slowest['contribution'])}."]
    return paragraph(f"M4 is far {side} the {result.estimates.observed:,} species seen.", *causes)


def _failures(result: Result) -> list[str]:
    """A sentence on each failed assumption. After a split, M4 is only a check, so they matter only if it is far off."""
    if not (result.has_field_phases or _side(result)):
        return []
    sentences = []
    if change := _change(result):
        sentences.append(f"It assumes that both phases sample the same community, but {change}.")
    if result.is_clumped and not result.survey.by_units:
        sentences.append("It takes sightings to come one at a time, but these came in flocks or clumps.")
    return sentences


def _side(result: Result) -> str:
    """Where M4 is far off: "below", "above" or nothing. With a real follow-up, it should be above the species seen."""
    m4, observed = result.estimates.m4, result.estimates.observed
    if m4 is None:
        return ""
    if m4 * _FAR_OFF < observed:
        return "below"
    is_plausible = result.best is None or result.is_minimum or m4 <= result.best.high + 1
    return "above" if m4 > observed * _FAR_OFF and (result.has_made_up_phases or not is_plausible) else ""


def _change(result: Result) -> str:
    """How the phases differ. One day's first sample is too little for the test of drift, but its dates still tell."""
    first, later = result.survey.first.days, result.survey.follow_up.days
    is_long = first is not None and later is not None and np.nanmax(later) - np.nanmax(first) > _A_SEASON
    if is_long and (result.has_drifted or _side(result)):
        end = in_words(first_and_last(later)[-1])
        return f"the first sample is from {period(first)}, and the follow-up ran on until {end}"
    return "their mixes of species differ by more than chance" if result.drift and result.drift.found else ""
