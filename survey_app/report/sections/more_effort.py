"""What more effort would find, the effort that more species would take, and a check on the survey's own halves."""

from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from survey_app.estimators.curves import diversity_curve
from survey_app.estimators.prediction import REACH, RichnessFit
from survey_app.estimators.two_phase import first_positions
from survey_app.model.survey import Floats, Ints
from survey_app.phrases import counted
from survey_app.report.panel import BLUE, ORANGE, Chart, Panel, Series
from survey_app.report.result import Result
from survey_app.report.sections.rounding import rounded, span

TITLE = "What more effort would find"
_PREDICTED_POINTS = 25
# The curve of species seen has a step for each species. More steps than this cannot be told apart, and are thinned.
_MOST_STEPS = 1500
# Over this share of dates on 1 January means bare years. Monthly visits alone would put a twelfth of them there.
_MOST_BARE_YEARS = 0.15


def added_species(result: Result) -> tuple[int, int, int] | None:
    """The new species that the further effort would find, with their 95% range, rounded."""
    if result.prediction is None or not result.more:
        return None
    seen, (estimate, low, high) = result.estimates.observed, result.prediction
    return rounded((estimate - seen, low - seen, high - seen))


def prediction_sentence(result: Result) -> str | None:
    if (added := added_species(result)) is None:
        return None
    effort = f"Another {counted(result.more, result.effort_noun)}".replace("Another 1 ", "One more ")
    if result.more < (result.options.more or 0):
        effort += ", which is as far as a prediction can reach,"
    estimate, low, high = added
    if estimate:
        text = f"{effort} would add about {result.species_counted(estimate)} ({span(low, high)})."
    else:
        at_most = f" (at most {high:,})" if high else ""
        text = f"{effort} would probably add no {result.species_word}{at_most}."
    return " ".join([text, *doubts_on_prediction(result)])


def doubts_on_prediction(result: Result) -> list[str]:
    if result.is_minimum:
        return ["That may be far too few, for the same reason that the best estimate is only a minimum."]
    if result.best and result.prediction and round(result.prediction[0]) > result.best.estimate:
        return ["That passes the best estimate, because it allows for species that later seasons bring."]
    return []


def hindcast_sentence(result: Result) -> str | None:
    """How well the survey's first half predicted the whole.

    None unless the second half really came later. In a sorted table, the halves are just different sites.
    """
    if not result.is_in_time_order or (check := result.hindcast) is None:
        return None
    predicted = f"{span(check.low, check.high)} {result.species_word}"
    text = f"From your first half we would have predicted {predicted}. You found {check.found:,}"
    if check.low <= check.found <= check.high:
        return f"{text}."
    doubt = f"the estimates may be too {'low' if check.found > check.high else 'high'}"
    return f"{text}, so the later {result.effort_noun}s differ from the earlier, and {doubt}."


def lines(result: Result) -> str:
    """What an export says under the answer. With one phase, the prediction is among its figures already."""
    sentences = [hindcast_sentence(result)]
    if result.estimates.m4 is None:
        sentences = [*doubts_on_prediction(result), *sentences]
    else:
        sentences = [prediction_sentence(result), *sentences]
    return "" if result.is_minimum else " ".join(filter(None, sentences))


def effort_panel(result: Result) -> Panel:
    title = f"The effort for more {result.species_word}"
    if (fit := result.prediction_fit) is None:
        return Panel("effort", title, "This needs counts, or two or more sample units.")
    if result.is_census:
        return Panel("effort", title, f"Every {result.unit_noun} of the place was surveyed.")
    reach = f"within {REACH} times your effort"
    if result.most_further_effort < REACH * fit.size:
        reach = "in the rest of the place"
    sentences = []
    for species, words in ((1, result.species_counted(1).replace("1", "One more")), (10, "Ten more")):
        if (more := fit.effort_for(species)) is None or more > result.most_further_effort:
            sentences.append(f"{words} {'is' if species == 1 else 'are'} not expected {reach}.")
            break
        days = ""
        if result.rate and not fit.by_units:
            days = f", or {counted(int(np.ceil(more / result.rate)), 'field day')}"
        sentences.append(f"{words} would take about {counted(_two_figures(more), 'more ' + result.effort_noun)}{days}.")
    if result.is_minimum:
        sentences.append("It may take far less, for the same reason that the best estimate is only a minimum.")
    return Panel("effort", title, " ".join(sentences))


