"""Grids to tables to roles: headers, layouts, totals and phases."""

import datetime as dt

import pytest

from survey_app import SurveyError
from survey_app.reading.words.role_words import Role, role_of
from tests.helpers import (
    COUNTS,
    FIRST,
    FOLLOW_UP,
    LOG,
    M2,
    TALLY,
    A,
    B,
    C,
    D,
    counts,
    estimate,
    notices,
    read,
    reading,
    warnings,
    xlsx,
)

BODY = TALLY[1:]
SITES = [["Species", "North", "South", "Marsh"], [A, 14, 9, 11], [B, 6, 12, 0], [C, 3, 0, 25], [D, 0, 7, 1]]
POOLED = {A: 34, B: 18, C: 28, D: 8}
COMMON = [["Robin", 14, 9, 11], ["Great Tit", 6, 12, 0], ["Wren", 3, 0, 25], ["Jay", 0, 7, 1]]


def transposed(rows):
    return [list(column) for column in zip(*rows, strict=True)]


@pytest.mark.parametrize(
    ("header", "role"),
    [
        ("Nombre científico", Role.SCIENTIFIC),
        ("ESPÈCE", Role.SPECIES),
        ("species_id", Role.CODE),
        ("species_guess", Role.OTHER),
        ("NumberCaught", Role.COUNT),
        ("No. of individuals", Role.COUNT),
        ("Ring number", Role.OTHER),
        ("Number of Observers", Role.OTHER),
        ("Total length (mm)", Role.OTHER),
        ("Number of species", Role.TOTAL),
        ("Plot number", Role.SITE),
        ("Plot 3", None),
        ("Rain forest", None),
        ("Carex sp.", None),
    ],
)
def test_header_words(header, role):
    assert role_of(header) is role


@pytest.mark.parametrize(
    "header",
    [
        "species,r,s",
        "Taxon,r_i,s_i",
        "SPECIES,Phase 1,Phase 2",
        "Name,first,second",
        "Species,First sample count,Follow up count",
        "Species,First sample (r),Follow-up (s)",
        "Species,Initial,Follow-up",
        "Species,phase_1,phase_2",
        ",First sample,Follow-up",
        "Especie,Primera muestra,Seguimiento",
        "Espécie,Primeira amostra,Acompanhamento",
        "Espèce,Premier échantillon,Suivi",
        "Art,Erste Stichprobe,Folgestichprobe",
        "Soort,Eerste steekproef,Vervolg",
    ],
)
def test_tally_headers(header):
    survey = read([header.split(","), *BODY])
    assert (counts(survey), warnings(survey)) == (COUNTS, [])


@pytest.mark.parametrize(
    "rows",
    [
        [["Spring transect"], ["Site:", "North"], ["Date", "2025-05-01"], [], *TALLY],
        [["Species", "birds only"], ["Observer", "initials"], *TALLY],
        [TALLY[0], [], *BODY[:2], [], *BODY[2:], [], ["Counted from the hide"], ["Notes: windy"]],
        [TALLY[0], ["Espèce", "Premier échantillon", "Suivi"], *BODY],
        [TALLY[0], ["", "(birds)", "(birds)"], *BODY],
        [TALLY[0], *BODY[:2], TALLY[0], *BODY[2:]],
        [TALLY[0], ["Paridae"], *BODY, ["Total", 6, 8], ["Number of species", 3, 4]],
        [TALLY[0], ["TOTAL", 6, 8], *BODY],
        [*TALLY, ["", 6, 8]],
        [*TALLY, [], ["Species", "Total"], [A, 6]],
        [["", "", *row] for row in TALLY],
        [[row[0], "", *row[1:]] for row in TALLY],
        [[*row, "", note] for row, note in zip(TALLY, ["", "check", "", "", ""], strict=True)],
        [["No.", *TALLY[0], "Total", "Weight"], *([i + 1, *row, row[1] + row[2], 20] for i, row in enumerate(BODY))],
        [["Species", "Follow-up", "First sample"], *([name, s, r] for name, r, s in BODY)],
        [
            ["Common name", "Scientific name", *TALLY[0][1:]],
            *([common[0], *row] for common, row in zip(COMMON, BODY, strict=True)),
        ],
        [["Genus", "Species", *TALLY[0][1:]], *([*name.split(), r, s] for name, r, s in BODY)],
        [
            ["", "First sample", "", "Follow-up", ""],
            ["Species", "V1", "V2", "V1", "V2"],
            *([n, r, 0, s - 1, 1] for n, r, s in BODY),
        ],
        [
            ["Species", "First sample", "", "", "Follow-up", ""],
            ["", 1, 2, "Total", 3, 4],
            *([n, r, 0, r, s - 1, 1] for n, r, s in BODY),
        ],
        [["Species", "Phase", "Count"], *([n, phase, c] for n, r, s in BODY for phase, c in ((1, r), (2, s)))],
        [["Phase", *COUNTS], ["First sample", 3, 2, 1, 0], ["Follow-up", 3, 2, 1, 2]],
        transposed(TALLY),
    ],
    ids=range(22),
)
@pytest.mark.parametrize("kind", [list, xlsx])
def test_untidy_tallies(rows, kind):
    found = reading(kind(rows))
    assert counts(found.survey) == COUNTS
    assert not found.survey.pooled.ordered


