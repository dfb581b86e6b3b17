"""Groups and splits that cannot be made are refused, with the cause."""

import pytest

from survey_app import SurveyError
from tests.helpers import A, B, read
from tests.reading.apply.test_grouping import COLUMNS
from tests.reading.apply.test_units import PLOTS


@pytest.mark.parametrize(
    ("rows", "options", "message"),
    [
        (COLUMNS, {"group": "Forest1"}, "must have the form GROUP=SITE"),
        (COLUMNS, {"group": "=Forest1"}, "must have the form GROUP=SITE"),
        (COLUMNS, {"group": "Forest1=Wood"}, "never holds “Wood”.*“Forest1”"),
        (COLUMNS, {"group": ["Wood=Forest1", "Open=Forest1"]}, "“Forest1” is in both “Wood” and “Open”"),
        (PLOTS, {"first_units": 5}, "4 plots, too few for a first sample of 5.*--first-units"),
        (PLOTS, {"start_with": "P3"}, "no sightings in the units chosen"),
        (PLOTS, {"start_with": "P9"}, "no sample unit “P9”. Choose among “P1”"),
        (PLOTS, {"first_units": 2, "first": 3}, "one way only"),
        ([["Species", "Count"], [A, 3], [B, 1]], {"first_units": 1}, "which sample unit.*--unit"),
    ],
)
def test_a_choice_that_cannot_be_obeyed_is_refused(rows, options, message):
    with pytest.raises(SurveyError, match=message):
        read(rows, **options)
