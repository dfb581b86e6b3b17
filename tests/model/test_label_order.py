import pandas as pd
import pytest

from survey_app.model.label_order import natural_ranks


@pytest.mark.parametrize(
    "in_order",
    [
        [],
        [""],
        ["plot 2", "Plot 10", "plot 10a", "plot 11"],
        ["A, 2024-05-09", "A, 2024-05-10", "B 2, 2024-05-01", "B 10, 2024-05-01"],
        ["Wood", "Wood, 2", "Wood, 10", "Wood edge, 1", "Ödland"],
        ["a,b,c,d,2", "a,b,c,d,10", "a,b,c,e"],
    ],
)
def test_numbers_sort_by_their_value_in_every_part_of_a_label(in_order):
    assert natural_ranks(in_order[::-1]).tolist() == list(range(len(in_order)))[::-1]


def test_labels_that_differ_only_in_case_or_zeros_keep_their_order():
    assert natural_ranks(["b", "A01", "a1", "A1"]).tolist() == [3, 0, 1, 2]


def test_labels_sort_by_each_part_in_turn():
    labels = pd.Series(["Plot 10, 1", "Plot 2, 10", "Plot 2, 9", "Heath, 11", "Plot 2, 9"])
    assert natural_ranks(labels).tolist() == [4, 3, 1, 0, 2]
