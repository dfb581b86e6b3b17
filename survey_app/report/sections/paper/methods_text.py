"""The Methods of a paper: the design, and what was done with the records. It gives no result."""

from survey_app.estimators.abundance import RARE
from survey_app.phrases import as_one_name, counted, listed
from survey_app.report.model import Report
from survey_app.report.result import Result
from survey_app.report.sections import about_best_estimate, name_review
from survey_app.report.sections.about_m4 import group_split_sentence
from survey_app.report.sections.dates import in_words
from survey_app.report.sections.paper import comparison_text
from survey_app.report.sections.paper.bibliography import SOFTWARE
from survey_app.report.sections.paper.design_text import design_sentences, selection_sentences
from survey_app.report.sections.paper.passage import Passage
from survey_app.resources import VERSION


def methods_passages(report: Report) -> list[Passage]:
    result = report.whole
    sentences_by_topic = {
        "design": design_sentences(report),
        "selection": [*selection_sentences(report), *name_review.methods_sentences(report)],
        "richness": _richness(result),
        "prediction": _prediction(result),
        "phases": _phases(report),
        "diversity": _diversity(result),
        "curves": _curves(result),
    }
    passages = [Passage(topic, sentences) for topic, sentences in sentences_by_topic.items() if sentences]
    passages += comparison_text.methods_passages(report)
    return [*passages, Passage("software", [f"Calculations used survey-app, version {VERSION} ({SOFTWARE})."])]


def _richness(result: Result) -> list[str]:
    best, noun = result.best, result.unit_noun
    if best is None:
        return []
    if result.is_census:
        return [f"Every {noun} of the place was surveyed, so no species were added by estimation."]
    counted_as = {"units": f"{noun}s", "flocks": "flocks or clusters", "sightings": "sightings"}[best.basis]
    source = "Chao 1987" if best.fit.by_units else "Chao 1984"
    if best.extent:
        source = "for sampling without replacement; Chao and Lin 2012"
    sentences = [
        f"We estimated the number of {result.species_word} that {about_best_estimate.aim(result)} would find (the best "
        "estimate) with a Bayesian mixed-Poisson model.",
        "In it, each species is met at its own rate, and the rates follow a gamma distribution (Fisher et al. 1943).",
        f"As in Chao and Bunge (2002), it was fitted only to the rarer species, here those recorded in {RARE} or "
        f"fewer {counted_as}.",
        "Distributions from very uneven to even were weighted by their fit, and together gave the number of species "
        "missed and its 95% range.",
        "The model is the software's own, and assumes a lowest rate for the rarest species, which matters most where "
        "many were missed.",
        f"The standard estimator {about_best_estimate.chao_name(result)} ({source}) was calculated from the same data.",
    ]
    if result.species_word != "species":
        sentences.append("The list is not of species alone, so here and below each taxon stands for one species.")
    if result.more_sites:
        sentences.append(
            f"For the species that more {result.site_noun}s would add, the model was fitted to the number of "
            f"{result.site_noun}s that held each."
        )
    return sentences


def _prediction(result: Result) -> list[str]:
    if not result.more or result.prediction_fit is None:
        return []
    later = ", allowing for change over time" if result.prediction_fit.ordered else ""
    return [
        f"The species that further {result.effort_noun}s would add were predicted from the same model (after Efron and "
        f"Thisted 1976){later}."
    ]


def _phases(report: Report) -> list[str]:
    result = report.whole
    estimates = result.estimates
    if estimates.m4 is None:
        return []
    in_units = f", with {result.noun}s in place of sightings" if estimates.by_units else ""
    sentences = [
        _split(result),
        "The number of species in the first sample (M3) was corrected with the order-free estimator M4 of "
        f"Montgomery-Smith and Schürmann (2014){in_units}.",
    ]
    if result.has_fixed_size:
        sentences.append("With a follow-up of set size, M4 aims at the species seen, not those missed.")
    if report.groups and (by_group := group_split_sentence(report)):
        sentences.append(by_group)
    return sentences


def _split(result: Result) -> str:
    options = result.options
    first, later = counted(result.estimates.n, result.noun), counted(result.estimates.m, result.noun)
    if not result.survey.split_afterwards:
        fixed = ", whose size was fixed beforehand" if options.stopping == "fixed" else ""
        return f"The survey had two phases: a first sample of {first} and a follow-up of {later}{fixed}."
    if options.spread_units:
        chosen = "spread evenly through it"
    elif options.start_with:
        chosen = f"chosen by name ({listed(map(as_one_name, options.start_with))})"
    elif options.split_date:
        chosen = f"dated before {in_words(str(options.split_date))}"
    else:
        chosen = "from its start"
    return f"The survey was split afterwards into a first sample of {first}, {chosen}, and a follow-up of {later}."


def has_indices(result: Result) -> bool:
    basis = result.basis()
    return basis is not None and basis.size > 1 and basis.indices["observed"] > 1


def _diversity(result: Result) -> list[str]:
    if not has_indices(result):
        return []
    data = "the counts" if result.survey.counted else "the presences"
    sentences = [
        f"Shannon's index (natural logarithms), Simpson's index (as 1 − D) and Pielou's evenness were calculated from "
        f"{data}.",
        "Shannon's index was also estimated with allowance for unseen species (Chao and Jost 2015).",
    ]
    if result.best_basis:
        sentences.append(f"Sample coverage (Chao and Jost 2012) was estimated by {result.best_basis.noun}s.")
    return sentences


def _curves(result: Result) -> list[str]:
    basis = result.curve_basis
    if basis is None or basis.size < 2:
        return []
    return [
        f"Hill numbers of orders 0, 1 and 2 were rarefied and extrapolated by {basis.noun}s following "
        f"Chao et al. (2014), with 95% bands from 50 bootstrap replicates (seed {result.options.seed})."
    ]
