"""The page and the command line make the same report from saved choices."""

import pytest
from streamlit.testing.v1 import AppTest

from survey_app.reading.choices.file import saved_choices
from survey_app.report.writers.as_json import report_json
from survey_app.resources import ENTRY_SCRIPT
from survey_app.ui.files.file_parts import load_choices
from survey_app.ui.session.state import Session
from tests.helpers import LOG as PHASED
from tests.helpers import report, source
from tests.reading.choices.test_saved_choices import CHOSEN, CLEAN, HEAD, LOG, MATRIX, MORE, ROWS, saved
from tests.ui.test_page import labelled, words


def loaded(rows, choices):
    app = AppTest.from_file(str(ENTRY_SCRIPT), default_timeout=120)
    app.session_state["session"] = session = Session([source(rows, "file1")])
    load_choices(session, choices)
    assert not app.run().error
    return app, session


@pytest.mark.parametrize(
    ("before", "options", "after"),
    [
        (LOG, CHOSEN, LOG + MORE),
        (LOG, CHOSEN | {"by_units": True}, [HEAD, *MORE, *CLEAN[1:]]),
        (CLEAN, {}, CLEAN),
        (CLEAN, {"first": 30}, CLEAN[:3]),
        (CLEAN, {"first": 10, "by": "Site"}, CLEAN),
        (MATRIX, {"start_with": ["P1", "P4"]}, [row[:4] for row in MATRIX]),
        (PHASED, {"first": 4}, PHASED),
    ],
)
def test_the_page_gives_the_command_lines_json(before, options, after):
    file = saved(before, **options)
    _, session = loaded(after, file)
    shown = session.report()
    assert report_json(shown) == report_json(report(after, choices=file))
    assert report_json(shown) == report_json(report(after, choices=source(saved_choices(shown.reading))))
    assert session.report() is shown


def test_choices_that_do_not_fit_stay_until_they_are_dropped():
    app, session = loaded(CLEAN[:4], saved(CLEAN, skip_row="8"))
    assert "Saved, but not applied: skip row “8”" in words(app)
    labelled(app.button, "Drop the choices that do not fit").click().run()
    assert "not applied" not in words(app)
    assert b"skip_row" not in saved_choices(session.report().reading)


def test_they_are_named_while_a_question_holds_up_the_report():
    app, _ = loaded([HEAD, *[ROWS[1]] * 3, ROWS[0]], saved(CLEAN, skip_row="5"))
    assert not app.metric
    assert "Saved, but not applied: skip row “5”" in words(app)
