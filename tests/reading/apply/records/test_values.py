"""Counts, dates, order, filters and groups."""

import numpy as np
import pytest

from survey_app import SurveyError, two_phase
from survey_app.reading.cells.cell_dates import parse_dates, parse_times
from survey_app.reading.cells.cell_numbers import parse_numbers
from survey_app.reading.tables.table import Field
from tests.helpers import (
    COUNTS,
    FIRST,
    FOLLOW_UP,
    M2,
    TALLY,
    A,
    B,
    C,
    counts,
    estimate,
    notices,
    read,
    reading,
    warnings,
)

ALL = FIRST + FOLLOW_UP
DATED = [["Date", "Species"], *([f"2025-05-{10 + i}", name] for i, name in enumerate(ALL))]


def texts(*items):
    return Field.of("", items).values


@pytest.mark.parametrize(
    ("cells", "delimiter", "values"),
    [
        (
            ["12", "12.0", "1,200", "1 200", "1e3", "'7", "X", "many", "-", "NA"],
            ",",
            [12, 12, 1200, 1200, 1000, 7, 1, 1, 0, 0],
        ),
        (["3", "1.200", "2,0", "1.234.567"], ";", [3, 1200, 2, 1234567]),
        (["4,000", "12,000"], ";", [4, 12]),
        (["4.000", "12.000"], ",", [4, 12]),
        (["0,133", "1,250"], ";", [0.133, 1.25]),
        (["3", "1.000"], ",", [3, np.nan]),
        (["3", "1.250", "40%", "c. 20"], None, [3, 1.25, 0.4, np.nan]),
    ],
)
def test_numbers(cells, delimiter, values):
    assert parse_numbers(texts(*cells), delimiter).values[1:] == pytest.approx(values, nan_ok=True)


@pytest.mark.parametrize(
    "cell",
    [
        "2025-05-18",
        "2025/5/18 06:00",
        "18.05.2025",
        "5/18/25",
        "18 May 2025",
        "May 18th, 2025",
        "Sun 18-May-25",
        "18 de mayo de 2025",
        "18. Mai 2025",
        "20250518",
        "45795",
        "2025:05:18 06:00:00",
        "2025-05-18T23:30:00-05:00",
        "2025-05-18/2025-05-20",
    ],
)
def test_dates(cell):
    assert parse_dates(texts(cell), None).days[1] == np.datetime64("2025-05-18")


def test_times():
    seconds = parse_times(texts("06:41", "6:41 PM", "12:05 am", "6h30", "0641", "0.25"))[1:]
    assert list(seconds / 60) == [401, 1121, 5, 390, 401, 360]


@pytest.mark.parametrize(
    ("cell", "why"),
    [(-3, "negative"), (2.5, "whole numbers.*--incidence"), ("c. 20", "not a count"), (10**13, "limit")],
)
def test_a_bad_count_is_refused_with_its_cell(cell, why):
    with pytest.raises(SurveyError, match=f"cell C6 holds .*{why}"):
        read([*TALLY, ["Pica pica", 1, cell]])


def test_blank_is_zero_in_a_tally_and_one_in_a_log_and_each_is_said():
    assert read([["Species", "Count"], [A, 4], [B, ""], [C, 2]]).first.size == 6
    log = read([["Species", "Count"], [A, 4], [B, ""], [A, "X"], [A, '"']])
    assert dict(log.first) == {A: 6, B: 1}
    assert "B3" in notices(log, "blank_count")
    assert "B4" in notices(log, "presence_mark")


def test_flocks_split_inside_a_row_or_count_once():
    rows = [["Species", "Count"], [A, 10**9], [B, 5], [A, 2], [B, 1]]
    assert counts(read(rows, first=10**9 + 2)) == {A: (10**9, 2), B: (2, 4)}
    assert counts(read(rows, first=2, each_row_once=True)) == {A: (1, 1), B: (1, 1)}


def test_cover_is_read_as_incidence_on_request():
    survey = read([["Species", "Q1", "Q2", "Q3"], [A, 0.5, "2a", 0], [B, "+", 0, 12.5]], incidence=True)
    assert (dict(survey.first), survey.counted, survey.pooled_incidence.units) == ({A: 2, B: 2}, False, 3)


