"""Count columns that are the two phases, because the user or their headers say so."""

from collections.abc import Callable

from survey_app.model.survey import SurveyError
from survey_app.phrases import quoted_list
from survey_app.reading.recipe import Recipe
from survey_app.reading.tables.table import Table
from survey_app.reading.words.role_words import Role, phase_hint, phase_of

_COUNTING = (None, Role.COUNT, Role.NUMBER, Role.TOTAL, Role.COVER)
# A wider table is a matrix of samples or species, whose headers are not searched for phases.
_MOST_COLUMNS = 1000


def chosen_phases(table: Table, recipe: Recipe, samples: list[int]) -> dict[int, int]:
    """Each column's phase. Where the user names one phase only, the other `samples` are the other."""
    first, later = table.require_all(recipe.first_column), table.require_all(recipe.follow_up_column)
    if both := set(first) & set(later):
        names = quoted_list(table.labels[c] for c in sorted(both))
        raise SurveyError(f"{names} cannot be in both phases. Take it out of one (--first-column, --follow-up-column).")
    rest = {} if first and later else dict.fromkeys(samples, 2 if first else 1)
    return rest | dict.fromkeys(first, 1) | dict.fromkeys(later, 2)


def headed_phases(table: Table, columns: list[int]) -> dict[int, int]:
    """The phase of each column whose header names one.

    Such a column is counted whatever it holds, so that a bad cell is reported rather than its column lost.
    Phase 3 stands for any further phase.
    """
    columns = [c for c in columns if table.roles[c] in _COUNTING and "%" not in table.labels[c]]
    if len(columns) > _MOST_COLUMNS:
        return {}
    named, hinted = _phases_by(phase_of, table, columns), _phases_by(phase_hint, table, columns)
    is_lettered = sum(len(label) == 1 and label.isalpha() for label in table.labels) > 4  # R and S are two of a series
    if set(named.values()) < {1, 2} and set(hinted.values()) == {1, 2} and not is_lettered:
        return hinted  # the clear names lack a phase, and weaker ones such as R and S give both
    return named


def _phases_by(phase_in: Callable[[str], int], table: Table, columns: list[int]) -> dict[int, int]:
    """For each column, the first phase that a row of its header gives."""
    phases = {}
    for column in columns:
        for part in table.parts[column]:
            if phase := phase_in(part):
                phases[column] = phase
                break
    return phases


def only_hinted(table: Table, phases: dict[int, int]) -> bool:
    """Whether the headers are such as Sample 1 and Sample 2, which may as well be two sites."""
    headers = [table.parts[c] for c in phases]
    names_a_phase = any(phase_of(part) for parts in headers for part in parts)
    return not names_a_phase and any(char.isdigit() for parts in headers for char in parts[0])
