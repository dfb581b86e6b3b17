"""Counts under odd headers, or split over several columns. The values are invented."""

import numpy as np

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
