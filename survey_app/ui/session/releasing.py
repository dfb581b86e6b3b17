"""Frees what Streamlit would keep of a visitor's old files until the session ends, outside the shelf's bound.

It keeps every upload, and the callback of every widget that it ever drew, with the survey that the callback refers to.
It has no public way to drop either. If a later Streamlit moves what is used here, the page logs that and goes on.
"""

import logging
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from streamlit.runtime.scriptrunner import get_script_run_ctx


def release_uploads() -> None:
    with _this_run() as run:
        run.uploaded_file_mgr.remove_session_files(run.session_id)


def release_old_widgets() -> None:
    """Call this once the whole page is drawn."""
    with _this_run() as run:
        widgets = run.session_state._state._new_widget_state.widget_metadata
        drawn = run.shared.widget_ids_this_run.snapshot()
        for widget_id in set(widgets) - drawn:
            # A component, such as the sheet, takes its clicks through a hidden widget whose id holds the component's.
            if not any(drawn_id in widget_id for drawn_id in drawn):
                widgets.pop(widget_id, None)


@contextmanager
def _this_run() -> Iterator[Any]:
    try:
        yield get_script_run_ctx()
    except AttributeError:
        logging.getLogger(__name__).exception("With this version of Streamlit, old files stay until their tab closes")
