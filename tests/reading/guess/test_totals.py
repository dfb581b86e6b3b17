"""Totals and subtotals among the counts, with and without slips."""

import random

import numpy as np
import pytest

from survey_app.reading.words.summary_words import is_total
from tests.helpers import notices, read

NAMES = [f"{genus} {epithet}" for genus in ("Bombus", "Andrena", "Osmia") for epithet in ("rufa", "alpina", "minor")]


def drawn(seed, width):
    rng = random.Random(seed)
    return [[rng.choice([0, 1, 1, 2, 3, 5, 9, 17]) for _ in range(width)] for _ in NAMES]


def test_the_sites_under_a_subtotal_are_kept_beside_a_grand_total():
    cells = drawn(1, 3)
    rows = [[name, a, b, a + b, c, a + b + c] for name, (a, b, c) in zip(NAMES, cells, strict=True)]
    survey = read([["Species", "Ridge", "Gully", "Upland", "Shore", "Total"], *rows], by="site")
    assert set(survey.groups) == {"Ridge", "Gully", "Shore"}


@pytest.mark.parametrize("slip", [1, -2, 40])
def test_a_subtotal_with_a_slip_is_no_sample(slip):
    cells = drawn(2, 6)
    rows = [[name, *row[:3], sum(row[:3]), *row[3:], sum(row[3:])] for name, row in zip(NAMES, cells, strict=True)]
    rows[2][4] += slip
    survey = read([["Species", "E1", "E2", "E3", "East", "W1", "W2", "W3", "West"], *rows])
    assert survey.first.size == sum(map(sum, cells))
    assert "“East” and “West”" in notices(survey, "total_column")


def test_an_unlabelled_total_row_with_a_slip_is_no_sample():
    samples = list(zip(*drawn(3, 6), strict=True))
    total = [sum(column) for column in zip(*samples, strict=True)]
    total[4] += 3
    survey = read([["Plot", *NAMES], *([f"P{i}", *row] for i, row in enumerate(samples)), ["", *total]])
    assert survey.first.size == sum(map(sum, samples))


def test_a_total_is_not_added_to_sexes_that_never_share_a_row():
    rng = random.Random(4)
    caught = [rng.choice([1, 1, 1, 1, 2, 2, 3, 6, 15]) for _ in range(60)]
    rows = [[rng.choice(NAMES), *rng.choice([(n, 0), (0, n)]), n] for n in caught]
    rows[7][1:3] = 0, 0
    survey = read([["Species", "koiraat", "naaraat", "yht"], *rows])
    assert sum(caught) - caught[7] <= survey.first.size <= sum(caught)


@pytest.mark.parametrize("seed", range(20))
def test_no_sample_is_taken_for_a_total_by_chance(seed):
    cells = drawn(seed, 30)
    header = ["Species", *(f"P{i}" for i in range(30))]
    survey = read([header, *([name, *row] for name, row in zip(NAMES, cells, strict=True))])
    assert survey.first.size == sum(map(sum, cells))


@pytest.mark.parametrize("label", ["Total", "Overall", "Σ", "Mean", "No. of individuals", "Species richness"])
def test_a_label_can_mark_a_total(label):
    assert is_total(label)


@pytest.mark.parametrize("label", ["", "N. sp.", "No count", "SUM", "Simpson's duiker", "Baie de Somme", "=SUM(B2:B9)"])
def test_a_name_that_sounds_like_a_total_is_none(label):
    assert not is_total(label)


def test_a_named_row_that_another_cell_calls_a_total_is_kept_with_a_warning():
    rows = [["Apidae", name, i + 1, 9 - i, i % 3] for i, name in enumerate(NAMES)]
    survey = read(
        [["Family", "Species", "P1", "P2", "P3"], ["total", "Hymenoptera", 30, 21, 13], *rows], tidy_names=False
    )
    assert survey.first["Hymenoptera"] == 64
    assert "stayed in the count: row 2 (“Hymenoptera”)" in notices(survey, "possible_total")


def test_rows_that_another_cell_calls_totals_are_left_out_if_they_hold_as_much_as_the_rest():
    rows = [["Apidae", name, i + 1, 9 - i, i % 3] for i, name in enumerate(NAMES)]
    totals = [["total", "Hymenoptera", 70, 61, 33], ["total", "Apidae_workers", 20, 31, 3]]
    assert set(read([["Family", "Species", "P1", "P2", "P3"], *totals, *rows], tidy_names=False).names) == set(NAMES)


def test_two_columns_under_one_code_are_pointed_out():
    samples = zip(*drawn(5, 8), strict=True)
    survey = read([["Plot", *NAMES[:8], NAMES[7]], *([f"P{i}", *row] for i, row in enumerate(samples))])
    assert f"“{NAMES[7]}”" in notices(survey, "listed_twice")


def test_a_subtotal_of_columns_that_stand_apart_is_left_out():
    counts = np.random.default_rng(4).geometric(0.5, (40, 4)) - 1
    rows = [[f"P{i}", *row, row[0] + row[1] + row[3]] for i, row in enumerate(counts)]
    assert read([["Plot", "ABLA", "PICO", "POTR", "PSME", "Conifer"], *rows]).pooled.size == counts.sum()
