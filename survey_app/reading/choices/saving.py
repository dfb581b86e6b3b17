"""A reading's choices, as the file that restores it."""

from dataclasses import replace

from survey_app.options import DEFAULTS, Saved
from survey_app.reading.cells.cell_references import on_table, prefix_of
from survey_app.reading.choices import fingerprints
from survey_app.reading.choices.file import choices_text, is_list
from survey_app.reading.choices.fitting import unused_renames
from survey_app.reading.choices.recipes import written_out
from survey_app.reading.reading import Reading


def saved_choices(reading: Reading) -> bytes:
    """The choices in use, and after them those that were loaded and did not fit, with the whole recipe."""
    options, choices = reading.options, []
    spare = unused_renames(options.rename, reading.sightings.naming)
    for option, default in DEFAULTS.items():
        if (chosen := getattr(options, option)) == default:
            continue
        for value in chosen if is_list(option) else [chosen]:
            if option == "rename":
                choices.append(Saved(option, value, spare=value[0] in spare))
            else:
                choices += _with_fingerprints(reading, Saved(option, value))
    recipe = written_out(reading.tables, reading.sightings) | {"digests": [source.digest for source in reading.sources]}
    text = choices_text([*choices, *options.saved], [source.name for source in reading.sources], recipe)
    return text.encode(errors="backslashreplace")


def _with_fingerprints(reading: Reading, choice: Saved) -> list[Saved]:
    """A choice with what its cells hold. A correction is tied to each sheet, so that it never reaches a new one."""
    sheets = {(file, sheet.name): sheet for file, sheets in reading.originals for sheet in sheets}
    places, tied = list(sheets), []
    for chosen in reading.tables:
        if (place := (chosen.file, chosen.sheet.name)) not in sheets:
            continue
        grid, prefix = sheets[place].grid, prefix_of(place, places)
        for reference in on_table([str(choice.value)], place, places):
            blocks = fingerprints.blocks(choice.option, reference, chosen, grid)
            if cells := {prefix + block: fingerprints.contents(grid, block) or "" for block in blocks}:
                value = prefix + reference if reference == choice.value else choice.value
                tied.append(replace(choice, value=value, fingerprints=tuple(cells.items())))
    if tied and choice.option in fingerprints.OF_A_SHEET:
        return tied
    return [replace(choice, fingerprints=tuple(pair for part in tied for pair in part.fingerprints))]
