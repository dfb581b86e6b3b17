"""The top of the page and of every export: a few figures, and one sentence to quote."""

from dataclasses import dataclass

from survey_app.estimators.two_phase import Status
from survey_app.phrases import counted, listed
from survey_app.report.result import Result
from survey_app.report.sections.more_effort import added_species
from survey_app.report.sections.rounding import rough, rounded, span
from survey_app.report.sections.wording import MEANINGS, STATUS_NAMES

ADVICE = "To quote"
# Past this ratio, the M4 on show is not near the species seen.
_FAR_OFF = 1.3
# Past this many times the species seen, the best estimate owes more to its model than to the survey.
_MOSTLY_UNSEEN = 2


@dataclass(frozen=True)
class Headline:
    """One figure at the top: its `value` as shown, its `number` in full, and a line or two under it."""

    key: str
    label: str
    value: str
    number: float
    detail: str

    @property
    def meaning(self) -> str:
        return MEANINGS[self.key]


def headlines(result: Result) -> list[Headline]:
    """With two phases M3 and M4 lead. With one, what more effort would find takes their place."""
    found = result.estimates
    seen = Headline("observed", "Species seen", f"{found.observed:,}", found.observed, f"In {effort(result)}")
    if found.m4 is None:
        return [seen, *_best(result), *_more(result)]
    first = f"In the first {counted(found.n, result.noun).removeprefix('1 ')}"
    m3 = Headline("m3", "M3, naive richness", f"{found.m3:,}", found.m3, first)
    return [
        m3,
        Headline("m4", "M4, corrected richness", rough(found.m4), found.m4, _under_m4(result)),
        seen,
        *_best(result),
    ]


def effort(result: Result) -> str:
    survey = result.survey
    if survey.pooled_incidence and survey.pooled_incidence.units > 1:
        return counted(survey.pooled_incidence.units, result.unit_noun)
    return counted(survey.pooled.size, "sighting") if survey.counted else "one list"


def _under_m4(result: Result) -> str:
    found = result.estimates
    if result.is_unfinished:
        return "Provisional: it runs low while species are pending"
    later = f"With a follow-up of {counted(found.m, result.noun)}"
    if found.m4_star is None or result.has_fixed_size:
        return later
    # The formula for the standard error is cut off at 0, which must not read as certainty.
    error = f" (SE {rough(found.m4_star_se)})" if found.m4_star_se else ""
    return f"{later}\nM4*, right on average: {rough(found.m4_star)}{error}"


def best_estimate(result: Result) -> tuple[int, int, int] | None:
    """With its 95% range, rounded."""
    return result.best and rounded(result.best, result.estimates.observed)


def _best(result: Result) -> list[Headline]:
    if not (result.best and (shown := best_estimate(result))):
        return []
    detail = f"95% range {span(*shown[1:])}" if shown[1] < shown[2] else "No species was rare"
    if result.best[0] > _MOSTLY_UNSEEN * result.estimates.observed:
        detail += "\nVery rough: most are unseen"
    return [Headline("best", "Best estimate", f"{shown[0]:,}", result.best[0], detail)]


def _more(result: Result) -> list[Headline]:
    if not (result.prediction and (added := added_species(result))):
        return []
    label = f"With {counted(result.more, 'more ' + result.effort_noun)}"
    number = result.prediction[0] - result.estimates.observed
    detail = f"95% range {span(*added[1:])}" if added[2] else "No new species expected"
    return [Headline("more", label, f"+{added[0]:,}", number, detail)]


def advice(result: Result) -> str:
    """What the user could paste into a report. It holds no number below the species seen."""
    observed, best = result.estimates.observed, best_estimate(result)
    if not observed:
        return "We recorded no species."
    seen = f"{'So far we have' if result.is_unfinished else 'We'} recorded {observed:,} species"
    scope = "in these places and seasons by these methods"
    if best is None:
        return f"{seen}, which is a minimum: one list cannot show how many were missed."
    if best[2] == observed:
        return f"{seen} in {effort(result)}, with no sign that more could be found {scope}."
    total = f"{best[0]:,} (95% range {span(*best[1:])})"
    return f"{seen} in {effort(result)}, and estimate that {total} could be found {scope}."


def status_name(result: Result) -> str:
    if result.has_fixed_size:
        return "Split afterwards" if result.survey.split_afterwards else "Fixed size"
    return STATUS_NAMES[result.status]


def status_sentence(result: Result) -> str:
    found = result.estimates
    if found.status is Status.TOO_SMALL:
        return f"This group has {result.survey.unsplit}."
    if found.status is Status.NO_FOLLOW_UP:
        if (split := result.by_units) and split.m4 is not None:
            return (
                f"M4 needs two phases. With the first {counted(split.n, result.unit_noun)} as the first sample "
                f"(--first-units {split.n}), M3 is {split.m3:,} and M4 is {rough(split.m4)}."
            )
        return f"M3 is the {found.m3:,} species seen. M4 needs a follow-up that sees them again."
    if result.has_fixed_size:
        aim = "With a follow-up of set size, M4 aims at the species seen, not those missed."
        close = found.m4 is None or 1 / _FAR_OFF < found.m4 / found.observed < _FAR_OFF
        return aim if close else f"{aim} Here it is far off: the first sample is small, or unlike the rest."
    if found.status is Status.INCOMPLETE:
        have = "has" if len(found.pending) == 1 else "have"
        return (
            f"{len(found.pending):,} of the first sample's {found.m3:,} species {have} not been seen again: "
            f"{listed(found.pending, 4)}."
        )
    return "Every species of the first sample was seen again."
