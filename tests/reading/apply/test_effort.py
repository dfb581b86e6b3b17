"""Effort, and the units that found nothing. All values are invented."""

import datetime as dt

import numpy as np
import pytest

from survey_app import SurveyError
from survey_app.reading.words.effort_words import effort_name, is_effort
from survey_app.report.writers.field_workbook import field_log
from tests.helpers import A, B, C, D, notices, read, reading, xlsx


def effort(survey):
    units = survey.all_units
    return dict(zip(units.labels, units.effort.tolist(), strict=True))


def plots(header, amounts=(20, 40, 30)):
    rows = [["Plot", header, "Species", "Count"]]
    for number, amount in enumerate(amounts, 1):
        rows += [[f"P{number}", amount, A, number + 2], [f"P{number}", amount, [B, C, D][number - 1], 1]]
    return rows


@pytest.mark.parametrize(
    ("header", "name"),
    [
        ("Trap nights", "trap nights"),
        ("camera_days", "camera days"),
        ("Minutes", "minutes"),
        ("Duration (min)", "minutes"),
        ("Person-hours", "person hours"),
        ("Plot area (m²)", "square metres"),
        ("Transect length (km)", "kilometres"),
        ("No. of traps", "traps"),
        ("Effort", "units of effort"),
    ],
)
def test_a_column_of_effort_is_found_and_named(header, name):
    survey = read(plots(header))
    assert effort(survey) == {"P1": 20, "P2": 40, "P3": 30}
    assert (effort_name(header), survey.pooled.size) == (name, 15)


@pytest.mark.parametrize(
    "header", ["Days since fire", "Wing length", "Area (ha)", "Distance", "Sample size", "Survey time", "Day", "Min"]
)
def test_other_numbers_are_no_effort(header):
    assert not is_effort(header)


def test_a_duration_that_differs_from_record_to_record_is_no_effort():
    rows = plots("Duration")
    rows[1][1] = rows[3][1] = 7
    assert read(rows).all_units.effort is None
    with pytest.raises(SurveyError, match="“Duration” changes within a sample unit"):
        read(rows, effort="Duration")


def test_the_flag_is_obeyed_or_refused():
    assert effort(read(plots("Slog"), effort="slog"))["P2"] == 40
    assert read(plots("Minutes"), effort="none").all_units.effort is None
    with pytest.raises(SurveyError, match="has no column “Hours”"):
        read(plots("Minutes"), effort="Hours")


def test_minutes_from_a_start_to_an_end_that_may_be_past_midnight():
    times = {"P1": ("21:30", "22:15"), "P2": ("23:40", "00:10")}
    rows = [[plot, *times[plot], name] for plot in times for name in (A, B, A)]
    assert effort(read([["Plot", "Start time", "End time", "Species"], *rows])) == {"P1": 45, "P2": 30}


def test_a_unit_with_no_effort_goes_and_an_empty_one_stays():
    rows = [["Plot", "Effort", A, B, C], ["P1", 5, 2, 1, 0], ["P2", 0, 0, 0, 0], ["P3", 5, 0, 0, 0], ["P4", 0, 1, 0, 3]]
    found = effort(read(rows))
    assert list(read(rows, by="site").groups) == ["P1", "P3", "P4"]
    assert list(found) == ["P1", "P3", "P4"] and np.isnan(found["P4"])


def catches(days_of_station):
    rows = [["Station", "Date", "Species"]]
    for station, days in days_of_station.items():
        rows += [[station, dt.date(2023, 12, 22) + dt.timedelta(day), [A, B, C][day % 3]] for day in days]
    return rows


CATCHES = catches({"S1": [0, 3, 4, 8, 12, 19], "S2": [1, 2, 5, 6, 7], "S3": [9, 11, 13, 14, 16]})
STATIONS = [
    ["Station", "Habitat", "Start date", "End date"],
    ["S1", "Wood", "2023-12-22", "2024-01-11"],
    ["S2", "Wood", "2023-12-22", "2024-01-06"],
    ["S3", "Fen", "2023-12-27", "2024-01-11"],
    ["S4", "Quarry", "2023-12-30", "2024-01-04"],
]


