"""Habits of real files that could pass for something else."""

import numpy as np
import pytest

from survey_app import SurveyError
from tests.helpers import read, warnings
from tests.reading.guess.test_finding_units import NAMES, log, units

FISH = ["Gag", "Scamp", "Tomtate", "Pinfish"]
CATCH = np.random.default_rng(1).geometric(0.4, (12, len(FISH))) - 1


@pytest.mark.parametrize(("count", "other"), [("{}.Abund", "{}.Bio"), ("n_{}", "w_{}")])
def test_a_second_measure_of_each_species_is_not_counted(count, other):
    header = ["Trap", *map(count.format, FISH), *map(other.format, FISH)]
    survey = read([header, *([f"T{i}", *row, *(row * 173)] for i, row in enumerate(CATCH))])
    assert sorted(survey.pooled.values()) == sorted(CATCH.sum(0))


def test_lettered_morphospecies_are_no_second_measures():
    header = ["Site", *(f"{group} {letter}" for group in ("snail", "crab") for letter in "ABN"), "worm N", "worm C"]
    cells = np.random.default_rng(2).geometric(0.4, (12, 8)) - 1
    survey = read([header, *([f"S{i}", *row] for i, row in enumerate(cells))])
    assert {"snail A", "snail B", "crab A", "crab B", "worm C"} <= set(survey.pooled)


def test_a_row_of_classes_above_the_species_is_not_their_names():
    classes = ["Counts", "", "Holothuroidea", "Echinoidea", "Holothuroidea", "Holothuroidea"]
    body = [[2001 + i, 1 + i, *row] for i, row in enumerate(CATCH)]
    survey = read([classes, ["year", "month", *NAMES[:4]], *body])
    assert dict(survey.pooled) == dict(zip(NAMES, CATCH.sum(0), strict=False))
    assert survey.all_units.size == len(CATCH)


def test_numbered_samples_are_counted_together():
    rng = np.random.default_rng(3)
    cells = np.column_stack([rng.geometric(0.2, (40, 3)) - 1, rng.choice([0, 0, 0, 2], (40, 3))])
    rows = [[f"Team {i // 8}", NAMES[i % 8], *row] for i, row in enumerate(cells)]
    assert read([["Group", "Taxa", *(f"Pack {i}" for i in range(1, 7))], *rows]).pooled.size == cells.sum()


def test_months_in_roman_numerals():
    survey = read(log(["Date"], [["28.xii.2012"], ["05.i.2013"], ["3-IX-2013"]]))
    assert [str(day) for day in survey.all_units.days] == ["2012-12-28", "2013-01-05", "2013-09-03"]


def test_years_without_their_century_among_whole_ones():
    survey = read(log(["Year"], [["98"], ["99"], ["2000"]]))
    assert [str(day)[:4] for day in survey.all_units.days] == ["1998", "1999", "2000"]


@pytest.mark.parametrize(("last", "warned"), [("2104-05-16", ["far_date"]), ("2015-05-16", [])])
def test_a_date_years_from_the_others(last, warned):
    rows = log(["Date"], [[f"2014-05-{day}"] for day in range(10, 30)])
    assert warnings(read([*rows, [last, NAMES[0]]])) == warned


@pytest.mark.parametrize("name", ["HAB Total Count", "Morta", "Dead tree", "cov_bare_rock"])
def test_names_that_are_no_species(name):
    rows = log(["Plot"], [[1], [2], [3]], 12)
    assert dict(read([*rows, [3, name]]).pooled) == dict(read(rows).pooled)


@pytest.mark.parametrize("slip", ["RwBL", "Rwbl"])
def test_a_slip_of_case_does_not_rename_a_code(slip):
    assert set(read([["Species"], ["RWBL"], [slip], ["RWBL"], ["DICK"]]).pooled) == {"RWBL", "DICK"}


def test_a_sample_station_is_a_site():
    assert units(log(["Date", "Sample Station Label"], [["2025-05-13", "T1"], ["2025-05-13", "T2"]])) == 2


