"""The communities on which the interval and the forecast are measured."""

import numpy as np
import pandas as pd

from survey_app.estimators.simulation import independent_surveys, lognormal, model_community
from survey_app.resources import DATA

SIZES = (50, 200)


def shares(weights):
    return np.asarray(weights, dtype=float) / np.sum(weights)


PANEL = {
    "Barro Colorado trees": shares(pd.read_csv(DATA / "barro_colorado_trees.csv")["count"]),
    "Oribatid mites": shares(pd.read_csv(DATA / "oribatid_mites.csv")["count"]),
    "50 equal": model_community("even", 50),
    "Broken stick, 100": model_community("broken-stick", 100),
    "1/i, 100": model_community("zipf", 100),
    "Lognormal σ 1.2, 100": model_community("lognormal", 100),
    "0.8^i, 30": model_community("geometric", 30),
}
OTHERS = {
    "Lognormal σ 0.6, 60": shares(lognormal(60, 0.6)),
    "Lognormal σ 1.8, 150": shares(lognormal(150, 1.8)),
    "Lognormal σ 1.2, 2,000": shares(lognormal(2000, 1.2)),
    "(i+5)^−1.5, 200": shares((np.arange(200) + 5) ** -1.5),
    "1/i², 40": shares(np.arange(1, 41) ** -2.0),
    "1/i^0.8, 500": shares(np.arange(1, 501) ** -0.8),
    "0.9^i, 50": shares(0.9 ** np.arange(50)),
    "200 equal": shares(np.ones(200)),
    "20 common, 60 ten times rarer": shares([10] * 20 + [1] * 60),
    "30 common, 20 a thousand times rarer": shares([1000] * 30 + [1] * 20),
}


def cells(communities, surveys, seed):
    """Each community and n, with its shares and simulated surveys."""
    rng = np.random.default_rng(seed)
    for name, p in communities.items():
        for n in SIZES:
            yield name, n, p, independent_surveys(p, n, surveys, rng)


def tally(counts):
    return {int(i): int(counts[i]) for i in np.flatnonzero(counts)}


def score(low, high, truth):
    """The score of a 95% range: its width, plus 40 times any miss."""
    return high - low + 40 * (np.maximum(low - truth, 0) + np.maximum(truth - high, 0))


def geometric_mean(values):
    return float(np.exp(np.mean(np.log(values))))


def print_table(table):
    print("| " + " | ".join(table.columns) + " |\n|" + " --- |" * len(table.columns))
    for row in table.itertuples(index=False):
        print("| " + " | ".join(f"{cell:.2f}" if isinstance(cell, float) else str(cell) for cell in row) + " |")
    print()
