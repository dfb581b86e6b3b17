"""Which grouping is the likeliest, and which columns are offered at all."""

import pytest

from survey_app.options import Options
from survey_app.reading.reader import Reader
from survey_app.report.proposals import proposed_groups
from tests.helpers import A, B, C, D, source, xlsx

FAMILIES = {A: "Paridae", B: "Sittidae", C: "Turdidae", D: "Turdidae"}
# Each column's value for a plot, by its number, and a species.
COLUMNS = {
    "Observer": lambda plot, name: "ab"[plot % 2] + "c",
    "Family": lambda plot, name: FAMILIES[name],
    "Kelompok": lambda plot, name: FAMILIES[name],
    "Sex": lambda plot, name: "FM"[(plot + len(name)) % 2],
    "Notes": lambda plot, name: ["wet", "windy"][plot % 2],
    "Moisture": lambda plot, name: 0.5 + plot % 3,
    "Country": lambda plot, name: "Wales",
    "Date": lambda plot, name: f"{2024 + plot % 2}-05-2{plot % 2}",
    "Podloze": lambda plot, name: ["piasek", "glina"][plot // 4],
    "Habitat": lambda plot, name: ["Wood", "Fen"][plot // 4],
}


def log(*headers, plots=8):
    rows = [
        [plot + 1, *(COLUMNS[header](plot, name) for header in headers), name, 2 + (plot + index) % 5]
        for plot in range(plots)
        for index, name in enumerate(FAMILIES)
    ]
    return [["Plot", *headers, "Species", "Count"], *rows]


def likeliest(content, **options):
    return Options(**options | proposed_groups(Reader([source(content)]), Options(**options)))


@pytest.mark.parametrize(
    ("headers", "expected"),
    [
        (list(COLUMNS), "Habitat"),
        (list(COLUMNS)[:-1], "Podloze"),
        (list(COLUMNS)[:-2], "year"),
        (list(COLUMNS)[:-3], "Plot"),
    ],
)
def test_the_design_comes_before_the_year_and_the_year_before_the_sites(headers, expected):
    assert likeliest(log(*headers)).by == (expected,)


def test_no_attribute_of_the_species_is_likely_even_with_nothing_else():
    assert likeliest(log("Family", "Kelompok", "Sex", "Observer", plots=40)).by == ()


def test_sensible_columns_are_offered_first_and_hopeless_ones_say_why():
    groupings = Reader([source(log(*COLUMNS))]).groupings(Options())
    flaws = {grouping.by: grouping.flaw for grouping in groupings}
    assert (flaws["Country"], flaws["Moisture"][:21]) == ("it has only one value", "it holds measurements")
    assert "note" in flaws["Notes"]
    offered = [name for name, flaw in flaws.items() if not flaw]
    assert offered[:4] == ["Habitat", "Podloze", "year", "Plot"]
    assert set(offered[4:]) == {"Observer", "Family", "Kelompok", "Sex", "month"}


def test_a_column_is_offered_however_long_its_values_are():
    header, *rows = log("Habitat")
    rows = [
        [plot, f"{habitat}, on the lower slopes, with a closed canopy and little light", *rest]
        for plot, habitat, *rest in rows
    ]
    assert likeliest([header, *rows]).by == ("Habitat",)


def test_pooled_sheets_come_before_years():
    assert likeliest(xlsx(North=log("Date"), South=log("Date", plots=6)), pool=True).by == ("sheet",)


def test_shared_stems_of_site_names_are_a_grouping():
    rows = [["Species", "Forest1", "Forest2", "Meadow1", "Meadow2"], [A, 1, 2, 0, 3], [B, 3, 0, 4, 1], [C, 0, 6, 7, 0]]
    expected = ["--by", "site", "--group", "Forest=Forest1,Forest2", "--group", "Meadow=Meadow1,Meadow2"]
    assert likeliest(rows).arguments() == expected


@pytest.mark.parametrize("by", ["none", "Sex"])
def test_the_users_choice_stands(by):
    assert likeliest(log(*COLUMNS), by=by).by == (by,)


def test_a_grouping_that_would_change_the_whole_survey_is_passed_over():
    header, *rows = log()
    layered = [["Stratum", *header], *([layer, *row] for row in rows for layer in ("herb", "shrub"))]
    assert likeliest(layered).by == ("Stratum",)
    assert likeliest(layered, incidence=True).by == ("Plot",)


def test_a_grouping_never_answers_a_question_on_the_users_behalf():
    reader = Reader([source(xlsx(One=log("Habitat"), Two=log("Observer", plots=7)))])
    asked = [question.code for question in reader.read(Options()).survey.questions]
    assert asked == ["guessed_sheet"]
    grouped = Options(**proposed_groups(reader, Options()))
    assert [question.code for question in reader.read(grouped).survey.questions] == asked
    assert proposed_groups(reader, Options(sheet="One"))["by"] == ("Habitat",)
