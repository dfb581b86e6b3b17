"""What a paper's Methods and Results say of the comparison of groups."""

from survey_app.estimators.standardised import RESAMPLES
from survey_app.estimators.turnover import CHANCE_LIMIT
from survey_app.model.design import FEWEST_SITES
from survey_app.phrases import as_one_name, counted, listed, without_flags
from survey_app.report.model import Report
from survey_app.report.sections.groups import design_words, similarity
from survey_app.report.sections.groups.ranking_words import PAST
from survey_app.report.sections.groups.site_panels import turnover_sentences
from survey_app.report.sections.groups.verdict import leads_with_trend, standard_phrase, verdict
from survey_app.report.sections.paper.passage import Passage

_MOST_NAMED_GROUPS = 6


def methods_passages(report: Report) -> list[Passage]:
    if len(report.groups) < 2:
        return []
    names = listed((as_one_name(str(group.group)) for group in report.groups), _MOST_NAMED_GROUPS)
    sentences = [f"We compared {counted(len(report.groups), 'group')} ({report.options.grouped_by}: {names})."]
    if report.comparison.resamples_sites:
        study = report.comparison.study
        sentences.append(f"The replicates were the {report.comparison.replicate_noun}s, not the {study.unit_noun}s.")
    sentences += [*_pooled_methods(report), *_similarity_methods(report)]
    by_site = [*_per_site_methods(report), *_methods_in_time(report)]
    return [Passage("comparison", paragraph) for paragraph in (sentences, by_site) if paragraph]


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
    if compared.pairs is not None and len(compared.pairs) > 1:
        sentences.append(f"Limits of differences were Bonferroni-adjusted for {len(compared.pairs):,} pairs.")
    return sentences


def _per_site_methods(report: Report) -> list[str]:
    by_site = report.comparison.by_site
    sentences = []
    if not (by_site.applies or by_site.trend):
        return []
    study, noun = by_site.study, design_words.site_noun(by_site.study)
    if study.has_units_within_sites or study.sites is None:
        effort = counted(by_site.effort, study.unit_noun)
        sentences.append(
            f"The richness of each {noun} in each {design_words.group_noun(study)} was rarefied to {effort}, and "
            "those with fewer were left out."
        )
    if by_site.months:
        months = design_words.months_phrase(by_site.months)
        sentences.append(f"Richness per {noun} used only the {study.unit_noun}s {months}, which all groups covered.")
    if by_site.pairs is not None and not leads_with_trend(report.comparison):
        paired = by_site.pairs["paired"]
        tests = []
        if paired.any():
            tests.append(f"a paired t-test on the {noun}s that two groups shared")
        if not paired.all():
            tests.append("Welch's t-test")
        adjusted = ", with Bonferroni's adjustment" if len(paired) > 1 else ""
        sentences.append(f"Richness per {noun} was compared by {', or else by '.join(tests)}{adjusted}.")
    return sentences


def _methods_in_time(report: Report) -> list[str]:
    by_site = report.comparison.by_site
    sentences = []
    noun = design_words.site_noun(by_site.study)
    if by_site.trend and leads_with_trend(report.comparison):
        level = f", with a separate level for each {noun}" if by_site.trend.sites > 1 else ""
        limits = "came from a jackknife over years"
        if by_site.trend.sites >= FEWEST_SITES:
            limits = f"were the wider of those from jackknives over {noun}s and over years"
        sentences.append(f"The trend was the least-squares slope of that richness on year{level}.")
        sentences.append(f"Its 95% limits {limits}.")
    if by_site.turnover is not None:
        sentences.append(
            "A species found in only the earlier or only the later period was tested against the chance of that, given "
            f"the effort at each {noun} in each period (two-sided, at P < {CHANCE_LIMIT})."
        )
    return sentences


def _similarity_methods(report: Report) -> list[str]:
    keys = similarity.indices(report)
    if "chao_jaccard" not in keys:
        return ["Composition was compared by Jaccard's index."] if keys else []
    return [
        "Composition was compared by the Jaccard, Bray–Curtis and Chao–Jaccard indices (Chao et al. 2005), and shared "
        "species were estimated following Pan et al. (2009)."
    ]


def results_sentences(report: Report) -> list[str]:
    sentences = [without_flags(verdict(report, PAST))]
    if report.comparison.by_site.turnover is not None:
        sentences.append(turnover_sentences(report))
    return sentences + _similarity(report)


def _similarity(report: Report) -> list[str]:
    pairs, keys = report.overlap.pairs, similarity.indices(report)
    if pairs is None:
        return []
    spans = {}
    for key in keys:
        least, most = f"{pairs[key].min():.2f}", f"{pairs[key].max():.2f}"
        spans[key] = least if least == most else f"{least} to {most}"
    sentence = f"Jaccard similarity between groups was {spans['jaccard']}"
    if "chao_jaccard" not in keys:
        return [f"{sentence}."]
    return [f"{sentence}, Bray–Curtis {spans['bray_curtis']} and Chao–Jaccard {spans['chao_jaccard']}."]
