"""What M4 is, how far the follow-up has got, and why M4 may be less than the species seen."""

from survey_app.estimators.two_phase import Status
from survey_app.phrases import counted, listed
from survey_app.report.result import Result
from survey_app.report.sections import m4_assumptions
from survey_app.report.sections.rounding import rough
from survey_app.report.sections.wording import STATUS_NAMES


def sentence(result: Result) -> str:
    """M3 and M4, for the text to quote."""
    estimates = result.estimates
    assert estimates.m4 is not None
    first = f"A first sample of {counted(estimates.n, result.noun)} held {estimates.m3:,} species (M3)"
    later = f"a follow-up of {estimates.m:,} gave a corrected richness of {rough(estimates.m4)} (M4)"
    if result.is_unfinished:
        later = f"an unfinished follow-up of {estimates.m:,} gives a provisional {rough(estimates.m4)} (M4)"
    doubt = ", though its assumptions were not met" if m4_assumptions.failures(result) else ""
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
        why = "" if m4_assumptions.warning(result) else f", because {_why_low(result)}"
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
