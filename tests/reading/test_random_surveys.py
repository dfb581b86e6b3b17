"""Seeded random surveys, written in each layout, are read back with exactly their counts."""

import datetime as dt
import random
from collections import Counter
from functools import partial

import pytest

from tests.helpers import counts, read, text, xlsx

SCIENTIFIC_NAMES = [
    "Parus major",
    "Sitta europaea",
    "Turdus merula",
    "Turdus philomelos",
    "Buteo buteo",
    "Picus viridis",
    "Pica pica",
    "Erithacus rubecula",
    "Fringilla coelebs",
    "Sylvia atricapilla",
    "Certhia familiaris",
    "Columba palumbus",
]
COMMON_NAMES = [
    "Great tit",
    "Nuthatch",
    "Blackbird",
    "Song thrush",
    "Common buzzard",
    "Green woodpecker",
    "Magpie",
    "Robin",
    "Chaffinch",
    "Garden warbler",
    "Treecreeper",
    "Wood pigeon",
]
TITLES = [[], [["Spring survey"], []], [["Woodland birds"], ["Recorder: A. Field"]]]
# Each covariate's smallest and largest value, and its decimal places.
OF_A_PLOT = {"Temperature": (4, 25, 1), "Elevation (m)": (120, 900, 0), "pH": (4, 8, 1), "Wind": (0, 5, 0)}
OF_A_SPECIES = {"Mass (g)": (8, 900, 0), "Wing length": (50, 400, 0)}
FIRST_DAY = dt.date(2025, 5, 13)


def random_plots(rng):
    """The birds counted in each plot. A few species are common and most are rare, and no plot is empty."""
    names = rng.sample(rng.choice([SCIENTIFIC_NAMES, COMMON_NAMES]), rng.randint(6, 12))
    abundances = [1 / rank**1.5 for rank in range(1, len(names) + 1)]
    plots = {}
    for number in range(1, rng.randint(4, 10) + 1):
        plots[f"Plot {number}"] = Counter(rng.choices(names, abundances, k=rng.randint(4, 25)))
    return plots


def pooled(samples):
    return sum(samples, Counter())


def as_one_phase(plots):
    return {name: (count, 0) for name, count in pooled(plots.values()).items()}


def some_of(rng, covariates):
    return dict(rng.sample(list(covariates.items()), rng.randint(0, len(covariates))))


def measured(rng, covariates):
    values = []
    for smallest, largest, places in covariates.values():
        values.append(round(rng.uniform(smallest, largest), places or None))
    return values


def log(rng, plots, counted, dated):
    covariates = some_of(rng, OF_A_PLOT)
    records = []
    for day, (plot, seen) in enumerate(plots.items()):
        visit = {"Site": plot, **dict(zip(covariates, measured(rng, covariates), strict=True))}
        if dated:
            visit["Date"] = FIRST_DAY + dt.timedelta(day)
        if counted:
            sightings = [{"Species": name, "Count": count} for name, count in seen.items()]
        else:
            sightings = [{"Species": name} for name in seen.elements()]
        rng.shuffle(sightings)
        records += [visit | sighting for sighting in sightings]
    if counted and rng.random() < 0.5:
        records.append({"Species": "Total", "Count": pooled(plots.values()).total()})
    header = rng.sample(list(records[0]), len(records[0]))
    rows = [header]
    for record in records:
        rows.append([record.get(label, "") for label in header])
    return rows, as_one_phase(plots)


def block_of_counts(rng, corner, lines, labels):
    """A row for each of `lines` and a column for each of `labels`, with 0 or blank for none, and perhaps totals."""
    none = rng.choice([0, ""])
    has_total_row, has_total_column = rng.random() < 0.5, rng.random() < 0.5
    if has_total_row:
        lines = lines | {"Total": pooled(lines.values())}
    rows = [[corner, *labels, "Total"]]
    for label, line in lines.items():
        rows.append([label, *(line[column] or none for column in labels), line.total()])
    return rows if has_total_column else [row[:-1] for row in rows]


def add_covariates(rng, rows, covariates):
    """Put their columns before the counts or after them."""
    position = rng.choice([1, len(rows[0])])
    rows[0][position:position] = covariates
    for row in rows[1:]:
        row[position:position] = [""] * len(covariates) if row[0] == "Total" else measured(rng, covariates)


def species_in_rows(rng, samples):
    lines = {}
    for name in pooled(samples.values()):
        lines[name] = Counter({label: seen[name] for label, seen in samples.items()})
    rows = block_of_counts(rng, "Species", lines, list(samples))
    add_covariates(rng, rows, some_of(rng, OF_A_SPECIES))
    return rows


def tally(rng, plots):
    samples = list(plots.values())
    first, follow_up = pooled(samples[:2]), pooled(samples[2:])
    rows = species_in_rows(rng, {"First sample": first, "Follow-up": follow_up})
    return rows, {name: (first[name], follow_up[name]) for name in first | follow_up}


def species_by_plots(rng, plots):
    return species_in_rows(rng, plots), as_one_phase(plots)


def plots_by_species(rng, plots):
    rows = block_of_counts(rng, "Site", plots, list(pooled(plots.values())))
    add_covariates(rng, rows, some_of(rng, OF_A_PLOT))
    return rows, as_one_phase(plots)


LAYOUTS = {
    "log_of_sightings": partial(log, counted=False, dated=False),
    "dated_log_of_sightings": partial(log, counted=False, dated=True),
    "log_with_counts": partial(log, counted=True, dated=False),
    "dated_log_with_counts": partial(log, counted=True, dated=True),
    "tally_of_two_phases": tally,
    "species_in_rows": species_by_plots,
    "species_in_columns": plots_by_species,
}


@pytest.mark.parametrize("seed", range(6))
@pytest.mark.parametrize("save", [text, xlsx], ids=["csv", "xlsx"])
@pytest.mark.parametrize("layout", LAYOUTS)
def test_a_survey_is_read_back_exactly(layout, save, seed):
    rng = random.Random(f"{layout} {save.__name__} {seed}")
    rows, expected = LAYOUTS[layout](rng, random_plots(rng))
    assert counts(read(save(rng.choice(TITLES) + rows))) == expected
