"""What a paper's Methods say of the comparison of groups."""

import numpy as np

from survey_app.estimators.standardised import RESAMPLES
from survey_app.phrases import as_one_name, counted, listed
from survey_app.report.groups.pooled import Comparison
from survey_app.report.model import Report
from survey_app.report.sections.groups import design_words, similarity
from survey_app.report.sections.wording import header_in_words, paragraph

_MOST_NAMED_GROUPS = 6


def methods_passages(report: Report) -> dict[str, str]:
    """Where the groups are years, their pooled richness is only a detail, and has a topic of its own."""
    if len(report.groups) < 2:
        return {}
    comparison, pooled = report.comparison, _pooled(report.comparison)
    by_site = paragraph(_groups(report), _effort(comparison), *_models(comparison))
    paragraphs = [by_site, "" if comparison.answers_by_time else pooled, _composition(report)]
    return {"comparison": "\n\n".join(filter(None, paragraphs)), "pooled": pooled if comparison.answers_by_time else ""}


def _groups(report: Report) -> str:
    comparison = report.comparison
    names = listed((as_one_name(str(group.group)) for group in report.groups), _MOST_NAMED_GROUPS)
    if len(years := list(comparison.study.years)) > _MOST_NAMED_GROUPS:
        names = f"{years[0]} to {years[-1]}"
    columns = listed(map(header_in_words, report.options.grouped_by.split(", ")))
    text = f"We compared {counted(len(report.groups), 'group')} ({columns}: {names})."
    if comparison.resamples_sites:
        text += f" The replicates were the {comparison.replicate_noun}s, not the {comparison.study.unit_noun}s."
    return text


def _effort(comparison: Comparison) -> str:
    by_site, study = comparison.by_site, comparison.study
    if not (by_site.applies or comparison.change) or not (effort := design_words.effort_phrase(by_site)):
        return ""
    whose = f"each {study.site_noun} in " if study.sites else ""
    source = " (Coleman 1981)" if by_site.effort_name else ""
    text = f"For equal effort, the richness of {whose}each {study.group_noun} was taken as that {effort}{source}."
    if by_site.months:
        text += f" Only those months were surveyed in every {study.group_noun}."
    return text


def _models(comparison: Comparison) -> list[str]:
    study, change, pairs = comparison.study, comparison.change, comparison.site_pairs
    sentences, measure = [], design_words.measure(study)
    if change and change.changes:
        terms = [change.noun + (" in each group" if len(change.series) > 1 else "")]
        if study.sites:
            terms.append(study.site_noun)
        sentences.append(f"Change in {measure} was tested in {_model(terms + change.changes.adjusted_for)}.")
        if change.is_trend:
            parts = f"jackknives over {study.site_noun}s and over years" if study.sites else "a jackknife over years"
            sentences.append(f"Its limits were the widest of those from the residuals and from {parts}.")
    if pairs and not comparison.answers_by_time:
        terms = ["group", study.site_noun] if pairs.table["paired"].any() else ["group"]
        sentences.append(f"The groups' {measure} was compared in {_model(terms + pairs.adjusted_for)}.")
    if any((tests.table["freedom"].round(6) % 1 > 0).any() for tests in comparison.tests):
        sentences.append("Each group had its own variance, with Satterthwaite's degrees of freedom (Welch's test).")
    if comparison.tests and not np.allclose(comparison.by_site.cells["bias"], 0):
        sentences.append("Errors were widened by the change that rarefying flocks, and not individuals, would make.")
    if any(len(table) > 1 for table in comparison.test_tables):
        sentences.append("Limits and P values were Bonferroni-adjusted for the number of pairs.")
    if comparison.over_time and comparison.over_time.turnover is not None:
        sentences.append(
            "A species' absence since its last record, or before its first, was tested against the chance of that, "
            "given how often it was found and the effort made (hypergeometric, at P < 0.05 divided by the number of "
            "species)."
        )
    return sentences


def _model(terms: list[str]) -> str:
    names = list(dict.fromkeys(map(header_in_words, terms)))
    return f"a linear model with {'terms' if len(names) > 1 else 'a term'} for {listed(names, len(names))}"


def _pooled(comparison: Comparison) -> str:
    if not comparison.at_standard:
        return ""
    source = "Chao et al. 2014" if comparison.standard.size else "Chao and Jost 2012"
    resized = "" if comparison.standard.size else ", with the size for that coverage found again in each"
    text = (
        f"Each group's pooled richness was rarefied or extrapolated to {design_words.standard_phrase(comparison)} "
        f"({source}). Its 95% limits were taken on a log scale from {RESAMPLES} bootstrap replicates{resized}."
    )
    if comparison.uses_units:
        text += f" They used Student's t, and a jackknife over {comparison.replicate_noun}s if that varied more."
    return text


def _composition(report: Report) -> str:
    keys = similarity.indices(report)
    if "chao_jaccard" not in keys:
        return "Composition was compared by the Jaccard and Sørensen indices." if keys else ""
    return (
        "Composition was compared by the Jaccard, Sørensen, Bray–Curtis and Chao–Jaccard indices (Chao et al. 2005), "
        "and shared species were estimated following Pan et al. (2009)."
    )
