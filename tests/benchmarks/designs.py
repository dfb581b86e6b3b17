"""How often a comparison claims a difference or a trend in simulated studies of several sites.

python -m tests.benchmarks.designs [RUNS]

A region has 100 lognormal species. Each site has about half of them, in its own proportions.
"""

import sys

import numpy as np
import pandas as pd

from survey_app.reading.arguments import make_options
from survey_app.reading.reader import Reader
from survey_app.report.model import Report
from tests.benchmarks.panel import print_table
from tests.helpers import source

SPECIES = 100
SIGHTINGS_IN_A_VISIT = 50


def region(rng):
    return rng.lognormal(0, 1.2, SPECIES)


def a_site(abundances, rng):
    return abundances * rng.lognormal(0, 1, SPECIES) * (rng.random(SPECIES) < rng.uniform(0.35, 0.75))


def thinned(abundances, share_kept, rng):
    return abundances * (rng.random(SPECIES) < share_kept)


def visit_rows(abundances, labels, year, visits, rng, sightings=SIGHTINGS_IN_A_VISIT):
    rows = []
    for visit in range(visits):
        counts = rng.poisson(sightings * abundances / abundances.sum())
        day = np.datetime64(f"{year}-06-01") + 2 * visit
        rows += [[*labels, day, f"Taxon {i:03}", counts[i]] for i in np.flatnonzero(counts)]
    return rows


def compared(headers, rows, by):
    table = [[*headers, "Date", "Species", "Count"], *rows]
    return Report(Reader([source(table)]).read(make_options(by=by))).comparison


def habitats(rng, sites=(3, 3), share_kept=1.0, visits=8):
    abundances, rows = region(rng), []
    pools = {"Wood": abundances, "Heath": thinned(abundances, share_kept, rng)}
    for (habitat, pool), number in zip(pools.items(), sites, strict=True):
        for site in range(number):
            rows += visit_rows(a_site(pool, rng), [habitat, f"{habitat} {site + 1}"], 2024, visits, rng)
    return compared(["Habitat", "Site"], rows, "Habitat")


def before_and_after(rng, share_kept=1.0, sites=8):
    abundances, rows = region(rng), []
    for site in range(sites):
        own = a_site(abundances, rng)
        rows += visit_rows(own, ["Before", f"S{site + 1}"], 2019, 2, rng)
        rows += visit_rows(thinned(own, share_kept, rng), ["After", f"S{site + 1}"], 2024, 2, rng)
    return compared(["Period", "Site"], rows, "Period")


def growing_scheme(rng, share_kept=1.0, weather=0.0, years=8, sites=10):
    """Its later sites are the richer, and later years have more visits. `weather` varies all sites' years together."""
    abundances, rows = region(rng), []
    sightings = SIGHTINGS_IN_A_VISIT * rng.lognormal(0, weather, years)
    for site, own in enumerate(sorted((a_site(abundances, rng) for _ in range(sites)), key=np.count_nonzero)):
        lasts = rng.random(SPECIES)
        for year in range(max(0, site - 2) * (years - 1) // sites, years):
            left = own * (lasts <= share_kept**year)
            rows += visit_rows(left, [f"S{site + 1}"], 2015 + year, 2 + year // 3, rng, sightings[year])
    return compared(["Site"], rows, "year")


def claims(comparison):
    """Whether it claims a pooled difference about the groups, a difference per site, and a trend or unlike changes."""
    pooled, per_site, change = comparison.pairs, comparison.by_site.pairs, comparison.change
    return (
        comparison.scope == "groups" and pooled is not None and pooled["clear"].any(),
        per_site is not None and per_site.table["clear"].any(),
        comparison.tests[0].table["clear"].any() if change else np.nan,
    )


STUDIES = {
    "Alike, 3 sites each": lambda rng: habitats(rng),
    "Alike, 6 sites each": lambda rng: habitats(rng, (6, 6)),
    "Alike, 4 sites against 16": lambda rng: habitats(rng, (4, 16), visits=4),
    "Half the species, 3 sites each": lambda rng: habitats(rng, share_kept=0.5),
    "Half the species, 6 sites each": lambda rng: habitats(rng, (6, 6), 0.5),
    "8 sites twice, no change": lambda rng: before_and_after(rng),
    "8 sites twice, each loses a third": lambda rng: before_and_after(rng, 2 / 3),
    "Growing scheme, no change": lambda rng: growing_scheme(rng),
    "The same, with good and bad years": lambda rng: growing_scheme(rng, weather=0.4),
    "The same, in only 4 years": lambda rng: growing_scheme(rng, weather=0.4, years=4),
    "Growing scheme, 7% lost a year": lambda rng: growing_scheme(rng, 0.93),
}

if __name__ == "__main__":
    runs = int(sys.argv[1]) if len(sys.argv) > 1 else 100
    generator = np.random.default_rng(1)
    rates = {name: 100 * np.mean([claims(study(generator)) for _ in range(runs)], 0) for name, study in STUDIES.items()}
    print_table(pd.DataFrame(rates, index=["pooled, %", "per site, %", "trend, %"]).T.reset_index(names="study"))
