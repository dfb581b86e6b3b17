"""Tables that are read right only because of one piece of evidence, which each id names."""

import pytest

from tests.helpers import A, B, C, read, xlsx

LATIN = [
    "Parus major",
    "Sitta europaea",
    "Turdus merula",
    "Buteo buteo",
    "Picus viridis",
    "Pica pica",
    "Erithacus rubecula",
    "Fringilla coelebs",
]
ENGLISH = ["Great tit", "Nuthatch", "Blackbird", "Common buzzard", "Green woodpecker", "Magpie", "Robin", "Chaffinch"]
IN_NO_WORD_LIST = ["Amsel", "Kohlmeise", "Kleiber", "Buchfink", "Zilpzalp", "Elster"]
EPITHETS = ["alba", "nigra", "rubra", "minor", "major"]
TALLIED = [9, 1, 4, 1, 2, 14, 1, 3]
SPARSE = [0, 1, 0, 3, 9, 0, 1, 2, 0, 1, 0]


def table(header, *columns):
    """As many rows as the shortest column has."""
    return [header, *map(list, zip(*columns, strict=False))]


def matrix(names, **covariates):
    """Thirty plots, with the covariates after the species. Each covariate's values come round again."""
    rows = [["Plot", *names, *covariates]]
    for plot in range(30):
        seen = [SPARSE[(plot * (column + 1) + column) % len(SPARSE)] for column in range(len(names))]
        rows.append([f"P{plot + 1}", *seen, *(values[plot % len(values)] for values in covariates.values())])
    return rows


PLAIN_TABLES = {
    "headed_phases": (
        table(["", "First sample", "Follow-up"], IN_NO_WORD_LIST, [5, 4, 3, 2, 2, 0], [6, 3, 4, 2, 3, 2]),
        IN_NO_WORD_LIST,
    ),
    "negative_numbers": (matrix(IN_NO_WORD_LIST, Frost=[0, -1, -3, 2, -5, 1, 0, -1, 0, -3, 1, -2]), IN_NO_WORD_LIST),
    "beyond_the_covariates": (matrix(LATIN, pH=[6.1, 5.4, 7.2], Depth=[12, 30, 8, 21], TWI=[0, 4, 2, 6, 3]), LATIN),
    "a_scale_of_few_steps": (matrix(IN_NO_WORD_LIST, Wdh=[1, 2, 3]), IN_NO_WORD_LIST),
    "apart_from_the_scientific_run": (matrix(LATIN, **{"Pocet mrtvych stromu": [1, 0, 2, 0, 7, 0, 1]}), LATIN),
    "no_label": (table(["", "Species"], [41, 3, 77, 12, 9, 58, 1, 26, 85, 5, 33, 64], LATIN + LATIN[:4]), LATIN),
    "restated_names": (table(["Species", "Wiss", "Count"], ENGLISH, LATIN, TALLIED), LATIN),
    "a_single_name": (table(["Group", "Name", "Count"], ["Birds"] * 6, IN_NO_WORD_LIST, TALLIED), IN_NO_WORD_LIST),
    "nothing_counted": (
        table(
            ["Date", "Species", "det", "conf"], [f"2025-05-{day}" for day in range(13, 21)], LATIN, *[["NA"] * 8] * 2
        ),
        LATIN,
    ),
}


@pytest.mark.parametrize("piece", PLAIN_TABLES)
def test_the_species_are_found_with_no_question(piece):
    rows, names = PLAIN_TABLES[piece]
    survey = read(rows)
    assert set(survey.names) == set(names)
    assert not survey.questions


LONG_LOG = table(["Site", "Species", "Count"], [f"P{row // 8}" for row in range(560)], LATIN * 70, TALLIED[:7] * 80)
MAIN_SHEETS = {
    "a_large_table": {"Main": LONG_LOG},
    "a_survey_sheet": {"Data": table(["Taxon", "Abundance"], LATIN, TALLIED)},
}


@pytest.mark.parametrize("piece", MAIN_SHEETS)
def test_a_pilot_on_the_first_sheet_loses_to_the_main_survey(piece):
    pilot = table(["Species", "Count"], LATIN[:5], [2, 1, 7, 1, 3])
    assert set(read(xlsx(Pilot=pilot, **MAIN_SHEETS[piece])).names) == set(LATIN)


def test_the_size_of_one_species_is_no_other_species():
    names = [f"{genus} {epithet}" for genus in ("Usnea", "Cladonia", "Lecanora", "Bryoria") for epithet in EPITHETS]
    sizes = {0: 5, 7: 240}
    rows = [[*row[:4], sizes.get(plot % 15, ""), *row[4:]] for plot, row in enumerate(matrix(names)[1:])]
    header = ["Plot", *names[:3], "Usnea sp. length of longest thallus (mm)", *names[3:]]
    assert dict(read([header, *rows]).pooled) == dict(read(matrix(names)).pooled)


@pytest.mark.parametrize("header", ["n° de animais", "N° animaux", "Nº de animales"])
def test_a_number_of_animals_is_the_count(header):
    assert read(table(["Espécie", header], LATIN * 2, TALLIED * 2)).pooled.size == 2 * sum(TALLIED)


def test_a_mesocosm_on_a_numbered_day_is_a_visit():
    rows = [[day, tank, name, 3] for day in (0, 4, 12) for tank in (7, 16, 10, 2) for name in LATIN[tank % 3 :]]
    survey = read([["Day", "Mesocosm", "Species", "Count"], *rows])
    assert "in 12 visits" in repr(survey)


def test_a_score_that_is_always_zero_for_some_species_is_no_count():
    trees = {"Abies alba": [0] * 9, "Picea abies": [0, 1, 0, 2, 1, 0, 4, 1] * 4, "Ilex aquifolium": [0] * 3}
    trees |= {"Larix decidua": [1, 0, 0, 3, 1] * 3, "Betula pendula": [0, 2, 1] * 2}
    rows = [[f"P{i % 5}", name, score] for name, scores in trees.items() for i, score in enumerate(scores)]
    survey = read([["Plot", "Species", "Vig"], *sorted(rows, key=lambda row: row[0])])
    assert (dict(survey.pooled), survey.questions) == ({name: len(scores) for name, scores in trees.items()}, ())


def test_fish_that_were_counted_but_not_measured_add_to_those_that_were():
    rows = [[f"H{i % 3}", [A, B, C][i % 7 % 3], 80 + i * 7 % 41, ""] for i in range(60)]
    rows += [["H0", A, "", 113], ["H1", B, "", 12], ["H2", A, "", 3]]
    assert read([["Site", "Species", "fork_length", "unmeasured"], *rows]).pooled.size == 188
