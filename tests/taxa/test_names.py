"""Spellings of one name, vague names, and the user's renames."""

import pytest

from survey_app import SurveyError
from survey_app.reading.choices.name_lists import read_checklist, read_renames
from survey_app.taxa.spelling import is_vague, species_of, unify
from tests.helpers import COUNTS, LOG, TALLY, A, B, C, counts, notices, read, report, source, warnings


@pytest.mark.parametrize(
    "spelling",
    [
        "PARUS MAJOR",
        "parus_major",
        " Parus\u00a0 major",
        "Parus major L.",
        "Parus major Linnaeus, 1758",
        "Parus major (Linnaeus, 1758)",
        "PARUS MAJOR (LINNAEUS, 1758)",
        "Parus major (L.) Mill.",
        "Parus major de Geer & O.F. Müller, 1776",
        "Parus (Parus) major",
        "Parus major.",
    ],
)
def test_spellings_of_one_name(spelling):
    assert unify([A, spelling, B], [2, 1, 1]) == [A, A, B]


@pytest.mark.parametrize(
    "names",
    [
        ["Great spotted Woodpecker", "Great spotted Cuckoo", "Robin"],
        ["Baetis rhodani A", "Baetis rhodani B", "Baetis rhodani"],
        ["Carabus sp. A", "Carabus sp. B", A, B],
        ["Columba livia (Feral Pigeon)", "Columba livia"],
        ["Poa annua subsp. exilis", "Poa annua"],
        ["Quercus robur x Quercus petraea", "Quercus robur", A],
        ["Morph 1999", "Morph 2000"],
    ],
)
def test_different_names_stay_apart(names):
    assert unify(names, [1] * len(names)) == names


@pytest.mark.parametrize(
    ("name", "latin", "vague", "species"),
    [
        ("Larus sp.", True, True, None),
        ("Carex cf. nigra", True, True, None),
        ("Parus major/minor", True, True, None),
        ("Anas platyrhynchos x rubripes", True, True, None),
        ("Corvidae", False, True, None),
        ("Ardea", True, True, None),
        ("Robin", False, False, None),
        ("sp12", False, False, None),
        ("Great spotted woodpecker", False, False, None),
        ("Great spotted woodpecker", True, False, None),
        ("Motacilla alba yarrellii", True, False, "Motacilla alba"),
        ("Motacilla alba yarrellii", False, False, "Motacilla alba"),
        ("Poa annua subsp. exilis", True, False, "Poa annua"),
        ("Anser anser anser", False, False, "Anser anser"),
        ("Junco hyemalis [oreganus Group]", False, False, "Junco hyemalis"),
        ("Spatula cyanoptera cyanoptera", True, False, "Spatula cyanoptera"),
        ("Parus major cf", True, True, None),
        ("Carex incerta", True, False, None),
        ("Uncertain", False, True, None),
        ("Unsure moth", False, True, None),
        ("Warbler (unidentifiable)", False, True, None),
        ("No ID", False, True, None),
        ("Ave no identificada", False, True, None),
        ("Onzeker", False, True, None),
    ],
)
def test_vague_names_and_subspecies(name, latin, vague, species):
    assert (is_vague(name, latin), species_of(name, latin)) == (vague, species)


def test_a_typo_is_merged_unless_names_are_to_count_as_written():
    rows = [*LOG[:3], ["Parus majro", "first"], *LOG[4:]]
    assert (counts(read(rows)), warnings(read(rows))) == (COUNTS, [])
    as_written = read(rows, tidy_names=False)
    assert (len(as_written.first), as_written.questions) == (4, ())
    assert "“Parus majro” (perhaps the same as “Parus major”)" in notices(as_written, "likely_typo")
    merged = read(rows, tidy_names=False, rename={"parus MAJRO": "parus major"})
    assert (counts(merged), notices(merged, "likely_typo")) == (COUNTS, "")


def test_renames_chain_drop_and_refuse_circles():
    survey = read(TALLY, rename={A: B, B: C, "Buteo buteo": "", "Pica pica": A})
    assert counts(survey) == {C: (6, 6)}
    assert "Pica pica" in notices(survey, "rename_unused")
    with pytest.raises(SurveyError, match="circle"):
        read(TALLY, rename={A: B, B: A})


def test_species_only():
    rows = [*TALLY, ["Parus major newtoni", 1, 0], ["Parus sp.", 2, 2], ["Corvidae", 0, 1]]
    assert len(read(rows, tidy_names=False).names) == 7
    assert counts(read(rows, species_only=True)) == COUNTS | {A: (4, 3)}


@pytest.mark.parametrize(("others", "species"), [(["DM", "DO"], 3), ([A, B], 2), (["Wren", "Jay"], 2)])
def test_na_is_a_species_only_among_short_codes(others, species):
    assert len(read([["Species", "Weight"], *([name, 20] for name in [*others, "NA", "", *others])]).names) == species


