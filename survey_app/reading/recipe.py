"""How to read one table, as plain data."""

from collections.abc import Sequence
from dataclasses import dataclass, fields, replace
from typing import Any

from survey_app.model.survey import SurveyError
from survey_app.options import FILE_SETTINGS, NO_COLUMN, ROLES, Options, TableOptions
from survey_app.phrases import listed, quoted
from survey_app.reading.cells.cell_references import Place, on_table


@dataclass(frozen=True)
class Recipe(TableOptions):
    """Each field means what the option of the same name does, for this table alone.

    The user's choices make a recipe with most of it left open. What is set is obeyed or refused, and guess/ fills in
    the rest. choices/recipes.py writes the filled recipe out, so that saved choices can hold it.
    """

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
            column, _, role = text.rpartition("=")
            if not column or role not in ROLES:
                raise SurveyError(
                    f"{quoted(text)} must have the form COLUMN=ROLE, such as day2.csv!Taxon=species, where the role is "
                    f"one of {listed(ROLES, len(ROLES))} (--role)."
                )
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


def is_none(choice: str | None) -> bool:
    """Whether the user said that there is no such column."""
    return choice is not None and choice.casefold() == NO_COLUMN
