"""The caveats on an answer, and what the tests of its assumptions found."""

from survey_app.estimators.diagnostics import SIGNIFICANT, Finding
from survey_app.estimators.drift import Drift
from survey_app.phrases import counted
from survey_app.report.panel import Panel
from survey_app.report.result import Result
from survey_app.report.sections import about_best_estimate
from survey_app.report.sections.about_m4 import is_below_seen
from survey_app.report.sections.rounding import rough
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
    checks.append(m4_star_sentence(result))
    if (other := result.estimates_by_units) and other.m4 is not None:
        checks.append(f"Counted in {result.unit_noun}s (--by-units), M3 is {other.m3:,} and M4 is {rough(other.m4)}.")
    return list(filter(None, checks))


def findings(result: Result) -> list[str]:
    """What was found that bears on the figures shown, in a word or two each."""
    problems = []
    if result.has_drifted:
        problems.append("the phases differ" if _drift_test(result) is result.drift else "species changed over time")
    m4_counts_sightings = result.estimates.m4 is not None and not result.survey.by_units
    if result.is_clumped and (m4_counts_sightings or not result.best or result.best.basis == "sightings"):
        problems.append("clumped")
    return problems


def _drift_test(result: Result) -> Drift | None:
    """The test to report: that of the survey's halves, unless only the phases' test found something."""
    if result.drift and result.drift.found and not (result.drift_in_time and result.drift_in_time.found):
        return result.drift
    return result.drift_in_time or result.drift


def _finding(test: Finding, what: str, facts: str) -> str:
    """What a test found, and its figures. They have a decimal so that close or small shares can be told apart."""
    p_value = f"P ≤ {_SMALLEST_P}" if test.p_value <= _SMALLEST_P else f"P = {test.p_value:.3f}"
    facts = f"{facts}, against {test.expected:.1%} by chance ({p_value})"
    if test.found:
        return f"A clear sign of {what}: {facts}."
    if test.p_value < _USUAL_LEVEL:
        return f"A weak sign of {what}: {facts}. That is too weak for a warning, which needs P below {SIGNIFICANT}."
    return f"No sign of {what}: {facts}."


def clumping_sentence(result: Result) -> str:
    test = result.clumping
    if not result.survey.counted:
        return ""
    if test is None:
        return (
            "Clumping was not tested: that needs enough sightings, in order or in sample units. M4 and Chao1 by "
            "sightings assume that there is none."
        )
    facts = f"{test.observed:.1%} of sightings repeat the species before"
    if test.by_units:
        facts = f"two sightings from one {result.unit_noun} are the same species {test.observed:.1%} of the time"
    elif result.survey.pooled.counts.max() > 1:
        facts += ", where a count of three is three in a row"
    text = _finding(test, "clumping", facts)
    if test.found:
        text += " Figures by sightings then run low, and their ranges are too sure."
        if result.best and result.best.fit.by_flocks and result.survey.pooled.counts.max() > 1:
            text += " To take each flock as one sighting, count each row once (--each-row-once)."
    return text


def drift_sentence(result: Result) -> str:
    if (test := _drift_test(result)) is None:
        return ""
    parts = "the two phases" if test is result.drift else f"the earlier and the later {result.unit_noun}s"
    if test.powerless:
        return f"There is too little to tell whether {parts} sample one community."
    what = "a difference" if test is result.drift else "change over time"
    text = _finding(test, what, f"{parts} differ in make-up by {test.observed:.1%}")
    if not test.found:
        return text
    if not (test.by_units or result.survey.pooled.ordered):
        text += " Flocks alone could cause that."
    elif test is not result.drift and result.unit_noun not in ("day", "night"):
        text += " Different places, surveyed in turn, would show the same."
    # A first sample that is spread through the survey has its share of any change over time.
    if result.estimates.m4 is not None and (test is result.drift or not result.options.spread_units):
        text += " M4 assumes one community, so treat it as rough."
    return f"{text} The best estimate is for the whole survey, not for any one time or place in it."


def m4_star_sentence(result: Result) -> str:
    estimates = result.estimates
    if estimates.m4_star is None or result.options.spread_units:
        is_wanted = result.has_field_phases and not result.has_fixed_size
        return f"There is no M4*. {GAPS[estimates.gaps['m4_star']]}" if is_wanted else ""
    text = (
        f"M4 runs a little low when the follow-up stops at the last re-sighting. M4* corrects that, and is "
        f"{rough(estimates.m4_star)} here. It is too noisy for one site, but is the figure to average over many, if "
        f"{result.noun}s are independent."
    )
    # The formula for the standard error is cut off at 0, which must not read as certainty.
    if estimates.m4_star_se:
        text += f" Its standard error is {rough(estimates.m4_star_se)}, but twice that does not make a 95% range."
    if is_below_seen(estimates.m4_star, estimates.observed):
        text += " It is below the species seen, which is common: raising its low results would bias an average."
    if estimates.completed_at is None:
        text += " It assumes that the follow-up stopped at the last re-sighting."
    elif estimates.completed_at < estimates.m:
        took = counted(estimates.completed_at, result.noun)
        text += f" It uses the {took} that brought every species back; M4 uses all {estimates.m:,}."
    return text
