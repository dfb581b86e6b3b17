"""Compare opens on groups, and the page, its command and its exports agree on them."""

import json
import shlex

import pytest

from survey_app.cli import main
from survey_app.report.sections.groups.comparison import groups_panel, phases_panels
from survey_app.report.split_choice import Mode
from survey_app.report.writers.exports import EXPORTS
from tests.helpers import source, text
from tests.reading.groupings.test_ranking import log
from tests.report.test_study import woods_and_meadows
from tests.ui.test_page import figures, labelled, page

PLOTS = log("Habitat", "Date")


def compare(app):
    app.session_state["tabs-0"] = "Compare"
    return app.run()


def report_of(app):
    return app.session_state["session"].report()


def test_opening_compare_makes_groups_and_leaves_the_top_alone():
    app = page(PLOTS)
    before = figures(app), len(app.button)
    assert report_of(app).groups == []
    assert labelled(compare(app).selectbox, "Group by").value == "Habitat"
    assert [group.group for group in report_of(app).groups] == ["Fen", "Wood"]
    app.session_state["tabs-0"] = "Contributions"
    assert (figures(app.run()), len(app.button)) == before
    assert "Answer at the top for" not in [box.label for box in app.selectbox]


def test_each_group_starts_from_a_size_that_suits_it_and_the_command_agrees(tmp_path, monkeypatch, capsys):
    report = report_of(compare(page(PLOTS)))
    assert [result.estimates.n for result in (report.whole, *report.groups)] == [2, 1, 1]
    assert "first sample was its middle " in phases_panels(report)[0].note
    monkeypatch.chdir(tmp_path)
    (tmp_path / "survey").write_bytes(text(PLOTS))
    assert main([*shlex.split(report.command)[1:], "--format", "json"]) == 0
    assert json.loads(capsys.readouterr().out)["results"] == json.loads(EXPORTS["json"].write(report))["results"]


def test_the_users_n_holds_for_every_group_and_one_too_small_keeps_its_species():
    app = page(PLOTS, "Compare")
    labelled(app.number_input, "n").set_value(3).run()
    assert [result.estimates.n for result in report_of(app).groups] == [3, 3]
    labelled(app.number_input, "n").set_value(6).run()
    for group in report_of(app).groups:
        assert (group.estimates.m4, group.estimates.observed, group.basis().size > 0) == (None, 4, True)
        assert group.best is not None
    panel = groups_panel(report_of(app))
    assert panel.table[["Species seen", "Best estimate", "Shannon"]].notna().all(axis=None)
    assert "There is no M4 for the groups" in panel.note


def test_a_second_column_and_no_groups():
    app = page(PLOTS, "Compare")
    labelled(app.selectbox, "And by").select("year").run()
    assert [group.group for group in report_of(app).groups] == ["Fen, 2024", "Fen, 2025", "Wood, 2024", "Wood, 2025"]
    labelled(app.selectbox, "Group by").select("No groups").run()
    assert report_of(compare(app)).groups == []


def test_groups_that_the_user_never_chose_give_way_to_a_filter():
    app = page(PLOTS, "Compare")
    app.session_state["session"].choose(where=("Habitat=Fen",))
    assert labelled(app.run().selectbox, "Group by").value == "year"


@pytest.mark.parametrize("saved_from", ["Compare", "Contributions"])
def test_saved_choices_restore_the_groups_and_their_size(saved_from):
    saved = EXPORTS["choices"].write(report_of(page(PLOTS, saved_from)))
    app = page(PLOTS)
    app.session_state["session"].load_choices(source(saved, "choices.json"))
    assert figures(compare(app))
    assert report_of(app).command == "survey-app report survey --spread-units 2 --group-first 1 --by Habitat"
    labelled(app.selectbox, "Group by").select("year").run()
    assert [group.estimates.n for group in report_of(app).groups] == [1, 1]
    labelled(app.radio, "First sample").set_value(Mode.UNSPLIT).run()
    assert figures(app)
    assert report_of(app).options.group_first is None


def test_the_replicates_can_be_changed_beside_the_groups():
    app = compare(page(woods_and_meadows()))
    assert "rests on 3 sites in Meadow" in app.info[0].value
    labelled(app.selectbox, "Replicates").select("Each visit").run()
    assert "rests on 6 visits in Meadow" in app.info[0].value
    assert "--replicate none" in report_of(app).command
