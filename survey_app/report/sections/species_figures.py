"""What a table of species says of each: its total, its peak, where and when it was found, and its rate."""

import math
from dataclasses import dataclass

import numpy as np
import pandas as pd

from survey_app.model.gathering import summed
from survey_app.model.survey import Units
from survey_app.report.model import Report
from survey_app.report.panel import Numbers
from survey_app.report.sections.dates import at_their_precision
from survey_app.report.sections.species_breakdown import Breakdown, amounts, units_span_days

TOTAL, PEAK, UNITS, SITES = "Total", "Peak count", "Units present", "Sites present"
FIRST, LAST, RATE = "First date", "Last date", "Rate"
NAMES = (TOTAL, PEAK, UNITS, SITES, FIRST, LAST, RATE)


@dataclass(frozen=True, eq=False)
class Figures:
    """A value for each of the survey's names, and what the table's note says of them."""

    header: str
    values: Numbers
    note: str = ""
    digits: int = 0


def species_figures(report: Report, sites: Breakdown | None) -> dict[str, Figures]:
    """Those of `NAMES` that the survey can give."""
    survey, noun = report.whole.survey, report.whole.unit_noun
    units, incidence = survey.all_units, survey.pooled_incidence
    figures = {TOTAL: Figures(TOTAL, amounts(survey))}
    if survey.counted and units and units.size > 1:
        figures[PEAK] = _peaks(report, units)
    if survey.counted and incidence and incidence.units > 1:
        figures[UNITS] = Figures(f"{noun.capitalize()}s present", incidence.counts)
    if sites and units and noun != "site" and len(sites.labels) < units.size:
        holding = np.bincount(sites.cells["species"], minlength=len(survey.names))
        figures[SITES] = Figures(SITES, holding, f"There were {len(sites.labels):,} sites.")
    if survey.pooled.days is not None:
        days = pd.Series(survey.pooled.days).groupby(survey.pooled.species).agg(["min", "max"])
        if days["min"].min() < days["max"].max():
            first, last = at_their_precision(days.reindex(range(len(survey.names))).to_numpy().T)
            figures |= {FIRST: Figures(FIRST, first), LAST: Figures(LAST, last)}
    if survey.counted and units and units.effort is not None and np.nansum(units.effort) > 0:
        figures[RATE] = _rates(units)
    return figures


def _peaks(report: Report, units: Units) -> Figures:
    """A camera's catch over months is no count of animals, so a long unit is taken day by day."""
    counts, names, when = pd.Series(units.counts, units.species), units.names, ""
    if units_span_days(report):
        sightings = report.reading.sightings
        rows, names, when = sightings.rows, tuple(sightings.naming.names), " on one day"
        day, days = pd.factorize(rows["day"], use_na_sentinel=False)
        occasions = pd.factorize(rows["unit"] * len(days) + day)[0]
        _, species, totals = summed(occasions, rows["species"].to_numpy(), rows["count"].to_numpy(), len(names))
        counts = pd.Series(totals, species)
    peaks = counts.groupby(level=0).max().reindex(pd.Index(names).get_indexer(units.names), fill_value=0)
    return Figures(PEAK, peaks.to_numpy(), f"The peak count is the highest total in one {units.noun}{when}.")


def _rates(units: Units) -> Figures:
    """Per 100 days or nights, as trapping studies give it, and otherwise per the power of ten nearest a unit's."""
    assert units.design and units.design.effort and units.effort is not None
    name, known = units.design.effort.name, units.effort > 0
    per = 100
    if not name.endswith(("days", "nights")):
        per = 10 ** max(round(np.log10(np.median(units.effort[known]))), 0)
    counts = np.bincount(units.species, units.counts * known[units.unit], len(units.names))
    header = f"Per {per:,} {name}" if per > 1 else f"Per {name.removesuffix('s')}"
    note = "" if known.all() else f"The rate rests on the {known.sum():,} {units.noun}s whose effort is known."
    step = per / units.effort[known].sum()  # the rate of a single individual, which must not be printed as 0
    return Figures(header, counts * step, note, digits=max(-math.floor(math.log10(step)), 2))
