import numpy as np
import pandas as pd
import pytest

from survey_app import SurveyError
from survey_app.estimators.inputs import as_survey

FIRST = pd.DataFrame({"A": [2, 0, 5], "B": [1, 0, 0]})
LATER = pd.DataFrame({"C": [0.0, 4], "A": [1, np.nan]})


def test_tables_of_units_need_not_share_their_columns():
    survey = as_survey(FIRST, LATER)
    first, later = survey.phases
    assert (first.size, list(first.totals), later.size, list(later.totals)) == (3, [2, 1, 0], 2, [1, 0, 1])
    assert (dict(survey.pooled), survey.counted) == ({"A": 8, "B": 1, "C": 4}, True)


def test_cover_is_presence():
    survey = as_survey(FIRST / 2)
    assert (dict(survey.first), survey.counted) == ({"A": 2, "B": 1}, False)


def test_units_can_be_taken_in_any_order_and_twice():
    taken = as_survey(FIRST, LATER).units.take(np.array([4, 1, 0, 4]))
    rows = list(zip(taken.unit, taken.species, taken.counts, strict=True))
    assert (rows, taken.labels) == ([(0, 2, 4), (2, 0, 2), (2, 1, 1), (3, 2, 4)], ["5", "2", "1", "5"])


@pytest.mark.parametrize(
    ("phases", "said"),
    [
        ((FIRST.assign(Plot="x"), None), "'Plot'.*index"),
        ((-FIRST, None), "row 1 .* -2 for 'A'"),
        ((FIRST, {"A": 1}), "follow-up must be a table"),
        ((FIRST * 0, LATER), "empty"),
    ],
)
def test_a_table_that_cannot_be_used_is_refused(phases, said):
    with pytest.raises(SurveyError, match=said):
        as_survey(*phases)
