"""Marks the quick subset, keeps the two test processes from slowing each other, and both from the user's surveys."""

import gc
import os
from pathlib import Path

import pytest

# Each process has a core. Further threads for linear algebra would only spin, and numpy reads this when it is imported.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

TESTS = Path(__file__).parent
QUICK_FOLDERS = [TESTS / name for name in ("estimators", "formats", "model", "reading", "taxa")]
SLOW_FILES = [TESTS / "reading" / "test_properties.py"]


def pytest_itemcollected(item):
    if item.path not in SLOW_FILES and any(item.path.is_relative_to(folder) for folder in QUICK_FOLDERS):
        item.add_marker(pytest.mark.quick)


def pytest_collection_finish():
    """The libraries and the tests themselves stay to the end, so no search for garbage need go through them."""
    gc.freeze()


@pytest.fixture(scope="session", autouse=True)
def no_real_data_folder(tmp_path_factory):
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("SURVEY_APP_DATA", str(tmp_path_factory.mktemp("kept")))
        yield