@pytest.mark.parametrize(
    "rows",
    [
        [DATED[0], *DATED[:0:-1]],
        [DATED[0], *sorted(DATED[1:], key=lambda row: row[1])],
        [["Jahr", "Monat", "Tag", "Art"], *([2025, "Mai", 10 + i, name] for i, name in reversed(list(enumerate(ALL))))],
        [
            ["Date", "Time", "Species"],
            *(
                ["13/05/2025", f"{(i + 5) % 12 + 1}:00 {'PM' if i > 5 else 'AM'}", n]
                for i, n in reversed(list(enumerate(ALL)))
            ),
        ],
        [
            ["Date", "Species"],
            *([{0: "2025-05-01", 6: "2025-05-02", 3: "do."}.get(i, ""), name] for i, name in enumerate(ALL)),
        ],
        [
            ["Date", "Species"],
            *([f"2025-05-01T{i + 5 * (i % 2):02}:00+0{5 * (i % 2)}:00", name] for i, name in enumerate(ALL)),
        ],
    ],
    ids=["newest first", "by name", "three columns", "twelve-hour clock", "blanks and dittos", "time zones"],
)
def test_order_is_by_date_and_time_and_ties_keep_the_files_order(rows):
    assert estimate(rows, first=6).m2 == pytest.approx(M2)


@pytest.mark.parametrize(
    ("header", "cells", "earliest"),
    [
        ("Time spent", [15, 10, 5], A),
        ("Time (min)", [15, 10, 5], A),
        ("Hora_Hombre", [240, 8, 8], A),
        ("Soak time", ["02:00", "01:30", "00:45"], A),
        ("Time", [90, 45, 30], A),
        ("Time", [15, 10, 5], C),
        ("Time", [1530, 930, 45], C),
        ("Time", ["0050", "0040", "0030"], C),
        ("Search start time", ["15:00", "10:00", "05:00"], C),
        ("Time (hr:min)", ["15:00", "10:00", "05:00"], C),
        ("Time (h:min)", ["15:00", "10:00", "05:00"], C),
    ],
)
def test_a_time_of_day_orders_a_days_rows_and_a_length_of_time_does_not(header, cells, earliest):
    rows = [["2025-05-10", cell, name] for cell, name in zip(cells, (A, B, C), strict=True)]
    assert dict(read([["Date", header, "Species"], *rows], first=1).first) == {earliest: 1}


@pytest.mark.parametrize(
    ("cell", "rows", "warned"), [("", 2, False), ("", 9, True), ("NA", 9, True), ("none", 9, False)]
)
def test_many_rows_with_no_species_are_a_warning_unless_they_say_that_nothing_was_seen(cell, rows, warned):
    survey = read([*DATED, *([f"2025-06-{10 + i}", cell] for i in range(rows))])
    assert (survey.pooled.size, "no_species" in warnings(survey)) == (len(ALL), warned)


def test_split_date_takes_all_before_that_day():
    assert counts(read(DATED, split_date="2025-05-16")) == COUNTS
    with pytest.raises(SurveyError, match=r"no sightings before 2025-01-01.*2025-05-10"):
        read(DATED, split_date="2025-01-01")
    with pytest.raises(SurveyError, match="14 sightings, too few for a first sample of 15"):
        read(DATED, first=15)


def test_dates_that_read_both_ways_are_refused_only_if_it_matters():
    rows = [["Date", "Species"], ["02/03/2025", A], ["01/04/2025", B], ["05/05/2025", A]]
    with pytest.raises(SurveyError, match=r"A2.*day-first and month-first"):
        read(rows, first=1)
    assert [list(read(rows, first=1, day_first=order).first) for order in (True, False)] == [[A], [B]]
    assert "read day-first" in notices(read([rows[0], rows[1], rows[3]], first=1), "ambiguous_dates")


def test_an_unreadable_date_is_refused_where_order_matters():
    rows = [*DATED, ["2025-02-30", A]]
    assert "A16" in notices(read(rows), "no_date")
    with pytest.raises(SurveyError, match="cell A16 holds “2025-02-30”, which is not a date"):
        read(rows, first=6)


def test_dates_that_excel_half_converted_are_pointed_out():
    assert "swapped_dates" in warnings(read([DATED[0], ["2025-03-07", A], ["25/07/2025", B], ["2025-04-07", A]]))


def test_a_log_sorted_by_name_loses_what_depends_on_order():
    rows = [
        ["Species", "Phase"],
        *([name, phase] for phase, names in ((1, FIRST), (2, FOLLOW_UP)) for name in sorted(names * 3)),
    ]
    found = estimate(rows)
    assert (found.m2, found.gaps["m2"], found.m3) == (None, "no_order", 3)
    assert estimate(rows, trust_order=True).m2 is not None
    unsplit = read([["Species"], *([name] for name in sorted(ALL * 2))], first=6)
    assert (unsplit.follow_up.size, warnings(unsplit)) == (0, ["sorted_by_name", "not_split"])


