"""The Results of a paper, in the past tense."""

import math

import numpy as np

from survey_app.estimators.two_phase import Status
from survey_app.phrases import as_one_name, counted, listed
from survey_app.report.model import Report
from survey_app.report.result import Result
from survey_app.report.sections import about_best_estimate, about_m4, answer, more_effort
from survey_app.report.sections.paper import comparison_text
from survey_app.report.sections.paper.methods_text import has_indices
from survey_app.report.sections.paper.passage import Passage
from survey_app.report.sections.rounding import rough, span

# Three names say what kind of community it was, and still make a short sentence.
_COMMONEST = 3
# The species that were found just once are named if there are no more than this.
_RAREST = 5


def results_passages(report: Report) -> list[Passage]:
    result = report.whole
    seen = result.species_counted(result.estimates.observed)
    sentences_by_topic = {
        "recorded": _recorded(report),
        "richness": [f"The list held {seen}.", about_best_estimate.sentence(result, past=True)],
        "prediction": _prediction(result),
        "phases": _phases(report),
        "diversity": _diversity(result),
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
    total = f"{recorded} {sightings}{result.species_counted(observed)}{within}."
    return [total, *commonest_sentences(result), *_in_each_unit(result), *_rarest(result)]


def _in_each_unit(result: Result) -> list[str]:
    units = result.survey.all_units
    if units is None or units.size < 2:
        return []
    richness = np.bincount(units.unit, minlength=units.size)
    if richness.min() == richness.max():
        sentences = [f"Each {units.noun} had {result.species_counted(int(richness[0]))}."]
    else:
        spread = f"{span(int(richness.min()), int(richness.max()))} {result.species_word}"
        sentences = [f"Single {units.noun}s had {spread} (mean {richness.mean():,.1f})."]
    if everywhere := int((units.totals == units.size).sum()):
        sentences.append(f"We found {result.species_counted(everywhere)} in every {units.noun}.")
    return sentences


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
        is_rare, how = incidence.counts == 1, f"found in only one {result.unit_noun}"
    elif result.survey.counted:
        is_rare, how = result.survey.pooled.totals == 1, "seen only once"
    else:
        return []
    if not (rare := int(is_rare.sum())):
        return [f"None was {how}."]
    names = [result.survey.names[i] for i in np.flatnonzero(is_rare)] if rare <= _RAREST else []
    which = f": {listed(map(as_one_name, names), _RAREST)}" if names else ""
    return [f"Of all the {result.species_word}, {rare:,} {'was' if rare == 1 else 'were'} {how}{which}."]


def _prediction(result: Result) -> list[str]:
    if (added := more_effort.added_species(result)) is None:
        return []
    effort = counted(result.more, f"more {result.effort_noun}")
    estimate, low, high = added
    if estimate:
        new = result.species_counted(estimate)
        sentences = [f"We predicted that {effort} would add about {new} (95% range {span(low, high)})."]
    else:
        at_most = f" (at most {high:,})" if high else ""
        sentences = [f"We predicted that {effort} would add no {result.species_word}{at_most}."]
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
    if failures := about_m4.failures(result):
        sentences += ["M4 should be taken as rough.", *failures]
    return sentences


def _diversity(result: Result) -> list[str]:
    basis = result.basis()
    if basis is None or not has_indices(result):
        return []
    indices = basis.indices
    sentences = [
        f"Shannon's index was {indices['shannon']:.2f}, or {indices['shannon_estimated']:.2f} allowing for "
        "unseen species.",
        f"Simpson's index was {indices['simpson']:.3f} and Pielou's evenness {indices['pielou']:.2f}.",
    ]
    if result.best_basis:
        coverage = math.floor(result.best_basis.coverage * 1e3) / 1e3  # rounded down, so that only a full one is 100%
        sentences.append(f"Sample coverage was {coverage:.1%}.")
    return sentences
