"""A table with no sign of species gets no estimate."""

import pytest

from survey_app.model.survey import Undecided
from tests.helpers import TALLY, read

STORES = [["Article", "Shelf", "Quantity"], ["Waders", "top", 4], ["Pegs", "low", 150], ["Torch", "top", 1]]
STORES += [["Twine", "low", 12], ["Sieve", "mid", 2]]
SOIL = [["Plot", "Zn", "Cu", "Mn"], ["P1", 1.2, 0.4, 18.5], ["P2", 3.1, 0.2, 7.25], ["P3", 0.6, 1.9, 40.1]]
FINNISH = ["peippo", "varis", "kurki", "korppi", "teeri", "pyy", "metso", "naakka", "kiuru", "tikli"]
CREWS = [["Plot", "Crew"], *([f"P{number}", ["Kim", "Lee", "Jo"][number % 3]] for number in range(12))]


@pytest.mark.parametrize("rows", [STORES, SOIL, CREWS], ids=["inventory", "measurements", "staff"])
def test_a_table_of_something_else_is_refused_alone_and_as_a_follow_up(rows):
    with pytest.raises(Undecided, match="file1 shows no sign of species"):
        read(rows)
    with pytest.raises(Undecided, match="file2 shows no sign of species"):
        read([row[:2] for row in TALLY], rows)


def test_the_user_can_say_where_the_species_are():
    with pytest.raises(Undecided) as refusal:
        read(STORES)
    assert read(STORES, **refusal.value.question.answers[0].choices).first.size == 169


@pytest.mark.parametrize(
    "rows",
    [
        [["Nimi", "Count"], ["peippo", 14], ["tiltaltti", 3], ["varis", 1]],
        [["名前", "場所", "Count"], ["ヒヨドリ", "森", 14], ["メジロ", "森", 3], ["コゲラ", "森", 1]],
        [["Nimi", "Paikka", "Count"], *([name, "suo", 1] for name in FINNISH + FINNISH[:8])],
    ],
    ids=["names-and-counts-alone", "another-script", "names-that-recur"],
)
def test_names_in_an_unknown_language_are_still_read(rows):
    assert read(rows).first.size == 18
