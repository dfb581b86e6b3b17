"""The caveats on an answer, and what the tests of its assumptions found."""

from survey_app.estimators.diagnostics import Finding
from survey_app.phrases import counted, listed
from survey_app.report.panel import Panel
from survey_app.report.result import Result
from survey_app.report.sections.rounding import rough
from survey_app.report.sections.wording import GAPS, NAMES

TITLE = "Checks and caveats"


def checks_panel(result: Result) -> Panel:
    return Panel("checks", TITLE, "\n".join(sentences(result)))


def sentences(result: Result) -> list[str]:
    said = (drift_sentence, clumping_sentence, basis_sentence, caveat, m4_star_sentence, _by_units_sentence)
    return list(filter(None, (sentence(result) for sentence in said)))


def findings(result: Result) -> list[str]:
    """What was found that bears on the figures shown, in a word or two each."""
    units, drift = result.survey.all_units, "the phases differ"
    if result.survey.split_afterwards or result.drift_in_time:  # the user may never have thought of phases
        drift = f"uneven {units.noun}s" if units and not units.ordered else "species changed over time"
    return [drift] * result.has_drifted + ["clumped"] * result.suffers_from_clumping


def _p(test: Finding) -> str:
    return "P ≤ 0.001" if test.p_value <= 0.001 else f"P = {test.p_value:.3f}"


def basis_sentence(result: Result) -> str | None:
    if result.outlook is None:
        return None
    rests = f"how many {result.unit_noun}s hold each species, so flocks and patches within one do not mislead it"
    if not result.outlook.by_units:
        rests = "the counts, and takes the sightings as independent. Many plots or visits would be a safer basis"
    return f"The best estimate rests on {rests}. It cannot allow for species that your methods never record."


def caveat(result: Result) -> str | None:
    """Why an estimate may be less than the species seen, or more than the range allows."""
    found = result.estimates
    values = {NAMES[key]: getattr(found, key) for key in ("m4", "m4_star")}
    if low := [name for name, value in values.items() if value is not None and value < found.observed - 1e-9]:
        return (
            f"{listed(low)} {'is' if len(low) == 1 else 'are'} below the {found.observed:,} species actually seen. "
            "That is common, and no error: the method follows only the first sample's species, and raising low "
            f"results would bias it. The true number is at least {found.observed:,}."
        )
    if found.m4 is not None and result.best and found.m4 > result.best[2] + 1:
        return "M4 is above the best estimate's range. One species that is slow to return can lift it that far."
    return None


def m4_star_sentence(result: Result) -> str | None:
    found = result.estimates
    if found.m4 is None:
        return None
    if found.m4_star is None:
        return None if result.has_fixed_size else f"There is no M4*. {GAPS[found.gaps['m4_star']]}"
    if result.has_fixed_size:
        return f"Had the follow-up stopped when every species was back, M4* would be {rough(found.m4_star)}."
    use = "M4* is the figure to average over sites or years, because its errors cancel."
    if found.completed_at is None:
        return f"{use} It assumes that the follow-up stopped at the last re-sighting."
    if found.completed_at < found.m:
        took = counted(found.completed_at, result.noun)
        return f"{use} It uses the {took} that brought every species back; M4 uses all {found.m:,}."
    return use


def _by_units_sentence(result: Result) -> str | None:
    other = result.by_units
    if result.estimates.m4 is None or other is None or other.m4 is None:
        return None
    return f"Counted in {result.unit_noun}s (--by-units), M3 is {other.m3:,} and M4 is {rough(other.m4)}."


def clumping_sentence(result: Result) -> str | None:
    test = result.clumping
    if not result.survey.counted:
        return None
    if test is None:
        known = result.survey.pooled.ordered or result.survey.units
        why = "there are too few repeats" if known else "it needs the order of sightings, or sample units"
        return f"Clumping was not tested, because {why}. M4 and Chao1 by sightings assume that there is none."
    facts = (
        f"two sightings from one {result.unit_noun} are the same species {test.observed:.0%} of the time"
        if test.by_units
        else f"{test.observed:.0%} of sightings repeat the species before"
    ) + f", against {test.expected:.0%} by chance ({_p(test)})"
    if not test.found:
        return f"No sign of clumping: {facts}."
    if not result.suffers_from_clumping:
        return f"Sightings are clumped: {facts}. Chao1 then runs low, but figures by {result.unit_noun}s allow for it."
    remedy = " Counting each row once (--each-row-once) may remove it." * bool(
        result.survey.pooled.ordered and result.survey.pooled.counts.max() > 1
    )
    if result.survey.units and result.survey.units.size > 1:
        remedy = f" Figures by {result.unit_noun}s allow for it."
    return f"Sightings are clumped: {facts}. Figures by sightings then run low, and their ranges are too sure.{remedy}"


def drift_sentence(result: Result) -> str | None:
    test, parts = result.drift, "the two phases"
    if result.drift_in_time:
        test, parts = result.drift_in_time, f"the earlier and the later {result.unit_noun}s"
    if test is None:
        return None
    if test.powerless:
        return f"There is too little to tell whether {parts} sample one community."
    facts = (
        f"{parts} differ in make-up by {test.observed:.0%}, against about {test.expected:.0%} by chance ({_p(test)})"
    )
    if not test.found:
        return f"No sign of drift: {facts}."
    units = result.survey.all_units
    cause = "The community changed over time"
    if not test.by_units and not result.survey.pooled.ordered:
        cause = "The community changed, or sightings are clumped"
    elif test.by_units and units and not units.ordered and result.survey.split_afterwards:
        cause = f"The first {result.unit_noun}s are not typical of the rest"
    m4 = "M4 assumes one community, so treat it as rough. " * (result.estimates.m4 is not None)
    return f"{cause}: {facts}. {m4}The best estimate is for the whole survey, not for any one time or place in it."
