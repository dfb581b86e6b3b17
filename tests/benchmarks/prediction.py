"""The prediction and the best estimate on real surveys, beside iNEXT's extrapolation and smoothed Good–Toulmin.

python -m tests.benchmarks.prediction FOLDER

FOLDER holds `index.json`, a list with an object for each survey: its `name`, whether its units are `ordered` in time,
and whether it has `counts` rather than presences. NAME.csv has the columns unit, species and count, with the units
numbered in order. A row with a count of 0 keeps an empty unit. Settings are chosen on the first, third, fifth … survey
of the index, and the others are held out.

Each trial shows a method some of a survey's units, and asks how many species all of them hold.
"""

import json
import sys
from pathlib import Path

import numpy as np
import pandas as pd
from scipy.stats import binom

from survey_app import diversity_curve, estimate_richness, predict_species
from survey_app.estimators.best_estimate import RichnessFit, fit_richness
from survey_app.estimators.inputs import as_survey
from tests.benchmarks.panel import print_table, score, tally

PARTS = (8, 4, 2)
FEWEST_UNITS = 5
SHUFFLES = 20


def read_folder(folder):
    """Each survey's entry in the index, with its `half` and its `table` of units by species."""
    surveys = json.loads((folder / "index.json").read_text("utf-8"))
    for place, survey in enumerate(surveys):
        rows = pd.read_csv(folder / f"{survey['name']}.csv", keep_default_na=False, dtype={"species": str})
        table = rows.groupby(["unit", "species"])["count"].sum().unstack(fill_value=0).to_numpy()
        survey.update(half="held out" if place % 2 else "tuning", table=table[:, table.any(0)])
    return surveys


def smoothed_good_toulmin(found, t):
    """New species in t times the effort: Orlitsky, Suresh and Wu 2016, PNAS 113:13283, with binomial smoothing.

    The plain series serves up to t = 1.1, so that a half of an odd number of units is not smoothed.
    """
    k, species = np.unique(found, return_counts=True)
    if t <= 1.1:
        return max(0.0, -species @ (-min(t, 1.0)) ** k)
    terms = np.ceil(np.log(found.sum() * t**2 / (t - 1)) / (2 * np.log(3)))
    kept = k <= terms
    return max(0.0, -(species[kept] * binom.sf(k[kept] - 1, terms, 2 / (t + 2))) @ (-t) ** k[kept])


def judge(figures, truth):
    estimate, low, high = figures
    return abs(estimate - truth) / truth, low <= truth <= high, score(low, high, truth) / truth


def trial(shown, units, truth, ordered):
    found = np.count_nonzero(shown, axis=0)
    found, size, table = found[found > 0], len(shown), pd.DataFrame(shown)
    ours = predict_species(table, units - size, ordered)
    peer = diversity_curve(found, q=(0,), sizes=[units], units=size).iloc[0]
    band = peer.estimate, max(np.floor(peer.low), len(found)), np.ceil(peer.high)
    smoothed = len(found) + smoothed_good_toulmin(found, units / size - 1)
    top = estimate_richness(table, ordered=ordered)[2]
    return {
        **dict(zip(("error", "held", "score"), judge(ours, truth), strict=True)),
        **dict(zip(("iNEXT error", "iNEXT held", "iNEXT score"), judge(band, truth), strict=True)),
        **dict(zip(("estimate", "low", "high"), ours, strict=True)),
        "Good–Toulmin error": abs(smoothed - truth) / truth,
        "short": top < truth,
        "short, order untold": estimate_richness(table)[2] < truth,
        "reach": top / len(found),
        "shown": size,
        "seen": len(found),
        "units": units,
        "found": truth,
    }


