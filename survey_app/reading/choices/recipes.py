"""The whole recipe by which a survey was read, with the reader's guesses, as saved choices hold it.

The reader guesses afresh when they are loaded. Wherever it now guesses otherwise, the saved recipe wins. So a later
release cannot change a stored report, and no guess is taken for the user's own choice until it has to be.
"""

import json
from collections.abc import Iterator
from contextlib import suppress
from typing import TYPE_CHECKING, Any

from survey_app.model.survey import SurveyError
from survey_app.options import NO_COLUMN, ROLES, Options, Saved
from survey_app.reading.apply.sightings import Sightings
from survey_app.reading.cells.cell_references import prefix_of, row_references, rows_named
from survey_app.reading.choices.file_names import new_names
from survey_app.reading.tables.chosen_table import ChosenTable

if TYPE_CHECKING:
    from survey_app.reading.reader import Reader

Plain = dict[str, Any]
# Each correction may bring another difference to light, as a header's row does those of the columns.
_MOST_CORRECTIONS = 20


def written_out(tables: list[ChosenTable], sightings: Sightings) -> Plain:
    lookups = {"site_table": tables[0].roles.site_table, "species_table": tables[0].roles.species_table}
    return {
        "tables": [_of_table(chosen) for chosen in tables],
        **{name: lookup.sheet.name if lookup else NO_COLUMN for name, lookup in lookups.items()},
        "individuals": sightings.counted,
        "day_first": sightings.day_first,
        "unit": list(sightings.design.columns) if sightings.design else [NO_COLUMN],
        "effort": list(sightings.effort_columns) if sightings.design and sightings.design.effort else [NO_COLUMN],
        "tidied": sightings.naming.tidied,
    }


def _of_table(chosen: ChosenTable) -> Plain:
    """A role is None where it is held by no one column, as when the sites are a matrix's headers."""
    table, roles = chosen.table, chosen.roles
    recipe: Plain = {
        "file": chosen.file,
        "sheet": chosen.sheet.name,
        "header_row": table.header_rows[0] if table.header_rows else 0,
        "layout": table.layout or roles.layout,
    }
    for role in ROLES:
        if role == "count":
            recipe["counts"] = list(table.ranges(roles.counts))
        elif source := getattr(roles, role):
            recipe[role] = source.name if source.name in table.labels and not source.across else None
        else:
            recipe[role] = NO_COLUMN
    skipped = table.body.rows[roles.rows_without_data(table)]
    recipe["not_data"] = list(row_references(skipped)) if len(skipped) else []
    return recipe


def by_the_recipe(reader: "Reader", options: Options, saved: Saved) -> Options:
    """The options with what it takes to read by the recipe. Files that have changed keep only their columns' roles."""
    names = new_names(saved.files, [source.name for source in reader.sources])
    try:
        recipe = json.loads(saved.value)
        for table in recipe["tables"]:
            table["file"], table["sheet"] = (names.get(table[part], table[part]) for part in ("file", "sheet"))
        same_files = set(recipe["digests"]) == {source.digest for source in reader.sources}
        return _corrected(reader, options, recipe, same_files)
    except (LookupError, TypeError, AttributeError):
        raise SurveyError("The “recipe” in the saved choices is damaged. Delete it, or save them again.") from None


def _corrected(reader: "Reader", options: Options, recipe: Plain, same_files: bool) -> Options:
    """Each correction is tried once, and kept if the survey can be read under it."""
    tried: list[Plain] = []
    for _ in range(_MOST_CORRECTIONS):
        correction = None
        with suppress(SurveyError):  # reading the files will say what is wrong
            corrections = _corrections(reader, options, recipe, same_files)
            correction = next((choices for choices in corrections if choices not in tried), None)
        if correction is None:
            break
        tried.append(correction)
        with suppress(SurveyError):
            reader.sightings(options.answered(correction))
            options = options.answered(correction)
    return options


def _corrections(reader: "Reader", options: Options, recipe: Plain, same_files: bool) -> Iterator[Plain]:
    """The choices that would each remove one difference, those of the earliest stage first."""
    tables = reader.tables(options)
    places = list(reader.originals(options))
    saved = {(table["file"], table["sheet"]): table for table in recipe["tables"]}
    sheets = tuple(dict.fromkeys(sheet for file, sheet in saved if sheet != file))
    if same_files and sheets and set(saved) != {chosen.place for chosen in tables}:
        yield {"sheet": sheets[0]} if len(sheets) == 1 else {"pool_sheet": sheets}
    for chosen in tables:
        if chosen.place in saved and not chosen.table.verbatim:
            yield from _table_corrections(chosen, saved[chosen.place], prefix_of(chosen.place, places), same_files)
    if same_files:
        yield from _survey_corrections(recipe, written_out(tables, reader.sightings(options)))


def _table_corrections(chosen: ChosenTable, saved: Plain, prefix: str, same_files: bool) -> Iterator[Plain]:
    now, table = _of_table(chosen), chosen.table
    for name in ("header_row", "layout") if same_files else ():
        if now[name] != saved[name]:
            yield {"for_file": (f"{prefix}{name}={saved[name]}",)}
    for role in ROLES:
        column = saved.get(role)
        if column and column != now[role] and (column in table.labels or (same_files and column == NO_COLUMN)):
            yield {"role": (f"{prefix}{column}={role}",)}
    if now["counts"] != saved["counts"]:
        if len(saved["counts"]) == 1 and saved["counts"][0] in table.labels and not chosen.roles.is_matrix:
            yield {"role": (f"{prefix}{saved['counts'][0]}=count",)}
        elif same_files and saved["counts"]:
            yield {"sample_column": tuple(prefix + columns for columns in saved["counts"])}
        elif same_files:
            yield {"role": (f"{prefix}{NO_COLUMN}=count",)}
    if same_files:
        then, today = (rows_named(recipe["not_data"], table.body.rows) for recipe in (saved, now))
        for option, rows in (("skip_row", then & ~today), ("keep_row", today & ~then)):
            if rows.any():
                yield {option: row_references(table.body.rows[rows], prefix)}


def _survey_corrections(saved: Plain, now: Plain) -> Iterator[Plain]:
    for name in ("site_table", "species_table", "day_first"):
        if saved[name] != now[name] and saved[name] is not None:
            yield {name: saved[name]}
    if saved["individuals"] != now["individuals"]:
        yield {"individuals" if saved["individuals"] else "incidence": True}
    if saved["unit"] != now["unit"]:
        yield {"unit": tuple(saved["unit"])}
    if saved["effort"] != now["effort"] and saved["effort"]:  # a start brings its end with it
        yield {"effort": saved["effort"][0]}
    changed = {name: target for name, target in saved["tidied"].items() if now["tidied"].get(name) != target}
    if changed:
        yield {"rename": tuple(changed.items())}
    if others := tuple(name for name in now["tidied"] if name not in saved["tidied"]):
        yield {"keep_name": others}