@pytest.mark.parametrize(
    "files",
    [
        [LOG],
        [[["Species", "Stage"], *LOG[1:]]],
        [[["Species", "Phase"], *([name, phase if i in (0, 6) else ""] for i, (name, phase) in enumerate(LOG[1:]))]],
        [[["Species"], ["First sample"], *([name] for name in FIRST), ["Follow-up"], *([name] for name in FOLLOW_UP)]],
        [[["Species"], *([name] for name in FIRST)], xlsx([[name] for name in FOLLOW_UP])],
        [
            xlsx(
                **{
                    "Read me": [["Notes"]],
                    "Follow-up": [["Species"], *([n] for n in FOLLOW_UP)],
                    "First sample": [[n] for n in FIRST],
                }
            )
        ],
    ],
    ids=range(6),
)
def test_logs_with_phases(files):
    assert estimate(*files).m2 == pytest.approx(M2)


def test_two_numbered_samples_are_asked_about():
    rows = [["Species", "Sample 1", "Sample 2"], ["Parus major", 3, 4], ["Pica pica", 2, 5]]
    (question,) = read(rows).questions
    yes, no = (read(rows, **answer.choices) for answer in question.answers)
    assert [(survey.first.size, survey.follow_up.size) for survey in (read(rows), yes, no)] == [(5, 9), (5, 9), (14, 0)]
    assert not (yes.questions or no.questions)


def test_two_unnamed_phases_are_a_guess_that_can_be_overridden():
    rows = [LOG[0], *([name, {"first": "spring", "follow-up": "autumn"}[phase]] for name, phase in LOG[1:])]
    assert (counts(read(rows)), warnings(read(rows))) == (COUNTS, ["guessed_phases"])
    assert read(rows, first_phase="autumn").first.size == 8


