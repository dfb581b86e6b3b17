"""Counts under odd headers, or split over several columns. The values are invented."""

import numpy as np
import pytest

from tests.helpers import read
from tests.reading.guess.test_finding_units import NAMES

PARTS = np.random.default_rng(0).poisson(0.6, (80, 3))
PARTS[:, 0] += PARTS.sum(1) == 0


def points(headers, counts):
    return [["Point", "Species", *headers], *([f"P{i // 4}", NAMES[i % 8], *row] for i, row in enumerate(counts))]


def test_a_column_headed_amount_is_the_count():
    assert read(points(["Amount"], PARTS.sum(1, keepdims=True))).pooled.size == PARTS.sum()


def test_classes_of_size_are_added_up():
    rows = points(["Length <10 cm", "Length 10-20 cm", "Length >20 cm"], PARTS)
    assert read(rows).pooled.size == PARTS.sum()


@pytest.mark.parametrize("headers", [["Males", "Females", "Juveniles"], ["<10 cm", "10-20 cm", ">20 cm"]])
def test_the_parts_of_a_count_are_no_sample_units(headers):
    survey = read(points(headers, PARTS))
    assert (survey.pooled.size, survey.all_units.size) == (PARTS.sum(), 20)


@pytest.mark.parametrize("header", ["Group", "Max", "Visits"])
def test_numbers_that_run_as_counts_are_asked_about_under_any_header(header):
    counts = np.random.default_rng(1).geometric(0.45, (120, 1))
    (question,) = read(points([header], counts)).questions
    assert read(points([header], counts), **question.answers[1].choices).pooled.size == counts.sum()


CAUGHT = np.random.default_rng(1).poisson([3, 1.5, 1, 0.6, 0.4, 0.3, 0.3, 0.3], (20, 8))


@pytest.mark.parametrize(
    ("header", "found", "absent"),
    [
        ("Biomass (g)", 2.75, 0),
        ("Weight", 12, 0),
        ("Detected", 1, 0),
        ("Seen", "Y", "N"),
        ("Is", "present", "absent"),
    ],
)
def test_a_species_that_is_listed_for_every_site_is_not_everywhere(header, found, absent):
    cells = [[f"S{site}", NAMES[name], found if count else absent] for (site, name), count in np.ndenumerate(CAUGHT)]
    survey = read([["Site", "Taxon", header], *cells])
    assert dict(survey.pooled) == dict(zip(NAMES, (CAUGHT > 0).sum(0), strict=True))


def test_a_trait_beside_even_numbers_of_sightings_gives_no_absences():
    rows = [[f"S{i // 6}", NAMES[i % 8], i % 8 % 2] for i in range(96)]
    assert read([["Site", "Taxon", "Native"], *rows]).pooled.size == 96


@pytest.mark.parametrize("gap", ["", "NA"])
def test_a_gap_is_an_absence_where_every_species_is_listed_on_every_day(gap):
    cells = [[f"2024-05-{day + 1:02}", NAMES[name], count or gap] for (day, name), count in np.ndenumerate(CAUGHT)]
    assert dict(read([["Date", "Taxon", "Count"], *cells]).pooled) == dict(zip(NAMES, CAUGHT.sum(0), strict=True))


def test_flags_for_seen_and_heard_are_not_added_up():
    assert read(points(["Seen", "Heard"], np.where(PARTS[:, :2], "Y", "N"))).pooled.size == len(PARTS)


@pytest.mark.parametrize(("letters", "absent"), [("ROFAD", ""), ("ROFCAS", ""), ("P", "A"), ("Y", "N")])
def test_a_matrix_of_letters_is_presence(letters, absent):
    cells = [[letters[count % len(letters)] if count else absent for count in row] for row in CAUGHT]
    survey = read([["Plot", *NAMES], *([f"Q{i}", *row] for i, row in enumerate(cells))])
    assert (dict(survey.pooled), survey.counted) == (dict(zip(NAMES, (CAUGHT > 0).sum(0), strict=True)), False)


def test_a_is_abundant_beside_other_letters_than_p():
    assert read(points(["Count"], "RPFA" * 5), incidence=True).pooled.size == 20
