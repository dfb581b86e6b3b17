"""Rows such as Max and SD at the foot of a matrix. Python's statistics module gives their values."""

import random
import statistics

import pytest

from tests.helpers import notices, read

NAMES = [f"{genus} {epithet}" for genus in ("Bombus", "Andrena", "Osmia") for epithet in ("rufa", "alpina", "minor")]
FORMULAS = {
    "Max": max,
    "Min": min,
    "Median": statistics.median,
    "Avg.": statistics.mean,
    "North wood mean": statistics.mean,
    "Moyenne": statistics.mean,
    "Std dev": statistics.stdev,
    "SD": statistics.pstdev,
    "Standard error of the mean": lambda counts: statistics.stdev(counts) / len(counts) ** 0.5,
    "Varianza": statistics.variance,
    "Frequency (%)": lambda counts: 100 * sum(map(bool, counts)) / len(counts),
}


def drawn(plots=8):
    rng = random.Random(0)
    return [[rng.choice([0, 0, 1, 1, 2, 3, 5, 9, 17]) for _ in NAMES] for _ in range(plots)]


def matrix(samples):
    return [["Plot", *NAMES], *([f"P{i}", *counts] for i, counts in enumerate(samples))]


def summary(label, samples):
    return [label, *(round(FORMULAS[label](counts), 2) for counts in zip(*samples, strict=True))]


@pytest.mark.parametrize("labels", [*([label] for label in FORMULAS), list(FORMULAS)])
def test_a_statistic_of_the_samples_is_no_sample(labels):
    samples = drawn()
    survey = read([*matrix(samples), *(summary(label, samples) for label in labels)])
    assert (survey.first.size, survey.all_units.size) == (sum(map(sum, samples)), 8)
    assert f"{len(labels)} row" in notices(survey, "total_row")


def test_a_statistic_may_be_out_of_date_in_a_cell_and_have_its_label_on_the_right():
    samples = drawn()
    last_row = summary("Max", samples)
    samples[2][4] = 18
    survey = read([[*counts, label] for label, *counts in [*matrix(samples), last_row]])
    assert (survey.first.size, survey.all_units.size) == (sum(map(sum, samples)), 8)


def test_a_mean_may_pass_over_blank_cells():
    samples = drawn()
    means = [statistics.mean(filter(None, counts)) for counts in zip(*samples, strict=True)]
    with_blanks = [[count or "" for count in counts] for counts in samples]
    survey = read([*matrix(with_blanks), ["Avg", *(round(mean, 1) for mean in means)]])
    assert (survey.first.size, survey.all_units.size) == (sum(map(sum, samples)), 8)


@pytest.mark.parametrize("last", [[0] * 9, [0, 1, 0, 0, 2, 0, 0, 0, 1]])
def test_the_quadrat_se_is_a_sample(last):
    present = [[min(count, 1) or "" for count in counts] for counts in drawn(4)]
    rows = [[name, *counts] for name, counts in zip(["C", "NW", "NE", "SW", "SE"], [*present, last], strict=True)]
    assert read([["Quadrat", *NAMES], *rows]).all_units.size == 5


@pytest.mark.parametrize("name", ["Stellaria media", "Glyceria maxima", "Carex minima"])
def test_a_species_in_every_plot_is_no_statistic_of_the_others(name):
    present = [[min(count, 1) or "" for count in counts] for counts in zip(*drawn(), strict=True)]
    rows = [[species, *counts] for species, counts in zip([*NAMES, name], [*present, [1] * 8], strict=True)]
    assert name in read([["Species", *(f"P{i}" for i in range(8))], *rows]).names


@pytest.mark.parametrize("absent", ["", 0])
def test_a_rich_site_called_media_is_no_mean_of_presences(absent):
    present = [[min(count, 1) or absent for count in counts] for counts in drawn(4)]
    sites = ["Alta 1", "Alta 2", "Baja 1", "Baja 2", "Media 1"]
    rows = [[site, *counts] for site, counts in zip(sites, [*present, [1] * 9], strict=True)]
    assert read([["Sitio", *NAMES], *rows]).all_units.size == 5


def test_the_user_can_keep_such_a_row():
    samples = drawn()
    rows = [*matrix(samples), summary("Max", samples)]
    assert read(rows, keep_totals=True).all_units.size == read(rows, keep_row="10").all_units.size == 9