@pytest.mark.parametrize(
    "rows",
    [
        SITES,
        transposed(SITES),
        [["Site", *SITES[0][1:]], *SITES[1:]],
        transposed([["Site", *SITES[0][1:]], *SITES[1:]]),
        transposed([["", *SITES[0][1:]], *([name.upper(), *rest] for name, *rest in SITES[1:])]),
        transposed([["Site", *SITES[0][1:]], ["Soil moisture", 3, 4, 9], ["Leaf area", 2, 2, 5], *SITES[1:]]),
        [
            [*SITES[0][:3], "Upland", "Marsh", "Everything"],
            *([*r[:3], r[1] + r[2], r[3], sum(r[1:])] for r in SITES[1:]),
        ],
        [["Species", "", *SITES[0][1:]], *([r[0], sum(r[1:]), *r[1:]] for r in SITES[1:])],
        [*SITES[:3], ["Smaller", 20, 21, 11], *SITES[3:], ["Birds", 23, 28, 37]],
        [*transposed([["Site", *SITES[0][1:]], *SITES[1:]]), ["", 34, 18, 28, 8]],
        [SITES[0], ["Temperature", 12, 15, 9], ["Observer", "AB", "CD", "AB"], *SITES[1:]],
        [[*SITES[0], "Body mass (g)", "SLA"], *([*row, 20, 1.5] for row in SITES[1:])],
        [
            ["Site", "Species", "Count"],
            *([site, row[0], row[i]] for i, site in enumerate(SITES[0]) for row in SITES[1:] if i),
        ],
    ],
    ids=range(13),
)
def test_matrices_either_way_round_are_pooled_or_grouped(rows):
    survey = read(rows, by="site")
    assert dict(survey.first) == POOLED
    assert {name: group.first.size for name, group in survey.groups.items()} == {"North": 23, "South": 28, "Marsh": 37}
    assert (survey.pooled_incidence.units, sorted(survey.pooled_incidence.counts)) == (3, [2, 2, 2, 3])


@pytest.mark.parametrize(
    "rows",
    [
        [["Species", "N", "S", "E"], *COMMON],
        [["", "Plot 1", "Plot 2", "Plot 3"], *COMMON],
        [["Bird", 2019, 2020, 2021], *COMMON],
        transposed([["", "Plot 1", "Plot 2", "Plot 3"], *COMMON]),
        transposed([["Plot", 1, 2, 3], *COMMON]),
        transposed([["Date", "2025-05-01", "2025-05-02", "2025-05-03"], ["Wind", 3, 2, 2], *COMMON]),
        COMMON,
    ],
    ids=range(7),
)
def test_matrices_of_common_names(rows):
    assert dict(read(rows).first) == {"Robin": 34, "Great Tit": 18, "Wren": 28, "Jay": 8}


@pytest.mark.parametrize(
    "sites", [["Playa Blanca", "Laguna Seca", "Sierra Nevada"], ["Selva baja", "Vega alta", "Loma seca"]]
)
def test_places_that_sound_latin_are_not_species(sites):
    assert dict(read([["Especie", *sites], *COMMON]).first)["Robin"] == 34
    assert dict(read(transposed([["Sitio", *sites], *SITES[1:]])).first) == POOLED
    assert list(read([["Sitio", "Nombre común"], *([site, "Mirlo"] for site in sites)]).first) == ["Mirlo"]


def test_a_matrix_is_split_by_dates_or_by_chosen_columns():
    days = [dt.date(2025, 5, day) for day in (1, 2, 3)]
    for rows in (
        [["Species", *days], *SITES[1:]],
        [SITES[0], ["Date", *days], *SITES[1:]],
        transposed([["Date", *days], *SITES[1:]]),
    ):
        assert counts(read(xlsx(rows), split_date="2025-05-03"))[C] == (3, 25)
    assert counts(read(SITES, follow_up_column="Marsh"))[C] == (3, 25)


def test_m4_star_is_withheld_where_visits_show_that_the_follow_up_ran_on():
    rows = [["Date", A, B], ["2025-05-01", 2, 1], ["2025-05-02", 3, 1], ["2025-05-03", 4, 0]]
    assert estimate(rows, split_date="2025-05-02").gaps["m4_star"] == "ran_on"
    assert estimate(rows[:3], split_date="2025-05-02").m4_star == pytest.approx(2 + (2 + 1 + 2 - 4 / 3 - 2) / 3)


def test_a_species_that_equals_the_sum_of_the_others_is_kept():
    assert dict(read([*SITES, ["Tringa totanus", 23, 28, 37]]).first) == POOLED | {"Tringa totanus": 88}
    survey = read([TALLY[0], ["Robin", 20, 31], ["Wren", 13, 9], ["Starling", 33, 40]])
    assert (survey.first.size, warnings(survey)) == (66, ["possible_total"])


