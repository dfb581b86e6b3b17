"""Readings that would explain only a part of a file, or count what is no count."""

import random

import pytest

from tests.helpers import A, B, C, D, read, xlsx

BIRDS = [A, B, C, D, "Pica pica", "Corvus corax", "Sturnus vulgaris", "Columba oenas", "Fringilla coelebs"]
TREES = ["Fagus sylvatica", "Picea abies", "Larix decidua"]


def test_a_few_species_that_the_place_fixes_are_hosts():
    rows = [["Box", "Tree species", "Visitor species"]]
    for number, bird in enumerate([*BIRDS, "small bird", "not clear"] * 4):
        rows.append([f"B{number % 6}", TREES[number % 3], bird])
    assert set(BIRDS) <= set(read(rows).names)


def test_a_full_column_of_identifications_beats_a_part_filled_rank():
    rows = [["Site", "LowestID", "Species", "Count"]]
    for site in ("S1", "S2"):
        rows += [[site, name, name, 2] for name in BIRDS[:5]]
        rows += [[site, name, "", 1] for name in ("Laridae", "Anatidae", "Picidae")]
    assert len(read(rows).names) == 8


def test_a_score_is_no_count_just_for_making_the_species_uneven():
    rows = [["Plot", "Species", "Kr"]]
    for number in range(60):
        name = BIRDS[number % 6]
        scores = [0, 1, 1, 0, 2, 0, 1, 3, 0, 1] if name == A else [int(name == B and number < 6)] * 10
        rows.append([f"P{number // 10}", name, scores[number // 6]])
    rows.append(["P5", C, 1])
    assert read(rows).first.size == 61


def test_counts_may_be_headed_value():
    counts = [1, 1, 2, 1, 14, 3, 1, 1, 6, 2, 1, 25] * 3
    rows = [["Site", "Species", "value"]]
    rows += [[f"S{number // 9}", BIRDS[number % 9], count] for number, count in enumerate(counts)]
    assert read(rows).first.size == sum(counts)


def test_a_second_site_is_not_left_out_for_having_fewer_singletons():
    upper = [1, 1, 0, 2, 1, 30, 1, 0, 9, 1, 3, 1, 0, 1, 2, 17, 1, 1]
    lower = [0, 4, 7, 2, 0, 41, 3, 2, 12, 5, 0, 2, 6, 3, 2, 9, 0, 4]
    names = [f"Morbula {first}{second}ata" for first in ("al", "or", "ul") for second in "bcdlmn"]
    rows = [["Species", "Upper", "Lower"], *map(list, zip(names, upper, lower, strict=True))]
    assert read(rows).first.size == sum(upper + lower)


def test_a_common_species_with_steady_counts_is_no_measurement():
    draw = random.Random(3)
    rows = [["Daphnia", *(f"sp_{letter}" for letter in "abcdefg")]]
    rows += [[draw.randint(50, 64), *draw.choices([0, 0, 0, 1, 2, 5], k=7)] for _ in range(24)]
    assert "Daphnia" in read(rows).names


def test_droppings_are_no_species_but_a_dung_beetle_is():
    rows = [["Species", "Count"], [A, 4], ["Rabbit droppings", 3], ["Dung beetle", 1]]
    assert set(read(rows).names) == {A, "Dung beetle"}


def test_a_sheet_with_far_more_species_is_asked_about_whatever_its_score():
    draw = random.Random(3)
    codes = [f"{genus}{epithet}" for genus in ("MOR", "TAL", "VEX") for epithet in ("ALA", "DUR", "RUB", "TEN")]
    cover = [["Plot", *codes]]
    cover += [[f"P{number}", *draw.choices([0, 0, 0, 0.5, 2.5, 15], k=12)] for number in range(15)]
    ringed = [["Species", "Count"], *([name, 1 + number % 4] for number, name in enumerate(BIRDS[:4] * 5))]
    book = xlsx(plots=cover, nets=ringed)
    (question,) = read(book).questions
    assert len(read(book, **question.answers[1].choices).names) == 12


@pytest.mark.parametrize("across", [False, True], ids=["in-rows", "in-columns"])
@pytest.mark.parametrize("at_the_end", [False, True], ids=["beside-each-group", "together-at-the-end"])
def test_subtotals_that_share_out_all_the_species_are_left_out(at_the_end, across):
    groups = {"Ducks": ["Teal", "Pintail", "Wigeon"], "Waders": ["Dunlin", "Redshank"], "Gulls": ["Kittiwake", "Tern"]}
    draw = random.Random(3)
    rows, subtotals = [["Name", *(f"Site {number}" for number in range(9))]], []
    for group, names in groups.items():
        counts = [draw.choices([0, 0, 1, 2, 3, 7], k=9) for _ in names]
        rows += [[name, *cells] for name, cells in zip(names, counts, strict=True)]
        (subtotals if at_the_end else rows).append([group, *map(sum, zip(*counts, strict=True))])
    rows += subtotals
    survey = read([list(column) for column in zip(*rows, strict=True)] if across else rows)
    assert len(survey.names) == 7
