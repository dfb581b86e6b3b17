"""How to read one table, as plain data."""

from collections.abc import Sequence
from dataclasses import dataclass, fields, replace
from typing import Any

from survey_app.model.survey import SurveyError
from survey_app.options import FILE_SETTINGS, NO_COLUMN, ROLES, Options
from survey_app.phrases import listed, quoted
from survey_app.reading.cells.cell_references import Place, on_table


@dataclass(frozen=True)
class Recipe:
    """Each field means what the option of the same name does, for this table alone.

    The user's choices make a recipe with most of it left open. What is set is obeyed or refused, and guess/ fills in
    the rest. choices/recipes.py writes the filled recipe out, so that saved choices can hold it.
    """

    cells: str | None = None
    header_row: int | None = None
    layout: str | None = None
    species: str | None = None
    more_species: tuple[str, ...] = ()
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
    def of(cls, options: Options, place: Place, places: Sequence[Place]) -> "Recipe":
        """The choices that apply to one of these sheets. A column's own role comes before a choice for all tables."""
        options = options_for(options, place, places)
        given: dict[str, Any] = {}
        for field in fields(cls):
            value = getattr(options, field.name)
            given[field.name] = on_table(value, place, places) if isinstance(value, tuple) else value
        if options.cells:
            given["cells"] = next(iter(on_table([options.cells], place, places)), None)
        for text in on_table(options.role, place, places):
            column, role = parse_role(text)
            given[role] = column
        return cls(**given)

    def fits_a_log(self, labels: Sequence[str]) -> bool:
        """Whether these choices could be meant for a log with these headers."""
        chosen = {name for name in (self.species, *self.more_species, self.count) if name and not is_none(name)}
        return self.layout in (None, "log") and chosen <= set(labels)


def options_for(options: Options, place: Place, places: Sequence[Place]) -> Options:
    """The options as they stand for one of these sheets. Its own settings come before those for all files."""
    settings: dict[str, Any] = {}
    for text in on_table(options.for_file, place, places):
        flag, _, value = text.partition("=")
        name = flag.replace("-", "_")
        if name not in FILE_SETTINGS or not value:
            names = listed(setting.replace("_", "-") for setting in FILE_SETTINGS)
            raise SurveyError(
                f"{quoted(text)} must name one of the survey's files and a setting, as in {place[0]}!header-row=3. "
                f"The settings are {names} (--for-file)."
            )
        settings[name] = (*settings.get(name, ()), value) if name == "unit" else value
    return replace(options, **settings) if settings else options


def parse_role(text: str) -> tuple[str, str]:
    """The column and the role in a text such as Taxon=species."""
    column, _, role = text.rpartition("=")
    if not column or role not in ROLES:
        raise SurveyError(
            f"{quoted(text)} must have the form COLUMN=ROLE, such as day2.csv!Taxon=species, where the role is one of "
            f"{listed(ROLES, len(ROLES))} (--role)."
        )
    return column, role


def is_none(choice: str | None) -> bool:
    """Whether the user said that there is no such column."""
    return choice is not None and choice.casefold() == NO_COLUMN
