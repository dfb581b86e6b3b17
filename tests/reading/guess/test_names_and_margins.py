"""Names that a coarser column might beat, and columns at the margin of a block. The values are invented."""

import pytest

from survey_app import SurveyError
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


def test_a_method_is_no_species():
    rows = [[f"t{i // 3}", ["M1", "D1", "D2", "M2"][i * i % 7 % 4], 1 + i % 4, ["TR", "TH"][i % 2]] for i in range(26)]
    assert set(read([["sample_ID", "code", "count", "method_of_removal"], *rows]).names) == {row[1] for row in rows}


@pytest.mark.parametrize("header", ["Initials_1", "source"])
def test_a_table_whose_only_names_are_peoples_gets_no_estimate(header):
    people = [first + last for first in "MRD" for last in ("MR", "HS", "EM", "KB")]
    rows = [[f"P{i}", people[i * i % 29 % 12], 10 + i * 7 % 31] for i in range(90)]
    with pytest.raises(SurveyError, match="no sign of species"):
        read([["Plot", header, "Azimuth"], *rows])


def test_a_few_short_labels_at_some_places_are_no_species():
    rows = [[f"{40 + i // 2}.1234", ["Aw", "Cfb", "Dfb", "Dfc"][i // 2 % 7 % 4], 1 + i * i % 37] for i in range(60)]
    with pytest.raises(SurveyError, match="no sign of species"):
        read([["lat", "Koeppen", "abundance"], *rows])


@pytest.mark.parametrize(("header", "name"), [("Family", "Unknown sp1"), ("Family", "sp. 1"), ("Genus", "sp1")])
def test_a_placeholder_under_several_taxa_is_several_species(header, name):
    above = {"Family": ["Labridae", "Scaridae"], "Genus": ["Carex", "Juncus"]}[header]
    rows = [[above[0], name, 2], [above[1], name, 1], [above[0], name, 3], [above[1], "Unknown sp2", 4]]
    rows += [["", latin, 1] for latin in LATIN]
    counts = dict(read([[header, "Species", "Count"], *rows]).pooled)
    number = name.removeprefix("Unknown ")
    assert (counts[f"{above[0]} {number}"], counts[f"{above[1]} {number}"], counts["Unknown sp2"]) == (5, 1, 4)
    assert read([[header, "Species", "Count"], *rows], tidy_names=False).pooled[name] == 6


def test_an_epithet_that_ends_in_datum_is_no_date():
    names = [*LATIN, "Prorocentrum cf cordatum", "Paramecium caudatum"]
    rows = table(["Species", "S1", "S2", "S3"], names, [*TALLIED, 0, 2], [*TALLIED[::-1], 1, 0], SPARSE)
    assert len(read(rows, tidy_names=False).pooled) == len(read(matrix(names), tidy_names=False).pooled) == len(names)


def test_a_plural_in_brackets_is_no_unit_of_seconds():
    header = ["Species", *(f"Author(s) {name} 1984" for name in ("Fine", "Weis", "Stoner"))]
    rows = table(header, LATIN, *([count / 0.37 for count in SPARSE[start:]] for start in (0, 1, 2)))
    assert read(rows).all_units.size == 3


def test_columns_past_the_last_header_are_left_out_and_asked_about():
    old, new = [1, 1, "", 1, "", 1, 1, 1], [1, "", 1, 1, 1, "", 1, 1]
    only_old, only_new = ["", 1, "", "", "", 1, "", ""], ["", "", 1, "", 1, "", "", ""]
    survey = read(table(["Species", "North", "South", "", ""], LATIN, old, new, only_old, only_new))
    assert survey.pooled.size == 12


def test_adults_and_juveniles_beside_many_samples_are_margins():
    samples = [f"Lk{habitat}Ab{i}" for habitat in ("Mu", "Gr") for i in range(1, 7)] + ["LkSe1", "LkSe2"]
    counts = [row[1:] for row in matrix(samples)[1:9]]
    rows = [[name, sum(row) // 3, sum(row) // 7, *row] for name, row in zip(LATIN, counts, strict=True)]
    assert read([["Species", "adults", "juveniles", *samples], *rows]).pooled.size == sum(map(sum, counts))


def test_a_numbered_header_is_still_a_binomial():
    rows = matrix([f"{i} {name}" for i, name in enumerate(LATIN[:5], 2)], **{"7 Buteo lagopus": [9, 5, 9, 7, 1, 9]})
    assert len(read(rows, individuals=True).pooled) == 6


def test_a_class_is_no_measurement():
    rows = table(["Taxon", "S1", "S2", "S3"], [*LATIN, "Class: Bivalvia"], SPARSE, SPARSE[1:], [*TALLIED, 5])
    assert len(read(rows, tidy_names=False).pooled) == len(LATIN) + 1


@pytest.mark.parametrize(("header", "numbers"), [("n_grid", [437, 34648, 52980]), ("method_repeat", [1, 1, 2, 1, 3])])
def test_a_grid_square_or_a_repeat_is_no_count(header, numbers):
    survey = read(table(["Species", header], [LATIN[i * i % 13 % 8] for i in range(60)], numbers * 20))
    assert (survey.pooled.size, survey.questions) == (60, ())


def test_droppings_beside_the_plants_are_no_species():
    assert set(read(matrix(LATIN, feces_present=[0] * 29 + [1])).names) == set(LATIN)
