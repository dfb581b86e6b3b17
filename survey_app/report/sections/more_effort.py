"""What more effort would find, the effort that more species would take, and a check on the survey's own halves."""

import numpy as np
import pandas as pd

from survey_app.estimators.best_estimate import REACH, RichnessFit
from survey_app.estimators.curves import diversity_curve
from survey_app.estimators.two_phase import first_positions
from survey_app.phrases import counted
from survey_app.report.panel import BLUE, ORANGE, Chart, Panel, Series
from survey_app.report.result import Result
from survey_app.report.sections.rounding import first_and_last, rounded, span
from survey_app.report.sections.wording import paragraph

TITLE = "What more effort would find"
_NO_FIT = "This needs counts, or two or more sample units."
_PREDICTED_POINTS = 25
# The curve of species seen has a step for each species. More steps than this cannot be told apart, and are thinned.
_MOST_STEPS = 1500


def added_species(result: Result) -> tuple[int, int, int]:
    """The new species that the further effort would find, with their 95% range, rounded."""
    assert result.prediction is not None
    seen, (estimate, low, high) = result.estimates.observed, result.prediction
    return rounded((estimate - seen, low - seen, high - seen))


def prediction_sentence(result: Result) -> str:
    if result.prediction is None or not result.more:
        return ""
    effort = f"Another {counted(result.more, result.effort_noun)}".replace("Another 1 ", "One more ")
    if result.more < (result.options.more or 0):
        effort += ", which is as far as a prediction can reach,"
    estimate, low, high = added_species(result)
    added = f"add about {result.species_counted(estimate)}" if estimate else f"probably add no {result.species_word}"
    text = f"{effort} would {added}" + (f" (95% range {span(low, high)})." if high else ".")
    if result.is_minimum:
        text += " That may be far too few, for the same reason that the best estimate is only a minimum."
    elif result.best and round(result.prediction[0]) > result.best.estimate:
        text += " That passes the best estimate, because it allows for change over time."
    return text


def _hindcast_sentence(result: Result) -> str:
    """Only where the second half really came later. In a sorted table, the halves are just different sites."""
    fit, units, pooled = result.prediction_fit, result.survey.all_units, result.survey.pooled
    is_dated = pooled.ordered and len(first_and_last(pooled.days)) > 1
    if fit and fit.by_units:
        is_dated = units is not None and units.days is not None
    if fit is None or result.is_minimum or not is_dated or (check := fit.hindcast) is None:
        return ""
    predicted = f"{span(check.low, check.high)} {result.species_word}"
    text = f"From your first half we would have predicted {predicted}. You found {check.found:,}"
    if check.low <= check.found <= check.high:
        return f"{text}."
    doubt = f"the estimates may be too {'low' if check.found > check.high else 'high'}"
    return f"{text}, so the later {result.effort_noun}s differ from the earlier, and {doubt}."


def sentences(result: Result) -> str:
    return paragraph(prediction_sentence(result), _hindcast_sentence(result))


def effort_panel(result: Result) -> Panel:
    title = f"The effort for more {result.species_word}"
    if (fit := result.prediction_fit) is None:
        return Panel("effort", title, _NO_FIT)
    if result.is_census:
        return Panel("effort", title, f"Every {result.unit_noun} of the place was surveyed.")
    reach = f"within {REACH} times your effort"
    if result.most_further_effort < REACH * fit.size:
        reach = "in the rest of the place"
    notes = []
    for species, words in ((1, result.species_counted(1).replace("1", "One more")), (10, "Ten more")):
        if (more := fit.effort_for(species)) is None or more > result.most_further_effort:
            notes.append(f"{words} {'is' if species == 1 else 'are'} not expected {reach}.")
            break
        to_two_figures = round(more, min(0, 2 - len(str(more))))
        effort = counted(to_two_figures, f"more {result.effort_noun}")
        if result.rate and not fit.by_units:
            effort += f", or {counted(int(np.ceil(more / result.rate)), 'field day')}"
        notes.append(f"{words} would take about {effort}.")
    if result.is_minimum:
        notes.append("It may take far less, for the same reason that the best estimate is only a minimum.")
    return Panel("effort", title, paragraph(*notes))


def accumulation_panel(result: Result) -> Panel:
    if (fit := result.prediction_fit) is None:
        return Panel("accumulation", TITLE, _NO_FIT)
    more = np.unique(np.linspace(0, result.more, _PREDICTED_POINTS).round().astype(np.int64))
    estimate, low, high = np.array([fit.predict(int(size)) for size in more]).T
    noun, things = f"{result.effort_noun}s", result.species_word.capitalize()
    columns = {f"More {noun}": more, f"{things} in all": estimate, "95% low": low, "95% high": high}
    table = pd.DataFrame(columns).round().astype(int)
    hover = ["{:,} more: {:,} ({:,} to {:,})".format(*row) for row in table.to_numpy()]
    label = "Predicted, with its 95% range"
    predicted = Series("line", fit.size + more, estimate, ORANGE, label, low, high, dashed=True, hover=hover)
    caption = (
        f"The solid line is the number found as {noun} were added. The dashed line is the number predicted for "
        f"further {noun}, with its 95% range shaded."
    )
    chart = Chart("accumulation", noun.capitalize(), things, [_seen_so_far(result, fit), predicted], caption=caption)
    return Panel("accumulation", TITLE, sentences(result), [chart], table, long=True)


def _seen_so_far(result: Result, fit: RichnessFit) -> Series:
    """The species against effort: as they came where the order means something, and otherwise rarefied."""
    sample = result.survey.all_units if fit.by_units else result.survey.pooled
    if sample is None or not sample.ordered:
        incidence = result.survey.pooled_incidence
        counts = incidence.counts if fit.by_units and incidence else result.survey.pooled.totals
        sizes = np.unique(np.linspace(0, 1, 60) ** 2 * (fit.size - 1) // 1 + 1).astype(np.int64)
        curve = diversity_curve(counts, (0,), sizes, fit.size if fit.by_units else None, bootstrap=0)
        return Series("line", sizes, curve["estimate"].to_numpy(), BLUE, "Seen, on average over all orders")
    arrivals = first_positions(sample)
    arrivals = np.sort(arrivals[arrivals > 0])
    steps = arrivals[:: len(arrivals) // _MOST_STEPS + 1]
    x = np.unique(np.clip(np.concatenate([[1], steps - 1, steps, [fit.size]]), 1, None))
    return Series("line", x, np.searchsorted(arrivals, x, side="right"), BLUE, "Seen")
