"""The limits at equal coverage in simulation, and the verdict on real surveys.

python -m tests.benchmarks.comparison [FOLDER]

Without FOLDER it runs the simulation. FOLDER is as in tests.benchmarks.units.
"""

import sys
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd

from survey_app.estimators.inputs import as_survey
from survey_app.options import Options
from survey_app.report.groups.pooled import Comparison
from survey_app.report.result import Result
from tests.benchmarks.panel import PANEL, print_table, tally
from tests.benchmarks.units import load

# Groups, and the units in each; None deals out all of them.
DEALS = ((2, None), (3, None), (6, None), (2, 10), (2, 5), (2, 3), (6, 3), (2, 2), (2, 1))
# A complete sample has limits of no width, which hold the truth only to within rounding.
ROUNDING = 1e-6
SIZES = np.geomspace(1, 1e7, 1500)


def compare(samples, **choices):
    options = Options(**choices)
    return Comparison([Result(f"G{i}", as_survey(sample), options) for i, sample in enumerate(samples)], options)


def true_richness(chances, coverage):
    """The species expected where the expected coverage is as given, from their chances in one sighting or unit."""
    missed = (1 - chances) ** SIZES[:, None]
    return np.interp(coverage, 1 - missed @ chances / chances.sum(), (1 - missed).sum(1))


def draw(p, size, kind, rng):
    """A sample, and each species' chance in a sighting or a unit. A unit has 20 sightings on average."""
    if kind == "sightings":
        return tally(rng.multinomial(size, p)), p
    if kind == "even units":
        return pd.DataFrame(rng.poisson(20 * p, (size, len(p)))), -np.expm1(-20 * p)
    # Units vary in how much they hold, as a gamma of shape 2.
    return pd.DataFrame(rng.poisson(20 * p * rng.gamma(2, 0.5, (size, 1)))), 1 - (1 + 10 * p) ** -2.0


def limits_hold(p, size, kind, runs, rng):
    within = []
    for _ in range(runs):
        (sample, chances), (other, _) = (draw(p, size, kind, rng) for _ in range(2))
        compared = compare([sample, other])
        for found in compared.tested.values():
            low, high = found.richness.limits
            within.append(low - ROUNDING <= true_richness(chances, compared.standard.coverage) <= high + ROUNDING)
    return np.mean(within)


def simulation(rng, runs=40):
    rows = []
    for kind, sizes in (("sightings", (50, 200, 1000)), ("even units", (6, 30)), ("uneven units", (6, 30))):
        for size in sizes:
            within = [100 * limits_hold(p, size, kind, runs, rng) for p in PANEL.values()]
            rows.append((kind, size, np.mean(within), min(within)))
    return pd.DataFrame(rows, columns=["sample", "size", "limits hold, %", "worst community"])


def claims(groups):
    """Whether the report claims any difference in pooled richness."""
    return any_clear(compare(groups).pairs)


def claims_per_site(groups):
    tests = compare(groups).site_pairs
    return any_clear(tests and tests.table)


def any_clear(pairs):
    return pairs is not None and bool(pairs["clear"].any())


def without(units, share, rng):
    kept = (rng.random(len(units.names)) >= share)[units.species]
    return replace(units, unit=units.unit[kept], species=units.species[kept], counts=units.counts[kept])


def verdicts(surveys, rng, runs=6):
    """Units are dealt at random. A real difference is made by taking a share of the species out of one group."""
    rows = []
    for *_, units in surveys:
        for count, size in DEALS:
            each = min(size or units.size, units.size // count)
            for _ in range(runs * (3 if (count, size) == DEALS[0] else 1)):
                dealt = rng.permutation(units.size)[: count * each].reshape(count, each)
                groups = [units.take(which) for which in dealt]
                poorer = [without(groups[0], share, rng) for share in (0.25, 0.5)] if count == 2 else []
                if all(len(group.unit) for group in groups + poorer):
                    found = [claims([group, groups[1]]) for group in poorer] or [np.nan] * 2
                    rows.append((count, size or "all", claims(groups), *found, claims_per_site(groups)))
    names = ["groups", "units each", "false claims", "finds a quarter fewer", "finds half", "false per site"]
    cells = pd.DataFrame(rows, columns=names).astype(dict.fromkeys(names[2:], float)).groupby(names[:2], sort=False)
    return (100 * cells.mean()).assign(deals=cells.size()).reset_index()


if __name__ == "__main__":
    generator = np.random.default_rng(1)
    print_table(verdicts(load(Path(sys.argv[1])), generator) if len(sys.argv) > 1 else simulation(generator))
