"""A log with each flock counted once.

Three birds in one flock are one meeting with their species. Counted as three, they hide a singleton, and the survey
looks more complete than it is.
"""

from dataclasses import replace

import numpy as np

from survey_app.estimators.classical import RARE
from survey_app.estimators.diagnostics import clumping, clumping_in_rows
from survey_app.model.survey import Ints, Sample


def flock_counts(log: Sample) -> Ints | None:
    """Each species' flocks, or None if the log shows no flocks or does not keep them apart.

    A flock is a row with its count. Where the order is known and rows of one species follow each other more often
    than by chance, it is a run of such rows.
    """
    rows = replace(log, counts=np.ones_like(log.counts))
    runs = clumping(rows)
    if runs and runs.found:
        counts = runs_of_each_species(log)
    elif (within_rows := clumping_in_rows(log)) and within_rows.found:
        counts = rows.totals
    else:
        return None
    # A tally has a row for each species, or a few if it is divided by phase, sex or size. Its rows are no flocks, and
    # counting them would make every species look rare. In a true log the common species are met again and again.
    return counts if counts.max() > RARE else None


def runs_of_each_species(log: Sample) -> Ints:
    starts = np.diff(log.species, prepend=-1) != 0
    return np.bincount(log.species[starts], minlength=len(log.names))
