"""The Results of a paper, in the past tense."""

import math

import numpy as np

from survey_app.estimators.classical import classical_estimates
from survey_app.estimators.diagnostics import SIGNIFICANT
from survey_app.estimators.two_phase import Status
from survey_app.phrases import counted, listed
from survey_app.report.model import Report
from survey_app.report.result import Result
from survey_app.report.sections import about_best_estimate, about_m4, answer, m4_assumptions, more_effort
from survey_app.report.sections.paper import comparison_text
from survey_app.report.sections.paper.methods_text import has_indices
from survey_app.report.sections.paper.passage import Passage
from survey_app.report.sections.rounding import rough, span

# Three names say what kind of community it was, and still make a short sentence.
_COMMONEST = 3


def results_passages(report: Report) -> list[Passage]:
    result = report.whole
    sentences_by_topic = {
        "recorded": _recorded(report),
        "richness": _richness(result),
        "prediction": _prediction(result),
        "phases": _phases(report),
        "diversity": [*_diversity(result), *_tests(result)],
        "comparison": list(filter(None, comparison_text.results_sentences(report))) if report.groups else [],
    }
    return [Passage(topic, sentences) for topic, sentences in sentences_by_topic.items() if sentences]


def _recorded(report: Report) -> list[str]:
    result = report.whole
    survey, observed = result.survey, result.estimates.observed
    if not observed:
        return ["We recorded no species."]
    recorded = "With all groups pooled, we recorded" if report.groups else "We recorded"
    units = survey.pooled_incidence.units if survey.pooled_incidence else 0
    within = f" in {answer.effort(result)}" if units > 1 else ""
    sightings = f"{counted(survey.pooled.size, 'sighting')} of " if survey.counted else ""
    return [f"{recorded} {sightings}{observed:,} species{within}.", *commonest_sentences(result), *_rarest(result)]


def commonest_sentences(result: Result) -> list[str]:
    """On the commonest species. One that ties with a species that goes unnamed is not named either."""
    survey = result.survey
    totals = survey.pooled.totals
    if result.estimates.observed <= _COMMONEST:
        return []
    order = np.argsort(-totals, kind="stable")
    top = [i for i in order[:_COMMONEST] if totals[i] > totals[order[_COMMONEST]]]
    if not top:
        return []
    noun = "sighting" if survey.counted else "presence record"
    first, *others = top
    names = [f"{survey.names[first]} ({counted(int(totals[first]), noun)})"]
    names += [f"{survey.names[i]} ({totals[i]:,})" for i in others]
    return [f"The most often recorded {'were' if others else 'was'} {listed(names)}."]


def _rarest(result: Result) -> list[str]:
    incidence = result.survey.pooled_incidence
    if incidence and incidence.units > 1:
        rare, how = int((incidence.counts == 1).sum()), f"found in only one {result.unit_noun}"
    elif result.survey.counted:
        rare, how = int((result.survey.pooled.totals == 1).sum()), "seen only once"
    else:
        return []
    if not rare:
        return [f"No species was {how}."]
    return [f"Of the species, {rare:,} {'was' if rare == 1 else 'were'} {how}."]


def _richness(result: Result) -> list[str]:
    best, shown = result.best, about_best_estimate.figures(result)
    if best is None or shown is None:
        return ["One list could not show how many species were missed, so the species seen are a minimum."]
    if result.is_census:
        return [f"No {result.unit_noun} of the place was left out, so that was its whole list by this method."]
    estimate, low, high = shown
    if result.is_minimum:
        sentences = [
            f"We estimated that there were at least {low:,} species.",
            f"No closer figure could be given, because {about_best_estimate.fault(result)}.",
        ]
    elif result.is_far_from_complete:
        sentences = [
            f"The list was far from complete: the best estimate was at least {low:,} species, and very roughly "
            f"{estimate:,} (95% range {span(low, high)})."
        ]
    elif high == result.estimates.observed:
        sentences = [
            f"The best estimate was the {estimate:,} species seen, with no sign that more sampling would add any."
        ]
    else:
        sentences = [f"The best estimate was {estimate:,} species (95% range {span(low, high)})."]
    interval = f" (95% interval {limits})" if (limits := chao_limits(result)) else ""
    sentences.append(f"{about_best_estimate.chao_name(result)} was {rough(best.lower_bound)}{interval}.")
    if round(best.lower_bound) > best.estimate:
        sentences.append(
            "It is a lower bound only on average, and is unsteady when few species are found once or twice."
        )
    return sentences


