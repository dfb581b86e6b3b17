"""The best estimate and the prediction on simulated communities, and their speed.

python -m tests.benchmarks.best_estimate
"""

import timeit

import numpy as np
import pandas as pd

from survey_app import classical_estimates, diversity_curve, estimate_richness, predict_species
from survey_app.estimators.best_estimate import REACH, fit_richness
from survey_app.estimators.inputs import as_survey
from survey_app.estimators.simulation import lognormal
from survey_app.model.survey import Units
from tests.benchmarks.panel import OTHERS, PANEL, SIZES, cells, geometric_mean, print_table, shares, tally
from tests.benchmarks.prediction import judge, smoothed_good_toulmin


def errors(communities, surveys, units=None, seed=1):
    """The best estimate's root mean square error over Chao1's, with the sightings dealt at random into any `units`."""
    rng, rows = np.random.default_rng(seed), []
    for name, n, p, drawn in cells(communities, surveys, seed):
        pooled = drawn.r + drawn.s
        samples = (pd.DataFrame(rng.multinomial(x, [1 / units] * units).T) if units else tally(x) for x in pooled)
        estimate, low, high = np.array([estimate_richness(sample) for sample in samples]).T
        chao1 = np.array([classical_estimates(x).loc["chao1", "estimate"] for x in pooled])
        ours, theirs = (np.sqrt(np.mean((x - len(p)) ** 2)) for x in (estimate, chao1))
        rows.append((name, n, ours, theirs, ours / theirs, np.mean((low <= len(p)) & (len(p) <= high))))
    return pd.DataFrame(rows, columns=["community", "n", "error", "Chao1's", "ratio", "held"])


def predictions(communities, surveys, seed=1):
    """From n independent sightings, the species in 2, 4 and 8 times as many. Shares are in per cent."""
    rng, rows = np.random.default_rng(seed), []
    for name, p in communities.items():
        for n, more in [(n, more) for n in SIZES for more in (1, 3, 7)] * surveys:
            counts = rng.multinomial(n, p)
            seen, truth = counts[counts > 0], np.count_nonzero(counts + rng.multinomial(more * n, p))
            error, within, _ = judge(predict_species(tally(counts), more * n), truth)
            peer = diversity_curve(seen, q=(0,), sizes=[n + more * n], bootstrap=0).estimate[0]
            others = (abs(x - truth) / truth for x in (peer, len(seen) + smoothed_good_toulmin(seen, float(more))))
            rows.append((name, error, *others, within))
    table = pd.DataFrame(rows, columns=["community", "error", "iNEXT error", "Good–Toulmin error", "held"])
    return (100 * table.groupby("community", sort=False).mean()).reset_index()


def speed():
    rng, rows = np.random.default_rng(1), []

    def whole(survey):
        fit = fit_richness(survey, ordered=True)
        return fit.richness(), fit.predict(fit.size), fit.effort_for(1), fit.hindcast

    def dated(units, rows, species):
        pairs = np.unique(rng.integers(units, size=rows) * species + rng.choice(species, rows, p=p))
        names = tuple(map(str, range(species)))
        return as_survey(Units(names, *np.divmod(pairs, species), np.ones_like(pairs), np.arange(units), True))

    p = shares(lognormal(400, 2.5))
    table = pd.DataFrame(rng.poisson(50 * p, (500, 400)))
    small, large = dated(60, 1500, 400), dated(400_000, 2_400_000, 400)
    fit = fit_richness(small)
    for name, call in {
        "estimate_richness, 500 units by 400 species": lambda: estimate_richness(table),
        "predict_species, the same": lambda: predict_species(table, 500, ordered=True),
        "A fit with its hindcast, 60 units": lambda: whole(small),
        "Its prediction at 40 sizes": lambda: [fit.predict(more) for more in np.linspace(0, REACH * 60, 40)],
        f"A fit with its hindcast, {len(large.units.unit):,} rows": lambda: whole(large),
    }.items():
        rows.append((name, 1000 * min(timeit.repeat(call, number=1, repeat=5))))
    return pd.DataFrame(rows, columns=["call", "ms"])


def main(surveys=300):
    for communities, units in ((PANEL, None), (OTHERS, None), (PANEL, 3), (PANEL, 20)):
        table = errors(communities, surveys, units)
        print_table(table)
        print(f"Geometric mean of the ratios: {geometric_mean(table['ratio']):.2f}; held {table['held'].mean():.2f}\n")
    print_table(predictions(PANEL, surveys // 6))
    print_table(speed())


if __name__ == "__main__":
    main()
