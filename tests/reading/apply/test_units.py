"""Sample units: what makes one, their order and names, and a split by them."""

import pytest

from tests.helpers import A, B, C, D, read, xlsx

PLOTS = [["Plot", A, B, C, D], ["P1", 4, 1, 0, 0], ["P2", 2, 0, 3, 0], ["P3", 0, 0, 0, 0], ["P4", 1, 0, 0, 7]]
BY_COLUMN = [["Species", "P1", "P2", "P3", "P4"], [D, 0, 0, 0, 7], [A, 4, 2, 0, 1], [B, 1, 0, 0, 0], [C, 0, 3, 0, 0]]
NIGHTS = [
    ["Date", "Time", "Species", "Count"],
    ["2025-06-14", "23:10", C, 1],
    ["2025-06-13", "22:30", A, 3],
    ["2025-06-13", "23:00", A, 2],
    ["2025-06-13", "23:40", B, 1],
    ["2025-06-20", "22:00", A, 1],
]


def contents(units):
    """Each unit's species and counts."""
    found = [{} for _ in range(units.size)]
    for unit, species, count in zip(units.unit, units.species, units.counts, strict=True):
        found[unit][units.names[species]] = count
    return found


@pytest.mark.parametrize("rows", [PLOTS, BY_COLUMN])
def test_a_matrix_keeps_its_units_in_order_and_the_empty_one_too(rows):
    survey = read(rows, first_units=3)
    first, later = survey.phases
    assert (contents(first), contents(later)) == ([{A: 4, B: 1}, {A: 2, C: 3}, {}], [{A: 1, D: 7}])
    assert (dict(survey.first), survey.units.labels) == ({A: 6, B: 1, C: 3}, ["P1", "P2", "P3", "P4"])
    assert (survey.split_afterwards, survey.units.ordered) == (True, False)


def test_a_log_has_its_units_in_order_of_time():
    units = read(NIGHTS).units
    assert contents(units) == [{A: 5, B: 1}, {C: 1}, {A: 1}]
    assert (units.noun, units.ordered, units.labels) == ("night", True, ["2025-06-13", "2025-06-14", "2025-06-20"])


@pytest.mark.parametrize(
    ("header", "cells", "noun"),
    [
        ("unit", "12", "sample"),
        ("Sampling unit", "xy", "sample"),
        ("Parcela", "xy", "plot"),
        ("plotnumber", "12", "plot"),
        ("Year", ["2019", "2020"], "year"),
    ],
)
def test_a_unit_is_called_as_its_column_is(header, cells, noun):
    rows = [[header, "Species"], *([cell, name] for cell in cells for name in (B, A, C, A))]
    assert (read(rows).units.noun, read(rows).units.size) == (noun, 2)


def test_plots_within_a_few_sites_are_the_units():
    rows = [["Site", "Plot", "Traps", "Species"]]
    rows += [[site, plot, 3 + i, name] for site in "NS" for plot in (1, 2, 3) for i, name in enumerate((B, A, C))]
    assert read(rows).units.labels == ["N, 1", "N, 2", "N, 3", "S, 1", "S, 2", "S, 3"]
    assert read(rows, unit="Site").units.labels == ["N", "S"]


def test_chosen_units_come_first_and_leave_the_files_own_order_alone():
    survey = read(PLOTS, start_with=["P4", "P2"])
    assert (survey.units.labels, survey.first_units) == (["P2", "P4", "P1", "P3"], 2)
    assert survey.all_units.labels == ["P1", "P2", "P3", "P4"]


def test_a_plot_of_both_phases_is_a_unit_of_each():
    rows = [["Plot", "Phase", "Species"], ["x", "first", A], ["y", "first", B], ["x", "follow-up", C]]
    survey = read([*rows, ["x", "follow-up", A]], by_units=True)
    assert [contents(phase) for phase in survey.phases] == [[{A: 1}, {B: 1}], [{A: 1, C: 1}]]
    assert (survey.all_units.size, survey.split_afterwards) == (2, False)


def test_each_group_starts_from_its_own_first_units():
    rows = [["Habitat", *PLOTS[0]], *(["wood" if i % 2 else "heath", *row] for i, row in enumerate(PLOTS[1:]))]
    groups = read(rows, by="Habitat", first_units=1).groups
    assert {name: group.phases[0].labels for name, group in groups.items()} == {"heath": ["P1"], "wood": ["P2"]}


def test_pooled_sheets_follow_one_another():
    book = xlsx(East=PLOTS, West=[PLOTS[0], ["P1", 0, 9, 2, 0], ["P2", 3, 5, 0, 1], ["P3", 8, 0, 0, 0]])
    assert read(book).units.labels[3:5] == ["East, P4", "West, P1"]


def test_a_row_with_no_species_is_a_unit_only_if_it_has_a_place():
    rows = [["Plot", "Species", "Count"], *([plot, name, 2 + i] for plot in "xy" for i, name in enumerate((A, B, C)))]
    assert read([*rows, ["z", "", ""], ["", "", 994]]).all_units.labels == ["x", "y", "z"]
