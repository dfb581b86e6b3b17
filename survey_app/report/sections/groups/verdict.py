"""Which group was richer, or which way the years ran, in words."""

from collections import defaultdict
from collections.abc import Mapping
from typing import Any

import pandas as pd

from survey_app.phrases import counted, listed
from survey_app.report.groups.over_time import OverTime
from survey_app.report.model import Report
from survey_app.report.sections.groups import design_words
from survey_app.report.sections.groups.design_words import MOST_TESTS_SHOWN, limits, series_called
from survey_app.report.sections.rounding import number, span
from survey_app.report.sections.wording import header_in_words, paragraph

# A sentence names this many groups, and counts the rest.
_MOST_NAMED, _MOST_SIDE_BY_SIDE = 3, 6
# Two figures that are each rounded to a decimal may differ from their difference by this much.
_LAST_DIGIT = 0.1


def verdict(report: Report) -> str:
    """A few sentences, however many groups there are."""
    return paragraph(*findings(report), *warnings(report))


def findings(report: Report) -> list[str]:
    """A short paragraph for each question that is answered, and one on what the answers rest on."""
    comparison = report.comparison
    if len(report.groups) < 2:
        return ["There was only one group, so nothing to compare."]
    if comparison.has_too_many_pairs and not comparison.change:
        return [f"With {len(report.groups):,} groups there were too many pairs to test."]
    if comparison.study.taxon_of and not comparison.tests and comparison.pairs is None:
        groups = sorted(report.groups, key=lambda group: -group.estimates.observed)
        seen = [f"{group.estimates.observed:,} in {report.called(str(group.group))}" for group in groups]
        return [
            f"These groups held different {report.whole.species_word}, so they were set side by side and not tested. "
            f"The numbers seen were {listed(seen, _MOST_SIDE_BY_SIDE)}."
        ]
    answers = [_over_time(report, comparison.change)] if comparison.change else []
    if not comparison.answers_by_time:
        answers += [_per_site(report), _pooled(report)]
    return list(filter(None, [*answers, paragraph(*_grounds(report), *_left_out(report))]))


def warnings(report: Report) -> list[str]:
    """What the comparison had to assume about the sites."""
    study, sentences = report.comparison.study, []
    if len(report.groups) < 2 or study.sites is None or study.sites_recur:
        return []
    if study.sites_differ:
        sentences.append(f"No {study.site_noun} was surveyed twice, so a difference may be one of place, not of time.")
    if study.sites.renumbered:
        sites = f"{study.site_noun}s"
        sentences.append(
            f"{sites.capitalize()} with the same number in different {study.group_noun}s were taken as different "
            f"{sites}. If they are the same, choose their column (--replicate)."
        )
    return sentences


def _over_time(report: Report, change: OverTime) -> str:
    periods = []
    for name in map(change.name_of, change.span):  # a bare 3 would read as a count, but 2024 does not
        periods.append(f"{change.noun} {name}" if name.isdigit() and len(name) != len("2024") else name)
    text = f"From {periods[0]} to {periods[1]}, {_change(report, change)}."
    if effort := design_words.effort_phrase(change.by_site):
        text += f" Richness here was the {report.whole.species_word} found {effort}."
    return text


def _change(report: Report, change: OverTime) -> str:
    """The one trend, or the changes of the two groups that are most surely apart."""
    tests = change.interactions or change.changes
    assert tests and change.changes
    surest, digits = next(tests.table.itertuples()), design_words.decimals(change)
    if surest.confounded:
        return f"no change can be claimed, because the {change.noun}s {_also_differed(tests.confounded_with)}"
    measure, bounds = design_words.measure(report.comparison.study), limits(surest, digits)
    unit = report.whole.species_word + (" a year" if change.is_trend else "")
    sizes = {}
    for name, estimate in zip(change.series, change.changes.table["estimate"], strict=True):
        sizes[name] = ("+" if round(estimate, digits) > 0 else "") + number(estimate, digits)
    if report.comparison.study.is_timeline:
        claim = f"{measure} {'rose' if surest.estimate > 0 else 'fell'}"
        if not surest.clear:
            claim = f"the data cannot tell whether {measure} rose or fell"
        return f"{claim}: the trend was {sizes[surest.group]} {unit} (95% limits {bounds})"
    names = [surest.group, surest.other] if change.interactions else change.series[:_MOST_NAMED]
    each = listed(f"{sizes[name]} in {series_called(name)}" for name in names).replace(" in ", f" {unit} in ", 1)
    if not change.interactions:
        return f"{measure} changed by {each}. The table of tests says which of the changes are clear"
    doubt = "" if surest.clear else "the data cannot tell whether "
    which = "It" if len(tests.table) == 1 else "In the pair that was most surely apart, it"
    return (
        f"{doubt}{measure} changed differently in the groups. {which} changed by {each} (the difference has 95% "
        f"limits {bounds})"
    )


