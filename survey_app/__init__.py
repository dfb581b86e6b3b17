"""Species richness from a two-phase survey.

The names in `__all__` are the public API. Start with `make_report`, or with `read_survey` and an estimator.

A survey goes through the folders in this order:

    reading/      files to a `Survey` (model/), with the help of taxa/
    estimators/   pure functions of counts
    report/       a `Survey` to a report: its figures, its words, tables and charts, and the files that it is saved as
    ui/           the page that shows a report, as cli.py does for a terminal and notebook.py for Python

Every choice that a user can make is a field of `Options`, in options.py. report/__init__.py says where to add an
export format or a diversity index.
"""

# ruff: noqa: F403, F405

# This file imports nothing when it runs, not even typing, because it runs before __main__.py has made importing safe.
TYPE_CHECKING = False
if TYPE_CHECKING:
    from survey_app.public_names import *

__all__ = [
    "Notice",
    "Sample",
    "Survey",
    "SurveyError",
    "SurveyReport",
    "SurveyWarning",
    "TwoPhase",
    "classical_estimates",
    "diversity_curve",
    "diversity_indices",
    "drift_test",
    "estimate_richness",
    "forecast_follow_up",
    "make_report",
    "predict_species",
    "read_survey",
    "richness_interval",
    "similarity",
    "two_phase",
]


def __getattr__(name: str) -> object:
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    from survey_app import public_names

    return getattr(public_names, name)


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
