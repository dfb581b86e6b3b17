"""Counts under odd headers, or split over several columns. The values are invented."""

import numpy as np
import pytest

from tests.helpers import read
from tests.reading.guess.test_finding_units import NAMES

PARTS = np.random.default_rng(0).poisson(0.6, (80, 3))
PARTS[:, 0] += PARTS.sum(1) == 0


def points(headers, counts):
    return [["Point", "Species", *headers], *([f"P{i // 4}", NAMES[i % 8], *row] for i, row in enumerate(counts))]


def test_a_column_headed_amount_is_the_count():
    assert read(points(["Amount"], PARTS.sum(1, keepdims=True))).pooled.size == PARTS.sum()


def test_classes_of_size_are_added_up():
    rows = points(["Length <10 cm", "Length 10-20 cm", "Length >20 cm"], PARTS)
    assert read(rows).pooled.size == PARTS.sum()


@pytest.mark.parametrize("headers", [["Males", "Females", "Juveniles"], ["<10 cm", "10-20 cm", ">20 cm"]])
def test_the_parts_of_a_count_are_no_sample_units(headers):
    survey = read(points(headers, PARTS))
    assert (survey.pooled.size, survey.all_units.size) == (PARTS.sum(), 20)


@pytest.mark.parametrize("header", ["Group", "Max", "Visits"])
def test_numbers_that_run_as_counts_are_asked_about_under_any_header(header):
    counts = np.random.default_rng(1).geometric(0.45, (120, 1))
    (question,) = read(points([header], counts)).questions
    assert read(points([header], counts), **question.answers[1].choices).pooled.size == counts.sum()
