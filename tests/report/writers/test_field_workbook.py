import datetime as dt
import io

import openpyxl
import pytest

from survey_app import SurveyError, two_phase
from survey_app.report.writers.field_workbook import COMPLETE, field_workbook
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
    libreoffice,
    read,
    saved,
    values_of,
    warnings,
)


def filled(data, rows):
    """Type rows of (phase, species, count, date) from the log's first free row, as a user would."""
    book = openpyxl.load_workbook(io.BytesIO(data))
    sheet = book["Sightings"]
    for number, row in enumerate(rows, sheet.max_row):
        for column, value in enumerate(row, 1):
            if value is not None:
                cell = sheet.cell(number, column, value)
                cell.data_type = "s" if isinstance(value, str) else cell.data_type
    return saved(book)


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
    found = two_phase(read(data))
    status, m3, m4, pending = progress(data, tmp_path)
    assert (m3, m4, sorted(pending)) == (found.m3, pytest.approx(found.m4), found.pending)
    assert (found.pending, found.m) == (["Carex sp?", "S*", C], 8)
    assert "3 still to find" in status


def test_a_workbook_filled_with_a_first_sample_completes_and_uploads_with_no_questions(tmp_path):
    data = filled(field_workbook(read(LOG[:7]), 50), [(None, name, None, dt.date(2025, 5, 3)) for name in FOLLOW_UP])
    assert progress(data, tmp_path) == (COMPLETE, 3, pytest.approx(M4), [])
    for version in (data, libreoffice(data, tmp_path)):
        survey = read(version)
        assert (counts(survey), warnings(survey), two_phase(survey).m2) == (COUNTS, [], pytest.approx(M2))


def test_a_log_that_outgrows_the_formulas_says_so(tmp_path):
    data = filled(field_workbook(spare_rows=8), [(phase, name) for name, phase in LOG[1:]])
    status, _, m4, _ = progress(data, tmp_path)
    assert ("too long" in status, m4 or None, two_phase(read(data)).m4) == (True, None, pytest.approx(M4))


def test_a_tally_gives_no_order_to_the_first_sample_and_an_unfinished_follow_up_is_kept():
    found = two_phase(
        read(filled(field_workbook(read([row[:2] for row in TALLY]), 50), [(None, name) for name in FOLLOW_UP]))
    )
    assert (found.m4_star, found.m2) == (pytest.approx(M4_STAR), None)
    assert counts(read(field_workbook(read(LOG[:-1]), 50))) == COUNTS | {C: (1, 0)}


def test_the_log_has_a_drop_down_of_the_species():
    book = openpyxl.load_workbook(io.BytesIO(field_workbook(read([[name] for name in FIRST]), 50)))
    rule = next(rule for rule in book["Sightings"].data_validations.dataValidation if "B2" in rule.sqref)
    assert rule.formula1.startswith("'Species list'!$A$2")
    assert [cell.value for cell in book["Species list"]["A"][1:]] == [A, B, C]


def test_an_empty_workbook_says_that_it_has_no_sightings():
    with pytest.raises(SurveyError, match="no sightings"):
        read(field_workbook(spare_rows=5))
