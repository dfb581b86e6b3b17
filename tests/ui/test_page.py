"""The page under Streamlit's AppTest."""

import datetime as dt
import io
import json
import zipfile
from itertools import zip_longest

import pytest
from streamlit.testing.v1 import AppTest

from survey_app.options import Options
from survey_app.report.proposals import Mode
from survey_app.report.writers.exports import EXPORTS
from survey_app.resources import ENTRY_SCRIPT
from survey_app.ui.elements import plain
from survey_app.ui.files.start import EXAMPLES
from survey_app.ui.session.state import Session
from tests.helpers import FIRST, FOLLOW_UP, LOG, TALLY, A, B, source, xlsx
from tests.report.sections.test_answer import FLOCKS, PLOTS, SEASONS, TABLE, WORKED
from tests.report.writers.test_exports import AWKWARD

TABS = ["Contributions", "Species", "Diversity", "Compare", "Plan", "Data", "Export"]
GROUPS = ["Table", "Counts and dates", "Filters"]
DATED = [
    ["Site", "Date", "Species"],
    *(["xy"[i % 2], f"2025-05-{10 + i}", name] for i, name in enumerate(FIRST + FOLLOW_UP)),
]


def page(content=None, tab=None, controls=None, **options):
    app = AppTest.from_file(str(ENTRY_SCRIPT), default_timeout=120)
    if content is not None:
        app.session_state["session"] = Session(
            [source(content)],
            options=Options(**options),
            memory={"reading-open": bool(controls), "controls": controls},
        )
    if tab:
        app.session_state["session"].memory["tabs"] = tab
    return app.run()


def figures(app):
    assert not app.exception
    assert [error.value for error in app.error] == []
    return [metric.value for metric in app.metric]


def figure(app, label):
    return next(metric.value for metric in app.metric if metric.label.startswith(label))


def words(app):
    elements = [*app.markdown, *app.caption, *app.warning, *app.error]
    return " ".join(element.value for element in elements).replace("\\", "")


def labelled(widgets, label):
    return next(widget for widget in widgets if widget.label == label)


def use_sheet(app, use):
    return labelled(app.menu_button, "Use of this sheet").click(use).run()


@pytest.mark.parametrize(
    ("rows", "options", "expected", "sentence"),
    [
        (LOG, {}, ["3", "3.36", "4"], "is 3.85 here. It is too noisy for one site"),
        (TALLY, {}, ["3", "3.36", "4"], "It assumes that the follow-up stopped"),
        (TALLY, {"stopping": "fixed"}, ["3", "3.36", "4"], "a follow-up of fixed size"),
        ([*TALLY[:3], ["Turdus merula", 1, 2]], {}, ["3", "2.96", "3"], "did not end at the last re-sighting"),
        (LOG[:-1], {}, ["3", "3.85", "4"], "not been seen again: Turdus merula"),
        (LOG[:7], {}, ["3"], "M4 needs a follow-up"),
        (LOG, {"no_phases": True}, ["4"], "This is one survey, so it has no M3 or M4"),
    ],
)
def test_each_status(rows, options, expected, sentence):
    app = page(rows, **options)
    assert figures(app)[: len(expected)] == expected
    assert sentence in words(app)


def test_a_group_that_is_too_small():
    app = page([*DATED, ["z", "2025-06-01", A]], "Compare", by="Site", first=2)
    labelled(app.segmented_control, "Show").set_value("M3 and M4")
    app.session_state["session"].memory["tabs"] = "Compare"
    assert "too small" in app.run().dataframe[-1].value.set_index("Group").loc["z", "Status"].lower()


@pytest.mark.parametrize("name", EXAMPLES)
def test_each_example_loads_in_one_click_and_says_that_it_is_simulated(name):
    app = labelled(page().button, name).click().run()
    assert float(figures(app)[1]) > 10
    assert "Simulated data" in words(app)


@pytest.mark.parametrize("case", AWKWARD)
def test_every_tab_opens_for_awkward_surveys(case, open_folds):
    rows, options = AWKWARD[case]
    options = {key: value for key, value in options.items() if key != "first"}
    for tab, controls in zip_longest(TABS, GROUPS):
        assert len(figures(page(rows, tab, controls, **options))) in (1, 3, 4)


def test_only_the_open_tab_computes():
    app = page(LOG)
    assert "prediction_fit" not in vars(app.session_state["session"].report().whole)
    assert "prediction_fit" in vars(page(LOG, "Diversity").session_state["session"].report().whole)


def test_a_log_with_no_phases_is_split_by_size_or_date_and_undo_takes_each_step_back():
    app = page(DATED)
    assert labelled(app.number_input, "n").value == 3
    assert figures(labelled(app.number_input, "n").set_value(6).run())[1] == "3.36"
    assert figure(labelled(app.number_input, "n").set_value(1).run(), "M3") == "1"
    labelled(app.selectbox, "First sample").set_value(Mode.DATE).run()
    assert figures(app.date_input[0].set_value(dt.date(2025, 5, 16)).run())[1] == "3.36"
    sizes = []
    for _ in range(4):
        labelled(app.button, "Undo").click().run()
        sizes.append(app.session_state["session"].options.first)
    assert sizes == [None, 1, 6, None]