def _also_differed(causes: list[str]) -> str:
    return f"also differed in {listed(map(header_in_words, causes))}"


def _per_site(report: Report) -> str:
    by_site, tests = report.comparison.by_site, report.comparison.site_pairs
    if tests is None:
        return ""
    noun, tested = by_site.study.site_noun, tests.table[~tests.table["confounded"]]
    opening = f"Over the whole survey, per {noun}" if report.comparison.change else f"Per {noun}"
    if len(tested) and (effort := design_words.effort_phrase(by_site)):
        opening += f", {effort} at each"
    text = f"{opening}, {_ranking(report, tests.table, by_site.groups['alpha'].to_dict(), tests.confounded_with)}"
    return f"{text} Each {noun} that recurred was compared with itself." if tested["paired"].any() else text


def _pooled(report: Report) -> str:
    """On the species of all a group's sample units together."""
    comparison, study = report.comparison, report.comparison.study
    if comparison.assumes_independence and comparison.at_standard:
        return (
            "No difference is claimed, because a single sample cannot show how much a group varies. The groups' "
            "figures and limits are for these samples only."
        )
    if comparison.pairs is None:
        return "" if comparison.tests else "The data cannot tell which group was the richest."
    opening = "At"
    if comparison.tests:
        opening = f"With each group's {study.site_noun}s pooled, at"
    elif study.replicates.too_few and study.has_units_within_sites and comparison.has_tests:
        opening = f"At the {study.site_noun}s surveyed, and at"
    standard = f"{design_words.standard_phrase(comparison)} each" if comparison.standard.size else "equal coverage"
    richness = {name: group.richness.estimate for name, group in comparison.at_standard.items()}
    return f"{opening} {standard}, {_ranking(report, comparison.pairs, richness, list(comparison.uneven))}"


def _ranking(report: Report, pairs: pd.DataFrame, richness: Mapping[str, float], causes: list[str]) -> str:
    """From the differences of the `pairs`, the surest first, each group's `richness`, and what confounds any pair."""
    confounded, reason = pairs["confounded"], f"cannot be compared, because they {_also_differed(causes)}."
    if confounded.all():
        return f"the groups {reason}"
    tested = pairs[~confounded]
    text = _richest_and_poorest(report, tested, richness) or _surest_pair(report, tested, richness)
    return f"{text} {counted(confounded.sum(), 'pair')} of groups {reason}" if confounded.any() else text


def _richest_and_poorest(report: Report, pairs: pd.DataFrame, richness: Mapping[str, float]) -> str:
    """Empty unless the two ends of the groups' table were tested, and the test is of the gap that the table shows."""
    most, fewest = max(richness.values()), min(richness.values())
    shown = pairs.head(MOST_TESTS_SHOWN)
    are_ends = (shown["richer"].map(richness) == most) & (shown["poorer"].map(richness) == fewest)
    shown = shown[are_ends & shown["clear"] & ((most - fewest - shown["difference"]).abs() < _LAST_DIGIT)]
    if len(pairs) == 1 or shown.empty:
        return ""
    ends = next(shown.itertuples())
    # Only two of the three figures are given, since once they are rounded they need not add up.
    return (
        f"{report.called(ends.richer)} had the most {report.whole.species_word} ({number(most, 1)}) and "
        f"{report.called(ends.poorer)} the fewest, a difference of {_difference(ends)}."
    ) + _ties(report, pairs[~pairs["clear"]], richness, [ends.richer, ends.poorer])


def _ties(report: Report, unclear: pd.DataFrame, richness: Mapping[str, float], ends: list[str]) -> str:
    """A sentence on the groups that cannot be told from the richest, or from the poorest."""
    parts = []
    for end in ends:
        if tied := {*unclear["poorer"][unclear["richer"] == end], *unclear["richer"][unclear["poorer"] == end]}:
            nearest = sorted(tied, key=lambda name: (abs(richness[name] - richness[end]), name))
            parts.append(f"{report.called(end)} from {listed(map(report.called, nearest), _MOST_NAMED)}")
    return f" The data cannot tell {', or '.join(parts)}." if parts else ""


