"""The sites of a survey that went back to each, as sample units of their own."""

import numpy as np
import pandas as pd

from survey_app.model.gathering import gathered
from survey_app.model.survey import Units
from survey_app.reading.guess.replicates import site_labels

# With fewer units than this to a site, most units are new ground, and the units stand for sites already.
_FEWEST_UNITS_PER_SITE = 1.5


def revisited_sites(units: Units | None) -> Units | None:
    """None unless there are two or more sites, with several units each. A unit with no site is left out."""
    if units is None or units.size < 2 * _FEWEST_UNITS_PER_SITE or (labels := site_labels(units)) is None:
        return None
    placed = np.flatnonzero(labels != "")
    site_of_unit, names = pd.factorize(labels.iloc[placed])
    if not 2 <= len(names) <= len(placed) / _FEWEST_UNITS_PER_SITE:
        return None
    sites = gathered(units if len(placed) == units.size else units.take(placed), site_of_unit)
    return sites if sites.totals.any() else None
