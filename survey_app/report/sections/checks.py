"""The caveats on an answer, and what the tests of its assumptions found."""

from survey_app.estimators.diagnostics import SIGNIFICANT, Finding
from survey_app.estimators.drift import Drift
from survey_app.phrases import counted
from survey_app.report.panel import Panel
from survey_app.report.result import Result
from survey_app.report.sections import about_best_estimate
from survey_app.report.sections.about_m4 import is_below_seen
from survey_app.report.sections.rounding import percentages, rough
from survey_app.report.sections.wording import GAPS

TITLE = "Checks and caveats"
# Readers call a P value below this significant, so it cannot be reported as no sign at all.
_USUAL_LEVEL = 0.05
# P values are printed to three decimals.
_SMALLEST_P = 0.001


def checks_panel(result: Result) -> Panel:
    return Panel("checks", TITLE, "\n".join(sentences(result)))


def sentences(result: Result) -> list[str]:
    checks = [drift_sentence(result), clumping_sentence(result), *about_best_estimate.caveats(result)]
    checks += [m4_star_sentence(result), _by_units_sentence(result)]
    return list(filter(None, checks))


def findings(result: Result) -> list[str]:
    """What was found that bears on the figures shown, in a word or two each."""
    problems = []
    if result.has_drifted and _compares_times(result):
        problems.append("the phases differ" if result.has_field_phases else "species changed over time")
    elif result.has_drifted:
        problems.append("the first sample is not typical")
    if result.suffers_from_clumping:
        problems.append("clumped")
    return problems


def _drift_test(result: Result) -> Drift | None:
    """The test to report: that of the survey's halves, unless only the phases' test found something."""
    if result.drift and result.drift.found and not (result.drift_in_time and result.drift_in_time.found):
        return result.drift
    return result.drift_in_time or result.drift


def _compares_times(result: Result) -> bool:
    """Whether the two parts that the drift test compared really came one after the other."""
    if result.has_field_phases or _drift_test(result) is result.drift_in_time:
        return True
    return result.is_in_time_order and not (result.options.spread_units or result.options.start_with)


def _p_value(test: Finding) -> str:
    return f"P ≤ {_SMALLEST_P}" if test.p_value <= _SMALLEST_P else f"P = {test.p_value:.3f}"


def _nothing_found(what: str, facts: str, test: Finding) -> str:
    if test.p_value < _USUAL_LEVEL:
        return f"A weak sign of {what}: {facts}. That is too weak for a warning, which needs P below {SIGNIFICANT}."
    return f"No sign of {what}: {facts}."


def m4_star_sentence(result: Result) -> str | None:
    estimates = result.estimates
    if estimates.m4 is None or result.options.spread_units:
        return None
    if estimates.m4_star is None:
        return None if result.has_fixed_size else f"There is no M4*. {GAPS[estimates.gaps['m4_star']]}"
    if result.has_fixed_size:
        return f"Had the follow-up stopped when every species was back, M4* would be {rough(estimates.m4_star)}."
    sentences = [
        f"M4 runs a little low when the follow-up stops at the last re-sighting. M4* corrects that, and is "
        f"{rough(estimates.m4_star)} here. It is too noisy for one site, but is the figure to average over many, if "
        f"{result.noun}s are independent."
    ]
    # The formula for the standard error is cut off at 0, which must not read as certainty.
    if estimates.m4_star_se:
        sentences.append(
            f"Its standard error is {rough(estimates.m4_star_se)}, but twice that does not make a 95% range."
        )
    if is_below_seen(estimates.m4_star, estimates.observed):
        sentences.append(
            "It is below the species seen, which is common: raising its low results would bias an average."
        )
    if estimates.completed_at is None:
        sentences.append("It assumes that the follow-up stopped at the last re-sighting.")
    elif estimates.completed_at < estimates.m:
        took = counted(estimates.completed_at, result.noun)
        sentences.append(f"It uses the {took} that brought every species back; M4 uses all {estimates.m:,}.")
    return " ".join(sentences)


def _by_units_sentence(result: Result) -> str | None:
    other = result.estimates_by_units
    if other is None or other.m4 is None:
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
    observed, expected = percentages(test.observed, test.expected)
    facts = f"{observed} of sightings repeat the species before"
    if test.by_units:
        facts = f"two sightings from one {result.unit_noun} are the same species {observed} of the time"
    facts += f", against {expected} by chance ({_p_value(test)})"
    if not test.found:
        return _nothing_found("clumping", facts, test)
    text = f"Sightings are clumped: {facts}. Figures by sightings then run low, and their ranges are too sure."
    if result.best and result.best.fit.by_flocks:
        text += " The best estimate counts each flock once."
        if result.estimates.m4 is not None and result.survey.pooled.counts.max() > 1:
            text += " M4 does so if you count each row once (--each-row-once)."
    elif result.best and result.best.fit.by_units:
        text += f" Figures by {result.unit_noun}s allow for it."
    return text


def drift_sentence(result: Result) -> str | None:
    if (test := _drift_test(result)) is None:
        return None
    parts = f"the earlier and the later {result.unit_noun}s" if test is result.drift_in_time else "the two phases"
    if test.powerless:
        return f"There is too little to tell whether {parts} sample one community."
    observed, expected = percentages(test.observed, test.expected)
    facts = f"{parts} differ in make-up by {observed}, against about {expected} by chance ({_p_value(test)})"
    if not test.found:
        return _nothing_found("change over time" if _compares_times(result) else "a difference", facts, test)
    if not _compares_times(result):
        cause = "The first sample is not typical of the rest"
    elif test.by_units or result.survey.pooled.ordered:
        cause = "The community changed over time"
    else:
        cause = "The community changed, or sightings are clumped"
    sentences = [f"{cause}: {facts}."]
    spread_over_the_change = result.options.spread_units and test is result.drift_in_time
    if result.estimates.m4 is not None and not spread_over_the_change:
        sentences.append("M4 assumes one community, so treat it as rough.")
    return " ".join([*sentences, "The best estimate is for the whole survey, not for any one time or place in it."])
