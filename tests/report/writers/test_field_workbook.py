import datetime as dt
import io
from dataclasses import replace

import openpyxl
import pytest

from survey_app import SurveyError, two_phase, workbook_format
from survey_app.report.writers.field_workbook import COMPLETE, field_log, field_workbook
from tests.helpers import (
    COUNTS,
    FIRST,
    FOLLOW_UP,
    LOG,
    M2,
    M4,
    M4_STAR,
    TALLY,
    A,
    B,
    C,
    counts,
    filled,
    libreoffice,
    read,
    reading,
    recalculated,
    saved,
    values_of,
    warnings,
    workbook_of,
)


def progress(data, folder):
    sheet = values_of(libreoffice(data, folder))["Progress"]
    return (
        sheet["A1"].value,
        sheet["B5"].value,
        sheet["B6"].value,
        [cell.value for cell in sheet["A"][9:] if cell.value],
    )


def test_the_formulas_follow_an_unfinished_survey_as_the_app_does(tmp_path):
    first = [
        (None, name, count)
        for name, count in [(A, 2), ("Carex sp?", None), ("Carex spp", 3), ("=1+1", 1), ("S*", 1), (B, 0), (C, None)]
    ]
    later = [("Follow-up", " parus  MAJOR"), (None, "Carex spp", 4), (None, B), (None, "=1+1", "2")]
    data = filled(field_workbook(spare_rows=50), first + later)
    found = two_phase(read(data, tidy_names=False))
    status, m3, m4, pending = progress(data, tmp_path)
    assert (m3, m4, sorted(pending)) == (found.m3, pytest.approx(found.m4), found.pending)
    assert (found.pending, found.m) == (["Carex sp?", "S*", C], 8)
    assert "3 still to find" in status


def test_a_workbook_filled_with_a_first_sample_completes_and_uploads_with_no_questions(tmp_path):
    data = filled(workbook_of(LOG[:7]), [(None, name, None, dt.date(2025, 5, 3)) for name in FOLLOW_UP])
    assert progress(data, tmp_path) == (COMPLETE, 3, pytest.approx(M4), [])
    for version in (data, libreoffice(data, tmp_path)):
        survey = read(version)
        assert (counts(survey), warnings(survey), two_phase(survey).m2) == (COUNTS, [], pytest.approx(M2))


TYPED = [(phase, name) for name, phase in [*LOG[1:3], ["Parus majro", "first"], *LOG[4:]]]


def test_an_untidy_workbook_is_tidied_and_the_app_says_why_they_differ():
    survey = read(filled(field_workbook(spare_rows=50), TYPED))
    assert (counts(survey), warnings(survey)) == (COUNTS, ["names_tidied"])
    assert "field workbook's own, which counts names as written" in survey.notices[-1].message


def test_a_workbook_from_before_tidying_keeps_its_figures_and_asks():
    book = openpyxl.load_workbook(io.BytesIO(filled(field_workbook(spare_rows=50), TYPED)))
    (row,) = [cell.row for cell in book["About"]["A"] if cell.value == workbook_format.TIDIED]
    book["About"].delete_rows(row)
    survey = read(saved(book))
    assert (len(survey.first), [question.code for question in survey.questions]) == (4, ["doubtful_names"])
    assert counts(read(saved(book), **survey.questions[0].answers[1].choices)) == COUNTS


def test_a_log_that_outgrows_the_formulas_says_so(tmp_path):
    data = filled(field_workbook(spare_rows=8), [(phase, name) for name, phase in LOG[1:]])
    status, _, m4, _ = progress(data, tmp_path)
    assert ("too long" in status, m4 or None, two_phase(read(data)).m4) == (True, None, pytest.approx(M4))


def test_a_tally_gives_no_order_to_the_first_sample_and_an_unfinished_follow_up_is_kept():
    found = two_phase(read(filled(workbook_of([row[:2] for row in TALLY]), [(None, name) for name in FOLLOW_UP])))
    assert (found.m4_star, found.m2) == (pytest.approx(M4_STAR), None)
    assert counts(read(workbook_of(LOG[:-1]))) == COUNTS | {C: (1, 0)}


