"""Streamlit keeps nothing of a survey that has left the page. Its copies of uploads are checked in a browser."""

import gc
import weakref

from tests.helpers import LOG
from tests.ui.test_page import labelled, page


def test_the_start_page_frees_the_file_that_old_widgets_referred_to(caplog):
    app = page(LOG, controls="Columns")
    file = weakref.ref(app.session_state["session"].reader.sources[0])
    labelled(app.button, "Forget this survey").click().run()
    gc.collect()
    assert file() is None
    assert "version of Streamlit" not in caplog.text


def test_the_sheet_keeps_the_hidden_widget_that_takes_its_clicks():
    state = page(LOG, controls="Columns")._session_state._state
    widgets = state._new_widget_state.widget_metadata.values()
    events = [set(widget.callbacks or ()) for widget in widgets if widget.value_type == "json_trigger_value"]
    assert {"box", "role", "go"} in events