def test_a_mostly_blank_remark_does_not_name_a_matrixs_sites():
    body = [[1 + i, "S" if i % 5 == 0 else "", *row] for i, row in enumerate(CATCH)]
    assert read([["Block", "Heavy shade", *NAMES[:4]], *body]).design["Site"].nunique() == len(CATCH)


def test_samples_within_sites_are_found_in_a_table_sorted_by_species():
    rng = np.random.default_rng(4)
    photos = [(f"M{number}", f"Reef {number % 3}") for number in rng.permutation(60)]
    rows = [[*photo, name, rng.geometric(0.3)] for name in NAMES for photo in photos if rng.random() < 0.6]
    assert units([["PIC", "Site", "Species", "Count"], *rows]) == len({row[0] for row in rows})


def test_coordinates_are_the_places_of_a_log_that_names_none():
    dives = [[f"2025-05-{10 + i // 3}", 24.5 + i / 97, -82.25 - i / 89, 5.5 + i] for i in range(9)]
    assert units(log(["Date", "Latitude", "Longitude", "Depth"], dives, 12)) == len(dives)


def test_the_whole_surveys_effort_is_not_each_visits():
    visits = [[f"2025-05-{10 + i}", "Marsh", hours, 15] for i, hours in enumerate([4, 5, 6])]
    assert read(log(["Date", "Site", "Hours", "Effort"], visits, 12)).all_units.effort.tolist() == [4, 5, 6]


def test_a_sites_total_on_each_of_its_rows_is_no_count():
    counts = np.random.default_rng(2).geometric(0.3, (12, 6)) ** 2
    rows = [[f"S{i}", name, n, row.sum()] for i, row in enumerate(counts) for name, n in zip(NAMES, row, strict=False)]
    assert read([["Site", "Taxa", "response", "TotalAbun"], *rows]).pooled.size == counts.sum()


def test_a_total_in_fractions_is_a_measure_of_each_colony():
    rows = [[f"S{i // 10}", NAMES[i * i % 7], (i % 3 == 0) * (i * i + 2.37)] for i in range(60)]
    assert read([["Site", "Species", "total_SA_dead"], *rows]).pooled.size == 60


def test_codes_on_every_row_come_before_full_names_on_some():
    rows = [[f"P{i // 5}", NAMES[i % 8] if i >= 24 else "", f"{'ABCDEFGH'[i % 8] * 3}VUL", 1] for i in range(60)]
    assert read([["Plot", "Full species name", "Species", "Count"], *rows]).pooled.size == 60


def test_amounts_that_are_all_ranges_are_presence():
    rows = [[f"P{i // 4}", NAMES[i % 7], ["1-5 plants", "6-10 plants", ">50 plants"][i % 3]] for i in range(24)]
    survey = read([["Plot", "Species", "Abundance"], *rows])
    assert (survey.pooled.size, survey.counted) == (24, False)


@pytest.mark.parametrize("header", ["{0}", "{0:.3}.dens", "x{0:.2}"])
def test_a_mass_after_each_count_is_not_counted(header):
    labels = [label for name in FISH for label in (name, header.format(name))]
    rows = [[f"T{i}", *np.column_stack([row, row * 1.37]).ravel()] for i, row in enumerate(CATCH)]
    assert dict(read([["Trap", *labels], *rows]).pooled) == dict(zip(FISH, CATCH.sum(0), strict=True))


def test_a_block_of_each_species_scores_is_not_counted():
    families = ["Baetidae", "Elmidae", "Perlidae", "Tipulidae"]
    header = ["Site", *families, *(f"PS_{name}" for name in [*families[:3], "Pleidae"])]
    survey = read([header, *([f"S{i}", *row, *((row > 0) * 3.6)] for i, row in enumerate(CATCH))])
    assert dict(survey.pooled) == dict(zip(families, CATCH.sum(0), strict=True))


def test_a_column_of_names_beside_the_species_is_none_of_them():
    rows = [[f"S{i}", ["Ulva sp.", "no info"][i % 2], *row] for i, row in enumerate(CATCH)]
    assert read([["Site", "epiphytic_algae_sp", *NAMES[:4]], *rows]).pooled.size == CATCH.sum()


