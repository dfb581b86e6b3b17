import pytest
from streamlit.components.v2.component_manager import BidiComponentManager

from survey_app.ui import elements


@pytest.fixture(autouse=True)
def no_search_for_components(monkeypatch):
    """Each AppTest would read every installed package's metadata for components. The page registers its own."""
    monkeypatch.setattr(BidiComponentManager, "discover_and_register_components", lambda self, **options: None)


@pytest.fixture
def open_folds(monkeypatch):
    """Every fold shows its content, as if the user had opened them all."""
    monkeypatch.setattr(elements, "fold", lambda title, name, show: show())
