import pytest

from survey_app.ui import elements


@pytest.fixture
def open_folds(monkeypatch):
    """Every fold shows its content, as if the user had opened them all."""
    monkeypatch.setattr(elements, "fold", lambda title, name, show: show())
