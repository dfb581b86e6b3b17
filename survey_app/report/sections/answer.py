"""The top of the page and of every export: a few figures, the text to quote, and what explains them."""

from dataclasses import dataclass, replace

import numpy as np

from survey_app.phrases import counted
from survey_app.report.result import Result
from survey_app.report.sections import about_best_estimate, about_m4, more_effort
from survey_app.report.sections.rounding import rough, span
from survey_app.report.sections.wording import MEANINGS

TO_QUOTE = "To quote"
_WHOLE_EFFORT_FROM = 100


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
    observed = result.estimates.observed
    seen = f"{result.species_word.capitalize()} seen"
    richness = [Headline("observed", seen, f"{observed:,}", observed, f"In {effort(result)}"), *_best(result)]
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
    if survey.pooled_incidence is None or survey.pooled_incidence.units < 2:
        return counted(survey.pooled.size, "sighting") if survey.counted else "one list"
    words = counted(survey.pooled_incidence.units, result.unit_noun)
    if units and units.design and units.design.effort and units.effort is not None:
        total = float(np.nansum(units.effort))
        at_least = "at least " if np.isnan(units.effort).any() else ""
        amount = f"{total:,.0f}" if total >= _WHOLE_EFFORT_FROM else f"{total:.3g}"
        words += f" ({at_least}{amount} {units.design.effort.name})"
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
    if result.best is None:
        return []
    value, lines = about_best_estimate.card(result)
    if result.leads_with_chao:
        label = f"{about_best_estimate.chao_name(result)} estimate"
        return [Headline("chao", label, value, result.best.lower_bound, "\n".join(lines))]
    number = None if result.has_only_a_minimum else result.best.estimate
    return [Headline("best", "Best estimate", value, number, "\n".join(lines))]


def _more(result: Result) -> list[Headline]:
    added = more_effort.added_species(result)
    if result.is_minimum or result.prediction is None or added is None:
        return []
    estimate, low, high = added
    label = f"With {counted(result.more, 'more ' + result.effort_noun)}"
    number = result.prediction[0] - result.estimates.observed
    detail = f"95% range {span(low, high)}" if high else f"No new {result.species_word} expected"
    return [Headline("more", label, f"+{estimate:,}", number, detail)]


def text_to_quote(result: Result) -> str:
    """What the user could paste into a report."""
    if not result.estimates.observed:
        return "We recorded no species."
    sentences = []
    if result.is_far_from_complete:
        sentences.append(f"The list of {result.species_word} is far from complete.")
    if result.has_field_phases:
        sentences.append(about_m4.sentence(result))
    return " ".join([*sentences, richness_sentences(result)])


def richness_sentences(result: Result) -> str:
    """The species seen, and the best estimate."""
    recorded = "So far we have recorded" if result.is_unfinished else "We recorded"
    seen = result.species_counted(result.estimates.observed)
    return f"{recorded} {seen} in {effort(result)}. {about_best_estimate.sentence(result)}"


def about_m4_here(result: Result) -> str:
    return " ".join(filter(None, [about_m4.explanation(result), about_m4.warning(result)]))


def explanation(result: Result) -> list[str]:
    """The paragraphs under the text to quote, in the order of the figures that they explain."""
    paragraphs = [more_effort.lines(result), about_m4_here(result)]
    if result.has_field_phases:
        paragraphs.reverse()
    return [paragraph for paragraph in paragraphs if paragraph]
