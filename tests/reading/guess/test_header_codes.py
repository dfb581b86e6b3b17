"""Codes for species or samples that spell a covariate's word, as Typha lat does. The counts are simulated."""

import numpy as np
import pytest

from survey_app.reading.guess.evidence.line_labels import _coded
from survey_app.reading.guess.profiling.lines import Lines
from tests.helpers import read

SPECIES = [
    *("Carex densa", "Typha latifolia", "Festuca altissima", "Kellicottia longispina", "Keratella quadrata"),
    *("Rana temporaria", "Alona affinis", "Carex nigra", "Lecane luna", "Lemna minor", "Juncus effusus"),
    *("Sida crystallina", "Filinia terminalis", "Holopedium gibberum", "Leptodora kindtii", "Polyarthra remata"),
]
COVARIATES = ["Air temp", "Soil ph", "Gps long"]
STYLES = {
    "KELL_LONG": lambda genus, epithet: f"{genus[:4]}_{epithet[:4]}".upper(),
    "KEL.LON": lambda genus, epithet: f"{genus[:3]}.{epithet[:3]}".upper(),
    "Kell long": lambda genus, epithet: f"{genus[:4]} {epithet[:4]}",
    "Kel-lon": lambda genus, epithet: f"{genus[:3]}-{epithet[:3]}",
}


def drawn(rng, plots=40):
    means = rng.lognormal(0.5, 1, len(SPECIES))
    return rng.negative_binomial(0.6, 0.6 / (0.6 + means), (plots, len(SPECIES)))


def read_in_style(style):
    """A survey of covariates and then species, all headed in one style, and each species' total."""
    rng = np.random.default_rng(0)
    counts = drawn(rng)
    header = ["Plot", *(style(*name.split()) for name in [*COVARIATES, *SPECIES])]
    rows = [
        [f"P{i}", rng.integers(12, 25), rng.integers(40, 80) / 10, round(rng.normal(24, 1), 4), *row]
        for i, row in enumerate(counts.tolist())
    ]
    return read([header, *rows]), counts.sum(0)


@pytest.mark.parametrize("style", STYLES)
def test_clipped_binomials_are_species_and_covariates_in_their_style_are_not(style):
    survey, totals = read_in_style(STYLES[style])
    assert sorted(survey.first.values()) == sorted(totals)


def test_one_that_stands_next_to_the_covariates_is_asked_about():
    survey, totals = read_in_style(lambda genus, epithet: f"{genus}.{epithet[:4]}")
    assert sorted(survey.first.values()) == sorted(totals[1:])
    assert [question.ask for question in survey.questions] == ["Do these columns hold counts of species: “Carex.dens”?"]


def test_uneven_measurements_among_whole_binomials_are_no_species():
    rng = np.random.default_rng(0)
    counts = drawn(rng)
    rows = [[f"P{i}", rng.geometric(0.1), *row] for i, row in enumerate(counts.tolist())]
    assert dict(read([["Plot", "Edge dist", *SPECIES], *rows]).first) == dict(zip(SPECIES, counts.sum(0), strict=True))


def test_a_run_of_samples_whose_codes_spell_a_statistic_is_counted():
    samples = [f"Lk{habitat}Ab{i}" for habitat in ("Mu", "Sd", "Gr") for i in range(1, 9)]
    rng = np.random.default_rng(0)
    counts = drawn(rng, len(samples)).T * (rng.random((len(SPECIES), len(samples))) < 0.6)
    survey = read([["Species", *samples], *([name, *row] for name, row in zip(SPECIES, counts.tolist(), strict=True))])
    assert (survey.pooled.size, survey.all_units.size) == (counts.sum(), len(samples))


def test_the_minutes_of_a_point_count_are_no_samples():
    rng = np.random.default_rng(0)
    by_minute = rng.poisson(0.25, (160, 10))
    by_minute[:, 0] += 1
    header = ["Point", "Species", *(f"min {minute}" for minute in range(1, 11)), "Total Count"]
    rows = [[f"P{i // 8}", SPECIES[i % 16], *row, sum(row)] for i, row in enumerate(by_minute.tolist())]
    survey = read([header, *rows])
    assert (survey.pooled.size, survey.all_units.size) == (by_minute.sum(), 20)


@pytest.mark.parametrize(("prefix", "are_codes"), [("min ", False), ("Depth", False), ("LkSdAb", True)])
def test_a_word_with_a_number_is_no_code(prefix, are_codes):
    counts = drawn(np.random.default_rng(0)).astype(float)
    labels = [f"{prefix}{number}" for number in range(len(SPECIES))]
    lines = Lines(labels, counts, filled=np.ones(counts.shape, bool), marked=np.zeros(counts.shape, bool))
    assert (_coded(lines, alike=np.ones(len(labels))) > 0).tolist() == [are_codes] * len(labels)


@pytest.mark.parametrize("header", ["N samples", "N cores", "N species", "N_taxa"])
def test_a_number_of_things_is_no_abbreviated_binomial(header):
    counts = drawn(np.random.default_rng(0))
    rows = [[f"P{i}", 1 + i * i % 7, *row] for i, row in enumerate(counts.tolist())]
    assert dict(read([["Plot", header, *SPECIES], *rows]).first) == dict(zip(SPECIES, counts.sum(0), strict=True))


def test_the_numbers_of_males_and_females_are_one_count():
    rows = [[SPECIES[i % 5], i * i % 7, 1 + i % 3, 2 + i % 4] for i in range(24)]
    survey = read([["Species", "N males", "N females", "N samples"], *rows])
    assert survey.pooled.size == sum(row[1] + row[2] for row in rows)
