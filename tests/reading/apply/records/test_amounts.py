"""Numbers that are no individuals: cover, codes for missing values, and sequence reads."""

import random

import numpy as np
import pytest

from survey_app.model.survey import Undecided
from tests.helpers import A, B, C, D, read, warnings

PLANTS = ["Carex nigra", "Poa annua", "Bellis perennis", "Urtica dioica", "Juncus effusus", "Galium verum"]
UNKNOWN = [f"Morbula {epithet}" for epithet in ("alata", "lucida", "parva", "dura", "rubra", "tenuis")]


def matrix(names, amounts, samples=20, header="Plot {}"):
    draw = random.Random(4)
    headers = [header.format(number + 1) for number in range(samples)]
    return [["Species", *headers], *([name, *draw.choices([0, 0, *amounts], k=samples)] for name in names)]


def total(survey):
    return sum(dict(survey.pooled).values())


def codes(items):
    return [item.code for item in items]


@pytest.mark.parametrize(
    "rows",
    [
        matrix(UNKNOWN, [1, 2, 5, 10, 15, 30, 45, 80]),
        [*matrix(UNKNOWN, [1, 2, 5, 10, 15, 30, 45, 80]), ["Morbula excelsa", 130, *[0] * 19]],
        matrix(UNKNOWN, [1, 3, 13, 38, 63]),
        matrix(UNKNOWN, [1, 2, 2, 3, 7, 8, 13, 16, 18, 23, 38, 38, 39, 41, 68, 69, 88]),
        matrix(UNKNOWN, range(1, 10)),
        matrix(PLANTS, [1, 2, 2, 2, 3, 3, 4, 7, 8]),
        matrix(UNKNOWN, ["+", 1, 1, 2, 3], samples=5),
        matrix(UNKNOWN, [1, 2, 7, 23], samples=3, header="Cover 201{}"),
    ],
)
def test_whole_cover_is_asked_about_and_read_as_presence(rows):
    cells = [cell for row in rows[1:] for cell in row[1:] if cell]
    survey = read(rows)
    (question,) = survey.questions
    assert (question.code, total(survey), survey.counted) == ("cover", len(cells), False)
    presence, individuals = (read(rows, **answer.choices) for answer in question.answers)
    assert (total(presence), total(individuals)) == (len(cells), sum(1 if cell == "+" else cell for cell in cells))
    assert not presence.questions
    assert not individuals.questions


@pytest.mark.parametrize("mean", [0.3, 1, 3, 12])
@pytest.mark.parametrize("names", [PLANTS, UNKNOWN])
def test_honest_counts_raise_no_question(names, mean):
    draw = np.random.default_rng(5)
    for _ in range(5):
        rows = matrix(names, [1])[:1]
        rows += [[name, *draw.poisson(mean * draw.lognormal(-0.5, 1, 20)).tolist()] for name in names]
        assert not read(rows).questions


def test_small_counts_of_known_animals_are_no_classes():
    assert not read(matrix([A, B, C, D], range(1, 10), samples=30)).questions


def test_rounded_flocks_are_no_cover():
    assert not read(matrix([A, B, C, D], [1, 1, 2, 3, 4, 6, 7, 8, 9, 10, 20, 30, 50], samples=30)).questions


def test_a_first_sample_of_individuals_is_still_given():
    rows = [["Date", "Species", "Wert"]]
    rows += [[f"2023-06-{13 + i // 6}", UNKNOWN[i % 6], [1, 5, 20, 1, 35, 60, 2][i % 7]] for i in range(60)]
    survey = read(rows, count="Wert", first=300)
    assert (survey.first.size, codes(survey.questions)) == (300, ["cover"])


@pytest.mark.parametrize(
    "amounts",
    [["r", "+", 1, 2, "2a", 4], [0.5, 1, 2, 3, 8, 20], [12.5, 37.5, 412.5]],
    ids=["classes", "some-halves", "densities"],
)
def test_amounts_that_cannot_be_counts_are_presence_with_no_question(amounts):
    rows = matrix(UNKNOWN, amounts)
    cells = [cell for row in rows[1:] for cell in row[1:] if cell]
    survey = read(rows)
    assert (total(survey), survey.counted, survey.questions, warnings(survey)) == (len(cells), False, (), ["cover"])
    assert read(rows, bad_cells="round").counted


