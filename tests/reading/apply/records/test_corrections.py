"""No dead end: bad cells, dates and phases lead to a question, and rows and cells can be corrected."""

import pytest

from survey_app import SurveyError
from survey_app.model.survey import Undecided
from survey_app.options import Options
from survey_app.reading import opening
from survey_app.reading.apply.records.bad_cells import BadCells
from survey_app.reading.reader import Reader
from tests.helpers import COUNTS, LOG, TALLY, A, B, C, D, counts, notices, read, reading, source, warnings, xlsx

SHORT = [["Species", "Count"], [A, 4], [B, 2.5], [C, "c. 20"], [D, -1]]
LONG = [["Species", "Count"], *([name, n] for n in range(1, 4) for name in (A, B, A, A, B) * 10)]
IN_LONG = {A: 180, B: 120}


def undecided(*contents, **options):
    with pytest.raises(Undecided) as raised:
        read(*contents, **options)
    return raised.value


def test_many_bad_cells_are_all_listed_and_each_answer_gives_a_result():
    error = undecided(SHORT, count="Count")
    assert isinstance(error, BadCells)
    assert [(cell.address, cell.text, cell.species) for cell in error.cells] == [
        ("B3", "2.5", B),
        ("B4", "c. 20", C),
        ("B5", "-1", D),
    ]
    assert all(cell.address in str(error) for cell in error.cells)
    assert [dict(read(SHORT, count="Count", **answer.choices).first) for answer in error.question.answers] == [
        {A: 4, B: 3},
        {A: 4},
        {A: 4, B: 3, C: 1, D: 1},
    ]


@pytest.mark.parametrize(
    ("rows", "added"),
    [([[C, "lots"]], {}), ([[C, 1.5]], {C: 2}), ([[C, 1.5], [D, -9]], {C: 2}), ([["#REF!", 2]], {})],
)
def test_a_few_bad_cells_give_a_result_meanwhile_which_the_first_answer_keeps(rows, added):
    found = reading(LONG + rows)
    (question,) = found.survey.questions
    assert (dict(found.survey.first), len(found.sightings.bad_cells)) == (IN_LONG | added, len(rows))
    assert question.code in warnings(found.survey)
    answered = read(LONG + rows, **question.answers[0].choices)
    assert (dict(answered.first), answered.questions, warnings(answered)) == (IN_LONG | added, (), [])
    assert "152" in notices(answered, "bad_cells")


def test_cover_is_offered_presence_first_and_the_list_is_capped():
    error = undecided([["Species", "Count"], *([name, 0.5] for name in (A, B, C) * 400)], count="Count")
    assert (error.question.answers[0].choices, len(error.cells)) == ({"incidence": True}, 1000)
    assert "1,190 more" in str(error)


def test_corrected_cells_do_not_parse_the_file_again(monkeypatch):
    reader = Reader([source(SHORT)])
    reader.read(Options(count="Count", bad_cells="skip"))
    monkeypatch.setattr(opening, "read_text", None)
    survey = reader.read(Options(set_cell=("B3=9", "B3=2", "b4=20", "A5=", "B5=", "A9=Pica pica", "B9=1"))).survey
    assert dict(survey.first) == {A: 4, B: 2, C: 20, "Pica pica": 1}
    assert "B3 as “2”" in notices(survey, "corrected_cell")


def test_a_bad_cells_address_corrects_that_cell_alone_among_sheets_of_one_name():
    files = xlsx([["Species", "Count"], [A, 4], [B, 2]]), xlsx([["Species", "Count"], [A, 3], [B, -2]])
    (cell,) = undecided(*files, count="Count").cells
    assert counts(read(*files, set_cell=f"{cell.address}=5")) == {A: (4, 3), B: (2, 5)}
    for vague in ("B3=5", "Survey!B3=5"):
        with pytest.raises(SurveyError, match="must name its own, as in file1!Survey!B3=5"):
            read(*files, set_cell=vague)


def test_rows_are_left_out_and_put_back():
    rows = [*TALLY, ["Total", 6, 8]]
    survey = read(rows, skip_row="3:5", keep_row=["4", "6"])
    assert counts(survey) == {A: COUNTS[A], C: COUNTS[C], "Total": (6, 8)}
    assert "rows 3 and 5" in notices(survey, "skipped_row")


@pytest.mark.parametrize(
    "choice", [{"skip_row": "70"}, {"keep_row": "May!3"}, {"set_cell": "May!B2=1"}, {"set_cell": "B2"}]
)
def test_a_correction_that_names_no_row_or_cell_is_refused(choice):
    with pytest.raises(SurveyError, match="names no"):
        read(TALLY, **choice)


def test_in_a_log_with_zeros_a_missing_count_was_not_surveyed():
    rows = [
        ["Date", "Species", "Count"],
        ["2025-05-11", A, 0],
        ["2025-05-11", B, 2],
        ["2025-05-12", A, 3],
        ["2025-05-12", B, 1],
        ["2025-05-13", A, "NA"],
        ["2025-05-13", C, ""],
    ]
    survey = read(rows)
    assert (dict(survey.first), survey.pooled_incidence.units) == ({A: 3, B: 3}, 2)
    assert "rows 6 and 7" in notices(survey, "not_surveyed")


def test_one_absence_does_not_make_a_logs_blank_counts_gaps():
    rows = [["Date", "Species", "Count"], ["2025-05-10", B, 0], ["2025-05-10", C, ""]]
    rows += [[f"2025-05-{day}", A, 1 + day % 3] for day in range(11, 26)]
    assert dict(read(rows).first) == {A: 30, C: 1}
    rows += [["2025-05-26", B, 0], *(["2025-05-26", A, 2] for _ in range(10))]
    assert dict(read(rows).first) == {A: 50}


def test_an_unreadable_date_has_answers():
    rows = [["Date", "Species"], ["2025-05-03", A], ["2025-02-30", C], ["2025-05-01", B], ["2025-05-04", B]]
    answers = undecided(rows, first=2).question.answers
    assert [set(read(rows, first=2, **answer.choices).first) for answer in answers] == [{A, C}, {A, B}]
    (answer,) = undecided(rows, split_date="2025-05-02").question.answers
    assert counts(read(rows, split_date="2025-05-02", **answer.choices)) == {A: (0, 1), B: (1, 1)}


@pytest.mark.parametrize("third", ["pilot", "phase 3"])
def test_a_third_phase_has_answers(third):
    rows = [*LOG, [A, third]]
    without, ignored = (read(rows, **answer.choices) for answer in undecided(rows).question.answers)
    assert (counts(without), ignored.first.size) == (COUNTS, 15)


def test_a_cell_corrected_to_zero_does_not_change_what_blanks_mean():
    rows = [["Species", "Count"], [A, 2], [B, ""], [A, "lots"], [B, 3], [A, 1]]
    assert dict(read(rows, set_cell="B4=0").first) == {A: 3, B: 4}


def test_a_bad_cell_is_not_asked_about_if_its_name_is_left_out():
    rows = [*LONG, ["unknown", 2], ["unknown", "1^1"]]
    assert (len(read(rows, tidy_names=False).questions), read(rows, tidy_names=True).questions) == (1, ())
