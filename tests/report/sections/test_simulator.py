import json

import numpy as np
import pandas as pd
import pytest

from survey_app import SurveyError
from survey_app.cli import main
from survey_app.estimators.inputs import as_survey
from survey_app.report.sections.simulator import Scenario, communities_for, describe, effort_panel, simulate
from survey_app.resources import DATA
from tests.ui.test_page import labelled, page, words

VISITS, PLOTS = DATA / "simulated_wetland_visits.csv", DATA / "simulated_meadow_plots.csv"


@pytest.mark.parametrize(
    ("line", "noun", "sizes"),
    [
        (["simulate", VISITS, "--first-units", "6"], "day", [6]),
        (["simulate", PLOTS], "plot", [15]),
        (["plan", PLOTS, "--community", "units"], "plot", [7, 15, 30, 60]),
        (["simulate", VISITS], "sighting", [100]),
    ],
)
def test_the_command_line_simulates_units_for_presence_or_when_asked(capsys, line, noun, sizes):
    assert main([*map(str, line), "--surveys", "20", "--format", "json"]) == 0
    found = json.loads(capsys.readouterr().out)
    assert (found["counted_in"], [row["n"] for row in found["effort"]]) == (noun, sizes)


def test_the_page_simulates_the_plots_of_a_presence_table():
    rows = pd.read_csv(PLOTS, header=None).to_numpy().tolist()
    app = page(rows, "Plan")
    labelled(app.multiselect, "Sizes of first sample (n), in plots").set_value([5])
    labelled(app.button, "Simulate").click()
    said = words(app.run())
    assert "draws whole plots" in said
    assert f"the {len(rows[0]) - 2} species in them" in said


def test_a_long_survey_is_thinned_and_says_so():
    survey = as_survey(pd.DataFrame(np.ones((15_000, 2))))
    assert "from 7,500 of your 15,000" in describe(simulate(Scenario("units", sizes=(3,), surveys=2), survey))


def test_units_are_offered_and_drawn_only_where_there_are_some():
    assert communities_for(as_survey(pd.DataFrame([[3, 1], [0, 2]])))[:3] == ["units", "survey", "trees"]
    assert "units" not in communities_for(as_survey("AAB"))
    with pytest.raises(SurveyError, match="two or more"):
        simulate(Scenario("units"), as_survey("AAB"))
    with pytest.raises(SurveyError, match="their own flocks"):
        Scenario("units", flock=2)


def test_a_follow_up_that_was_cut_off_did_not_finish_within_the_budget(capsys):
    """With two even species and n = 1, a follow-up of 2 finishes three times in four."""
    line = "simulate --community even --richness 2 -n 1 --budget 2 --format json"
    assert main(line.split()) == 0
    (effort,) = json.loads(capsys.readouterr().out)["effort"]
    assert (effort["median_m"] in (1, 2), effort["high_m"]) == (True, None)

    panel = effort_panel(simulate(Scenario(sizes=(400,), surveys=50, budget=500), None))
    assert (panel.table.to_dict("records"), panel.charts) == ([{"n": 400, "Share finished": 0}], [])
    assert panel.note.startswith("Where too few follow-ups finished")
