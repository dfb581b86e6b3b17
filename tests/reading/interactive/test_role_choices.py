"""The menu above each column."""

from survey_app.options import Options
from survey_app.reading.interactive.preview import preview
from survey_app.reading.interactive.role_choices import roles_offered, with_role
from survey_app.reading.interactive.sheet_window import column_lines
from survey_app.reading.reader import Reader
from tests.helpers import A, B, C, counts, source, xlsx

LOG = [
    ["Site", "Date", "Species", "Count", "Young", "Local name", "Slog"],
    ["North", "2024-05-01", A, 3, 1, "tomtit", 5],
    ["North", "2024-05-01", B, 2, 0, "mudstopper", 5],
    ["South", "2024-05-02", A, 4, 2, "tomtit", 9],
    ["South", "2024-05-02", C, 1, 0, "ouzel", 9],
]


def after(reader, *clicks):
    options = Options()
    for sheet, column, role in clicks:
        options, why = with_role(reader, options, sheet, column, role)
        assert not why
    return options


def roles(reader, options, sheet=0):
    view = preview(reader, options).sheets[sheet]
    return [line.role for line in column_lines(view, view.sheet.grid.columns.tolist())]


def test_every_column_has_a_role_that_one_choice_changes():
    reader = Reader([source(LOG)])
    options = after(reader, (0, 4, "count"), (0, 6, "species"), (0, 7, "effort"), (0, 2, "other"))
    assert roles(reader, options) == ["site", "other", "other", "count", "other", "species", "effort"]
    survey = reader.read(options).survey
    assert (dict(survey.pooled), survey.all_units.effort.tolist()) == (
        {"mudstopper": 2, "ouzel": 1, "tomtit": 7},
        [5, 9],
    )


def test_a_count_is_replaced_added_to_or_dropped():
    reader = Reader([source(LOG)])
    for clicks, total in [([(0, 5, "count")], 3), ([(0, 5, "count too")], 13), ([(0, 4, "other")], 4)]:
        assert reader.read(after(reader, (0, 4, "count"), *clicks)).survey.pooled.size == total


def test_the_species_stay_until_another_column_takes_their_place():
    options, why = with_role(Reader([source(LOG)]), Options(), 0, 3, "site")
    assert (options, "needs its species" in why) == (Options(), True)


def test_a_second_files_column_changes_in_that_file_alone():
    second = [["Found", "Guess", "Count"], [A, C, 2], [B, A, 1]]
    reader = Reader([source(LOG, "day1.csv"), source(second, "day2.csv")])
    for column, later in ((1, {A: 2, B: 1}), (2, {C: 2, A: 1})):
        options, _ = with_role(reader, Options(count="Count"), 1, column, "species")
        survey = reader.read(options).survey
        assert (dict(survey.first), dict(survey.follow_up)) == ({A: 7, B: 2, C: 1}, later)
        assert roles(reader, options, 1)[column - 1] == "species"


def test_two_columns_become_the_phases():
    reader = Reader([source([["Species", "May", "June"], [A, 3, 1], [B, 1, 2], [C, 0, 4]])])
    options = after(reader, (0, 3, "first sample"), (0, 2, "follow-up"))
    assert counts(reader.read(options).survey) == {A: (1, 3), B: (2, 1), C: (4, 0)}


def test_a_further_column_of_species_is_added_and_taken_away():
    reader = Reader([source([["Plot", "Species", "Beside it"], ["P1", A, B], ["P1", A, C], ["P2", B, A]])])
    options = after(reader, (0, 3, "species too"))
    assert dict(reader.read(options).survey.pooled) == {A: 3, B: 2, C: 1}
    assert options.arguments() == ["--species", "Species", "--species", "column C"]
    assert dict(reader.read(after(reader, (0, 3, "species too"), (0, 3, "other"))).survey.pooled) == {A: 2, B: 1}


def test_a_further_column_of_species_reaches_each_sheet_with_those_headers():
    header = ["Plot", "Species", "Beside it"]
    may, june = [header, ["P1", A, B], ["P1", A, C], ["P2", B, A]], [header, ["P3", C, A], ["P3", A, B], ["P4", C, B]]
    reader = Reader([source(xlsx(May=may, June=june))])
    assert "species too" in roles_offered(preview(reader, Options()).sheets[0])
    options = after(reader, (0, 3, "species too"))
    assert dict(reader.read(options).survey.pooled) == {A: 5, B: 4, C: 3}
    assert not with_role(reader, options, 1, 3, "other")[0].more_species