def measure(surveys, rng, shuffles=SHUFFLES):
    rows = []
    for survey in surveys:
        table = survey["table"]
        runs = [("shuffled", rng.permutation(table)) for _ in range(shuffles)]
        runs += [("forwards", table), ("backwards", table[::-1])] * survey["ordered"]
        for way, units in runs:
            for part in PARTS:
                shown, ordered = units[: len(units) // part], way != "shuffled"
                if len(shown) >= FEWEST_UNITS and shown.any():
                    about = {"name": survey["name"], "half": survey["half"], "way": way, "part": f"1/{part}"}
                    rows.append(about | {"order": "time" if ordered else way} | trial(shown, *table.shape, ordered))
    return pd.DataFrame(rows)


def summary(trials, by):
    """Each survey weighs the same. Shares are in per cent."""
    shares = ["error", "iNEXT error", "Good–Toulmin error", "held", "iNEXT held", "short", "short, order untold"]
    each = trials.groupby([*by, "name"])[[*shares, "score", "iNEXT score"]].mean().groupby(by)
    means = each.mean()
    table = (100 * means[shares]).assign(surveys=each.size(), score=means["score"] / means["iNEXT score"])
    return table.assign(reach=trials.groupby(by)["reach"].median()).reset_index()


def units_or_counts(surveys, rng, sizes=(2, 3, 5, 8, 16)):
    """Both fits on a few shuffled units, predicting the species of four times as many."""
    rows = []
    for survey in filter(lambda survey: survey["counts"], surveys):
        for size in np.repeat([size for size in sizes if 4 * size <= len(survey["table"])], SHUFFLES):
            table = rng.permutation(survey["table"])[: 4 * size]
            if table[:size].any():
                shown, truth = as_survey(pd.DataFrame(table[:size])), table.any(0).sum()
                fits = RichnessFit(shown.units), RichnessFit(shown.pooled)
                figures = [100 * x for fit in fits for x in judge(fit.predict(3 * fit.size), truth)[:2]]
                rows.append((survey["half"], size, *figures))
    columns = ["half", "units", "error by units", "held by units", "error by counts", "held by counts"]
    return pd.DataFrame(rows, columns=columns).groupby(["half", "units"]).mean().reset_index()


def as_tallies(surveys, rng):
    """The shuffled trials again, with the units added up into one tally."""
    rows = []
    for survey in filter(lambda survey: survey["counts"], surveys):
        table = survey["table"]
        for part in PARTS * SHUFFLES:
            counts = rng.permutation(table)[: len(table) // part].sum(0)
            if counts.any():
                fit, truth = fit_richness(as_survey(tally(counts))), table.shape[1]
                error, within, _ = judge(fit.predict(table.sum() - fit.size), truth)
                rows.append((survey["half"], 100 * error, 100 * within, 100 * (fit.richness()[2] < truth)))
    return pd.DataFrame(rows, columns=["half", "error", "held", "short"]).groupby("half").mean().reset_index()


def hindcasts(surveys):
    """The check that a report shows: from the first half of the units, as the file has them."""
    rows = []
    for survey in surveys:
        check = fit_richness(as_survey(pd.DataFrame(survey["table"])), survey["ordered"]).hindcast
        if check:
            rows.append((survey["ordered"], 1, check.low <= check.found <= check.high, check.found > check.high))
    table = pd.DataFrame(rows, columns=["in time order", "surveys", "held", "found more"])
    return table.groupby("in time order").sum().reset_index()


def main(folder):
    surveys, rng = read_folder(Path(folder)), np.random.default_rng(1)
    trials = measure(surveys, rng)
    for by in (["order", "half"], ["order"], ["order", "part"]):
        print_table(summary(trials, by))
    shuffled = trials[trials["order"] == "shuffled"].groupby("name")[["held", "error", "iNEXT error"]].mean()
    print_table((100 * shuffled).nsmallest(4, "held").reset_index())
    missed = trials[(trials["order"] == "time") & ~trials["held"]]
    print_table(missed[["name", "way", "shown", "units", "seen", "estimate", "low", "high", "found"]])
    for table in (units_or_counts(surveys, rng), as_tallies(surveys, rng), hindcasts(surveys)):
        print_table(table)


if __name__ == "__main__":
    main(*sys.argv[1:])
