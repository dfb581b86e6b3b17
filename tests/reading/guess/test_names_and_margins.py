"""Names that a coarser column might beat, and columns at the margin of a block. The values are invented."""

import pytest

from tests.helpers import read
from tests.reading.guess.test_lone_signs import LATIN, SPARSE, TALLIED, matrix, table


def test_genera_are_preferred_to_their_families():
    families = {
        "Spionidae": ["Polydora", "Prionospio", "Spiophanes"],
        "Syllidae": ["Exogone", "Syllis"],
        "Maldanidae": ["Maldane", "Praxillella", "Euclymene"],
        "Nephtyidae": ["Nephtys"],
    }
    pairs = [(family, genus) for family, genera in families.items() for genus in genera]
    rows = [[f"S{i // 10}", *pairs[i * i % 23 % 9]] for i in range(60)]
    assert set(read([["Station", "Family", "Genus"], *rows]).names) == {genus for *_, genus in rows}
