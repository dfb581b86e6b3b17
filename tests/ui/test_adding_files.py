"""Files that come and go on the page, and changes of their parts."""

import json
import shlex
from collections import Counter
from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest

from survey_app import make_report
from survey_app.cli import main
from survey_app.model.survey import SurveyError
from survey_app.reading.choices.file import saved_choices
from survey_app.report.writers.as_json import report_json
from survey_app.ui.elements import plain
from survey_app.ui.files.file_list import NO_PHASES
from survey_app.ui.files.file_parts import Part, add, load_choices, new_session, parts, remove, set_part
from tests.helpers import COUNTS, FIRST, FOLLOW_UP, LOG, TALLY, A, B, C, D, counts, filled, source, workbook_of, xlsx
from tests.ui.test_page import figures, labelled, page, words

FIRST_PART, LATER, WHOLE = Part.FIRST, Part.FOLLOW_UP, Part.WHOLE
PLOTS = [["Plot", A, B, C], *([f"P{i}", 1 + i, i % 2 * 2, int(i == 5)] for i in range(12))]
BUDGET = [["Item", "Supplier", "Units"], ["Nets", "Acme", 4], ["Fuel", "Garage", 30], ["Jars", "Acme", 12]]
NAMES = [f"Carex {letter}ensis" for letter in "abcdefghijklmnopqrst"]


def log(name, species):
    return source([["Species"], *zip(species)], name)


def survey(session):
    return session.report().whole.survey


def two_days():
    return new_session([log("day1.csv", FIRST), log("day2.csv", FOLLOW_UP[:5])])


def on_page(session):
    app = page()
    app.session_state["session"] = session
    return app.run()


def file_menu(app, name):
    return next(menu for menu in app.menu_button if menu.label.startswith(plain(name)))


def fieldwork(rng, kind):
    """Five days' files, each with the days that it holds, and each day's sightings."""
    shares = 0.75 ** np.arange(len(NAMES))
    days = []
    for number in range(5):
        seen = rng.choice(NAMES, rng.integers(22, 30), p=shares / shares.sum())
        days.append([[f"2025-05-{13 + number}", str(name), int(rng.geometric(0.6))] for name in seen])
    names = {
        "dated": [f"{word}.csv" for word in rng.permutation(["ash", "elm", "fir", "oak", "yew"])],
        "undated": [f"day{number}.csv" for number in (1, 2, 3, 10, 11)],
    }.get(kind, ["data.csv"] * 5)
    files = []
    for number, name in enumerate(names):
        held = range(number + 1) if kind == "growing" else [number]
        rows = [["Date", "Species", "Count"], *(row for day in held for row in days[day])]
        files.append((source([row[kind == "undated" :] for row in rows], name), set(held)))
    if kind == "workbook":
        typed = [(None, name, count, date) for date, name, count in days[2]]
        files[2] = source(filled(workbook_of(files[0][0].data, files[1][0].data), typed), "field.xlsx"), {0, 1, 2}
    return files, days


def exact_m4(first, later):
    r, s = Counter(), Counter()
    for totals, rows in ((r, first), (s, later)):
        for _, name, count in rows:
            totals[name] += count
    n, m = r.total(), s.total()
    return len(r) + sum(Fraction(m + 1, s[name] + 1) - Fraction(n + 1, r[name] + 1) for name in r) / n


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("kind", ["dated", "undated", "one name", "growing", "workbook"])
def test_any_history_gives_the_answer_of_its_files_uploaded_together(kind, seed, tmp_path, monkeypatch, capsys):
    rng = np.random.default_rng([seed, len(kind)])
    files, days = fieldwork(rng, kind)
    holds = {file.data: held for file, held in files}
    session = new_session([files[rng.integers(len(files))][0]])
    for step in range(8):
        present = [file.data for file in session.sources]
        absent = [file for file, _ in files if file.data not in present]
        act = rng.choice(["add", "add", "remove", "replace", "undo"])
        if not absent or (act == "remove" and len(present) > 1):
            remove(session, rng.choice(session.names))
        elif act == "undo":
            session.undo()
        else:
            older = rng.choice(session.names)
            add(session, [absent[rng.integers(len(absent))]])
            if act == "replace" and kind not in ("undated", "workbook"):  # there, a file's name says what it holds
                remove(session, older)
        present = [file.data for file in session.sources]
        together = [files[i][0] for i in rng.permutation(len(files)) if files[i][0].data in present]
        found = session.report().whole
        assert figures_of(found) == figures_of(new_session(together).report().whole), step

        earliest = min((holds[data] for data in present), key=lambda held: (min(held), len(held)))
        first = {0} if kind == "workbook" and 0 in earliest else earliest
        later = set().union(*(holds[data] for data in present)) - first
        if later:
            rows = ([row for day in phase for row in days[day]] for phase in (first, later))
            assert found.estimates.m4 == pytest.approx(float(exact_m4(*rows)), rel=1e-12), step

    # The command and Python are given the files in the order of the fieldwork, and no flag.
    monkeypatch.chdir(tmp_path)
    paths = []
    for number, (file, _) in enumerate(files):
        if file.data in present:
            paths.append(Path(str(number), file.name) if file.name == "data.csv" else Path(file.name))
            paths[-1].parent.mkdir(exist_ok=True)
            paths[-1].write_bytes(file.data)
    assert main(["report", *map(str, paths), "--format", "json"]) == 0
    shown = json.loads(report_json(session.report()))["results"]
    assert json.loads(capsys.readouterr().out)["results"] == make_report(paths).to_dict()["results"] == shown