def test_a_log_sorted_by_name_within_each_day_is_still_split_by_day():
    rows = [DATED[0], *([f"2025-05-{day}", name] for day in range(10, 16) for name in sorted(ALL))]
    found = estimate(rows, split_date="2025-05-11")
    assert (found.n, found.m2) == (14, None)


@pytest.mark.parametrize("seed", range(20))
def test_a_log_in_real_order_is_not_taken_for_a_sorted_one(seed):
    rng = np.random.default_rng(seed)
    assert read([["Species"], *([f"sp{i}"] for i in rng.zipf(1.5, rng.integers(4, 60)))]).first.ordered


def test_filters_and_the_account_of_rows():
    rows = [
        ["Site", *DATED[0], "Count"],
        *(["North" if i % 2 else "south ", *row, i % 5] for i, row in enumerate(DATED[1:])),
        ["", "", "Total", 26],
    ]
    found = reading(rows, where=["site=NORTH"], exclude=[f"Species={C}"], from_date="2025-05-12", to_date="2025-05-21")
    account = {item.reason: item.rows.tolist() for item in found.sightings.left_out[0]}
    assert sorted(account.values()) == [[2, 4, 6, 8, 10, 12, 14], [3], [5, 15], [16]]
    assert found.survey.first.size == 2 + 4 + 1
    assert sum(map(len, account.values())) + len(found.survey.first.counts) + 1 == len(rows) - 1  # one is a zero
    with pytest.raises(SurveyError, match=r"never holds “West”.*“North”"):
        read(rows, where=["Site=West"])


def test_groups_are_split_each_by_itself_and_a_small_one_stops_no_other():
    rows = [["Plot", "Species", "Count"], *([10, n, 1] for n in ALL), *([2.0, n, 1] for n in ALL[:3]), [3, A, 0]]
    groups = read(rows, by="plot", first=6).groups
    assert {name: two_phase(group).status for name, group in groups.items()} == {
        "2": "too_small",
        "3": "too_small",
        "10": "complete",
    }
    assert counts(groups["10"]) == COUNTS
    assert (groups["2"].unsplit, groups["3"].unsplit) == (
        "3 sightings, too few for a first sample of 6",
        "no sightings",
    )


def test_a_site_typed_once_per_block_and_years_from_dates():
    rows = [
        ["Site", "Date", "Species"],
        ["North", "2024-05-01", A],
        ["", "", B],
        ["South", "2025-05-01", A],
        ["", "", A],
    ]
    assert {name: len(group.first) for name, group in read(rows, by="site").groups.items()} == {"North": 2, "South": 1}
    assert list(read(rows, by="year").groups) == ["2024", "2025"]


@pytest.mark.parametrize("written", ["{day:02}/{month:02}/2024", "{month:02}/{day:02}/2024"], ids=["day", "month"])
def test_dates_that_read_both_ways_are_read_as_puts_the_rows_in_order(written):
    dates = [(month, day) for month in (4, 5) for day in (1, 2, 3)]
    rows = [[written.format(day=day, month=month), name] for (month, day), name in zip(dates, FIRST, strict=True)]
    survey = read([["Date", "Species"], *rows])
    assert [(day.month, day.day) for day in survey.pooled.days.tolist()] == dates
    assert not survey.questions


def test_they_are_asked_about_where_only_the_order_of_the_survey_depends_on_it():
    survey = read([["Date", "Species"], ["02/03/2025", A], ["01/04/2025", B], ["05/05/2025", A]])
    assert [question.code for question in survey.questions] == ["ambiguous_dates"]
    assert "are the same" not in notices(survey, "ambiguous_dates")


@pytest.mark.parametrize("name", ["totalcover", "forbs", "ratio_g_f", "Bare Rock - exposed"])
def test_a_summary_or_a_substrate_is_no_species(name):
    plants = ["Carex nigra", "Poa annua", "Bellis perennis", "Urtica dioica", "Juncus effusus", "Galium verum"]
    survey = read([["Plot", "Species"], *([plot, plant] for plot in "xyz" for plant in [*plants, name, plants[0]])])
    assert sorted(survey.pooled) == sorted(plants)
    assert [question.code for question in survey.questions] == ["non_species"]