def test_days_that_exist_only_for_a_catch_are_no_visits():
    survey = read(CATCHES)
    assert effort(survey) == {"S1": 20, "S2": 7, "S3": 8}
    assert "first record to its last" in notices(survey, "effort")


def test_a_group_that_found_nothing_is_still_a_group():
    survey = read(xlsx(log=CATCHES, stations=STATIONS), by="Habitat")
    assert not survey.all_units.ordered
    assert {name: effort(group) for name, group in survey.groups.items()} == {
        "Fen": {"S3": 15},
        "Wood": {"S1": 20, "S2": 15},
        "Quarry": {"S4": 5},
    }


def test_each_year_has_the_days_that_fell_in_it_even_with_no_catch():
    survey = read(xlsx(log=CATCHES, stations=STATIONS), by="year")
    assert effort(survey.groups["2023"]) == pytest.approx({"S1": 10, "S2": 10, "S3": 5, "S4": 2})
    assert effort(survey.groups["2024"]) == pytest.approx({"S1": 10, "S2": 5, "S3": 10, "S4": 3})


def test_a_range_of_dates_cuts_the_effort_too():
    survey = read(xlsx(log=CATCHES, stations=STATIONS), from_date="2024-01-05")
    assert effort(survey) == pytest.approx({"S1": 6, "S2": 1, "S3": 6})


def test_two_files_of_one_station_share_its_days():
    early, late = [CATCHES[0], *CATCHES[1::2]], [CATCHES[0], *CATCHES[2::2]]
    survey = read(early, late, STATIONS, pool=True)
    assert survey.all_units.effort.sum() == pytest.approx(55)


VISITS = [
    ["Site", "Date", "Class", "Method", "Species", "Count"],
    ["North", "2024-05-01", "Birds", "Walk", A, 3],
    ["North", "2024-05-01", "Mammals", "Walk", "Vulpes vulpes", 1],
    ["North", "2024-06-01", "Birds", "Walk", A, 2],
    ["South", "2024-05-01", "Birds", "Boat", B, 4],
    ["South", "2024-06-01", "Birds", "Boat", A, 1],
]


def test_a_filter_on_species_keeps_every_visit_and_one_on_methods_does_not():
    assert read(VISITS, where="Class=Mammals").all_units.size == 4
    assert read(VISITS, exclude=f"Species={A}").all_units.size == 4
    assert read(VISITS, where="Method=Walk").all_units.size == 2


def test_groups_of_species_each_have_every_visit():
    assert [group.all_units.size for group in read(VISITS, by="Class").groups.values()] == [4, 4]
    crossed = read(VISITS, by=["Site", "Class"]).groups
    assert {name: group.all_units.size for name, group in crossed.items()}["North, Mammals"] == 2


def test_a_plot_that_found_nothing_is_in_both_phases_if_the_others_are():
    log = [["Plot", "Phase", "Species"]]
    log += [[plot, phase, name] for phase in ("first", "follow-up") for plot in ("P1", "P2", "P3") for name in (A, B)]
    sites = [["Plot", "Soil"], *([f"P{number}", "clay"] for number in range(1, 5))]
    survey = read(xlsx(log=log, sites=sites), empty_units="count")
    assert (survey.first_units, survey.units.size) == (4, 8)


def test_traps_and_nights_are_multiplied_unless_their_product_is_given():
    rows = [[*row, traps] for row, traps in zip(plots("Nights", (2, 4, 3)), ["Traps", 5, 5, 6, 6, 7, 7], strict=True)]
    assert (effort(read(rows)), read(rows).all_units.design.effort.name) == (
        {"P1": 10, "P2": 24, "P3": 21},
        "trap nights",
    )
    rows = [[*row, given] for row, given in zip(rows, ["Trap nights", 9, 9, 22, 22, 21, 21], strict=True)]
    assert effort(read(rows)) == {"P1": 9, "P2": 22, "P3": 21}


