"""The Methods of a paper: the design, and what was done with the records. It gives no result."""

from survey_app.estimators.abundance import RARE
from survey_app.phrases import counted
from survey_app.report.model import Report
from survey_app.report.result import Result
from survey_app.report.sections import about_best_estimate, about_m4, name_review
from survey_app.report.sections.paper import comparison_text
from survey_app.report.sections.paper.bibliography import SOFTWARE
from survey_app.report.sections.paper.design_text import design_sentences, selection_sentences
from survey_app.report.sections.wording import paragraph
from survey_app.resources import VERSION


def methods_passages(report: Report) -> dict[str, str]:
    result = report.whole
    passages = {
        "design": paragraph(*design_sentences(report)),
        "selection": paragraph(*selection_sentences(report), *name_review.methods_sentences(report)),
        "richness": _richness(result),
        "prediction": _prediction(result),
        "phases": _phases(report),
        "diversity": _diversity(result),
        "curves": _curves(result),
        **comparison_text.methods_passages(report),
        "software": f"Calculations used survey-app, version {VERSION} ({SOFTWARE}).",
    }
    return {topic: text for topic, text in passages.items() if text}


def _richness(result: Result) -> str:
    best = result.best
    if best is None or result.is_census:
        return ""
    source = "Chao 1987" if best.fit.by_units else "Chao 1984"
    if best.extent:
        source = "for sampling without replacement; Chao and Lin 2012"
    text = (
        f"We estimated the number of {result.species_word} that {about_best_estimate.aim(result)} would find (the best "
        "estimate) with a Bayesian mixed-Poisson model. In it, each species is met at its own rate, and the rates "
        "follow a gamma distribution (Fisher et al. 1943). As in Chao and Bunge (2002), it was fitted only to the "
        f"rarer species, here those recorded in {RARE} or fewer {about_best_estimate.basis_name(result)}. "
        "Distributions from very uneven to even were weighted by their fit, and together gave the number of species "
        "missed and its 95% range. The model is the software's own, and assumes a lowest rate for the rarest species, "
        f"which matters most where many were missed. The standard estimator {about_best_estimate.chao_name(result)} "
        f"({source}) was calculated from the same data."
    )
    if result.species_word != "species":
        text += " The list is not of species alone, so here and below each taxon stands for one species."
    if result.more_sites:
        sites = f"{result.site_noun}s"
        text += f" For what more {sites} would add, the model was fitted to the number of {sites} with each species."
    return text


def _prediction(result: Result) -> str:
    if not result.more or result.prediction_fit is None:
        return ""
    later = ", allowing for change over time" if result.prediction_fit.ordered else ""
    return (
        f"The species that further {result.effort_noun}s would add were predicted from the same model (after Efron and "
        f"Thisted 1976){later}."
    )


def _phases(report: Report) -> str:
    result, estimates = report.whole, report.whole.estimates
    if estimates.m4 is None:
        return ""
    first, later = counted(estimates.n, result.noun), counted(estimates.m, result.noun)
    fixed = ", whose size was fixed beforehand" if result.has_fixed_size else ""
    split = f"The survey had two phases: a first sample of {first} and a follow-up of {later}{fixed}."
    if result.survey.split_afterwards:
        split = f"The survey was split afterwards. {about_m4.split_sentence(result)}"
    in_units = f", with {result.noun}s in place of sightings" if estimates.by_units else ""
    correction = (
        "The number of species in the first sample (M3) was corrected with the order-free estimator M4 of "
        f"Montgomery-Smith and Schürmann (2014){in_units}."
    )
    return paragraph(split, about_m4.group_split_sentence(report), correction)


def has_indices(result: Result) -> bool:
    return result.basis() is not None and result.estimates.observed > 1


def _diversity(result: Result) -> str:
    if not has_indices(result) or result.best_basis is None:
        return ""
    return (
        "Shannon's index (natural logarithms), Simpson's index (as 1 − D) and Pielou's evenness were calculated from "
        f"the {result.record_noun}s. Shannon's index was also estimated with allowance for unseen species (Chao and "
        f"Jost 2015). Sample coverage (Chao and Jost 2012) was estimated by {result.best_basis.noun}s."
    )


def _curves(result: Result) -> str:
    basis = result.curve_basis
    if basis is None or basis.size < 2:
        return ""
    return (
        f"Hill numbers of orders 0, 1 and 2 were rarefied and extrapolated by {basis.noun}s following "
        f"Chao et al. (2014), with 95% bands from 50 bootstrap replicates (seed {result.options.seed})."
    )
