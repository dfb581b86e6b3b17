"""Several tables of one phase as one survey."""

from dataclasses import replace

import pytest

from survey_app import SurveyError
from survey_app.options import Options
from survey_app.reading.apply.splitting import split
from survey_app.reading.collecting import read_sightings
from tests.helpers import A, B, C, D, counts, notices, reading, xlsx

TALLIES = {
    name: [["Species", "Count"], [A, n], [other, 2], ["Total", n + 2]]
    for name, n, other in (("May", 3, B), ("June", 4, C), ("July", 5, B))
}


def pooled(sheets, **choices):
    book, options = xlsx(**sheets), Options(**choices)
    chosen = [replace(reading(book, sheet=name).tables[0], file="book") for name in sheets]
    return split(read_sightings(chosen, options, []), options)


def sequence(survey):
    return [survey.names[i] for i in survey.pooled.species]


def test_tallies_pool_with_a_unit_each_and_no_order():
    survey = pooled(TALLIES)
    assert (dict(survey.first), survey.first.ordered, survey.all_units.design.about) == (
        {A: 12, B: 4, C: 2},
        False,
        "sheet",
    )
    assert (survey.pooled_incidence.units, survey.pooled_incidence.counts.tolist()) == (3, [3, 2, 1])


def test_a_notice_that_every_sheet_gives_is_given_once():
    (notice,) = (notice for notice in pooled(TALLIES).notices if notice.code == "total_row")
    assert "2 more sheets: “June” and “July”" in notice.message


@pytest.mark.parametrize(
    ("by", "sizes"),
    [("sheet", {"May": 5, "June": 6, "July": 7}), ("site", {"May": 5, "June": 6, "July": 7}), ("file", {"book": 18})],
)
def test_groups_by_sheet_or_file(by, sizes):
    assert [(name, group.first.size) for name, group in pooled(TALLIES, by=by).groups.items()] == list(sizes.items())


def test_a_column_of_that_name_comes_first_and_a_filter_needs_only_one_table():
    sheets = {name: [["Sheet", "Species"], [f"{name} 1", A], ["any", B], ["any", A]] for name in ("East", "West")}
    assert list(pooled(sheets, by="sheet").groups) == ["any", "East 1", "West 1"]
    assert dict(pooled(sheets, exclude="Sheet=West 1").first) == {A: 3, B: 2}
    with pytest.raises(SurveyError, match="never holds “North”"):
        pooled(sheets, where="Sheet=North")


def test_dated_logs_are_merged_by_date_and_time_and_others_follow_one_another():
    sheets = {
        "Ann": [["Date", "Species"], ["2025-05-01 09:00", A], ["2025-05-03 07:00", B], ["2025-05-04 07:00", A]],
        "Bo": [["Date", "Species"], ["2025-05-01 08:00", C], ["2025-05-02 07:00", D], ["2025-05-05 07:00", C]],
    }
    assert sequence(pooled(sheets)) == [C, A, D, B, A, C]
    assert counts(pooled(sheets, first=2)) == {A: (1, 1), B: (0, 1), C: (1, 1), D: (0, 1)}
    survey = pooled(sheets | {"Bo": [row[1:] for row in sheets["Bo"]]})
    assert sequence(survey) == [A, B, A, C, D, C]
    assert "one sheet after another" in notices(survey, "pooled_order")


def test_one_sparse_matrix_does_not_turn_the_pool_into_presence():
    header = ["Species", "Plot 1", "Plot 2", "Plot 3"]
    survey = pooled({"East": [header, [A, 1, 0, 1], [B, 0, 1, 0]], "West": [header, [A, 7, 0, 2], [B, 0, 3, 1]]})
    assert (dict(survey.first), survey.counted, survey.pooled_incidence.units) == ({A: 11, B: 5}, True, 6)


def test_rows_are_corrected_sheet_by_sheet():
    assert dict(pooled(TALLIES, skip_row="June!2").first) == {A: 8, B: 4, C: 2}


def test_one_tables_dates_settle_the_order_of_day_and_month_for_another():
    sheets = {"Ann": [["Date", "Species"], ["12/04/2025", A]], "Bo": [["Date", "Species"], ["11/15/2025", B]]}
    assert [str(day) for day in pooled(sheets).pooled.days] == ["2025-11-15", "2025-12-04"]
