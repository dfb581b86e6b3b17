"""The sections and the columns that a user names."""

from collections.abc import Iterable

from survey_app.model.survey import SurveyError
from survey_app.phrases import quoted


def picked(wanted: Iterable[str], offered: Iterable[str], what: str, flag: str) -> set[str]:
    """The `offered` names that are `wanted`, whatever their case, spaces, hyphens and underscores."""
    known = {_loosely(name): name for name in offered}
    names = set()
    for name in wanted:
        if (found := known.get(_loosely(name))) is None:
            choices = ", ".join(map(quoted, known.values()))
            raise SurveyError(f"There is no {what} called {quoted(name)}. Choose from {choices} ({flag}).")
        names.add(found)
    return names


def _loosely(name: str) -> str:
    return name.casefold().replace("-", " ").replace("_", " ")