def _two_figures(number: int) -> int:
    return round(number, min(0, 2 - len(str(number))))


def accumulation_panel(result: Result, by_date: bool = True) -> Panel:
    """Against the date where that is known, if `by_date`, and otherwise against the effort."""
    if (fit := result.prediction_fit) is None:
        return Panel("accumulation", TITLE, "This needs counts, or two or more sample units.")
    x, seen, in_order = _seen_so_far(result, fit)
    more = np.unique(np.linspace(0, result.more, _PREDICTED_POINTS).round().astype(np.int64))
    estimate, low, high = np.array([fit.predict(int(size)) for size in more]).T
    noun, things = f"{result.effort_noun.capitalize()}s", result.species_word.capitalize()
    hover = [
        f"{size:,} more: {species:,.0f} ({least:,.0f} to {most:,.0f})"
        for size, species, least, most in zip(more, estimate, low, high, strict=True)
    ]
    series = [
        Series("line", x, seen, BLUE, "Seen" if in_order else "Seen, on average over all orders"),
        Series(
            "line", fit.size + more, estimate, ORANGE, "Predicted, with its 95% range", low, high, True, hover=hover
        ),
    ]
    chart, pace = Chart("accumulation", noun, things, series), ""
    units = result.survey.all_units
    if by_date and fit.by_units and units and units.days is not None and _known_to_the_day(units.days):
        dated = [replace(line, x=_dates(units.days, line.x)) for line in series]
        chart = replace(chart, x_title="Date", dates=True, series=dated)
        pace = "Future dates assume the same pace of work."
    table = pd.DataFrame({f"More {noun.lower()}": more, f"{things} in all": estimate, "95% low": low, "95% high": high})
    table = table.round().astype(int)
    hindcast = None if result.is_minimum else hindcast_sentence(result)
    note = " ".join(filter(None, [prediction_sentence(result), hindcast, pace]))
    return Panel("accumulation", TITLE, note, [chart], table, long=True)


def _seen_so_far(result: Result, fit: RichnessFit) -> tuple[Ints, Floats | Ints, bool]:
    """The species against effort: as they came where the order means something, and otherwise rarefied."""
    units, pooled = result.survey.all_units, result.survey.pooled
    if fit.by_units and units and units.ordered:
        arrivals = np.zeros(len(units.names), dtype=np.int64)
        arrivals[units.species[::-1]] = units.unit[::-1] + 1
    elif not fit.by_units and pooled.ordered:
        arrivals = first_positions(pooled)
    else:
        incidence = result.survey.pooled_incidence
        counts = incidence.counts if fit.by_units and incidence else pooled.totals
        sizes = np.unique(np.linspace(0, 1, 60) ** 2 * (fit.size - 1) // 1 + 1).astype(np.int64)
        curve = diversity_curve(counts, (0,), sizes, fit.size if fit.by_units else None, bootstrap=0)
        return sizes, curve["estimate"].to_numpy(), False
    arrivals = np.sort(arrivals[arrivals > 0])
    steps = arrivals[:: len(arrivals) // _MOST_STEPS + 1]
    x = np.unique(np.clip(np.concatenate([[1], steps - 1, steps, [fit.size]]), 1, None))
    return x, np.searchsorted(arrivals, x, side="right"), True


def _known_to_the_day(days: np.ndarray) -> bool:
    """A bare year is stored as 1 January. Many of those among true dates would be drawn at a false one."""
    bare = np.mean(days == days.astype("datetime64[Y]"))
    return not _MOST_BARE_YEARS < bare < 1


def _dates(days: np.ndarray, sizes: Any) -> Floats:
    """The day, counted from 1970, on which the survey had so many units, or would have at its pace so far."""
    numbers = np.where(np.isnat(days), np.nanmin(days), days).astype(np.int64)
    pace = (numbers[-1] - numbers[0]) / (len(days) - 1)
    return numbers[np.minimum(sizes, len(days)) - 1] + np.maximum(sizes - len(days), 0) * pace
