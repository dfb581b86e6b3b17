"""A very long cell is read as any other. tests/benchmarks/speed.py shows what it costs."""

import pytest

from survey_app.reading.apply.site_groups import by_stem
from survey_app.reading.guess.profiling.labels import Shape, look_of
from survey_app.reading.words.role_words import Role
from tests.helpers import A, read

LONG = 16_000


def test_a_long_name_is_one_species():
    name = "q" * LONG
    assert dict(read([["Species", "Count"], [A, 3], [name, 1]]).first) == {A: 3, name: 1}


@pytest.mark.parametrize(
    ("label", "look"),
    [
        pytest.param("q" * LONG + "idae", Shape.HIGHER_TAXON, id="a family's ending after any number of letters"),
        pytest.param("Qidae", Shape.GENUS, id="a family's ending needs two letters before it"),
        pytest.param("Q" + "[" * LONG + "g/l]", Role.MEASURE, id="a unit after any number of brackets"),
    ],
)
def test_a_labels_look(label, look):
    assert look_of(label) is look


def test_a_sites_stem_ends_before_any_number_of_dashes():
    far = "Fen" + "-" * LONG + "2"
    assert by_stem(["Fen 1", far, "Wood 1", "Wood 2"])[far] == "Fen"
