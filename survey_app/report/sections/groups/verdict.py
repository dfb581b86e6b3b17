"""Which group is richer, or which way the years run, in words."""

from survey_app.phrases import counted, listed
from survey_app.report.groups.pooled import NO_GROUP_GIVEN, TOO_FAR, Comparison
from survey_app.report.model import Report
from survey_app.report.sections.groups import design_words
from survey_app.report.sections.groups.ranking_words import MOST_NAMED, PRESENT, Ranking, Tense
from survey_app.report.sections.rounding import number

# A change of less than this many species a year needs a second decimal.
_SMALL_CHANGE = 0.1
# With one decimal, a higher coverage could be printed as 100%.
_NEARLY_FULL_COVERAGE = 0.999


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
    study = comparison.study
    if leads_with_trend(comparison):
        answers = [trend_sentence(report, tense)]
    elif study.sites_recur and study.sites_differ and comparison.by_site.pairs is not None:
        answers = [per_site_sentences(report, tense)]
    elif study.sites_recur:
        answers = [per_site_sentences(report, tense), pooled_sentences(report, tense)]
    else:
        answers = [pooled_sentences(report, tense), per_site_sentences(report, tense)]
    grounds = " ".join([*_grounds(report, tense), *_doubts(report, tense)])
    return list(filter(None, [*answers, grounds]))


def warnings(report: Report) -> list[str]:
    return design_words.design_warnings(report) if len(report.groups) > 1 else []


def leads_with_trend(comparison: Comparison) -> bool:
    """Whether there is a trend over three years or more. Two years are better told as a difference."""
    return comparison.by_site.trend is not None and len(comparison.by_site.trend.years) > 2


def standard_phrase(comparison: Comparison) -> str:
    if size := comparison.standard.size:
        return counted(size, comparison.noun)
    return f"{percent(comparison.standard.coverage)} coverage by {comparison.noun}s"


def percent(coverage: float) -> str:
    """With a second decimal where one would round it up to 100%."""
    return f"{coverage:.2%}" if _NEARLY_FULL_COVERAGE < coverage < 1 else f"{coverage:.1%}"


def trend_sentence(report: Report, tense: Tense = PRESENT) -> str:
    by_site = report.comparison.by_site
    trend, study = by_site.trend, by_site.study
    assert trend is not None
    name_of = {year: name for name, year in study.years.items()}
    period = f"From {report.called(name_of[trend.years[0]])} to {report.called(name_of[trend.years[-1]])}"
    what = f"richness per {study.sites.noun}" if study.sites else "richness"
    digits = 2 if min(abs(trend.per_year), abs(trend.low), abs(trend.high)) < _SMALL_CHANGE else 1
    if trend.clear:
        low, high = sorted((abs(trend.low), abs(trend.high)))
        change = f"{'rose' if trend.per_year > 0 else 'fell'} by {number(abs(trend.per_year), digits)} species a year"
        sentence = f"{period}, {what} {change} (95% limits {number(low, digits)} to {number(high, digits)})."
    else:
        sentence = (
            f"{period}, the data {tense.cannot} tell whether {what} rose or fell: the trend {tense.is_} "
            f"{_signed(trend.per_year, digits)} species a year (95% limits {_signed(trend.low, digits)} to "
            f"{_signed(trend.high, digits)})."
        )
    effort = design_words.effort_phrase(by_site)
    measure = f"Richness here {tense.is_} the species found {effort}, and its mean" if effort else "Its mean"
    return f"{sentence} {measure} {tense.is_} {number(trend.centre[1], 1)}."