def test_days_that_the_user_keeps_as_units_divide_their_stations_effort():
    survey = read(xlsx(log=CATCHES, stations=STATIONS), unit=["Station", "each day"], by="year", where="Station=S1")
    assert effort(survey.groups["2023"]) == pytest.approx(
        {"S1, 2023-12-22": 3, "S1, 2023-12-25": 1, "S1, 2023-12-26": 4, "S1, 2023-12-30": 2}
    )
    assert survey.groups["2024"].all_units.effort.sum() == pytest.approx(10)


def test_a_unit_that_found_nothing_has_no_note_in_the_field_log():
    log = [["Plot", "Species", "Notes"], *([plot, name, "wet"] for plot in ("P1", "P2", "P3") for name in (A, B, A))]
    sites = [["Plot", "Soil"], *([f"P{number}", "clay"] for number in range(1, 5))]
    assert len(field_log(reading(xlsx(log=log, sites=sites), empty_units="count")).rows) == 9


def test_days_with_one_record_each_are_no_visits_however_far_apart():
    assert read(catches({f"S{i}": range(i, 200, 25) for i in range(4)})).all_units.size == 4


def traps(ends, dated=False):
    """Each was set on the first of May, written month-first."""
    log = [["Site", "Date", "Species", "Count"]]
    log += [[f"T{i}", end, name, count] for i, end in enumerate(ends) for name, count in ((A, 5), (B, 1), (C, i + 7))]
    sites = [["Site", "Start date", "End date"], *([f"T{i}", "05/01/2020", end] for i, end in enumerate(ends))]
    return xlsx(log=log if dated else [[site, *rest] for site, _, *rest in log], sites=sites)


def test_the_order_of_day_and_month_is_asked_where_only_the_effort_has_dates():
    book = traps(["05/05/2020", "05/06/2020", "05/08/2020"])
    assert [question.code for question in read(book).questions] == ["ambiguous_dates"]
    assert "the effort depends on which" in notices(read(book), "ambiguous_dates")
    answered = read(book, day_first=False)
    assert (effort(answered), answered.questions) == ({"T0": 4, "T1": 5, "T2": 7}, ())


def test_a_later_day_settles_the_order_for_the_effort():
    survey = read(traps(["05/05/2020", "05/06/2020", "05/21/2020"]))
    assert (effort(survey), survey.questions) == ({"T0": 4, "T1": 5, "T2": 20}, ())


def test_the_effort_is_read_month_first_if_the_records_are_filed_so():
    ends = ["05/10/2020", "05/11/2020", "05/12/2020", "06/01/2020", "06/02/2020"]
    assert list(effort(read(traps(ends, dated=True))).values()) == [9, 10, 11, 31, 32]


def visits(date="2020-05-{:02}", in_log=("Date",), in_table=("Date",)):
    """Of eight daily visits, the first four are the first sample. The third, the sixth and the last found nothing."""

    def cells(day, headers):
        values = {"Date": date.format(day), "Phase": "first" if day < 5 else "follow-up", "Soil": "clay"}
        return [f"V{day}", *map(values.get, headers)]

    log = [[*cells(day, in_log), name] for day in (1, 2, 4, 5, 7) for name in (A, B, A)]
    sites = [cells(day, in_table) for day in range(1, 9)]
    return xlsx(log=[["Visit", *in_log, "Species"], *log], sites=[["Visit", *in_table], *sites])


@pytest.mark.parametrize("date", ["2020-05-{:02}", "05/{:02}/2020"], ids=["ISO", "month-first"])
def test_a_range_of_dates_keeps_the_empty_visits_within_it(date):
    survey = read(visits(date), empty_units="count", day_first=False, from_date="2020-05-02", to_date="2020-05-06")
    assert list(survey.design["Visit"]) == ["V2", "V3", "V4", "V5", "V6"]


def test_empty_visits_that_a_range_of_dates_cannot_place_are_mentioned():
    survey = read(visits(in_table=["Soil"]), empty_units="count", from_date="2020-05-02")
    assert survey.all_units.size == 4
    assert "3 units with no records and no date" in notices(survey, "empty_units")