@pytest.mark.parametrize("header", ["Cover", "pctcover", "Cobertura (%)", "Density", "Density (ind/m2)"])
def test_a_log_of_whole_cover_or_densities_is_presence_and_its_zeros_are_absences(header):
    rows = [["Plot", "Species", header]]
    for plot, amounts in enumerate([[3, 40, 0], [1, 0, 0], [12, 2, 0], [7, 1, 0]]):
        rows += [[f"Q{plot}", name, amount] for name, amount in zip(PLANTS, amounts, strict=False)]
    assert dict(read(rows).pooled) == {PLANTS[0]: 4, PLANTS[1]: 3}
    assert codes(read(rows).questions) == (["cover"] if "Density" in header else [])


def test_proportions_with_no_sample_units_are_refused():
    with pytest.raises(Undecided, match="whole numbers"):
        read([["Species", "Abundance"], [A, 0.5], [B, 0.3], [C, 0.15], [D, 0.05]])


@pytest.mark.parametrize("code", [99, 999, 9999, -99])
def test_codes_among_small_counts_are_left_out_and_asked_about(code):
    rows = [["Species", "P1", "P2", "P3"], [A, 3, code, 1], [B, 0, code, 12], [C, 1, 2, 0], [D, 6, 1, 1]]
    survey = read(rows)
    assert (total(survey), codes(survey.questions)) == (27, ["bad_cells"])
    if code > 0:
        counted = read(rows, **survey.questions[0].answers[-1].choices)
        assert (total(counted), codes(counted.questions)) == (27 + 2 * code, [])


@pytest.mark.parametrize("numbers", [[999, 640, 3, 1, 1, 18], [99, 4, 3, 1, 1, 2]])
def test_nines_may_be_a_real_count(numbers):
    survey = read([["Species", "Count"], *map(list, zip(UNKNOWN, numbers, strict=True))])
    assert (total(survey), codes(survey.questions)) == (sum(numbers), [])


@pytest.mark.parametrize(
    "rows",
    [
        [["", "S1", "S2"], ["ASV1", 900, 31], ["ASV2", 0, 4], ["ASV3", 12, 0]],
        [["Species", "Reads"], [A, 931], [B, 4], [C, 12]],
    ],
)
def test_reads_keep_their_figures_and_get_a_warning(rows):
    survey = read(rows)
    (notice,) = [notice for notice in survey.notices if notice.code == "sequence_reads"]
    assert (total(survey), notice.warning, "--incidence" in notice.message) == (947, True, True)
    assert "sequence_reads" not in codes(read(rows, incidence=True).notices)


def test_the_residue_of_rounding_is_an_absence():
    rows = [["Plot", A, B, C], ["P1", 2.27, 3.2e-16, 1.65], ["P2", 3.8, 3.51, 3.2e-16], ["P3", 0.8, -1e-17, 4e-07]]
    assert dict(read(rows, incidence=True).pooled) == {A: 3, B: 1, C: 2}


@pytest.mark.parametrize(("steps", "expected"), [((1, 2, 7), 56), ((2, 7, 1), 80)], ids=["rising", "as by chance"])
def test_a_running_maxn_counts_at_its_largest(steps, expected):
    rows = [["Site", "Species", "MaxN"], *([site, name, n] for site in "NESW" for n in steps for name in (A, B))]
    assert (total(read(rows)), total(read(rows, event_gap=0))) == (expected, 80)


def test_a_log_whose_counts_are_mostly_missing_is_asked_about():
    rows = [
        ["Plot", "Species", "Count"],
        *([f"P{i // 12}", PLANTS[i % 6], [1, 2, "", "", ""][i % 5]] for i in range(60)),
    ]
    (question,) = read(rows).questions
    assert [total(read(rows, **answer.choices)) for answer in question.answers] == [30, 72]