def test_a_proposed_split_is_in_no_export_until_the_user_asks_for_it():
    app = page(PLOTS, "Export")
    session = app.session_state["session"]
    assert figure(app, "M4 of a trial split")
    assert b"M4" not in zipfile.ZipFile(io.BytesIO(EXPORTS["docx"].write(session.report()))).read("word/document.xml")
    assert json.loads(EXPORTS["choices"].write(session.report()))["choices"] == {}
    labelled(app.button, "Add M3 and M4 of the trial split").click().run()
    assert session.report().command.endswith("--spread-units 10")


@pytest.mark.parametrize(("rows", "noun"), [(DATED, "sightings"), (PLOTS, "plots")])
def test_a_first_sample_alone_gets_its_forecast_at_once(rows, noun):
    rows = rows if noun == "sightings" else [rows[0], *([row[0], *(min(n, 1) for n in row[1:])] for row in rows[1:])]
    app = page(rows, "Plan")
    assert f"more {noun}, and a 90% chance" in words(app)
    assert ("Field workbook" in [button.label for button in app.button]) == (noun == "sightings")


def test_a_split_that_the_survey_cannot_give_stays_in_reach():
    app = page(DATED, first=50)
    assert "too few for a first sample of 50" in words(app)
    assert figures(labelled(app.number_input, "n").set_value(6).run())[1] == "3.36"


@pytest.mark.parametrize(
    ("rows", "command"),
    [
        (DATED, "--first 3"),
        (PLOTS, "--spread-units 10"),
        (SEASONS, "--spread-units 10"),
        (FLOCKS, "--first 100"),
        (WORKED, "survey"),
    ],
)
def test_where_a_survey_starts(rows, command):
    session = page(rows).session_state["session"]
    assert session.report().command == "survey-app report survey"
    assert (session.with_proposed_split() or session.report()).command.endswith(command)


def test_the_user_picks_the_units_that_come_first():
    app = labelled(page(PLOTS).selectbox, "First sample").set_value(Mode.PICKED).run()
    labelled(app.multiselect, "The plots that come first").set_value(["P7", "P30"]).run()
    assert figure(app, "M3") == str(TABLE.iloc[[7, 30]].any().sum())


def test_the_first_n_units_are_one_click_from_the_spread_ones():
    app = page(PLOTS)
    assert figure(app, "M3") == str(TABLE[2::4].any().sum())
    assert figure(labelled(app.selectbox, "First sample").set_value(Mode.UNITS).run(), "M3") == str(
        TABLE[:10].any().sum()
    )


def test_the_size_of_the_place_can_be_given_and_mended_when_it_is_too_small():
    app = page(PLOTS, extent=12)
    assert "has 40 plots, so the place cannot hold only 12" in words(app)
    labelled(app.number_input, "Sample units in the place").set_value(40).run()
    assert figure(app, "Best estimate") == figure(app, "Species seen") == "63"
    labelled(app.number_input, "Plots in the place").set_value(None).run()
    assert int(figure(app, "Best estimate")) > 63


def test_named_phases_are_one_click_from_units():
    assert figures(labelled(page(WORKED).radio, "Count in").set_value(True).run())[:2] == ["3", "3.14"]


def test_a_bad_file_gets_one_message_and_keeps_the_upload_and_the_choices():
    app = page(TALLY, stopping="fixed", header_row=9)
    assert [error.value.replace("\\", "") for error in app.error] == [
        "survey: row 9 is empty. Choose another header row (Your data › Table › Header row)."
    ]
    labelled(app.number_input, "Header row").set_value(1).run()
    assert figures(app)[0] == "3"
    assert app.session_state["session"].options.stopping == "fixed"


def test_the_page_asks_for_the_order_of_dates():
    app = page([["Date", "Species"], ["02/03/2025", A], ["01/04/2025", B], ["05/05/2025", A]], controls=GROUPS[1])
    assert "Does the day or the month come first?" in words(app)
    assert figure(labelled(app.selectbox, "Dates such as 03/07").select("Day first").run(), "M3") == "1"


def test_sheets_and_filters():
    app = page(xlsx(May=DATED, June=TALLY), controls="Filters")
    assert "Which sheet holds the survey" in words(app)  # their totals agree, but only June has phases
    labelled(app.button, "It looks right: show the answer").click().run()
    assert figures(app)[1] == "3.36"
    app.session_state["session"].memory["reading-open"] = True
    labelled(app.run().selectbox, "Sheet").select("May").run()
    use_sheet(app, "Count it instead")
    labelled(app.multiselect, "Keep only these of Site").select("y").run()
    assert app.session_state["session"].report().command == "survey-app report survey --sheet May --where Site=y"


def test_the_simulator_runs_with_no_upload():
    app = AppTest.from_file(str(ENTRY_SCRIPT), default_timeout=120)
    app.session_state["session"] = Session(memory={"start": "Plan a survey"})
    labelled(app.run().button, "Simulate").click()
    assert "lose to the best simpler estimator" in words(app.run())


def test_markdown_in_users_text_is_escaped():
    assert (
        plain("![x](http://a.b) :red[y] $z$ (--flag)")
        == "\\!\\[x\\]\\(http\\:\u2060\\/\\/a\\.b\\) \\:\u2060red\\[y\\] \\$z\\$"
    )


def test_the_species_tab_starts_with_the_totals_and_can_be_searched():
    app = page(DATED, "Species")
    assert app.dataframe[-1].value.iloc[0].tolist()[:4] == ["Total", 7, 7, 14]
    labelled(app.text_input, "Search the table").set_value("parus")
    app.session_state["session"].memory["tabs"] = "Species"
    assert app.run().dataframe[-1].value.to_numpy()[:, :4].tolist() == [[A, 5, 1, 6]]
