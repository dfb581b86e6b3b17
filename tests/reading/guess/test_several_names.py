from collections import Counter
from itertools import zip_longest

import pytest

from survey_app.model.survey import SurveyError
from tests.helpers import COUNTS, FIRST, FOLLOW_UP, A, B, C, D, counts, notices, read

E = "Erithacus rubecula"
LISTS = [[A, B, C], [A], [B, D], [C, A, E, D], [E, B], [A, C], [D, E, A], [B]]
TOTALS = Counter(name for names in LISTS for name in names)


def units(survey):
    return len(survey.design)


def down_columns(headers, lists):
    return [headers, *zip_longest(*lists, fillvalue="")]


@pytest.mark.parametrize("headers", [[f"Wood {i}" for i in range(8)], [f"2025-05-1{i}" for i in range(8)]])
@pytest.mark.parametrize("title", [[], [["Birds of the valley"]]])
def test_each_column_may_list_a_site_or_a_day(headers, title):
    survey = read([*title, *down_columns(headers, LISTS)])
    assert (dict(survey.pooled), units(survey)) == (TOTALS, 8)


def test_each_phase_may_have_its_own_column_of_names():
    assert counts(read(down_columns(["First sample", "Follow-up"], [FIRST, FOLLOW_UP]))) == COUNTS


@pytest.mark.parametrize(
    "headers", [["Hit 1", "Hit 2", "Hit 3", "Hit 4"], ["Species", "Species2", "Species3", "Species4"]]
)
def test_numbered_columns_of_names_all_count(headers):
    rows = [["Plot", *headers], *([f"P{i}", *names] for i, names in enumerate([*LISTS, []]))]
    survey = read(rows)
    assert (dict(survey.pooled), units(survey)) == (TOTALS, 9)
    assert notices(survey, "several_names")
    assert dict(read(rows, species="B").pooled) == Counter(names[0] for names in LISTS)


PHOTOS = [
    ["Station", "Species1", "Count1", "Species2", "Count2"],
    ["North", A, 2, B, 5],
    ["North", B, 1, "", ""],
    ["South", C, 3, A, 1],
    ["South", A, 1, "NA", "NA"],
    ["East", D, 1, E, 4],
]


def test_each_numbered_name_has_its_own_count():
    assert dict(read(PHOTOS).pooled) == {A: 4, B: 6, C: 3, D: 1, E: 4}
    with pytest.raises(SurveyError, match="cell E7"):
        read([*PHOTOS, ["East", A, 1, B, "?5?"]])


@pytest.mark.parametrize("separator", [", ", ";", "\n"])
def test_a_cell_may_list_several_species(separator):
    survey = read([["Plot", "Species"], *([f"P{i}", separator.join(names)] for i, names in enumerate(LISTS))])
    assert (dict(survey.pooled), units(survey)) == (TOTALS, 8)


def test_lists_are_found_beside_a_column_that_says_whether_any_species_moved():
    rows = [[f"P{i}", ("yes", "no")[i % 2], ", ".join(names)] for i, names in enumerate(LISTS)]
    survey = read([["Plot", "motile_species", "species_list"], *rows, ["P8", "no", "no seaweed present"]])
    assert (dict(survey.pooled), units(survey)) == (TOTALS, 9)


def test_a_form_parts_its_choices_by_spaces():
    answers = [" ".join(name.replace(" ", "_") for name in names) for names in LISTS]
    rows = [["SubmissionDate", "species"], *([f"2025-05-1{i}", answer] for i, answer in enumerate(answers))]
    assert dict(read(rows).pooled) == TOTALS


@pytest.mark.parametrize(
    "names",
    [
        ["Tit, Great", "Tit, Blue", "Tit, Coal", "Gull, Black-backed, Great", "Gull, Black-backed, Lesser", "Jay"],
        ["Deer", "Mule deer", "Male mule deer", "Male deer", "Young male mule deer", "Young deer"],
    ],
)
def test_the_parts_of_one_name_are_no_list(names):
    assert len(read([["Species"], *([name] for name in names * 2)]).pooled) == len(names)


@pytest.mark.parametrize(
    ("headers", "others"),
    [
        (["Species 1", "Species 2"], [[*FOLLOW_UP[:-1], E]]),  # a second opinion
        (["Species", "Host 1", "Host 2"], [FOLLOW_UP[::-1], [E, *FOLLOW_UP[:-1]]]),
        (["Species", "Observer 1", "Observer 2"], [["Ash", "Bo"] * 4, ["Bo", "Ash"] * 4]),
    ],
)
def test_other_numbered_columns_add_no_sightings(headers, others):
    rows = [["Plot", *headers], *zip(["North", "South"] * 4, FOLLOW_UP, *others, strict=True)]
    assert read(rows).pooled.size == len(FOLLOW_UP)


def test_the_hits_of_a_pin_may_be_codes_with_bare_ground_among_them():
    codes = {A: "fesrub", B: "poapra", C: "carnig", D: "plalan", E: "bg"}
    pins = [[f"Q{i // 2}", *map(codes.get, names)] for i, names in enumerate(LISTS)]
    survey = read([["quadrat", "hit_1", "hit_2", "hit_3", "hit_4"], *pins])
    assert dict(survey.pooled) == {codes[name]: count for name, count in TOTALS.items() if name != E}
    assert "BG" in read([["Species"], *([code] for code in ["BG", "WN", "MA", "WN"])]).names


def test_the_user_may_name_several_columns_under_any_headers():
    rows = [["Pin", "Top", "Under", "Ground"], *([i // 2, *[*names, "", ""][:3]] for i, names in enumerate(LISTS))]
    survey = read(rows, species=["Top", "Under"])
    assert dict(survey.pooled) == Counter(name for names in LISTS for name in names[:2])
    rows = [["Trap", "Sp 1", "N 1", "Sp 2", "N 2", "Sp 3", "N 3"], ["a", A, 4, B, 2, C, 1], ["b", B, 1, A, 3, "", ""]]
    assert dict(read(rows, species=["Sp 1", "Sp 2", "Sp 3"], count="N").pooled) == {A: 7, B: 3, C: 1}


def test_the_many_points_of_a_quadrat_may_agree():
    points = [[names[min(point // 3, len(names) - 1)] for point in range(9)] for names in LISTS]
    rows = [["Quadrat", *(f"DS.{i + 1}" for i in range(9))], *([f"Q{i}", *names] for i, names in enumerate(points))]
    assert dict(read(rows).pooled) == Counter(name for names in points for name in names)


def test_each_chosen_column_of_names_keeps_the_count_beside_it():
    rows = [["Plot", "Native", "Native_nr", "Alien", "Alien_nr"], ["a", A, 4, B, 2], ["b", C, 3, "", ""]]
    assert dict(read(rows, species=["Native", "Alien"]).pooled) == {A: 4, B: 2, C: 3}
