"""What the top of a report claims, where the truth is known: the split, the best estimate and its warnings.

python -m tests.benchmarks.headline FOLDER

FOLDER holds real surveys, as for tests.benchmarks.prediction.
"""

import sys
from pathlib import Path

import numpy as np
import pandas as pd

from survey_app import classical_estimates, estimate_richness, make_report, two_phase
from survey_app.estimators.inputs import as_survey
from survey_app.estimators.rare_counts import lacks_rarest, scale_factor
from survey_app.estimators.simulation import lognormal
from survey_app.reading.apply.splitting import spread_evenly
from tests.benchmarks.panel import print_table, shares
from tests.benchmarks.prediction import FEWEST_UNITS, SHUFFLES, read_folder

SPECIES = 120


def splits(surveys):
    """How far M4 lands from the species seen, in per cent, with a quarter of the units as the first sample."""
    rows = []
    for survey in surveys:
        table, n = pd.DataFrame(survey["table"]), len(survey["table"]) // 4
        for way, first in (("first", np.arange(n)), ("spread", spread_evenly(as_survey(table).units, n))):
            gap = abs(two_phase(table.iloc[first], table.drop(first)).m4 / table.shape[1] - 1)
            rows.append((way, 100 * gap, 100 * (gap > 0.25)))
    return pd.DataFrame(rows, columns=["split", "gap", "over a quarter"]).groupby("split").mean().reset_index()


def against_the_final_list(surveys, rng):
    """Both estimates from a tenth of the units, over the species that all the units held.

    The final list is itself incomplete, so a ratio under 1 is surely too low, and one far above 1 is suspect.
    """
    rows = []
    for survey in surveys:
        size, final = len(survey["table"]) // 10, survey["table"].shape[1]
        for _ in range(SHUFFLES if size >= FEWEST_UNITS else 0):
            shown = pd.DataFrame(rng.permutation(survey["table"])[:size])
            estimates = {"best": estimate_richness(shown)[0], "Chao2": classical_estimates(shown)["estimate"]["chao2"]}
            rows += [(survey["half"], survey["name"], name, value / final) for name, value in estimates.items()]
    trials = pd.DataFrame(rows, columns=["half", "name", "estimate", "ratio"])
    trials = pd.concat([trials, trials.assign(half="all")]).groupby(["half", "estimate"])
    return trials.agg(
        surveys=("name", "nunique"),
        median=("ratio", "median"),
        under=("ratio", lambda ratios: 100 * np.mean(ratios < 0.8)),
        over=("ratio", lambda ratios: 100 * np.mean(ratios > 1.25)),
    ).reset_index()


def bounded(surveys, rng):
    """Each survey stands for a whole place, of which a share was sampled. Errors are in per cent."""
    rows = []
    for survey in surveys:
        units, truth = survey["table"].shape
        for share in (0.25, 0.5, 0.9) * 5:
            shown = pd.DataFrame(rng.permutation(survey["table"])[: int(share * units)])
            estimate, low, high = estimate_richness(shown, extent=units)
            unbounded = estimate_richness(shown)[0]
            errors = [100 * abs(value / truth - 1) for value in (estimate, unbounded)]
            rows.append((share, *errors, 100 * (low <= truth <= high)))
    return (
        pd.DataFrame(rows, columns=["share", "error", "without extent", "held"]).groupby("share").mean().reset_index()
    )


def flocks(rng, surveys=60):
    """Phases of 100 and 2,000 sightings in flocks, as a log and as two tallies. Shares are in per cent."""
    rows, p = [], shares(lognormal(SPECIES, 1.5))
    for mean_size in (1, 2, 4) * surveys:
        phases = np.repeat(["First sample", "Follow-up"], [100 // mean_size, 2000 // mean_size])
        names = [f"sp{i}" for i in rng.choice(SPECIES, len(phases), p=p)]
        log = pd.DataFrame({"Phase": phases, "Species": names, "Count": rng.geometric(1 / mean_size, len(phases))})
        tallies = log.groupby(["Species", "Phase"])["Count"].sum().unstack(fill_value=0).reset_index()
        by_log, by_tally = (make_report(table).to_dict()["results"][0]["best_estimate"] for table in (log, tallies))
        within = [found["low"] <= SPECIES <= found["high"] for found in (by_log, by_tally)]
        rows.append((mean_size, *(100 * x for x in (*within, by_tally["minimum"], within[1] or by_tally["minimum"]))))
    columns = ["flock", "log held", "tally held", "tally at least", "tally either"]
    return pd.DataFrame(rows, columns=columns).groupby("flock").mean().reset_index()


def revisited(rng, surveys=60, visits=6):
    """Each species of a region lives at a share of its sites, which is uniform from 0.02 to 0.6."""
    rows, p = [], shares(lognormal(SPECIES, 1.2))
    for sites in (3, 10, 30) * surveys:
        lives = rng.random((sites, 1, SPECIES)) < rng.uniform(0.02, 0.6, SPECIES)
        site, visit, species = np.nonzero(rng.poisson(200 * p * lives, (sites, visits, SPECIES)))
        log = pd.DataFrame({"Site": site, "Visit": visit, "Species": [f"sp{i}" for i in species]})
        best = make_report(log, site="Site", unit=["Site", "Visit"]).to_dict()["results"][0]["best_estimate"]
        for name, found in (("same sites", best), ("more sites", best["more_sites"])):
            rows.append((sites, name, found["estimate"] / SPECIES, 100 * (found["low"] <= SPECIES <= found["high"])))
    trials = pd.DataFrame(rows, columns=["sites", "estimate", "ratio", "held"]).groupby(["sites", "estimate"])
    return trials.agg({"ratio": "median", "held": "mean"}).reset_index()


def warnings(surveys, rng):
    """How often the counts are doubted, in per cent."""
    p = shares(lognormal(SPECIES, 1.2))
    samples = {f"{size:,} sightings": rng.multinomial(size, p, 500) for size in (100, 1000, 10_000)}
    samples["real surveys"] = [survey["table"].sum(0) for survey in surveys]
    changes = {"as recorded": lambda x: x, "no singletons": lambda x: x * (x > 1), "times 4": lambda x: 4 * x}
    rows = []
    for name, counts in samples.items():
        altered = [[change(x) for x in counts] for change in changes.values()]
        rows.append((name, *(100 * np.mean([bool(scale_factor(x)) or lacks_rarest(x) for x in xs]) for xs in altered)))
    return pd.DataFrame(rows, columns=["counts", *changes])


def main(folder):
    surveys, rng = read_folder(Path(folder)), np.random.default_rng(1)
    print_table(splits(surveys))
    print_table(against_the_final_list(surveys, rng))
    print_table(bounded(surveys, rng))
    print_table(warnings(surveys, rng))
    print_table(flocks(rng))
    print_table(revisited(rng))


if __name__ == "__main__":
    main(*sys.argv[1:])
