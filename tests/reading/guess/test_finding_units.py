"""Sample units found by their structure, chosen by the user, or asked about."""

import numpy as np
import pytest

from survey_app import SurveyError
from survey_app.report.sections import what_was_counted
from tests.helpers import read, reading, report

NAMES = [f"Testus {epithet}" for epithet in ("albus", "niger", "rufus", "viridis", "minor", "major", "pictus", "nanus")]


def log(header, places, rows_each=6, seed=0):
    """Some sightings at each place, which is a list of cells."""
    rng = np.random.default_rng(seed)
    weights = 1 / np.arange(1, len(NAMES) + 1)
    met = rng.choice(NAMES, (len(places), rows_each), p=weights / weights.sum())
    return [[*header, "Species"], *([*place, name] for place, names in zip(places, met, strict=True) for name in names)]


def units(rows, **options):
    found = read(rows, **options).all_units
    return found and found.size


DAYS = ["2025-05-13", "2025-05-14", "2025-05-20"]
POINTS = log(["Date", "Piste"], [[day, point] for day in DAYS for point in range(1, 5)])


def test_a_column_in_runs_is_a_unit_under_any_header():
    assert units(POINTS) == 12
    assert read(POINTS).design["Unit"][:2].tolist() == ["1, 2025-05-13", "2, 2025-05-13"]


def test_a_column_that_fixes_others_is_a_unit_even_in_a_log_sorted_by_name():
    header, *rows = log(["Kohde", "X", "Y"], [[f"k{i}", 10.5 + i, 60.25 + i] for i in range(8)], 12)
    tallies = {tuple(row): rows.count(row) for row in sorted(rows, key=lambda row: row[-1])}
    assert units([[*header, "Count"], *([*row, count] for row, count in tallies.items())]) == 8


def test_places_divide_many_days_too():
    days = [f"2025-05-{day:02}" for day in range(1, 26)]
    places = [[day, f"k{i}", i + 0.5, i + 0.25] for day in days for i in range(3)]
    assert units(log(["Date", "Kohde", "X", "Y"], places)) == 75