def test_the_log_has_a_drop_down_of_the_species():
    book = openpyxl.load_workbook(io.BytesIO(workbook_of([[name] for name in FIRST])))
    rule = next(rule for rule in book["Sightings"].data_validations.dataValidation if "B2" in rule.sqref)
    assert rule.formula1.startswith("'Species list'!$A$2")
    assert [cell.value for cell in book["Species list"]["A"][1:]] == [A, B, C]


def test_an_empty_workbook_says_that_it_has_no_sightings():
    with pytest.raises(SurveyError, match="no sightings"):
        read(field_workbook(spare_rows=5))


def rows_of(data):
    return [list(row) for row in values_of(data)["Sightings"].values]


def test_half_way_it_keeps_each_rows_date_order_and_notes():
    """The first sample is a tally, which has no order, and that must not cost the follow-up its own."""
    may_1, may_2 = dt.datetime(2025, 5, 1), dt.datetime(2025, 5, 2)
    tally = [["Date", "Species", "Count", "Comments"], [may_1, A, 3, "=singing"], [may_1, B, 2, ""], [may_1, C, 1, ""]]
    later = [["Date", "Species", "Notes"], [may_2, B, ""], [may_2, A, "ringed"], [may_2, B, ""]]
    assert rows_of(workbook_of(tally, later))[1:-1] == [
        ["First sample", A, 3, may_1, "=singing"],
        ["First sample", B, 2, may_1, None],
        ["First sample", C, 1, may_1, None],
        ["Follow-up", B, 1, may_2, None],
        ["Follow-up", A, 1, may_2, "ringed"],
        ["Follow-up", B, 1, may_2, None],
    ]


def test_a_workbook_made_from_another_keeps_its_added_columns_and_lone_notes():
    typed = [(None, A, 2, None, "by the gate", "AB"), (None, None, None, None, "rain"), ("Follow-up", B)]
    book = openpyxl.load_workbook(io.BytesIO(filled(field_workbook(spare_rows=5), typed)))
    book["Sightings"]["F1"] = "Observer"
    again = workbook_of(saved(book))
    assert rows_of(again)[:-1] == [
        ["Phase", "Species", "Count", "Date", "Notes", "Observer"],
        ["First sample", A, 2, None, "by the gate", "AB"],
        ["First sample", None, None, None, "rain", None],
        ["Follow-up", B, 1, None, None, None],
    ]
    assert counts(read(again)) == {A: (2, 0), B: (0, 1)}


def test_a_workbook_names_every_one_of_many_files_that_it_was_made_from():
    log = replace(field_log(reading(LOG[:7])), made_from=[f"{number:016x}" for number in range(200)])
    assert list(reading(field_workbook(log, 5)).tables[0].made_from) == log.made_from


def test_a_split_inside_a_flock_gives_a_row_to_each_phase():
    rows = rows_of(workbook_of([["Species", "Count"], [B, 1], [A, 5], [C, 1], [A, 1]], first=3, layout="log"))
    assert [row[:3] for row in rows[2:4]] == [["First sample", A, 2], ["Follow-up", A, 3]]


@pytest.mark.parametrize("rows", [None, LOG[:7], LOG[:-1]], ids=["blank", "first sample", "half way"])
def test_progress_stores_what_its_formulas_give(rows, tmp_path):
    def shown(data):
        sheet = values_of(data)["Progress"]
        return {cell.coordinate: cell.value for row in sheet for cell in row if cell.value not in (None, "")}

    data = workbook_of(rows) if rows else field_workbook(spare_rows=5)
    assert shown(data) == pytest.approx(shown(recalculated(data, tmp_path)))


@pytest.mark.parametrize(("most", "totals"), [(5, [2, 1, 2, 1]), (3, [4, 2])], ids=["by day", "by species"])
def test_a_long_log_is_copied_as_totals_that_claim_no_order(monkeypatch, most, totals):
    monkeypatch.setattr("survey_app.report.writers.field_workbook._MOST_COPIED_ROWS", most)
    rows = [[day, name] for day in ("2020-05-01", "2020-05-02") for name in (A, B, A)]
    log = field_log(reading([["Date", "Species"], *rows]))
    reopened = read(field_workbook(log, 5)).first
    assert (list(log.rows["Count"]), dict(reopened), reopened.ordered) == (totals, {A: 4, B: 2}, False)
