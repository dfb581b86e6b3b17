"""The part of the user's choices that bears on a table's layout."""

from collections.abc import Sequence
from dataclasses import dataclass, fields
from typing import Any

from survey_app.options import NO_COLUMN, Options
from survey_app.reading.cells.cell_references import Place, on_table


@dataclass(frozen=True)
class Overrides:
    """Each field is the option of the same name. What is set here is obeyed or refused; the rest is proposed."""

    cells: str | None = None
    header_row: int | None = None
    layout: str | None = None
    species: str | None = None
    count: str | None = None
    date: str | None = None
    time: str | None = None
    site: str | None = None
    phase: str | None = None
    sample_column: tuple[str, ...] = ()
    first_column: tuple[str, ...] = ()
    follow_up_column: tuple[str, ...] = ()
    skip_column: tuple[str, ...] = ()
    keep_column: tuple[str, ...] = ()
    skip_row: tuple[str, ...] = ()
    keep_row: tuple[str, ...] = ()
    incidence: bool = False
    keep_totals: bool = False

    @classmethod
    def of(cls, options: Options, place: Place, places: Sequence[Place]) -> "Overrides":
        """The choices that apply to one of these sheets."""
        given: dict[str, Any] = {option.name: getattr(options, option.name) for option in fields(cls)}
        given |= {name: on_table(value, place, places) for name, value in given.items() if isinstance(value, tuple)}
        if options.cells:
            given["cells"] = next(iter(on_table([options.cells], place, places)), None)
        return cls(**given)

    def fit_a_log(self, labels: Sequence[str]) -> bool:
        """Whether these choices could be meant for a log with these headers."""
        chosen = {name for name in (self.species, self.count) if name and not is_none(name)}
        return self.layout in (None, "log") and chosen <= set(labels)


def is_none(choice: str | None) -> bool:
    """Whether the user said that there is no such column."""
    return choice is not None and choice.casefold() == NO_COLUMN