def _surest_pair(report: Report, pairs: pd.DataFrame, richness: Mapping[str, float]) -> str:
    pair, species = next(pairs.itertuples()), report.whole.species_word
    richer, poorer = report.called(pair.richer), report.called(pair.poorer)
    if pair.clear:
        text = f"{richer} had {number(pair.difference, 1)} more {species} than {poorer} (95% limits {limits(pair)})."
        return f"{text} That was the surest of the differences." if len(pairs) > 1 else text
    if len(pairs) > 1:
        return f"the data cannot tell which of {len({*pairs['richer'], *pairs['poorer']}):,} groups was the richest."
    text = f"the data cannot tell whether {richer} or {poorer} had more {species}"
    # Limits wider than the richness itself tell the reader nothing.
    return f"{text}: the difference was {_difference(pair)}." if -richness[pair.poorer] < pair.low <= 0 else f"{text}."


def _difference(pair: Any) -> str:
    return f"{number(pair.difference, 1)} (95% limits {limits(pair)})"


def _grounds(report: Report) -> list[str]:
    comparison, study, sentences = report.comparison, report.comparison.study, []
    if report.options.curves_by not in (None, comparison.by) and comparison.at_standard:
        sentences.append(f"The groups cannot be compared by {report.options.curves_by}, so {comparison.by} were used.")
    if not comparison.has_tests:
        return sentences
    causes = listed(map(header_in_words, comparison.adjusted_for))
    if replicates := _replicates(report):
        sentences.append(f"This rests on {replicates}" + (f", and allows for {causes}." if causes else "."))
    if too_few := study.replicates.too_few:
        places = f"{too_few.noun}s" if too_few is study.sites else f"larger places ({header_in_words(too_few.column)})"
        sentences.append(
            f"With fewer than three {places} in a {study.group_noun}, it holds for those surveyed only, and not for "
            "others like them."
        )
    return sentences


def _replicates(report: Report) -> str:
    """Such as "3 sites in Forest and 3 in Meadow". The numbers are those of the table that the answer starts with."""
    comparison, study = report.comparison, report.comparison.study
    if comparison.change and comparison.answers_by_time:
        sites, times = comparison.change.cells[["site", "time"]].nunique()
        period = counted(times, comparison.change.noun)
        return f"{sites:,} {study.site_noun}s, each compared with itself, in {period}" if sites > 1 else period
    if comparison.by_site.applies:
        noun, numbers = study.site_noun, comparison.by_site.groups["sites"].to_dict()
    else:
        noun = comparison.replicate_noun
        numbers = {name: units.size for name, units in comparison.replicates.items() if name in comparison.tested}
    if len(numbers) > _MOST_NAMED:
        return f"{span(min(numbers.values()), max(numbers.values()))} {noun}s in each {study.group_noun}"
    return listed(f"{counted(size, noun)} in {report.called(name)}" for name, size in numbers.items())


def _left_out(report: Report) -> list[str]:
    """Why some groups or sites were not compared, or not in every way."""
    comparison = report.comparison
    left_out: dict[tuple[str, str], list[str]] = defaultdict(list)
    by_site = comparison.change.by_site if comparison.change else comparison.by_site
    if comparison.over_time and by_site.part_years:
        years = map(comparison.over_time.name_of, by_site.part_years)
        left_out["comparison", "only part of the usual season or effort"] += years
    compared_by_site = comparison.study.main_groups if comparison.tests else []
    for name, reason in comparison.doubts.items():
        if name not in compared_by_site:
            left_out["comparison", reason].append(report.called(name))
        elif not comparison.answers_by_time:
            left_out["pooled comparison", reason].append(report.called(name))
    sentences = []
    for (which, reason), names in left_out.items():
        sentences.append(f"The {which} leaves out {listed(names, _MOST_NAMED)} ({reason}).")
    if comparison.tests and comparison.by_site.left_out:
        cases = counted(comparison.by_site.left_out, "case")
        sentences.append(f"In {cases}, a {comparison.study.site_noun} had too little known effort and was left out.")
    return sentences
