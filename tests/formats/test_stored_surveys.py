"""A kept survey of each format version. It holds the worked example, with a wrong count that its choices correct."""

from pathlib import Path

import pytest

from survey_app.ui.kept import keeping
from tests.helpers import COUNTS, M4, counts


def test_version_1():
    session = keeping.reopen(Path(__file__).with_name("v1_kept.survey"))
    result = session.report().whole
    assert (session.name, session.names) == ("The wood, 2025", ["day1.csv", "day2.csv", "day3.csv"])
    assert (counts(result.survey), result.estimates.m4) == (COUNTS, pytest.approx(M4))
