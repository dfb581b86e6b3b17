"""Which group is richer, or which way the years run, in words."""

from survey_app.phrases import counted, listed, quoted
from survey_app.report.groups.pooled import NO_GROUP_GIVEN, NO_SPECIES, TOO_FAR, Comparison
from survey_app.report.model import Report
from survey_app.report.sections.groups import design_words
from survey_app.report.sections.groups.change_words import change_sentences
from survey_app.report.sections.groups.ranking_words import MOST_NAMED, PRESENT, Ranking, Tense

# With one decimal, a higher coverage could be printed as 100%.
_NEARLY_FULL_COVERAGE = 0.999
_MOST_SIDE_BY_SIDE = 6


def verdict(report: Report, tense: Tense = PRESENT) -> str:
    """A few sentences, however many groups there are. Empty without groups."""
    return " ".join([*findings(report, tense), *warnings(report)])


def findings(report: Report, tense: Tense = PRESENT) -> list[str]:
    """A short paragraph for each question that is answered, and one on what the answers rest on."""
    if not report.groups:
        return []
    if len(report.groups) < 2:
        return ["There is only one group, so nothing to compare."]
    comparison = report.comparison
    if comparison.has_too_many_pairs and not comparison.change:
        return [f"With {len(report.groups):,} groups there {tense.are} too many pairs to test."]
    if comparison.study.taxon_of and not comparison.tests and comparison.pairs is None:
        return [_side_by_side(report, tense)]
    answers = [change_sentences(report, comparison.change, tense)] if comparison.change else []
    if not comparison.answers_by_time:
        answers += [_per_site(report, tense), _pooled(report, tense)]
    return list(filter(None, [*answers, " ".join([*_grounds(report, tense), *_left_out(report, tense)])]))


def warnings(report: Report) -> list[str]:
    return design_words.design_warnings(report) if len(report.groups) > 1 else []


def standard_phrase(comparison: Comparison) -> str:
    if size := comparison.standard.size:
        return counted(size, comparison.noun)
    return f"{percent(comparison.standard.coverage)} coverage by {comparison.noun}s"


def percent(coverage: float) -> str:
    """With a second decimal where one would round it up to 100%."""
    return f"{coverage:.2%}" if _NEARLY_FULL_COVERAGE < coverage < 1 else f"{coverage:.1%}"


def _side_by_side(report: Report, tense: Tense) -> str:
    groups = sorted(report.groups, key=lambda group: -group.estimates.observed)
    seen = [f"{group.estimates.observed:,} in {report.called(str(group.group))}" for group in groups]
    return (
        f"These groups hold different {report.whole.species_word}, so they {tense.are} set side by side and not "
        f"tested. The numbers seen {tense.are} {listed(seen, _MOST_SIDE_BY_SIDE)}."
    )


def _per_site(report: Report, tense: Tense) -> str:
    by_site, tests = report.comparison.by_site, report.comparison.site_pairs
    if tests is None:
        return ""
    noun, pairs = by_site.study.site_noun, tests.table
    opening = f"Over the whole survey, per {noun}" if report.comparison.change else f"Per {noun}"
    if (effort := design_words.effort_phrase(by_site, "rarefied to")) and not pairs["confounded"].all():
        opening += f", {effort}"
    ranking = Ranking(report, pairs, by_site.groups["alpha"].to_dict(), tests.confounded_with, tense)
    text = ranking.sentences(opening)
    if len(paired := pairs[pairs["paired"] & ~pairs["confounded"]]):
        each = f"of {counted(paired['sites'][0], noun)}" if len(pairs) == 1 else f"{noun} that recurs"
        text += f" Each {each} {tense.is_} compared with itself."
    return text


def _pooled(report: Report, tense: Tense) -> str:
    """On the species of all a group's sample units together."""
    comparison = report.comparison
    if comparison.assumes_independence and comparison.at_standard:
        return (
            f"No difference {tense.is_} claimed, because a single sample {tense.cannot} show how much a group varies. "
            f"The groups' figures and limits {tense.are} for these samples only."
        )
    if comparison.pairs is None:
        return "" if comparison.tests else f"The data {tense.cannot} tell which group {tense.is_} the richest."
    opening = f"at {standard_phrase(comparison)} each" if comparison.standard.size else "at equal coverage"
    if comparison.tests:
        opening = f"with each group's {comparison.study.site_noun}s pooled, {opening}"
    elif comparison.study.replicates.too_few and comparison.study.has_units_within_sites and comparison.has_tests:
        opening = f"at the {comparison.study.site_noun}s surveyed, and {opening}"
    richness = {name: group.richness.estimate for name, group in comparison.at_standard.items()}
    ranking = Ranking(report, comparison.pairs, richness, list(comparison.uneven), tense)
    return ranking.sentences(opening[0].upper() + opening[1:])


def _grounds(report: Report, tense: Tense) -> list[str]:
    comparison, sentences = report.comparison, []
    if comparison.options.curves_by not in (None, comparison.by) and comparison.at_standard:
        sentences.append(
            f"The groups {tense.cannot} be compared by {comparison.options.curves_by}, so {comparison.by} were used."
        )
    if not comparison.has_tests:
        return sentences
    if replicates := design_words.replicates_phrase(report):
        allowing = f", and {tense.allows} for {listed(comparison.adjusted_for)}" if comparison.adjusted_for else ""
        sentences.append(f"This {tense.rests} on {replicates}{allowing}.")
    if too_few := comparison.study.replicates.too_few:
        are_larger = too_few is not comparison.study.sites
        places = f"places under {quoted(too_few.column)}" if are_larger else f"{too_few.noun}s"
        sentences.append(
            f"With fewer than three {places} in a {design_words.group_noun(comparison.study)}, it holds for these "
            f"{'places' if are_larger else places} only, and not for others like them."
        )
    return sentences


def _left_out(report: Report, tense: Tense) -> list[str]:
    """Why some groups were not compared, or not in every way."""
    comparison, sentences = report.comparison, []
    by_site = comparison.change.by_site if comparison.change else comparison.by_site
    if comparison.over_time and (years := [comparison.over_time.name_of(year) for year in by_site.part_years]):
        verb = tense.is_ if len(years) == 1 else tense.are
        sentences.append(f"{listed(years)} had only part of the usual season or effort, and {verb} left out of this.")
    if comparison.tests and comparison.by_site.left_out:
        sentences.append(design_words.left_out_sentence(comparison.by_site))
    per_site = comparison.study.main_groups if comparison.tests else []
    subjects: dict[tuple[str, bool], list[str]] = {}
    for name, reason in comparison.doubts.items():
        if not (comparison.answers_by_time and name in per_site):
            subjects.setdefault((reason, name in per_site), []).append(report.called(name))
    for (reason, only_pooled), names in subjects.items():
        subject, how = listed(names, MOST_NAMED), " when pooled" if only_pooled else ""
        if reason == TOO_FAR:
            sentences.append(f"{subject} would need over double the sample to be compared{how or ' there'}.")
        elif reason == NO_GROUP_GIVEN:
            sentences.append(f"Records in no group, shown as {subject}, {tense.have} no part in this.")
        elif reason == NO_SPECIES:
            sentences.append(f"Nothing was found in {subject}.")
        else:
            sentences.append(f"{subject} {tense.has if len(names) == 1 else tense.have} {reason} to compare{how}.")
    return sentences