@pytest.mark.parametrize(
    ("in_log", "in_table", "first"),
    [(["Phase", "Date"], ["Date"], 4), (["Phase"], ["Phase", "Soil"], 4), (["Phase"], ["Soil"], 6)],
    ids=["by its date", "by its row", "unknown, with a warning"],
)
def test_the_phase_of_an_empty_visit(in_log, in_table, first):
    survey = read(visits(in_log=in_log, in_table=in_table), empty_units="count", by_units=True)
    assert (survey.first_units, survey.units.size) == (first, 8)
    assert ("3 empty units of unknown phase" in notices(survey, "guessed_phases")) == (first == 6)


def test_an_end_time_that_is_chosen_as_the_effort_brings_its_start():
    rows = [[f"P{i}", "06:00", f"06:{i}5", name] for i in (1, 2, 3) for name in (A, B)]
    survey = read([["Plot", "Start time", "End time", "Species"], *rows], effort="End time")
    assert effort(survey) == {"P1": 15, "P2": 25, "P3": 35}


@pytest.mark.parametrize("first_day", [False, True], ids=["emptied once", "visited on both days"])
def test_a_sites_start_and_end_are_its_effort_only_if_it_was_emptied_once(first_day):
    sites = [["Site", "Start date", "End date"], *([f"T{i}", "2020-05-01", f"2020-05-2{i}"] for i in range(3))]
    days = [(site, end) for site, _, end in sites[1:]] + [(site, start) for site, start, _ in sites[1:] if first_day]
    log = [["Site", "Date", "Species"], *([*day, name] for day in days for name in (A, B, C))]
    amounts = read(xlsx(log=log, sites=sites)).all_units.effort
    assert amounts is None if first_day else list(amounts) == [19, 20, 21]


def test_the_days_of_a_trap_with_records_in_two_groups_are_not_known_by_group():
    sites = [["Site", "Start date", "End date"], *([f"T{i}", "2020-05-01", f"2020-05-2{i}"] for i in range(3))]
    days = [
        ("T0", "2020-05-03", "Wet"),
        ("T0", "2020-05-09", "Dry"),
        ("T1", "2020-05-04", "Wet"),
        ("T2", "2020-05-15", "Dry"),
    ]
    log = [["Site", "Date", "Weather", "Species"], *([*day, name] for day in days for name in (A, B))]
    survey = read(xlsx(log=log, sites=sites), by="Weather", unit="Site")
    assert effort(survey) == pytest.approx({"T0": np.nan, "T1": 20, "T2": 21}, nan_ok=True)
    assert "1 site is not known by group" in notices(survey, "no_effort")


def test_a_cameras_days_count_once_however_many_of_them_have_records():
    rows = [["Camera", "Date", "Species", "Camera start date", "Camera end date"]]
    for camera in range(4):
        for month in (5, 7):
            span = [f"2020-0{month}-01", f"2020-0{month}-21"]
            rows += [[f"C{camera}", f"2020-0{month}-1{day}", name, *span] for day in range(3) for name in (A, B, C)]
    units = read(rows).all_units
    assert (units.effort.tolist(), units.noun) == ([20] * 8, "deployment")


def test_a_visit_on_a_day_with_no_year_is_no_deployment():
    rows = [["Site", "Date", "Species"], *([site, day, A] for site in "XYZ" for day in ("Monday", "Friday"))]
    assert read(rows, unit=("Site", "Date")).all_units.noun == "sample"


@pytest.mark.parametrize(("start", "end"), [(1545, 1700), (1930, 2045), (900, 1015), ("0645", "0800")])
def test_times_without_a_colon_are_no_years(start, end):
    rows = [[site, start, end, name, 2] for site in "WXYZ" for name in (A, B, C)]
    units = read([["Site", "Start time", "End time", "Species", "Count"], *rows]).all_units
    assert (units.effort.tolist(), units.design.effort.name) == ([75] * 4, "minutes")


@pytest.mark.parametrize(("word", "days"), [("date", [1500] * 4), ("time", None)])
def test_five_digits_are_a_day_only_under_a_header_that_says_so(word, days):
    rows = [[site, 40000, 41500, name, 2] for site in "WXYZ" for name in (A, B, C)]
    effort = read([["Site", f"Start {word}", f"End {word}", "Species", "Count"], *rows]).all_units.design.effort
    assert (effort and effort.amounts.tolist()) == days