def test_names_that_hold_a_summing_word_are_kept():
    survey = read([["Species", "Baie de Somme", "Dunes"], ["Simpson's duiker", 2, 1], ["Sum fly", 4, 4], ["Sum", 6, 5]])
    assert dict(survey.first) == {"Simpson's duiker": 3, "Sum fly": 8}


def test_a_column_that_is_a_sum_by_chance_is_kept():
    assert read([SITES[0], [A, 1, 1, 2], [B, 0, 1, 1], [C, 2, 0, 2]]).first.size == 10


def test_names_that_look_like_notes():
    names = [
        "Diptera: Syrphidae",
        "Diptera: Muscidae",
        "Hemiptera: Miridae",
        "Diptera: Syrphidae",
        "Araneae: Lycosidae",
    ]
    assert read([["Taxon"], *([name] for name in names)]).first.size == 5
    survey = read([["Species"], *([name] for name in FIRST), ["Note: rain from noon"]])
    assert (survey.first.size, warnings(survey)) == (6, ["note_row"])


def test_numbers_that_are_not_counts():
    rows = [
        ["No", "Plot", "Species", "Length", "Temp"],
        *([i + 1, 7, name, 60 + i, 12] for i, name in enumerate(FIRST)),
    ]
    assert (read(rows).first.size, warnings(read(rows))) == (6, [])
    unknown = [["Species", "Males"], *([name, 2] for name in FIRST)]
    assert (read(unknown).first.size, warnings(read(unknown))) == (6, ["guessed_count"])
    assert read(unknown, count="males").first.size == read(unknown, count="B").first.size == 12


def test_a_species_listed_twice_is_pointed_out():
    survey = read([*TALLY, [A.upper(), 1, 0]])
    assert (survey.first[A], "A6" in notices(survey, "listed_twice")) == (4, True)


def test_zeros_and_ones_are_presence_and_empty_units_count():
    survey = read([["Species", "Q1", "Q2", "Q3", "Q4"], [A, 1, 1, 0, 0], [B, "x", "", "", ""], [C, 0, 1, 1, 0]])
    assert (survey.counted, survey.pooled_incidence.units, list(survey.pooled_incidence.counts)) == (
        False,
        4,
        [2, 1, 2],
    )


def test_the_survey_is_preferred_to_notes_and_lists_and_other_tables_are_named():
    checklist = [["Scientific name", "Family"], *([f"Genus species{c}a", "Paridae"] for c in "abcdefghijklmnopqrst")]
    survey = read(xlsx(Notes=[["Walk slowly"], ["Count all"]], List=checklist, Data=TALLY))
    assert counts(survey) == COUNTS
    assert "“List”" in notices(survey, "other_sheets")
    assert read(xlsx(May=SITES, June=SITES), sheet="may", follow_up_sheet="June").follow_up.size == 88


def test_one_of_several_tables_can_be_chosen_by_its_cells():
    rows = [[*row, "", *row] for row in TALLY]
    with pytest.raises(SurveyError, match="2 tables side by side, at A1:C and E1:G"):
        read(rows)
    assert counts(read(rows, cells="E1:G")) == COUNTS


@pytest.mark.parametrize(
    ("rows", "options", "message"),
    [
        ([["Species", "Count"], ["", 3], ["", 4]], {}, "“Species” is empty"),
        (TALLY, {"species": "Taxon"}, "no column “Taxon”.*“Species”"),
        (xlsx(TALLY), {"sheet": "May"}, "no sheet “May”.*“Survey”"),
        (TALLY, {"first": 3}, "not the order of sightings"),
        (TALLY, {"split_date": "2025-01-01"}, "no dates"),
        ([*LOG, [A, "pilot"]], {}, "“pilot” is in cell B16"),
        ([["Species", "Phase 1", "Phase 2", "Phase 3"], *SITES[1:]], {}, "third phase"),
        ([["Species", "Cover (%)"], [A, 40], [B, 5]], {}, "--incidence"),
    ],
    ids=range(8),
)
def test_what_is_unclear_is_refused_with_a_remedy(rows, options, message):
    with pytest.raises(SurveyError, match=message):
        read(rows, **options)