def test_rename_tables_and_checklists():
    assert read_renames(source("To;From\nb;a\n;'=c\n")) == (("a", "b"), ("=c", ""))
    with pytest.raises(SurveyError, match="row 3 renames “A” a second time"):
        read_renames(source("from,to\na,b\nA,c\n"))
    checklist = read_checklist(source("\n".join(name.upper() for name in COUNTS)))
    assert report(LOG, checklist=checklist).whole.estimates.h1 == pytest.approx(31 / 21)


def test_names_counted_as_written_are_pointed_out():
    survey = read([*TALLY, ["Parus major newtoni", 1, 0], ["Parus sp.", 2, 2], ["P. major", 1, 0]], tidy_names=False)
    assert {"subspecies", "vague_names", "likely_variant"} <= {notice.code for notice in survey.notices}
    assert warnings(survey) == []


def test_species_only_warns_when_it_drops_most_of_a_survey():
    rows = [["Species", "Count"], [A, 9], *([f"Carex sp. {i}", 1] for i in range(1, 5))]
    assert "leaves out 4 of the 5 names and 31% of the sightings" in notices(
        read(rows, species_only=True), "most_names_dropped"
    )
    assert warnings(read([*TALLY, ["Parus sp.", 2, 2]], species_only=True)) == []


def test_a_zero_is_no_species_among_names_but_is_one_among_numbers():
    assert len(read([*LOG, [0, "follow-up"], ["0.0", "follow-up"]]).names) == 4
    assert len(read([["Species"], *([i % 4] for i in range(20))], species="Species").names) == 4


def test_a_videos_marks_are_no_species_but_a_code_is():
    rows = [["Genus", "Species", "Count"], ["Start", "Start", 1], *([*name.split(), 2] for name in (A, B, A, C, A))]
    survey = read([*rows, ["End", "End", 1]])
    assert (len(survey.names), [question.code for question in survey.questions]) == (3, ["non_species"])
    assert len(read([["Species", "Count"], ["END", 3], ["ACA", 5], ["LTR", 1]]).names) == 3


def test_uncertain_is_no_species():
    rows = [["Species", "Count"], ["Peppered Moth", 5], ["Uncertain", 6], ["Brimstone", 2], ["Undet.", 1]]
    assert dict(read(rows, species_only=True).first) == {"Peppered Moth": 5, "Brimstone": 2}


def test_sand_among_the_columns_of_a_matrix_is_no_species():
    rows = [["Quadrat", A, B, "SAND", C], *([f"Q{i}", i % 3, i % 2, i % 4 // 2, int(i == 3)] for i in range(12))]
    assert set(read(rows).names) == {A, B, C}


@pytest.mark.parametrize("options", [{}, {"species_only": True}], ids=["tidied", "species only"])
@pytest.mark.parametrize("family", ["Cyperaceae_", "Poales Cyperaceae ", "Cyperaceae: ", "Gramineae ", "Cype_"])
@pytest.mark.parametrize("case", [str, str.lower, str.capitalize], ids=["as typed", "lower", "capitalised"])
def test_a_family_before_each_name_loses_no_species(case, family, options):
    names = ["Carex_nigra", "Carex_flacca", "Carex_panicea", "Eleocharis_palustris", "Eleocharis_acicularis"]
    assert len(read([["Species", "Count"], *([case(family + name), 2] for name in names)], **options).names) == 5


def test_a_family_in_capitals_makes_no_author_of_the_epithet():
    assert len(read([["Species", "Count"], ["POACEAE POA ANNUA", 2], ["POACEAE POA ALPINA", 1]]).names) == 2


def test_a_visit_with_no_birds_is_still_a_visit():
    rows = [["Point", "Species"], ["P1", "Wren"], ["P1", "Robin"], ["P2", "No birds"], ["P3", "Wren"], ["P3", "TBC"]]
    survey = read(rows, unit="Point")
    assert (dict(survey.pooled), survey.all_units.size) == ({"Wren": 2, "Robin": 1}, 3)


def test_a_common_genus_stays_until_the_user_answers():
    rows = [["Species", "Count"], ["Mugil cephalus", 4], ["Mugil sp.", 600], ["Mugil sp", 53], [A, 9], ["Parus sp.", 1]]
    survey = read(rows)
    assert dict(survey.pooled) == {"Mugil cephalus": 4, "Mugil sp.": 653, A: 9}
    (question,) = survey.questions
    assert question.ask == "Is this a species of its own: “Mugil sp.” (perhaps the same as “Mugil cephalus”)?"
    kept, tidied = (read(rows, **answer.choices) for answer in question.answers)
    assert (dict(kept.pooled), dict(tidied.pooled)) == (dict(survey.pooled), {"Mugil cephalus": 4, A: 9})
    assert kept.questions == tidied.questions == ()
