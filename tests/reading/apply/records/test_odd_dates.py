"""Dates and times that cannot be, or that read two ways. All are invented."""

import pytest

from survey_app import SurveyError
from tests.helpers import A, B, C, D, notices, read

# Day-first these days run 1, 2, 3, and month-first 3, 1, 2.
EITHER_WAY = [["Site", "Date", "Species"]]
EITHER_WAY += [
    [site, day, name] for site in "NS" for day, name in (("03/07/2020", A), ("04/07/2020", B), ("02/08/2020", C))
]


def test_a_day_past_the_end_of_its_month_is_the_last_day():
    survey = read([["Year", "Month", "Day", "Species"], [2020, 4, 31, A], [2020, 5, 2, B], [2021, 2, 29, C]])
    assert list(survey.pooled.days.astype("datetime64[D]").astype(str)) == ["2020-04-30", "2020-05-02", "2021-02-28"]
    assert "“2020-04-31” and “2021-02-29”" in notices(survey, "impossible_date")


def test_hours_with_am_and_pm_put_a_day_in_order():
    rows = [["2020-05-01", time, name] for time, name in (("1pm", D), ("6am", B), ("12pm", C), ("12am", A))]
    seen = read([["Date", "Time", "Species"], *rows]).pooled
    assert [seen.names[species] for species in seen.species] == [A, B, C, D]


@pytest.mark.parametrize(
    "options",
    [{"by": "month"}, {"from_date": "2020-07-01"}, {"first_units": 2, "by_units": True}],
    ids=["groups", "filter", "first units"],
)
def test_dates_that_read_two_ways_are_refused_where_the_counts_depend_on_which(options):
    with pytest.raises(SurveyError, match="the result depends on which"):
        read(EITHER_WAY, **options)


def test_dates_that_read_two_ways_are_only_asked_about_where_the_groups_are_the_same():
    survey = read(EITHER_WAY, by="Site")
    assert (list(survey.groups), [question.code for question in survey.questions]) == (["N", "S"], ["ambiguous_dates"])


def test_a_refusal_that_holds_either_way_is_given_as_it_is():
    with pytest.raises(SurveyError, match="too few for a first sample of 50"):
        read(EITHER_WAY, first=50)


def test_a_follow_up_that_is_dated_before_the_first_sample_ends_gets_a_warning():
    rows = [["Phase", "Date", "Species"], ["first", "2020-05-05", A], ["follow-up", "2020-05-01", A]]
    assert notices(read(rows), "phases_overlap")
