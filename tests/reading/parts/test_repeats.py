"""A sighting that several files hold is counted once."""

from collections import Counter

import numpy as np
import pytest

from tests.helpers import COUNTS, FIRST, FOLLOW_UP, TALLY, A, B, C, D, counts, filled, read, reading, workbook_of, xlsx

HEAD = ["Date", "Species", "Count"]
NAMES = [f"Carex {letter}ensis" for letter in "abcdefghijklmnopqrst"]


def day(number, size=30):
    rng = np.random.default_rng(number)
    return [[f"2025-05-{10 + number}", rng.choice(NAMES), rng.integers(1, 6)] for _ in range(size)]


def log(species):
    return [["Species"], *zip(species)]


def sizes(survey):
    return survey.first.size, survey.follow_up.size


def total(*days):
    return sum(row[2] for rows in days for row in rows)


def asked(survey):
    return [question.ask for question in survey.questions]


ONE, TWO, THREE = day(1), day(2), day(3)


@pytest.mark.parametrize(
    "files",
    [
        pytest.param([ONE, ONE + TWO, ONE + TWO + THREE], id="a log that grows"),
        pytest.param([ONE, TWO, TWO + THREE], id="a follow-up that grows"),
        pytest.param([ONE, TWO, ONE + TWO + THREE], id="the days and then their sum"),
        pytest.param([ONE, TWO + ONE, THREE + TWO + ONE], id="the newest rows on top"),
        pytest.param([ONE, sorted(ONE + TWO + THREE, key=lambda row: row[1])], id="sorted since"),
    ],
)
def test_rows_that_a_longer_file_repeats_count_once_and_raise_no_question(files):
    survey = read(*([HEAD, *rows] for rows in files))
    assert (sizes(survey), asked(survey)) == ((total(ONE), total(TWO, THREE)), [])


def test_within_a_phase_the_longer_log_is_read_alone():
    found = reading([HEAD, *ONE], [HEAD, *TWO], [HEAD, *TWO, *THREE])
    assert [source.name for source in found.sources] == ["file1", "file3"]


def test_the_users_corrections_of_a_shorter_log_still_hold():
    survey = read([HEAD, *ONE], [HEAD, *TWO], [HEAD, *TWO, *THREE], skip_row="file2!2", set_cell="file1!C2=50")
    assert sizes(survey) == (total(ONE[1:]) + 50, total(TWO[1:], THREE))


def test_a_workbook_that_gains_a_sheet_a_day():
    sheets = {"Day 1": [HEAD, *ONE], "Day 2": [HEAD, *TWO]}
    assert sizes(read(xlsx(**sheets), xlsx(**sheets, **{"Day 3": [HEAD, *THREE]}))) == (total(ONE, TWO), total(THREE))


def test_a_copy_counts_once_and_is_asked_about_until_the_user_answers():
    files = [HEAD, *ONE], [HEAD, *TWO], xlsx([HEAD, *TWO])
    assert sizes(read(*files)) == sizes(read(*files, skip_repeats="file3")) == (total(ONE), total(TWO))
    assert "holds the same rows as file2" in asked(read(*files))[0]
    both = read(*files, keep_repeats="file3")
    assert (sizes(both), asked(both), asked(read(*files, skip_repeats="file3"))) == (
        (total(ONE), total(TWO, TWO)),
        [],
        [],
    )


def test_a_corrected_copy_takes_the_part_of_its_original():
    corrected = [[*ONE[0][:2], 50], *ONE[1:]]
    survey = read([HEAD, *ONE], [HEAD, *TWO], [HEAD, *corrected])
    assert sizes(survey) == (total(corrected), total(TWO))
    assert "but for 1 row that may have been corrected" in asked(survey)[0]


def test_a_log_that_was_corrected_as_it_grew_is_still_known():
    corrected = [[*TWO[0][:2], 50], *TWO[2:]]
    assert sizes(read([HEAD, *ONE], [HEAD, *TWO], [HEAD, *corrected, *THREE])) == (total(ONE), total(corrected, THREE))


def test_a_few_undated_rows_may_agree_by_chance():
    assert (sizes(read(log([A, B]), log([A, B, C]))), asked(read(log([A, B]), log([A, B, C])))) == ((2, 3), [])
    assert sizes(read(log([A, B]), log([A, B]))) == (2, 2)
    assert sizes(read(log([A, B]), log([A, B]), skip_repeats="file2")) == (2, 0)


@pytest.mark.parametrize("seed", range(10))
def test_independent_samples_are_never_taken_for_repeats(seed):
    """Two observers on one day, two undated logs of a poor community, and two days' checklists that are mostly 0."""
    rng = np.random.default_rng(seed)
    shares = 0.7 ** np.arange(len(NAMES))
    small, large = (rng.choice(NAMES, size, p=shares / shares.sum()) for size in (25, 400))
    for rows_of in (
        lambda seen: [HEAD, *(["2025-05-11", name, 1] for name in seen)],
        lambda seen: log(seen),
        lambda seen: [["Species", "Count"], *([name, Counter(seen[:2])[name]] for name in NAMES), [A, len(seen)]],
    ):
        alone = [read(rows_of(seen)).first.size for seen in (small, large)]
        assert list(sizes(read(rows_of(small), rows_of(large)))) == alone


def typed(species):
    return [(None, name) for name in species]


def test_a_field_workbook_takes_the_place_of_every_file_that_it_was_made_from():
    days = log(FIRST), log(FOLLOW_UP[:2]), log(FOLLOW_UP[2:4])
    workbook = filled(workbook_of(*days, rename={D: "Buteo lagopus"}), typed(FOLLOW_UP[4:6]))
    survey = read(*days, workbook, log(FOLLOW_UP[6:]))
    assert counts(survey) == COUNTS | {D: (0, 1), "Buteo lagopus": (0, 1)}


def test_a_log_with_phases_holds_the_days_that_it_opens_with_and_no_later_one():
    whole = [["Phase", "Species"], *(["first", name] for name in FIRST), *(["follow-up", name] for name in FOLLOW_UP)]
    assert sizes(read(log(FIRST), log(FOLLOW_UP[:3]), log([B, A]), whole)) == (6, 10)


def test_a_day_that_was_typed_into_the_workbook_too_counts_once():
    workbook = filled(workbook_of([HEAD, *ONE]), [(None, name, count, date) for date, name, count in TWO + THREE])
    assert sizes(read([HEAD, *THREE], workbook)) == (total(ONE), total(TWO, THREE))


def test_the_longer_of_two_field_workbooks_or_tallies_is_the_survey():
    start = workbook_of(log(FIRST))
    assert counts(read(filled(start, typed(FOLLOW_UP)), filled(start, typed(FOLLOW_UP[:3])))) == COUNTS
    assert counts(read([TALLY[0], [A, 3, 1], [B, 2, 0], [C, 1, 0]], TALLY)) == COUNTS
