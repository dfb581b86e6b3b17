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


def test_common_names_under_id_are_preferred_to_their_categories():
    kinds = [("sycamore", "hardwood"), ("dogwood", "hardwood"), ("red oak", "oak"), ("white oak", "oak")]
    kinds += [("loblolly pine", "pine"), ("hickory", "hardwood"), ("longleaf pine", "pine")]
    rows = [[i // 10, *kinds[i * i % 17 % 7]] for i in range(30)]
    assert set(read([["transect", "Tree_id", "Tree_cat"], *rows]).names) == {name for _, name, _ in rows}
