"""The sites of a survey that went back to each, as sample units of their own."""

import numpy as np
import pandas as pd

from survey_app.model.gathering import gathered
from survey_app.model.survey import Units

# With fewer units than this to a site, most units are new ground, and the units stand for sites already.
_FEWEST_UNITS_PER_SITE = 1.5


def revisited_sites(units: Units | None, labels: pd.Series | None) -> Units | None:
    """None unless there are two or more sites, with several units each. `labels` has each unit's site, or a blank."""
    if units is None or labels is None:
        return None
    placed = np.flatnonzero(labels != "")
    site_of_unit, names = pd.factorize(labels.iloc[placed])
    if not 2 <= len(names) <= len(placed) / _FEWEST_UNITS_PER_SITE:
        return None
    sites = gathered(units if len(placed) == units.size else units.take(placed), site_of_unit)
    return sites if sites.totals.any() else None
