"""A sighting that several files hold is counted once."""

from collections import Counter

import numpy as np
import pytest

from survey_app.options import Options
from survey_app.reading.reader import Reader
from tests.helpers import (
    COUNTS,
    FIRST,
    FOLLOW_UP,
    TALLY,
    A,
    B,
    C,
    D,
    counts,
    filled,
    read,
    reading,
    source,
    workbook_of,
    xlsx,
)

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


def undated(rows):
    return [row[1:] for row in [HEAD, *rows]]


def with_slashes(rows):
    return [HEAD, *([f"{date[8:]}/05/2025", *rest] for date, *rest in rows)]


@pytest.mark.parametrize(
    "files",
    [
        pytest.param([[HEAD, *ONE], with_slashes(ONE + TWO + THREE)], id="another form of date"),
        pytest.param([[HEAD, *ONE], [[*row, "AB"] for row in [HEAD, *ONE, *TWO, *THREE]]], id="a further column"),
        pytest.param([[HEAD, *ONE], [HEAD, *ONE, *TWO], [HEAD, *TWO, *THREE]], id="exports that overlap"),
        pytest.param([undated(ONE), undated(TWO + THREE + ONE)], id="undated, with the newest on top"),
        pytest.param([undated(ONE), undated(sorted(ONE + TWO + THREE, key=lambda row: row[1]))], id="undated, sorted"),
        pytest.param([[HEAD, [ONE[0][0], "Typo", 9], *ONE[1:]], [HEAD, *ONE, *TWO, *THREE]], id="a typo mended"),
        pytest.param([undated(ONE[:9] + ONE[10:]), undated(ONE + TWO + THREE)], id="a forgotten row put in"),
        pytest.param([undated(ONE[:10] + ONE[9:]), undated(ONE + TWO + THREE)], id="a doubled row taken out"),
    ],
)
def test_a_log_is_known_again_after_ordinary_edits_and_its_corrections_count(files):
    assert counts(read(*files)) == counts(read([HEAD, *ONE], [HEAD, *TWO, *THREE]))


@pytest.mark.parametrize("labels", [["2025-05-13", "2025-05-14", "2025-05-15"], ["Visit 1", "Visit 2", "Visit 3"]])
def test_a_matrix_that_grows_by_a_column(labels):
    rows = [["Species", *labels], *([name, i % 4, i * i % 5, i % 3] for i, name in enumerate(NAMES))]
    survey = read([row[:3] for row in rows[:-2]], [rows[0], *rows[1:-2], *([row[0], 0, 0, 1] for row in rows[-2:])])
    assert sizes(survey) == (sum(row[1] + row[2] for row in rows[1:-2]), sum(row[3] for row in rows[1:-2]) + 2)
    assert survey.all_units.size == 3


def test_lists_of_two_sites_that_nearly_agree_are_two_lists():
    assert sizes(read(log(NAMES[:12]), log([*NAMES[:11], NAMES[12]]), pool=True)) == (24, 0)
    assert sizes(read(log(NAMES[:8]), log(NAMES[:12]), pool=True)) == (20, 0)
    assert len(read([HEAD, *ONE], [HEAD, *ONE], by="file").groups) == 2


@pytest.mark.parametrize("wrong", [ONE[:9] + ONE[10:], ONE[:10] + ONE[9:]], ids=["a row too few", "a row too many"])
def test_the_copy_that_is_named_after_another_is_the_corrected_one(wrong):
    files = {"day1.csv": wrong, "day1 corrected.csv": ONE, "day2.csv": TWO}
    for names in (list(files), list(files)[::-1]):
        survey = Reader([source([HEAD, *files[name]], name) for name in names]).read(Options()).survey
        assert sizes(survey) == (total(ONE), total(TWO))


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


def typed_in(workbook, rows, dated=True):
    return filled(workbook, [(None, name, count, date if dated else None) for date, name, count in rows])


def test_a_log_that_grew_after_a_workbook_was_made_from_it():
    files = [HEAD, *ONE], [HEAD, *ONE, *TWO[:3]]
    assert sizes(read(*files, workbook_of(*files), [HEAD, *ONE, *TWO, *THREE])) == (total(ONE), total(TWO, THREE))


@pytest.mark.parametrize("dated", [True, False])
def test_two_copies_of_a_workbook_that_went_their_own_ways_both_count(dated):
    start = workbook_of([HEAD, *ONE] if dated else undated(ONE))
    assert sizes(read(typed_in(start, TWO, dated), typed_in(start, THREE, dated))) == (total(ONE), total(TWO, THREE))


def test_the_later_workbook_counts_even_if_a_correction_left_it_fewer_sightings():
    start = workbook_of([HEAD, *ONE])
    older, newer = typed_in(start, [[*TWO[0][:2], 500], *TWO[1:]]), typed_in(start, TWO + THREE[:8])
    assert sizes(read(older, newer)) == (total(ONE), total(TWO, THREE[:8]))


def test_a_workbook_serves_under_the_filter_and_the_groups_that_it_was_made_with():
    rows = [[*HEAD, "Distance"], *([*row, "far" if i % 3 else "near"] for i, row in enumerate(ONE))]
    choices = {"exclude": "Distance=far", "by": "Distance"}
    assert sizes(read(rows, typed_in(workbook_of(rows, **choices), TWO), **choices)) == (total(ONE[::3]), total(TWO))