def chao_limits(result: Result) -> str:
    """The 95% interval of the lower bound under the best estimate. Empty where it has none, as in a bounded place."""
    if result.best is None or result.best.extent:
        return ""
    fit = result.best.fit
    estimates = classical_estimates(fit.counts, fit.size if fit.by_units else None)
    row = estimates.loc[about_best_estimate.chao_name(result).lower()]
    return "" if row["note"] else f"{rough(row['low'])} to {rough(row['high'])}"


def _prediction(result: Result) -> list[str]:
    if (added := more_effort.added_species(result)) is None:
        return []
    effort = counted(result.more, f"more {result.effort_noun}")
    estimate, low, high = added
    if estimate:
        sentences = [f"We predicted that {effort} would add about {estimate:,} species (95% range {span(low, high)})."]
    else:
        at_most = f" (at most {high:,})" if high else ""
        sentences = [f"We predicted that {effort} would add no species{at_most}."]
    return [*sentences, *more_effort.doubts_on_prediction(result)]


def _phases(report: Report) -> list[str]:
    result = report.whole
    estimates = result.estimates
    if estimates.m4 is None:
        return []
    again = "all" if estimates.status is Status.COMPLETE else f"{estimates.m3 - len(estimates.pending):,}"
    sentences = [
        f"The first sample held {estimates.m3:,} species (M3), and M4 was {rough(estimates.m4)}.",
        f"The follow-up saw {again} of those species again.",
    ]
    if result.has_made_up_phases:
        sentences.append(
            f"M4 here shows how well part of the effort recovered the {estimates.observed:,} species seen."
        )
    elif result.is_unfinished:
        sentences.append("It was unfinished, so M4 is provisional and runs low.")
    elif about_m4.is_below_seen(estimates.m4, estimates.observed) and not result.has_fixed_size:
        sentences.append(
            f"M4 fell below the {estimates.observed:,} species seen, which are a minimum for the true number."
        )
    if failures := m4_assumptions.failures(result):
        sentences += ["M4 should be taken as rough.", *failures]
    if estimates.m4_star is not None and not result.has_fixed_size:
        error = f" (SE {rough(estimates.m4_star_se)})" if estimates.m4_star_se else ""
        sentences.append(f"M4* was {rough(estimates.m4_star)}{error}.")
    if report.mean_m4_star:
        mean, se, groups = report.mean_m4_star
        sentences.append(f"The mean of M4* over the {groups} groups that had one was {rough(mean)} (SE {rough(se)}).")
    return sentences


def _diversity(result: Result) -> list[str]:
    basis = result.basis()
    if basis is None or not has_indices(result):
        return []
    indices = basis.indices
    coverage = math.floor(basis.coverage * 1e4) / 1e4  # rounded down, so that only a full one reads as 1
    return [
        f"Sample coverage was {coverage:.4f}.",
        f"Shannon's index was {indices['shannon']:.2f}, or {indices['shannon_estimated']:.2f} allowing for "
        "unseen species.",
        f"Simpson's index was {indices['simpson']:.3f} and Pielou's evenness {indices['pielou']:.2f}.",
    ]


def _tests(result: Result) -> list[str]:
    sentences = []
    if result.is_clumped:
        sentences.append(
            f"The sightings were clumped (P < {SIGNIFICANT}), so figures that rest on sightings make the survey look "
            "more complete than it was."
        )
    elif result.clumping:
        sentences.append(f"Clumping was not significant (P = {result.clumping.p_value:.3f}).")
    for test, parts in ((result.drift, "two phases"), (result.drift_in_time, "two halves of the survey")):
        if test is None:
            continue
        if test.found:
            sentences.append(f"The {parts} differed in composition (P < {SIGNIFICANT}).")
        elif test.powerless:
            sentences.append(f"There were too few data to tell whether the {parts} differed in composition.")
        else:
            sentences.append(f"The {parts} did not differ significantly in composition (P = {test.p_value:.3f}).")
    return sentences