def test_cover_is_heaped_on_five_and_ten():
    cover = [5, 1, 10, 5, 2, 15, 7, 5, 10, 12, 20, 3, 25, 18, 0] * 8
    rows = [[f"P{i}", *cover[4 * i : 4 * i + 4]] for i in range(30)]
    assert [question.code for question in read([["Plot", *NAMES[:4]], *rows]).questions] == ["cover"]


@pytest.mark.parametrize("mark", "х×")
def test_a_cross_in_any_alphabet_is_a_presence(mark):
    rows = [[name, *(mark * int(n > 0) for n in row[:3])] for name, row in zip(NAMES, CATCH, strict=False)]
    assert read([["Species", "May", "June", "July"], *rows]).pooled.size == np.count_nonzero(CATCH[:8, :3])


def test_a_trees_girths_are_no_samples():
    rows = [[f"P{i // 6}", NAMES[i * i % 7], 30 + i * 7 % 50, (i % 3 == 0) * 21, (i % 9 == 0) * 17] for i in range(36)]
    assert read([["Site", "Species", "gbh1", "gbh2", "gbh3"], *rows]).pooled.size == 36


def test_one_session_of_a_capture_history_is_no_count():
    history = np.random.default_rng(5).integers(0, 2, (60, 4))
    rows = [[NAMES[i * i % 7], f"S{i // 12}", *row] for i, row in enumerate(history)]
    assert read([["Species", "Site", *(f"Captured Session {i}" for i in range(1, 5))], *rows]).pooled.size == 60


def test_a_day_of_the_year_makes_a_date():
    survey = read(log(["Year", "Month", "DOY"], [[2024, 5, 140], [2024, 5, 147], [2025, 5, 140]]))
    assert survey.all_units.days.astype(str).tolist() == ["2024-05-19", "2024-05-26", "2025-05-20"]


def test_a_class_of_abundance_is_presence():
    rows = [[f"P{i // 4}", NAMES[i % 7], 1 + i % 4] for i in range(24)]
    assert read([["Plot", "Species", "ABUNDANCE_CLASS"], *rows]).pooled.size == 24


def test_four_numbered_visits_are_no_two_phases():
    rows = [[name, *row] for name, row in zip(NAMES, CATCH, strict=False)]
    survey = read([["especie", "primeira", "segunda", "terceira", "quarta"], *rows])
    assert (survey.first.size, survey.follow_up.size) == (CATCH[:8].sum(), 0)


@pytest.mark.parametrize("option", [{"keep_column": "Extra"}, {"sample_column": "B:D"}])
def test_a_chosen_column_needs_a_phase_where_the_others_have_one(option):
    rows = [["Species", "First sample", "Follow-up", "Extra"], *([name, 2, 1, 3] for name in NAMES)]
    with pytest.raises(SurveyError, match="“Extra” is in neither phase"):
        read(rows, **option)


def test_short_codes_may_spell_a_measure():
    codes = ["PhV", "CaV", "OnH", "CoF"]
    assert set(read([["Trap", *codes], *([f"T{i}", *row**3] for i, row in enumerate(CATCH))]).names) == set(codes)


