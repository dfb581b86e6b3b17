"""The top of the page and of every export: a few figures, the text to quote, and what explains them."""

from dataclasses import dataclass, replace

import numpy as np

from survey_app.phrases import counted
from survey_app.report.result import Result
from survey_app.report.sections import about_best_estimate, about_m4, more_effort
from survey_app.report.sections.rounding import amount, rough, span
from survey_app.report.sections.wording import MEANINGS, effort_in_words, paragraph


@dataclass(frozen=True)
class Headline:
    """One figure at the top: its `value` as shown, a line or two under it, and its `number` in full, if it is one."""

    key: str
    label: str
    value: str
    number: float | None
    detail: str

    @property
    def meaning(self) -> str:
        return MEANINGS[self.key]


def headlines(result: Result, proposed: Result | None = None) -> list[Headline]:
    """The first two are the answer, and are shown largest: M3 and M4 only where the fieldwork had two phases.

    With none, the page may show them for a split that it has `proposed`.
    """
    seen, label = result.estimates.observed, f"{result.species_word.capitalize()} seen"
    richness = [Headline("observed", label, f"{seen:,}", seen, f"In {effort(result)}"), *_best(result)]
    if result.has_field_phases:
        return _m3_and_m4(result) + richness
    if result.has_made_up_phases:
        return richness + _m3_and_m4(result)
    if proposed:
        m3, m4 = _m3_and_m4(proposed)
        return [*richness, replace(m3, label="M3 of a trial split"), replace(m4, label="M4 of a trial split")]
    return richness + _more(result)


def effort(result: Result) -> str:
    """Such as "114 deployments (20,689 camera days)"."""
    survey, units = result.survey, result.survey.all_units
    if result.unit_count < 2:
        return counted(survey.pooled.size, "sighting") if survey.counted else "one list"
    words = counted(result.unit_count, result.unit_noun)
    if units and units.design and units.design.effort and units.effort is not None:
        at_least = "at least " if np.isnan(units.effort).any() else ""
        words += f" ({effort_in_words(at_least + amount(np.nansum(units.effort)), units.design.effort.name)})"
    return words


def _m3_and_m4(result: Result) -> list[Headline]:
    estimates = result.estimates
    assert estimates.m4 is not None
    first = f"In a first sample of n = {counted(estimates.n, result.noun)}"
    later = f"With a follow-up of m = {counted(estimates.m, result.noun)}"
    if result.is_unfinished:
        later = f"Provisional, with a follow-up of m = {counted(estimates.m, result.noun)} so far"
    return [
        Headline("m3", "M3, naive richness", f"{estimates.m3:,}", estimates.m3, first),
        Headline("m4", "M4, corrected richness", rough(estimates.m4), estimates.m4, later),
    ]


def _best(result: Result) -> list[Headline]:
    """Our estimate or Chao's, as the user chose, with the other on a line under it."""
    if result.best is None:
        return []
    value, detail = about_best_estimate.card(result)
    name, (chao, interval) = about_best_estimate.chao_name(result), about_best_estimate.chao_figures(result)
    if result.leads_with_chao:
        limits = f"95% interval {interval}\n" if interval and not result.is_minimum else ""
        detail = f"{limits}Best estimate: {value}. {detail}"
        return [Headline("chao", f"{name} estimate", chao, result.best.lower_bound, detail)]
    if not result.is_census:
        detail += f"\n{name}: {chao}" + (f" ({interval})" if interval else "")
    number = None if result.has_only_a_minimum else result.best.estimate
    return [Headline("best", "Best estimate", value, number, detail)]


def _more(result: Result) -> list[Headline]:
    if result.is_minimum or result.prediction is None or not result.more:
        return []
    estimate, low, high = more_effort.added_species(result)
    label = f"With {counted(result.more, 'more ' + result.effort_noun)}"
    detail = f"95% range {span(low, high)}" if high else f"No new {result.species_word} expected"
    return [Headline("more", label, f"+{estimate:,}", result.prediction[0] - result.estimates.observed, detail)]


def text_to_quote(result: Result) -> str:
    """What the user could paste into a report."""
    if not result.estimates.observed:
        return "We recorded no species."
    is_far_from_complete = result.best and result.best.is_far_from_complete
    return paragraph(
        f"The list of {result.species_word} is far from complete." if is_far_from_complete else "",
        about_m4.sentence(result) if result.has_field_phases else "",
        f"We recorded {result.species_counted(result.estimates.observed)} in {effort(result)}.",
        about_best_estimate.sentence(result),
    )


def explanation(result: Result) -> list[str]:
    """The paragraphs under the text to quote."""
    about = paragraph(about_m4.explanation(result), about_m4.warning(result))
    return list(filter(None, [about, more_effort.sentences(result)]))
