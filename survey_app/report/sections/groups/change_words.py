"""Which way the years run, and whether groups changed alike, in words."""

from survey_app.phrases import as_one_name, listed
from survey_app.report.groups.over_time import OverTime
from survey_app.report.model import Report
from survey_app.report.sections.groups import design_words
from survey_app.report.sections.groups.ranking_words import MOST_NAMED, Tense, limits
from survey_app.report.sections.rounding import number


def decimals(change: OverTime) -> int:
    return 2 if change.is_trend else 1


def measure(report: Report) -> str:
    sites = report.comparison.study.sites
    return f"richness per {sites.noun}" if sites else "richness"


def period_called(change: OverTime, name: str) -> str:
    """A bare 3 would read as a count, but 2024 does not."""
    if name.isdigit() and len(name) != len("2024"):
        return f"{'year' if change.are_years else 'period'} {name}"
    return as_one_name(name)


def series_called(name: str) -> str:
    return f"group {name}" if name.isdigit() else as_one_name(name)


def change_sentences(report: Report, change: OverTime, tense: Tense) -> str:
    assert change.changes
    first, last = (period_called(change, change.name_of(time)) for time in change.span)
    unit = report.whole.species_word + (" a year" if change.is_trend else "")
    if report.comparison.study.is_timeline:
        text = _trend(report, change, unit, tense)
    else:
        text = _changes(report, change, unit, tense)
    if effort := design_words.effort_phrase(change.by_site):
        text += f" Richness here {tense.is_} the {report.whole.species_word} found {effort}."
    return f"From {first} to {last}, {text}"


def _trend(report: Report, change: OverTime, unit: str, tense: Tense) -> str:
    assert change.changes
    trend = next(change.changes.table.itertuples())
    if trend.confounded:
        causes = listed(change.changes.confounded_with)
        return f"no trend {tense.is_} claimed, because the years also {tense.differ} in {causes}."
    slope = f"{_signed(trend.estimate, change)} {unit}"
    size = f"the trend {tense.is_} {slope} (95% limits {limits(trend, decimals(change))})."
    if trend.clear:
        return f"{measure(report)} {'rose' if trend.estimate > 0 else 'fell'}: {size}"
    return f"the data {tense.cannot} tell whether {measure(report)} rose or fell: {size}"


def _changes(report: Report, change: OverTime, unit: str, tense: Tense) -> str:
    assert change.changes
    tests = {test.group: test for test in change.changes.table.itertuples()}
    surest = next(change.interactions.table.itertuples()) if change.interactions else None
    names = [surest.group, surest.other] if surest else list(tests)[:MOST_NAMED]
    parts = [f"{_signed(tests[name].estimate, change)} in {series_called(name)}" for name in names]
    each = listed(parts).replace(" in ", f" {unit} in ", 1)
    if surest is None or change.interactions is None:
        return f"{measure(report)} changed by {each}. The table of tests says which of the changes are clear."
    if surest.confounded:
        causes = listed(change.interactions.confounded_with)
        return f"the groups' changes {tense.cannot} be compared, because they may come from a change of {causes}."
    answer = f"the data {tense.cannot} tell whether {measure(report)} changed differently in the groups"
    if surest.clear:
        answer = f"{measure(report)} changed differently in the groups"
    which = "It" if len(change.interactions.table) == 1 else f"In the pair that {tense.is_} most surely apart, it"
    difference = f"{_signed(surest.difference, change)} (95% limits {limits(surest, decimals(change))})"
    return f"{answer}. {which} changed by {each}, a difference of {difference}."


def _signed(value: float, change: OverTime) -> str:
    text = number(value, decimals(change))
    return f"+{text}" if round(value, decimals(change)) > 0 else text
