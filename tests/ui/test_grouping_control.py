"""Compare opens on groups, and the page, its command and its exports agree on them."""

import json
import shlex

import pytest

from survey_app.cli import main
from survey_app.report.proposals import Mode
from survey_app.report.sections.contents import table_panels
from survey_app.report.sections.groups.comparison import groups_panel, phases_panels
from survey_app.report.writers.exports import EXPORTS
from survey_app.ui.files.file_parts import load_choices
from tests.helpers import source, text
from tests.reading.guess.test_groupings import log
from tests.report.test_study import woods_and_meadows
from tests.ui.test_page import figures, labelled, page

PLOTS = log("Habitat", "Date")


def compare(app):
    app.session_state["session"].memory["tabs"] = "Compare"
    return app.run()


def report_of(app):
    """The report that Compare shows."""
    session = app.session_state["session"]
    return session.with_proposed_groups() or session.report()


def test_a_column_that_cannot_be_used_says_why():
    app = page(log("Habitat", "Country"), "Compare")
    labelled(app.selectbox, "Group by").select("Country (cannot be used)")
    assert "only one value" in compare(app).error[0].value
    assert labelled(app.selectbox, "Group by").value == "Habitat"


def test_opening_compare_changes_no_other_tab_and_no_export():
    app = page(PLOTS, "Species")
    session = app.session_state["session"]
    before = figures(app), app.dataframe[-1].value.to_dict(), EXPORTS["xlsx"].write(session.report())
    assert labelled(compare(app).selectbox, "Group by").value == "Habitat"
    assert [group.group for group in report_of(app).groups] == ["Fen", "Wood"]
    app.session_state["session"].memory["tabs"] = "Species"
    assert (figures(app.run()), app.dataframe[-1].value.to_dict(), EXPORTS["xlsx"].write(session.report())) == before


@pytest.mark.parametrize(
    ("tab", "button"), [("Compare", "Put these groups in the report"), ("Export", "Add the comparison by Habitat")]
)
def test_one_click_adds_the_groups_and_takes_no_table_away(tab, button):
    app = page(PLOTS, tab)
    session = app.session_state["session"]
    before = {panel.key for panel in table_panels(session.report())}
    labelled(app.button, button).click().run()
    assert session.report().command == "survey-app report survey --by Habitat"
    assert {panel.key for panel in table_panels(session.report())} > before


def test_the_groups_can_have_their_own_n_and_the_command_agrees(tmp_path, monkeypatch, capsys):
    app = page(PLOTS, by="Habitat", spread_units=2)
    app.session_state["session"].memory["compare-part"] = "M3 and M4"
    labelled(compare(app).number_input, "n in each group").set_value(1).run()
    report = report_of(app)
    assert [result.estimates.n for result in (report.whole, *report.groups)] == [2, 1, 1]
    assert "first sample was 1 visit, from the middle" in phases_panels(report)[0].note
    monkeypatch.chdir(tmp_path)
    (tmp_path / "survey").write_bytes(text(PLOTS))
    assert main([*shlex.split(report.command)[1:], "--format", "json"]) == 0
    assert json.loads(capsys.readouterr().out)["results"] == json.loads(EXPORTS["json"].write(report))["results"]


def test_the_users_n_holds_for_every_group_and_one_too_small_keeps_its_species():
    app = page(PLOTS)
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


def test_saved_choices_restore_the_groups_and_their_size():
    saved = EXPORTS["choices"].write(report_of(page(PLOTS, by="Habitat", spread_units=2, group_first=1)))
    app = page(PLOTS)
    load_choices(app.session_state["session"], source(saved, "choices.json"))
    assert figures(app.run())
    assert report_of(app).command == "survey-app report survey --spread-units 2 --group-first 1 --by Habitat"
    labelled(app.selectbox, "First sample").set_value(Mode.NO_PHASES).run()
    assert figures(app)
    assert report_of(app).options.group_first is None


def test_the_replicates_can_be_changed_beside_the_groups():
    app = compare(page(woods_and_meadows()))
    assert "rests on 3 sites in Meadow" in app.info[0].value
    labelled(app.selectbox, "Replicates").select("Each visit").run()
    assert "rests on 6 visits in Meadow" in app.info[0].value
    assert "--replicate none" in report_of(app).command
