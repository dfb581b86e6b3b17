"""Several files for each phase, on the command line and in Python."""

import json
import shlex

import pandas as pd
import pytest

from survey_app import SurveyError, make_report, read_survey, two_phase
from survey_app.cli import main
from tests.helpers import COUNTS, FIRST, FOLLOW_UP, M4, TALLY, A, B, C, D, counts, notices, read, text, xlsx

DAYS = {"a.csv": FIRST[:4], "b.csv": FIRST[4:], "c.csv": FOLLOW_UP[:3], "d.csv": FOLLOW_UP[3:]}
BY_PHASE = ["a.csv", "b.csv", "--follow-up", "c.csv", "--follow-up", "d.csv"]


def log(species):
    return [["Species"], *zip(species)]


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name, species in DAYS.items():
        (tmp_path / name).write_bytes(text(log(species)))
    return tmp_path


@pytest.fixture
def run(capsys):
    def run(*words):
        assert main(["report", *words, "--format", "json"]) == 0
        return json.loads(capsys.readouterr().out)

    return run


def sizes(found):
    return found["results"][0]["n"], found["results"][0]["m"]


def test_each_phase_takes_several_files_and_the_command_repeats_it(run):
    found = run(*BY_PHASE)
    assert (sizes(found), found["results"][0]["m4"]) == ((6, 8), pytest.approx(M4))
    assert shlex.split(found["command"])[2:] == BY_PHASE


def test_three_files_that_show_no_order_are_pooled(run):
    assert sizes(run("a.csv", "b.csv", "c.csv")) == (9, 0)


@pytest.mark.parametrize("command", ["plan", "template", "explain"])
def test_the_other_commands_take_it(command):
    assert main([command, *BY_PHASE]) == 0


def test_a_follow_up_needs_a_first_sample_and_is_never_overwritten(capsys):
    assert main(["plan", "--follow-up", "c.csv"]) == 2
    assert "needs its first sample" in capsys.readouterr().err
    assert main(["report", *BY_PHASE, "--format", "json", "-o", "d.csv"]) == 2


def test_python_takes_a_list_for_either_phase():
    assert counts(read_survey(["a.csv", "b.csv"], ["c.csv", "d.csv"])) == COUNTS
    assert counts(read_survey(["a.csv", "b.csv"], pd.DataFrame({"Species": FOLLOW_UP}))) == COUNTS
    assert make_report(["a.csv", "b.csv"], ("c.csv", "d.csv")).to_dict()["results"][0]["m4"] == pytest.approx(M4)
    assert read_survey(["a.csv", "b.csv"], "c.csv", pool=True).first.size == 9


def test_files_with_one_name_go_by_their_paths(run, folder):
    for day, species in (("mon", FIRST), ("tue", FOLLOW_UP)):
        (folder / day).mkdir()
        (folder / day / "log.csv").write_bytes(text(log(species)))
    found = run("mon/log.csv", "--follow-up", "tue/log.csv")
    assert (sizes(found), found["command"]) == ((6, 8), "survey-app report mon/log.csv --follow-up tue/log.csv")
    groups = ["mon/log.csv", "tue/log.csv"]
    assert [result["group"] for result in run(*groups, "--by", "file")["results"]] == groups
    assert list(read_survey(groups, by="file").groups) == groups


def test_a_later_day_need_not_have_the_columns_chosen_for_the_first(folder):
    (folder / "tally.csv").write_bytes(text([["Species", "May", "June"], *TALLY[1:]]))
    survey = read_survey("tally.csv", ["c.csv"], first_column="May", follow_up_column="June")
    assert counts(survey) == {A: (3, 4), B: (2, 3), C: (1, 1), D: (0, 3)}


def test_tallies_show_a_follow_up_that_went_on_after_the_day_that_completed_it():
    first, some, rest = {A: 3, B: 2}, {A: 4, D: 2}, {B: 1, D: 3}
    assert two_phase(read_survey(first, [some, rest])).m4_star is not None
    assert read_survey(first, [some, rest, {A: 2, C: 5}]).ran_on


def test_saved_choices_keep_the_parts(run):
    assert main(["report", *BY_PHASE[:4], "--format", "choices", "-o", "saved.json"]) == 0
    sizes_under = {
        ("c.csv", "a.csv", "b.csv"): (6, 3),
        ("a.csv", "b.csv", "c.csv", "d.csv"): (6, 8),
        ("a.csv", "b.csv", "d.csv"): (6, 5),
    }
    for files, expected in sizes_under.items():
        survey = read_survey(list(files), choices="saved.json")
        assert (survey.first.size, survey.follow_up.size) == expected
    assert read_survey("a.csv", ["b.csv", "c.csv"], choices="saved.json").first.size == 4
    assert "That file was not given" in notices(read_survey("a.csv", choices="saved.json"), "choice_unfit")


def test_a_quiet_day_is_read_by_the_columns_of_a_busy_one():
    header = ["Voucher", "Taken by", "Caught"]
    busy = [header, *([name, "AB", 1 + i * i % 7 * (i % 3 == 0)] for i, name in enumerate(FIRST * 7))]
    quiet = [header, ["Tiny brown one", "AB", 3], ["Odd grey one", "CD", 1]]
    assert read(busy, quiet).follow_up.size == 4


@pytest.mark.parametrize("times", [1, 5], ids=["shorter", "longer"])
def test_a_later_file_keeps_to_the_column_that_holds_the_first_ones_names(times):
    codes, trees = ["WREN", "ROBI", "BLUT", "WREN", "JAYS"], ["Salix caprea", "Betula pendula", "Ilex aquifolium"]
    first = [["Species"], *zip(codes * 3)]
    later = [["Bird", "Plant species"], *([code, trees[i % 3]] for i, code in enumerate(codes[1:] * 2 * times))]
    assert set(read(first, later).names) == set(codes)


def test_a_follow_up_sheet_is_sought_in_every_file_and_refused_if_none_has_it():
    book = xlsx(Draft=log([D, D, C]), Checked=log(FOLLOW_UP))
    assert counts(read(log(FIRST), book, follow_up_sheet="checked")) == COUNTS
    with pytest.raises(SurveyError, match=r"no sheet “Final”.*“Checked”"):
        read(log(FIRST), book, follow_up_sheet="Final")


def test_a_header_row_does_not_reach_a_follow_up_that_has_no_such_header_there():
    assert counts(read([["Walk one"], ["Sunny"], *log(FIRST)], log(FOLLOW_UP), header_row=3)) == COUNTS
