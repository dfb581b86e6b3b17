import pytest
import streamlit as st

from survey_app.reading.cells.sources import Source
from survey_app.ui.session import reloading, state


@pytest.fixture
def shelve(monkeypatch):
    """Ends a run of the page in a tab whose survey takes so many hundredths of the shelf."""
    monkeypatch.setattr(state.Session, "size", lambda session: int(session.name) * reloading.MOST_BYTES // 100)

    def in_tab(key, hundredths):
        session = state.Session([Source("survey.csv", b"")], name=str(hundredths))
        monkeypatch.setattr(st, "session_state", {state.TAB_KEY: key, "session": session})
        reloading.keep()

    reloading.SHELF.clear()
    yield in_tab
    reloading.SHELF.clear()


def test_what_was_used_longest_ago_makes_room(shelve):
    for key in "abac":
        shelve(key, 40)
    assert set(reloading.SHELF) == {"a", "c"}


def test_the_number_of_tabs_is_bounded(shelve):
    for key in range(1, 202):
        shelve(str(key), 0)
    assert set(reloading.SHELF) == set(map(str, range(2, 202)))


def test_an_oversized_survey_displaces_only_its_earlier_self(shelve):
    for key, hundredths in (("a", 50), ("b", 50), ("b", 101)):
        shelve(key, hundredths)
    assert set(reloading.SHELF) == {"a"}