def pooled_sentences(report: Report, tense: Tense = PRESENT) -> str:
    """On the species of all a group's sample units together."""
    comparison = report.comparison
    if comparison.pairs is None:
        in_all = " in all" if comparison.by_site.pairs is not None else ""
        return f"The data {tense.cannot} tell which group {tense.has} more species{in_all}."
    opening = f"at {standard_phrase(comparison)} each" if comparison.standard.size else "at equal coverage"
    if comparison.by_site.pairs is not None:
        opening = f"pooled, {opening}"
    elif comparison.study.replicates.too_few and comparison.study.has_units_within_sites:
        opening = f"at the {design_words.site_noun(comparison.study)}s surveyed, and {opening}"
    richness = {name: group.richness.estimate for name, group in comparison.tested.items()}
    return Ranking(report, comparison.pairs, richness, 0, tense).sentences(opening[0].upper() + opening[1:])


def per_site_sentences(report: Report, tense: Tense = PRESENT) -> str:
    """On the species of one site. Empty where the groups have too few sites."""
    by_site = report.comparison.by_site
    if by_site.pairs is None:
        return ""
    opening = f"Per {design_words.site_noun(by_site.study)}"
    if effort := design_words.effort_phrase(by_site):
        opening += f", {effort}"
    tested = {*by_site.pairs["richer"], *by_site.pairs["poorer"]}
    richness = {name: group.alpha for name, group in by_site.richness.items() if name in tested}
    text = Ranking(report, by_site.pairs, richness, 1, tense).sentences(opening)
    noun = design_words.site_noun(by_site.study)
    if len(by_site.pairs) == 1 and by_site.pairs["paired"].all():
        text += f" Each of {counted(by_site.pairs['sites'].iloc[0], noun)} {tense.is_} compared with itself."
    elif by_site.pairs["paired"].any():
        text += f" Each {noun} that recurs {tense.is_} compared with itself."
    return text


def _signed(value: float, digits: int) -> str:
    return f"+{number(value, digits)}" if round(value, digits) > 0 else number(value, digits)


def _grounds(report: Report, tense: Tense) -> list[str]:
    comparison = report.comparison
    sentences = []
    if comparison.pairs is None and comparison.by_site.pairs is None and not leads_with_trend(comparison):
        return []
    if comparison.options.curves_by not in (None, comparison.by):
        sentences.append(
            f"The groups {tense.cannot} be compared by {comparison.options.curves_by}, so {comparison.by} were used."
        )
    if comparison.assumes_independence:
        sentences.append(
            f"This {tense.assumes} independent sightings: flocks or patches make a difference look surer than it is."
        )
        return sentences
    trend = comparison.by_site.trend
    if trend and leads_with_trend(comparison) and comparison.study.sites:
        sites = counted(trend.sites, comparison.study.sites.noun)
        each = ", each compared with itself," if trend.sites > 1 else ""
        sentences.append(f"This {tense.rests} on {sites}{each} in {counted(len(trend.years), 'year')}.")
    elif replicates := design_words.replicates_phrase(report, _left_out(comparison)):
        sentences.append(f"This {tense.rests} on {replicates}.")
    if too_few := comparison.study.replicates.too_few:
        sentences.append(
            f"With fewer than three {too_few.noun}s in a {design_words.group_noun(comparison.study)}, it holds for "
            f"these {too_few.noun}s only, and not for others like them."
        )
    return sentences


def _left_out(comparison: Comparison) -> dict[str, str]:
    """The groups that were not compared, each with the reason. A trend takes every year, however small."""
    if not leads_with_trend(comparison):
        return comparison.doubts
    return {name: reason for name, reason in comparison.doubts.items() if name not in comparison.study.timeline}


def _doubts(report: Report, tense: Tense) -> list[str]:
    """Why some groups were not compared."""
    sentences = []
    doubts = _left_out(report.comparison)
    for reason in dict.fromkeys(doubts.values()):
        names = [report.called(name) for name, doubt in doubts.items() if doubt == reason]
        subject = listed(names, MOST_NAMED)
        if reason == TOO_FAR:
            sentences.append(f"{subject} would need over double the sample to be compared there.")
        elif reason == NO_GROUP_GIVEN:
            sentences.append(f"Records in no group, shown as {subject}, {tense.have} no part in this.")
        else:
            sentences.append(f"{subject} {tense.has if len(names) == 1 else tense.have} {reason} to compare.")
    return sentences