def test_cover_is_known_where_every_header_starts_with_it():
    rows = [[i // 4, NAMES[i % 7], 5 * (1 + i * i % 13)] for i in range(24)]
    assert not read([["Cover.Plot", "Cover.Species", "Cover.Percent"], *rows]).counted


def test_each_record_takes_its_lowest_rank_where_most_stop_short_of_species():
    taxa = [["Diptera", f"{stem}idae", "NA", "NA"] for stem in ("Tipul", "Simuli", "Culic", "Dix", "Empid")]
    taxa += [["Oligochaeta", "NA", "NA", "NA"], ["Amphipoda", "Gammaridae", "Gammarus", "Gammarus pulex"]]
    rows = [[site, *taxon, 3] for site in "ABC" for taxon in taxa]
    survey = read([["site", "order", "family", "genus", "species", "abundance"], *rows], species="species")
    assert (survey.pooled.size, len(survey.pooled), survey.pooled["Oligochaeta"]) == (63, 7, 9)


def test_a_log_that_mostly_lacks_counts_is_presence():
    rows = [[f"S{i // 15}", NAMES[i % 8], 1 + i % 2 * i if i < 30 else "NA"] for i in range(90)]
    survey = read([["Site", "Species", "Count"], *rows])
    assert (survey.pooled.size, survey.counted) == (6 * 8, False)


def test_dates_that_are_mostly_unreadable_are_not_used():
    rows = log(["Date"], [["May 2008 - April 2009"]] * 9 + [["2001-05-03"], ["2002-06-04"]])
    assert warnings(read(rows)) == ["no_date"]


def test_a_second_header_of_codes_is_no_sample():
    labels = ["Date", "Depth", "Lat", "Lon", *NAMES]
    rows = [[f"2025-05-{i + 10}", i, 1.5, 2.5, *row, *row] for i, row in enumerate(CATCH)]
    assert units([labels, ["ADATAA01", "ADEP01", "ALAT01", "ALON01", *[""] * 8], *rows]) == len(CATCH)


def test_a_column_headed_present_counts_no_individuals():
    assert not read([["Plot", "Taxon", "Present"], *([i // 4, NAMES[i % 7], 1] for i in range(24))]).counted


def test_cover_that_is_chosen_in_a_question_is_not_added_up():
    rows = [[i // 4, NAMES[i % 7], 5 * (1 + i % 9)] for i in range(24)]
    (question,) = read([["Cover.Plot", "Cover.Species", "Cover.Percent"], *rows]).questions
    assert question.answers[1].label == "“Cover.Percent”: 24 presences of 7 species"


def test_scarce_species_of_one_plot_are_no_second_measures():
    # Species stand in the order found, so a trace often follows a whole cover in just the same plot.
    cover = np.hstack([CATCH * 5.0, np.kron(np.eye(12)[:, :6], [1, 0.1]), np.eye(12)[:, 6:] * 2])
    header = ["Plot", *(f"Carex sp. {number}" for number in range(cover.shape[1]))]
    survey = read([header, *([f"P{i}", *row] for i, row in enumerate(cover))], incidence=True)
    assert len(survey.names) == cover.shape[1]


def test_maximum_is_an_epithet_after_a_genus():
    rows = [[f"P{i}", *row, 2 * (i == 3), 20 + i % 5] for i, row in enumerate(CATCH)]
    survey = read([["Plot", *NAMES[:4], "Panicum maximum", "Daily maximum"], *rows])
    assert set(survey.names) == {*NAMES[:4], "Panicum maximum"}
    assert not survey.questions


def test_a_number_sign_heads_a_count_or_a_row_number():
    counts = np.random.default_rng(3).geometric(0.3, 60)
    rows = [[f"P{i // 4}", NAMES[i % 4], count, int(i % 3 == 0) * (1 + i % 2)] for i, count in enumerate(counts)]
    assert read([["Plot", "Species", "#", "Rodent"], *rows]).pooled.size == counts.sum()
    assert read([["#", "Plot", "Species"], *([i + 1, *row[:2]] for i, row in enumerate(rows))]).pooled.size == 60


def test_a_species_name_is_left_out_only_with_a_question():
    names = [
        f"Carex {epithet}" for epithet in ("nigra", "flava", "ovalis", "hirta", "acuta", "elata", "dioica", "rara")
    ]
    rows = [[f"P{i}", *np.column_stack([row, row * 1.37]).ravel()] for i, row in enumerate(CATCH)]
    survey = read([["Plot", *names], *rows])
    assert set(survey.names) == set(names[::2])
    assert [question.code for question in survey.questions] == ["doubtful_columns"]
    assert "Carex flava" in survey.questions[0].ask


def test_f_and_m_among_lettered_plots_are_no_sexes():
    rows = [[name, *counts] for name, counts in zip(NAMES[:4], CATCH.T, strict=True)]
    survey = read([["Species", *"ABCEFGHIJKLM"], *rows])
    assert survey.pooled.size == CATCH.sum()
    assert not survey.questions


@pytest.mark.parametrize(("codes", "species"), [(["DM", "PP", "OT"], 4), (["EPFU", "MYLU", "LACI"], 3)])
def test_na_is_a_species_only_among_codes_as_short(codes, species):
    assert len(read([["Plot", "Species"], *(["P1", name] for name in [*codes, "NA"] * 3)]).pooled) == species


def test_a_recorders_noise_is_no_species():
    assert len(read([["Species"], *([name] for name in ["EPFU", "MYLU", "noise"] * 3)], tidy_names=False).pooled) == 2


def test_one_rank_is_enough_to_name_the_records_that_lack_a_species():
    taxa = [[f"{stem}ptera", ""] for stem in ("Di", "Hemi", "Lepido", "Hymeno")] + [["Coleoptera", NAMES[0]]]
    rows = [["Site", "Order", "Species", "Count"], *([site, *taxon, 3] for site in "ABC" for taxon in taxa)]
    assert len(read(rows, species="Species").pooled) == 5


def test_the_longer_list_of_species_is_the_first_guess():
    rng = np.random.default_rng(2)
    epithets = [name.split()[1] for name in NAMES]
    visitors = [f"Testu{letter}us {epithet}" for letter in "bcdfghklmn" for epithet in epithets]
    rows = [[NAMES[int(rng.geometric(0.5)) % 8], visitors[int(rng.geometric(0.04)) % 80]] for _ in range(400)]
    assert set(read([["one", "other"], *rows], tidy_names=False).names) <= set(visitors)


def test_a_code_that_spells_a_covariate_is_a_species_amid_the_others():
    counts = np.random.default_rng(3).poisson([1, 0.5, 2, 1, 0.3, 0.3, 1, 2, 0.5, 1], (30, 10))
    header = ["Site", "Pjapo", "Dunde", "Dvirg", "Avitt", "Long1", "Long2", "Pthor", "Cdent", "Cminu", "Ctrun"]
    assert len(read([header, *([f"P{i}", *row] for i, row in enumerate(counts))]).pooled) == 10


def test_spans_of_days_are_no_species():
    spans = [f"{day}-{day + 6} July 2024" for day in (1, 8, 15, 22)]
    rows = [[span, order, 5 + len(order)] for span in spans for order in ("Diptera", "Hemiptera", "Odonata")]
    assert read([["", "ID", "Count"], *rows]).names == ("Diptera", "Hemiptera", "Odonata")


def test_a_date_that_heads_a_days_list_is_no_species():
    rows = [row for day in (3, 4, 5) for row in ([f"2024-05-0{day}", ""], *([name, day] for name in NAMES[day - 3 :]))]
    assert set(read([["Species", "Count"], *rows], tidy_names=False).names) == set(NAMES)


@pytest.mark.parametrize("label", ["(blank)", "(en blanco)", "<NA>", "NA.", "NoFish", "no.birds", "dummy"])
def test_a_programs_word_for_nothing_is_no_species(label):
    rows = [["Site", "Species", "Count"], *(["S1", name, 2] for name in NAMES), ["S2", label, 1]]
    assert set(read(rows, tidy_names=False).names) == set(NAMES)


def test_morphospecies_are_numbered_within_their_family():
    rows = [[site, family, number, 2] for site in "AB" for family in ("Miridae", "Nabidae") for number in (1, 2, 3)]
    assert len(read([["Site", "Family", "Morphospecies", "Count"], *rows]).pooled) == 6


def test_a_column_of_corrected_names_is_offered():
    rows = [[f"S{i // 6}", NAMES[i % 7] if i % 9 else NAMES[i % 7][:-2], NAMES[i % 7], 1 + i % 4] for i in range(60)]
    (question,) = read([["Site", "Species", "Species corrected", "Count"], *rows], tidy_names=False).questions
    assert {"species": "Species corrected"} in [answer.choices for answer in question.answers]


@pytest.mark.parametrize(("last", "species"), [("WILL", 4), ("ROCK", 2)])
def test_sand_is_a_sanderling_unless_other_ground_is_listed(last, species):
    rows = [["Species", "Count"], ["DUNL", 40], ["KILL", 3], ["SAND", 12], [last, 7]]
    survey = read(rows)
    assert (len(survey.pooled), [question.code for question in survey.questions]) == (species, ["non_species"])
    assert "SAND" not in read(rows, non_species="skip").pooled
