"""What a paper's Methods and Results say of the comparison of groups."""

import numpy as np

from survey_app.estimators.standardised import RESAMPLES
from survey_app.phrases import as_one_name, counted, listed, without_flags
from survey_app.report.model import Report
from survey_app.report.sections.groups import design_words, similarity
from survey_app.report.sections.groups.change_words import measure
from survey_app.report.sections.groups.gained_and_lost import turnover_panels
from survey_app.report.sections.groups.ranking_words import PAST
from survey_app.report.sections.groups.verdict import standard_phrase, verdict
from survey_app.report.sections.paper.passage import Passage

_MOST_NAMED_GROUPS = 6


def methods_passages(report: Report) -> list[Passage]:
    if len(report.groups) < 2:
        return []
    names = listed((as_one_name(str(group.group)) for group in report.groups), _MOST_NAMED_GROUPS)
    if len(years := list(report.comparison.study.years)) > _MOST_NAMED_GROUPS:
        names = f"{years[0]} to {years[-1]}"
    sentences = [f"We compared {counted(len(report.groups), 'group')} ({report.options.grouped_by}: {names})."]
    if report.comparison.resamples_sites:
        study = report.comparison.study
        sentences.append(f"The replicates were the {report.comparison.replicate_noun}s, not the {study.unit_noun}s.")
    pooled = _pooled_methods(report)
    by_site = [*_effort_methods(report), *_model_methods(report), *_turnover_methods(report)]
    passages = [Passage("comparison", sentences + by_site)]
    if pooled:  # where the groups are years, their pooled richness is only a detail, as the curves are
        passages.append(Passage("curves" if report.comparison.answers_by_time else "comparison", pooled))
    if similar := _similarity_methods(report):
        passages.append(Passage("comparison", similar))
    return passages


def _pooled_methods(report: Report) -> list[str]:
    compared = report.comparison
    if not compared.at_standard:
        return []
    source = "Chao et al. 2014" if compared.standard.size else "Chao and Jost 2012"
    resized = "" if compared.standard.size else ", with the size for that coverage found again in each"
    sentences = [
        f"Each group's pooled richness was rarefied or extrapolated to {standard_phrase(compared)} ({source}).",
        f"Its 95% limits were taken on a log scale from {RESAMPLES} bootstrap replicates{resized}.",
    ]
    if compared.uses_units:
        sentences.append(
            f"They were widened where a jackknife over {compared.replicate_noun}s showed more variation, and used "
            "Student's t."
        )
    if (
        compared.pairs is not None
        and len(compared.pairs) > 1
        and not (compared.answers_by_time or compared.assumes_independence)
    ):
        sentences.append(f"Limits of differences were Bonferroni-adjusted for {len(compared.pairs):,} pairs.")
    return sentences


def _effort_methods(report: Report) -> list[str]:
    comparison = report.comparison
    by_site, study, sentences = comparison.by_site, comparison.study, []
    if not (by_site.applies or comparison.change):
        return []
    if effort := design_words.amount_of_effort(by_site):
        whose = f"each {study.site_noun} in " if study.sites else ""
        source = " (Coleman 1981)" if by_site.effort_name else ""
        left_out = ", and those with less effort were left out" if by_site.left_out else ""
        sentences.append(
            f"The richness of {whose}each {design_words.group_noun(study)} was rarefied to {effort}{source}{left_out}."
        )
    if by_site.months:
        months = design_words.months_phrase(by_site.months)
        sentences.append(f"That richness used only the {study.unit_noun}s {months}, which all groups covered.")
    return sentences


def _model_methods(report: Report) -> list[str]:
    comparison, sentences = report.comparison, []
    study, change, pairs = comparison.study, comparison.change, comparison.site_pairs
    if change and change.changes:
        slope = ("year" if change.are_years else "period") + (" in each group" if len(change.series) > 1 else "")
        terms = [slope, *[study.site_noun] * bool(study.sites), *change.changes.adjusted_for]
        sentences.append(f"Change in {measure(report)} was tested in a linear model with {_terms(terms)}.")
        if change.is_trend:
            sites = f"from a jackknife over {study.site_noun}s, " if study.sites else ""
            sentences.append(
                f"Its limits were the widest of those from the residuals, {sites}and from a jackknife over years."
            )
    if pairs and not comparison.answers_by_time:
        terms = ["group", *[study.site_noun] * bool(pairs.table["paired"].any()), *pairs.adjusted_for]
        sentences.append(f"The groups' {measure(report)} was compared in a linear model with {_terms(terms)}.")
    if any((tests.table["freedom"].round(6) % 1 > 0).any() for tests in comparison.tests):
        sentences.append("Each group had its own variance, with Satterthwaite's degrees of freedom (Welch's test).")
    if comparison.tests and not np.allclose(comparison.by_site.cells["bias"], 0):
        sentences.append("Errors were widened by the change that rarefying flocks, and not individuals, would make.")
    if any(len(tests.table) > 1 for tests in comparison.tests):
        sentences.append("Limits and P values were Bonferroni-adjusted for the number of pairs.")
    return sentences


def _terms(names: list[str]) -> str:
    names = list({name.casefold(): name for name in names}.values())
    return f"{'terms' if len(names) > 1 else 'a term'} for {listed(names, len(names))}"


def _turnover_methods(report: Report) -> list[str]:
    if not turnover_panels(report):
        return []
    return [
        "A species' absence since its last record, or before its first, was tested against the chance of that, given "
        "how often it was found and the effort made (hypergeometric, at P < 0.05 divided by the number of species)."
    ]


def _similarity_methods(report: Report) -> list[str]:
    keys = similarity.indices(report)
    if "chao_jaccard" not in keys:
        return ["Composition was compared by Jaccard's index."] if keys else []
    return [
        "Composition was compared by the Jaccard, Bray–Curtis and Chao–Jaccard indices (Chao et al. 2005), and shared "
        "species were estimated following Pan et al. (2009)."
    ]


def results_sentences(report: Report) -> list[str]:
    turnover = [panel.note for panel in turnover_panels(report)]
    return [without_flags(verdict(report, PAST)), *turnover, *_similarity(report)]


def _similarity(report: Report) -> list[str]:
    pairs, keys = report.overlap.pairs, similarity.indices(report)
    if pairs is None or not keys:
        return []
    spans = {}
    for key in keys:
        least, most = f"{pairs[key].min():.2f}", f"{pairs[key].max():.2f}"
        spans[key] = least if least == most else f"{least} to {most}"
    sentence = f"Jaccard similarity between groups was {spans['jaccard']}"
    if "chao_jaccard" not in keys:
        return [f"{sentence}."]
    return [f"{sentence}, Bray–Curtis {spans['bray_curtis']} and Chao–Jaccard {spans['chao_jaccard']}."]
