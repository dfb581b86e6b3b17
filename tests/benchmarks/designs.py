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


def uneven_effort(rng, share_kept=1.0, flock=1, visits=(4, 4), minutes=(20, 40)):
    """Six sites in each of three habitats. The wood, which may be the poorer, has the second `visits` and `minutes`."""
    abundances, rows = region(rng), []
    for habitat, kind in (("Heath", 0), ("Fen", 0), ("Wood", 1)):
        pool = thinned(abundances, share_kept if kind else 1, rng)
        for site in range(6):
            spent = round(minutes[kind] * rng.uniform(0.8, 1.2))
            labels = [habitat, f"{habitat} {site + 1}", spent]
            rows += visit_rows(a_site(pool, rng), labels, 2024, visits[kind], rng, spent)
    for row in rows:
        row[-1] = rng.geometric(1 / flock, row[-1]).sum()
    return compared(["Habitat", "Site", "Minutes"], rows, "Habitat")


def blocks(rng, share_kept=1.0):
    """Three treatments in five blocks, with one plot missing."""
    abundances, rows = region(rng), []
    for block in range(5):
        own = a_site(abundances, rng)
        for name in ("Cut", "Grazed", "Left")[: 3 if block else 2]:
            plot = thinned(own, share_kept if name == "Cut" else 1, rng) * rng.lognormal(0, 0.5, SPECIES)
            rows += visit_rows(plot, [f"{name} {block}", f"B{block}", name], 2024, 2, rng)
    return compared(["Plot", "Block", "Treatment"], rows, "Treatment")


def impact(rng, share_kept=1.0, years=(2019, 2024)):
    """Three sites against nine controls, in good and bad years. One site in ten is missed in a year."""
    abundances, rows = region(rng), []
    sightings = SIGHTINGS_IN_A_VISIT * rng.lognormal(0, 0.4, len(years))
    for site, name in enumerate(["Impact"] * 3 + ["Control"] * 9):
        own, lasts = a_site(abundances, rng), rng.random(SPECIES)
        for step, year in enumerate(years):
            left = own * (lasts <= (share_kept if name == "Impact" else 1) ** (step / (len(years) - 1)))
            if name == "Impact" or rng.random() > 0.1:
                rows += visit_rows(left, [name, f"S{site + 1}"], year, 2, rng, sightings[step])
    return compared(["Treatment", "Site"], rows, ["Treatment", "year"])


def observers(rng, share_kept=1.0):
    """The keener of two observers does most of the wood, and little of the heath."""
    abundances, rows = region(rng), []
    for habitat, pool, keen in (("Wood", abundances, 6), ("Heath", thinned(abundances, share_kept, rng), 2)):
        for site in range(8):
            name, sightings = ("Keen", 75) if site < keen else ("Other", 25)
            rows += visit_rows(a_site(pool, rng), [habitat, f"{habitat} {site + 1}", name], 2024, 2, rng, sightings)
    return compared(["Habitat", "Site", "Observer"], rows, "Habitat")


def claims(comparison):
    """Whether it claims a pooled difference about the groups, a difference per site, and a trend or unlike changes."""
    pooled, per_site = comparison.pairs, comparison.site_pairs
    if comparison.answers_by_time:  # then good and bad years are real differences, and are not claimed
        return np.nan, np.nan, comparison.tests[0].table["clear"].any()
    return (
        comparison.scope == "groups" and pooled is not None and pooled["clear"].any(),
        per_site is not None and per_site.table["clear"].any(),
        np.nan,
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
    "Alike, twice the minutes in one": lambda rng: uneven_effort(rng),
    "Alike, twice the visits, in flocks": lambda rng: uneven_effort(rng, flock=4, visits=(3, 6), minutes=(20, 20)),
    "Alike, twice the minutes, in flocks": lambda rng: uneven_effort(rng, flock=4),
    "The same, in one visit": lambda rng: uneven_effort(rng, flock=4, visits=(1, 1)),
    "Twice the minutes and half the species": lambda rng: uneven_effort(rng, 0.5),
    "Alike, mostly a keener observer in one": lambda rng: observers(rng),
    "The same, half the species in one": lambda rng: observers(rng, 0.5),
    "Three treatments in blocks, alike": lambda rng: blocks(rng),
    "The same, one loses a third": lambda rng: blocks(rng, 2 / 3),
    "3 sites and 9 controls twice, no impact": lambda rng: impact(rng),
    "The same, half lost": lambda rng: impact(rng, 0.5),
    "The same in 6 years, no impact": lambda rng: impact(rng, years=range(2019, 2025)),
    "The same in 6 years, half lost": lambda rng: impact(rng, 0.5, range(2019, 2025)),
}

if __name__ == "__main__":
    runs = int(sys.argv[1]) if len(sys.argv) > 1 else 100
    rows, generator = [], np.random.default_rng(1)
    for name, study in STUDIES.items():
        rows.append((name, *100 * np.mean([claims(study(generator)) for _ in range(runs)], 0)))
    print_table(pd.DataFrame(rows, columns=["study", "pooled, %", "per site, %", "over time, %"]))