@pytest.mark.parametrize("column", ["sex", "specimen", "family", "treatment", "size"])
def test_what_is_no_unit(column):
    header, *rows = log(["Date"], [[day] for day in DAYS], 30)
    rng = np.random.default_rng(1)
    cells = {
        "sex": ("Sukupuoli", lambda i, row: "ab"[rng.integers(2)]),
        "specimen": ("Tunnus", lambda i, row: f"x{i}"),
        "family": ("Heimo", lambda i, row: f"F{NAMES.index(row[-1]) % 4}"),
        "treatment": ("Treatment", lambda i, row: "xyz"[i // 10 % 3]),
        "size": ("Height", lambda i, row: 1.5 + i // 5),
    }
    name, cell = cells[column]
    assert units([[*header, name], *([*row, cell(i, row)] for i, row in enumerate(rows))]) == 3


@pytest.mark.parametrize("plots", [4, 25])
def test_plot_numbers_that_start_again_in_each_stand(plots):
    assert units(log(["Kuvio", "Plot"], [[stand, plot] for stand in "AB" for plot in range(plots)])) == 2 * plots


@pytest.mark.parametrize("small_hours_date", [DAYS[:2], ["2025-05-14", "2025-05-15"]])
def test_a_night_runs_past_midnight_whichever_date_its_small_hours_bear(small_hours_date):
    places = [[[day, "22:30"], [later, "01:15"]] for day, later in zip(DAYS, small_hours_date, strict=False)]
    found = read(log(["Date", "Time"], [place for night in places for place in night])).all_units
    assert (found.labels, found.noun) == (DAYS[:2], "night")


def test_tidying_the_names_keeps_the_units():
    rows = [["Piste", "Species"]]
    for point, name in enumerate(NAMES):
        rows += [[f"p{point}", name], *[[f"p{point}", "Testus sp."]] * 5]
    assert units(rows) == units(rows, tidy_names=True) == 8


@pytest.mark.parametrize("slip", ["ÉTANG 1", "Étang1", "étang 1.", "E\u0301tang 1", "Étang \uff11"])
def test_a_place_typed_in_two_ways_is_one_unit(slip):
    survey = read(log(["Site"], [["Étang 1"], ["Étang 2"], [slip], ["Étang 3"]]))
    assert survey.all_units.labels == ["Étang 1", "Étang 2", "Étang 3"]
    assert any("were matched for case and spacing (A14" in notice.message for notice in survey.notices)


def test_a_space_between_digits_tells_places_apart():
    assert units(log(["Site"], [["1 11"], ["11 1"], ["111"]])) == 3


def test_the_user_may_name_several_columns():
    assert [units(POINTS, unit=names) for names in ("Piste", ["Piste", "each day"], ["Date", "Piste"])] == [4, 12, 12]
    assert report(POINTS, unit=["Piste", "each day"]).command.endswith('--unit Piste --unit "each day"')
    with pytest.raises(SurveyError, match="no dates to make units of"):
        read(log(["Plot"], [[1], [2]]), unit="each day")


def test_a_close_rival_is_asked_about_only_if_it_moves_the_estimate():
    rows = log(["Piste"], [[f"p{i}"] for i in range(6)], 8)
    (question,) = report([*rows, *(["p5", f"Rarus {name}"] for name in ["unus", "duus", "primus"] * 4)]).questions
    assert [answer.choices for answer in question.answers] == [{"unit": ("Piste",)}, {"unit": ("none",)}]
    assert question.answers[0].label.startswith("Piste: 6 samples, best estimate ")
    assert report(POINTS, unit="Piste").questions == ()


def test_the_line_names_its_columns():
    found = report(
        [[*POINTS[0], "Number", "Mass"], *([*row, 1 + i % 3 // 2, 20 + i % 7] for i, row in enumerate(POINTS[1:]))]
    )
    assert what_was_counted.line(found).endswith("Species: Species. Counts: Number. Sample units: date × Piste.")
    assert "visits, 2025-05-13 to 2025-05-20. Commonest" in what_was_counted.line(found)


def test_the_design_has_a_row_for_each_unit_with_what_is_constant_in_it():
    header, *rows = log(["Plot", "Habitat"], [["a", "wood"], ["b", "wood"], ["c", "fen"]])
    design = read([[*header, "Sex"], *([*row, "mf"[i % 2]] for i, row in enumerate(rows))]).design
    assert design.to_dict("list") == {"Unit": list("abc"), "Site": list("abc"), "Habitat": ["wood", "wood", "fen"]}


def test_units_that_would_share_a_label_are_numbered():
    matrix = [["Site", *NAMES[:3]], ["North", 1, 0, 2], ["South", 0, 4, 1], ["North", 3, 1, 0]]
    assert read(matrix).all_units.labels == ["North #1", "South", "North #2"]
    rows = log(["Wood", "Plot"], [["Ash, upper", "east"], ["Ash", "upper, east"], ["Elm", "east"]])
    labels = read(rows, unit=("Wood", "Plot")).all_units.labels
    assert labels == ["Ash, upper, east #1", "Ash, upper, east #2", "Elm, east"]


@pytest.mark.parametrize(
    ("typed", "is_asked"), [("Maedow", True), ("Meadows", False), ("Meadow 2", False), ("Wood E", False)]
)
def test_a_mistyped_place_is_asked_about(typed, is_asked):
    rows = [*log(["Site"], [["Meadow"], ["Wood W"], ["Heath"]]), [typed, NAMES[0]]]
    questions = read(rows).questions
    assert bool(questions) == is_asked
    if is_asked:
        as_written, corrected = (read(rows, **answer.choices) for answer in questions[0].answers)
        assert (as_written.all_units.size, corrected.all_units.size) == (4, 3)
        assert as_written.questions == corrected.questions == ()


def test_year_month_and_day_are_known_by_their_values():
    visits = [[point, 2021, month, day] for month, day in ((4, 3), (5, 17), (6, 28)) for point in ("K1", "K2", "K3")]
    survey = read(log(["Stanowisko", "Rok", "Miesiac", "Dzien"], visits), site="Stanowisko")
    assert survey.all_units.labels[:2] == ["K1, 2021-04-03", "K2, 2021-04-03"]


def test_a_column_of_places_with_one_value_gives_way_to_one_that_varies():
    survey = read(log(["Location", "Site"], [["Lake", str(point)] for point in range(1, 25)]))
    assert survey.design["Site"].tolist() == [str(point) for point in range(1, 25)]


def test_many_values_with_each_species_once_are_units_whatever_the_header():
    rows = [[name, f"t{tag}", "ab"[tag % 2], "xyz"[tag % 3], 1 + tag % 4] for name in NAMES for tag in range(24)]
    assert units([["Species", "Tag", "Puu", "Alue", "Count"], *rows]) == 24


@pytest.mark.parametrize(("has_own_time", "expected"), [(True, 72), (False, 24)])
def test_points_divide_many_visits_if_each_has_facts_of_its_own(has_own_time, expected):
    visits = [[day, f"S{site}"] for day in DAYS for site in range(8)]
    places = [[*visit, point, f"0{6 + point * has_own_time}:30"] for visit in visits for point in (1, 2, 3)]
    assert units(log(["Date", "Site", "Point", "Time"], places)) == expected


def test_the_bins_of_a_point_count_are_one_unit():
    counts = np.random.default_rng(0).poisson(0.8, (54, len(NAMES))).tolist()
    places = [[point, visit, t, d] for point in "ABC" for visit in (1, 2) for t in (1, 2, 3) for d in (1, 2, 3)]
    rows = [[*place, *row] for place, row in zip(places, counts, strict=True)]
    assert units([["Point", "Visit", "Time_bin", "Dist_bin", *NAMES], *rows]) == 6


@pytest.mark.parametrize(
    ("header", "values", "expected"),
    [
        pytest.param("Entered by", ["Ann", "Ben", "Cy"], 24, id="who typed the rows is no fact of a sample"),
        pytest.param("Observer", ["Ann", "Ben", "Cy"], 24, id="nor is who collected them"),
        pytest.param("Minutes", [5, 10, 15], 72, id="an effort is"),
        pytest.param("Easting", [412100, 412200, 412300], 72, id="coordinates are"),
        pytest.param("Depth", [1, 2, 3], 72, id="a measurement is"),
    ],
)
def test_what_counts_as_a_fact_of_a_transect(header, values, expected):
    visits = [[day, f"S{site}"] for day in DAYS for site in range(8)]
    places = [[*visit, transect, value] for visit in visits for transect, value in enumerate(values, 1)]
    assert units(log(["Date", "Site", "Transect", header], places)) == expected


@pytest.mark.parametrize("header", ["last_updated", "Date entered", "dateModified"])
def test_the_day_of_typing_makes_no_visits(header):
    rows = []
    for day, name in enumerate(["Wren", "Robin", "Jay"], 14):
        rows += [[site, name, 2, f"2025-06-{day}"] for site in "NESW"]
    survey = read([["Site", "Species", "Count", header], *rows])
    assert (survey.all_units.size, survey.pooled.days) == (4, None)


def test_a_site_that_never_changes_does_not_hide_the_lakes():
    days = [f"2025-05-{day:02}" for day in range(1, 26)]
    places = [[day, "DH", f"k{i}", i + 0.5, i + 0.25] for day in days for i in range(3)]
    assert units(log(["Date", "Site", "Kohde", "X", "Y"], places)) == 75


def test_plots_that_are_numbered_afresh_are_told_apart_in_any_order():
    as_walked = [(0, "ta"), (0, "tb"), (1, "ta"), (0, "tc"), (1, "tb"), (1, "tc")]
    places = [[plot + step, kind] for plot in range(1, 25, 2) for step, kind in as_walked]
    assert units(log(["Plot", "Tyyppi"], places)) == 72


def test_a_few_stations_on_each_line_are_the_lines_own():
    places = [[line, station] for line in range(101, 107) for _ in range(2) for station in range(1, 26)]
    assert units(log(["Linja", "Station"], places, rows_each=1)) == 150


def test_a_plot_with_attributes_of_its_own_is_not_divided_by_a_sorted_trait():
    places = [[plot, f"z{plot // 9}", 5 * plot, vigour] for vigour in ("good", "poor") for plot in range(1, 31)]
    assert units(log(["Plot", "Zone", "Elevation", "Kunto"], places)) == 30


def test_the_quadrats_of_many_sites_are_a_rival():
    found = reading(log(["Site", "Quadrat"], [[f"S{site}", quadrat] for site in range(20) for quadrat in (1, 2, 3)]))
    assert (found.survey.all_units.size, list(found.by_other_units)) == (20, [("Site", "Quadrat")])


def test_a_number_for_each_record_is_no_sample():
    header, *rows = log(["Site"], [[site] for site in "ABCDEFGH"], 8)
    assert units([["SampleID", *header], *([f"x{i}", *row] for i, row in enumerate(rows))]) == 8


def test_a_sample_with_every_sign_divides_enough_visits_too():
    places = [[f"R{i // 2}", f"470-{i}", 0.5 + i, 9.25 - i] for i in range(50)]
    rows = [[*place, name, 3] for place in places for name in NAMES[:4]]
    assert units([["Location", "WAA", "Mile", "Sorted", "Species", "Count"], *rows]) == 50


@pytest.mark.parametrize("header", ["det.date", "Date sorted", "ID date"])
def test_the_day_of_identification_makes_no_units(header):
    survey = read(log(["Plot", header], [[f"P{plot}", day] for plot in range(25) for day in DAYS]))
    assert (survey.all_units.size, survey.pooled.days) == (25, None)


def test_a_site_column_that_numbers_the_records_makes_no_units():
    rows = [["Date", "Trap", "Species"], *([DAYS[i // 20], f"T{i}", NAMES[i % 7]] for i in range(60))]
    assert units(rows) == 3


@pytest.mark.parametrize("label", ["K{}", "{}"])
def test_places_are_found_in_counts_that_are_sorted_by_species(label):
    rng = np.random.default_rng(1)
    rows = [[label.format(i), name, rng.geometric(0.4)] for name in NAMES for i in range(24) if rng.random() < 0.6]
    assert units([["Lake", "Species", "Count"], *rows]) == 24


def test_a_grid_reference_is_a_place():
    assert units(log(["Grid reference"], [[f"SU{4100 + square}"] for square in range(12)])) == 12


def test_a_matrix_with_a_row_for_each_sighting_has_its_sites_as_units():
    rows = [[f"S{i // 5}", *((name == NAMES[i * i % 7]) * (1 + i % 3) for name in NAMES)] for i in range(60)]
    assert units([["Site", *NAMES], *rows]) == 12
