from collections import Counter

import numpy as np
import pytest

from survey_app.model.gathering import summed


@pytest.mark.parametrize("parts", [3, 100_000])  # pairs that fill their range, and pairs that are scattered
def test_sums_are_those_of_counting_row_by_row(parts):
    rng = np.random.default_rng(0)
    part = rng.choice(rng.integers(parts, size=20), 500)
    species, counts = rng.integers(7, size=500), rng.integers(3, size=500)
    expected = Counter()
    for row in range(500):
        expected[part[row], species[row]] += counts[row]
    found = list(zip(*summed(part, species, counts, 7), strict=True))
    assert found == sorted((*pair, total) for pair, total in expected.items() if total)


def test_the_largest_counts_are_summed_exactly():
    zeros = np.zeros(2, dtype=np.int64)
    assert summed(zeros, zeros, np.array([10**12 - 1, 1]), 1)[2].tolist() == [10**12]


def test_rows_that_count_nothing_give_no_rows():
    zeros = np.zeros(2, dtype=np.int64)
    assert [column.tolist() for column in summed(zeros, zeros - 1, zeros, 0)] == [[], [], []]