def figures_of(result):
    estimates = result.estimates
    return counts(result.survey), estimates.m4, estimates.m4_star, estimates.m2, result.best.range


def test_a_third_day_extends_the_follow_up():
    session = two_days()
    add(session, [log("day3.csv", FOLLOW_UP[5:])])
    assert counts(survey(session)) == COUNTS
    assert session.note.text == "Added day3.csv (follow-up). n is still 6."
    assert session.report().command == "survey-app report day1.csv --follow-up day2.csv --follow-up day3.csv"


def test_a_split_that_the_page_proposed_leaves_no_trace_when_a_day_is_added():
    session = new_session([source(PLOTS, "day1.csv")])
    assert on_page(session).metric[2].label == "M3 of a trial split"
    whole = dict(survey(session).pooled)
    add(session, [log("day2.csv", FOLLOW_UP * 5)])
    assert (dict(survey(session).first), session.report().whole.estimates.m) == (whole, 40)


def test_phases_of_presence_count_units_unless_the_user_says_otherwise():
    days = [[PLOTS[0], *([f"P{i}", 1, i % step // 2, i % 2] for i in range(size))] for size, step in ((5, 3), (7, 4))]
    session = new_session([source(rows, f"day{number}.csv") for number, rows in enumerate(days, 1)])
    assert (session.report().whole.estimates.n, session.report().whole.noun) == (5, "plot")
    labelled(on_page(session).radio, "Count in").set_value(False).run()
    assert session.report().whole.estimates.n == 8


def test_files_that_are_one_survey_get_no_m4_until_one_is_named_the_first_sample():
    session = new_session([log("day1.csv", FIRST * 4), log("day2.csv", FOLLOW_UP * 5)])
    app = labelled(on_page(session).button, NO_PHASES).click().run()
    add(session, [log("day3.csv", [C, D])])
    assert [metric.label for metric in app.run().metric if "M4" in metric.label] == []
    assert list(parts(session).values()) == [WHOLE] * 3
    file_menu(app, "day1.csv").click("First sample").run()
    assert (survey(session).first.size, survey(session).follow_up.size) == (24, 42)


def test_a_first_sample_that_the_user_named_stays_whatever_the_next_file_is_called():
    session = new_session([log("wood.csv", FIRST)])
    session.choose(first_files=("wood.csv",))
    add(session, [log("again.csv", FOLLOW_UP)])
    assert counts(survey(session)) == COUNTS


def test_a_change_of_the_first_sample_is_pointed_out():
    session = two_days()
    add(session, [log("day0.csv", [C, D])])
    assert (session.note.doubt, "now has n = 2" in session.note.text) == (True, True)


@pytest.mark.parametrize("split", [{"first_units": 3}, {"start_with": ("P1", "P5")}])
def test_the_users_split_by_units_keeps_its_units_as_days_come_and_go(split):
    session = new_session([source(PLOTS, "day1.csv")])
    session.choose(**split)
    before = survey(session)
    for day in (2, 3):
        add(session, [source([PLOTS[0], *([f"P{i}", day, i, 0] for i in range(6))], f"day{day}.csv")])
        assert (survey(session).first_units, dict(survey(session).first)) == (before.first_units, dict(before.first))
    remove(session, "day2.csv")
    remove(session, "day3.csv")
    assert counts(survey(session)) == counts(before)


@pytest.mark.parametrize(
    "content",
    [TALLY, LOG, xlsx(**{"First sample": [["Species"], *zip(FIRST)], "Follow-up": [["Species"], *zip(FOLLOW_UP)]})],
    ids=["tally", "phase column", "two sheets"],
)
def test_a_day_extends_the_follow_up_of_a_file_with_both_phases(content):
    session = new_session([source(content, "so far")])
    add(session, [log("day3.csv", [C, D, C])])
    assert counts(survey(session)) == COUNTS | {C: (1, 3), D: (0, 3)}
    assert list(parts(session).values()) == [Part.BOTH_PHASES, LATER]


def test_corrections_stay_with_their_file_and_other_choices_reach_the_new_one():
    def sheet(*rows):
        return xlsx([["Species", "Count", "Site"], *rows])

    session = new_session([source(sheet([A, "l", "x"], [B, 9, "x"], ["Typo", 2, "x"], [D, 1, "y"]), "day1.xlsx")])
    session.choose(set_cell=("B2=3",), skip_row=("3",), rename=(("Typo", C),), exclude=("Site=y",))
    add(session, [source(sheet([A, 7, "x"], [B, 4, "x"], ["Typo", 5, "x"], [D, 2, "y"]), "day2.xlsx")])
    assert counts(survey(session)) == {A: (3, 7), B: (0, 4), C: (2, 5)}
    remove(session, "day1.xlsx")
    assert counts(survey(session)) == {A: (7, 0), B: (4, 0), C: (5, 0)}


def test_a_block_of_cells_does_not_cut_a_later_day_short():
    session = new_session([log("day1.csv", [*FIRST, D, D])])
    session.choose(cells="A1:A7")
    add(session, [log("day2.csv", FOLLOW_UP)])
    assert counts(survey(session)) == COUNTS


def test_files_compared_as_sites_gain_a_site():
    session = new_session([log(f"{site}.csv", FIRST[i:]) for i, site in enumerate(("fen", "heath", "wood"))])
    session.choose(by=("file",))
    add(session, [log("moor.csv", FOLLOW_UP)])
    assert len(session.report().groups) == 4


def test_undoing_all_choices_does_not_count_a_growing_log_twice():
    session = new_session([log("log.csv", FIRST)])
    session.choose(set_cell=(f"A2={B}",))
    add(session, [log("log.csv", FIRST + FOLLOW_UP[:3])])
    add(session, [log("log.csv", FIRST + FOLLOW_UP)])
    assert counts(survey(session)) == COUNTS | {A: (2, 3), B: (3, 2)}
    assert parts(session) == {"log.csv": FIRST_PART, "log (3).csv": LATER, "log (2).csv": Part.HELD}
    session.memory["reading-open"] = True
    labelled(on_page(session).button, "Undo all my choices").click().run()
    assert counts(survey(session)) == COUNTS


def test_a_file_of_the_same_name_is_the_latest_day_even_after_the_first_was_removed():
    session = new_session([log("data.csv", [D, D]), log("data.csv", FIRST)])
    remove(session, "data.csv")
    add(session, [log("data.csv", FOLLOW_UP)])
    assert counts(survey(session)) == COUNTS


@pytest.mark.parametrize(
    "content", [b"", xlsx(TALLY)[:900], b"Species\n", BUDGET], ids=["empty", "damaged", "no rows", "no species"]
)
def test_a_file_that_cannot_be_read_is_not_called_added_and_leaves_the_report(content):
    session = new_session([source(TALLY, "tally.csv")])
    add(session, [source(content, "day2.xlsx")])
    app = on_page(session)
    assert [metric.value for metric in app.metric][:2] == ["3", "3.36"]
    assert ("Not counted: day2.xlsx" in words(app), "Added" in words(app)) == (True, False)
    assert shlex.split(session.report().command)[2:] == ["tally.csv"]
    assert figures(file_menu(app, "day2.xlsx").click("Remove this file").run())


def test_the_only_first_sample_changes_places_with_the_follow_up():
    session = two_days()
    set_part(session, "day1.csv", LATER)
    assert (survey(session).first.size, survey(session).follow_up.size) == (5, 6)


def test_saved_choices_restore_the_parts_and_a_later_day_joins_the_follow_up():
    days = [log(f"day{i + 1}.csv", FOLLOW_UP[i:] + NAMES[i : i + 1]) for i in range(5)]
    session = new_session(days[:3])
    set_part(session, "day2.csv", FIRST_PART)
    later = new_session(days[:4])
    load_choices(later, source(saved_choices(session.report().reading), "choices.json"))
    add(later, days[4:])
    assert list(parts(later).values()) == [FIRST_PART, FIRST_PART, LATER, LATER, LATER]


def test_saved_choices_are_no_day():
    session, other = two_days(), two_days()
    with pytest.raises(SurveyError, match="holds no saved choices"):
        add(session, [source("{}", "choices.json")])
    other.choose(seed=4)
    add(session, [source(saved_choices(other.report().reading), "choices.json")])
    assert (session.names, session.options.seed) == (["day1.csv", "day2.csv"], 4)


def test_undo_brings_back_a_removed_file_and_names_stay_text():
    session = new_session([log("*x* :red[y] 1", FIRST), log("*x* :red[y] 2", FOLLOW_UP)])
    remove(session, "*x* :red[y] 2")
    app = on_page(session)
    assert "Removed *x* :\u2060red[y] 2" in words(app)
    labelled(app.button, "Undo").click().run()
    assert figures(app)[:2] == ["3", "3.36"]
