"""The two-phase method, its forecast and the drift test by sample units, on real surveys.

python -m tests.benchmarks.units FOLDER

FOLDER holds a CSV for each survey, with columns unit, species and count, and an index.json that lists each one's
`name` and whether its units are `ordered` in time. Settings were chosen on the 1st, 3rd, 5th … survey of the index.
"""

import json
import sys
import time
from itertools import islice
from pathlib import Path

import numpy as np
import pandas as pd

from survey_app import drift_test, forecast_follow_up, two_phase
from survey_app.estimators.diagnostics import clumping_in_units
from survey_app.estimators.drift import drift, drift_in_time
from survey_app.estimators.inputs import as_survey
from survey_app.estimators.simulation import unit_surveys
from survey_app.model.survey import Units
from tests.benchmarks.panel import print_table


def load(folder):
    for number, about in enumerate(json.loads((folder / "index.json").read_text("utf-8"))):
        rows = pd.read_csv(folder / f"{about['name']}.csv", keep_default_na=False, dtype={"species": str})
        units = as_survey(rows.pivot(index="unit", columns="species", values="count")).units
        yield "held apart" if number % 2 else "chosen on", about["name"], about["ordered"], units


def estimates_and_forecast(surveys, rng, runs=60):
    """Units are drawn with replacement, so the truth is the survey's own species."""
    rows = []
    for half, name, _, units in surveys:
        truth = np.count_nonzero(units.totals)
        for part in (20, 10, 4):
            for first, later in islice(unit_surveys(units, max(4, units.size // part), rng), runs):
                if later.size:
                    found, (median, bound) = two_phase(first, later), forecast_follow_up(first)
                    shares = [value / truth for value in (found.m3, found.m4, found.m4_star, found.m2)]
                    rows.append((half, f"1/{part}", name, *shares, later.size <= median, later.size <= bound))
    columns = ["half", "first sample", "name", "M3", "M4", "M4*", "M2", "median holds", "90% holds"]
    cells = pd.DataFrame(rows, columns=columns).groupby(columns[:3], sort=False).mean().groupby(columns[:2], sort=False)
    return cells.mean().assign(**{"at worst": cells["90% holds"].min()}).reset_index()


def alarms(units, n):
    survey = as_survey(units.head(n), units.after(n))
    by_sightings = drift(survey.first.totals, survey.follow_up.totals)
    return drift_test(survey).found, bool(by_sightings and by_sightings.found)


def drift_rates(surveys, rng, shuffles=40):
    rows = []
    for half, _, ordered, units in surveys:
        cut = units.size // 4
        rows += [(half, "shuffled", *alarms(units.take(rng.permutation(units.size)), cut)) for _ in range(shuffles)]
        for few in (units.take(rng.permutation(units.size)[:8]) for _ in range(shuffles)):
            rows += [(half, "shuffled, 2 units against 6", *alarms(few, 2))] if (few.unit < 2).any() else []
        for order in (np.arange(units.size), np.arange(units.size)[::-1]) * ordered:
            rows.append((half, "in time order, from either end", *alarms(units.take(order), cut)))
        rows += [(half, "in time order, half against half", drift_in_time(units).found, np.nan)] * ordered
    cells = pd.DataFrame(rows, columns=["half", "units", "drift_test", "as two tallies"]).groupby(["half", "units"])
    return (100 * cells.mean().astype(float)).assign(tests=cells.size()).reset_index()


def drift_power(surveys):
    """Where the power ends: the first few units of a survey in time order against its last, from either end."""
    rows = []
    for _, _, ordered, units in surveys:
        for order in (np.arange(units.size), np.arange(units.size)[::-1]) * ordered:
            for n, m in ((1, 40), (2, 10), (2, 40), (3, 5), (3, 15), (3, 40), (5, 5), (5, 15), (10, 30)):
                first, later = units.take(order[:n]), units.take(order[-m:])
                test = drift_test(*(as_presence(phase) for phase in (first, later)))
                rows.append((n, m, test.found, test.powerless))
    return pd.DataFrame(rows, columns=["n", "m", "found", "powerless"]).groupby(["n", "m"]).mean().reset_index()


def as_presence(units):
    """As presence, so that the test by sightings does not stand in."""
    return Units(units.names, units.unit, units.species, units.counts.clip(max=1), units.ids)


def sighting_power(rng, runs=200):
    """Single sightings against 300 more, after a fifth of the species have become five times commoner."""
    p = np.exp(1.2 * rng.standard_normal(40))
    changed = p * np.where(np.arange(40) % 5, 1, 5)
    rows = []
    for n in (10, 30, 50, 100):
        pairs = [
            (rng.choice(40, n, p=p / p.sum()), rng.choice(40, 300, p=changed / changed.sum())) for _ in range(runs)
        ]
        by_sightings = [drift_test(first.astype(str), later.astype(str)).found for first, later in pairs]
        by_units = [drift_test(*(pd.DataFrame(np.eye(40)[phase]) for phase in pair)).found for pair in pairs]
        rows.append((n, np.mean(by_sightings), np.mean(by_units)))
    return pd.DataFrame(rows, columns=["sightings", "found by sightings", "found as units"])


def speed(rng):
    rows = []
    for size, each in ((500, 60), (400_000, 5)):
        cells = np.unique(np.repeat(np.arange(size), each) * 400 + rng.integers(400, size=size * each))
        units = Units(
            tuple(map(str, range(400))), *np.divmod(cells, 400), rng.geometric(0.5, len(cells)), np.arange(size)
        )
        survey = as_survey(units.head(size // 4), units.after(size // 4))
        for call, given in (
            (two_phase, survey),
            (drift_test, survey),
            (drift_in_time, units),
            (clumping_in_units, units),
            (forecast_follow_up, as_survey(units.head(size // 50))),
        ):
            times = []
            for _ in range(3):
                start = time.process_time()
                call(given)
                times.append(time.process_time() - start)
            rows.append((size, len(cells), call.__name__, 1000 * min(times)))
    return pd.DataFrame(rows, columns=["units", "rows", "call", "ms of processor time"])


def main(folder):
    surveys, rng = list(load(folder)), np.random.default_rng(0)
    print_table(speed(rng))
    print_table(drift_rates(surveys, rng))
    print_table(drift_power(surveys))
    print_table(sighting_power(rng))
    print_table(estimates_and_forecast(surveys, rng))


if __name__ == "__main__":
    main(Path(sys.argv[1]))
